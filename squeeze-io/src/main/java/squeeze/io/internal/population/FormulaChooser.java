package squeeze.io.internal.population;

import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import squeeze.core.AgentSolver;
import squeeze.core.Interaction;
import squeeze.core.Method;
import squeeze.core.NoAllowedSetException;
import squeeze.core.ObjectiveException;
import squeeze.core.Solution;
import squeeze.core.Solver;
import squeeze.core.Term;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Node;
import squeeze.io.internal.language.Plan;
import squeeze.io.internal.language.Problem;
import squeeze.io.internal.language.Scaling;
import squeeze.io.internal.language.Setting;

/**
 * Chooses for agents whose payoff is a formula. That is planned once, and a {@link Shortcut} that
 * suits its form runs over blocks of agents. Whoever it leaves open gets a term and a search of
 * their own.
 */
public final class FormulaChooser extends LoneChooser {
  /**
   * A block has about this many rows in its largest frame, which keeps its arrays in the
   * processor's cache.
   */
  private static final double ROWS_IN_A_BLOCK = 16_384;

  public final Setting setting;
  private final Node payoff;
  private final Plan plan;
  private final SharedSolver shared;
  private final Consumer<Interaction> check;

  /** Whether the default method is asked for, and whether the units are free of constraints too. */
  private final boolean isAuto;

  private final boolean isFree;

  /** Found with the first agent. */
  private volatile @Nullable Way way;

  /**
   * A shortcut, the agents in one of its blocks, and whether it leaves the proof of the interaction
   * to the terms.
   */
  private record Way(Shortcut shortcut, int agents, boolean needsProof) {}

  /** Takes what refuses an interaction that the method does not suit. */
  public FormulaChooser(
      Problem problem, Setting setting, Rules rules, Consumer<Interaction> check) {
    super(setting.units, rules, problem, setting);
    this.setting = setting;
    this.check = check;
    payoff = problem.payoff();
    plan = new Plan(payoff, setting);
    shared = new SharedSolver(common);
    isAuto =
        common.method() == Method.AUTO && !problem.constraintsDiffer() && setting.periods == null;
    isFree = isAuto && problem.restrictions().isEmpty();
  }

  Term.Split split(Agent agent) {
    return setting.of(agent.traits).withType(agent.type).term(payoff).split();
  }

  @Override
  protected Solution solve(Agent agent, @Nullable Solver own, Set<Interaction> interactions) {
    Term.Split whole = split(agent);
    if (interactions.add(whole.variable().interaction())) {
      check.accept(whole.variable().interaction());
    }
    return own == null ? shared.solve(whole) : own.solve(whole.objective());
  }

  static int agentsFor(double rows) {
    return (int) Math.max(1, ROWS_IN_A_BLOCK / rows);
  }

  /** Takes how the first agent's items interact. */
  private Way way(Interaction interaction) {
    Plan.Index index = plan.index;
    int agents = agentsFor(plan.rows(units));
    double rows = EverySet.rows(payoff, plan, units, interaction == Interaction.MIXED);
    if (isFree && (index != null || plan.parts.isEmpty())) {
      return new Way(
          index == null
              ? frame -> Separable.choices(plan.weights(frame), rules, units)
              : frame -> new SingleIndex(index, plan.weights(frame), frame, rules, units),
          agents,
          false);
    }
    if (isAuto && Double.isFinite(rows)) {
      return new Way(new EverySet(payoff, plan, setting, common::allows), agentsFor(rows), true);
    }
    Term.Split part = isAuto ? onlyPart(plan) : null;
    return part == null
        ? new Way(frame -> (row, choices) -> false, Integer.MAX_VALUE, false)
        : new Way(sharing(part), agents, false);
  }

  /** Returns the one part of a plan, if all agents share it and it is sound by itself. */
  private Term.@Nullable Split onlyPart(Plan own) {
    try {
      return own.parts.size() == 1 && own.isShared()
          ? setting.top.term(own.parts.get(0)).split()
          : null;
    } catch (NoAllowedSetException | ObjectiveException leftToTheSearch) {
      return null;
    }
  }

