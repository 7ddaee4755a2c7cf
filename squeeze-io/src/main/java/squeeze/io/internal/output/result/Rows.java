package squeeze.io.internal.output.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Require;
import squeeze.io.Table;

/** A table in memory. */
public final class Rows implements Table {
  private final List<String> columns;
  private final List<List<Object>> rows = new ArrayList<>();

  /** Starts a table with no rows. */
  public Rows(List<String> columns) {
    this.columns = List.copyOf(columns);
  }

  /** Starts a table with no rows. */
  public static Rows of(String... columns) {
    return new Rows(List.of(columns));
  }

  /** Returns a value as the kind that a cell holds. */
  static Object cell(Object value) {
    return value instanceof Integer whole
        ? (Object) whole.longValue()
        : value instanceof Double real ? (Object) (real + 0.0) : value;
  }

  /** Adds a row. */
  public void add(Object... cells) {
    addRow(List.of(cells));
  }

  /** Adds a row. */
  public void addRow(List<?> cells) {
    Require.that(
        cells.size() == columns.size(), "a row of %s cells does not fit %s", cells.size(), columns);
    rows.add(cells.stream().map(Rows::cell).toList());
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public long size() {
    return rows.size();
  }

  @Override
  public void forEachRow(Consumer<List<Object>> action) {
    rows.forEach(action);
  }

  /** Returns the rows. */
  public List<List<Object>> rows() {
    return Collections.unmodifiableList(rows);
  }

  /** Returns a table's numbers in one column. */
  public static double[] numbers(Table table, String column) {
    return table.column(column).stream()
        .mapToDouble(cell -> ((Number) cell).doubleValue())
        .toArray();
  }

  /** Returns a table's cells in one column, as text. */
  public static List<String> texts(Table table, String column) {
    return table.column(column).stream().map(String::valueOf).toList();
  }

  /**
   * Returns this table with, after each column of real numbers and each of some others, the
   * baseline's. Rows must correspond.
   */
  public Rows beside(Rows baseline, String... others) {
    boolean[] real = new boolean[columns.size()];
    List<String> wider = new ArrayList<>();
    for (int at = 0; at < real.length; at++) {
      real[at] =
          List.of(others).contains(columns.get(at))
              || (!rows.isEmpty() && rows.get(0).get(at) instanceof Double);
      wider.addAll(
          real[at]
              ? List.of(columns.get(at), columns.get(at) + "_baseline")
              : List.of(columns.get(at)));
    }
    Rows both = new Rows(wider);
    for (int r = 0; r < rows.size(); r++) {
      List<Object> row = new ArrayList<>();
      for (int at = 0; at < real.length; at++) {
        row.addAll(
            real[at]
                ? List.of(rows.get(r).get(at), baseline.rows.get(r).get(at))
                : List.of(rows.get(r).get(at)));
      }
      both.addRow(row);
    }
    return both;
  }

  /** Returns this table with some of its columns moved to the end. */
  public Rows withLast(Predicate<String> isLast) {
    int[] order =
        IntStream.range(0, columns.size())
            .boxed()
            .sorted(Comparator.comparing(at -> isLast.test(columns.get(at))))
            .mapToInt(at -> at)
            .toArray();
    Rows moved = new Rows(Arrays.stream(order).mapToObj(columns::get).toList());
    rows.forEach(row -> moved.addRow(Arrays.stream(order).mapToObj(row::get).toList()));
    return moved;
  }

  /** Returns this table with more columns, whose cells are given by row. */
  public Rows widened(List<String> more, IntFunction<List<?>> cells) {
    Rows wider = new Rows(Stream.concat(columns.stream(), more.stream()).toList());
    for (int r = 0; r < rows.size(); r++) {
      wider.addRow(Stream.concat(rows.get(r).stream(), cells.apply(r).stream()).toList());
    }
    return wider;
  }
}
