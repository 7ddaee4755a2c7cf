package squeeze.bench;

import static squeeze.bench.Harness.execute;
import static squeeze.bench.Harness.header;
import static squeeze.bench.Harness.once;
import static squeeze.bench.Harness.row;
import static squeeze.bench.Harness.time;
import static squeeze.bench.Harness.verify;
import static squeeze.bench.Harness.write;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Effects by the thousand, and inequalities on many agents, as whole commands on synthetic data.
 */
final class EstimationBench {
  private static final Path FOLDER = Path.of("squeeze-bench/target/estimation");
  private static final int RUNS = 3;
  private static final int MARKETS = 4;

  private EstimationBench() {}

  /** The same 1,000 agents, 1,000 items and 20 draws, in a heap of 1 GB. */
  static void effects() {
    tables(1000, 1000);
    header("Payoff", "3 parameters", "1,000 effects", "Ratio");
    for (String gain :
        List.of("0.5 * z * sum(reach[i] for i in S)", "6 * z * sum(reach[i] for i in S)^0.6")) {
      Function<String, String> payoff =
          cost -> "payoff = 'gain * " + gain + " + sum(e[i] - (" + cost + ") for i in S)'";
      Path few =
          model(
              "few.toml",
              payoff.apply("level + slope * distance[i]"),
              "estimate.free = ['gain', 'level', 'slope']");
      Path many =
          model("many.toml", payoff.apply("effect[i]"), "estimate.free = ['gain', 'effect']");
      observe(few);
      Object[] start = {"--draws=20", "--set=gain=0.5"};
      double[] times =
          medians(
              "-Xmx1g",
              command("estimate", few, start, "--set=level=0", "--set=slope=0"),
              command("estimate", many, start));
      row(gain, time(times[0]), time(times[1]), times[1] / times[0]);
    }
  }

  /** Each has 100 items, two free parameters and four inequalities. */
  static void inequalities() {
    header("Agents", "Payoff", "`simulate`", "`estimate`", "Ratio");
    for (int agents : new int[] {100_000, 1_000_000}) {
      tables(agents, 100);
      for (String gain :
          List.of(
                  "0.5 * z * sum(reach[i] for i in S)",
                  "4 * z * sum(reach[i] for i in S)^0.6",
                  "z * sum(sum(potential[i, m] for i in S)^0.6 for m in markets)")
              .subList(agents > 100_000 ? 2 : 0, 3)) {
        Path model =
            model(
                "bounds.toml",
                "payoff = '"
                    + gain
                    + " - sum(level + slope * distance[i] - 0.1 * e[i] for i in S)'",
                "estimate.free = ['level', 'slope']",
                "estimate.inequalities = ['mean(sum(gain(i) for i in S if far[i] == s)) <= 0 for s"
                    + " in sides', 'mean(sum((j not in S) * gain(j) for j in items if far[j] == s))"
                    + " <= 0 for s in sides']");
        observe(model);
        double[] times =
            medians(
                "",
                command("simulate", model, new Object[] {"--draws=1"}),
                command("estimate", model, new Object[0]));
        row(agents, gain, time(times[0]), time(times[1]), times[1] / times[0]);
      }
    }
  }

  private static Object[] command(String verb, Path model, Object[] options, Object... more) {
    return Stream.of(new Object[] {"./squeeze", verb, model}, options, more)
        .flatMap(Stream::of)
        .toArray();
  }

  /** Runs commands by turns, none of which may fail. */
  private static double[] medians(String options, Object[]... commands) {
    double[][] times = new double[commands.length][RUNS];
    for (int run = 0; run < RUNS * commands.length; run++) {
      Object[] command = commands[run % commands.length];
      times[run % commands.length][run / commands.length] =
          once(
              () ->
                  verify(
                      execute(Map.of("SQUEEZE_OPTS", options), command)
                          .matches("(?s)status +(converged|optimal).*"),
                      Arrays.toString(command)));
    }
    return Stream.of(times)
        .mapToDouble(own -> Arrays.stream(own).sorted().toArray()[RUNS / 2])
        .toArray();
  }

  private static void observe(Path model) {
    execute(
        Map.of(),
        "./squeeze",
        "simulate",
        model,
        "--draws=1",
        "--choices=wide",
        "--quiet",
        "--out",
        FOLDER.resolve("seen"));
  }

  private static Path model(String name, String... keys) {
    return write(
        FOLDER.resolve(name),
        Stream.concat(
            Stream.of(keys),
            Stream.of(
                "model = 'formula'",
                "items = 'items.csv'",
                "agents = 'agents.csv'",
                "parameters = { gain = 1, level = 0.5, slope = 0.3 }",
                "tables = { markets = 'markets.csv', potential = 'potentials.csv', sides ="
                    + " 'sides.csv' }",
                "shocks.e = { distribution = 'normal', per = 'items' }",
                "estimate.observed = 'seen/choices.csv'")));
  }

  private static void tables(int agents, int items) {
    SplittableRandom random = new SplittableRandom(1);
    DoubleFunction<Float> lognormal = spread -> (float) Math.exp(spread * random.nextGaussian());
    write(
        FOLDER.resolve("items.csv"),
        "item,distance,far,reach,effect",
        items,
        item -> {
          double distance = random.nextDouble(2);
          return "I%d,%s,%d,%s,0".formatted(item, distance, (int) distance, lognormal.apply(0.7));
        });
    write(
        FOLDER.resolve("agents.csv"),
        "agent,type",
        agents,
        agent -> "A" + agent + "," + lognormal.apply(0.4));
    write(FOLDER.resolve("markets.csv"), "market", MARKETS, market -> "M" + market);
    write(
        FOLDER.resolve("potentials.csv"),
        "item,market,value",
        items * MARKETS,
        at -> "I" + at / MARKETS + ",M" + at % MARKETS + "," + lognormal.apply(1));
    write(FOLDER.resolve("sides.csv"), "side", 2, String::valueOf);
  }
}
