package squeeze.models.multinational;

import java.util.function.IntToDoubleFunction;
import squeeze.internal.numerics.Require;
import squeeze.models.internal.location.Equations;
import squeeze.models.internal.location.Firms;
import squeeze.models.internal.location.Levied;
import squeeze.models.internal.location.SolvedEconomy;

/** The equilibrium of a {@link MultinationalEconomy}. */
public final class MultinationalEquilibrium extends SolvedEconomy {
  private final MultinationalEconomy economy;
  private final Firms firms;
  private final Accounts accounts;
  final Equations.Answer answer;

  /** By country. */
  @SuppressWarnings("ArrayRecordComponent") // Accounts are never compared.
  record Accounts(double[] wages, double[] prices, double[] incomes, Levied levied) {}

  /**
   * A change in a country's real income per worker, and its channels (equation 9), each 100 times a
   * log ratio.
   *
   * @param welfare the whole change
   * @param openness from spending less on what home firms make at home
   * @param variety from the mass of active home firms
   * @param productivity from their average productivity, and any change in home fundamentals
   * @param fiscal from income over wages, which tariffs, subsidies and a deficit move
   */
  public record WelfareChange(
      double welfare, double openness, double variety, double productivity, double fiscal) {
    /** Takes a change that has no fiscal channel. */
    public WelfareChange(double welfare, double openness, double variety, double productivity) {
      this(welfare, openness, variety, productivity, 0);
    }

    /**
     * Returns what the channels leave out. It is zero when every active firm produces at home in
     * both equilibria, and NaN if the country has no entrants in one of them.
     */
    public double unexplained() {
      return welfare - openness - variety - productivity - fiscal;
    }
  }

  MultinationalEquilibrium(
      MultinationalEconomy economy,
      Equations.Answer answer,
      Firms firms,
      Accounts accounts,
      double[] entrants) {
    super(firms, entrants, economy.elasticities.sigma() - 1, answer.convergence());
    this.economy = economy;
    this.answer = answer;
    this.firms = firms;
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

  /**
   * Returns what a country spends: its wages and tariff revenue, less its subsidies, and its
   * deficit.
   */
  public double income(int country) {
    return accounts.incomes[country];
  }

  /** Returns what a country's tariffs raise. */
  public double tariffRevenue(int country) {
    return accounts.levied.byMarket()[country];
  }

  /** Returns what a country pays towards the fixed costs of plants there. */
  public double subsidies(int country) {
    return accounts.levied.onPlants()[country];
  }

  /** Returns the lowest productivity of an active firm. */
  public double cutoff(int country) {
    return Math.max(
        economy.minProductivity[country],
        Math.pow(firms.of(country).firstCutoff, 1 / (economy.elasticities.sigma() - 1)));
  }

  /** Returns the share of entrants that are active. */
  public double survival(int country) {
    return Math.pow(
        economy.minProductivity[country] / cutoff(country), economy.elasticities.paretoShape());
  }

  /**
   * Returns a country's change in welfare from a baseline with the same sigma to this equilibrium.
   */
  public WelfareChange changeFrom(MultinationalEquilibrium baseline, int country) {
    Require.that(
        baseline.economy.elasticities.sigma() == economy.elasticities.sigma(),
        "welfare can be compared only at the same sigma");
    double[] after = logs(country);
    double[] before = baseline.logs(country);
    IntToDoubleFunction change =
        k -> Double.isFinite(after[k] - before[k]) ? 100 * (after[k] - before[k]) : Double.NaN;
    return new WelfareChange(
        change.applyAsDouble(0),
        change.applyAsDouble(1),
        change.applyAsDouble(2),
        change.applyAsDouble(3),
        change.applyAsDouble(4));
  }

  private double[] logs(int home) {
    double curvature = economy.elasticities.sigma() - 1;
    double shape = economy.elasticities.paretoShape();
    double homeShare = sales(home, home, home) / income(home);
    double efficiency =
        economy.productivity[home]
            / (economy.mpCosts[home][home]
                * economy.tradeCosts[home][home]
                * (1 + economy.tariff(home, home)));
    // The sum of lambda s^(alpha - 1), with the exponent's sign corrected, is what home plants
    // would
    // sell at home if they stood alone, over what they do sell.
    double alone =
        firms.of(home).homeScale
            * income(home)
            * Math.pow(
                curvature / (curvature + 1) * priceIndex(home) * efficiency / wage(home),
                curvature);
    double mean = alone / firms.of(home).byHostAndMarket[home][home];
    double fiscal = Math.log(income(home) / (wage(home) * economy.labor[home]));
    return new double[] {
      Math.log(wage(home) / priceIndex(home)) + fiscal,
      -Math.log(homeShare) / curvature,
      Math.log(entrants(home) * survival(home)) / curvature,
      Math.log(cutoff(home) * efficiency)
          + Math.log(shape / (shape - curvature) / mean) / curvature,
      fiscal
    };
  }
}
