package squeeze.core.internal.term;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import squeeze.core.ItemSet;
import squeeze.core.Range;
import squeeze.core.internal.base.ExactSum;
import squeeze.core.internal.base.Tolerance;
import squeeze.internal.numerics.Grids;

/**
 * A weighted sum of the rows of some expressions, with their graph laid out so that children come
 * first.
 */
final class Program {
  final int items;
  final List<Expression> nodes;

  /** For each node, the places of its children, and the weights of its rows in the sum, or null. */
  private final int[][] inputs;

  private final double[] @Nullable [] weights;

  private final AtomicReference<Change @Nullable []> spare = new AtomicReference<>();

  /** A set, or shares of the items, with every node's values there. */
  static final class State {
    final double[] set;
    final double[][] values;

    State(double[] set, double[][] values) {
      this.set = set;
      this.values = values;
    }

    State copy() {
      return new State(
          set.clone(), Arrays.stream(values).map(double[]::clone).toArray(double[][]::new));
    }
  }

  Program(int items, Map<Expression, double[]> outputs) {
    this.items = items;
    Map<Expression, Integer> places = new LinkedHashMap<>();
    outputs.keySet().forEach(output -> visit(output, places));
    nodes = List.copyOf(places.keySet());
    inputs =
        nodes.stream()
            .map(
                node ->
                    node.children.stream()
                        .mapToInt(child -> places.getOrDefault(child, -1))
                        .toArray())
            .toArray(int[][]::new);
    weights = nodes.stream().map(outputs::get).toArray(double[][]::new);
  }

  static void visit(Expression node, Map<Expression, Integer> places) {
    if (!places.containsKey(node)) {
      for (Expression child : node.children) {
        visit(child, places);
      }
      places.put(node, places.size());
    }
  }

  private <T> T[] of(int node, T[] all) {
    T[] own = Arrays.copyOf(all, inputs[node].length);
    for (int k = 0; k < own.length; k++) {
      own[k] = all[inputs[node][k]];
    }
    return own;
  }

  double[] shares(IntPredicate set) {
    return Grids.vector(items, item -> set.test(item) ? 1 : 0);
  }

  State at(ItemSet set) {
    return at(shares(set::contains));
  }

  State at(double[] set) {
    double[][] values = new double[nodes.size()][];
    for (int node = 0; node < values.length; node++) {
      evaluate(node, set, values);
    }
    return new State(set, values);
  }

  /** Returns the state of a set that has at least what another has, whose sums it takes over. */
  State grown(State smaller, double[] set) {
    double[][] values = new double[nodes.size()][];
    for (int node = 0; node < values.length; node++) {
      if (nodes.get(node) instanceof Linear sum) {
        values[node] = smaller.values[node].clone();
        for (int item = 0; item < items; item++) {
          if (set[item] > smaller.set[item]) {
            sum.add(item, set[item] - smaller.set[item], values[node]);
          }
        }
      } else if (nodes.get(node) instanceof Unary unary) {
        values[node] =
            unary.updated(
                smaller.values[inputs[node][0]], smaller.values[node], values[inputs[node][0]]);
      } else {
        evaluate(node, set, values);
      }
    }
    return new State(set, values);
  }

  private void evaluate(int node, double[] set, double[][] values) {
    values[node] = new double[nodes.get(node).width];
    nodes.get(node).evaluate(set, of(node, values), values[node]);
  }

  private interface Cell {
    double of(int node, int row, double weight);
  }

  private double sum(Cell cell) {
    double sum = 0;
    for (int node = 0; node < weights.length; node++) {
      double[] own = weights[node];
      for (int row = 0; own != null && row < own.length; row++) {
        sum += own[row] == 0 ? 0 : cell.of(node, row, own[row]);
      }
    }
    return sum;
  }

  double value(State state) {
    return sum((node, row, weight) -> weight * state.values[node][row]);
  }

  double size(State state) {
    return sum((node, row, weight) -> Math.abs(weight * state.values[node][row]));
  }

  /** The same of the terms that are not the same on all sets of a box. */
  double size(State state, Span[] spans) {
    return sum(
        (node, row, weight) ->
            spans[node].low[row] == spans[node].high[row]
                ? 0
                : Math.abs(weight * state.values[node][row]));
  }

  /** Subtracts row by row, so that those which are the same leave no dust. */
  double difference(State first, State second) {
    return sum(
        (node, row, weight) -> weight * (first.values[node][row] - second.values[node][row]));
  }

  /**
   * Adds one set's value less another's to a sum, term by term. A term's difference is that of its
   * two values, which is good to their rounding, or else that of its two rises from the sets'
   * common part, which is good to theirs. The second is taken where it is finer, and agrees with
   * the first: beside a jump it may not.
   */
  void subtract(ItemSet first, ItemSet second, ExactSum sum) {
    State common = at(first.intersection(second));
    double[][] atFirst = grown(common, shares(first::contains)).values;
    double[][] atSecond = grown(common, shares(second::contains)).values;
    Change[] toFirst = borrow();
    Change[] toSecond = borrow();
    boolean hasRises =
        follows(common, General.move(common, first.minus(second).toArray(), 1), toFirst)
            && follows(common, General.move(common, second.minus(first).toArray(), 1), toSecond);
    for (int node = 0; node < weights.length; node++) {
      double[] own = weights[node];
      for (int row = 0; own != null && row < own.length; row++) {
        double apart = atFirst[node][row] - atSecond[node][row];
        double size = Math.abs(atFirst[node][row]) + Math.abs(atSecond[node][row]);
        double blur = Tolerance.TIE / 2 * Math.abs(apart) + Tolerance.ROUNDING * size;
        double up = toFirst[node].by[row];
        double down = toSecond[node].by[row];
        double finer = Tolerance.TIE / 2 * (Math.abs(up) + Math.abs(down));
        boolean byRises =
            hasRises && finer < blur && Math.abs(up - down - apart) <= Tolerance.TERM * size;
        if (own[row] != 0) {
          sum.add(
              own[row] * (byRises ? up - down : apart),
              Math.abs(own[row]) * (byRises ? finer : apart == 0 ? 0 : blur));
        }
      }
    }
    handBack(toFirst);
  }

