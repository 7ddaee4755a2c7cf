package squeeze.io.internal.input.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Rule;

/**
 * A model's numbers by name, each on the axes of its table, in the form that scenarios change.
 * Immutable.
 */
public final class Fields {
  /** No numbers. */
  public static final Fields NONE = new Fields(Map.of());

  /** The warning for {@link #isHighTariff}. */
  public static final String TARIFFS =
      "a tariff is a share, and one here is above 1, which is 100%; write 0.25 for a quarter";

  private static final long MOST_ENTRIES = 100_000_000;

  private final Map<String, Field> fields;

  /** One number for each combination of labels, the last axis running fastest. */
  private static final class Field {
    final List<Axis> axes;
    final Rule rule;
    final double[] values;
    final String source;

    Field(List<Axis> axes, Rule rule, double[] values, String source) {
      this.axes = axes;
      this.rule = rule;
      this.values = values;
      this.source = source;
    }
  }

  private Fields(Map<String, Field> fields) {
    this.fields = fields;
  }

  private Fields with(String name, Field field) {
    Map<String, Field> more = new LinkedHashMap<>(fields);
    more.put(name, field);
    return new Fields(more);
  }

  /** Returns the header cells by which a table of these axes and columns is recognised. */
  public static List<String> header(List<Column> columns, String... axes) {
    return Stream.concat(Stream.of(axes), columns.stream().map(Column::name)).toList();
  }

  /** Returns these and a single number. */
  public Fields with(String name, Rule rule, double value) {
    return with(name, new Field(List.of(), rule, new double[] {value}, name));
  }

  /** Returns these and columns of a table that has one row for each combination of labels. */
  public Fields read(InputTable table, List<Axis> axes, List<Column> columns) {
    int[] keys =
        axes.stream()
            .mapToInt(
                axis ->
                    axis.optional()
                        ? table.find(axis.column())
                        : axes.stream().filter(own -> !own.optional()).count() == 1
                            ? table.requireKey(axis.column())
                            : table.require(axis.column()))
            .toArray();
    return read(table, axes, keys, columns);
  }

  /** The same, given the place of each axis's column; -1 for an optional one that is absent. */
  Fields read(InputTable table, List<Axis> axes, int[] keys, List<Column> asked) {
    List<Column> columns = asked.stream().map(table::asSelected).toList();
    int[] places =
        columns.stream()
            .mapToInt(
                column ->
                    column.whenAbsent().isPresent()
                        ? table.optional(column.name())
                        : table.require(column.name()))
            .toArray();
    table.readAsNumbers(places);
    double size = axes.stream().mapToDouble(axis -> axis.names().size()).reduce(1, (a, b) -> a * b);
    if (size > MOST_ENTRIES) {
      throw table.headerError(
          "its labels make " + (long) size + " combinations, over the limit of " + MOST_ENTRIES);
    }
    double[][] values = new double[columns.size()][(int) size];
    long[] lines = new long[(int) size];
    table.forEach(
        row -> {
          for (int k = 0; k < keys.length; k++) {
            if (row.isForeign(keys[k], axes.get(k).names())) {
              return;
            }
          }
          int[] cells = cells(row, axes, keys);
          if (lines[cells[0]] > 0) {
            throw row.repeats(
                keys[keys.length - 1],
                describe(axes, cells[0], k -> keys[k] >= 0),
                lines[cells[0]]);
          }
          for (int c = 0; c < places.length; c++) {
            Column column = columns.get(c);
            double value =
                places[c] < 0
                    ? column.whenAbsent().orElseThrow()
                    : column.whenBlank().isPresent()
                        ? row.number(places[c], column.rule(), column.whenBlank().getAsDouble())
                        : row.isMissing(places[c])
                                && column.whenUnlisted().isPresent()
                                && table.excuses(axes.get(0).names(), labels(axes, cells[0])[0])
                            ? column.whenUnlisted().getAsDouble()
                            : row.number(places[c], column.rule());
            if (isHighTariff(column.name(), value) && !row.text(places[c]).endsWith("%")) {
              table.warn(TARIFFS);
            }
            for (int cell : cells) {
              values[c][cell] = value;
              lines[cell] = row.line();
            }
          }
        });
    fillUnlisted(table, axes, keys, columns, values, lines);
    if (table.selection().absent().isEmpty()) {
      warnOfUnlisted(table, axes, keys, lines);
    }
    Fields more = this;
    for (int c = 0; c < places.length; c++) {
      more =
          more.with(
              columns.get(c).name(), new Field(axes, columns.get(c).rule(), values[c], table.name));
    }
    return more;
  }

