package squeeze.io.internal.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Order;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Figure;
import squeeze.io.internal.output.figure.Panels;
import squeeze.io.internal.output.figure.Plot;
import squeeze.io.internal.output.figure.Ranges;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.PaperTable;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.output.result.Wording;

/**
 * The spread of a sweep's results over the draws in its table of points, at each value of any other
 * keys.
 */
final class Bands {
  private static final List<String> QUANTITIES =
      List.of("outcomes", "aggregates", "unknowns", "parameters");

  private static final double[] SHARES = {0.05, 0.25, 0.5, 0.75, 0.95};
  private static final int MOST_PANELS = 12;

  private final SweepPlan plan;
  private final List<String> keys;
  private final List<String> hidden;

  /** The successful draws, by the first point of each setting of the other keys. */
  private final NavigableMap<Integer, List<SavedPoint>> settings = new TreeMap<>();

  Bands(
      SweepPlan plan, List<Integer> points, Map<Integer, SavedPoint> results, List<String> hidden) {
    this.plan = plan;
    this.hidden = hidden;
    keys = plan.axes.keySet().stream().filter(key -> !plan.tied.containsKey(key)).toList();
    points.forEach(
        point ->
            settings
                .computeIfAbsent(point - point % plan.rows(), unused -> new ArrayList<>())
                .add(results.get(point)));
  }

  /** Returns each row's known values over some draws, in rising order. */
  private static Map<String, double[]> over(
      List<SavedPoint> draws, Function<SavedPoint, Map<String, Double>> rows) {
    Map<String, DoubleStream.Builder> all = new LinkedHashMap<>();
    draws.forEach(
        draw ->
            rows.apply(draw)
                .forEach(
                    (row, value) ->
                        all.computeIfAbsent(row, unused -> DoubleStream.builder()).add(value)));
    Map<String, double[]> sorted = new LinkedHashMap<>();
    all.forEach(
        (row, values) ->
            sorted.put(row, values.build().filter(Double::isFinite).sorted().toArray()));
    return sorted;
  }

  private static Function<SavedPoint, Map<String, Double>> scalar(String name) {
    return draw ->
        draw.scalars().get(name) instanceof Number number
            ? Map.of("", number.doubleValue())
            : Map.of();
  }

  /** Returns the columns that get bands. */
  private List<SweepRows> columns(SavedPoint first, Wording words) {
    return Stream.concat(
            SweepRows.drawn(first, plan.verb, words).stream(),
            QUANTITIES.stream()
                .flatMap(
                    name ->
                        first.tables().getOrDefault(name, Rows.of()).columns().stream()
                            .skip(2)
                            .limit(1)
                            .map(column -> new SweepRows(name, column, Prose.capital(name), ""))))
        .filter(column -> !column.at(first).isEmpty())
        .toList();
  }

  Rows table() {
    Rows rows =
        new Rows(
            Stream.concat(
                    keys.stream()
                        .map(
                            key ->
                                key.matches("table|result|label|draws|mean|median|p\\d\\d")
                                    ? "varied_" + key
                                    : key),
                    Stream.of(
                        "table", "result", "label", "draws", "mean", "p05", "p25", "median", "p75",
                        "p95"))
                .toList());
    settings.forEach(
        (point, draws) -> {
          Map<List<String>, Function<SavedPoint, Map<String, Double>>> results =
              new LinkedHashMap<>();
          SweepPage.scalars(draws.get(0), hidden)
              .forEach(name -> results.put(List.of("", name), scalar(name)));
          columns(draws.get(0), Wording.PLAIN)
              .forEach(column -> results.put(List.of(column.table(), column.column()), column::at));
          results.forEach(
              (names, result) ->
                  over(draws, result)
                      .forEach(
                          (label, values) ->
                              rows.addRow(
                                  Stream.<List<?>>of(
                                          plan.cells(point).subList(0, keys.size()),
                                          names,
                                          List.of(
                                              label,
                                              values.length,
                                              Arrays.stream(values).average().orElse(Double.NaN)),
                                          Arrays.stream(SHARES)
                                              .mapToObj(share -> Fan.quantile(values, share))
                                              .toList())
                                      .flatMap(List::stream)
                                      .toList())));
        });
    return rows;
  }

