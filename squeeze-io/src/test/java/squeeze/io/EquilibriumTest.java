package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Equilibria around formulas, against closed forms and the built-in economies. */
class EquilibriumTest {
  /** One market, so a firm operates or not. */
  static final String MELITZ =
      """
      model = 'formula'
      items = 'home.csv'
      payoff = 'profit - sum(fixed_cost[i] for i in S)'
      conditions = ['mean(payoff) == entry_cost']
      [unknowns]
      demand = {}
      [definitions]
      profit = 'demand * z^3 * sum(size[i] for i in S)'
      [aggregates]
      survivors = "mean('H' in S)"
      [parameters]
      entry_cost = 0.5
      [types]
      distribution = 'pareto'
      shape = 4.5
      [[scenarios.dear]]
      change = 'fixed_cost'
      scale = 2
      """;

  private static final Offset<Double> CLOSE = within(1e-8);

  private Folder folder;

  @BeforeEach
  void writeModels(@TempDir Path path) {
    folder =
        new Folder(path).write("home.csv", "item,size,fixed_cost\nH,1,2\n").write("m.toml", MELITZ);
  }

  /** Mean profit is 2 f times the share that survives, which is {@code (demand / f)^1.5}. */
  private static double demand(double fixedCost, double entryCost) {
    return fixedCost * Math.pow(entryCost / (2 * fixedCost), 2.0 / 3);
  }

  static double[] values(Result result, String table) {
    assertThat(result.status().isSuccess()).as(result.message()).isTrue();
    return Folder.numbers(result, table, "value");
  }

  private Result with(String verb, String more, String... options) {
    return folder.write("m.toml", MELITZ + more).run(verb, "m.toml", options);
  }

  private Result replacing(String verb, String old, String text, String... options) {
    assertThat(MELITZ).contains(old);
    return folder.write("m.toml", MELITZ.replace(old, text)).run(verb, "m.toml", options);
  }

  @Test
  void aMelitzIndustryHasItsClosedForm() {
    Result result = folder.run("compare", "m.toml", "scenario", "dear");
    assertThat(values(result, "unknowns")).containsExactly(new double[] {demand(4, 0.5)}, CLOSE);
    assertThat(Folder.numbers(result, "unknowns", "value_baseline"))
        .containsExactly(new double[] {demand(2, 0.5)}, CLOSE);
    assertThat(values(result, "aggregates")).containsExactly(new double[] {0.0625}, CLOSE);
    assertThat(Folder.numbers(result, "shares", "share_baseline"))
        .containsExactly(new double[] {0.125}, CLOSE);
    assertThat(result.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "entry_cost == mean(payoff)",
        "mean(payoff) - entry_cost == 0",
        "mean(payoff - entry_cost) == 0",
        "log(mean(payoff) / entry_cost) == 0",
        "1e9 * mean(payoff) == 5e8 + 0 * entry_cost",
        "mean(profit) == entry_cost + 2 * survivors",
        "min(demand, entry_cost - mean(payoff)) == 0",
        "0 == max(-demand, mean(payoff) - entry_cost)"
      })
  void aConditionMayBeSpelledInAnyWay(String condition) {
    assertThat(values(replacing("solve", "mean(payoff) == entry_cost", condition), "unknowns"))
        .containsExactly(new double[] {demand(2, 0.5)}, CLOSE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "demand = 1e-9",
        "demand = { start = 1e9 }",
        "demand = { start = '3 * entry_cost' }",
        "demand = { bounds = [0, inf] }",
        "demand = { bounds = [-inf, inf], start = 40 }",
        "demand = { bounds = [0.1, 0.9] }"
      })
  void theStartAndTheBoundsDoNotMatter(String unknown) {
    assertThat(values(replacing("solve", "demand = {}", unknown), "unknowns"))
        .containsExactly(new double[] {demand(2, 0.5)}, CLOSE);
  }

