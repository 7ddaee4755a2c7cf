package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static squeeze.io.Folder.column;
import static squeeze.io.Folder.numbers;
import static squeeze.io.Folder.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import squeeze.internal.numerics.Grids;
import squeeze.io.options.Verb;

/** The gains from switching items, against the payoffs of the switched sets themselves. */
class GainTest {
  private static final List<String> ITEMS = List.of("A", "B", "C", "D", "E");
  private static final int AGENTS = 6;

  private final Random random = new Random(1);
  private Folder folder;

  /** The word for a player or a period, and their names. */
  private String copy = "";

  private List<String> copies = List.of("");
  private int levels = 1;

  @BeforeEach
  void write(@TempDir Path path) {
    folder =
        new Folder(path)
            .write(
                "places.csv",
                "item,x,cost,zone\nA,40000,1,n\nB,2,0.5,n\nC,0.001,2,s\nD,2,0.1,s\nE,0,0.3,n\n")
            .write("markets.csv", "market,size\nM,1\nN,2\n")
            .write("reach.csv", "item,M,N\nA,1,0\nB,0.5,2\nC,0,2\nD,3,0.1\nE,0.5,0.7\n")
            .write("links.csv", "from,to,value\nA,B,1\nB,A,-2\nC,D,0.5\nE,E,3\nB,E,0.25\n")
            .write("firms.csv", "player,edge\nP,1\nQ,2\n")
            .write(
                "tree.csv",
"""
period,after,probability,demand
now,,,1
up,now,0.25,4
down,now,,0.5
later,up,,2
""");
  }

  private Model model(String payoff, String keys) {
    folder.write(
        "m.toml",
        "model = 'formula'\nitems = 'places.csv'\npayoff = \""
            + payoff
            + "\"\n"
            + keys
            + "\n"
            + "[tables]\n"
            + "markets = 'markets.csv'\n"
            + "reach = 'reach.csv'\n"
            + "link = 'links.csv'\n"
            + "[definitions]\n"
            + "near = 'sum(reach[i, m] for i in S) for m in markets'\n"
            + "has = 'x[i] * (i in S) for i in items'\n");
    return Model.read(folder.path.resolve("m.toml"));
  }

  /** Takes each agent's counts, by copy and then item. */
  private Table sets(List<int[]> counts) {
    Map<String, Object> columns = new LinkedHashMap<>();
    int rows = counts.size() * copies.size();
    columns.put(
        "agent", IntStream.range(0, rows).mapToObj(row -> "a" + row / copies.size()).toList());
    if (!copy.isEmpty()) {
      columns.put(
          copy, IntStream.range(0, rows).mapToObj(row -> copies.get(row % copies.size())).toList());
    }
    for (int item = 0; item < ITEMS.size(); item++) {
      int own = item;
      columns.put(
          ITEMS.get(item),
          Grids.vector(
              rows,
              row -> counts.get(row / copies.size())[row % copies.size() * ITEMS.size() + own]));
    }
    return Table.of(columns);
  }

  /**
   * Returns the value of some counts, to one player or else in all; NaN if they are not allowed.
   */
  private double value(Model model, int[] counts, int owner) {
    if (Arrays.stream(counts).anyMatch(count -> count < 0 || count > levels)) {
      return Double.NaN;
    }
    Result result = Job.of(Verb.EVALUATE, model).withSets(sets(List.<int[]>of(counts))).run();
    return column(result, "agents", "allowed").get(0).equals(true)
        ? numbers(result, "agents", "value")[copy.equals("player") ? owner : 0]
        : Double.NaN;
  }

  /** Each move is an item and a sign, which is 0 for either way. */
  private double gain(Model model, int[] counts, int owner, int... moves) {
    int[] after = counts.clone();
    for (int at = 0; at < moves.length; at += 2) {
      int place = owner * ITEMS.size() + moves[at];
      after[place] += moves[at + 1] != 0 ? moves[at + 1] : after[place] > 0 ? -1 : 1;
      if (after[place] < 0 || after[place] > levels) {
        return 0;
      }
    }
    double gain = value(model, after, owner) - value(model, counts, owner);
    return Double.isNaN(gain) ? 0 : gain;
  }

