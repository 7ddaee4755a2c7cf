package squeeze.io.internal.kinds.choice;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.language.TypeLaw;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Strata;
import squeeze.io.internal.run.Call;
import squeeze.io.options.Option;

/**
 * Seeded types, fixed costs and shocks. An agent's draws depend only on the seed and its number, or
 * on its name and the draw's.
 */
final class Draws {
  final long seed;

  private final ChoiceModel model;
  private final Optional<TypeLaw> costs;
  private final boolean hasShocks;

  Draws(ChoiceModel model, Call call) {
    this.model = model;
    seed = call.options().get(Option.SEED).orElse(1L);
    costs = law(call.file(), "fixed_costs");
    hasShocks = model.formulas != null && Shocks.any(model.formulas.inputs);
  }

  static Optional<TypeLaw> law(ModelFile file, String section) {
    if (file.keysUnder(section).isEmpty()) {
      return Optional.empty();
    }
    boolean pareto =
        file.word(section + ".distribution", List.of("pareto", "lognormal")).equals("pareto");
    for (String key :
        pareto ? List.of("log_mean", "log_sd") : List.of("minimum", "maximum", "shape")) {
      if (file.has(section + "." + key)) {
        throw file.error(
            section + "." + key,
            "this belongs to the " + (pareto ? "lognormal" : "pareto") + " distribution");
      }
    }
    double minimum = file.number(section + ".minimum", Rule.POSITIVE, 1);
    Rule above =
        new Rule(
            "a number above the minimum, " + Messages.number(minimum), value -> value > minimum);
    return Optional.of(
        pareto
            ? new TypeLaw(
                true,
                Math.log(minimum),
                1 / file.number(section + ".shape", Rule.POSITIVE),
                file.number(section + ".maximum", above, Double.POSITIVE_INFINITY))
            : new TypeLaw(
                false,
                file.number(section + ".log_mean", Rule.FINITE, 0),
                file.number(section + ".log_sd", Rule.POSITIVE)));
  }

  /** Tells whether anything is drawn, if the type is or is not. */
  boolean any(boolean withType) {
    return (withType && model.types.isPresent()) || costs.isPresent() || hasShocks;
  }

  private static ContinuousSampler standard(TypeLaw law, UniformRandomProvider random) {
    if (law.isBounded()) {
      return () -> law.drawAt(random.nextDouble());
    }
    return law.pareto()
        ? ZigguratSampler.Exponential.of(random)
        : ZigguratSampler.NormalizedGaussian.of(random);
  }

  /** Returns where the draws of a given agent start among the numbers of those that are not. */
  static long streamOf(String name) {
    long hash = 0;
    for (int at = 0; at < name.length(); at++) {
      hash = new SplitMix64(hash + name.charAt(at)).nextLong();
    }
    return hash;
  }

  /** Draws an agent's type if so asked, a factor on each of its fixed costs, and its shocks. */
  void apply(Agent agent, long stream, boolean withType) {
    UniformRandomProvider random =
        new SplitMix64(new SplitMix64(new SplitMix64(seed).nextLong() + stream).nextLong());
    if (withType && model.types.isPresent()) {
      TypeLaw law = model.types.get();
      agent.type = StrictMath.exp(law.location() + law.spread() * standard(law, random).sample());
    }
    if (costs.isPresent()) {
      TypeLaw law = costs.get();
      ContinuousSampler standard = standard(law, random);
      double[] factors = new double[agent.costs.length];
      for (int item = 0; item < factors.length; item++) {
        factors[item] = law.location() + law.spread() * standard.sample();
      }
      Exponentials.of(factors);
      for (int item = 0; item < factors.length; item++) {
        agent.costs[item] *= factors[item];
      }
    }
    DoubleSupplier shares = () -> Strata.uniform(random.nextLong());
    if (hasShocks && model.players().isPresent()) {
      Shocks.draw(
          model.formulas().inputs,
          agent.traits,
          shares,
          ZigguratSampler.NormalizedGaussian.of(random));
    } else if (hasShocks) {
      // A seed keeps the draws that it has always given.
      Shocks.draw(model.formulas().inputs, agent.traits, shares);
    }
  }

  /** The same from the quantiles at the next of some shares. */
  void apply(Agent agent, DoubleSupplier shares, boolean withType) {
    if (withType && model.types.isPresent()) {
      agent.type = model.types.get().at(model.types.get().drawAt(shares.getAsDouble()));
    }
    for (int item = 0; costs.isPresent() && item < agent.costs.length; item++) {
      agent.costs[item] *= costs.get().at(costs.get().drawAt(shares.getAsDouble()));
    }
    Shocks.draw(model.formulas().inputs, agent.traits, shares);
  }
}
