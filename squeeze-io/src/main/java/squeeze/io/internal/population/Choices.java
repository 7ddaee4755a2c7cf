package squeeze.io.internal.population;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import squeeze.core.Interaction;
import squeeze.core.Solution;
import squeeze.core.Status;
import squeeze.io.internal.language.Sets;

/**
 * What consecutive agents choose: one set each, or along their policies several. It is filled by
 * one thread.
 */
public final class Choices {
  public final Sets sets;

  /** By agent, where each has one set: its payoff, and how much more some set might give. */
  public final double[] values;

  public final double[] gaps;

  /** By set, along policies that do not scale: the type from which it is chosen. */
  final List<Double> starts = new ArrayList<>();

  /** The agents whose sets are not proved. */
  public final BitSet unproved = new BitSet();

  /** The games that have no pure equilibrium. Each has an empty set, and counts in no mean. */
  public final BitSet lacking = new BitSet();

  /** How items interact, for each of the agents. */
  public final Set<Interaction> interactions = EnumSet.noneOf(Interaction.class);

  /** Takes the number of agents. */
  public Choices(int units, int agents) {
    sets = new Sets(units, agents);
    values = new double[agents];
    gaps = new double[agents];
  }

  /** Adds the answer of the next agent. */
  public void add(Solution best) {
    int agent = sets.size();
    sets.add(agent, best.set());
    values[agent] = best.value();
    gaps[agent] = best.gap();
    unproved.set(agent, best.status() != Status.OPTIMAL);
  }

  /**
   * Has agents note how their items interact, one after another, until that is seen to be mixed.
   */
  void prove(List<Agent> agents, Consumer<Agent> proof) {
    for (int at = 0;
        at < agents.size() && interactions.size() < 2 && !interactions.contains(Interaction.MIXED);
        at++) {
      proof.accept(agents.get(at));
    }
  }

  /** Returns what holds for agents whose items interact in these ways. */
  public static Interaction common(Set<Interaction> all) {
    return all.size() == 1 ? all.iterator().next() : Interaction.MIXED;
  }
}
