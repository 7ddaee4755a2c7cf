package squeeze.io.internal.input.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import squeeze.io.Messages;
import squeeze.io.internal.input.table.Selection;
import squeeze.io.internal.input.text.Rule;

/**
 * The keys that name a table, and those under one that pick its rows and columns, as in {@code
 * items.where.year}.
 */
public final class TableKeys {
  private static final Set<String> TABLES =
      Set.of(
          "items",
          "agents",
          "players",
          "periods",
          "markets",
          "potentials",
          "profits",
          "links",
          "firms",
          "regions",
          "routes",
          "countries",
          "pairs",
          "country_data",
          "pair_data",
          "estimate.observed",
          "estimate.covariance");
  private static final List<String> OPTIONS =
      List.of("file", "label", "value", "where", "others", "absent");

  private TableKeys() {}

  /** Returns the key of the table that a key names or is an option of, or the empty text. */
  public static String tableOf(String key) {
    for (int dot = key.indexOf('.'); dot >= 0; dot = key.indexOf('.', dot + 1)) {
      int next = key.indexOf('.', dot + 1);
      if (isTable(key.substring(0, dot))
          && OPTIONS.contains(key.substring(dot + 1, next < 0 ? key.length() : next))) {
        return key.substring(0, dot);
      }
    }
    return isTable(key) ? key : "";
  }

  private static boolean isTable(String key) {
    return TABLES.contains(key) || key.startsWith("tables.");
  }

  /** Refuses a key under a table's that is no option. */
  static void check(ModelFile file, String table) {
    for (String option : file.keysUnder(table)) {
      if (!option.matches("file|label|others|absent|value(\\..+)?|where\\..+")) {
        throw option.equals("where")
            ? file.wrong(table + ".where", "columns with their values, as in { year = 2019 }")
            : file.error(table + "." + option, Messages.unknown("key", option, OPTIONS));
      }
    }
  }

  static Selection read(ModelFile file, String table) {
    if (file.keysUnder(table).isEmpty()) {
      return Selection.ALL;
    }
    check(file, table);
    Map<String, String> values = new LinkedHashMap<>();
    if (file.has(table + ".value")) {
      values.put("", file.text(table + ".value"));
    }
    file.keysUnder(table + ".value")
        .forEach(role -> values.put(role, file.text(table + ".value." + role)));
    Map<String, List<String>> where = new LinkedHashMap<>();
    file.keysUnder(table + ".where")
        .forEach(column -> where.put(column, file.formulas(table + ".where." + column)));
    return new Selection(
        file.texts(table + ".label"),
        values,
        where,
        file.has(table + ".others")
            && file.word(table + ".others", List.of("ignore", "refuse")).equals("ignore"),
        file.has(table + ".absent")
            ? OptionalDouble.of(
                file.number(table + ".absent", new Rule("a number", value -> !Double.isNaN(value))))
            : OptionalDouble.empty());
  }

  /**
   * Clears the way for a key that is laid over others: a table replaces the old one whole, and a
   * file only the old file.
   */
  static void makeRoom(Map<String, Keys.Entry> entries, String key, Object value) {
    if (isTable(key)
        && tableOf(key).equals(key)
        && (!(value instanceof Map<?, ?> options) || options.containsKey("file"))) {
      entries
          .keySet()
          .removeIf(
              own -> tableOf(own).equals(key) && !(own.equals(key) && !(value instanceof Map)));
    } else if (key.equals(tableOf(key) + ".file")) {
      entries.remove(tableOf(key));
    } else if (value instanceof Map<?, ?> section) {
      section.forEach(
          (name, own) -> {
            if (own != null) {
              makeRoom(entries, key + "." + name, own);
            }
          });
    }
  }
}
