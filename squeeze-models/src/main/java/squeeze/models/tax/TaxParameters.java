package squeeze.models.tax;

import java.util.Arrays;
import org.hipparchus.special.Gamma;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Require;
import squeeze.models.internal.location.Geography;
import squeeze.models.internal.location.Tally;

/**
 * The parameters that all countries share.
 *
 * @param rho the elasticity of substitution among traded goods, above 1
 * @param theta the Fréchet shape of plants' productivity, above rho - 1
 * @param paretoShape the shape of z as it enters equation 9, linearly; above 1
 * @param tradablesShare traded goods' share of consumption (beta), in (0, 1]
 * @param consumptionShare consumption's share of workers' spending (eta), in (0, 1); the rest is
 *     rent
 * @param printedTaxExponent whether to use equation 10 as printed. That has the exponent of 1 - tax
 *     upside down: choosing the plant of highest profit after tax gives theta / (rho - 1).
 */
public record TaxParameters(
    double rho,
    double theta,
    double paretoShape,
    double tradablesShare,
    double consumptionShare,
    boolean printedTaxExponent) {
  /** Checks the ranges. */
  public TaxParameters {
    Require.positive("rho - 1", rho - 1);
    Require.positive("theta - (rho - 1)", theta - (rho - 1));
    Require.positive("the Pareto shape less 1", paretoShape - 1);
    Require.share("the tradables share", tradablesShare);
    Require.that(
        consumptionShare > 0 && consumptionShare < 1,
        "the consumption share must be above 0 and below 1, not %s",
        consumptionShare);
  }

  /** Returns the parameters with the corrected equation 10. */
  public static TaxParameters of(
      double rho,
      double theta,
      double paretoShape,
      double tradablesShare,
      double consumptionShare) {
    return new TaxParameters(rho, theta, paretoShape, tradablesShare, consumptionShare, false);
  }

  /** Returns what tax leaves of a host's potential. */
  double afterTax(double rate) {
    return Math.pow(1 - rate, printedTaxExponent ? (rho - 1) / theta : theta / (rho - 1));
  }

  /**
   * Returns the price index at which a market with this spending has this size for firms (equation
   * 9).
   */
  double priceIndex(double size, double spending) {
    double constant = Math.pow(rho / (rho - 1), 1 - rho) * Gamma.gamma(1 - (rho - 1) / theta) / rho;
    return Math.pow(size / (constant * spending), 1 / (rho - 1));
  }

  /** Returns the price of the consumption basket. */
  double consumerPrice(double wage, double priceIndex) {
    return Math.pow(wage, 1 - tradablesShare) * Math.pow(priceIndex, tradablesShare);
  }

  /** Returns a worker's utility before amenities (equation 13). */
  double utility(double income, double wage, double priceIndex, double labor) {
    return Math.pow(income / consumerPrice(wage, priceIndex), consumptionShare) / labor;
  }

  /** Returns the wage bill (equation 21). */
  double wageBill(double production, double plantAndEntryCosts, double spending) {
    return (1 - 1 / rho) * production + plantAndEntryCosts + (1 / tradablesShare - 1) * spending;
  }

  /**
   * Returns the firms' geography.
   *
   * @param unitCosts each host's wage over its productivity
   * @param plantCosts by origin and host, in money
   * @param rates each host's
   * @param minimums the rate to which each origin tops up the tax on its firms' plants abroad
   */
  Geography geography(
      double[] sizes,
      double[][] access,
      double[][] reach,
      double[] unitCosts,
      Grids.Cell plantCosts,
      double[] rates,
      double[] minimums,
      double[] leastScales) {
    int count = sizes.length;
    double[] cheapness = Grids.vector(count, host -> Math.pow(unitCosts[host], -theta));
    double[][] weights =
        Grids.scaleColumns(
            reach, Grids.vector(count, host -> afterTax(rates[host]) * cheapness[host]));
    double[][] salesPerProfit = new double[count][];
    Arrays.fill(salesPerProfit, Grids.vector(count, host -> rho / (1 - rates[host])));
    double[][] topUps = new double[count][count];
    boolean hasTopUp = false;
    for (int origin = 0; origin < count; origin++) {
      double minimum = minimums[origin];
      if (minimum > 0) {
        hasTopUp = true;
        salesPerProfit[origin] = salesPerProfit[origin].clone();
        double kept = afterTax(minimum);
        for (int host = 0; host < count; host++) {
          if (host != origin && rates[host] < minimum) {
            weights[origin][host] = reach[origin][host] * kept * cheapness[host];
            salesPerProfit[origin][host] = rho / (1 - minimum);
            topUps[origin][host] = (minimum - rates[host]) / (1 - minimum);
          }
        }
      }
    }
    return new Geography(
        rules(),
        sizes,
        access,
        weights,
        Grids.matrix(
            count, count, (origin, host) -> origin == host ? 0 : plantCosts.at(origin, host)),
        leastScales,
        salesPerProfit,
        hasTopUp ? new Tally(topUps, null, new double[count][count]) : null);
  }

  Geography.Rules rules() {
    return new Geography.Rules((rho - 1) / theta, paretoShape, true);
  }
}
