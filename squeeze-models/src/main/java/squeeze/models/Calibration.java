package squeeze.models;

import java.util.List;
import java.util.Optional;

/** What the calibrations of both location economies report. */
public interface Calibration {
  /**
   * A reason why no economy has the data, found before any search.
   *
   * @param country whose data cannot be met
   * @param reason a clause on that country, such as "its firms ..."
   */
  record Obstacle(int country, String reason) {}

  /** Returns how the search ended. Residuals are log ratios, and up to 1e-10 passes. */
  Convergence convergence();

  /**
   * Returns why there was no search, if the data can be seen to be out of reach. The search has
   * then failed.
   */
  Optional<Obstacle> obstacle();

  /**
   * Tells whether the search gave up because hosts had become such close substitutes that the
   * firms' problems took too long. If it has converged all the same, the constraints hold, but what
   * else it aims at is not as near as it might be.
   */
  default boolean wasTooHard() {
    return false;
  }

  /** Returns the targets that concern single countries. */
  List<Target> targets();

  /** Returns the model's trade, MP sales or affiliates between all pairs. */
  double[][] flows(WorldData.OfPair flow);
}
