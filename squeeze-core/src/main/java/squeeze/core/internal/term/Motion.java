package squeeze.core.internal.term;

import squeeze.core.Range;

/**
 * Bounds on a value and on its first two derivatives in the {@link Unknown}, over a stretch of that
 * and over many sets.
 *
 * <p>Unlike a {@link Jet} it goes through kinks and infinities. A kink puts an infinity of its sign
 * among the second derivatives, and a jump among the first. Zero times infinity is zero, so an
 * infinite cost times a straight line is still straight.
 */
record Motion(Range value, Range first, Range second) {
  static final Range ZERO = new Range(0, 0);
  static final Range NOT_NEGATIVE = new Range(0, Double.POSITIVE_INFINITY);
  static final Motion UNKNOWN = new Motion(Jet.ALL, Jet.ALL, Jet.ALL);

  static Motion constant(double low, double high) {
    return new Motion(Jet.between(low, high), ZERO, ZERO);
  }

  static double product(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
  }

  private static Range times(Range a, Range b) {
    double p = product(a.from(), b.from());
    double q = product(a.from(), b.to());
    double r = product(a.to(), b.from());
    double s = product(a.to(), b.to());
    return Jet.between(
        Math.min(Math.min(p, q), Math.min(r, s)), Math.max(Math.max(p, q), Math.max(r, s)));
  }

  private static Range times(Range a, double factor) {
    return Jet.between(product(a.from(), factor), product(a.to(), factor));
  }

  static Range hull(Range a, Range b) {
    return new Range(Math.min(a.from(), b.from()), Math.max(a.to(), b.to()));
  }

  boolean isConstant() {
    return first.from() == 0 && first.to() == 0;
  }

  Motion plus(Motion other) {
    return new Motion(
        Jet.plus(value, other.value), Jet.plus(first, other.first), Jet.plus(second, other.second));
  }

  Motion times(double factor) {
    return new Motion(times(value, factor), times(first, factor), times(second, factor));
  }

  Motion times(Motion other) {
    return new Motion(
        times(value, other.value),
        Jet.plus(times(first, other.value), times(value, other.first)),
        Jet.plus(
            Jet.plus(times(second, other.value), times(value, other.second)),
            times(times(first, other.first), 2)));
  }

  /** Returns f of this, given the ranges of f and of its two derivatives over this one's values. */
  Motion through(Range values, Range slopes, Range bends) {
    Range square = times(first, first);
    return new Motion(
        values,
        times(slopes, first),
        Jet.plus(
            times(slopes, second),
            times(bends, new Range(Math.max(0, square.from()), square.to()))));
  }

  Motion greater(Motion other) {
    if (value.from() >= other.value.to() || other.value.from() >= value.to()) {
      return value.from() >= other.value.to() ? this : other;
    }
    boolean moves = !isConstant() || !other.isConstant();
    return new Motion(
        new Range(
            Math.max(value.from(), other.value.from()), Math.max(value.to(), other.value.to())),
        hull(first, other.first),
        hull(hull(second, other.second), moves ? NOT_NEGATIVE : ZERO));
  }

  /** Returns bounds that hold for this and for another, which meet smoothly. */
  Motion or(Motion other) {
    return new Motion(
        hull(value, other.value), hull(first, other.first), hull(second, other.second));
  }

  /**
   * Returns an E for which, on a stretch of this length, the value lies at most {@code E s (1 - s)}
   * above its chord at the share s of the way. Both {@code length^2 / 2} times the most concave
   * second derivative, and the length times the spread of the first, are such.
   */
  double bulge(double length) {
    double spread = first.from() == first.to() ? 0 : first.to() - first.from();
    return Math.min(
        product(Math.max(0, -second.from()), length * length / 2), product(spread, length));
  }
}
