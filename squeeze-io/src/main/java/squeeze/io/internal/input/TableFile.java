package squeeze.io.internal.input;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.io.InputException;
import squeeze.io.internal.Messages;
import squeeze.io.internal.Session;
import squeeze.io.internal.output.CsvOutput;

/** The one reader of tables. It streams, so a table need not fit in memory as text. */
public final class TableFile {
  private static final long MOST_BYTES = 2000L << 20;
  private static final long MOST_CELLS = 100_000_000;
  private static final Set<String> INDEX_HEADERS = Set.of("", "unnamed:_0", "x", "___1", "index");

  private static final double[] NO_NUMBERS = {};

  /** The file's name, for messages. */
  public final String name;

  private final Path path;
  private final Session session;
  private final RowSource source;
  private final long headerLine;
  private final List<String> header;
  private final List<String> folded;
  private final boolean streamed;
  private Optional<Character> decimal;
  private boolean strictDecimal;

  /** Where a table is, and who asked for it. A path may end in {@code #Sheet}. */
  public record Spec(Path path, String key, String where, ReadOptions options, Session session) {
    /** Opens the table, whose header is the row that names most of these columns. */
    public TableFile open(Collection<String> expected) {
      return new TableFile(this, expected, false);
    }

    /** Opens a table whose rows are used once and not kept, so that it may be of any length. */
    public TableFile stream(Collection<String> expected) {
      return new TableFile(this, expected, true);
    }
  }

  private TableFile(Spec spec, Collection<String> expected, boolean streamed) {
    this.streamed = streamed;
    session = spec.session;
    Matcher sheet = Pattern.compile("(?is)(.*\\.xls[xm])#(.+)").matcher(spec.path.toString());
    path = sheet.matches() ? Path.of(sheet.group(1)) : spec.path;
    Path file = session.open(path, streamed ? Long.MAX_VALUE : MOST_BYTES, spec.where);
    String shown = Messages.printable(path.toString());
    Layout layout =
        Layout.find(
            sources(file, shown, sheet.matches() ? sheet.group(2) : "", spec),
            expected.stream().map(Names::foldHeader).collect(Collectors.toSet()),
            shown);
    source = layout.source();
    name = shown + source.label();
    headerLine = layout.headerLine();
    header = withRowNames(layout.header());
    folded = header.stream().map(Names::foldHeader).toList();
    decimal = spec.options.decimal();
    strictDecimal = decimal.isPresent();
  }

  private static List<? extends RowSource> sources(
      Path file, String name, String sheet, Spec spec) {
    try {
      String magic = HexFormat.of().formatHex(Encodings.head(file, 4));
      if (magic.equals("504b0304")) {
        List<WorkbookSource> sheets = WorkbookSource.sheets(file, name);
        List<WorkbookSource> named =
            sheets.stream()
                .filter(
                    own ->
                        Names.fold(own.sheet())
                            .equals(Names.fold(sheet.isEmpty() ? spec.key : sheet)))
                .toList();
        if (named.isEmpty() && !sheet.isEmpty()) {
          throw new InputException(
              name
                  + ": "
                  + Messages.unknown(
                      "sheet", sheet, sheets.stream().map(WorkbookSource::sheet).toList()));
        }
        return named.isEmpty() ? sheets : named;
      }
      if (magic.equals("d0cf11e0")
          || magic.startsWith("1f8b")
          || magic.equals("50415231")
          || magic.equals("3c737461")) {
        throw new InputException(
            name
                + ": this is an old or locked workbook, or a gzip, Parquet or Stata file; save it"
                + " as CSV or xlsx");
      }
      Optional<Charset> detected = Encodings.detect(file);
      Charset charset = detected.or(spec.options::encoding).orElseGet(Encodings::windows);
      if (detected.isEmpty() && spec.options.encoding().isEmpty()) {
        spec.session.warn(
            name
                + " is not UTF-8, and was read as Windows-1252; if names look wrong, set"
                + " read.encoding, such as \"windows-1250\"");
      }
      return Stream.of(',', ';', '\t', '|')
          .map(delimiter -> new TextSource(file, name, charset, delimiter, spec.session.threads))
          .toList();
    } catch (IOException e) {
      throw new InputException("cannot read " + name + ": " + Messages.reason(e), e);
    }
  }

  /** R's write.table gives its column of row numbers no header. */
  private List<String> withRowNames(List<String> cells) {
    List<String> full = new ArrayList<>(cells);
    source.read(
        (line, row) -> {
          if (line > headerLine
              && row.size() == cells.size() + 1
              && clean(row.get(0)).equals("1")
              && !clean(row.get(cells.size())).isEmpty()
              && !Numbers.isNumber(clean(row.get(1)))) {
            full.add(0, "");
          }
          return line <= headerLine;
        });
    return full;
  }

