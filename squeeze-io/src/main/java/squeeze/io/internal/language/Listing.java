package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.io.Messages;
import squeeze.io.Table;
import squeeze.io.internal.input.table.InputTable;
import squeeze.io.internal.input.table.Reading;
import squeeze.io.internal.input.table.TableSource;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Rule;

/**
 * A table with a row for each of some labels, such as the items or the markets, whose other columns
 * a formula may use. Immutable.
 */
public final class Listing {
  private static final int MOST_LABELS = 1_000_000;
  private static final Rule NUMBER = new Rule("a number", value -> !Double.isNaN(value));

  public final String name;
  public final Names labels;
  private final InputTable table;
  private final int key;

  /** Takes a table that is kept in memory, and its column of labels. */
  public Listing(String name, Names labels, InputTable table, int key) {
    this.name = name;
    this.labels = labels;
    this.table = table;
    this.key = key;
  }

  /** Reads a table whose first column has the labels, and which may have some of these columns. */
  static Listing read(TableSource source, Collection<String> columns) {
    String singular = source.singular();
    InputTable table =
        source
            .named(singular, false)
            .open(
                Stream.concat(
                        source.options().selection().values().isEmpty()
                            ? Stream.of(singular)
                            : Stream.of(singular, "value"),
                        columns.stream())
                    .toList());
    if (!table.keep(MOST_LABELS)) {
      throw table.headerError(
          "a table that is looped over may have at most " + MOST_LABELS + " rows");
    }
    int key = table.labelColumn(singular, columns);
    Names labels = new Names(singular);
    Map<Integer, Long> lines = new HashMap<>();
    table.forEach(
        row -> {
          Long earlier = lines.putIfAbsent(labels.add(row.newName(key)), row.line());
          if (earlier != null) {
            throw row.repeats(key, Messages.quote(row.text(key)), earlier);
          }
        });
    if (labels.size() == 0) {
      throw table.headerError("there are no rows below the header");
    }
    return new Listing(source.key(), labels, table, key);
  }

  List<String> columns() {
    return table.header();
  }

  /** Tells whether it has a column. */
  public boolean has(String column) {
    return table.has(column);
  }

  /** Returns a column's numbers, with NaN for a blank. */
  double[] numbers(String column, Reading reading) {
    InputTable own = table.in(reading);
    int at = own.require(column);
    own.readAsNumbers(at);
    double[] numbers = new double[labels.size()];
    own.forEach(row -> numbers[row.lookUp(key, labels)] = row.number(at, NUMBER, own.blank()));
    IntStream.range(0, numbers.length)
        .filter(label -> Double.isNaN(numbers[label]) && labels.isRuledOut(label))
        .forEach(label -> reading.noteIncomplete(labels.get(label)));
    return numbers;
  }

  String[] texts(String column, Reading reading) {
    InputTable own = table.in(reading);
    int at = own.require(column);
    String[] texts = new String[labels.size()];
    own.forEach(row -> texts[row.lookUp(key, labels)] = row.text(at));
    return texts;
  }

  /**
   * Returns all of it, with some columns replaced, in a form that is read back the same.
   *
   * @param needsCommas whether the model insists on decimal commas. Otherwise they become points
   */
  Table with(Map<String, double[]> numbers, boolean needsCommas) {
    Map<Integer, double[]> replaced = new HashMap<>();
    numbers.forEach((column, values) -> replaced.put(table.find(column), values));
    List<List<Object>> rows = new ArrayList<>();
    table.forEach(
        row -> {
          List<Object> cells = new ArrayList<>();
          for (int at = 0; at < table.header().size(); at++) {
            double[] own = at == key ? null : replaced.get(at);
            double number =
                own != null
                    ? own[row.lookUp(key, labels)]
                    : at != key && row.text(at).matches("-.*|.*[.,].*")
                        ? row.plain(at)
                        : Double.NaN;
            cells.add(
                Double.isNaN(number)
                    ? row.text(at)
                    : needsCommas ? Double.toString(number).replace('.', ',') : (Object) number);
          }
          rows.add(cells);
        });
    return new Copy(table.header(), rows);
  }

  private record Copy(List<String> columns, List<List<Object>> rows) implements Table {
    @Override
    public long size() {
      return rows.size();
    }

    @Override
    public void forEachRow(Consumer<List<Object>> action) {
      rows.forEach(action);
    }
  }
}
