package squeeze.core;

/**
 * A payoff to each set of items for each type of agent, f(S, z), continuous in the type.
 *
 * <p>Besides its {@link Interaction}, which must hold at every type, it promises single crossing in
 * type: as the type rises, an item's marginal value in a given set changes sign at most once.
 * Cutoffs are found by root finding. Where the payoff is a scaled value less fixed costs, {@link
 * ScaledObjective} has closed forms and is far faster.
 */
public interface TypedObjective {
  /**
   * Returns the types over which a policy is wanted. Finite, except for a {@link ScaledObjective}.
   */
  Range types();

  /** Returns the problem of one type. */
  Objective at(double type);

  /**
   * Tells whether the payoffs of any two sets, not only of neighbours, cross at most once as the
   * type rises. Without this promise, a policy is proved only where squeezing and branching leave a
   * single candidate.
   */
  boolean hasStrongCrossingInType();

  /** The payoff of a set to a type. */
  @FunctionalInterface
  interface Payoff {
    /** Returns the payoff. */
    double value(ItemSet set, double type);
  }

  /** Returns an objective that promises strong single crossing in type. */
  static TypedObjective of(int items, Interaction interaction, Range types, Payoff payoff) {
    return new LambdaTypedObjective(items, interaction, types, payoff, true);
  }

  /** Returns an objective that promises single crossing in type for marginal values only. */
  static TypedObjective withWeakCrossing(
      int items, Interaction interaction, Range types, Payoff payoff) {
    return new LambdaTypedObjective(items, interaction, types, payoff, false);
  }
}
