package squeeze.core.internal.search;

/**
 * Fixed costs in units of V for an agent whose V is scaled by t: each cost over t. At an infinite t
 * all are zero, and at a t of zero all but the zero costs are infinite.
 */
public final class Prices {
  final double[] costs;
  final double type;
  private final double inverse;

  /** Keeps the array, which must not change during the search. */
  public Prices(double[] costs, double type) {
    this.costs = costs;
    this.type = type;
    inverse = 1 / type;
  }

  double of(int item) {
    return convert(costs[item]);
  }

  double convert(double cost) {
    return cost == 0 ? 0 : cost * inverse;
  }
}