  @Test
  void aSearchLeavesAPlateauOnWhichNoFirmOperates() {
    Result result =
        folder.run(
            "solve", "m.toml", "set", "types.maximum=1.5", "set", "unknowns.demand.start=1e-3");
    double demand = values(result, "unknowns")[0];
    double cutoff = Math.cbrt(2 / demand);
    double profit =
        3 * demand * (Math.pow(cutoff, -1.5) - Math.pow(1.5, -1.5))
            - 2 * (Math.pow(cutoff, -4.5) - Math.pow(1.5, -4.5));
    assertThat(profit / (1 - Math.pow(1.5, -4.5))).isCloseTo(0.5, CLOSE);
  }

  @Test
  void policyAndSimulateAreAtTheEquilibrium() {
    Result policy = folder.run("policy", "m.toml");
    assertThat(Folder.numbers(policy, "intervals", "from")[1])
        .isCloseTo(Math.cbrt(2 / demand(2, 0.5)), CLOSE);
    assertThat(values(policy, "unknowns")).containsExactly(new double[] {demand(2, 0.5)}, CLOSE);
    assertThat(
            Folder.numbers(folder.run("simulate", "m.toml", "draws", "40000"), "shares", "share")[
                0])
        .isCloseTo(0.125, within(0.005));
  }

  @Test
  void aCalibrationSavesItsParametersAndColumns() {
    Result fit =
        with(
            "calibrate",
            """
            [calibrate]
            free = ['entry_cost', 'size']
            targets = ['survivors == 0.25', 'demand == 2']\
            """,
            "out",
            "fit");
    assertThat(values(fit, "parameters"))
        .containsExactly(new double[] {1, demand(2, 1) / 2}, CLOSE);
    assertThat(values(folder.run("solve", "fit/model.toml"), "unknowns"))
        .containsExactly(new double[] {2}, CLOSE);
    assertThat(values(folder.run("compare", "fit/model.toml", "scenario", "dear"), "aggregates"))
        .containsExactly(new double[] {0.125}, CLOSE);
  }

  @Test
  void aFittedColumnIsReadBackBesideDecimalCommas() {
    folder.write(
        "home.csv", "year;item;size;fixed_cost;note\n2020;H;1,5;2,0;=a\n2021;H;9,5;9,5;b\n");
    for (String read : List.of("", "read.decimal = ','\n")) {
      String model =
          read
              + MELITZ.replace("'home.csv'", "{ file = 'home.csv', where = { year = 2020 } }")
              + "[calibrate]\nfree = ['size']\ntargets = ['demand == 2']";
      String out = "fit" + read.length();
      folder.write("m.toml", model).run("calibrate", "m.toml", "out", out);
      assertThat(values(folder.run("solve", out + "/model.toml"), "unknowns"))
          .containsExactly(new double[] {2}, CLOSE);
    }
  }

  @Test
  void anEstimateTakesItsMomentsAtTheEquilibriumOfEachValue() {
    for (String moment :
        List.of(
            "survivors == 0.3",
            "demand == " + demand(2, 1.2),
            "quantile(z^3 * demand, 0.5) == " + demand(2, 1.2) * Math.pow(2, 2.0 / 3))) {
      Result result =
          with("estimate", "[estimate]\nfree = ['entry_cost']\nmoments = ['" + moment + "']");
      assertThat(Folder.numbers(result, "estimates", "estimate"))
          .as(moment)
          .containsExactly(new double[] {1.2}, within(1e-6));
    }
  }

  @Test
  void aStandardErrorAllowsForTheEquilibriumsResponse() {
    Result result =
        with(
            "estimate",
            """
            [estimate]
            free = ['entry_cost']
            moments = ['survivors == 0.3']
            standard_errors = ['0.01']\
            """);
    assertThat(Folder.numbers(result, "estimates", "std_error")[0]).isCloseTo(0.04, within(1e-5));
  }

  @Test
  void aSweepDrawsEachAggregate() throws IOException {
    Written sweep = Written.by(folder, "sweep", "m.toml", "vary", "entry_cost=0.5,1");
    assertThat(Folder.numbers(sweep.result(), "aggregates", "value"))
        .containsExactly(new double[] {0.125, 0.25}, CLOSE);
    assertThat(sweep.files("figures")).contains("survivors.svg", "demand.svg");
  }

