package squeeze.io.internal.choice;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import squeeze.core.ItemSet;
import squeeze.core.Objective;
import squeeze.core.ObjectiveException;
import squeeze.core.Policy;
import squeeze.core.Range;
import squeeze.core.Solution;
import squeeze.core.Solver;
import squeeze.core.Status;
import squeeze.io.InputException;
import squeeze.io.Result;
import squeeze.io.internal.Grid;
import squeeze.io.internal.Kind;
import squeeze.io.internal.Session;
import squeeze.io.internal.input.ModelFile;
import squeeze.io.internal.output.Figure;
import squeeze.io.internal.output.Findings;
import squeeze.io.internal.output.Rows;
import squeeze.io.internal.output.TextOutput;

/** The kinds {@code ces}, {@code facility}, {@code network} and {@code custom}. */
public final class ChoiceKind implements Kind {
  private final String name;

  /** Makes the kind of this name. */
  public ChoiceKind(String name) {
    this.name = name;
  }

  @Override
  public Map<String, Set<String>> verbs() {
    return Map.of(
        "solve",
        options("method", "all"),
        "policy",
        options("method", "grid"),
        "simulate",
        options("method", "agents", "draws", "seed"),
        "check",
        options("seed"));
  }

  private Set<String> options(String... own) {
    return Stream.concat(
            Stream.of(own),
            name.equals("custom") ? Stream.of("objective", "no-check") : Stream.empty())
        .collect(Collectors.toSet());
  }

  @Override
  public Findings run(ModelFile file, Session session) {
    ChoiceModel model = new ChoiceModel(name, file, session);
    try {
      return switch (session.request.verb()) {
        case "solve" -> solve(model, session);
        case "policy" ->
            model.dimensions.isEmpty() ? policy(model, session) : RegionVerb.run(model, session);
        case "simulate" -> new SimulateVerb(model, session).run();
        default -> CheckVerb.run(model, session);
      };
    } catch (ObjectiveException e) {
      throw model.explain(e);
    }
  }

  private static Findings solve(ChoiceModel model, Session session) {
    Optional<Long> limit = session.request.whole("all", 1, 1_000_000);
    Objective objective = model.at(model.type);
    Solver solver = model.solver(false);
    Solution solution;
    try {
      solution = solver.solve(objective);
    } catch (ObjectiveException e) {
      throw e.atType(model.type);
    }
    Findings findings =
        Findings.of(solution.status(), solution.work(), session)
            .scalar("set", model.names(solution.set()))
            .scalar("value", solution.value())
            .scalar("bound", solution.bound())
            .scalar("gap", solution.gap())
            .restsOn(solution.promise());
    if (solution.status() == Status.LIMIT) {
      findings.end(
          Result.Status.LIMIT,
          "stopped early; no set is better than this one by more than the gap");
    }
    if (limit.isPresent() && solution.status() == Status.OPTIMAL) {
      listAll(findings, solver.withPromiseTest(false), objective, limit.get().intValue(), model);
    }
    double[] marginals =
        objective.marginals(solution.set(), ItemSet.all(model.labels.size()).toArray());
    Rows items = Rows.of("item", "chosen", "fixed_cost", "marginal_value");
    for (int copy = 0; copy < marginals.length; copy++) {
      items.add(
          model.labels.get(copy),
          solution.set().contains(copy),
          model.costs[copy],
          marginals[copy]);
    }
    return findings
        .detail("items", items)
        .figure(
            () ->
                Figure.bars(
                        "What each item adds to the best set",
                        "Marginal value, net of fixed cost",
                        model.labels)
                    .values("Marginal value", "bar", marginals));
  }

  private static void listAll(
      Findings findings, Solver solver, Objective objective, int limit, ChoiceModel model) {
    try {
      List<ItemSet> found = solver.solveAll(objective, limit + 1);
      Rows sets = Rows.of("size", "set");
      found.stream()
          .map(model::names)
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

  private static Findings policy(ChoiceModel model, Session session) {
    Optional<double[]> grid =
        session.request.option("grid").map(text -> Grid.evenlySpaced(text, "--grid"));
    if (session.request.option("method").equals(Optional.of("grid")) && grid.isEmpty()) {
      throw new InputException(
          "--method grid needs the types to solve at, such as --grid 0.1:5:1000");
    }
    Range types = model.objective.types();
    if (grid.isPresent()
        && !(grid.get()[0] < grid.get()[grid.get().length - 1]
            && types.contains(grid.get()[0])
            && types.contains(grid.get()[grid.get().length - 1]))) {
      throw new InputException(
          "--grid: the types must rise, from no less than "
              + TextOutput.number(types.from())
              + " to no more than "
              + TextOutput.number(types.to()));
    }
    Solver solver = model.solver(true);
    Policy policy =
        grid.isPresent()
            ? solver.gridPolicy(model.objective, grid.get())
            : solver.policy(model.objective);
    Findings findings =
        Findings.of(policy.status(), policy.work(), session).restsOn(policy.promise());
    PolicyTables.add(findings, policy, model.labels, model.types);
    if (grid.isPresent()) {
      return findings.end(
          Result.Status.LIMIT,
          "a grid of types only approximates the cutoffs; leave out --grid for exact ones");
    }
    return policy.status() == Status.LIMIT && !session.stopped()
        ? findings.end(
            Result.Status.LIMIT,
            "without strong single crossing in type, intervals in which several sets compete cannot"
                + " be proved")
        : findings;
  }
}
