package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;

/**
 * The values of a loop that can pass its conditions in each row of a frame, where some of those
 * equate a column of the loop's variable with something outside it. They are looked up by those
 * columns, so that the other pairs are never visited.
 */
final class Matches {
  /** With fewer pairs than this, or fewer values in a row, trying them all is as quick. */
  private static final int FEW = 4096;

  private static final int FEW_VALUES = 100;

  /** One side of an equality: what it depends on, and its number in each row of a frame. */
  record Side(long needs, Function<Frame, double[]> numbers) {}

  private final Loop loop;
  private final Frame outer;
  private final List<Side> inside = new ArrayList<>();
  private final List<Side> outside = new ArrayList<>();

  private Matches(Loop loop, Frame outer) {
    this.loop = loop;
    this.outer = outer;
  }

  /** Returns them, if the loop has such a condition and enough pairs. */
  static Optional<Matches> of(Loop loop, Frame outer) {
    if (loop.conditions().isEmpty()
        || outer.size < 2
        || (long) outer.size * loop.size() < FEW
        || members(loop, outer) < FEW_VALUES) {
      return Optional.empty();
    }
    Matches matches = new Matches(loop, outer);
    loop.conditions().forEach(matches::note);
    return matches.inside.isEmpty() ? Optional.empty() : Optional.of(matches);
  }

  private void note(Node condition) {
    if (condition instanceof Logic && condition.parts.size() == 2) {
      condition.parts.forEach(this::note);
    }
    List<Side> sides =
        condition.hasSet() || outer.isSymbolic(condition) ? List.of() : condition.equated();
    long own = 1L << loop.slot();
    for (int k = 0; k < sides.size(); k++) {
      if (sides.get(k).needs == own && (sides.get(1 - k).needs & own) == 0) {
        inside.add(sides.get(k));
        outside.add(sides.get(1 - k));
      }
    }
  }

  /**
   * Returns the frame of the pairs that match, whose conditions are still to be tested. If a column
   * has a blank, whose error the conditions will name, it returns nothing.
   */
  Optional<Frame> frame() {
    Frame values = outer.setting.top.over(List.of(loop.unconditional()));
    List<double[]> keys =
        inside.stream()
            .map(side -> Value.of(side.numbers.apply(values)).spread(values.size))
            .toList();
    List<double[]> wanted =
        outside.stream()
            .map(side -> Value.of(side.numbers.apply(outer)).spread(outer.size))
            .toList();
    if (Stream.concat(keys.stream(), wanted.stream())
        .flatMapToDouble(Arrays::stream)
        .anyMatch(Double::isNaN)) {
      return Optional.empty();
    }
    Map<List<Double>, int[]> byKey = new HashMap<>();
    IntStream.range(0, values.size)
        .boxed()
        .collect(Collectors.groupingBy(value -> key(keys, value)))
        .forEach((key, own) -> byKey.put(key, own.stream().mapToInt(value -> value).toArray()));
    List<int[]> found =
        IntStream.range(0, outer.size)
            .mapToObj(row -> byKey.getOrDefault(key(wanted, row), new int[0]))
            .toList();
    Sets sets = loop.overSet() ? outer.sets : null;
    int[] chosen = sets == null ? new int[0] : Indices.spread(outer.rowsAt(Node.SET), outer.size);
    double most = found.stream().mapToDouble(own -> own.length).sum();
    Unrolling.checkSize(most, outer.turns, loop.site());
    int[] rows = new int[(int) most];
    int[] matched = new int[rows.length];
    int[] units = Grids.each(loop.size());
    int count = 0;
    for (int row = 0; row < outer.size; row++) {
      int[] own = found.get(row);
      System.arraycopy(own, 0, matched, count, own.length);
      int end =
          sets == null
              ? count + own.length
              : sets.keepMembers(chosen[row], units, matched, count, count + own.length);
      Arrays.fill(rows, count, end, row);
      count = end;
    }
    return Optional.of(
        outer.refined(Arrays.copyOf(rows, count), List.of(loop), Arrays.copyOf(matched, count)));
  }

  /** Returns how many values the loop would visit in a row. */
  private static double members(Loop loop, Frame outer) {
    Sets sets = outer.sets;
    return !loop.overSet() || sets == null
        ? loop.size()
        : IntStream.range(0, sets.size()).map(sets::sizeOf).average().orElse(0);
  }

  private static List<Double> key(List<double[]> columns, int row) {
    return columns.size() == 1
        ? List.of(columns.get(0)[row] + 0.0)
        : columns.stream().map(column -> column[row] + 0.0).toList();
  }
}
