package squeeze.io.internal.population.estimate;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import squeeze.core.Range;
import squeeze.io.InputException;
import squeeze.io.Result;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.population.ChunkWork;
import squeeze.io.internal.population.Machines;
import squeeze.io.internal.population.Subjects;
import squeeze.io.internal.population.estimate.BoundSearch.Kept;
import squeeze.io.internal.run.Limits;
import squeeze.io.options.Option;
import squeeze.io.options.Options;

/**
 * Bounds each parameter by moment inequalities on the observed sets (Pakes, Porter, Ho and Ishii
 * 2015). It solves no agent's problem.
 */
final class BoundEstimation implements Estimation {
  private final InequalityWork work;
  private final Subjects subjects;
  private final Free free;
  private final long seed;

  BoundEstimation(ModelFile file, Subjects subjects, Free free, Options options) {
    this.subjects = subjects;
    this.free = free;
    for (Option<?> option : List.of(Option.DRAWS, Option.STARTS, Option.BOOTSTRAP)) {
      if (options.has(option)) {
        throw new InputException(
            option
                + " does not apply to inequalities, which take the shocks as 0 and have a search"
                + " and a test of their own");
      }
    }
    seed = options.get(Option.SEED).orElse(1L);
    work = new InequalityWork(file, subjects, free);
  }

  @Override
  public ChunkWork work() {
    return work;
  }

  @Override
  public Findings run(Machines machines, BiConsumer<Findings, Map<String, Object>> fitted) {
    Findings findings;
    try {
      findings = search(new Excesses(work, free, machines), machines.limits);
    } catch (CancellationException stopped) {
      findings =
          Findings.of(
              Result.Status.LIMIT, "stopped early, before the inequalities were worked out");
    }
    machines.journal.finish(findings.status().isSuccess());
    machines.journal.failure().ifPresent(findings::warn);
    return findings
        .scalar("agents", subjects.count())
        .stat("passes", machines.passes)
        .stat("passes_resumed", machines.journal.resumed());
  }

  private Findings search(Excesses excesses, Limits limits) {
    BoundSearch search = new BoundSearch(excesses, free, limits, seed);
    Kept bounds = new Kept(Criterion.HOLDS);
    Kept accepted = new Kept(new Criterion(excesses.agents));
    BoundReport report = new BoundReport(free, work.entries, search, bounds, accepted);
    try {
      search.bound(bounds);
      report.holds = search.keepsCentre(bounds.criterion);
      report.isTested = Double.isFinite(accepted.criterion.level(work.entries.size()));
      if (report.isTested) {
        search.test(accepted, bounds);
        report.holds = search.keepsCentre(bounds.criterion);
        report.isCentreAccepted = search.keepsCentre(accepted.criterion);
      }
      for (Kept kept : free.size() == 2 ? List.of(accepted, bounds) : List.<Kept>of()) {
        if (!kept.ends.isEmpty()) {
          report.outlines.put(
              kept.criterion,
              outline(excesses, search, kept, accepted.ends.isEmpty() ? kept : accepted));
        }
      }
    } catch (CancellationException stopped) {
      return report
          .tables()
          .end(
              Result.Status.LIMIT,
              "stopped early; these are the ends so far, and the true ones may be wider");
    }
    return report.judged(excesses.isLinear);
  }

  /** Where an end is infinite, the outline goes as far as the widest that is drawn. */
  private static Outline outline(Excesses excesses, BoundSearch search, Kept kept, Kept widest) {
    IntFunction<Range> range =
        at -> {
          Range whole = search.window(widest, at, 0, false);
          return new Range(
              Double.isFinite(kept.value(2 * at))
                  ? kept.value(2 * at)
                  : Math.min(whole.from(), kept.value(2 * at + 1)),
              Double.isFinite(kept.value(2 * at + 1))
                  ? kept.value(2 * at + 1)
                  : Math.max(whole.to(), kept.value(2 * at)));
        };
    return new Outline(
        excesses, kept.criterion, range.apply(0), range.apply(1), search.points(kept, 0));
  }
}
