package squeeze.core.internal.periods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Constraint;
import squeeze.core.ItemSet;
import squeeze.core.Periods;
import squeeze.core.internal.base.Tolerance;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Require;

/**
 * One agent's payoff over periods and its constraints, as a gain for each unit and factors. It
 * belongs to one search.
 */
final class Web {
  final Periods periods;
  final double[] gains;
  final List<Factor> factors = new ArrayList<>();
  private final List<List<Factor>> byUnit = new ArrayList<>();
  private final double[] history;

  /** The share of a full step with which prices last moved. */
  double length = 1;

  Web(Dynamic payoff, double scale, double[] costs, List<Constraint> constraints) {
    periods = payoff.periods;
    int each = periods.items();
    gains = Grids.vector(costs.length, unit -> scale * payoff.gains[unit] - costs[unit]);
    history = Grids.vector(4 * costs.length, at -> scale * payoff.history[at]);
    List<List<Constraint>> byPeriod =
        Stream.<List<Constraint>>generate(ArrayList::new).limit(periods.count()).toList();
    for (Constraint constraint : constraints) {
      int[] units = constraint.items();
      int last = Arrays.stream(units).max().orElse(0) / each;
      if (constraint.stays().length == 0
          && Arrays.stream(units).allMatch(unit -> unit / each == last)) {
        byPeriod
            .get(last)
            .add(
                Constraint.between(
                    Arrays.stream(units).map(unit -> unit % each).toArray(),
                    constraint.weights(),
                    constraint.least(),
                    constraint.most()));
      } else {
        addQuota(constraint, last, 1, constraint.most());
        addQuota(constraint, last, -1, -constraint.least());
      }
    }
    for (int period = 0; period < periods.count(); period++) {
      if (payoff.within.get(period).isPresent() || !byPeriod.get(period).isEmpty()) {
        factors.add(
            new Block(
                periods,
                IntStream.range(period * each, (period + 1) * each).toArray(),
                payoff.within.get(period).orElse(null),
                scale,
                true,
                byPeriod.get(period)));
      }
    }
    payoff.across.forEach(
        piece -> factors.add(new Block(periods, piece.units(), piece, scale, false, List.of())));
    for (int unit = 0; unit < gains.length; unit++) {
      double[] table = Arrays.copyOfRange(history, 4 * unit, 4 * unit + 4);
      if (!Grids.isZero(table)) {
        factors.add(new Edge(periods.before(unit), unit, table));
      }
      byUnit.add(new ArrayList<>(3));
    }
    factors.forEach(
        factor -> Arrays.stream(factor.units).forEach(unit -> byUnit.get(unit).add(factor)));
  }

  /**
   * States that break a constraint by themselves are ruled out of their units' tables, and that is
   * all of one such as "never close".
   */
  private void addQuota(Constraint constraint, int period, int sign, double limit) {
    if (limit == Double.POSITIVE_INFINITY) {
      return;
    }
    int each = periods.items();
    int[] units = constraint.items();
    double[] weights = constraint.weights();
    double[] stays = Arrays.copyOf(constraint.stays(), units.length);
    Map<Integer, double[]> tables = new TreeMap<>();
    double size = Math.abs(limit);
    for (int k = 0; k < units.length; k++) {
      boolean isNow = units[k] / each == period;
      Require.that(
          isNow || (units[k] / each == periods.after(period) && stays[k] == 0),
          "a constraint may span only a period and the one before");
      double[] table =
          tables.computeIfAbsent(period * each + units[k] % each, unused -> new double[4]);
      table[isNow ? 1 : 2] += sign * weights[k];
      table[3] += sign * (weights[k] + stays[k]);
      size += Double.isFinite(weights[k]) ? Math.abs(weights[k]) + Math.abs(stays[k]) : 0;
    }
    double allowed = limit + Tolerance.TIE * size;
    tables.forEach(
        (unit, table) -> {
          for (int place = 0; place < 4; place++) {
            if (table[place] > (tables.size() == 1 ? allowed : Double.MAX_VALUE)) {
              history[4 * unit + place] = Double.NEGATIVE_INFINITY;
              table[place] = 0;
            }
          }
        });
    if (tables.size() > 1) {
      factors.add(
          new Quota(
              tables.entrySet().stream()
                  .map(own -> new Edge(periods.before(own.getKey()), own.getKey(), own.getValue()))
                  .toList(),
              allowed));
    }
  }

  List<Factor> factorsOf(int unit) {
    return byUnit.get(unit);
  }

  /** Returns the factors of some units, each once. */
  List<Factor> factorsOf(int[] units) {
    Set<Factor> all = new LinkedHashSet<>();
    for (int unit : units) {
      all.addAll(byUnit.get(unit));
    }
    return List.copyOf(all);
  }

  /** Returns by how much one allowed state beats another, or 0 if they tie. */
  double advantage(BitSet first, BitSet second) {
    BitSet apart = (BitSet) first.clone();
    apart.xor(second);
    int[] units = apart.stream().toArray();
    double sum = 0;
    double tie = 0;
    for (int unit : units) {
      sum += first.get(unit) ? gains[unit] : -gains[unit];
      tie += Tolerance.TIE * Math.abs(gains[unit]);
    }
    for (Factor factor : factorsOf(units)) {
      double one = factor.value(first);
      double other = factor.value(second);
      sum += one - other;
      tie +=
          one == other
              ? 0
              : Tolerance.TIE * Math.abs(one - other) + 4 * Tolerance.ROUNDING * Math.abs(one);
    }
    return Math.abs(sum) <= tie ? 0 : sum;
  }

  /** Returns the better of two allowed states, by the tie rule if need be. */
  @Nullable BitSet better(@Nullable BitSet first, @Nullable BitSet second) {
    if (first == null || second == null) {
      return first == null ? second : first;
    }
    double advantage = advantage(first, second);
    return advantage > 0
            || (advantage == 0 && ItemSet.copyOf(first).winsTieWith(ItemSet.copyOf(second)))
        ? first
        : second;
  }
}
