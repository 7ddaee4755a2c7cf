package squeeze.core.internal.term;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Power;

/** A power of x. Of a negative x, only whole powers are defined. */
final class PowerCurve extends Curve {
  /** One for all rows, or one for each. */
  final double[] exponent;

  /** The table for one positive exponent, which pays for itself only on many rows. */
  private final @Nullable Power tabled;

  /**
   * The coefficients of the series for one exponent, and the relative change up to which it is
   * used.
   */
  private final double[] binomials = new double[9];

  private final double reach;

  PowerCurve(double[] exponent, int rows) {
    reach = SMALL / Math.max(1, Arrays.stream(exponent).map(Math::abs).max().orElse(1));
    for (int k = 0; k < binomials.length; k++) {
      binomials[k] = (k == 0 ? 1 : binomials[k - 1]) * (exponent[0] - k) / (k + 1);
    }
    this.exponent = exponent;
    tabled =
        exponent.length == 1
                && exponent[0] > 0
                && exponent[0] < 12
                && exponent[0] % 1 != 0
                && rows >= 64
            ? Power.of(exponent[0])
            : null;
  }

  private double of(int row) {
    return Expression.at(exponent, row);
  }

  @Override
  double value(int row, double x) {
    return tabled == null || !(x >= 0 && x < 1e20)
        ? Power.exact(x + 0.0, of(row))
        : x == 0 ? 0 : tabled.raise(x);
  }

  @Override
  double slope(int row, double x) {
    return of(row) == 0
        ? 0
        : x == 0 ? of(row) * Math.pow(0, of(row) - 1) : of(row) * value(row, x) / x;
  }

  @Override
  double second(int row, double x) {
    return of(row) * (of(row) - 1) * Math.pow(x + 0.0, of(row) - 2);
  }

  /** Returns the signs of x to a power over a stretch. */
  private static int signs(double low, double high, double power) {
    return low >= 0 || power % 2 == 0 ? Signs.PLUS : Signs.of(low, high);
  }

  private boolean hasPole(int row, double low, double high) {
    return of(row) < 0 && low < 0 && high >= 0;
  }

  @Override
  int rise(int row, double low, double high) {
    return hasPole(row, low, high)
        ? Signs.ANY
        : Signs.times(Signs.of(of(row)), signs(low, high, of(row) - 1));
  }

  @Override
  int bend(int row, double low, double high) {
    return hasPole(row, low, high)
        ? Signs.ANY
        : Signs.times(Signs.of(of(row) * (of(row) - 1)), signs(low, high, of(row) - 2));
  }

  @Override
  void range(int row, double low, double high, Span out) {
    if (hasPole(row, low, high)) {
      out.set(row, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    } else {
      super.range(row, low, high, out);
    }
  }

  @Override
  double change(int row, double x, double value, double by) {
    double r = by / x;
    return !(Math.abs(r) < reach)
        ? value(row, x + by) - value
        : value * (exponent.length > 1 ? Math.expm1(of(row) * Math.log1p(r)) : series(r));
  }

  /**
   * Every row gets the series, and the large changes are then put right, which spares the processor
   * a guess in each.
   */
  @Override
  void change(Change inner, double[] x, double[] values, double[] out) {
    if (exponent.length > 1) {
      super.change(inner, x, values, out);
      return;
    }
    int[] large = new int[inner.count + 1];
    int count = 0;
    for (int k = 0; k < inner.count; k++) {
      int row = inner.rows[k];
      double r = inner.by[row] / x[row];
      out[row] = values[row] * series(r);
      large[count] = row;
      count +=
          (int)
              ((Double.doubleToRawLongBits(reach)
                      - (Double.doubleToRawLongBits(r) & Long.MAX_VALUE))
                  >>> 63);
    }
    for (int k = 0; k < count; k++) {
      out[large[k]] = value(large[k], x[large[k]] + inner.by[large[k]]) - values[large[k]];
    }
  }

  /** The binomial series of {@code (1 + r)^a - 1}, whose terms shrink by {@link #SMALL} or more. */
  private double series(double r) {
    double[] c = binomials;
    double s = r * r;
    return r
        * (c[0]
            + c[1] * r
            + s * (c[2] + c[3] * r)
            + s * s * (c[4] + c[5] * r + s * (c[6] + c[7] * r + s * c[8])));
  }

  @Override
  Curve inRows(int[] rows, Expression argument) {
    return exponent.length == 1 ? this : new PowerCurve(Slicer.picked(exponent, rows), rows.length);
  }
}
