package squeeze.models.internal.location;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import squeeze.core.ItemSet;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Order;
import squeeze.internal.solve.Anderson;
import squeeze.internal.solve.Vectors;
import squeeze.internal.threads.Parallel;
import squeeze.models.Convergence;
import squeeze.models.PairCalibration;
import squeeze.models.Settings;

/**
 * Finds the geography in which given entrants have every pair's trade, MP sales and plants. Sizes
 * and least scales are 1.
 *
 * <p>An entrant's expected profit is convex in the logs of weights and access and in fixed costs,
 * as a mean of maxima of convex functions, and its slopes are the three flows. So the targets are
 * the first-order conditions of a convex problem, and it is solved in turns. With policies held,
 * proportional updates bring sales to their targets. Then each {@link OriginFit} lets the firms
 * choose again. The first policies come from the counts alone: hosts join in the order of their
 * plants. Among complements those are already best.
 */
public final class PairFit {
  private static final int MOST_ROUNDS = 100;

  /** Gives up after so many rounds that do not cut the largest residual by a tenth. */
  private static final int PATIENCE = 8;

  private static final int MOST_UPDATES = 3000;
  private static final int MEMORY = 15;
  private static final double DAMPING = 0.6;

  private final PairTargets targets;
  private final double[] entrants;
  private final Settings settings;
  private final int count;
  private final FirmPlan[] plans;
  private Geography geography;
  private int passes;
  final Effort effort;
  private final Anderson rounds = new Anderson(5);

  /** How far the logs of access have come since the first round. */
  private double[] travelled;

  /** The firms at the end, in detail. */
  public final Firms firms;

  public final Convergence convergence;

  /** Fits. Takes the sales behind a unit of profit in each host. */
  public PairFit(
      Geography.Rules rules,
      double[] salesPerProfit,
      double[] entrants,
      PairTargets targets,
      Settings settings) {
    this.targets = targets;
    this.entrants = entrants;
    this.settings = settings;
    count = entrants.length;
    travelled = new double[count * count];
    effort = new Effort((long) count * count);
    double[] ones = Grids.filled(count, 1);
    geography =
        new Geography(
            rules,
            ones,
            Geography.padded(
                count,
                (host, market) -> targets.trade[host][market] / targets.trade[market][market]),
            Grids.matrix(
                count,
                count,
                (origin, host) -> targets.mpSales[origin][host] / targets.mpSales[origin][origin]),
            new double[count][count],
            ones,
            salesPerProfit);
    plans = IntStream.range(0, count).mapToObj(this::nested).toArray(FirmPlan[]::new);
    Geography best = geography;
    double least = Double.POSITIVE_INFINITY;
    int round = 0;
    for (int idle = 0;
        round < MOST_ROUNDS
            && idle < PATIENCE
            && !effort.isSpent()
            && least > Equations.TOLERANCE
            && !settings.isCancelled();
        round++) {
      double residual =
          round(round == 0, Math.max(Equations.TOLERANCE / 10, 1e-3 * Math.min(1, least)));
      idle = residual < 0.9 * least ? 0 : idle + 1;
      best = residual < least ? geography : best;
      least = Math.min(least, residual);
      settings.listener().iteration(round + 1, least);
    }
    firms = Firms.choose(best, true, settings);
    Condition worst = worst(firms::of);
    convergence =
        new Convergence(
            firms.care != Firms.Care.EXACT
                    || (settings.isCancelled() && least > Equations.TOLERANCE)
                ? Convergence.State.LIMIT
                : Math.abs(worst.residual()) <= PairCalibration.NEAR
                    ? Convergence.State.CONVERGED
                    : Convergence.State.FAILED,
            Math.abs(worst.residual()),
            worst.name(),
            worst.country(),
            round,
            passes);
  }

  /** Returns the largest residual at its end. */
  private double round(boolean isFirst, double tolerance) {
    Geography before = geography;
    fitSales(tolerance);
    if (targets.countsPlants()) {
      geography = isFirst ? geography : damped(before);
      Geography start =
          isFirst
              ? geography.with(
                  geography.access,
                  geography.weights,
                  IntStream.range(0, count).mapToObj(this::costsOfNested).toArray(double[][]::new))
              : geography;
      List<OriginFit> fits =
          IntStream.range(0, count)
              .mapToObj(
                  origin ->
                      new OriginFit(start, origin, targets, entrants[origin], tolerance, settings))
              .toList();
      List<OriginFit.Point> fitted =
          Parallel.map(settings.threads(), count, origin -> fits.get(origin).solve());
      fits.forEach(fit -> effort.spend(fit.effort.spent()));
      Arrays.setAll(plans, origin -> fitted.get(origin).plan);
      geography =
          start.with(
              start.access,
              IntStream.range(0, count)
                  .mapToObj(origin -> fitted.get(origin).at.weights[origin])
                  .toArray(double[][]::new),
              IntStream.range(0, count)
                  .mapToObj(origin -> fitted.get(origin).at.fixedCosts[origin])
                  .toArray(double[][]::new));
    }
    return Math.abs(worst(sales(geography, true)::get).residual());
  }

  /**
   * Firms that choose again answer a change of access more than those that do not, so a full step
   * would overshoot.
   */
  private Geography damped(Geography before) {
    double[] step =
        Grids.vector(
            count * count,
            cell ->
                before.access[cell / count][cell % count] == 0
                    ? 0
                    : DAMPING
                        * Math.log(
                            geography.access[cell / count][cell % count]
                                / before.access[cell / count][cell % count]));
    double[] next = rounds.next(travelled, step);
    double[] move = Vectors.minus(next, travelled);
    travelled = next;
    return before.with(
        Geography.padded(
            count,
            (host, market) -> before.access[host][market] * Math.exp(move[host * count + market])),
        before.weights,
        before.fixedCosts);
  }