  @Test
  void aScenarioSplitsItsEffectByWhatEachFirmDidBefore() {
    String groups =
        """
        exits = "mean(baseline('H' in S) * ('H' not in S))"
        lost = "mean(('H' not in S) * baseline(profit))"
        gained = "mean(('H' in S) * (profit - baseline(profit)))"
        rise = 'demand / baseline(demand)'
        doubled = 'mean(profit > 0 and baseline(profit) > 8)'
        before = 'baseline(survivors)'
        [parameters]\
        """;
    Result result = replacing("compare", "[parameters]", groups, "scenario", "dear");
    double rise = demand(4, 0.5) / demand(2, 0.5);
    // Mean profit is three times the fixed cost of those who survive.
    double kept = 3 * 4 * 0.0625;
    assertThat(values(result, "aggregates"))
        .containsExactly(
            new double[] {
              0.0625,
              0.0625,
              3 * 2 * 0.125 - kept / rise,
              kept - kept / rise,
              rise,
              0.125 / 8,
              0.125
            },
            CLOSE);
    assertThat(Folder.numbers(result, "aggregates", "value_baseline"))
        .containsExactly(new double[] {0.125, 0, 0, 0, 1, 0.125 / 8, 0.125}, CLOSE);
  }

  @Test
  void aScenarioMayHoldTheSetsOrAnUnknown() {
    Result sets = with("compare", "hold = 'S'", "scenario", "dear");
    assertThat(values(sets, "aggregates")).containsExactly(new double[] {0.125}, CLOSE);
    assertThat(values(sets, "unknowns"))
        .containsExactly(new double[] {demand(2, 0.5) * (0.5 + 4 * 0.125) / 0.75}, CLOSE);
    Result prices = with("compare", "[[scenarios.dear]]\nhold = ['demand']", "scenario", "dear");
    assertThat(values(prices, "aggregates"))
        .containsExactly(new double[] {0.125 * Math.pow(2, -1.5)}, CLOSE);
  }

  @Test
  void holdingOneOfSeveralUnknownsRelaxesTheConditionsThatAreNamed() {
    String two =
        MELITZ
                .replace("demand = {}", "demand = {}\nfirms = {}")
                .replace("entry_cost']", "entry_cost', 'firms * mean(profit) == 3']")
            + "hold = 'demand'\n";
    assertThatThrownBy(
            () -> folder.write("m.toml", two).run("compare", "m.toml", "scenario", "dear"))
        .hasMessageContaining("as in relax = [1]");
    Result result =
        folder.write("m.toml", two + "relax = [1]").run("compare", "m.toml", "scenario", "dear");
    assertThat(values(result, "unknowns"))
        .containsExactly(
            new double[] {demand(2, 0.5), 3 / (3 * 4 * 0.125 * Math.pow(2, -1.5))}, CLOSE);
  }

  @Test
  void anOriginThatCannotBreakEvenHasNoEntrants() {
    folder.write("origins.csv", "agent,talent,weight\nGood,1,0\nPoor,0.5,1\n");
    String model =
        MELITZ
            .replace(
                "conditions = ['mean(payoff) == entry_cost']",
                """
                agents = 'origins.csv'
                conditions = ['min(firms[a], entry_cost - mean(payoff, a)) == 0 for a in agents', 'sum(firms[a] * mean(profit, a) for a in agents) == 3']\
                """)
            .replace("demand = {}", "demand = {}\nfirms = { per = 'agents', bounds = [0, inf] }")
            .replace("z^3", "talent * z^3");
    double[] found = values(folder.write("m.toml", model).run("solve", "m.toml"), "unknowns");
    assertThat(found).containsExactly(new double[] {demand(2, 0.5), 4, 0}, CLOSE);
    assertThat(found[2]).isZero();
    assertThat(
            Folder.numbers(folder.run("policy", "m.toml", "origin", "poor"), "intervals", "from")[
                1])
        .isCloseTo(Math.cbrt(4 / demand(2, 0.5)), CLOSE);
    assertThatThrownBy(() -> folder.run("policy", "m.toml")).hasMessageContaining("--origin Good");
    folder.write("others.csv", "agent,talent\nOnly,2\n");
    assertThat(values(folder.run("solve", "m.toml", "agents", "others.csv"), "unknowns"))
        .containsExactly(new double[] {demand(2, 0.5) / 2, 4}, CLOSE);
  }

