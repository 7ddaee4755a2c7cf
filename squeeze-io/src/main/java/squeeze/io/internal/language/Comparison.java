package squeeze.io.internal.language;

import java.util.List;
import squeeze.core.Term;

/** A comparison of numbers, which is 1 or 0, and undefined if either of them is. */
final class Comparison extends Node {
  /** What depends on the set is added up in many orders, so numbers this close are equal. */
  private static final double ROUNDING = 1e-12;

  private static final double HUGE = 1e300;
  private static final double[] ZERO = {0};

  final Node left;
  final Node right;

  /** Its value where the left side is less, equal and greater. */
  final double[] answers;

  Comparison(Site site, String operator, Node left, Node right) {
    super(site, left, right);
    this.left = left;
    this.right = right;
    answers =
        new double[] {
          operator.startsWith("<") || operator.equals("!=") ? 1 : 0,
          operator.endsWith("=") && !operator.equals("!=") ? 1 : 0,
          operator.startsWith(">") || operator.equals("!=") ? 1 : 0
        };
  }

  @Override
  boolean isFlag() {
    return true;
  }

  @Override
  List<Matches.Side> equated() {
    return answers[0] == 0 && answers[2] == 0
        ? parts.stream()
            .map(side -> new Matches.Side(side.needs, frame -> frame.value(side).numbers))
            .toList()
        : List.of();
  }

  @Override
  Value compute(Frame frame) {
    Value a = frame.value(left);
    Value b = frame.value(right);
    if (a.isTerm() && b.isTerm()) {
      Term threshold = finite(b.term());
      Term apart = finite(a.term()).minus(threshold);
      Term slack = threshold.abs().times(ROUNDING);
      return Value.of(
          steps(
              apart.plus(slack).above(ZERO, true),
              apart.minus(slack).above(ZERO, false),
              answers[0],
              answers[2]));
    }
    if (a.isTerm() || b.isTerm()) {
      Term x = (a.isTerm() ? a : b).term();
      Value threshold = a.isTerm() ? b : a;
      return Value.of(
          steps(
              x.above(threshold.map(y -> y - slackAt(y)).numbers, true),
              x.above(threshold.map(y -> y + slackAt(y)).numbers, false),
              answers[a.isTerm() ? 0 : 2],
              answers[a.isTerm() ? 2 : 0]));
    }
    return Value.of(ofNumbers(a.numbers, b.numbers));
  }

  /** Which side is greater can seldom be foreseen, so it is a subscript and no branch. */
  private double[] ofNumbers(double[] a, double[] b) {
    double[] out = new double[Math.max(a.length, b.length)];
    double share = hasChoice() ? ROUNDING : 0;
    for (int row = 0, p = Value.mask(a.length), q = Value.mask(b.length); row < out.length; row++) {
      double x = a[row & p];
      double y = b[row & q];
      double apart = x - y;
      if (Double.isFinite(apart)) {
        double slack = share * Math.abs(y);
        out[row] = answers[(int) (1 + isNegative(slack - apart) - isNegative(apart + slack))];
      } else {
        out[row] = x == y ? answers[1] : x < y ? answers[0] : x > y ? answers[2] : Double.NaN;
      }
    }
    return out;
  }

  /** Returns 1 or 0, for a number that is not minus zero. */
  private static long isNegative(double number) {
    return Double.doubleToRawLongBits(number) >>> 63;
  }

  /** Two infinities have an order but no difference, so a huge number stands in for each. */
  private static Term finite(Term term) {
    return term.isFinite() ? term : term.max(-HUGE).times(-1).max(-HUGE).times(-1);
  }

  private double slackAt(double threshold) {
    return hasChoice() && Double.isFinite(threshold) ? ROUNDING * Math.abs(threshold) : 0;
  }

  /**
   * The answer may step where the threshold is reached, and again where it is passed. Those two
   * steps of an equality are one term, since a huge factor on each would leave nothing of the
   * others.
   */
  private Term steps(Term reached, Term passed, double below, double above) {
    double at = answers[1];
    return (at == below
            ? passed.times(above - at)
            : at == above
                ? reached.times(at - below)
                : reached.times(passed.times(-1).plus(1)).times(at - below))
        .plus(below);
  }
}