  /** Tells whether a column is a tariff, and so high that per cent were probably meant. */
  public static boolean isHighTariff(String column, double value) {
    return value > 1 && column.equals("tariff");
  }

  /** A pair may well be absent, but a label with no pair at all is more likely a slip. */
  private static void warnOfUnlisted(InputTable table, List<Axis> axes, int[] keys, long[] lines) {
    for (int k = axes.size() - 1, stride = 1; k >= 0; stride *= axes.get(k--).names().size()) {
      Names names = axes.get(k).names();
      BitSet listed = new BitSet();
      for (int cell = 0; cell < lines.length; cell++) {
        if (lines[cell] > 0) {
          listed.set(cell / stride % names.size());
        }
      }
      IntStream.range(0, names.size())
          .filter(label -> !listed.get(label) && table.excuses(names, label))
          .forEach(listed::set);
      int unlisted = names.size() - listed.cardinality();
      if (keys[k] >= 0 && unlisted > 0) {
        table.warn(
            "no row has the "
                + axes.get(k).column()
                + " "
                + Messages.quote(names.get(listed.nextClearBit(0)))
                + (unlisted > 1 ? ", nor " + (unlisted - 1) + " more" : "")
                + ", so all its pairs count as absent");
      }
    }
  }

  private static int[] cells(InputRow row, List<Axis> axes, int[] keys) {
    int[] cells = {0};
    for (int k = 0; k < keys.length; k++) {
      int size = axes.get(k).names().size();
      int first = keys[k] < 0 ? 0 : row.lookUp(keys[k], axes.get(k).names());
      int count = keys[k] < 0 ? size : 1;
      int[] outer = cells;
      cells = new int[outer.length * count];
      for (int at = 0; at < outer.length; at++) {
        for (int label = 0; label < count; label++) {
          cells[at * count + label] = outer[at] * size + first + label;
        }
      }
    }
    return cells;
  }

  private static void fillUnlisted(
      InputTable table,
      List<Axis> axes,
      int[] keys,
      List<Column> columns,
      double[][] values,
      long[] lines) {
    int block = lines.length / axes.get(0).names().size();
    for (int first = 0;
        first < lines.length && axes.get(0).optional() && keys[0] >= 0;
        first += block) {
      if (Arrays.stream(lines, first, first + block).allMatch(line -> line == 0)) {
        throw new InputException(
            table.name
                + ": there are no rows for "
                + describe(axes, first, k -> k == 0)
                + ", which another table has");
      }
    }
    for (int cell = 0; cell < lines.length; cell++) {
      for (int c = 0; c < values.length && lines[cell] == 0; c++) {
        if (columns.get(c).whenUnlisted().isEmpty()) {
          throw new InputException(
              table.name + ": there is no row for " + describe(axes, cell, k -> keys[k] >= 0));
        }
        values[c][cell] = columns.get(c).whenUnlisted().getAsDouble();
      }
    }
  }

  private static int[] labels(List<Axis> axes, int cell) {
    int[] labels = new int[axes.size()];
    for (int k = axes.size() - 1, rest = cell; k >= 0; k--) {
      labels[k] = rest % axes.get(k).names().size();
      rest /= axes.get(k).names().size();
    }
    return labels;
  }

  private static String describe(List<Axis> axes, int cell, IntPredicate shown) {
    int[] labels = labels(axes, cell);
    return IntStream.range(0, labels.length)
        .filter(k -> shown.test(k) && !axes.get(k).names().get(labels[k]).isEmpty())
        .mapToObj(
            k -> axes.get(k).column() + " " + Messages.quote(axes.get(k).names().get(labels[k])))
        .collect(Collectors.joining(", "));
  }

