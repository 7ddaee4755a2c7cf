package squeeze.io.internal.output.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import squeeze.io.Table;
import squeeze.io.internal.input.text.Prose;

/** A table as a reader should see it: some of its columns, under headings in words. */
public final class PaperTable {
  private static final Map<String, String> HEADINGS =
      Map.of(
          "p_value", "p-value",
          "z", "z",
          "mp_sales", "MP sales",
          "same_firms_profit_baseline", "Its plants' profit, baseline");

  public final Table table;

  /** By the name of each column that is shown, in order. */
  public final Map<String, String> headings = new LinkedHashMap<>();

  /** Numbers that stand under the rows, by their labels. */
  public final Map<String, Object> feet = new LinkedHashMap<>();

  public final List<String> notes = new ArrayList<>();

  /** Takes a table and the columns to show. */
  public PaperTable(Table table, List<String> columns, Wording words) {
    this.table = table;
    for (String column : columns) {
      headings.put(column, column.equals("item") ? Prose.capital(words.item()) : inWords(column));
    }
  }

  /** Returns a result's key in words. */
  public static String inWords(String key) {
    return HEADINGS.getOrDefault(
        key,
        Prose.capital(
            key.replace("_baseline", ", baseline")
                .replace("_data", ", data")
                .replace("_percent", " (%)")
                .replace("hhi", "HHI")
                .replaceFirst("^ci_", "CI ")
                .replace("rmse", "RMSE")
                .replace("r_squared", "R²")
                .replace('_', ' ')));
  }

  /** Gives a column another heading, if it is shown. */
  public PaperTable heading(String column, String text) {
    headings.replace(column, text);
    return this;
  }

  /** Adds a sentence to print under it. */
  public PaperTable note(String sentence) {
    notes.add(sentence);
    return this;
  }

  /** Adds a number under the rows, if it is known. */
  public PaperTable foot(String label, Object value) {
    if (!value.equals(Double.NaN)) {
      feet.put(label, Rows.cell(value));
    }
    return this;
  }
}
