package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import squeeze.core.Term;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Power;

/** A sum, product, quotient, power, or the greater or less, of two things. */
final class Arithmetic extends Node {
  enum Operator {
    PLUS,
    TIMES,
    OVER,
    POWER,
    MAX,
    MIN
  }

  /** The logarithm of a base of zero, whose power is then 1 at zero and 0 above it. */
  private static final double LOG_OF_ZERO = -1e290;

  final Operator operator;
  final Node left;
  final Node right;

  /**
   * The tests such as {@code i in S} among its factors, each of which hides the rest where it is 0.
   */
  private final List<Node> gates;

  Arithmetic(Site site, Operator operator, Node left, Node right) {
    super(site, left, right);
    this.operator = operator;
    this.left = left;
    this.right = right;
    gates =
        operator == Operator.OVER
            ? gatesOf(left)
            : operator != Operator.TIMES || !hasChoice()
                ? List.of()
                : Stream.concat(gatesOf(left).stream(), gatesOf(right).stream()).toList();
  }

  private static List<Node> gatesOf(Node factor) {
    if (factor instanceof Applied minus && minus.curve == Applied.Curve.MINUS) {
      return gatesOf(minus.argument);
    }
    return factor instanceof Member || factor instanceof Taken
        ? List.of(factor)
        : factor instanceof Arithmetic product ? product.gates : List.of();
  }

  @Override
  Value compute(Frame frame) {
    Value b = operand(right, left, frame);
    if (operator == Operator.POWER
        && left instanceof Input
        && left.hasType()
        && !frame.isSymbolic(left)
        && b.numbers.length == 1) {
      return frame.typeTo(b.numbers[0]);
    }
    Value a = operand(left, right, frame);
    if (a.isTerm() || b.isTerm()) {
      return Value.of(gated(ofTerms(operator, a, b), frame));
    }
    double[] out = ofNumbers(operator, a.numbers, b.numbers);
    if (left.hasChoice() != right.hasChoice()
        && (operator == Operator.TIMES || (operator == Operator.OVER && right.hasChoice()))) {
      // As in a term, data of zero hide whatever the set makes of the other factor.
      double[] data = left.hasChoice() ? b.numbers : a.numbers;
      for (int row = 0, mask = Value.mask(data.length);
          (mask != 0 || data[0] == 0) && row < out.length;
          row++) {
        out[row] = data[row & mask] == 0 ? 0 : out[row];
      }
    }
    for (Node gate : gates.isEmpty() || Grids.isFinite(out) ? List.<Node>of() : gates) {
      double[] flags = frame.value(gate).numbers;
      for (int row = 0, mask = Value.mask(flags.length); row < out.length; row++) {
        out[row] = flags[row & mask] == 0 ? 0 : out[row];
      }
    }
    return a.trace == null && b.trace == null ? Value.of(out) : traced(a, b, out);
  }

  private Value traced(Value a, Value b, double[] out) {
    Value whole = Value.of(out);
    return switch (operator) {
      case PLUS ->
          whole
              .from(a, () -> new Trace.Entries(out.length, null, null, 1))
              .from(b, () -> new Trace.Entries(out.length, null, null, 1));
      case TIMES ->
          whole
              .from(a, () -> new Trace.Entries(out.length, null, null, b.numbers))
              .from(b, () -> new Trace.Entries(out.length, null, null, a.numbers));
      case OVER -> whole.from(a, row -> 1 / b.at(row)).from(b, row -> -out[row] / b.at(row));
      case POWER ->
          whole
              .from(
                  a,
                  row ->
                      b.at(row)
                          * (a.at(row) == 0 ? Math.pow(0, b.at(row) - 1) : out[row] / a.at(row)))
              .from(b, row -> out[row] * Math.log(a.at(row)));
      case MAX, MIN ->
          whole
              .from(a, row -> out[row] == a.at(row) ? 1 : 0)
              .from(b, row -> out[row] == a.at(row) ? 0 : 1);
    };
  }

