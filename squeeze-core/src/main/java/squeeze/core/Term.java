package squeeze.core;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import squeeze.core.internal.BuiltIn;
import squeeze.core.internal.PricedObjective;
import squeeze.core.internal.term.Algebra;
import squeeze.core.internal.term.Best;
import squeeze.core.internal.term.BestItem;
import squeeze.core.internal.term.Contrast;
import squeeze.core.internal.term.Expression;
import squeeze.core.internal.term.Linear;
import squeeze.core.internal.term.LinearRows;
import squeeze.core.internal.term.Members;
import squeeze.core.internal.term.Parts;
import squeeze.core.internal.term.Peeled;
import squeeze.core.internal.term.Spreads;
import squeeze.core.internal.term.Unknown;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Require;

/**
 * A payoff, or a part of one, built from its formula, so that how its items interact is proved and
 * need not be promised. Immutable.
 *
 * <pre>{@code
 * Term reach = Term.sums(potentials);
 * Term revenue = reach.over(reach.plus(1)).times(sizes).total();
 * Solution best = Solver.standard().solve(revenue.minus(Term.sum(fixedCosts)).objective());
 * }</pre>
 *
 * <p>A term has a value for each of some rows, such as markets, and operations go row by row. One
 * number, or a term of one row, stands for all rows. A term keeps the arrays that it is given,
 * which must not change afterwards. A set whose payoff is minus infinity is not allowed, and NaN or
 * plus infinity ends in an {@link ObjectiveException}.
 */
public final class Term {
  private static final double[] ZERO = {0};
  private static final double[] ONE = {1};

  private final Expression expression;

  Term(Expression expression) {
    this.expression = expression;
  }

  /** Returns the sum of the set's weights, of which each item has one. */
  public static Term sum(double[] weights) {
    return sums(
        weights.length,
        1,
        new int[weights.length],
        IntStream.range(0, weights.length).toArray(),
        weights);
  }

  /** Returns, in each row, the sum of the set's weights, which go by item and then row. */
  public static Term sums(double[][] weights) {
    Require.that(weights.length > 0, "there must be at least one item");
    for (double[] own : weights) {
      Require.length("an item's weights", own, weights[0].length);
    }
    return new Term(Linear.dense(weights[0].length, weights));
  }

  /** The same from sparse weights: each has its row and its item. */
  public static Term sums(int items, int rows, int[] row, int[] item, double[] weight) {
    return new Term(Linear.sparse(items, rows, row, item, weight));
  }

  /** Returns, in each row, 1 if the set has that row's item, and otherwise 0. */
  public static Term members(int items, int[] item) {
    return new Term(new Members(items, item));
  }

  /**
   * Returns, in each row, the best value of any path whose items are all in the set, or the row's
   * floor if that is better.
   *
   * @param row each path's row
   * @param paths by place in the path and then by path, its items
   * @param floor one for each row, which may be minus infinity
   */
  public static Term best(int items, int[] row, int[][] paths, double[] value, double[] floor) {
    return new Term(new Best(items, row, paths, value, floor));
  }

  /** The same where each path is one item, and values go by item and then row. */
  public static Term best(double[][] values, double[] floor) {
    for (double[] own : values) {
      Require.length("an item's values", own, floor.length);
    }
    return new Term(new BestItem(values, floor));
  }

  /** Returns numbers that do not depend on the set. */
  public static Term constant(int items, double... values) {
    return new Term(new Unknown(items, new Range(0, 0))).plus(values);
  }

  /**
   * Returns a number that may be anywhere in a range, such as the type. Terms built on it serve
   * {@link Curves}, {@link #trend}, {@link #marginalTrend} and {@link #interactionThroughout}.
   */
  public static Term unknown(int items, Range range) {
    return new Term(new Unknown(items, range));
  }

  /**
   * Returns this as a payoff over periods, whose items lie end to end. Each of its terms may span
   * only a period and the one before. It is then searched period by period, and {@link #between}
   * may count what opens or closes.
   */
  public Term over(Periods periods) {
    Require.that(
        expression.items == periods.count() * periods.items(),
        "the term must have an item for each of every period's");
    return plus(new Term(new Unknown(periods)));
  }

