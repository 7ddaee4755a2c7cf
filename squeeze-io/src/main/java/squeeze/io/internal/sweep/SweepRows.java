package squeeze.io.internal.sweep;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.output.result.Wording;
import squeeze.io.options.Verb;

/**
 * A column of the points' tables, with one number for each country, region or item, and what a
 * figure calls it.
 */
record SweepRows(String table, String column, String title, String unit) {
  /** Returns those that are drawn, if the points have them, from the most telling. */
  static List<SweepRows> drawn(SavedPoint first, Verb verb, Wording words) {
    return List.of(
        new SweepRows("instruments", "value", "Value of the instrument", ""),
        first.scalars().containsKey("mean_gain")
            ? new SweepRows(
                "countries", "gain", "Gain from multinational production", ", log points")
            : new SweepRows("countries", "welfare", "Change in welfare", ", log points"),
        new SweepRows("countries", "real_income_percent", "Change in real income", ", per cent"),
        new SweepRows(verb == Verb.SOLVE ? "countries" : "", "real_income", "Real income", ""),
        new SweepRows("countries", "real_wage", "Real wage", ""),
        new SweepRows(verb == Verb.SOLVE ? "countries" : "", "wage", "Wage", ""),
        new SweepRows("elasticities", "elasticity", "Elasticity", ""),
        new SweepRows(
            "regions", "total_welfare_change", "Change in welfare, with tariff revenue", ""),
        new SweepRows("regions", "price", "Price", ""),
        new SweepRows("intervals", "entry", Prose.capital(words.type()) + " at entry", ""),
        new SweepRows("shares", "share", "Share of " + words.agents(), ""));
  }

  /** Returns the name of its figure. */
  String name() {
    return table.equals("instruments")
        ? table
        : table.equals("regions") && !column.equals("price") ? "regions-welfare" : column;
  }

  /**
   * Returns the column by the names of its rows, or nothing. Intervals have the column {@code
   * entry} too.
   */
  Map<String, Double> at(SavedPoint point) {
    Rows rows = point.tables().getOrDefault(table, Rows.of());
    Map<String, Double> values = new LinkedHashMap<>();
    if (column.equals("entry") && rows.size() > 0) {
      double[] from = Rows.numbers(rows, "from");
      List<Object> added = rows.column("added");
      for (int at = 0; at < from.length; at++) {
        for (Object item : (List<?>) added.get(at)) {
          values.putIfAbsent(item.toString(), from[at]);
        }
      }
    }
    int at = rows.columns().indexOf(column);
    for (List<Object> row : at < 0 ? List.<List<Object>>of() : rows.rows()) {
      values.putIfAbsent(
          row.stream()
              .takeWhile(String.class::isInstance)
              .map(Object::toString)
              .collect(Collectors.joining(" "))
              .strip(),
          ((Number) row.get(at)).doubleValue());
    }
    return values;
  }
}
