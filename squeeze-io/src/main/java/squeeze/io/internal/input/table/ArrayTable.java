package squeeze.io.internal.input.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.Table;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.input.text.Rule;

/**
 * Numbers by any number of labels, from a long table or a wide one. An absent entry is 0 unless the
 * model says otherwise, a blank one is undefined, and few entries stay few. Immutable once read.
 */
public final class ArrayTable {
  private static final Rule NUMBER = new Rule("a number", value -> !Double.isNaN(value));

  private static final int MOST_CHANGED = 25_000_000;

  /** Up to so many numbers, a long table that lists most is also kept in order. */
  private static final int MOST_SPREAD = 1_000_000;

  private static final double[] NONE = {};

  /** What messages call it. */
  public final String name;

  private final List<Names> axes;

  /** A wide table's rows; otherwise none. */
  private double[][] rows = {};

  /** A long table's entries: by axis their labels, and their numbers. */
  private int[][] labels;

  private double[] numbers = new double[0];
  private int count;

  /** Open addressing on the labels: an entry's number plus 1, or 0. */
  private int[] index = new int[16];

  private final Map<Integer, int[][]> byLabel = new ConcurrentHashMap<>();

  /** A long table's numbers in order, which are quicker to look up; null until they are wanted. */
  private volatile double @Nullable [] full;

  private final Selection selection;
  private final double absent;
  private final List<Blank> blanks = new ArrayList<>();

  /** A cell that has no number. */
  private static final class Blank {
    final int[] labels;
    final Supplier<String> where;

    Blank(InputTable table, InputRow row, int column, int... labels) {
      long line = row.line();
      this.labels = labels;
      where = () -> new InputRow(table, line, List.of()).where(column);
    }
  }

  /**
   * Reads a table.
   *
   * @param axes for each subscript, its labels. The table's own are added to a list that is empty
   */
  public ArrayTable(TableSource source, List<Names> axes) {
    this.axes = axes;
    labels = new int[axes.size()][0];
    selection = source.options().selection();
    TableSource labelled =
        source.by(
            IntStream.range(0, axes.size())
                .mapToObj(axis -> Axis.of(axes.get(axis).kind + "_" + (axis + 1), axes.get(axis)))
                .toArray(Axis[]::new));
    boolean lacksLabels =
        labelled.origin() instanceof Table own
            && (own.columns().size() == 1
                || (axes.size() == 2
                    && own.columns().stream().allMatch(column -> axes.get(1).find(column) >= 0)));
    InputTable table =
        (lacksLabels ? labelled.named(axes.get(0).kind, false) : labelled)
            .open(
                Stream.concat(
                        IntStream.range(0, axes.size()).mapToObj(axis -> "label_" + axis),
                        Stream.of("value", source.key(), "item", "agent", "market"))
                    .toList(),
                axes.size() == 2 ? axes.get(1).all() : List.of());
    name = table.name;
    absent = table.absent(NUMBER);
    InputRow first = table.telling(axes);
    int[] named =
        IntStream.range(0, table.header().size())
            .filter(at -> (!table.header().get(at).isEmpty() || at == 0) && !table.isFilter(at))
            .toArray();
    boolean indexed =
        table.isIndex(0)
            && (axes.get(0).size() > 0
                ? axes.get(0).find(first.text(0)) < 0
                : first.text(0).matches("[01]"))
            && named.length > axes.size() + 1
            && axes.stream()
                .noneMatch(axis -> axis.find(first.text(0)) >= 0 && !first.text(0).matches("[01]"));
    // The columns that the model names come first. Failing that, one headed for the first subscript
    // does.
    int item =
        table.labels().length == 0
                && axes.size() == 2
                && axes.get(0).size() > 0
                && table.find(axes.get(0).kind) > 0
                && axes.get(0).find(first.text(named[0])) < 0
                && axes.get(1).find(first.text(named[0])) < 0
            ? table.find(axes.get(0).kind)
            : -1;
    int[] columns =
        IntStream.concat(
                item < 0 ? Arrays.stream(table.labels()) : IntStream.of(item),
                Arrays.stream(named).skip(indexed ? 1 : 0))
            .distinct()
            .toArray();
    if (axes.size() != 2
        || table.labels().length > 1
        || !selection.values().isEmpty()
        || !readWide(table, first, columns, source.key())) {
      readLong(table, first, columns, source.key());
    }
  }

