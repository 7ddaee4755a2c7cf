package squeeze.internal.nash;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.solve.Matrix;
import squeeze.internal.solve.Vectors;

/**
 * The step d that maximises {@code g'd - d'B d / 2} in a box, subject to {@code c + A d >= 0}, by
 * Hildreth's (1957) ascent on one multiplier at a time. Multipliers have a ceiling, so that limits
 * which cannot be met are only approached.
 */
final class Parabola {
  private static final int MOST_SWEEPS = 5000;

  /** The ceiling, over the ratio of the payoff's slope to the limit's. */
  private static final double CEILING = 1e3;

  final double[] step;

  /** Of the limits, from place 1. */
  final double[] multipliers;

  /**
   * Solves it.
   *
   * @param slopes g, and then the rows of A
   * @param bend B, which is raised until it is positive definite
   * @param values c, from place 1
   * @param reach how far a step may go where there is a slope and no curvature
   */
  Parabola(
      double[][] slopes, Matrix bend, double[] values, double[] low, double[] high, double reach) {
    int count = low.length;
    Matrix factor = convex(bend, slopes[0], reach);

    List<double[]> rows = new ArrayList<>(List.of(slopes).subList(1, slopes.length));
    int limits = rows.size();
    for (int side = 0; side < 2 * count; side++) {
      double[] row = new double[count];
      row[side / 2] = side % 2 == 0 ? 1 : -1;
      rows.add(row);
    }
    double[] slacks =
        Grids.vector(
            rows.size(),
            k ->
                k < limits
                    ? values[k + 1]
                    : (k - limits) % 2 == 0 ? -low[(k - limits) / 2] : high[(k - limits) / 2]);
    List<double[]> effects = rows.stream().map(factor::solveFactored).toList();
    double pull =
        Vectors.norm(slopes[0]) + Grids.sum(count, k -> factor.at(k, k) * factor.at(k, k));
    double[] prices = new double[rows.size()];
    double[] d = factor.solveFactored(slopes[0]);
    double moved = 1;
    for (int sweep = 0; sweep < MOST_SWEEPS && moved > 1e-14; sweep++) {
      moved = 0;
      for (int k = 0; k < prices.length; k++) {
        double answer = Kernel.dot(rows.get(k), effects.get(k));
        double price =
            answer > 0
                ? Math.max(0, prices[k] - (slacks[k] + Kernel.dot(rows.get(k), d)) / answer)
                : 0;
        price =
            k < limits && price > 0
                ? Math.min(price, CEILING * pull / Vectors.norm(rows.get(k)))
                : price;
        if (price != prices[k]) {
          d = Vectors.plus(d, price - prices[k], effects.get(k));
          moved = Math.max(moved, Math.abs(price - prices[k]) * Vectors.norm(effects.get(k)));
          prices[k] = price;
        }
      }
    }
    double[] end = d;
    step =
        Grids.vector(
            count,
            k ->
                prices[limits + 2 * k] > 0
                    ? low[k]
                    : prices[limits + 2 * k + 1] > 0
                        ? high[k]
                        : Math.max(low[k], Math.min(high[k], end[k])));
    multipliers = Grids.vector(limits + 1, k -> k == 0 ? 0 : prices[k - 1]);
  }

  /**
   * Returns the Cholesky factor after the least ridge that serves, which is in proportion to each
   * instrument's own scale.
   */
  private static Matrix convex(Matrix bend, double[] slope, double reach) {
    double[] scales =
        Grids.vector(
            slope.length, k -> Math.max(Math.abs(bend.at(k, k)), Math.abs(slope[k]) / reach));
    double largest = scales[Grids.largest(scales)];
    for (double ridge = 1e-6; ; ridge *= 4) {
      double share = ridge;
      Optional<Matrix> factor =
          Matrix.of(
                  slope.length,
                  slope.length,
                  (k, j) ->
                      bend.at(k, j)
                          + (k != j
                              ? 0
                              : share * (scales[k] > 0 ? scales[k] : largest > 0 ? largest : 1)))
              .cholesky();
      if (factor.isPresent()) {
        return factor.get();
      }
    }
  }
}
