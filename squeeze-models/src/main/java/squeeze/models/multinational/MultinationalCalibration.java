package squeeze.models.multinational;

import java.util.List;
import java.util.Optional;
import squeeze.models.Calibration;
import squeeze.models.Convergence;
import squeeze.models.PairCalibration;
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
public final class MultinationalCalibration implements Calibration {
  private final CalibrationEquations equations;
  private final Equations.Answer answer;
  private final Optional<Obstacle> obstacle;

  private MultinationalCalibration(
      WorldData data, Elasticities elasticities, boolean withFixedCosts, Settings settings) {
    equations = new CalibrationEquations(data, elasticities, withFixedCosts);
    obstacle = EntryBudget.obstacle(data, equations.mpShares, elasticities, withFixedCosts);
    answer =
        obstacle.isPresent()
            ? equations.giveUp(
                equations.start(), "labour market", obstacle.get().country(), settings)
            : equations.solve(equations.start(), settings);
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

  /**
   * Calibrates to every pair, with tariffs in the budget and with deficits. It needs no gravity
   * terms.
   */
  public static PairCalibration<MultinationalEconomy> ofPairs(
      WorldData data, Elasticities elasticities, boolean withFixedCosts, Settings settings) {
    return new MultinationalPairs(data, elasticities, withFixedCosts, settings);
  }

  @Override
  public Optional<Obstacle> obstacle() {
    return obstacle;
  }

  @Override
  public double[][] flows(WorldData.OfPair flow) {
    return answer.state().firms.flows(flow, equations.entrants);
  }

  @Override
  public Convergence convergence() {
    return answer.convergence();
  }

  /** Returns the economy, which fits the data only if the search converged. */
  public MultinationalEconomy economy() {
    return equations.economy(answer.state());
  }

  /** Returns its mean wage in the data's money. */
  public double meanWage() {
    return equations.meanWage();
  }

  @Override
  public List<Target> targets() {
    return answer.state().conditions.stream()
        .filter(condition -> condition.country() >= 0)
        .map(
            condition ->
                new Target(
                    condition.name(),
                    condition.country(),
                    condition.target(),
                    ifSearched(condition.model())))
        .toList();
  }

  /**
   * Returns a flow's PPML coefficient on a gravity term in the data; NaN if it is not determined.
   */
  public double dataCoefficient(Flow flow, int term) {
    return equations.cost(flow).dataCoefficient(term);
  }

  /** Returns the same coefficient in the model. */
  public double modelCoefficient(Flow flow, int term) {
    return ifSearched(
        equations.cost(flow).fit(answer.state().firms, equations.flows(flow)).estimate(term));
  }

  /** Returns the elasticity in a gravity term of the cost that the flow disciplines. */
  public double costElasticity(Flow flow, int term) {
    return ifSearched(equations.cost(flow).elasticity(answer.state().unknowns, term));
  }

  /** A mere start says nothing. */
  private double ifSearched(double value) {
    return obstacle.isPresent() ? Double.NaN : value;
  }
}
