package squeeze.io.internal.population.estimate;

import java.util.ArrayList;
import java.util.List;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Result;
import squeeze.io.internal.population.ChunkWork;
import squeeze.io.internal.population.Machines;
import squeeze.io.internal.population.Subjects;
import squeeze.io.options.Option;
import squeeze.io.options.Options;

/**
 * Fits the sets that agents were seen to choose, by matching the features of a payoff that is
 * linear in its parameters.
 */
final class SetEstimator implements Estimator {
  private final SetWork sets;
  private final Free free;
  private final Options options;

  SetEstimator(Subjects subjects, Free free, Options options) {
    this.free = free;
    this.options = options;

    if (options.has(Option.STARTS)) {
      throw new InputException(
          "--starts: the objective of observed sets is convex, so every start ends at the same"
              + " place");
    }
    if (options.has(Option.BOOTSTRAP) && subjects.count() < 10) {
      throw new InputException("--bootstrap resamples the agents, and needs at least 10");
    }
    sets =
        new SetWork(
            subjects,
            free,
            options.get(Option.SEED).orElse(1L),
            options.get(Option.DRAWS).orElse(0L));
  }

  @Override
  public ChunkWork work() {
    return sets;
  }

  @Override
  public long draws() {
    return sets.draws;
  }

  @Override
  public List<String> names() {
    return free.names.stream().map(name -> "feature of " + name).toList();
  }

  @Override
  public String errors() {
    return options.has(Option.BOOTSTRAP) ? "bootstrap" : "sampling and simulation";
  }

  @Override
  public int run(Machines machines, List<Fit> fits) {
    search(machines, fits);
    return 0;
  }

  private void search(Machines machines, List<Fit> fits) {
    sets.checkObserved(machines.limits);
    Fit fit = new Fit(free.start);
    fits.add(fit);
    Free moving;
    int held;
    do {
      held = fit.collinear.cardinality();
      moving = free.holding(fit.collinear);
      fit.status = Result.Status.LIMIT;
      SetSearch search = new SetSearch(new SetObjective(sets, moving, machines, 0), fit);
      search.run();
      if (fit.status != Result.Status.CONVERGED || free.size() == 0) {
        return;
      }
      search.findErrors();
    } while (fit.collinear.cardinality() > held);
    List<double[]> samples = new ArrayList<>();
    for (int replicate = 1; replicate <= options.get(Option.BOOTSTRAP).orElse(0L); replicate++) {
      fit.covariance = null;
      Fit again = new Fit(fit.values);
      new SetSearch(new SetObjective(sets, moving, machines, replicate), again).run();
      if (again.status != Result.Status.CONVERGED) {
        fit.end(again.status, "in bootstrap sample " + replicate + ", " + again.message);
        return;
      }
      samples.add(again.values);
    }
    if (!samples.isEmpty()) {
      double[] mean =
          Grids.vector(
              free.size(),
              at -> samples.stream().mapToDouble(sample -> sample[at]).average().orElseThrow());
      fit.covariance =
          (a, b) ->
              samples.stream()
                      .mapToDouble(sample -> (sample[a] - mean[a]) * (sample[b] - mean[b]))
                      .sum()
                  / (samples.size() - 1);
    }
  }
}
