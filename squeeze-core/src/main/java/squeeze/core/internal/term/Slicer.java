package squeeze.core.internal.term;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import squeeze.core.Range;
import squeeze.internal.numerics.Grids;

/**
 * Cuts some rows out of expressions, and numbers their items afresh. Each cut costs only as much as
 * it takes out. It belongs to one thread.
 */
final class Slicer {
  /** A sum's entries by row: those from a row's start to the next one's. */
  private static final class Entries {
    final int[] starts;
    final int[] items;
    final double[] weights;

    Entries(Linear sum) {
      starts = new int[sum.width + 1];
      for (int item = 0; item < sum.items; item++) {
        for (int k = 0, count = sum.count(item); k < count; k++) {
          starts[sum.place(item, k) + 1] += sum.weight(item, k) == 0 ? 0 : 1;
        }
      }
      Arrays.parallelPrefix(starts, Integer::sum);
      items = new int[starts[sum.width]];
      weights = new double[items.length];
      int[] next = starts.clone();
      for (int item = 0; item < sum.items; item++) {
        for (int k = 0, count = sum.count(item); k < count; k++) {
          if (sum.weight(item, k) != 0) {
            items[next[sum.place(item, k)]] = item;
            weights[next[sum.place(item, k)]++] = sum.weight(item, k);
          }
        }
      }
    }
  }

  private final Map<Expression, Entries> entries = new HashMap<>();
  private final Map<Expression, int[][]> sources = new HashMap<>();

  private Entries entries(Linear sum) {
    return entries.computeIfAbsent(sum, unused -> new Entries(sum));
  }

  private int[][] sources(Regrouped node) {
    return sources.computeIfAbsent(node, unused -> node.sources());
  }

  private int[] below(Regrouped node, int[] rows) {
    int[][] all = sources(node);
    return Arrays.stream(rows)
        .flatMap(row -> Arrays.stream(all[row]))
        .sorted()
        .distinct()
        .toArray();
  }

  /** Takes a {@link Best} or a {@link BestItem}. */
  static Best paths(Expression node) {
    return node instanceof BestItem top ? top.paths() : (Best) node;
  }

  /** Returns the items on which some rows depend, in rising order. */
  int[] itemsOf(Expression node, int[] rows) {
    return items(node, rows).sorted().distinct().toArray();
  }

  private IntStream items(Expression node, int[] rows) {
    if (node instanceof Linear sum) {
      Entries own = entries(sum);
      return Arrays.stream(rows)
          .flatMap(row -> Arrays.stream(own.items, own.starts[row], own.starts[row + 1]));
    }
    if (node instanceof Best || node instanceof BestItem) {
      Best best = paths(node);
      return Arrays.stream(rows)
          .flatMap(
              row ->
                  Arrays.stream(
                      best.stops,
                      best.starts[row] * best.length,
                      best.starts[row + 1] * best.length))
          .filter(item -> item < best.items);
    }
    int[] used =
        node instanceof Regrouped regrouped
            ? below(regrouped, rows)
            : node instanceof Affine affine
                ? Arrays.stream(rows).filter(row -> Expression.at(affine.scale, row) != 0).toArray()
                : rows;
    return node.children.stream().flatMapToInt(child -> items(child, used));
  }

  /**
   * Returns some rows, as a function of some items.
   *
   * @param rows in rising order
   * @param items in rising order. Any other stands only where a factor of zero hides it
   */
  Expression cut(Expression node, int[] rows, int[] items) {
    return new Cut(items).of(node, rows);
  }

  static double[] picked(double[] numbers, int[] rows) {
    return numbers.length == 1 ? numbers : Grids.select(numbers, rows);
  }

  private final class Cut {
    private final int[] items;
    private final boolean isRun;

    /** What is shared stays so, since that proves two things the same. */
    private final Map<Expression, Map.Entry<int[], Expression>> made = new HashMap<>();

    Cut(int[] items) {
      this.items = items;
      isRun = items[items.length - 1] - items[0] == items.length - 1;
    }

