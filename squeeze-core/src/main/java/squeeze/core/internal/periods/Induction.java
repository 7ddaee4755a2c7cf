package squeeze.core.internal.periods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.ItemSet;
import squeeze.core.internal.base.Run;
import squeeze.core.internal.base.Tolerance;
import squeeze.internal.numerics.Grids;

/**
 * Backward induction over some sets of each period's open units: all of them, which is exact, or a
 * few likely ones.
 */
final class Induction {
  private final Cell cell;
  private final Run run;
  private final BitSet state;

  /** In the order of the periods that have an open unit. */
  private final Map<Integer, Stage> stages = new TreeMap<>();

  private static final class Stage {
    final int[] units;

    /**
     * The factors whose open units are all here, and those that have some in the period before too.
     */
    final List<Factor> own = new ArrayList<>();

    final List<Factor> joint = new ArrayList<>();

    /** In the order of the tie rule. */
    List<int[]> sets = List.of();

    /** What each set is worth from here on, less a constant; and the size of a tie. */
    double[] values = {};

    double tie;

    /** The best set after each of the period before. */
    int[] replies = {};

    Stage(int[] units) {
      this.units = units;
    }
  }

  Induction(Cell cell, Run run) {
    this.cell = cell;
    this.run = run;
    state = (BitSet) cell.lower.clone();
    int each = cell.web.periods.items();
    for (int from = 0, to = 0; from < cell.open.length; from = to) {
      while (to < cell.open.length && cell.open[to] / each == cell.open[from] / each) {
        to++;
      }
      stages.put(cell.open[from] / each, new Stage(Arrays.copyOfRange(cell.open, from, to)));
    }
    for (Factor factor : cell.factors) {
      int[] open = Arrays.stream(factor.units).filter(cell::isOpen).toArray();
      Stage stage = Objects.requireNonNull(stages.get(open[open.length - 1] / each));
      (open[0] < stage.units[0] ? stage.joint : stage.own).add(factor);
    }
  }

  private @Nullable Stage before(int period) {
    return stages.get(cell.web.periods.after(period));
  }

  /**
   * Tells whether no period has more open units than one number, nor two that are tied together
   * more than another.
   */
  boolean isWithin(int alone, int together) {
    return stages.entrySet().stream()
        .allMatch(
            own ->
                own.getValue().units.length <= alone
                    && (own.getValue().joint.isEmpty()
                        || own.getValue().units.length
                                + Objects.requireNonNull(before(own.getKey())).units.length
                            <= together));
  }

  /**
   * Returns the best state; null if none is allowed.
   *
   * @throws CancellationException if the search is stopped first
   */
  @Nullable BitSet overAll() {
    for (Stage stage : stages.values()) {
      int count = stage.units.length;
      stage.sets =
          IntStream.range(0, 1 << count)
              .mapToObj(
                  lacking ->
                      IntStream.range(0, count)
                          .filter(k -> (lacking >> (count - 1 - k) & 1) == 0)
                          .map(k -> stage.units[k])
                          .toArray())
              .toList();
    }
    return best();
  }

  /** The same where each period's set is that of one of some states. */
  @Nullable BitSet among(Collection<BitSet> states) {
    for (Stage stage : stages.values()) {
      stage.sets =
          states.stream()
              .map(own -> ItemSet.of(Arrays.stream(stage.units).filter(own::get).toArray()))
              .distinct()
              .sorted(ItemSet::compareInTies)
              .map(ItemSet::toArray)
              .toList();
    }
    return best();
  }

  private void put(int[] set, boolean isIn) {
    for (int unit : set) {
      state.set(unit, isIn);
    }
  }

  private @Nullable BitSet best() {
    stages.values().forEach(this::value);
    List<Integer> order = new ArrayList<>(stages.keySet());
    Collections.reverse(order);
    for (int period : order) {
      if (!reply(Objects.requireNonNull(stages.get(period)), before(period))) {
        return null;
      }
    }
    Map<Integer, Integer> picks = new HashMap<>();
    BitSet best = (BitSet) cell.lower.clone();
    stages.forEach(
        (period, stage) -> {
          int pick =
              stage
                  .replies[
                  stage.joint.isEmpty()
                      ? 0
                      : picks.getOrDefault(cell.web.periods.after(period), 0)];
          picks.put(period, pick);
          Arrays.stream(stage.sets.get(pick)).forEach(best::set);
        });
    return best;
  }

  private void requireTime() {
    if (run.overdue()) {
      throw new CancellationException();
    }
  }

