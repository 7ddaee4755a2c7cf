package squeeze.io.internal.population.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import squeeze.io.Result;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.population.Cases;
import squeeze.io.internal.population.ChunkWork;
import squeeze.io.internal.population.Machines;
import squeeze.io.internal.population.Response;
import squeeze.io.internal.population.Subjects;
import squeeze.io.internal.run.Selector;
import squeeze.io.options.Option;
import squeeze.io.options.Options;

/** Finds one value for each parameter, from moments or from observed sets. */
final class PointEstimation implements Estimation {

  private final Subjects subjects;
  private final Free free;

  private final Options options;
  private final Estimator estimator;

  PointEstimation(Subjects subjects, Free free, Options options, Estimator estimator) {
    this.subjects = subjects;
    this.free = free;
    this.options = options;
    this.estimator = estimator;
  }

  @Override
  public ChunkWork work() {
    return estimator.work();
  }

  @Override
  public Findings run(Machines machines, BiConsumer<Findings, Map<String, Object>> fitted) {
    List<Fit> fits = new ArrayList<>();
    int restarts = 0;
    double lacking = Double.NaN;
    try {
      restarts = estimator.run(machines, fits);
      lacking =
          work() instanceof Cases cases
                  && subjects.formulas().players.isPresent()
                  && Fit.best(fits).status != Result.Status.LIMIT
              ? cases.lacking(
                  new Response(cases, machines, List.of())
                      .byGroup(free.among(Fit.best(fits).values)))
              : lacking;
    } catch (CancellationException stopped) {
      fits.add(new Fit(free.start));
    }
    boolean stopped = fits.stream().anyMatch(fit -> fit.status == Result.Status.LIMIT);
    machines.journal.finish(!stopped);
    Fit best = Fit.best(fits);

    Findings findings =
        FitTables.of(best, free, estimator.names(), estimator.errors())
            .scalar("agents", subjects.count())
            .scalar("draws", estimator.draws())
            .stat("steps", fits.stream().mapToInt(fit -> fit.steps).sum())
            .stat("restarts", restarts)
            .stat("passes", machines.passes)
            .stat("passes_resumed", machines.journal.resumed());
    machines.journal.failure().ifPresent(findings::warn);
    if (subjects.formulas().players.isPresent()) {
      Selector.addLacking(findings, "at the estimates, ", lacking);
    }
    if (options.has(Option.STARTS)) {
      FitTables.addStarts(
          findings, fits.stream().filter(fit -> !Double.isNaN(fit.objective)).toList(), best, free);
    }
    if (stopped) {
      return findings.end(
          Result.Status.LIMIT,
          "stopped early; these are the best values so far"
              + (options.has(Option.OUT) && machines.journal.failure().isEmpty()
                  ? ", and the same command goes on from here"
                  : ""));
    }
    if (best.status == Result.Status.CONVERGED) {
      fitted.accept(
          findings, subjects.formulas().closure.fitted(free.blocks, free.among(best.values)));
    }
    return findings;
  }
}