  /**
   * The marginals of a part that all share are found once, and each agent brings only its scale and
   * its costs.
   */
  private Shortcut sharing(Term.Split part) {
    AgentSolver solver = common.forAgents(part.variable());
    double[] own = part.costs();
    return frame -> {
      Plan.Weights gains = plan.weights(frame);
      double[] multiples = frame.numbers(plan.multiples.get(0));
      return (row, choices) -> {
        double[] costs = new double[units];
        double constant = gains.constants[row] + multiples[row] * part.constant();
        double size = Math.abs(constant) + multiples[row] * part.scale();
        for (int unit = 0; unit < units; unit++) {
          costs[unit] = multiples[row] * own[unit] - gains.byUnit[row * units + unit];
          size +=
              costs[unit] == Double.POSITIVE_INFINITY && !rules.in().contains(unit)
                  ? 0
                  : Math.abs(costs[unit]);
        }
        if (!(multiples[row] > 0 && size < 1e290)) {
          return false;
        }
        try {
          choices.add(solver.solve(multiples[row] * part.scale(), costs));
        } catch (NoAllowedSetException | ObjectiveException leftToTheSearch) {
          return false;
        }
        choices.values[choices.sets.size() - 1] += constant;
        choices.interactions.add(part.variable().interaction());
        return true;
      };
    };
  }

  private Interaction interaction(Agent agent) {
    try {
      return split(agent).variable().interaction();
    } catch (NoAllowedSetException | ObjectiveException e) {
      throw rules.explain().apply(e, agent);
    }
  }

  @Override
  protected void choose(List<Agent> agents, BooleanSupplier stopped, Choices choices) {
    choose(agents, some -> Agent.typed(Agent.frame(setting, some), some), stopped, choices);
  }

  /** Returns how many agents make a block. */
  int blockSize() {
    return agentsFor(plan.rows(units));
  }

  /** Takes what makes the frame of some of the agents, with their types. */
  void choose(
      List<Agent> agents,
      Function<List<Agent>, Frame> frames,
      BooleanSupplier stopped,
      Choices choices) {
    Way known = way;
    if (known == null && !agents.isEmpty()) {
      known =
          way(
              units > EverySet.MOST_UNITS || plan.isShared()
                  ? Interaction.COMPLEMENTS
                  : interaction(agents.get(0)));
      way = known;
    }
    for (int from = 0; known != null && from < agents.size(); ) {
      List<Agent> some = agents.subList(from, from + Math.min(known.agents, agents.size() - from));
      Shortcut.Block block = known.shortcut.over(frames.apply(some));
      if (!choose(block, some, stopped, choices)) {
        return;
      }
      from += some.size();
    }
  }

  /** Returns false if it is stopped. */
  private boolean choose(
      Shortcut.Block block, List<Agent> agents, BooleanSupplier stopped, Choices choices) {
    for (int row = 0; row < agents.size(); row++) {
      // A search that is stopped shows it, so the clock need not be read for every agent.
      if ((row % 64 == 0 || !choices.unproved.isEmpty()) && stopped.getAsBoolean()) {
        return false;
      }
      if (isHeld(agents.get(row)) || !block.choose(row, choices)) {
        search(agents.get(row), choices);
      }
    }
    return true;
  }

  @Override
  public void prove(List<Agent> agents, Choices choices) {
    Way known = way;
    if (known == null || !known.needsProof || agents.isEmpty()) {
      return;
    }

    boolean isOne = plan.isAlikeFor(Agent.typed(Agent.frame(setting, agents), agents));
    choices.prove(
        isOne ? agents.subList(0, 1) : agents,
        agent -> choices.interactions.add(interaction(agent)));
  }

  /** Returns what finds the policies of the same agents, whose payoff scales with the type. */
  PolicyChooser policies(Scaling scaling) {
    return new PolicyChooser(this, scaling, isAuto, isFree, check);
  }
}
