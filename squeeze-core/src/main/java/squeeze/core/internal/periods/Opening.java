package squeeze.core.internal.periods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import squeeze.core.internal.base.Run;
import squeeze.core.internal.search.Confined;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Order;

/**
 * Finds the prices that a {@link Dual} starts from. Each period first solves its static problem.
 * Prices then move towards the units' marginal values at the best paths, round by round. Last, each
 * path hands much of its slack to the periods, whose problems are hard while their units are priced
 * at the margin.
 */
final class Opening {
  private static final int ROUNDS = 8;
  private static final double DAMPING = 0.3;

  /**
   * Complements are worth little alone and much together, so their prices are the mean of many
   * orders of entry.
   */
  private static final int ROUNDS_FOR_COMPLEMENTS = 120;

  private static final int HANDOVERS = 3;
  private static final double SHARE = 0.15;

  private final Cell cell;
  private final Chains paths;
  private final List<Buyer> markets;

  /** Takes the markets of single periods that have no prices yet. */
  Opening(Cell cell, Chains paths, List<Buyer> markets) {
    this.cell = cell;
    this.paths = paths;
    this.markets = markets;
  }

  /** Sets their prices, and returns the states that it met. */
  List<BitSet> price(Run run) {
    List<BitSet> states = new ArrayList<>(List.of(alone()));
    boolean inTurn = markets.stream().allMatch(market -> sets(market).hasComplements());
    double[] advantages =
        Grids.vector(cell.open.length, at -> states.get(0).get(cell.open[at]) ? 1 : -1);
    for (int round = 0;
        round < (inTurn ? ROUNDS_FOR_COMPLEMENTS : ROUNDS) && !run.stopped();
        round++) {
      double step = inTurn || round == 0 ? 2.0 / (round + 2) : DAMPING;
      for (Buyer market : markets) {
        double[] marginals =
            inTurn
                ? inOrderOf(advantages, market)
                : market.block.marginalsAt(states.get(round), market.own);
        move(market, k -> step * (marginals[k] - market.block.prices[market.own[k]]));
      }
      Chains sold = selling();
      if (!sold.solve()) {
        return states;
      }
      advantages = sold.advantages;
      states.add(sold.state());
    }
    for (int round = 0; round < HANDOVERS; round++) {
      Chains sold = selling();
      sold.solve(SHARE);
      markets.forEach(
          market -> move(market, k -> -sold.advantages[market.positions[k]] * SHARE / (1 - SHARE)));
    }
    return states;
  }

  /** Returns the sets that the periods would choose if nothing were sunk. */
  private BitSet alone() {
    BitSet state = (BitSet) cell.lower.clone();
    for (Buyer market : markets) {
      for (int k = 0; k < market.own.length; k++) {
        market.block.prices[market.own[k]] = paths.upkeep(market.positions[k]);
      }
      market.choose(paths);
      for (int k = 0; k < market.own.length; k++) {
        state.set(cell.open[market.positions[k]], market.chosen[k]);
      }
    }
    return state;
  }

  private Confined sets(Buyer market) {
    return market.block.sets(market.block.bounds(cell));
  }

  /** Returns what each unit adds as they enter, the most advantageous first. */
  private double[] inOrderOf(double[] advantages, Buyer market) {
    int[] order =
        Order.descending(
            Grids.vector(
                market.own.length,
                k ->
                    advantages[market.positions[k]]
                        / (paths.sizes[market.positions[k]] + Double.MIN_NORMAL)));
    double[] gains = sets(market).chain(Arrays.stream(order).map(k -> market.own[k]).toArray());
    double[] marginals = new double[order.length];
    for (int k = 0; k < order.length; k++) {
      marginals[order[k]] = market.block.scale * gains[k];
    }
    return marginals;
  }

  private static void move(Buyer market, IntToDoubleFunction change) {
    for (int k = 0; k < market.own.length; k++) {
      double own = change.applyAsDouble(k);
      market.block.prices[market.own[k]] += Double.isFinite(own) ? own : 0;
    }
  }

  private Chains selling() {
    Chains sold = new Chains(paths);
    markets.forEach(market -> market.pay(sold));
    return sold;
  }
}
