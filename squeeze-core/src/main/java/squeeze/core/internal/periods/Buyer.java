package squeeze.core.internal.periods;

import java.util.Arrays;
import java.util.BitSet;
import squeeze.core.ItemSet;

/** A block that buys some of its open units at prices, within one cell. */
abstract class Buyer {
  final Block block;

  /** The units that it buys: by its own numbers, and by their positions in the cell. */
  final int[] own;

  final int[] positions;

  /** Its last choice. */
  final boolean[] chosen;

  Buyer(Block block, ItemSet bought, Cell cell) {
    this.block = block;
    own = bought.toArray();
    positions = Arrays.stream(own).map(item -> cell.position(block.units[item])).toArray();
    chosen = new boolean[own.length];
  }

  /**
   * Chooses, and returns a bound on its value less what it pays, but for what it adds to the paths'
   * payoff.
   */
  abstract double choose(Chains paths);

  /** Tells whether some of its units have no price yet. */
  final boolean isNew() {
    return Arrays.stream(own).anyMatch(item -> Double.isNaN(block.prices[item]));
  }

  /** Adds its prices to the paths' payoff. */
  final void pay(Chains paths) {
    for (int k = 0; k < own.length; k++) {
      paths.add(positions[k], block.prices[own[k]]);
    }
  }

  /** Returns by how much its last choice beats its part of a state. */
  abstract double regret(BitSet state);

  /** Learns the state that the paths have chosen. */
  void meet(BitSet sold) {}

  /**
   * Returns no more than it would lose by the other choice of one unit. A loss that is less than
   * enough need not be found.
   */
  double loss(int k, double enough) {
    return 0;
  }
}
