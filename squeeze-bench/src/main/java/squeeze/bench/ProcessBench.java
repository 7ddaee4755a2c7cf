package squeeze.bench;

import static squeeze.bench.Harness.MODELS;
import static squeeze.bench.Harness.SHARED;
import static squeeze.bench.Harness.best;
import static squeeze.bench.Harness.execute;
import static squeeze.bench.Harness.header;
import static squeeze.bench.Harness.once;
import static squeeze.bench.Harness.row;
import static squeeze.bench.Harness.time;
import static squeeze.bench.Harness.verify;
import static squeeze.bench.Harness.world;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import squeeze.io.Job;
import squeeze.io.Result;

/** Whole runs of the command, start-up included. */
final class ProcessBench {
  private ProcessBench() {}

  static void wholeProcess() {
    header("Model of world-80", "Yardstick", "Squeeze", "Share");
    for (String model : MODELS) {
      Path file = SHARED.resolve("cases/world-80/" + model + ".toml");
      double baseline = best(2.5, () -> execute(Map.of(), SHARED.resolve("tools/yardstick"), file));
      double ours = best(2.5, () -> execute(Map.of(), "./squeeze", "policy", file));
      row(model, time(baseline), time(ours), ours / baseline);
    }
  }

  static void memory() {
    header("Run", "Heap", "Whole process");
    for (String model : MODELS) {
      Path file = world("gravity", 4096, model);
      row(
          "4,096 countries, " + model,
          "1 GB",
          time(once(() -> execute(Map.of("SQUEEZE_OPTS", "-Xmx1g"), "./squeeze", "policy", file))));
    }
    for (int agents : new int[] {100_000, 1_000_000}) {
      row(
          agents + " agents of world-80, one thread",
          "512 MB",
          time(
              once(
                  () ->
                      execute(
                          Map.of("SQUEEZE_OPTS", "-Xmx512m"),
                          Stream.concat(
                                  Stream.of(
                                      "./squeeze",
                                      "simulate",
                                      AgentBench.model("substitutes"),
                                      "--threads",
                                      1,
                                      "--draws",
                                      agents),
                                  AgentBench.DRAWS.stream().map(key -> "--set=" + key))
                              .toArray()))));
    }
  }

  /**
   * In this JVM, once it is warm: on two cores the compiler would otherwise have the second to
   * itself.
   */
  static void sweep() {
    Job study =
        Job.of("sweep", SHARED.resolve("cases/eu-multinational/calibration.toml"))
            .with("vary", "interaction=0.25:3.9:37")
            .with("calibrate", "true")
            .with("scenario", "mp-autarky");
    verify(study.run().status() == Result.Status.CONVERGED, "the sweep");
    double one = once(study.with("threads", "1")::run);
    double two = once(study.with("threads", "2")::run);
    header("Sweep", "One thread", "Two threads", "Ratio");
    row("37 calibrations of the EU, each with MP autarky", time(one), time(two), one / two);
  }
}
