package squeeze.io.internal.input.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.format.NumberRow;
import squeeze.io.internal.input.format.RowSource;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.input.text.Rule;

/**
 * The one reader of tables, in files or in memory. It streams, so a file need not fit in memory as
 * text.
 */
public final class InputTable {
  private static final Pattern INDEX =
      Pattern.compile("|unnamed:_0(_\\d)?|x(_\\d)?|___\\d|index|level_0");

  /** Headers under which numbers may well be names. */
  private static final Pattern CODES =
      Pattern.compile("(.*_)?(no|nr|num|number|key|name|year|n)|.*(id|code|iso|fips|zip|nuts).*");

  /** So many rows tell whether a column holds names. */
  private static final int NAMES_SEEN = 1000;

  /** What messages call it. */
  public final String name;

  final DecimalMark decimal;

  /** The first row that was checked for totals, with which later ones are compared. */
  @Nullable InputRow firstChecked;

  private final Layout layout;
  private final Layout.Clues clues;
  private final TableSource from;
  private final boolean streamed;
  private final Usage usage;

  private final Header columns;

  /** The rows by line, if they are held in memory. */
  private final Map<Long, List<String>> kept;

  /** Takes what messages call it, and what a report does. */
  InputTable(
      String name,
      String title,
      Layout layout,
      Layout.Clues clues,
      TableSource from,
      boolean streamed) {
    this(
        name,
        new Usage(name, title, layout.header(), layout.above()),
        layout,
        new Header(layout.header()),
        clues,
        from,
        streamed,
        new LinkedHashMap<>());
    if (!streamed && layout.source().hasMoreRowsThan(layout.headerLine() + mostRows())) {
      throw RowSource.tooLarge(name);
    }
  }

  private InputTable(
      String name,
      Usage usage,
      Layout layout,
      Header columns,
      Layout.Clues clues,
      TableSource from,
      boolean streamed,
      Map<Long, List<String>> kept) {
    this.name = name;
    this.usage = from.reading().usage(name + ", " + layout.headerLine(), usage);
    this.layout = layout;
    this.clues = clues;
    this.from = from;
    this.streamed = streamed;
    this.kept = kept;
    decimal = new DecimalMark(from.options().decimal(), layout.source(), this::readBody);
    this.columns = columns;
  }

  /**
   * Picks the rows and columns that the model asks for, given the reader's names for the columns.
   */
  void select(List<String> asked) {
    columns.select(this, asked, from);
    if (!selection().where().isEmpty() && firstRow().isEmpty()) {
      throw new InputException(name + ": " + columns.filter.failure(this::readAll));
    }
  }

  Selection selection() {
    return from.options().selection();
  }

  /** Returns the places of the columns that the model names as labels. */
  int[] labels() {
    return columns.labels;
  }

  /** Tells whether a column is there only to pick rows. */
  boolean isFilter(int at) {
    return selection().where().keySet().stream().anyMatch(column -> find(column) == at)
        && Arrays.stream(labels()).noneMatch(label -> label == at);
  }

  /** Returns a column as the model would have it read, which may say what an absent entry is. */
  Column asSelected(Column column) {
    return selection().absent().isPresent() && column.name().equals(columns.main)
        ? column.unlisted(absent(column.rule())).blank(absent(column.rule()))
        : column;
  }

  /** Returns the number of an absent entry, which is 0 unless the model says otherwise. */
  double absent(Rule rule) {
    double absent = selection().absent().orElse(0);
    if (selection().absent().isPresent() && !rule.accepts(absent)) {
      throw new InputException(
          from.where()
              + ": absent is "
              + Messages.number(absent)
              + ", but must be "
              + rule.description());
    }
    return absent;
  }

  /**
   * Tells whether a label may lack its numbers, as an item that is ruled out may, and notes that it
   * does.
   */
  boolean excuses(Names names, int label) {
    if (names.isRuledOut(label)) {
      from.reading().noteIncomplete(names.get(label));
    }
    return names.isRuledOut(label);
  }

  /** Of a Stata file or a table in memory, only the columns that are asked for count. */
  private long mostRows() {
    int asked = Math.max(1, clues.columns().size() + clues.labels().size());
    return RowSource.MOST_CELLS
        / (isSpreadsheet() ? header().size() : Math.min(header().size(), asked));
  }

