package squeeze.core.internal.term;

import squeeze.core.Range;

/**
 * An expression as a function of its base alone, row by row, worked out for one number at a time.
 */
final class OfOneSum {
  private final Expression whole;

  OfOneSum(Expression whole) {
    this.whole = whole;
  }

  /** Tells whether it is made of sums, products and functions of the base. */
  boolean isPlain() {
    return isPlain(whole);
  }

  private boolean isPlain(Expression node) {
    return node instanceof Linear
        || ((node instanceof Affine
                || node instanceof Unary
                || node instanceof Sum
                || (node instanceof Product product && !product.gates))
            && node.children.stream().allMatch(this::isPlain));
  }

  double value(int row, double x) {
    return value(whole, row, x);
  }

  private double value(Expression node, int row, double x) {
    if (node instanceof Affine affine) {
      return affine.apply(row, value(affine.child, row, x));
    }
    if (node instanceof Unary unary) {
      return unary.curve.value(row, value(unary.child, row, x));
    }
    if (node instanceof Binary both) {
      double left = value(both.left, row, x);
      return node instanceof Sum
          ? left + value(both.right, row, x)
          : left * value(both.right, row, x);
    }
    return x;
  }

  /** Returns the slope, or at a kink that of either side. */
  double slope(int row, double x) {
    return slope(whole, row, x);
  }

  private double slope(Expression node, int row, double x) {
    if (node instanceof Affine affine) {
      return Motion.product(Expression.at(affine.scale, row), slope(affine.child, row, x));
    }
    if (node instanceof Unary unary) {
      return Motion.product(
          unary.curve.slope(row, value(unary.child, row, x)), slope(unary.child, row, x));
    }
    if (node instanceof Binary both) {
      double left = slope(both.left, row, x);
      double right = slope(both.right, row, x);
      return node instanceof Sum
          ? left + right
          : Motion.product(left, value(both.right, row, x))
              + Motion.product(value(both.left, row, x), right);
    }
    return 1;
  }

  /** Returns the bounds over a stretch of the base. */
  Motion over(int row, double from, double to) {
    return over(whole, row, new Motion(new Range(from, to), new Range(1, 1), Motion.ZERO));
  }

  private Motion over(Expression node, int row, Motion x) {
    if (node instanceof Affine affine) {
      return affine.apply(row, over(affine.child, row, x));
    }
    if (node instanceof Unary unary) {
      return unary.curve.motion(row, over(unary.child, row, x));
    }
    if (node instanceof Binary both) {
      Motion left = over(both.left, row, x);
      return node instanceof Sum
          ? left.plus(over(both.right, row, x))
          : left.times(over(both.right, row, x));
    }
    return x;
  }
}
