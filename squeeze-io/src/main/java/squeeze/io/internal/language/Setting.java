package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Constraint;
import squeeze.core.Periods;
import squeeze.core.Term;
import squeeze.io.internal.input.table.ArrayTable;

/**
 * A model's given numbers, with what has been worked out from them alone. Any number of threads may
 * use it.
 */
public final class Setting {
  public final Given given;

  /** The values of each {@link Statistic}, as far as they are known. */
  final double[][] statistics;

  /** Where each item's units start, and then their number. */
  final int[] firstUnits;

  public final int units;

  /** Null unless the set is one over periods. */
  public final @Nullable Periods periods;

  /** The frame of what holds for all agents. */
  public final Frame top;

  /** What {@code baseline(...)} is worked out in; null outside a scenario. */
  public final @Nullable Setting baseline;

  /** By their keys, the blocks in which derivatives are wanted. */
  final Map<String, Trace> traced;

  private final Map<String, ArrayTable> arrays = new ConcurrentHashMap<>();

  Setting(Given given, int[] firstUnits) {
    this(given, new double[0][], firstUnits, null, null, Map.of());
  }

  Setting(
      Given given,
      double[][] statistics,
      int[] firstUnits,
      @Nullable Periods periods,
      @Nullable Setting baseline,
      Map<String, Trace> traced) {
    this.periods = periods;
    this.traced = traced;
    this.baseline = baseline;
    this.statistics = statistics;
    this.given = given;
    this.firstUnits = firstUnits;
    units = firstUnits[firstUnits.length - 1];
    top = new Frame(this);
  }

  /** Returns a term of the set, marked with any periods. */
  public Term marked(Term term) {
    return periods == null ? term : term.over(periods);
  }

  /** Returns the same as a scenario of another. */
  public Setting against(Setting other) {
    return new Setting(given, statistics, firstUnits, periods, other, traced);
  }

  /**
   * Returns the same with values that note how they move with some arrays, whose numbers a {@link
   * Tape} has in this order.
   */
  public Setting tracing(List<String> keys) {
    Map<String, Trace> traces = new HashMap<>();
    int column = 0;
    for (String key : keys) {
      int size = Objects.requireNonNull(given.changed.get(key)).length;
      traces.put(key, new Trace(size, column));
      column += size;
    }
    return new Setting(given, statistics, firstUnits, periods, baseline, traces);
  }

  /** Tells whether any derivative is wanted. */
  public boolean isTraced() {
    return !traced.isEmpty();
  }

  /** Returns how many numbers derivatives are wanted in. */
  public int tracedSize() {
    return traced.values().stream().mapToInt(trace -> trace.size).sum();
  }

  /** Returns an array as it stands here. */
  ArrayTable array(String name, ArrayTable read) {
    double[] numbers = given.changed.get(name);
    return numbers == null ? read : arrays.computeIfAbsent(name, unused -> read.with(numbers));
  }

  /** Returns the bits of {@link Node#inputs} whose numbers are not those of another setting. */
  long differences(Setting other) {
    long bits = Node.STATISTICS | Node.BASELINE | Node.CHOICES;
    for (Given own : List.of(given, other.given)) {
      for (String key : own.changed.keySet()) {
        if (!Arrays.equals(given.changed.get(key), other.given.changed.get(key))) {
          bits |= key.startsWith(Block.UNKNOWN) ? Node.UNKNOWNS : Node.TABLES;
        }
      }
    }
    for (int at = 0; at < given.parameters.length; at++) {
      bits |= given.parameters[at] == other.given.parameters[at] ? 0 : Node.parameter(at);
    }
    return bits;
  }

  /** Returns a frame with a row for each of some agents. */
  public Frame of(Traits... agents) {
    return top.withAgents(agents);
  }

  /** Returns the constraints that each item's units fill in order. */
  public List<Constraint> unitsInOrder() {
    return IntStream.range(1, firstUnits.length > units ? 0 : units)
        .filter(unit -> Arrays.binarySearch(firstUnits, unit) < 0)
        .mapToObj(
            unit ->
                Constraint.between(
                    new int[] {unit - 1, unit}, new double[] {1, -1}, 0, Double.POSITIVE_INFINITY))
        .toList();
  }
}
