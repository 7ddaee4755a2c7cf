package squeeze.bench;

import static squeeze.bench.Harness.LATEST;
import static squeeze.bench.Harness.SHARED;
import static squeeze.bench.Harness.execute;
import static squeeze.bench.Harness.header;
import static squeeze.bench.Harness.once;
import static squeeze.bench.Harness.row;
import static squeeze.bench.Harness.time;
import static squeeze.bench.Harness.verify;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.io.Job;
import squeeze.io.Model;
import squeeze.io.Result;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/**
 * Jia's game, as whole commands on two threads and in a heap of 1 GB; and how far a minute goes in
 * listing equilibria.
 */
final class GameBench {
  private static final Path JIA = SHARED.resolve("cases/jia-game");
  private static final Path FOLDER = Path.of("squeeze-bench/target/games");
  private static final int RUNS = 7;

  private static final String MOMENTS =
      """
      ["mean(stores[p]) == sum((p == 'Kmart') * kmart[i] + (p == 'Wal-Mart') * walmart[i] for i in items) for p in players",
      "mean(sum(i in S['Kmart'] for i in S['Wal-Mart'])) == sum(kmart[i] * walmart[i] for i in items)",
      "mean(100 * sum(closeness[i, j] for i in S['Kmart'] for j in S['Kmart'])) == 100 * sum(closeness[i, j] * kmart[i] * kmart[j] for i in items for j in items)",
      "mean(100 * sum(closeness[i, j] for i in S['Wal-Mart'] for j in S['Wal-Mart'])) == 100 * sum(closeness[i, j] * walmart[i] * walmart[j] for i in items for j in items)"]
      """;

  /** Stores on a ring gain by their own neighbours, and lose by a rival in the same place. */
  private static final String CHAINS =
      "sum(0.6 - 2 * cost[player, i] - 0.15 * sum(i in S[q] for q in rivals) for i in S) + 0.1 *"
          + " sum(next[i] == j for i in S for j in S)";

  /** Ten markets are shared in proportion to the appeal of each player's sites. */
  private static final String SHARES =
      "sum(pull[m] / (1 + sum(pull[q, m] for q in players)) for m in markets) - sum(cost[player, i]"
          + " for i in S)";

  private GameBench() {}

  static void run() {
    if (Files.exists(JIA)) {
      jia();
    }
    header("Three players", "Items", "Equilibria", "Nodes", "Time");
    grow("Chains", CHAINS, 20);
    grow("Shares", SHARES, 2);
  }

  private static String run(Object program, Object... words) {
    return execute(
        Map.of("SQUEEZE_OPTS", "-Xmx1g"),
        Stream.of(List.of(program), List.of(words), List.of("--threads=2"))
            .flatMap(List::stream)
            .toArray());
  }

  private static void jia() {
    double[][] times = new double[2][RUNS];
    for (int at = 0; at < RUNS; at++) {
      times[0][at] =
          once(
              () ->
                  run(
                      Harness.WITH_RELEASES ? LATEST.resolve("squeeze") : "./squeeze",
                      "simulate",
                      JIA.resolve("one-chain.toml"),
                      "--draws=300"));
      times[1][at] =
          once(() -> run("./squeeze", "simulate", JIA.resolve("1997.toml"), "--draws=300"));
    }
    Stream.of(times).forEach(Arrays::sort);
    header(
        "Command",
        Harness.WITH_RELEASES ? "One chain, in the release" : "One chain",
        "The game",
        "Ratio");
    row(
        "`simulate`, 300 draws",
        time(times[0][RUNS / 2]),
        time(times[1][RUNS / 2]),
        times[1][RUNS / 2] / times[0][RUNS / 2]);
    row(
        "`estimate`, four parameters, 64 draws",
        "",
        time(
            once(
                () ->
                    verify(
                        run(
                                "./squeeze",
                                "estimate",
                                JIA.resolve("1997.toml"),
                                "--draws=64",
                                "--set",
                                "estimate.free=rivalry,chain",
                                "--set",
                                "estimate.moments=" + MOMENTS,
                                "--json")
                            .startsWith("{\"status\":\"converged\""),
                        "the estimate"))),
        "");
  }

  private static void grow(String name, String payoff, int step) {
    int items = step;
    while (allEquilibria(name, payoff, items)) {
      items += step;
    }
  }

  /** Returns whether a minute was enough. */
  private static boolean allEquilibria(String name, String payoff, int items) {
    SplittableRandom random = new SplittableRandom(items);
    List<String> sites = new ArrayList<>(List.of("item,next"));
    List<String> appeal = new ArrayList<>(List.of("item,market,value"));
    List<String> costs = new ArrayList<>(List.of("player,item,value"));
    for (int item = 0; item < items; item++) {
      sites.add("I" + item + ",I" + (item + 1) % items);
      for (int market = 0; market < 10; market++) {
        appeal.add("I" + item + ",M" + market + "," + Math.pow(random.nextDouble(), 3));
      }
      for (String player : List.of("A", "B", "C")) {
        costs.add(player + ",I" + item + "," + random.nextDouble(0.1, 0.6));
      }
    }
    write("items.csv", sites);
    write("appeal.csv", appeal);
    write("costs.csv", costs);
    write("players.csv", List.of("player", "A", "B", "C"));
    write(
        "markets.csv",
        Stream.concat(Stream.of("market"), IntStream.range(0, 10).mapToObj(market -> "M" + market))
            .toList());
    Path model =
        write(
            "model.toml",
            List.of(
                "model = 'formula'",
                "items = 'items.csv'",
                "players = 'players.csv'",
                "payoff = '" + payoff + "'",
                "definitions.pull = 'sum(appeal[i, m] for i in S) for m in markets'",
                "tables = { markets = 'markets.csv', appeal = 'appeal.csv', cost = 'costs.csv' }"));
    Job job =
        Job.of(Verb.SOLVE, Model.read(model))
            .with(Option.ALL, 1_000_000L)
            .with(Option.TIME_LIMIT, 60.0);
    Result result = job.run();
    row(
        name,
        items,
        result.scalars().getOrDefault("count", "not all"),
        result.stats().getOrDefault("nodes", 0),
        time((double) result.stats().getOrDefault("seconds", Double.NaN)));
    return result.status() != Result.Status.LIMIT;
  }

  private static Path write(String name, List<String> lines) {
    try {
      return Files.write(Files.createDirectories(FOLDER).resolve(name), lines);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
