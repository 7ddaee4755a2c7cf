package squeeze.models.cournot;

import java.util.List;
import java.util.Optional;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Grids.Rule;
import squeeze.internal.numerics.Require;
import squeeze.models.Settings;

/**
 * Firms that sell one good in several regions, each firm up to its capacity. Immutable.
 *
 * <p>A firm's delivered cost in a region is {@code (cost + shipping) * (1 + tariff)}. Firms may be
 * the plants of common owners, and their marginal costs may rise. With neither, and with concave
 * demand, the equilibrium exists and is unique (Alsabah and others 2019, Theorem 4.5).
 */
public final class CournotMarket {
  final double[] costs;
  final double[] capacities;
  final List<Demand> demands;
  final double[][] shipping;
  final double[][] tariffs;
  final double[][] delivered;
  final Plants plants;

  /** How to find the equilibrium. */
  public enum Algorithm {
    /** Newton's method on the regions' quantities, with the paper's iteration as a safeguard. */
    NEWTON,
    /** The paper's iteration: Algorithm 4.1 inside each firm's best response in marginal profit. */
    BEST_RESPONSE
  }

  private CournotMarket(
      double[] costs,
      double[] capacities,
      List<Demand> demands,
      double[][] shipping,
      double[][] tariffs,
      Plants plants) {
    this.plants = plants;
    Require.that(
        costs.length > 0 && !demands.isEmpty(), "a market needs at least one firm and one region");
    this.costs = Grids.checked("the costs", costs, costs.length, Require::notNegative);
    this.capacities =
        Grids.checked(
            "the capacities", capacities, costs.length, Rule.orInfinite(Require::notNegative));
    this.demands = List.copyOf(demands);
    this.shipping =
        Grids.checked(
            "the shipping costs",
            shipping,
            costs.length,
            demands.size(),
            Rule.orInfinite(Require::notNegative));
    this.tariffs =
        Grids.checked(
            "one plus a tariff",
            tariffs,
            costs.length,
            demands.size(),
            (name, tariff) -> Require.positive(name, 1 + tariff));
    delivered =
        Grids.matrix(
            firms(),
            regions(),
            (firm, region) -> (costs[firm] + shipping[firm][region]) * (1 + tariffs[firm][region]));
  }

  /**
   * Returns the market with no tariffs.
   *
   * @param costs each firm's cost of a unit (a)
   * @param capacities each firm's most output (kappa), which may be infinite
   * @param demands each region's
   * @param shipping the cost of a unit (t) by firm and then region; infinity closes the route
   */
  public static CournotMarket of(
      double[] costs, double[] capacities, List<Demand> demands, double[][] shipping) {
    return new CournotMarket(
        costs,
        capacities,
        demands,
        shipping,
        new double[costs.length][demands.size()],
        Plants.simple(costs.length));
  }

  /** Returns the market with these ad valorem tariffs, by firm and then region. */
  public CournotMarket withTariffs(double[][] rates) {
    return new CournotMarket(costs, capacities, demands, shipping, rates, plants);
  }

  /**
   * Returns the market in which firms with the same number are the plants of one owner, who
   * maximises their joint profit.
   */
  public CournotMarket withOwners(int[] owners) {
    Require.that(
        owners.length == firms(), "the owners must be of %s firms, not %s", firms(), owners.length);
    return new CournotMarket(
        costs,
        capacities,
        demands,
        shipping,
        tariffs,
        new Plants(owners, plants.slopes, plants.powers, plants.fixed));
  }

  /**
   * Returns the market in which each firm's marginal cost is higher by {@code slope *
   * output^power}, which pays no tariff.
   */
  public CournotMarket withRisingCosts(double[] slopes, double[] powers) {
    return new CournotMarket(
        costs,
        capacities,
        demands,
        shipping,
        tariffs,
        new Plants(
            plants.owner,
            Grids.checked("the cost slopes", slopes, firms(), Require::notNegative),
            Grids.checked("the cost powers", powers, firms(), Require::positive),
            plants.fixed));
  }

