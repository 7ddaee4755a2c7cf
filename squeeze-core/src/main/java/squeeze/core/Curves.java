package squeeze.core;

import java.util.function.DoubleFunction;
import squeeze.internal.numerics.Require;

/**
 * A payoff in which the type may stand anywhere, so that two sets' payoffs may cross any number of
 * times. {@link Solver#policy} proves its policy from bounds on how payoffs bend along the types,
 * and leaves an interval unproved only where those are infinite, as they are if the payoffs of many
 * sets jump.
 *
 * @param types a finite range of types that are not negative
 * @param atType the payoff of one type
 * @param throughout the same, built on a {@link Term#unknown} whose range is the types
 */
public record Curves(Range types, DoubleFunction<Term> atType, Term throughout)
    implements TypedObjective {
  /** Checks the range. */
  public Curves {
    Require.that(types.from() >= 0, "types must not be negative, but start at %s", types.from());
  }

  @Override
  public Objective at(double type) {
    return atType.apply(type).objective();
  }

  @Override
  public boolean hasStrongCrossingInType() {
    return false;
  }
}
