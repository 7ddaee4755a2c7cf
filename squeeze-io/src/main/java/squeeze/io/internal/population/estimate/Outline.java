package squeeze.io.internal.population.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import squeeze.core.Range;
import squeeze.io.internal.output.figure.Plot;
import squeeze.io.internal.population.estimate.Excesses.Point;

/**
 * The values of two free numbers that a {@link Criterion} keeps, as the stretches of the second at
 * evenly spaced values of the first.
 */
final class Outline {
  /**
   * How many columns it has, how many places it tries in each, and how often it then halves the way
   * to an edge.
   */
  private record Effort(int columns, int places, int halvings) {}

  private static final Effort FINE = new Effort(81, 100, 16);

  /** Where each point costs a pass over the agents. */
  private static final Effort COARSE = new Effort(17, 6, 6);

  /** One stretch that is kept. */
  record Stretch(double x, double low, double high) {}

  /** By column. */
  final List<List<Stretch>> columns = new ArrayList<>();

  private final Excesses excesses;
  private final Criterion criterion;
  private final Effort effort;

  /** Takes the ranges to cover, and some points that are kept. */
  Outline(Excesses excesses, Criterion criterion, Range across, Range up, List<Point> corners) {
    this.excesses = excesses;
    this.criterion = criterion;
    effort = excesses.isLinear ? FINE : COARSE;
    for (int column = 0; column < effort.columns; column++) {
      double x =
          column == effort.columns - 1
              ? across.to()
              : between(across, column / (effort.columns - 1.0));
      List<Stretch> found =
          stretches(
              x,
              DoubleStream.concat(
                      IntStream.rangeClosed(0, effort.places)
                          .mapToDouble(at -> between(up, (double) at / effort.places)),
                      chords(corners, x).filter(up::contains))
                  .sorted()
                  .distinct()
                  .toArray());
      // A corner is one point, which rounding may leave out.
      columns.add(
          found.isEmpty()
              ? corners.stream()
                  .filter(point -> point.values()[0] == x && up.contains(point.values()[1]))
                  .limit(1)
                  .map(point -> new Stretch(x, point.values()[1], point.values()[1]))
                  .toList()
              : found);
    }
  }

  private static double between(Range range, double share) {
    return range.from() + share * (range.to() - range.from());
  }

  /**
   * A thin region may slip between the places, but seldom between those and the chords of its
   * corners.
   */
  private static DoubleStream chords(List<Point> corners, double x) {
    return corners.stream()
        .map(Point::values)
        .flatMapToDouble(
            left ->
                corners.stream()
                    .map(Point::values)
                    .filter(right -> left[0] < x && x < right[0])
                    .mapToDouble(
                        right ->
                            left[1] + (x - left[0]) / (right[0] - left[0]) * (right[1] - left[1])));
  }

  private boolean keeps(double x, double y) {
    return excesses
        .at(new double[] {x, y})
        .filter(point -> criterion.keeps(point, entry -> 0))
        .isPresent();
  }

  private List<Stretch> stretches(double x, double[] places) {
    List<Stretch> found = new ArrayList<>();
    double low = Double.NaN;
    for (int at = 0; at <= places.length; at++) {
      boolean isKept = at < places.length && keeps(x, places[at]);
      if (isKept && Double.isNaN(low)) {
        low = at == 0 ? places[0] : edge(x, places[at], places[at - 1]);
      } else if (!isKept && !Double.isNaN(low)) {
        found.add(
            new Stretch(
                x,
                low,
                at == places.length ? places[at - 1] : edge(x, places[at - 1], places[at])));
        low = Double.NaN;
      }
    }
    return found;
  }

  private double edge(double x, double kept, double lost) {
    double[] ends = {kept, lost};
    for (int halving = 0; halving < effort.halvings; halving++) {
      double middle = (ends[0] + ends[1]) / 2;
      ends[keeps(x, middle) ? 0 : 1] = middle;
    }
    return ends[0];
  }

  /** Adds it as a band, in a piece for each stretch and its neighbour in the next column. */
  void addTo(Plot plot, String name) {
    List<Stretch> pieces = new ArrayList<>();
    for (int column = 1; column < columns.size(); column++) {
      List<Stretch> left = columns.get(column - 1);
      List<Stretch> right = columns.get(column);
      for (int a = 0; a < left.size(); a++) {
        for (int b = 0; b < right.size(); b++) {
          if (left.size() == right.size()
              ? a == b
              : left.get(a).low <= right.get(b).high && right.get(b).low <= left.get(a).high) {
            if (pieces.isEmpty() || !pieces.get(pieces.size() - 1).equals(left.get(a))) {
              pieces.addAll(List.of(new Stretch(Double.NaN, Double.NaN, Double.NaN), left.get(a)));
            }
            pieces.add(right.get(b));
          }
        }
      }
    }
    plot.band(
        name,
        pieces.stream().mapToDouble(Stretch::x).toArray(),
        pieces.stream().mapToDouble(Stretch::low).toArray(),
        pieces.stream().mapToDouble(Stretch::high).toArray());
  }
}
