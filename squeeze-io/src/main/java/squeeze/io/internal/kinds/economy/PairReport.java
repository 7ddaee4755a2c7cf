package squeeze.io.internal.kinds.economy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import squeeze.io.Messages;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.models.PairCalibration;
import squeeze.models.WorldData.OfPair;

/** The result of a calibration to every pair, which names those that it does not meet. */
final class PairReport {
  /** A flow this near to the data's, as a share of it, is met. */
  private static final double MET = 1e-3;

  private PairReport() {}

  /** Takes what makes the keys of an economy that has some mean wage. */
  static <E> Findings of(
      PairCalibration<E> calibration,
      World world,
      BiFunction<E, Double, Map<String, Object>> model,
      boolean countsPlants) {
    Findings findings = Fits.of(calibration, world);
    if (!findings.status().isSuccess()) {
      return findings;
    }
    findings.fitted(model.apply(calibration.economy(), calibration.meanWage()));
    Rows unmet = Rows.of("flow", "from", "to", "data", "model", "reason");
    int count = world.countries.size();
    for (OfPair flow : List.of(OfPair.TRADE, OfPair.MP_SALES, OfPair.AFFILIATES)) {
      double[][] flows = calibration.flows(flow);
      for (int from = 0; from < count; from++) {
        for (int to = 0; to < count; to++) {
          double data = calibration.observed(flow, from, to);
          if (Math.abs(flows[from][to] - data) > MET * data) {
            unmet.add(
                flow.name().toLowerCase(Locale.ROOT),
                world.countries.get(from),
                world.countries.get(to),
                data,
                flows[from][to],
                reason(flow, data, flows[from][to], world.fields.get("firms", from)));
          }
        }
      }
    }
    IntStream.range(0, (int) unmet.size())
        .mapToObj(unmet.rows()::get)
        .collect(
            Collectors.groupingBy(
                row -> row.get(0) + " cannot be met where " + row.get(5),
                LinkedHashMap::new,
                Collectors.mapping(
                    row -> Messages.printable(row.get(1) + " to " + row.get(2)),
                    Collectors.toList())))
        .forEach(
            (problem, pairs) ->
                findings.warn(problem + ": " + Prose.list(pairs, 6) + "; see the table unmet"));
    FitWarnings warnings = new FitWarnings(findings, world);
    warnings.ofClosedPairs();
    if (countsPlants) {
      warnings.ofFilledAffiliates();
    }
    return findings.detail("unmet", unmet).hideInText("fit", "least_r_squared", "without");
  }

  private static String reason(OfPair flow, double data, double model, double firms) {
    if (flow == OfPair.AFFILIATES && (data == 0 || model == 0)) {
      return data == 0
          ? "there are MP sales but no affiliates"
          : "there are affiliates but no MP sales";
    }
    return flow == OfPair.AFFILIATES && data > 0.99 * firms
        ? "there are about as many as the origin has firms, or more"
        : "the search stalled";
  }
}
