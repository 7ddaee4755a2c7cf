package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import squeeze.internal.numerics.Grids;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/** Games with answers in closed form, their scenarios, and what is refused. */
class GameTest {
  private static final String ENTRY =
      "sum(worth[i] + edge[player] + rivalry[player] * sum(i in S[q] for q in rivals) for i in S)";

  /** Each of A and B has room for one, C for both, and D for neither. */
  private static Model entry() {
    return Model.of(
        Map.of(
            "model",
            "formula",
            "payoff",
            ENTRY,
            "items",
            Folder.table(
                "item",
                List.of("A", "B", "C", "D"),
                "worth",
                new double[] {1, 1.5, 3, -1},
                "old",
                new int[] {0, 1, 0, 1}),
            "players",
            Folder.table(
                "player",
                List.of("Red", "Blue"),
                "edge",
                new double[] {0, 0.25},
                "rivalry",
                new double[] {-2, -2})));
  }

  /** In each market, Red flees Blue and Blue follows Red. */
  private static Model chase() {
    return Model.of(
        Map.of(
            "model",
            "formula",
            "items",
            Folder.table("item", List.of("A")),
            "players",
            Folder.table(
                "player",
                List.of("Red", "Blue"),
                "edge",
                new double[] {0, -1},
                "pull",
                new double[] {-0.5, 2}),
            "payoff",
            "sum(edge[player] + (player == 'Red') * u + pull[player] * sum(i in S[q] for q in"
                + " rivals) for i in S)",
            "shocks.u.distribution",
            "uniform",
            "outcomes.luck",
            "u",
            "scenarios.firm",
            List.of(Map.of("change", "pull", "set", -0.25, "player", "Red"))));
  }

  /** Changes several keys at once, which come in pairs of key and value. */
  private static Model with(Model model, Object... keys) {
    Map<String, Object> all = new LinkedHashMap<>();
    IntStream.range(0, keys.length / 2)
        .forEach(at -> all.put((String) keys[2 * at], keys[2 * at + 1]));
    return model.with(all);
  }

  private static Result solve(Model model) {
    return Job.of(Verb.SOLVE, model).run();
  }

  private static Result compare(Model model, List<Map<String, Object>> changes) {
    return Job.of(Verb.COMPARE, model.with("scenarios.x", changes))
        .with(Option.SCENARIO, "x")
        .run();
  }

  private static String sets(Result result) {
    return Folder.column(result, "players", "set").toString();
  }

  @Test
  void theFirstToMoveTakesWhatHasRoomForOne() {
    assertThat(sets(solve(entry()))).isEqualTo("[[A, B, C], [C]]");
    Result reversed = solve(entry().with("order", List.of("blue", "Red")));
    assertThat(sets(reversed)).isEqualTo("[[C], [A, B, C]]");
    assertThat(Folder.numbers(reversed, "players", "value")).containsExactly(1, 4.25);
    assertThat(Folder.numbers(reversed, "items", "marginal_value"))
        .containsExactly(-1, -0.5, 1, -1, 1.25, 1.75, 1.25, -0.75);
  }

  @Test
  void allEquilibriaAreCountedOrElseWhatSqueezingSettlesIsGiven() {
    Result all = Job.of(Verb.SOLVE, entry()).with(Option.ALL, 4L).run();
    assertThat(all.scalars()).containsEntry("count", 4L);
    assertThat(Folder.column(all, "entry", "equilibria"))
        .containsExactly(2L, 2L, 4L, 0L, 2L, 2L, 4L, 0L);
    Result cut = Job.of(Verb.SOLVE, entry()).with(Option.ALL, 1L).run();
    assertThat(cut.status()).isEqualTo(Result.Status.LIMIT);
    assertThat(cut.scalars()).containsKey("count_at_least").doesNotContainKey("count");
    assertThat(Folder.column(cut, "entry", "chosen").subList(0, 4))
        .containsExactly("undecided", "undecided", "always", "never");
  }

  private static Model manyMarkets(double lastWorth) {
    return entry()
        .with(
            "items",
            Folder.table(
                "item",
                IntStream.range(0, 400).mapToObj(at -> "M" + at).toList(),
                "worth",
                Grids.vector(400, at -> at == 399 ? lastWorth : at % 4 - 0.5)));
  }

