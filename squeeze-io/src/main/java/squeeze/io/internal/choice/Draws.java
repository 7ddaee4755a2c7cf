package squeeze.io.internal.choice;

import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import squeeze.core.TypeDistribution;
import squeeze.io.internal.Session;
import squeeze.io.internal.input.ModelFile;
import squeeze.io.internal.input.Rule;
import squeeze.models.internal.Grids;

/** Seeded types and fixed costs. An agent's draws depend only on the seed and its number. */
final class Draws {
  private final long seed;
  private final double type;
  private final double[] costs;
  private final Optional<Shock> typeShock;
  private final Optional<Shock> costShock;

  /**
   * A Pareto or lognormal number: the exponential of a location plus a spread times a standard
   * draw.
   */
  record Shock(boolean pareto, double location, double spread) {
    double draw(UniformRandomProvider random) {
      return StrictMath.exp(
          location
              + spread
                  * (pareto
                          ? ZigguratSampler.Exponential.of(random)
                          : ZigguratSampler.NormalizedGaussian.of(random))
                      .sample());
    }
  }

  Draws(ChoiceModel model) {
    seed = seed(model.session);
    type = model.type;
    costs =
        Grids.vector(
            model.items.size(), item -> model.costs[model.levels.copiesOf(item).toArray()[0]]);
    typeShock = shock(model.file, "types");
    costShock = costShock(model.file);
  }

  static long seed(Session session) {
    return session.request.whole("seed", 0, Long.MAX_VALUE / 10).orElse(1L);
  }

  static Optional<Shock> costShock(ModelFile file) {
    return shock(file, "fixed_costs");
  }

  private static Optional<Shock> shock(ModelFile file, String section) {
    if (file.keysUnder(section).isEmpty()) {
      return Optional.empty();
    }
    boolean pareto =
        file.word(section + ".distribution", List.of("pareto", "lognormal")).equals("pareto");
    for (String key : pareto ? List.of("log_mean", "log_sd") : List.of("minimum", "shape")) {
      if (file.has(section + "." + key)) {
        throw file.error(
            section + "." + key,
            "this belongs to the " + (pareto ? "lognormal" : "pareto") + " distribution");
      }
    }
    return Optional.of(
        pareto
            ? new Shock(
                true,
                Math.log(file.number(section + ".minimum", Rule.POSITIVE, 1)),
                1 / file.number(section + ".shape", Rule.POSITIVE))
            : new Shock(
                false,
                file.number(section + ".log_mean", Rule.FINITE, 0),
                file.number(section + ".log_sd", Rule.POSITIVE)));
  }

  static Optional<TypeDistribution> typeDistribution(ModelFile file) {
    return shock(file, "types")
        .map(
            shock ->
                shock.pareto
                    ? TypeDistribution.pareto(Math.exp(shock.location), 1 / shock.spread)
                    : TypeDistribution.lognormal(shock.location, shock.spread));
  }

  /** Returns the model's own type, and then its fixed cost of each item. */
  double[] defaults() {
    return Grids.vector(1 + costs.length, at -> at == 0 ? type : costs[at - 1]);
  }

  boolean isRandom() {
    return typeShock.isPresent() || costShock.isPresent();
  }

  /** Returns an agent's type, and then its fixed cost of each item. */
  double[] of(long agent) {
    UniformRandomProvider random =
        new SplitMix64(new SplitMix64(new SplitMix64(seed).nextLong() + agent).nextLong());
    double[] drawn = new double[1 + costs.length];
    drawn[0] = typeShock.map(shock -> shock.draw(random)).orElse(type);
    for (int item = 0; item < costs.length; item++) {
      drawn[1 + item] = costs[item] * (costShock.isPresent() ? costShock.get().draw(random) : 1);
    }
    return drawn;
  }
}