  /** Trims a cell, and removes the apostrophe that keeps a name from being taken for a formula. */
  static String clean(String cell) {
    String text = Names.trim(cell);
    return text.startsWith("'") && CsvOutput.needsGuard(text.substring(1))
        ? text.substring(1)
        : text;
  }

  /** Returns the header's cells. */
  public List<String> header() {
    return Collections.unmodifiableList(header);
  }

  /** Returns the place of a column, or -1. */
  public int find(String column) {
    int at = folded.indexOf(Names.foldHeader(column));
    if (at != folded.lastIndexOf(Names.foldHeader(column))) {
      throw headerError("the column " + Messages.quote(column) + " is there twice; keep one");
    }
    return at;
  }

  /**
   * Returns the place of a column that may be absent, and warns if one looks like a misspelling of
   * it.
   */
  public int optional(String column) {
    int at = find(column);
    if (at < 0 && column.length() > 4) {
      Messages.nearest(column, header)
          .ifPresent(
              near ->
                  session.warn(
                      name
                          + ": the column "
                          + Messages.quote(near)
                          + " is ignored; if it is "
                          + Messages.quote(column)
                          + ", rename it"));
    }
    return at;
  }

  /** Returns the place of a column that must be there. */
  public int require(String column) {
    int at = find(column);
    if (at < 0) {
      throw headerError(
          "there is no column "
              + Messages.quote(column)
              + Messages.nearest(column, header)
                  .map(near -> "; is it " + Messages.quote(near) + "?")
                  .orElse(
                      "; the header has "
                          + header.stream()
                              .limit(8)
                              .map(Messages::quote)
                              .collect(Collectors.joining(", "))));
    }
    return at;
  }

  /** Returns the place of the column of names, which R and pandas may have saved as the index. */
  public int requireKey(String column) {
    return find(column) < 0 && isIndex(0) ? 0 : require(column);
  }

  /** Tells whether a column is the index of a data frame. */
  public boolean isIndex(int at) {
    return at == 0 && INDEX_HEADERS.contains(folded.get(0));
  }

  /** Returns an error about the header. */
  public InputException headerError(String problem) {
    return new InputException(name + ", line " + headerLine + ": " + problem);
  }

  /** Passes each row that is not empty. */
  public void forEach(Consumer<Row> action) {
    forEachWhile(
        row -> {
          action.accept(row);
          return true;
        });
  }

  /** Passes rows until the action returns false. */
  public void forEachWhile(Predicate<Row> action) {
    long[] rows = {0};
    source.read(
        (line, cells) -> {
          if (line <= headerLine || isBlank(cells)) {
            return true;
          }
          for (int at = header.size(); at < cells.size(); at++) {
            if (!clean(cells.get(at)).isEmpty() && source instanceof TextSource) {
              throw new InputException(
                  name
                      + ", line "
                      + line
                      + ": "
                      + Messages.quote(cells.get(at))
                      + " stands beyond the last of the "
                      + header.size()
                      + " columns; put quotes around a cell that contains the delimiter");
            }
          }
          if (++rows[0] * header.size() > MOST_CELLS && !streamed) {
            throw new InputException(
                name + ": a table may have at most " + MOST_CELLS / 1_000_000 + " million cells");
          }
          if (isTotal(cells.get(0))) {
            session.warn(
                name
                    + ": the row "
                    + Messages.quote(cells.get(0))
                    + " is read as data; remove it if it sums the others");
          }
          return action.test(new Row(line, cells));
        });
    session.describe(path, rows[0] + " rows, " + header.size() + " columns");
  }

