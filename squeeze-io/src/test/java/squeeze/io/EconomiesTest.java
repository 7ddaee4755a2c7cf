package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static squeeze.io.Folder.cells;
import static squeeze.io.Folder.column;
import static squeeze.io.Folder.numbers;
import static squeeze.io.Folder.table;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import squeeze.internal.numerics.Grids;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/** The verbs on small synthetic economies, whose own equilibria serve as data. */
class EconomiesTest {
  private static final List<String> NAMES = List.of("A", "B", "C", "D", "E");
  private static final double[] LABOR = {100, 60, 150, 80, 120};
  private static final Map<String, Object> ELASTICITIES =
      Map.of("model", "multinational", "sigma", 4, "interaction", 0.6, "pareto_shape", 4.95);
  private static final Map<String, Object> TAXES =
      Map.of(
          "model",
          "corporate-tax",
          "rho",
          6,
          "theta",
          7,
          "pareto_shape",
          1.3,
          "tradables_share",
          0.7,
          "consumption_share",
          0.75);
  private static final double[] RATES = {0.1, 0.3, 0.25, 0.2, 0.35};
  private static final List<String> FROM =
      NAMES.stream().flatMap(name -> Collections.nCopies(5, name).stream()).toList();
  private static final List<String> TO =
      Collections.nCopies(5, NAMES).stream().flatMap(List::stream).toList();

  @TempDir Path path;

  private static double[] byDistance(double level, double elasticity) {
    return Grids.vector(
        25,
        pair ->
            pair / 5 == pair % 5 ? 1 : level * Math.pow(Math.abs(pair / 5 - pair % 5), elasticity));
  }

  private static double[] all(double value) {
    return Grids.vector(5, country -> value);
  }

  private static Model model(Map<String, Object> parameters, Map<String, Object> tables) {
    Map<String, Object> keys = new HashMap<>(parameters);
    keys.putAll(tables);
    keys.put(
        "scenarios",
        Map.of(
            "dearer trade",
            List.of(
                Map.of(
                    "change",
                    "trade_cost",
                    "scale",
                    1.1,
                    "foreign",
                    true,
                    "from",
                    List.of("A", "b")))));
    return Model.of(keys);
  }

  private static Model multinational() {
    return model(
        ELASTICITIES,
        Map.of(
            "countries",
            table(
                "country",
                NAMES,
                "labor",
                LABOR,
                "productivity",
                all(1),
                "min_productivity",
                all(1),
                "entry_cost",
                all(0.3)),
            "pairs",
            table(
                "from",
                FROM,
                "to",
                TO,
                "trade_cost",
                byDistance(1.8, 0.3),
                "mp_cost",
                byDistance(1.4, 0.1),
                "fixed_cost",
                byDistance(1.5, 0.1))));
  }

  private static Model tax() {
    return model(
        TAXES,
        Map.of(
            "total_labor",
            500,
            "countries",
            table(
                "country",
                NAMES,
                "tax_rate",
                RATES,
                "productivity",
                all(1),
                "min_productivity",
                all(1),
                "plant_cost",
                new double[] {1, 1.2, 0.9, 1.5, 0.8},
                "entry_cost",
                all(1),
                "amenity",
                all(1),
                "portfolio_share",
                all(0.2)),
            "pairs",
            table(
                "from",
                FROM,
                "to",
                TO,
                "trade_cost",
                byDistance(1.5, 0.2),
                "mp_cost",
                byDistance(1.3, 0.1))));
  }

  private static Table pairData(Result truth) {
    return table(
        "from",
        FROM,
        "to",
        TO,
        "distance",
        byDistance(1, 1),
        "trade",
        column(truth, "pairs", "trade"),
        "mp_sales",
        column(truth, "pairs", "mp_sales"),
        "affiliates",
        column(truth, "pairs", "affiliates"));
  }

