package squeeze.models.tax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Require;
import squeeze.models.Calibration;
import squeeze.models.WorldData;
import squeeze.models.WorldData.OfCountry;
import squeeze.models.WorldData.OfPair;
import squeeze.models.internal.Roots;
import squeeze.models.internal.location.Condition;
import squeeze.models.internal.location.Effort;
import squeeze.models.internal.location.Equations;
import squeeze.models.internal.location.Firms;
import squeeze.models.internal.location.FittedCost;
import squeeze.models.internal.location.Geography;

/**
 * The constrained method of moments of section 4.5.1. The unknowns are, in logs and for each
 * country in turn, market size, least productivity, wage over productivity, and the plant cost in
 * money; and then each iceberg cost that is not given. The constraints come first among the
 * conditions, and the rest are the moments.
 */
final class FitEquations extends Equations {

  /**
   * A destination with no inflow from abroad gets this share of its own, since every open pair has
   * some.
   */
  private static final double LEAST_INFLOW = 1e-4;

  final TaxParameters parameters;
  final int count;
  final double[] firms;
  final double[] rates;
  final double[] spending;
  final double[] productionShares;

  /** The share of an origin's firms with a plant in each host; NaN at home and where unknown. */
  final double[][] presence;

  /**
   * The iceberg costs, each under the flow that it governs: those that are given, and those that
   * are fitted.
   */
  private final Map<OfPair, double[][]> given = new EnumMap<>(OfPair.class);

  final Map<OfPair, FittedCost> fitted = new EnumMap<>(OfPair.class);
  private final int size;

  /** The factor on each host's foreign over own MP sales. */
  double reconciliation = 1;

  /** The foreign share of all MP sales, if their cost is fitted. */
  private double foreignShare;

  /** Each origin's plants abroad for each firm, over the known hosts; zero if there are none. */
  final double[] activity;

  private final double meanActivity;

  /** The method of multipliers: the constraints' weight, and how far each is shifted. */
  double weight = 1;

  final double[] shifts;

  /** While set, the moments are ignored, and damped steps find the nearest feasible point. */
  boolean constraintsOnly;

  FitEquations(WorldData data, TaxParameters parameters, Effort effort) {
    super(effort);
    this.parameters = parameters;
    count = data.countries();
    firms = data.get(OfCountry.FIRMS);
    rates = data.get(OfCountry.TAX_RATE);
    double[][] trade = data.get(OfPair.TRADE);
    spending =
        Grids.checked(
            "a country's purchases",
            Grids.vector(count, to -> Grids.sum(count, from -> trade[from][to])),
            count,
            Require::positive);
    productionShares =
        Grids.vector(
            count, from -> Arrays.stream(trade[from]).sum() / Arrays.stream(spending).sum());
    int end = 4 * count;
    for (OfPair flow : List.of(OfPair.TRADE, OfPair.MP_SALES)) {
      OfPair cost = flow == OfPair.TRADE ? OfPair.TRADE_COST : OfPair.MP_COST;
      if (data.has(cost)) {
        given.put(flow, data.get(cost));
      } else {
        FittedCost own =
            new FittedCost(
                flow == OfPair.TRADE ? "trade" : "MP sales",
                flow == OfPair.TRADE ? trade : reconciled(data.get(flow)),
                data.gravityTerms(),
                end,
                true);
        own.aimAtLeast(LEAST_INFLOW);
        fitted.put(flow, own);
        end = own.end();
      }
    }
    size = end;
    double[][] mpCosts = given.getOrDefault(OfPair.MP_SALES, new double[count][count]);
    double[][] affiliates = data.get(OfPair.AFFILIATES);
    presence =
        Grids.matrix(
            count,
            count,
            (origin, host) ->
                origin == host || Double.isInfinite(mpCosts[origin][host])
                    ? Double.NaN
                    : affiliates[origin][host] / firms[origin]);
    activity =
        Grids.vector(
            count, origin -> Arrays.stream(presence[origin]).filter(Double::isFinite).sum());
    meanActivity =
        Grids.sum(count, c -> activity[c] * firms[c])
            / Grids.sum(count, c -> activity[c] > 0 ? firms[c] : 0);
    Require.that(meanActivity > 0, "the data must count some affiliates");
    shifts = new double[size - 2 * count];
  }