  /**
   * Returns the policy under which no firm leaves a host, and each host has its count of plants.
   */
  private FirmPlan nested(int origin) {
    double[] shares =
        Grids.vector(
            count,
            host ->
                targets.countsPlants()
                    ? targets.plants[origin][host] / entrants[origin]
                    : targets.mpSales[origin][host] > 0 ? 1 : 0);
    List<ItemSet> sets = new ArrayList<>(List.of(geography.forced(origin)));
    DoubleStream.Builder cutoffs = DoubleStream.builder().add(0);
    for (int host : Order.descending(shares)) {
      if (shares[host] > 0 && !sets.get(0).contains(host)) {
        sets.add(sets.get(sets.size() - 1).with(host));
        cutoffs.add(Math.pow(shares[host], -1 / geography.rules.shape()));
      }
    }
    return new FirmPlan(origin, sets.toArray(ItemSet[]::new), cutoffs.build().toArray());
  }

  /**
   * Returns the fixed costs at which each host of such a policy just pays where it joins. The data
   * do not say how hosts that join together share their gain, so each gets the mean of what it adds
   * in one order and in the reverse, which keeps complements together.
   */
  private double[] costsOfNested(int origin) {
    FirmPlan plan = plans[origin];
    double[] costs = new double[count];
    for (boolean isReversed : new boolean[] {false, true}) {
      Sketch.Chain chain = new Sketch.Chain(geography, origin);
      plan.sets[0].stream().forEach(chain::add);
      for (int first = 1, end = 1; first < plan.sets.length; first = end) {
        while (end < plan.sets.length
            && plan.cutoffs[end] <= plan.cutoffs[first] * (1 + Equations.TOLERANCE)) {
          end++;
        }
        for (int k = first; k < end; k++) {
          int host = plan.added[isReversed ? first + end - 1 - k : k][0];
          costs[host] += plan.cutoffs[first] * Math.max(chain.add(host), Math.ulp(chain.value)) / 2;
        }
      }
    }
    return costs;
  }

  private List<Sales> sales(Geography at, boolean inDetail) {
    passes++;
    return Parallel.map(
        settings.threads(), count, origin -> new Sales(at, plans[origin], false, inDetail));
  }

  /** Returns the logs of the targets over the model's flows, by pair; zero where there are none. */
  private double[] shortfalls(double[][] aimed, Grids.Cell model) {
    return Grids.vector(
        count * count,
        cell ->
            aimed[cell / count][cell % count] == 0
                ? 0
                : Math.log(
                    aimed[cell / count][cell % count] / model.at(cell / count, cell % count)));
  }

  private double[] mpShortfalls(IntFunction<Sales> sales) {
    return shortfalls(
        targets.mpSales, (origin, host) -> entrants[origin] * sales.apply(origin).byHost[host]);
  }

  private double[] tradeShortfalls(IntFunction<Sales> sales) {
    return shortfalls(
        targets.trade,
        (host, market) ->
            Grids.sum(
                count,
                origin -> entrants[origin] * sales.apply(origin).byHostAndMarket[host][market]));
  }

  /** Returns the flow that is furthest off, with the country that it is from. */
  private Condition worst(IntFunction<Sales> sales) {
    List<double[]> gaps =
        List.of(
            tradeShortfalls(sales),
            mpShortfalls(sales),
            targets.countsPlants()
                ? shortfalls(
                    targets.plants,
                    (origin, host) -> entrants[origin] * sales.apply(origin).presence[host])
                : new double[1]);
    int flow = Grids.largest(Grids.vector(3, own -> gaps.get(own)[Grids.largest(gaps.get(own))]));
    int cell = Grids.largest(gaps.get(flow));
    return new Condition(
        List.of("trade", "MP sales", "affiliates").get(flow),
        cell / count,
        Double.NaN,
        Double.NaN,
        gaps.get(flow)[cell]);
  }

  /**
   * Moves the logs of access, with those of weights following. A flow's elasticity in its own
   * potential lies between 1 and the exponent, so that its shortfall over the larger of those is a
   * safe step.
   */
  private void fitSales(double tolerance) {
    Geography from = geography;
    int pairs = count * count;
    double pace = 1 / Math.max(1, from.rules.exponent());
    Anderson mixing = new Anderson(MEMORY);
    double[] logs = new double[2 * pairs];
    double[] fallback = logs;
    double least = Double.POSITIVE_INFINITY;
    for (int update = 0;
        update < MOST_UPDATES && least > tolerance && !settings.isCancelled();
        update++) {
      double[] step = new double[2 * pairs];
      System.arraycopy(mpShortfalls(sales(moved(from, logs), false)::get), 0, step, 0, pairs);
      Geography trial = moved(from, Vectors.plus(logs, pace, step));
      System.arraycopy(tradeShortfalls(sales(trial, true)::get), 0, step, pairs, pairs);
      double residual = Math.abs(step[Grids.largest(step)]);
      if (residual < least) {
        least = residual;
        geography = trial;
      }
      if (residual <= 3 * least) {
        fallback = Vectors.plus(logs, pace, step);
        logs = mixing.next(logs, Vectors.times(pace, step));
      } else {
        mixing.forget();
        logs = fallback;
      }
    }
  }

  /** Returns a geography after moves in the logs of its weights, and then of its access. */
  private Geography moved(Geography from, double[] logs) {
    return from.with(
        Geography.padded(
            count,
            (host, market) ->
                from.access[host][market] * Math.exp(logs[(count + host) * count + market])),
        Grids.matrix(
            count,
            count,
            (origin, host) -> from.weights[origin][host] * Math.exp(logs[origin * count + host])),
        from.fixedCosts);
  }
}
