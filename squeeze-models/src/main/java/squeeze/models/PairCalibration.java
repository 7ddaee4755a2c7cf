package squeeze.models;

/**
 * A calibration in which each pair of countries has its own costs, so that the model's trade, MP
 * sales and known affiliates are the data's. Spending comes from the data on trade, and MP sales
 * are scaled to each host's output there. A pair with no flow is closed.
 *
 * @param <E> the economy
 */
public interface PairCalibration<E> extends Calibration {
  /**
   * The search aims at residuals of 1e-10. Where kinks stop it short of that, up to this passes.
   */
  double NEAR = 0.05;

  /** Returns the economy, of which the model's flows are an equilibrium. */
  E economy();

  /** Returns its mean wage in the data's money. */
  double meanWage();

  /** Returns a pair's flow in the data, with MP sales as scaled; NaN if it is unknown. */
  double observed(WorldData.OfPair flow, int from, int to);
}
