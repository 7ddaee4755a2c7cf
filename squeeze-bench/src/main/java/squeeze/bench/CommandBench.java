package squeeze.bench;

import static squeeze.bench.Harness.RELEASE;
import static squeeze.bench.Harness.SHARED;
import static squeeze.bench.Harness.execute;
import static squeeze.bench.Harness.figure;
import static squeeze.bench.Harness.header;
import static squeeze.bench.Harness.once;
import static squeeze.bench.Harness.row;
import static squeeze.bench.Harness.time;
import static squeeze.bench.Harness.verify;
import static squeeze.bench.Worlds.Family.BUNCHED;
import static squeeze.bench.Worlds.Family.GRAVITY;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Whole commands with default options, from start to exit. */
final class CommandBench {
  private static final int RUNS = 3;
  private static final int SEEDS = 3;
  private static final Path OURS = Path.of("./squeeze");

  private CommandBench() {}

  static void againstTheRelease() {
    header("Command", "Release 0.1.0", "Now", "Ratio", "Least", "Greatest");
    Path real = SHARED.resolve("cases/world-80");
    if (Files.exists(real)) {
      compare(
          "`policy`, 80 countries' trade in 2014",
          "",
          Worlds.MODELS.stream().map(model -> policy(real.resolve(model + ".toml"))).toList());
    }
    compare("`policy`, gravity 2,048", "", policies(GRAVITY, 2048, "substitutes"));
    compare("`policy`, gravity 4,096, 1 GB", "-Xmx1g", policies(GRAVITY, 4096, "substitutes"));
    compare("`policy`, bunched 160", "", policies(BUNCHED, 160, "substitutes"));
    compare("`policy`, bunched 160, strong", "", policies(BUNCHED, 160, "strong-substitutes"));
    compare("`simulate`, a million agents", "", List.of(millionAgents()));
  }

  /** Writing everything under {@code --out}, which in the release had no figure files or LaTeX. */
  static void figures() {
    header("Command", "Release 0.1.0", "Now", "Ratio", "With `--pdf`", "Report");
    Path real = SHARED.resolve("cases/world-80");
    for (String model : Files.exists(real) ? Worlds.MODELS : List.<String>of()) {
      written("80 countries, " + model, policy(real.resolve(model + ".toml")));
    }
    written("gravity 2,048", policy(Worlds.model(GRAVITY, 2048, 1, "substitutes")));
  }

  private static void written(String label, List<Object> words) {
    Path folder = Path.of("squeeze-bench/target/written");
    double[] times =
        medians(
            7,
            "",
            command(RELEASE.resolve("squeeze"), words, "--out=" + folder.resolve("release")),
            command(OURS, words, "--out=" + folder.resolve("now")),
            command(OURS, words, "--out=" + folder.resolve("pdf"), "--pdf"));
    row(
        label,
        time(times[0]),
        time(times[1]),
        times[0] / times[1],
        time(times[2]),
        folder.resolve("now/report.html").toFile().length() / 1000 + " kB");
  }

  static void threads() {
    double[] times =
        medians(
            7,
            "",
            command(OURS, millionAgents(), "--threads=1"),
            command(OURS, millionAgents(), "--threads=2"));
    header("Command", "One thread", "Two threads", "Ratio");
    row("`simulate`, a million agents", time(times[0]), time(times[1]), times[0] / times[1]);
  }

  /** Enlarges the world by a quarter at a time, until a minute is not enough. */
  static void reach() {
    header("Model", "Countries", "Whole command");
    for (String model : List.of("substitutes", "strong-substitutes")) {
      boolean proved = true;
      for (int countries = 320; proved; countries += countries / 4) {
        Path file = Worlds.model(BUNCHED, countries, 1, model);
        String[] output = {""};
        double seconds =
            once(() -> output[0] = execute(Map.of(), OURS, "policy", file, "--time-limit=59"));
        proved = output[0].contains("optimal");
        row(model, countries, proved ? time(seconds) : "not proved in a minute");
      }
    }
  }

  private static List<Object> policy(Path model) {
    return List.of("policy", model);
  }

  private static List<List<Object>> policies(Worlds.Family family, int countries, String model) {
    return IntStream.rangeClosed(1, SEEDS)
        .mapToObj(seed -> policy(Worlds.model(family, countries, seed, model)))
        .toList();
  }

  private static List<Object> millionAgents() {
    List<Object> words =
        new ArrayList<>(List.of("simulate", AgentBench.model("substitutes"), "--draws=1000000"));
    AgentBench.DRAWS.forEach(key -> words.add("--set=" + key));
    return words;
  }

  private static Object[] command(Path launcher, List<Object> words, Object... more) {
    return Stream.of(List.of(launcher), words, List.of(more)).flatMap(List::stream).toArray();
  }

  /** Prints the mean over the variants of their median times, and the range of their ratios. */
  private static void compare(String label, String options, List<List<Object>> variants) {
    double before = 0;
    double now = 0;
    DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
    for (List<Object> words : variants) {
      double[] times =
          medians(RUNS, options, command(RELEASE.resolve("squeeze"), words), command(OURS, words));
      before += times[0] / variants.size();
      now += times[1] / variants.size();
      ratios.accept(times[0] / times[1]);
    }
    row(label, time(before), time(now), figure(before / now), ratios.getMin(), ratios.getMax());
  }

  /**
   * Returns the first three words of each line of an answer, since releases abridge sets
   * differently.
   */
  private static List<List<String>> essence(String output) {
    return output
        .lines()
        .filter(line -> !line.matches("(seconds|interaction|Also|Each set|Wrote|Beside) .*|"))
        .map(line -> Stream.of(line.strip().split(" +", -1)).limit(3).toList())
        .toList();
  }

  /** Runs the commands by turns, and requires them to print the same answer. */
  static double[] medians(int runs, String options, Object[]... commands) {
    double[][] times = new double[commands.length][runs];
    List<String> answers = new ArrayList<>();
    for (int run = 0; run < runs; run++) {
      for (int k = 0; k < commands.length; k++) {
        Object[] command = commands[k];
        times[k][run] =
            !Harness.isTimed(command[0])
                ? Double.NaN
                : once(() -> answers.add(execute(Map.of("SQUEEZE_OPTS", options), command)));
      }
    }
    verify(
        answers.get(0).contains("optimal")
            && answers.stream().map(CommandBench::essence).distinct().count() == 1,
        Arrays.toString(commands[0]));
    return Stream.of(times)
        .mapToDouble(own -> Arrays.stream(own).sorted().toArray()[runs / 2])
        .toArray();
  }
}
