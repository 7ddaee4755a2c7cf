package squeeze.io.internal.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.Table;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Plot;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.PaperTable;
import squeeze.io.internal.output.result.Rows;

/** Outcomes against the first varied key, with a line for each combination of the others. */
final class SweepPage {
  private static final int MOST_LINES = 12;

  static final Set<String> COUNTERS =
      Set.of("residual", "gap", "bound", "deviation_gain", "remaining_gain");

  /** The scalars that best sum a result up, of which the finding gives the first that there is. */
  private static final List<String> LEADS =
      List.of(
          "mean_gain",
          "mean_welfare",
          "common_tax_rate",
          "utility_percent",
          "total_welfare_change",
          "consumer_surplus_change",
          "welfare",
          "value",
          "mean_value");

  private final Page page;
  private final SweepPlan plan;
  private final Map<Integer, SavedPoint> results;
  private final String key;
  private final List<String> hidden;

  /** The successful points, from the left, by the values of the other keys. */
  private final Map<String, List<Integer>> lines = new LinkedHashMap<>();

  /** Sentences, from the most telling, and whether the outcome of each moves. */
  private final Map<String, Boolean> findings = new LinkedHashMap<>();

  private final String leftOut;

  /** Takes the successful points, and the scalars that a reader is not shown. */
  SweepPage(
      Page page,
      SweepPlan plan,
      List<Integer> points,
      Map<Integer, SavedPoint> results,
      List<String> hidden) {
    this.page = page;
    this.plan = plan;
    this.results = results;
    this.hidden = hidden;
    key = plan.axes.keySet().iterator().next();
    Set<String> all = new HashSet<>();
    for (int point : points) {
      String others =
          plan.values(point).entrySet().stream()
              .skip(1)
              .filter(
                  value -> !(plan.tied.containsKey(key) && plan.tied.containsKey(value.getKey())))
              .map(value -> value.getKey() + " = " + value.getValue())
              .collect(Collectors.joining(", "));
      all.add(others);
      if (lines.containsKey(others) || lines.size() < MOST_LINES) {
        lines.computeIfAbsent(others, unused -> new ArrayList<>()).add(point);
      }
    }
    lines.values().forEach(line -> line.sort(Comparator.comparingDouble(this::position)));
    leftOut =
        all.size() > lines.size()
            ? "These are the first " + lines.size() + " of " + all.size() + " combinations."
            : "";
  }

  private SavedPoint at(int point) {
    return Objects.requireNonNull(results.get(point));
  }

  private String value(int point) {
    return Objects.requireNonNull(plan.values(point).get(key));
  }

  private List<String> values() {
    return Objects.requireNonNull(plan.axes.get(key));
  }

  /** Text values stand at their place in the list. */
  private double position(int point) {
    return plan.isNumeric(key) ? Numbers.plain(value(point)) : values().indexOf(value(point));
  }

  private double[] positions(List<Integer> points) {
    return points.stream().mapToDouble(this::position).toArray();
  }

  /** Files go by their own names, if those differ. */
  private String brief(String value) {
    UnaryOperator<String> own = path -> path.substring(path.lastIndexOf('/') + 1);
    return values().stream().map(own).distinct().count() == values().size()
        ? own.apply(value)
        : value;
  }

  private Plot plot(String name, String title, String y) {
    return new Plot(name.replace('_', '-'), title, key, y)
        .over(plan.isNumeric(key) ? List.of() : values().stream().map(this::brief).toList());
  }

