package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/**
 * Payoffs that do not scale in the type, best prices, and the functions that demand systems need.
 */
class VariableMarkupsTest {
  private static final int ITEMS = 7;
  private static final int MARKETS = 3;

  private static final String COST = "sum(cost[i, m]^-4 for i in S)^-0.25 / z";

  /** Seeded plants and markets, with a plain evaluation of any profit as a function of cost. */
  private static final class Industry {
    final double[][] costs;
    final double[] fixed;
    final double[] sizes;

    Industry(long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      costs = Grids.matrix(ITEMS, MARKETS, (item, market) -> random.nextDouble(1, 4));
      fixed = random.doubles(ITEMS, 0.4, 1.2).toArray();
      sizes = random.doubles(MARKETS, 15, 45).toArray();
    }

    Model model(String profit) {
      Rows table = Rows.of("item", "market", "value");
      for (int cell = 0; cell < ITEMS * MARKETS; cell++) {
        table.add(
            "I" + cell / MARKETS, "M" + cell % MARKETS, costs[cell / MARKETS][cell % MARKETS]);
      }
      return Model.of(
          Map.of(
              "model",
              "formula",
              "items",
              Folder.table(
                  "item",
                  IntStream.range(0, ITEMS).mapToObj(at -> "I" + at).toList(),
                  "fixed_cost",
                  fixed),
              "payoff",
              "sum(size[m] * (" + profit + ") for m in markets) - sum(fixed_cost[i] for i in S)",
              "tables.markets",
              Folder.table("market", List.of("M0", "M1", "M2"), "size", sizes),
              "tables.cost",
              table,
              "type_range",
              List.of(0.5, 30)));
    }

    double value(int set, double type, DoubleUnaryOperator profit) {
      double value = -Grids.sum(ITEMS, item -> (set >> item & 1) * fixed[item]);
      for (int market = 0; market < MARKETS; market++) {
        int own = market;
        value +=
            sizes[market]
                * profit.applyAsDouble(
                    Math.pow(
                            Grids.sum(
                                ITEMS, item -> (set >> item & 1) * Math.pow(costs[item][own], -4)),
                            -0.25)
                        / type);
      }
      return value;
    }

    /** Tries every set at many types, and on both sides of each cutoff. */
    void assertBest(Result policy, DoubleUnaryOperator profit) {
      assertThat(policy.status()).as(policy.message()).isEqualTo(Result.Status.OPTIMAL);
      assertThat(policy.tables().get("intervals").size()).isGreaterThan(2);
      policy
          .tables()
          .get("intervals")
          .forEachRow(
              row -> {
                int set =
                    RandomFormulaTest.itemsOf(row.get(5)).stream()
                        .mapToInt(item -> 1 << item)
                        .sum();
                for (int step = 0; step <= 12; step++) {
                  double type =
                      (double) row.get(0)
                          * Math.pow((double) row.get(1) / (double) row.get(0), step / 12.0);
                  double best =
                      IntStream.range(0, 1 << ITEMS)
                          .mapToDouble(other -> value(other, type, profit))
                          .max()
                          .orElseThrow();
                  assertThat(value(set, type, profit))
                      .as("at %s", type)
                      .isCloseTo(best, within(1e-9));
                }
              });
    }
  }

  private static double linear(double cost) {
    return Math.pow(Math.max(0, 1.5 - cost) / 2, 2);
  }

  /** Newton's method on {@code w e^w = x}. */
  private static double lambert(double x) {
    double w = Math.log1p(x);
    for (int round = 0; round < 8; round++) {
      w -= (w - x * Math.exp(-w)) / (1 + w);
    }
    return w;
  }

  static Stream<Arguments> demands() {
    DoubleUnaryOperator linear = VariableMarkupsTest::linear;
    return Stream.of(
        Arguments.of("(max(0, 1.5 - " + COST + ") / 2)^2", linear),
        Arguments.of("max(0, 1.5 - sum((z / cost[i, m])^4 for i in S)^-0.25)^2 / 4", linear),
        Arguments.of("max((p - " + COST + ") * max(0, 1.5 - p) over p in [0, 100])", linear),
        Arguments.of("-min((" + COST + " - p) * (1.5 - p) over p in [0, 1.5])", linear),
        Arguments.of(
            "lambertw(exp(1 - 3 * " + COST + "))",
            (DoubleUnaryOperator) cost -> lambert(Math.exp(1 - 3 * cost))),
        Arguments.of(
            "normcdf(2 - 3 * " + COST + ") / 2",
            (DoubleUnaryOperator) cost -> Erf.erfc((3 * cost - 2) / Math.sqrt(2)) / 4),
        Arguments.of(
            "min(0.4, 0.3 * max(0, 2 - " + COST + "))",
            (DoubleUnaryOperator) cost -> Math.min(0.4, 0.3 * Math.max(0, 2 - cost))));
  }

