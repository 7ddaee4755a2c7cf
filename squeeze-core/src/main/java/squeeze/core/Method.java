package squeeze.core;

/**
 * How a {@link Solver} searches. All give the same answer; the papers' are for teaching and checks.
 */
public enum Method {
  /** The fastest method that is valid for what the objective promises and offers. */
  AUTO,
  /** Evaluates every set; for a policy, at each step of a cutoff search. At most 30 free items. */
  BRUTE_FORCE,
  /**
   * Squeezing and then branching, with no pruning by value (Arkolakis, Eckert and Shi 2026, section
   * 1.2). For a policy, generalised squeezing and generalised branching (1.4 and A.1).
   */
  BRANCHING,
  /**
   * For a policy, generalised squeezing and then iterative cutoff search (1.4 and A.2), which needs
   * strong single crossing in type. For one agent, the same as {@link #BRANCHING}.
   */
  CUTOFF_SEARCH
}
