package squeeze.models.internal.location;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.LeastSquares;
import squeeze.internal.solve.Residuals;
import squeeze.internal.solve.Vectors;
import squeeze.models.Settings;

/**
 * One origin's weights and fixed costs, at which its best policy has its targets of sales and
 * plants in each host.
 */
final class OriginFit {
  private static final int MOST_STEPS = 40;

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

    private Point(double[] unknowns) {
      at = geography(unknowns);
      plan = new FirmPlan(origin, Firms.policy(at, origin, settings), 1);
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
      Geography geography, int origin, PairTargets targets, double entrants, Settings settings) {
    this.geography = geography;
    this.origin = origin;
    this.settings = settings.withThreads(1).withProgress((step, residual) -> {});
    sales = Vectors.times(1 / entrants, targets.mpSales[origin]);
    presence = Vectors.times(1 / entrants, targets.plants[origin]);
    open = IntStream.range(0, sales.length).filter(host -> sales[host] > 0).toArray();
    costly = Arrays.stream(open).filter(host -> !geography.forced(origin).contains(host)).toArray();
  }

  /** Returns the best point found, from the geography's own numbers. */
  Point solve(double tolerance) {
    double[] start =
        Grids.vector(
            open.length + costly.length,
            k ->
                Math.log(
                    k < open.length
                        ? geography.weights[origin][open[k]]
                        : geography.fixedCosts[origin][costly[k - open.length]]));
    LeastSquares<Point> search = new LeastSquares<>(Point::new, start, settings);
    search.solve(tolerance, MOST_STEPS);
    return search.point();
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
