package squeeze.models.multinational;

import java.util.Arrays;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.solve.Vectors;
import squeeze.models.Settings;
import squeeze.models.WorldData;
import squeeze.models.WorldData.OfCountry;
import squeeze.models.WorldData.OfPair;
import squeeze.models.internal.location.MatchedPairs;
import squeeze.models.internal.location.PairCosts;
import squeeze.models.internal.location.PairTargets;
import squeeze.models.internal.location.Totals;

/**
 * A multinational economy fitted to every pair. Wages are the data's, and entry costs, labour and
 * deficits follow from the accounts.
 */
final class MultinationalPairs extends MatchedPairs<MultinationalEconomy> {
  private final Elasticities elasticities;
  private final int count;
  private final double[] wages;
  private final double[][] tariffs;
  private final double[] labor;

  /** In the data's money. */
  private final double[] deficits;

  MultinationalPairs(
      WorldData data, Elasticities elasticities, boolean withFixedCosts, Settings settings) {
    super(
        elasticities.rules(),
        Grids.filled(data.countries(), elasticities.sigma()),
        ratios(data, OfCountry.FIRMS, OfCountry.SURVIVAL),
        new PairTargets(data, withFixedCosts),
        settings);
    this.elasticities = elasticities;
    count = data.countries();
    wages = ratios(data, OfCountry.GDP, OfCountry.EMPLOYMENT);
    double[][] given = data.get(OfPair.TARIFF);
    tariffs = Grids.matrix(count, count, (from, to) -> from == to ? 0 : given[from][to]);
    double[][] trade = flows(OfPair.TRADE);
    double sigma = elasticities.sigma();
    Grids.Cell duties =
        (from, to) -> trade[from][to] * Budget.shareOfSales(tariffs[from][to], sigma);
    Totals totals = Totals.of(firms, entrants);
    labor =
        Grids.vector(
            count,
            c ->
                ((1 - 1 / sigma) * totals.production()[c]
                        - Grids.sum(count, to -> duties.at(c, to))
                        + totals.plants()[c]
                        + entrants[c] * totals.profits()[c])
                    / wages[c]);
    // Balanced data leave only rounding, which would not sum to zero.
    double[] gaps =
        Grids.vector(
            count,
            c ->
                totals.sold()[c]
                    - wages[c] * labor[c]
                    - Grids.sum(count, from -> duties.at(from, c)));
    double rounding = Arrays.stream(gaps).sum() / count;
    deficits =
        Arrays.stream(gaps).map(Math::abs).sum() < 1e-9 * Arrays.stream(totals.sold()).sum()
            ? new double[count]
            : Grids.vector(count, c -> gaps[c] - rounding);
  }

  private static double[] ratios(WorldData data, OfCountry top, OfCountry bottom) {
    double[] tops = data.get(top);
    double[] bottoms = data.get(bottom);
    return Grids.vector(tops.length, c -> tops[c] / bottoms[c]);
  }

  @Override
  public double meanWage() {
    return Kernel.dot(wages, labor) / Arrays.stream(labor).sum();
  }

  @Override
  public MultinationalEconomy economy() {
    PairCosts costs = new PairCosts(firms.geography);
    double power = 1 / (1 - elasticities.epsilon());
    double[] logs =
        Grids.vector(count, c -> Math.log(wages[c]) - power * Math.log(costs.cheapness[c]));
    double mean = Arrays.stream(logs).sum() / count;
    return MultinationalEconomy.of(
            elasticities,
            IntStream.range(0, count)
                .mapToObj(
                    c ->
                        new MultinationalEconomy.Country(
                            labor[c],
                            Math.exp(logs[c] - mean),
                            Math.pow(costs.leastScales[c], 1 / (elasticities.sigma() - 1)),
                            firms.of(c).profit / wages[c]))
                .toList(),
            Grids.matrix(
                count,
                count,
                (from, to) -> Math.pow(costs.access[from][to], power) / (1 + tariffs[from][to])),
            Grids.matrix(count, count, (from, to) -> Math.pow(costs.reach[from][to], power)),
            Grids.matrix(
                count,
                count,
                (from, to) ->
                    costs.reach[from][to] == 0
                        ? Double.POSITIVE_INFINITY
                        : costs.fixedCosts[from][to] / wages[to]))
        .withBudget(tariffs, new double[count][count], Vectors.times(1 / meanWage(), deficits));
  }
}
