package squeeze.io.internal.population.estimate;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.Range;
import squeeze.internal.numerics.Grids;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.language.Block;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Node;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.population.Strata;

/** The parameters that are to be fitted, with their starting values and bounds. Immutable. */
public final class Free {
  /** The most numbers that a method takes if it tries each in turn, or reports each pair. */
  static final int FEW = 200;

  /**
   * With observed sets, memory grows with the square of this, and some of the time with its cube.
   */
  private static final int MOST = 5000;

  /**
   * What is named as free: parameters, and columns and arrays, which have a number for each label.
   */
  final List<Block> blocks;

  /** Each number as a formula would name it. */
  final List<String> names;

  final double[] start;
  final double[] low;
  final double[] high;

  private final Given given;

  /** The size of each parameter: its start's, or for a start of 0 the unit that has been found. */
  private final double[] sizes;

  /** Reads {@code free} and {@code bounds}. */
  public Free(ModelFile file, Formulas formulas) {
    if (!file.has("estimate.free")) {
      throw file.error(
          "estimate needs a section [estimate], with the parameters that are free = [...], and"
              + " moments or observed sets");
    }
    List<String> listed = file.texts("estimate.free");
    given = formulas.given();
    Map<String, Block> known =
        formulas.blocks(
            Stream.concat(listed.stream(), file.keysUnder("estimate.bounds").stream()).toList());
    for (String name : listed) {
      if (!known.containsKey(name)) {
        throw file.error(
            "estimate.free",
            Messages.quote(name)
                + (formulas.isAgentsOwn(name)
                    ? " is also a column of the agents, which takes its place; rename or drop that"
                        + " column"
                    : formulas.isArray(name)
                        ? " is read under two sets of labels; give it the same kind of subscripts"
                            + " everywhere"
                        : " must be one of [parameters], a column or an array that a formula uses; "
                            + Messages.suggest(name, known.keySet())));
      }
    }
    blocks = listed.stream().map(known::get).toList();
    if (Set.copyOf(listed).size() < listed.size()) {
      throw file.error("estimate.free", "each may be named once");
    }
    long count = blocks.stream().mapToLong(block -> block.size).sum();
    boolean hasInequalities = Estimation.hasInequalities(file);
    boolean isOfSets = file.has("estimate.observed") && !hasInequalities;
    if (count > (isOfSets ? MOST : FEW)) {
      throw file.error(
          "estimate.free",
          String.format(
              Locale.ROOT,
              "these are %,d numbers; moments and inequalities take up to %d, and observed sets up"
                  + " to %,d",
              count,
              FEW,
              MOST));
    }
    names = byNumber(Block::words);
    start = in(given);
    low = Grids.filled(start.length, Double.NEGATIVE_INFINITY);
    high = Grids.filled(start.length, Double.POSITIVE_INFINITY);
    List<Block> owners = byNumber((block, at) -> block);
    for (String name : file.keysUnder("estimate.bounds")) {
      String key = "estimate.bounds." + name;
      Range range = file.range(key, new Rule("a number", end -> !Double.isNaN(end)));
      if (!known.containsKey(name)) {
        throw file.error(key, Messages.unknown("parameter", name, known.keySet()));
      }
      for (int at :
          IntStream.range(0, start.length).filter(k -> owners.get(k).name.equals(name)).toArray()) {
        // Inequalities need no start, so theirs only has to be within the bounds.
        start[at] =
            hasInequalities ? Math.max(range.from(), Math.min(range.to(), start[at])) : start[at];
        if (!range.contains(start[at])) {
          throw file.error(
              key,
              "the starting value "
                  + Messages.number(start[at])
                  + (hasLabels() ? " of " + names.get(at) : "")
                  + " lies outside these");
        }
        low[at] = range.from();
        high[at] = range.to();
      }
    }
    for (int at = 0; at < start.length; at++) {
      if (hasInequalities
          && formulas.horizon.isPresent()
          && owners.get(at).key.equals("discount")) {
        low[at] = Math.max(0, low[at]);
      }
      if (!Double.isFinite(start[at])) {
        throw owners.get(at).axes.isEmpty()
            ? file.error(owners.get(at).key, "a starting value must be finite")
            : file.error("estimate.free", names.get(at) + " needs a finite number to start from");
      }
    }
    sizes = sizes(at -> 1);
  }

  /** Returns something of each number, from its block and its place in that. */
  <T> List<T> byNumber(BiFunction<Block, Integer, T> part) {
    return blocks.stream()
        .flatMap(block -> IntStream.range(0, block.size).mapToObj(at -> part.apply(block, at)))
        .toList();
  }

