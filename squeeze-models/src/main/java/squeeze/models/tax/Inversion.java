package squeeze.models.tax;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.models.WorldData;
import squeeze.models.WorldData.OfCountry;
import squeeze.models.internal.location.Firms;
import squeeze.models.internal.location.Totals;

/**
 * The fundamentals at which fitted firms, with the data's workers, are an equilibrium: equations
 * 21, 20, 13 and 14, inverted.
 */
final class Inversion {
  private final TaxParameters parameters;
  private final Firms chosen;
  private final double[] labor;
  private final double[] rates;
  private final double[] spending;
  private final double[] incomes;

  /** In the data's money. */
  final double[] wages;

  Inversion(WorldData data, TaxParameters parameters, Firms chosen) {
    this.parameters = parameters;
    this.chosen = chosen;
    labor = data.get(OfCountry.LABOR_FORCE);
    rates = data.get(OfCountry.TAX_RATE);
    double[] firms = data.get(OfCountry.FIRMS);
    Totals totals = Totals.of(chosen, firms);
    spending = totals.sold();
    wages =
        Grids.vector(
            labor.length,
            c ->
                parameters.wageBill(
                        totals.production()[c],
                        totals.plants()[c] + firms[c] * totals.profits()[c],
                        spending[c])
                    / labor[c]);
    incomes =
        Grids.vector(
            labor.length,
            c -> wages[c] * labor[c] + rates[c] * totals.production()[c] / parameters.rho());
  }

  double meanWage() {
    return Kernel.dot(wages, labor) / Arrays.stream(labor).sum();
  }

  /**
   * Takes the numbers of {@link TaxParameters#geography}, with a plant cost for each host, and the
   * two iceberg costs.
   */
  TaxEconomy economy(
      double[] sizes,
      double[] leastScales,
      double[] unitCosts,
      double[] plantCosts,
      Grids.Cell tradeCosts,
      Grids.Cell mpCosts) {
    int count = labor.length;
    double[] claims =
        Grids.vector(
            count,
            c ->
                spending[c] / parameters.tradablesShare()
                    - parameters.consumptionShare() * incomes[c]);
    double[] utilities =
        Grids.vector(
            count,
            c ->
                parameters.utility(
                    incomes[c], wages[c], parameters.priceIndex(sizes[c], spending[c]), labor[c]));
    double[] productivity = Grids.vector(count, c -> wages[c] / unitCosts[c]);
    double allClaims = Arrays.stream(claims).sum();
    double meanUtility = geometricMean(utilities);
    double meanProductivity = geometricMean(productivity);
    List<TaxEconomy.Country> countries =
        IntStream.range(0, count)
            .mapToObj(
                c ->
                    new TaxEconomy.Country(
                        rates[c],
                        productivity[c] / meanProductivity,
                        leastScales[c],
                        plantCosts[c] / wages[c],
                        chosen.of(c).profit / wages[c],
                        meanUtility / utilities[c],
                        claims[c] / allClaims))
            .toList();
    return TaxEconomy.of(
        parameters,
        Arrays.stream(labor).sum(),
        countries,
        Grids.matrix(count, count, tradeCosts),
        Grids.matrix(count, count, mpCosts));
  }

  /** Returns that of the positive values, or 1 if there are none. */
  static double geometricMean(double[] values) {
    return Math.exp(
        Arrays.stream(values).filter(value -> value > 0).map(Math::log).average().orElse(0));
  }
}
