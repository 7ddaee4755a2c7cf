package squeeze.core.internal.search;

import squeeze.core.ItemSet;
import squeeze.core.internal.Tolerance;

/** The best set found so far in a box. Payoffs are in units of V, above the box's lower set. */
final class Incumbent implements Rival {
  private final Box root;
  private final Prices prices;
  private final double stake;

  ItemSet set;
  double payoff;
  double tolerance;

  /** False while the caller has no use for another set that is merely as good. */
  boolean tiesMatter = true;

  Incumbent(Box root, Prices prices, ItemSet first) {
    this.root = root;
    this.prices = prices;
    stake = stake(root, prices);
    set = first;
    adopt(first, payoffOf(first));
  }

  /** Returns the size of what is in dispute in a box: all its prices, and its largest marginal. */
  static double stake(Box box, Prices prices) {
    double sum = 0;
    double largest = 0;
    for (int at = 0; at < box.count; at++) {
      sum += Math.abs(prices.of(box.open[at]));
      double marginal = Math.max(Math.abs(box.least[at]), Math.abs(box.most[at]));
      largest = Double.isFinite(marginal) ? Math.max(largest, marginal) : largest;
    }
    return sum + largest;
  }

  @Override
  public double payoff() {
    return payoff;
  }

  @Override
  public double payoffOf(ItemSet candidate) {
    if (candidate.size() == root.included) {
      return 0;
    }
    double net = root.rise(candidate);
    for (int at = 0; at < root.count; at++) {
      net -= candidate.contains(root.open[at]) ? prices.of(root.open[at]) : 0;
    }
    return net;
  }

  /** Takes a set of the box if it is better. */
  @Override
  public void offer(ItemSet candidate) {
    if (candidate.equals(set)) {
      return;
    }
    double net = payoffOf(candidate);
    double advantage = net - payoff;
    if (Math.abs(advantage) <= 4 * tolerance) {
      advantage = Difference.between(candidate, set, root, prices.costs).advantage(prices);
    }
    if (advantage > 0 || (advantage == 0 && tiesMatter && candidate.winsTieWith(set))) {
      tiesMatter = true;
      adopt(candidate, net);
    }
  }

  private void adopt(ItemSet better, double net) {
    set = better;
    payoff = net;
    tolerance = Tolerance.TIE * (stake + Math.abs(net)) + root.noise();
  }

  @Override
  public double ceiling() {
    return payoff + tolerance;
  }

  @Override
  public double floor() {
    return tiesMatter ? payoff - tolerance : payoff + tolerance;
  }
}
