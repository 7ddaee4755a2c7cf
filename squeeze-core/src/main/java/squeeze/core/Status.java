package squeeze.core;

/** Whether an answer is proved. */
public enum Status {
  /**
   * Proved best, given any {@link Promise}: no allowed set is better by more than 1e-9 of the size
   * of the terms in the two sets' payoffs.
   */
  OPTIMAL,
  /** The best found before the search was stopped, or otherwise not proved. */
  LIMIT
}
