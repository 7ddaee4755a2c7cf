package squeeze.models.multinational;

import java.util.List;
import squeeze.models.Convergence;
import squeeze.models.Settings;
import squeeze.models.Target;
import squeeze.models.WorldData;
import squeeze.models.internal.location.Equations;

/**
 * An economy whose equilibrium has the wages, entrants and moments of some data (section 3.2).
 *
 * <p>It needs GDP, employment, firms and survival; trade, MP sales and affiliates; and the gravity
 * terms. A pair with no MP sales is closed. Productivity and least productivity are each scaled to
 * a geometric mean of 1, which changes nothing observable.
 */
public final class MultinationalCalibration {
  private final CalibrationEquations equations;
  private final Equations.Answer answer;

  private MultinationalCalibration(
      WorldData data, Elasticities elasticities, boolean withFixedCosts, Settings settings) {
    equations = new CalibrationEquations(data, elasticities, withFixedCosts);
    answer = equations.solve(equations.start(), settings);
  }

  /** Calibrates. */
  public static MultinationalCalibration of(
      WorldData data, Elasticities elasticities, Settings settings) {
    return new MultinationalCalibration(data, elasticities, true, settings);
  }

  /**
   * Calibrates with no fixed costs, and so without aiming at survival or affiliates (footnote 30).
   */
  public static MultinationalCalibration withoutFixedCosts(
      WorldData data, Elasticities elasticities, Settings settings) {
    return new MultinationalCalibration(data, elasticities, false, settings);
  }

  /** Returns how the search ended. Residuals are log ratios, and up to 1e-10 passes. */
  public Convergence convergence() {
    return answer.convergence();
  }

  /** Returns the economy, which fits the data only if the search converged. */
  public MultinationalEconomy economy() {
    return equations.economy(answer.state());
  }

  /** Returns the targets that concern single countries. */
  public List<Target> targets() {
    return answer.state().conditions.stream()
        .filter(condition -> condition.country() >= 0)
        .map(
            condition ->
                new Target(
                    condition.name(), condition.country(), condition.target(), condition.model()))
        .toList();
  }

  /**
   * Returns a flow's PPML coefficient on a gravity term in the data; NaN if it is not determined.
   */
  public double dataCoefficient(Flow flow, int term) {
    return equations.moments.get(index(flow)).dataFit.estimate(term);
  }

  /** Returns the same coefficient in the model. */
  public double modelCoefficient(Flow flow, int term) {
    return equations.fits(answer.state().firms).get(index(flow)).estimate(term);
  }

  /** Returns the elasticity in a gravity term of the cost that the flow disciplines. */
  public double costElasticity(Flow flow, int term) {
    return answer.state().unknowns[equations.elasticityAt(index(flow), term)];
  }

  private static int index(Flow flow) {
    return List.of(Flow.values()).indexOf(flow);
  }
}