  /**
   * Hosts' sizes come from the trade data, and differ a little in the MP data. So all hosts'
   * foreign over own sales are scaled by the one factor at which the foreign share of all MP sales
   * is the data's.
   */
  private double[][] reconciled(double[][] sales) {
    double[] foreign =
        Grids.vector(
            count, host -> Grids.sum(count, origin -> origin == host ? 0 : sales[origin][host]));
    double abroad = Arrays.stream(foreign).sum();
    Require.positive("the foreign MP sales", abroad);
    double share = abroad / (abroad + Grids.sum(count, c -> sales[c][c]));
    foreignShare = share;
    reconciliation =
        Math.exp(
            Roots.ofDecreasing(
                log ->
                    share
                        - Grids.sum(
                            count,
                            c ->
                                productionShares[c]
                                    * foreign[c]
                                    / (foreign[c] + sales[c][c] * Math.exp(-log))),
                -5,
                5));
    return Grids.matrix(
        count,
        count,
        (origin, host) -> sales[origin][host] / (origin == host ? reconciliation : 1));
  }

  /**
   * Finds an origin that has more plants abroad than its firms could have with one in every host.
   */
  Optional<Calibration.Obstacle> obstacle() {
    for (int origin = 0; origin < count; origin++) {
      long hosts = Arrays.stream(presence[origin]).filter(Double::isFinite).count();
      if (activity[origin] > 0 && activity[origin] >= hosts) {
        return Optional.of(
            new Calibration.Obstacle(
                origin,
                String.format(
                    Locale.ROOT,
                    "it has %.3g affiliates abroad for each of its firms, but they are counted in"
                        + " only %d countries, and a firm has at most one plant in each",
                    activity[origin],
                    hosts)));
      }
    }
    return Optional.empty();
  }

  /** Returns the iceberg cost that governs a flow, to a power. */
  Grids.Cell cost(OfPair flow, double[] unknowns, double power) {
    FittedCost own = fitted.get(flow);
    if (own != null) {
      return (from, to) -> Math.exp(power * own.log(unknowns, from, to));
    }
    double[][] costs = Objects.requireNonNull(given.get(flow));
    return (from, to) -> Math.pow(costs[from][to], power);
  }

  /** Returns how to get a flow from the firms. */
  Function<Firms, Grids.Cell> flows(OfPair flow) {
    return chosen -> flow == OfPair.TRADE ? chosen.trade(firms) : chosen.mpSales(firms);
  }

  /** Starts from closed economies, with plant costs at which about the right share goes abroad. */
  double[] start() {
    double shape = parameters.paretoShape();
    double[] leastProfit =
        Grids.vector(
            count,
            c -> spending[c] * (1 - rates[c]) / (parameters.rho() * firms[c]) * (1 - 1 / shape));
    double[] start = new double[size];
    // Most firms have one plant, so flows fall with costs at about rho - 1, not theta. The best
    // share m of
    // firms has the share m^(1 - 1 / shape) of all scale.
    double steep = parameters.rho() - 1;
    fitted.forEach(
        (flow, cost) ->
            cost.start(
                start,
                Math.log(
                        flow == OfPair.TRADE
                            ? 3.0 * count
                            : Math.pow(Math.min(1, meanActivity), 1 - 1 / shape) / foreignShare)
                    / steep,
                flow == OfPair.TRADE ? steep : 2 * steep));
    double[][] reach =
        Grids.matrix(count, count, cost(OfPair.MP_SALES, start, -parameters.theta()));
    double meanReach =
        Grids.sum(count, origin -> Arrays.stream(reach[origin]).sum() - reach[origin][origin])
            / (count * (count - 1));
    for (int c = 0; c < count; c++) {
      start[c] = Math.log(leastProfit[c]);
      start[3 * count + c] =
          Math.log(leastProfit[c] * meanReach) - Math.log(meanActivity / count) / shape;
    }
    return start;
  }

