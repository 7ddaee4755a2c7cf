package squeeze.models.internal.location;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import squeeze.core.ItemSet;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.numerics.Order;

/**
 * A nearly best policy, for a tenth of the cost of the best, which serves a search that is still
 * far from its end. Hosts join one by one, and none leaves. Substitutes do so in the order in which
 * they paid the last time, and complements in that in which they pay among all.
 */
final class Sketch {
  private static final int FIRST_ROUNDS = 3;

  /** The scale from which each host pays, given those before it. */
  private final double[] entries;

  final FirmPlan plan;

  /**
   * Starts from an earlier sketch of the same origin, or else from what each host earns by itself.
   */
  static Sketch of(Geography geography, int origin, @Nullable Sketch earlier) {
    if (geography.rules.exponent() >= 1) {
      return new Sketch(geography, origin, amongAll(geography, origin));
    }
    Sketch sketch =
        new Sketch(geography, origin, earlier == null ? alone(geography, origin) : earlier.entries);
    for (int round = 1; earlier == null && round < FIRST_ROUNDS; round++) {
      sketch = new Sketch(geography, origin, sketch.entries);
    }
    return sketch;
  }

  /** Returns the best policy of firms that may produce only at home. */
  static FirmPlan atHome(Geography geography, int origin) {
    double cutoff = geography.fixedCosts[origin][origin] / new Chain(geography, origin).add(origin);
    return cutoff > 0
        ? new FirmPlan(
            origin, new ItemSet[] {ItemSet.empty(), ItemSet.of(origin)}, new double[] {0, cutoff})
        : new FirmPlan(origin, new ItemSet[] {ItemSet.of(origin)}, new double[1]);
  }

  /** Returns each host's cost over its earnings, if all are chosen. */
  private static double[] amongAll(Geography geography, int origin) {
    Chain all = new Chain(geography, origin);
    double[] weights = geography.weights[origin];
    double[] costs = geography.fixedCosts[origin];
    for (int host = 0; host < costs.length; host++) {
      Kernel.add(
          all.totals,
          Double.isFinite(costs[host]) ? weights[host] : 0,
          geography.access[host],
          all.totals);
    }
    geography.power.raise(geography.sizes, all.totals, all.terms, all.scratch);
    Kernel.multiply(all.terms, all.scratch, all.terms);
    return Grids.vector(
        costs.length,
        host ->
            costs[host]
                / (weights[host] * Kernel.dot(all.terms, geography.access[host])
                    + Double.MIN_NORMAL));
  }

  private static double[] alone(Geography geography, int origin) {
    return Grids.vector(
        geography.countries,
        host ->
            geography.fixedCosts[origin][host]
                / (new Chain(geography, origin).add(host) + Double.MIN_NORMAL));
  }

  private Sketch(Geography geography, int origin, double[] guesses) {
    double[] costs = geography.fixedCosts[origin];
    entries = Grids.vector(costs.length, host -> Double.POSITIVE_INFINITY);
    Chain chain = new Chain(geography, origin);
    ItemSet set = geography.forced(origin);
    set.stream().forEach(chain::add);
    // The sets of the chain that are best at some scale: an upper envelope, kept as a stack.
    ItemSet[] sets = new ItemSet[costs.length + 1];
    double[] cutoffs = new double[sets.length];
    double[] values = new double[sets.length];
    double[] outlays = new double[sets.length];
    sets[0] = set;
    values[0] = chain.value;
    int top = 0;
    double outlay = 0;
    for (int host : Order.ascending(guesses)) {
      if (set.contains(host)
          || !(geography.weights[origin][host] > 0 && Double.isFinite(costs[host]))) {
        continue;
      }
      double gain = chain.add(host);
      if (!(gain > 0)) {
        continue;
      }
      set = set.with(host);
      outlay += costs[host];
      entries[host] = costs[host] / gain;
      while (top >= 0 && (outlay - outlays[top]) / (chain.value - values[top]) <= cutoffs[top]) {
        top--;
      }
      cutoffs[top + 1] = top < 0 ? 0 : (outlay - outlays[top]) / (chain.value - values[top]);
      sets[++top] = set;
      values[top] = chain.value;
      outlays[top] = outlay;
    }
    plan = new FirmPlan(origin, Arrays.copyOf(sets, top + 1), Arrays.copyOf(cutoffs, top + 1));
  }

  /** The value of a growing set. */
  static final class Chain {
    private final Geography geography;
    private final int origin;
    private final double[] totals;
    private final double[] terms;
    private final double[] scratch;
    double value;

    Chain(Geography geography, int origin) {
      this.geography = geography;
      this.origin = origin;
      totals = new double[geography.sizes.length];
      terms = new double[totals.length];
      scratch = new double[totals.length];
    }

    /** Returns what the host adds. */
    double add(int host) {
      double before = value;
      Kernel.add(totals, geography.weights[origin][host], geography.access[host], totals);
      geography.power.raise(geography.sizes, totals, terms, scratch);
      value = Math.max(before, Kernel.sum(terms));
      return value - before;
    }
  }
}
