package squeeze.io.internal.population;

import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import squeeze.core.Interaction;
import squeeze.core.NoAllowedSetException;
import squeeze.core.ObjectiveException;
import squeeze.core.Solution;
import squeeze.core.Solver;
import squeeze.io.internal.language.Problem;
import squeeze.io.internal.language.Setting;

/** Chooses for agents who each decide alone, if need be by a search of their own. */
public abstract class LoneChooser extends Chooser {
  protected final Rules rules;

  /** The solver of an agent who is held to nothing of its own. */
  protected final Solver common;

  private final @Nullable BiFunction<Agent, Solver, Solver> ownConstraints;

  /** Takes a model's formulas and their numbers, unless it has none. */
  protected LoneChooser(
      int units, Rules rules, @Nullable Problem problem, @Nullable Setting setting) {
    super(units);
    this.rules = rules;
    Solver quiet = rules.solver().withProgress(work -> {});
    if (problem == null || setting == null || problem.restrictions().isEmpty()) {
      common = quiet;
      ownConstraints = null;
    } else if (problem.constraintsDiffer()) {
      common = quiet;
      ownConstraints =
          (agent, solver) ->
              solver.withConstraints(
                  problem.constraints(setting.of(agent.traits).withType(agent.type)));
    } else {
      common = quiet.withConstraints(problem.constraints(setting.of()));
      ownConstraints = null;
    }
  }

  @Override
  protected void choose(List<Agent> agents, BooleanSupplier stopped, Choices choices) {
    for (int at = 0; at < agents.size() && !stopped.getAsBoolean(); at++) {
      search(agents.get(at), choices);
    }
  }

  /** Adds one agent's choice, from a search of its own. */
  protected final void search(Agent agent, Choices choices) {
    try {
      choices.add(solve(agent, isHeld(agent) ? solver(agent) : null, choices.interactions));
    } catch (NoAllowedSetException | ObjectiveException e) {
      throw rules.explain().apply(e, agent);
    }
  }

  /**
   * Returns an agent's best set, and notes how its items interact.
   *
   * @param own a solver with what only this agent is held to; null if there is nothing
   */
  protected abstract Solution solve(
      Agent agent, @Nullable Solver own, Set<Interaction> interactions);

  /** Tells whether an agent is held to anything of its own. */
  protected final boolean isHeld(Agent agent) {
    return ownConstraints != null || agent.isForced();
  }

  /**
   * Returns the solver with all that an agent is held to. What is forced for it overrides the
   * items' status.
   */
  public final Solver solver(Agent agent) {
    Solver solver = ownConstraints == null ? common : ownConstraints.apply(agent, common);
    return agent.isForced()
        ? solver.withForced(agent.mustHave(rules.in()), agent.mustLack(rules.out()))
        : solver;
  }
}
