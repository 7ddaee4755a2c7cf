package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import squeeze.io.Result;
import squeeze.io.internal.language.Balance;
import squeeze.io.internal.language.Block;
import squeeze.io.internal.language.Closure;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Statistic;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.population.Cases;
import squeeze.io.internal.population.Machines;
import squeeze.io.internal.population.Response;
import squeeze.io.internal.population.equilibrium.Conditions;
import squeeze.io.internal.population.equilibrium.Counts;
import squeeze.io.internal.population.equilibrium.RootSearch;
import squeeze.io.internal.population.equilibrium.State;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.ManyStarts;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/** A formula's model as a whole: its agents and draws, and the searches for its equilibria. */
final class ClosedModel {
  /** The model, with the names that are the agents' own bound to them. */
  final ChoiceModel model;

  final Closure closure;
  final Cases cases;
  final Findings findings = new Findings(Result.Status.CONVERGED);

  private final Call call;
  private final Sharing sharing;

  /** Some blocks, the equations that determine them, and the numbers from which to start. */
  record Problem(List<Block> blocks, Conditions conditions, Given start) {}

  /** A search, and where it ended. */
  private record End(RootSearch search, RootSearch.Outcome outcome) {}

  ClosedModel(ChoiceModel common, Call call) {
    this.call = call;
    sharing = new Sharing(call);
    Sample sample = new Sample(common, call, sharing::stopped);
    model = sample.model;
    closure = model.formulas().closure;
    cases = cases(common, sample, call);
    Counts.requireAgents(sample, Statistic.within(closure.aggregates));
  }

  private static Cases cases(ChoiceModel common, Sample sample, Call call) {
    Formulas formulas = sample.formulas();
    List<Statistic> all = new ArrayList<>(formulas.statistics());
    all.removeAll(formulas.summary());
    return new Cases(
        sample,
        all,
        call.options().get(Option.SEED).orElse(1L),
        call.options().get(Option.DRAWS).orElse(0L),
        Cases.MOST_GROUPS,
        call.verb() == Verb.COMPARE
            ? CompareVerb.sides(common, formulas, call)
            : List.of(formulas.given()));
  }

  /** Checks that some equations can determine some blocks. */
  Problem system(List<Block> blocks, List<Balance> balances, Given start) {
    return new Problem(
        blocks, Counts.require(call.file(), cases.subjects, blocks, balances), start);
  }

  /** Returns the system of the unknowns and the conditions. */
  Problem equilibrium() {
    return system(closure.unknowns, closure.conditions, model.formulas().given());
  }

  /** Tells whether a state is an equilibrium, or as near to one as steps in the means allow. */
  boolean mayGoOn(State state) {
    return !sharing.stopped() && state.isAsGoodAsARoot();
  }

  /** One run of its work. A stop that leaves no answer ends it with what has been found. */
  Findings run(Limits limits, Consumer<Run> work) {
    ChoiceKind kind = model.kind;
    Machines machines =
        sharing.machines(
            cases,
            (own, stopped) -> {
              ChoiceModel common = new ChoiceModel(kind, own.file());
              return cases(common, new Sample(common, own, stopped), own);
            },
            limits);
    try {
      work.accept(new Run(machines));
    } catch (CancellationException stopped) {
      if (findings.status().isSuccess()) {
        findings.end(Result.Status.LIMIT, "stopped early, before every agent was solved for");
      }
    } finally {
      machines.journal.finish(!limits.stopped());
    }
    machines.journal.failure().ifPresent(findings::warn);
    return findings
        .stat("passes", machines.passes)
        .stat("passes_resumed", machines.journal.resumed());
  }

  /** Its searches, on one set of machines. */
  final class Run {
    final Response response;
    final Limits limits;
    private final ManyStarts<End> starts;

    private Run(Machines machines) {
      limits = machines.limits;
      response = new Response(cases, machines, List.of());
      starts =
          new ManyStarts<>(
              call.options(),
              limits,
              findings,
              end -> end.outcome.convergence(),
              List.of("gap"),
              (end, best) -> List.of(ManyStarts.gap(values(end), values(best))));
    }

    /** A start may be on a plateau, so what looks loose there is looked at again after a search. */
    Optional<String> looseEnd(Problem problem) {
      RootSearch search =
          new RootSearch(response, problem.blocks, problem.conditions, limits.settings("check"));
      State start = search.start(problem.start, null);
      return search
          .looseEnd(start)
          .filter(loose -> cases.isSmooth)
          .flatMap(
              loose ->
                  search.looseEnd(Objects.requireNonNull(search.from(() -> start, true).state())));
    }

    private static double[] values(End end) {
      return Objects.requireNonNull(end.outcome.state()).values();
    }

    /**
     * Returns where a search ends, and notes how.
     *
     * @throws CancellationException if it is stopped before it has any point
     */
    State solve(String stage, Response some, Problem system) {
      End end =
          starts.solve(
              stage,
              (seed, settings) -> {
                RootSearch search =
                    new RootSearch(some, system.blocks, system.conditions, settings);
                Given start =
                    seed.isPresent()
                        ? search.scattered(system.start, seed.getAsLong())
                        : system.start;
                return new End(
                    search,
                    search.from(
                        () -> seed.isPresent() ? search.tried(start) : search.start(start, null),
                        seed.isEmpty()));
              },
              first -> false);
      State state = end.outcome.state();
      if (state == null) {
        throw new CancellationException();
      }
      Endings.note(
          findings, ManyStarts.context(stage), cases, end.search, state, end.outcome.convergence());
      long unproved =
          cases.isCurved && findings.status().isSuccess()
              ? some.summary(state.point.given).unproved()
              : 0;
      if (unproved > 0) {
        findings.end(
            Result.Status.LIMIT,
            ManyStarts.context(stage)
                + "the conditions hold, but "
                + unproved
                + " of the "
                + cases.count
                + " policies are not proved, since payoffs jump, tie or bend without bound along"
                + " the types; squeeze policy shows where");
      }
      return state;
    }
  }
}
