package squeeze.io.internal.kinds.economy;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleBiFunction;
import squeeze.internal.numerics.Grids;
import squeeze.io.Result;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.ManyStarts;
import squeeze.io.internal.run.WarmStart;
import squeeze.models.Convergence;
import squeeze.models.LocationEquilibrium;
import squeeze.models.Settings;

/** Finds the equilibria of a location economy, and says how each search ended. */
final class Starts<E extends LocationEquilibrium> {
  final Findings findings = new Findings(Result.Status.CONVERGED);
  private final ManyStarts<E> starts;
  private final WarmStart warm;

  /** Starts agree if their real wages and entrants do. */
  Starts(Call call, Limits limits) {
    warm = call.warm();
    starts =
        new ManyStarts<>(
            call.options(),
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

  E baseline(World world, ManyStarts.Search<E> search) {
    return warm.baseline(
        () -> solve("baseline", world, search), found -> findings.status().isSuccess());
  }

  /** Takes the usual search, and the one from a nearby equilibrium. */
  E scenario(
      World world, E baseline, ManyStarts.Search<E> cold, BiFunction<E, Settings, E> fromNear) {
    E found =
        solve(
            "scenario",
            world,
            warm.near(baseline)
                .<ManyStarts.Search<E>>map(
                    near -> (seed, settings) -> fromNear.apply(near, settings))
                .orElse(cold));
    if (findings.status().isSuccess()) {
      warm.leave(found);
    }
    return found;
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
              .orElseGet(() -> findings.message() + Isolation.hint(world, best)));
    } else if (best.convergence().converged() && warm.isAlone()) {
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