  private static Model multinationalData() {
    Result truth = Job.of(Verb.SOLVE, multinational()).run();
    double[] wage = numbers(truth, "countries", "wage");
    double[] entrants = numbers(truth, "countries", "entrants");
    double[] survival = numbers(truth, "countries", "survival");
    return model(
        ELASTICITIES,
        Map.of(
            "pair_data",
            pairData(truth),
            "country_data",
            table(
                "country",
                NAMES,
                "gdp",
                Grids.vector(5, c -> wage[c] * LABOR[c]),
                "employment",
                LABOR,
                "firms",
                Grids.vector(5, c -> entrants[c] * survival[c]),
                "survival",
                survival)));
  }

  private static Model taxData() {
    Result truth = Job.of(Verb.SOLVE, tax()).run();
    return model(
        TAXES,
        Map.of(
            "pair_data",
            pairData(truth),
            "country_data",
            table(
                "country",
                NAMES,
                "labor_force",
                column(truth, "countries", "labor"),
                "firms",
                column(truth, "countries", "firms"),
                "tax_rate",
                RATES)));
  }

  @Test
  void aCalibrationToAnEquilibriumGivesItsCostElasticitiesBack() {
    Result fit = Job.of(Verb.CALIBRATE, multinationalData()).run();
    assertThat(numbers(fit, "targets", "model"))
        .containsExactly(numbers(fit, "targets", "data"), within(1e-6));
    double[] elasticities = numbers(fit, "costs", "elasticity");
    assertThat(new double[] {elasticities[0], elasticities[4], elasticities[8]})
        .containsExactly(new double[] {0.3, 0.1, 0.1}, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFittedModelIsTheSameInMemoryInItsFolderAndInASweep(boolean taxed) {
    Model data = taxed ? taxData() : multinationalData();
    assertThat(Job.of(Verb.CHECK, data).run().status()).isEqualTo(Result.Status.PASSED);
    assertThatThrownBy(Job.of(Verb.SOLVE, data)::run)
        .hasMessageContaining("holds data, not yet a model");
    Result fit = Job.of(Verb.CALIBRATE, data).with(Option.OUT, path).run();
    Result compared =
        Job.of(Verb.COMPARE, Model.fittedBy(fit)).with(Option.SCENARIO, "dearer trade").run();
    assertThat(
            cells(
                Job.of("compare", path.resolve("model.toml"))
                    .with("scenario", "dearer trade")
                    .run()))
        .isEqualTo(cells(compared));
    Result swept =
        Job.of(Verb.SWEEP, data)
            .with(Option.CALIBRATE, true)
            .with(Option.SCENARIO, "dearer trade")
            .with("vary", "pareto_shape=" + (taxed ? 1.3 : 4.95))
            .run();
    assertThat(column(swept, "countries", "wage")).isEqualTo(column(compared, "countries", "wage"));
    assertThatThrownBy(() -> Model.fittedBy(compared)).hasMessageContaining("has no model");
  }

  @Test
  void excludedCountriesLeaveBothTables() {
    Model data = multinationalData().with("exclude", List.of("c"));
    assertThat(column(Job.of(Verb.CALIBRATE, data).run(), "targets", "country"))
        .containsOnly("A", "B", "D", "E");
    assertThatThrownBy(() -> data.with("exclude", NAMES.subList(0, 4)))
        .hasMessageContaining("at least 2 countries");
  }

  @Test
  void theChannelsOfAutarkySumToItsLossOfWelfare() {
    Result result =
        Job.of(Verb.COMPARE, multinational())
            .with(Option.SCENARIO, "mp-autarky")
            .with(Option.OUT, path)
            .run();
    double[] channels =
        Grids.vector(
            5,
            c ->
                Stream.of("openness", "variety", "productivity")
                    .mapToDouble(name -> numbers(result, "countries", name)[c])
                    .sum());
    assertThat(numbers(result, "countries", "welfare")).containsExactly(channels, within(1e-6));
    assertThat((Double) result.scalars().get("mean_welfare")).isNegative();
    assertThat(path.resolve("report.html"))
        .content()
        .contains("The gains from multinational production");
  }

  @Test
  void harmonisingKeepsRevenue() {
    Result result =
        Job.of(Verb.COMPARE, tax()).with(Option.SCENARIO, "harmonize").with(Option.OUT, path).run();
    assertThat((Double) result.scalars().get("tax_revenue"))
        .isCloseTo((Double) result.scalars().get("tax_revenue_baseline"), within(1e-6));
    assertThat(column(result, "countries", "tax_rate"))
        .containsOnly(result.scalars().get("common_tax_rate"));
  }

  @Test
  void anOriginsPolicyAndTheTrilateralSalesAddUpToTheFlows() {
    Result solved =
        Job.of(Verb.SOLVE, multinational())
            .with(Option.TRILATERAL, true)
            .with(Option.OUT, path)
            .run();
    double[] sales = numbers(solved, "trilateral", "sales");
    assertThat(numbers(solved, "pairs", "mp_sales"))
        .containsExactly(
            Grids.vector(25, pair -> Grids.sum(5, market -> sales[5 * pair + market])),
            within(1e-9));
    double[] shares =
        numbers(
            Job.of(Verb.POLICY, multinational()).with(Option.ORIGIN, "a").run(), "shares", "share");
    double entrants = numbers(solved, "countries", "entrants")[0];
    assertThat(Arrays.copyOf(numbers(solved, "pairs", "affiliates"), 5))
        .containsExactly(Grids.vector(5, host -> entrants * shares[host]), within(1e-9));
  }

  @Test
  void aFinerGridErrsLessAndSqueezingLeavesFewUndecided() {
    Job study = Job.of(Verb.STUDY, multinational()).with(Option.ORIGIN, "C");
    double[] errors =
        numbers(
            study.with(Option.STUDY, "grid-error").with(Option.OUT, path).run(),
            "grids",
            "sales_error_percent");
    assertThat(errors[errors.length - 1]).isLessThan(errors[0] / 20);
    Map<String, Object> left = study.run().scalars();
    assertThat((Double) left.get("undecided_per_firm"))
        .isBetween(0.0, (double) (Long) left.get("most_undecided"));
  }

  @Test
  void aScenarioMayNotCloseACountryToItselfOrBreakARule() {
    Map<String, Object> closed = Map.of("change", "mp_cost", "set", Double.POSITIVE_INFINITY);
    assertThatThrownBy(
            Job.of(Verb.COMPARE, tax().with("scenarios.shut", closed)).with(Option.SCENARIO, "shut")
                ::run)
        .hasMessageContaining("closes a country to itself");
    assertThatThrownBy(
            () -> tax().with("scenarios.steep", Map.of("change", "tax_rate", "add", 0.7)))
        .hasMessageContaining("this makes tax_rate 1 for country \"B\", but it must be a rate");
  }

  private static Map<String, Object> closing(String cost, String... selection) {
    Map<String, Object> change =
        new HashMap<>(Map.of("change", cost, "set", Double.POSITIVE_INFINITY, "foreign", true));
    if (selection.length > 0) {
      change.put(selection[0], selection[1]);
    }
    return change;
  }

  private static Job under(Model model, List<Map<String, Object>> changes) {
    return Job.of(Verb.COMPARE, model.with("scenarios.closed", changes))
        .with(Option.SCENARIO, "closed");
  }

  @Test
  void inAutarkyStartsAgreeOnAllButNominalWages() {
    Result result =
        under(multinational(), List.of(closing("trade_cost"), closing("mp_cost")))
            .with(Option.STARTS, 3L)
            .run();
    assertThat(result.scalars()).containsEntry("starts_agree", true);
    assertThat(column(result, "starts", "agrees")).hasSize(6).containsOnly(true);
    assertThat(numbers(result, "starts", "wage_gap")[2]).isLessThan(1e-8);
    assertThat(numbers(result, "starts", "wage_gap")[5]).isGreaterThan(0.01);
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("in the scenario", "barely tied");
  }

  @Test
  void aCountryThatCannotPayIsNamed() {
    Result result =
        under(multinational(), List.of(closing("trade_cost"), closing("mp_cost", "from", "D")))
            .run();
    assertThat(result.status()).isEqualTo(Result.Status.FAILED);
    assertThat(result.message()).contains("there is no equilibrium, since D can neither export");
    assertThat(
            under(multinational(), List.of(closing("mp_cost"), closing("trade_cost", "from", "A")))
                .run()
                .message())
        .contains("since A can neither");
    Map<String, Object> debt = Map.of("change", "portfolio_share", "add", -0.21, "country", "B");
    Map<String, Object> claim = Map.of("change", "portfolio_share", "add", 0.21, "country", "C");
    assertThat(
            under(tax(), List.of(closing("trade_cost"), closing("mp_cost"), debt, claim))
                .run()
                .message())
        .contains("since B can neither", "portfolio_share");
    assertThat(
            under(tax(), List.of(closing("trade_cost"), closing("mp_cost")))
                .with(Option.STARTS, 2L)
                .run()
                .scalars())
        .containsEntry("starts_agree", true);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyMeasureOfFitIsPerfectOnTheModelsOwnFlows(boolean taxed) {
    Result fit = Job.of(Verb.CALIBRATE, taxed ? taxData() : multinationalData()).run();
    assertThat(fit.warnings()).isEmpty();
    assertThat(numbers(fit, "pairs", "trade"))
        .containsExactly(numbers(fit, "pairs", "trade_data"), within(1e-5));
    for (String measure : List.of("log_correlation", "r_squared", "least_r_squared")) {
      assertThat(numbers(fit, "fit", measure))
          .containsExactly(new double[] {1, 1, 1}, within(1e-6));
    }
  }

  /** Returns the data with the flows of some pairs multiplied. */
  private static Model distorted(Model data, Model truth, String flow, IntToDoubleFunction factor) {
    Table pairs = pairData(Job.of(Verb.SOLVE, truth).run());
    Map<String, Object> columns = new LinkedHashMap<>();
    pairs.columns().forEach(name -> columns.put(name, pairs.column(name)));
    List<Object> own = pairs.column(flow);
    columns.put(
        flow, Grids.vector(25, pair -> (Double) own.get(pair) * factor.applyAsDouble(pair)));
    return data.with("pair_data", Table.of(columns));
  }

  @Test
  void whatARefereeWouldAskIsWarnedOf() {
    assertThat(
            Job.of(
                    Verb.CALIBRATE,
                    distorted(
                        multinationalData(),
                        multinational(),
                        "mp_sales",
                        pair -> pair == 3 ? 0 : pair % 6 == 0 ? 0.05 : 1))
                .run()
                .warnings())
        .anyMatch(own -> own.startsWith("mp_cost is below 1"))
        .anyMatch(own -> own.contains("1 of the 20 foreign pairs are closed"));
    assertThat(
            Job.of(
                    Verb.CALIBRATE,
                    distorted(
                        taxData(), tax(), "trade", pair -> pair / 5 == 1 && pair != 6 ? 12 : 1))
                .run()
                .warnings())
        .anyMatch(own -> own.startsWith("portfolio_share is negative for B"));
    assertThat(
            Job.of(
                    Verb.CALIBRATE,
                    distorted(
                        multinationalData(),
                        multinational(),
                        "affiliates",
                        pair -> pair % 5 == 2 ? Double.NaN : 1))
                .run()
                .warnings())
        .anyMatch(own -> own.startsWith("affiliates are blank for 4 of"))
        .anyMatch(own -> own.contains("no affiliates from abroad in C"));
  }

  @Test
  void aHostWithNoForeignPlantsKeepsTheTaxModelsForeignShare() {
    Result fit =
        Job.of(
                Verb.CALIBRATE,
                distorted(
                    taxData(), tax(), "mp_sales", pair -> pair % 5 == 2 && pair != 12 ? 0 : 1))
            .run();
    assertThat(numbers(fit, "fit", "foreign_share")[1])
        .isCloseTo(numbers(fit, "fit", "foreign_share_data")[1], within(0.002));
    assertThat(fit.warnings()).anyMatch(own -> own.contains("no mp_sales from abroad in C"));
  }

  @Test
  void wildGravityCoefficientsAreMetOrGivenUpWithAWarning() {
    Result fit =
        Job.of(
                Verb.CALIBRATE,
                distorted(
                    taxData(),
                    tax(),
                    "mp_sales",
                    pair -> pair % 6 == 0 ? 1 : Math.pow(Math.abs(pair / 5 - pair % 5) / 4.0, 100)))
            .run();
    assertThat(fit.status()).isEqualTo(Result.Status.CONVERGED);
    assertThat(numbers(fit, "fit", "foreign_share")[1])
        .isCloseTo(numbers(fit, "fit", "foreign_share_data")[1], within(0.002));
    boolean missed =
        Math.abs(numbers(fit, "gravity", "model")[4] - numbers(fit, "gravity", "data")[4]) > 1e-6;
    assertThat(
            fit.warnings().stream()
                .anyMatch(own -> own.contains("gravity coefficients of mp_sales")))
        .isEqualTo(missed);
  }

  @Test
  void oneOriginCannotCarryTheLeastFit() {
    Result fit =
        Job.of(
                Verb.CALIBRATE,
                distorted(
                    taxData(),
                    tax(),
                    "affiliates",
                    pair -> (pair < 5 ? 20 : 1) * (1 + 0.6 * Math.sin(pair))))
            .run();
    assertThat(column(fit, "fit", "without").get(2)).isEqualTo("A");
    assertThat(numbers(fit, "fit", "least_r_squared")[2])
        .isLessThan((Double) fit.scalars().get("affiliate_share_r_squared") - 0.2);
  }

  @Test
  void dataOutOfReachAreToldSoWithoutASearch() {
    Result fit =
        Job.of(
                Verb.CALIBRATE,
                distorted(
                    multinationalData(),
                    multinational(),
                    "mp_sales",
                    pair -> pair / 5 == 1 && pair != 6 ? 1e5 : 1))
            .run();
    assertThat(fit.message())
        .startsWith("no calibration can meet the data of B")
        .contains("of its GDP");
    assertThat(fit.stats()).containsEntry("iterations", 0L);
  }

  @Test
  void aResumedSweepRedoesThePointsOfTheOldTaxCalibration() throws IOException {
    Job sweep =
        Job.of(Verb.SWEEP, taxData())
            .with(Option.CALIBRATE, true)
            .with("vary", "pareto_shape=1.3,1.4")
            .with(Option.OUT, path);
    Result first = sweep.run();
    Path point = path.resolve("sweep/point-0000002.json");
    Files.writeString(point, Files.readString(point).replace("\"methods\":2,", ""));
    Result again = sweep.run();
    assertThat(again.stats()).containsEntry("points_run", 1L).containsEntry("points_resumed", 1L);
    assertThat(again.warnings()).anyMatch(own -> own.startsWith("1 saved points are done again"));
    assertThat(cells(again)).isEqualTo(cells(first));
  }

  @Test
  void thePapersOtherExperimentsRun() {
    Job study = Job.of(Verb.STUDY, tax()).with(Option.OUT, path);
    double[] undecided =
        numbers(
            study.with(Option.STUDY, "substitutability").run(), "exponents", "undecided_per_type");
    assertThat(undecided[16]).isGreaterThan(undecided[0]);
    // Spending is a fixed share of wages and revenue, which the unit of money and the common rate
    // both keep.
    assertThat(
            (Double)
                study
                    .with(Option.STUDY, "production")
                    .run()
                    .scalars()
                    .get("production_value_percent"))
        .isCloseTo(0, within(1e-7));
    assertThatThrownBy(study.with(Option.STUDY, "synthetic")::run)
        .hasMessageContaining("but has production");
    Result synthetic =
        Job.of(Verb.STUDY, multinational())
            .with(Option.STUDY, "synthetic")
            .with(Option.COUNTRIES, 8L)
            .with(Option.OUT, path)
            .run();
    assertThat(column(synthetic, "runtimes", "countries")).containsExactly(8L);
    double[] errors = numbers(synthetic, "grids", "flow_error_percent_to_last_cutoff");
    assertThat(errors[9]).isLessThan(errors[0] / 50);
  }

  @Test
  void aScenarioThatTheFittedModelCouldNotLoadIsRefusedBeforeTheFit() {
    for (Model data : List.of(multinationalData(), taxData())) {
      assertThatThrownBy(() -> data.with("exclude", "B"))
          .hasMessageContaining("\"b\" is left out by exclude");
      assertThatThrownBy(
              () -> data.with("scenarios.slip", Map.of("change", "trade_costs", "scale", 2)))
          .hasMessageContaining("did you mean \"trade_cost\"");
    }
  }

  @Test
  void aScenarioThatOnlyTheFittedNumbersRuleOutIsLeftOut() {
    Result fit =
        Job.of(
                Verb.CALIBRATE,
                multinationalData()
                    .with("scenarios.free", Map.of("change", "trade_cost", "add", -50)))
            .run();
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("\"free\" is left out"));
    assertThat(
            Job.of(Verb.COMPARE, Model.fittedBy(fit))
                .with("scenario", "dearer trade")
                .run()
                .status())
        .isEqualTo(Result.Status.CONVERGED);
  }

  @Test
  void anotherElasticityThanThatOfTheFitIsWarnedOf() throws Exception {
    Model fitted =
        Model.fittedBy(
            Job.of(Verb.CALIBRATE, multinationalData()).with("out", path.toString()).run());
    Path file = path.resolve("model.toml");
    assertThat(Model.read(file).with("sigma", 4).warnings()).isEmpty();
    assertThat(multinational().with("sigma", 3).warnings()).isEmpty();
    assertThat(fitted.with("interaction", 1).warnings())
        .singleElement()
        .asString()
        .contains("epsilon = 6", "--calibrate");
    assertThat(Job.of("sweep", file).with("vary", "sigma=4,3").run().warnings())
        .singleElement()
        .asString()
        .contains("sigma = 4", "--calibrate");
    Files.writeString(file, Files.readString(file).replace("\nsigma = 4.0", "\nsigma = 5"));
    assertThat(Model.read(file).warnings()).singleElement().asString().contains("sigma = 4");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFitToPairsReproducesTheDataInTheirMoneyAndKeepsTheInstruments(boolean taxed) {
    Result truth = Job.of(Verb.SOLVE, taxed ? tax() : multinational()).run();
    double[] affiliates = numbers(truth, "pairs", "affiliates");
    double[] trade =
        Grids.vector(
            25, pair -> 1000 * numbers(truth, "pairs", "trade")[pair] * (1 + 0.2 * Math.sin(pair)));
    affiliates[1] = 0;
    affiliates[2] = Double.NaN;
    Model data =
        (taxed ? taxData() : multinationalData())
            .with(
                Map.of(
                    "match",
                    "pairs",
                    "pair_data",
                    table(
                        "from",
                        FROM,
                        "to",
                        TO,
                        "trade",
                        trade,
                        "mp_sales",
                        column(truth, "pairs", "mp_sales"),
                        "affiliates",
                        affiliates),
                    "instruments",
                    List.of(
                        Map.of(
                            "change",
                            "trade_cost",
                            "from",
                            "A",
                            "to",
                            "B",
                            "by",
                            "scale",
                            "bounds",
                            List.of(1, 2),
                            "maximize",
                            "trade['A', 'B']"))));
    Result fit = Job.of(Verb.CALIBRATE, data).with(Option.OUT, path).run();
    assertThat(column(fit, "unmet", "to")).containsExactly("B");
    assertThat(fit.warnings())
        .anyMatch(warning -> warning.contains("MP sales but no affiliates: A to B"));
    Result best = Job.of("optimize", path.resolve("model.toml")).run();
    assertThat(numbers(best, "instruments", "value")).containsExactly(1);
    assertThat(numbers(best, "pairs", "trade_money")).containsExactly(trade, within(1e-3));
  }

  @Test
  void aCoalitionAloneSetsTheMinimumOrCollectsItsTopUp() {
    Model model = tax().with(Map.of("minimum_tax_rate", 0.28, "coalition", List.of("b", "D")));
    assertThat(
            numbers(
                Job.of(Verb.COMPARE, model).with(Option.SCENARIO, "minimum-rate").run(),
                "countries",
                "tax_rate"))
        .containsExactly(0.1, 0.3, 0.25, 0.28, 0.35);
    Result topUp = Job.of(Verb.COMPARE, model).with(Option.SCENARIO, "top-up").run();
    assertThat(Arrays.stream(numbers(topUp, "countries", "top_up_revenue")).map(Math::signum))
        .containsExactly(0.0, 1.0, 0.0, 1.0, 0.0);
    Result common = Job.of(Verb.COMPARE, model).with(Option.SCENARIO, "harmonize").run();
    double rate = (Double) common.scalars().get("common_tax_rate");
    assertThat(numbers(common, "countries", "tax_rate"))
        .containsExactly(0.1, rate, 0.25, rate, 0.35);
    Model own =
        tax()
            .with(
                Map.of(
                    "scenarios",
                    Map.of("top-up", List.of(Map.of("change", "tax_rate", "set", 0.2)))));
    Result released = Job.of(Verb.COMPARE, own).with(Option.SCENARIO, "top-up").run();
    assertThat(numbers(released, "countries", "tax_rate")).containsOnly(0.2);
    assertThat(numbers(released, "countries", "top_up_revenue")).containsOnly(0);
  }

  @Test
  void anInstrumentComesAfterABuiltInScenario() {
    Model model =
        tax()
            .with(
                Map.of(
                    "instruments",
                    List.of(
                        Map.of(
                            "change",
                            "tax_rate",
                            "country",
                            "A",
                            "bounds",
                            List.of(0.05, 0.1),
                            "minimize",
                            "tax_revenue['A']"))));
    Result result =
        Job.of(Verb.OPTIMIZE, model)
            .with(Option.SCENARIO, "minimum-rate")
            .with("set", "minimum_tax_rate=0.22")
            .run();
    assertThat(numbers(result, "countries", "tax_rate"))
        .containsExactly(0.05, 0.3, 0.25, 0.22, 0.35);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("put A below the minimum"));
  }

  @Test
  void aFitToPairsSolvesThoughOneCountryIsAnIsland() {
    Result truth = Job.of(Verb.SOLVE, multinational()).run();
    Function<String, double[]> cut =
        flow ->
            Grids.vector(
                25,
                pair ->
                    (pair / 5 == 4) != (pair % 5 == 4)
                        ? 0
                        : numbers(truth, "pairs", flow)[pair] * (1 + 0.01 * pair));
    Model data =
        multinationalData()
            .with(
                Map.of(
                    "match",
                    "pairs",
                    "pair_data",
                    table(
                        "from",
                        FROM,
                        "to",
                        TO,
                        "trade",
                        cut.apply("trade"),
                        "mp_sales",
                        cut.apply("mp_sales"),
                        "affiliates",
                        cut.apply("affiliates"))));
    assertThat(
            Job.of(Verb.SOLVE, Model.fittedBy(Job.of(Verb.CALIBRATE, data).run())).run().status())
        .isEqualTo(Result.Status.CONVERGED);
  }
}
