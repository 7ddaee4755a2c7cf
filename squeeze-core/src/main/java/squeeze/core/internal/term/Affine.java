package squeeze.core.internal.term;

import java.util.Arrays;
import squeeze.core.Range;

/**
 * In each row, a multiple of another expression plus a constant. A multiple of zero hides even an
 * infinite value, and so does an item that the set lacks.
 */
final class Affine extends Expression {
  final Expression child;

  /** Each is one number for all rows, or one for each. */
  final double[] scale;

  final double[] shift;

  Affine(Expression child, double[] scale, double[] shift) {
    super(child.items, child.width, child);
    this.child = child;
    this.scale = scale;
    this.shift = shift;
  }

  /** Returns any expression as an affine function of one that is not. */
  static Affine view(Expression expression) {
    return expression instanceof Affine affine
        ? affine
        : new Affine(expression, new double[] {1}, new double[] {0});
  }

  boolean hasNoShift() {
    return Arrays.stream(shift).allMatch(constant -> constant == 0);
  }

  double apply(int row, double value) {
    return (at(scale, row) == 0 || (value == 0 && child instanceof Members)
            ? 0
            : at(scale, row) * value)
        + at(shift, row);
  }

  @Override
  void evaluate(double[] set, double[][] in, double[] out) {
    for (int row = 0; row < width; row++) {
      out[row] = apply(row, in[0][row]);
    }
  }

  @Override
  void range(double[] lower, double[] upper, Span[] in, Span out) {
    for (int row = 0; row < width; row++) {
      out.set(row, apply(row, in[0].low[row]), apply(row, in[0].high[row]));
    }
  }

  @Override
  int shape(int row) {
    return Signs.scaled(child.shapes()[row], Signs.of(at(scale, row)));
  }

  @Override
  boolean change(Move move, double[] own, double[][] in, Change[] changes, Change out) {
    for (int k = 0; k < changes[0].count; k++) {
      int row = changes[0].rows[k];
      out.add(row, at(scale, row) * changes[0].by[row]);
    }
    return true;
  }

  @Override
  void spread(int item, Span own, Span[] in, Change[] changes, Change out) {
    for (int k = 0; k < changes[0].count; k++) {
      int row = changes[0].rows[k];
      out.add(row, at(scale, row) * changes[0].by[row], at(scale, row) * changes[0].most[row]);
    }
  }

  @Override
  void bound(double[] weights, Span own, Span[] in, double[][] at, double[][] below, Plane plane) {
    for (int row = 0; row < width; row++) {
      if (weights[row] != 0) {
        below[0][row] += weights[row] * at(scale, row);
        plane.add(weights[row] * at(shift, row));
      }
    }
  }

  @Override
  Expression base() {
    return child.base();
  }

  @Override
  Jet jet(int row, Range base) {
    return child
        .jet(row, base)
        .times(Jet.constant(at(scale, row)))
        .plus(Jet.constant(at(shift, row)));
  }

  @Override
  Motion motion(int row, Drift.Along along) {
    return apply(row, along.of(child, row));
  }

  Motion apply(int row, Motion inner) {
    return inner.times(at(scale, row)).plus(Motion.constant(at(shift, row), at(shift, row)));
  }
}
