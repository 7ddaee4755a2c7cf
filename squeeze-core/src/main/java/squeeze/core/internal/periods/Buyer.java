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