  @ParameterizedTest
  @MethodSource("demands")
  void aPolicyIsProvedAndIsEnumerations(String formula, DoubleUnaryOperator profit) {
    for (int seed = 0; seed < Integer.getInteger("industries", 2); seed++) {
      Industry industry = new Industry(seed);
      industry.assertBest(Job.of(Verb.POLICY, industry.model(formula)).run(), profit);
    }
  }

  @Test
  void aSetThatIsBestOnlyInANarrowBandIsFound() {
    Model model =
        Model.of(
            Map.of(
                "model",
                "formula",
                "items",
                Folder.table("item", List.of("A", "B")),
                "type_range",
                List.of(1, 9),
                "payoff",
                "('A' in S) * (1 - 1e4 * (z - 3.3)^2) + ('B' in S) * (z^3 - 8 * z)"));
    Result policy = Job.of(Verb.POLICY, model).run();
    assertThat(policy.status()).isEqualTo(Result.Status.OPTIMAL);
    assertThat(Folder.numbers(policy, "intervals", "from"))
        .containsExactly(new double[] {1, Math.sqrt(8), 3.29, 3.31}, within(1e-9));
  }

  @Test
  void theUnitsOfAnItemTieWithoutSpoilingTheProof() {
    Model model =
        Model.of(
            Map.of(
                "model",
                "formula",
                "items",
                Folder.table("item", List.of("A"), "levels", new int[] {8}),
                "type_range",
                List.of(0.1, 3),
                "payoff",
                "9 * log(1 + z * sum(1 for i in S)) - sum(1 for i in S)"));
    Result policy = Job.of(Verb.POLICY, model).run();
    assertThat(policy.status()).isEqualTo(Result.Status.OPTIMAL);
    double rise = Math.expm1(1.0 / 9);
    assertThat(Folder.numbers(policy, "intervals", "from"))
        .containsExactly(
            Grids.vector(9, units -> units == 0 ? 0.1 : rise / (1 - (units - 1) * rise)),
            within(1e-9));
  }

  @Test
  void payoffsThatJumpAreNotClaimedToBeProved() {
    Result policy = Job.of(Verb.POLICY, new Industry(1).model(COST + " < 0.5")).run();
    assertThat(policy.status()).isEqualTo(Result.Status.LIMIT);
    assertThat(policy.message()).contains("jump");
    assertThat(
            Job.of(
                    Verb.POLICY,
                    new Industry(1)
                        .model(
                            "max(0, max((p - min(cost[i, m] for i in S)) * exp(-p / z) over p in"
                                + " [0, 99]))"))
                .run()
                .status())
        .isEqualTo(Result.Status.LIMIT);
  }

