package squeeze.io.internal.population.estimate;

/** The length of differences, which follows the curvature that they meet. */
final class Stride {
  /** Differences are taken at most so many times. */
  static final int TRIES = 4;

  private double curvature;

  Stride(double curvature) {
    this.curvature = curvature;
  }

  double curvature() {
    return curvature;
  }

  /**
   * Takes the curvature that differences met, and tells whether they were of about the right length
   * for it.
   */
  boolean fits(double met) {
    double ratio = met / curvature;
    curvature *= Math.max(0.01, ratio);
    return ratio > 0.25 && ratio < 4;
  }
}
