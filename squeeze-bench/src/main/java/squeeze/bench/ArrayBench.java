package squeeze.bench;

import static squeeze.bench.Harness.RELEASE;
import static squeeze.bench.Harness.execute;
import static squeeze.bench.Harness.figure;
import static squeeze.bench.Harness.header;
import static squeeze.bench.Harness.row;
import static squeeze.bench.Harness.time;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Loops in Python and R that give a model a new parameter value, and get the chosen sets back. */
final class ArrayBench {
  private static final String SCRIPTS = "squeeze-bench/src/scripts/";
  private static final Path HERE = Path.of("").toAbsolutePath();

  private ArrayBench() {}

  static void run() {
    Path model = AgentBench.model("substitutes").toAbsolutePath();
    double[] release =
        Harness.WITH_RELEASES
            ? python(RELEASE, "csv", model, 10_000, 6)
            : new double[] {Double.NaN};
    double[] python = python(HERE, "arrays", model, 10_000, 40);
    double[] r =
        numbers(
            execute(
                Map.of("SQUEEZE_HOME", HERE.toString()), "Rscript", SCRIPTS + "arrays.R", model));
    header("From", "Whole call", "`stats.seconds`", "Ratio", "Against the release");
    row("Python, release 0.1.0 through CSV", time(release[0]), "", "", "");
    row("Python", time(python[0]), time(python[1]), python[0] / python[1], release[0] / python[0]);
    row("R", time(r[0]), time(r[1]), r[0] / r[1], release[0] / r[0]);
    double[] many = python(HERE, "arrays", model, 1_000_000, 2);
    double bytes = 1e6 * 81 * Double.BYTES;
    header("Agents", "Their arrays", "Most memory", "Ratio", "Whole call");
    row(
        "1,000,000",
        figure(bytes / 1e9) + " GB",
        figure(many[2] / 1e9) + " GB",
        many[2] / bytes,
        time(many[0]));
  }

  /**
   * The policies on which the authors' package was timed, as warm calls from Python on one thread.
   */
  static void policies() {
    header("Policy", "Whole call");
    Path real = Harness.SHARED.resolve("cases/world-80");
    for (Path model :
        List.of(
            real.resolve("complements.toml"),
            real.resolve("substitutes.toml"),
            Worlds.model(Worlds.Family.GRAVITY, 256, 1, "complements"))) {
      if (Files.exists(model)) {
        row(model, time(python(HERE, "policies.py", model.toAbsolutePath())[0]));
      }
    }
  }

  private static double[] python(Path home, String how, Path model, int agents, int values) {
    return python(home, "arrays.py", how, model, agents, values);
  }

  private static double[] python(Path home, String script, Object... arguments) {
    return numbers(
        execute(
            Map.of(
                "SQUEEZE_HOME", home.toString(), "PYTHONPATH", home.resolve("python").toString()),
            Stream.concat(
                    Stream.of(
                        System.getenv().getOrDefault("PYTHON", "python3"), "-B", SCRIPTS + script),
                    Stream.of(arguments))
                .toArray()));
  }

  private static double[] numbers(String line) {
    return Pattern.compile(" ")
        .splitAsStream(line.strip())
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
