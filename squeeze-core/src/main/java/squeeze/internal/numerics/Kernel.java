package squeeze.internal.numerics;

import java.util.Arrays;

/**
 * The hot loops. Those over several rows need lengths that are multiples of {@link #WIDTH}.
 *
 * <p>They are plain Java, in two shapes that the JIT compiles well and quickly. A loop that works
 * place by place becomes vector instructions. A sum runs in several independent parts, which the
 * processor overlaps. The order of every operation is written out, so the digits are the same on
 * any machine that has {@link Fused} operations, and whether or not a loop has been compiled yet.
 */
public final class Kernel {
  public static final int WIDTH = 8;

  private Kernel() {}

  /** Returns the least multiple of the width that holds so many numbers. */
  public static int padded(int length) {
    return (length + WIDTH - 1) / WIDTH * WIDTH;
  }

  /** Sets {@code out = a + weight * b}; the arrays may be the same. */
  public static void add(double[] a, double weight, double[] b, double[] out) {
    for (int n = 0; n < a.length; n++) {
      out[n] = Fused.add(b[n], weight, a[n]);
    }
  }

  /** Adds {@code weight * ((a + b) + (c + d))} to the sums, in half the time of four adds. */
  public static void addFour(
      double[] sums, double weight, double[] a, double[] b, double[] c, double[] d) {
    for (int n = 0; n < sums.length; n++) {
      sums[n] = Fused.add((a[n] + b[n]) + (c[n] + d[n]), weight, sums[n]);
    }
  }

  /** Adds four rows to the sums, each with its own weight, in half the time of four adds. */
  public static void addWeighted(double[] sums, double[] weights, double[][] rows) {
    double[] a = rows[0];
    double[] b = rows[1];
    double[] c = rows[2];
    double[] d = rows[3];
    double p = weights[0];
    double q = weights[1];
    double r = weights[2];
    double s = weights[3];
    for (int n = 0; n < sums.length; n++) {
      sums[n] =
          Fused.add(d[n], s, Fused.add(c[n], r, Fused.add(b[n], q, Fused.add(a[n], p, sums[n]))));
    }
  }

  /**
   * Adds to a stretch of the sums as many rows as there are weights, four at a time. Those of no
   * weight are skipped.
   */
  public static void addRows(double[] sums, double[] weights, double[][] rows, int from, int to) {
    int[] four = new int[4];
    int count = 0;
    for (int row = 0; row < weights.length; row++) {
      four[count] = row;
      count += weights[row] == 0 ? 0 : 1;
      if (count == 4 || (count > 0 && row == weights.length - 1)) {
        Arrays.fill(four, count, 4, four[0]);
        addFourRows(sums, weights, rows, four, count, from, to);
        count = 0;
      }
    }
  }

  private static void addFourRows(
      double[] sums, double[] weights, double[][] rows, int[] four, int count, int from, int to) {
    double[] a = rows[four[0]];
    double[] b = rows[four[1]];
    double[] c = rows[four[2]];
    double[] d = rows[four[3]];
    double p = weights[four[0]];
    double q = count > 1 ? weights[four[1]] : 0;
    double r = count > 2 ? weights[four[2]] : 0;
    double s = count > 3 ? weights[four[3]] : 0;
    for (int n = from; n < to; n++) {
      sums[n] =
          Fused.add(d[n], s, Fused.add(c[n], r, Fused.add(b[n], q, Fused.add(a[n], p, sums[n]))));
    }
  }

  /** Sets {@code out = a * b}; the arrays may be the same. */
  public static void multiply(double[] a, double[] b, double[] out) {
    for (int n = 0; n < a.length; n++) {
      out[n] = a[n] * b[n];
    }
  }

  /** Sets {@code out = 1 / x}, where x is not negative; finite even at zero. */
  public static void invert(double[] x, double[] out) {
    for (int n = 0; n < x.length; n++) {
      out[n] = 1 / (x[n] + Double.MIN_NORMAL);
    }
  }

