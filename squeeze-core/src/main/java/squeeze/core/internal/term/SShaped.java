package squeeze.core.internal.term;

import java.util.List;
import java.util.function.DoublePredicate;

/**
 * In each row, a rising function of a sum that is first convex and then concave. Profit under
 * variable markups is such: nothing until cost falls below the choke price, and bounded in the end.
 *
 * <p>Its slope rises and then falls, and so does the gain from a step of given length. That gain is
 * least at an end of a range, and greatest on a step that spans the turn. From above, the function
 * is bounded by its chord, or by any tangent beyond the turn that also clears its lower end.
 */
final class SShaped extends Expression {
  /** So many halvings find the first tangent that clears the lower end. */
  private static final int ROUNDS = 5;

  private final Expression sum;
  private final OfOneSum function;
  private final List<Inflection> shapes;

  SShaped(Expression sum, OfOneSum function, List<Inflection> shapes) {
    super(sum.items, sum.width, sum);
    this.sum = sum;
    this.function = function;
    this.shapes = shapes;
  }

  @Override
  void evaluate(double[] set, double[][] in, double[] out) {
    for (int row = 0; row < width; row++) {
      out[row] = function.value(row, in[0][row]);
    }
  }

  @Override
  void range(double[] lower, double[] upper, Span[] in, Span out) {
    for (int row = 0; row < width; row++) {
      out.set(row, function.value(row, in[0].low[row]), function.value(row, in[0].high[row]));
    }
  }

  @Override
  int shape(int row) {
    return Signs.composed(
        Signs.PLUS, shapes.get(row).settled() == 0 ? Signs.MINUS : Signs.ANY, sum.shapes()[row]);
  }

  @Override
  boolean change(Move move, double[] own, double[][] in, Change[] changes, Change out) {
    return false;
  }

  @Override
  void spread(int item, Span own, Span[] in, Change[] changes, Change out) {
    for (int k = 0; k < changes[0].count; k++) {
      int row = changes[0].rows[k];
      if (own.low[row] == own.high[row]) {
        continue;
      }
      double low = in[0].low[row];
      double high = in[0].high[row];
      double step = changes[0].by[row];
      Inflection shape = shapes.get(row);
      double first = function.value(row, Math.min(high, low + step)) - own.low[row];
      double last = own.high[row] - function.value(row, Math.max(low, high - step));
      double turn = shape.turn();
      double most =
          low >= turn
              ? first
              : high <= turn
                  ? last
                  : across(row, Math.max(low, turn - step), Math.min(high, turn + step), step);
      double dust =
          4 * Math.ulp(Math.max(-own.low[row], own.high[row]))
              + 2 * shape.wobble() * Math.min(step, Math.max(0, shape.settled() - low));
      out.add(
          row,
          Math.max(0, Math.min(first, last) - dust),
          Math.max(most, Math.max(first, last)) + dust);
    }
  }

  /** Bounds the gain from a step that lies between two points on either side of the turn. */
  private double across(int row, double from, double to, double step) {
    double whole = function.value(row, to) - function.value(row, from);
    return Math.min(whole, step * shapes.get(row).steepest());
  }

  @Override
  void bound(double[] weights, Span own, Span[] in, double[][] at, double[][] below, Plane plane) {
    for (int row = 0; row < width; row++) {
      double weight = weights[row];
      double low = in[0].low[row];
      double high = in[0].high[row];
      if (weight == 0) {
        continue;
      }
      Inflection shape = shapes.get(row);
      double chord = (own.high[row] - own.low[row]) / (high - low);
      double slope = chord;
      double atLow = own.low[row] + 4 * shape.slack(low);
      double start = Math.max(low + 1e-9 * (high - low), shape.settled());
      if (high > start && !(function.slope(row, high) >= chord)) {
        double x =
            touching(row, low, own.low[row], Math.max(start, Math.min(high, at[0][row])), high);
        slope = function.slope(row, x);
        atLow =
            Math.max(own.low[row], function.value(row, x) - slope * (x - low))
                + 4 * shape.slack(low);
      } else if (high > shape.turn() && high <= start) {
        // Between the turn and where it is settled, the function may rise a little above its chord.
        atLow +=
            Math.max(0, chord - function.slope(row, high)) * (high - Math.max(low, shape.turn()));
      }
      if (weight < 0 || !Double.isFinite(slope * high + atLow)) {
        plane.add(weight * (weight > 0 ? own.high[row] : own.low[row]));
      } else {
        below[0][row] += weight * slope;
        plane.add(weight * atLow);
        plane.add(-weight * slope * low);
      }
    }
  }

  /**
   * Returns a point, from some point on, whose tangent clears the lower end, and little more than
   * that.
   */
  private double touching(int row, double low, double atLow, double from, double to) {
    DoublePredicate clears =
        x -> function.value(row, x) - function.slope(row, x) * (x - low) >= atLow;
    if (low >= shapes.get(row).settled() || clears.test(from)) {
      return from;
    }
    double left = from;
    double right = to;
    for (int round = 0; round < ROUNDS; round++) {
      double middle = Math.sqrt(left) * Math.sqrt(right);
      boolean isClear = clears.test(middle);
      left = isClear ? left : middle;
      right = isClear ? middle : right;
    }
    return right;
  }

  @Override
  String fault() {
    return "it is a function of a sum that is convex at first, and then concave";
  }

  @Override
  String reason() {
    return "it is a concave function of a sum whose weights are not negative";
  }
}
