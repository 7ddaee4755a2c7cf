package squeeze.models.tax;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Require;
import squeeze.models.Settings;

/**
 * Countries that tax profits where they are made, among which firms place plants and workers move.
 */
public final class TaxEconomy {
  final TaxParameters parameters;
  final int countries;
  final double totalLabor;
  final double[] rates;
  final double[] productivity;
  final double[] minProductivity;
  final double[] plantCosts;
  final double[] entryCosts;
  final double[] amenities;
  final double[] portfolioShares;
  final double[][] tradeCosts;
  final double[][] mpCosts;
  final double[][] plantFactors;
  final double[] topUpRates;

  /**
   * A country's fundamentals.
   *
   * @param taxRate on variable profit made there, in [0, 1)
   * @param productivity that of any plant there (T)
   * @param minProductivity the least z that its own firms draw
   * @param plantCost the labour for a foreign firm's plant; may be zero or infinite
   * @param entryCost the labour that it takes to draw
   * @param amenity the whole composite that multiplies a worker's utility
   * @param portfolioShare its capitalists' claim on all rents (b), which is negative for a debtor
   */
  public record Country(
      double taxRate,
      double productivity,
      double minProductivity,
      double plantCost,
      double entryCost,
      double amenity,
      double portfolioShare) {}

  private TaxEconomy(
      TaxParameters parameters,
      double totalLabor,
      List<Country> list,
      double[][] tradeCosts,
      double[][] mpCosts,
      double[][] plantFactors,
      double[] topUpRates) {
    Require.positive("total labour", totalLabor);
    this.parameters = parameters;
    this.totalLabor = totalLabor;
    countries = list.size();
    rates = Grids.column("a tax rate", list, Country::taxRate, Require::rate);
    productivity = Grids.column("productivity", list, Country::productivity, Require::positive);
    minProductivity =
        Grids.column("minProductivity", list, Country::minProductivity, Require::positive);
    plantCosts =
        Grids.column(
            "plantCost", list, Country::plantCost, Grids.Rule.orInfinite(Require::notNegative));
    entryCosts = Grids.column("entryCost", list, Country::entryCost, Require::positive);
    amenities = Grids.column("amenity", list, Country::amenity, Require::positive);
    double[] shares =
        Grids.column("portfolioShare", list, Country::portfolioShare, Require::finite);
    double sum = Arrays.stream(shares).sum();
    Require.that(Math.abs(sum - 1) <= 1e-6, "the portfolio shares must sum to 1, not %s", sum);
    portfolioShares = Grids.vector(countries, c -> shares[c] / sum);
    this.tradeCosts = Grids.costs("the trade costs", tradeCosts, countries, Require::positive);
    this.mpCosts = Grids.costs("the MP costs", mpCosts, countries, Require::positive);
    this.plantFactors =
        Grids.checked(
            "a factor on plant costs", plantFactors, countries, countries, Require::positive);
    this.topUpRates = Grids.checked("a top-up rate", topUpRates, countries, Require::rate);
  }

  /**
   * Returns an economy, which is immutable. An infinite cost closes a pair of different countries.
   *
   * @param tradeCosts iceberg costs (d) by producer and then market
   * @param mpCosts iceberg costs (gamma) by headquarters and then host
   */
  public static TaxEconomy of(
      TaxParameters parameters,
      double totalLabor,
      List<Country> countries,
      double[][] tradeCosts,
      double[][] mpCosts) {
    int count = countries.size();
    return new TaxEconomy(
        parameters,
        totalLabor,
        countries,
        tradeCosts,
        mpCosts,
        Grids.matrix(count, count, (origin, host) -> 1),
        new double[count]);
  }

  /** Returns the economy with other tax rates, given by country. */
  public TaxEconomy withRates(IntToDoubleFunction rate) {
    return new TaxEconomy(
        parameters, totalLabor, countries(rate), tradeCosts, mpCosts, plantFactors, topUpRates);
  }

  /**
   * Returns the economy in which each country taxes its firms' plants abroad by what their hosts'
   * rates lack of its own minimum.
   */
  public TaxEconomy withTopUpRates(IntToDoubleFunction minimum) {
    return new TaxEconomy(
        parameters,
        totalLabor,
        countries(),
        tradeCosts,
        mpCosts,
        plantFactors,
        Grids.vector(countries, minimum));
  }

  /**
   * Returns the economy in which a plant takes its host's labour times a factor, by headquarters
   * and then host.
   */
  public TaxEconomy withPlantCostFactors(double[][] factors) {
    return new TaxEconomy(
        parameters, totalLabor, countries(), tradeCosts, mpCosts, factors, topUpRates);
  }

  /** Returns such a factor. */
  public double plantCostFactor(int origin, int host) {
    return plantFactors[origin][host];
  }

  private List<Country> countries(IntToDoubleFunction rate) {
    return IntStream.range(0, countries)
        .mapToObj(
            c ->
                new Country(
                    rate.applyAsDouble(c),
                    productivity[c],
                    minProductivity[c],
                    plantCosts[c],
                    entryCosts[c],
                    amenities[c],
                    portfolioShares[c]))
        .toList();
  }

  /** Returns the countries. */
  public List<Country> countries() {
    return countries(c -> rates[c]);
  }

  /** Returns the shared parameters. */
  public TaxParameters parameters() {
    return parameters;
  }

  /** Returns the workers of all countries. */
  public double totalLabor() {
    return totalLabor;
  }

  /** Returns the iceberg cost of trade. */
  public double tradeCost(int host, int market) {
    return tradeCosts[host][market];
  }

  /** Returns the iceberg cost of producing in a host. */
  public double mpCost(int origin, int host) {
    return mpCosts[origin][host];
  }

  /** Returns the equilibrium (equations 9 to 21), from a cold start. */
  public TaxEquilibrium solve(Settings settings) {
    TaxEquations equations = new TaxEquations(this);
    return equations.report(
        equations.solve(equations.warmed(equations.start(), settings), settings));
  }

  /**
   * Returns the equilibrium, in a few steps if it is near that of another economy of these
   * countries.
   */
  public TaxEquilibrium solveFrom(TaxEquilibrium near, Settings settings) {
    Require.that(near.countries() == countries, "the other economy must have as many countries");
    TaxEquations equations = new TaxEquations(this);
    return equations.report(
        near.answer.state().unknowns.length > 5 * countries
            ? equations.solve(Arrays.copyOf(near.answer.state().unknowns, 5 * countries), settings)
            : equations.solveFrom(
                near.answer, () -> equations.warmed(equations.start(), settings), settings));
  }

  /**
   * Returns an equilibrium from a random start around that one. Others may differ, since none is
   * proved unique.
   */
  public TaxEquilibrium solveFromRandomStart(long seed, Settings settings) {
    TaxEquations equations = new TaxEquations(this);
    return equations.report(
        equations.solve(
            equations.scattered(equations.warmed(equations.start(), settings), seed), settings));
  }
}
