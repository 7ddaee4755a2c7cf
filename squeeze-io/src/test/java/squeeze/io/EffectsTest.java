package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static squeeze.io.Folder.column;
import static squeeze.io.Folder.numbers;
import static squeeze.io.Folder.table;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import squeeze.internal.numerics.Grids;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/** Columns and arrays as free parameters, against the closed forms of the logit. */
class EffectsTest {
  private static final int ITEMS = 40;
  private static final int AGENTS = 300;

  private final Random random = new Random(1);
  private final List<String> items =
      IntStream.range(0, ITEMS).mapToObj(item -> "i" + item).toList();
  private final List<String> agents =
      IntStream.range(0, AGENTS).mapToObj(agent -> "a" + agent).toList();

  /** By item and agent. */
  private final double[][] seen =
      Grids.matrix(
          ITEMS, AGENTS, (item, agent) -> random.nextDouble() < 0.15 + 0.7 * item / ITEMS ? 1 : 0);

  private Model model(String payoff, Map<String, Object> more) {
    Map<String, Object> observed = new LinkedHashMap<>(Map.of("agent", agents));
    IntStream.range(0, ITEMS).forEach(item -> observed.put(items.get(item), seen[item]));
    Map<String, Object> keys =
        new HashMap<>(
            Map.of(
                "model", "formula",
                "items",
                    table(
                        "item",
                        items,
                        "taste",
                        new double[ITEMS],
                        "pair",
                        Grids.vector(ITEMS, item -> item >> 1)),
                "payoff", payoff,
                "shocks.e", Map.of("distribution", "logistic", "per", "items"),
                "estimate.free", List.of("taste"),
                "estimate.observed", Table.of(observed)));
    keys.putAll(more);
    return Model.of(keys);
  }

  private static Result estimate(Model model) {
    Result result = Job.of(Verb.ESTIMATE, model).with(Option.DRAWS, 40L).run();
    assertThat(result.status()).isEqualTo(Result.Status.CONVERGED);
    return result;
  }

  private double share(int item, int from, int to) {
    return Arrays.stream(seen[item], from, to).average().orElseThrow();
  }

  private static double logit(double share) {
    return Math.log(share / (1 - share));
  }

  private static double error(double share, int agents) {
    return 1 / Math.sqrt(agents * share * (1 - share));
  }

