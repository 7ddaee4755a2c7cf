package squeeze.io.internal.choice;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import squeeze.core.AgentSolver;
import squeeze.core.ItemSet;
import squeeze.core.ObjectiveException;
import squeeze.core.Promise;
import squeeze.core.Range;
import squeeze.core.ScaledObjective;
import squeeze.core.Solution;
import squeeze.core.Solver;
import squeeze.core.Status;
import squeeze.io.InputException;
import squeeze.io.internal.Messages;
import squeeze.io.internal.Request;
import squeeze.io.internal.Session;
import squeeze.io.internal.input.ModelFile;
import squeeze.io.internal.output.TextOutput;

/** Solves for one agent after another of a choice model. Any number of threads may use it. */
public final class Agents {
  private final ChoiceModel model;
  private final Draws draws;
  private final Solver solver;
  private final Optional<Promise> promise;
  private final @Nullable AgentSolver shared;
  private final double[] ownCosts;

  /** One agent's answer. */
  public record Choice(double type, ItemSet set, double value, boolean proved, double gap) {}

  Agents(ChoiceModel model) {
    this.model = model;
    draws = new Draws(model);
    Solver testing = model.solver(false).withProgress(work -> {});
    solver = testing.withPromiseTest(false);
    promise =
        model.file.text("model").strip().equalsIgnoreCase("custom")
            ? test(model, testing)
            : Optional.empty();
    shared =
        model.gross instanceof ScaledObjective scaled
            ? solver.forAgents(scaled.variableProfit())
            : null;
    ownCosts = model.gross instanceof ScaledObjective scaled ? scaled.fixedCosts() : new double[0];
  }

  /** Tests the promise once for all agents, on the model's own costs and type. */
  private static Optional<Promise> test(ChoiceModel model, Solver solver) {
    Range types = model.objective.types();
    double type = Math.max(types.from(), Math.min(types.to(), model.type));
    try {
      if (model.objective instanceof ScaledObjective scaled) {
        return solver
            .forAgents(scaled.variableProfit())
            .testPromise(Math.pow(type, scaled.typeExponent()), scaled.fixedCosts());
      }
      return solver
          .forAgents(model.gross.at(type))
          .testPromise(1, model.costs)
          .map(
              own ->
                  own.tested() == Promise.Tested.IN_FULL
                      ? new Promise(
                          own.interaction(), Promise.Tested.ON_A_SAMPLE, own.evaluations())
                      : own);
    } catch (ObjectiveException e) {
      throw model.explain(e.atType(type));
    }
  }

  /** Returns what the answers rest on. */
  public Optional<Promise> promise() {
    return promise;
  }

  /** Reads the model of a request. */
  public static Agents of(Session session) {
    ModelFile file = ModelFile.read(session);
    ChoiceModel model =
        new ChoiceModel(
            file.word("model", List.of("ces", "facility", "network", "custom")), file, session);
    requireSource(model);
    return new Agents(model);
  }

  /** Requires the request to name a table of agents, or else draws that the model file can make. */
  static void requireSource(ChoiceModel model) {
    Request request = model.session.request;
    if (request.option("draws").isPresent() == request.option("agents").isPresent()) {
      throw new InputException("simulate needs either --agents FILE or --draws COUNT");
    }
    if (request.option("draws").isPresent() && !new Draws(model).isRandom()) {
      throw new InputException(
          request.input()
              + ": --draws needs a [types] or [fixed_costs] section that names a distribution");
    }
  }

  /**
   * Returns the items' names, which with {@code agent} and {@code type} are the columns of a table
   * of agents.
   */
  public List<String> items() {
    return model.items.all();
  }

  /** Returns the names in a set. */
  public List<String> names(ItemSet set) {
    return model.names(set);
  }

  /** Returns the name of each unit, by which sets are numbered. */
  public List<String> labels() {
    return model.labels;
  }

  /** Returns the type and then the items' fixed costs of the agent with this number, from 1. */
  public double[] draw(long agent) {
    return draws.of(agent);
  }

  /** Returns the model's own type and fixed costs, which hold where a table has no column. */
  public double[] defaults() {
    return draws.defaults();
  }

  /**
   * Returns the best set of an agent with this type and these fixed costs, as {@link #draw} gives
   * them.
   */
  public Choice solve(String name, double[] agent) {
    double[] costs = model.levels.repeat(Arrays.copyOfRange(agent, 1, agent.length));
    if (!model.admits(agent[0])) {
      throw new InputException(
          "agent "
              + Messages.quote(name)
              + ": the type "
              + TextOutput.number(agent[0])
              + " must be "
              + model.typeRule().description());
    }
    boolean numbers = true;
    for (double cost : costs) {
      numbers &= cost > Double.NEGATIVE_INFINITY;
    }
    if (!numbers || !Double.isFinite(model.forcedIn.sum(costs))) {
      throw new InputException(
          "agent "
              + Messages.quote(name)
              + ": every fixed cost must be a number, and finite for an item that is forced in");
    }
    try {
      Solution best;
      if (shared != null && model.gross instanceof ScaledObjective scaled) {
        for (int item = 0; item < costs.length; item++) {
          costs[item] += ownCosts[item];
        }
        best = shared.solve(Math.pow(agent[0], scaled.typeExponent()), costs);
      } else {
        best = solver.solve(ChoiceModel.lessCosts(model.gross, costs).at(agent[0]));
      }
      return new Choice(
          agent[0], best.set(), best.value(), best.status() == Status.OPTIMAL, best.gap());
    } catch (ObjectiveException e) {
      throw model.explain(e.atType(agent[0]));
    }
  }
}
