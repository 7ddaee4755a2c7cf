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
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import squeeze.internal.numerics.Grids;

/** Budgets, the best policy, and sweeps over scenarios, against closed forms. */
class GovernmentTest {
  /** One firm of cost 10 faces the price 100 - quantity in each region. */
  private static final String MARKET =
      """
      format = 3
      model = "cournot"
      firms = "sellers.csv"
      regions = "buyers.csv"
      routes = "ways.csv"
      scenarios.duty = [{change = "tariff", set = 0.5, foreign = true}]
      """;

  private static final String TAXED =
      """
      model = "formula"
      items = "sites.csv"
      payoff = "sum(gain[i] + subsidy for i in S)"
      parameters.subsidy = 0
      outcomes.plants = "sum(1 for i in S)"
      outcomes.outlay = "sum(subsidy for i in S)"
      """;

  /** Each agent's effort e pays (1 - tax) e - e^2 / 2. */
  private static final String CLOSED =
      """
      model = "formula"
      items = "sites.csv"
      payoff = "sum(gain[i] + e for i in S)"
      parameters.tax = 0.1
      unknowns.e.start = 1
      conditions = ["e == 1 - tax"]
      aggregates.revenue = "tax * e"
      """;

  private static final String ECONOMY =
      """
      format = 3
      model = "multinational"
      sigma = 4
      epsilon = 5.5
      pareto_shape = 4.95
      countries = "nations.csv"
      pairs = "links.csv"
      scenarios.war = [{change = "tariff", add = 0.1, to = "A", foreign = true}, {change = "tariff", add = 0.2, to = "B", foreign = true}]
      """;

  private static final String NASH =
      "instruments = [{change = 'tariff', foreign = true, each = 'to', bounds = [0, 1], maximize ="
          + " 'welfare[each]'}]";

  @TempDir Path path;

  private Job job(String verb, String model, String... options) throws IOException {
    new Folder(path)
        .write("own.toml", model)
        .write("sellers.csv", "firm,cost,home\nF,10,H\n")
        .write("buyers.csv", "region,max_demand,reservation_price\nH,100,100\nX,100,100\n")
        .write("ways.csv", "firm,region,shipping\nF,H,0\nF,X,0\n")
        .write("sites.csv", "item,gain\na,0.5\nb,-0.2\nc,-0.9\n")
        .write(
            "nations.csv",
            """
            country,labor,productivity,min_productivity,entry_cost,deficit
            A,12,1,1,1,0.1
            B,8,1,1,1,-0.1
            C,5,1,1,1,
            """)
        .write(
            "links.csv",
            "from,to,trade_cost,mp_cost,fixed_cost,tariff\n"
                + Stream.of("A", "B", "C")
                    .flatMap(
                        from ->
                            Stream.of("A", "B", "C")
                                .map(
                                    to ->
                                        from
                                            + ","
                                            + to
                                            + (from.equals(to) ? ",1,1,1,\n" : ",1.7,1.5,5,2%\n")))
                    .collect(Collectors.joining()));
    Job job = Job.of(verb, path.resolve("own.toml"));
    for (int at = 0; at < options.length; at += 2) {
      job = job.with(options[at], options[at + 1]);
    }
    return job;
  }

  private Result run(String verb, String model, String... options) throws IOException {
    return job(verb, model, options).run();
  }

  private double[] best(String model, String instruments, String... options) throws IOException {
    Result result = run("optimize", model + "instruments = [" + instruments + "]", options);
    assertThat(result.status()).as(result.message()).isEqualTo(Result.Status.CONVERGED);
    return numbers(result, "instruments", "value");
  }

