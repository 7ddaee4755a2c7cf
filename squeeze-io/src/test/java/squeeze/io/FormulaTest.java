package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static squeeze.io.Folder.column;
import static squeeze.io.Folder.numbers;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import squeeze.io.options.Verb;

/** The language, on synthetic tables small enough to work out by hand. */
class FormulaTest {
  private static final String MODEL =
      """
      model = "formula"
      items = "items.csv"
      payoff = "z * sqrt(reach) - sum(fixed_cost[i] for i in S)"
      [definitions]
      reach = "sum(a[i] for i in S)"
      [parameters]
      two = 2
      [tables]
      markets = "markets.csv"
      regions = "regions.csv"
      years = "years.csv"
      w = "w.csv"
      link = "link.csv"
      toll = "toll.csv"
      """;

  private Folder folder;

  @BeforeEach
  void writeModel(@TempDir Path path) {
    folder =
        new Folder(path)
            .write("f.toml", MODEL)
            .write(
                "items.csv",
"""
item,fixed_cost,a,region,zone,gap,unit cost
A,1,4,North,1,,2
B,3,5,South,1,7,3
C,9,7,South,2,8,4
""")
            .write("markets.csv", "market,size\nX,10\nY,20\n")
            .write("regions.csv", "region,tax\nNorth,0.1\nSouth,0.3\n")
            .write("years.csv", "year\n2001\n2002\n")
            .write("w.csv", "item,X,Y\nA,1,2\nB,3,4\nC,5,6\n")
            .write("link.csv", "from,to,link\nA,B,0.5\nC,A,-2\n")
            .write("toll.csv", "region,toll\nSouth,7\n");
  }

  private Model model() {
    return Model.read(folder.path.resolve("f.toml"));
  }

  private Result run(Verb verb, Object... keys) {
    Map<String, Object> more = new LinkedHashMap<>();
    IntStream.range(0, keys.length / 2)
        .forEach(at -> more.put((String) keys[2 * at], keys[2 * at + 1]));
    return Job.of(verb, model().with(more)).run();
  }