  /**
   * A product that is finite is left as it is, and so is a test times data, which hides them by
   * itself.
   */
  private Term gated(Term product, Frame frame) {
    boolean isLinear =
        operator == Operator.TIMES
            && left.hasSet() != right.hasSet()
            && (left instanceof Member || right instanceof Member);
    Term hidden = product;
    for (Node gate : gates.isEmpty() || isLinear || product.isFinite() ? List.<Node>of() : gates) {
      hidden = hidden.where(frame.value(gate).term(frame.setting.units, product.rows()));
    }
    return hidden;
  }

  /** Sums and products have a loop for each shape, which then becomes vector instructions. */
  static double[] ofNumbers(Operator operator, double[] a, double[] b) {
    double[] out = new double[Math.max(a.length, b.length)];
    if (operator == Operator.PLUS || operator == Operator.TIMES) {
      double[] longer = a.length < b.length ? b : a;
      double[] other = a.length < b.length ? a : b;
      if (operator == Operator.PLUS) {
        add(longer, other, out);
      } else {
        multiply(longer, other, out);
      }
      return out;
    }
    int p = Value.mask(a.length);
    int q = Value.mask(b.length);
    for (int row = 0; row < out.length; row++) {
      double x = a[row & p];
      double y = b[row & q];
      out[row] =
          operator == Operator.POWER
              ? Power.exact(x, y)
              : operator == Operator.OVER
                  ? x / y + 0.0
                  : operator == Operator.MAX ? Math.max(x, y) : Math.min(x, y);
    }
    return out;
  }

  private static void add(double[] a, double[] b, double[] out) {
    if (b.length < a.length) {
      Arrays.fill(out, b[0]);
    }
    double[] same = b.length < a.length ? out : b;
    for (int row = 0; row < out.length; row++) {
      out[row] = a[row] + same[row];
    }
  }

  /** Adding zero turns minus zero into zero. */
  private static void multiply(double[] a, double[] b, double[] out) {
    if (b.length < a.length) {
      Arrays.fill(out, b[0]);
    }
    double[] same = b.length < a.length ? out : b;
    for (int row = 0; row < out.length; row++) {
      out[row] = a[row] * same[row] + 0.0;
    }
  }

  /**
   * The blank of an item that is never in the set does no harm in a product with {@code i in S}.
   */
  private Value operand(Node own, Node other, Frame frame) {
    Value value = frame.value(own);
    if (operator != Operator.TIMES
        || !(other instanceof Member member)
        || value.isTerm()
        || value.numbers.length != frame.size) {
      return value;
    }
    int[] items = member.item.of(frame);
    return Arrays.stream(items).allMatch(item -> item >= 0)
        ? value
        : Value.of(
            Grids.vector(
                frame.size,
                row -> items[row & Value.mask(items.length)] < 0 ? 0 : value.numbers[row]),
            value.trace);
  }

  /** Takes two values of which at least one is a term. */
  static Term ofTerms(Operator operator, Value a, Value b) {
    boolean both = a.isTerm() && b.isTerm();
    Term term = (a.isTerm() ? a : b).term();
    double[] data = (a.isTerm() ? b : a).numbers;
    return switch (operator) {
      case PLUS -> both ? term.plus(b.term()) : term.plus(data);
      case TIMES -> both ? term.times(b.term()) : term.times(data);
      case OVER ->
          ofTerms(Operator.TIMES, a, b.isTerm() ? Value.of(b.term().power(-1)) : b.map(x -> 1 / x));
      case POWER ->
          !b.isTerm()
              ? term.power(data)
              : ofTerms(
                      Operator.TIMES,
                      a.isTerm()
                          ? Value.of(term.log())
                          : a.map(x -> x == 0 ? LOG_OF_ZERO : Math.log(x)),
                      b)
                  .exp();
      case MAX -> both ? term.max(b.term()) : term.max(data);
      case MIN -> ofTerms(Operator.MAX, a.negated(), b.negated()).times(-1);
    };
  }
}
