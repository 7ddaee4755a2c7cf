package squeeze.io.internal.sweep;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import squeeze.io.internal.output.figure.Plot;

/** Many rows along a sweep, as their range and middle half with a few picked out. */
final class Fan {
  /** More rows of a table than this are drawn as a fan, with a few picked out. */
  private static final int MOST_ROWS = 16;

  private static final int PICKED = 5;

  /** Numbers that differ by more than this factor go on a log scale, if they may. */
  static final double WIDE = 10;

  private Fan() {}

  /**
   * Adds a line for each of a few rows, or a fan of many, and returns their median at each point.
   */
  static double[] add(Plot figure, double[] x, Map<String, double[]> rows, boolean mayBeLog) {
    List<double[]> sorted =
        IntStream.range(0, x.length)
            .mapToObj(
                at ->
                    rows.values().stream()
                        .mapToDouble(row -> row[at])
                        .filter(own -> !Double.isNaN(own))
                        .sorted()
                        .toArray())
            .toList();
    DoubleFunction<double[]> quantile =
        share -> sorted.stream().mapToDouble(own -> quantile(own, share)).toArray();
    DoubleSummaryStatistics all =
        sorted.stream()
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .summaryStatistics();
    if (mayBeLog && all.getMin() > 0 && all.getMax() > WIDE * all.getMin()) {
      figure.with(Plot.Trait.LOG_Y);
    }
    List<String> shown = List.copyOf(rows.keySet());
    if (rows.size() > MOST_ROWS) {
      figure
          .band("Range of all " + rows.size(), x, quantile.apply(0), quantile.apply(1))
          .band("Middle half", x, quantile.apply(0.25), quantile.apply(0.75));
      List<String> ranked =
          rows.entrySet().stream()
              .filter(row -> Double.isFinite(row.getValue()[x.length - 1]))
              .sorted(Comparator.comparingDouble(row -> -row.getValue()[x.length - 1]))
              .map(Map.Entry::getKey)
              .toList();
      shown = pick(ranked);
    }
    shown.forEach(row -> figure.line(row, x, Objects.requireNonNull(rows.get(row))));
    return quantile.apply(0.5);
  }

  /** Returns a few of a list, evenly from the first to the last. */
  static <T> List<T> pick(List<T> all) {
    return all.size() <= PICKED
        ? all
        : IntStream.range(0, PICKED)
            .mapToObj(k -> all.get(k * (all.size() - 1) / (PICKED - 1)))
            .toList();
  }

  static double quantile(double[] sorted, double share) {
    double place = share * (sorted.length - 1);
    double above = place - Math.floor(place);
    return sorted.length == 0
        ? Double.NaN
        : above == 0
            ? sorted[(int) place]
            : (1 - above) * sorted[(int) place] + above * sorted[(int) place + 1];
  }
}
