package squeeze.io.internal.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.Collectors;
import squeeze.io.Table;

/** Writes a table as CSV in which no name can be taken for a formula. */
public final class CsvOutput {
  private CsvOutput() {}

  /** Tells whether a text must have an apostrophe put before it, which our own reader takes off. */
  public static boolean needsGuard(String text) {
    int at = 0;
    while (at < text.length() && text.charAt(at) == '\'') {
      at++;
    }
    return at < text.length() && "=+-@\t\r＝＋－＠".indexOf(text.charAt(at)) >= 0;
  }

  /** Returns the byte-order mark by which a spreadsheet knows UTF-8, if the table needs it. */
  private static String mark(Table table) {
    boolean[] ascii = {isAscii(table.columns())};
    table.forEachRow(row -> ascii[0] = ascii[0] && row.stream().allMatch(CsvOutput::isAscii));
    return ascii[0] ? "" : "\ufeff";
  }

  private static boolean isAscii(Object cell) {
    return cell instanceof Number || cell.toString().chars().allMatch(c -> c < 0x80);
  }

  /** Returns a table as text. */
  public static String text(Table table) {
    StringWriter out = new StringWriter();
    write(table, out);
    return out.toString();
  }

  static void write(Table table, Writer out) {
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out)) {
      out.write(mark(table));
      csv.writeRecord(table.columns().stream().map(CsvOutput::cell).toList());
      table.forEachRow(row -> csv.writeRecord(row.stream().map(CsvOutput::cell).toList()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a cell as it stands in CSV. */
  public static String cell(Object value) {
    if (value instanceof Double real) {
      return Double.isNaN(real)
          ? ""
          : Double.isInfinite(real) ? real > 0 ? "inf" : "-inf" : real.toString();
    }
    if (value instanceof Number || value instanceof Boolean) {
      return value.toString();
    }
    String text =
        value instanceof List<?> names
            ? names.stream().map(name -> member(name.toString())).collect(Collectors.joining("; "))
            : value.toString();
    return needsGuard(text) ? "'" + text : text;
  }

  private static String member(String name) {
    return name.contains(";") || name.contains("\"")
        ? "\"" + name.replace("\"", "\"\"") + "\""
        : name;
  }
}