  /** Returns the sum. */
  public static double sum(double[] a) {
    double sum = 0;
    for (int n = 0; n < a.length - 3; n += 4) {
      sum += (a[n] + a[n + 1]) + (a[n + 2] + a[n + 3]);
    }
    for (int n = a.length & ~3; n < a.length; n++) {
      sum += a[n];
    }
    return sum;
  }

  /** Returns the inner product. */
  public static double dot(double[] a, double[] b) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int n = 0; n < a.length - 3; n += 4) {
      s0 = Fused.add(a[n], b[n], s0);
      s1 = Fused.add(a[n + 1], b[n + 1], s1);
      s2 = Fused.add(a[n + 2], b[n + 2], s2);
      s3 = Fused.add(a[n + 3], b[n + 3], s3);
    }
    for (int n = a.length & ~3; n < a.length; n++) {
      s0 = Fused.add(a[n], b[n], s0);
    }
    return (s0 + s1) + (s2 + s3);
  }

  /**
   * Sets {@code out[k]} to the inner product of {@code a} and {@code rows[k]}, for each k below the
   * count. Four rows at a time share their loads of {@code a}.
   */
  public static void dots(double[] a, double[][] rows, int count, double[] out) {
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      dotFour(a, rows, k, out);
    }
    for (; k < count; k++) {
      out[k] = dot(a, rows[k]);
    }
  }

  private static void dotFour(double[] a, double[][] rows, int k, double[] out) {
    double[] b = rows[k];
    double[] c = rows[k + 1];
    double[] d = rows[k + 2];
    double[] e = rows[k + 3];
    double b0 = 0;
    double b1 = 0;
    double c0 = 0;
    double c1 = 0;
    double d0 = 0;
    double d1 = 0;
    double e0 = 0;
    double e1 = 0;
    for (int n = 0; n < a.length - 1; n += 2) {
      double even = a[n];
      double odd = a[n + 1];
      b0 = Fused.add(even, b[n], b0);
      c0 = Fused.add(even, c[n], c0);
      d0 = Fused.add(even, d[n], d0);
      e0 = Fused.add(even, e[n], e0);
      b1 = Fused.add(odd, b[n + 1], b1);
      c1 = Fused.add(odd, c[n + 1], c1);
      d1 = Fused.add(odd, d[n + 1], d1);
      e1 = Fused.add(odd, e[n + 1], e1);
    }
    out[k] = b0 + b1;
    out[k + 1] = c0 + c1;
    out[k + 2] = d0 + d1;
    out[k + 3] = e0 + e1;
  }

  /** Sets {@code floor = max(floor, row)}. */
  public static void raise(double[] floor, double[] row) {
    for (int n = 0; n < row.length; n++) {
      floor[n] = Math.max(floor[n], row[n]);
    }
  }

  /** Keeps the largest and the second largest of the two arrays and the row, in each place. */
  public static void rank(double[] first, double[] second, double[] row) {
    for (int n = 0; n < row.length; n++) {
      second[n] = Math.max(second[n], Math.min(row[n], first[n]));
      first[n] = Math.max(row[n], first[n]);
    }
  }

  /** Adds one to each count where the row is above the floor, by a division, which vectorises. */
  public static void countAbove(double[] row, double[] floor, double[] counts) {
    for (int n = 0; n < row.length; n++) {
      double difference = row[n] - floor[n];
      double excess = difference + Math.abs(difference);
      counts[n] += excess / (excess + Double.MIN_NORMAL);
    }
  }

  /** Returns the sum of {@code max(0, row - floor)}, as half that of d + |d|. */
  public static double excess(double[] row, double[] floor) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int n = 0; n < row.length - 3; n += 4) {
      double d0 = row[n] - floor[n];
      double d1 = row[n + 1] - floor[n + 1];
      double d2 = row[n + 2] - floor[n + 2];
      double d3 = row[n + 3] - floor[n + 3];
      s0 += d0 + Math.abs(d0);
      s1 += d1 + Math.abs(d1);
      s2 += d2 + Math.abs(d2);
      s3 += d3 + Math.abs(d3);
    }
    return ((s0 + s1) + (s2 + s3)) / 2;
  }
}
