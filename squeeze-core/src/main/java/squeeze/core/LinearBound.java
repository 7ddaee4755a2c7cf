package squeeze.core;

/** A constant plus a weight for each item in the set: see {@link Objective#relax}. */
public final class LinearBound {
  private final double constant;
  private final double[] weights;

  /** Makes the bound {@code constant + sum of weights[item] over the set}. */
  public LinearBound(double constant, double[] weights) {
    this.constant = constant;
    this.weights = weights.clone();
  }

  /** Returns the weight of an item. */
  public double weight(int item) {
    return weights[item];
  }

  /** Returns the bound on a set. */
  public double at(ItemSet set) {
    return constant + set.sum(weights);
  }
}