  void add() {
    page.headline("A sweep over " + Prose.list(List.copyOf(plan.axes.keySet()), 6));
    addTable();
    if (lines.isEmpty() || plan.hasDraws()) {
      return;
    }
    SavedPoint first = at(lines.values().iterator().next().get(0));
    int count = 0;
    for (Map.Entry<String, List<Integer>> line : lines.entrySet()) {
      addByRow(first, line.getValue(), line.getKey(), ++count == 1 ? "" : "-" + count);
    }
    Map<String, Boolean> ofRows = new LinkedHashMap<>(findings);
    findings.clear();
    for (String column : List.of("aggregate", "unknown", "parameter")) {
      Rows table = first.tables().getOrDefault(column + "s", Rows.of());
      if (table.columns().containsAll(List.of(column, "label", "value"))) {
        Rows.texts(table, column).stream()
            .distinct()
            .limit(MOST_LINES)
            .forEach(name -> addQuantity(column, name));
      }
    }
    scalars(first, hidden)
        .forEach(
            name ->
                addLines(
                    name,
                    PaperTable.inWords(name),
                    name.matches("(mean|median)_(welfare|gain)") ? ", log points" : "",
                    result ->
                        result.scalars().get(name) instanceof Number number
                            ? number.doubleValue()
                            : Double.NaN));
    if (first.scalars().get("set") instanceof List) {
      addLines(
          "size",
          "Number of " + page.words.items() + " chosen",
          "",
          result -> result.scalars().get("set") instanceof List<?> set ? set.size() : Double.NaN);
    }
    findings.putAll(ofRows);
    if (first.tables().containsKey("intervals")) {
      addLines(
          "intervals",
          "Number of intervals",
          "",
          result -> result.tables().getOrDefault("intervals", Rows.of()).size());
    }
    findings.keySet().stream()
        .min(Comparator.comparing(sentence -> !findings.getOrDefault(sentence, false)))
        .ifPresent(page::say);
  }

  /** Returns the names of the scalars that are drawn, from the most telling. */
  static List<String> scalars(SavedPoint first, List<String> hidden) {
    return Stream.concat(LEADS.stream(), first.scalars().keySet().stream())
        .distinct()
        .filter(name -> first.scalars().get(name) instanceof Number)
        .filter(
            name ->
                !COUNTERS.contains(name) && !hidden.contains(name) && !name.endsWith("_baseline"))
        .toList();
  }

  private void addTable() {
    Table points = page.rows("points");
    boolean allSucceed =
        points.size() == 0
            || points.column("status").stream().allMatch(Set.of("optimal", "converged")::contains);
    PaperTable table = page.table("points");
    List<String> keys = points.columns().subList(0, plan.axes.size());
    table
        .headings
        .keySet()
        .removeIf(
            name ->
                !keys.contains(name)
                    && (COUNTERS.contains(name) || (allSucceed && name.equals("status"))));
    keys.forEach(column -> table.heading(column, column));
  }

  /** Notes the sentence that gives an outcome at both ends of a line. */
  private void describe(String outcome, List<Integer> points, String others, double[] values) {
    int last = points.size() - 1;
    IntFunction<String> setting =
        at ->
            plan.isNumeric(key) ? Digits.brief(position(points.get(at)), 4) : value(points.get(at));
    if (!Double.isNaN(values[0] + values[last])) {
      findings.put(
          (others.isEmpty() ? "The " : "With " + others + ", the ")
              + Character.toLowerCase(outcome.charAt(0))
              + outcome.substring(1)
              + " is "
              + Digits.brief(values[0], 4)
              + " where "
              + key
              + " is "
              + setting.apply(0)
              + (last == 0
                  ? "."
                  : ", and "
                      + Digits.brief(values[last], 4)
                      + " where it is "
                      + setting.apply(last)
                      + "."),
          !Digits.brief(values[0], 4).equals(Digits.brief(values[last], 4)));
    }
  }

  private void addLines(
      String name, String title, String unit, ToDoubleFunction<SavedPoint> outcome) {
    Plot figure = plot(name, title, title + unit);
    lines.forEach(
        (others, points) -> {
          double[] values = points.stream().map(this::at).mapToDouble(outcome).toArray();
          if (plan.isNumeric(key)) {
            figure.line(others, positions(points), values);
          } else {
            figure.points(others, positions(points), values, List.of());
          }
          describe(
              title + (unit.isEmpty() ? "" : " in" + unit.substring(1)), points, others, values);
        });
    if (figure.series.stream()
        .flatMapToDouble(one -> Arrays.stream(one.y))
        .anyMatch(value -> value != 0)) {
      page.add(figure.note(leftOut));
    }
  }

