package squeeze.models.internal.location;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import squeeze.core.ItemSet;
import squeeze.core.Policy;
import squeeze.core.Solver;
import squeeze.core.Status;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.threads.Parallel;
import squeeze.models.Settings;
import squeeze.models.WorldData;

/** Every origin's policy and sales in one geography. Computing these is one pass. */
public final class Firms {
  public final Geography geography;
  public final int countries;
  private final List<Origin> origins;
  private final boolean detail;
  final Care care;

  /** How the firms' policies were found. */
  enum Care {
    /** All plants are at home. */
    HOME,
    /** Each is a {@link Sketch}. */
    SKETCH,
    /**
     * They go through the sets that were best in a nearby geography, or that a cancelled search
     * had.
     */
    NEARBY,
    /** Each is proved best. */
    EXACT
  }

  private record Origin(FirmPlan plan, Sales sales, @Nullable Sketch sketch) {}

  private Firms(Geography geography, List<Origin> origins, boolean detail, Care care) {
    this.geography = geography;
    countries = geography.countries;
    this.origins = origins;
    this.detail = detail;
    this.care = care;
  }

  private static Firms of(
      Geography geography, boolean detail, Care care, int threads, IntFunction<Origin> origin) {
    return new Firms(geography, Parallel.map(threads, geography.countries, origin), detail, care);
  }

  /** Solves every origin's problem, origins in parallel. */
  static Firms choose(Geography geography, boolean detail, Settings settings) {
    return choose(geography, detail, settings, new Effort(0));
  }

  /** The same, and notes what that took. */
  static Firms choose(Geography geography, boolean detail, Settings settings, Effort effort) {
    LongAdder branches = new LongAdder();

    AtomicBoolean proved = new AtomicBoolean(true);
    Firms firms =
        of(
            geography,
            detail,
            Care.EXACT,
            settings.threads(),
            origin -> {
              Policy policy = policy(geography, origin, settings);
              branches.add(policy.work().branches());
              if (policy.status() != Status.OPTIMAL) {
                proved.set(false);
              }
              FirmPlan plan = new FirmPlan(origin, policy, 1);
              return new Origin(plan, new Sales(geography, plan, false, detail), null);
            });
    effort.spend(branches.sum());
    return proved.get() ? firms : new Firms(geography, firms.origins, detail, Care.NEARBY);
  }

  /** Solves one origin's problem. */
  static Policy policy(Geography geography, int origin, Settings settings) {
    return Solver.standard()
        .withThreads(1)
        .withCancellation(settings::isCancelled)
        .withForced(geography.forced(origin), ItemSet.empty())
        .policy(geography.problem(origin, geography.rules.exponent()));
  }

  /** Returns firms that have at most a plant at home. */
  static Firms atHome(Geography geography) {
    return of(
        geography,
        false,
        Care.HOME,
        1,
        origin -> {
          FirmPlan plan = Sketch.atHome(geography, origin);
          return new Origin(plan, new Sales(geography, plan, false, false), null);
        });
  }

  /** Sketches every origin's policy, from its last sketch if there is one. */
  static Firms sketch(Geography geography, @Nullable Firms last, Settings settings) {
    return of(
        geography,
        false,
        Care.SKETCH,
        settings.threads(),
        origin -> {
          Sketch sketch =
              Sketch.of(geography, origin, last == null ? null : last.origins.get(origin).sketch);
          return new Origin(sketch.plan, new Sales(geography, sketch.plan, false, false), sketch);
        });
  }

  /** Returns the firms of a nearby geography, who go through the same sets at other cutoffs. */
  Firms movedTo(Geography nearby, int threads) {
    boolean sameMarkets = care == Care.NEARBY && nearby.hasMarketsOf(geography);
    return of(
        nearby,
        detail,
        Care.NEARBY,
        threads,
        origin ->
            sameMarkets && nearby.hasOriginOf(geography, origin)
                ? origins.get(origin)
                : new Origin(plan(origin), new Sales(nearby, plan(origin), true, detail), null));
  }

  /** Returns the same firms, with their sales by host and market. */
  public Firms inDetail() {
    return of(
        geography,
        true,
        care,
        1,
        origin ->
            new Origin(
                plan(origin), new Sales(geography, plan(origin), care == Care.NEARBY, true), null));
  }

  FirmPlan plan(int origin) {
    return origins.get(origin).plan;
  }

  /** Returns what the average entrant of an origin does. */
  public Sales of(int origin) {
    return origins.get(origin).sales;
  }

  /** Returns the sum over origins of their entrants times a vector of the average entrant's. */
  public double[] total(double[] entrants, Function<Sales, double[]> vector) {
    double[] total = new double[countries];
    for (int origin = 0; origin < countries; origin++) {
      double[] own = vector.apply(of(origin));
      for (int country = 0; country < countries; country++) {
        total[country] += entrants[origin] * own[country];
      }
    }
    return total;
  }

  /** Returns sales by producer and then market. Needs detail. */
  public Grids.Cell trade(double[] entrants) {
    double[][] trade = new double[countries][geography.sizes.length];
    for (int origin = 0; origin < countries; origin++) {
      for (int host = 0; host < countries; host++) {
        Kernel.add(trade[host], entrants[origin], of(origin).byHostAndMarket[host], trade[host]);
      }
    }
    return (host, market) -> trade[host][market];
  }

  /** Returns sales by origin and then host. */
  public Grids.Cell mpSales(double[] entrants) {
    return (origin, host) -> entrants[origin] * of(origin).byHost[host];
  }

  /** Returns plants by origin and then host. */
  public Grids.Cell affiliates(double[] entrants) {
    return (origin, host) -> entrants[origin] * of(origin).presence[host];
  }

  /** Returns one of those three flows, for all pairs. */
  public double[][] flows(WorldData.OfPair flow, double[] entrants) {
    return Grids.matrix(
        countries,
        countries,
        switch (flow) {
          case TRADE -> (detail ? this : inDetail()).trade(entrants);
          case MP_SALES -> mpSales(entrants);
          case AFFILIATES -> affiliates(entrants);
          default -> throw new IllegalArgumentException(flow + " is no flow");
        });
  }
}