  private static boolean isBlank(List<String> cells) {
    for (int at = 0; at < cells.size(); at++) {
      if (!Names.trim(cells.get(at)).isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private static boolean isTotal(String cell) {
    String label = Names.trim(cell);
    return label.equalsIgnoreCase("total") || label.equalsIgnoreCase("grand total");
  }

  /** Settles the decimal mark by the numbers in the file that can be read only one way. */
  private Optional<Character> inferDecimal() {
    int[] votes = new int[2];
    source.read(
        (line, cells) -> {
          double[] counted = NO_NUMBERS;
          if (line > headerLine && cells instanceof PlainRow plain) {
            counted = plain.numbers;
            votes[0] += plain.marks.points();
            votes[1] += plain.marks.commas();
          }
          for (int at = 0; line > headerLine && at < cells.size(); at++) {
            if (at < counted.length && !Double.isNaN(counted[at])) {
              continue;
            }
            String text = clean(cells.get(at));
            votes[0] +=
                Double.isNaN(Numbers.parse(text, ',', true))
                        && !Double.isNaN(Numbers.parse(text, '.', true))
                    ? 1
                    : 0;
            votes[1] +=
                Double.isNaN(Numbers.parse(text, '.', true))
                        && !Double.isNaN(Numbers.parse(text, ',', true))
                    ? 1
                    : 0;
          }
          return votes[0] + votes[1] < 500;
        });
    return votes[0] > 0 == votes[1] > 0 ? Optional.of('?') : Optional.of(votes[0] > 0 ? '.' : ',');
  }

  /** Returns what a mark that could also separate thousands is taken for; ? if that is open. */
  private char decimalMark(boolean point) {
    decimal = decimal.or(this::inferDecimal);
    char mark = decimal.orElseThrow();
    return mark == '?' && source.favoursPoint() && point ? '.' : mark;
  }

  /** Tells whether every mark in a row's plain numbers is a decimal one. */
  private boolean areDecimal(PlainRow.Marks marks) {
    boolean points = marks.unsurePoints() > 0 || (strictDecimal && marks.points() > 0);
    boolean commas = marks.unsureCommas() > 0 || (strictDecimal && marks.commas() > 0);
    return (!points || decimalMark(true) == '.') && (!commas || decimalMark(false) == ',');
  }

  /** One row. */
  public final class Row {
    private final long line;
    private final List<String> cells;
    private double @Nullable [] plain;

    private Row(long line, List<String> cells) {
      this.line = line;
      this.cells = cells;
    }

    /** Returns the line of the file on which the row starts. */
    public long line() {
      return line;
    }

    /** Returns a cell's text, which is empty in a column that is absent. */
    public String text(int column) {
      return column < 0 || column >= cells.size() ? "" : clean(cells.get(column));
    }

    /** Returns a cell that must hold a name. */
    public String name(int column) {
      String text = text(column);
      if (text.isEmpty()) {
        throw error(column, "the name is blank");
      }
      return text;
    }

    /** Returns the number of a cell's name in a list. */
    public int lookUp(int column, Names names) {
      String text = name(column);
      int number = names.find(text);
      return number >= 0 ? number : names.require(text, () -> where(column));
    }

    /** Returns a cell's number if it was read with the line, and otherwise NaN. */
    private double plain(int column) {
      double[] numbers = plain;
      if (numbers == null) {
        numbers = cells instanceof PlainRow row && areDecimal(row.marks) ? row.numbers : NO_NUMBERS;
        plain = numbers;
      }
      return column >= 0 && column < numbers.length ? numbers[column] : Double.NaN;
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
      return Double.isNaN(plain(column)) && Numbers.isMissing(text(column))
          ? fallback
          : number(column, rule);
    }

    /** Returns a cell that must hold a number. */
    public double number(int column, Rule rule) {
      double value = plain(column);
      return !Double.isNaN(value) && rule.accepts(value) ? value : numberFromText(column, rule);
    }

    private double numberFromText(int column, Rule rule) {
      String text = text(column);
      double value = parse(column, text);
      if (!rule.accepts(value)) {
        throw error(
            column,
            (text.isEmpty() ? "the cell is blank, but" : Messages.quote(text))
                + " must be "
                + rule.description()
                + (strictDecimal && Double.isNaN(value) && Numbers.isNumber(text)
                    ? " with the decimal mark that read.decimal gives"
                    : ""));
      }
      return value;
    }

    private double parse(int column, String text) {
      if (strictDecimal) {
        return Numbers.parse(text, decimal.orElseThrow(), true);
      }
      if (!Numbers.isAmbiguous(text)) {
        double value = Numbers.parse(text, '.', true);
        return Double.isNaN(value) ? Numbers.parse(text, ',', true) : value;
      }
      if (source instanceof WorkbookSource && text.contains(".")) {
        return Numbers.parse(text, '.', true);
      }
      char mark = decimalMark(text.contains("."));
      if (mark == '?') {
        throw error(
            column,
            "the mark in "
                + Messages.quote(text)
                + " could separate decimals or thousands; set read.decimal to \".\" or \",\"");
      }
      return Numbers.parse(text, mark, true);
    }

    /** Returns the file, line and column of a cell. */
    public String where(int column) {
      return name
          + ", line "
          + line
          + ", column "
          + (header.get(column).isEmpty()
              ? String.valueOf(column + 1)
              : Messages.quote(header.get(column)));
    }

    /** Returns an error about a cell. */
    public InputException error(int column, String problem) {
      return new InputException(where(column) + ": " + problem);
    }
  }
}
