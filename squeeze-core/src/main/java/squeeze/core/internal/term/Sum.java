package squeeze.core.internal.term;

import squeeze.internal.numerics.Kernel;

/** The sum of two expressions. */
final class Sum extends Binary {
  Sum(Expression left, Expression right) {
    super(left, right);
  }

  @Override
  void evaluate(double[] set, double[][] in, double[] out) {
    Kernel.add(in[0], 1, in[1], out);
  }

  @Override
  void range(double[] lower, double[] upper, Span[] in, Span out) {
    for (int row = 0; row < width; row++) {
      boolean undefined =
          Double.isNaN(in[0].low[row] + in[1].high[row])
              || Double.isNaN(in[0].high[row] + in[1].low[row]);
      out.set(
          row,
          undefined ? Double.NaN : in[0].low[row] + in[1].low[row],
          in[0].high[row] + in[1].high[row]);
    }
  }

  @Override
  int shapeByRule(int row) {
    return left.shapes()[row] | right.shapes()[row];
  }

  @Override
  Jet jet(Jet first, Jet second) {
    return first.plus(second);
  }

  @Override
  boolean change(Move move, double[] own, double[][] in, Change[] changes, Change out) {
    for (Change change : changes) {
      for (int k = 0; k < change.count; k++) {
        out.add(change.rows[k], change.by[change.rows[k]]);
      }
    }
    return true;
  }

  @Override
  void spread(int item, Span own, Span[] in, Change[] changes, Change out) {
    for (Change change : changes) {
      for (int k = 0; k < change.count; k++) {
        out.add(change.rows[k], change.by[change.rows[k]], change.most[change.rows[k]]);
      }
    }
  }

  @Override
  void bound(double[] weights, Span own, Span[] in, double[][] at, double[][] below, Plane plane) {
    for (double[] child : below) {
      Kernel.add(child, 1, weights, child);
    }
  }

  @Override
  String fault() {
    return "it adds substitutes to complements";
  }

  @Override
  Motion motion(int row, Drift.Along along) {
    return along.of(left, row).plus(along.of(right, row));
  }
}