  /**
   * Draws one of an equilibrium's numbers, or each label of one of its arrays along the first line.
   */
  private void addQuantity(String column, String name) {
    Function<SavedPoint, Map<String, Double>> values =
        result -> {
          Map<String, Double> own = new LinkedHashMap<>();
          result.tables().getOrDefault(column + "s", Rows.of()).rows().stream()
              .filter(row -> row.get(0).equals(name))
              .forEach(
                  row ->
                      own.put(
                          String.valueOf(row.get(1)),
                          row.get(2) instanceof Number number ? number.doubleValue() : Double.NaN));
          return own;
        };
    Map.Entry<String, List<Integer>> line = lines.entrySet().iterator().next();
    List<Map<String, Double>> along = line.getValue().stream().map(this::at).map(values).toList();
    if (along.get(0).size() == 1) {
      addLines(
          page.freeName(name),
          Prose.capital(name),
          "",
          result -> values.apply(result).values().stream().findFirst().orElse(Double.NaN));
      return;
    }
    Map<String, double[]> rows = new LinkedHashMap<>();
    along
        .get(0)
        .keySet()
        .forEach(
            label ->
                rows.put(
                    label,
                    Grids.vector(along.size(), k -> along.get(k).getOrDefault(label, Double.NaN))));
    Plot figure = plot(page.freeName(name), Prose.capital(name), Prose.capital(name));
    describe(
        "Median " + name,
        line.getValue(),
        line.getKey(),
        Fan.add(figure, positions(line.getValue()), rows, false));
    page.add(figure.note(line.getKey().isEmpty() ? "" : "With " + line.getKey() + "."));
  }

  /** Draws outcomes of each row of a table, along one line. */
  private void addByRow(SavedPoint first, List<Integer> points, String others, String suffix) {
    String caption = others.isEmpty() ? "" : ", " + others;
    for (SweepRows outcome : SweepRows.drawn(first, plan.verb, page.words)) {
      String column = outcome.column();
      double absent = column.equals("entry") ? Double.POSITIVE_INFINITY : Double.NaN;
      Map<String, double[]> rows = new LinkedHashMap<>();
      for (int k = 0; k < points.size(); k++) {
        int place = k;
        outcome
            .at(at(points.get(k)))
            .forEach(
                (row, value) ->
                    rows.computeIfAbsent(row, unused -> Grids.vector(points.size(), own -> absent))[
                            place] =
                        value);
      }
      if (column.equals("entry")) {
        // An item that every type has at every point never enters.
        rows.values().removeIf(row -> Arrays.stream(row).allMatch(type -> type == 0));
      }
      if (!rows.isEmpty()) {
        Plot figure =
            plot(
                outcome.name() + suffix,
                outcome.title() + caption,
                outcome.title() + outcome.unit());
        double[] medians =
            Fan.add(figure, positions(points), rows, Set.of("entry", "share").contains(column));
        page.add(figure.note(others.isEmpty() ? "" : "With " + others + ".").note(leftOut));
        describe("Median " + outcome.title().toLowerCase(Locale.ROOT), points, others, medians);
      }
    }
    if (first.tables().containsKey("intervals")) {
      page.add(
          sizes(points, suffix, caption)
              .note(others.isEmpty() ? "" : "With " + others + ".")
              .note(leftOut));
    }
  }

  /** Returns the staircase of the set's size against the type, for a few of the points. */
  private Plot sizes(List<Integer> points, String suffix, String caption) {
    String items = "Number of " + page.words.items() + " chosen";
    Plot figure =
        new Plot(
            "set-sizes" + suffix,
            items + " at each " + page.words.type() + caption,
            Prose.capital(page.words.type()),
            items);
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    for (int point : Fan.pick(points)) {
      Rows intervals = at(point).tables().getOrDefault("intervals", Rows.of("from", "size"));
      double[] from = Rows.numbers(intervals, "from");
      double[] size = Rows.numbers(intervals, "size");
      int corners = Math.max(0, 2 * (from.length - 1));
      figure.line(
          key + " = " + (plan.isNumeric(key) ? Digits.brief(position(point), 4) : value(point)),
          Grids.vector(corners, at -> from[1 + at / 2]),
          Grids.vector(corners, at -> size[(at + 1) / 2]));
      Arrays.stream(from).skip(1).forEach(all);
    }
    return all.getMin() > 0 && all.getMax() > Fan.WIDE * all.getMin()
        ? figure.with(Plot.Trait.LOG_X)
        : figure;
  }
}
