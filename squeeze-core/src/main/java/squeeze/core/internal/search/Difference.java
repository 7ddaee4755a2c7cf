package squeeze.core.internal.search;

import squeeze.core.ItemSet;
import squeeze.core.internal.Tolerance;

/**
 * One set's V and fixed cost less another's. Only the items on which they differ enter, so a tiny
 * difference between large sets keeps its digits.
 */
record Difference(double value, double valueError, double cost, double costError) {
  /** Compares two sets of the box. */
  static Difference between(ItemSet first, ItemSet second, Box box, double[] costs) {
    ItemSet common = first.intersection(second);
    Box base = box;
    if (common.size() > box.included) {
      base = box.copy();
      base.restrict(common, box.upperSet());
    }
    double firstRise = first.equals(common) ? 0 : base.rise(first);
    double secondRise = second.equals(common) ? 0 : base.rise(second);
    double cost = 0;
    double costSize = 0;
    for (int at = 0; at < base.count; at++) {
      int item = base.open[at];
      if (first.contains(item) != second.contains(item)) {
        cost += first.contains(item) ? costs[item] : -costs[item];
        costSize += Math.abs(costs[item]);
      }
    }
    double valueError =
        Tolerance.TIE / 2 * (Math.abs(firstRise) + Math.abs(secondRise)) + base.noise();
    return new Difference(firstRise - secondRise, valueError, cost, Tolerance.TIE / 2 * costSize);
  }

  /** Returns the first set's advantage in units of V, or zero if they tie. */
  double advantage(Prices prices) {
    double advantage = value - prices.convert(cost);
    return Math.abs(advantage) <= valueError + prices.convert(costError) ? 0 : advantage;
  }
}
