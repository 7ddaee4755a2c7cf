package squeeze.internal.solve;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.threads.Parallel;
import squeeze.models.Settings;

/**
 * Levenberg-Marquardt, for systems of equations and for fits.
 *
 * <p>The Jacobian comes from finite differences of a cheap local stand-in for the residuals, where
 * the problem has one. When solving equations, Broyden's update keeps it in use for as long as its
 * steps succeed. The unknowns should be of like scale, as logarithms are.
 */
public final class LeastSquares<P extends Residuals> {
  private static final double DIFFERENCE = 1e-6;

  private static final double LONGEST_STEP = 1.5;

  /** A slope below this share of the usual one is within the error of a difference. */
  private static final double FLAT = 20 * DIFFERENCE;

  /** Gives up when this many steps together have not cut the squared residual by a tenth. */
  private static final int PATIENCE = 25;

  private final Function<double[], P> problem;
  private final Settings settings;
  private double[] unknowns;
  private double[] low;
  private double[] high;
  private P point;
  private double[][] columns = new double[0][];

  /** The inner products of those columns. */
  private DMatrixRMaj normal = new DMatrixRMaj(0, 0);

  /** The same as they last were before any update. */
  private DMatrixRMaj measured = new DMatrixRMaj(0, 0);

  private boolean fresh;
  private double damping = 1e-3;
  private int iterations;
  private int evaluations;

  /** Evaluates the problem at the start. */
  public LeastSquares(Function<double[], P> problem, double[] start, Settings settings) {
    this.problem = problem;
    this.settings = settings;
    unknowns = start;
    point = problem.apply(start);
    evaluations = 1;
    low = Grids.filled(start.length, Double.NEGATIVE_INFINITY);
    high = Grids.filled(start.length, Double.POSITIVE_INFINITY);
  }

  /**
   * Keeps the unknowns within bounds, which the start must meet. A step stops at them, and an
   * unknown that presses against one stays out of it (Kanzow, Yamashita and Fukushima 2004).
   */
  public LeastSquares<P> within(double[] least, double[] most) {
    low = least;
    high = most;
    return this;
  }

  /** Goes on from a better evaluation of the same unknowns, with what it knows of the slopes. */
  public void correct(P better) {
    point = better;
    fresh = false;
    damping = Math.min(damping, 1);
  }

  /** Returns the best unknowns so far. */
  public double[] unknowns() {
    return unknowns;
  }

  /** Returns the residuals there. */
  public P point() {
    return point;
  }

  /** Returns the number of steps taken. */
  public int iterations() {
    return iterations;
  }

  /** Returns the number of points evaluated. */
  public int evaluations() {
    return evaluations;
  }

  /** Returns the largest residual. */
  public double residual() {
    return point.residual();
  }

  /**
   * Steps until every residual is within the tolerance; false if it stalls or is cancelled first.
   */
  public boolean solve(double tolerance) {
    return solve(tolerance, 40 * PATIENCE);
  }

  /** The same in at most so many steps. */
  public boolean solve(double tolerance, int mostSteps) {
    double checkpoint = square(point.residuals());
    for (int step = 1; !(residual() <= tolerance); step++) {
      if (step > mostSteps || !advance(true)) {
        return false;
      }
      if (step % PATIENCE == 0) {
        if (square(point.residuals()) > 0.9 * checkpoint) {
          return false;
        }
        checkpoint = square(point.residuals());
      }
    }
    return true;
  }

  /**
   * Steps until the squared residual stops falling by this share; false if cancelled or endless.
   */
  public boolean minimise(double share) {
    int slowSteps = 0;
    for (int step = 0; step < 40 * PATIENCE && slowSteps < 3; step++) {
      double before = square(point.residuals());
      if (!advance(false)) {
        return Double.isFinite(before) && !settings.isCancelled();
      }
      slowSteps = square(point.residuals()) > (1 - share) * before ? slowSteps + 1 : 0;
    }
    return slowSteps == 3;
  }

  /**
   * Returns a direction in which the residuals hardly move, if there is one, by inverse iteration
   * on the last Jacobian that was measured.
   */
  public Optional<double[]> flatDirection() {
    if (measured.numRows == 0) {
      differentiate();
    }
    int count = unknowns.length;
    double scale = Math.max(1e-100, CommonOps_DDRM.trace(measured) / count);
    Matrix products =
        Matrix.of(
            count, count, (k, j) -> measured.get(k, j) / scale + (k == j ? FLAT * FLAT / 100 : 0));
    Optional<Matrix> factor = products.cholesky();
    double[] direction = Grids.vector(count, k -> 1 + Math.sin(k) / 2);
    for (int round = 0; round < 4 && factor.isPresent(); round++) {
      direction = factor.get().solveFactored(direction);
      direction = Vectors.times(1 / Vectors.norm(direction), direction);
    }
    return Optional.of(direction)
        .filter(own -> factor.isPresent() && Kernel.dot(own, products.times(own)) < FLAT * FLAT);
  }

