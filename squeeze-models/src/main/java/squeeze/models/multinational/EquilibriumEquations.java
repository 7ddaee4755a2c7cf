package squeeze.models.multinational;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.Vectors;
import squeeze.models.internal.location.Condition;
import squeeze.models.internal.location.Entry;
import squeeze.models.internal.location.Geography;
import squeeze.models.internal.location.Levied;
import squeeze.models.internal.location.Markets;
import squeeze.models.internal.location.Tally;
import squeeze.models.internal.location.Totals;

/**
 * Equations 4 to 7. The unknowns are, for each country in turn, the log wage, the log of market
 * size as firms see it, and entry.
 */
final class EquilibriumEquations extends Markets {
  private final MultinationalEconomy economy;
  private final int count;
  private final double sigma;
  private final double power;
  private final double[][] access;
  private final double[][] reach;
  private final double[] leastScales;

  /** The labour for a plant that its firm pays for, and that its host does. */
  private final double[][] ownCosts;

  private final double[][] subsidies;

  /** The share of sales that is tariff, by host and market. */
  private final double[][] duties;

  private final double[][] salesPerProfit;

  EquilibriumEquations(MultinationalEconomy economy) {
    this.economy = economy;
    count = economy.countries;
    sigma = economy.elasticities.sigma();
    power = 1 - economy.elasticities.epsilon();
    access =
        Geography.padded(
            count,
            (host, market) ->
                Math.pow(
                    economy.tradeCosts[host][market] * (1 + economy.tariff(host, market)), power));
    subsidies =
        Grids.matrix(
            count,
            count,
            (origin, host) ->
                Double.isInfinite(economy.fixedCosts[origin][host])
                    ? 0
                    : economy.plantSubsidy(origin, host) * economy.fixedCosts[origin][host]);
    ownCosts =
        Grids.matrix(
            count,
            count,
            (origin, host) -> economy.fixedCosts[origin][host] - subsidies[origin][host]);
    duties =
        Geography.padded(
            count, (host, market) -> Budget.shareOfSales(economy.tariff(host, market), sigma));
    salesPerProfit = Grids.matrix(count, count, (origin, host) -> sigma);
    reach =
        Grids.matrix(
            count, count, (origin, host) -> Math.pow(economy.mpCosts[origin][host], power));
    leastScales =
        Grids.vector(count, country -> Math.pow(economy.minProductivity[country], sigma - 1));
  }

  /** Wages follow productivity, and markets are as large as makes entry pay with no trade. */
  double[] start() {
    double[] merit =
        Grids.vector(
            count,
            c -> Math.pow(economy.productivity[c] * economy.minProductivity[c], 1 - 1 / sigma));
    double average =
        Grids.sum(count, c -> merit[c] * economy.labor[c]) / Arrays.stream(economy.labor).sum();
    double shape = economy.elasticities.rules().shape();
    double[] start = new double[3 * count];
    for (int c = 0; c < count; c++) {
      double wage = merit[c] / average;
      double fixed = ownCosts[c][c];
      double entry = economy.entryCosts[c] * (shape - 1);
      double leastProfit =
          fixed > entry
              ? fixed * Math.pow(entry / fixed, 1 / shape)
              : (entry + fixed * (shape - 1)) / shape;
      double cost =
          wage * economy.mpCosts[c][c] * economy.tradeCosts[c][c] / economy.productivity[c];
      start[c] = Math.log(wage);
      start[count + c] =
          Math.log(wage * leastProfit / leastScales[c]) + (sigma - 1) * Math.log(cost);
      start[2 * count + c] = 1;
    }
    return start;
  }

  @Override
  protected double[] inUnit(double[] unknowns) {
    double unit = unit(unknowns);
    return Grids.vector(
        unknowns.length, k -> unknowns[k] - (k < count ? unit : k < 2 * count ? sigma * unit : 0));
  }

  /** Returns the log of the average wage. */
  private double unit(double[] unknowns) {
    return Math.log(
        Grids.sum(count, c -> Math.exp(unknowns[c]) * economy.labor[c])
            / Grids.sum(count, c -> economy.labor[c]));
  }

  @Override
  protected double wageElasticity() {
    return power;
  }

  @Override
  protected double[] entrants(double[] unknowns) {
    return Grids.vector(
        count,
        c ->
            Entry.entrants(
                unknowns[2 * count + c],
                economy.labor[c]
                    * (sigma - 1)
                    / (sigma * economy.elasticities.paretoShape() * economy.entryCosts[c])));
  }

