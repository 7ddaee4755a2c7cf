package squeeze.internal.nash;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.solve.Matrix;
import squeeze.internal.solve.Vectors;
import squeeze.internal.threads.Parallel;

/**
 * One player's step towards its best reply, with the others held: a step of sequential quadratic
 * programming (Nocedal and Wright 2006, chapter 18), on derivatives from differences.
 */
final class Reply {
  /**
   * The step of a difference. Equilibria are known to about 1e-10, and a second difference divides
   * that by its square.
   */
  static final double PROBE = 5e-4;

  private static final double LONGEST_STEP = 0.25;

  /** With more instruments than this, their cross derivatives are measured only now and then. */
  private static final int FEW = 5;

  private static final int CROSS_EVERY = 5;

  private final int player;
  private final int[] own;
  private double[] multipliers = {};

  /** By payoff or limit, and then by instrument. */
  private double[][] slopes = {};

  private double[][][] curvatures = {};
  private int steps;

  /** Whether the last step was the whole of Newton's. */
  boolean wasFull;

  Reply(int player, int[] own) {
    this.player = player;
    this.own = own;
  }

  /** Writes its step into the places of its own instruments. */
  void step(Position here, int threads, double[] into) {
    measure(here, threads);
    double[] low = Grids.vector(own.length, k -> Math.max(-LONGEST_STEP, -here.point[own[k]]));
    double[] high = Grids.vector(own.length, k -> Math.min(LONGEST_STEP, 1 - here.point[own[k]]));
    double[] values = here.values[player];
    Parabola best = new Parabola(slopes, bend(low, high), values, low, high, LONGEST_STEP);
    multipliers = best.multipliers;
    double length = Math.abs(best.step[Grids.largest(best.step)]);
    double share = 1;
    while (length > PROBE
        && share > 0
        && !(merit(here.movedTo(moved(here, best.step, share), threads)) > merit(here))) {
      share = share * length > PROBE ? share / 3 : 0;
    }
    wasFull = share == 1 && length < LONGEST_STEP;
    for (int k = 0; k < own.length; k++) {
      into[own[k]] = share * best.step[k];
    }
  }

  /**
   * Returns minus the Hessian of the Lagrangian. It need be positive definite only along the limits
   * and bounds that bind, so it is stiffened across those, which leaves the step as it is.
   */
  private Matrix bend(double[] low, double[] high) {
    IntToDoubleFunction weight = row -> row == 0 ? 1 : multipliers[row];
    double[] pulls =
        Grids.vector(
            own.length,
            k -> Grids.sum(slopes.length, row -> weight.applyAsDouble(row) * slopes[row][k]));
    IntPredicate isPinned = k -> pulls[k] < 0 ? low[k] == 0 : pulls[k] > 0 && high[k] == 0;
    double[][] bend =
        Grids.matrix(
            own.length,
            own.length,
            (k, j) ->
                -Grids.sum(
                    slopes.length, row -> weight.applyAsDouble(row) * curvatures[row][k][j]));
    double stiffness = 2 * Grids.sum(own.length, k -> Vectors.norm(bend[k]));
    double[] across =
        Grids.vector(
            slopes.length,
            row ->
                multipliers[row] > 0 && !Grids.isZero(slopes[row])
                    ? stiffness / Kernel.dot(slopes[row], slopes[row])
                    : 0);
    return Matrix.of(
        own.length,
        own.length,
        (k, j) ->
            isPinned.test(k) || isPinned.test(j)
                ? (k == j ? Math.abs(bend[k][k]) : 0)
                : bend[k][j]
                    + Grids.sum(
                        slopes.length, row -> across[row] * slopes[row][k] * slopes[row][j]));
  }

  private double[] moved(Position here, double[] step, double share) {
    double[] point = here.point.clone();
    for (int k = 0; k < own.length; k++) {
      point[own[k]] = Math.max(0, Math.min(1, point[own[k]] + share * step[k]));
    }
    return point;
  }

  /** A penalty above the multipliers is exact. */
  private double merit(Position at) {
    double[] values = at.values[player];
    return values[0]
        + Grids.sum(values.length - 1, k -> 2 * multipliers[k + 1] * Math.min(0, values[k + 1]));
  }

  /**
   * Fits a parabola through three points along each instrument, which beside a bound lie on one
   * side.
   */
  private void measure(Position here, int threads) {
    int count = own.length;
    double[] values = here.values[player];
    double[] first = Grids.vector(count, k -> here.point[own[k]] + 2 * PROBE > 1 ? -PROBE : PROBE);
    double[] second =
        Grids.vector(
            count,
            k -> Math.abs(here.point[own[k]] - first[k] - 0.5) <= 0.5 ? -first[k] : 2 * first[k]);
    List<double[]> probes =
        Parallel.map(
            threads,
            2 * count,
            at ->
                here.movedTo(
                        here.with(
                            own[at / 2],
                            here.point[own[at / 2]] + (at % 2 == 0 ? first : second)[at / 2]),
                        1)
                    .values[player]);
    if (steps == 0) {
      multipliers = new double[values.length];
      curvatures = new double[values.length][count][count];
    }
    slopes = new double[values.length][count];
    for (int row = 0; row < values.length; row++) {
      for (int k = 0; k < count; k++) {
        double near = (probes.get(2 * k)[row] - values[row]) / first[k];
        double far = (probes.get(2 * k + 1)[row] - values[row]) / second[k];
        curvatures[row][k][k] = known(2 * (near - far) / (first[k] - second[k]));
        slopes[row][k] =
            known(Double.isFinite(near) ? near - curvatures[row][k][k] * first[k] / 2 : far);
      }
    }
    if (steps++ % CROSS_EVERY == 0 || count <= FEW) {
      Parallel.forEach(
          threads,
          count * count,
          cell -> {
            int k = cell / count;
            int j = cell % count;
            if (j < k) {
              double[] both =
                  here.movedTo(
                          moved(
                              here,
                              Grids.vector(count, at -> at == k || at == j ? first[at] : 0),
                              1),
                          1)
                      .values[player];
              for (int row = 0; row < values.length; row++) {
                curvatures[row][k][j] =
                    known(
                        (both[row] - probes.get(2 * k)[row] - probes.get(2 * j)[row] + values[row])
                            / (first[k] * first[j]));
                curvatures[row][j][k] = curvatures[row][k][j];
              }
            }
          });
    }
  }

  private static double known(double value) {
    return Double.isFinite(value) ? value : 0;
  }
}
