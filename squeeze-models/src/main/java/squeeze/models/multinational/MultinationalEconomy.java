package squeeze.models.multinational;

import java.util.List;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Require;
import squeeze.models.Settings;

/** Countries whose firms choose where to produce and sell everywhere. Immutable. */
public final class MultinationalEconomy {
  final Elasticities elasticities;
  final int countries;
  final double[] labor;
  final double[] productivity;
  final double[] minProductivity;
  final double[] entryCosts;
  final double[][] tradeCosts;
  final double[][] mpCosts;
  final double[][] fixedCosts;
  final Budget budget;

  /**
   * A country's fundamentals, all positive.
   *
   * @param labor its workers (H)
   * @param productivity that of any plant there (A)
   * @param minProductivity the least that its own firms draw
   * @param entryCost the labour that it takes to draw
   */
  public record Country(
      double labor, double productivity, double minProductivity, double entryCost) {}

  private MultinationalEconomy(
      Elasticities elasticities,
      List<Country> list,
      double[][] tradeCosts,
      double[][] mpCosts,
      double[][] fixedCosts,
      Budget budget) {
    this.budget = budget;
    Require.that(!list.isEmpty(), "an economy needs at least one country");
    this.elasticities = elasticities;
    countries = list.size();
    labor = Grids.column("labor", list, Country::labor, Require::positive);
    productivity = Grids.column("productivity", list, Country::productivity, Require::positive);
    minProductivity =
        Grids.column("minProductivity", list, Country::minProductivity, Require::positive);
    entryCosts = Grids.column("entryCost", list, Country::entryCost, Require::positive);
    this.tradeCosts = Grids.costs("the trade costs", tradeCosts, countries, Require::positive);
    this.mpCosts = Grids.costs("the MP costs", mpCosts, countries, Require::positive);
    this.fixedCosts = Grids.costs("the fixed costs", fixedCosts, countries, Require::notNegative);
  }

  /**
   * Returns an economy. An infinite cost closes a pair of different countries.
   *
   * @param tradeCosts iceberg costs (tau) by producer and then market
   * @param mpCosts iceberg costs (gamma) by headquarters and then host
   * @param fixedCosts the host's labour for a plant (f), by headquarters and then host
   */
  public static MultinationalEconomy of(
      Elasticities elasticities,
      List<Country> countries,
      double[][] tradeCosts,
      double[][] mpCosts,
      double[][] fixedCosts) {
    return new MultinationalEconomy(
        elasticities, countries, tradeCosts, mpCosts, fixedCosts, Budget.none(countries.size()));
  }

  /**
   * Returns the economy with governments, each of which hands what it collects or spends on to its
   * own workers.
   *
   * @param tariffs shares of the cost at the border, above -1, by producer and then market, which
   *     gets them
   * @param plantSubsidies the shares of fixed costs that hosts pay, up to 1, by headquarters and
   *     then host
   * @param deficits transfers in units of the mean wage, which sum to 0
   */
  public MultinationalEconomy withBudget(
      double[][] tariffs, double[][] plantSubsidies, double[] deficits) {
    return new MultinationalEconomy(
        elasticities,
        countries(),
        tradeCosts,
        mpCosts,
        fixedCosts,
        new Budget(countries, tariffs, plantSubsidies, deficits));
  }

  /** Returns the economy in which no firm can produce abroad. */
  public MultinationalEconomy inMpAutarky() {
    return new MultinationalEconomy(
        elasticities,
        countries(),
        tradeCosts,
        Grids.matrix(
            countries,
            countries,
            (origin, host) -> origin == host ? mpCosts[origin][host] : Double.POSITIVE_INFINITY),
        fixedCosts,
        budget);
  }

  /** Returns the shared parameters. */
  public Elasticities elasticities() {
    return elasticities;
  }

  /** Returns the countries. */
  public List<Country> countries() {
    return IntStream.range(0, countries)
        .mapToObj(c -> new Country(labor[c], productivity[c], minProductivity[c], entryCosts[c]))
        .toList();
  }

  /** Returns the iceberg cost of trade. */
  public double tradeCost(int host, int market) {
    return tradeCosts[host][market];
  }

  /** Returns the iceberg cost of producing in a host. */
  public double mpCost(int origin, int host) {
    return mpCosts[origin][host];
  }

  /** Returns the labour for a plant. */
  public double fixedCost(int origin, int host) {
    return fixedCosts[origin][host];
  }

  /** Returns the tariff that a market levies on a producer's goods. */
  public double tariff(int host, int market) {
    return budget.tariffs[host][market];
  }

  /** Returns the share of a plant's fixed cost that its host pays. */
  public double plantSubsidy(int origin, int host) {
    return budget.subsidies[origin][host];
  }

  /** Returns the transfer that a country gets, in units of the mean wage. */
  public double deficit(int country) {
    return budget.deficits[country];
  }

  /** Returns the equilibrium (equations 3 to 7), from a cold start. */
  public MultinationalEquilibrium solve(Settings settings) {
    EquilibriumEquations equations = new EquilibriumEquations(this);
    return equations.report(
        equations.solve(equations.warmed(equations.start(), settings), settings));
  }

  /**
   * Returns the equilibrium, in a few steps if it is near that of another economy of these
   * countries.
   */
  public MultinationalEquilibrium solveFrom(MultinationalEquilibrium near, Settings settings) {
    Require.that(near.countries() == countries, "the other economy must have as many countries");
    EquilibriumEquations equations = new EquilibriumEquations(this);
    return equations.report(
        equations.solveFrom(
            near.answer, () -> equations.warmed(equations.start(), settings), settings));
  }

  /**
   * Returns an equilibrium from a random start around that one. Others may differ, since none is
   * proved unique.
   */
  public MultinationalEquilibrium solveFromRandomStart(long seed, Settings settings) {
    EquilibriumEquations equations = new EquilibriumEquations(this);
    return equations.report(
        equations.solve(
            equations.scattered(equations.warmed(equations.start(), settings), seed), settings));
  }
}