  /** Draws the bands along the first other key, at the first values of the rest, or else by row. */
  void present(Page page) {
    page.headline(
            "Bands from "
                + plan.rows()
                + " draws of "
                + Prose.list(
                    plan.tied.keySet().stream()
                        .filter(key -> !PointTable.LABELS.contains(key))
                        .toList(),
                    6))
        .omit("points");
    if (settings.isEmpty()) {
      return;
    }
    SavedPoint first = settings.firstEntry().getValue().get(0);
    List<String> scalars = SweepPage.scalars(first, hidden);
    columns(first, page.words)
        .forEach(
            column ->
                draw(
                    page,
                    page.freeName(
                        QUANTITIES.contains(column.table()) ? column.table() : column.name()),
                    column.title(),
                    column.unit(),
                    column::at));
    scalars.stream()
        .filter(name -> !keys.isEmpty())
        .forEach(
            name -> draw(page, page.freeName(name), PaperTable.inWords(name), "", scalar(name)));
    Map.Entry<Integer, List<SavedPoint>> last = settings.lastEntry();
    scalars.stream()
        .limit(1)
        .forEach(
            name -> {
              double[] values = over(last.getValue(), scalar(name)).getOrDefault("", new double[0]);
              page.say(
                  (keys.isEmpty()
                          ? "The "
                          : keys.stream()
                              .map(key -> key + " = " + plan.values(last.getKey()).get(key))
                              .collect(Collectors.joining(", ", "With ", ", the ")))
                      + PaperTable.inWords(name).toLowerCase(Locale.ROOT)
                      + " has a median of "
                      + Digits.brief(Fan.quantile(values, 0.5), 4)
                      + ", and 90% of the draws lie from "
                      + Digits.brief(Fan.quantile(values, 0.05), 4)
                      + " to "
                      + Digits.brief(Fan.quantile(values, 0.95), 4)
                      + ".");
            });
  }

  private void draw(
      Page page,
      String name,
      String title,
      String unit,
      Function<SavedPoint, Map<String, Double>> result) {
    if (keys.isEmpty()) {
      page.add(byRow(name, title, unit, over(settings.firstEntry().getValue(), result)));
      return;
    }
    List<String> steps = plan.axes.getOrDefault(keys.get(0), List.of());
    int stride = plan.size() / steps.size();
    boolean isNumeric = plan.isNumeric(keys.get(0));
    int[] order =
        Order.ascending(
            Grids.vector(steps.size(), k -> isNumeric ? Numbers.plain(steps.get(k)) : k));
    double[] x =
        Grids.vector(order.length, k -> isNumeric ? Numbers.plain(steps.get(order[k])) : k);
    List<Map<String, double[]>> along =
        Arrays.stream(order)
            .mapToObj(k -> over(settings.getOrDefault(k * stride, List.of()), result))
            .toList();
    List<String> rows = along.stream().flatMap(own -> own.keySet().stream()).distinct().toList();
    List<Plot> plots =
        rows.stream()
            .limit(MOST_PANELS)
            .map(
                row -> {
                  IntFunction<double[]> at =
                      share ->
                          along.stream()
                              .mapToDouble(
                                  own ->
                                      Fan.quantile(
                                          own.getOrDefault(row, new double[0]), SHARES[share]))
                              .toArray();
                  return new Plot(
                          name,
                          row.isEmpty() ? title : row,
                          keys.get(0),
                          row.isEmpty() ? title + unit : "")
                      .over(isNumeric ? List.of() : steps)
                      .band("90% of draws", x, at.apply(0), at.apply(4))
                      .band("Half of draws", x, at.apply(1), at.apply(3))
                      .line("Median", x, at.apply(2));
                })
            .toList();
    if (!plots.isEmpty()) {
      page.add(
          (rows.equals(List.of("")) ? plots.get(0) : new Panels(name, title + unit, plots))
              .note(
                  rows.size() > MOST_PANELS
                      ? "These are the first "
                          + MOST_PANELS
                          + " of "
                          + rows.size()
                          + "; the table bands has all."
                      : "")
              .note(keys.size() > 1 ? "The other keys are at their first values." : ""));
    }
  }

  private static Figure byRow(String name, String title, String unit, Map<String, double[]> rows) {
    List<Map.Entry<String, double[]>> ranked =
        rows.entrySet().stream()
            .filter(row -> row.getValue().length > 0)
            .sorted(Comparator.comparingDouble(row -> -Fan.quantile(row.getValue(), 0.5)))
            .toList();
    List<Ranges.Run> runs = new ArrayList<>();
    for (int row = 0; row < ranked.size(); row++) {
      for (int kind = 0; kind < 2; kind++) {
        runs.add(
            new Ranges.Run(
                row,
                Fan.quantile(ranked.get(row).getValue(), SHARES[kind]),
                Fan.quantile(ranked.get(row).getValue(), SHARES[4 - kind]),
                kind));
      }
    }
    return new Ranges(
            name,
            title,
            title + unit,
            ranked.stream().map(Map.Entry::getKey).toList(),
            List.of("90% of draws", "Half of draws"),
            runs)
        .marking(
            "Median",
            ranked.stream().mapToDouble(row -> Fan.quantile(row.getValue(), 0.5)).toArray());
  }
}