  /** Returns the number of rows. */
  public int rows() {
    return expression.width;
  }

  /** Gives it a name for messages and explanations, unless it has one, and returns it. */
  public Term called(String name) {
    expression.call(name);
    return this;
  }

  /** Returns this plus numbers. */
  public Term plus(double... numbers) {
    return new Term(Algebra.affine(expression, ONE, numbers));
  }

  /** Returns this plus another. */
  public Term plus(Term other) {
    return new Term(Algebra.sum(expression, other.expression));
  }

  /** Returns this less another. */
  public Term minus(Term other) {
    return plus(other.times(-1));
  }

  /** Returns this times numbers. A factor of zero gives zero even of an infinite value. */
  public Term times(double... numbers) {
    return new Term(Algebra.affine(expression, numbers, ZERO));
  }

  /**
   * Returns a multiple that, even if it is zero, rules out the sets on which this is minus
   * infinity.
   */
  Term scaled(double factor) {
    return factor != 0
        ? times(factor)
        : restricts() ? times(1e-200) : constant(expression.items, 0);
  }

  /**
   * Tells whether the sum of the rows may rule some sets out. A policy is then more exact from
   * {@link Lines}.
   */
  public boolean restricts() {
    return withoutConstant() instanceof BuiltIn own && own.demands().isPresent();
  }

  /** Returns this times another. */
  public Term times(Term other) {
    return new Term(Algebra.product(expression, other.expression));
  }

  /** Returns this over another. */
  public Term over(Term other) {
    return times(other.power(-1));
  }

  /**
   * Returns this where a term of zeros and ones is 1, and elsewhere 0, even if this is undefined
   * there.
   */
  public Term where(Term gate) {
    return new Term(Algebra.gated(gate.expression, expression));
  }

  /** Returns this to a power. */
  public Term power(double... exponents) {
    return new Term(Algebra.power(expression, exponents));
  }

  /** Returns e to this. */
  public Term exp() {
    return new Term(Algebra.exp(expression));
  }

  /** Returns the natural logarithm. */
  public Term log() {
    return new Term(Algebra.log(expression));
  }

  /** Returns Lambert's W: the w of at least -1 for which {@code w e^w} is this. */
  public Term lambertW() {
    return new Term(Algebra.lambertW(expression));
  }

  /** Returns the share of a standard normal distribution that lies below this. */
  public Term normalCdf() {
    return new Term(Algebra.normalCdf(expression));
  }

  /** Returns the size. */
  public Term abs() {
    return new Term(Algebra.abs(expression));
  }

  /** Returns this, or a floor if that is greater. */
  public Term max(double... floor) {
    return new Term(Algebra.atLeast(expression, floor));
  }

  /** Returns the greater of this and another. */
  public Term max(Term other) {
    return new Term(Algebra.greater(expression, other.expression));
  }

  /** Returns 1 where this is above a threshold, or if so asked at it, and elsewhere 0. */
  public Term above(double[] threshold, boolean inclusive) {
    return new Term(Algebra.above(expression, threshold, inclusive));
  }

  /** Returns the given rows, in that order. */
  public Term pick(int[] rows) {
    return new Term(Algebra.pick(expression, rows));
  }

  /** Returns so many totals, and takes for each row the total that it goes to, or -1. */
  public Term totals(int count, int[] to) {
    int[] from = IntStream.range(0, to.length).filter(row -> to[row] >= 0).toArray();
    return new Term(
        Algebra.totals(
            expression,
            count,
            from.length == to.length ? to : Arrays.stream(from).map(row -> to[row]).toArray(),
            from));
  }

  /** Returns the sum of all rows. */
  public Term total() {
    return rows() == 1 ? this : totals(1, new int[rows()]);
  }

  /** Tells whether it is proved that every row is a finite number on every set. */
  public boolean isFinite() {
    return expression.hasFiniteRange();
  }

  Expression expression() {
    return expression;
  }

  Contrast contrast() {
    return new Contrast(expression);
  }

  /** Returns each row's value at a set. */
  public double[] at(ItemSet set) {
    return Parts.evaluate(expression, set);
  }

