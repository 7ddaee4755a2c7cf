package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.io.Result;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.language.Block;
import squeeze.io.internal.language.Closure;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Use;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.population.Response;
import squeeze.io.internal.population.equilibrium.Conditions;
import squeeze.io.internal.population.equilibrium.Counts;
import squeeze.io.internal.population.equilibrium.State;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/** What the verbs do with a model that has unknowns or aggregates. */
final class EquilibriumVerbs {
  /** Where the search for a baseline ended, and its tables if a scenario can go on from there. */
  private record Baseline(State state, @Nullable EquilibriumTables tables) {}

  private EquilibriumVerbs() {}

  static Task solve(ChoiceModel common, Call call) {
    ClosedModel closed = new ClosedModel(common, call);
    ClosedModel.Problem problem = closed.equilibrium();
    return limits ->
        closed.run(
            limits,
            run ->
                report(
                    closed,
                    run,
                    run.solve("equilibrium", run.response, problem),
                    "The equilibrium"));
  }

  /** The unknowns are added first, since a stop may leave no time for the rest. */
  private static void report(
      ClosedModel closed, ClosedModel.Run run, State state, String headline) {
    EquilibriumTables.add(
        closed.findings,
        "unknown",
        EquilibriumTables.of(closed.closure.unknowns, state.point.given),
        null);
    EquilibriumTables tables = new EquilibriumTables(closed, run.response, state);
    tables.addTo(closed.findings, null);
    closed.findings.present(
        page -> new EquilibriumPages(page, closed.model.items).ofLevels(headline, tables));
  }

  static Task compare(ChoiceModel common, Call call) {
    ClosedModel closed = new ClosedModel(common, call);
    ClosedModel.Problem baseline = closed.equilibrium();
    String name = Scenario.chosen(call.file(), call.options(), List.of());
    Given changed = CompareVerb.sides(common, closed.model.formulas(), call).get(1);
    Holds holds = Holds.of(call.file(), name, closed.closure);
    Conditions binding = closed.system(holds.free(), holds.binding(), changed).conditions();
    return limits ->
        closed.run(
            limits,
            run -> {
              Baseline found =
                  call.warm()
                      .baseline(
                          () -> {
                            State state = run.solve("baseline", run.response, baseline);
                            return new Baseline(
                                state,
                                closed.mayGoOn(state)
                                    ? new EquilibriumTables(closed, run.response, state)
                                    : null);
                          },
                          own -> own.tables != null);
              State was = found.state;
              EquilibriumTables before = found.tables;
              if (before == null) {
                report(closed, run, was, "The baseline");
                return;
              }
              Response response = run.response.against(before.point, holds.sets());
              State is =
                  run.solve(
                      "scenario",
                      response,
                      new ClosedModel.Problem(
                          holds.free(),
                          binding,
                          changed.with(
                              call.warm()
                                  .near(solved(closed, was))
                                  .orElseGet(() -> solved(closed, was)))));
              if (closed.mayGoOn(is)) {
                call.warm().leave(solved(closed, is));
              }
              EquilibriumTables.add(
                  closed.findings,
                  "unknown",
                  EquilibriumTables.of(closed.closure.unknowns, is.point.given),
                  before.unknowns);
              EquilibriumTables after = new EquilibriumTables(closed, response, is);
              after.addTo(closed.findings, before);
              closed.findings.present(
                  page ->
                      new EquilibriumPages(page, closed.model.items)
                          .ofChanges(name, before, after));
            });
  }

  private static Map<String, double[]> solved(ClosedModel closed, State state) {
    return closed.closure.unknowns.stream()
        .collect(Collectors.toMap(block -> block.key, block -> block.in(state.point.given)));
  }

  /**
   * Returns the system of a calibration: what is free and the unknowns, by the targets and the
   * conditions.
   */
  private static ClosedModel.Problem calibration(ClosedModel closed, ModelFile file) {
    Closure closure = closed.closure;
    List<Block> free = closure.free();
    if (free.isEmpty()) {
      throw file.error(
          "calibrate needs a section [calibrate], with the parameters or columns that are free ="
              + " [...], and as many targets");
    }
    int targets = new Conditions(closure.targets, closed.model.setting()).size;
    if (targets < Counts.size(free)) {
      throw file.error(
          "calibrate.targets",
          targets
              + (targets == 1 ? " equation" : " equations")
              + " cannot determine "
              + Counts.describe(free, "free number"));
    }
    return closed.system(
        Stream.concat(closure.unknowns.stream(), free.stream()).toList(),
        Stream.concat(closure.conditions.stream(), closure.targets.stream()).toList(),
        closed.model.formulas().given());
  }