  @Test
  void aLargeGameIsOnlySqueezedUnlessItHasATimeLimit() {
    Job job = Job.of(Verb.SOLVE, manyMarkets(3)).with(Option.ALL, 5L);
    Result squeezed = job.run();
    assertThat(squeezed.message()).contains("400 choices open");
    assertThat(Collections.frequency(Folder.column(squeezed, "entry", "chosen"), "always"))
        .isEqualTo(200);
    assertThat(job.with(Option.TIME_LIMIT, 600.0).run().tables().get("equilibria").size())
        .isEqualTo(10);
  }

  /** Its other markets have 2^200 equilibria, none of which may be tried in turn. */
  @Test
  void oneMarketWithoutAnEquilibriumIsFoundAmongHundreds() {
    Result none =
        solve(
            manyMarkets(1)
                .with(
                    "payoff",
                    ENTRY
                        + " + (player == 'Blue') * ('M399' in S) * (6 * ('M399' in S['Red']) -"
                        + " 2)"));
    assertThat(none.status()).isEqualTo(Result.Status.FAILED);
    assertThat(none.message()).contains("proved", "no pure equilibrium");
  }

  /** The first to move takes both places, and leaves the other none. */
  @Test
  void turnsThatLeaveAPlayerNoSetAreFollowedByASearch() {
    Model model =
        entry()
            .with(
                "constraints",
                List.of("sum(1 for q in players for i in S[q]) <= 2", "sum(1 for i in S) >= 1"));
    Result all = Job.of(Verb.SOLVE, model).with(Option.ALL, 99L).run();
    assertThat(Folder.column(all, "equilibria", "set").toString()).contains("[B], [C]", "[C], [B]");
    assertThat(all.scalars()).containsEntry("count", 2L);
    assertThat(all.warnings()).singleElement().asString().contains("leave a player no set");
    Result many =
        Job.of(
                Verb.SIMULATE,
                model.with(
                    "agents",
                    Folder.table("agent", List.of("a", "b", "c"), "type", new double[] {1, 1, 1})))
            .run();
    assertThat(many.scalars()).containsEntry("mean_size", 2.0);
    assertThatThrownBy(() -> solve(entry().with("constraints", "sum(1 for i in S) >= 5")))
        .hasMessageContaining("no set is allowed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e13 + %s", "1e9 + (%s) / 1e4", "1e14 * ('D' in S) + %s"})
  void whatIsNotAtStakeMakesNoTie(String payoff) {
    assertThat(
            Job.of(Verb.SOLVE, entry().with("payoff", payoff.formatted(ENTRY)))
                .with(Option.ALL, 999L)
                .run()
                .scalars())
        .containsEntry("count", 4L);
  }

  @Test
  void aScenarioOrTheCommandLineChangesTheOrder() {
    assertThat(sets(compare(entry(), List.of(Map.of("order", List.of("Blue", "Red"))))))
        .isEqualTo("[[C], [A, B, C]]");
    assertThat(sets(Job.of(Verb.SOLVE, entry()).with("set", "order=['Blue', 'Red']").run()))
        .isEqualTo("[[C], [A, B, C]]");
  }

  @Test
  void anItemThatIsRuledOutCannotBeFixed() {
    Model model =
        entry()
            .with(
                "items",
                Folder.table(
                    "item",
                    List.of("A", "B"),
                    "worth",
                    new double[] {1, Double.NaN},
                    "status",
                    List.of("", "out")));
    assertThatThrownBy(() -> compare(model, List.of(Map.of("fix", "B"))))
        .hasMessageContaining("has the status out");
  }

