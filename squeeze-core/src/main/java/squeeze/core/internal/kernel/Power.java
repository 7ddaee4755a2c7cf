package squeeze.core.internal.kernel;

import java.util.Arrays;

/**
 * An exponent, with the polynomials by which both kernels raise numbers to it.
 *
 * <p>With x = 2^e m and m near 1, x^a is 2^(a e + a log2 m). The integer part of that exponent is
 * split off before anything is rounded, so the error does not grow with the size of x.
 */
public final class Power {
  /** Adding and subtracting this rounds to an integer, which also shows in the low bits. */
  static final double ROUNDER = 0x1.8p52;

  static final long ROOT_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));
  static final long RECENTRE = Double.doubleToRawLongBits(1) - ROOT_HALF;
  static final long FRACTION = (1L << 52) - 1;
  static final long ROUNDER_BITS = Double.doubleToRawLongBits(ROUNDER);
  static final int BIAS = 1023;

  /** log2 m = s (LOG[0] + LOG[1] s^2 + ...), where s = (m - 1) / (m + 1). */
  static final double[] LOG = new double[10];

  /** 2^f = EXP[0] + EXP[1] f + ..., for f within a half of zero. */
  static final double[] EXP = new double[14];

  static final int SERIES_TERMS = 12;

  static {
    Arrays.setAll(LOG, k -> 2 / StrictMath.log(2) / (2 * k + 1));
    Arrays.setAll(EXP, k -> k == 0 ? 1 : EXP[k - 1] * StrictMath.log(2) / k);
  }

  public final double exponent;

  /** (1 + r)^a - 1 = r (rising[0] + rising[1] r + ...), to full precision up to the limit. */
  final double[] rising = new double[SERIES_TERMS];

  /** The same for (1 - r)^a - 1. */
  final double[] falling = new double[SERIES_TERMS];

  final double seriesLimit;

  /** Prepares a positive exponent. */
  public Power(double exponent) {
    this.exponent = exponent;
    double binomial = exponent;
    for (int k = 0; k < SERIES_TERMS; k++) {
      rising[k] = binomial;
      falling[k] = k % 2 == 0 ? -binomial : binomial;
      binomial *= (exponent - k - 1) / (k + 2);
    }
    seriesLimit =
        Math.min(0.25, StrictMath.pow(1e-15 * exponent / Math.abs(binomial), 1.0 / SERIES_TERMS));
  }
}
