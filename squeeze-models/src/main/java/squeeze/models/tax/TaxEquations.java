package squeeze.models.tax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import squeeze.core.ItemSet;
import squeeze.internal.numerics.Grids;
import squeeze.models.internal.location.Condition;
import squeeze.models.internal.location.Entry;
import squeeze.models.internal.location.Geography;
import squeeze.models.internal.location.Markets;
import squeeze.models.internal.location.Totals;

/**
 * Equations 13 to 21. The unknowns are, for each country in turn, the log wage, the log of market
 * size as firms see it, entry, log labour and log spending on traded goods. With a coalition there
 * is one more: its members' common rate, which must raise a given revenue.
 */
final class TaxEquations extends Markets {
  private final TaxEconomy economy;
  private final TaxParameters parameters;
  private final ItemSet coalition;
  private final double revenueTarget;
  private final int count;
  private final double[][] access;
  private final double[][] reach;

  TaxEquations(TaxEconomy economy) {
    this(economy, ItemSet.empty(), 0);
  }

  TaxEquations(TaxEconomy economy, ItemSet coalition, double revenueTarget) {
    this.coalition = coalition;
    this.economy = economy;
    this.revenueTarget = revenueTarget;
    parameters = economy.parameters;
    count = economy.countries;
    access =
        Geography.padded(
            count,
            (host, market) -> Math.pow(economy.tradeCosts[host][market], -parameters.theta()));
    reach =
        Grids.matrix(
            count,
            count,
            (origin, host) -> Math.pow(economy.mpCosts[origin][host], -parameters.theta()));
  }

  /**
   * Starts from closed economies of equal wages, in which entry just pays and workers are content.
   */
  double[] start() {
    double rho = parameters.rho();
    double[] start = new double[5 * count];
    double[] appeal = new double[count];
    for (int c = 0; c < count; c++) {
      double potential =
          parameters.afterTax(economy.rates[c])
              * Math.pow(economy.productivity[c], parameters.theta())
              * access[c][c]
              * reach[c][c];
      double size =
          economy.entryCosts[c]
              * (1 - 1 / parameters.paretoShape())
              / economy.minProductivity[c]
              / Math.pow(potential, (rho - 1) / parameters.theta());
      start[count + c] = Math.log(size);
      start[2 * count + c] = 1;
      appeal[c] =
          economy.amenities[c] * parameters.utility(1, 1, parameters.priceIndex(size, 1), 1);
    }
    double total = Arrays.stream(appeal).sum();
    for (int c = 0; c < count; c++) {
      start[3 * count + c] = Math.log(economy.totalLabor * (appeal[c] / total + 1.0 / count) / 2);
      start[4 * count + c] = start[3 * count + c] + Math.log(parameters.tradablesShare());
    }
    return start;
  }

  private double[] rates(double[] unknowns) {
    return coalition.isEmpty()
        ? economy.rates
        : Grids.vector(
            count,
            c ->
                coalition.contains(c)
                    ? 1 / (1 + Math.exp(-unknowns[5 * count]))
                    : economy.rates[c]);
  }

  @Override
  protected double[] inUnit(double[] unknowns) {
    double unit = unit(unknowns);
    double[] degrees = {1, parameters.rho(), 0, 0, 1};
    return Grids.vector(
        unknowns.length, k -> unknowns[k] - (k < 5 * count ? degrees[k / count] * unit : 0));
  }

  /** Returns the log of the average wage. */
  private double unit(double[] unknowns) {
    return Math.log(
        Grids.sum(count, c -> Math.exp(unknowns[c] + unknowns[3 * count + c]))
            / Grids.sum(count, c -> Math.exp(unknowns[3 * count + c])));
  }

  @Override
  protected double wageElasticity() {
    return -parameters.theta();
  }

  @Override
  protected int privateUnknowns() {
    return 5 * count;
  }

  @Override
  protected double[] entrants(double[] unknowns) {
    return Grids.vector(
        count,
        c ->
            Entry.entrants(
                unknowns[2 * count + c],
                Math.exp(unknowns[3 * count + c])
                    * parameters.tradablesShare()
                    * (1 - economy.rates[c])
                    / (parameters.rho() * economy.entryCosts[c])));
  }

  @Override
  protected Geography geography(double[] unknowns) {
    double[] wages = Grids.exp(unknowns, 0, count);
    return parameters.geography(
        Grids.exp(unknowns, count, count),
        access,
        reach,
        Grids.vector(count, c -> wages[c] / economy.productivity[c]),
        (origin, host) ->
            wages[host] * economy.plantCosts[host] * economy.plantFactors[origin][host],
        rates(unknowns),
        economy.topUpRates,
        economy.minProductivity);
  }

