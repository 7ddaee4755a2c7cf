package squeeze.internal.nash;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.threads.Parallel;

/**
 * One instrument's whole range, with all others held. It starts as an even grid, and halves every
 * interval beside a peak that might still beat the best point. That needs no slopes, and so finds
 * kinks, jumps and the edges of limits.
 */
public final class Scan {
  /** A gain below this share of the usual change in a payoff along a scan is none. */
  static final double TOLERANCE = 1e-6;

  /** So near the present point, a smooth peak has not yet fallen by that. */
  private static final double BESIDE = 1e-4;

  private static final double NARROWEST = 1e-7;
  private static final int MOST_REFINEMENTS = 300;

  final int instrument;
  final int player;
  private final Position here;
  private final double present;

  /** The player's values, by the instrument's. */
  private final NavigableMap<Double, double[]> seen = new TreeMap<>();

  /**
   * For the payoff and each limit: the size of its changes, and for a limit the slack that passes.
   */
  private double[] scales = {};

  private double[] floors = {};

  /** Tries so many even points, each from its neighbour. */
  Scan(Position here, int instrument, int player, int points, int threads) {
    this.here = here;
    this.instrument = instrument;
    this.player = player;
    present = here.point[instrument];
    seen.put(present, here.values[player]);
    Parallel.map(
            threads,
            2,
            side -> {
              Map<Double, double[]> found = new HashMap<>();
              double sign = 2 * side - 1;
              double beside = present + sign * BESIDE;
              if (beside >= 0 && beside <= 1) {
                found.put(beside, at(beside, 1));
              }
              Position last = here;
              for (int k = 0; k < points; k++) {
                double value = (side == 1 ? k : points - 1 - k) / (points - 1.0);
                if (sign * (value - present) > 0) {
                  Position next = last.movedTo(here.with(instrument, value), 1);
                  found.put(value, next.values[player]);
                  last = next.isKnown() ? next : last;
                }
              }
              return found;
            })
        .forEach(seen::putAll);
  }

  private double[] at(double value, int threads) {
    return here.movedTo(here.with(instrument, value), threads).values[player];
  }

  /** Returns the usual change in the payoff or a limit: the median, unless that is nearly flat. */
  double change(int row) {
    double[] changes =
        seen.values().stream()
            .mapToDouble(values -> Math.abs(values[row] - here.values[player][row]))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return changes.length == 0
        ? 0
        : Math.max(changes[changes.length / 2], 1e-3 * changes[changes.length - 1]);
  }

  /** Looks closer at the peaks, given the size of changes in the player's payoff and limits. */
  Scan refined(double[] sizes, int threads) {
    scales = sizes;
    double[] now = here.values[player];
    floors =
        Grids.vector(
            now.length, row -> now[row] >= -TOLERANCE * sizes[row] ? Math.min(0, now[row]) : 0);
    int most = seen.size() + MOST_REFINEMENTS;
    for (List<Double> next = promising();
        !next.isEmpty() && seen.size() < most;
        next = promising()) {
      List<Double> values = next;
      List<double[]> found = Parallel.map(threads, values.size(), k -> at(values.get(k), 1));
      for (int k = 0; k < values.size(); k++) {
        seen.put(values.get(k), found.get(k));
      }
    }
    return this;
  }

  private double breach(double[] values) {
    return Grids.sum(
        values.length - 1, k -> Math.max(0, floors[k + 1] - values[k + 1]) / scales[k + 1]);
  }

  /**
   * Returns what is climbed, in units of its usual change: the payoff, or where no point meets the
   * limits the nearness to them.
   */
  private ToDoubleFunction<double[]> height() {
    boolean isMet = seen.values().stream().anyMatch(values -> breach(values) == 0);
    return values -> isMet ? values[0] / scales[0] : -breach(values);
  }

  private ToDoubleFunction<double[]> score() {
    boolean isMet = seen.values().stream().anyMatch(values -> breach(values) == 0);
    ToDoubleFunction<double[]> height = height();
    return values ->
        !Grids.isFinite(values) || (isMet && breach(values) > 0)
            ? Double.NEGATIVE_INFINITY
            : height.applyAsDouble(values);
  }

  /**
   * Beside a peak, a function that is concave nearby rises no further than it falls towards the
   * neighbours.
   */
  private List<Double> promising() {
    ToDoubleFunction<double[]> score = score();
    ToDoubleFunction<double[]> height = height();
    double best = seen.values().stream().mapToDouble(score).max().orElseThrow();
    Set<Double> next = new TreeSet<>();
    seen.forEach(
        (value, values) -> {
          double own = score.applyAsDouble(values);
          List<Map.Entry<Double, double[]>> beside =
              Stream.of(seen.lowerEntry(value), seen.higherEntry(value))
                  .filter(Objects::nonNull)
                  .toList();
          double fall =
              beside.stream()
                  .mapToDouble(other -> Math.abs(own - height.applyAsDouble(other.getValue())))
                  .map(drop -> Double.isNaN(drop) ? 1 : drop)
                  .max()
                  .orElse(0);
          if (own + fall > best + TOLERANCE
              && beside.stream().allMatch(other -> score.applyAsDouble(other.getValue()) <= own)) {
            beside.stream()
                .filter(other -> Math.abs(other.getKey() - value) > NARROWEST)
                .forEach(
                    other ->
                        next.add(value + (other.getKey() - value) / (value == present ? 8 : 2)));
          }
        });
    return List.copyOf(next);
  }

  /**
   * Returns the instrument's best value, which is the present one unless another is clearly better.
   */
  double best() {
    ToDoubleFunction<double[]> score = score();
    double top = seen.values().stream().mapToDouble(score).max().orElseThrow();
    return score.applyAsDouble(here.values[player]) >= top - TOLERANCE
        ? present
        : seen.entrySet().stream()
            .filter(own -> score.applyAsDouble(own.getValue()) == top)
            .map(Map.Entry::getKey)
            .min(Comparator.comparingDouble(value -> Math.abs(value - present)))
            .orElseThrow();
  }

  /** Returns the most that the player was seen to gain, within its limits. */
  public double gain() {
    return seen.values().stream()
        .filter(values -> breach(values) == 0 && values[0] > here.payoff(player))
        .mapToDouble(values -> values[0] - here.payoff(player))
        .max()
        .orElse(0);
  }

  /** Tells whether the present point meets the player's limits. */
  public boolean isAllowed() {
    return breach(here.values[player]) == 0;
  }

  /** Tells whether the instrument moves neither the payoff nor a limit. */
  public boolean isFlat() {
    return IntStream.range(0, scales.length)
        .allMatch(
            row ->
                change(row) <= 1e-3 * TOLERANCE * scales[row]
                    || change(row) <= 1e-12 * Math.abs(here.values[player][row]));
  }

  /** A value that was tried, with the payoff there, which is NaN if there was no answer. */
  public record Trial(double value, double payoff, boolean isAllowed) {}

  /** Returns all that were tried, in rising order. */
  public List<Trial> trials() {
    return seen.entrySet().stream()
        .map(own -> new Trial(own.getKey(), own.getValue()[0], breach(own.getValue()) == 0))
        .toList();
  }
}
