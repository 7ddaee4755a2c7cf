package squeeze.io.internal.population.estimate;

import java.util.Optional;
import java.util.function.UnaryOperator;
import squeeze.io.internal.population.estimate.SetObjective.Point;

/**
 * How the objective of observed sets bends: by a multiple of the features' covariance, which for a
 * logit is the curvature itself. So steps are nearly Newton's, and regressors need be neither
 * centred nor scaled.
 */
interface Metric {
  /**
   * The search ends when the features are matched to about the root of this many standard
   * deviations.
   */
  double CLOSE = 1e-4;

  /** A matrix W with {@code W' M W} the identity, as what it and its transpose do to a vector. */
  record Whitening(UnaryOperator<double[]> times, UnaryOperator<double[]> transposedTimes) {}

  /** Returns that of a multiple of the metric at a point, unless nothing can move. */
  Optional<Whitening> at(Point point, double curvature);

  /** Returns the square of a step's length from the last such point. */
  double length(double[] step);

  /** Takes note of a step that spanned many kinks. */
  default void learn(Point from, Point to) {}

  /**
   * Returns the square of the distance between the simulated and the observed features at which the
   * search ends.
   */
  default double tolerance(Point point) {
    return CLOSE;
  }

  /**
   * Gives a fit at this point its standard errors: the features' covariance between the inverses of
   * their slope.
   */
  void addErrors(Point point, double curvature, Fit fit);
}