  /**
   * The sum of a term's rows as {@code scale * V(S) - costs(S) + constant}. Terms that differ only
   * in a factor and in linear parts get the same V, which suits {@link Solver#forAgents}.
   */
  public static final class Split {
    final PricedObjective priced;

    private final boolean isLinear;

    private Split(PricedObjective priced, boolean isLinear) {
      this.priced = priced;
      this.isLinear = isLinear;
    }

    /** Returns the whole. */
    public Objective objective() {
      return priced;
    }

    /** Tells whether V is zero, so that the costs and the constant are all. */
    public boolean isLinear() {
      return isLinear;
    }

    /** Returns V. */
    public Objective variable() {
      return priced.variable;
    }

    /** Returns the factor on V, which is positive. */
    public double scale() {
      return priced.scale;
    }

    /** Returns a copy of the costs. */
    public double[] costs() {
      return priced.costs.clone();
    }

    /** Returns the constant. */
    public double constant() {
      return priced.constant;
    }
  }

  /** Returns the sum of the rows in that form. */
  public Split split() {
    Peeled peeled = new Peeled(expression);
    if (!peeled.isSound()) {
      return new Split(
          new PricedObjective(
              withoutConstant(),
              1,
              new double[expression.items],
              expression.compiled().parts().constant(),
              this::sumAt),
          false);
    }
    Expression core = peeled.core;
    Expression.Compiled compiled =
        (core == null ? Unknown.zero(expression.items) : core).compiled();
    return new Split(
        new PricedObjective(
            compiled.objective(),
            peeled.scale,
            Grids.vector(expression.items, item -> 0 - peeled.weights[item]),
            peeled.constant + peeled.scale * compiled.parts().constant(),
            this::sumAt),
        core == null);
  }

  private double sumAt(ItemSet set) {
    return Arrays.stream(at(set)).sum();
  }

  /** Returns the sum of the rows as an objective. */
  public Objective objective() {
    return split().priced;
  }

  /** Returns the same less some constant, in the form that suits a {@link ScaledObjective}. */
  public Objective withoutConstant() {
    return expression.compiled().objective();
  }

  /** Returns each item's weight, if the sum of the rows is a sum of those and a constant. */
  public Optional<double[]> weights() {
    Parts parts = expression.compiled().parts();
    return parts.isLinear() ? Optional.of(parts.weights.clone()) : Optional.empty();
  }

  /** Returns, if this is linear, the constraints that each row lies between two limits. */
  public Optional<List<Constraint>> between(double least, double most) {
    return LinearRows.constraints(expression, least, most);
  }

  /**
   * What is proved of one part of a payoff.
   *
   * @param method how the search bounds it
   */
  public record Explanation(String part, Interaction interaction, String reason, String method) {}

  /**
   * Returns what bounds the marginals of the sum of the rows: given a box of sets and some items,
   * what each of those adds to any set of the box. Where it cannot tell, as beside an infinity, a
   * range is unbounded. It belongs to one thread.
   */
  public BiFunction<Bounds, int[], List<Range>> marginalRanges() {
    return new Spreads(total().expression)::within;
  }

  /** Returns what is proved of each part of the sum of the rows that is not linear. */
  public List<Explanation> explain() {
    return expression.compiled().parts().notes.stream()
        .map(note -> new Explanation(note.name(), note.interaction(), note.reason(), note.method()))
        .toList();
  }

  /** Returns the parts of the sum of the rows that are not linear, each as a term of its own. */
  public List<Term> summands() {
    return Parts.summands(expression).stream().map(Term::new).toList();
  }

  /** Returns what is proved of how items interact, at every value of the {@link #unknown}. */
  public Interaction interactionThroughout() {
    return expression.interaction();
  }

  /**
   * Returns 1 if it is proved that no row falls as the {@link #unknown} rises, -1 if that none
   * rises, and otherwise 0.
   */
  public int trend() {
    return expression.trend(false);
  }

  /** The same of every item's marginal value, which then crosses zero at most once. */
  public int marginalTrend() {
    return expression.trend(true);
  }
}