  @Override
  protected Geography geography(double[] unknowns) {
    double[] wages = Grids.exp(unknowns, 0, count);
    double[] cheapness =
        Grids.vector(count, host -> Math.pow(wages[host] / economy.productivity[host], power));
    return new Geography(
        economy.elasticities.rules(),
        Grids.exp(unknowns, count, count),
        access,
        Grids.scaleColumns(reach, cheapness),
        Grids.scaleColumns(ownCosts, wages),
        leastScales,
        salesPerProfit,
        economy.budget.hasLevy
            ? new Tally(salesPerProfit, duties, Grids.scaleColumns(subsidies, wages))
            : null);
  }

  @Override
  protected List<Condition> conditions(double[] unknowns, Totals totals) {
    double[] wages = Grids.exp(unknowns, 0, count);
    double[] incomes = Grids.vector(count, c -> wages[c] * economy.labor[c]);
    double[] entrants = entrants(unknowns);
    List<Condition> conditions =
        markets(
            totals,
            sigma,
            incomes,
            transfers(unknowns, totals.levied()),
            entrants,
            c -> wages[c] * economy.entryCosts[c]);
    // By Walras's law the labour markets can share one gap only if it is zero, so this sets the
    // unit.
    double unit = unit(unknowns);
    for (int c = 0; c < count; c++) {
      conditions.set(c, conditions.get(c).shifted(-unit));
      conditions.add(
          Entry.condition(
              c, unknowns[2 * count + c], wages[c] * economy.entryCosts[c], totals.profits()[c]));
    }
    return conditions;
  }

  /** Returns what each country's workers get beside their wages. */
  private double[] transfers(double[] unknowns, Levied levied) {
    double meanWage = Math.exp(unit(unknowns));
    return Grids.vector(
        count, c -> levied.byMarket()[c] - levied.onPlants()[c] + meanWage * economy.deficit(c));
  }

  /**
   * Returns each country's labour market (equation 6), and then each one's price index (equation
   * 5). A net tax goes on the side of sales, so that both sides stay positive.
   */
  static List<Condition> markets(
      Totals totals,
      double sigma,
      double[] wageBills,
      double[] transfers,
      double[] entrants,
      IntToDoubleFunction entryCost) {
    List<Condition> conditions = new ArrayList<>();
    Levied levied = totals.levied();
    for (int c = 0; c < wageBills.length; c++) {
      conditions.add(
          Condition.ratio(
              "labour market",
              c,
              wageBills[c],
              (1 - 1 / sigma) * totals.production()[c]
                  - levied.byHost()[c]
                  + totals.plants()[c]
                  + levied.onPlants()[c]
                  + entrants[c] * entryCost.applyAsDouble(c)));
    }
    for (int c = 0; c < wageBills.length; c++) {
      conditions.add(
          Condition.ratio(
              "price index",
              c,
              wageBills[c] + Math.max(0, transfers[c]),
              totals.sold()[c] + Math.max(0, -transfers[c])));
    }
    return conditions;
  }

  @Override
  protected double[] roughStep(double[] residuals) {
    double shape = economy.elasticities.rules().shape();
    double[] step = new double[3 * count];
    double level = Grids.sum(count, c -> residuals[count + c]) / count;
    for (int c = 0; c < count; c++) {
      step[c] = (residuals[c] - level) / (1 + shape * Math.max(sigma - 1, -power));
      step[count + c] = -residuals[count + c] / shape;
      step[2 * count + c] = 0.3 * residuals[2 * count + c];
    }
    return step;
  }

  MultinationalEquilibrium report(Answer answer) {
    double[] unknowns = answer.state().unknowns;
    double[] wages = Grids.exp(unknowns, 0, count);
    Levied levied = Totals.of(answer.state().firms, entrants(unknowns)).levied();
    double[] incomes =
        Vectors.plus(Vectors.times(wages, economy.labor), 1, transfers(unknowns, levied));
    double[] prices =
        Grids.vector(
            count,
            c ->
                sigma
                    / (sigma - 1)
                    * Math.pow(
                        sigma * Math.exp(unknowns[count + c]) / incomes[c], 1 / (sigma - 1)));
    return new MultinationalEquilibrium(
        economy,
        answer,
        answer.state().firms.inDetail(),
        new MultinationalEquilibrium.Accounts(wages, prices, incomes, levied),
        entrants(unknowns));
  }
}
