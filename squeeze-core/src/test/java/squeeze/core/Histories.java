package squeeze.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;

/** A random payoff over a path or a tree, as a term and by plain loops over sets of bits. */
final class Histories {
  private static final int MARKETS = 3;

  private interface Step {
    double at(int period, int before, int now);
  }

  final Periods periods;
  final List<Constraint> constraints = new ArrayList<>();
  final double[] costs;
  Term revenue;

  private final SplittableRandom random;
  private final boolean whole;
  private final int items;
  private final int count;
  private final int units;
  private final int initial;
  private final double[] weights;

  /** By period and set, what does not depend on the past. */
  private final double[][] alone;

  private final List<Step> steps = new ArrayList<>();

  Histories(long seed, int items, int count) {
    random = new SplittableRandom(seed);
    whole = seed % 4 == 0;
    this.items = items;
    this.count = count;
    units = items * count;
    boolean isTree = random.nextBoolean();
    int[] after =
        IntStream.range(0, count)
            .map(t -> t == 0 ? -1 : isTree ? random.nextInt(t) : t - 1)
            .toArray();
    periods = Periods.of(after, items);
    initial = random.nextBoolean() ? 0 : random.nextInt(1 << items);
    weights = new double[count];
    Arrays.setAll(
        weights, t -> t == 0 || whole ? 1 : weights[after[t]] * random.nextDouble(0.3, 1));
    alone = new double[count][1 << items];
    costs = Grids.vector(units, unit -> weights[unit / items] * number(0.1, 0.9));
    revenue = Term.constant(units, 0).over(periods);
    do {
      addMarkets();
    } while (random.nextInt(4) == 0);
    addHistory();
    for (int k = random.nextInt(5) - 2; k > 0; k--) {
      addConstraint();
    }
  }

  private double number(double from, double to) {
    double drawn = random.nextDouble(from, to);
    return whole ? Math.rint(4 * drawn) / 4 : drawn;
  }

  Term payoff() {
    return revenue.minus(Term.sum(costs));
  }

  private static int bit(int set, int item) {
    return set >> item & 1;
  }

  private int[] ofUnits(IntUnaryOperator map) {
    return IntStream.range(0, units).map(map).toArray();
  }

  private Term now() {
    return Term.members(units, ofUnits(unit -> unit));
  }

  /** For each unit, whether the period before has the item so many places on. */
  private Term before(int shift) {
    IntUnaryOperator other = unit -> unit - unit % items + (unit + shift) % items;
    return Term.members(units, ofUnits(unit -> Math.max(0, periods.before(other.applyAsInt(unit)))))
        .times(Grids.vector(units, unit -> unit < items ? 0 : 1))
        .plus(Grids.vector(units, unit -> unit < items ? bit(initial, other.applyAsInt(unit)) : 0));
  }

  private Term byPeriod(Term rows) {
    return rows.totals(count, ofUnits(unit -> unit / items));
  }

  private void addMarkets() {
    double[] pull = Grids.vector(units * MARKETS, at -> number(0.4, 1));
    int[] row =
        IntStream.range(0, pull.length)
            .map(at -> at / MARKETS / items * MARKETS + at % MARKETS)
            .toArray();
    int[] unit = IntStream.range(0, pull.length).map(at -> at / MARKETS).toArray();
    Term reach = Term.sums(units, count * MARKETS, row, unit, pull);
    double[] numbers = Grids.vector(count * MARKETS, at -> number(0.5, 0.8));
    int kind = random.nextInt(10);
    Term rows =
        switch (kind) {
          case 0, 1, 2 -> reach.power(numbers);
          case 3 -> reach.power(1.5).times(0.25);
          case 4 -> reach.over(reach.plus(numbers)).times(3);
          case 5 -> reach.plus(-1).max(numbers).times(0.5);
          case 6 -> reach.log();
          case 7 -> reach.above(numbers, true).max(reach.times(0.25)).times(reach.plus(1).log());
          default ->
              Term.best(
                      units,
                      row,
                      kind == 8
                          ? new int[][] {unit}
                          : new int[][] {
                            unit,
                            IntStream.of(unit)
                                .map(own -> own - own % items + (own + 1) % items)
                                .toArray()
                          },
                      pull,
                      new double[numbers.length])
                  .times(3);
        };
    revenue =
        revenue.plus(rows.times(Grids.vector(numbers.length, at -> weights[at / MARKETS])).total());
    for (int at = 0; at < numbers.length; at++) {
      for (int set = 0; set < 1 << items; set++) {
        double x = 0;
        double best = 0;
        for (int item = 0; item < items; item++) {
          double own =
              bit(set, item) * pull[(at / MARKETS * items + item) * MARKETS + at % MARKETS];
          x += own;
          best = Math.max(best, kind == 8 ? own : own * bit(set, (item + 1) % items));
        }
        alone[at / MARKETS][set] +=
            weights[at / MARKETS]
                * switch (kind) {
                  case 0, 1, 2 -> Math.pow(x, numbers[at]);
                  case 3 -> Math.pow(x, 1.5) / 4;
                  case 4 -> 3 * x / (x + numbers[at]);
                  case 5 -> Math.max(x - 1, numbers[at]) / 2;
                  case 6 -> Math.log(x);
                  case 7 -> Math.max(x >= numbers[at] ? 1 : 0, x / 4) * Math.log(1 + x);
                  default -> 3 * best;
                };
      }
    }
  }

