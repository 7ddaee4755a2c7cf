package squeeze.io.internal.kinds.choice;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import squeeze.core.Interaction;
import squeeze.core.Solver;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Choices;
import squeeze.io.internal.population.Chooser;

/**
 * Solves for batches of a choice model's agents, and works out their outcomes. Any number of
 * threads may use it.
 */
final class Simulation {
  final Outcomes outcomes;
  final Chooser chooser;

  /** How items interact, for the agents so far. */
  final Set<Interaction> interactions = ConcurrentHashMap.newKeySet();

  private final ChoiceModel model;
  private final Rule typeRule;

  /** The choices of the first agents of a batch, and their outcomes. */
  static final class Answers {
    final Choices choices;
    final double[] outcomes;

    Answers(Choices choices, double[] outcomes) {
      this.choices = choices;
      this.outcomes = outcomes;
    }
  }

  Simulation(ChoiceModel model, Solver solver) {
    this.model = model;
    outcomes = new Outcomes(model);
    typeRule = model.payoff.typeRule();
    chooser = model.payoff.chooser(model.rules(solver));
  }

  Answers solve(List<Agent> agents, BooleanSupplier stopped) {
    agents.forEach(agent -> agent.requireType(typeRule));
    Choices choices = chooser.choose(agents, stopped);
    if (interactions.size() < 2 && !interactions.contains(Interaction.MIXED)) {
      chooser.prove(agents.subList(0, choices.sets.size()), choices);
      interactions.addAll(choices.interactions);
    }
    double[] numbers = outcomes.of(model, agents, choices.sets);
    for (int at = 0; !outcomes.players.isEmpty() && at < choices.sets.size(); at++) {
      int first = at * outcomes.size;
      if (choices.lacking.get(at)) {
        Arrays.fill(numbers, first, first + outcomes.size, Double.NaN);
      }
      choices.values[at] =
          Grids.sum(outcomes.players.size(), player -> numbers[first + outcomes.payoffOf(player)]);
    }
    return new Answers(choices, numbers);
  }
}
