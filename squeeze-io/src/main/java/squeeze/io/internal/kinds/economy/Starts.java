package squeeze.io.internal.kinds.economy;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import squeeze.internal.numerics.Grids;
import squeeze.io.Result;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.ManyStarts;
import squeeze.io.options.Options;
import squeeze.models.Convergence;
import squeeze.models.LocationEquilibrium;

/** Finds the equilibria of a location economy, and says how each search ended. */
final class Starts<E extends LocationEquilibrium> {
  final Findings findings = new Findings(Result.Status.CONVERGED);
  private final ManyStarts<E> starts;

  /** Starts agree if their real wages and entrants do. */
  Starts(Options options, Limits limits) {
    starts =
        new ManyStarts<>(
            options,
            limits,
            findings,
            LocationEquilibrium::convergence,
            List.of("real_gap", "wage_gap"),
            (end, best) ->
                List.of(
                    Math.max(
                        gap(end, best, (at, c) -> at.wage(c) / at.priceIndex(c)),
                        gap(end, best, LocationEquilibrium::entrants)),
                    gap(end, best, LocationEquilibrium::wage)));
  }

  /** As {@link ManyStarts#solve}. */
  E solve(String stage, World world, ManyStarts.Search<E> search) {
    String context = ManyStarts.context(stage);
    E best = starts.solve(stage, search, first -> obstacle(world, first).isPresent());
    Optional<String> obstacle = obstacle(world, best);
    boolean wasWell = findings.status().isSuccess();
    findings.include(best.convergence(), context, world.countries::get);
    if (wasWell && (obstacle.isPresent() || findings.status() == Result.Status.FAILED)) {
      findings.end(
          Result.Status.FAILED,
          obstacle
              .map(own -> context + own)
              .orElseGet(() -> findings.message() + Isolation.hint(world)));
    } else if (best.convergence().converged()) {
      Isolation.warnOfFreeWages(findings, context, world, best);
    }
    return best;
  }

  private Optional<String> obstacle(World world, E end) {
    return end.convergence().state() == Convergence.State.LIMIT
        ? Optional.empty()
        : Isolation.obstacle(world, end);
  }

  private double gap(E one, E other, ToDoubleBiFunction<E, Integer> value) {
    return ManyStarts.gap(
        Grids.vector(one.countries(), c -> value.applyAsDouble(one, c)),
        Grids.vector(one.countries(), c -> value.applyAsDouble(other, c)));
  }
}
