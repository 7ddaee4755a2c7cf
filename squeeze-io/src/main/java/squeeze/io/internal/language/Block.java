package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import squeeze.core.Range;
import squeeze.internal.numerics.Grids;
import squeeze.io.Messages;
import squeeze.io.Table;
import squeeze.io.internal.input.table.ArrayTable;
import squeeze.io.internal.input.table.Axis;
import squeeze.io.internal.input.text.Names;

/**
 * Numbers that a search moves together: an unknown, a parameter, a column or an array. Immutable.
 *
 * <p>An unknown with no bounds is positive, and never reaches its lower end of 0.
 */
public final class Block {
  /** How the key of an unknown starts, as no other can. */
  static final String UNKNOWN = "[unknowns] ";

  /** What the table of a fitted array starts with. */
  public static final String FIRST_LABEL = "label_1";

  public final String name;

  /** What {@link Given} knows it by; of a parameter, its key in the model file. */
  public final String key;

  /** The labels of each subscript; none for one number. */
  public final List<Names> axes;

  /** The tables that those are of; none for an array, which is a table itself. */
  final List<Listing> tables;

  public final int size;
  public final Range bounds;
  public final boolean isPositive;

  /** Its place among the parameters, or -1. */
  private final int parameter;

  /** The numbers of a column or an array, as its table has them. */
  private final double[] asRead;

  /** Of an array, the places among those of the entries that its table gives. Only they move. */
  private final int @Nullable [] cells;

  private Block(
      String name,
      String key,
      List<Listing> tables,
      @Nullable Range bounds,
      int parameter,
      double[] asRead) {
    this.name = name;
    this.key = key;
    this.tables = tables;
    axes = tables.stream().map(table -> table.labels).toList();
    isPositive = bounds == null;
    this.bounds = bounds == null ? new Range(0, Double.POSITIVE_INFINITY) : bounds;
    this.parameter = parameter;
    this.asRead = asRead;
    cells = null;
    size = axes.stream().mapToInt(Names::size).reduce(1, (a, b) -> a * b);
  }

  /** Makes that of an array. */
  Block(String name, ArrayTable array, Range bounds) {
    this.name = name;
    this.bounds = bounds;
    key = name;
    tables = List.of();
    axes = array.axes().stream().map(Axis::names).toList();
    isPositive = false;
    parameter = -1;
    asRead = array.dense();
    cells = array.given();
    size = cells.length;
  }

  static Block unknown(String name, List<Listing> axes, @Nullable Range bounds) {
    return new Block(name, UNKNOWN + name, axes, bounds, -1, new double[0]);
  }

  static Block parameter(String name, String key, int place, Range bounds) {
    return new Block(name, key, List.of(), bounds, place, new double[0]);
  }

  static Block column(String name, String key, Listing table, double[] asRead, Range bounds) {
    return new Block(name, key, List.of(table), bounds, -1, asRead);
  }

  /** Returns its numbers, which must not be changed. */
  public double[] in(Given given) {
    double[] all =
        parameter >= 0
            ? new double[] {given.parameters[parameter]}
            : given.changed.getOrDefault(key, asRead);
    return cells == null ? all : Grids.select(all, cells);
  }

  /** Returns some numbers with these in its place. */
  public Given set(Given given, double[] values) {
    if (cells != null) {
      double[] all = asRead.clone();
      for (int at = 0; at < size; at++) {
        all[cells[at]] = values[at];
      }
      return given.with(Map.of(key, all));
    }
    if (parameter < 0) {
      return given.with(Map.of(key, values));
    }
    double[] parameters = given.parameters.clone();
    parameters[parameter] = values[0];
    return given.withParameters(parameters);
  }

  /** Returns the labels of one of its numbers. */
  public String label(int at) {
    return Definition.label(axes, cells == null ? at : cells[at]);
  }

  /** Tells whether it is an array. */
  boolean isArray() {
    return cells != null;
  }

  /**
   * Returns which of its numbers stands at a place in a {@link Given}; negative for an absent
   * entry.
   */
  public int numberAt(int place) {
    return cells == null || size == asRead.length ? place : Arrays.binarySearch(cells, place);
  }

  /** Returns an array as a long table, at some numbers. */
  Table tableAt(Given given) {
    Map<String, Object> columns = new LinkedHashMap<>();
    int stride = asRead.length;
    for (Names axis : axes) {
      stride /= axis.size();
      int own = stride;
      columns.put(
          "label_" + (columns.size() + 1),
          Arrays.stream(Objects.requireNonNull(cells))
              .mapToObj(cell -> axis.get(cell / own % axis.size()))
              .toList());
    }
    columns.put("value", in(given));
    return Table.of(columns);
  }

  /** Returns one of its numbers as a formula would name it. */
  public String words(int at) {
    return axes.isEmpty() ? name : name + "[" + Messages.printable(label(at)) + "]";
  }
}
