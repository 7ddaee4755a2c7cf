package squeeze.bench;

import static squeeze.bench.Harness.header;
import static squeeze.bench.Harness.row;
import static squeeze.bench.Harness.verify;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.threads.Parallel;
import squeeze.io.Job;
import squeeze.io.Model;
import squeeze.io.Result;
import squeeze.io.Table;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/**
 * How often the 95% intervals from inequalities cover the truth, in seeded samples of synthetic
 * chains.
 */
final class BoundsStudy {
  private static final int SAMPLES = 1000;
  private static final int CHAINS = 300;
  private static final double COST = 1;
  private static final double HAUL = 0.3;
  private static final String BOUNDS =
      "squeeze-cli/src/main/resources/squeeze/cli/examples/bounds/model.toml";

  /** Each chain's reported profit is its payoff plus noise, so these hold exactly at the truth. */
  private static final List<String> BINDING =
      List.of("mean(payoff - reported) == 0", "mean((payoff - reported) * (z - 1)) == 0");

  private BoundsStudy() {}

  static void run() {
    Model truth = Model.read(Path.of(BOUNDS)).with(Map.of("cost", COST, "haul", HAUL));
    Model exact =
        truth.with(
            "payoff",
            "1.5 * z * sum(population[i] for i in S)^0.8 - sum(cost + haul * distance[i] for i in"
                + " S)");
    header("Inequalities", "Samples", "cost", "haul", "The test accepts the truth");
    study("Those of the tutorial, which are slack", truth, truth);
    study("Four that all bind", exact, exact.with("estimate.inequalities", BINDING));
  }

  private static void study(String name, Model truth, Model fitted) {
    List<boolean[]> covered = Parallel.map(2, SAMPLES, sample -> sample(truth, fitted, sample));
    row(
        Stream.concat(
                Stream.of(name, SAMPLES),
                IntStream.range(0, 3)
                    .mapToObj(
                        at -> 100.0 * covered.stream().filter(own -> own[at]).count() / SAMPLES))
            .toArray());
  }

  /**
   * Returns whether each interval covers its parameter, and whether the test accepts both together.
   */
  private static boolean[] sample(Model truth, Model fitted, int sample) {
    SplittableRandom random = new SplittableRandom(sample);
    List<String> names = IntStream.range(0, CHAINS).mapToObj(chain -> "C" + chain).toList();
    double[] types = Grids.vector(CHAINS, chain -> Math.exp(0.15 * random.nextGaussian()));
    Job drawing =
        Job.of(Verb.SIMULATE, truth)
            .withAgents(Table.of(Map.of("agent", names, "type", types)))
            .with(Option.CHOICES, "wide")
            .with(Option.THREADS, 1L);
    Result chains =
        (truth.equals(fitted)
                ? drawing.with(Option.DRAWS, 1L).with(Option.SEED, (long) sample)
                : drawing)
            .run();
    double[] reported =
        table(chains, "agents").column("value").stream()
            .mapToDouble(value -> (double) value + 0.5 * random.nextGaussian())
            .toArray();
    Model seen = fitted.with("estimate.observed", table(chains, "choices"));
    Function<Model, Result> estimate =
        model ->
            Job.of(Verb.ESTIMATE, model)
                .withAgents(Table.of(Map.of("agent", names, "type", types, "reported", reported)))
                .with(Option.THREADS, 1L)
                .run();
    Result fit = estimate.apply(seen);
    verify(fit.status() == Result.Status.CONVERGED, "sample " + sample + ": " + fit.message());
    return new boolean[] {
      covers(fit, 0, COST),
      covers(fit, 1, HAUL),
      Objects.equals(
          estimate.apply(seen.with("estimate.free", List.of())).scalars().get("accepted"), true)
    };
  }

  private static Table table(Result result, String name) {
    return Objects.requireNonNull(result.tables().get(name));
  }

  private static boolean covers(Result fit, int at, double truth) {
    Table estimates = table(fit, "estimates");
    return (double) estimates.column("ci_lower").get(at) <= truth
        && truth <= (double) estimates.column("ci_upper").get(at);
  }
}
