package squeeze.io.internal.language;

import static squeeze.io.internal.language.Indices.combine;
import static squeeze.io.internal.language.Indices.gather;
import static squeeze.io.internal.language.Indices.spread;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.ItemSet;
import squeeze.core.Pricing;
import squeeze.core.Range;
import squeeze.core.Term;
import squeeze.internal.numerics.Grids;

/**
 * The rows over which a piece of a formula is evaluated all at once. A frame refines its parent: by
 * agents, their sets, their types, or the values of a loop.
 *
 * <p>Each piece is worked out in the outermost frame that has what it depends on, and remembered
 * there. So what holds for all agents is computed once. Until a frame gives the sets, whatever
 * depends on one is a {@link Term}. A frame belongs to one thread.
 *
 * <p>Take {@code z * sum(size[m] * phi[i, m] for i in S for m in markets)} for two agents. The top
 * frame has one row, {@link #withAgents} two, {@link #withSets} one for each set, and {@link #over}
 * one for each of a set's items and each market. A row knows its row in the parent, and a node's
 * {@link Node#needs} say which frame is its home. So {@code size[m]} is read once for each market,
 * and copied to the rows that use it.
 */
public final class Frame {
  /** The most rows that a frame may hold. */
  public static final int MOST_ROWS = 25_000_000;

  private static final int[] FIRST = {0};

  public final int size;
  public final Setting setting;
  final Traits[] agents;
  final @Nullable Sets sets;

  /** How the sets differ from those of another frame, if they were made so. */
  @Nullable Switches switches;

  /** How many frames like it are worked through in turn. */
  final double turns;

  private final @Nullable Frame parent;

  /** Each row's row in the parent; null if they are the same. */
  private final int @Nullable [] up;

  /** What it fixes, as in {@link Node#needs}. */
  private final long bound;

  /** How the sets grow, if each has the same rows here, in order. */
  @Nullable Sets growth;

  /**
   * The types, to a power that payoffs mostly use them in. Their root is taken only if it is
   * needed.
   */
  private @Nullable Value type;

  private double typePower = 1;
  private boolean typeIsUnknown;
  private @Nullable Split degrees;

  /**
   * The slots whose variables are numbers, and not labels; those of them that are terms; and the
   * one that is fixed here.
   */
  private long loose;

  private long open;
  private @Nullable Value number;
  private volatile @Nullable Map<Node, Pricing> pricings;

  /** By slot, each row's value of a loop's variable, and how many values there are. */
  private int[][] columns;

  private int[] sizes;

  private @Nullable Map<Node, Value> memory;

  private @Nullable Runnable watch;

  /** The same rows in the baseline, once they are known. */
  private @Nullable Frame twin;

  private @Nullable Frame atOne;

  Frame(Setting setting) {
    this.setting = setting;
    size = 1;
    agents = new Traits[0];
    sets = null;
    turns = 1;
    parent = null;
    up = null;
    bound = 0;
    columns = new int[0][];
    sizes = new int[0];
    memory = new ConcurrentHashMap<>();
  }

  private Frame(
      Frame parent,
      int size,
      int @Nullable [] up,
      long fixes,
      Traits[] agents,
      @Nullable Sets sets,
      double turns) {
    this.parent = parent;
    this.size = size;
    this.up = up;
    this.agents = agents;
    this.sets = sets;
    this.turns = turns;
    setting = parent.setting;
    switches = sets == parent.sets ? parent.switches : null;
    watch = parent.watch;
    if (watch != null) {
      watch.run();
    }
    bound = parent.bound | fixes;
    typeIsUnknown = parent.typeIsUnknown;
    degrees = parent.degrees;
    loose = parent.loose;
    open = parent.open;
    columns = new int[Long.SIZE - Long.numberOfLeadingZeros(bound & Node.LOOPS)][];
    sizes = Arrays.copyOf(parent.sizes, columns.length);
  }

  /**
   * Has every frame that refines this one first run a check, which may end the work by throwing.
   */
  public Frame watchedBy(Runnable check) {
    watch = check;
    return this;
  }

  Frame withAgents(Traits[] all) {
    return new Frame(this, all.length, FIRST, Node.AGENT, all, null, 1);
  }

  /** Returns a frame of this one's only agent, with a set. */
  public Frame withSet(ItemSet set) {
    return withSets(new Sets(setting.units, 1).add(0, set));
  }

  /** Returns a frame with a row for each of some sets, whose agents are the rows here. */
  public Frame withSets(Sets chosen) {
    Frame frame = new Frame(this, chosen.size(), chosen.agents(), Node.SET, agents, chosen, 1);
    frame.growth = chosen;
    return frame;
  }

  /** Returns a frame like this one of sets, with others of the same agents. */
  public Frame withOtherSets(Sets others) {
    return Objects.requireNonNull(parent).withSets(others);
  }

