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
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.TypeLaw;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Chooser;
import squeeze.io.internal.population.Rules;
import squeeze.io.internal.population.Subjects;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/**
 * The agents of an estimation or a comparison, held in memory, with any sets that they were seen to
 * choose.
 */
final class Sample implements Subjects {
  private final Population population;
  final ChoiceModel model;
  private final List<Agent> agents = new ArrayList<>();
  private final List<ItemSet> observed;

  private final int units;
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
    Optional<ObservedSets> seen =
        isEstimate && file.has("estimate.observed")
            ? Optional.of(new ObservedSets(file.table("estimate.observed"), common))
            : Optional.empty();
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
        seen.map(sets -> agents.stream().map(agent -> sets.of(agent.name)).toList())
            .orElse(List.of());
    seen.ifPresent(
        sets -> {
          Names known = Names.of("agent", agents.stream().map(agent -> agent.name).toList());
          sets.agents
              .all()
              .forEach(name -> known.require(name, () -> file.where("estimate.observed")));
          List<String> unseen =
              known.all().stream().filter(name -> sets.agents.find(name) < 0).toList();
          if (!unseen.isEmpty() && sets.isWide) {
            throw file.error(
                "estimate.observed", "there is no row for agent " + Messages.quote(unseen.get(0)));
          }
          if (!unseen.isEmpty()) {
            file.reading.warn(
                unseen.size()
                    + " of the agents have no row in observed, and count as having chosen nothing");
          }
        });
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
    Agent agent = agents.get(number).copy();
    Shocks.remove(formulas().inputs, agent.traits);
    return agent;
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
