package squeeze.core.internal.paper;

import squeeze.core.Range;

/** A difference in payoff as a function of the type, which changes sign at most once. */
interface Curve {
  /** Returns the difference, which is zero at a tie. */
  double at(double type);

  /** Returns the type strictly inside the range at which it changes sign, or NaN. */
  double root(Range range);

  /** Returns a type well inside a range whose upper end may be infinite. */
  static double inside(Range range) {
    return Double.isInfinite(range.to())
        ? Math.max(1, 2 * range.from())
        : range.from() + (range.to() - range.from()) / 2;
  }
}
