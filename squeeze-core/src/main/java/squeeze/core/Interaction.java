package squeeze.core;

/**
 * What an objective promises about how an item's marginal value changes as the set grows. The
 * solver's proof of optimality rests on this promise.
 */
public enum Interaction {
  /** Submodular: marginal values never rise. Allows pruning by value. */
  SUBSTITUTES,
  /** Supermodular: marginal values never fall. Solved without branching. */
  COMPLEMENTS,
  /**
   * Single crossing from above (Arkolakis, Eckert and Shi 2026): a negative marginal value stays
   * negative. Nothing is promised about sizes, so nothing is pruned by value.
   */
  CROSSING_FROM_ABOVE,
  /** Single crossing from below: a marginal value that is not negative never turns negative. */
  CROSSING_FROM_BELOW,
  /**
   * No promise. The search relies on {@link Objective#marginalRange} and {@link Objective#relax},
   * and without them tries every set.
   */
  MIXED;

  /** Tells whether single crossing from above holds, as it does for substitutes. */
  public boolean crossesFromAbove() {
    return this == SUBSTITUTES || this == CROSSING_FROM_ABOVE;
  }

  /** Tells whether single crossing from below holds, as it does for complements. */
  public boolean crossesFromBelow() {
    return this == COMPLEMENTS || this == CROSSING_FROM_BELOW;
  }
}
