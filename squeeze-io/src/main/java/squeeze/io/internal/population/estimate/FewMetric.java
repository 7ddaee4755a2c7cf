package squeeze.io.internal.population.estimate;

import java.util.Optional;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.solve.Matrix;
import squeeze.io.internal.population.estimate.SetObjective.Point;

/** The {@link Metric} of a few parameters, whose covariance comes with every pass. */
final class FewMetric implements Metric {
  private final SetObjective objective;
  private final Free free;
  private Matrix matrix = Matrix.zero(0, 0);

  FewMetric(SetObjective objective) {
    this.objective = objective;
    free = objective.free();
  }

  /**
   * Where a feature hardly varies between draws, its distance from the data keeps the metric from
   * vanishing.
   */
  @Override
  public Optional<Whitening> at(Point point, double curvature) {
    double[] gradient = point.gradient();
    matrix =
        Matrix.of(
            free.size(),
            free.size(),
            (a, b) ->
                point.sums().covariance(a, b) + (a == b ? 1e-6 * gradient[a] * gradient[a] : 0));
    return Optional.ofNullable(new Spectrum(matrix.times(curvature), at -> false, 1e-12).whitening)
        .map(own -> new Whitening(own::times, own::transposedTimes));
  }

  @Override
  public double length(double[] step) {
    return Kernel.dot(step, matrix.times(step));
  }

  /** The slope is a difference over about a standard error each way. */
  @Override
  public void addErrors(Point point, double curvature, Fit fit) {
    Spectrum spread =
        new Spectrum(
            Matrix.of(free.size(), free.size(), point.sums()::covariance),
            at -> free.isAtABound(at, point.values()[at]),
            1e-11);
    fit.unidentified.or(spread.flat);
    Matrix directions = spread.whitening;
    if (directions == null) {
      return;
    }
    int rank = directions.columns;
    double[][] slope = new double[rank][];
    Stride stride = new Stride(curvature);
    for (int tries = 0; tries < Stride.TRIES; tries++) {
      for (int k = 0; k < rank; k++) {
        slope[k] =
            directions.transposedTimes(
                objective.difference(point, directions.column(k), 1 / stride.curvature()));
      }
      if (stride.fits(Grids.sum(rank, k -> slope[k][k]) / rank)) {
        break;
      }
    }
    Matrix.Singular parts =
        Matrix.of(rank, rank, (a, b) -> (slope[a][b] + slope[b][a]) / 2).singular();
    if (!(parts.values[rank - 1] > 1e-6 * parts.values[0])) {
      fit.unidentified.set(0, free.size());
      return;
    }
    Matrix bread = directions.times(parts.inverse());
    fit.covariance = bread.outer()::at;
    fit.sensitivity = bread.times(directions.transposed()).times(point.sums().weight())::at;
  }
}
