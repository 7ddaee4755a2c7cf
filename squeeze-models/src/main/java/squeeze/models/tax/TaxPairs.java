package squeeze.models.tax;

import java.util.Arrays;
import squeeze.internal.numerics.Grids;
import squeeze.models.Settings;
import squeeze.models.WorldData;
import squeeze.models.WorldData.OfCountry;
import squeeze.models.internal.location.MatchedPairs;
import squeeze.models.internal.location.PairCosts;
import squeeze.models.internal.location.PairTargets;

/**
 * A tax economy fitted to every pair. A host's plant cost is the geometric mean of those of its
 * foreign plants.
 */
final class TaxPairs extends MatchedPairs<TaxEconomy> {
  private final TaxParameters parameters;
  private final double[] rates;
  private final Inversion inversion;

  TaxPairs(WorldData data, TaxParameters parameters, Settings settings) {
    super(
        parameters.rules(),
        Arrays.stream(data.get(OfCountry.TAX_RATE))
            .map(rate -> parameters.rho() / (1 - rate))
            .toArray(),
        data.get(OfCountry.FIRMS),
        new PairTargets(data, true),
        settings);
    this.parameters = parameters;
    rates = data.get(OfCountry.TAX_RATE);
    inversion = new Inversion(data, parameters, firms);
  }

  @Override
  public double meanWage() {
    return inversion.meanWage();
  }

  @Override
  public TaxEconomy economy() {
    int count = rates.length;
    PairCosts costs = new PairCosts(firms.geography);
    double power = -1 / parameters.theta();
    double[] plantCosts =
        Grids.vector(
            count,
            host ->
                Inversion.geometricMean(
                    Grids.vector(count, origin -> costs.fixedCosts[origin][host])));
    return inversion
        .economy(
            costs.sizes,
            costs.leastScales,
            Grids.vector(
                count, c -> Math.pow(costs.cheapness[c] / parameters.afterTax(rates[c]), power)),
            plantCosts,
            (from, to) -> Math.pow(costs.access[from][to], power),
            (from, to) -> Math.pow(costs.reach[from][to], power))
        .withPlantCostFactors(
            Grids.matrix(
                count,
                count,
                (origin, host) ->
                    costs.fixedCosts[origin][host] > 0
                        ? costs.fixedCosts[origin][host] / plantCosts[host]
                        : 1));
  }
}
