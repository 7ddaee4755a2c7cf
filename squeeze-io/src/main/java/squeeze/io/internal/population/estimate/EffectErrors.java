package squeeze.io.internal.population.estimate;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.solve.Cholesky;
import squeeze.internal.solve.Vectors;
import squeeze.io.internal.population.estimate.FeatureSums.Part;
import squeeze.io.internal.population.estimate.SetObjective.Point;

/**
 * The standard errors of columns and arrays, and of the parameters beside them.
 *
 * <p>A difference in each number would take two passes for each. So the slopes in a large block
 * come from a few rounds in which all its numbers move at once. Only the directions in which that
 * is not precise enough take a difference of their own: the parameters', and those in which
 * features are nearly collinear.
 */
final class EffectErrors {
  /**
   * Rounds are added until the noise in a row of slopes, squared and over the diagonal, is this
   * small. Three times that is the bias of a variance.
   */
  private static final double NOISE = 0.01;

  /** A direction is nearly collinear if the others raise its variance by this factor. */
  private static final double INFLATION = 20;

  /** A block of no more numbers than this takes a difference in each. */
  private static final int FEW = 12;

  private final SetObjective objective;
  private final Free free;
  private final Point point;
  private final int size;
  private final double[] variances;

  /** The numbers that are at a bound, and those that are best at infinity. */
  private final BitSet held = new BitSet();

  private final BitSet endless = new BitSet();
  private final Ordered spread;
  private final Stride stride;

  /** Takes a point that has the features' covariance. */
  EffectErrors(SetObjective objective, Point point, double curvature) {
    this.objective = objective;
    this.point = point;
    stride = new Stride(curvature);
    free = objective.free();
    size = free.size();
    variances = point.sums().of(Part.VARIANCE);
    double[] distances = point.sums().of(Part.DISTANCE);
    double[] gradient = point.gradient();
    for (int at = 0; at < size; at++) {
      // If no draw falls on one side of the data, as for an item that nobody takes, the fit
      // improves without end.
      endless.set(
          at,
          !free.isAtABound(at, point.values()[at])
              && Math.abs(gradient[at]) >= (1 - 1e-9) * distances[at]);
      held.set(at, endless.get(at) || free.isAtABound(at, point.values()[at]));
    }
    spread = new Ordered(free, point.sums()::covariance, held);
  }

  /** Adds none if it finds that some number is to be held at its start. */
  void addTo(Fit fit) {
    if (findsCollinear(fit)) {
      return;
    }
    fit.unidentified.or(endless);
    fit.endless.or(endless);
    double[][] directions =
        spread.factor.forward(Grids.matrix(size, size, (a, b) -> a == b ? 1 : 0));
    Cholesky slope = slope(directions);
    for (int place = 0; place < size; place++) {
      if (slope.isDropped(place) && !held.get(spread.numbers[place])) {
        fit.unidentified.set(spread.numbers[place]);
      }
    }
    double[][] bread = byNumber(slope.backward(slope.forward(directions)));
    fit.covariance = (a, b) -> Kernel.dot(bread[a], bread[b]);
    Map<Integer, double[]> pulls = new ConcurrentHashMap<>();
    fit.sensitivity =
        (a, b) ->
            point.sums().weight()
                * pulls.computeIfAbsent(a, own -> spread.whitening().times().apply(bread[own]))[b];
  }

  /** Returns the columns of a matrix that go by place, by number. */
  private double[][] byNumber(double[][] matrix) {
    double[][] columns = new double[size][];
    for (int place = 0; place < size; place++) {
      int own = place;
      columns[spread.numbers[place]] = Grids.vector(size, row -> matrix[row][own]);
    }
    return columns;
  }

  /**
   * Puts each number that the others explain back at its start, along a direction in which no
   * choice changes, and tells whether there is any.
   */
  private boolean findsCollinear(Fit fit) {
    BitSet bound = (BitSet) held.clone();
    bound.andNot(endless);
    Ordered all = endless.isEmpty() ? spread : new Ordered(free, point.sums()::covariance, bound);
    double[] values = point.values();
    boolean isFound = false;
    for (int place = 0; place < size; place++) {
      int number = all.numbers[place];
      if (all.factor.isDropped(place) && !held.get(number) && variances[number] > 0) {
        values =
            Vectors.plus(
                values, free.start[number] - values[number], all.byNumber(all.factor.flat(place)));
        values[number] = free.start[number];
        fit.collinear.set(number);
        isFound = true;
      }
    }
    double[] moved = values;
    fit.values = Grids.vector(size, at -> free.clamp(at, moved[at]));
    fit.unidentified.or(fit.collinear);
    return isFound;
  }

