package squeeze.io.internal.kinds.economy;

import java.util.List;
import java.util.stream.Stream;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.output.result.Rows;

/**
 * The data's unit of money, if a model names it. A scenario holds the mean wage, in which all else
 * is measured, at that amount.
 *
 * @param meanWage in the data's money; NaN if it is unknown
 */
record Money(double meanWage) {
  static final String KEY = "mean_wage";
  static final Money UNKNOWN = new Money(Double.NaN);
  private static final String ENDING = "_money";

  static Money of(ModelFile file) {
    return new Money(file.number(KEY, Rule.POSITIVE, Double.NaN));
  }

  boolean isKnown() {
    return !Double.isNaN(meanWage);
  }

  /** Returns the names that some columns have in the data's money, if that is known. */
  List<String> names(String... columns) {
    return isKnown() ? Stream.of(columns).map(column -> column + ENDING).toList() : List.of();
  }

  /** Returns a table with some of its columns again, in the data's money, if that is known. */
  Rows addTo(Rows table, String... columns) {
    List<double[]> values = Stream.of(columns).map(column -> Rows.numbers(table, column)).toList();
    return isKnown()
        ? table.widened(
            names(columns), row -> values.stream().map(own -> meanWage * own[row]).toList())
        : table;
  }

  /** Returns an amount as a figure shows it. */
  double shown(double amount) {
    return isKnown() ? meanWage * amount : amount;
  }

  /** Returns what follows the title of such amounts. */
  String unit() {
    return isKnown() ? ", in the data's money" : ", in units of the mean wage";
  }
}
