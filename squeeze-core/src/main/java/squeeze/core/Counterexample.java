package squeeze.core;

import java.util.List;

/**
 * Evidence that an objective breaks a promise.
 *
 * @param breach which promise
 * @param item the item whose marginal value shows it, or -1
 * @param sets the sets concerned, as each kind of breach describes
 * @param types the types at which the values were taken; none if the objective has no type
 * @param values the numbers that contradict the promise
 */
public record Counterexample(
    Breach breach, int item, List<ItemSet> sets, List<Double> types, List<Double> values) {
  /** The promises that can be broken. */
  public enum Breach {
    /** The item's marginal values in a set and in one larger change sign the wrong way. */
    CROSSING_IN_CHOICES,
    /** Its marginal values in a set and in one larger move against the declared modularity. */
    MODULARITY,
    /** Its marginal values in one set, at three types, change sign twice. */
    CROSSING_IN_TYPE,
    /** The differences between the payoffs of two sets, at three types, change sign twice. */
    STRONG_CROSSING_IN_TYPE,
    /**
     * The marginal value that the objective supplies, and the difference of its values, disagree.
     */
    MARGINALS,
    /** The item's marginal value in a set, and the two ends of a supplied range that misses it. */
    MARGINAL_RANGE,
    /** Two sets that differ by declared twins have different values. */
    TWINS
  }

  /** Copies the lists. */
  public Counterexample {
    sets = List.copyOf(sets);
    types = List.copyOf(types);
    values = List.copyOf(values);
  }
}
