package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.io.Messages;
import squeeze.io.Table;
import squeeze.io.internal.input.text.Names;

/**
 * The numbers of a result, as a {@link ResultFormula} names them. A row's labels are the texts with
 * which it starts. Subscripts are the last of those, after the table's name if two tables would
 * otherwise answer.
 */
public final class ResultCells {
  /** The first columns of tables whose rows are named quantities. */
  private static final Set<String> QUANTITIES = Set.of("outcome", "aggregate", "unknown");

  private static final String BASELINE = "_baseline";

  private final Map<String, Object> scalars;
  private final Map<String, Table> tables;
  private final Map<String, List<Row>> read = new HashMap<>();

  /** Its labels are folded. */
  private record Row(List<String> labels, List<Object> cells) {}

  /** The numbers of one table that answer to a name, in rows that have so many labels. */
  private record Match(String table, int labels, List<Double> numbers) {}

  /** Takes a result's scalars and tables. */
  public ResultCells(Map<String, Object> scalars, Map<String, Table> tables) {
    this.scalars = scalars;
    this.tables = tables;
  }

  private List<Row> rowsOf(String table) {
    return read.computeIfAbsent(
        table,
        name -> {
          List<Row> rows = new ArrayList<>();
          Objects.requireNonNull(tables.get(name))
              .forEachRow(
                  cells ->
                      rows.add(
                          new Row(
                              cells.stream()
                                  .takeWhile(String.class::isInstance)
                                  .map(cell -> Names.fold(cell.toString()))
                                  .filter(label -> !label.isEmpty())
                                  .toList(),
                              cells)));
          return rows;
        });
  }

  /** Returns the labels of each row of a table. */
  List<List<String>> rows(String table, Site site) {
    if (!tables.containsKey(table)) {
      throw site.error(Messages.unknown("table", table, tables.keySet()));
    }
    return rowsOf(table).stream().map(Row::labels).filter(labels -> !labels.isEmpty()).toList();
  }

  double one(String name, List<String> subscripts, Site site) {
    double[] all = all(name, subscripts, site);
    if (all.length > 1) {
      throw site.error(
          "this is "
              + all.length
              + " numbers; give all the labels of one row, or take its sum, mean, max or min");
    }
    return all[0];
  }

  /**
   * Returns at least one number. Of the tables that have the name, that with the fewest labels
   * answers.
   */
  double[] all(String name, List<String> subscripts, Site site) {
    if (subscripts.isEmpty() && isNumber(scalars.get(name))) {
      return new double[] {number(Objects.requireNonNull(scalars.get(name)))};
    }
    List<String> wanted = subscripts.stream().map(Names::fold).toList();
    List<Match> matches = new ArrayList<>();
    for (String table : tables.keySet()) {
      match(table, name, wanted).ifPresent(matches::add);
    }
    matches.sort(Comparator.comparingInt(Match::labels));
    if (matches.isEmpty()) {
      throw site.error(missing(name, subscripts));
    }
    if (matches.size() > 1 && matches.get(0).labels == matches.get(1).labels) {
      throw site.error(
          "both "
              + matches.get(0).table
              + " and "
              + matches.get(1).table
              + " have this; say which first, as in "
              + name
              + Stream.concat(Stream.of(matches.get(0).table), subscripts.stream())
                  .map(Messages::printable)
                  .collect(Collectors.joining("', '", "['", "']")));
    }
    return matches.get(0).numbers.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static boolean hasQuantities(Table table) {
    return QUANTITIES.contains(table.columns().get(0));
  }

  private Optional<Match> match(String title, String name, List<String> wanted) {
    Table table = Objects.requireNonNull(tables.get(title));
    boolean isQuantity = hasQuantities(table) && !table.columns().contains(name);
    if (!isQuantity && !table.columns().contains(name)) {
      return Optional.empty();
    }
    List<Double> numbers = new ArrayList<>();
    int labels = 0;
    for (Row row : rowsOf(title)) {
      int column =
          !isQuantity
              ? table.columns().indexOf(name)
              : row.cells.get(0).equals(name)
                  ? 2
                  : name.equals(row.cells.get(0) + BASELINE)
                      ? table.columns().indexOf(table.columns().get(2) + BASELINE)
                      : -1;
      List<String> own = row.labels.subList(isQuantity ? 1 : 0, row.labels.size());
      if (column >= 0
          && isNumber(row.cells.get(column))
          && (endsWith(own, wanted)
              || (!wanted.isEmpty()
                  && wanted.get(0).equals(title)
                  && endsWith(own, wanted.subList(1, wanted.size()))))) {
        numbers.add(number(row.cells.get(column)));
        labels = own.size();
      }
    }
    return numbers.isEmpty() ? Optional.empty() : Optional.of(new Match(title, labels, numbers));
  }

  /** An array over several tables has its labels in one cell. */
  private static boolean endsWith(List<String> labels, List<String> wanted) {
    return (wanted.size() <= labels.size()
            && labels.subList(labels.size() - wanted.size(), labels.size()).equals(wanted))
        || (wanted.size() > 1 && labels.equals(List.of(String.join(", ", wanted))));
  }

  private static boolean isNumber(@Nullable Object cell) {
    return cell instanceof Number || cell instanceof Boolean;
  }

  private static double number(Object cell) {
    return cell instanceof Number own ? own.doubleValue() : cell.equals(true) ? 1 : 0;
  }

  private String missing(String name, List<String> subscripts) {
    Set<String> names = new LinkedHashSet<>();
    Set<String> labels = new LinkedHashSet<>();
    tables.forEach(
        (title, table) ->
            rowsOf(title)
                .forEach(
                    row -> {
                      List<String> own =
                          IntStream.range(0, row.cells.size())
                              .filter(at -> isNumber(row.cells.get(at)))
                              .mapToObj(table.columns()::get)
                              .collect(Collectors.toList());
                      own.addAll(
                          0,
                          hasQuantities(table) ? List.of(row.cells.get(0).toString()) : List.of());
                      names.addAll(own);
                      if (own.contains(name)) {
                        row.cells.stream()
                            .takeWhile(String.class::isInstance)
                            .filter(cell -> !cell.equals(name) && !cell.equals(""))
                            .forEach(cell -> labels.add(cell.toString()));
                      }
                    }));
    scalars.keySet().stream().filter(own -> isNumber(scalars.get(own))).forEach(names::add);
    return !names.contains(name)
        ? "the result of compare has no number "
            + Messages.quote(name)
            + "; "
            + Messages.suggest(name, names)
        : labels.isEmpty()
            ? name + " is one number, and takes no label"
            : "no row of "
                + name
                + " has these labels; "
                + Messages.suggest(
                    subscripts.isEmpty() ? "" : subscripts.get(subscripts.size() - 1), labels);
  }
}
