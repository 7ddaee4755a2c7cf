package squeeze.models.tax;

import java.util.Arrays;
import java.util.OptionalLong;
import squeeze.core.ItemSet;
import squeeze.internal.numerics.Require;
import squeeze.models.Settings;
import squeeze.models.internal.location.Equations;
import squeeze.models.internal.location.Firms;
import squeeze.models.internal.location.SolvedEconomy;

/**
 * The equilibrium of a {@link TaxEconomy}. Every entrant is an active firm, since its home plant is
 * free.
 */
public final class TaxEquilibrium extends SolvedEconomy {
  private final TaxEconomy economy;
  final Equations.Answer answer;
  private final TaxEquations.Accounts accounts;

  TaxEquilibrium(
      TaxEconomy economy, Equations.Answer answer, Firms firms, TaxEquations.Accounts accounts) {
    super(firms, accounts.entrants, 1, answer.convergence());
    this.economy = economy;
    this.answer = answer;
    this.accounts = accounts;
  }

  @Override
  public double wage(int country) {
    return accounts.wages[country];
  }

  @Override
  public double priceIndex(int country) {
    return accounts.prices[country];
  }

  /** Returns a country's tax rate. */
  public double taxRate(int country) {
    return accounts.rates[country];
  }

  /** Returns a country's workers. */
  public double labor(int country) {
    return accounts.labor[country];
  }

  /** Returns a country's spending on traded goods. */
  public double spending(int country) {
    return accounts.spending[country];
  }

  /** Returns what a country collects on its firms' plants in hosts below its minimum rate. */
  public double topUpRevenue(int country) {
    return accounts.topUps[country];
  }

  /** Returns a country's tax revenue, with any top-up. */
  public double taxRevenue(int country) {
    return accounts.revenues[country];
  }

  /** Returns a country's wage over the price of its consumption basket. */
  public double realWage(int country) {
    return wage(country) / economy.parameters.consumerPrice(wage(country), priceIndex(country));
  }

  /** Returns a worker's wage and share of tax revenue, over the price of the consumption basket. */
  public double realIncome(int country) {
    return realWage(country) * accounts.income(country) / (wage(country) * labor(country));
  }

  /** Returns the utility that workers have everywhere (equation 13), up to a constant factor. */
  public double utility() {
    return accounts.commonUtility();
  }

  /** Returns what a country's capitalists get of all rents, which is negative for debtors. */
  public double capitalistIncome(int country) {
    return economy.portfolioShares[country] * accounts.rents();
  }

  /** Returns a country's share of all traded production. */
  public double productionShare(int country) {
    return accounts.production[country] / Arrays.stream(accounts.production).sum();
  }

  /** Returns the equilibrium under the one tax rate for all that keeps total revenue (4.5.2). */
  public TaxEquilibrium harmonize(Settings settings) {
    return harmonize(economy, ItemSet.all(countries()), OptionalLong.empty(), settings);
  }

  /** Returns the same from a random start around this equilibrium. */
  public TaxEquilibrium harmonizeFromRandomStart(long seed, Settings settings) {
    return harmonize(economy, ItemSet.all(countries()), OptionalLong.of(seed), settings);
  }

  /**
   * Returns an economy's equilibrium if some countries adopt the one rate that keeps the sum of
   * their revenues here.
   *
   * @param changed this economy, or another of the same countries
   * @param seed that of a random start around this equilibrium, if one is wanted
   */
  public TaxEquilibrium harmonize(
      TaxEconomy changed, ItemSet coalition, OptionalLong seed, Settings settings) {
    Require.that(
        changed.countries == countries()
            && !coalition.isEmpty()
            && ItemSet.all(countries()).containsAll(coalition),
        "a coalition must be some of the countries of both economies");
    double revenue = coalition.sum(accounts.revenues);
    if (revenue == 0) {
      return changed
          .withRates(c -> coalition.contains(c) ? 0 : changed.rates[c])
          .solveFrom(this, settings);
    }
    double average = revenue * economy.parameters.rho() / coalition.sum(accounts.production);
    double[] start = Arrays.copyOf(answer.state().unknowns, 5 * countries() + 1);
    start[5 * countries()] = Math.log(average / (1 - average));
    TaxEquations equations = new TaxEquations(changed, coalition, revenue);
    return equations.report(
        equations.solve(
            seed.isPresent() ? equations.scattered(start, seed.getAsLong()) : start, settings));
  }
}