  /** Copies a table's labels, for numbers that are laid out as {@link #dense} does. */
  private ArrayTable(ArrayTable other, double[] dense) {
    name = other.name;
    axes = other.axes;
    selection = other.selection;
    absent = other.absent;
    labels = new int[axes.size()][0];
    if (other.isWide()) {
      rows =
          Grids.matrix(
              other.rows.length,
              other.rows[0].length,
              (row, column) -> dense[row * other.rows[0].length + column]);
    }
    for (int cell = 0; !other.isWide() && cell < dense.length; cell++) {
      if (count == numbers.length) {
        grow();
      }
      for (int axis = axes.size() - 1, rest = cell; axis >= 0; rest /= axes.get(axis--).size()) {
        labels[axis][count] = rest % axes.get(axis).size();
      }
      numbers[count] = dense[cell];
      if (dense[cell] != absent) {
        index[slot(labels, count)] = ++count;
      }
    }
  }

  /** Returns the table with other numbers, which are laid out as {@link #dense} does. */
  public ArrayTable with(double[] dense) {
    return new ArrayTable(this, dense);
  }

  /** Returns the number at every combination of labels, the last axis running fastest. */
  public double[] dense() {
    double size = axes.stream().mapToDouble(Names::size).reduce(1, (a, b) -> a * b);
    if (size > MOST_CHANGED) {
      throw new InputException(
          name
              + ": an array that is changed may have at most "
              + MOST_CHANGED
              + " entries, counting the absent ones");
    }
    int[][] all = new int[axes.size()][(int) size];
    for (int axis = axes.size() - 1, stride = 1; axis >= 0; stride *= axes.get(axis--).size()) {
      for (int cell = 0; cell < all[axis].length; cell++) {
        all[axis][cell] = cell / stride % axes.get(axis).size();
      }
    }
    return at(all, NONE);
  }

  /**
   * Returns in order the places in {@link #dense} of the entries that have a number in the table.
   */
  public int[] given() {
    double[] all = dense();
    IntStream listed =
        isWide()
            ? IntStream.range(0, all.length)
            : IntStream.range(0, count).map(this::placeOf).sorted();
    return listed.filter(cell -> !Double.isNaN(all[cell])).toArray();
  }

  private int placeOf(int entry) {
    return cell(labels, entry);
  }

  /**
   * Returns its axes under the names by which a scenario selects: two of one list are {@code from}
   * and {@code to}.
   */
  public List<Axis> axes() {
    boolean isSquare = axes.size() == 2 && axes.get(0).kind.equals(axes.get(1).kind);
    return IntStream.range(0, axes.size())
        .mapToObj(
            at -> {
              String kind = axes.get(at).kind;
              boolean repeats = axes.stream().filter(axis -> axis.kind.equals(kind)).count() > 1;
              return Axis.of(
                  isSquare ? List.of("from", "to").get(at) : repeats ? kind + "_" + (at + 1) : kind,
                  axes.get(at));
            })
        .toList();
  }

