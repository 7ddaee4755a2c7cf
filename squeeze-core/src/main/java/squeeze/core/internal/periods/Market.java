package squeeze.core.internal.periods;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Bounds;
import squeeze.core.ItemSet;
import squeeze.core.ObjectiveException;
import squeeze.core.Range;
import squeeze.core.internal.Outcome;
import squeeze.core.internal.base.Run;
import squeeze.core.internal.search.Confined;
import squeeze.internal.numerics.Grids;

/**
 * A buyer of all the open units between two bounds. With few of them it goes through a table of all
 * their sets.
 */
final class Market extends Buyer {
  private static final int MOST_TABLED = 4;

  private final Bounds bounds;
  private final Run run;
  private final double[] table;
  private @Nullable Confined sets;

  /** The prices of its last choice, and the bound that it gave. */
  private double[] paid = {Double.NaN};

  private double value;

  Market(Block block, Bounds bounds, Cell cell, Run run) {
    super(block, bounds.undecided(), cell);
    this.run = run;
    this.bounds = bounds;
    table =
        block.isSmall()
            ? ofSmallBlock()
            : Grids.vector(
                own.length > MOST_TABLED ? 0 : 1 << own.length,
                mask -> block.value(set(k -> (mask >> k & 1) != 0)));
    if (!block.isStatic && isNew()) {
      List<Range> ranges = block.marginals(bounds, own);
      for (int k = 0; k < own.length; k++) {
        double middle =
            DoubleStream.of(ranges.get(k).from(), ranges.get(k).to())
                .filter(Double::isFinite)
                .average()
                .orElse(0);
        block.prices[own[k]] =
            Double.isNaN(block.prices[own[k]]) ? block.scale * middle : block.prices[own[k]];
      }
    }
  }

  private double[] ofSmallBlock() {
    int[] masks = new int[1 << own.length];
    masks[0] = bounds.lower().stream().map(item -> 1 << item).sum();
    for (int mask = 1; mask < masks.length; mask++) {
      masks[mask] = masks[mask & (mask - 1)] | 1 << own[Integer.numberOfTrailingZeros(mask)];
    }
    return Grids.vector(masks.length, mask -> block.value(masks[mask]));
  }

  private ItemSet set(IntPredicate bought) {
    BitSet set = bounds.lower().toBitSet();
    for (int k = 0; k < own.length; k++) {
      set.set(own[k], bought.test(k));
    }
    return ItemSet.copyOf(set);
  }

  /** Returns its value less what it pays, if it buys some units. */
  double net(IntPredicate bought) {
    int mask = 0;
    double cost = 0;
    for (int k = 0; k < own.length; k++) {
      if (bought.test(k)) {
        mask |= 1 << k;
        cost += block.prices[own[k]];
      }
    }
    return (table.length > 0 ? table[mask] : block.value(set(bought))) - cost;
  }

  /** It is minus infinity if the block allows nothing. */
  @Override
  double choose(Chains paths) {
    double[] prices = Grids.select(block.prices, own);
    if (!Arrays.equals(prices, paid)) {
      value = best(-1, chosen);
      paid = prices;
    }
    return value;
  }

  @Override
  double regret(BitSet state) {
    return value - net(k -> state.get(block.units[own[k]]));
  }

  /** To change that one unit alone is the most that it can lose. */
  @Override
  double loss(int turned, double enough) {
    return table.length == 0 && value - net(k -> chosen[k] != (k == turned)) < enough
        ? 0
        : value - best(turned, new boolean[own.length]);
  }

  private double best(int turned, boolean[] into) {
    if (table.length > 0) {
      double best = Double.NEGATIVE_INFINITY;
      int pick = 0;
      double[] costs = new double[table.length];
      for (int mask = 0; mask < table.length; mask++) {
        costs[mask] =
            mask == 0
                ? 0
                : costs[mask & (mask - 1)] + block.prices[own[Integer.numberOfTrailingZeros(mask)]];
        double net =
            turned >= 0 && ((mask >> turned & 1) != 0) == chosen[turned]
                ? Double.NEGATIVE_INFINITY
                : table[mask] - costs[mask];
        pick = net >= best ? mask : pick;
        best = Math.max(best, net);
      }
      for (int k = 0; k < own.length; k++) {
        into[k] = (pick >> k & 1) != 0;
      }
      return best;
    }
    double[] costs = new double[block.units.length];
    for (int item : own) {
      costs[item] = block.prices[item];
    }
    Bounds within =
        turned < 0
            ? bounds
            : chosen[turned]
                ? new Bounds(bounds.lower(), bounds.upper().without(own[turned]))
                : new Bounds(bounds.lower().with(own[turned]), bounds.upper());
    sets = sets == null ? block.sets(bounds) : sets;
    Optional<Outcome> best;
    try {
      best = sets.best(within, block.scale, costs, set(k -> chosen[k]), run);
    } catch (ObjectiveException own) {
      throw own.renumbered(item -> block.units[item]);
    }
    for (int k = 0; k < own.length && best.isPresent(); k++) {
      into[k] = best.get().set().contains(own[k]);
    }
    return best.map(found -> block.value(found.set()) - found.set().sum(costs) + found.gap())
        .orElse(Double.NEGATIVE_INFINITY);
  }
}
