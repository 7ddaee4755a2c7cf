package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import squeeze.core.ItemSet;
import squeeze.core.Solver;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.Table;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.TableSource;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Traits;
import squeeze.io.internal.language.TypeLaw;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Chooser;
import squeeze.io.internal.population.Rules;
import squeeze.io.internal.population.Subjects;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;

/**
 * The agents of an estimation, a comparison or an evaluation, held in memory, with any sets that
 * they were seen to choose.
 */
final class Sample implements Subjects {
  private final Population population;
  final ChoiceModel model;
  private final List<Agent> agents = new ArrayList<>();
  private final List<ItemSet> observed;

  private final int units;

  /** By the items' status, for every player or period: the units that are in, out, and either. */
  private final ItemSet forcedIn;

  private final ItemSet forcedOut;
  private final ItemSet held;

  /** The model's own traits with shocks of zero, whose arrays all plain agents share. */
  private final Traits noShocks;

  private final boolean isEstimate;
  private final boolean isDrawn;
  private final Solver solver;
  private final BooleanSupplier stopped;

  /** Takes the signal that stops its searches. */
  Sample(ChoiceModel common, Call call, BooleanSupplier stopped) {
    this.stopped = stopped;
    ModelFile file = call.file();
    isEstimate = call.verb() == Verb.ESTIMATE;
    isDrawn = Population.isDrawn(call);
    Optional<ObservedSets> seen = setsOf(call).map(own -> new ObservedSets(own, common));
    population =
        new Population(
            common,
            call,
            Population.origin(call)
                .or(
                    () ->
                        seen.map(
                            sets ->
                                file.table(
                                    Table.of(Map.of("agent", sets.agents.all())), "agents"))));
    model = population.model;
    units = model.labels().size();
    solver =
        model
            .solver(call)
            .apply(new Limits(call.options().without(Option.TIME_LIMIT), stopped, line -> {}))
            .withThreads(1);
    population.table.ifPresentOrElse(
        table -> table.forEachWhile(population.start, agents::add),
        () -> agents.add(population.start));
    if (agents.stream().allMatch(agent -> agent.weight == 0)) {
      throw new InputException("--agents: every weight is 0");
    }
    observed =
        seen.map(
                sets ->
                    sets.of(
                        agents.stream().map(agent -> agent.name).toList(),
                        isEstimate ? file.where("estimate.observed") : sets.name,
                        file.reading::warn))
            .orElse(List.of());
    forcedIn = model.inEachCopy(model.items.forcedIn);
    forcedOut = model.inEachCopy(model.items.forcedOut);
    held = forcedIn.union(forcedOut);
    noShocks = population.start.traits.copy();
    if (model.formulas != null) {
      Shocks.remove(formulas().inputs, noShocks);
    }
  }

  /** Returns the table of the sets that a call is about, if it is about any. */
  static Optional<TableSource> setsOf(Call call) {
    Options options = call.options();
    ModelFile file = call.file();
    if (call.verb() != Verb.ESTIMATE && call.verb() != Verb.EVALUATE) {
      return Optional.empty();
    }
    return options
        .table(Option.SETS)
        .<Object>map(own -> own)
        .or(() -> options.get(Option.SETS))
        .map(own -> file.table(own, "sets"))
        .or(() -> Optional.of("estimate.observed").filter(file::has).map(file::table));
  }

  @Override
  public Formulas formulas() {
    return model.formulas();
  }

  @Override
  public int units() {
    return units;
  }

  @Override
  public int count() {
    return agents.size();
  }

  /** Returns the model whose own agent is the one of this name, or else the first. */
  ChoiceModel seenBy(Optional<String> name, String where) {
    Names known = Names.of("agent", agents.stream().map(agent -> agent.name).toList());
    return new ChoiceModel(
        model,
        formulas().given(),
        agents.get(name.map(own -> known.require(own, () -> where)).orElse(0)));
  }

  @Override
  public String name(int agent) {
    return agents.get(agent).name;
  }

  @Override
  public Optional<TypeLaw> types() {
    return population.drawsType && isDrawn ? model.types : Optional.empty();
  }

  @Override
  public boolean hasShocks() {
    return isDrawn && population.draws.any(false);
  }

  @Override
  public Agent plain(int number) {
    Agent agent = agents.get(number).withOwnTraits();
    if (model.formulas != null) {
      Shocks.copy(formulas().inputs, noShocks, agent.traits);
    }
    agent = agent.inPlay();
    agent.traits.held = agent.isForced() ? mustHave(agent).union(mustLack(agent)) : held;
    return agent;
  }

  private ItemSet mustHave(Agent agent) {
    return agent.isForced() ? model.inEachCopy(agent.mustHave(model.forcedIn())) : forcedIn;
  }

  private ItemSet mustLack(Agent agent) {
    return agent.isForced() ? model.inEachCopy(agent.mustLack(model.forcedOut())) : forcedOut;
  }

  @Override
  public boolean keepsToStatus(int number) {
    Agent agent = agents.get(number);
    ItemSet set = observed(number);
    return (held.isEmpty() && !agent.isForced())
        || (mustHave(agent).minus(set).isEmpty() && set.minus(mustLack(agent)).equals(set));
  }

  /** Returns the solver that holds agents to the model's rules. */
  Solver solver() {
    return solver;
  }

  boolean isWeighted() {
    return population.isWeighted();
  }

  @Override
  public Agent drawn(int number, Given given, DoubleSupplier shares, boolean withType) {
    double[] costs = given.fixedCosts();
    Agent agent = isDrawn || costs != null ? agents.get(number).copy() : agents.get(number);
    for (int item = 0; costs != null && item < costs.length; item++) {
      agent.costs[item] =
          population.table.isPresent() && population.table.get().prices(item)
              ? agent.costs[item]
              : costs[item];
    }
    if (isDrawn) {
      population.draws.apply(agent, shares, withType && population.drawsType);
    }
    return agent;
  }

  @Override
  public ItemSet observed(int agent) {
    return observed.get(agent);
  }

  @Override
  public boolean isStopped() {
    return stopped.getAsBoolean();
  }

  @Override
  public Chooser chooser(Given given) {
    FormulaPayoff payoff = FormulaPayoff.of(model);
    return payoff.chooser(
        new Rules(
            solver,
            model.forcedIn(),
            model.forcedOut(),
            (failure, agent) ->
                new InputException(
                    (isEstimate || !formulas().closure.unknowns.isEmpty()
                            ? "at the starting values, "
                            : "")
                        + (agent.name.isEmpty()
                            ? ""
                            : "for agent " + Messages.quote(agent.name) + ", ")
                        + payoff.problem(failure),
                    failure)),
        formulas().at(given));
  }
}
