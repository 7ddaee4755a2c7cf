package squeeze.io.internal.kinds.choice;

import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.hipparchus.special.Erf;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.language.Inputs;
import squeeze.io.internal.language.Traits;
import squeeze.io.internal.run.Call;
import squeeze.io.options.Verb;

/** The standard distributions of {@code [shocks]}. */
final class Shocks {
  private Shocks() {}

  /** Returns the number below which a share of a distribution lies. */
  static double quantile(String distribution, double share) {
    return switch (distribution) {
      case "normal" -> Math.sqrt(2) * Erf.erfInv(2 * share - 1);
      case "logistic" -> StrictMath.log(share / (1 - share));
      case "gumbel" -> -StrictMath.log(-StrictMath.log(share));
      default -> share;
    };
  }

  /** Sets the shocks among some traits to zero. */
  static void remove(Inputs inputs, Traits traits) {
    replace(inputs, traits, law -> () -> 0);
  }

  /** Gives some traits the shocks of others. */
  static void copy(Inputs inputs, Traits from, Traits to) {
    for (int at = 0; at < to.numbers.length; at++) {
      to.numbers[at] = (inputs.numbers().get(at).isShock() ? from : to).numbers[at];
    }
    for (int at = 0; at < to.arrays.length; at++) {
      to.arrays[at] = (inputs.arrays().get(at).isShock() ? from : to).arrays[at];
    }
  }

  /** Returns traits in which each shock is at its median, and any other number is 1. */
  static Traits medians(Inputs inputs) {
    ToDoubleFunction<Inputs.Need> median =
        need -> need.isShock() ? quantile(need.distribution(), 0.5) : 1;
    return new Traits(
        inputs.numbers().stream().mapToDouble(median).toArray(),
        inputs.texts().stream().map(need -> "").toArray(String[]::new),
        inputs.arrays().stream()
            .map(need -> Grids.vector(need.size(), at -> median.applyAsDouble(need)))
            .toArray(double[][]::new));
  }

  /** Replaces the shocks among some traits by their quantiles at the next of some shares. */
  static void draw(Inputs inputs, Traits traits, DoubleSupplier shares) {
    replace(inputs, traits, law -> () -> quantile(law, shares.getAsDouble()));
  }

  /** The same where normal shocks come from a sampler, which takes a twentieth of the time. */
  static void draw(Inputs inputs, Traits traits, DoubleSupplier shares, ContinuousSampler normal) {
    replace(
        inputs,
        traits,
        law -> law.equals("normal") ? normal::sample : () -> quantile(law, shares.getAsDouble()));
  }

  private static void replace(Inputs inputs, Traits traits, Function<String, DoubleSupplier> laws) {
    for (int at = 0; at < traits.numbers.length; at++) {
      Inputs.Need need = inputs.numbers().get(at);
      if (need.isShock()) {
        traits.numbers[at] = laws.apply(need.distribution()).getAsDouble();
      }
    }
    for (int at = 0; at < traits.arrays.length; at++) {
      Inputs.Need need = inputs.arrays().get(at);
      if (need.isShock()) {
        DoubleSupplier next = laws.apply(need.distribution());
        traits.arrays[at] = Grids.vector(need.size(), label -> next.getAsDouble());
      }
    }
  }

  static boolean any(Inputs inputs) {
    return inputs.all().stream().anyMatch(Inputs.Need::isShock);
  }

  static void warnOfMedians(Inputs inputs, Call call) {
    if (any(inputs) && call.verb() != Verb.CHECK) {
      call.file()
          .reading
          .warn(
              call.verb().word()
                  + " sets the shocks to their medians here; --draws, in simulate or compare, draws"
                  + " them");
    }
  }

  /** Returns the error that nothing gives a name its value. */
  static InputException missing(Inputs.Need need, String remedy) {
    return need.site()
        .error(
            "unknown name "
                + Messages.quote(need.name())
                + "; "
                + (need.advice().isEmpty()
                    ? remedy
                    : need.advice()
                        + (need.advice().endsWith("?") ? " If not, " : "; otherwise ")
                        + remedy));
  }
}
