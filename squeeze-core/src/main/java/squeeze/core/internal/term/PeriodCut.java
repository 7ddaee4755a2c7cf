package squeeze.core.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.ItemSet;
import squeeze.core.Periods;
import squeeze.core.internal.periods.Piece;
import squeeze.internal.numerics.Require;

/**
 * A term's rows, sorted by what they tie together over periods. It does not depend on their
 * weights, so it serves every type. Immutable.
 */
final class PeriodCut {
  /** Some rows, as a function of some units. */
  static final class Part {
    final int[] rows;
    final int[] units;
    final Expression expression;

    private volatile @Nullable Remembered remembered;

    private Part(int[] rows, int[] units, Expression expression) {
      this.rows = rows;
      this.units = units;
      this.expression = expression;
    }

    /** Returns it with a memory, if it is one small and finite row. */
    @Nullable Remembered remembered() {
      if (remembered == null
          && rows.length == 1
          && units.length <= Piece.MOST_TABLED
          && expression.span().isFinite()) {
        remembered = new Remembered(expression);
      }
      return remembered;
    }
  }

  /**
   * By row: the unit, if the row depends on no more than that and its past, and otherwise -1; and
   * then its four values.
   */
  final int[] units;

  final double[] tables;

  /**
   * The other rows: those of one period, and those of two, by their one unit in the later if they
   * have only one.
   */
  final List<Part> within = new ArrayList<>();

  final List<Part> across = new ArrayList<>();

  PeriodCut(Expression term, Periods periods) {
    int each = periods.items();
    Reach reach = Reach.of(term, new HashMap<>());
    units = new int[term.width];
    Map<Integer, IntStream.Builder> byPeriod = new TreeMap<>();
    Map<Integer, IntStream.Builder> byUnit = new TreeMap<>();
    for (int row = 0; row < units.length; row++) {
      int last = Math.max(0, reach.last[row]);
      int first = reach.first[row];
      boolean isOwn =
          reach.next[row] < 0 || (reach.next[row] == first && first == periods.before(last));
      units[row] = isOwn ? last : -1;
      if (!isOwn) {
        Require.that(
            first / each == last / each || first / each == periods.after(last / each),
            "a term may span only a period and the one before");
        (first / each == last / each ? byPeriod : byUnit)
            .computeIfAbsent(
                first / each == last / each
                    ? last / each
                    : reach.next[row] / each < last / each ? last : -1 - last / each,
                unused -> IntStream.builder())
            .add(row);
      }
    }
    tables =
        byPeriod.size() + byUnit.size() > 0 && Arrays.stream(units).allMatch(unit -> unit < 0)
            ? new double[0]
            : tables(term, periods);
    Slicer slicer = new Slicer();
    byPeriod.forEach(
        (period, rows) ->
            within.add(
                part(
                    slicer,
                    term,
                    rows.build().toArray(),
                    IntStream.range(period * each, (period + 1) * each).toArray())));
    for (IntStream.Builder builder : byUnit.values()) {
      int[] rows = builder.build().toArray();
      across.add(part(slicer, term, rows, slicer.itemsOf(term, rows)));
    }
  }

  private static Part part(Slicer slicer, Expression term, int[] rows, int[] units) {
    return new Part(rows, units, slicer.cut(term, rows, units));
  }

  /**
   * A unit and its past lie at depths of different parity, so four sets give every row's four
   * values.
   */
  private double[] tables(Expression term, Periods periods) {
    int[] parity = new int[periods.count()];
    Arrays.setAll(
        parity, period -> periods.after(period) < 0 ? 0 : 1 - parity[periods.after(period)]);
    double[] all = new double[4 * units.length];
    for (int states = 0; states < 4; states++) {
      int own = states;
      double[] values =
          Parts.evaluate(
              term,
              ItemSet.of(
                  IntStream.range(0, term.items)
                      .filter(unit -> (own >> parity[unit / periods.items()] & 1) != 0)
                      .toArray()));
      for (int row = 0; row < units.length; row++) {
        int now = units[row] < 0 ? 0 : parity[units[row] / periods.items()];
        all[4 * row + 2 * (states >> (1 - now) & 1) + (states >> now & 1)] = values[row];
      }
    }
    return all;
  }

  /** Adds the weighted tables to those of all units, and returns the signs of their links. */
  int addTables(double[] weights, double[] history) {
    int signs = Signs.ZERO;
    for (int row = 0; row < units.length; row++) {
      if (units[row] >= 0 && weights[row] != 0) {
        for (int place = 0; place < 4; place++) {
          history[4 * units[row] + place] +=
              tables[4 * row + place] == 0 ? 0 : weights[row] * tables[4 * row + place];
        }
        double link =
            (tables[4 * row + 3] - tables[4 * row + 2]) - (tables[4 * row + 1] - tables[4 * row]);
        signs |= Double.isNaN(link) ? Signs.ANY : Signs.of(weights[row] * link);
      }
    }
    return signs;
  }
}
