package squeeze.core.internal.periods;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.internal.base.Run;
import squeeze.core.internal.base.Tolerance;
import squeeze.internal.numerics.Grids;

/**
 * Bounds a cell by Lagrangian decomposition. Each block buys its units at prices, and is solved
 * exactly, and each item's path sells them. Whatever the prices, the sum of their best payoffs is a
 * bound, and where all agree it is the answer. Prices start from an {@link Opening} and follow a
 * {@link Course}, and quotas are priced alike.
 */
final class Dual {
  /** Every so many steps, the best mix of the latest choices is tried. */
  private static final int MIX_EVERY = 6;

  /** Steps are halved after so many that bring no better bound. */
  private static final int PATIENCE = 8;

  private final Cell cell;
  private final Run run;
  private final List<Buyer> markets = new ArrayList<>();
  private final List<Quota> quotas = new ArrayList<>();
  private final Chains paths;
  private Chains solved;

  /** The period of each price: those of the markets' units in turn, and then of the quotas. */
  private final int[] periods;

  private final Course course;
  private double[] bestPrices;
  private double length;
  private double size;
  private int idle;

  /** The fewest prices that have had to move in a step. */
  int disputes = Integer.MAX_VALUE;

  private final Deque<BitSet> latest = new ArrayDeque<>();

  /**
   * How often each open unit's buyers and its path have lately been at odds, or its path has
   * changed.
   */
  private final double[] quarrels;

  /** The best state known, which may lie outside the cell, and its payoff. */
  @Nullable BitSet incumbent;

  private double floor = Double.NEGATIVE_INFINITY;
  private double bound = Double.POSITIVE_INFINITY;

  Dual(Cell cell, @Nullable BitSet rival, Run run) {
    this.cell = cell;
    this.run = run;
    paths = new Chains(cell);
    for (Factor factor : cell.factors) {
      if (factor instanceof Edge edge) {
        paths.add(edge.unit, edge.table, 1);
      } else if (factor instanceof Block block) {
        markets.add(
            block.isOfOneUnit
                ? new Spillover(block, cell, run)
                : new Market(block, block.bounds(cell), cell, run));
      } else if (factor instanceof Quota quota && quota.excess(cell).to() > 0) {
        quotas.add(quota);
      }
    }
    solved = paths;
    List<Buyer> unpriced = markets.stream().filter(Buyer::isNew).toList();
    latest.addAll(unpriced.isEmpty() ? List.of() : new Opening(cell, paths, unpriced).price(run));
    length = Math.min(1, 4 * cell.web.length);

    quarrels = new double[cell.open.length];
    bestPrices = prices();
    periods =
        IntStream.concat(
                markets.stream()
                    .flatMapToInt(
                        market -> Arrays.stream(market.own).map(item -> periodOf(market.block))),
                quotas.stream().mapToInt(this::periodOf))
            .toArray();
    course = new Course(periods, paces());
    if (rival != null) {
      incumbent = rival;
      floor = cell.payoffOfOther(rival);
    }
  }

  private int periodOf(Factor factor) {
    return factor.units[factor.units.length - 1] / cell.web.periods.items();
  }

  private double[] prices() {
    return DoubleStream.concat(
            markets.stream()
                .flatMapToDouble(
                    market ->
                        Arrays.stream(market.own).mapToDouble(item -> market.block.prices[item])),
            quotas.stream().mapToDouble(quota -> quota.price))
        .toArray();
  }

  private void charge(double[] prices) {
    int at = 0;
    for (Buyer market : markets) {
      for (int item : market.own) {
        market.block.prices[item] = prices[at++];
      }
    }
    for (Quota quota : quotas) {
      quota.price = Math.max(0, prices[at++]);
    }
  }

