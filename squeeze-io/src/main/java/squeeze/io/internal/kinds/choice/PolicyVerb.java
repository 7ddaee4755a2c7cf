package squeeze.io.internal.kinds.choice;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import squeeze.core.Curves;
import squeeze.core.Policy;
import squeeze.core.Range;
import squeeze.core.Solver;
import squeeze.core.Status;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.Result;
import squeeze.io.internal.language.TypeLaw;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Grid;
import squeeze.io.options.Option;

/** The best set of every type on a line, exactly or on a grid. */
final class PolicyVerb {
  private PolicyVerb() {}

  static Task plan(ChoiceModel model, Call call) {
    Optional<double[]> grid = call.options().get(Option.GRID).map(Grid::points);
    if (call.options().get(Option.METHOD).equals(Optional.of("grid")) && grid.isEmpty()) {
      throw new InputException(
          "--method grid needs the types to solve at, such as --grid 0.1:5:1000");
    }
    Payoff.Typed typed = model.payoff.byType(call);
    Range types = typed.objective().types();
    if (grid.isPresent()
        && !(grid.get()[0] < grid.get()[grid.get().length - 1]
            && types.contains(grid.get()[0])
            && types.contains(grid.get()[grid.get().length - 1]))) {
      throw new InputException(
          "--grid: the types must rise, from no less than "
              + Messages.number(types.from())
              + " to no more than "
              + Messages.number(types.to()));
    }
    Function<Limits, Solver> solver = model.ownSolver(call, typed.interaction());
    double outside =
        model
            .types
            .map(law -> 1 - law.distribution().moment(0, types.from(), types.to()))
            .orElse(0.0);
    if (outside > 1e-6 && !model.payoff.isPriced()) {
      call.file()
          .reading
          .warn(
              "a share of "
                  + Messages.number(outside)
                  + " of [types] lies outside type_range, and counts as zero in shares and means");
    }
    return limits -> solve(model, typed, call, solver.apply(limits), limits);
  }

  private static Findings solve(
      ChoiceModel model, Payoff.Typed typed, Call call, Solver solver, Limits limits) {
    Optional<double[]> grid = call.options().get(Option.GRID).map(Grid::points);
    Policy policy =
        grid.isPresent() ? solver.gridPolicy(typed.objective(), grid.get()) : typed.policy(solver);
    Findings findings =
        Findings.of(policy.status(), policy.work(), limits.seconds())
            .restsOn(policy.promise().filter(promise -> !model.payoff.isProved()));
    model.withProof(findings, typed.interaction());
    if (model.horizon().isPresent()) {
      PeriodTables tables = new PeriodTables(model);
      PolicyTables.addIntervals(findings, policy, model.labels(), tables::inSpells, typed::gap);
      tables.addPolicy(findings, policy);
    } else {
      PolicyTables.add(
          findings,
          policy,
          model.items.labels,
          model.items.places,
          model.types.map(TypeLaw::distribution),
          typed::gap);
    }
    if (grid.isPresent()) {
      findings.end(
          Result.Status.LIMIT,
          "a grid of types only approximates the cutoffs; leave out --grid for exact ones");
    } else if (policy.status() == Status.LIMIT && !limits.stopped()) {
      findings.end(
          Result.Status.LIMIT,
          typed.objective() instanceof Curves && !Methods.isOfThePapers(solver.method())
              ? "some intervals are not proved, since payoffs jump, tie or bend without bound"
                  + " there; each gives its gap"
              : "without strong single crossing in type, intervals in which several sets compete"
                  + " cannot be proved");
    }
    if (model.types.isPresent() && (!model.outcomes().isEmpty() || model.horizon().isPresent())) {
      Outcomes outcomes = new Outcomes(model);
      outcomes.addInTime(
          findings,
          "mean",
          model.setting().of(model.ownTraits(call)),
          limits,
          agent -> {
            TypeLaw types = model.types.orElseThrow();
            double[] means = outcomes.means(agent, policy, types);
            if (model.horizon().isPresent()) {
              new PeriodTables(model)
                  .addMeans(
                      findings,
                      Arrays.copyOfRange(means, outcomes.payoffOf(0), means.length),
                      PolicyTables.shares(policy, types.distribution(), model.setting().units));
            }
            return means;
          });
    }
    return findings;
  }
}