    private int local(int item) {
      return isRun
          ? Math.max(0, Math.min(items.length - 1, item - items[0]))
          : Math.max(0, Arrays.binarySearch(items, item));
    }

    Expression of(Expression node, int[] rows) {
      Map.Entry<int[], Expression> known = made.get(node);
      if (known == null || !Arrays.equals(known.getKey(), rows)) {
        known = Map.entry(rows, make(node, rows));
        known.getValue().call(node.name());
        made.put(node, known);
      }
      return known.getValue();
    }

    private Expression make(Expression node, int[] rows) {
      if (node instanceof Members members) {
        return new Members(
            items.length, Arrays.stream(rows).map(row -> local(members.item[row])).toArray());
      }
      if (node instanceof Linear sum) {
        return linear(entries(sum), rows);
      }
      if (node instanceof Affine affine) {
        return new Affine(
            of(affine.child, rows), picked(affine.scale, rows), picked(affine.shift, rows));
      }
      if (node instanceof Unary unary) {
        Expression child = of(unary.child, rows);
        return new Unary(child, unary.curve.inRows(rows, child));
      }
      if (node instanceof Binary both) {
        Expression left = of(both.left, rows);
        Expression right = of(both.right, rows);
        return node instanceof Product product
            ? new Product(left, right, product.gates)
            : node instanceof Sum ? new Sum(left, right) : new Greater(left, right);
      }
      if (node instanceof Regrouped regrouped) {
        return regrouped(regrouped, rows);
      }
      return node instanceof Unknown
          ? new Unknown(items.length, new Range(node.span().low[0], node.span().high[0]))
          : best(paths(node), rows);
    }

    private Expression linear(Entries all, int[] rows) {
      int count = Arrays.stream(rows).map(row -> all.starts[row + 1] - all.starts[row]).sum();
      int[] places = new int[count];
      int[] own = new int[count];
      double[] weights = new double[count];
      for (int k = 0, to = 0; k < rows.length; k++) {
        for (int at = all.starts[rows[k]]; at < all.starts[rows[k] + 1]; at++, to++) {
          places[to] = k;
          own[to] = local(all.items[at]);
          weights[to] = all.weights[at];
        }
      }
      Linear sum = Linear.sparse(items.length, rows.length, places, own, weights);
      return 2L * count > (long) items.length * rows.length
          ? Linear.dense(rows.length, sum.matrix().orElseThrow())
          : sum;
    }

    private Expression regrouped(Regrouped node, int[] rows) {
      int[] below = below(node, rows);
      int[][] all = sources(node);
      return new Regrouped(
          below.length == 0
              ? new Unknown(items.length, new Range(0, 0))
              : of(node.children.get(0), below),
          rows.length,
          IntStream.range(0, rows.length)
              .flatMap(k -> Arrays.stream(all[rows[k]]).map(row -> k))
              .toArray(),
          Arrays.stream(rows)
              .flatMap(row -> Arrays.stream(all[row]))
              .map(row -> Arrays.binarySearch(below, row))
              .toArray());
    }

    private Expression best(Best best, int[] rows) {
      int[] paths =
          Arrays.stream(rows)
              .flatMap(row -> IntStream.range(best.starts[row], best.starts[row + 1]))
              .toArray();
      int[][] stops = new int[best.length][];
      // A stop that only fills a path up is given as a repeat of the first.
      Arrays.setAll(
          stops,
          stop ->
              Arrays.stream(paths)
                  .map(
                      path ->
                          local(
                              best.stops[
                                  path * best.length
                                      + (best.stops[path * best.length + stop] == best.items
                                          ? 0
                                          : stop)]))
                  .toArray());
      return new Best(
          items.length,
          IntStream.range(0, rows.length)
              .flatMap(
                  k ->
                      IntStream.range(best.starts[rows[k]], best.starts[rows[k] + 1])
                          .map(path -> k))
              .toArray(),
          stops,
          Grids.select(best.values, paths),
          Grids.select(best.floor, rows));
    }
  }
}
