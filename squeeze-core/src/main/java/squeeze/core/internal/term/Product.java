package squeeze.core.internal.term;

/** The product of two expressions. */
final class Product extends Binary {
  /** Whether the left side is 0 or 1, and where it is 0 hides even an undefined right side. */
  final boolean gates;

  Product(Expression left, Expression right, boolean gates) {
    super(left, right);
    this.gates = gates;
  }

  @Override
  void evaluate(double[] set, double[][] in, double[] out) {
    for (int row = 0; row < width; row++) {
      out[row] = gates && in[0][row] == 0 ? 0 : in[0][row] * in[1][row];
    }
  }

  @Override
  void range(double[] lower, double[] upper, Span[] in, Span out) {
    for (int row = 0; row < width; row++) {
      double a = in[0].low[row];
      double b = in[0].high[row];
      double c = in[1].low[row];
      double d = in[1].high[row];
      if (gates) {
        out.set(
            row,
            b == 0 ? 0 : a == 0 ? Math.min(0, c) : c,
            b == 0 ? 0 : a == 0 ? Math.max(0, d) : d);
      } else {
        boolean undefined =
            (a <= 0 && b >= 0 && !in[1].isFinite(row))
                || (c <= 0 && d >= 0 && !in[0].isFinite(row));
        out.set(
            row,
            undefined ? Double.NaN : Span.leastProduct(a, b, c, d),
            Span.greatestProduct(a, b, c, d));
      }
    }
  }

  /** The cross derivative of ab is {@code a b_ij + b a_ij + a_i b_j + a_j b_i}. */
  @Override
  int shapeByRule(int row) {
    int a = left.shapes()[row];
    int b = right.shapes()[row];
    return Signs.scaled(a, right.span().signs(row))
        | Signs.scaled(b, left.span().signs(row))
        | Signs.mixed(a, b);
  }

  @Override
  Jet jet(Jet first, Jet second) {
    return first.times(second);
  }

  @Override
  boolean change(Move move, double[] own, double[][] in, Change[] changes, Change out) {
    out.listAll(changes[0]);
    out.listAll(changes[1]);
    for (int k = 0; k < out.count; k++) {
      int row = out.rows[k];
      out.by[row] =
          (in[0][row] + changes[0].by[row]) * changes[1].by[row] + changes[0].by[row] * in[1][row];
    }
    return true;
  }

  /** The change in ab is the new a times that in b, plus that in a times the old b. */
  @Override
  void spread(int item, Span own, Span[] in, Change[] changes, Change out) {
    for (int side = 0; side < 2; side++) {
      Change change = changes[side];
      Span other = in[1 - side];
      for (int k = 0; k < change.count; k++) {
        int row = change.rows[k];
        out.add(
            row,
            Span.leastProduct(change.by[row], change.most[row], other.low[row], other.high[row]),
            Span.greatestProduct(
                change.by[row], change.most[row], other.low[row], other.high[row]));
      }
    }
  }

  /**
   * For ends p of a and q of b, {@code ab = qa + pb - pq + (a - p)(b - q)}, and the last term has a
   * known sign (McCormick 1976).
   */
  @Override
  void bound(double[] weights, Span own, Span[] in, double[][] at, double[][] below, Plane plane) {
    for (int row = 0; row < width; row++) {
      double weight = weights[row];
      if (weight != 0) {
        double withLow = weight > 0 ? in[1].high[row] : in[1].low[row];
        double withHigh = weight > 0 ? in[1].low[row] : in[1].high[row];
        boolean low =
            Math.abs((at[0][row] - in[0].low[row]) * (at[1][row] - withLow))
                < Math.abs((at[0][row] - in[0].high[row]) * (at[1][row] - withHigh));
        double p = low ? in[0].low[row] : in[0].high[row];
        double q = low ? withLow : withHigh;
        below[0][row] += weight * q;
        below[1][row] += weight * p;
        plane.add(-weight * p * q);
      }
    }
  }

  @Override
  String fault() {
    return "it is a product whose factors are not all complements that rise together";
  }

  @Override
  Motion motion(int row, Drift.Along along) {
    return along.of(left, row).times(along.of(right, row));
  }
}