  /**
   * Holds up to so many rows in memory, so that a column can be had later without the file; false
   * if there are more.
   */
  public boolean keep(int mostRows) {
    Map<Long, List<String>> rows = new LinkedHashMap<>();
    forEachWhile(row -> rows.put(row.line(), row.cells) == null && rows.size() <= mostRows);
    kept.putAll(rows);
    return rows.size() <= mostRows;
  }

  /** Returns this table for a later reading, which notes its own use of it. */
  public InputTable in(Reading reading) {
    InputTable later =
        new InputTable(
            name,
            usage,
            layout,
            columns,
            clues,
            new TableSource(from.origin(), from.key(), from.where(), from.options(), reading),
            streamed,
            kept);
    later.decimal.continueFrom(decimal);
    return later;
  }

  private void readAll(RowSource.Visitor visitor) {
    layout
        .source()
        .read((line, cells) -> line <= layout.headerLine() || visitor.visit(line, cells));
  }

  private void readBody(RowSource.Visitor visitor) {
    if (kept.isEmpty()) {
      readAll(
          selection().where().isEmpty()
              ? visitor
              : (line, cells) -> !columns.filter.keeps(cells) || visitor.visit(line, cells));
    }
    for (Map.Entry<Long, List<String>> row : kept.entrySet()) {
      if (!visitor.visit(row.getKey(), row.getValue())) {
        return;
      }
    }
  }

  /** Tells whether people type and see its cells, as they do not in Stata or in memory. */
  boolean isSpreadsheet() {
    return layout.headerLine() > 0;
  }

  /** Returns what messages call the place of a row, such as "line 3". */
  String place(long line) {
    return (isSpreadsheet() ? "line " : "row ") + line;
  }

  /** Warns of something about this table. */
  public void warn(String warning) {
    from.reading().warn(name + ": " + warning);
  }

  /** Warns of a column, unless something else uses it. */
  public void doubt(int column, String problem) {
    usage.doubt(column, "the column " + Messages.quote(header().get(column)) + " " + problem);
  }

  /** Notes how it is read, where it could have been read otherwise. */
  void note(String how) {
    usage.note(how);
  }

  /** Trims a cell, and removes the apostrophe that keeps a name from being taken for a formula. */
  static String clean(String cell) {
    String text = Names.trim(cell);
    return text.startsWith("'") && Names.needsGuard(text.substring(1)) ? text.substring(1) : text;
  }

  /** Returns the header's cells. */
  public List<String> header() {
    return layout.header();
  }

  /**
   * Returns the place of a column, or -1. Of two that differ only in case, it is the one spelled
   * so.
   */
  public int find(String column) {
    List<Integer> alike = columns.places(column);
    List<Integer> found =
        alike.size() < 2
            ? alike
            : alike.stream().filter(at -> header().get(at).equals(column)).toList();
    if (alike.size() > 1 && found.size() != 1) {
      throw headerError("the column " + Messages.quote(column) + " is there twice; keep one");
    }
    alike.stream()
        .filter(at -> !found.contains(at) && clues.columns().contains(Names.foldHeader(column)))
        .forEach(at -> doubt(at, "is ignored, and " + Messages.quote(column) + " is used"));
    return found.isEmpty() ? -1 : use(found.get(0));
  }

  /** Tells whether there is a column of this name. */
  public boolean has(String column) {
    return !columns.places(column).isEmpty();
  }

  /** Returns what the model says that a blank is, or NaN. */
  public double blank() {
    return selection().absent().orElse(Double.NaN);
  }

  /** Notes that a column is used, and returns its place. */
  public int use(int column) {
    usage.use(column);
    return column;
  }

