package squeeze.io.internal.kinds.economy;

import java.util.List;
import squeeze.io.internal.input.table.Column;
import squeeze.io.internal.input.text.Rule;

/** The columns of an economy's two tables. Those that may be absent count from format 3 on. */
record Schema(List<Column> ofCountries, List<Column> ofPairs) {
  static final int OPTIONAL_SINCE = 3;

  /** Returns a column that has a value wherever it is blank or absent. */
  static Column optional(String name, Rule rule, double usual) {
    return Column.of(name, rule).absent(usual).blank(usual);
  }

  static List<Column> required(List<Column> columns) {
    return columns.stream().filter(column -> column.whenAbsent().isEmpty()).toList();
  }
}
