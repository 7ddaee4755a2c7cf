package squeeze.core.internal.network;

import java.util.Arrays;
import squeeze.core.ItemSet;
import squeeze.core.internal.search.Walk;

/** A change of one item moves only its neighbours' marginals. */
final class NetworkWalk extends Walk {
  /** A spillover this many times a marginal would leave it with too few digits. */
  private static final double SWAMPING = 1e8;

  private final Network network;

  /** Each item's position in the box, or -1. */
  private final int[] positions;

  private final ItemSet lower;
  private final long links;

  NetworkWalk(NetworkBox box, Network network) {
    super(box);
    this.network = network;
    lower = box.lowerSet();
    positions = new int[network.items()];
    Arrays.fill(positions, -1);
    long ends = 0;
    for (int at = 0; at < box.count; at++) {
      positions[box.open[at]] = at;
      ends += network.neighbours[box.open[at]].length;
    }
    links = ends / 2;
  }

  @Override
  protected double flipsForANode() {
    return 20 + 20.0 * links / box.count;
  }

  @Override
  protected void refresh() {
    for (int at = 0; at < marginals.length; at++) {
      marginals[at] = afresh(box.open[at]);
    }
  }

  private double afresh(int item) {
    double marginal = network.values[item];
    int[] neighbours = network.neighbours[item];
    for (int k = 0; k < neighbours.length; k++) {
      int at = positions[neighbours[k]];
      if (at < 0 ? lower.contains(neighbours[k]) : chosen[at]) {
        marginal += network.spillovers[item][k];
      }
    }
    return marginal;
  }

  @Override
  protected void flipped(int at) {
    int[] neighbours = network.neighbours[box.open[at]];
    double[] spillovers = network.spillovers[box.open[at]];
    double sign = chosen[at] ? 1 : -1;
    for (int k = 0; k < neighbours.length; k++) {
      int other = positions[neighbours[k]];
      if (other >= 0) {
        double marginal = marginals[other] + sign * spillovers[k];
        boolean swamped = Math.abs(spillovers[k]) > SWAMPING * Math.abs(marginal);
        marginals[other] = swamped ? afresh(neighbours[k]) : marginal;
      }
    }
  }
}
