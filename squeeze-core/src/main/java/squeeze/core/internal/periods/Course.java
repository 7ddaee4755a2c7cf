package squeeze.core.internal.periods;

import squeeze.internal.numerics.Grids;

/**
 * The direction in which a {@link Dual}'s prices move: a deflected subgradient (Camerini, Fratta
 * and Maffioli 1975), with Polyak's step. Each run of periods in dispute takes a step of its own,
 * so that periods which agree are not solved again.
 */
final class Course {

  /** By price: its period, how fast it moves, and its last direction. */
  private final int[] periods;

  private final double[] paces;
  private final double[] direction;

  Course(int[] periods, double[] paces) {
    this.periods = periods;
    this.paces = paces;
    direction = new double[paces.length];
  }

  /**
   * Moves some prices, and tells whether any had a reason to.
   *
   * @param runs by period, the first of its run
   * @param aims by the first period of a run, by how much its bound should fall
   */
  boolean move(double[] prices, double[] slopes, int[] runs, double[] aims) {
    double[] against = new double[aims.length];
    double[] before = new double[aims.length];
    for (int k = 0; k < prices.length; k++) {
      against[runs[periods[k]]] += paces[k] * slopes[k] * direction[k];
      before[runs[periods[k]]] += paces[k] * direction[k] * direction[k];
    }
    double[] squares = new double[aims.length];
    for (int k = 0; k < prices.length; k++) {
      int run = runs[periods[k]];
      direction[k] = slopes[k] - (against[run] < 0 ? against[run] / before[run] * direction[k] : 0);
      squares[run] += paces[k] * direction[k] * direction[k];
    }
    for (int k = 0; k < prices.length; k++) {
      double step = aims[runs[periods[k]]] / squares[runs[periods[k]]];
      prices[k] += Double.isFinite(step) ? step * paces[k] * direction[k] : 0;
    }
    return !Grids.isZero(squares);
  }
}
