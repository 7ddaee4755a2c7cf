package squeeze.core.internal.term;

import org.jspecify.annotations.Nullable;
import squeeze.core.Periods;
import squeeze.core.Range;

/**
 * A number in a range, such as the type, that does not depend on the set. It serves proofs, and has
 * the value of its lower end.
 */
public final class Unknown extends Expression {
  private static volatile @Nullable Unknown latestZero;

  private final Range range;

  /** Not null if this is the zero that marks a payoff as one over periods. */
  final @Nullable Periods periods;

  /** Makes the number, which is a constant if the range has no width. */
  public Unknown(int items, Range range) {
    super(items, 1);
    this.range = range;
    periods = null;
  }

  /** Makes that mark. */
  public Unknown(Periods periods) {
    super(periods.count() * periods.items(), 1);
    range = new Range(0, 0);
    this.periods = periods;
  }

  /**
   * Returns the constant 0, which is the same object from one call to the next, so that it is
   * compiled only once.
   */
  public static Unknown zero(int items) {
    Unknown zero = latestZero;
    if (zero == null || zero.items != items) {
      zero = new Unknown(items, new Range(0, 0));
      latestZero = zero;
    }
    return zero;
  }

  @Override
  void evaluate(double[] set, double[][] in, double[] out) {
    out[0] = range.from();
  }

  @Override
  void range(double[] lower, double[] upper, Span[] in, Span out) {
    out.set(0, range.from(), range.to());
  }

  @Override
  int shape(int row) {
    return Signs.PLUS << Signs.DRIFT;
  }

  @Override
  boolean change(Move move, double[] own, double[][] in, Change[] changes, Change out) {
    return true;
  }

  @Override
  void spread(int item, Span own, Span[] in, Change[] changes, Change out) {}

  @Override
  void bound(double[] weights, Span own, Span[] in, double[][] at, double[][] below, Plane plane) {
    plane.add(weights[0] * range.from());
  }

  /** Tells whether its range has any width. */
  boolean varies() {
    return range.from() < range.to();
  }
}
