package squeeze.core.internal.search;

import java.util.Arrays;
import squeeze.core.ItemSet;
import squeeze.core.internal.Order;
import squeeze.core.internal.Run;
import squeeze.core.internal.Tolerance;

/** Adds or drops one item at a time while that helps. */
final class LocalSearch {
  private LocalSearch() {}

  /**
   * Tells whether some open item is so small beside the others that the tolerance of a bound could
   * hide it. Such items are settled by their own marginals.
   */
  static boolean hasTinyItems(Box box, Prices prices) {
    double threshold = 1e-5 * Incumbent.stake(box, prices);
    for (int at = 0; at < box.count; at++) {
      double price = Math.abs(prices.of(box.open[at]));
      if (price > 0 && price < threshold) {
        return true;
      }
    }
    return false;
  }

  /** Returns a set of the box, at least as good as the start, that no single change improves. */
  static ItemSet improve(Box box, Prices prices, ItemSet start, Run run) {
    int[] items = Arrays.copyOf(box.open, box.count);
    ItemSet set = start;
    boolean moved = true;
    while (moved && !run.overdue()) {
      moved = false;
      double[] marginals = box.objective.marginals(set, items);
      double[] gains = new double[items.length];
      for (int at = 0; at < items.length; at++) {
        gains[at] =
            (set.contains(items[at]) ? -1 : 1) * Tolerance.net(marginals[at], prices.of(items[at]));
      }
      for (int at : Order.descending(gains)) {
        if (gains[at] <= 0 || run.overdue()) {
          break;
        }
        ItemSet next = set.contains(items[at]) ? set.without(items[at]) : set.with(items[at]);
        if (Difference.between(next, set, box, prices.costs).advantage(prices) > 0) {
          set = next;
          moved = true;
        }
      }
    }
    return set;
  }
}
