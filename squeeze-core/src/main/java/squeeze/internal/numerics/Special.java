package squeeze.internal.numerics;

import org.hipparchus.special.Erf;

/** Functions that the JDK lacks. */
public final class Special {
  private static final double ROOT_OF_TWO_PI = Math.sqrt(2 * Math.PI);

  private Special() {}

  /**
   * Returns the w of at least -1 for which {@code w e^w = x}; NaN below -1 / e. It takes Halley's
   * steps from a series at that end, or from the asymptote (Corless and others 1996).
   */
  public static double lambertW(double x) {
    double room = 2 * (Math.E * x + 1);
    if (!(room > 1e-15) || x == Double.POSITIVE_INFINITY) {
      return Math.abs(room) <= 1e-15 ? -1 : x > 0 ? x : Double.NaN;
    }
    double w =
        x < -0.25
            ? -1 + Math.sqrt(room) - room / 3
            : x < 3 ? Math.log1p(x) : Math.log(x) - Math.log(Math.log(x));
    for (int round = 0; round < 20; round++) {
      double miss = w - x * Math.exp(-w);
      double step = miss / (w + 1 - (w + 2) * miss / (2 * w + 2));
      w -= step;
      if (!(Math.abs(step) > 1e-6 * Math.abs(w) * Math.min(1, w + 1))) {
        break;
      }
    }
    return w;
  }

  /** Returns the slope of that function where it has this value. */
  public static double lambertSlope(double w) {
    return Math.exp(-w) / (1 + w);
  }

  /** Returns the share of a standard normal distribution below x. */
  public static double normalCdf(double x) {
    return Erf.erfc(-x / Math.sqrt(2)) / 2;
  }

  /** Returns its density. */
  public static double normalDensity(double x) {
    return Math.exp(-x * x / 2) / ROOT_OF_TWO_PI;
  }
}