  @Test
  void aRegionsTotalIsItsSurplusItsRevenueAndItsFirmsProfit() throws IOException {
    Result result =
        run("compare", MARKET, "scenario", "duty", "out", path.resolve("out").toString());
    double profit = 45 * 45 + 42.5 * 42.5;
    assertThat(numbers(result, "regions", "tariff_revenue"))
        .containsExactly(new double[] {0, 5 * 42.5}, within(1e-8));
    assertThat(numbers(result, "regions", "total_welfare"))
        .containsExactly(
            new double[] {45 * 45 / 2.0 + profit, 42.5 * 42.5 / 2 + 5 * 42.5}, within(1e-8));
    assertThat((Double) result.scalars().get("total_welfare_change"))
        .isCloseTo(
            Arrays.stream(numbers(result, "regions", "total_welfare_change")).sum(), within(1e-8));
    assertThat(path.resolve("out/figures/welfare-changes.svg")).exists();
    Result entered =
        run(
            "compare",
            MARKET + "scenarios.new = [{change = 'firm', add = 'G', like = 'F', home = 'X'}]",
            "scenario",
            "new");
    assertThat(numbers(entered, "regions", "home_profit"))
        .containsExactly(new double[] {1800, 1800}, within(1e-7));
    assertThat(
            run("solve", MARKET.replace("format = 3", "format = 2").replace(", foreign = true", ""))
                .warnings())
        .singleElement()
        .asString()
        .contains("\"home\" is ignored");
  }

  /**
   * Brander and Spencer (1984): against a foreign monopolist with linear demand, the best duty is a
   * third of the gap from cost to the choke price.
   */
  @Test
  void theBestTariffOnAMonopolistIsBranderAndSpencers() throws IOException {
    String tariff = "{change = 'tariff', region = 'X', bounds = [0, 8], ";
    assertThat(best(MARKET, tariff + "maximize = \"total_welfare['X']\"}"))
        .containsExactly(new double[] {3}, within(1e-6));
    assertThat(
            best(
                MARKET,
                tariff + "minimize = \"-sum(tariff_revenue[r] for r in regions if r != 'H')\"}"))
        .containsExactly(new double[] {4.5}, within(1e-6));
    assertThat(
            best(
                MARKET,
                tariff + "by = 'add', maximize = \"total_welfare['x']\"}",
                "scenario",
                "duty"))
        .containsExactly(new double[] {2.5}, within(1e-6));
    assertThat(
            best(
                MARKET,
                tariff + "maximize = 'total_welfare', subject_to = 'tariff_revenue >= 400'}"))
        .containsExactly(new double[] {1}, within(1e-6));
    assertThat(
            best(
                MARKET,
                tariff
                    + "maximize = 'max(price) - abs(mean(hhi))', subject_to = \"0 <= price['X'] <="
                    + " 60\"}"))
        .containsExactly(new double[] {1}, within(1e-6));
  }

  @Test
  void aFormulasBestSubsidyIsTheLeastThatDrawsAPlant() throws IOException {
    assertThat(
            best(
                TAXED,
                "{change = 'subsidy', bounds = [0, 1], maximize = 'plants - plants_baseline -"
                    + " outlay'}")[0])
        .isBetween(0.2, 0.200001);
    assertThat(
            best(
                TAXED,
                "{change = 'gain', each = 'item', by = 'add', bounds = [0, 1], maximize ="
                    + " 'value'}"))
        .containsExactly(1, 1, 1);
  }

  @Test
  void anEquilibriumsRevenuePeaksWhereLaffersCurveDoes() throws IOException {
    assertThat(best(CLOSED, "{change = 'tax', bounds = [0, 0.9], maximize = 'log(revenue)'}"))
        .containsExactly(new double[] {0.5}, within(1e-6));
  }

