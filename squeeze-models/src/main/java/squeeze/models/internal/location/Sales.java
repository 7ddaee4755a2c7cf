package squeeze.models.internal.location;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;

/**
 * What the average entrant of one origin does: exact integrals of its policy over the Pareto
 * distribution.
 *
 * <p>A host's share of a market's profit is its share of the potential, so its sales are its own
 * potentials times a sum over the intervals in which it is chosen. Summing once from the top type
 * down makes that one pass over the markets for each host that joins or leaves.
 */
public final class Sales {
  private static final ThreadLocal<List<double[]>> SCRATCH =
      ThreadLocal.withInitial(ArrayList::new);

  /**
   * A cutoff at which earnings jump by less than this share is left where it is, for rounding would
   * move it.
   */
  static final double SMALLEST_JUMP = 1e-9;

  /**
   * The cutoffs at which some market loses nearly all its potential. The sums over the types above
   * are then too large to take a leaving host's part out of, and start again.
   */
  final BitSet breaks = new BitSet();

  /** The scale from which each set of the plan is chosen. */
  final double[] cutoffs;

  public final double[] byHost;
  public final double[] byMarket;

  /** By host and then market; empty unless detail was asked for. */
  public final double[][] byHostAndMarket;

  /** The share of entrants with a plant in each host. */
  public final double[] presence;

  /** What an entrant expects to pay each host in fixed costs. */
  public final double[] fixedOutlays;

  /** What it expects of the geography's levy; empty if there is none. */
  final double[] leviedByHost;

  final double[] leviedByMarket;
  final double[] leviedOnPlants;

  /** Expected variable profit less fixed costs. */
  public final double profit;

  /** The scale from which firms produce, which may lie below the least scale drawn. */
  public final double firstCutoff;

  /** The expectation of the scale, counting only firms with a plant at home. */
  public double homeScale;

  /**
   * Integrates a plan.
   *
   * @param moveCutoffs whether to keep only the plan's sequence of sets, and put each cutoff where
   *     neighbours tie in this geography. Near the plan's own geography that is the true policy.
   */
  public Sales(Geography geography, FirmPlan plan, boolean moveCutoffs, boolean detail) {
    int countries = geography.countries;
    int width = geography.sizes.length;
    byHost = new double[countries];
    byMarket = new double[width];
    byHostAndMarket = new double[detail ? countries : 0][width];
    presence = new double[countries];
    Tally levy = geography.levy;
    leviedByHost = new double[levy == null ? 0 : countries];
    leviedByMarket = new double[levy == null ? 0 : width];
    List<double[]> rates = SCRATCH.get();
    cutoffs = profitRates(geography, plan, moveCutoffs, rates);
    firstCutoff =
        !plan.sets[0].isEmpty() ? 0 : cutoffs.length > 1 ? cutoffs[1] : Double.POSITIVE_INFINITY;
    integrate(geography, plan, cutoffs, rates);
    fixedOutlays = onPlants(geography.fixedCosts[plan.origin]);
    leviedOnPlants = levy == null ? leviedByHost : onPlants(levy.perPlant()[plan.origin]);
    double[] salesPerProfit = geography.salesPerProfit[plan.origin];
    profit = Grids.sum(countries, host -> byHost[host] / salesPerProfit[host] - fixedOutlays[host]);
  }

  private double[] onPlants(double[] each) {
    return Grids.vector(each.length, host -> presence[host] == 0 ? 0 : presence[host] * each[host]);
  }

  /** Returns all of the levy on its sales. */
  double levied() {
    return Arrays.stream(leviedByHost).sum();
  }

  /**
   * Fills in each interval's profit per unit of potential in each market, and returns the cutoffs.
   */
  private double[] profitRates(
      Geography geography, FirmPlan plan, boolean moveCutoffs, List<double[]> rates) {
    int width = geography.sizes.length;

    double[] totals = new double[width];
    double[] values = new double[width];
    double[] cutoffs = plan.cutoffs.clone();
    double[] costs = geography.fixedCosts[plan.origin];
    if (!rates.isEmpty() && rates.get(0).length != width) {
      rates.clear();
    }
    double before = 0;
    for (int k = 0; k < cutoffs.length; k++) {
      boolean afresh = plan.dropped[k].length > 0;
      double[] earlier = afresh ? totals.clone() : totals;
      if (afresh) {
        Arrays.fill(totals, 0);
      }
      for (int host : afresh ? plan.sets[k].toArray() : plan.added[k]) {
        Kernel.add(totals, geography.weights[plan.origin][host], geography.access[host], totals);
      }
      for (int market = 0; afresh && market < width; market++) {
        if (earlier[market] > 1e3 * totals[market]) {
          breaks.set(k);
        }
      }
      if (rates.size() == k) {
        rates.add(new double[width]);
      }
      geography.power.raise(geography.sizes, totals, values, rates.get(k));
      Kernel.multiply(rates.get(k), values, rates.get(k));
      double value = Kernel.dot(rates.get(k), totals);
      if (moveCutoffs && k > 0 && value - before > SMALLEST_JUMP * value) {
        cutoffs[k] = plan.extraCost(k, costs) / (value - before);
      }
      before = value;
    }
    return cutoffs;
  }

  private void integrate(
      Geography geography, FirmPlan plan, double[] cutoffs, List<double[]> rates) {
    double shape = geography.rules.shape();
    double least = geography.leastScales[plan.origin];
    double[] tail = new double[byMarket.length];
    double[] reached = new double[byMarket.length];
    double momentAbove = 0;
    for (int k = cutoffs.length - 1; k >= 0; k--) {
      double start = Math.max(cutoffs[k], least);
      double mass = Math.pow(least / start, shape);
      double moment = mass * start * shape / (shape - 1);
      Kernel.add(tail, moment - momentAbove, rates.get(k), tail);
      momentAbove = moment;
      for (int host : breaks.get(k) ? plan.sets[k].toArray() : plan.added[k]) {
        sell(geography, plan.origin, host, 1, tail, reached);
      }
      if (breaks.get(k)) {
        Arrays.fill(tail, 0);
      }
      for (int host : plan.dropped[k]) {
        sell(geography, plan.origin, host, -1, tail, reached);
        presence[host] -= mass;
        homeScale -= host == plan.origin ? moment : 0;
      }
      for (int host : plan.added[k]) {
        presence[host] += mass;
        homeScale += host == plan.origin ? moment : 0;
      }
    }
  }

  /** Counts, with a sign, a host's sales at all types above. */
  private void sell(
      Geography geography, int origin, int host, int sign, double[] tail, double[] reached) {
    double weight = sign * geography.weights[origin][host] * geography.salesPerProfit[origin][host];
    byHost[host] += weight * Kernel.dot(tail, geography.access[host]);
    Kernel.multiply(tail, geography.access[host], reached);
    Kernel.add(byMarket, weight, reached, byMarket);
    if (byHostAndMarket.length > 0) {
      Kernel.add(byHostAndMarket[host], weight, reached, byHostAndMarket[host]);
    }
    Tally levy = geography.levy;
    if (levy != null) {
      if (levy.onRoutes() != null) {
        Kernel.multiply(reached, levy.onRoutes()[host], reached);
      }
      double rate = sign * geography.weights[origin][host] * levy.perProfit()[origin][host];
      leviedByHost[host] += rate * Kernel.sum(reached);
      Kernel.add(leviedByMarket, rate, reached, leviedByMarket);
    }
  }
}