  /**
   * Returns the place of a column that may be absent, or -1. An unused column that resembles it is
   * warned of.
   */
  public int optional(String column) {
    int at = find(column);
    if (at < 0) {
      usage.lack(column);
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
              + Messages.nearest(column, header())
                  .map(near -> "; is it " + Messages.quote(near) + "?")
                  .orElse(
                      "; the header has "
                          + header().stream()
                              .limit(8)
                              .map(Messages::quote)
                              .collect(Collectors.joining(", "))));
    }
    return at;
  }

  /**
   * Returns the place of the column of names. Failing one of this name it is the first, whether an
   * index or such as "country", unless that is something else.
   */
  public int requireKey(String column) {
    int start = find(column) < 0 && namesFollowRowNumbers() ? 1 : 0;
    int first =
        header().size() > start + 1
                && Names.foldHeader(header().get(start))
                    .matches(clues.columns().contains("player") ? "player" : "period")
            ? start + 1
            : start;
    String word = Names.foldHeader(header().get(first));
    if (find(column) >= 0
        || (!isIndex(first)
            && (clues.columns().contains(word)
                || clues.labels().contains(word)
                || Numbers.isNumber(word.replace('_', '.'))
                || firstRow().filter(row -> row.isFraction(first)).isPresent()))) {
      return require(column);
    }
    if (!isIndex(first)
        && !CODES.matcher(word).matches()
        && firstRow().filter(row -> Numbers.isNumber(row.text(first))).isPresent()) {
      warn(
          "the numbers under "
              + Messages.quote(header().get(first))
              + " are read as names, for want of a column "
              + Messages.quote(column));
    }
    return useAs(first, column);
  }

  /** R and pandas number the rows in a first column, unless they are told not to. */
  private boolean namesFollowRowNumbers() {
    if (!isIndex(0)
        || header().size() < 2
        || firstRow().filter(row -> row.text(0).matches("[01]")).isEmpty()) {
      return false;
    }
    String word = Names.foldHeader(header().get(1));
    boolean isPanel = !columns.places("period").isEmpty();
    Set<String> seen = new HashSet<>();
    boolean[] areNames = {
      word.equals("period") || !(clues.columns().contains(word) || clues.labels().contains(word))
    };
    forEachWhile(
        row -> {
          String text = row.text(1);
          areNames[0] &=
              word.equals("period")
                  || (!text.isEmpty()
                      && !Numbers.looksLikeAmount(text)
                      && !text.matches("(?i)true|false")
                      && (seen.add(text) || isPanel));
          return areNames[0] && row.line() < layout.headerLine() + NAMES_SEEN;
        });
    return areNames[0];
  }

  /**
   * Returns the place of the column of this name, or else of the first that is no index beside
   * other labels.
   */
  public int labelColumn(String column, Collection<String> others) {
    boolean indexed =
        isIndex(0)
            && header().size() > 1
            && others.stream().noneMatch(header().get(1)::equalsIgnoreCase)
            && firstRow().filter(row -> row.text(0).matches("[01]")).isPresent();
    return find(column) >= 0 && (labels().length > 0 || !others.contains(column))
        ? find(column)
        : useAs(indexed ? 1 : 0, column);
  }

  /** Notes that a column stands for one of another name, and returns its place. */
  int useAs(int at, String column) {
    if (!isIndex(at) && !Names.foldHeader(header().get(at)).equals(column)) {
      note(Messages.quote(header().get(at)) + " is the " + column);
    }
    return use(at);
  }

  /** Says which columns are about to be read as numbers. Only those settle the decimal mark. */
  public void readAsNumbers(int... columns) {
    if (!decimal.admit(columns)) {
      throw headerError(
          "its columns disagree on the decimal mark; set read.decimal to \".\" or \",\"");
    }
  }

  /** Tells whether a column is the index of a data frame. */
  public boolean isIndex(int at) {
    return at == 0 && namesAnIndex(header().get(0));
  }

  static boolean namesAnIndex(String header) {
    return INDEX.matcher(Names.foldHeader(header)).matches();
  }

  /** Returns an error about the header. */
  public InputException headerError(String problem) {
    return new InputException(
        name + (isSpreadsheet() ? ", " + place(layout.headerLine()) : "") + ": " + problem);
  }

  /** Returns the first row that is not empty. */
  Optional<InputRow> firstRow() {
    List<InputRow> first = new ArrayList<>();
    forEachWhile(row -> !first.add(row));
    return first.stream().findFirst();
  }

  /**
   * Returns the row that shows how the table is laid out: the first, or where other labels are
   * passed over, the first that has one of each list.
   */
  InputRow telling(List<Names> lists) {
    InputRow[] found = {
      firstRow().orElseThrow(() -> headerError("there are no rows below the header"))
    };
    long[] most = {0};
    long wanted = lists.stream().filter(list -> list.size() > 0).count();
    if (selection().ignoresOthers()) {
      forEachWhile(
          row -> {
            long count =
                lists.stream()
                    .filter(
                        list ->
                            IntStream.range(0, header().size())
                                .anyMatch(at -> list.find(row.text(at)) >= 0))
                    .count();
            found[0] = count > most[0] ? row : found[0];
            most[0] = Math.max(most[0], count);
            return count < wanted;
          });
    }
    return found[0];
  }

  /** Passes each row that is not empty. */
  public void forEach(Consumer<InputRow> action) {
    forEachWhile(
        row -> {
          action.accept(row);
          return true;
        });
  }

  /** Passes rows until the action returns false. */
  public void forEachWhile(Predicate<InputRow> action) {
    long[] rows = {0};
    long mostRows = streamed ? Long.MAX_VALUE : mostRows();
    int[] unnamed =
        IntStream.range(1, header().size()).filter(at -> header().get(at).isEmpty()).toArray();
    readBody(
        (line, cells) -> {
          if (isBlank(cells)) {
            return true;
          }
          if (++rows[0] > mostRows) {
            throw RowSource.tooLarge(name);
          }
          if (!(cells instanceof NumberRow)
              || (cells.size() < header().size() && layout.source().separator().isPresent())) {
            checkQuotes(line, cells);
          }
          for (int at : unnamed) {
            checkUnnamed(at, cells);
          }
          for (int at = header().size(); at < cells.size(); at++) {
            if (layout.source().separator().isPresent() && !clean(cells.get(at)).isEmpty()) {
              throw new InputException(
                  name
                      + ", line "
                      + line
                      + ": "
                      + Messages.quote(cells.get(at))
                      + " stands beyond the last of the "
                      + header().size()
                      + " columns; put quotes around a cell that contains the delimiter");
            }
            checkUnnamed(at, cells);
          }
          return action.test(new InputRow(this, line, cells));
        });
    usage.count(rows[0]);
  }

  private void checkUnnamed(int at, List<String> cells) {
    if (at < cells.size() && Numbers.isNumber(clean(cells.get(at)))) {
      usage.doubt(
          at, "column " + (at + 1) + " has numbers but no name in the header, and is ignored");
    }
  }

  /** Two stray quotes, such as ditto marks, make one cell of all the rows between them. */
  private void checkQuotes(long line, List<String> cells) {
    String delimiter = layout.source().separator().map(String::valueOf).orElse(",");
    for (String cell : cells) {
      if (cells.size() < header().size()
          && !cell.isEmpty()
          && cell.replace(delimiter, "").isBlank()
          && cell.contains(delimiter)) {
        throw new InputException(
            name
                + ", line "
                + line
                + ": two quotes side by side make one cell, and shift the rest of the row; write"
                + " out what a ditto mark stands for");
      }
      long breaks =
          cell.indexOf('\n') < 0 && cell.indexOf('\r') < 0 ? 0 : (cell + ".").lines().count() - 1;
      List<String> parts =
          breaks == 0 ? List.of() : List.of(cell.split("\\R|" + Pattern.quote(delimiter), -1));
      if (breaks > 0
          && header().size() > 1
          && parts.size() > breaks * header().size() - breaks / 2
          && parts.stream().anyMatch(part -> Numbers.isNumber(Names.trim(part)))
          && (parts.get(0).isBlank()
              || parts.get(parts.size() - 1).isBlank()
              || hasWholeRow(cell, delimiter))) {
        throw new InputException(
            name
                + ", line "
                + line
                + ": a quote opens here and closes only on line "
                + (line + breaks)
                + ", so that the rows between would be lost; remove it, and write out what a ditto"
                + " mark stands for");
      }
    }
  }

  /** Tells whether a line of a cell, after its first, has a field for every column. */
  private boolean hasWholeRow(String cell, String delimiter) {
    return cell.lines()
        .skip(1)
        .anyMatch(line -> line.split(Pattern.quote(delimiter), -1).length >= header().size());
  }

  private static boolean isBlank(List<String> cells) {
    for (int at = 0; at < cells.size(); at++) {
      if ((cells instanceof NumberRow row && !Double.isNaN(row.numbers[at]))
          || !Names.trim(cells.get(at)).isEmpty()) {
        return false;
      }
    }
    return true;
  }
}