  /**
   * Returns a frame like this one of sets, with a row for each of some that are switched from
   * these.
   */
  Frame switched(Switches how) {
    Frame frame = withOtherSets(Objects.requireNonNull(sets).switched(how.origins(), how.units()));
    frame.growth = null;
    frame.switches = how;
    return frame;
  }

  /** Pairs a frame of sets with one that has, row by row, the same agents' sets in the baseline. */
  public Frame beside(Frame baseline) {
    twin = baseline;
    Objects.requireNonNull(parent).twin = baseline.parent;
    return this;
  }

  /** Returns the same rows in the baseline. */
  Frame inBaseline() {
    if (setting.baseline == null || parent == null) {
      return setting.baseline == null ? this : setting.baseline.top;
    }
    if (twin == null) {
      twin = within(parent.inBaseline());
    }
    return twin;
  }

  /** Returns these rows within a frame that has the same rows as the parent. */
  private Frame within(Frame outer) {
    Frame own = new Frame(outer, size, up, bound, outer.agents, outer.sets, turns);
    own.columns = columns.clone();
    own.sizes = sizes;
    own.number = number;
    own.loose = loose;
    own.type = type;
    own.typePower = typePower;
    return own;
  }

  /**
   * Takes over from the same frame of another setting, and from those around it, whatever rests on
   * no number that differs.
   */
  public Frame remembering(Frame other) {
    long changed = setting.differences(other.setting);
    if (parent != null && other.parent != null) {
      parent.remembering(other.parent);
      other
          .memory()
          .forEach(
              (node, value) -> {
                if ((node.inputs & changed) == 0) {
                  memory().put(node, value);
                }
              });
    }
    return this;
  }

  /**
   * Returns a frame with a row for each of some types, and takes the row here that each belongs to.
   */
  public Frame withTypes(int[] rows, double... types) {
    Frame frame = new Frame(this, types.length, rows, Node.TYPE, agents, sets, 1);
    frame.type = Value.of(types);
    return frame;
  }

  /** The same from the types' values to some power. */
  Frame withTypes(int[] rows, double[] levels, double power) {
    Frame frame = withTypes(rows, levels);
    frame.typePower = power;
    return frame;
  }

  /** Returns this frame with one type in all rows. */
  public Frame withType(double one) {
    Frame frame = new Frame(this, size, null, Node.TYPE, agents, sets, 1);
    frame.type = Value.of(one);
    return frame;
  }

  /**
   * Returns this frame at a type of 1. It is made once, so all who scale by powers of the type
   * share its work.
   */
  Frame atOne() {
    if (atOne == null) {
      atOne = withType(1);
    }
    return atOne;
  }

  /** Returns this frame with a type that may be anywhere in a range, for proofs. */
  public Frame withTypeIn(Range range) {
    Frame frame = withType(0);
    frame.type = Value.of(Term.unknown(setting.units, range));
    frame.typeIsUnknown = true;
    return frame;
  }

  /**
   * The same where whatever is homogeneous in the type is a power of it times a term that is free
   * of it. Bounds on how the payoff bends are then tight, wherever in a sum the type was written.
   */
  public Frame withTypeFactoredIn(Range range) {
    Frame frame = withTypeIn(range);
    frame.degrees = new Split(List.of("z"), this, false);
    return frame;
  }

  /** Returns the same rows with a type of 1, in place of one that is unknown. */
  private Frame withKnownType() {
    Frame outer = Objects.requireNonNull(parent);
    if (atOne == null) {
      atOne = outer.typeIsUnknown ? within(outer.withKnownType()) : outer.atOne();
    }
    return atOne;
  }

  /** Returns this frame with a number in each row as the variable of a slot. */
  Frame withNumber(int slot, Value value) {
    Frame frame = new Frame(this, size, null, 1L << slot, agents, sets, turns);
    frame.number = value;
    frame.loose |= 1L << slot;
    frame.open |= value.isTerm() ? 1L << slot : 0;
    return frame;
  }

  Value number(int slot) {
    Frame home = homeOf(1L << slot);
    return inherit(home, Objects.requireNonNull(home.number));
  }

  boolean hasNumbers() {
    return loose != 0;
  }

  /** Returns the searches of a node, which are kept. Two threads may each make them at first. */
  Pricing pricing(Node node, Supplier<Pricing> maker) {
    Map<Node, Pricing> known = pricings;
    if (known == null) {
      known = new ConcurrentHashMap<>();
      pricings = known;
    }
    Pricing own = known.get(node);
    if (own == null) {
      own = maker.get();
      known.put(node, own);
    }
    return own;
  }