  @Test
  void noGovernmentGainsByLeavingItsNashTariff() throws IOException {
    Result nash =
        run("optimize", ECONOMY + NASH, "out", path.resolve("out").toString(), "threads", "2");
    assertThat(cells(run("optimize", ECONOMY + NASH, "threads", "1"))).isEqualTo(cells(nash));
    double[] tariffs = numbers(nash, "instruments", "value");
    for (int c = 0; c < 3; c++) {
      for (double move : new double[] {-0.002, 0, 0.002, 0.3}) {
        int mover = c;
        String changes =
            IntStream.range(0, 3)
                .mapToObj(
                    k ->
                        "{change = 'tariff', foreign = true, to = '"
                            + "ABC".charAt(k)
                            + "', set = "
                            + (tariffs[k] + (k == mover ? move : 0))
                            + "}")
                .collect(Collectors.joining(", "));
        double gain =
            numbers(
                    run(
                        "compare",
                        ECONOMY + "scenarios.own = [" + changes + "]",
                        "scenario",
                        "own"),
                    "countries",
                    "welfare")[c]
                - numbers(nash, "countries", "welfare")[c];
        assertThat(move == 0 ? gain == 0 : gain < 0).as("%s by %s", c, move).isTrue();
      }
    }
    assertThat(path.resolve("out/figures/objective.svg")).exists();
  }

  @Test
  void instrumentsWithOneObjectiveAreOneGovernments() throws IOException {
    Result result =
        run(
            "optimize",
            ECONOMY
                + "instruments = [{change = 'tariff', to = 'A', foreign = true, each = ['from',"
                + " 'to'], bounds = [0, 1], maximize = 'welfare[to]'}, {change = 'plant_subsidy',"
                + " to = 'A', foreign = true, bounds = [0.5, 0.9], maximize = 'welfare[ \"a\""
                + " ]'}]");
    assertThat(column(result, "governments", "objective")).containsExactly("welfare['A']");
    assertThat(column(result, "instruments", "label")).containsExactly("B, A", "C, A", "A");
    assertThat(column(result, "instruments", "note")).containsExactly("", "", "at its lower bound");
  }

  @Test
  void aStoppedSearchGoesOnFromItsJournal() throws IOException {
    Job job = job("optimize", ECONOMY + NASH, "out", path.resolve("out").toString());
    AtomicBoolean stop = new AtomicBoolean();
    Result stopped =
        job.withCancellation(stop::get)
            .withProgress(line -> stop.compareAndSet(false, line.contains("scanning")))
            .run();
    assertThat(stopped.status()).isEqualTo(Result.Status.LIMIT);
    assertThat(numbers(stopped, "instruments", "value")).hasSize(3);
    Result resumed = job.run();
    assertThat(resumed.stats().get("comparisons_resumed"))
        .isEqualTo(stopped.stats().get("comparisons"));
    assertThat(numbers(resumed, "instruments", "value"))
        .containsExactly(numbers(run("optimize", ECONOMY + NASH), "instruments", "value"));
    assertThat(path.resolve("out/optimize.journal")).doesNotExist();
    assertThat(run("optimize", ECONOMY + NASH, "time-limit", "0").status())
        .isEqualTo(Result.Status.LIMIT);
  }

