package squeeze.models.cournot;

import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Require;
import squeeze.models.Convergence;

/** The prices and sales of a {@link CournotMarket}. Check {@link #convergence} before use. */
public final class CournotEquilibrium {
  final Allocation allocation;
  private final Deviations deviations;
  private final Convergence convergence;

  CournotEquilibrium(Allocation allocation, Deviations deviations, Convergence convergence) {
    this.deviations = deviations;
    this.allocation = allocation;
    this.convergence = convergence;
  }

  /** Returns the market. */
  public CournotMarket market() {
    return allocation.market;
  }

  /**
   * Returns how the solver ended. The residual is the largest breach of a firm's first-order
   * conditions, as a share of the highest reservation price; up to 1e-12 passes. Where demand is
   * not concave, its price counts instead, and no owner may be seen to gain by a large move either.
   */
  public Convergence convergence() {
    return convergence;
  }

  /** Returns a region's price, which is the reservation price if nobody serves it. */
  public double price(int region) {
    return allocation.prices[region];
  }

  /** Returns the quantity sold in a region. */
  public double quantity(int region) {
    return allocation.quantities[region];
  }

  /** Returns what a firm sells in a region. */
  public double sales(int firm, int region) {
    return allocation.sales[firm][region];
  }

  /** Returns a firm's total output. */
  public double output(int firm) {
    return allocation.outputs[firm];
  }

  /** Returns what a firm's last unit earns (rho): zero if it has room to spare or sells nothing. */
  public double marginalProfit(int firm) {
    return allocation.marginalProfits[firm];
  }

  /** Returns a firm's profit. */
  public double profit(int firm) {
    return Grids.sum(
            market().regions(),
            region ->
                sales(firm, region) == 0
                    ? 0
                    : sales(firm, region) * (price(region) - market().delivered[firm][region]))
        - market().plants.totalRise(firm, output(firm))
        - market().plants.fixed[firm];
  }

  /** Returns a region's consumer surplus. */
  public double consumerSurplus(int region) {
    return market().demand(region).surplus(quantity(region));
  }

  /** Returns what tariffs raise in a region. */
  public double tariffRevenue(int region) {
    CournotMarket market = market();
    return Grids.sum(
        market.firms(),
        firm ->
            sales(firm, region) == 0
                ? 0
                : sales(firm, region)
                    * (market.costs[firm] + market.shipping[firm][region])
                    * market.tariffs[firm][region]);
  }

  /** Returns the consumer surplus of all regions. */
  public double totalConsumerSurplus() {
    return Grids.sum(market().regions(), this::consumerSurplus);
  }

  /** Returns the profit of all firms. */
  public double totalProfit() {
    return Grids.sum(market().firms(), this::profit);
  }

  /** Returns consumer surplus plus profit. As in the paper, it leaves out tariff revenue. */
  public double welfare() {
    return totalConsumerSurplus() + totalProfit();
  }

  /** Returns a bound on the most that any owner could gain by changing its sales alone. */
  public double deviationGain() {
    return deviations.largest();
  }

  /**
   * Returns a region's Herfindahl-Hirschman index by owner, from 0 to 10,000; NaN if nobody serves
   * it.
   */
  public double concentration(int region) {
    return Grids.sum(
        allocation.owned.length,
        owner -> Math.pow(100 * allocation.owned[owner][region] / quantity(region), 2));
  }

  /** Returns the exact derivatives of this equilibrium, and who is reached by a shock. */
  public Sensitivity sensitivity() {
    return new Sensitivity(this);
  }

  /**
   * Returns the levels of costs and capacities at which this market changes regime, if it is as in
   * the paper.
   */
  public Thresholds thresholds() {
    Require.that(
        market().isAsInThePaper(),
        "the thresholds need one plant for each owner, constant costs and concave demand");
    return new Thresholds(this);
  }
}
