package squeeze.io.internal.kinds.choice;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import squeeze.core.ItemSet;
import squeeze.core.Objective;
import squeeze.core.ObjectiveException;
import squeeze.core.Solution;
import squeeze.core.Solver;
import squeeze.core.Status;
import squeeze.io.Result;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.NamedSet;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;

/** The best set of the model's own type. */
final class SolveVerb {
  private SolveVerb() {}

  static Task plan(ChoiceModel model, Call call) {
    Objective objective = model.payoff.at(model.ownType(call.file()), call);
    Function<Limits, Solver> solver = model.ownSolver(call, objective.interaction());
    return limits -> solve(model, objective, solver.apply(limits), call, limits);
  }

  private static Findings solve(
      ChoiceModel model, Objective objective, Solver solver, Call call, Limits limits) {
    Optional<Long> limit = call.options().get(Option.ALL);
    Solution solution;
    try {
      solution = solver.solve(objective);
    } catch (ObjectiveException e) {
      throw e.atType(model.type);
    }
    Findings findings = Findings.of(solution.status(), solution.work(), limits.seconds());
    if (model.horizon().isEmpty()) {
      findings.scalar("set", model.items.of(solution.set()));
    }
    findings
        .scalar("value", solution.value())
        .scalar("bound", solution.bound())
        .scalar("gap", solution.gap())
        .restsOn(solution.promise());
    model.withProof(findings, objective.interaction());

    if (solution.status() == Status.LIMIT) {
      findings.end(
          Result.Status.LIMIT,
          "stopped early; no set is better than this one by more than the gap");
    }
    if (limit.isPresent() && solution.status() == Status.OPTIMAL) {
      listAll(findings, solver.withPromiseTest(false), objective, limit.get().intValue(), model);
    }
    if (!model.outcomes().isEmpty()) {
      Outcomes outcomes = new Outcomes(model);
      outcomes.addInTime(
          findings,
          "value",
          model.setting().of(model.ownTraits(call)),
          limits,
          agent -> outcomes.of(agent, solution.set(), model.type));
    }
    double[] marginals = solver.marginals(objective, solution.set());
    if (marginals.length > 0 && Double.isNaN(marginals[marginals.length - 1]) && limits.stopped()) {
      findings.lacks("some marginal values");
    }
    Arrays.setAll(
        marginals,
        copy ->
            model.incomplete.contains(model.items.labels.get(copy % model.items.labels.size()))
                ? Double.NaN
                : marginals[copy]);
    if (model.horizon().isPresent()) {
      double[] payoffs =
          model
              .setting()
              .of(model.ownTraits(call))
              .withSet(solution.set())
              .withType(model.type)
              .numbers(model.formulas().reported().get(model.outcomes().size()));
      return new PeriodTables(model).addPath(findings, solution.set(), payoffs, marginals);
    }
    boolean priced = model.payoff.isPriced();
    Rows items =
        priced
            ? Rows.of("item", "chosen", "fixed_cost", "marginal_value")
            : Rows.of("item", "chosen", "marginal_value");
    for (int copy = 0; copy < marginals.length; copy++) {
      String label = model.items.labels.get(copy);
      boolean chosen = solution.set().contains(copy);
      items.addRow(
          priced
              ? List.of(label, chosen, model.items.costs[copy], marginals[copy])
              : List.of(label, chosen, marginals[copy]));
    }
    return findings
        .detail("items", items)
        .present(page -> ChoicePages.ofSet(page, model.items.units(), solution.set(), marginals));
  }

  private static void listAll(
      Findings findings, Solver solver, Objective objective, int limit, ChoiceModel model) {
    try {
      List<ItemSet> found = solver.solveAll(objective, limit + 1);
      Rows sets = Rows.of("size", "set");
      List<String> labels = model.labels();
      found.stream()
          .map(set -> new NamedSet(set, labels))
          .distinct()
          .limit(limit)
          .forEach(names -> sets.add(names.size(), names));
      findings.table("optimal_sets", sets);
      if (found.size() > limit) {
        findings.warn(
            "there may be more best sets than the "
                + sets.size()
                + " listed; raise --all to see them");
      }
    } catch (CancellationException e) {
      findings.end(
          Result.Status.LIMIT,
          "the set is proved best, but the search for all best sets was stopped early");
    }
  }
}
