package squeeze.core.internal.term;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import squeeze.core.ItemSet;
import squeeze.core.Range;
import squeeze.internal.numerics.Grids;

/**
 * Bounds how an expression moves with its {@link Unknown}, for all the sets of a box at once. Any
 * number of threads may use it.
 *
 * <p>Derivatives are taken in a power of the unknown. A payoff that is convex in cost, for one, is
 * convex in 1 / z for every set, though it bends both ways in z.
 */
final class Drift {
  /** A wide range is cut into at most so many pieces, each but the last of this ratio. */
  private static final int PIECES = 20;

  private static final double RATIO = 2;

  private final Expression root;

  /** The range of each greatest part that is free of the unknown. */
  private final Map<Expression, Span> fixed = new HashMap<>();

  private final Map<Expression, int[][]> sources = new HashMap<>();

  /** The powers in which the unknown stands. */
  final Set<Double> powers = new LinkedHashSet<>();

  /** Takes the least and the greatest set of the box. */
  Drift(Expression root, ItemSet lower, ItemSet upper) {
    this.root = root;
    double[] least = Grids.vector(root.items, item -> lower.contains(item) ? 1 : 0);
    double[] most = Grids.vector(root.items, item -> upper.contains(item) ? 1 : 0);
    Map<Expression, Integer> order = new LinkedHashMap<>();
    Program.visit(root, order);
    for (Expression node : order.keySet()) {
      if (!(node instanceof Unknown unknown && unknown.varies())
          && node.children.stream().allMatch(fixed::containsKey)) {
        Span span = new Span(node.width);
        node.range(least, most, node.children.stream().map(fixed::get).toArray(Span[]::new), span);
        fixed.put(node, span);
      } else if (node instanceof Regrouped sums) {
        sources.put(node, sums.sources());
      } else if (!Double.isNaN(powerOf(node))) {
        powers.add(powerOf(node));
      }
    }
  }

  /** Returns q if a node is the unknown to the power q, and otherwise NaN. */
  private static double powerOf(Expression node) {
    if (node instanceof Unary unary
        && unary.curve instanceof PowerCurve power
        && power.exponent.length == 1
        && unary.child instanceof Unknown) {
      return power.exponent[0];
    }
    return node instanceof Unknown ? 1 : Double.NaN;
  }

  /** Returns the bounds while the unknown's given power is in a range. */
  Along along(Range range, double power) {
    return new Along(range, power);
  }

  /** One row of a part, held to a piece of its range. */
  private record Narrowed(Expression node, int row, Motion values) {}

  /** One stretch. It belongs to one thread. */
  final class Along {
    private final Range range;
    private final double power;

    /** Sums of rows, which many rows may use. */
    private @Nullable Map<Expression, Motion[]> totals;

    private @Nullable Narrowed narrowed;

    private Along(Range range, double power) {
      this.range = range;
      this.power = power;
    }

    /** Returns those of the sum of the root's rows. */
    Motion total() {
      Motion sum = row(0);
      for (int row = 1; row < root.width; row++) {
        sum = sum.plus(row(row));
      }
      return sum;
    }

    /** Returns the {@link Motion#bulge} of a multiple of that sum. */
    double bulge(double weight) {
      double whole = total().times(weight).bulge(range.to() - range.from());
      return whole == 0
          ? 0
          : Math.min(whole, Grids.sum(root.width, row -> bulge(root, row, weight)));
    }

    /** Term by term, a kink in one does not cost the others their tighter bounds. */
    private double bulge(Expression node, int row, double weight) {
      if (weight == 0 || fixed.containsKey(node)) {
        return 0;
      }
      if (node instanceof Affine affine) {
        return bulge(affine.child, row, weight * Expression.at(affine.scale, row));
      }
      if (node instanceof Sum sum) {
        return bulge(sum.left, row, weight) + bulge(sum.right, row, weight);
      }
      if (node instanceof Regrouped) {
        int[] rows = Objects.requireNonNull(sources.get(node))[row];
        return Grids.sum(rows.length, k -> bulge(node.children.get(0), rows[k], weight));
      }
      double whole = of(node, row).times(weight).bulge(range.to() - range.from());
      Expression wide = whole > 0 ? widest(node, row) : null;
      return wide == null ? whole : Math.min(whole, inPieces(node, row, weight, wide));
    }

    /**
     * Every set has its cost, say, in one piece of that cost's range. On the whole range, the
     * steepest slope would be taken together with the highest cost, which may be infinite.
     */
    private double inPieces(Expression node, int row, double weight, Expression wide) {
      Span span = Objects.requireNonNull(fixed.get(wide));
      double sign = span.high[row] > 0 ? 1 : -1;
      double end = Math.max(sign * span.low[row], sign * span.high[row]);
      double from = Math.min(sign * span.low[row], sign * span.high[row]);
      double most = 0;
      for (int piece = 1; from < end; piece++) {
        double to =
            piece == PIECES
                ? end
                : Math.min(
                    end,
                    from > 0 ? RATIO * from : Math.pow(RATIO, 1 - PIECES) * Math.min(end, 1e6));
        Along part = new Along(range, power);
        part.narrowed = new Narrowed(wide, row, Motion.constant(sign * from, sign * to));
        most = Math.max(most, part.of(node, row).times(weight).bulge(range.to() - range.from()));
        from = to;
      }
      return most;
    }

    /**
     * Returns the part of a row that is free of the unknown, and whose range is of the most orders
     * of size.
     */
    private @Nullable Expression widest(Expression node, int row) {
      if (fixed.containsKey(node)) {
        return spread(node, row) > RATIO ? node : null;
      }
      return node instanceof Regrouped
          ? null
          : node.children.stream()
              .map(child -> widest(child, row))
              .filter(Objects::nonNull)
              .max(Comparator.comparingDouble(own -> spread(own, row)))
              .orElse(null);
    }

    private double spread(Expression node, int row) {
      Span span = Objects.requireNonNull(fixed.get(node));
      return span.low[row] >= 0
          ? span.high[row] / (span.low[row] + 0.0)
          : span.high[row] <= 0 ? span.low[row] / -Math.abs(span.high[row]) : 0;
    }

    Motion row(int row) {
      return of(root, root.width == 1 ? 0 : row);
    }

    Motion of(Expression node, int row) {
      Span span = fixed.get(node);
      if (narrowed != null && narrowed.node.equals(node) && narrowed.row == row) {
        return narrowed.values;
      }
      if (span != null) {
        return Motion.constant(span.low[row], span.high[row]);
      }
      double own = powerOf(node) / power;
      if (Double.isNaN(own)) {
        return node.motion(row, this);
      }
      Motion plain = new Motion(range, new Range(1, 1), Motion.ZERO);
      return own == 1 ? plain : new PowerCurve(new double[] {own}, 1).motion(0, plain);
    }

    /** Returns those of one of a node's sums of its child's rows. */
    Motion sum(Regrouped node, int row) {
      if (totals == null) {
        totals = new HashMap<>();
      }
      int[] rows = Objects.requireNonNull(sources.get(node))[row];
      Motion[] known =
          rows.length == 1 ? null : totals.computeIfAbsent(node, unused -> new Motion[node.width]);
      if (known != null && known[row] != null) {
        return known[row];
      }
      Motion sum = Motion.constant(0, 0);
      for (int own : rows) {
        sum = sum.plus(of(node.children.get(0), own));
      }
      if (known != null) {
        known[row] = sum;
      }
      return sum;
    }
  }
}