  private boolean advance(boolean reuseJacobian) {
    double before = square(point.residuals());
    double growth = 3;
    int staleFailures = 0;
    while (Double.isFinite(before) && damping < 1e9 && !settings.isCancelled()) {
      if (columns.length == 0) {
        differentiate();
      }
      double[] step = step();
      double[] trial = Grids.vector(step.length, k -> unknowns[k] + step[k]);
      for (int k = 0; k < step.length; k++) {
        if (trial[k] < low[k] || trial[k] > high[k]) {
          trial[k] = trial[k] < low[k] ? low[k] : high[k];
          step[k] = trial[k] - unknowns[k];
        }
      }
      double[] predicted = predict(step);
      P next = problem.apply(trial);
      evaluations++;
      double after = square(next.residuals());
      double gain = (before - after) / (before - square(predicted));
      boolean wasFresh = fresh;
      if (after < before && !settings.isCancelled()) {
        damping = Math.max(1e-14, damping * (gain > 0.7 ? 0.15 : gain > 0.3 || !wasFresh ? 1 : 2));
        // Slow progress that was foreseen is the damping's doing, which new slopes would not mend.
        boolean serves = gain > 0.15 && (after < 0.9 * before || Math.abs(gain - 1) < 0.05);
        if (reuseJacobian && (wasFresh || serves)) {
          update(step, predicted, next.residuals());
        } else {
          columns = new double[0][];
        }
        unknowns = trial;
        point = next;
        settings.listener().iteration(++iterations, residual());
        return true;
      }
      if (wasFresh) {
        damping *= growth;
        growth *= 2;
      } else if (staleFailures++ < 2 && after < 100 * before) {
        update(step, predicted, next.residuals());
      } else {
        columns = new double[0][];
      }
    }
    return false;
  }

  private void differentiate() {
    UnaryOperator<double[]> nearby = point.nearby();
    double[] base = nearby.apply(unknowns);
    columns =
        Parallel.map(
                settings.threads(),
                unknowns.length,
                k -> {
                  double[] column = new double[Kernel.padded(base.length)];
                  double[] moved = unknowns.clone();
                  double by = moved[k] + DIFFERENCE > high[k] ? -DIFFERENCE : DIFFERENCE;
                  moved[k] += by;
                  double[] residuals = settings.isCancelled() ? base : nearby.apply(moved);
                  for (int row = 0; row < base.length; row++) {
                    double slope = (residuals[row] - base[row]) / by;
                    column[row] = Double.isFinite(slope) ? slope : 0;
                  }
                  return column;
                })
            .toArray(double[][]::new);
    normal = new DMatrixRMaj(columns.length, columns.length);
    double[] products = new double[columns.length];
    for (int k = 0; k < columns.length; k++) {
      Kernel.dots(columns[k], columns, k + 1, products);
      for (int j = 0; j <= k; j++) {
        normal.set(k, j, products[j]);
        normal.set(j, k, products[j]);
      }
    }
    measured = normal.copy();
    fresh = true;
  }

  private double[] step() {
    int count = unknowns.length;
    double[] residuals = Arrays.copyOf(point.residuals(), columns[0].length);

    DMatrixRMaj descent = new DMatrixRMaj(count, 1);
    for (int k = 0; k < count; k++) {
      descent.set(k, -Kernel.dot(columns[k], residuals));
    }
    double scale = Math.max(Double.MIN_NORMAL, CommonOps_DDRM.trace(normal) / count);
    int[] pressing =
        IntStream.range(0, count)
            .filter(k -> descent.get(k) < 0 ? unknowns[k] <= low[k] : unknowns[k] >= high[k])
            .toArray();
    DMatrixRMaj step = new DMatrixRMaj(count, 1);
    for (; damping < 1e9; damping *= 4) {
      DMatrixRMaj damped = normal.copy();
      for (int k : pressing) {
        descent.set(k, 0);
        for (int j = 0; j < count; j++) {
          damped.set(k, j, j == k ? scale : 0);
          damped.set(j, k, j == k ? scale : 0);
        }
      }
      for (int k = 0; k < count; k++) {
        damped.add(k, k, damping * scale);
      }
      var cholesky = LinearSolverFactory_DDRM.chol(count);
      if (cholesky.setA(damped)) {
        cholesky.solve(descent.copy(), step);
        if (CommonOps_DDRM.elementMaxAbs(step) <= LONGEST_STEP) {
          return step.getData();
        }
      }
    }
    return new double[count];
  }

  private double[] predict(double[] step) {
    double[] predicted = Arrays.copyOf(point.residuals(), columns[0].length);
    for (int k = 0; k < step.length; k++) {
      Kernel.add(predicted, step[k], columns[k], predicted);
    }
    return predicted;
  }

  private void update(double[] step, double[] predicted, double[] actual) {
    double[] surprise =
        Grids.vector(
            predicted.length, row -> row < actual.length ? actual[row] - predicted[row] : 0);
    double length = square(step);
    if (length > 0) {
      // With J' = J + r s', the products gain (J'r + |r|^2 s / 2) s' and its transpose.
      DMatrixRMaj share =
          DMatrixRMaj.wrap(step.length, 1, Grids.vector(step.length, k -> step[k] / length));
      double half = square(surprise) / 2;
      DMatrixRMaj overlap =
          DMatrixRMaj.wrap(
              step.length,
              1,
              Grids.vector(
                  step.length, k -> Kernel.dot(columns[k], surprise) + half * share.get(k)));
      CommonOps_DDRM.multAddTransB(overlap, share, normal);
      CommonOps_DDRM.multAddTransB(share, overlap, normal);
      for (int k = 0; k < step.length; k++) {
        Kernel.add(columns[k], share.get(k), surprise, columns[k]);
      }
    }
    fresh = false;
  }

  private static double square(double[] values) {
    return Grids.sum(values.length, at -> values[at] * values[at]);
  }
}
