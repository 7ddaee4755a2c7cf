package squeeze.io.internal.input.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Numbers;

/** How a text table is cut into cells, as the start of its file shows. */
record Dialect(char delimiter, Quoting quoting) {
  /** In the order of preference: the rarer one is in names, the more it says. */
  private static final String DELIMITERS = "\t|;,";

  /** So many bytes and rows of a file are looked at. */
  static final int HEAD = 64 << 10;

  private static final int MOST_ROWS = 120;

  /** So many characters hold a few cells. */
  private static final int FEW_CELLS = 100;

  /** How a quote is written inside a cell. */
  enum Quoting {
    DOUBLED,
    /** After a backslash, as R's write.table has it. */
    ESCAPED,
    /** As it is, since no cell is in quotes. */
    BARE
  }

  /**
   * What one row looks like in a dialect.
   *
   * @param filled the number of cells, less any blank ones at the end
   * @param isClean whether no cell outside quotes has another delimiter
   * @param isProse whether it has no number, and a space after each delimiter
   */
  private record Row(
      int line,
      int width,
      int filled,
      boolean isMisquoted,
      boolean hasNumber,
      boolean isClean,
      boolean isProse) {}

  /** The longest run of rows that could be a header and its body. */
  private record Run(Dialect dialect, List<Row> rows, long misquoted) {
    long count(Predicate<Row> test) {
      long count = 0;
      for (Row row : rows) {
        count += test.test(row) ? 1 : 0;
      }
      return count;
    }

    private int titles() {
      int first = 0;
      while (first < rows.size() && rows.get(first).isProse) {
        first++;
      }
      return first;
    }

    /** Where two runs share no row, one is of titles or footnotes, which have few numbers. */
    long[] merits(Run other) {
      boolean apart =
          rows.get(0).line > other.rows.get(other.rows.size() - 1).line
              || other.rows.get(0).line > rows.get(rows.size() - 1).line;
      long numbers = count(Row::hasNumber);
      return new long[] {
        apart ? numbers : 0,
        -misquoted,
        // Titles, which have commas as prose does, do not lengthen a run.
        rows.size() - titles(),
        count(row -> row.width == rows.get(0).width),
        Long.signum(numbers),
        count(Row::isClean)
      };
    }
  }

  /** Returns a dialect for each delimiter, that with the best evidence first. */
  static List<Dialect> ranked(String start, boolean isWhole) {
    int cut = isWhole ? -1 : start.lastIndexOf('\n');
    String text =
        evidence(
            start.substring(start.startsWith("\ufeff") ? 1 : 0, cut < 0 ? start.length() : cut));
    List<Dialect> all = new ArrayList<>();
    Dialect unused = null;
    Run best = null;
    for (int at = 0; at < DELIMITERS.length(); at++) {
      Run run = quoted(DELIMITERS.charAt(at), text);
      all.add(0, run.dialect);
      if (run.rows.isEmpty()) {
        unused = unused == null || !run.dialect.splits(text) ? run.dialect : unused;
      } else if (best == null || Arrays.compare(run.merits(best), best.merits(run)) > 0) {
        best = run;
      }
    }
    Dialect first = best != null ? best.dialect : Objects.requireNonNull(unused);
    all.removeIf(other -> other.delimiter == first.delimiter);
    all.add(0, first);
    return all;
  }

  /**
   * Returns only the first line, if one delimiter splits it, no other occurs, and no quote is in
   * doubt. Most files are so, and need not be read twice.
   */
  private static String evidence(String text) {
    int count = 0;
    char found = ',';
    for (int at = 0; at < DELIMITERS.length(); at++) {
      if (text.indexOf(DELIMITERS.charAt(at)) >= 0) {
        found = DELIMITERS.charAt(at);
        count++;
      }
    }
    int end = text.indexOf('\n');
    boolean hasQuotes = text.indexOf('"') >= 0;
    if (count != 1
        || end < 0
        || (hasQuotes && ((found != ',' && found != ';') || text.indexOf('\\') >= 0))) {
      return text;
    }
    // Without quotes, a few cells of a long header show as much as all of them.
    String line = text.substring(0, hasQuotes ? end : Math.min(end, FEW_CELLS));
    boolean closesItsQuotes = (line.length() - line.replace("\"", "").length()) % 2 == 0;
    List<Row> rows = new Dialect(found, Quoting.DOUBLED).rows(line);
    return closesItsQuotes && !rows.isEmpty() && rows.get(0).width > 1 ? line : text;
  }

