package squeeze.bench;

import static squeeze.bench.Harness.header;
import static squeeze.bench.Harness.row;
import static squeeze.bench.Harness.verify;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.threads.Parallel;
import squeeze.io.Job;
import squeeze.io.Model;
import squeeze.io.Result;
import squeeze.io.Table;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/**
 * How often the 95% intervals of each estimator cover the truth, in seeded samples of synthetic
 * firms.
 */
final class CoverageStudy {
  private static final int SAMPLES = 200;
  private static final int FIRMS = 400;
  private static final List<String> ITEMS = List.of("A", "B", "C", "D", "E", "F");
  private static final Map<String, Double> TRUTH =
      new TreeMap<>(Map.of("gain", 2.0, "level", 0.6, "slope", 0.4));

  private CoverageStudy() {}

  static void run() {
    Model truth =
        Model.of(
            Map.of(
                "model",
                "formula",
                "items",
                Table.of(
                    Map.of(
                        "item",
                        ITEMS,
                        "reach",
                        new double[] {0.3, 1.2, 0.6, 2, 0.9, 1.5},
                        "distance",
                        new double[] {1, 0.2, 2, 3, 0.5, 1.5})),
                "payoff",
                "gain * z * sqrt(sum(reach[i] for i in S)) - sum(level + slope * distance[i] - e[i]"
                    + " for i in S)",
                "parameters",
                TRUTH,
                "shocks.e",
                Map.of("distribution", "normal", "per", "items"),
                "types",
                Map.of("distribution", "lognormal", "log_sd", 0.5),
                "estimate.free",
                List.copyOf(TRUTH.keySet())));
    header("Estimator", "Samples", "gain", "level", "slope");
    for (boolean fromSets : new boolean[] {true, false}) {
      List<Result> fits = Parallel.map(2, SAMPLES, sample -> fit(truth, sample, fromSets));
      Stream<Object> shares =
          IntStream.range(0, TRUTH.size())
              .mapToObj(
                  at ->
                      100.0
                          * fits.stream()
                              .filter(fit -> covers(fit, at, List.copyOf(TRUTH.values()).get(at)))
                              .count()
                          / SAMPLES);
      row(
          Stream.concat(Stream.of(fromSets ? "Observed sets" : "Moments", SAMPLES), shares)
              .toArray());
    }
    effects();
  }

  /**
   * Each of 60 items has an effect, and all are complements. The share is over items and samples.
   */
  private static void effects() {
    List<String> items = IntStream.range(0, 60).mapToObj(item -> "I" + item).toList();
    double[] effects = Grids.vector(items.size(), item -> -1.5 + item % 5 * 0.25);
    Model truth =
        Model.of(
            Map.of(
                "model", "formula",
                "items", Table.of(Map.of("item", items, "effect", effects)),
                "payoff", "gain * z * sum(1 for i in S)^1.2 + sum(effect[i] + e[i] for i in S)",
                "parameters.gain", 0.3,
                "shocks.e", Map.of("distribution", "normal", "per", "items"),
                "types", Map.of("distribution", "lognormal", "log_sd", 0.4),
                "estimate.free", List.of("gain", "effect")));
    List<Result> fits = Parallel.map(2, SAMPLES, sample -> fit(truth, sample, true));
    header("Estimator", "Samples", "gain", "60 effects");
    row(
        "Observed sets",
        SAMPLES,
        100.0 * fits.stream().filter(fit -> covers(fit, 0, 0.3)).count() / SAMPLES,
        100.0
            * fits.stream()
                .mapToLong(
                    fit ->
                        IntStream.range(0, effects.length)
                            .filter(at -> covers(fit, 1 + at, effects[at]))
                            .count())
                .sum()
            / SAMPLES
            / effects.length);
  }

  private static boolean covers(Result fit, int at, double truth) {
    Table estimates = Objects.requireNonNull(fit.tables().get("estimates"));
    return Math.abs((double) estimates.column("estimate").get(at) - truth)
        <= 1.96 * (double) estimates.column("std_error").get(at);
  }

  /** The moments are each item's share, with their covariance in the sample. */
  private static Result fit(Model truth, int sample, boolean fromSets) {
    Result firms =
        Job.of(Verb.SIMULATE, truth)
            .with(Option.DRAWS, (long) FIRMS)
            .with(Option.SEED, (long) sample)
            .with(Option.CHOICES, "wide")
            .with(Option.THREADS, 1L)
            .run();
    Table choices = Objects.requireNonNull(firms.tables().get("choices"));
    Job job;
    if (fromSets) {
      Table agents = Objects.requireNonNull(firms.tables().get("agents"));
      job =
          Job.of(Verb.ESTIMATE, truth.with("estimate.observed", choices))
              .withAgents(
                  Table.of(Map.of("agent", agents.column("agent"), "type", agents.column("type"))))
              .with(Option.DRAWS, 20L);
    } else {
      double[][] has =
          ITEMS.stream()
              .map(item -> choices.column(item).stream().mapToDouble(cell -> (long) cell).toArray())
              .toArray(double[][]::new);
      double[] shares =
          Grids.vector(has.length, item -> Arrays.stream(has[item]).average().orElseThrow());
      Map<String, Object> covariance = new LinkedHashMap<>();
      IntStream.range(0, has.length)
          .forEach(
              a ->
                  covariance.put(
                      ITEMS.get(a),
                      Grids.vector(
                          has.length,
                          b ->
                              Grids.sum(
                                      FIRMS,
                                      firm ->
                                          (has[a][firm] - shares[a]) * (has[b][firm] - shares[b]))
                                  / FIRMS
                                  / (FIRMS - 1))));
      List<String> moments =
          IntStream.range(0, has.length)
              .mapToObj(item -> "mean('" + ITEMS.get(item) + "' in S) == " + shares[item])
              .toList();
      job =
          Job.of(
                  Verb.ESTIMATE,
                  truth.with(
                      Map.of(
                          "estimate.moments",
                          moments,
                          "estimate.covariance",
                          Table.of(covariance))))
              .with(Option.DRAWS, 1000L);
    }
    Result fit = job.with(Option.SEED, (long) SAMPLES + sample).with(Option.THREADS, 1L).run();
    verify(fit.status() == Result.Status.CONVERGED, "sample " + sample + ": " + fit.message());
    return fit;
  }
}
