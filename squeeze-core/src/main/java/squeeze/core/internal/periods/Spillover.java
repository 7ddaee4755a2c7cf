package squeeze.core.internal.periods;

import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Bounds;
import squeeze.core.ItemSet;
import squeeze.core.internal.base.Run;
import squeeze.core.internal.base.Tolerance;
import squeeze.internal.numerics.Grids;

/**
 * A block in which one unit's payoff depends on other items of the period before, as in extended
 * gravity. It buys only those, once for each state of the unit and its past, and the four results
 * join the unit's own path. Prices then move only where an entry counts on a neighbour that is not
 * there, or the reverse.
 */
final class Spillover extends Buyer {
  private final int unit;
  private final int before;

  /** By {@link Edge#place}; null for a state that the cell rules out. */
  private final @Nullable Market[] markets = new Market[4];

  private final double[] values = Grids.filled(4, Double.NEGATIVE_INFINITY);

  Spillover(Block block, Cell cell, Run run) {
    super(block, others(block, block.bounds(cell).undecided()), cell);
    int last = block.units.length - 1;
    unit = block.units[last];
    before = cell.web.periods.before(unit);
    for (int item : own) {
      block.prices[item] = Double.isNaN(block.prices[item]) ? 0 : block.prices[item];
    }
    Bounds bounds = block.bounds(cell);
    for (int place = 0; place < 4; place++) {
      if (cell.allows(before, place / 2) && cell.allows(unit, place % 2)) {
        ItemSet held =
            ItemSet.of(
                IntStream.of(place / 2 == 1 ? block.past : -1, place % 2 == 1 ? last : -1)
                    .filter(item -> item >= 0)
                    .toArray());
        markets[place] =
            new Market(
                block,
                new Bounds(bounds.lower().union(held), others(block, bounds.upper()).union(held)),
                cell,
                run);
      }
    }
  }

  private static ItemSet others(Block block, ItemSet own) {
    return (block.past < 0 ? own : own.without(block.past)).without(block.units.length - 1);
  }

  @Override
  double choose(Chains paths) {
    for (int place = 0; place < 4; place++) {
      Market market = markets[place];
      values[place] = market == null ? Double.NEGATIVE_INFINITY : market.choose(paths);
    }
    paths.add(unit, values, 1);
    return 0;
  }

  @Override
  double regret(BitSet state) {
    return Objects.requireNonNull(markets[Edge.place(before, unit, state)]).regret(state);
  }

  /** Among equally good choices, it takes that of the paths. */
  @Override
  void meet(BitSet sold) {
    int place = Edge.place(before, unit, sold);
    Market market = Objects.requireNonNull(markets[place]);
    IntPredicate isSold = k -> sold.get(block.units[own[k]]);
    boolean agrees =
        market.net(isSold) >= values[place] - Tolerance.ROUNDING * Math.abs(values[place]);
    for (int k = 0; k < own.length; k++) {
      chosen[k] = agrees ? isSold.test(k) : market.chosen[k];
    }
  }
}
