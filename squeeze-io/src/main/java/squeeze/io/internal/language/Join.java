package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import squeeze.io.internal.input.table.ArrayTable;

/**
 * The rows of a fold at which a sparse table, which is a factor of its body, has an entry. At all
 * others the body is zero.
 */
final class Join {
  private final Fold fold;
  private final Frame outer;
  private final ArrayCell cell;
  private final ArrayTable table;

  /** For each loop, the table's axis that it runs along; and the axes that are fixed outside. */
  private final int[] axes;

  private final int[] others;

  private Join(Fold fold, Frame outer, ArrayCell cell, int[] axes, int[] others) {
    this.fold = fold;
    this.outer = outer;
    this.cell = cell;
    table = cell.tableIn(outer);
    this.axes = axes;
    this.others = others;
  }

  /** Looks for a sparse factor that has each of the fold's variables as one subscript. */
  static Optional<Join> of(Fold fold, Frame outer) {
    return within(fold.body, fold, outer);
  }

  private static Optional<Join> within(Node node, Fold fold, Frame outer) {
    if (node instanceof Applied minus && minus.curve == Applied.Curve.MINUS) {
      return within(minus.argument, fold, outer);
    }
    if (node instanceof Arithmetic product
        && (product.operator == Arithmetic.Operator.TIMES
            || product.operator == Arithmetic.Operator.OVER)) {
      return within(product.left, fold, outer)
          .or(
              () ->
                  product.operator == Arithmetic.Operator.TIMES
                      ? within(product.right, fold, outer)
                      : Optional.empty());
    }
    if (!(node instanceof ArrayCell cell) || !cell.tableIn(outer).isSparse()) {
      return Optional.empty();
    }
    List<Integer> slots = cell.places.stream().map(place -> place.slot).toList();
    int[] axes = fold.loops.stream().mapToInt(loop -> slots.indexOf(loop.slot())).toArray();
    int[] others =
        IntStream.range(0, slots.size())
            .filter(axis -> (cell.places.get(axis).needs & Loop.bits(fold.loops)) == 0)
            .toArray();
    return Arrays.stream(axes).allMatch(axis -> axis >= 0)
            && axes.length + others.length == slots.size()
        ? Optional.of(new Join(fold, outer, cell, axes, others))
        : Optional.empty();
  }

  /**
   * Tells whether there are fewer entries to look at than the loops have rows, which over small
   * sets are few.
   */
  boolean pays() {
    Sets sets = outer.sets;
    double members =
        sets == null
            ? outer.setting.units
            : IntStream.range(0, sets.size()).map(sets::sizeOf).average().orElse(0);
    return table.entries() / (others.length == 0 ? 1.0 : table.labels(others[0]).size())
        < fold.loops.stream()
            .mapToDouble(loop -> loop.overSet() ? members : loop.size())
            .reduce(1, (a, b) -> a * b);
  }

  /**
   * Tells whether every set but the empty one meets a zero, since no entry has one item throughout.
   */
  boolean alwaysMeetsZero() {
    return fold.loops.stream().allMatch(loop -> loop.overSet() && loop.conditions().isEmpty())
        && IntStream.range(0, table.entries()).noneMatch(this::isDiagonal);
  }

  private boolean isDiagonal(int entry) {
    for (int axis : axes) {
      if (table.label(axis, entry) != table.label(axes[0], entry)) {
        return false;
      }
    }
    return true;
  }

  Frame frame() {
    int[][] fixed =
        Arrays.stream(others)
            .mapToObj(axis -> Indices.spread(cell.places.get(axis).of(outer), outer.size))
            .toArray(int[][]::new);
    int[] all = others.length == 0 ? IntStream.range(0, table.entries()).toArray() : new int[0];
    IntFunction<int[]> candidates =
        row -> others.length == 0 ? all : table.entriesAt(others[0], fixed[0][row]);
    double most =
        IntStream.range(0, outer.size).mapToDouble(row -> candidates.apply(row).length).sum();
    Unrolling.checkSize(most, outer.turns, fold.site);
    Sets sets = outer.sets;
    int[] chosen = sets == null ? new int[0] : Indices.spread(outer.rowsAt(Node.SET), outer.size);
    int[] rows = new int[(int) most];
    int[] entries = new int[rows.length];
    int count = list(candidates, fixed, chosen, rows, entries);
    int[] kept = Arrays.copyOf(entries, count);
    int[][] values = new int[axes.length][];
    Arrays.setAll(
        values, k -> Indices.spread(Indices.gather(table.labelsOf(axes[k]), kept), kept.length));
    double[] numbers = table.numbers(kept);
    return outer
        .refined(Arrays.copyOf(rows, count), fold.loops, values)
        .noting(cell, numbers)
        .where(Loop.withConditions(fold.loops));
  }

  /** Lists each outer row with each entry that fits it, and returns how many pairs there are. */
  private int list(
      IntFunction<int[]> candidates, int[][] fixed, int[] chosen, int[] rows, int[] entries) {
    Sets sets = outer.sets;
    int count = 0;
    for (int row = 0; row < outer.size; row++) {
      int[] own = candidates.apply(row);
      System.arraycopy(own, 0, entries, count, own.length);
      int end = count + own.length;
      for (int k = 1; k < others.length; k++) {
        end = keepAt(table.labelsOf(others[k]), fixed[k][row], entries, count, end);
      }
      for (int k = 0; sets != null && k < axes.length; k++) {
        end =
            fold.loops.get(k).overSet()
                ? sets.keepMembers(chosen[row], table.labelsOf(axes[k]), entries, count, end)
                : end;
      }
      Arrays.fill(rows, count, end, row);
      count = end;
    }
    return count;
  }

  /** Keeps, of the entries between two places, those with one label, and returns where they end. */
  private static int keepAt(int[] labels, int wanted, int[] entries, int from, int to) {
    int end = from;
    for (int at = from; at < to; at++) {
      entries[end] = entries[at];
      end += labels[entries[at]] == wanted ? 1 : 0;
    }
    return end;
  }
}
