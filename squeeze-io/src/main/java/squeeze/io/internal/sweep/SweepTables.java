package squeeze.io.internal.sweep;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import squeeze.io.Result;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;

/** The points' tables stacked in grid order, with a column for each varied key. */
final class SweepTables {
  private final SweepPlan plan;
  private final List<Integer> points;
  private final Map<Integer, SavedPoint> finished;

  SweepTables(SweepPlan plan, List<Integer> points, Map<Integer, SavedPoint> finished) {
    this.plan = plan;
    this.points = points;
    this.finished = finished;
  }

  Findings findings() {
    List<SavedPoint> results = points.stream().map(finished::get).filter(Objects::nonNull).toList();
    long failed =
        results.stream().filter(result -> result.status() == Result.Status.FAILED).count();
    long unproved =
        results.stream().filter(result -> result.status() == Result.Status.LIMIT).count();
    Findings findings =
        new Findings(
            !results.isEmpty()
                    && results.stream().allMatch(result -> result.status() == Result.Status.OPTIMAL)
                ? Result.Status.OPTIMAL
                : Result.Status.CONVERGED);
    if (results.size() < points.size()) {
      findings.end(
          Result.Status.LIMIT,
          "stopped early, with "
              + results.size()
              + " of "
              + points.size()
              + " points finished; under --out, the same command does the rest");
    } else if (failed + unproved > 0) {
      findings.end(
          failed == results.size() ? Result.Status.FAILED : Result.Status.LIMIT,
          (failed + unproved)
              + " of "
              + points.size()
              + " points failed or are not proved; the table of points says why");
    }
    warn(findings, results);
    Rows summary = stack(SweepTables::summary);
    findings.table("points", summary);
    if (findings.status().isSuccess()) {
      findings.hideInText("points", "message");
    }
    results.stream()
        .flatMap(result -> result.tables().keySet().stream())
        .distinct()
        .forEach(
            name ->
                findings.detail(
                    name,
                    stack(
                        result ->
                            result.status() == Result.Status.FAILED
                                ? Rows.of()
                                : result.tables().getOrDefault(name, Rows.of()))));
    // Beside the gains, the same numbers negated would only mislead.
    List<String> hidden =
        summary.columns().contains("mean_gain")
            ? List.of("mean_welfare", "median_welfare")
            : List.of();
    List<Integer> good =
        points.stream()
            .filter(
                point -> finished.containsKey(point) && finished.get(point).status().isSuccess())
            .toList();
    findings
        .hideInText("points", hidden.toArray(String[]::new))
        .present(page -> new SweepPage(page, plan, good, finished, hidden).add());
    if (plan.hasDraws()) {
      Bands bands = new Bands(plan, good, finished, hidden);
      findings.leadWith("bands", bands.table()).present(bands::present);
      if (findings.status().isSuccess()) {
        findings.detail("points", summary);
      }
    }
    return findings;
  }

  /**
   * Warnings that differ among the points only in their numbers are given once, as the first point
   * has them.
   */
  private static void warn(Findings findings, List<SavedPoint> results) {
    Map<String, SavedPoint> first = new HashMap<>();
    Map<String, Boolean> varies = new LinkedHashMap<>();
    UnaryOperator<String> form = warning -> warning.replaceAll("\\b\\d[\\d.e+-]*\\b", "0");
    for (SavedPoint result : results) {
      for (String warning : result.warnings()) {
        SavedPoint earliest = first.computeIfAbsent(form.apply(warning), unused -> result);
        if (earliest.warnings().contains(warning)) {
          varies.putIfAbsent(warning, false);
        } else {
          earliest.warnings().stream()
              .filter(own -> form.apply(own).equals(form.apply(warning)))
              .forEach(own -> varies.put(own, true));
        }
      }
    }
    varies.forEach(
        (warning, elsewhere) ->
            findings.warn(warning + (elsewhere ? " (at some points with other numbers)" : "")));
  }

  private static Rows summary(SavedPoint result) {
    Rows rows =
        new Rows(
            Stream.concat(Stream.of("status", "message"), result.scalars().keySet().stream())
                .toList());
    rows.addRow(
        Stream.concat(
                Stream.of(result.status().word(), result.message()),
                result.scalars().values().stream())
            .toList());
    return rows;
  }

  /** A key that shares its name with one of the verb's columns is prefixed. */
  private Rows stack(Function<SavedPoint, Rows> part) {
    Map<Integer, Rows> parts = new LinkedHashMap<>();
    points.stream()
        .filter(finished::containsKey)
        .forEach(
            point -> parts.put(point, part.apply(Objects.requireNonNull(finished.get(point)))));
    List<String> columns =
        parts.values().stream().flatMap(rows -> rows.columns().stream()).distinct().toList();
    Rows stacked =
        new Rows(
            Stream.concat(
                    plan.axes.keySet().stream()
                        .map(key -> columns.contains(key) ? "varied_" + key : key),
                    columns.stream())
                .toList());
    parts.forEach(
        (point, rows) -> {
          List<Object> keys = plan.cells(point);
          int[] places = columns.stream().mapToInt(rows.columns()::indexOf).toArray();
          rows.forEachRow(
              row ->
                  stacked.addRow(
                      Stream.concat(
                              keys.stream(),
                              Arrays.stream(places)
                                  .mapToObj(at -> at < 0 ? Double.NaN : row.get(at)))
                          .toList()));
        });
    return stacked;
  }
}
