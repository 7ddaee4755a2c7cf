package squeeze.models.cournot;

import java.util.Arrays;

/** The derivatives of an equilibrium in one cost or capacity. */
public final class Effect {
  private final double[] prices;
  private final double[] profits;
  private final double consumerSurplus;

  Effect(double[] prices, double[] profits, double consumerSurplus) {
    this.prices = prices;
    this.profits = profits;
    this.consumerSurplus = consumerSurplus;
  }

  /** Returns the derivative of a region's price. */
  public double price(int region) {
    return prices[region];
  }

  /** Returns the derivative of a firm's profit. */
  public double profit(int firm) {
    return profits[firm];
  }

  /** Returns the derivative of all firms' profit. */
  public double totalProfit() {
    return Arrays.stream(profits).sum();
  }

  /** Returns the derivative of all regions' consumer surplus. */
  public double consumerSurplus() {
    return consumerSurplus;
  }

  /** Returns the derivative of their sum. */
  public double welfare() {
    return consumerSurplus + totalProfit();
  }
}