  /** Each is worked out at the set {A, B}, both as the payoff and as an outcome. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
"""
-2^2 + 2**-1 * 4 | -2
2^3^2 / 4 / 2 - 1 - 1 | 62
1_000 + 1e-1 + .5 # a comment | 1000.6
(1 < 2 < 3) + (3 > 2 > 2) + (not 1 == 2) + (0 or 2 and 3) + (1 != 1) | 3
max(1, 5, two) + min(reach, 100) + abs(-1) + exp(log(2)) | 17
('a' in S) + 10 * ('C' in S) + 100 * ('C' not in S) | 101
sum(w[i, m] * size[m] for i in S for m in markets) | 160
sum(w[m, i] for m in markets for i in S) | 10
w['C', 'Y'] + size['X'] + a['B'] | 21
sum(tax[region[i]] + toll[region[i]] for i in S) | 7.4
sum(toll[r] for r in regions) | 7
sum(1 for i in S for j in items if region[i] == region[j] if i != j) | 1
sum(1 for i in S for j in S if zone[i] == zone[j]) + sum(1 for i in items if zone[i] == 2) | 5
sum(gap[i] for i in S if region[i] != 'north') | 7
sum(link[i, j] for i in S for j in S) + sum(link[j, 'A'] for j in items) | -1.5
sum(a[i] * sum(link[i, j] for j in S) for i in S) | 2
sum(t - 2000 for t in years if t > 2001) | 2
prod(`unit cost`[i] for i in S) + prod(-a[i] for i in S) | 26
sum(a[i] for i in S if a[i] > 9) + prod(a[i] for i in S if 0) + exp(max(a[i] for i in S if 0)) | 1
min(sum(w[i, m] for i in S) for m in markets) + max(link[i, j] for i in S for j in S) | 4.5
(prod(a[i] for i in S) >= 20) + (reach / 49 * 49 == 9) + (reach * 0.1 <= 0.3 * sqrt(reach)) | 3
sum(a[j] for i in items for j in items if i < j) | 19
sum((i in S) / (9 - fixed_cost[i]) * 24 - 1 / (9 - fixed_cost[i]) * (i in S) * 0 for i in items if i != 'C') - sum(1 / (9 - fixed_cost[i]) * (i in S) + (i in S) for i in items) * 24 | -48
0^sum(1 for i in S) + 2^reach + reach^('A' in S) | 521
""")
  void values(String formula, double value) {
    Result result =
        run(
            Verb.SOLVE,
            "payoff",
            formula,
            "outcomes.same",
            formula,
            "constraints",
            List.of("('A' in S) + ('B' in S) - ('C' in S) == 2"));
    assertThat((double) result.scalars().get("value")).isCloseTo(value, within(1e-12));
    assertThat(numbers(result, "outcomes", "value")[0]).isCloseTo(value, within(1e-12));
  }

  /** The second column is what the carets stand under. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
"""
1 + raech | raech | did you mean "reach"?
sum(fixed_cots[i] for i in S) | fixed_cots[i] | did you mean "fixed_cost"?
sum(a for i in S) | a | it needs a subscript
sum(a[i] for i in market) | market | did you mean "markets"?
sum(size[i] for i in S) | i | must be some market
sum(a[i] for i in S if reach > 1) | reach > 1 | an if tests data only
sum(a[i] for i in S if gap[i] > 1) | gap[i] > 1 | undefined somewhere
sum(a[i] for i in S if region[i] == 'Norht') | 'Norht' | did you mean "North"?
sum(a[i] for i in S for i in S) | i | already in use
sum(i for i in S) | i | where a number is needed
'D' in S | 'D' | unknown item "D"
2 reach | reach | is an operator missing?
2 * (1 + reach | ( | never closes
reach = 1 | = | write ==
lg(reach) | lg(reach) | did you mean "log"?
reach[1] | reach[1] | takes no subscript
sum(1, 2) | sum(1, 2) | takes a loop
a[i] for i in items | a[i] | the payoff is one number
1 if reach else 0 | if | a condition is a factor
""")
  void anErrorPointsIntoTheFormula(String formula, String culprit, String message) {
    assertThatThrownBy(() -> run(Verb.SOLVE, "payoff", formula))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message)
        .satisfies(
            error -> {
              List<String> lines = error.getMessage().lines().toList();
              assertThat(lines.get(1).substring(lines.get(2).indexOf('^'), lines.get(2).length()))
                  .isEqualTo(culprit);
            });
  }

  static Stream<Arguments> refusals() {
    Map<String, String> doubling = new HashMap<>(Map.of("d0", "reach"));
    IntStream.range(1, 20)
        .forEach(at -> doubling.put("d" + at, "d" + (at - 1) + " + d" + (at - 1)));
    return Stream.of(
        Arguments.of("payoff", "1 + ".repeat(6000) + 1, "at most 20000 characters"),
        Arguments.of("payoff", "(".repeat(5000) + 1 + ")".repeat(5000), "at most 100 deep"),
        Arguments.of("payoff", "-".repeat(5000) + 1, "at most 100 deep"),
        Arguments.of("payoff", "2*".repeat(5000) + 1, "at most 100 deep"),
        Arguments.of(
            "payoff",
            "sum(1"
                + IntStream.range(0, 19)
                    .mapToObj(at -> " for i" + at + " in items")
                    .collect(Collectors.joining())
                + ")",
            "over the limit of 25,000,000"),
        Arguments.of("definitions", doubling, "at most 50000 pieces"),
        Arguments.of("definitions.reach", "reach + 1", "in terms of itself"),
        Arguments.of("definitions.two", "1", "is taken in [parameters]"),
        Arguments.of("definitions.each", "a[i] for i in S", "runs over items, not S"),
        Arguments.of("outcomes.size", "1", "already has a column"),
        Arguments.of("parameters.tow", 1, "no formula has this name"),
        Arguments.of("type_exponent", 2, "write the power of z"),
        Arguments.of(
            "payoff", "sqrt(reach - 4)", "is undefined, through sqrt(reach - 4), at the set {}"),
        Arguments.of("payoff", "1 / reach", "is infinite, through 1 / reach, at the set {}"),
        Arguments.of("payoff", "sum(gap[i] for i in S)", "at the set {A}; gap is blank for \"A\""),
        Arguments.of("payoff", "log(0 * reach)", "no set is allowed"),
        Arguments.of("constraints", "reach >= 17", "no set is allowed"),
        Arguments.of("constraints", "reach < 5", "with <=, >= or =="),
        Arguments.of("constraints", "reach^2 <= 5", "must be linear"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource
  void refusals(String key, Object value, String message) {
    assertThatThrownBy(() -> run(Verb.SOLVE, key, value))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aLongSumIsNotDeep() {
    assertThat(run(Verb.SOLVE, "payoff", "1 + ".repeat(4000) + "reach").scalars())
        .containsEntry("value", 4016.0);
  }

  /**
   * The sets {}, {A}, {A, B} and {A, B, C} earn 0, 2, 3 and 4 and cost 0, 1, 4 and 13, so a factor
   * of 0.5, 3 and 9 is a cutoff.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
z * sqrt(reach) - COST | | 0.5 | 3 | 9
sqrt(z * reach) - COST - z^7 | | 0.25 | 9 | 81
(z^3 * sqrt(reach) - z * COST) / 2 | | 0.7071067811865476 | 1.7320508075688772 | 3
sqrt(reach) - COST / z | | 0.5 | 3 | 9
sum(z * (i == 'A') * sqrt(reach) - fixed_cost[i] * (i in S) for i in items) | 10 | 0.5 | 3 | 9
sum(z * (i == 'A') * sqrt(reach) + (z - z) * (i in S) for i in items) - COST | | 0.5 | 3 | 9
log(1 + z) * sqrt(reach) - COST | | 0.6487212707001282 | 19.085536923187668 | 8102.083927575384
log(z) * sqrt(reach) - COST | | 1.6487212707001282 | 20.085536923187668 | 8103.083927575384
exp(z) / 4 * sqrt(reach) - COST | | 0.6931471805599453 | 2.4849066497880004 | 3.58351893845611
10 * z / (1 + z) * sqrt(reach) - COST | 100 | 0.05263157894736842 | 0.42857142857142855 | 9
""")
  void aRisingFactorHasExactCutoffs(
      String payoff, Double end, double first, double second, double third) {
    Result result =
        run(
            Verb.POLICY,
            "payoff",
            payoff.replace("COST", "sum(fixed_cost[i] for i in S)"),
            "type_range",
            end == null ? null : List.of(0, end));
    assertThat(result.status()).isEqualTo(Result.Status.OPTIMAL);
    assertThat(result.scalars())
        .containsEntry("interaction", payoff.startsWith("log(z)") ? "mixed" : "substitutes");
    assertThat(numbers(result, "intervals", "from"))
        .containsExactly(new double[] {0, first, second, third}, within(1e-12 * third));
    assertThat(numbers(result, "intervals", "to")[3])
        .isEqualTo(end == null ? Double.POSITIVE_INFINITY : end);
  }

  @Test
  void aPayoffThatDoesNotScaleNeedsARangeAndIsThenProved() {
    String nested = "(z + reach)^2 - 100 * sum(fixed_cost[i] for i in S)";
    assertThatThrownBy(() -> run(Verb.POLICY, "payoff", nested))
        .hasMessageContaining("needs a finite type_range");
    Result proved = run(Verb.POLICY, "payoff", nested, "type_range", List.of(0, 100));
    assertThat(proved.status()).isEqualTo(Result.Status.OPTIMAL);
    assertThat(numbers(proved, "intervals", "from"))
        .containsExactly(new double[] {0, 84 / 8.0, 235 / 10.0, 725 / 14.0}, within(1e-9));
    Result searched =
        run(
            Verb.POLICY,
            "payoff",
            "z * reach / (z + reach) - sum(fixed_cost[i] for i in S)",
            "type_range",
            List.of(1, 5));
    assertThat(searched.status()).isEqualTo(Result.Status.OPTIMAL);
    assertThat(numbers(searched, "intervals", "from"))
        .containsExactly(new double[] {1, 4 / 3.0}, within(1e-9));
  }

  /**
   * Types are Pareto with a minimum of 1 and a shape of 2, so a share of 1/9 has B, and 1/81 has C.
   */
  @Test
  void aPolicyIntegratesOutcomesOverTypes() {
    Result result =
        run(
            Verb.POLICY,
            "types.distribution",
            "pareto",
            "types.shape",
            2,
            "outcomes.revenue",
            "z * sqrt(reach)",
            "outcomes.large",
            "revenue > 12",
            "outcomes.logs",
            "log(z)",
            "outcomes.capped",
            "min(z, 2)",
            "outcomes.plants",
            "sum(1 for i in S if region[i] == r) for r in regions",
            "outcomes.above",
            "z > size[m] for m in markets");
    assertThat(column(result, "outcomes", "label"))
        .containsExactly("", "", "", "", "North", "South", "X", "Y");
    assertThat(numbers(result, "outcomes", "mean"))
        .containsExactly(
            new double[] {
              4 + 2 / 3.0 + 2 / 9.0, 1 / 16.0, 0.5, 1.5, 1, 1 / 9.0 + 1 / 81.0, 0.01, 0.0025
            },
            within(1e-11));
  }

