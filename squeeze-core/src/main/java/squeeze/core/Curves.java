package squeeze.core;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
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
 * @param hasStrongCrossingInType a promise that spares {@link Solver#searchCutoffs} its probes. The
 *     proof of a policy makes no use of it
 */
public record Curves(
    Range types, DoubleFunction<Term> atType, Term throughout, boolean hasStrongCrossingInType)
    implements TypedObjective {
  /** Checks the range. */
  public Curves {
    Require.that(types.from() >= 0, "types must not be negative, but start at %s", types.from());
  }

  /** Makes one that promises nothing. */
  public Curves(Range types, DoubleFunction<Term> atType, Term throughout) {
    this(types, atType, throughout, false);
  }

  /** Returns the payoffs of a type's sets, without preparing to search them. */
  ToDoubleFunction<ItemSet> valuesAt(double type) {
    Term payoff = atType.apply(type);
    return set -> Arrays.stream(payoff.at(set)).sum();
  }

  @Override
  public Objective at(double type) {
    return atType.apply(type).objective();
  }
}
