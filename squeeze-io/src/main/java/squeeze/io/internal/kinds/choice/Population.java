package squeeze.io.internal.kinds.choice;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import squeeze.io.InputException;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.table.TableSource;
import squeeze.io.internal.language.Closure;
import squeeze.io.internal.language.Inputs;
import squeeze.io.internal.language.Traits;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.run.Call;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;

/**
 * The agents of a simulation: those of a table, so many drawn, or so many draws for each of a
 * table's.
 */
final class Population {
  final ChoiceModel model;
  final Optional<AgentTable> table;

  /** 0 if nothing is drawn. */
  final long count;

  /** The model's own agent, which is never changed. */
  final Agent start;

  final Draws draws;
  final boolean drawsType;

  /** Takes the agents' table, if the call has one. */
  Population(ChoiceModel common, Call call, Optional<TableSource> origin) {
    count = call.options().get(Option.DRAWS).orElse(0L);
    boolean isWhole = isWhole(call);
    if (count == 0 && origin.isEmpty() && !isWhole) {
      throw new InputException("simulate needs --agents FILE, --draws COUNT, or both");
    }
    table = origin.map(own -> new AgentTable(own, common, call));
    model = table.map(own -> own.model).orElseGet(() -> bound(common, call, Set.of(), false));
    draws = new Draws(model, call);
    drawsType = table.isEmpty() || table.get().type < 0;
    if (count > 0 && !isWhole && !draws.any(drawsType)) {
      throw call.file()
          .error(
              "--draws needs a "
                  + (drawsType ? "[types] or " : "")
                  + (model.payoff.isPriced() ? "[fixed_costs]" : "[shocks]")
                  + " section that names a distribution");
    }
    if (isDrawn(call) && !drawsType) {
      call.passesOver("types", true, "agents who have no type of their own");
    }
    if (model.formulas != null && !isDrawn(call) && call.verb() != Verb.EVALUATE) {
      Shocks.warnOfMedians(model.formulas.inputs, call);
    }
    for (Inputs.Need need :
        model.formulas == null || table.isPresent()
            ? List.<Inputs.Need>of()
            : model.formulas.inputs.all()) {
      if (!need.isShock() && !need.name().equals(Inputs.FIXED_COST)) {
        throw Shocks.missing(need, "give it in [parameters], or as a column of --agents");
      }
    }
    start =
        model.formulas == null
            ? new Agent(model.type, model.items.costsByItem(), Traits.NONE, -1)
            : new Agent(
                model.type,
                model.items.costsByItem(),
                Shocks.medians(model.formulas.inputs),
                model.formulas.ownCosts());
  }

  static boolean isDrawn(Call call) {
    return call.options().has(Option.DRAWS) || isWhole(call);
  }

  /**
   * Tells whether a call is about means over all that is random, whether or not it asks for draws.
   */
  static boolean isWhole(Call call) {
    return switch (call.verb()) {
      case ESTIMATE, CALIBRATE -> true;
      case SOLVE, COMPARE -> Closure.isIn(call.file());
      case CHECK -> Closure.isIn(call.file()) || call.file().has("calibrate.free");
      default -> false;
    };
  }

  static boolean hasTable(Call call) {
    return call.options().has(Option.AGENTS) || Keys.isModelKey(call.file(), "agents");
  }

  /** Returns the agents' table that the options give, or else the model. */
  static Optional<TableSource> origin(Call call) {
    Options options = call.options();
    return options
        .agents()
        .<Object>map(own -> own)
        .or(() -> options.get(Option.AGENTS))
        .map(own -> call.file().table(own, "agents"))
        .or(() -> Optional.of("agents").filter(key -> hasTable(call)).map(call.file()::table));
  }

  /**
   * Returns the model in which some names, and fixed costs if they are given or drawn, are each
   * agent's own.
   */
  static ChoiceModel bound(ChoiceModel common, Call call, Set<String> names, boolean hasCosts) {
    boolean drawsCosts = isDrawn(call) && !call.file().keysUnder("fixed_costs").isEmpty();
    Set<String> own = new HashSet<>(names);
    own.addAll(hasCosts || drawsCosts ? Set.of(Inputs.FIXED_COST) : Set.of());
    ChoiceModel model =
        common.formulas == null || own.isEmpty()
            ? common
            : new ChoiceModel(common.kind, call.file(), common.use.withOwn(own));
    if (drawsCosts
        && !model.payoff.isPriced()
        && (!model.payoff.usesFixedCosts()
            || !(hasCosts || model.items.listing.has(Inputs.FIXED_COST)))) {
      throw call.file()
          .error(
              "fixed_costs.distribution",
              "this draws a factor on fixed_cost[i], which the model does not have; use [shocks]");
    }
    return model;
  }

  /** Tells whether each row of the table stands for several agents. */
  boolean repeats() {
    return table.isPresent() && count > 0;
  }

  boolean isWeighted() {
    return table.isPresent() && table.get().weight >= 0;
  }

  /** Returns the drawn agent of a number, from 1. */
  Agent drawn(long number) {
    Agent agent = start.copy();
    agent.name = Long.toString(number);
    draws.apply(agent, number, true);
    return agent;
  }

  /** Returns a given agent under one of its draws, from 1. */
  Agent drawn(Agent given, long draw) {
    Agent agent = given.copy();
    agent.draw = draw;
    draws.apply(agent, Draws.streamOf(given.name) + draw, drawsType);
    return agent;
  }
}