  /**
   * A table is wide if its header has labels. Where any label may occur, three columns are long if
   * the second is text, or anything else says so.
   */
  private boolean readWide(InputTable table, InputRow first, int[] columns, String valueName) {
    Names down = axes.get(0);
    Names across = axes.get(1);
    int key = columns[0];
    boolean second =
        columns.length > 2
            && !first.isMissing(columns[1])
            && (table.labels().length == 0 || columns.length == 3)
            && !Numbers.looksLikeAmount(first.text(columns[1]));
    boolean straight = across.size() > 0 && new WideMatrix(table, key, down, across).namesAColumn();
    boolean turned =
        !straight && down.size() > 0 && new WideMatrix(table, key, across, down).namesAColumn();
    boolean paired =
        columns.length == 3
            && (second
                || (across.size() == 0
                    && !turned
                    && (table.find("value") >= 0
                        || table.find(valueName) >= 0
                        || repeats(table, key))));
    if (paired
        || (second && across.find(first.text(columns[1])) >= 0)
        || !(straight || turned || across.size() == 0)) {
      return false;
    }
    Names ofRows = turned ? across : down;
    if (ofRows.size() == 0) {
      table.forEach(row -> Axis.define(ofRows, row, key));
    }
    table.note("wide, with its " + (turned ? "second" : "first") + " subscript in rows");
    double[][] read =
        new WideMatrix(table, table.use(key), ofRows, turned ? down : across)
            .read(
                NUMBER,
                (row, column, own) ->
                    blank(table, row, column, turned ? new int[] {own[1], own[0]} : own));
    rows =
        turned
            ? Grids.matrix(down.size(), across.size(), (row, column) -> read[column][row])
            : read;
    return true;
  }

  private double blank(InputTable table, InputRow row, int column, int... own) {
    if (IntStream.range(0, own.length)
        .noneMatch(axis -> table.excuses(axes.get(axis), own[axis]))) {
      blanks.add(new Blank(table, row, column, own));
    }
    return Double.NaN;
  }

  private static boolean repeats(InputTable table, int key) {
    Set<String> seen = new HashSet<>();
    boolean[] fresh = {true};
    table.forEachWhile(row -> fresh[0] &= seen.add(row.text(key)));
    return !fresh[0];
  }

  private void readLong(InputTable table, InputRow first, int[] columns, String key) {
    int named =
        table.find(key) >= 0 && selection.values().isEmpty()
            ? table.find(key)
            : table.find("value");
    int[] rest = Arrays.stream(columns).filter(at -> at != named).toArray();
    if (rest.length < axes.size() + (named < 0 ? 1 : 0)
        || (named < 0 && rest.length > axes.size() + 1)) {
      throw table.headerError(
          "the formula gives it "
              + axes.size()
              + (axes.size() == 1 ? " subscript" : " subscripts")
              + ", so it needs a column of labels for each, and then one of numbers"
              + (rest.length > axes.size()
                  ? "; head that one "
                      + Messages.quote(key)
                      + ", or name it as { file = ..., value = ... }"
                  : "")
              + (axes.size() == 2 ? "; or else a column for each " + axes.get(1).kind : ""));
    }
    int value = table.use(named < 0 ? rest[axes.size()] : named);
    int[] keys =
        table.labels().length == axes.size()
            ? table.labels()
            : match(first, Arrays.copyOf(rest, axes.size()));
    table.note(
        "long, by "
            + Arrays.stream(keys)
                .mapToObj(at -> Messages.quote(table.header().get(table.use(at))))
                .collect(Collectors.joining(", ")));
    table.readAsNumbers(value);
    boolean[] open = new boolean[keys.length];
    IntStream.range(0, keys.length).forEach(axis -> open[axis] = axes.get(axis).size() == 0);
    long[][] lines = {new long[0]};
    table.forEach(
        row -> {
          for (int axis = 0; axis < keys.length; axis++) {
            if (!open[axis] && row.isForeign(keys[axis], axes.get(axis))) {
              return;
            }
          }
          if (count == numbers.length) {
            grow();
            lines[0] = Arrays.copyOf(lines[0], numbers.length);
          }
          for (int axis = 0; axis < keys.length; axis++) {
            labels[axis][count] =
                open[axis]
                    ? axes.get(axis).add(row.newName(keys[axis]))
                    : row.lookUp(keys[axis], axes.get(axis));
          }
          int slot = slot(labels, count);
          if (index[slot] > 0) {
            throw row.repeats(
                keys[keys.length - 1],
                Arrays.stream(keys)
                    .mapToObj(at -> Messages.quote(row.text(at)))
                    .collect(Collectors.joining(", ")),
                lines[0][index[slot] - 1]);
          }
          numbers[count] =
              !row.isMissing(value)
                  ? row.number(value, NUMBER)
                  : selection.absent().isPresent()
                      ? absent
                      : blank(
                          table,
                          row,
                          value,
                          Arrays.stream(labels).mapToInt(axis -> axis[count]).toArray());
          lines[0][count] = row.line();
          index[slot] = ++count;
        });
    if (count == 0) {
      throw table.headerError("no row has labels that the model knows");
    }
  }

