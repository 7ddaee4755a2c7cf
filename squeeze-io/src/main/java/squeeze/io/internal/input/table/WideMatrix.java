package squeeze.io.internal.input.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.input.text.Rule;

/** A table with a row for each of some labels, and a column of numbers for each of others. */
final class WideMatrix {
  /** Columns of an items table, which may share a file with a matrix. */
  private static final Pattern OF_ITEMS =
      Pattern.compile("(.*_)?fixed_*costs?(\\P{L}.*)?|(levels|status)(_*[(\\[].*)?");

  private final InputTable table;
  private final int key;
  private final Names rows;
  private final Names columns;

  /** Whether the header defines the labels, rather than match known ones. */
  private final boolean defines;

  /** The known labels as R writes them in a header. */
  private final Map<String, Integer> mangled = new HashMap<>();

  WideMatrix(InputTable table, int key, Names rows, Names columns) {
    this.table = table;
    this.key = key;
    this.rows = rows;
    this.columns = columns;
    defines = columns.size() == 0;
  }

  /**
   * R puts a dot for each character that a name of its own cannot have, and an X before a digit.
   */
  private static String asInR(String name) {
    StringBuilder word = new StringBuilder();
    Names.fold(name)
        .codePoints()
        .forEach(c -> word.appendCodePoint(Character.isLetterOrDigit(c) ? c : '.'));
    return word.length() == 0 || Character.isLetter(word.codePointAt(0))
        ? word.toString()
        : "x" + word;
  }

  private int known(int at) {
    int label = defines || at == key ? -1 : columns.find(table.header().get(at));
    label =
        label < 0 && !defines && at != key
            ? columns.find(Header.label(table.header().get(at)))
            : label;
    if (label >= 0 || defines || at == key) {
      return label;
    }
    for (int own = mangled.isEmpty() ? 0 : columns.size(); own < columns.size(); own++) {
      mangled.merge(asInR(columns.get(own)), own, (one, other) -> -1);
    }
    return mangled.getOrDefault(asInR(table.header().get(at)), -1);
  }

  /** Tells whether the header has a known label. */
  boolean namesAColumn() {
    return IntStream.range(0, table.header().size()).anyMatch(at -> known(at) >= 0);
  }

  double[][] read(Rule rule) {
    return read(
        rule,
        (row, column, label) ->
            table.excuses(rows, label[0]) || table.excuses(columns, label[1])
                ? 0
                : row.number(column, rule));
  }

  /** What a blank cell stands for. */
  @FunctionalInterface
  interface Blank {
    /** Takes the cell's row and column, and the numbers of its two labels. */
    double of(InputRow row, int column, int... labels);
  }

  double[][] read(Rule rule, Blank blank) {
    int[] places = places();
    boolean fills = table.selection().absent().isPresent();
    double absent = table.absent(rule);
    table.readAsNumbers(places);
    double[][] values = new double[rows.size()][];
    long[] lines = new long[rows.size()];
    table.forEach(
        row -> {
          if (rows.find(row.text(key)) < 0 && Names.isTotal(row.text(key))) {
            table.warn(
                "the row "
                    + Messages.quote(row.text(key))
                    + " is taken for a total, and is ignored");
            return;
          }
          if (row.isForeign(key, rows)) {
            return;
          }
          int label = row.lookUp(key, rows);
          if (lines[label] > 0) {
            throw row.repeats(key, rows.kind + " " + Messages.quote(rows.get(label)), lines[label]);
          }
          lines[label] = row.line();
          double[] own = new double[places.length];
          for (int at = row.copyPlain(places, rule, own); at < own.length; at++) {
            own[at] =
                places[at] >= 0 && !row.isMissing(places[at])
                    ? row.number(places[at], rule)
                    : fills || places[at] < 0 ? absent : blank.of(row, places[at], label, at);
          }
          values[label] = own;
        });
    for (int label = 0; label < lines.length; label++) {
      if (lines[label] == 0 && (fills || table.excuses(rows, label))) {
        values[label] = Grids.vector(places.length, unused -> absent);
      } else if (lines[label] == 0) {
        throw new InputException(
            table.name
                + ": there is no row for "
                + rows.kind
                + " "
                + Messages.quote(rows.get(label)));
      }
    }
    if (defines && table.labels().length == 0) {
      SumColumns.warn(table, values, columns);
    }
    return values;
  }