  @Test
  void aScenarioRemovesHoldsOrFixesAPlayer() {
    assertThat(sets(compare(entry(), List.of(Map.of("remove", "Red")))))
        .isEqualTo("[[], [A, B, C]]");
    assertThat(sets(compare(entry(), List.of(Map.of("player", "Red", "fix", List.of("A", "D"))))))
        .isEqualTo("[[A, D], [B, C]]");
    Result byColumn = compare(entry(), List.of(Map.of("player", "Red", "fix", "old")));
    assertThat(sets(byColumn)).isEqualTo("[[B, D], [A, C]]");
    assertThat(Folder.column(byColumn, "players", "set_baseline").toString())
        .isEqualTo("[[A, B, C], [C]]");
    Map<String, Object> slump = Map.of("change", "edge", "set", -2.5, "player", "Red");
    assertThat(sets(compare(entry(), List.of(slump)))).isEqualTo("[[], [A, B, C]]");
    Result held = compare(entry(), List.of(slump, Map.of("player", "Red", "hold", "S")));
    assertThat(sets(held)).isEqualTo("[[A, B, C], [C]]");
    assertThat(Folder.numbers(held, "players", "value")).containsExactly(-4, 1.25);
    assertThat(sets(compare(entry(), List.of(slump, Map.of("hold", "S"))))).isEqualTo(sets(held));
  }

  @Test
  void aRemovedPlayerLeavesEveryLoopWhereOneWithNoItemsDoesNot() {
    Model model =
        with(
            entry(),
            "payoff",
            ENTRY + " + 10 * sum(1 for q in rivals)",
            "outcomes.firms",
            "sum(1 for q in players)");
    Result removed = compare(model, List.of(Map.of("remove", "Red")));
    assertThat(Folder.numbers(removed, "players", "value")).containsExactly(0, 6.25);
    assertThat(Folder.numbers(removed, "outcomes", "value")).containsExactly(1);
    assertThat(
            Folder.numbers(
                compare(model, List.of(Map.of("player", "Red", "fix", List.of()))),
                "players",
                "value"))
        .containsExactly(10, 16.25);
  }

  /** Both enter if u exceeds Red's loss from company; otherwise there is no equilibrium. */
  @Test
  void gamesWithoutAnEquilibriumAreReportedAndCountInNoMean() {
    Result drawn = Job.of(Verb.SIMULATE, chase()).with(Option.DRAWS, 2000L).run();
    assertThat((double) drawn.scalars().get("no_equilibrium")).isCloseTo(0.5, within(0.04));
    assertThat(Folder.numbers(drawn, "outcomes", "mean")[0]).isCloseTo(0.75, within(0.015));
    assertThat(Folder.numbers(drawn, "outcomes", "simulation_error")[0])
        .isCloseTo(0.5 / Math.sqrt(12 * 1000), withinPercentage(10));
    assertThat(drawn.warnings()).singleElement().asString().contains("no pure equilibrium");
    assertThat(Folder.column(drawn, "agents", "equilibrium")).contains(true, false);
    Result both =
        Job.of(Verb.COMPARE, chase()).with(Option.SCENARIO, "firm").with(Option.DRAWS, 640L).run();
    assertThat(both.scalars())
        .containsEntry("no_equilibrium", 0.25)
        .containsEntry("no_equilibrium_baseline", 0.5);
    assertThat(both.warnings()).anyMatch(warning -> warning.contains("which games those are"));
    assertThat(Folder.numbers(both, "outcomes", "change")[0])
        .isCloseTo(0.625 - 0.75, within(0.003));
    Result byAgent =
        Job.of(
                Verb.ESTIMATE,
                with(
                    chase(),
                    "agents",
                    Folder.table("agent", List.of("x", "y")),
                    "estimate.free",
                    List.of(),
                    "estimate.moments",
                    "mean(luck, 'y') == 0.75"))
            .with(Option.DRAWS, 640L)
            .run();
    assertThat(Folder.numbers(byAgent, "moments", "model")[0]).isCloseTo(0.75, within(0.03));
    assertThat(byAgent.scalars()).containsEntry("no_equilibrium", 0.5);
  }

