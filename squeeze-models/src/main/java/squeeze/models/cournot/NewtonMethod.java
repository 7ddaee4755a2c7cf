package squeeze.models.cournot;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import squeeze.internal.numerics.Grids;
import squeeze.models.Settings;

/**
 * Newton's method with one unknown for each region, its quantity.
 *
 * <p>Given the prices and their slopes, each owner's sales are its {@link Supply}, and the regions'
 * quantities must equal the sums of those sales. So a step costs one pass over the routes, and a
 * linear system in the regions only. Where margins are thin, sales swing with the least change in
 * price; the search therefore starts with every slope made steeper by a common friction, and takes
 * that away in stages.
 */
final class NewtonMethod {
  private static final int STEPS_PER_STAGE = 12;
  private static final int MOST_STEPS = 2000;

  /** In units of a region's reservation price over its maximum demand: a tenth of the tolerance. */
  private static final double LEAST_FRICTION = Allocation.TOLERANCE / 10;

  private static final int IDLE_ROUNDS = 5;
  private static final int SAFEGUARD_SWEEPS = 100_000;

  private final CournotMarket market;
  private final Settings settings;
  private final int regions;
  private final List<Scale> scales;
  private final Supply supply;
  private double[] ease;
  private int iterations;
  private int evaluations;

  NewtonMethod(CournotMarket market, Settings settings) {
    this.market = market;
    this.settings = settings;
    regions = market.regions();
    scales = IntStream.range(0, regions).mapToObj(region -> new Scale(market, region)).toList();
    supply = new Supply(market);
    ease = new double[regions];
  }

  CournotEquilibrium solve() {
    double[] solved = Grids.vector(regions, region -> scales.get(region).start);
    double lastFriction = Double.POSITIVE_INFINITY;
    double friction = 1 + market.firms() / 4.0;
    double cut = 0.1;
    while (iterations < MOST_STEPS && cut < 0.95 && !settings.isCancelled()) {
      double[] quantities = solved.clone();
      int before = iterations;
      boolean near = converge(quantities, friction, 1e-3);
      if (near && friction < 1e-9) {
        Allocation allocation = polish(quantities, friction);
        if (allocation.isEquilibrium()) {
          return allocation.result(settings, iterations, evaluations);
        }
        if (friction == LEAST_FRICTION) {
          break;
        }
      }
      if (near || Double.isInfinite(lastFriction)) {
        solved = quantities;
        IntStream.range(0, regions).forEach(region -> scales.get(region).adopt(quantities[region]));
        lastFriction = friction;
        cut = iterations - before <= 2 ? Math.max(1e-8, cut * cut) : cut;
      } else {
        cut = Math.sqrt(Math.max(cut, friction / lastFriction));
      }
      friction = Math.max(LEAST_FRICTION, lastFriction * cut);
    }
    respond(solved, Math.min(friction, lastFriction));
    Allocation last = new Allocation(market, supply.sales);
    return market.isAsInThePaper()
        ? new BestResponses(market, settings).solve(last.marginalProfits, SAFEGUARD_SWEEPS)
        : regionByRegion(solved, last).result(settings, iterations, evaluations);
  }

  /** Returns the equilibrium, if steps without friction reach it from some quantities. */
  Optional<CournotEquilibrium> from(double[] start) {
    double[] quantities = start.clone();
    return converge(quantities, LEAST_FRICTION, 1e-3)
        ? Optional.of(polish(quantities, LEAST_FRICTION))
            .filter(Allocation::isEquilibrium)
            .map(own -> own.result(settings, iterations, evaluations))
        : Optional.empty();
  }

