package squeeze.io.internal.population.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.Range;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.population.Strata;
import squeeze.io.internal.population.estimate.BoundSteps.End;
import squeeze.io.internal.population.estimate.Excesses.Point;
import squeeze.io.internal.run.Limits;

/**
 * Finds the least and the greatest value of each free number that a {@link Criterion} keeps.
 *
 * <p>What the test accepts need not be convex, or in one piece. So local searches start from
 * several points, and again from any point of a scatter that is kept and lies beyond an end.
 */
final class BoundSearch {
  /**
   * A scatter has so many points where they cost little, and at least so many for each of a few
   * numbers.
   */
  private static final int MOST = 4096;

  private static final int FEWEST = 24;

  /** Between those, it takes about this many multiplications. */
  private static final double MOST_WORK = 1e8;

  /**
   * With up to so many numbers, each end is pushed from every other; and so many points start the
   * search for one inside.
   */
  private static final int STARTS = 4;

  /** Where a number has no bound, points reach to this power of 10 times its size. */
  private static final int DECADES = 8;

  private final Excesses excesses;
  private final Free free;
  private final BoundSteps steps;
  private final Limits limits;
  private final long seed;
  private int scatters;

  /** Every point that has been looked at, and may serve as a start. */
  private final List<Point> known = new ArrayList<>();

  /** Well inside the bounds, or if nothing meets them where the largest t is least. */
  Point centre;

  /** What is kept. It is filled in as the search goes. */
  static final class Kept {
    final Criterion criterion;

    /**
     * By twice the place of its number, and one more for the upper end. It stays empty if nothing
     * is kept.
     */
    final Map<Integer, End> ends = new TreeMap<>();

    Kept(Criterion criterion) {
      this.criterion = criterion;
    }

    double value(int end) {
      End own = ends.get(end);
      return own == null ? Double.NaN : own.value();
    }
  }

  BoundSearch(Excesses excesses, Free free, Limits limits, long seed) {
    this.excesses = excesses;
    this.free = free;
    this.limits = limits;
    this.seed = seed;
    steps = new BoundSteps(excesses, free);
    centre = excesses.start;
  }

  private static int signOf(int end) {
    return end % 2 == 0 ? -1 : 1;
  }

  /** Tells whether a criterion keeps the centre. */
  boolean keepsCentre(Criterion criterion) {
    return steps.keeps(criterion, centre);
  }

  /** Finds the centre, and then the ends of the values at which all inequalities hold. */
  void bound(Kept kept) {
    centre = steps.deepest(centre, 0);
    if (!excesses.isLinear && !keepsCentre(kept.criterion)) {
      centre = leastBreach(kept, 0);
    }
    if (keepsCentre(kept.criterion)) {
      known.add(centre);
      extend(kept, List.of(centre));
      if (!excesses.isLinear) {
        int before = known.size();
        extend(kept, scatter(kept, true));
        extendFromNear(
            kept,
            known.subList(before, known.size()).stream()
                .filter(point -> isBeyond(kept, point))
                .sorted(Comparator.comparingDouble(BoundSearch::largestT))
                .limit(STARTS)
                .toList());
      }
    }
  }

  private boolean isBeyond(Kept kept, Point point) {
    return IntStream.range(0, 2 * free.size()).anyMatch(end -> isBeyond(kept, end, point));
  }

  private boolean isBeyond(Kept kept, int end, Point point) {
    return !(signOf(end) * (point.values()[end / 2] - kept.value(end))
        <= 1e-6 * steps.size(point, end / 2));
  }

  /**
   * Inequalities that bend may hold in several pieces, which a search from just outside can enter.
   */
  private void extendFromNear(Kept bounds, List<Point> near) {
    List<Point> inside =
        near.stream()
            .map(point -> steps.deepest(point, 0))
            .filter(point -> steps.keeps(bounds.criterion, point))
            .toList();
    centre = bounds.ends.isEmpty() && !inside.isEmpty() ? inside.get(0) : centre;
    extend(bounds, inside);
  }

  /** Finds the ends of what a test accepts, and with their help any that the bounds had missed. */
  void test(Kept kept, Kept bounds) {
    Point inside =
        keepsCentre(kept.criterion)
            ? centre
            : leastBreach(kept, kept.criterion.level(kept.criterion.counted(centre)));
    List<Point> starts = new ArrayList<>(known);
    starts.addAll(steps.keeps(kept.criterion, inside) ? List.of(inside) : List.of());
    extend(
        kept,
        starts.stream()
            .filter(point -> kept.criterion.keeps(point, entry -> 0) || point.equals(inside))
            .toList());
    extend(kept, scatter(kept, true));
    extend(kept, scatter(kept, false));
    if (!excesses.isLinear) {
      extendFromNear(
          bounds,
          kept.ends.values().stream()
              .filter(end -> Double.isFinite(end.value()))
              .map(End::point)
              .toList());
      extend(kept, bounds.ends.values().stream().map(End::point).toList());
    }
  }