  /** Markets of five sites on a line, whose sizes and leanings differ. */
  static Model markets(int count) {
    SplittableRandom random = new SplittableRandom(1);
    Map<String, Object> keys =
        Map.of(
            "model",
            "formula",
            "items",
            Folder.table("item", List.of("1", "2", "3", "4", "5")),
            "players",
            Folder.table(
                "player",
                List.of("Red", "Blue"),
                "side",
                new double[] {1, -1},
                "rivalry",
                new double[] {-1.2, -0.6}),
            "agents",
            Folder.table(
                "agent",
                IntStream.range(0, count).boxed().toList(),
                "size",
                random.doubles(count, -1, 1).toArray(),
                "lean",
                random.doubles(count, -1, 1).toArray()),
            "payoff",
            "sum(size + side[player] * lean + e[player, i] + rivalry[player] * sum(i in S[q]"
                + " for q in rivals) for i in S) + chain * sum(j == i + 1 for i in S for j in"
                + " S)",
            "parameters.chain",
            0.7,
            "shocks.e.distribution",
            "normal",
            "shocks.e.per",
            List.of("players", "items"));
    return with(
        Model.of(keys),
        "outcomes.stores",
        "sum(1 for i in S[p]) for p in players",
        "outcomes.rows",
        "sum(j == i + 1 for p in players for i in S[p] for j in S[p])",
        "outcomes.shared",
        "sum(i in S['Red'] for i in S['Blue'])");
  }

  @Test
  void estimateRecoversTheRivalriesAndTheChainEffect() {
    double[] seen =
        Folder.numbers(
            Job.of(Verb.SIMULATE, markets(300))
                .with(Option.DRAWS, 100L)
                .with(Option.SEED, 7L)
                .run(),
            "outcomes",
            "mean");
    Model blind =
        with(
            markets(300),
            "parameters.chain",
            0.3,
            "players",
            Folder.table(
                "player",
                List.of("Red", "Blue"),
                "side",
                new double[] {1, -1},
                "rivalry",
                new double[] {-0.5, -1}),
            "estimate.free",
            List.of("rivalry", "chain"),
            "estimate.moments",
            List.of(
                "mean(stores['Red']) == " + seen[0],
                "mean(stores['Blue']) == " + seen[1],
                "mean(rows) == " + seen[2],
                "mean(shared) == " + seen[3]));
    Result fit = Job.of(Verb.ESTIMATE, blind).with(Option.DRAWS, 32L).run();
    assertThat(Folder.column(fit, "estimates", "label")).containsExactly("Red", "Blue", "");
    assertThat(Folder.numbers(fit, "estimates", "estimate"))
        .containsExactly(new double[] {-1.2, -0.6, 0.7}, within(0.06));
    assertThat(
            Folder.numbers(
                Job.of(Verb.SIMULATE, Model.fittedBy(fit)).with(Option.DRAWS, 20L).run(),
                "outcomes",
                "mean"))
        .containsExactly(seen, within(0.1));
  }

  @Test
  void eachMarketHasTheEquilibriumThatSolveFindsOnAnyThreads() {
    Model model =
        with(
            markets(40),
            "shocks",
            null,
            "tables.e",
            Folder.table(
                "player", List.of("Red"), "item", List.of("2"), "value", new double[] {0.4}));
    Job job = Job.of(Verb.SIMULATE, model).with(Option.CHOICES, "long");
    Result many = job.with(Option.THREADS, 3L).run();
    assertThat(Folder.cells(many)).isEqualTo(Folder.cells(job.with(Option.THREADS, 1L).run()));
    assertThat(many.tables().get("choices").columns())
        .containsExactly("agent", "player", "item", "chosen");
    for (int market = 0; market < 40; market += 7) {
      assertThat(Folder.column(solve(model.with("agent", "" + market)), "players", "set"))
          .isEqualTo(Folder.column(many, "agents", "set").subList(2 * market, 2 * market + 2));
    }
  }