  private boolean splits(String text) {
    return rows(text).stream().anyMatch(row -> row.filled > 1);
  }

  /** Quotes are doubled, unless that leaves some misplaced and another way leaves none. */
  private static Run quoted(char delimiter, String text) {
    Run usual = new Dialect(delimiter, Quoting.DOUBLED).run(text);
    if (usual.misquoted > 0 && text.contains("\\\"")) {
      Run escaped = new Dialect(delimiter, Quoting.ESCAPED).run(text);
      return escaped.misquoted == 0 ? escaped : usual;
    }
    // A quote at the end of a cell and the start of another says that cells are in quotes after
    // all.
    boolean mayBeBare =
        usual.misquoted > 0
            && (delimiter == '\t' || delimiter == '|')
            && text.indexOf(delimiter) >= 0
            && !Pattern.compile("(?m)(^|[\\t|])\"([^\"\\t|\\n]*|[^\\t|\\n]*\")([\\t|]|$)")
                .matcher(text)
                .find();
    return mayBeBare ? new Dialect(delimiter, Quoting.BARE).run(text) : usual;
  }

  private Run run(String text) {
    List<Row> rows = text.indexOf(delimiter) < 0 && text.indexOf('"') < 0 ? List.of() : rows(text);
    List<Row> longest = List.of();
    long misquoted = 0;
    for (int first = 0; first < rows.size(); first++) {
      misquoted += rows.get(first).isMisquoted ? 1 : 0;
      int end = first;
      boolean hasNumber = false;
      // R leaves the column of row names out of the header.
      while (end < rows.size()
          && rows.get(end).width > 1
          && rows.get(end).filled <= rows.get(first).width + 1) {
        hasNumber |= rows.get(end++).hasNumber;
      }
      // A few names with commas in a list of one column are no table.
      if (end - first > longest.size()
          && (first == 0 || hasNumber || (end == rows.size() && end - first > 1))) {
        longest = rows.subList(first, end);
      }
    }
    return new Run(this, longest, misquoted);
  }

  /** Reads the rows that are not blank, and forgives whatever is wrong with them. */
  private List<Row> rows(String text) {
    List<Row> rows = new ArrayList<>();
    for (int at = 0; at < text.length() && rows.size() < MOST_ROWS; at++) {
      int line = at;
      int width = 0;
      int filled = 0;
      boolean isMisquoted = false;
      boolean hasNumber = false;
      boolean isClean = true;
      boolean isSpaced = true;
      for (at--; width == 0 || (at < text.length() && text.charAt(at) == delimiter); width++) {
        int start = afterSpaces(text, at + 1);
        int closed =
            quoting != Quoting.BARE && text.startsWith("\"", start)
                ? afterQuotes(text, start)
                : start;
        isSpaced &= width == 0 || start > at + 1;
        boolean hasOther = false;
        for (at = closed; at < text.length() && !isEnd(text.charAt(at)); at++) {
          boolean isOther = DELIMITERS.indexOf(text.charAt(at)) >= 0;
          isMisquoted |= isOther && quoting != Quoting.BARE && text.startsWith("\"", at + 1);
          hasOther |= isOther;
        }
        isMisquoted |= closed > start && afterSpaces(text, closed) < at;
        filled = at > start ? width + 1 : filled;
        if (at > start && (hasOther || !hasNumber)) {
          boolean isNumber =
              Numbers.isNumber(
                  Numbers.bare(Names.trim(text.substring(start, at).replace("\"", ""))));
          hasNumber |= isNumber;
          isClean &= isNumber || !hasOther;
        }
      }
      if (filled > 0) {
        rows.add(
            new Row(line, width, filled, isMisquoted, hasNumber, isClean, isSpaced && !hasNumber));
      }
    }
    return rows;
  }

  private boolean isEnd(char c) {
    return c == delimiter || c == '\n' || c == '\r';
  }

  private static int afterSpaces(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) == ' ') {
      at++;
    }
    return at;
  }

  /**
   * Returns the place after the quote that closes a cell, or if none does after that which opens
   * it.
   */
  private int afterQuotes(String text, int open) {
    for (int at = open + 1; at < text.length(); at++) {
      if (text.startsWith(quoting == Quoting.ESCAPED ? "\\\"" : "\"\"", at)) {
        at++;
      } else if (text.charAt(at) == '"') {
        return at + 1;
      }
    }
    return open + 1;
  }
}
