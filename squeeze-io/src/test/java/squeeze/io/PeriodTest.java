package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static squeeze.io.Folder.column;
import static squeeze.io.Folder.numbers;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import squeeze.internal.numerics.Grids;

/** Formulas with periods, against backward induction and closed forms. */
class PeriodTest {
  private static final String PAYOFF =
      "sum(z * size[i] * demand[period] - fixed - sunk * (i not in previous) for i in S)";
  private static final String TREE =
      "period,after,probability,demand\nnow,,,1\nboom,now,0.25,4\nbust,now,,0\n";

  private Folder folder;

  @BeforeEach
  void write(@TempDir Path path) {
    folder =
        new Folder(path)
            .write("places.csv", "item,size\nA,3\nB,2\n")
            .write("years.csv", "year,demand\n2025,1\n2026,0.5\n2027,2\n");
    model(PAYOFF, "");
  }

  /** Takes further keys, and then sections. */
  private void model(String payoff, String more) {
    folder.write(
        "m.toml",
        "model = 'formula'\n"
            + "items = 'places.csv'\n"
            + "periods = 'years.csv'\n"
            + "discount = 0.9\n"
            + "payoff = \""
            + payoff
            + "\"\n"
            + more
            + "\n[parameters]\nfixed = 2\nsunk = 1\n");
  }

  private Result run(String verb, String... options) {
    return folder.run(verb, "m.toml", options);
  }

  private static double value(Result result) {
    return (Double) result.scalars().get("value");
  }

  private static String sets(Result result, String table) {
    return column(result, table, "set").toString();
  }

