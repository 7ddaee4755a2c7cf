package squeeze.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;

/**
 * Maximises {@code c x} subject to {@code A x <= b} and bounds, by the primal simplex method on the
 * inequalities themselves.
 *
 * <p>It suits few variables and many rows, since a step costs their product, where a tableau takes
 * the square of the rows. It starts from 0, and a variable moves only if that helps, so in a
 * sequence of programmes those that do not matter stay where they were.
 */
public final class LinearProgramme {
  /** After scaling, a slope or a gain below this is rounding. */
  private static final double TINY = 1e-10;

  /** In place of the row that an edge leaves, while that is still one of the axes. */
  private static final int AXIS = -1;

  private final double[] objective;
  private final List<double[]> rows;
  private final double[] slacks;
  private final double[] point;

  /** Each edge moves away from one tight row, and along all the others. */
  private final double[][] edges;

  private final int[] tight;

  /**
   * Where a programme ends.
   *
   * @param binding the rows that would give a better optimum if they were looser
   * @param isBounded false if the objective rises without end from the point
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Optimum(double[] point, int[] binding, boolean isBounded) {}

  private LinearProgramme(double[] objective, List<double[]> rows, double[] slacks) {
    this.objective = objective;
    this.rows = rows;
    this.slacks = slacks;
    point = new double[objective.length];
    edges = Grids.matrix(point.length, point.length, (edge, at) -> edge == at ? 1 : 0);
    tight = new int[point.length];
    Arrays.fill(tight, AXIS);
  }

  /** Returns the optimum, unless nothing is feasible. Bounds may be infinite. */
  public static Optional<Optimum> maximise(
      double[] objective, double[][] rows, double[] limits, double[] low, double[] high) {
    int size = objective.length;
    double[] units = units(rows, size);
    List<double[]> scaled = new ArrayList<>();
    double[] slacks = new double[rows.length + 2 * size];
    for (int row = 0; row < rows.length; row++) {
      double[] own = Vectors.times(rows[row], units);
      double length = length(own);
      slacks[row] = limits[row] / length;
      scaled.add(Vectors.times(1 / length, own));
    }
    for (int side = 0; side < 2 * size; side++) {
      double bound = side % 2 == 0 ? -low[side / 2] : high[side / 2];
      if (bound < Double.POSITIVE_INFINITY) {
        double[] own = new double[size];
        own[side / 2] = side % 2 == 0 ? -1 : 1;
        slacks[scaled.size()] = bound / units[side / 2];
        scaled.add(own);
      }
    }
    double[] gains = Vectors.times(objective, units);
    return feasible(scaled, slacks, size)
        .map(
            start -> {
              LinearProgramme rest =
                  new LinearProgramme(
                      Vectors.times(1 / length(gains), gains),
                      scaled,
                      Grids.vector(
                          scaled.size(),
                          row -> Math.max(0, slacks[row] - Kernel.dot(scaled.get(row), start))));
              boolean isBounded = rest.climb();
              return new Optimum(
                  Vectors.times(Vectors.plus(start, 1, rest.point), units),
                  rest.binding(rows.length),
                  isBounded);
            });
  }

  private static double length(double[] row) {
    return Grids.isZero(row) ? 1 : Math.abs(row[Grids.largest(row)]);
  }

  /** Returns units for the variables in which the largest entry of each column is 1 in size. */
  private static double[] units(double[][] rows, int size) {
    double[] largest = new double[size];
    for (double[] row : rows) {
      for (int at = 0; at < size; at++) {
        largest[at] = Math.max(largest[at], Math.abs(row[at]));
      }
    }
    return Grids.vector(size, at -> largest[at] > 0 ? 1 / largest[at] : 1);
  }

  /** One more variable, from 0 to 1, brings the rows that 0 breaks to their true limits. */
  private static Optional<double[]> feasible(List<double[]> rows, double[] limits, int size) {
    double worst = -Arrays.stream(limits).min().orElse(0);
    if (worst <= 0) {
      return Optional.of(new double[size]);
    }
    List<double[]> wider = new ArrayList<>();
    for (double[] row : rows) {
      double[] own = Arrays.copyOf(row, size + 1);
      own[size] = Math.max(0, -limits[wider.size()]) / worst;
      wider.add(own);
    }
    double[] last = Grids.vector(size + 1, at -> at == size ? 1 : 0);
    wider.add(last);
    LinearProgramme first =
        new LinearProgramme(
            last,
            wider,
            Grids.vector(
                wider.size(), row -> row == rows.size() ? worst : Math.max(0, limits[row])));
    first.climb();
    return Optional.of(Arrays.copyOf(first.point, size))
        .filter(start -> first.point[size] >= worst * (1 - TINY));
  }

  /**
   * Takes the steepest edge, and after many steps Bland's (1977), which cannot cycle. Returns false
   * if one has no end.
   */
  private boolean climb() {
    int many = 10 * point.length + rows.size();
    for (int step = 0; step < 20 * many; step++) {
      int best = -1;
      double steepest = 0;
      for (int edge = 0; edge < edges.length; edge++) {
        double gain = tight[edge] == AXIS ? Math.abs(gain(edge)) : gain(edge);
        if (gain > TINY
            && (best < 0 || (step < many ? gain > steepest : tight[edge] < tight[best]))) {
          best = edge;
          steepest = gain;
        }
      }
      if (best < 0) {
        return true;
      }
      if (!follow(best)) {
        return false;
      }
    }
    return true;
  }

  private double gain(int edge) {
    return Kernel.dot(objective, edges[edge]);
  }

  /** Goes along an edge to the first row in its way, if there is one. */
  private boolean follow(int edge) {
    double[] way = Vectors.times(Math.signum(gain(edge)), edges[edge]);
    double[] slopes = Grids.vector(rows.size(), row -> Kernel.dot(rows.get(row), way));
    int first = -1;
    for (int row = 0; row < slopes.length; row++) {
      if (slopes[row] > TINY
          && (first < 0 || slacks[row] * slopes[first] < slacks[first] * slopes[row])) {
        first = row;
      }
    }
    if (first < 0) {
      return false;
    }
    double distance = slacks[first] / slopes[first];
    Kernel.add(point, distance, way, point);
    Arrays.setAll(slacks, row -> Math.max(0, slacks[row] - distance * slopes[row]));
    slacks[first] = 0;
    for (int other = 0; other < edges.length; other++) {
      double[] own =
          other == edge
              ? Vectors.times(-1, way)
              : Vectors.plus(
                  edges[other], -Kernel.dot(rows.get(first), edges[other]) / slopes[first], way);
      edges[other] = Vectors.times(1 / length(own), own);
    }
    tight[edge] = first;
    return true;
  }

  private int[] binding(int count) {
    return IntStream.range(0, edges.length)
        .filter(edge -> tight[edge] != AXIS && tight[edge] < count && gain(edge) < -TINY)
        .map(edge -> tight[edge])
        .sorted()
        .toArray();
  }
}
