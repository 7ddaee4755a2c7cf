package squeeze.core.internal.term;

import squeeze.core.Range;
import squeeze.internal.numerics.Special;

/** The standard normal distribution function, which is convex below zero and concave above. */
final class NormalCurve extends Curve {
  @Override
  double value(int row, double x) {
    return Special.normalCdf(x);
  }

  @Override
  double slope(int row, double x) {
    return Special.normalDensity(x);
  }

  @Override
  int rise(int row, double low, double high) {
    return Signs.PLUS;
  }

  @Override
  int bend(int row, double low, double high) {
    return Signs.of(-high, -low);
  }

  /** Above zero, the upper tail keeps the digits. */
  @Override
  double change(int row, double x, double value, double by) {
    return Math.abs(by) * (1 + Math.abs(x)) < SHORT
        ? bySlopes(row, x, by)
        : x > 0 ? value(row, -x) - value(row, -x - by) : value(row, x + by) - value;
  }

  /** The slope turns at 0, and the second derivative at -1 and 1. */
  @Override
  Motion motion(int row, Motion inner) {
    double low = Math.max(-1e100, Math.min(1e100, inner.value().from()));
    double high = Math.max(-1e100, Math.min(1e100, inner.value().to()));
    Range slopes = Jet.between(slope(row, low), slope(row, high));
    Range bends = Jet.between(-low * slope(row, low), -high * slope(row, high));
    for (int turn = -1; turn <= 1; turn++) {
      if (low < turn && turn < high) {
        double slope = slope(row, turn);
        slopes = Motion.hull(slopes, new Range(slope, slope));
        bends = Motion.hull(bends, Jet.between(-turn * slope, -turn * slope));
      }
    }
    return inner.through(Jet.between(value(row, low), value(row, high)), slopes, bends);
  }
}
