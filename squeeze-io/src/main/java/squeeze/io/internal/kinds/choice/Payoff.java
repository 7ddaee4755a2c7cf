package squeeze.io.internal.kinds.choice;

import java.util.BitSet;
import java.util.List;
import squeeze.core.AffineObjective;
import squeeze.core.Interaction;
import squeeze.core.Objective;
import squeeze.core.Policy;
import squeeze.core.Solver;
import squeeze.core.TypedObjective;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.language.Sets;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Chooser;
import squeeze.io.internal.population.Rules;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Task;

/** What a kind's agents maximise, in the form that each verb needs. */
interface Payoff {
  /** Returns the rule that a type must pass. */
  Rule typeRule();

  /** Returns the whole payoff of the model's own agent at a type. */
  Objective at(double type, Call call);

  /** Returns the same at every type. */
  Typed byType(Call call);

  /** Returns the same over the box of {@code [dimensions]}, to whose names it may add a first. */
  Affine affine(List<String> names, Call call);

  /** Prepares to solve for many agents. */
  Chooser chooser(Rules rules);

  /**
   * Works out what some agents get from one given set each, and from switching each of its units.
   */
  Appraisal appraise(List<Agent> agents, Sets sets, Solver solver);

  /** Says why an agent has no best set. */
  RuntimeException explain(RuntimeException failure, Agent agent);

  /** Tells whether results say how its items were proved to interact. */
  boolean isProved();

  /** Tells whether the items' fixed costs are subtracted from it, and are no part of it. */
  boolean isPriced();

  /** Tells whether an agent's own fixed costs would change it. */
  default boolean usesFixedCosts() {
    return true;
  }

  /** Returns the work of {@code check}. */
  Task check(Call call);

  /**
   * What given sets come to.
   *
   * @param breaking the agents whose sets break a constraint
   * @param gains by agent and then unit
   * @param barred the places among those of the switches that break one
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Appraisal(double[] values, BitSet breaking, double[] gains, BitSet barred) {}

  /** A payoff over a box of types, and how items interact throughout it. */
  record Affine(AffineObjective objective, Interaction interaction) {}

  /** A payoff by type, and how its policy is found. */
  interface Typed {
    TypedObjective objective();

    /** Returns how items interact, at all types. */
    Interaction interaction();

    default Policy policy(Solver solver) {
      return solver.policy(objective());
    }

    /** Returns an interval's gap in the units of the payoff. */
    default double gap(Policy.Interval interval) {
      return interval.gap();
    }
  }
}
