package squeeze.bench;

import static squeeze.bench.Harness.ONE_THREAD;
import static squeeze.bench.Harness.SHARED;
import static squeeze.bench.Harness.best;
import static squeeze.bench.Harness.header;
import static squeeze.bench.Harness.row;
import static squeeze.bench.Harness.time;
import static squeeze.bench.Harness.verify;
import static squeeze.bench.Workloads.read;
import static squeeze.bench.Worlds.MODELS;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import squeeze.core.ItemSet;
import squeeze.core.Objective;
import squeeze.io.internal.Request;
import squeeze.io.internal.Session;
import squeeze.io.internal.Verbs;
import squeeze.io.internal.choice.Agents;

/** Many agents with their own fixed costs, against separate solves that see only values. */
final class AgentBench {
  static final List<String> DRAWS =
      List.of(
          "types.distribution=lognormal",
          "types.log_mean=1.5",
          "types.log_sd=0.4",
          "fixed_costs.distribution=lognormal",
          "fixed_costs.log_sd=1");

  private AgentBench() {}

  /** Returns a model of 80 countries: on their trade in 2014 if that is here, or else synthetic. */
  static Path model(String name) {
    Path real = SHARED.resolve("cases/world-80/" + name + ".toml");
    return Files.exists(real) ? real : Worlds.model(Worlds.Family.GRAVITY, 80, 1, name);
  }

  static void run() {
    header("Model", "Mean set", "Separate solves", "simulate", "Ratio");
    for (String name : MODELS) {
      Request request =
          Request.of("simulate", model(name)).with("threads", "1").with("draws", "20000");
      for (String key : DRAWS) {
        request = request.with("set", key);
      }
      Request simulate = request;
      double ours =
          DoubleStream.generate(
                      () ->
                          (Double)
                              Objects.requireNonNull(
                                  Verbs.run(new Session(simulate)).stats().get("seconds")))
                  .limit(6)
                  .min()
                  .orElseThrow()
              / 20_000;
      Agents agents = Agents.of(new Session(request));
      Objective variable = read(model(name)).variableProfit();
      List<double[]> sample = IntStream.rangeClosed(1, 2000).mapToObj(agents::draw).toList();
      List<ItemSet> sets = sample.stream().map(agent -> agents.solve("", agent).set()).toList();
      double separate =
          best(
                  3,
                  () -> {
                    for (int at = 0; at < sample.size(); at++) {
                      double scale = Math.pow(sample.get(at)[0], 3);
                      double[] costs = Arrays.copyOfRange(sample.get(at), 1, 81);
                      verify(
                          ONE_THREAD
                              .withPromiseTest(false)
                              .solve(
                                  Objective.of(
                                      80,
                                      variable.interaction(),
                                      set -> scale * variable.value(set) - set.sum(costs)))
                              .set()
                              .equals(sets.get(at)),
                          "an agent's set");
                    }
                  })
              / sample.size();
      row(
          name,
          sets.stream().mapToInt(ItemSet::size).average().orElseThrow(),
          time(separate),
          time(ours),
          separate / ours);
    }
  }
}
