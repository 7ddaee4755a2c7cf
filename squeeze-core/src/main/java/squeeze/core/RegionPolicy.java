package squeeze.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import squeeze.core.internal.Outcome;
import squeeze.core.internal.PricedObjective;
import squeeze.core.internal.UpperSurface;
import squeeze.core.internal.base.Run;

/** The best set of every type in a box, as convex regions that cover it without overlap. */
public final class RegionPolicy {
  /**
   * Many planes often meet in a point but for rounding. Where some only just do, the regions may
   * not fit together, and are traced again with another idea of what is near.
   */
  private static final double[] NEARNESS = {1e-11, 1e-13, 2e-10, 2e-15};

  private final List<Range> types;
  private final List<Region> regions;
  private final Optional<Promise> promise;
  private final Work work;

  /**
   * The best payoff is convex in the type. So once the sets found so far are best at every corner
   * of their regions they are best throughout, and only corners need solving.
   */
  RegionPolicy(Solver solver, AffineObjective objective) {
    Run run = solver.start();
    types = objective.types();
    double[] origin = types.stream().mapToDouble(Range::from).toArray();
    Bounds bounds = solver.bounds(PricedObjective.of(objective.at(origin)));
    List<UpperSurface.Facet> facets = List.of();
    for (double nearness : NEARNESS) {
      facets = trace(solver, objective, bounds, nearness, run);
      if (run.wasStopped() || facets.stream().allMatch(UpperSurface.Facet::proved)) {
        break;
      }
    }
    regions =
        facets.stream()
            .map(RegionPolicy::region)
            .sorted(
                Comparator.comparingInt((Region region) -> region.set().size())
                    .thenComparing((a, b) -> ItemSet.compareInTies(a.set(), b.set())))
            .toList();
    double[] far = types.stream().mapToDouble(Range::to).toArray();
    promise =
        solver
            .audit(bounds, run)
            .ofSome(
                List.of(
                    PricedObjective.of(objective.at(origin)),
                    PricedObjective.of(objective.at(far))),
                false);
    work = new Work(run);
  }

  private static List<UpperSurface.Facet> trace(
      Solver solver, AffineObjective objective, Bounds bounds, double nearness, Run run) {
    double[] origin = objective.types().stream().mapToDouble(Range::from).toArray();
    ItemSet first = solver.searchAt(objective.at(origin), bounds, run, origin).set();
    UpperSurface surface =
        new UpperSurface(objective.types(), first, objective.coefficients(first), nearness);
    for (Optional<UpperSurface.Vertex> next = surface.nextUnchecked();
        next.isPresent() && !run.stopped();
        next = surface.nextUnchecked()) {
      UpperSurface.Vertex vertex = next.get();
      double[] type = surface.typeOf(vertex);
      Outcome best = solver.searchAt(objective.at(type), bounds, run, type);
      for (Bounds allowed = bounds; ; ) {
        double[] plane = objective.coefficients(best.set());
        Bounds fewer =
            best.proved() && surface.mayHide(vertex, plane)
                ? withoutLargeItems(
                    allowed, objective, own -> surface.magnitude(own, vertex), plane)
                : allowed;
        Optional<Outcome> small =
            fewer.equals(allowed)
                ? Optional.empty()
                : bestIfAny(solver, objective, fewer, run, type);
        if (small.isEmpty()) {
          surface.raise(vertex, best.set(), plane, best.proved());
          break;
        }
        allowed = fewer;
        best = small.get();
      }
    }
    return surface.facets();
  }

  /** The constraints may need a large item. */
  private static Optional<Outcome> bestIfAny(
      Solver solver, AffineObjective objective, Bounds bounds, Run run, double[] type) {
    try {
      return Optional.of(solver.searchAt(objective.at(type), bounds, run, type));
    } catch (NoAllowedSetException none) {
      return Optional.empty();
    }
  }

  /**
   * Rules out the items whose own terms are near those of a large tie. A set that has one cannot
   * beat the tie by more than rounding, and the rest can then be told apart on their own scale.
   */
  private static Bounds withoutLargeItems(
      Bounds bounds, AffineObjective objective, ToDoubleFunction<double[]> size, double[] tied) {
    ItemSet upper = bounds.upper();
    for (int item : bounds.undecided().toArray()) {
      double own = size.applyAsDouble(objective.coefficients(bounds.lower().with(item)));
      upper = own > 0.02 * size.applyAsDouble(tied) ? upper.without(item) : upper;
    }
    return new Bounds(bounds.lower(), upper);
  }

  private static Region region(UpperSurface.Facet facet) {
    List<HalfSpace> halfSpaces =
        facet.sides().stream()
            .map(side -> new HalfSpace(Arrays.copyOfRange(side, 1, side.length), -side[0]))
            .toList();
    List<double[]> vertices = new ArrayList<>(facet.corners());
    if (vertices.get(0).length == 2) {
      double x = vertices.stream().mapToDouble(vertex -> vertex[0]).average().orElseThrow();
      double y = vertices.stream().mapToDouble(vertex -> vertex[1]).average().orElseThrow();
      vertices.sort(Comparator.comparingDouble(vertex -> Math.atan2(vertex[1] - y, vertex[0] - x)));
    }
    return new Region(facet.set(), halfSpaces, vertices, facet.proved());
  }

  /** Returns the regions, smallest set first. */
  public List<Region> regions() {
    return regions;
  }

  /** Returns the set of a type in the box; on a boundary, that of either side. */
  public ItemSet at(double... type) {
    Range.requireWithin(type, types);
    return Collections.max(regions, Comparator.comparingDouble(region -> region.depth(type))).set();
  }

  /** Returns {@link Status#OPTIMAL} if every region is proved. */
  public Status status() {
    return regions.stream().allMatch(Region::proved) ? Status.OPTIMAL : Status.LIMIT;
  }

  /** Returns what this rests on, and how far that was tested; nothing for a built-in objective. */
  public Optional<Promise> promise() {
    return promise;
  }

  /** Returns what the search took. */
  public Work work() {
    return work;
  }
}