  /** Returns a number that no set of a box exceeds. */
  double ceiling(Span[] spans) {
    return sum(
        (node, row, weight) ->
            weight * (weight > 0 ? spans[node].high[row] : spans[node].low[row]));
  }

  Span[] spans(double[] lower, double[] upper) {
    Span[] spans = new Span[nodes.size()];
    for (int node = 0; node < spans.length; node++) {
      spans[node] = new Span(nodes.get(node).width);
      nodes.get(node).range(lower, upper, of(node, spans), spans[node]);
    }
    return spans;
  }

  /**
   * Lends a workspace for changes at one set, which is handed back to spare the next caller a new
   * one.
   */
  Change[] borrow() {
    return Objects.requireNonNullElseGet(spare.getAndSet(null), () -> workspace(false));
  }

  void handBack(Change[] workspace) {
    spare.set(workspace);
  }

  Change[] workspace(boolean ranges) {
    return nodes.stream().map(node -> new Change(node.width, ranges)).toArray(Change[]::new);
  }

  /**
   * Returns what a move changes, leaving each node's part in the workspace; NaN if digits would be
   * lost.
   */
  double change(State state, Expression.Move move, Change[] changes) {
    if (!follows(state, move, changes)) {
      return Double.NaN;
    }
    double sum = 0;
    for (int node = 0; node < changes.length; node++) {
      Change out = changes[node];
      double[] own = weights[node];
      for (int k = 0; own != null && k < out.count; k++) {
        sum += own[out.rows[k]] * out.by[out.rows[k]];
      }
    }
    return sum;
  }

  /** Leaves each node's change in the workspace, and tells whether all have kept their digits. */
  private boolean follows(State state, Expression.Move move, Change[] changes) {
    for (int node = 0; node < changes.length; node++) {
      Change out = changes[node];
      out.clear();
      if (!nodes
          .get(node)
          .change(move, state.values[node], of(node, state.values), of(node, changes), out)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Bounds what an item adds to any set of a box, with a margin as a share of the amounts at stake.
   */
  Range spread(int item, Span[] spans, Change[] changes, double margin) {
    double least = 0;
    double most = 0;
    double size = 0;
    for (int node = 0; node < changes.length; node++) {
      Change out = changes[node];
      out.clear();
      nodes.get(node).spread(item, spans[node], of(node, spans), of(node, changes), out);
      double[] own = weights[node];
      for (int k = 0; own != null && k < out.count; k++) {
        int row = out.rows[k];
        if (own[row] != 0) {
          double all = spans[node].high[row] - spans[node].low[row];
          double a = own[row] * Math.max(-all, out.by[row]);
          double b = own[row] * Math.min(all, out.most[row]);
          least += Math.min(a, b);
          most += Math.max(a, b);
          size +=
              Math.abs(a)
                  + Math.abs(b)
                  + Math.abs(own[row])
                      * (Math.abs(spans[node].low[row]) + Math.abs(spans[node].high[row]));
        }
      }
    }
    return Jet.between(least - margin * size, most + margin * size);
  }

  /**
   * After {@link #spread}, names by a number each row of the sum on which the item's effect is not
   * constant.
   */
  void forEachVarying(Change[] changes, Span[] spans, LongConsumer action) {
    for (int node = 0; node < changes.length; node++) {
      double[] own = weights[node];
      Change change = changes[node];
      for (int k = 0; own != null && k < change.count; k++) {
        int row = change.rows[k];
        if (own[row] != 0
            && change.by[row] != change.most[row]
            && spans[node].low[row] != spans[node].high[row]) {
          action.accept((long) node << Integer.SIZE | row);
        }
      }
    }
  }

  /**
   * Returns a plane above the sum on a box, tight near a point. From the top down, each node hands
   * its weights to its children.
   */
  Plane plane(Span[] spans, State point, int[] possible) {
    Plane plane = new Plane(possible, items);
    double[][] handed = new double[nodes.size()][];
    for (int node = 0; node < handed.length; node++) {
      double[] own = weights[node];
      handed[node] = own == null ? new double[nodes.get(node).width] : own.clone();
    }
    for (int node = handed.length - 1; node >= 0; node--) {
      if (nodes.get(node) instanceof Binary curve && curve.isCurve()) {
        int base = nodes.indexOf(curve.base());
        curve.boundAsCurve(handed[node], spans[base], point.values[base], handed[base], plane);
      }
      nodes
          .get(node)
          .bound(
              handed[node],
              spans[node],
              of(node, spans),
              of(node, point.values),
              of(node, handed),
              plane);
    }
    return plane;
  }

  /** Tells whether every part is finite on every set. */
  boolean isFinite() {
    return nodes.stream().allMatch(Expression::hasFiniteRange);
  }

  /** Returns the name of the innermost part that is NaN, or else of one that is infinite. */
  String blame(State state) {
    for (DoublePredicate bad : List.<DoublePredicate>of(Double::isNaN, Double::isInfinite)) {
      for (int node = 0; node < nodes.size(); node++) {
        if (Arrays.stream(state.values[node]).anyMatch(bad)) {
          return nodes.get(node).name();
        }
      }
    }
    return "";
  }
}