  /** Tells whether any is a column or an array. */
  boolean hasLabels() {
    return blocks.stream().anyMatch(block -> !block.axes.isEmpty());
  }

  /** Returns the place of a block's first number. */
  int first(int block) {
    return blocks.stream().limit(block).mapToInt(own -> own.size).sum();
  }

  /** Returns the places of the numbers that have a label, or of those that have none. */
  int[] places(boolean withLabels) {
    List<Boolean> kinds = byNumber((block, at) -> !block.axes.isEmpty());
    return IntStream.range(0, size()).filter(at -> kinds.get(at) == withLabels).toArray();
  }

  /** Returns the keys of the blocks. */
  List<String> keys() {
    return blocks.stream().map(block -> block.key).toList();
  }

  /** Returns a row for each number, with its parameter and, if any has one, its label. */
  Rows rows() {
    Rows rows = hasLabels() ? Rows.of("parameter", "label") : Rows.of("parameter");
    byNumber((block, at) -> List.of(block.name, block.label(at)).subList(0, rows.columns().size()))
        .forEach(rows::addRow);
    return rows;
  }

  /**
   * Refuses a free number in a constraint, by which an observed set might be allowed at some values
   * and not at others.
   */
  void requireOutOfConstraints(Formulas formulas) {
    for (Node condition : formulas.problem.restrictions()) {
      if (blocks.stream().anyMatch(condition::reads)) {
        throw condition.site.error(
            "with observed sets, a constraint may have no free parameter; moments can serve"
                + " instead");
      }
    }
  }

  /** Copies them, with units for those that start at 0. */
  Free(Free other, IntToDoubleFunction units) {
    names = other.names;
    blocks = other.blocks;
    start = other.start;
    low = other.low;
    high = other.high;
    given = other.given;

    sizes = sizes(units);
  }

  /** Returns a copy in which some numbers have their starts as both their bounds. */
  Free holding(BitSet held) {
    return new Free(this, held);
  }

  private Free(Free other, BitSet held) {
    names = other.names;
    blocks = other.blocks;
    start = other.start;
    low = Grids.vector(start.length, at -> (held.get(at) ? start : other.low)[at]);
    high = Grids.vector(start.length, at -> (held.get(at) ? start : other.high)[at]);
    given = other.given;
    sizes = other.sizes;
  }

  private double[] sizes(IntToDoubleFunction units) {
    return Grids.vector(
        start.length,
        at ->
            start[at] == 0
                ? Math.min(units.applyAsDouble(at), high[at] - low[at])
                : Math.abs(start[at]));
  }

  int size() {
    return start.length;
  }

  /** Returns all the model's numbers, with these values of the free ones. */
  Given among(double[] values) {
    Given whole = given;
    int first = 0;
    for (Block block : blocks) {
      whole = block.set(whole, Arrays.copyOfRange(values, first, first + block.size));
      first += block.size;
    }
    return whole;
  }

  /** Returns their values among all the model's numbers. */
  double[] in(Given whole) {
    return blocks.stream().flatMapToDouble(block -> Arrays.stream(block.in(whole))).toArray();
  }

  double clamp(int at, double value) {
    return Math.max(low[at], Math.min(high[at], value));
  }

  boolean isAtABound(int at, double value) {
    return value == low[at] || value == high[at];
  }

  /** Returns a size against which a change is small: the value's own, or else the start's. */
  double scale(int at, double value) {
    return Math.max(Math.abs(value), 0.1 * sizes[at]);
  }

  /**
   * Returns the start of a number from 0: the file's, or one up to twice or half as large. A zero
   * moves by up to its unit, and bounds fold a value back.
   */
  double[] start(long seed, int number, int count) {
    return number == 0 ? start : around(start, 1, new Strata(seed, -1, number - 1, count - 1));
  }

  /** Returns values that are each doubled or halved up to so many times, by the next shares. */
  double[] around(double[] centre, double doublings, DoubleSupplier shares) {
    return Grids.vector(
        size(), at -> moved(at, centre[at], doublings * (2 * shares.getAsDouble() - 1)));
  }

  /** Returns a value doubled so many times, or halved. */
  double moved(int at, double from, double doublings) {
    double value = from == 0 ? doublings * sizes[at] : from * Math.pow(2, doublings);
    return clamp(at, 2 * clamp(at, value) - value);
  }
}
