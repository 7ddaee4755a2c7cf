package squeeze.io.internal.kinds.choice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import squeeze.internal.numerics.Grids;
import squeeze.io.Table;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.Reading;
import squeeze.io.internal.language.Block;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Statistic;
import squeeze.io.internal.population.Response;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;

/** The derivatives of means that a tape gives, against differences of exact solves. */
class SlopesTest {
  private static final int ITEMS = 14;
  private static final double STEP = 1e-6;

  private static final String SCALED =
      "z^2 * sum(price[n] * reach[n]^0.7 for n in items) / 9 - sum(wage[l] * cost[l] * exp(0.2 * e)"
          + " for l in S)";
  private static final String CURVED =
      "sum(9 * max(0, price[n] - reach[n]^-0.25 / z)^2 for n in items) - sum(wage[l] * cost[l] for"
          + " l in S)";

  private static Table columns(Object... cells) {
    Map<String, Object> named = new LinkedHashMap<>();
    for (int at = 0; at < cells.length; at += 2) {
      named.put((String) cells[at], cells[at + 1]);
    }
    return Table.of(named);
  }

  static Stream<Arguments> means() {
    return Stream.of(
        Arguments.of(SCALED, "mean(payoff, a) for a in agents"),
        Arguments.of(SCALED, "mean(j in S) for j in items"),
        Arguments.of(
            SCALED,
            "mean((l in S) * sum(z * price[n] * pull[l, n] / reach[n] for n in items), a) for a in"
                + " agents for l in items"),
        Arguments.of(
            SCALED,
            "mean(max(0, max(wage[l] * cost[l] for l in S)) + min(2, min(price[l] for l in S)) +"
                + " prod(wage[l] for l in S))"),
        Arguments.of(
            SCALED,
            "mean(log(1 + z * reach[n]) + abs(price[n] - z) + sqrt(wage[n]) + price[n]^wage[n]) for"
                + " n in items if cost[n] > 1"),
        Arguments.of(
            SCALED,
            "mean(sum(lambertw(z * reach[n]) + normcdf(wage[n] - reach[n]) for n in items if"
                + " cost[n] < 1))"),
        Arguments.of(
            SCALED,
            "mean(sum(max((p - wage[l] / z) * exp(-p / price[l]) over p in [0, 9]) for l in S))"),
        Arguments.of(CURVED, "mean(payoff) + mean(sum(wage[l] for l in S))"));
  }

  @ParameterizedTest
  @MethodSource("means")
  void derivativesMatchDifferences(String payoff, String mean) {
    SplittableRandom random = new SplittableRandom(7);
    Map<String, Object> keys =
        new LinkedHashMap<>(Map.of("model", "formula", "payoff", payoff, "aggregates.it", mean));
    keys.put(
        "items",
        columns(
            "item",
            IntStream.range(0, ITEMS).mapToObj(at -> "I" + at).toList(),
            "cost",
            random.doubles(ITEMS, 0.5, 2).toArray(),
            "x",
            random.doubles(ITEMS).toArray()));
    keys.put(
        "agents",
        columns(
            "agent",
            List.of("A", "B"),
            "home",
            new double[] {0.2, 0.7},
            "weight",
            new double[] {1, 3}));
    keys.put(
        "definitions.pull",
        "(wage[l] * (1 + abs(x[l] - home)) * (1 + abs(x[l] - x[n])))^-4 for l in items for n in"
            + " items");
    keys.put("definitions.reach", "sum(pull[l, n] for l in S) for n in items");
    keys.putAll(
        Map.of(
            "unknowns.wage",
            Map.of("per", "items", "start", "1 + x[i] / 9 for i in items"),
            "unknowns.price",
            Map.of("per", "items", "start", "1.1 - x[i] / 7 for i in items")));
    keys.putAll(
        Map.of(
            "types",
            Map.of("distribution", "pareto", "shape", 5, "maximum", 6),
            "shocks.e.distribution",
            "normal"));
    Options options = Options.NONE.with(Option.DRAWS, 2L);
    ModelFile file = new ModelFile(Keys.of("the model", keys), new Reading(1, path -> path));
    ClosedModel closed =
        new ClosedModel(
            new ChoiceModel(new FormulaKind(), file),
            new Call(Verb.SOLVE, options, file, Optional.empty()));
    Formulas formulas = closed.model.formulas();
    List<Statistic> means = Statistic.within(closed.closure.aggregates);
    List<Block> blocks = new ArrayList<>(closed.closure.unknowns);
    blocks.sort(Comparator.comparing(block -> block.name));
    assertThat(blocks).allMatch(block -> formulas.traces(means, block));
    closed.run(
        new Limits(options, () -> false, line -> {}),
        run -> {
          Response response =
              closed.cases.isCurved ? run.response.of(means).rough() : run.response.of(means);
          Given given = formulas.given();
          double[][] slopes = response.slopes(response.at(given, null), blocks);
          assertThat(
                  Stream.of(slopes)
                      .flatMapToDouble(Arrays::stream)
                      .map(Math::abs)
                      .max()
                      .orElseThrow())
              .isGreaterThan(0.01);
          for (int k = 0; k < slopes.length; k += 3) {
            Block block = blocks.get(k / ITEMS);
            double[][] ends = new double[2][];
            for (int side = 0; side < 2; side++) {
              double[] moved = block.in(given).clone();
              moved[k % ITEMS] += (2 * side - 1) * STEP;
              double[][] all = response.at(block.set(given, moved), null).statistics;
              ends[side] =
                  means.stream().flatMapToDouble(own -> Arrays.stream(all[own.number])).toArray();
            }
            double[] difference =
                Grids.vector(ends[0].length, at -> (ends[1][at] - ends[0][at]) / (2 * STEP));
            double size = Math.abs(difference[Grids.largest(difference)]);
            assertThat(slopes[k])
                .as(block.words(k % ITEMS))
                .containsExactly(difference, within(1e-6 * (1 + size)));
          }
        });
  }
}
