package squeeze.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import squeeze.core.internal.Outcome;
import squeeze.core.internal.PricedObjective;
import squeeze.core.internal.Require;
import squeeze.core.internal.Run;
import squeeze.core.internal.UpperSurface;

/** The best set of every type in a box, as convex regions that cover it without overlap. */
public final class RegionPolicy {
  private final List<Range> types;
  private final List<Region> regions;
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
    ItemSet first = solver.searchAt(objective.at(origin), bounds, run, origin).set();
    UpperSurface surface = new UpperSurface(types, first, objective.coefficients(first));
    for (Optional<UpperSurface.Vertex> next = surface.nextUnchecked();
        next.isPresent() && !run.stopped();
        next = surface.nextUnchecked()) {
      double[] type = surface.typeOf(next.get());
      Outcome best = solver.searchAt(objective.at(type), bounds, run, type);
      surface.raise(next.get(), best.set(), objective.coefficients(best.set()), best.proved());
    }
    regions =
        surface.facets().stream()
            .map(RegionPolicy::region)
            .sorted(
                Comparator.comparingInt((Region region) -> region.set().size())
                    .thenComparing(
                        (a, b) ->
                            Boolean.compare(
                                b.set().winsTieWith(a.set()), a.set().winsTieWith(b.set()))))
            .toList();
    work = new Work(run);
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
    Require.inBox(type, types);
    return Collections.max(regions, Comparator.comparingDouble(region -> region.depth(type))).set();
  }

  /** Returns {@link Status#OPTIMAL} if every region is proved. */
  public Status status() {
    return regions.stream().allMatch(Region::proved) ? Status.OPTIMAL : Status.LIMIT;
  }

  /** Returns what the search took. */
  public Work work() {
    return work;
  }
}