  /**
   * Sunk costs, and perhaps rewards for entry, costs of exit, extended gravity or costs of
   * adjustment.
   */
  private void addHistory() {
    int kind = random.nextInt(7);
    double[] sunk =
        Grids.vector(units, unit -> weights[unit / items] * number(kind == 0 ? -0.5 : 0, 0.8));
    double exit = kind == 1 ? 0.5 : 0;
    double relief = kind == 2 || kind == 3 ? 0.75 : 0;
    double adjustment = kind == 4 ? 0.125 : 0;
    Term entries = before(0).times(-1).plus(1).times(sunk);
    Term cost =
        (relief > 0 ? entries.times(before(1).max(before(2)).times(-relief).plus(1)) : entries)
            .where(now())
            .total();
    cost = cost.plus(before(0).times(now().times(-1).plus(1)).times(sunk).times(exit).total());
    if (adjustment > 0) {
      cost =
          cost.plus(
              byPeriod(now().minus(before(0))).power(2).times(weights).times(adjustment).total());
    }
    revenue = revenue.minus(cost);
    steps.add(
        (t, before, now) -> {
          int growth = Integer.bitCount(now) - Integer.bitCount(before);
          double sum = adjustment * weights[t] * growth * growth;
          for (int moved = before ^ now; moved != 0; moved &= moved - 1) {
            int item = Integer.numberOfTrailingZeros(moved);
            sum +=
                sunk[t * items + item]
                    * (bit(now, item) == 0
                        ? exit
                        : 1
                            - relief
                                * (bit(before, (item + 1) % items)
                                    | bit(before, (item + 2) % items)));
          }
          return -sum;
        });
  }

  /** A cap, no closing, a cap on openings, or a limit to growth both ways. */
  private void addConstraint() {
    int kind = random.nextInt(4);
    int most = kind == 1 ? 0 : 1 + random.nextInt(kind == 0 ? items : 2);
    Term rows =
        switch (kind) {
          case 0 -> byPeriod(now());
          case 1 -> before(0).minus(now());
          case 2 -> byPeriod(before(0).times(-1).plus(1).times(now()));
          default -> byPeriod(now().minus(before(0)));
        };
    double least = kind == 3 ? -1 : Double.NEGATIVE_INFINITY;
    constraints.addAll(rows.over(periods).between(least, most).orElseThrow());
    steps.add(
        (t, before, now) -> {
          int sum =
              switch (kind) {
                case 0 -> Integer.bitCount(now);
                case 1 -> Integer.bitCount(before & ~now);
                case 2 -> Integer.bitCount(now & ~before);
                default -> Integer.bitCount(now) - Integer.bitCount(before);
              };
          return sum >= least && sum <= most ? 0 : Double.NEGATIVE_INFINITY;
        });
  }

  private double earned(int t, int before, int now) {
    double sum = alone[t][now];
    for (Step step : steps) {
      sum += step.at(t, before, now);
    }
    return sum;
  }

  /** Returns the payoff of all periods' sets, which is minus infinity if they are not allowed. */
  double value(ItemSet all, double type) {
    int[] sets =
        IntStream.range(0, count)
            .map(t -> periods.setOf(all, t).stream().map(item -> 1 << item).sum())
            .toArray();
    return type
            * Grids.sum(count, t -> earned(t, t == 0 ? initial : sets[periods.after(t)], sets[t]))
        - all.sum(costs);
  }

  /** Returns the best payoff, by backward induction. */
  double best(double type) {
    double[][] ahead =
        Grids.matrix(
            count,
            1 << items,
            (t, set) -> -Grids.sum(items, item -> bit(set, item) * costs[t * items + item]));
    for (int t = count - 1; t > 0; t--) {
      for (int before = 0; before < 1 << items; before++) {
        ahead[periods.after(t)][before] += reply(t, before, ahead[t], type);
      }
    }
    return reply(0, initial, ahead[0], type);
  }

  private double reply(int t, int before, double[] ahead, double type) {
    double best = Double.NEGATIVE_INFINITY;
    for (int now = 0; now < ahead.length; now++) {
      best = Math.max(best, type * earned(t, before, now) + ahead[now]);
    }
    return best;
  }
}
