package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static squeeze.io.Folder.column;
import static squeeze.io.Folder.numbers;
import static squeeze.io.Folder.table;

import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.solve.Vectors;
import squeeze.io.options.Verb;

/** Bounds and confidence intervals from moment inequalities, against closed forms and a grid. */
class InequalityTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Random random = new Random(1);

  /**
   * Returns a model with one item that every agent has, for inequalities in the agents' own
   * columns.
   */
  private static Job job(
      int agents, Map<String, Object> columns, Map<String, Object> keys, String... inequalities) {
    List<String> names = IntStream.range(0, agents).mapToObj(at -> "n" + at).toList();
    Map<String, Object> all = new LinkedHashMap<>(Map.of("agent", names));
    all.putAll(columns);
    Map<String, Object> model =
        new HashMap<>(
            Map.of(
                "model", "formula",
                "items", table("item", List.of("A")),
                "payoff", "sum(a + b for i in S)",
                "parameters", Map.of("a", 0.5, "b", 0.5),
                "estimate.free", List.of("a"),
                "estimate.observed", table("agent", names, "A", Grids.filled(agents, 1)),
                "estimate.inequalities", List.of(inequalities)));
    model.putAll(keys);
    return Job.of(Verb.ESTIMATE, Model.of(model)).withAgents(Table.of(all));
  }

  private static double[] ends(Result result, int parameter) {
    return Stream.of("lower", "upper", "ci_lower", "ci_upper")
        .mapToDouble(end -> numbers(result, "estimates", end)[parameter])
        .toArray();
  }

  private static double critical(int count, double size, int agents) {
    double q = new NormalDistribution().inverseCumulativeProbability(1 - size / count);
    return q / Math.sqrt(1 - q * q / agents);
  }

  private static double mean(double[] x) {
    return Kernel.sum(x) / x.length;
  }

  private static double error(double[] x) {
    double mean = mean(x);
    return Math.sqrt(Grids.sum(x.length, at -> Math.pow(x[at] - mean, 2))) / x.length;
  }

  private double[] normal(int count, double mean, double spread) {
    return Grids.vector(count, at -> mean + spread * random.nextGaussian());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-9, 1e12})
  void aMeanBetweenTwoOthersHasTheTextbookIntervalInAnyUnits(double unit) {
    double[] low = Vectors.times(unit, normal(200, 1000, 1));
    double[] high = Vectors.times(unit, normal(200, 1005, 2));
    Result result =
        job(
                200,
                Map.of("low", low, "high", high),
                Map.of(),
                "mean(low) <= a <= mean(high)",
                "mean(0 * low) <= 0")
            .run();
    double level = critical(1, 0.048, 200);
    assertThat(ends(result, 0))
        .containsExactly(
            new double[] {
              mean(low),
              mean(high),
              mean(low) - level * error(low),
              mean(high) + level * error(high)
            },
            within(1e-6 * unit));
    assertThat(column(result, "inequalities", "binds")).containsExactly("lower a", "upper a", "");
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("0 for every agent"));
  }

  @Test
  void anEqualityGivesAPointAndWeightsCount() {
    double[] x = normal(50, 3, 1);
    double[] weights = Grids.vector(50, at -> at % 3);
    Result result = job(50, Map.of("x", x, "weight", weights), Map.of(), "mean(x - a) == 0").run();
    double mean = Kernel.dot(x, weights) / Kernel.sum(weights);
    double error =
        Math.sqrt(Grids.sum(50, at -> Math.pow(weights[at] * (x[at] - mean), 2)))
            / Kernel.sum(weights);
    double[] ends = ends(result, 0);
    assertThat(Arrays.copyOf(ends, 2)).containsExactly(new double[] {mean, mean}, within(1e-9));
    assertThat((ends[3] - ends[2]) / 2 / error).isCloseTo(critical(2, 0.048, 30), within(0.01));
  }

  @Test
  void inequalitiesThatCrossGiveThePointOfLeastBreach() {
    double[] low = normal(100, 1, 1);
    double[] high =
        Vectors.plus(
            Grids.filled(100, mean(low) - 0.1),
            1,
            Vectors.minus(Vectors.times(3, low), Grids.filled(100, 3 * mean(low))));
    Job job =
        job(
            100,
            Map.of("low", low, "high", high),
            Map.of(),
            "mean(low) - b + 0.5 <= a",
            "a <= mean(high)");
    Result result = job.run();
    double[] ends = ends(result, 0);
    assertThat(Arrays.copyOf(ends, 2))
        .containsExactly(Grids.filled(2, mean(low) - 0.025), within(1e-9));
    assertThat(ends[2]).isCloseTo(mean(low) - critical(2, 0.048, 100) * error(low), within(1e-9));
    assertThat(column(result, "inequalities", "binds")).containsOnly("breached");
    assertThat(result.warnings()).anyMatch(warning -> warning.startsWith("no values meet"));
    Result rejected = job.with("set", "b=-9").run();
    assertThat(ends(rejected, 0)[2]).isNaN();
    assertThat(rejected.warnings()).anyMatch(warning -> warning.contains("the test rejects"));
  }

  @Test
  void anOpenEndIsInfiniteOrTheUsersBound() throws IOException {
    Map<String, Object> data = Map.of("x", normal(40, 2, 1));
    Map<String, Object> both =
        Map.of("estimate.free", List.of("a", "b"), "estimate.bounds.b", List.of(0, 1));
    Result result = job(40, data, both, "mean(x) >= a + b").run();
    assertThat(ends(result, 0)[0]).isEqualTo(-INFINITY);
    assertThat(ends(result, 0)[1]).isCloseTo(mean((double[]) data.get("x")), within(1e-9));
    assertThat(ends(result, 1)).containsExactly(0, 1, 0, 1);
    assertThat(column(result, "estimates", "note"))
        .containsExactly(
            "lower and ci_lower are unbounded",
            "lower and ci_lower are your lower bound; upper and ci_upper are your upper bound");
    StringWriter report = new StringWriter();
    result.writeReport(report);
    assertThat(report.toString()).contains("goes on without end");
  }

  @Test
  void oneLargeAgentHasBoundsButNoInterval() {
    Result result =
        job(
                1,
                Map.of("x", new double[] {3}),
                Map.of(),
                "mean(gain('A')) <= 0",
                "mean(gain('A') + x) >= 0")
            .run();
    assertThat(Arrays.copyOf(ends(result, 0), 2))
        .containsExactly(new double[] {-0.5, 2.5}, within(1e-12));
    assertThat(ends(result, 0)[3]).isNaN();
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("too few"));
  }

  /** The test, written out. */
  private static boolean accepts(double[][] excesses, double slack) {
    int agents = excesses[0].length;
    double[] t = Stream.of(excesses).mapToDouble(own -> mean(own) / error(own)).toArray();
    int count =
        (int) Arrays.stream(t).filter(own -> own > -2 * critical(t.length, 0.001, agents)).count();
    return count == 0
        || Arrays.stream(t).max().orElseThrow() <= critical(count, 0.048, agents) + slack;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void noAcceptedPointOfAGridLiesBeyondTheIntervals(int seed) {
    random.setSeed(7919L * seed);
    int agents = 30;
    int count = 7;
    boolean bends = seed % 2 == 1;
    Map<String, Object> data = new HashMap<>();
    double[][][] columns = new double[count][][];
    String[] formulas = new String[count];
    for (int k = 0; k < count; k++) {
      double angle = 2 * Math.PI * (k + 0.5 * random.nextDouble()) / count;
      columns[k] =
          new double[][] {
            normal(agents, Math.cos(angle), 0.7),
            normal(agents, Math.sin(angle), 0.7),
            normal(agents, 0.2 + random.nextDouble(), 1)
          };
      data.putAll(Map.of("u" + k, columns[k][0], "v" + k, columns[k][1], "w" + k, columns[k][2]));
      formulas[k] =
          String.format(
              "mean(a * u%d + %s * v%d - w%d) <= 0", k, bends ? "(b + 0.3 * a^2)" : "b", k, k);
    }
    BiFunction<Double, Double, double[][]> excesses =
        (a, b) ->
            Grids.matrix(
                count,
                agents,
                (k, at) ->
                    a * columns[k][0][at]
                        + (bends ? b + 0.3 * a * a : b) * columns[k][1][at]
                        - columns[k][2][at]);
    Result result = job(agents, data, Map.of("estimate.free", List.of("a", "b")), formulas).run();
    double[][] ends = {ends(result, 0), ends(result, 1)};
    double[][] reached = {
      {INFINITY, -INFINITY, INFINITY, -INFINITY}, {INFINITY, -INFINITY, INFINITY, -INFINITY}
    };
    for (int cell = 0; cell < 100 * 100; cell++) {
      int column = cell / 100;
      double[] point = {
        ends[0][2] + (column / 80.0 - 0.12) * (ends[0][3] - ends[0][2]),
        ends[1][2] + (cell % 100 / 80.0 - 0.12) * (ends[1][3] - ends[1][2])
      };
      double[][] own = excesses.apply(point[0], point[1]);
      for (int kind = Stream.of(own).allMatch(x -> mean(x) <= 0) ? 0 : accepts(own, 0) ? 2 : 4;
          kind < 4;
          kind += 2) {
        for (int at = 0; at < 2; at++) {
          reached[at][kind] = Math.min(reached[at][kind], point[at]);
          reached[at][kind + 1] = Math.max(reached[at][kind + 1], point[at]);
        }
      }
    }
    for (int end = 0; end < 8; end++) {
      assertThat((end % 2 == 0 ? -1 : 1) * (ends[end / 4][end % 4] - reached[end / 4][end % 4]))
          .as("end %s", end)
          .isBetween(-1e-6, 0.2);
    }
    assertThat(Folder.cells(result).get("points"))
        .allMatch(row -> accepts(excesses.apply((double) row.get(0), (double) row.get(1)), 1e-4));
  }

  @Test
  void inequalitiesThatHoldInTwoPiecesAreBoundedByBoth() {
    double[] low = normal(100, 4, 1);
    double[] high = normal(100, 4.6, 1);
    double[] ends =
        ends(
            job(100, Map.of("low", low, "high", high), Map.of(), "mean(low) <= a^2 <= mean(high)")
                .run(),
            0);
    assertThat(Arrays.copyOf(ends, 2))
        .containsExactly(
            new double[] {-Math.sqrt(mean(high)), Math.sqrt(mean(high))}, within(1e-5));
    assertThat(ends[2]).isCloseTo(-ends[3], within(1e-5));
  }

  @Test
  void aRegionWithoutEndIsShownNearItsCorner() {
    Map<String, Object> data =
        Map.of("x", normal(30, 1, 0.1), "u", normal(30, 1, 1), "v", normal(30, 1, 1));
    Result result =
        job(
                30,
                data,
                Map.of(
                    "estimate.free", List.of("a", "b"), "estimate.bounds.b", List.of(1, INFINITY)),
                "mean(a * u + x) <= 0",
                "mean(x - b * v) <= 0")
            .run();
    assertThat(Math.abs(numbers(result, "points", "a")[0]) + numbers(result, "points", "b")[0])
        .isLessThan(100);
  }

  @Test
  void aColumnHasBoundsForEachLabel() {
    Model model =
        Model.of(
            Map.of(
                "model", "formula",
                "items", table("item", List.of("A", "B"), "cost", new double[2]),
                "payoff", "sum(z - cost[i] for i in S)",
                "estimate.free", List.of("cost"),
                "estimate.observed",
                    table(
                        "agent",
                        List.of("p", "q", "r"),
                        "A",
                        new double[] {0, 1, 1},
                        "B",
                        new double[] {0, 0, 1}),
                "estimate.inequalities",
                    List.of(
                        "mean(gain(-i)) <= 0 for i in items",
                        "mean(gain(+i)) <= 0 for i in items")));
    Result result =
        Job.of(Verb.ESTIMATE, model)
            .withAgents(table("agent", List.of("p", "q", "r"), "type", new double[] {1, 2, 4}))
            .run();
    assertThat(column(result, "estimates", "label")).containsExactly("A", "B");
    assertThat(numbers(result, "estimates", "lower"))
        .containsExactly(new double[] {1, 1.5}, within(1e-12));
    assertThat(numbers(result, "estimates", "upper"))
        .containsExactly(new double[] {3, 4}, within(1e-12));
  }

  @Test
  void threadsChangeNothingAndATimeLimitStops() {
    Job job =
        job(
            40_000,
            Map.of("x", normal(40_000, 0, 1)),
            Map.of(),
            "mean(x) - 1 <= a",
            "mean(x * a) >= a - 2");
    assertThat(Folder.cells(job.with("threads", "1").run()))
        .isEqualTo(Folder.cells(job.with("threads", "3").run()));
    assertThat(job.with("time-limit", "0").run().status()).isEqualTo(Result.Status.LIMIT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "mean(x) / mean(x * x) <= a | linear in its means",
        "gain('A') <= 0 | goes inside mean",
        "mean(x * (x > mean(x))) <= a | none within another",
        "mean(gain(i) for i in S) <= 0 | mean takes one number",
        "mean(x) < a | compares two sides",
        "mean(gain('B')) <= 0 | unknown item",
        "mean(log(-x * x)) <= a | inequality 1 is not a finite number",
        "mean(gain(i)) <= 0 for i in items if 0 | leave none"
      })
  void aBadInequalityGetsOneClearError(String formula, String message) {
    assertThatThrownBy(() -> job(3, Map.of("x", normal(3, 0, 1)), Map.of(), formula).run())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void whatDoesNotApplyIsRefused() {
    Map<String, Object> data = Map.of("x", normal(3, 0, 1));
    assertThatThrownBy(() -> job(3, data, Map.of(), "mean(x) <= a").with("draws", "5").run())
        .hasMessageContaining("--draws does not apply to inequalities");
    assertThatThrownBy(
            () ->
                job(
                        3,
                        data,
                        Map.of("constraints", List.of("sum(1 for i in S) <= 0")),
                        "mean(x) <= a")
                    .run())
        .hasMessageContaining("breaks a constraint");
    assertThatThrownBy(() -> job(3, data, Map.of("outcomes.g", "gain('A')"), "mean(x) <= a").run())
        .hasMessageContaining("only in the inequalities");
  }
}
