package squeeze.core.internal.term;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import squeeze.core.Range;

/** A function of another expression, row by row. */
final class Unary extends Expression {
  /** A value that falls below this share of what it was has too few digits left. */
  private static final double CANCELLED = 1e-3;

  final Expression child;
  final Curve curve;

  Unary(Expression child, Curve curve) {
    super(child.items, child.width, child);
    this.child = child;
    this.curve = curve;
  }

  @Override
  void evaluate(double[] set, double[][] in, double[] out) {
    for (int row = 0; row < width; row++) {
      out[row] = curve.value(row, in[0][row]);
    }
  }

  /** Returns the values at some arguments, given those at others, of which many are the same. */
  double[] updated(double[] before, double[] values, double[] after) {
    double[] out = values.clone();
    for (int row = 0; row < width; row++) {
      if (after[row] != before[row]) {
        out[row] = curve.value(row, after[row]);
      }
    }
    return out;
  }

  @Override
  void range(double[] lower, double[] upper, Span[] in, Span out) {
    for (int row = 0; row < width; row++) {
      curve.range(row, in[0].low[row], in[0].high[row], out);
    }
  }

  @Override
  int shape(int row) {
    double low = child.span().low[row];
    double high = child.span().high[row];
    return Signs.composed(
        curve.rise(row, low, high), curve.bend(row, low, high), child.shapes()[row]);
  }

  @Override
  Expression base() {
    return child.base();
  }

  @Override
  Jet jet(int row, Range base) {
    if (Double.isNaN(curve.second(row, 1))) {
      return new Jet(Jet.ALL, Jet.ALL, Jet.ALL);
    }
    Jet inner = child.jet(row, base);
    double low = inner.value().from();
    double high = inner.value().to();
    if (curve.rise(row, low, high) == Signs.ANY
        || curve.bend(row, low, high) == Signs.ANY
        || Double.isNaN(curve.second(row, low))
        || (low < 0 && high > 0 && curve instanceof PowerCurve)) {
      return new Jet(Jet.ALL, Jet.ALL, Jet.ALL);
    }
    Range first = Jet.between(curve.slope(row, low), curve.slope(row, high));
    Range second = Jet.between(curve.second(row, low), curve.second(row, high));
    return new Jet(
        Jet.between(curve.value(row, low), curve.value(row, high)),
        Jet.times(first, inner.first()),
        Jet.plus(
            Jet.times(first, inner.second()),
            Jet.times(second, Jet.times(inner.first(), inner.first()))));
  }

  @Override
  boolean change(Move move, double[] own, double[][] in, Change[] changes, Change out) {
    Change inner = changes[0];
    double[] arguments = in[0];
    out.listAs(inner);
    for (int k = 0; curve.needsDigits() && k < inner.count; k++) {
      double x = arguments[inner.rows[k]];
      double after = x + inner.by[inner.rows[k]];
      if (Math.abs(after) < CANCELLED * Math.abs(x) && !(child instanceof Linear && after == 0)) {
        return false;
      }
    }
    curve.change(inner, arguments, own, out.by);
    return true;
  }

  /**
   * Where the function is monotone and bends one way, a step of a given length changes it most and
   * least at the ends of the range.
   */
  @Override
  void spread(int item, Span own, Span[] in, Change[] changes, Change out) {
    for (int k = 0; k < changes[0].count; k++) {
      int row = changes[0].rows[k];
      double low = in[0].low[row];
      double high = in[0].high[row];
      double least = changes[0].by[row];
      double most = changes[0].most[row];
      int rise = curve.rise(row, low, high);
      double dust = 4 * Math.ulp(Math.max(-own.low[row], own.high[row]));
      if (rise == Signs.ANY
          || curve.bend(row, low, high) == Signs.ANY
          || !own.isFinite(row)
          || !in[0].isFinite(row)) {
        int signs = Signs.times(rise, Signs.of(least, most));
        double all = own.high[row] - own.low[row];
        out.add(row, (signs & Signs.MINUS) == 0 ? 0 : -all, (signs & Signs.PLUS) == 0 ? 0 : all);
      } else {
        double a = step(row, low, high, least, true);
        double b = step(row, low, high, least, false);
        double c = least == most ? a : step(row, low, high, most, true);
        double d = least == most ? b : step(row, low, high, most, false);
        out.add(
            row,
            Math.min(Math.min(a, b), Math.min(c, d)) - dust,
            Math.max(Math.max(a, b), Math.max(c, d)) + dust);
      }
    }
  }

  /** Returns the change over a step that touches one end of the range. */
  private double step(int row, double low, double high, double by, boolean atLow) {
    double length = Math.abs(by);
    double from = atLow || !(high - length > low) ? low : high - length;
    double to = atLow && low + length < high ? low + length : high;
    return Math.signum(by) * (curve.value(row, to) - curve.value(row, from));
  }

  /** A concave function lies below its tangents, and a convex one below its chord. */
  @Override
  void bound(double[] weights, Span own, Span[] in, double[][] at, double[][] below, Plane plane) {
    for (int row = 0; row < width; row++) {
      double weight = weights[row];
      if (weight == 0) {
        continue;
      }
      double low = in[0].low[row];
      double high = in[0].high[row];
      int bend = low < high ? Signs.times(Signs.of(weight), curve.bend(row, low, high)) : Signs.ANY;
      // A slope may be infinite at an end.
      double x =
          bend == Signs.MINUS
              ? Math.max(low + 1e-9 * (high - low), Math.min(high, at[0][row]))
              : low;
      double value = curve.value(row, x);
      double slope =
          bend == Signs.MINUS
              ? curve.slope(row, x)
              : (curve.value(row, high) - value) / (high - low);
      if (bend == Signs.ANY || !Double.isFinite(slope * x + value)) {
        plane.add(weight * (weight > 0 ? own.high[row] : own.low[row]));
      } else {
        below[0][row] += weight * slope;
        plane.add(weight * value);
        plane.add(-weight * slope * x);
      }
    }
  }

  @Override
  String reason() {
    int bend =
        IntStream.range(0, width)
            .map(row -> curve.bend(row, child.span().low[row], child.span().high[row]))
            .reduce(0, (a, b) -> a | b);
    boolean ofSum =
        Arrays.stream(child.shapes())
            .allMatch(shape -> Signs.part(shape, Signs.CROSS) == Signs.ZERO);
    return "it is a "
        + (bend == Signs.MINUS ? "concave" : bend == Signs.PLUS ? "convex" : "monotone")
        + " function of "
        + (ofSum
            ? "a sum whose weights have one sign"
            : "a term that is monotone in the set, and makes "
                + child.interaction().name().toLowerCase(Locale.ROOT));
  }

  @Override
  String fault() {
    return Arrays.stream(child.shapes())
            .anyMatch(shape -> Signs.part(shape, Signs.SLOPE) == Signs.ANY)
        ? "it is a curved function of something that items both raise and lower"
        : child instanceof Linear
            ? "it is a function that jumps, or bends both ways"
            : "it is a convex function of substitutes, a concave one of complements, or one that"
                + " jumps";
  }

  @Override
  Motion motion(int row, Drift.Along along) {
    return curve.motion(row, along.of(child, row));
  }
}
