package squeeze.core.internal.periods;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import squeeze.core.Bounds;
import squeeze.core.ItemSet;
import squeeze.core.Range;
import squeeze.core.internal.Outcome;
import squeeze.core.internal.base.Run;
import squeeze.internal.numerics.Grids;

/**
 * A block that buys its open units at prices, within one cell. With few of them it goes through a
 * table of all their sets.
 */
final class Market {
  private static final int MOST_TABLED = 4;

  final Block block;

  /** Its open units: by its own numbers, and by their positions in the cell. */
  final int[] own;

  final int[] positions;

  /** Its last choice. */
  final boolean[] chosen;

  private final Bounds bounds;
  private final Run run;
  private final double[] table;

  Market(Block block, Cell cell, Run run) {
    this.block = block;
    this.run = run;
    bounds = block.bounds(cell);
    own = bounds.undecided().toArray();
    positions = Arrays.stream(own).map(item -> cell.position(block.units[item])).toArray();
    chosen = new boolean[own.length];
    table =
        Grids.vector(
            own.length > MOST_TABLED ? 0 : 1 << own.length,
            mask ->
                block.value(
                    bounds
                        .lower()
                        .union(
                            ItemSet.of(
                                IntStream.range(0, own.length)
                                    .filter(k -> (mask >> k & 1) != 0)
                                    .map(k -> own[k])
                                    .toArray()))));
    if (Arrays.stream(own).anyMatch(item -> Double.isNaN(block.prices[item]))) {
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

  /**
   * Chooses, and returns a bound on its value less what it pays, which is minus infinity if it
   * allows nothing.
   */
  double choose() {
    return best(-1, chosen);
  }

  /** Returns that bound if it may not choose as it last did for one unit. */
  double against(int k) {
    return best(k, new boolean[own.length]);
  }

  private double best(int turned, boolean[] into) {
    if (table.length > 0) {
      double best = Double.NEGATIVE_INFINITY;
      int pick = 0;
      for (int mask = 0; mask < table.length; mask++) {
        double net =
            turned >= 0 && ((mask >> turned & 1) != 0) == chosen[turned]
                ? Double.NEGATIVE_INFINITY
                : table[mask];
        for (int k = 0; k < own.length; k++) {
          net -= (mask >> k & 1) * block.prices[own[k]];
        }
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
    Optional<Outcome> best = block.sets(bounds).best(within, block.scale, costs, run);
    for (int k = 0; k < own.length && best.isPresent(); k++) {
      into[k] = best.get().set().contains(own[k]);
    }
    return best.map(found -> block.value(found.set()) - found.set().sum(costs) + found.gap())
        .orElse(Double.NEGATIVE_INFINITY);
  }
}