  private void agreesWithEnumeration(Model model) {
    for (int agent = 0; agent < AGENTS; agent++) {
      int[] counts;
      do {
        counts = random.ints((long) copies.size() * ITEMS.size(), 0, levels + 1).toArray();
      } while (Double.isNaN(value(model, counts, 0)));
      List<String> formulas =
          List.of(
              "mean(gain(i)) <= 0 for i in items",
              "mean(gain(+i)) <= 0 for i in items",
              "mean(gain(i, j)) <= 0 for i in items for j in items if zone[i] == 'n'",
              "mean(gain(-i, +j, 'B')) <= 0 for i in items for j in items if zone[j] == 's'");
      Result result =
          Job.of(
                  Verb.ESTIMATE,
                  model.with(
                      Map.of(
                          "estimate.free",
                          List.of(),
                          "estimate.observed",
                          sets(List.<int[]>of(counts)),
                          "estimate.inequalities",
                          formulas)))
              .run();
      List<List<Object>> rows = Folder.cells(result).get("inequalities");
      assertThat(rows).hasSize(copies.size() * 35);
      for (int sample = 0; sample < 12; sample++) {
        List<Object> row = rows.get(random.nextInt(rows.size()));
        List<String> labels = new ArrayList<>(List.of(row.get(1).toString().split(", ", -1)));
        int owner = copy.isEmpty() ? 0 : copies.indexOf(labels.remove(0));
        int i = ITEMS.indexOf(labels.get(0));
        int j = ITEMS.indexOf(labels.get(labels.size() - 1));
        int[][] moves = {{i, 0}, {i, 1}, {i, 0, j, 0}, {i, -1, j, 1, 1, 0}};
        double expected = gain(model, counts, owner, moves[(int) (long) row.get(0) - 1]);
        assertThat((double) row.get(2))
            .as("%s at %s", row, Arrays.toString(counts))
            .isCloseTo(expected, within(1e-9 * (1 + Math.abs(expected))));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sum(x[i] for i in S)^0.5 - sum(cost[i] for i in S)",
        "log(sum(x[i] for i in S))",
        "sum(size[m] * near[m]^0.6 for m in markets)",
        "sum(size[m] * max(0, max(reach[i, m] for i in S)) for m in markets)",
        "-sum(min(5, min(reach[i, m] for i in S if zone[i] == 'n')) for m in markets)",
        "sum(1 - prod(1 - reach[i, m] / 2 for i in S) for m in markets)",
        "sum(link[i, j] for i in S for j in S)",
        "sum(cost[i] * cost[j] * cost[k] for i in S for j in S if zone[i] == zone[j] for k in S if"
            + " j < k)",
        "max(0, max(cost[i] - cost[j] for i in S for j in S))",
        "sum((i in S) * (j not in S) * cost[j] for i in items for j in items)",
        "sqrt(sum(has[i] for i in items)) + sum(('A' in S) * cost[i] for i in S)",
        "sum(reach[i, m] / (1 + near[m]) for m in markets for i in S)",
        "max(p * exp(-p / (1 + sum(cost[i] for i in S))) over p in [0, 20])"
      })
  void anyPayoff(String payoff) {
    agreesWithEnumeration(model(payoff, ""));
  }

  @Test
  void aSwitchThatIsForbiddenGainsNothing() {
    folder.write(
        "places.csv",
        "item,x,cost,zone,status\nA,1,0.1,n,in\nB,2,0.2,n,\nC,3,2,s,\nD,2,0.1,s,\nE,1,0.3,n,out\n");
    agreesWithEnumeration(
        model(
            "sum(x[i] for i in S)^2",
            "constraints = ['sum(cost[i] for i in S) - 2.3 <= 0', '(i in S) + (j in S) <= 1 for i"
                + " in items for j in items if zone[i] == \"s\" and i < j and zone[j] == \"s\"']"));
  }

  @Test
  void aModelMayHaveHundredsOfConstraints() {
    List<String> caps =
        IntStream.range(0, 300).mapToObj(cap -> "sum(1 for i in S) <= " + (300 - cap)).toList();
    Result result =
        Job.of(Verb.EVALUATE, model("sum(cost[i] for i in S)", "").with("constraints", caps))
            .withSets(table("item", List.of("B")))
            .run();
    assertThat(column(result, "gains", "allowed"))
        .containsExactly(false, true, false, false, false);
  }

  @Test
  void anItemWithLevelsMovesByOneUnit() {
    levels = 2;
    folder.write(
        "places.csv",
        "item,x,cost,zone,levels\nA,1,1,n,2\nB,2,0.5,n,2\nC,3,2,s,2\nD,2,0.1,s,2\nE,0,0.3,n,2\n");
    agreesWithEnumeration(
        model(
            "sqrt(sum(x[i] for i in S)) - sum(cost[i] * (i in S) for i in items) + sum(link[i, j]"
                + " for i in S for j in S)",
            ""));
  }

  @Test
  void inAGameTheRivalsStay() {
    copy = "player";
    copies = List.of("P", "Q");
    agreesWithEnumeration(
        model(
            "sum(edge[player] * x[i] / (1 + sum(i in S[q] for q in rivals)) for i in S) +"
                + " sum(near[m]^0.5 for m in markets) - sum(link[i, j] for i in S for q in rivals"
                + " for j in S[q])",
            "players = 'firms.csv'\nconstraints = ['sum(1 for i in S) <= 3']"));
  }

  @Test
  void overPeriodsTheSwitchIsForOnePeriod() {
    copy = "period";
    copies = List.of("now", "up", "down", "later");
    agreesWithEnumeration(
        model(
            "demand[period] * sum(near[m]^0.5 for m in markets) - sum(cost[i] * (i not in previous)"
                + " for i in S) + sum(link[i, j] for i in previous for j in S)",
"""
periods = 'tree.csv'
discount = 0.9
constraints = ['sum(i not in previous for i in S) <= 3']
"""));
  }

  @Test
  void playersMayBePooledUnderAnyName() {
    copy = "player";
    copies = List.of("P", "Q");
    Model game = model("sum(edge[player] * cost[i] for i in S)", "players = 'firms.csv'");
    List<String> formulas =
        List.of(
            "mean(sum(gain(i) for i in S)) <= 0",
            "mean(sum(gain(i) for i in S[q])) <= 0 for q in players",
            "mean(sum(gain(i) for q in players for i in S[q])) <= 0",
            "mean(sum(gain(+j) for player in players for q in rivals for j in S[q])) <= 0");
    Table seen = sets(List.<int[]>of(new int[] {1, 0, 0, 0, 0, 0, 0, 1, 0, 0}));
    Result result =
        Job.of(
                Verb.ESTIMATE,
                game.with(
                    Map.of(
                        "estimate.free",
                        List.of(),
                        "estimate.observed",
                        seen,
                        "estimate.inequalities",
                        formulas)))
            .run();
    assertThat(numbers(result, "inequalities", "mean")).containsExactly(-1, -4, -1, -4, -5, 4);
  }

  @Test
  void evaluateGivesEachAgentsPayoffOutcomesAndGains() {
    Model model =
        model(
            "z * sum(cost[i] + e[i] for i in S)^2",
"""
constraints = ['sum(1 for i in S) <= 2']
outcomes.stores = 'sum(1 for i in S)'
shocks.e = { distribution = 'gumbel', per = 'items' }
""");
    Result result =
        Job.of(Verb.EVALUATE, model)
            .withSets(
                table(
                    "agent",
                    List.of("one", "one", "two", "two", "two"),
                    "item",
                    List.of("A", "C", "A", "B", "C")))
            .withAgents(
                table(
                    "agent",
                    List.of("one", "two"),
                    "type",
                    new double[] {2, 1},
                    "weight",
                    new double[] {3, 1}))
            .run();
    assertThat(numbers(result, "agents", "value")).containsExactly(18, 12.25);
    assertThat(column(result, "agents", "allowed")).containsExactly(true, false);
    assertThat(numbers(result, "agents", "stores")).containsExactly(2, 3);
    assertThat(result.scalars()).containsEntry("mean_value", (3 * 18 + 12.25) / 4);
    assertThat(Arrays.copyOf(numbers(result, "gains", "gain"), 3)).containsExactly(-10, 6.5, -16);
    assertThat(column(result, "gains", "allowed").subList(0, 3)).containsExactly(true, false, true);
    assertThat(result.warnings())
        .anyMatch(warning -> warning.contains("\"two\" breaks a constraint"));
  }

  @Test
  void oneSetIsEveryonesAndWhatIsNotUsedIsNamed() {
    Job job =
        Job.of(Verb.EVALUATE, model("z * sum(cost[i] for i in S)", ""))
            .withAgents(table("agent", List.of("f", "g"), "type", new double[] {1, 2}));
    assertThat(numbers(job.withSets(table("item", List.of("A", "C"))).run(), "agents", "value"))
        .containsExactly(3, 6);
    Table typed =
        table(
            "agent",
            List.of("f", "g"),
            "item",
            List.of("A", "C"),
            "chosen",
            new double[] {1, 1},
            "type",
            new double[] {5, 5});
    assertThat(job.withSets(typed).run().warnings())
        .anyMatch(warning -> warning.contains("\"type\" is ignored"));
    assertThatThrownBy(() -> job.withSets(table("agent", List.of("h"), "item", List.of("A"))).run())
        .hasMessageStartingWith("the table \"sets\": unknown agent");
    assertThatThrownBy(
            () -> job.withSets(table("agent", List.of("f"), "A", new double[] {1})).run())
        .hasMessageContaining("there is no column \"B\"");
  }

  @Test
  void evaluateTakesWhatSolveWritesOfABuiltInKind() {
    new Folder(folder.path)
        .write("ces.toml", Folder.CES + "constraints = ['sum(1 for i in S) <= 2']\n");
    Result best = folder.run("solve", "ces.toml", "out", "best");
    Result given =
        folder.run(
            "evaluate", "ces.toml", "sets", folder.path.resolve("best/items.csv").toString());
    assertThat((double) given.scalars().get("mean_value"))
        .isCloseTo((double) best.scalars().get("value"), within(1e-9));
    double[] marginals = numbers(best, "items", "marginal_value");
    List<Object> chosen = column(best, "items", "chosen");
    assertThat(numbers(given, "gains", "gain"))
        .containsExactly(
            Grids.vector(3, at -> chosen.get(at).equals(true) ? -marginals[at] : marginals[at]),
            within(1e-9));
    assertThat(column(given, "gains", "allowed")).isEqualTo(chosen);
    assertThatThrownBy(() -> folder.run("evaluate", "ces.toml"))
        .hasMessageContaining("evaluate needs --sets");
  }
}