  @Test
  void lognormalTypesToo() {
    Result result =
        run(
            Verb.POLICY,
            "types.distribution",
            "lognormal",
            "types.log_sd",
            0.5,
            "outcomes.square",
            "z^2",
            "outcomes.variance",
            "log(z)^2",
            "outcomes.half",
            "z <= 1");
    assertThat(numbers(result, "outcomes", "mean"))
        .containsExactly(new double[] {Math.exp(0.5), 0.25, 0.5}, within(1e-11));
  }

  @Test
  void dimensionsGiveTheRegionsOfTheBuiltInKind() {
    Model builtIn =
        Model.of(
            Map.of(
                "model",
                "ces",
                "exponent",
                0.5,
                "type_exponent",
                2,
                "items",
                folder.path.resolve("items.csv"),
                "markets",
                Folder.table("market", List.of("X", "Y"), "size", List.of(10, 20)),
                "potentials",
                folder.path.resolve("w.csv"),
                "dimensions.a",
                List.of(0, 9),
                "type_range",
                List.of(0, 2)));
    Result formula =
        run(
            Verb.POLICY,
            "payoff",
            "z^2 * sum(size[m] * sum(w[i, m] for i in S)^0.5 for m in markets) - sum(fixed_cost[i]"
                + " + shift * a[i] for i in S)",
            "dimensions.shift",
            List.of(0, 9),
            "type_range",
            List.of(0, 2));
    Result expected = Job.of(Verb.POLICY, builtIn).run();
    assertThat(column(formula, "regions", "set"))
        .hasSizeGreaterThan(2)
        .isEqualTo(column(expected, "regions", "set"));
    assertThat(numbers(formula, "vertices", "scale"))
        .containsExactly(numbers(expected, "vertices", "scale"), within(1e-9));
    assertThatThrownBy(
            () ->
                run(
                    Verb.POLICY,
                    "payoff",
                    "sqrt(reach + shift)",
                    "dimensions.shift",
                    List.of(0, 9)))
        .hasMessageContaining("must be affine");
  }

