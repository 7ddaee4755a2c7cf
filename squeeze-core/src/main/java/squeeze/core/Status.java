package squeeze.core;

/** Whether an answer is proved. */
public enum Status {
  /** Proved best, given what the objective promises, to a relative rounding tolerance of 1e-12. */
  OPTIMAL,
  /** The best found before the search was stopped, or otherwise not proved. */
  LIMIT
}
