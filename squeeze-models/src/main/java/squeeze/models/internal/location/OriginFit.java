package squeeze.models.internal.location;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import squeeze.core.Policy;
import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.Adjustment;
import squeeze.internal.solve.LeastSquares;
import squeeze.internal.solve.Residuals;
import squeeze.internal.solve.Vectors;
import squeeze.models.Settings;

/**
 * One origin's weights and fixed costs, at which its best policy has its targets of sales and
 * plants in each host.
 */
final class OriginFit implements Adjustment.Problem<OriginFit.Point> {
  private static final int POLISHING_STEPS = 40;

  /** One round may spend this part of all that an origin has. */
  private static final int SHARE_OF_A_ROUND = 2;

  final Effort effort;
  private final double tolerance;

  private final Geography geography;
  private final int origin;
  private final Settings settings;

  /** For each entrant, by host. */
  private final double[] sales;

  private final double[] presence;

  /**
   * The hosts whose log weights are the first unknowns, and those whose log fixed costs are the
   * rest.
   */
  private final int[] open;

  private final int[] costly;

  /** The origin's numbers and policy at some unknowns. */
  final class Point implements Residuals {
    final Geography at;
    final FirmPlan plan;
    private final double[] residuals;

    private final double[] unknowns;

    private Point(double[] unknowns) {
      this.unknowns = unknowns;
      at = geography(unknowns);
      Policy policy = Firms.policy(at, origin, settings);
      effort.spend(policy.work().branches());
      plan = new FirmPlan(origin, policy, 1);
      residuals = gaps(new Sales(at, plan, false, false));
    }

    @Override
    public double[] residuals() {
      return residuals;
    }

    @Override
    public UnaryOperator<double[]> nearby() {
      return moved -> gaps(new Sales(geography(moved), plan, true, false));
    }
  }

  OriginFit(
      Geography geography,
      int origin,
      PairTargets targets,
      double entrants,
      double tolerance,
      Settings settings) {
    this.tolerance = tolerance;
    this.geography = geography;
    this.origin = origin;
    effort = new Effort(targets.count / SHARE_OF_A_ROUND + 1);
    this.settings = effort.limit(settings).withThreads(1).withProgress((step, residual) -> {});
    sales = Vectors.times(1 / entrants, targets.mpSales[origin]);
    presence = Vectors.times(1 / entrants, targets.plants[origin]);
    open = IntStream.range(0, sales.length).filter(host -> sales[host] > 0).toArray();
    costly = Arrays.stream(open).filter(host -> !geography.forced(origin).contains(host)).toArray();
  }

  /**
   * Returns where a search from the geography's own numbers ends. Least squares alone would stop
   * where two hosts join together, but it crosses kinks that adjustment does not.
   */
  Point solve() {
    double[] start =
        Grids.vector(
            open.length + costly.length,
            k ->
                Math.log(
                    k < open.length
                        ? geography.weights[origin][open[k]]
                        : geography.fixedCosts[origin][costly[k - open.length]]));
    Point end = new Adjustment<>(this, new Point(start), settings).run();
    if (end.residual() <= tolerance || settings.isCancelled()) {
      return end;
    }
    LeastSquares<Point> polish = new LeastSquares<>(Point::new, end.unknowns, settings);
    polish.solve(tolerance, POLISHING_STEPS);
    return polish.point();
  }

  @Override
  public double[] unknowns(Point point) {
    return point.unknowns;
  }

  @Override
  public Point next(Point from, double[] unknowns) {
    return new Point(unknowns);
  }

  @Override
  public double goal(Point point) {
    return tolerance;
  }

  /**
   * If hosts stood alone, sales per plant would go as the fixed cost, and plants as weight over
   * fixed cost, to the shape.
   */
  @Override
  public double[] roughStep(double[] residuals) {
    double[] step = Grids.vector(residuals.length, k -> -residuals[k]);
    for (int k = 0; k < costly.length; k++) {
      int weight = Arrays.binarySearch(open, costly[k]);
      double plants = residuals[open.length + k];
      step[open.length + k] = plants - residuals[weight];
      step[weight] = step[open.length + k] - plants / geography.rules.shape();
    }
    return step;
  }

  private Geography geography(double[] unknowns) {
    double[] weights = new double[sales.length];
    double[] costs = new double[sales.length];
    for (int k = 0; k < open.length; k++) {
      weights[open[k]] = Math.exp(unknowns[k]);
    }
    for (int k = 0; k < costly.length; k++) {
      costs[costly[k]] = Math.exp(unknowns[open.length + k]);
    }
    return geography.with(
        geography.access,
        replaced(geography.weights, weights),
        replaced(geography.fixedCosts, costs));
  }

  private double[][] replaced(double[][] rows, double[] own) {
    double[][] others = rows.clone();
    others[origin] = own;
    return others;
  }

  private double[] gaps(Sales model) {
    return Grids.vector(
        open.length + costly.length,
        k ->
            Math.log(
                k < open.length
                    ? model.byHost[open[k]] / sales[open[k]]
                    : model.presence[costly[k - open.length]] / presence[costly[k - open.length]]));
  }
}