  /**
   * Returns the slope of the features along some directions, in which their covariance is the
   * identity.
   */
  private Cholesky slope(double[][] directions) {
    BitSet probed = new BitSet();
    double[][] slopes = whitened(probes(probed));
    double[] inflation =
        Grids.vector(
            size,
            a ->
                Grids.sum(
                    a + 1,
                    b -> directions[a][b] * directions[a][b] * variances[spread.numbers[b]]));
    int[] alone =
        IntStream.range(0, size)
            .filter(place -> !spread.factor.isDropped(place))
            .filter(
                place ->
                    inflation[place] > INFLATION
                        || IntStream.rangeClosed(0, place)
                            .anyMatch(
                                b -> directions[place][b] != 0 && !probed.get(spread.numbers[b])))
            .toArray();
    // The slope of direction b's feature along direction a is the noisier, the more a is inflated.
    double[] precision = Grids.vector(size, place -> 1 / Math.max(1, inflation[place]));
    for (int tries = 0; tries < Stride.TRIES && alone.length > 0; tries++) {
      for (int place : alone) {
        objective
            .machines()
            .limits
            .progress("standard errors, direction %d of %d", place + 1, size);
        slopes[place] =
            spread
                .whitening()
                .transposedTimes()
                .apply(
                    objective.difference(
                        point, spread.byNumber(directions[place]), 1 / stride.curvature()));
        precision[place] = 1e9;
      }
      if (!probed.isEmpty()
          || stride.fits(
              Arrays.stream(alone)
                  .mapToDouble(place -> slopes[place][place])
                  .average()
                  .orElseThrow())) {
        break;
      }
    }
    return new Cholesky(
        size,
        (a, b) ->
            (precision[a] * slopes[a][b] + precision[b] * slopes[b][a])
                / (precision[a] + precision[b]),
        1e-6);
  }

  /** Takes and returns slopes whose rows go by what is moved. */
  private double[][] whitened(double[][] slopes) {
    double[][] half = spread.factor.forward(slopes);
    transpose(half);
    transpose(spread.factor.forward(half));
    return half;
  }

  private static void transpose(double[][] matrix) {
    for (int a = 0; a < matrix.length; a++) {
      for (int b = 0; b < a; b++) {
        double own = matrix[a][b];
        matrix[a][b] = matrix[b][a];
        matrix[b][a] = own;
      }
    }
  }

  /**
   * Returns by place the slopes in the large blocks, and notes their numbers. Between two blocks,
   * the slopes are from moving the one of which an agent has fewer features, since that has less
   * noise.
   */
  private double[][] probes(BitSet probed) {
    double[][] slopes = new double[size][];
    double[] blocks = point.sums().of(Part.BLOCKS);
    double[] crowding = Grids.filled(size, Double.POSITIVE_INFINITY);
    for (int block = 0; block < free.blocks.size(); block++) {
      int[] own =
          IntStream.range(free.first(block), free.first(block + 1))
              .filter(at -> !held.get(at) && variances[at] > 0)
              .toArray();
      double[][] rows = own.length > FEW ? probe(own) : new double[0][];
      double crowd = Arrays.stream(own).mapToDouble(at -> blocks[at]).sum();
      for (int row = 0; row < rows.length; row++) {
        slopes[own[row]] = rows[row];
        crowding[own[row]] = crowd;
        probed.set(own[row]);
      }
    }
    return Grids.matrix(
        size,
        size,
        (a, b) -> {
          int moved = spread.numbers[a];
          int other = spread.numbers[b];
          return crowding[other] < crowding[moved]
              ? slopes[other][moved]
              : probed.get(moved) ? slopes[moved][other] : 0;
        });
  }

  /**
   * Returns every feature's slope in each of some numbers; none if differences of their own would
   * be as quick.
   */
  private double[][] probe(int[] numbers) {
    double[] widths = new double[size];
    double[] sums = {};
    for (int tries = 0; tries < Stride.TRIES; tries++) {
      Arrays.stream(numbers)
          .forEach(at -> widths[at] = 1 / (stride.curvature() * Math.sqrt(variances[at])));
      double[] own = objective.slopes(point.values(), widths, 0);
      sums = own;
      if (own.length == 0
          || stride.fits(
              Grids.sum(
                      numbers.length,
                      row -> own[row * size + numbers[row]] / variances[numbers[row]])
                  / numbers.length)) {
        break;
      }
    }
    double rounds =
        sums.length == 0 ? Double.NaN : Math.max(1, Math.ceil(noise(numbers, sums) / NOISE));
    if (!(rounds < numbers.length / 2.0)) {
      return new double[0][];
    }
    for (int round = 1; round < rounds; round++) {
      objective.machines().limits.progress("standard errors, round %d of %.0f", round + 1, rounds);
      double[] more = objective.slopes(point.values(), widths, round);
      if (more.length == 0) {
        return new double[0][];
      }
      Kernel.add(sums, 1, more, sums);
    }
    double[] all = sums;
    return Grids.matrix(numbers.length, size, (row, at) -> all[row * size + at] / rounds);
  }

  /** True slopes are symmetric, so what is not is noise. */
  private double noise(int[] numbers, double[] sums) {
    return Grids.sum(
            numbers.length,
            a ->
                Grids.sum(
                    a,
                    b ->
                        Math.pow(
                                (sums[a * size + numbers[b]] - sums[b * size + numbers[a]])
                                    / stride.curvature(),
                                2)
                            / variances[numbers[a]]
                            / variances[numbers[b]]))
        / (2 * numbers.length);
  }
}
