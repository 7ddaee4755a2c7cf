package squeeze.io.internal.population.estimate;

import java.util.Arrays;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;

/**
 * Sums over the agents at one value of the free numbers: the convex objective of observed sets, its
 * gradient, and how the features vary between draws. They lie in one array, so that chunks' add up.
 */
final class FeatureSums {
  /** What is summed for each feature, after the objective and the agents' weight. */
  enum Part {
    /** Its observed values. */
    OBSERVED,
    /** The simulated less the observed. */
    GRADIENT,
    /** The size of that, draw by draw. */
    DISTANCE,
    VARIANCE,
    /**
     * The least that it differs by between draws, and the number of blocks of draws in which it
     * does.
     */
    JUMPS,
    BLOCKS
  }

  private static final int HEAD = 2;
  private static final int PARTS = Part.values().length;

  final double[] sums;
  private final int size;

  /** By number, its place among those that a block of draws has, from 1. */
  private int[] slots = {};

  /** Takes sums, which end in the covariance's lower triangle if that was asked for. */
  FeatureSums(int size, double[] sums) {
    this.size = size;
    this.sums = sums;
  }

  static long length(int size, boolean withCovariance) {
    return HEAD + (long) PARTS * size + (withCovariance ? size * (size + 1L) / 2 : 0);
  }

  boolean isSound() {
    return sums.length > 0 && Grids.isFinite(sums);
  }

  double objective() {
    return isSound() ? sums[0] : Double.POSITIVE_INFINITY;
  }

  double weight() {
    return sums[1];
  }

  @SuppressWarnings("EnumOrdinal") // The sums lie in the order of their parts.
  private int start(Part part) {
    return HEAD + part.ordinal() * size;
  }

  double[] of(Part part) {
    return Arrays.copyOfRange(sums, start(part), start(part) + size);
  }

  private int startOfRow(int row) {
    return HEAD + PARTS * size + row * (row + 1) / 2;
  }

  double covariance(int a, int b) {
    return sums[startOfRow(Math.max(a, b)) + Math.min(a, b)];
  }

  /**
   * Returns by feature how much it changes when an agent's choice does, with the agent's weight.
   */
  double[] jumps() {
    return Grids.vector(
        size, at -> sums[start(Part.JUMPS) + at] / Math.max(1, sums[start(Part.BLOCKS) + at]));
  }

  /**
   * Adds one agent's block of draws.
   *
   * @param share that of one draw among all the agent's
   * @param from where its sets start among the simulated
   * @param own the place of its set among the observed
   */
  void add(
      double weight,
      double share,
      Features.Terms simulated,
      int from,
      int count,
      Features.Terms observed,
      int own) {
    int[] active = active(simulated, from, count, observed, own);
    double[] seen = dense(observed, own, active.length);
    double[] means = new double[active.length];
    double[] distances = new double[active.length];
    double[] jumps = Grids.filled(active.length, Double.POSITIVE_INFINITY);
    double[][] apart = new double[count][];
    for (int draw = 0; draw < count; draw++) {
      apart[draw] = dense(simulated, from + draw, active.length);
      Kernel.add(apart[draw], -1, seen, apart[draw]);
      Kernel.add(means, 1, apart[draw], means);
      note(apart[draw], draw == 0 ? new double[active.length] : apart[draw - 1], distances, jumps);
    }
    // One draw has no spread of its own, so its distance from what was observed stands in.
    double[] centres = Grids.vector(active.length, at -> count > 1 ? means[at] / count : 0);
    double[] squares = new double[active.length];
    for (double[] row : apart) {
      Kernel.add(row, -1, centres, row);
      for (int at = 0; at < row.length; at++) {
        squares[at] += row[at] * row[at];
      }
    }
    double each = weight * share;
    double scale = weight * each * count / Math.max(1, count - 1);
    sums[1] += each * count;
    for (int at = 0; at < active.length; at++) {
      int number = active[at];
      sums[start(Part.OBSERVED) + number] += each * count * seen[at];
      sums[start(Part.GRADIENT) + number] += each * means[at];
      sums[start(Part.DISTANCE) + number] += each * distances[at];
      sums[start(Part.VARIANCE) + number] += scale * squares[at];
      sums[start(Part.JUMPS) + number] +=
          jumps[at] < Double.POSITIVE_INFINITY ? weight * jumps[at] : 0;
      sums[start(Part.BLOCKS) + number] += jumps[at] < Double.POSITIVE_INFINITY ? 1 : 0;
      slots[number] = 0;
    }
    if (sums.length > length(size, false)) {
      addProducts(active, apart, scale);
    }
  }

  private static void note(double[] row, double[] last, double[] distances, double[] jumps) {
    for (int at = 0; at < row.length; at++) {
      distances[at] += Math.abs(row[at]);
      double step = Math.abs(row[at] - last[at]);
      // A step of 0 becomes too large to count, without a branch that could not be foreseen.
      jumps[at] = Math.min(jumps[at], step + 1e-200 / step);
    }
  }

  /** Returns in order the features that a block has, and gives each its slot. */
  private int[] active(
      Features.Terms simulated, int from, int count, Features.Terms observed, int own) {
    slots = slots.length == size ? slots : new int[size];
    for (int at = simulated.starts[from]; at < simulated.starts[from + count]; at++) {
      slots[simulated.numbers[at]] = 1;
    }
    for (int at = observed.starts[own]; at < observed.starts[own + 1]; at++) {
      slots[observed.numbers[at]] = 1;
    }
    int[] active = new int[size];
    int found = 0;
    for (int number = 0; number < size; number++) {
      if (slots[number] != 0) {
        active[found++] = number;
        slots[number] = found;
      }
    }
    return Arrays.copyOf(active, found);
  }

  private double[] dense(Features.Terms terms, int set, int length) {
    double[] row = new double[length];
    for (int at = terms.starts[set]; at < terms.starts[set + 1]; at++) {
      row[slots[terms.numbers[at]] - 1] += terms.values[at];
    }
    return row;
  }

  private void addProducts(int[] active, double[][] rows, double scale) {
    double[] products = new double[active.length];
    double[] weights = new double[rows.length];
    for (int a = 0; a < active.length; a++) {
      for (int draw = 0; draw < rows.length; draw++) {
        weights[draw] = scale * rows[draw][a];
      }
      Kernel.addRows(products, weights, rows, 0, a + 1);
      for (int b = 0, start = startOfRow(active[a]); b <= a; b++) {
        sums[start + active[b]] += products[b];
        products[b] = 0;
      }
    }
  }
}
