package squeeze.core.internal.term;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Require;

/**
 * Builds expressions, in the forms about which most can be proved. Each rewriting keeps the value,
 * but for rounding.
 */
public final class Algebra {
  private static final double[] ONE = {1};
  private static final double[] ZERO = {0};
  private static final double[] MINUS_ONE = {-1};

  private Algebra() {}

  private static double[] combine(double[] a, double[] b, DoubleBinaryOperator operator) {
    return Grids.vector(
        a.length == 1 ? b.length : a.length,
        row -> operator.applyAsDouble(Expression.at(a, row), Expression.at(b, row)));
  }

  private static boolean isFinite(double[] numbers) {
    return Arrays.stream(numbers).allMatch(Double::isFinite);
  }

  /** Returns an expression of one row repeated, and any other as it is. */
  private static Expression widened(Expression x, int width) {
    Require.that(
        x.width == 1 || width == 1 || x.width == width,
        "terms of %s and %s rows cannot be combined",
        x.width,
        width);
    return x.width == 1 && width != 1 ? pick(x, new int[width]) : x;
  }

  /** Returns {@code scale * x + shift}. */
  public static Expression affine(Expression x, double[] scale, double[] shift) {
    Expression wide = widened(widened(x, scale.length), shift.length);
    if (wide instanceof Affine inner
        && isFinite(scale)
        && isFinite(inner.scale)
        && isFinite(inner.shift)
        && (inner.hasNoShift() || Arrays.equals(scale, MINUS_ONE) || Arrays.equals(scale, ONE))) {
      return affine(
          inner.child,
          combine(inner.scale, scale, (a, b) -> a * b),
          combine(combine(inner.shift, scale, (a, b) -> a * b), shift, Double::sum));
    }
    return Arrays.equals(scale, ONE) && shift.length == 1 && shift[0] == 0
        ? wide
        : new Affine(wide, scale, shift);
  }

  /** Returns the sum. */
  public static Expression sum(Expression a, Expression b) {
    return ofOneBest(a, b, Double::sum)
        .orElseGet(() -> new Sum(widened(a, b.width), widened(b, a.width)));
  }

  /** Returns the product, with constant factors outside it. */
  public static Expression product(Expression a, Expression b) {
    return ofOneBest(a, b, (x, y) -> x * y).orElseGet(() -> factored(a, b));
  }

  private static Expression factored(Expression a, Expression b) {
    Affine left = Affine.view(widened(a, b.width));
    Affine right = Affine.view(widened(b, a.width));
    if (right.hasNoShift()
        && right.child instanceof Unary inverse
        && inverse.curve instanceof PowerCurve power
        && Arrays.equals(power.exponent, MINUS_ONE)) {
      Affine below = Affine.view(inverse.child);
      if (below.child.isSameAs(left.child)
          && IntStream.range(0, below.width)
              .allMatch(row -> below.span().low[row] > 0 || below.span().high[row] < 0)
          && below.hasFiniteRange()) {
        return affine(new Unary(left.child, new RatioCurve(left, below)), right.scale, ZERO);
      }
    }
    return affine(
        new Product(
            left.hasNoShift() ? left.child : left, right.hasNoShift() ? right.child : right, false),
        combine(
            left.hasNoShift() ? left.scale : ONE,
            right.hasNoShift() ? right.scale : ONE,
            (x, y) -> x * y),
        ZERO);
  }

  /** Returns x where the gate is 1, and 0 where it is 0, whatever x is there. */
  public static Expression gated(Expression gate, Expression x) {
    return new Product(widened(gate, x.width), widened(x, gate.width), true);
  }

  /** Returns the greater. */
  public static Expression greater(Expression a, Expression b) {
    return ofOneBest(a, b, Math::max)
        .orElseGet(() -> new Greater(widened(a, b.width), widened(b, a.width)));
  }

  /** Returns x, or a floor if that is greater. */
  public static Expression atLeast(Expression x, double[] floor) {
    return apply(widened(x, floor.length), Curve.atLeast(floor));
  }

  /** Returns e to the x. */
  public static Expression exp(Expression x) {
    return apply(x, Curve.EXP);
  }

  /** Returns the natural logarithm. */
  public static Expression log(Expression x) {
    return apply(x, Curve.LOG);
  }

  /** Returns Lambert's W. */
  public static Expression lambertW(Expression x) {
    return apply(x, new LambertCurve());
  }

  /** Returns the standard normal distribution function. */
  public static Expression normalCdf(Expression x) {
    return apply(x, new NormalCurve());
  }

  /** Returns the size. */
  public static Expression abs(Expression x) {
    return apply(x, Curve.ABS);
  }