  @Test
  void agentsOfGivenTypesHaveARootOrANearestPoint() {
    folder.write("firms.csv", "agent,type\nA,1\nB,2\nC,3\n");
    assertThat(values(folder.run("solve", "m.toml", "agents", "firms.csv"), "unknowns"))
        .containsExactly(new double[] {3.5 / 27}, CLOSE);
    Result steps =
        replacing(
            "solve",
            "mean(payoff) == entry_cost",
            "survivors == 0.6 + 0 * entry_cost",
            "agents",
            "firms.csv");
    assertThat(steps.status()).isEqualTo(Result.Status.FAILED);
    assertThat(steps.message()).contains("means move in steps", "nearest point");
    assertThat(Folder.numbers(steps, "aggregates", "value"))
        .containsExactly(new double[] {2.0 / 3}, CLOSE);
  }

  @Test
  void startsShowASecondEquilibrium() {
    Result result =
        replacing(
            "solve",
            "mean(payoff) == entry_cost",
            "demand^2 + 2 * entry_cost == 2.05 * demand",
            "starts",
            "8");
    assertThat(result.scalars()).containsEntry("starts_agree", false);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("not unique"));
    assertThat(folder.write("m.toml", MELITZ).run("solve", "m.toml", "starts", "3").scalars())
        .containsEntry("starts_agree", true);
  }

  @Test
  void aFailureNamesTheEquationAndItsLabel() {
    Result result =
        replacing(
            "solve", "mean(payoff) == entry_cost", "mean(i in S) == 3 * entry_cost for i in items");
    assertThat(result.status()).isEqualTo(Result.Status.FAILED);
    assertThat(result.message())
        .contains("\"mean(i in S) == 3 * entry_cost\" of H", "its sides are 1 and 1.5");
    assertThat(
            folder.write("m.toml", MELITZ).run("solve", "m.toml", "set", "types.shape=2").message())
        .contains("too heavy");
    assertThat(folder.run("solve", "m.toml", "time-limit", "0").status())
        .isEqualTo(Result.Status.LIMIT);
  }

  @Test
  void checkCountsTheConditionsAndNamesWhatIsLoose() {
    assertThat(folder.run("check", "m.toml").message())
        .contains("There is 1 condition for 1 unknown (demand).");
    String loose =
        MELITZ
            .replace("demand = {}", "demand = {}\nwage = {}")
            .replace("'demand *", "'demand / wage *")
            .replace("entry_cost']", "entry_cost', '4 * survivors == entry_cost']");
    Result result = folder.write("m.toml", loose).run("check", "m.toml");
    assertThat(result.status()).isEqualTo(Result.Status.FAILED);
    assertThat(result.message())
        .containsPattern("nothing pins down (demand|wage): it can move together with");
    assertThat(folder.run("solve", "m.toml").warnings())
        .anyMatch(warning -> warning.contains("one of many solutions"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "demand = {}|demand = {}; wage = {}|nothing pins down wage: no equation depends on it",
        "conditions = ['mean(payoff) == entry_cost']|conditions = []|0 equations cannot determine 1"
            + " unknown (demand)",
        "== entry_cost|>= entry_cost|write min(a, b) == 0",
        "== entry_cost|== baseline(entry_cost)|cannot use baseline",
        "mean(payoff) ==|payoff ==|goes inside mean",
        "['mean(payoff) == entry_cost']|[\"mean(payoff, 'X') == entry_cost\"]|there are no agents"
            + " by name",
        "demand * z^3|mean(z) * demand * z^3|make it an unknown",
        "demand = {}|demand = 0|positive unless it has bounds",
        "demand = {}|demand = { start = 5, bounds = [0, 1] }|outside its bounds",
        "demand = {}|demand = { start = 'demand' }|only parameters and tables",
        "demand = {}|demand = { per = 'markets' }|unknown table",
        "demand = {}|demand = { per = 'items' }|needs 1 subscript",
        "demand = {}|demand = { begin = 1 }|unknown key",
        "survivors =|entry_cost =|is taken",
        "scale = 2|scale = 2; hold = 'wage'|neither S",
        "scale = 2|scale = 2; [calibrate]; free = ['demand']|solved for anyway",
        "scale = 2|scale = 2; [calibrate]; free = ['size', 'entry_cost']; targets = ['demand =="
            + " 1']|1 equation cannot determine 2 free numbers",
        "shape = 4.5|shape = 4.5; maximum = 0.5|above the minimum"
      })
  void aBadModelGetsOneClearError(String old, String text, String message) {
    assertThatThrownBy(() -> replacing("check", old, text.replace("; ", "\n")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aParameterMayStillBeNamedAgentsOrConditions() {
    folder.write(
        "m.toml",
        """
        model = 'formula'
        items = 'home.csv'
        payoff = 'agents * conditions * sum(1 for i in S)'
        [parameters]
        agents = 1\
        """);
    assertThat(folder.run("solve", "m.toml", "set", "agents=2", "set", "conditions=3").scalars())
        .containsEntry("value", 6.0);
    assertThatThrownBy(() -> folder.run("solve", "m.toml", "set", "conditions=3", "draws", "5"))
        .hasMessageContaining("has no [unknowns]");
  }

  @Test
  void aScenarioDrawsWhatChangedAndMapsPlaces() throws IOException {
    folder.write("home.csv", "item,size,fixed_cost\nDEU,1,2\nFRA,1,3\nITA,2,5\n");
    folder.write(
        "m.toml",
        MELITZ.replace("survivors = \"mean('H' in S)\"", "'Map' = 'mean(j in S) for j in items'"));
    Written result = Written.by(folder, "compare", "m.toml", "scenario", "dear");
    assertThat(result.files("figures"))
        .contains("changes.svg", "map-changes.svg", "map-changes-map.svg", "share-changes.svg");
    assertThat(result.finding()).contains("demand rises by");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 1e-6, 1e12})
  void aConditionWithOneSideIsMetInAnyUnits(double unit) {
    folder.write("home.csv", "item,size,fixed_cost\nH,1," + 2 * unit + "\n");
    Result result =
        replacing("solve", "mean(payoff) == entry_cost", "mean(payoff - " + unit / 2 + ") == 0");
    assertThat(values(result, "unknowns")[0] / unit).isCloseTo(demand(2, 0.5), CLOSE);
  }

  @Test
  void aProfitThatOnlyFadesAwayIsNoRoot() {
    assertThat(replacing("solve", "entry_cost = 0.5", "entry_cost = 0").status())
        .isEqualTo(Result.Status.FAILED);
  }

  @Test
  void fewEntrantsAreNotTakenForNone() {
    folder.write(
        "m.toml",
        MELITZ
            .replace("demand = {}", "demand = {}\nfirms = { start = 1e-12, bounds = [0, inf] }")
            .replace(
                "'mean(payoff) == entry_cost'",
                "'min(firms, entry_cost - mean(payoff)) == 0', 'firms * demand == 1e-12'"));
    double[] values = values(folder.run("solve", "m.toml"), "unknowns");
    assertThat(values[0]).isCloseTo(demand(2, 0.5), CLOSE);
    assertThat(values[1] * 1e12).isCloseTo(1 / demand(2, 0.5), CLOSE);
  }

  @Test
  void aPositiveUnknownThatShouldBeZeroGetsAdvice() {
    Result result =
        folder
            .write(
                "m.toml",
                MELITZ
                    .replace("demand = {}", "demand = {}\nfirms = {}")
                    .replace("entry_cost']", "entry_cost', 'firms + demand == 0.3']"))
            .run("solve", "m.toml");
    assertThat(result.message()).contains("firms has fallen almost to 0");
  }
}
