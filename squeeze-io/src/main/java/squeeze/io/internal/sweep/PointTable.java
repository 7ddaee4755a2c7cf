package squeeze.io.internal.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.InputRow;
import squeeze.io.internal.input.table.InputTable;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.options.Option;
import squeeze.io.options.Options;

/**
 * A table of points: a column for each key, and a row for each point, which ties its keys together.
 */
final class PointTable {
  /** The columns that only name the rows. */
  static final Set<String> LABELS = Set.of("draw", "point");

  private PointTable() {}

  /** Returns each column's values as they would be typed; none if there is no such table. */
  static Map<String, List<String>> read(ModelFile file, Options options) {
    Map<String, List<String>> columns = new LinkedHashMap<>();
    Optional<Object> origin =
        options.table(Option.POINTS).<Object>map(own -> own).or(() -> options.get(Option.POINTS));
    if (origin.isEmpty()) {
      return columns;
    }
    List<String> known = likelyKeys(file);
    InputTable table = file.table(origin.get(), "points").open(known);
    List<InputRow> rows = new ArrayList<>();
    table.forEach(rows::add);
    int[] used =
        IntStream.range(0, table.header().size())
            .filter(at -> !table.isIndex(at))
            .filter(
                at ->
                    !table.header().get(at).isEmpty()
                        || rows.stream().anyMatch(row -> !row.text(at).isEmpty()))
            .toArray();
    int[] numeric =
        Arrays.stream(used)
            .filter(
                at ->
                    2 * rows.stream().filter(row -> Numbers.isNumber(row.text(at))).count()
                        >= rows.size())
            .toArray();
    table.readAsNumbers(numeric);
    for (int at : used) {
      String name = table.header().get(table.use(at));
      String key =
          known.contains(name)
              ? name
              : known.stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
      if (key.isEmpty() || Numbers.isNumber(key) || columns.containsKey(key)) {
        throw table.headerError(
            !columns.containsKey(key)
                ? "each column must be headed by a key of the model"
                : "the column " + Messages.quote(key) + " is there twice; keep one");
      }
      boolean isNumeric = Arrays.stream(numeric).anyMatch(own -> own == at);
      columns.put(
          key,
          rows.stream()
              .map(
                  row ->
                      isNumeric
                          ? SweepPlan.typed(row.number(at, Rule.FINITE.orInfinite()))
                          : text(row, at))
              .toList());
    }
    List<String> draws = columns.getOrDefault("draw", List.of());
    if (Set.copyOf(draws).size() < draws.size()) {
      throw table.headerError(
          "each draw must have one row, since a band is over all rows; give what is not drawn by"
              + " --vary");
    }
    if (rows.isEmpty() || LABELS.containsAll(columns.keySet())) {
      throw table.headerError(
          "it needs a column for some key of the model, and a row for each point");
    }
    return columns;
  }

  /** Returns the names by which the header is told from a title or from the first row. */
  private static List<String> likelyKeys(ModelFile file) {
    return Stream.concat(
            LABELS.stream(),
            file.keys.entries().keySet().stream()
                .flatMap(
                    key ->
                        key.startsWith("scenarios.")
                            ? Scenario.OPERATIONS.stream().map(operation -> key + "." + operation)
                            : Stream.of(key, key.replaceFirst("^parameters\\.", ""))))
        .toList();
  }

  private static String text(InputRow row, int column) {
    if (row.text(column).isEmpty()) {
      throw row.error(column, "the cell is blank, but every point needs a value of each key");
    }
    return row.text(column);
  }
}
