package squeeze.io.internal.input.table;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.format.NumberRow;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.input.text.Rule;

/** One row of a table, whose cells are checked as they are asked for. */
public final class InputRow {
  private static final double[] NO_NUMBERS = {};

  final List<String> cells;
  private final InputTable table;
  private final long line;
  private double @Nullable [] plain;

  InputRow(InputTable table, long line, List<String> cells) {
    this.table = table;
    this.line = line;
    this.cells = cells;
  }

  /** Returns the line of the file on which the row starts. */
  public long line() {
    return line;
  }

  /** Returns a cell's text, which is empty in a column that is absent. */
  public String text(int column) {
    if (column < 0 || column >= cells.size()) {
      return "";
    }
    if (cells instanceof NumberRow row && row.isUncalculated(column)) {
      throw error(
          column,
          "the formula "
              + Messages.quote(cells.get(column))
              + " was saved without its value; open the workbook in a spreadsheet, recalculate it"
              + " and save it");
    }
    return table.isSpreadsheet()
        ? InputTable.clean(cells.get(column))
        : Names.trim(cells.get(column));
  }

  /** Returns a cell that must hold a name. */
  public String name(int column) {
    String text = text(column);
    if (text.isEmpty()) {
      throw error(column, "the name is blank");
    }
    return text;
  }

  /** Returns a name that this row brings into a model, and warns if it is a total's. */
  public String newName(int column) {
    String name = name(column);
    warnOfTotal(name);
    return name;
  }

  /**
   * Warns if this row or the first has a total's label where the two differ, outside these columns.
   * A table of all products has "TOTAL" throughout.
   */
  public void warnOfTotals(Set<Integer> except) {
    InputRow other = table.firstChecked == null ? this : table.firstChecked;
    table.firstChecked = other;
    for (int at = 0; at < cells.size(); at++) {
      if (!(cells instanceof NumberRow row && !Double.isNaN(row.numbers[at]))
          && !except.contains(at)) {
        String own = Names.trim(cells.get(at));
        String theirs = at < other.cells.size() ? Names.trim(other.cells.get(at)) : "";
        if (!own.equals(theirs)) {
          warnOfTotal(own);
          warnOfTotal(theirs);
        }
      }
    }
  }

  private void warnOfTotal(String label) {
    if (Names.isTotal(label)) {
      table.warn(
          "the row " + Messages.quote(label) + " is read as data; remove it if it sums the others");
    }
  }

  /** Tells whether the row is to be passed over, since a list lacks its name. */
  public boolean isForeign(int column, Names names) {
    return (names.excludesAny() && names.isExcluded(text(column)))
        || (table.selection().ignoresOthers() && column >= 0 && names.find(text(column)) < 0);
  }

  /** Tells whether a cell says that its number is unknown. */
  boolean isMissing(int column) {
    return Double.isNaN(plain(column)) && Numbers.isMissing(text(column));
  }

  /** Returns the number of a cell's name in a list. */
  public int lookUp(int column, Names names) {
    String text = name(column);
    int number = names.find(text);
    return number >= 0 ? number : names.require(text, () -> where(column));
  }

  /**
   * Returns the number that a cell holds without a doubt, such as the code of a labelled value; or
   * NaN.
   */
  public double code(int column) {
    return !table.isSpreadsheet() && cells instanceof NumberRow row
        ? row.numbers[column]
        : Double.NaN;
  }

  boolean isFraction(int column) {
    return Numbers.plain(text(column).replace(',', '.')) % 1 > 0;
  }

  /** Returns a cell's number if it was read with the line, and otherwise NaN. */
  public double plain(int column) {
    double[] numbers = plain();
    return column >= 0 && column < numbers.length ? numbers[column] : Double.NaN;
  }

  private double[] plain() {
    double[] numbers = plain;
    if (numbers == null) {
      numbers =
          cells instanceof NumberRow row && table.decimal.agreesWith(row)
              ? row.numbers
              : NO_NUMBERS;
      plain = numbers;
    }
    return numbers;
  }

  /**
   * Copies cells for as long as they are plain numbers that the rule accepts, and returns where it
   * stopped. Being small, this loop is compiled long before its caller.
   */
  int copyPlain(int[] columns, Rule rule, double[] into) {
    double[] numbers = cells instanceof NumberRow row && row.hasMerged() ? NO_NUMBERS : plain();
    for (int at = 0; at < into.length; at++) {
      int column = columns[at];
      double value = column >= 0 && column < numbers.length ? numbers[column] : Double.NaN;
      if (Double.isNaN(value) || !rule.accepts(value)) {
        return at;
      }
      into[at] = value;
    }
    return into.length;
  }

  /** Returns cells that must all hold numbers. */
  public double[] numbers(int[] columns, Rule rule) {
    double[] numbers = new double[columns.length];
    for (int at = 0; at < numbers.length; at++) {
      numbers[at] = number(columns[at], rule);
    }
    return numbers;
  }

  /** Returns a cell's number, or the fallback if it is blank, NA or a dot. */
  public double number(int column, Rule rule, double fallback) {
    return isMissing(column) ? fallback : number(column, rule);
  }

  /** Returns a cell that must hold a number. */
  public double number(int column, Rule rule) {
    double value = plain(column);
    if (cells instanceof NumberRow row && row.isMerged(column)) {
      table.warn(
          "a merged number in " + columnName(column) + " is read for each cell that it covers");
    }
    return !Double.isNaN(value) && rule.accepts(value) ? value : numberFromText(column, rule);
  }

  private double numberFromText(int column, Rule rule) {
    String text = text(column);
    String bare = Numbers.bare(text);
    double value =
        Double.isNaN(plain(column))
            ? table.decimal.parse(bare, () -> where(column))
            : plain(column);
    if (!rule.accepts(value)) {
      throw error(
          column,
          (text.isEmpty() ? "the cell is blank, but" : Messages.quote(text))
              + " must be "
              + rule.description()
              + (table.decimal.isGiven() && Double.isNaN(value) && Numbers.isNumber(bare)
                  ? " with the decimal mark that read.decimal gives"
                  : ""));
    }
    if (!Numbers.withoutFlags(text).equals(text)) {
      table.warn(
          "letters after its numbers are taken for flags, such as Eurostat's p for provisional, and"
              + " are left off");
    } else if (!bare.equals(text)) {
      table.warn(
          "the sign "
              + text.replaceAll("\\P{Sc}", "")
              + " is left off its numbers; all amounts must be in one currency");
    }
    return value;
  }

  private String columnName(int column) {
    String name = table.header().get(column);
    return "column " + (name.isEmpty() ? String.valueOf(column + 1) : Messages.quote(name));
  }

  /** Returns the file, line and column of a cell. */
  public String where(int column) {
    return table.name + ", " + table.place(line) + ", " + columnName(column);
  }

  /** Returns the error that an earlier row has the same labels. */
  public InputException repeats(int column, String labels, long earlier) {
    return error(
        column,
        labels
            + " is already on "
            + table.place(earlier)
            + (table.header().stream().anyMatch("year"::equalsIgnoreCase)
                    && table.selection().where().isEmpty()
                ? "; to keep one year, name the table as { file = ..., where = { year = ... } }"
                : ""));
  }

  /** Returns an error about a cell. */
  public InputException error(int column, String problem) {
    return new InputException(where(column) + ": " + problem);
  }
}
