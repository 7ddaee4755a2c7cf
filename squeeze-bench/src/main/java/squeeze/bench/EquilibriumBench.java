package squeeze.bench;

import static squeeze.bench.Harness.SHARED;
import static squeeze.bench.Harness.execute;
import static squeeze.bench.Harness.header;
import static squeeze.bench.Harness.number;
import static squeeze.bench.Harness.once;
import static squeeze.bench.Harness.row;
import static squeeze.bench.Harness.time;
import static squeeze.bench.Harness.verify;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Equilibria that are typed as formulas, as whole commands in a heap of 2 GB. */
final class EquilibriumBench {
  private static final Path EXAMPLE =
      Path.of("squeeze-cli/src/main/resources/squeeze/cli/examples/multinational");
  private static final Path FITTED = Path.of("squeeze-bench/target/china-shock");

  private EquilibriumBench() {}

  static void run() {
    header("Command", "Built in", "Typed", "Ratio");
    againstBuiltIn("`solve`, 32 countries", 7, EXAMPLE.resolve("model.toml"));
    alone("`solve`, variable markups, 32 countries", "solve", EXAMPLE.resolve("markups.toml"));
    Path china = SHARED.resolve("cases/china-shock/model.toml");
    if (Files.exists(china)) {
      alone("`calibrate`, the China shock", "calibrate", china, "--draws=20000", "--out=" + FITTED);
      alone(
          "`compare`, the China shock",
          "compare",
          FITTED.resolve("model.toml"),
          "--draws=20000",
          "--scenario=china");
    }
    if (Files.exists(SHARED.resolve("data/world-2014"))) {
      Path world = EconomyBench.world(120, 2.0 / 3);
      try {
        // The example's scenario is about a country that is not among these.
        String typed = Files.readString(EXAMPLE.resolve("typed.toml"));
        Files.writeString(
            world.resolveSibling("typed.toml"), typed.substring(0, typed.indexOf("[[scenarios")));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      againstBuiltIn("`solve`, 120 countries", 1, world);
    }
  }

  /** Runs a model and its typed neighbour in turn, and requires the first wage to be the same. */
  private static void againstBuiltIn(String label, int runs, Path builtIn) {
    Path typed = builtIn.resolveSibling("typed.toml");
    double[][] times = new double[2][runs];
    double[] wages = new double[2];
    for (int run = 0; run < runs; run++) {
      times[0][run] = once(() -> wages[0] = number(converged("solve", builtIn), "wage"));
      times[1][run] = once(() -> wages[1] = number(converged("solve", typed), "value"));
    }
    verify(Math.abs(wages[0] / wages[1] - 1) < 1e-7, label);
    Stream.of(times).forEach(Arrays::sort);
    double[] medians = {times[0][runs / 2], times[1][runs / 2]};
    row(label, time(medians[0]), time(medians[1]), medians[1] / medians[0]);
  }

  private static void alone(String label, Object... words) {
    row(label, "", time(once(() -> converged(words))), "");
  }

  private static String converged(Object... words) {
    String json =
        execute(
            Map.of("SQUEEZE_OPTS", "-Xmx2g"),
            Stream.of(List.of("./squeeze"), List.of(words), List.of("--json"))
                .flatMap(List::stream)
                .toArray());
    verify(json.startsWith("{\"status\":\"converged\""), Arrays.toString(words));
    return json;
  }
}
