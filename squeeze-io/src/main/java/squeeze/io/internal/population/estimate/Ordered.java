package squeeze.io.internal.population.estimate;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.Cholesky;

/**
 * The Cholesky factor of a matrix over the free numbers, with those that have labels first. So it
 * is a parameter that is dropped if the effects explain it, and no effect's direction moves any
 * parameter. Directions go by that order. Immutable.
 */
final class Ordered {
  /** A number whose feature has less than this share of its variance to itself is collinear. */
  private static final double COLLINEAR = 1e-9;

  /** The number at each place. */
  final int[] numbers;

  final Cholesky factor;

  /** Takes the numbers that are held where they are. */
  Ordered(Free free, Grids.Cell entry, BitSet held) {
    numbers =
        IntStream.concat(Arrays.stream(free.places(true)), Arrays.stream(free.places(false)))
            .toArray();
    factor =
        new Cholesky(
            numbers.length,
            (a, b) ->
                held.get(numbers[a]) || held.get(numbers[b]) ? 0 : entry.at(numbers[a], numbers[b]),
            COLLINEAR);
  }

  /** Returns by number a vector that goes by place. */
  double[] byNumber(double[] byPlace) {
    double[] own = new double[numbers.length];
    for (int place = 0; place < own.length; place++) {
      own[numbers[place]] = byPlace[place];
    }
    return own;
  }

  Metric.Whitening whitening() {
    return new Metric.Whitening(
        white -> byNumber(factor.backward(white)),
        slope -> factor.forward(Grids.select(slope, numbers)));
  }
}
