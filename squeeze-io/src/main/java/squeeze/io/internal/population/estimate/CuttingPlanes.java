package squeeze.io.internal.population.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.solve.Matrix;
import squeeze.internal.solve.Vectors;

/**
 * Planes below a convex function, and the step that minimises the highest of them plus {@code d' M
 * d / 2} within bounds (Kiwiel 1990).
 *
 * <p>The dual is solved: weights on the planes that sum to 1, and one on each bound, whose combined
 * slope is short and whose combined error is small.
 */
final class CuttingPlanes {
  private static final int MOST_PLANES = 60;

  /** A round sets the weight of every bound, so with many of those there are fewer. */
  private static final int MOST_ROUNDS = 5000;

  private static final int FEWEST_ROUNDS = 200;

  private static final class Plane {
    final double[] slope;

    /** The point at which it touches the function, and the value there. */
    final double[] point;

    final double value;

    Plane(double[] slope, double[] point, double value) {
      this.slope = slope;
      this.point = point;
      this.value = value;
    }
  }

  /** Where to go, and by how much the planes say that the function falls. */
  static final class Step {
    final double[] to;
    final double fall;

    Step(double[] to, double fall) {
      this.to = to;
      this.fall = fall;
    }
  }

  private final List<Plane> planes = new ArrayList<>();

  void add(double[] point, double value, double[] slope) {
    planes.add(new Plane(slope, point, value));
  }

  Step step(double[] centre, double value, Metric.Whitening whitening, Free free) {

    ToDoubleFunction<Plane> error =
        plane ->
            Math.max(
                0,
                value - plane.value - Kernel.dot(plane.slope, Vectors.minus(centre, plane.point)));
    planes.sort(Comparator.comparingDouble(error));
    if (planes.size() > MOST_PLANES) {
      planes.remove(planes.size() - 1);
    }
    List<double[]> slopes =
        new ArrayList<>(
            planes.stream().map(plane -> whitening.transposedTimes().apply(plane.slope)).toList());
    List<Double> errors = new ArrayList<>(planes.stream().map(error::applyAsDouble).toList());
    List<Integer> bounds = new ArrayList<>();
    // There may be thousands of bounds, so each is brought in only once a step has crossed it.
    while (true) {
      double[] weights =
          weigh(
              Grids.matrix(
                  slopes.size(), slopes.size(), (a, b) -> Kernel.dot(slopes.get(a), slopes.get(b))),
              errors.stream().mapToDouble(own -> own).toArray(),
              planes.size());
      double[] combined = Matrix.ofColumns(slopes.size(), slopes::get).times(weights);
      double[] to = Vectors.minus(centre, whitening.times().apply(combined));
      int known = bounds.size();
      for (int at = 0; at < to.length; at++) {
        int side = 2 * at + (to[at] < free.low[at] ? 0 : 1);
        if (free.clamp(at, to[at]) != to[at] && !bounds.contains(side)) {
          bounds.add(side);
          slopes.add(
              whitening
                  .transposedTimes()
                  .apply(
                      Grids.vector(
                          to.length, own -> own != side / 2 ? 0 : side % 2 == 0 ? -1 : 1)));
          errors.add(Math.abs(bound(free, side) - centre[at]));
        }
      }
      if (bounds.size() == known) {
        Arrays.setAll(to, at -> free.clamp(at, to[at]));
        IntStream.range(0, known)
            .filter(at -> weights[planes.size() + at] > 0)
            .forEach(at -> to[bounds.get(at) / 2] = bound(free, bounds.get(at)));
        return new Step(
            to,
            Kernel.dot(combined, combined)
                + Grids.sum(weights.length, at -> weights[at] * errors.get(at)));
      }
    }
  }

  private static double bound(Free free, int side) {
    return (side % 2 == 0 ? free.low : free.high)[side / 2];
  }

  /**
   * Each round moves weight from the worst plane in use to the best, and sets each bound's weight.
   */
  private static double[] weigh(double[][] products, double[] errors, int count) {
    double[] weights = new double[errors.length];
    double[] gradient = errors.clone();
    change(0, 1, weights, gradient, products);
    int rounds = Math.max(FEWEST_ROUNDS, MOST_ROUNDS / (1 + (errors.length - count) / 20));
    for (int round = 0; round < rounds; round++) {
      for (int at = count; at < weights.length; at++) {
        change(
            at,
            products[at][at] == 0 ? 0 : Math.max(-weights[at], -gradient[at] / products[at][at]),
            weights,
            gradient,
            products);
      }
      int best = 0;
      int worst = -1;
      for (int at = 0; at < count; at++) {
        best = gradient[at] < gradient[best] ? at : best;
        worst = weights[at] > 0 && (worst < 0 || gradient[at] > gradient[worst]) ? at : worst;
      }
      double curvature = products[best][best] + products[worst][worst] - 2 * products[best][worst];
      double moved =
          best == worst
              ? 0
              : curvature > 0
                  ? Math.min(weights[worst], (gradient[worst] - gradient[best]) / curvature)
                  : weights[worst];
      change(best, moved, weights, gradient, products);
      change(worst, -moved, weights, gradient, products);
    }
    return weights;
  }

  private static void change(
      int at, double amount, double[] weights, double[] gradient, double[][] products) {
    weights[at] += amount;
    Kernel.add(gradient, amount, products[at], gradient);
  }
}