  private static double outcome(String formula) {
    Model model =
        Model.of(
            Map.of(
                "model",
                "formula",
                "items",
                Folder.table("item", List.of("A")),
                "payoff",
                "sum(1 for i in S)",
                "outcomes.it",
                formula));
    return Folder.numbers(Job.of(Verb.SOLVE, model).run(), "outcomes", "value")[0];
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lambertw(1)|0.5671432904097838",
        "lambertw(-exp(-1))|-1",
        "lambertw(-0.3 * exp(-0.3))|-0.3",
        "lambertw(500 * exp(500))|500",
        "lambertw(0)|0",
        "normcdf(1.959963984540054)|0.975",
        "argmax((p - 2) * p^-4 over p in [0, 50])|2.6666666666666667",
        "max((p - 2) * exp(-p) over p in [0, 1000])|0.049787068367863944",
        "argmax((p - 1.4999) * max(0, 1.5 - p) over p in [0, 1000])|1.49995",
        "argmax((p - 1) * (exp(-p) + 1e-5 * (p < 50000)) / 1e9 over p in [0, 40000])|40000",
        "argmax(exp(-(p - 1)^2) + 2 * exp(-1e6 * (p - 77)^2) over p in [-100, 100])|77",
        "argmax(min(p, 3 - 2 * p) over p in [0, 9])|1",
        "max(p * sum(1 for i in S) over p in [1, 2])|2",
        "min(sum((p - 3)^2 + 1 for i in items) over p in [9, 0])|1"
      })
  void aFunctionHasItsKnownValue(String formula, double value) {
    assertThat(outcome(formula)).isCloseTo(value, within(1e-11 * (1 + Math.abs(value))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "argmax(p - sum(cost[i, m] for i in S) * p^2 over p in [0, 1])|can only be reported",
        "max(exp(-p * sum(cost[i, m] for i in S)) * p over p in [0, 1])|one quantity in which it is"
            + " linear",
        "max(sum(p * cost[i, m] for i in S) over p in [0, 1])|cannot stand in a loop over S",
        "max(m over m in [0, 1])|already in use",
        "sum(p over p in [0, 1])|takes a loop",
        "max(p over p in 1)|a range, as in",
        "argmax(1)|a formula and a range"
      })
  void aBadChoiceOfANumberIsExplained(String formula, String message) {
    assertThatThrownBy(() -> Job.of(Verb.SOLVE, new Industry(0).model(formula)).run())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aBestPriceUnderCesScalesWithTheType() {
    Industry industry = new Industry(3);
    Model model =
        industry.model(
            "z^3 * max(0, max((p - min(cost[i, m] for i in S)) * p^-4 over p in [0.1, 90]))");
    Result closed =
        Job.of(
                Verb.POLICY,
                industry.model("z^3 * 27 / 256 * max(0, max(cost[i, m]^-3 for i in S))"))
            .run();
    assertThat(Folder.numbers(Job.of(Verb.POLICY, model).run(), "intervals", "from"))
        .containsExactly(Folder.numbers(closed, "intervals", "from"), within(1e-9));
  }

  @Test
  void freeEntryHoldsUnderEnumerationAndQuadrature() {
    Industry industry = new Industry(5);
    Model model =
        industry
            .model("(max(0, choke - " + COST + ") / 2)^2")
            .with(
                Map.of(
                    "unknowns.choke",
                    1,
                    "conditions",
                    List.of("mean(payoff) == 9"),
                    "types",
                    Map.of("distribution", "pareto", "shape", 2, "maximum", 12)));
    double choke = EquilibriumTest.values(Job.of(Verb.SOLVE, model).run(), "unknowns")[0];
    int points = 1500;
    double mean =
        Grids.sum(
            points,
            k -> {
              double type = Math.pow(12, (k + 0.5) / points);
              double best =
                  IntStream.range(0, 1 << ITEMS)
                      .mapToDouble(
                          set ->
                              industry.value(
                                  set, type, cost -> Math.pow(Math.max(0, choke - cost) / 2, 2)))
                      .max()
                      .orElseThrow();
              return best * 2 / (type * type) * Math.log(12) / points / (1 - 1.0 / 144);
            });
    assertThat(mean).isCloseTo(9, within(2e-5));
  }

  @Test
  void aParetoWithAMaximumIsDrawnAndIntegratedAlike() {
    Model model =
        Model.of(
            Map.of(
                "model",
                "formula",
                "items",
                Folder.table("item", List.of("A")),
                "payoff",
                "sum(z - 1.5 for i in S)",
                "outcomes.logged",
                "log(z)",
                "types",
                Map.of("distribution", "pareto", "shape", 1, "maximum", 2)));
    Result policy = Job.of(Verb.POLICY, model).run();
    assertThat(Folder.numbers(policy, "shares", "share")[0]).isCloseTo(1.0 / 3, within(1e-12));
    assertThat(Folder.numbers(policy, "outcomes", "mean")[0])
        .isCloseTo(1 - Math.log(2), within(1e-12));
    Result drawn = Job.of(Verb.SIMULATE, model).with(Option.DRAWS, 20_000L).run();
    assertThat(Folder.numbers(drawn, "shares", "share")[0]).isCloseTo(1.0 / 3, within(0.01));
    assertThat(Arrays.stream(Folder.numbers(drawn, "agents", "type")).max().orElseThrow())
        .isBetween(1.99, 2.0);
  }
}
