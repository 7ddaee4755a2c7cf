package squeeze.core.internal.term;

import java.util.Arrays;

/** The greater of two expressions. */
final class Greater extends Binary {
  Greater(Expression left, Expression right) {
    super(left, right);
  }

  @Override
  void evaluate(double[] set, double[][] in, double[] out) {
    Arrays.setAll(out, row -> Math.max(in[0][row], in[1][row]));
  }

  @Override
  void range(double[] lower, double[] upper, Span[] in, Span out) {
    for (int row = 0; row < width; row++) {
      out.set(
          row,
          Math.max(in[0].low[row], in[1].low[row]),
          Math.max(in[0].high[row], in[1].high[row]));
    }
  }

  /** It is {@code b + max(0, a - b)}, whose kink adds the product of the difference's slopes. */
  @Override
  int shapeByRule(int row) {
    int a = left.shapes()[row];
    int b = right.shapes()[row];
    int apart = a | Signs.scaled(b, Signs.MINUS);
    return left.span().low[row] >= right.span().high[row]
        ? a
        : right.span().low[row] >= left.span().high[row] ? b : a | b | Signs.mixed(apart, apart);
  }

  /** A kink has no second derivative, and one at the end of a stretch must not slip between two. */
  @Override
  Jet jet(Jet first, Jet second) {
    return first.value().from() > second.value().to()
        ? first
        : second.value().from() > first.value().to() ? second : new Jet(Jet.ALL, Jet.ALL, Jet.ALL);
  }

  @Override
  boolean change(Move move, double[] own, double[][] in, Change[] changes, Change out) {
    out.listAll(changes[0]);
    out.listAll(changes[1]);
    for (int k = 0; k < out.count; k++) {
      int row = out.rows[k];
      out.by[row] =
          Math.max(
              in[0][row] - own[row] + changes[0].by[row],
              in[1][row] - own[row] + changes[1].by[row]);
    }
    return true;
  }

  @Override
  void spread(int item, Span own, Span[] in, Change[] changes, Change out) {
    out.listAll(changes[0]);
    out.listAll(changes[1]);
    for (int k = 0; k < out.count; k++) {
      int row = out.rows[k];
      Change a = changes[in[1].low[row] >= in[0].high[row] ? 1 : 0];
      Change b = changes[in[0].low[row] >= in[1].high[row] ? 0 : 1];
      out.add(row, Math.min(a.by[row], b.by[row]), Math.max(a.most[row], b.most[row]));
    }
  }

  /**
   * From below, either side will do. From above, it is b plus the chord of {@code max(0, a - b)}.
   */
  @Override
  void bound(double[] weights, Span own, Span[] in, double[][] at, double[][] below, Plane plane) {
    for (int row = 0; row < width; row++) {
      double ahead = Math.max(0, in[0].high[row] - in[1].low[row]);
      double behind = Math.max(0, in[1].high[row] - in[0].low[row]);
      if (weights[row] != 0) {
        double share =
            weights[row] < 0 || ahead + behind == 0
                ? at[0][row] >= at[1][row] ? 1 : 0
                : ahead / (ahead + behind);
        below[0][row] += weights[row] * share;
        below[1][row] += weights[row] * (1 - share);
        plane.add(Math.max(0, weights[row]) * share * behind);
      }
    }
  }

  @Override
  String fault() {
    return "it is the greater or the less of two things that both depend on the set";
  }

  @Override
  Motion motion(int row, Drift.Along along) {
    return along.of(left, row).greater(along.of(right, row));
  }
}
