package squeeze.models;

/**
 * How an iterative solver ended.
 *
 * @param state whether the answer can be used
 * @param residual the largest relative violation of any condition
 * @param condition the condition that is furthest off, such as "labour market"
 * @param subject the country, firm or region for which it is, or -1
 * @param iterations the steps taken
 * @param evaluations how often the whole model was evaluated; in a location economy, each is a pass
 *     over all origins' policies
 */
public record Convergence(
    State state, double residual, String condition, int subject, int iterations, int evaluations) {
  /** The ways to end. */
  public enum State {
    /** Every residual is within tolerance. */
    CONVERGED,
    /** Cancelled; the result is the best point so far. */
    LIMIT,
    /** No progress was possible; the result is the nearest point found, and no answer. */
    FAILED
  }

  /** Tells whether every residual is within tolerance. */
  public boolean converged() {
    return state == State.CONVERGED;
  }
}