  /** What follows from the unknowns and the firms' choices. */
  final class Accounts {
    final double[] wages;
    final double[] labor;
    final double[] spending;
    final double[] entrants;
    final double[] rates;
    final double[] prices;
    final double[] production;
    final double[] topUps;

    /** With the top-ups. */
    final double[] revenues;

    Accounts(double[] unknowns, Totals totals) {
      wages = Grids.exp(unknowns, 0, count);
      labor = Grids.exp(unknowns, 3 * count, count);
      spending = Grids.exp(unknowns, 4 * count, count);
      entrants = entrants(unknowns);
      rates = rates(unknowns);
      prices =
          Grids.vector(
              count, c -> parameters.priceIndex(Math.exp(unknowns[count + c]), spending[c]));
      production = totals.production();
      topUps = totals.levied().byOrigin();
      revenues = Grids.vector(count, c -> rates[c] * production[c] / parameters.rho() + topUps[c]);
    }

    double income(int country) {
      return wages[country] * labor[country] + revenues[country];
    }

    double utility(int country) {
      return economy.amenities[country]
          * parameters.utility(income(country), wages[country], prices[country], labor[country]);
    }

    double commonUtility() {
      return Math.exp(Grids.sum(count, c -> Math.log(utility(c))) / count);
    }

    double rents() {
      return (1 - parameters.consumptionShare()) * Grids.sum(count, this::income);
    }
  }

  @Override
  protected List<Condition> conditions(double[] unknowns, Totals totals) {
    Accounts a = new Accounts(unknowns, totals);
    double[] plants = totals.plants();
    double[] sold = totals.sold();
    double[] utilities = Grids.vector(count, a::utility);
    double common = Math.exp(Grids.sum(count, c -> Math.log(utilities[c])) / count);
    double workers = Arrays.stream(a.labor).sum();
    double rents = a.rents();
    // Each block can share one gap only if it is zero, so these two set the unit and total labour.
    double unit = unit(unknowns);
    double crowding = Math.log(workers / economy.totalLabor);
    List<IntFunction<Condition>> blocks =
        List.of(
            c ->
                Condition.ratio(
                        "labour market",
                        c,
                        a.wages[c] * a.labor[c],
                        parameters.wageBill(
                            a.production[c],
                            plants[c] + a.entrants[c] * a.wages[c] * economy.entryCosts[c],
                            a.spending[c]))
                    .shifted(-unit),
            c -> Condition.ratio("price index", c, a.spending[c], sold[c]),
            c ->
                Entry.condition(
                    c,
                    unknowns[2 * count + c],
                    a.wages[c] * economy.entryCosts[c],
                    totals.profits()[c]),
            c -> Condition.ratio("workers' utility", c, common, utilities[c]).shifted(-crowding),
            c -> spending(c, a, economy.portfolioShares[c] * rents));
    List<Condition> conditions = new ArrayList<>();
    blocks.forEach(block -> IntStream.range(0, count).mapToObj(block).forEach(conditions::add));
    if (!coalition.isEmpty()) {
      conditions.add(
          Condition.ratio("total tax revenue", -1, revenueTarget, coalition.sum(a.revenues)));
    }
    return conditions;
  }

  /** Equation 14. A debt goes on the side of spending, so that both sides stay positive. */
  private Condition spending(int country, Accounts a, double claim) {
    return Condition.ratio(
        "spending",
        country,
        a.spending[country] / parameters.tradablesShare() + Math.max(0, -claim),
        parameters.consumptionShare() * a.income(country) + Math.max(0, claim));
  }

  @Override
  protected double[] roughStep(double[] residuals) {
    double[] step = new double[residuals.length];
    for (int c = 0; c < count; c++) {
      step[c] = residuals[c] / (1 + parameters.theta());
      step[count + c] = -residuals[count + c] / parameters.paretoShape();
      step[2 * count + c] = 0.3 * residuals[2 * count + c];
      step[3 * count + c] = residuals[3 * count + c];
      step[4 * count + c] = residuals[4 * count + c] / 2 + step[3 * count + c];
    }
    if (!coalition.isEmpty()) {
      step[5 * count] = -residuals[5 * count];
    }
    return step;
  }

  TaxEquilibrium report(Answer answer) {
    State state = answer.state();
    Accounts accounts =
        new Accounts(state.unknowns, Totals.of(state.firms, entrants(state.unknowns)));
    return new TaxEquilibrium(economy, answer, state.firms.inDetail(), accounts);
  }
}