  /**
   * The columns of labels go in the order of the subscripts, unless the first row fits only when
   * two are swapped.
   */
  private int[] match(InputRow first, int[] keys) {
    BiPredicate<Integer, Integer> fits =
        (axis, at) -> axes.get(axis).find(first.text(keys[at])) >= 0;
    for (int axis = 0; axis < keys.length; axis++) {
      for (int other = 0;
          other < keys.length && axes.get(axis).size() > 0 && !fits.test(axis, axis);
          other++) {
        if (fits.test(axis, other) && !fits.test(other, other)) {
          int swapped = keys[axis];
          keys[axis] = keys[other];
          keys[other] = swapped;
        }
      }
    }
    return keys;
  }

  private void grow() {
    int room = Math.max(64, 2 * count);
    numbers = Arrays.copyOf(numbers, room);
    Arrays.setAll(labels, axis -> Arrays.copyOf(labels[axis], room));
    index = new int[2 * room];
    for (int entry = 0; entry < count; entry++) {
      index[slot(labels, entry)] = entry + 1;
    }
  }

  /** Returns all of a long table's numbers if most are listed, and otherwise none. */
  private double[] full() {
    double[] known = full;
    if (known == null) {
      double cells = axes.stream().mapToDouble(Names::size).reduce(1, (a, b) -> a * b);
      known = 2.0 * count > cells && cells <= MOST_SPREAD ? dense() : NONE;
      full = known;
    }
    return known;
  }

  /** Returns the place of some labels among all numbers, or -1 if one is unknown. */
  public int cell(int[][] wanted, int row) {
    int cell = 0;
    for (int axis = 0; axis < wanted.length; axis++) {
      int label = wanted[axis][wanted[axis].length == 1 ? 0 : row];
      if (label < 0) {
        return -1;
      }
      cell = cell * axes.get(axis).size() + label;
    }
    return cell;
  }

  /**
   * Returns where in the index one row of some labels is, or belongs. An array of one label stands
   * for all rows.
   */
  private int slot(int[][] wanted, int row) {
    long hash = 0;
    for (int[] axis : wanted) {
      hash = (hash + axis[axis.length == 1 ? 0 : row]) * 0x9e3779b97f4a7c15L;
    }
    for (int slot = (int) (hash >>> 33) & (index.length - 1);
        ;
        slot = (slot + 1) & (index.length - 1)) {
      boolean same = true;
      for (int axis = 0; index[slot] > 0 && axis < wanted.length; axis++) {
        same &= labels[axis][index[slot] - 1] == wanted[axis][wanted[axis].length == 1 ? 0 : row];
      }
      if (same) {
        return slot;
      }
    }
  }

  /**
   * Returns the numbers at some labels, which go by axis and then row. The result must not be
   * changed.
   */
  public double[] at(int[][] wanted) {
    return at(wanted, isWide() ? NONE : full());
  }

  /** Takes all the numbers in order, or none. */
  private double[] at(int[][] wanted, double[] all) {
    int length = 0;
    for (int[] axis : wanted) {
      length = Math.max(length, axis.length);
    }
    if (isWide() && wanted[0].length == 1 && wanted[0][0] >= 0 && isWhole(wanted[1])) {
      return rows[wanted[0][0]];
    }
    double[] found = new double[length];
    if (isWide()) {
      for (int row = 0, p = wanted[0].length == 1 ? 0 : -1, q = wanted[1].length == 1 ? 0 : -1;
          row < length;
          row++) {
        found[row] =
            (wanted[0][row & p] | wanted[1][row & q]) < 0
                ? Double.NaN
                : rows[wanted[0][row & p]][wanted[1][row & q]];
      }
      return found;
    }

    for (int row = 0; row < length; row++) {
      int cell = all.length == 0 ? -1 : cell(wanted, row);
      if (cell >= 0) {
        found[row] = all[cell];
        continue;
      }
      int entry = index[slot(wanted, row)];
      found[row] = entry == 0 ? absent : numbers[entry - 1];
    }
    return found;
  }

