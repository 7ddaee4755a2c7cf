package squeeze.core.internal.term;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Interaction;
import squeeze.core.Periods;
import squeeze.core.Range;
import squeeze.core.internal.BuiltIn;
import squeeze.internal.numerics.Grids;

/**
 * A vector of functions of a set, one for each row, such as a market. Immutable.
 *
 * <p>Each kind states its own value, range, derivatives' signs and bounding planes, given its
 * children's. A {@link Program} applies those to a whole graph.
 */
public abstract class Expression {
  public final int items;
  public final int width;
  final List<Expression> children;

  /** What the user calls it, for messages; it has no effect on any value. */
  private volatile String name = "";

  private volatile @Nullable Compiled compiled;
  private volatile @Nullable PeriodCut cut;
  private volatile @Nullable Span span;
  private volatile int @Nullable [] shapes;

  Expression(int items, int width, Expression... children) {
    this.items = items;
    this.width = width;
    this.children = List.of(children);
  }

  /** Sets each row's value, given the share of each item in the set and the children's values. */
  abstract void evaluate(double[] set, double[][] in, double[] out);

  /** Sets each row's range over the sets between two. */
  abstract void range(double[] lower, double[] upper, Span[] in, Span out);

  /** Returns the signs of a row's derivatives over all sets, as {@link Signs} packs them. */
  abstract int shape(int row);

  /**
   * Finds the change that a move makes, accurate relative to itself; false if digits would be lost.
   */
  abstract boolean change(Move move, double[] own, double[][] in, Change[] changes, Change out);

  /** Bounds the change from adding an item to any set of a box. */
  abstract void spread(int item, Span own, Span[] in, Change[] changes, Change out);

  /**
   * Bounds the weighted sum of the rows from above, over a box, by a constant and weights on the
   * children or the items.
   *
   * @param at the children's values where the bound should be tight
   * @param below gets the children's weights
   */
  abstract void bound(
      double[] weights, Span own, Span[] in, double[][] at, double[][] below, Plane plane);

  /** Items that join a set or leave it, and the set that results. */
  static final class Move {
    final int[] items;
    final double sign;
    final IntPredicate after;

    Move(int[] items, double sign, IntPredicate after) {
      this.items = items;
      this.sign = sign;
      this.after = after;
    }
  }

  /**
   * Returns the expression of which each row here is a function of the same row alone; this one if
   * there is none.
   */
  Expression base() {
    return this;
  }

  /** Bounds a row and its derivatives, as a function of the base. */
  Jet jet(int row, Range base) {
    return new Jet(base, new Range(1, 1), new Range(0, 0));
  }

  /** Bounds how a row moves with the unknown, on which some child depends. */
  Motion motion(int row, Drift.Along along) {
    return Motion.UNKNOWN;
  }

  /** Tells whether another expression is known to have the same values. */
  @SuppressWarnings("ReferenceEquality")
  boolean isSameAs(Expression other) {
    return this == other;
  }

  /** Says in a few words what it is, where it is the first to be neither sub- nor supermodular. */
  String fault() {
    return "its parts pull both ways";
  }

  /** Says in a few words why it is sub- or supermodular, where it is. */
  String reason() {
    return "its derivatives' signs follow from those of its parts";
  }

  /** Returns it taken apart, which is done only once. */
  public final Compiled compiled() {
    Compiled known = compiled;
    if (known == null) {
      Parts parts = new Parts(this);
      known = new Compiled(parts, parts.objective());
      compiled = known;
    }
    return known;
  }

  /** The parts, and the objective that they make. */
  public record Compiled(Parts parts, BuiltIn objective) {}

  /** Returns its rows as the periods of its payoff sort them, which is done only once. */
  final PeriodCut cutInto(Periods periods) {
    PeriodCut known = cut;
    if (known == null) {
      known = new PeriodCut(this, periods);
      cut = known;
    }
    return known;
  }

  /**
   * Returns 1 if the values, or else the marginal values, are proved never to fall as the unknown
   * rises, -1 if never to rise, and otherwise 0.
   */
  public final int trend(boolean ofMarginals) {
    int signs =
        Arrays.stream(shapes())
            .map(shape -> Signs.part(shape, ofMarginals ? Signs.TWIST : Signs.DRIFT))
            .reduce(0, (a, b) -> a | b);
    return signs == Signs.ANY ? 0 : signs == Signs.MINUS ? -1 : 1;
  }

  /** Returns what is proved of the sum of the rows, whatever the unknown. */
  public final Interaction interaction() {
    return Signs.interaction(
        Arrays.stream(shapes())
            .map(shape -> Signs.part(shape, Signs.CROSS))
            .reduce(0, (a, b) -> a | b));
  }

  /** Gives a name to it and to its parts, unless they have one. */
  public final void call(String label) {
    if (name.isEmpty()) {
      name = label;
      children.forEach(child -> child.call(label));
    }
  }

  final String name() {
    return name.isEmpty() && !children.isEmpty() ? children.get(0).name() : name;
  }

  /** Returns each row's range over all sets. */
  final Span span() {
    Span known = span;
    if (known == null) {
      known = new Span(width);
      range(
          new double[items],
          Grids.vector(items, item -> 1),
          children.stream().map(Expression::span).toArray(Span[]::new),
          known);
      span = known;
    }
    return known;
  }

  /** Tells whether every row is finite on every set. */
  public final boolean hasFiniteRange() {
    return IntStream.range(0, width).allMatch(span()::isFinite);
  }

  /** Returns each row's shape. Nothing is claimed of a row that may be infinite or undefined. */
  final int[] shapes() {
    int[] known = shapes;
    if (known == null) {
      known = new int[width];
      for (int row = 0; row < width; row++) {
        known[row] =
            !span().isFinite(row)
                ? Signs.UNKNOWN_SHAPE
                : span().low[row] == span().high[row] ? 0 : shape(row);
      }
      shapes = known;
    }
    return known;
  }

  /** Returns the entry of a row in numbers that are one for each row, or one for all. */
  static double at(double[] numbers, int row) {
    return numbers[numbers.length == 1 ? 0 : row];
  }
}