  /**
   * The count of small stores has a sum for each county, entrant and number, and is revised from
   * turn to turn.
   */
  @Test
  void smallStoresAreCountedAsAPlainLoopCountsThem() {
    int counties = 120;
    SplittableRandom random = new SplittableRandom(5);
    double[] room = random.doubles(counties, 0, 6).map(x -> Math.rint(10 * x) / 10).toArray();
    double[] worth = random.doubles(counties, -1, 3).toArray();
    Model model =
        with(
            entry(),
            "items",
            Folder.table(
                "item",
                IntStream.range(0, counties).mapToObj(at -> "C" + at).toList(),
                "worth",
                worth,
                "room",
                room),
            "tables.entrants",
            Folder.table("entrant", IntStream.rangeClosed(1, 8).boxed().toList()),
            "definitions.small",
            "sum(sum(scale * room[i] - k / 10 - n / 2 - sum(i in S[q] for q in players) > 0 for"
                + " k in entrants) >= n for n in entrants) for i in items",
            "payoff",
            ENTRY + " - 0.2 * sum(small[i] for i in S)",
            "outcomes.fringe",
            "small[i] for i in items",
            "agents",
            Folder.table("agent", List.of("one"), "scale", new double[] {1}));
    IntBinaryOperator small =
        (i, chains) ->
            (int)
                IntStream.rangeClosed(1, 8)
                    .filter(
                        n ->
                            IntStream.rangeClosed(1, 8)
                                    .filter(k -> room[i] - k / 10.0 - n / 2.0 - chains > 0)
                                    .count()
                                >= n)
                    .count();
    Result result = Job.of(Verb.SIMULATE, model).run();
    double[] has = Folder.numbers(result, "shares", "share");
    for (int at = 0; at < has.length; at++) {
      int i = at % counties;
      int rival = (int) has[(at + counties) % has.length];
      assertThat(has[at] == 1)
          .isEqualTo(
              worth[i]
                      + (at < counties ? 0 : 0.25)
                      - 2 * rival
                      - 0.2 * small.applyAsInt(i, 1 + rival)
                  > 0);
      assertThat(Folder.numbers(result, "outcomes", "mean")[i])
          .isEqualTo(small.applyAsInt(i, (int) has[at] + rival));
    }
  }

  @Test
  void aTermInOneItemAloneIsThatItemsOwnValueHoweverItIsGated() {
    for (String payoff :
        List.of(
            "sum(log(1 + crowd[i]) for i in S)",
            "sum(worth[i] * (i in S) * log(1 + crowd[i]) for i in items)")) {
      Model alone =
          with(
              entry(),
              "players",
              null,
              "payoff",
              payoff,
              "definitions.crowd",
              "(worth[i] - 2 * (i in S) > 0) for i in items");
      assertThat(Job.of(Verb.CHECK, alone).run().message()).contains("linear in S");
    }
    assertThat(Folder.column(Job.of(Verb.CHECK, entry()).run(), "players", "interaction"))
        .containsExactly("complements", "complements");
  }

  @Test
  void theWordsOfAGameAreOrdinaryNamesWithoutPlayers() {
    Model model =
        with(
            entry(),
            "players",
            null,
            "payoff",
            "sum(worth[i] * player - players * order for i in S for q in rivals)",
            "tables.rivals",
            Folder.table("rival", List.of("x")),
            "parameters",
            Map.of("player", 1, "players", 1, "order", 2));
    assertThat(Job.of(Verb.SOLVE, model).with("set", "players=0.6").run().scalars().get("set"))
        .isEqualTo(List.of("B", "C"));
  }

  @Test
  void solveTakesTheTypeOfTheAgentThatItPicks() {
    Model model =
        with(
            entry(),
            "players",
            null,
            "payoff",
            "sum(z * worth[i] - 2 for i in S)",
            "agents",
            Folder.table("agent", List.of("small", "large"), "type", new double[] {1, 3}),
            "agent",
            "large");
    assertThat(solve(model).scalars()).containsEntry("value", 10.5);
  }