  private boolean isWhole(int[] columns) {
    int at = 0;
    while (at < columns.length && columns[at] == at) {
      at++;
    }
    return at == columns.length && at == rows[0].length;
  }

  /** Tells whether it has a number for every pair of its labels. */
  public boolean isWide() {
    return rows.length > 0;
  }

  /** Tells whether it is long, and at least half of its entries are absent and 0. */
  public boolean isSparse() {
    return !isWide()
        && absent == 0
        && 2.0 * count <= axes.stream().mapToDouble(Names::size).reduce(1, (a, b) -> a * b);
  }

  /** Tells whether the labels that the model lacks are passed over. */
  public boolean ignoresOthers() {
    return selection.ignoresOthers();
  }

  /**
   * Returns the place of the first blank cell that has these labels, of which -1 stands for any.
   */
  public Optional<String> blankAt(int... fixed) {
    return blanks.stream()
        .filter(
            blank ->
                IntStream.range(0, fixed.length)
                    .allMatch(axis -> fixed[axis] < 0 || fixed[axis] == blank.labels[axis]))
        .findFirst()
        .map(blank -> blank.where.get());
  }

  /**
   * Returns the labels of the first such entry that is absent, unless the model says what that
   * means. A name paired with itself does not count, nor does an item that is ruled out.
   */
  public Optional<String> absentAt(int... fixed) {
    int[][] wanted =
        Arrays.stream(fixed)
            .mapToObj(label -> new int[] {Math.max(0, label)})
            .toArray(int[][]::new);
    for (int moved = isWide() || selection.absent().isPresent() ? -1 : 0; moved >= 0; ) {
      if (index[slot(wanted, 0)] == 0
          && IntStream.range(0, fixed.length)
              .noneMatch(axis -> axes.get(axis).isRuledOut(wanted[axis][0]))) {
        List<String> names =
            IntStream.range(0, fixed.length)
                .mapToObj(axis -> Messages.quote(axes.get(axis).get(wanted[axis][0])))
                .toList();
        if (names.size() == 1 || Set.copyOf(names).size() > 1) {
          return Optional.of(String.join(", ", names));
        }
      }
      for (moved = fixed.length - 1;
          moved >= 0 && (fixed[moved] >= 0 || ++wanted[moved][0] == axes.get(moved).size());
          moved--) {
        wanted[moved][0] = Math.max(0, fixed[moved]);
      }
    }
    return Optional.empty();
  }

  /** Returns an axis's labels. */
  public Names labels(int axis) {
    return axes.get(axis);
  }

  /** Returns how many entries a long table has. */
  public int entries() {
    return count;
  }

  /** Returns an entry's label on an axis. */
  public int label(int axis, int entry) {
    return labels[axis][entry];
  }

  /** Returns every entry's label on an axis, in an array that must not be changed. */
  public int[] labelsOf(int axis) {
    return labels[axis];
  }

  /** Returns an entry's number. */
  public double number(int entry) {
    return numbers[entry];
  }

  /** Returns some entries' numbers. */
  public double[] numbers(int[] entries) {
    return Grids.select(numbers, entries);
  }

  /** Returns the entries that have a label on an axis. The result must not be changed. */
  public int[] entriesAt(int axis, int label) {
    return label < 0 ? new int[0] : byLabel.computeIfAbsent(axis, this::group)[label];
  }

  private int[][] group(int axis) {
    int[] sizes = new int[axes.get(axis).size()];
    for (int entry = 0; entry < count; entry++) {
      sizes[labels[axis][entry]]++;
    }
    int[][] groups = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    for (int entry = count - 1; entry >= 0; entry--) {
      groups[labels[axis][entry]][--sizes[labels[axis][entry]]] = entry;
    }
    return groups;
  }
}