  @Override
  protected boolean needsDetail() {
    return fitted.containsKey(OfPair.TRADE);
  }

  @Override
  protected Geography geography(double[] unknowns) {
    double[] plantCosts = Grids.exp(unknowns, 3 * count, count);
    return parameters.geography(
        Grids.exp(unknowns, 0, count),
        Geography.padded(count, cost(OfPair.TRADE, unknowns, -parameters.theta())),
        Grids.matrix(count, count, cost(OfPair.MP_SALES, unknowns, -parameters.theta())),
        Grids.exp(unknowns, 2 * count, count),
        (origin, host) -> plantCosts[host],
        rates,
        new double[count],
        Grids.exp(unknowns, count, count));
  }

  /**
   * Returns the price indices (equation 16), each origin's activity abroad, and the fitted costs'
   * conditions.
   */
  List<Condition> constraints(double[] unknowns, Firms chosen, Firms near) {
    double[] sold = chosen.total(firms, sales -> sales.byMarket);
    List<Condition> constraints = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      constraints.add(Condition.ratio("price index", c, spending[c], sold[c]));
    }
    for (int c = 0; c < count; c++) {
      int origin = c;
      boolean counted = activity[origin] > 0;
      double model =
          Grids.sum(
              count,
              host ->
                  host == origin || (counted && Double.isNaN(presence[origin][host]))
                      ? 0
                      : chosen.of(origin).presence[host]);
      constraints.add(
          Condition.ratio(
              "plants abroad per firm", origin, counted ? activity[origin] : meanActivity, model));
    }
    fitted.forEach(
        (flow, cost) -> constraints.addAll(cost.conditions(unknowns, chosen, near, flows(flow))));
    return constraints;
  }

  @Override
  protected List<Condition> conditions(double[] unknowns, Firms chosen, @Nullable State near) {
    List<Condition> conditions = constraints(unknowns, chosen, near == null ? chosen : near.firms);
    if (constraintsOnly) {
      return conditions;
    }
    for (int k = 0; k < shifts.length; k++) {
      conditions.set(k, Condition.pin(weight * (conditions.get(k).residual() + shifts[k])));
    }
    double[] production = chosen.total(firms, sales -> sales.byHost);
    double total = Arrays.stream(spending).sum();
    for (int host = 0; host < count; host++) {
      conditions.add(
          Condition.difference(
              "production share", host, productionShares[host], production[host] / total));
      for (int origin = 0; origin < count; origin++) {
        if (!Double.isNaN(presence[origin][host])) {
          conditions.add(
              Condition.difference(
                  "affiliate share",
                  host,
                  presence[origin][host],
                  chosen.of(origin).presence[host]));
        }
      }
    }
    conditions.add(Condition.pin(weight * Grids.sum(count, c -> unknowns[count + c]) / count));
    conditions.add(Condition.pin(weight * Grids.sum(count, c -> unknowns[2 * count + c]) / count));
    return conditions;
  }

  @Override
  protected double[] roughStep(double[] residuals) {
    double[] step =
        Grids.vector(
            size,
            k ->
                k < 2 * count
                    ? -residuals[k] / (k < count ? 1.5 : 3 * parameters.paretoShape())
                    : 0);
    // Wages and plant costs have no constraints of their own, so the costs' conditions lie two
    // blocks before their unknowns.
    double[] aligned = Grids.vector(size, k -> k < 4 * count ? 0 : residuals[k - 2 * count]);
    fitted
        .values()
        .forEach(
            cost -> cost.roughStep(aligned, step, parameters.paretoShape() * parameters.theta()));
    return step;
  }
}