  @Test
  void aTimeLimitOfNothingEndsInALimit() {
    assertThat(Job.of(Verb.SOLVE, entry()).with(Option.TIME_LIMIT, 0.0).run().status())
        .isEqualTo(Result.Status.LIMIT);
    assertThat(Job.of(Verb.SIMULATE, markets(9)).with(Option.TIME_LIMIT, 0.0).run().status())
        .isEqualTo(Result.Status.LIMIT);
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        arguments("order", List.of("Red"), "\"Blue\" is missing"),
        arguments("order", List.of("Red", "Bleu"), "did you mean \"Blue\""),
        arguments("outcomes.n", "sum(1 for i in S)", "say whose it is"),
        arguments("outcomes.n", "payoff", "payoff[q]"),
        arguments("outcomes.player", "1", "already has a column"),
        arguments("payoff", "sum(1 for i in S['Green'])", "unknown player"),
        arguments("payoff", "sum(1 for i in S[player, player])", "one subscript"),
        arguments("payoff", "S[player]", "S is no number"),
        arguments("payoff", "sum(1 for i in S if i in S['Red'])", "an if tests data only"),
        arguments(
            "payoff",
            "sum(1 for i in S) / sum(1 for q in players for i in S[q])",
            "in a turn of \"Red\""),
        arguments("parameters.rivals", 1, "taken by the language"),
        arguments("aggregates.total", "1", "a game cannot have [aggregates]"),
        arguments("scenarios.x", List.of(Map.of("remove", "Green")), "unknown player"),
        arguments("scenarios.x", List.of(Map.of("remove", "Red", "set", 1)), "unknown key"),
        arguments(
            "scenarios.x",
            List.of(Map.of("remove", "Red"), Map.of("hold", "S")),
            "already removed"),
        arguments("scenarios.x", List.of(Map.of("hold", "edge")), "keeps the baseline's sets"),
        arguments(
            "scenarios.x", List.of(Map.of("player", "Red", "fix", "worth")), "the units of \"B\""));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void badInputGetsOneClearError(String key, Object value, String message) {
    assertThatThrownBy(() -> solve(entry().with(key, value)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aGameHasNoPolicyAndOnlyAGameHasSubscriptsOnS() {
    assertThatThrownBy(Job.of(Verb.POLICY, entry())::run)
        .hasMessageContaining("does not apply to a game");
    assertThatThrownBy(() -> solve(with(entry(), "players", null, "payoff", "'A' in S['Red']")))
        .hasMessageContaining("only in a model that has players");
  }

  @Test
  void theReportsMapWhoIsWhereAndWhatAScenarioMoves(@TempDir Path out) {
    Model model =
        with(
            entry(),
            "items",
            Folder.table(
                "item", List.of("FRA", "DEU", "ITA", "ESP"), "worth", new double[] {1, 1.5, 3, -1}),
            "scenarios.x",
            List.of(Map.of("remove", "Red")),
            "shocks.e.distribution",
            "normal",
            "payoff",
            ENTRY + " + e * ('ESP' in S)");
    Job.of(Verb.SOLVE, model).with(Option.ALL, 9L).with(Option.OUT, out.resolve("one")).run();
    assertThat(out.resolve("one/figures/players-map.svg"))
        .content()
        .contains("ITA: Red and Blue", "FRA: Red", "ESP: Nobody");
    assertThat(out.resolve("one/report.html")).content().contains("There are 4 pure equilibria");
    Job scenario = Job.of(Verb.COMPARE, model).with(Option.SCENARIO, "x");
    scenario.with(Option.OUT, out.resolve("two")).run();
    assertThat(out.resolve("two/figures/changes-blue-map.svg"))
        .content()
        .contains("FRA: Added", "ITA: Kept");
    scenario.with(Option.DRAWS, 32L).with(Option.OUT, out.resolve("mean")).run();
    assertThat(out.resolve("mean/figures/share-changes-blue-map.svg"))
        .content()
        .contains("FRA: 100");
    Job.of(Verb.SIMULATE, model)
        .with(Option.DRAWS, 32L)
        .with(Option.OUT, out.resolve("many"))
        .run();
    assertThat(out.resolve("many/figures/shares-red-map.svg")).content().contains("DEU: 100");
    Job.of(
            Verb.SOLVE,
            with(
                model,
                "scenarios",
                null,
                "players",
                Folder.table(
                    "player",
                    List.of("W", "X", "Y", "Z"),
                    "edge",
                    new double[] {-2, -1.1, 0, 1.4},
                    "rivalry",
                    Grids.filled(4, -0.1))))
        .with(Option.OUT, out.resolve("four"))
        .run();
    assertThat(out.resolve("four/figures/set-w-map.svg"))
        .content()
        .contains("ITA: Chosen", "FRA: Not chosen");
  }
}