  private void assertRefused(String message, String... options) {
    assertThatThrownBy(() -> run("solve", options))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aSunkCostCarriesAFirmThroughABadYear() {
    Result result = run("solve", "out", "out");
    assertThat(sets(result, "periods")).isEqualTo("[[A], [A], [A, B]]");
    assertThat(numbers(result, "periods", "payoff")).containsExactly(0, -0.5, 5);
    assertThat(value(result)).isCloseTo(-0.45 + 0.81 * 5, within(1e-12));
    assertThat(numbers(result, "items", "marginal_value")[2])
        .isCloseTo(-0.45 + 0.81, within(1e-12));
    assertThat(folder.path.resolve("out/figures/spells.svg")).content().contains("2026");
    assertThat(run("check").scalars()).containsEntry("interaction", "complements");
  }

  /** A term of the payoff or a constraint, and the same of two sets as bits. */
  private record Spelling(String text, ToDoubleBiFunction<Integer, Integer> value) {}

  private static int count(int set) {
    return Integer.bitCount(set);
  }

  /** The items lie on a line. */
  private static int beside(int set) {
    return (set << 1 | set >> 1) & 31;
  }

  @Test
  void everySpellingHasTheValueOfBackwardInduction() {
    ToDoubleBiFunction<Integer, Integer> helped = (was, is) -> 0.5 * count(is & ~was & beside(was));
    String entry = "0.5 * sum((i not in previous) * %s for i in S)";
    List<Spelling> terms =
        List.of(
            new Spelling(
                "-0.4 * sum(j not in S for j in previous)", (was, is) -> -0.4 * count(was & ~is)),
            new Spelling(
                "-0.4 * sum((j in previous) and not (j in S) for j in items)",
                (was, is) -> -0.4 * count(was & ~is)),
            new Spelling(
                "-0.2 * abs(sum(1 for i in S) - sum(1 for j in previous))",
                (was, is) -> -0.2 * Math.abs(count(is) - count(was))),
            new Spelling("prod(1.1 for j in previous)", (was, is) -> Math.pow(1.1, count(was))),
            new Spelling(
                "0.3 * ('P0' in previous) * sqrt(sum(1 for i in S))",
                (was, is) -> 0.3 * (was & 1) * Math.sqrt(count(is))),
            new Spelling(entry.formatted("max(0, max(near[i, j] for j in previous))"), helped),
            new Spelling(
                entry.formatted("max(near[i, j] * (j in previous) for j in items)"), helped),
            new Spelling(
                entry.formatted("min(1, sum((j in previous) * near[i, j] for j in items))"),
                helped),
            new Spelling(entry.formatted("(sum(near[i, j] for j in previous) > 0)"), helped));
    List<Spelling> rules =
        List.of(
            new Spelling("sum(1 for i in S) >= 0", (was, is) -> 0),
            new Spelling(
                "(i in S) >= (i in previous) for i in items", (was, is) -> count(was & ~is)),
            new Spelling(
                "sum(i not in previous for i in S) <= 1", (was, is) -> count(is & ~was) - 1),
            new Spelling(
                "sum(j not in S for j in previous) <= 1", (was, is) -> count(was & ~is) - 1));
    for (int seed = 0; seed < 2 * terms.size() * rules.size(); seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Spelling term = terms.get(seed % terms.size());
      Spelling rule = rules.get(seed % rules.size());
      boolean isTree = random.nextBoolean();
      IntUnaryOperator after = t -> isTree ? (t - 1) / 2 : t - 1;
      double[] sizes = random.doubles(5, 0.5, 3).toArray();
      double[] demand = random.doubles(7, 1, 5).toArray();
      int initial = random.nextInt(32);
      folder
          .write(
              "places.csv",
              lines(
                  "item,size,at,initial",
                  5,
                  i -> "P" + i + "," + sizes[i] + "," + i + "," + (initial >> i & 1)))
          .write(
              "years.csv",
              lines(
                  "period,after,probability,demand",
                  7,
                  t ->
                      "T"
                          + t
                          + (t == 0
                              ? ",,"
                              : ",T"
                                  + after.applyAsInt(t)
                                  + ","
                                  + (isTree && t % 2 == 1 ? "0.3" : ""))
                          + ","
                          + demand[t]));
      model(
          "demand[period] * sum(size[i] for i in S)^0.7 - sum(fixed + sunk * (i not in previous)"
              + " for i in S) + "
              + term.text,
          "constraints = ['"
              + rule.text
              + "']\n"
              + "[definitions]\n"
              + "near = 'abs(at[i] - at[j]) == 1 for i in items for j in items'");
      double[][] ahead = new double[8][32];
      for (int t = 6; t >= 0; t--) {
        for (int was = 0; was < 32; was++) {
          double best = Double.NEGATIVE_INFINITY;
          for (int is = 0; is < 32; is++) {
            int own = is;
            double earned =
                demand[t] * Math.pow(Grids.sum(5, i -> (own >> i & 1) * sizes[i]), 0.7)
                    - 2 * count(is)
                    - count(is & ~was)
                    + term.value.applyAsDouble(was, is);
            best =
                rule.value.applyAsDouble(was, is) > 0
                    ? best
                    : Math.max(best, earned + ahead[t][is]);
          }
          ahead[t == 0 ? 7 : after.applyAsInt(t)][was] +=
              (t == 0 ? 1 : 0.9 * (!isTree ? 1 : t % 2 == 1 ? 0.3 : 0.7)) * best;
        }
      }
      assertThat(value(run("solve")))
          .as("seed %d: %s", seed, term.text)
          .isCloseTo(ahead[7][initial], within(1e-10));
    }
  }

  private static String lines(String header, int count, IntFunction<String> row) {
    return header
        + IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", "\n", "\n"));
  }

  @Test
  void levelsAndStatusHoldInEachPeriod() {
    folder.write(
        "places.csv", "item,size,levels,initial,status\nA,3,3,2,\nB,0,1,,in\nC,9,1,,out\n");
    model(
        "sum(size[i] * demand[period] - fixed for i in S) - 9 * sunk * abs(sum(1 for i in S if i =="
            + " 'A') - sum(1 for j in previous if j == 'A'))",
        "");
    assertThat(sets(run("solve"), "periods")).isEqualTo("[[A, A, B], [A, A, B], [A, A, B]]");
    folder.write("places.csv", "item,size,levels\nA,9,2\nB,8,2\n");
    model(PAYOFF, "constraints = ['sum((i in S) * (i not in previous) for i in items) <= 1']");
    assertThat(sets(run("solve"), "periods")).isEqualTo("[[A, A], [A, A, B, B], [A, A, B, B]]");
  }

  @Test
  void aPolicyOnATreeHasTheCutoffsOfWaiting() {
    folder.write("years.csv", TREE).write("places.csv", "item,size\nA,1\n");
    model(
        PAYOFF,
        """
        [types]
        distribution = 'pareto'
        minimum = 0.5
        shape = 2
        [[scenarios.hope]]
        change = 'probability'
        set = 1
        period = 'boom'
        """);
    Result policy = run("policy", "out", "out");
    // To enter now costs 3, and saves the sunk cost of a boom.
    assertThat(numbers(policy, "intervals", "from"))
        .containsExactly(new double[] {0, 0.75, 3 - 0.9 * 0.25}, within(1e-12));
    assertThat(column(policy, "intervals", "added").toString())
        .isEqualTo("[[], [boom: A], [now: A]]");
    assertThat(sets(policy, "paths")).isEqualTo("[[], [], [], [], [A], [], [A], [A], []]");
    Result hope = run("compare", "scenario", "hope", "out", "hope");
    assertThat(numbers(hope, "shares", "share"))
        .containsExactly(new double[] {0.25 / 2.1 / 2.1, 0.25 / 0.75 / 0.75, 0}, within(1e-9));
    assertThat(numbers(hope, "periods", "mean_size_baseline")[0])
        .isCloseTo(0.25 / 2.775 / 2.775, within(1e-9));
  }

  @Test
  void agentsMakeAPanelAndMayStartFromTheirOwnSets() {
    folder
        .write("firms.csv", "agent,type,B\nold,0.6,\nnew,0.6,in\n")
        .write("was.csv", "agent,A,B\nold,1,0\nnew,0,0\n");
    model(
        PAYOFF,
        """
        [tables]
        was = 'was.csv'
        [definitions]
        initial = 'was[agent, i] for i in items'
        [outcomes]
        entries = 'sum(i not in previous for i in S)'
        in_all = 'sum(entries[t] for t in periods)'
        """);
    Result result =
        run("simulate", "agents", "firms.csv", "choices", "wide", "set", "sunk=3", "out", "out");
    assertThat(sets(result, "agents")).isEqualTo("[[A], [A], [A], [B], [B], [B]]");
    assertThat(numbers(result, "agents", "entries")).containsExactly(0, 0, 0, 1, 0, 0);
    assertThat(numbers(result, "agents", "in_all")).containsExactly(0, 0, 0, 1, 1, 1);
    assertThat(numbers(result, "agents", "payoff")[2]).isCloseTo(1.6, within(1e-12));
    assertThat(Folder.cells(result).get("choices").get(4)).containsExactly("new", "2026", 0L, 1L);
  }

  @Test
  void aSunkCostCanBeCalibratedAndAggregatesAreByPeriod() {
    folder.write("years.csv", "period,demand\n1,1\n2,1\n").write("places.csv", "item,size\nA,1\n");
    model(
        PAYOFF,
        """
        [types]
        distribution = 'pareto'
        shape = 2
        [aggregates]
        active = "mean('A' in S)"
        [calibrate]
        free = ['sunk']
        targets = ['active[1] == 1 / 16']
        [[scenarios.easy]]
        change = 'sunk'
        set = 0
        """);
    // The firm at 4 earns 2 in each period.
    assertThat(numbers(run("calibrate", "out", "fit"), "parameters", "value")[0])
        .isCloseTo(2 * 1.9, within(1e-6));
    assertThat(numbers(run("compare", "scenario", "easy", "out", "easy"), "aggregates", "value"))
        .containsExactly(new double[] {0.25, 0.25}, within(1e-9));
  }

  @Test
  void theDiscountCanBeChangedAndTiesListed() {
    model(PAYOFF, "[[scenarios.haste]]\nchange = 'discount'\nset = 0.1");
    assertThat(sets(run("compare", "scenario", "haste", "out", "out"), "periods"))
        .isEqualTo("[[A], [], [A, B]]");
    assertThat(sets(run("solve", "all", "9", "set", "discount=0.1"), "optimal_sets"))
        .isEqualTo("[[2025: A, 2027: A, 2027: B], [2027: A, 2027: B]]");
  }

  private Result synthetic(String estimate) {
    folder.write("years.csv", lines("period,demand", 5, t -> t + "," + (0.8 + 0.2 * (t % 2))));
    model(
        PAYOFF + " + sum(e[i, period] for i in S)",
        "[shocks]\n"
            + "e = { distribution = 'normal', per = ['items', 'periods'] }\n"
            + "[outcomes]\n"
            + "entries = 'sum(i not in previous for i in S)'\n"
            + "exits = 'sum(j not in S for j in previous)'\n"
            + estimate);
    return run(
        "simulate",
        "draws",
        estimate.contains("observed") ? "300" : "20000",
        "seed",
        "7",
        "choices",
        "long",
        "out",
        "data");
  }

  @Test
  void ratesOfEntryAndExitTellASunkCost() {
    double[] rates = numbers(synthetic(""), "outcomes", "mean");
    folder.write(
        "years.csv",
        lines(
            "period,demand,entry,exit",
            5,
            t -> t + "," + (0.8 + 0.2 * (t % 2)) + "," + rates[t] + "," + rates[5 + t]));
    model(
        PAYOFF + " + sum(e[i, period] for i in S)",
        "[shocks]\n"
            + "e = { distribution = 'normal', per = ['items', 'periods'] }\n"
            + "[estimate]\n"
            + "free = ['fixed', 'sunk']\n"
            + "moments = ['mean(sum(i not in previous for i in S)) == entry[period]', 'mean(sum(j"
            + " not in S for j in previous)) == exit[period] for period in periods if period >"
            + " 0']");
    Result fit =
        folder
            .job("estimate", "m.toml", "draws", "2000", "out", "fit")
            .with("set", "sunk=0.3")
            .with("set", "fixed=1.5")
            .run();
    assertThat(numbers(fit, "estimates", "estimate"))
        .containsExactly(new double[] {2, 1}, within(0.06));
    assertThat(column(folder.run("solve", "fit/model.toml"), "periods", "period")).hasSize(5);
  }

  @Test
  void observedPathsTellItToo() {
    synthetic("[estimate]\nfree = ['fixed', 'sunk']\nobserved = 'data/choices.csv'");
    Result fit = folder.job("estimate", "m.toml", "draws", "5").with("set", "sunk=0.3").run();
    assertThat(numbers(fit, "estimates", "estimate"))
        .containsExactly(new double[] {2, 1}, within(0.15));
  }

  @Test
  void whatCannotBeSaidIsRefused() {
    assertRefused("must be a number above 0", "set", "discount=0");
    assertRefused("over 1e90 times", "set", "discount=1e200");
    assertRefused("must be a table", "set", "periods=5");
    assertRefused("cannot be 0.5", "set", "definitions.initial=0.5 for i in items");
    assertThat(run("solve", "set", "discount=1e-100").warnings())
        .anyMatch(warning -> warning.contains("below 1e-90"));
    assertRefused("cannot take periods", "method", "branching");
    assertRefused("only its own period's S and previous", "set", "payoff=sum(1 for i in S[2025])");
    assertRefused("runs over items, not previous", "set", "outcomes.x=1 for j in previous");
    assertRefused("undefined", "set", "payoff=sqrt(sum(size[i] for i in S) - 1)");
    model(PAYOFF, "players = 'places.csv'");
    assertRefused("cannot yet have both periods and players");
    model(PAYOFF, "[unknowns]\np = 1");
    assertRefused("cannot yet have both periods and [unknowns]");
    model(PAYOFF, "");
    Map.of(
            TREE.replace("bust,now,", "bust,now,0.9"),
            "add up to 1.15",
            TREE.replace("0.25", "25"),
            "must be from 0 to 1",
            TREE.replace("boom,now", "boom,bust"),
            "must then be in an earlier row",
            TREE.replace("boom,now", "boom,nwo"),
            "which is no period",
            TREE.replace("bust,now", "bust,"),
            "comes after no period")
        .forEach(
            (tree, message) -> {
              folder.write("years.csv", tree);
              assertRefused(message);
            });
    folder.write("years.csv", TREE.replace("bust,now,", "bust,now,0.5"));
    assertThat(run("solve").warnings()).anyMatch(warning -> warning.contains("add up to 0.75"));
    folder.write("places.csv", "item,size,initial\nA,3,2\n");
    assertRefused("the column initial of \"A\"");
  }

  @Test
  void withoutPeriodsTheirWordsAreFree() {
    folder.write(
        "m.toml",
        """
        model = 'formula'
        items = 'places.csv'
        payoff = 'sum(size[i] * discount * periods - period for i in previous)'
        [tables]
        previous = 'places.csv'
        [parameters]
        discount = 2
        periods = 3
        period = 1
        """);
    assertThat(value(run("solve", "set", "periods=4"))).isEqualTo(38);
    assertRefused("needs a table of periods", "set", "payoff=sum(i in previous for i in S)");
  }
}
