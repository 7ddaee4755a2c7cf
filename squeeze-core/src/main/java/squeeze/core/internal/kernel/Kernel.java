package squeeze.core.internal.kernel;

/**
 * The hot loops. Each thread has its own kernel, since a kernel holds scratch space.
 *
 * <p>The vector and the scalar kernel agree bit for bit: both use the same polynomials, and both
 * add in {@link #WIDTH} interleaved partial sums whatever the hardware's vectors hold. So it does
 * not matter to any answer which of them runs. Array lengths are multiples of {@code WIDTH}.
 */
public abstract class Kernel {
  public static final int WIDTH = 8;

  final double[] lanes = new double[WIDTH];

  Kernel() {}

  /** Returns the least multiple of the width that holds so many numbers. */
  public static int padded(int length) {
    return (length + WIDTH - 1) / WIDTH * WIDTH;
  }

  /** Sets {@code out = a + weight * b}; the arrays may be the same. */
  public abstract void add(double[] a, double weight, double[] b, double[] out);

  /** Sets {@code out = base + weight * ((a + b) + (c + d))}, in half the time of four adds. */
  public abstract void addFour(
      double[] base, double weight, double[] a, double[] b, double[] c, double[] d, double[] out);

  /** Returns the inner product. */
  public abstract double dot(double[] a, double[] b);

  /** Sets {@code floor = max(floor, row)}. */
  public abstract void raise(double[] floor, double[] row);

  /** Keeps the largest and the second largest of the two arrays and the row, in each place. */
  public abstract void rank(double[] first, double[] second, double[] row);

  /** Adds one to each count where the row is above the floor. */
  public abstract void countAbove(double[] row, double[] floor, double[] counts);

  /** Returns the sum of {@code max(0, row - floor)}. */
  public abstract double excess(double[] row, double[] floor);

  /** Sets {@code out = scale * x^exponent} and {@code inverse = 1 / x}, finite even at zero. */
  public final void level(Power power, double[] scale, double[] x, double[] out, double[] inverse) {
    power(power, x, out, x.length);
    multiply(out, scale, out);
    invert(x, inverse);
  }

  /** Sets {@code out = a * b}; the arrays may be the same. */
  public abstract void multiply(double[] a, double[] b, double[] out);

  /** Sets {@code out = 1 / x}, where x is not negative; finite even at zero. */
  public abstract void invert(double[] x, double[] out);

  /**
   * Raises the first {@code length} numbers, none negative, to a power, within 4 ulps for exponents
   * up to 4. Subnormal numbers count as zero. The arrays must differ.
   */
  public abstract void power(Power power, double[] x, double[] out, int length);

  /**
   * Returns the sum of {@code size * ((x + sign * row)^exponent - x^exponent)}, accurate relative
   * to itself however small the row is.
   *
   * @param sign 1 or -1
   * @param level {@code size * x^exponent}, and {@code inverse}, from {@link #level}
   */
  public abstract double change(
      Power power,
      double[] size,
      double[] x,
      double[] level,
      double[] inverse,
      double sign,
      double[] row);

  /** Returns the {@link #change} from adding a row, and moves x, its level and inverse on by it. */
  public final double advance(
      Power power, double[] size, double[] x, double[] level, double[] inverse, double[] row) {
    double change = change(power, size, x, level, inverse, 1, row);
    add(x, 1, row, x);
    level(power, size, x, level, inverse);
    return change;
  }

  final double sumOfLanes() {
    double[] s = lanes;
    return ((s[0] + s[1]) + (s[2] + s[3])) + ((s[4] + s[5]) + (s[6] + s[7]));
  }
}
