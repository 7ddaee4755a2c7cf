package squeeze.io.internal.population;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleFunction;
import squeeze.core.Curves;
import squeeze.core.Interaction;
import squeeze.core.NoAllowedSetException;
import squeeze.core.Objective;
import squeeze.core.ObjectiveException;
import squeeze.core.Policy;
import squeeze.core.Range;
import squeeze.core.Solver;
import squeeze.core.Status;
import squeeze.core.Term;
import squeeze.core.TypedObjective;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Node;
import squeeze.io.internal.language.TypeLaw;

/**
 * Finds the sets that each agent's types choose, where the payoff does not scale with the type. Any
 * number of threads may use it.
 */
final class CurveChooser {
  private final FormulaChooser chooser;
  private final Node payoff;
  private final Range types;

  /** The payoff of each type, where nothing is known of how it bends between them. */
  private record Unbounded(
      Range types, DoubleFunction<Term> atType, boolean hasStrongCrossingInType)
      implements TypedObjective {
    @Override
    public Objective at(double type) {
      return atType.apply(type).objective();
    }
  }

  CurveChooser(FormulaChooser chooser, Node payoff, TypeLaw law) {
    this.chooser = chooser;
    this.payoff = payoff;
    types = law.support();
  }

  /**
   * Returns the sets of each agent in turn, in the order of its types.
   *
   * @param isRough whether to spare the proof, which takes most of the time and seldom changes
   *     anything
   * @throws CancellationException if the solver is stopped first
   */
  Choices choose(List<Agent> agents, boolean isRough, BooleanSupplier stopped) {
    Choices choices = new Choices(chooser.setting.units, agents.size());
    for (int at = 0; at < agents.size(); at++) {
      Policy policy = policy(agents.get(at), isRough);
      if (policy.status() != Status.OPTIMAL && stopped.getAsBoolean()) {
        throw new CancellationException();
      }
      choices.unproved.set(at, policy.status() != Status.OPTIMAL);
      for (Policy.Interval interval : policy.joined().intervals()) {
        choices.sets.add(at, interval.set());
        choices.starts.add(interval.from());
      }
    }
    choices.interactions.add(Interaction.MIXED);
    return choices;
  }

  private Policy policy(Agent agent, boolean isRough) {
    // All types share what is worked out of the agent alone, so they are solved on one thread.
    Frame frame = chooser.setting.of(agent.traits);
    DoubleFunction<Term> atType = type -> frame.withType(type).term(payoff);
    Solver solver = chooser.solver(agent).withThreads(1).withPromiseTest(false);
    try {
      if (payoff.needsKnownType()) {
        return solver.searchCutoffs(new Unbounded(types, atType, isRough));
      }
      Curves curves =
          new Curves(types, atType, frame.withTypeFactoredIn(types).term(payoff), isRough);
      return isRough ? solver.searchCutoffs(curves) : solver.policy(curves);
    } catch (NoAllowedSetException | ObjectiveException e) {
      throw chooser.rules.explain().apply(e, agent);
    }
  }
}