  @Test
  void aLimitThatCannotBeMetFails() throws IOException {
    Result result =
        run(
            "optimize",
            MARKET
                + "instruments = {change = 'tariff', region = 'X', bounds = [0, 8], maximize ="
                + " 'profit', subject_to = 'tariff_revenue >= 1e4'}");
    assertThat(result.status()).isEqualTo(Result.Status.FAILED);
    assertThat(result.message()).contains("tariff_revenue >= 1e4");
    assertThat(numbers(result, "instruments", "value")[0]).isCloseTo(4.5, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          bounds = [0, 1], maximize = "welfar['A']" | has no number "welfar"; did you mean "welfare"
          bounds = [0, 1], maximize = "welfare['Z']" | no row of welfare has these labels
          bounds = [0, 1], maximize = "welfare" | this is 3 numbers
          bounds = [0, 1], maximize = "welfare[A]" | a label is written in quotes
          bounds = [0, 1], maximize = "welfare[each]" | needs the key each
          bounds = [0, 1], maximize = "mean_welfare['A']" | takes no label
          bounds = [0, 1], maximize = "sum(welfare[c] for c in nations)" | unknown table
          bounds = [0, 1], maximize = "sin(mean_welfare)" | unknown function
          bounds = [0, 1], maximize = "exp(1, 2)" | a number must stand here
          bounds = [0, 1], maximize = "mean_welfare", subject_to = "mean_welfare" | must be a comparison
          bounds = [0, 1] | exactly one of maximize and minimize
          bounds = [-2, 1], maximize = "mean_welfare" | bounds: this makes tariff -2
          bounds = [1, 0], maximize = "mean_welfare" | from below to
          bounds = [0, 1], start = 2, maximize = "mean_welfare" | within the bounds
          add = 0.1, maximize = "mean_welfare" | by = "add"
          bounds = [0, 1], each = "country", maximize = "mean_welfare" | unknown selector
          bounds = [0, 1], maximise = "mean_welfare" | unknown key
          bounds = [0, 1], from = "A", to = "A", foreign = true, maximize = "mean_welfare" | selects no row
          """)
  void aBadInstrumentGetsOneClearError(String keys, String message) throws IOException {
    Job job = job("optimize", ECONOMY + "instruments = [{change = 'tariff', " + keys + "}]");
    assertThatThrownBy(job::run)
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message)
        .hasMessageContaining("own.toml");
  }

  @Test
  void anEarlierFormatKeepsItsResultsButItsScenariosMayHaveABudget() throws IOException {
    Result old = run("compare", ECONOMY.replace("format = 3", ""), "scenario", "war");
    assertThat(old.warnings()).hasSize(2).allMatch(warning -> warning.contains("write format = 3"));
    assertThat(numbers(old, "countries", "tariff_revenue_baseline")).containsOnly(0);
    assertThat(numbers(old, "countries", "tariff_revenue")[1]).isPositive();
    assertThatThrownBy(
            job(
                    "compare",
                    ECONOMY + "scenarios.gift = [{change = 'deficit', add = 1, country = 'A'}]",
                    "scenario",
                    "gift")
                ::run)
        .hasMessageContaining("the deficits sum to 1");
    assertThat(
            run(
                    "compare",
                    ECONOMY
                        + "scenarios.shut = [{change = 'trade_cost', set = inf, foreign = true},"
                        + " {change = 'mp_cost', set = inf, foreign = true}]",
                    "scenario",
                    "shut")
                .message())
        .contains("B can neither export", "negative deficit");
  }

  @Test
  void aSweepReachesTheAmountsOfAScenario() throws IOException {
    Result sweep = run("sweep", ECONOMY, "scenario", "war", "vary", "scenarios.war.2.add=0:0.4:3");
    assertThat(numbers(sweep, "points", "mean_welfare")[1])
        .isEqualTo(run("compare", ECONOMY, "scenario", "war").scalars().get("mean_welfare"));
    assertThat(run("compare", ECONOMY, "scenario", "war", "set", "scenarios.war.add=0").scalars())
        .containsEntry("mean_welfare", 0.0);
    assertThat(
            numbers(
                run("sweep", MARKET, "scenario", "duty", "vary", "scenarios.duty.add=1,2"),
                "points",
                "tariff_revenue"))
        .containsExactly(new double[] {400, 700}, within(1e-8));
    for (String key :
        List.of(
            "scenarios.wars.add",
            "scenarios.war.3.add",
            "scenarios.war.scale",
            "instruments.start")) {
      assertThatThrownBy(job("compare", ECONOMY, "scenario", "war", "set", key + "=1")::run)
          .isInstanceOf(InputException.class)
          .hasMessageContaining(key);
    }
  }

  @Test
  void aTableOfPointsTiesKeysTogether() throws IOException {
    new Folder(path).write("path.csv", "scenarios.war.1.add;sigma\n0,1;4\n0,3;4,5\n");
    Result sweep =
        run(
            "sweep",
            ECONOMY,
            "scenario",
            "war",
            "points",
            path.resolve("path.csv").toString(),
            "vary",
            "epsilon=5.5,6",
            "out",
            path.resolve("out").toString());
    assertThat(numbers(sweep, "points", "sigma")).containsExactly(4, 4.5, 4, 4.5);
    assertThat(numbers(sweep, "points", "mean_welfare")[1])
        .isEqualTo(
            run(
                    "compare",
                    ECONOMY,
                    "scenario",
                    "war",
                    "set",
                    "sigma=4.5",
                    "set",
                    "scenarios.war.1.add=0.3")
                .scalars()
                .get("mean_welfare"));
  }

  @Test
  void drawsGiveBands() throws IOException {
    Table draws =
        table(
            "draw",
            IntStream.rangeClosed(0, 20).toArray(),
            "parameters.tax",
            Grids.vector(21, k -> (k * 8 % 21) / 40.0));
    Job job = job("sweep", CLOSED, "out", path.resolve("out").toString());
    Result bands = job.withPoints(draws).run();
    int row = column(bands, "bands", "label").indexOf("e");
    assertThat(
            Stream.of("p05", "median", "p95")
                .mapToDouble(name -> numbers(bands, "bands", name)[row])
                .toArray())
        .containsExactly(new double[] {0.525, 0.75, 0.975}, within(1e-9));
    assertThatThrownBy(job.withPoints(table("parameters.tax", new double[] {0.1}))::run)
        .hasMessageContaining("other inputs");
    Result along =
        job(
                "sweep",
                ECONOMY,
                "scenario",
                "war",
                "vary",
                "scenarios.war.add=0.2,0",
                "out",
                path.resolve("along").toString())
            .withPoints(table("draw", new int[] {1, 2, 3}, "sigma", new double[] {4, 3.5, 4.5}))
            .run();
    assertThat(column(along, "bands", "draws")).containsOnly(3L);
    assertThat(Files.readString(path.resolve("along/figures/welfare.svg")))
        .contains("90% of draws");
  }

  @Test
  void boundsThatStandForNoneLeaveTheAnswerAsItIs() throws IOException {
    String tariff =
        "{change = 'tariff', to = 'A', foreign = true, maximize = 'welfare[to]', bounds = [0, ";
    assertThat(best(ECONOMY, tariff + "1e9]}"))
        .containsExactly(best(ECONOMY, tariff + "1]}"), within(2e-4));
  }

  @Test
  void whatIsSetToNoEffectIsWarnedOfOrRefused() throws IOException {
    assertThat(
            run("solve", ECONOMY + NASH, "set", "scenarios.war.add=0", "set", "instruments.start=0")
                .warnings())
        .hasSize(2)
        .allMatch(warning -> warning.contains("has no effect here"));
    assertThatThrownBy(
            job(
                    "sweep",
                    ECONOMY,
                    "scenario",
                    "war",
                    "vary",
                    "scenarios.war.1.add=0,1",
                    "vary",
                    "scenarios.war.add=0,1")
                ::run)
        .hasMessageContaining("this undoes");
    assertThatThrownBy(
            job("sweep", ECONOMY)
                    .withPoints(table("draw", new int[] {1, 1}, "sigma", new int[] {3, 4}))
                ::run)
        .hasMessageContaining("each draw must have one row");
    new Folder(path).write("indexed.csv", ",sigma\n0,4\n1,4.5\n");
    assertThat(
            numbers(
                run("sweep", ECONOMY, "points", path.resolve("indexed.csv").toString()),
                "points",
                "sigma"))
        .containsExactly(4, 4.5);
  }

  @Test
  void aTakeoverMovesProfitHomeOnlyIfItSaysSo() throws IOException {
    String changes =
        MARKET
            + "scenarios.buy = [{change = 'firm', add = 'G', like = 'F', home = 'X'}, {change ="
            + " 'owner', firm = 'G', set = 'F'";
    assertThat(run("compare", changes + "}]", "scenario", "buy").warnings())
        .anyMatch(warning -> warning.contains("old home"));
    assertThat(
            numbers(
                run("compare", changes + ", home = 'H'}]", "scenario", "buy"),
                "regions",
                "home_profit"))
        .containsExactly(new double[] {4050, 0}, within(1e-7));
  }
}