  /**
   * Returns each row's row in the frame of some of its loops, with all their values, within an
   * enclosing one.
   */
  int[] rowsAmong(Frame outer, List<Loop> loops) {
    int[] rows = rowsIn(outer);
    for (Loop loop : loops) {
      rows = combine(rows, loop.size(), column(loop.slot()));
    }
    return rows;
  }

  /** Returns a node's number in each row, or of an array all its numbers in each row. */
  public double[] numbers(Node node) {
    if (!(node instanceof Definition array) || !array.isArray()) {
      return value(node).spread(size);
    }
    Frame home = homeOf(array);
    double[] own = home.remembered(array).spread(home.size * array.size());
    int[] rows = spread(rowsIn(home), size);
    double[] all = new double[size * array.size()];
    for (int row = 0; row < size; row++) {
      System.arraycopy(own, rows[row] * array.size(), all, row * array.size(), array.size());
    }
    return all;
  }

  /** Returns a node in each row as a function of the set. */
  public Term term(Node node) {
    return setting.marked(value(node).term(setting.units, size));
  }

  private long needs(Node node) {
    return sets == null ? node.needs & ~Node.SET : node.needs;
  }

  /** Tells whether a node's value here is a term. */
  boolean isSymbolic(Node node) {
    return (sets == null && node.hasSet())
        || (typeIsUnknown && node.hasType())
        || (node.needs & open) != 0;
  }

  Frame homeOf(Node node) {
    return homeOf(needs(node));
  }

  Frame homeOf(long needs) {
    Frame home = this;
    while (home.parent != null && (needs & ~home.parent.bound) == 0) {
      home = home.parent;
    }
    return home;
  }

  @SuppressWarnings("ReferenceEquality")
  Value value(Node node) {
    if (node.isLookup()) {
      return named(node);
    }
    Frame home = homeOf(node);
    if (home != this) {
      return inherit(home, home.remembered(node));
    }
    long loops = node.needs & Node.LOOPS;
    if (Long.bitCount(loops) == 1 && (loops & loose) == 0 && !isSymbolic(node)) {
      // What depends on one variable alone, inside other loops or agents, is worked out once for
      // each of its values.
      Frame base = homeOf(needs(node) & ~Node.LOOPS);
      int slot = Long.numberOfTrailingZeros(loops);
      Frame rows = base;
      if (!node.hasSet() && base.isOneTypeOfSets()) {
        // All of an agent's sets then share it too.
        rows = base.homeOf(Node.AGENT);
        base = rows.atOne();
      }
      if (base != parent
          && (base.parent == null || (double) base.size * sizes[slot] <= 2 * size * turns)) {
        Frame own = base;
        return own.remembered(node, () -> node.compute(own.each(slot, sizes[slot], node.site)))
            .pick(combine(rowsIn(rows), sizes[slot], column(slot)));
      }
    }
    return named(node);
  }

  /** Tells whether this is some agents' sets at a type of 1. */
  @SuppressWarnings("ReferenceEquality")
  private boolean isOneTypeOfSets() {
    return parent != null
        && parent.atOne == this
        && parent.bound == (Node.AGENT | Node.SET)
        && setting.baseline == null;
  }

  private Value named(Node node) {
    double degree =
        degrees == null || !node.hasType() || node instanceof Input || node instanceof Definition
            ? Double.NaN
            : degrees.degree(node);
    Value value =
        Double.isNaN(degree)
            ? node.compute(this)
            : Value.of(
                Arithmetic.ofTerms(
                    Arithmetic.Operator.TIMES,
                    withKnownType().value(node),
                    Value.of(type().term().power(degree))));
    if (value.isTerm()) {
      value.term().called(node.words());
    }
    return value;
  }

  Value remembered(Node node) {
    return remembered(node, () -> value(node));
  }

  /** Of two threads that work it out at once, both go on with the first one's. */
  private Value remembered(Node node, Supplier<Value> work) {
    Map<Node, Value> known = memory();
    Value value = known.get(node);
    if (value == null) {
      value = work.get();
      return Objects.requireNonNullElse(known.putIfAbsent(node, value), value);
    }
    return value;
  }

  private Map<Node, Value> memory() {
    if (memory == null) {
      memory = new HashMap<>();
    }
    return memory;
  }

  /** Returns what has been noted under a node, if anything has. */
  @Nullable Value noted(Node node) {
    return memory == null ? null : memory.get(node);
  }

  Value type() {
    Frame home = homeOf(Node.TYPE);
    if (home.typePower != 1) {
      home.type = home.typeTo(1);
      home.typePower = 1;
    }
    return inherit(home, Objects.requireNonNull(home.type));
  }

  /** Returns the type to a power. It must be known as a number. */
  Value typeTo(double power) {
    Frame home = homeOf(Node.TYPE);
    Value own = Objects.requireNonNull(home.type);
    return inherit(
        home,
        power == home.typePower
            ? own
            : Value.of(
                Arithmetic.ofNumbers(
                    Arithmetic.Operator.POWER,
                    own.numbers,
                    new double[] {power / home.typePower})));
  }

