package squeeze.io.internal.population;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import squeeze.core.Promise;

/**
 * Finds the sets of a block of agents, at one value of a model's numbers. Any number of threads may
 * use it.
 */
public abstract class Chooser {
  protected final int units;

  /** Takes the number of units that a set may have. */
  protected Chooser(int units) {
    this.units = units;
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
  protected abstract void choose(List<Agent> agents, BooleanSupplier stopped, Choices choices);

  /** Adds to some agents' choices how their items interact, if choosing has not shown that. */
  public void prove(List<Agent> agents, Choices choices) {}

  /** Returns what the answers rest on, if a user's code promised anything. */
  public Optional<Promise> promise() {
    return Optional.empty();
  }
}
