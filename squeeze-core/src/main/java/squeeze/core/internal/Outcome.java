package squeeze.core.internal;

import squeeze.core.ItemSet;

/**
 * What a search of one agent's sets found.
 *
 * @param set the best set found
 * @param proved whether the search finished
 * @param gap the most by which any set could be better
 */
public record Outcome(ItemSet set, boolean proved, double gap) {
  /** Returns the outcome of a finished search. */
  public static Outcome best(ItemSet set) {
    return new Outcome(set, true, 0);
  }
}