  @Test
  void checkExplainsEachTermAndNamesThoseThatClash() {
    Result result =
        run(
            Verb.CHECK,
            "payoff",
            "z * sqrt(reach) + log(1 + reach) + sum(link[i, j] for i in S for j in S if i == 'A')");
    assertThat(column(result, "terms", "term"))
        .containsExactly(
            "sqrt(reach)", "log(1 + reach)", "sum(link[i, j] for i in S for j in S if i == 'A')");
    assertThat(column(result, "terms", "interaction"))
        .containsExactly("substitutes", "substitutes", "complements");
    assertThat(result.scalars()).containsEntry("interaction", "mixed");
    assertThat(result.message())
        .contains("sqrt(reach) makes substitutes, but sum(link", "a policy is exact");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
reach / (1 + reach) | substitutes
reach - reach^2 / 100 + log(1 + reach) | substitutes
reach * exp(-reach / 10) | substitutes
reach * exp(-reach) | mixed
sqrt(sum(sum(w[i, m] for i in S)^0.5 for m in markets)) | substitutes
sum(sum(w[i, m] for i in S)^0.5 for m in markets)^3 | mixed
reach^2 * exp(sum(w[i, 'X'] for i in S)) | complements
max(1, max(a[i] for i in S)) | substitutes
min(9, min(a[i] for i in S)) | complements
1 - prod(1 - (a[i] - 4) / 3 for i in S) | substitutes
sum(link[i, j] for i in S for j in S) | mixed
min(reach, 6) + (reach > 0) | substitutes
""")
  void whatIsProved(String payoff, String interaction) {
    assertThat(run(Verb.CHECK, "payoff", payoff).scalars())
        .containsEntry("interaction", interaction);
  }

  @Test
  void namesAreSetFromTheCommandLineAndSwept() {
    String payoff = "payoff=two * sqrt(reach) * age - sum(fixed_cost[i] for i in S)";
    assertThat(
            folder
                .run(
                    "solve",
                    "f.toml",
                    "set",
                    payoff,
                    "set",
                    "age=2",
                    "set",
                    "two=5",
                    "set",
                    "constraints=sum(w[i, 'X'] for i in S) <= 4")
                .scalars())
        .containsEntry("value", 26.0);
    assertThat(
            folder
                .run(
                    "solve",
                    "f.toml",
                    "set",
                    "type=10",
                    "set",
                    "constraints=[\"reach <= 7\", \"('A' in S) <= 0\"]")
                .scalars())
        .containsEntry("set", List.of("B"));
    assertThatThrownBy(() -> folder.run("solve", "f.toml", "set", "agee=2"))
        .hasMessageContaining("unknown key \"agee\"");
    Result sweep =
        folder.run("sweep", "f.toml", "set", payoff, "set", "age=1", "vary", "parameters.two=1,10");
    assertThat(numbers(sweep, "points", "value")).containsExactly(1, 27);
  }

  @Test
  void builtInKindsTakeConstraints() {
    folder.write(
        "facility.toml",
        "model = 'facility'\n"
            + "items = 'items.csv'\n"
            + "profits = 'w.csv'\n"
            + "type = 10\n"
            + "constraints = ['sum(1 for i in S if region[i] == r) == 1 for r in regions',"
            + " 'sum(fixed_cost[i] for i in S) <= budget']\n"
            + "parameters.budget = 9\n"
            + "tables.regions = 'regions.csv'\n");
    assertThat(folder.run("solve", "facility.toml").scalars())
        .containsEntry("set", List.of("A", "B"))
        .containsEntry("value", 66.0);
    assertThat(
            numbers(folder.run("policy", "facility.toml", "set", "budget=10"), "intervals", "from"))
        .containsExactly(0, 1.5);
    assertThatThrownBy(() -> folder.run("check", "facility.toml", "set", "budget=3"))
        .hasMessageContaining("no set is allowed");
    assertThatThrownBy(() -> folder.run("solve", "facility.toml", "method", "branching"))
        .hasMessageContaining("cannot take constraints");
  }

  /** No huge number that the best set escapes may cost it any digits. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
"""
log(16 - reach) | "" | 2.772588722239781
-min(10 / a[i] + 1e20 * (i == 'C') for i in S) - sum(0.3 for i in S) | B | -2.3
-sum(min(w[i, m] + 1e12 * (i == 'A') * (m == 'X') for i in S) for m in markets) - sum(0.7 for i in S) | AB | -6.4
-min(10 / a[i] for i in S) - 1e13 * (reach < 1) - sum(fixed_cost[i] / 10 for i in S) | B | -2.3
-1e13 * ('A' not in S) + 0.1 * reach - sum(fixed_cost[i] for i in S) | A | -0.6
""")
  void hardCorners(String payoff, String set, double value) {
    Result result = run(Verb.SOLVE, "payoff", payoff);
    assertThat(
            ((List<?>) result.scalars().get("set"))
                .stream().map(String::valueOf).collect(Collectors.joining()))
        .isEqualTo(set);
    assertThat((double) result.scalars().get("value")).isCloseTo(value, within(1e-12));
  }

  @Test
  void aConstraintHoldsWhereItsTwoSidesDifferOnlyByRounding() {
    assertThat(
            run(
                    Verb.SOLVE,
                    "payoff",
                    "reach",
                    "constraints",
                    "sum(0.9 for i in S) <= 0.3 * sum(3 for i in S)")
                .scalars())
        .containsEntry("value", 16.0);
  }

  @Test
  void aDimensionInAConditionIsNotAffine() {
    assertThatThrownBy(
            () ->
                run(
                    Verb.POLICY,
                    "payoff",
                    "sum(a[i] for i in S if a[i] > d)",
                    "dimensions.d",
                    List.of(0, 9)))
        .hasMessageContaining("must be affine");
  }

  @Test
  void aFactorThatRisesAndFallsGetsAProvedPolicy() {
    Result result =
        run(
            Verb.POLICY,
            "payoff",
            "z * (4 - z) * ('B' in S) - sum(fixed_cost[i] for i in S)",
            "type_range",
            List.of(0.1, 4));
    assertThat(result.status()).isEqualTo(Result.Status.OPTIMAL);
    assertThat(result.scalars()).doesNotContainKey("promise");
    assertThat(numbers(result, "intervals", "from"))
        .containsExactly(new double[] {0.1, 1, 3}, within(1e-9));
  }

  @Test
  void nestedComparisonsTakeNoLongerThanOthers() {
    assertThat(
            run(Verb.SOLVE, "payoff", "(".repeat(30) + "reach == 4)" + " == 1)".repeat(29))
                .scalars())
        .containsEntry("set", List.of("A"));
  }

  /** For a Pareto shape k, the mean of z^p is k / (k - p). */
  @Test
  void heavyTailsCountInFull() {
    Result result =
        run(
            Verb.POLICY,
            "types.distribution",
            "pareto",
            "types.shape",
            4.05,
            "outcomes.finite",
            "max(0, z^4 - 1)",
            "outcomes.by_rule",
            "(1 + z)^5",
            "outcomes.by_powers",
            "(z^5 - z^4.5) * 2");
    assertThat(numbers(result, "outcomes", "mean")[0]).isCloseTo(80, within(1e-8));
    assertThat(numbers(result, "outcomes", "mean"))
        .endsWith(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    Result lognormal =
        run(
            Verb.POLICY,
            "types.distribution",
            "lognormal",
            "types.log_sd",
            2.5,
            "outcomes.high",
            "max(0, z^4 - 1)",
            "outcomes.low",
            "max(0, z^-4 - 1)",
            "outcomes.power",
            "z^-4");
    assertThat(Arrays.stream(numbers(lognormal, "outcomes", "mean")).map(Math::log).toArray())
        .containsExactly(new double[] {50, 50, 50}, within(1e-9));
  }
}