  static Task calibrate(ChoiceModel common, Call call) {
    ClosedModel closed = new ClosedModel(common, call);
    ClosedModel.Problem problem = calibration(closed, call.file());
    List<Block> free = closed.closure.free();
    return limits ->
        closed.run(
            limits,
            run -> {
              State state = run.solve("equilibrium", run.response, problem);
              Given given = state.point.given;
              List<EquilibriumTables.Quantity> fitted = EquilibriumTables.of(free, given);
              EquilibriumTables.add(closed.findings, "parameter", fitted, null);
              closed.findings.present(
                  page -> new EquilibriumPages(page, closed.model.items).add(fitted));
              report(closed, run, state, "The calibrated equilibrium");
              if (closed.mayGoOn(state)) {
                FittedKeys.save(closed.findings, call.file(), closed.closure.fitted(free, given));
              }
            });
  }

  /** Plans a verb on one agent or on many, at the equilibrium if the model has unknowns. */
  static Task at(ChoiceModel common, Call call, BiFunction<ChoiceModel, Call, Task> verb) {
    Task atTheStart = verb.apply(common, call);
    if (common.formulas == null || common.formulas.closure.unknowns.isEmpty()) {
      return atTheStart;
    }
    ClosedModel closed =
        new ClosedModel(
            common,
            new Call(
                Verb.SOLVE,
                call.options().without(Option.PARQUET, Option.GRID, Option.METHOD, Option.SETS),
                call.file(),
                call.cluster()));
    ClosedModel.Problem problem = closed.equilibrium();
    return limits -> {
      List<State> found = new ArrayList<>();
      Findings search =
          closed.run(limits, run -> found.add(run.solve("equilibrium", run.response, problem)));
      if (found.isEmpty()) {
        return search;
      }
      State state = found.get(0);
      boolean goesOn = closed.mayGoOn(state);
      Findings findings =
          !goesOn
              ? search
              : verb.apply(
                      new ChoiceModel(
                          common.kind,
                          call.file(),
                          new Use(Set.of(), false, solved(closed, state))),
                      call)
                  .run(limits)
                  .after(search);
      EquilibriumTables.add(
          findings,
          "unknown",
          EquilibriumTables.of(closed.closure.unknowns, state.point.given),
          null);
      return findings;
    };
  }

  /** Adds to the check of a payoff that of the equations around it. */
  static Task check(ChoiceModel common, Call call, Task ofPayoff) {
    ClosedModel closed = new ClosedModel(common, call);
    ClosedModel.Problem problem = closed.equilibrium();
    if (call.file().has("calibrate.free")) {
      calibration(closed, call.file());
    }
    for (String name : call.file().keysUnder("scenarios")) {
      Holds holds = Holds.of(call.file(), name, closed.closure);
      closed.system(holds.free(), holds.binding(), problem.start());
    }
    return limits -> {
      Findings findings = ofPayoff.run(limits);
      int count = problem.conditions().size;
      int spare = count - Counts.size(problem.blocks());
      if (count > 0) {
        findings
            .scalar("unknowns", Counts.size(problem.blocks()))
            .scalar("conditions", count)
            .end(
                findings.status(),
                findings.message()
                    + (count == 1 ? " There is 1 condition" : " There are " + count + " conditions")
                    + " for "
                    + Counts.describe(problem.blocks(), "unknown")
                    + (spare > 0 ? ", so " + spare + " must follow from the others." : "."));
      }
      Findings trial =
          closed.run(
              limits,
              run ->
                  run.looseEnd(problem)
                      .ifPresent(loose -> findings.end(Result.Status.FAILED, loose)));
      return trial.status() == Result.Status.LIMIT
          ? findings.end(Result.Status.LIMIT, trial.message())
          : findings;
    };
  }
}