  /**
   * Returns the best of the searches for a point inside, from the centre and from the best of a
   * scatter.
   */
  private Point leastBreach(Kept kept, double level) {
    Comparator<Point> byBreach = Comparator.comparingDouble(BoundSearch::largestT);
    int before = known.size();
    scatter(kept, true);
    return Stream.concat(
            Stream.of(centre),
            known.subList(before, known.size()).stream().sorted(byBreach).limit(STARTS))
        .map(from -> steps.deepest(from, level))
        .min(
            Comparator.<Point, Boolean>comparing(point -> !steps.keeps(kept.criterion, point))
                .thenComparing(byBreach))
        .orElseThrow();
  }

  static double largestT(Point point) {
    return IntStream.range(0, point.means().length)
        .filter(entry -> !point.isIdle(entry))
        .mapToDouble(point::t)
        .max()
        .orElse(Double.NaN);
  }

  /**
   * Pushes each end from the furthest of some points that are kept, and then from wherever another
   * end has gone beyond it.
   */
  private void extend(Kept kept, List<Point> starts) {
    List<Point> reached = new ArrayList<>();
    for (int end = 0; end < 2 * free.size(); end++) {
      push(
              kept,
              end,
              starts,
              kept.ends.get(end) == null && free.size() <= STARTS ? 2 * free.size() + 1 : 1)
          .forEach(own -> reached.add(own.point()));
    }
    for (int end = 0; end < 2 * free.size(); end++) {
      push(kept, end, reached, 1).forEach(own -> known.add(own.point()));
    }
    known.addAll(reached);
  }

  private List<End> push(Kept kept, int end, List<Point> starts, int tries) {
    int at = end / 2;
    int sign = signOf(end);
    limits.progress(
        "%s, end %d of %d",
        kept.criterion.isTest() ? "intervals" : "bounds", end + 1, 2 * free.size());
    List<End> found =
        starts.stream()
            .filter(point -> isBeyond(kept, end, point))
            .sorted(Comparator.comparingDouble(point -> -sign * point.values()[at]))
            .limit(tries)
            .map(point -> steps.push(kept.criterion, point, at, sign))
            .toList();
    found.forEach(
        own ->
            kept.ends.merge(
                end, own, (old, next) -> sign * next.value() > sign * old.value() ? next : old));
    return found;
  }

  /**
   * Looks at a Latin hypercube, over the user's bounds or else around the ends so far, and returns
   * the points that are kept.
   */
  private List<Point> scatter(Kept kept, boolean isWide) {
    int count =
        (int)
            Math.max(
                FEWEST * Math.min(free.size(), STARTS),
                Math.min(MOST, MOST_WORK / excesses.cost()));
    List<Point> points = new ArrayList<>();
    for (int position = 0; position < count; position++) {
      DoubleSupplier shares = new Strata(seed, scatters, position, count);
      double stretch =
          isWide && excesses.isLinear
              ? Math.pow(10, DECADES * Math.pow(shares.getAsDouble(), 4))
              : 1;
      excesses
          .at(
              Grids.vector(
                  free.size(),
                  at -> {
                    Range range = window(kept, at, isWide ? 2 * stretch : 0.25, isWide);
                    return range.from() + shares.getAsDouble() * (range.to() - range.from());
                  }))
          .ifPresent(points::add);
    }
    scatters++;
    known.addAll(points);
    return points.stream().filter(point -> kept.criterion.keeps(point, entry -> 0)).toList();
  }

  /**
   * Returns a finite range of a number: that between its ends, with a margin of so many widths. A
   * wide one is at least of its size, or is the user's bounds.
   */
  Range window(Kept kept, int at, double margin, boolean isWide) {
    if (isWide && Double.isFinite(free.high[at] - free.low[at])) {
      return new Range(free.low[at], free.high[at]);
    }
    double middle = centre.values()[at];
    double from =
        Double.isFinite(kept.value(2 * at))
            ? kept.value(2 * at)
            : Math.min(middle, nanTo(kept.value(2 * at + 1), middle)) - steps.size(centre, at);
    double to =
        Double.isFinite(kept.value(2 * at + 1))
            ? kept.value(2 * at + 1)
            : Math.max(middle, from) + steps.size(centre, at);
    double room = margin * Math.max(to - from, isWide ? steps.size(centre, at) : 0);
    return new Range(free.clamp(at, from - room), free.clamp(at, to + room));
  }

  private static double nanTo(double value, double otherwise) {
    return Double.isNaN(value) ? otherwise : value;
  }

  /** Returns the centre, the finite ends, and up to so many other points that are kept. */
  List<Point> points(Kept kept, int others) {
    Stream<Point> ends =
        kept.ends.values().stream().filter(end -> Double.isFinite(end.value())).map(End::point);
    Stream<Point> inside =
        known.stream()
            .filter(
                point ->
                    IntStream.range(0, free.size())
                        .allMatch(at -> window(kept, at, 0, false).contains(point.values()[at])))
            .filter(point -> kept.criterion.keeps(point, entry -> 0))
            .limit(others);
    Set<List<Float>> seen = new HashSet<>();
    return Stream.of(Stream.of(centre), ends, inside)
        .flatMap(some -> some)
        .filter(
            point ->
                seen.add(Arrays.stream(point.values()).mapToObj(value -> (float) value).toList()))
        .toList();
  }
}
