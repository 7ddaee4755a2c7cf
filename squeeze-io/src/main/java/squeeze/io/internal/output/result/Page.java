package squeeze.io.internal.output.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import squeeze.io.Table;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Bars;
import squeeze.io.internal.output.figure.Figure;
import squeeze.io.internal.output.figure.PlaceMap;
import squeeze.io.internal.output.figure.Places;

/**
 * What a result says to a reader: its finding, figures and main tables. It is made only to be
 * written.
 */
public final class Page {
  public final Wording words;
  private final Findings findings;
  private final List<Figure> figures = new ArrayList<>();
  private final Map<String, PaperTable> tables = new LinkedHashMap<>();
  private final List<String> sentences = new ArrayList<>();
  private String headline = "";
  private Optional<Slider> slider = Optional.empty();

  /** The main tables are at first those of the screen. */
  Page(Findings findings, Wording words) {
    this.findings = findings;
    this.words = words;
    findings
        .tables()
        .forEach(
            (name, table) -> {
              if (!findings.isDetail(name)) {
                tables.put(name, new PaperTable(table, findings.shown(name), words));
              }
            });
  }

  /** Says what the result is about. */
  public Page headline(String text) {
    headline = text;
    return this;
  }

  public String headline() {
    return headline.isEmpty() ? "Result" : headline;
  }

  /** Adds a sentence to the finding. */
  public Page say(String sentence) {
    sentences.add(sentence);
    return this;
  }

  /** Adds a figure. */
  public Page add(Figure figure) {
    figures.add(figure);
    return this;
  }

  /** Returns a name for a figure, which is that of its file, from some words of a user's. */
  public String freeName(String words) {
    String word =
        words.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
    Set<String> taken = figures.stream().map(figure -> figure.name).collect(Collectors.toSet());
    String name = word.isEmpty() ? "figure" : word;
    // The figures of shares are added last, and a map takes its figure's name and an ending.
    for (int count = 2;
        taken.contains(name) || name.matches("shares?|share-changes|(.*-)?map");
        count++) {
      name = (word.isEmpty() ? "figure" : word) + "-" + count;
    }
    return name;
  }

  /** Adds bars of a number for each place, from the largest down, and its map. */
  public Page addRanked(String name, String title, String axis, Places places, double[] values) {
    Bars bars = Bars.ranked(name, title, axis, places.names, values);
    return add(PlaceMap.of(bars, places, values)).add(bars);
  }

  /** The same for gains and losses. */
  public Page addChanges(String name, String title, String axis, Places places, double[] values) {
    return add(new PlaceMap(name, title, axis, places, PlaceMap.Measure.CHANGE, values))
        .add(Bars.ranked(name, title, axis, places.names, values));
  }

  /** Adds a figure of estimates with their intervals, and a sentence that gives the first few. */
  public Page addEstimates(String name, List<String> labels, double[] values, double[] errors) {
    List<String> each = new ArrayList<>();
    for (int at = 0; at < values.length; at++) {
      List<String> both = Digits.withError(values[at], errors[at]);
      if (!Double.isNaN(values[at])) {
        each.add(
            both.get(0)
                + (Double.isNaN(errors[at]) ? "" : " (" + both.get(1) + ")")
                + " for "
                + labels.get(at));
      }
    }
    boolean hasErrors = Arrays.stream(errors).anyMatch(Double::isFinite);
    if (!each.isEmpty()) {
      say(
          (each.size() == 1 ? "The estimate" : "The estimates")
              + (hasErrors && each.size() > 1
                  ? ", with standard errors in brackets,"
                  : hasErrors ? ", with its standard error," : "")
              + (each.size() == 1 ? " is " : " are ")
              + Prose.list(each, 5)
              + ".");
    }
    return add(
        new Bars(name, Prose.capital(name), "Estimate", labels)
            .estimates(values, errors)
            .note(
                hasErrors ? "Lines are 95% intervals, and standard errors are in brackets." : ""));
  }

  /** Lets a reader step through a policy. */
  public void add(Slider steps) {
    slider = Optional.of(steps);
  }

  /** Makes a main table of these rows, in place of any of this name. */
  public PaperTable table(String name, Table table) {
    return table(name, table, table.columns());
  }

  /** The same with some of its columns; any that it lacks are skipped. */
  public PaperTable table(String name, Table table, List<String> columns) {
    PaperTable own =
        new PaperTable(table, columns.stream().filter(table.columns()::contains).toList(), words);
    tables.put(name, own);
    return own;
  }

  /** Makes a main table of one of the result's, with the columns of the screen. */
  public PaperTable table(String name) {
    return table(name, rows(name), findings.shown(name));
  }

  /** Takes a table out of the main ones. */
  public Page omit(String name) {
    tables.remove(name);
    return this;
  }

  /** Returns one of the result's tables. */
  public Table rows(String name) {
    return Objects.requireNonNull(findings.tables().get(name), name);
  }

  /** Returns one of the result's scalars; NaN if it has no such number. */
  public double number(String name) {
    return findings.scalars().get(name) instanceof Number own ? own.doubleValue() : Double.NaN;
  }

  /** Returns the finding. A run that failed has none, and one that is not proved says so first. */
  public String finding() {
    // A stopped search has a feasible answer, but a stopped iteration may be anywhere.
    boolean isIteration =
        findings.scalars().containsKey("residual") || findings.scalars().containsKey("objective");
    String text = String.join(" ", sentences);
    return switch (findings.status()) {
      case FAILED -> "There is no answer.";
      case LIMIT ->
          text.isEmpty() || isIteration
              ? "The answer is not proved."
              : "The answer is not proved, and stands as follows. " + text;
      default -> text;
    };
  }

  public List<Figure> figures() {
    return Collections.unmodifiableList(figures);
  }

  public Map<String, PaperTable> tables() {
    return Collections.unmodifiableMap(tables);
  }

  public Optional<Slider> slider() {
    return slider;
  }
}