  /**
   * Returns the market in which each firm pays a cost whatever it sells, which lowers its profit
   * and moves nothing else.
   */
  public CournotMarket withFixedCosts(double[] fixed) {
    return new CournotMarket(
        costs,
        capacities,
        demands,
        shipping,
        tariffs,
        new Plants(
            plants.owner,
            plants.slopes,
            plants.powers,
            Grids.checked("the fixed costs", fixed, firms(), Require::notNegative)));
  }

  /** Returns the market with other capacities. */
  public CournotMarket withCapacities(double[] others) {
    return new CournotMarket(costs, others, demands, shipping, tariffs, plants);
  }

  /** Tells whether some owner has several plants. */
  public boolean hasCommonOwners() {
    return plants.areShared();
  }

  /** Tells whether some marginal cost rises. */
  public boolean hasRisingCosts() {
    return plants.anyRises();
  }

  /** Tells whether demand is concave in every region. */
  public boolean hasConcaveDemand() {
    return demands.stream().allMatch(Demand::isConcave);
  }

  /**
   * Tells whether it is the paper's market: one plant for each owner, constant costs, and concave
   * demand.
   */
  public boolean isAsInThePaper() {
    return !hasCommonOwners() && !hasRisingCosts() && hasConcaveDemand();
  }

  /** Returns the market with other demands. */
  public CournotMarket withDemands(List<Demand> others) {
    return new CournotMarket(costs, capacities, others, shipping, tariffs, plants);
  }

  /** Returns the market with one firm's cost changed. */
  public CournotMarket withCost(int firm, double cost) {
    return new CournotMarket(
        changed(costs, firm, cost), capacities, demands, shipping, tariffs, plants);
  }

  /** Returns the market with one firm's capacity changed. */
  public CournotMarket withCapacity(int firm, double capacity) {
    return withCapacities(changed(capacities, firm, capacity));
  }

  /** Returns the market with the shipping cost of one route changed. */
  public CournotMarket withShipping(int firm, int region, double cost) {
    double[][] routes = shipping.clone();
    routes[firm] = changed(shipping[firm], region, cost);
    return new CournotMarket(costs, capacities, demands, routes, tariffs, plants);
  }

  private static double[] changed(double[] values, int at, double value) {
    double[] copy = values.clone();
    copy[at] = value;
    return copy;
  }

  /** Returns the number of firms. */
  public int firms() {
    return costs.length;
  }

  /** Returns the number of regions. */
  public int regions() {
    return demands.size();
  }

  /** Returns a firm's cost of a unit. */
  public double cost(int firm) {
    return costs[firm];
  }

  /** Returns a firm's capacity. */
  public double capacity(int firm) {
    return capacities[firm];
  }

  /** Returns a region's demand. */
  public Demand demand(int region) {
    return demands.get(region);
  }

  /** Returns the shipping cost of a route, which is infinite if it is closed. */
  public double shipping(int firm, int region) {
    return shipping[firm][region];
  }

  /** Returns the cost of a unit delivered, tariff included. */
  public double deliveredCost(int firm, int region) {
    return delivered[firm][region];
  }

  /** Returns the equilibrium by Newton's method. */
  public CournotEquilibrium solve() {
    return solve(Algorithm.NEWTON, Settings.standard());
  }

  /**
   * Returns the equilibrium by Newton's method, from that of a market with the same regions. Where
   * demand is not concave, the start might decide among several, so it is not used.
   */
  public CournotEquilibrium solveFrom(CournotEquilibrium near, Settings settings) {
    NewtonMethod method = new NewtonMethod(this, settings);
    return (hasConcaveDemand()
            ? method.from(near.allocation.quantities)
            : Optional.<CournotEquilibrium>empty())
        .orElseGet(method::solve);
  }

  /** Returns the equilibrium. It uses one thread. */
  public CournotEquilibrium solve(Algorithm algorithm, Settings settings) {
    Require.that(
        algorithm == Algorithm.NEWTON || isAsInThePaper(),
        "the paper's iteration needs one plant for each owner, constant costs and concave demand");
    return algorithm == Algorithm.NEWTON
        ? new NewtonMethod(this, settings).solve()
        : new BestResponses(this, settings).solve(new double[firms()], Integer.MAX_VALUE);
  }
}