  /** Returns a power. One of a power, as of a price index, is a single power. */
  public static Expression power(Expression x, double[] exponents) {
    double[] exponent =
        exponents.length > 0 && Arrays.stream(exponents).allMatch(own -> own == exponents[0])
            ? new double[] {exponents[0]}
            : exponents;
    Affine outer = Affine.view(widened(x, exponents.length));
    if (Arrays.equals(exponent, ONE)) {
      return widened(x, exponents.length);
    }
    if (outer.child instanceof Unary inner
        && inner.curve instanceof PowerCurve first
        && outer.hasNoShift()
        && Arrays.stream(outer.scale).allMatch(scale -> scale > 0)
        && Arrays.stream(inner.child.span().low).allMatch(low -> low >= 0)) {
      return affine(
          power(inner.child, combine(first.exponent, exponent, (a, b) -> a * b)),
          combine(outer.scale, exponent, Math::pow),
          ZERO);
    }
    return apply(widened(x, exponents.length), new PowerCurve(exponent, outer.width));
  }

  /**
   * Returns 1 where x is above a threshold, or if so asked at it, and elsewhere 0. A sum that any
   * of its items takes over it is a count capped at 1.
   */
  public static Expression above(Expression x, double[] threshold, boolean inclusive) {
    Expression wide = widened(x, threshold.length);
    Curve step = Curve.step(threshold, inclusive);
    if (wide instanceof Linear sum
        && IntStream.range(0, sum.width)
            .allMatch(
                row ->
                    sum.span().low[row] == 0
                        && step.value(row, 0) == 0
                        && step.value(row, sum.gaps()[row]) == 1)) {
      return affine(atLeast(affine(sum.support(), MINUS_ONE, ZERO), MINUS_ONE), MINUS_ONE, ZERO);
    }
    return apply(wide, step);
  }

  /**
   * A monotone function of the best path is the best, or minus the best, of that function or its
   * negative.
   */
  static Expression apply(Expression x, Curve curve) {
    Affine outer = Affine.view(x);
    return paths(outer)
        .flatMap(best -> monotone(best, (row, value) -> curve.value(row, outer.apply(row, value))))
        .orElseGet(() -> new Unary(x, curve));
  }

  private static boolean isBest(Expression x) {
    Expression inner = x instanceof Affine affine ? affine.child : x;
    return inner instanceof Best || inner instanceof BestItem;
  }

  private static Optional<Best> paths(Affine x) {
    return x.child instanceof BestItem top
        ? Optional.of(top.paths())
        : x.child instanceof Best best ? Optional.of(best) : Optional.empty();
  }

  private static Optional<Expression> monotone(Best best, Best.Mapping function) {
    for (double sign : new double[] {1, -1}) {
      Optional<Best> mapped = best.mapped((row, value) -> sign * function.of(row, value));
      if (mapped.isPresent()) {
        return Optional.of(affine(mapped.get(), new double[] {sign}, ZERO));
      }
    }
    return Optional.empty();
  }

  /** Two functions of one best path make one function of it, as in {@code x / (1 + x)}. */
  private static Optional<Expression> ofOneBest(
      Expression a, Expression b, DoubleBinaryOperator operator) {
    if (!isBest(a) || !isBest(b) || a.width != b.width) {
      return Optional.empty();
    }
    Affine left = Affine.view(a);
    Affine right = Affine.view(b);
    if (left.child instanceof BestItem one
        && right.child instanceof BestItem other
        && !Arrays.deepEquals(one.values, other.values)) {
      return Optional.empty();
    }
    Best first = paths(left).orElseThrow();
    Best second = paths(right).orElseThrow();
    return first.origin().isSameAs(second.origin())
        ? monotone(
            first.origin(),
            (row, value) ->
                operator.applyAsDouble(
                    left.apply(row, first.fromOrigin(row, value)),
                    right.apply(row, second.fromOrigin(row, value))))
        : Optional.empty();
  }

  /** Returns the given rows, in that order. */
  public static Expression pick(Expression x, int[] rows) {
    int[] each = IntStream.range(0, rows.length).toArray();
    if (rows.length == x.width && Arrays.equals(rows, each)) {
      return x;
    }
    return x instanceof Members members
        ? new Members(x.items, Arrays.stream(rows).map(row -> members.item[row]).toArray())
        : new Regrouped(x, rows.length, each, rows);
  }

  /**
   * Returns so many totals, and takes pairs of a total and a row that it includes. Totals of sums
   * over the set are such sums.
   */
  public static Expression totals(Expression x, int width, int[] to, int[] from) {
    Affine outer = Affine.view(x);
    if (outer.child instanceof Members members && outer.hasNoShift()) {
      return Linear.sparse(
          x.items,
          width,
          to,
          Arrays.stream(from).map(row -> members.item[row]).toArray(),
          Grids.vector(from.length, k -> Expression.at(outer.scale, from[k])));
    }
    return new Regrouped(x, width, to, from);
  }
}
