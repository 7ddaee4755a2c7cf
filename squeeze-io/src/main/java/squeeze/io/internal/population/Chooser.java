package squeeze.io.internal.population;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import squeeze.core.Interaction;
import squeeze.core.NoAllowedSetException;
import squeeze.core.ObjectiveException;
import squeeze.core.Promise;
import squeeze.core.Solution;
import squeeze.core.Solver;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Setting;

/**
 * Finds the best sets of a block of agents, at one value of a model's numbers. Any number of
 * threads may use it.
 */
public abstract class Chooser {
  protected final int units;
  protected final Rules rules;

  /** The solver of an agent who is held to nothing of its own. */
  protected final Solver common;

  private final @Nullable BiFunction<Agent, Solver, Solver> ownConstraints;

  /** Takes a model's formulas at those numbers, unless it has none. */
  protected Chooser(
      int units, Rules rules, @Nullable Formulas formulas, @Nullable Setting setting) {
    this.units = units;
    this.rules = rules;
    Solver quiet = rules.solver().withProgress(work -> {});
    if (formulas == null || setting == null || formulas.restrictions().isEmpty()) {
      common = quiet;
      ownConstraints = null;
    } else if (formulas.constraintsDiffer()) {
      common = quiet;
      ownConstraints =
          (agent, solver) ->
              solver.withConstraints(
                  formulas.constraints(setting.of(agent.traits).withType(agent.type)));
    } else {
      common = quiet.withConstraints(formulas.constraints(setting.of()));
      ownConstraints = null;
    }
  }

  /** Returns the choices of as many of the agents, in order, as there is time for. */
  public Choices choose(List<Agent> agents, BooleanSupplier stopped) {
    Choices choices = new Choices(units, agents.size());
    try {
      choose(agents, stopped, choices);
    } catch (CancellationException beforeAnyAllowedSet) {
      return choices;
    }
    return choices;
  }

  /**
   * Returns every agent's proved choice.
   *
   * @throws CancellationException if the solver is stopped first
   */
  public Choices chooseAll(List<Agent> agents) {
    Choices choices = new Choices(units, agents.size());
    choose(agents, () -> !choices.unproved.isEmpty(), choices);
    if (!choices.unproved.isEmpty()) {
      throw new CancellationException();
    }
    return choices;
  }

  /** Adds the choices of some agents, unless it is stopped. */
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
        ? solver.withForced(
            rules.in().minus(agent.forcedOut).union(agent.forcedIn),
            rules.out().minus(agent.forcedIn).union(agent.forcedOut))
        : solver;
  }

  /** Adds to some agents' choices how their items interact, if choosing has not shown that. */
  public void prove(List<Agent> agents, Choices choices) {}

  /** Returns what the answers rest on, if a user's code promised anything. */
  public Optional<Promise> promise() {
    return Optional.empty();
  }
}