  private void value(Stage stage) {
    stage.tie =
        Tolerance.TIE
            * Arrays.stream(stage.units).mapToDouble(unit -> Math.abs(cell.web.gains[unit])).sum();
    stage.values = new double[stage.sets.size()];
    double largest = 0;
    for (int k = 0; k < stage.values.length; k++) {
      requireTime();
      put(stage.sets.get(k), true);
      double size = 0;
      for (int unit : stage.sets.get(k)) {
        stage.values[k] += cell.web.gains[unit];
      }
      for (Factor factor : stage.own) {
        double value = factor.value(state);
        stage.values[k] += value;
        size += Math.abs(value);
      }
      largest = Double.isFinite(size) ? Math.max(largest, size) : largest;
      put(stage.sets.get(k), false);
    }
    stage.tie += 8 * Tolerance.ROUNDING * largest;
  }

  /** A factor of two periods, whose value is found once for each pair of its own states. */
  private final class Table {
    private final Factor factor;
    private final int[] rows;
    private final int[] columns;
    private final int width;
    private final double[] values;

    Table(Factor factor, Stage earlier, Stage stage) {
      this.factor = factor;
      rows = kinds(earlier);
      columns = kinds(stage);
      width = Arrays.stream(columns).max().orElse(0) + 1;
      long size = (Arrays.stream(rows).max().orElse(0) + 1L) * width;
      values = Grids.filled(size > 1 << 16 ? 0 : (int) size, Double.NaN);
    }

    /** Numbers the sets so that those which agree on the factor's units have one number. */
    private int[] kinds(Stage stage) {
      int[] kinds = new int[stage.sets.size()];
      for (int unit : factor.units) {
        if (Arrays.binarySearch(stage.units, unit) >= 0) {
          int[] split = new int[2 * kinds.length];
          for (int k = 0, count = 0; k < kinds.length; k++) {
            int part = 2 * kinds[k] + (Arrays.binarySearch(stage.sets.get(k), unit) >= 0 ? 1 : 0);
            split[part] = split[part] > 0 ? split[part] : ++count;
            kinds[k] = split[part] - 1;
          }
        }
      }
      return kinds;
    }

    /** The earlier set must be in the state. */
    double at(int row, int column, int[] set) {
      int place = rows[row] * width + columns[column];
      double value = values.length == 0 ? Double.NaN : values[place];
      if (Double.isNaN(value)) {
        put(set, true);
        value = factor.value(state);
        put(set, false);
        if (values.length > 0) {
          values[place] = value;
        }
      }
      return value;
    }
  }

  /**
   * Finds the best set after each of the period before, adds its worth to that one's, and tells
   * whether any is allowed.
   */
  private boolean reply(Stage stage, @Nullable Stage before) {
    Stage earlier = stage.joint.isEmpty() ? null : before;
    Table[] tables =
        earlier == null
            ? new Table[0]
            : stage.joint.stream()
                .map(factor -> new Table(factor, earlier, stage))
                .toArray(Table[]::new);
    double[] worth =
        Grids.filled(earlier == null ? 1 : earlier.sets.size(), Double.NEGATIVE_INFINITY);
    stage.replies = new int[worth.length];
    double[] totals = new double[stage.values.length];
    for (int row = 0; row < worth.length; row++) {
      if (earlier != null && earlier.values[row] == Double.NEGATIVE_INFINITY) {
        continue;
      }
      requireTime();
      int[] past = earlier == null ? new int[0] : earlier.sets.get(row);
      put(past, true);
      for (int k = 0; k < totals.length; k++) {
        double total = stage.values[k];
        for (int at = 0; at < tables.length && total > Double.NEGATIVE_INFINITY; at++) {
          total += tables[at].at(row, k, stage.sets.get(k));
        }
        totals[k] = total;
        worth[row] = Math.max(worth[row], total);
      }
      put(past, false);
      while (totals[stage.replies[row]]
          < worth[row] - stage.tie - 8 * Tolerance.ROUNDING * Math.abs(worth[row])) {
        stage.replies[row]++;
      }
    }
    double top = Arrays.stream(worth).max().orElseThrow();
    for (int row = 0; earlier != null && row < worth.length; row++) {
      earlier.values[row] += worth[row] - top;
    }
    if (earlier != null) {
      earlier.tie = Math.max(earlier.tie, stage.tie);
    }
    return top > Double.NEGATIVE_INFINITY;
  }
}