  /**
   * A safeguard: clears one region at a time by bisection, and tries Newton's steps after each
   * round.
   */
  private Allocation regionByRegion(double[] quantities, Allocation first) {
    Allocation last = first;
    for (int idle = 0; idle < IDLE_ROUNDS && !last.isEquilibrium() && !settings.isCancelled(); ) {
      for (int region = 0; region < regions && !settings.isCancelled(); region++) {
        double low = quantities[region];
        double high = low;
        for (int step = 0; step < 6; step++) {
          low = scales.get(region).moved(low, -low);
          high = scales.get(region).moved(high, 1e3 * high + scales.get(region).start);
        }
        for (int step = 0; step < 60; step++) {
          quantities[region] = low > 0 ? Math.sqrt(low * high) : high / 2;
          if (respond(quantities, LEAST_FRICTION)[region] > 0) {
            low = quantities[region];
          } else {
            high = quantities[region];
          }
        }
        scales.get(region).adopt(quantities[region]);
      }
      Allocation next = polish(quantities, LEAST_FRICTION);
      idle = next.residual < 0.9 * last.residual ? 0 : idle + 1;
      last = next.residual < last.residual ? next : last;
    }
    return last;
  }

  /** Takes damped steps in place, and tells whether the excess supply came within the tolerance. */
  private boolean converge(double[] quantities, double friction, double tolerance) {
    double[] excess = respond(quantities, friction);
    for (int step = 0;
        step < STEPS_PER_STAGE && size(excess, quantities) > tolerance && !settings.isCancelled();
        step++) {
      double[] direction = direction(quantities, excess);
      double before = size(excess, quantities);
      double[] trial;
      double length = 1;
      do {
        trial = moved(quantities, length, direction);
        excess = respond(trial, friction);
        length /= 3;
      } while (!(size(excess, trial) < before) && length > 1e-3);
      if (!(size(excess, trial) < before)) {
        return false;
      }
      System.arraycopy(trial, 0, quantities, 0, regions);
    }
    return size(excess, quantities) <= tolerance;
  }

  /**
   * Near the end, judges full steps by the firms' own conditions, which rounding disturbs least.
   */
  private Allocation polish(double[] start, double friction) {
    double[] quantities = start;
    double[] excess = respond(quantities, friction);
    Allocation allocation = new Allocation(market, supply.sales);
    for (int step = 0; step < STEPS_PER_STAGE && allocation.residual > friction + 1e-14; step++) {
      quantities = moved(quantities, 1, direction(quantities, excess));
      excess = respond(quantities, friction);
      double before = allocation.residual;
      allocation = new Allocation(market, supply.sales);
      if (allocation.isEquilibrium() && allocation.residual > before / 2) {
        break;
      }
    }
    return allocation;
  }

  private double[] direction(double[] quantities, double[] excess) {
    settings.listener().iteration(++iterations, size(excess, quantities));
    DMatrixRMaj direction = new DMatrixRMaj(regions, 1);
    DMatrixRMaj matrix =
        Reactions.matrix(market, quantities, ease, Pool.of(market, supply.sales, supply.limited));
    for (int region = 0; region < regions; region++) {
      if (scales.get(region).isRelative(excess[region])) {
        matrix.add(region, region, excess[region] / quantities[region]);
      }
    }
    CommonOps_DDRM.solve(matrix, new DMatrixRMaj(excess), direction);
    return direction.getData();
  }

  private double[] moved(double[] quantities, double length, double[] direction) {
    return Grids.vector(
        regions,
        region -> scales.get(region).moved(quantities[region], length * direction[region]));
  }

  private double size(double[] excess, double[] quantities) {
    return Math.sqrt(
        Grids.sum(
                regions,
                region -> Math.pow(scales.get(region).share(excess[region], quantities[region]), 2))
            / regions);
  }

  /** Sets every firm's sales at the prices of these quantities, and returns the excess supply. */
  private double[] respond(double[] quantities, double friction) {
    evaluations++;
    double[] prices = new double[regions];
    ease = new double[regions];
    for (int region = 0; region < regions; region++) {
      Demand demand = market.demand(region);
      Scale scale = scales.get(region);
      prices[region] = scale.isOutOfReach ? 0 : demand.price(quantities[region]);
      ease[region] =
          scale.isOutOfReach
              ? 1
              : 1 / (friction * scale.steepness - demand.priceSlope(quantities[region]));
    }
    double[] excess = Grids.vector(regions, region -> -quantities[region]);
    supply.respond(prices, ease, excess);
    return excess;
  }
}
