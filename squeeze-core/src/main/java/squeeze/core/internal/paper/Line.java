package squeeze.core.internal.paper;

import squeeze.core.ItemSet;
import squeeze.core.Range;
import squeeze.core.internal.PricedObjective;
import squeeze.core.internal.Tolerance;

/** The difference {@code slope * t - cost}, whose root has a closed form. */
record Line(double slope, double cost, double slopeError, double costError) implements Curve {
  Line(double slope, double cost) {
    this(slope, cost, Tolerance.TIE * Math.abs(slope), 0);
  }

  /**
   * Returns the first set's line less the second's, summing marginals so that no digits are lost.
   */
  static Line between(PricedObjective objective, ItemSet first, ItemSet second) {
    double slope = 0;
    double cost = 0;
    double slopeSize = 0;
    double costSize = 0;
    ItemSet set = second;
    for (int item : first.union(second).minus(first.intersection(second)).toArray()) {
      double sign = first.contains(item) ? 1 : -1;
      double marginal = objective.variable.marginals(set, new int[] {item})[0];
      slope += sign * marginal;
      cost += sign * objective.costs[item];
      slopeSize += Math.abs(marginal);
      costSize += Math.abs(objective.costs[item]);
      set = sign > 0 ? set.with(item) : set.without(item);
    }
    double slopeError = Tolerance.TIE / 2 * slopeSize;
    double costError = Tolerance.TIE / 2 * costSize;
    return new Line(
        Math.abs(slope) <= slopeError ? 0 : slope,
        Math.abs(cost) <= costError ? 0 : cost,
        slopeError,
        costError);
  }

  @Override
  public double at(double type) {
    if (Double.isInfinite(type)) {
      return slope != 0 ? slope : -cost;
    }
    double difference = slope * type - cost;
    return Math.abs(difference) <= slopeError * type + costError ? 0 : difference;
  }

  @Override
  public double root(Range range) {
    double root = cost / slope;
    return root > range.from() && root < range.to() ? root : Double.NaN;
  }
}
