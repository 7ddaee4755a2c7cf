package squeeze.core.internal.facility;

import java.util.function.IntPredicate;
import squeeze.core.internal.Tolerance;
import squeeze.core.internal.kernel.Kernel;
import squeeze.core.internal.search.Node;

/** Finds a good set of sites quickly, by opening, closing or swapping one while that helps. */
final class Interchange {
  private Interchange() {}

  /** Offers the node a set found from the given start, and returns that set's best profits. */
  static Leaders improve(
      double[][] rows, double[] floor, Node node, IntPredicate start, Kernel kernel) {
    boolean[] chosen = new boolean[rows.length];
    for (int at = 0; at < rows.length; at++) {
      chosen[at] = start.test(at);
    }
    while (true) {
      Leaders leaders = new Leaders(floor);
      for (int at = 0; at < rows.length; at++) {
        if (chosen[at]) {
          leaders.add(rows[at], kernel);
        }
      }
      if (node.run.stopped() || !flip(rows, node.price, chosen, leaders, kernel)) {
        node.offer(at -> chosen[at]);
        return leaders;
      }
    }
  }

  private static boolean flip(
      double[][] rows, double[] price, boolean[] chosen, Leaders leaders, Kernel kernel) {
    int pick = -1;
    double top = 0;
    for (int at = 0; at < rows.length; at++) {
      double net =
          Tolerance.net(
              kernel.excess(rows[at], chosen[at] ? leaders.second : leaders.first), price[at]);
      double gain = chosen[at] ? -net : net;
      if (gain > top) {
        top = gain;
        pick = at;
      }
    }
    if (pick >= 0) {
      chosen[pick] = !chosen[pick];
    }
    return pick >= 0;
  }
}