  /** Returns an enclosing frame's value for the rows here, which are often the same rows. */
  @SuppressWarnings("ReferenceEquality")
  Value inherit(Frame outer, Value value) {
    Frame frame = this;
    while (frame != outer && frame.up == null) {
      frame = Objects.requireNonNull(frame.parent);
    }
    return frame == outer || value.numbers.length == 1 ? value : value.pick(rowsIn(outer));
  }

  /** Returns each row's agent, or its set. */
  int[] rowsAt(long level) {
    return rowsIn(homeOf(level));
  }

  /** Returns each row's row in an enclosing frame, or one for all. */
  @SuppressWarnings("ReferenceEquality")
  int[] rowsIn(Frame outer) {
    if (outer.size == 1) {
      return FIRST;
    }
    int[] rows = null;
    for (Frame frame = this; frame != outer; frame = Objects.requireNonNull(frame.parent)) {
      rows = frame.up == null ? rows : rows == null ? frame.up : gather(frame.up, rows);
    }
    return rows == null ? Grids.each(size) : rows;
  }

  /** Returns each row's value of a loop's variable, or one for all. */
  int[] column(int slot) {
    if (columns[slot] == null) {
      int[] outer = Objects.requireNonNull(parent).column(slot);
      columns[slot] = up == null ? outer : gather(outer, up);
    }
    return columns[slot];
  }

  /**
   * Returns a frame that fixes more loops' variables.
   *
   * @param rows each new row's row here, in order
   * @param values by loop, its variable in each new row
   */
  Frame refined(int[] rows, List<Loop> loops, int[]... values) {
    Frame inner = new Frame(this, rows.length, rows, Loop.bits(loops), agents, sets, turns);
    for (int k = 0; k < values.length; k++) {
      inner.columns[loops.get(k).slot()] = values[k];
      inner.sizes[loops.get(k).slot()] = loops.get(k).size();
    }
    return inner;
  }

  /** Notes some numbers under a node, such as those of the table from which the rows came. */
  Frame noting(Node node, double[] numbers) {
    memory().put(node, Value.of(numbers));
    return this;
  }

  private Frame each(int slot, int count, Site site) {
    return over(List.of(Loop.plain(slot, count, site)));
  }

  /** Returns loops over all values of those variables of this frame that some needs have. */
  List<Loop> loopsOf(long needs, Site site) {
    return IntStream.range(Node.FIRST_SLOT, sizes.length)
        .filter(slot -> (needs >> slot & 1) != 0)
        .mapToObj(slot -> Loop.plain(slot, sizes[slot], site))
        .toList();
  }

  /**
   * Returns the frame of some loops within this one. Once the sets are given, a loop over S visits
   * only their items.
   */
  Frame over(List<Loop> loops) {
    return Unrolling.of(this, loops, null);
  }

  /** Returns this frame with one value of a loop's variable in all rows. */
  Frame at(Loop loop, int value) {
    Unrolling.checkSize(size, turns * loop.size(), loop.site());
    Frame inner = new Frame(this, size, null, 1L << loop.slot(), agents, sets, turns * loop.size());
    inner.columns[loop.slot()] = new int[] {value};
    inner.sizes[loop.slot()] = loop.size();
    return inner.where(loop.conditions());
  }

  /** Returns the rows that meet some conditions, as a frame that takes this one's place. */
  Frame where(List<Node> conditions) {
    Frame rest = this;
    for (Node condition : conditions) {
      // While the set is open, a fold makes a factor of such a test.
      rest =
          rest.size == 0 || (sets == null && condition.hasSet())
              ? rest
              : rest.keeping(rest.value(condition).spread(rest.size), condition.site);
    }
    return rest;
  }

  Frame keeping(double[] flags, Site site) {
    int[] all = new int[size];
    int count = 0;
    for (int row = 0; row < size; row++) {
      if (Double.isNaN(flags[row])) {
        throw site.error("this condition is undefined somewhere, as it is where a cell is blank");
      }
      all[count] = row;
      count += flags[row] != 0 ? 1 : 0;
    }
    if (count == size) {
      return this;
    }
    int[] kept = Arrays.copyOf(all, count);
    Frame rest =
        new Frame(
            Objects.requireNonNull(parent),
            count,
            up == null ? kept : spread(gather(up, kept), count),
            bound,
            agents,
            sets,
            turns);
    rest.sizes = sizes;
    Arrays.setAll(rest.columns, slot -> columns[slot] == null ? null : gather(columns[slot], kept));
    memory()
        .forEach(
            (node, value) -> {
              if (node instanceof ArrayCell) {
                rest.memory().put(node, value.pick(kept));
              }
            });
    return rest;
  }
}
