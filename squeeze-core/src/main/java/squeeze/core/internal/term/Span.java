package squeeze.core.internal.term;

/** A least and a greatest value for each row. NaN says that the value may be undefined. */
final class Span {
  final double[] low;
  final double[] high;

  Span(int width) {
    low = new double[width];
    high = new double[width];
  }

  /** Sets a row to the numbers between two, in either order. */
  void set(int row, double one, double other) {
    low[row] = Math.min(one, other);
    high[row] = Math.max(one, other);
  }

  boolean isFinite(int row) {
    return Double.isFinite(high[row] - low[row]);
  }

  int signs(int row) {
    return Signs.of(low[row], high[row]);
  }

  static double leastProduct(double a, double b, double c, double d) {
    return Math.min(Math.min(a * c, a * d), Math.min(b * c, b * d));
  }

  static double greatestProduct(double a, double b, double c, double d) {
    return -leastProduct(-b, -a, c, d);
  }

  boolean isFinite() {
    for (int row = 0; row < low.length; row++) {
      if (!isFinite(row)) {
        return false;
      }
    }
    return true;
  }
}