  /**
   * Returns these with one field's numbers changed, each as a function of its labels and its value.
   *
   * @param refusal makes the error of a known number that no longer passes the field's rule
   */
  public Fields changed(
      String name,
      ToDoubleBiFunction<int[], Double> change,
      Function<String, InputException> refusal) {
    Field field = field(name);
    double[] values = new double[field.values.length];
    for (int cell = 0; cell < values.length; cell++) {
      double old = field.values[cell];
      values[cell] = change.applyAsDouble(labels(field.axes, cell), old);
      if (values[cell] != old && !Double.isNaN(values[cell]) && !field.rule.accepts(values[cell])) {
        throw refusal.apply(
            Messages.number(values[cell])
                + (field.axes.isEmpty() ? "" : " for " + describe(field.axes, cell, k -> true))
                + ", but it must be "
                + field.rule.description());
      }
    }
    return with(name, new Field(field.axes, field.rule, values, field.source));
  }

  /** Returns the fields' names. */
  public List<String> names() {
    return List.copyOf(fields.keySet());
  }

  /** Returns the axes of a field. */
  public List<Axis> axes(String name) {
    return field(name).axes;
  }

  private Field field(String name) {
    return Objects.requireNonNull(fields.get(name), name);
  }

  /** Returns what a field's numbers must be. */
  public Rule rule(String name) {
    return field(name).rule;
  }

  /** Tells whether there is such a field. */
  public boolean has(String name) {
    return fields.containsKey(name);
  }

  /** Returns the file that a field came from. */
  public String source(String name) {
    return field(name).source;
  }

  /** Returns all of a field's numbers, which must not be changed. */
  public double[] all(String name) {
    return field(name).values;
  }

  /** Returns the number at the given label of each axis. */
  public double get(String name, int... labels) {
    Field field = field(name);
    int cell = 0;
    for (int k = 0; k < labels.length; k++) {
      cell = cell * field.axes.get(k).names().size() + labels[k];
    }
    return field.values[cell];
  }

  /** Returns the numbers along the last axis, at the given labels of the others. */
  public double[] vector(String name, int... labels) {
    Field field = field(name);
    int length = field.axes.get(labels.length).names().size();
    int row = 0;
    for (int k = 0; k < labels.length; k++) {
      row = row * field.axes.get(k).names().size() + labels[k];
    }
    return Arrays.copyOfRange(field.values, row * length, (row + 1) * length);
  }

  /** Returns the numbers along the last two axes, at the given labels of the others. */
  public double[][] matrix(String name, int... labels) {
    return IntStream.range(0, field(name).axes.get(labels.length).names().size())
        .mapToObj(
            row ->
                vector(name, IntStream.concat(Arrays.stream(labels), IntStream.of(row)).toArray()))
        .toArray(double[][]::new);
  }

  /** Requires a field on pairs of countries to pass a rule where both are the same. */
  public void requireAtHome(String name, Rule rule) {
    Names countries = field(name).axes.get(0).names();
    for (int c = 0; c < countries.size(); c++) {
      if (!rule.accepts(get(name, c, c))) {
        throw new InputException(
            source(name)
                + ": "
                + name
                + " from "
                + Messages.quote(countries.get(c))
                + " to itself is "
                + Messages.number(get(name, c, c))
                + ", but must be "
                + rule.description());
      }
    }
  }

  /** Returns these and one more, whose numbers go by the labels of some axes. */
  public Fields withVector(String name, List<Axis> axes, Rule rule, double... values) {
    return with(name, new Field(axes, rule, values, name));
  }

  /**
   * Returns these on a longer axis of the same name, whose new labels have the numbers of an old
   * one.
   */
  public Fields extended(Axis longer, int like) {
    Map<String, Field> all = new LinkedHashMap<>();
    fields.forEach(
        (name, field) -> {
          List<Axis> axes =
              field.axes.stream()
                  .map(axis -> axis.column().equals(longer.column()) ? longer : axis)
                  .toList();
          double[] values =
              new double
                  [axes.stream()
                      .mapToInt(axis -> axis.names().size())
                      .reduce(1, Math::multiplyExact)];
          Arrays.setAll(
              values,
              cell -> {
                int[] labels = labels(axes, cell);
                Arrays.setAll(
                    labels, k -> labels[k] < field.axes.get(k).names().size() ? labels[k] : like);
                return get(name, labels);
              });
          all.put(name, new Field(axes, field.rule, values, field.source));
        });
    return new Fields(all);
  }
}