  /**
   * Returns each label's column, or -1 if it may lack one. Any other column of numbers is a label
   * that the model lacks.
   */
  private int[] places() {
    List<String> header = table.header();
    int[] labels = IntStream.range(0, header.size()).map(this::known).toArray();
    BitSet amounts =
        amounts(
            IntStream.range(0, labels.length)
                .filter(
                    at ->
                        labels[at] < 0
                            && at != key
                            && !isIndex(at)
                            && !table.isFilter(at)
                            && !Names.isTotal(header.get(at)))
                .toArray());
    Map<Integer, Integer> places = new TreeMap<>();
    for (int at = 0; at < labels.length; at++) {
      String name = header.get(at);
      // Whoever names the column of labels knows that there are others of text.
      boolean isSpare =
          (!amounts.get(at) && (name.isEmpty() || table.labels().length > 0))
              || (!defines && table.selection().ignoresOthers());
      if (labels[at] < 0 && (at == key || isIndex(at) || isSpare)) {
        continue;
      }
      if (labels[at] < 0 && Names.isTotal(name) && (!defines || !amounts.isEmpty())) {
        table.doubt(at, "is taken for a total, and is ignored");
      } else if (labels[at] < 0
          && (!(amounts.get(at) || Names.isTotal(name))
              || OF_ITEMS.matcher(Names.foldHeader(name)).matches())) {
        table.doubt(at, "is no " + columns.kind + ", and is ignored");
      } else if (labels[at] < 0 && (!defines || name.isEmpty())) {
        throw table.headerError(
            "column "
                + (at + 1)
                + ": "
                + (name.isEmpty()
                    ? "it has numbers but no name"
                    : Messages.unknown(columns.kind, name, columns.all())
                        + (rows.find(name) < 0
                            ? ""
                            : "; each row must be one "
                                + rows.kind
                                + ", so the table may need transposing")));
      } else if (places.put(
              defines
                  ? columns.add(table.labels().length > 0 ? Header.label(name) : name)
                  : labels[at],
              table.use(at))
          != null) {
        throw table.headerError(
            "the " + columns.kind + " " + Messages.quote(name) + " is there twice; keep one");
      }
    }
    if (columns.size() == 0) {
      throw table.headerError("there is no column of numbers for any " + columns.kind);
    }
    for (int label = 0; label < columns.size(); label++) {
      if (!places.containsKey(label)
          && (table.selection().absent().isPresent() || table.excuses(columns, label))) {
        places.put(label, -1);
      } else if (!places.containsKey(label)) {
        throw table.headerError(
            "there is no column for the "
                + columns.kind
                + " "
                + Messages.quote(columns.get(label)));
      }
    }
    return places.values().stream().mapToInt(Integer::intValue).toArray();
  }

  /** A data frame that was saved twice has two indices. */
  private boolean isIndex(int at) {
    return table.isIndex(at) || (at < key && InputTable.namesAnIndex(table.header().get(at)));
  }

  /**
   * Returns which of these columns hold a number somewhere, or mostly what were meant as amounts.
   */
  private BitSet amounts(int[] unknown) {
    BitSet amounts = new BitSet();
    int[] votes = new int[table.header().size()];
    if (unknown.length > 0) {
      table.forEachWhile(
          row -> {
            for (int at : unknown) {
              String text = amounts.get(at) ? "" : row.text(at);
              if (Numbers.isNumber(defines ? Numbers.bare(text) : Numbers.withoutFlags(text))) {
                amounts.set(at);
              } else if (defines && !Numbers.isMissing(text)) {
                votes[at] += Numbers.looksLikeAmount(text) ? 1 : -1;
              }
            }
            return amounts.cardinality() < unknown.length;
          });
    }
    Arrays.stream(unknown).filter(at -> votes[at] > 0).forEach(amounts::set);
    return amounts;
  }
}
