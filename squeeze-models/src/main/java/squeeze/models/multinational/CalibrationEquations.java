package squeeze.models.multinational;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Require;
import squeeze.models.WorldData;
import squeeze.models.WorldData.OfCountry;
import squeeze.models.WorldData.OfPair;
import squeeze.models.internal.location.Condition;
import squeeze.models.internal.location.Equations;
import squeeze.models.internal.location.Firms;
import squeeze.models.internal.location.FittedCost;
import squeeze.models.internal.location.Geography;
import squeeze.models.internal.location.Totals;

/**
 * The conditions under which the data's wages and entrants are an equilibrium that has the data's
 * moments. Each block of unknowns is in logs, and lines up with the block of conditions that it
 * mainly answers: productivity, market size, least scale, fixed cost, and then the three costs
 * between countries.
 */
final class CalibrationEquations extends Equations {
  private static final int PRODUCTIVITY = 0;
  private static final int SIZE = 1;
  private static final int SCALE = 2;
  private static final int FIXED = 3;
  private static final int COSTS = 4;

  private final Elasticities elasticities;
  private final boolean withFixedCosts;
  private final int count;
  private final double sigma;
  private final double power;
  private final double shape;
  private final double[] incomes;
  private final double[] labor;
  private final double[] wages;
  private final double[] survival;
  final double[] entrants;
  final double[] mpShares;
  private final double[][] mpSales;
  private final double[][] tariffs;
  private final Map<Flow, FittedCost> costs = new EnumMap<>(Flow.class);

  CalibrationEquations(WorldData data, Elasticities elasticities, boolean withFixedCosts) {
    this.elasticities = elasticities;
    this.withFixedCosts = withFixedCosts;
    count = data.countries();
    sigma = elasticities.sigma();
    power = 1 - elasticities.epsilon();
    shape = elasticities.rules().shape();
    incomes = data.get(OfCountry.GDP);
    labor = data.get(OfCountry.EMPLOYMENT);
    survival = data.get(OfCountry.SURVIVAL);
    double[] firms = data.get(OfCountry.FIRMS);
    wages = Grids.vector(count, c -> incomes[c] / labor[c]);
    entrants = Grids.vector(count, c -> firms[c] / survival[c]);
    mpSales = data.get(OfPair.MP_SALES);
    mpShares = foreignShares((origin, host) -> mpSales[origin][host]);
    Require.that(
        !Double.isNaN(mpShares[0]), "the data must have MP sales between some pair of countries");
    tariffs = data.get(OfPair.TARIFF);
    double[][] affiliates = data.get(OfPair.AFFILIATES);
    // Closed pairs count for trade only.
    Function<Grids.Cell, double[][]> open =
        flow ->
            Grids.matrix(
                count,
                count,
                (from, to) -> from == to || mpSales[from][to] > 0 ? flow.at(from, to) : Double.NaN);
    List<double[][]> terms = data.gravityTerms();
    costs.put(
        Flow.TRADE, new FittedCost("trade", data.get(OfPair.TRADE), terms, at(COSTS, 0), true));
    costs.put(
        Flow.MP_SALES,
        new FittedCost(
            "MP sales",
            open.apply((from, to) -> mpSales[from][to]),
            terms,
            cost(Flow.TRADE).end(),
            true));
    costs.put(
        Flow.AFFILIATES,
        new FittedCost(
            "affiliates",
            open.apply((from, to) -> from == to ? firms[from] : affiliates[from][to]),
            terms,
            cost(Flow.MP_SALES).end(),
            withFixedCosts));
  }

  double meanWage() {
    return Arrays.stream(incomes).sum() / Arrays.stream(labor).sum();
  }

  /** Returns the cost that a flow disciplines. */
  FittedCost cost(Flow flow) {
    return Objects.requireNonNull(costs.get(flow));
  }

  private double[] foreignShares(Grids.Cell sales) {
    double[] abroad =
        Grids.vector(
            count, origin -> Grids.sum(count, host -> host == origin ? 0 : sales.at(origin, host)));
    double total = Arrays.stream(abroad).sum();
    return Grids.vector(count, origin -> abroad[origin] / total);
  }

  private int at(int block, int country) {
    return block * count + country;
  }

  /**
   * Starts from closed economies with the data's survival, and costs that gravity alone suggests.
   */
  double[] start() {
    double[] start = new double[cost(Flow.AFFILIATES).end()];
    double meanLogWage = Grids.sum(count, c -> Math.log(wages[c])) / count;
    for (int c = 0; c < count; c++) {
      double cutoff = Math.pow(survival[c], -1 / shape);
      double marginalProfit =
          incomes[c] / (sigma * entrants[c] * survival[c]) * (shape - 1) / shape;
      start[at(PRODUCTIVITY, c)] = Math.log(wages[c]) - meanLogWage;
      start[at(SIZE, c)] = Math.log(marginalProfit / cutoff) + (sigma - 1) * meanLogWage;
      start[at(FIXED, c)] = withFixedCosts ? Math.log(marginalProfit / wages[c]) : 0;
    }
    double gentle = Math.min(sigma - 1, -power);
    double steep = Math.max(sigma - 1, -power);
    cost(Flow.TRADE).start(start, Math.log(3.0 * count) / gentle, steep);
    cost(Flow.MP_SALES).start(start, Math.log(4) / gentle, 2 * steep);
    cost(Flow.AFFILIATES).start(start, 2, Double.POSITIVE_INFINITY);
    return start;
  }