  /**
   * A price moves in proportion to what is at stake in its period, which discounting and chances
   * make very unequal.
   */
  private double[] paces() {
    int each = cell.web.periods.items();
    double[] stakes = paths.sizes.clone();
    markets.forEach(
        market ->
            IntStream.range(0, market.own.length)
                .forEach(
                    k ->
                        stakes[market.positions[k]] +=
                            Math.abs(market.block.prices[market.own[k]])));
    Map<Integer, Double> byPeriod =
        IntStream.range(0, stakes.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    at -> cell.open[at] / each, Collectors.averagingDouble(at -> stakes[at])));
    double usual = Arrays.stream(stakes).filter(stake -> stake > 0).average().orElse(1);
    IntToDoubleFunction stake =
        unit -> Optional.ofNullable(byPeriod.get(unit / each)).filter(own -> own > 0).orElse(usual);
    return DoubleStream.concat(
            markets.stream()
                .flatMapToDouble(
                    market ->
                        Arrays.stream(market.positions)
                            .mapToDouble(at -> stake.applyAsDouble(cell.open[at]))),
            quotas.stream()
                .mapToDouble(
                    quota ->
                        stake.applyAsDouble(
                                Arrays.stream(quota.units).filter(cell::isOpen).max().orElseThrow())
                            / Math.pow(
                                quota.terms.stream()
                                    .flatMapToDouble(term -> Arrays.stream(term.table))
                                    .map(Math::abs)
                                    .max()
                                    .orElseThrow(),
                                2)))
        .toArray();
  }

  /** Solves everything at the present prices, and returns the bound. */
  private double evaluate() {
    solved = new Chains(paths);
    double total = 0;
    size = 0;
    for (Buyer market : markets) {
      double value = market.choose(solved);
      total += value;
      size += Math.abs(value);
      market.pay(solved);
    }
    for (Quota quota : quotas) {
      quota.terms.forEach(term -> solved.add(term.unit, term.table, -quota.price));
      total += quota.price * quota.limit;
    }
    size = Double.isFinite(size) ? Tolerance.PLAIN * size + Arrays.stream(solved.sizes).sum() : 0;
    return solved.solve() ? total + solved.best : Double.NEGATIVE_INFINITY;
  }

  private double tie() {
    return Tolerance.TIE * size;
  }

  /** Returns the most by which a state of the cell can beat the incumbent. */
  double gap() {
    return bound == Double.NEGATIVE_INFINITY ? bound : bound - floor;
  }

  /** Tells whether no state of the cell even ties with the incumbent. */
  boolean isBeaten() {
    return gap() < -2 * tie();
  }

  /** Tells whether none is better. */
  boolean isClosed() {
    return gap() <= 2 * tie();
  }

  /** Takes up to so many steps, and at least one. */
  void improve(int steps) {
    for (int step = 0; step < steps && (step == 0 || (!isClosed() && !run.stopped())); step++) {
      double value = evaluate();
      idle = value < bound ? 0 : idle + 1;
      if (value < bound) {
        bound = value;
        bestPrices = prices();
      }
      if (isBeaten()) {
        return;
      }

      double[] slopes = note();
      int disputed = (int) Arrays.stream(slopes).filter(slope -> slope != 0).count();
      idle = disputed < disputes ? 0 : idle;
      disputes = Math.min(disputes, disputed);
      length /= idle > 0 && idle % PATIENCE == 0 ? 2 : 1;
      if (step % MIX_EVERY == 0 || step == steps - 1 || Grids.isZero(slopes)) {
        mix();
      }
      if (!moves(slopes, value)) {
        return;
      }
    }
  }

  /** Remembers the choices, and returns by how much each price should rise. */
  private double[] note() {
    BitSet sold = solved.state();
    Arrays.setAll(quarrels, at -> 0.9 * quarrels[at]);
    BitSet bought = (BitSet) sold.clone();
    double[] slopes = new double[periods.length];
    int k = 0;
    for (Buyer market : markets) {
      market.meet(sold);
      for (int at = 0; at < market.own.length; at++, k++) {
        slopes[k] = (market.chosen[at] ? 1 : 0) - (solved.chosen[market.positions[at]] ? 1 : 0);
        quarrels[market.positions[at]] += Math.abs(slopes[k]);
        if (market.block.isStatic) {
          bought.set(cell.open[market.positions[at]], market.chosen[at]);
        }
      }
    }
    for (Quota quota : quotas) {
      double excess = quota.excess(sold);
      slopes[k++] =
          excess > 0 || (quota.price > 0 && excess < -1e-9 * Math.abs(quota.limit)) ? excess : 0;
    }
    BitSet last = latest.peekLast();
    for (int at = 0; at < quarrels.length && last != null; at++) {
      quarrels[at] += last.get(cell.open[at]) == sold.get(cell.open[at]) ? 0 : 1;
    }
    latest.addLast(bought);
    latest.addLast(sold);
    while (latest.size() > 4 * MIX_EVERY) {
      latest.removeFirst();
    }
    return slopes;
  }

  private void mix() {
    List<BitSet> states = new ArrayList<>(latest);
    states.add(incumbent == null ? cell.lower : incumbent);
    BitSet found = new Induction(cell, run).among(states);
    if (found != null) {
      incumbent = cell.web.better(found, incumbent);
      floor = found.equals(incumbent) ? cell.payoff(found) : floor;
    }
  }

  private boolean moves(double[] slopes, double value) {
    // Without a good state to aim at, it aims a little below the bound.
    double aim = length * Math.min(value - floor, value - bound + 0.02 * size);
    int[] runs = new int[cell.web.periods.count()];
    double[] aims = new double[runs.length];
    BitSet best = incumbent;
    if (best == null || !cell.contains(best)) {
      aims[0] = aim;
    } else {
      double[] gaps = gaps(best, slopes, runs);
      Arrays.setAll(aims, period -> Math.max(0, gaps[period]) * aim / (value - floor));
    }
    double[] prices = prices();
    boolean moves = course.move(prices, slopes, runs, aims);
    charge(prices);
    return moves;
  }

  /**
   * Finds the runs of periods in which some choice is not that of a state, and returns each one's
   * part of the gap.
   */
  private double[] gaps(BitSet state, double[] slopes, int[] runs) {
    int each = cell.web.periods.items();
    double[] gaps = new double[runs.length];
    boolean[] isDisputed = new boolean[runs.length];
    for (int at = 0; at < quarrels.length; at++) {
      gaps[cell.open[at] / each] += solved.regret(at, state);
      isDisputed[cell.open[at] / each] |= solved.chosen[at] != state.get(cell.open[at]);
    }
    markets.forEach(market -> gaps[periodOf(market.block)] += market.regret(state));
    quotas.forEach(quota -> gaps[periodOf(quota)] -= quota.price * quota.excess(state));
    for (int k = 0; k < slopes.length; k++) {
      isDisputed[periods[k]] |= slopes[k] != 0;
    }
    for (int period = 0; period < runs.length; period++) {
      int before = cell.web.periods.after(period);
      runs[period] =
          before >= 0 && isDisputed[before] && (isDisputed[period] || gaps[period] > tie())
              ? runs[before]
              : period;
      gaps[runs[period]] += runs[period] == period ? 0 : gaps[period];
    }
    return gaps;
  }

  /**
   * Returns, at the best prices, 1 or -1 for each unit whose other state would cost more than the
   * gap, and otherwise 0.
   */
  int[] verdicts() {
    double[] present = prices();
    charge(bestPrices);
    double allowed = evaluate() - floor + 2 * tie();
    double[][] losses = {
      Grids.vector(quarrels.length, at -> Math.max(0, solved.advantages[at])),
      Grids.vector(quarrels.length, at -> Math.max(0, -solved.advantages[at]))
    };
    // The markets' losses take a search each, and so wait until the paths' own fix little.
    long fixed =
        Arrays.stream(solved.advantages).filter(advantage -> Math.abs(advantage) > allowed).count();
    for (Buyer market : 10 * fixed > quarrels.length ? List.<Buyer>of() : markets) {
      for (int at = 0; at < market.own.length && !run.stopped(); at++) {
        double[] loss = losses[market.chosen[at] ? 0 : 1];
        loss[market.positions[at]] +=
            loss[market.positions[at]] > allowed
                ? 0
                : market.loss(at, allowed - loss[market.positions[at]]);
      }
    }
    charge(present);
    return IntStream.range(0, quarrels.length)
        .map(
            at ->
                run.stopped() ? 0 : losses[0][at] > allowed ? 1 : losses[1][at] > allowed ? -1 : 0)
        .toArray();
  }

  /** Leaves the best prices for whatever is searched next. */
  void settle() {
    cell.web.length = length;
    charge(bestPrices);
  }

  /** Returns the position most worth branching on. */
  int mostDisputed() {
    return Grids.largest(
        Grids.vector(
            quarrels.length,
            at -> (quarrels[at] + 1e-3) * Math.sqrt(solved.sizes[at] + Double.MIN_NORMAL)));
  }

  boolean favours(int at) {
    return solved.chosen[at];
  }
}