  /** The simulation adds a sixth of a standard error at 40 draws, and less to the error itself. */
  private static void assertNear(Result result, int row, double estimate, double error) {
    assertThat(numbers(result, "estimates", "estimate")[row])
        .as("row %s", row)
        .isCloseTo(estimate, within(0.5 * error));
    assertThat(numbers(result, "estimates", "std_error")[row])
        .as("row %s", row)
        .isCloseTo(error, withinPercentage(20));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-3, 500})
  void eachItemHasTheLogitOfItsShareAtAnyScale(double scale) {
    Result result = estimate(model("sum(taste[i] + " + scale + " * e[i] for i in S)", Map.of()));
    assertThat(column(result, "estimates", "label")).isEqualTo(items);
    for (int item = 0; item < ITEMS; item++) {
      assertNear(
          result,
          item,
          scale * logit(share(item, 0, AGENTS)),
          scale * error(share(item, 0, AGENTS), AGENTS));
    }
  }

  @Test
  void anInteractionEntersTheErrors() {
    for (int item = 1; item < ITEMS; item += 2) {
      int own = item;
      Arrays.setAll(seen[own - 1], agent -> random.nextDouble() < 0.4 ? 1 : 0);
      Arrays.setAll(
          seen[own], agent -> seen[own - 1][agent] == 0 && random.nextDouble() < 0.7 ? 1 : 0);
    }
    // With a Gumbel shock for each item and for taking neither, each pair is a multinomial logit.
    Result result =
        estimate(
            model(
                "sum(taste[i] + e[i] for i in S) + sum(u[g] * (1 - sum(1 for i in S if pair[i] =="
                    + " g)) for g in pairs)",
                Map.of(
                    "tables.pairs",
                        table(
                            "group",
                            IntStream.range(0, ITEMS / 2).mapToObj(String::valueOf).toList()),
                    "shocks.e", Map.of("distribution", "gumbel", "per", "items"),
                    "shocks.u", Map.of("distribution", "gumbel", "per", "pairs"),
                    "constraints",
                        List.of("sum(1 for i in S if pair[i] == g) <= 1 for g in pairs"))));
    for (int item = 0; item < ITEMS; item++) {
      double own = share(item, 0, AGENTS);
      double neither = 1 - own - share(item ^ 1, 0, AGENTS);
      assertNear(
          result, item, Math.log(own / neither), Math.sqrt((1 / own + 1 / neither) / AGENTS));
    }
  }

  @Test
  void aConstantBesideTheEffectsKeepsItsStartAndAnItemThatNobodyTakesIsNamed() {
    Arrays.fill(seen[7], 0);
    Result result =
        estimate(
            model(
                "sum(level + taste[i] + e[i] for i in S)",
                Map.of("parameters.level", 2, "estimate.free", List.of("level", "taste"))));
    assertThat(numbers(result, "estimates", "estimate")[0]).isEqualTo(2);
    assertNear(result, 1, logit(share(0, 0, AGENTS)) - 2, error(share(0, 0, AGENTS), AGENTS));
    assertThat(result.warnings())
        .anyMatch(warning -> warning.startsWith("not identified: level; the others explain it"))
        .anyMatch(
            warning -> warning.startsWith("not identified: taste[i7]; the data set no limit"));
  }

  @Test
  void boundsHoldEveryLabel() {
    Result result =
        estimate(
            model(
                "sum(taste[i] + e[i] for i in S)",
                Map.of("estimate.bounds.taste", List.of(-0.5, 0.5))));
    double[] expected =
        Grids.vector(ITEMS, item -> Math.max(-0.5, Math.min(0.5, logit(share(item, 0, AGENTS)))));
    assertThat(numbers(result, "estimates", "estimate")).containsExactly(expected, within(0.03));
    assertThat(result.warnings())
        .hasSize(2)
        .allMatch(warning -> warning.contains(" more are at their "));
  }

  @Test
  void onlyTheListedEntriesOfAnArrayMoveAndTheFittedModelHasThem(@TempDir Path path) {
    Folder folder =
        new Folder(path)
            .write(
                "effects.csv",
                "year,who,what,start\n1,young,i0,0\n1,old,i0,0\n1,old,i39,0\n2,old,i5,9\n")
            .write(
                "agents.csv",
                "agent,age\n"
                    + agents.stream()
                        .map(name -> name + (agents.indexOf(name) < 100 ? ",young" : ",old"))
                        .collect(Collectors.joining("\n")));
    Model model =
        model(
            "sum(effect[age, i] + e[i] for i in S)",
            Map.of(
                "agents", path.resolve("agents.csv").toString(),
                "tables.effect",
                    Map.of(
                        "file",
                        path.resolve("effects.csv").toString(),
                        "value",
                        "start",
                        "where",
                        Map.of("year", 1)),
                "estimate.free", List.of("effect")));
    Result result = Job.of(Verb.ESTIMATE, model).with(Option.OUT, path.resolve("fit")).run();
    assertThat(column(result, "estimates", "label"))
        .containsExactly("young, i0", "old, i0", "old, i39");
    assertNear(result, 0, logit(share(0, 0, 100)), error(share(0, 0, 100), 100));
    assertNear(result, 2, logit(share(39, 100, AGENTS)), error(share(39, 100, AGENTS), 200));
    Result again = folder.run("evaluate", "fit/model.toml");
    assertThat(Math.abs(numbers(again, "gains", "gain")[0]))
        .isCloseTo(Math.abs(numbers(result, "estimates", "estimate")[0]), within(1e-12));
  }

  @Test
  void agentsAndItemsMayBothHaveEffects() {
    Result result =
        estimate(
            model(
                "sum(taste[i] + own[agent] + e[i] for i in S)",
                Map.of(
                    "tables.own",
                    table("agent", agents, "value", new double[AGENTS]),
                    "estimate.free",
                    List.of("taste", "own"))));
    double[] effects = numbers(result, "estimates", "estimate");
    double[][] chances =
        Grids.matrix(
            ITEMS,
            AGENTS,
            (item, agent) -> 1 / (1 + Math.exp(-effects[item] - effects[ITEMS + agent])));
    for (int agent = 0; agent < AGENTS; agent++) {
      int own = agent;
      assertThat(Grids.sum(ITEMS, item -> chances[item][own] - seen[item][own]))
          .isCloseTo(0, within(0.5));
    }
    // An agent's effect is relative to the last one's, so its variance is about the sum of their
    // two.
    IntToDoubleFunction variance =
        agent -> 1 / Grids.sum(ITEMS, item -> chances[item][agent] * (1 - chances[item][agent]));
    double[] errors = numbers(result, "estimates", "std_error");
    assertThat(
            Grids.sum(
                    AGENTS - 1,
                    agent ->
                        errors[ITEMS + agent]
                            / Math.sqrt(
                                variance.applyAsDouble(agent) + variance.applyAsDouble(AGENTS - 1)))
                / (AGENTS - 1))
        .isCloseTo(1, within(0.15));
    assertThat(result.tables().get("covariance").size()).isZero();
  }

  @Test
  void threadsChangeNothingAndTooFewDrawsAreRefused() {
    Job job =
        Job.of(Verb.ESTIMATE, model("sum(taste[i] + e[i] for i in S)", Map.of()))
            .with(Option.DRAWS, 10L);
    assertThat(Folder.cells(job.with("threads", "1").run()))
        .isEqualTo(Folder.cells(job.with("threads", "3").run()));
    Model one =
        model(
            "sum(taste[i] + e[i] for i in S)",
            Map.of("estimate.observed", table("item", List.of("i1"))));
    assertThatThrownBy(() -> estimate(one))
        .hasMessageContaining("so few cannot tell 40 numbers apart");
    assertThatThrownBy(() -> estimate(model("sum(taste[i]^2 + e[i] for i in S)", Map.of())))
        .hasMessageContaining("not linear in taste");
  }

  @Test
  void momentsMayFreeAnArrayToo() {
    Model model =
        Model.of(
            Map.of(
                "model", "formula",
                "items", table("item", List.of("A", "B")),
                "payoff", "sum(z - cost[i] for i in S)",
                "types", Map.of("distribution", "pareto", "shape", 2),
                "tables.cost", table("item", List.of("A", "B"), "value", new double[] {1.5, 1.5}),
                "estimate.free", List.of("cost"),
                "estimate.moments", List.of("mean('A' in S) == 0.25", "mean('B' in S) == 1 / 9")));
    assertThat(numbers(Job.of(Verb.ESTIMATE, model).run(), "estimates", "estimate"))
        .containsExactly(new double[] {2, 3}, within(1e-5));
  }
}
