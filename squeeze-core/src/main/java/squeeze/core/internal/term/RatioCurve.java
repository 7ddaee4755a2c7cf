package squeeze.core.internal.term;

import java.util.function.UnaryOperator;

/** One affine function of x over another, such as the logit share {@code x / (1 + x)}. */
final class RatioCurve extends Curve {
  final Affine above;
  final Affine below;

  /** Takes two functions of the same thing, of which the second is never zero. */
  RatioCurve(Affine above, Affine below) {
    this.above = above;
    this.below = below;
  }

  /** For (ax + b) / (cx + d) this is ad - bc, and the slope is that over the square of cx + d. */
  private double determinant(int row) {
    return Expression.at(above.scale, row) * Expression.at(below.shift, row)
        - Expression.at(above.shift, row) * Expression.at(below.scale, row);
  }

  @Override
  double value(int row, double x) {
    return above.apply(row, x) / below.apply(row, x);
  }

  @Override
  double slope(int row, double x) {
    return determinant(row) / below.apply(row, x) / below.apply(row, x);
  }

  @Override
  double second(int row, double x) {
    return -2 * Expression.at(below.scale, row) * slope(row, x) / below.apply(row, x);
  }

  @Override
  int rise(int row, double low, double high) {
    return Signs.of(determinant(row));
  }

  @Override
  int bend(int row, double low, double high) {
    return Signs.times(
        rise(row, low, high),
        Signs.of(-Expression.at(below.scale, row) * Math.signum(below.apply(row, low))));
  }

  @Override
  double change(int row, double x, double value, double by) {
    return determinant(row) * by / below.apply(row, x) / below.apply(row, x + by);
  }

  /** A range that is wider than any set's may reach the pole. */
  @Override
  Motion motion(int row, Motion inner) {
    return below.apply(row, inner.value().from()) * below.apply(row, inner.value().to()) > 0
        ? super.motion(row, inner)
        : Motion.UNKNOWN;
  }

  @Override
  Curve inRows(int[] rows, Expression argument) {
    UnaryOperator<Affine> cut =
        side ->
            new Affine(argument, Slicer.picked(side.scale, rows), Slicer.picked(side.shift, rows));
    return new RatioCurve(cut.apply(above), cut.apply(below));
  }
}