  private double logCost(double[] unknowns, Flow flow, int from, int to) {
    double log = cost(flow).log(unknowns, from, to);
    return flow == Flow.TRADE
        ? log + (from == to || tariffs[from][to] == 0 ? 0 : Math.log1p(tariffs[from][to]))
        : from == to || mpSales[from][to] > 0 ? log : Double.POSITIVE_INFINITY;
  }

  private double fixedCost(double[] unknowns, int origin, int host) {
    return withFixedCosts
        ? Math.exp(unknowns[at(FIXED, origin)] + logCost(unknowns, Flow.AFFILIATES, origin, host))
        : 0;
  }

  @Override
  protected boolean needsDetail() {
    return true;
  }

  @Override
  protected Geography geography(double[] unknowns) {
    double[] logUnitCosts =
        Grids.vector(count, host -> Math.log(wages[host]) - unknowns[at(PRODUCTIVITY, host)]);
    return new Geography(
        elasticities.rules(),
        Grids.exp(unknowns, at(SIZE, 0), count),
        Geography.padded(
            count, (host, market) -> Math.exp(power * logCost(unknowns, Flow.TRADE, host, market))),
        Grids.matrix(
            count,
            count,
            (origin, host) ->
                Math.exp(
                    power * (logCost(unknowns, Flow.MP_SALES, origin, host) + logUnitCosts[host]))),
        Grids.matrix(
            count, count, (origin, host) -> wages[host] * fixedCost(unknowns, origin, host)),
        Grids.exp(unknowns, at(SCALE, 0), count),
        Grids.vector(count, host -> sigma));
  }

  /** Returns how to get a flow from the firms. */
  Function<Firms, Grids.Cell> flows(Flow flow) {
    return firms ->
        switch (flow) {
          case TRADE -> firms.trade(entrants);
          case MP_SALES -> firms.mpSales(entrants);
          case AFFILIATES -> firms.affiliates(entrants);
        };
  }

  @Override
  protected List<Condition> conditions(double[] unknowns, Firms firms, @Nullable State near) {

    List<Condition> conditions =
        EquilibriumEquations.markets(
            Totals.of(firms, entrants),
            sigma,
            incomes,
            new double[count],
            entrants,
            c -> firms.of(c).profit);
    double[] shares = foreignShares(firms.mpSales(entrants));
    for (int c = 0; c < count; c++) {
      conditions.add(
          mpShares[c] > 0
              ? Condition.ratio("share of foreign MP sales", c, mpShares[c], shares[c])
              : Condition.pin(unknowns[at(SCALE, c)]));
    }
    for (int c = 0; c < count; c++) {
      // Not capped at 1, so that it keeps a slope where all entrants survive.
      double surviving =
          Math.pow(Math.exp(unknowns[at(SCALE, c)]) / firms.of(c).firstCutoff, shape);
      conditions.add(
          withFixedCosts
              ? Condition.ratio("survival", c, survival[c], surviving)
              : Condition.pin(unknowns[at(FIXED, c)]));
    }
    costs.forEach(
        (flow, cost) ->
            conditions.addAll(
                cost.conditions(unknowns, firms, near == null ? firms : near.firms, flows(flow))));
    conditions.add(Condition.pin(Grids.sum(count, c -> unknowns[at(PRODUCTIVITY, c)]) / count));
    if (Arrays.stream(mpShares).allMatch(share -> share > 0)) {
      conditions.add(Condition.pin(Grids.sum(count, c -> unknowns[at(SCALE, c)]) / count));
    }
    return conditions;
  }

  @Override
  protected double[] roughStep(double[] residuals) {
    double[] step = new double[cost(Flow.AFFILIATES).end()];
    double steep = shape * Math.max(sigma - 1, -power);
    double level = Grids.sum(count, c -> residuals[at(SIZE, c)]) / count;
    for (int c = 0; c < count; c++) {
      step[at(PRODUCTIVITY, c)] = -0.5 * (residuals[at(PRODUCTIVITY, c)] - level) / steep;
      step[at(SIZE, c)] = -0.5 * residuals[at(SIZE, c)] / shape;
      step[at(FIXED, c)] = withFixedCosts ? 0.5 * residuals[at(FIXED, c)] / shape : 0;
    }
    costs.forEach(
        (flow, cost) ->
            cost.roughStep(residuals, step, flow == Flow.AFFILIATES ? 2 * shape : steep));
    return step;
  }

  /** Returns the economy at a state, with the entry costs that equation 4 asks for. */
  MultinationalEconomy economy(State state) {
    double[] unknowns = state.unknowns;
    List<MultinationalEconomy.Country> countries =
        IntStream.range(0, count)
            .mapToObj(
                c ->
                    new MultinationalEconomy.Country(
                        labor[c],
                        Math.exp(unknowns[at(PRODUCTIVITY, c)]),
                        Math.exp(unknowns[at(SCALE, c)] / (sigma - 1)),
                        state.firms.of(c).profit / wages[c]))
            .toList();
    return MultinationalEconomy.of(
        elasticities,
        countries,
        Grids.matrix(count, count, (from, to) -> Math.exp(logCost(unknowns, Flow.TRADE, from, to))),
        Grids.matrix(
            count, count, (from, to) -> Math.exp(logCost(unknowns, Flow.MP_SALES, from, to))),
        Grids.matrix(count, count, (from, to) -> fixedCost(unknowns, from, to)));
  }
}
