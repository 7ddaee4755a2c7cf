package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import squeeze.core.AffineObjective;
import squeeze.core.AgentSolver;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.Method;
import squeeze.core.Objective;
import squeeze.core.ObjectiveException;
import squeeze.core.Promise;
import squeeze.core.Range;
import squeeze.core.ScaledObjective;
import squeeze.core.Solution;
import squeeze.core.Solver;
import squeeze.core.TypedObjective;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.kinds.choice.Payoff.Appraisal;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Sets;
import squeeze.io.internal.language.Switching;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Chooser;
import squeeze.io.internal.population.LoneChooser;
import squeeze.io.internal.population.Rules;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Task;

/** A payoff that code gives, less the fixed costs of the items table or of the agent. */
final class PricedPayoff implements Payoff {
  /** The payoff before those costs, and after the items table's. */
  final TypedObjective gross;

  private final TypedObjective objective;

  private final ChoiceModel model;

  PricedPayoff(TypedObjective gross, ChoiceModel model, ModelFile file) {
    this.gross = gross;
    this.model = model;
    objective = lessCosts(gross, model.items.costs);
    if (file.has("type_range") && model.dimensions.isEmpty()) {
      throw file.error(
          "type_range",
          "this is the first side of a box of types, and needs a [dimensions] section");
    }
  }

  /** Returns a variable profit scaled by the power of the type that the file gives. */
  static PricedPayoff scaled(Objective profit, ChoiceModel model, ModelFile file) {
    return new PricedPayoff(
        ScaledObjective.of(profit, new double[profit.items()])
            .withTypeExponent(file.number("type_exponent", Rule.POSITIVE, 1)),
        model,
        file);
  }

  static TypedObjective lessCosts(TypedObjective gross, double[] costs) {
    if (gross instanceof ScaledObjective scaled) {
      double[] total = scaled.fixedCosts();
      Arrays.setAll(total, item -> total[item] + costs[item]);
      return ScaledObjective.of(scaled.variableProfit(), total)
          .withTypeExponent(scaled.typeExponent());
    }
    return new TypedObjective() {
      @Override
      public Range types() {
        return gross.types();
      }

      @Override
      public Objective at(double type) {
        return ScaledObjective.of(gross.at(type), costs).at(1);
      }

      @Override
      public boolean hasStrongCrossingInType() {
        return gross.hasStrongCrossingInType();
      }
    };
  }

  /** Tells whether the objective is defined at a type, and its scale does not overflow. */
  private boolean admits(double type) {
    return objective.types().contains(type)
        && (!(objective instanceof ScaledObjective scaled)
            || Math.abs(Math.log10(type)) * scaled.typeExponent() < 100);
  }

  @Override
  public Rule typeRule() {
    Range range = objective.types();
    return new Rule(
        objective instanceof ScaledObjective
            ? "a positive number whose power type_exponent is between 1e-100 and 1e100"
            : "within the objective's types, "
                + Messages.number(range.from())
                + " to "
                + Messages.number(range.to()),
        this::admits);
  }

  @Override
  public Objective at(double type, Call call) {
    return objective.at(type);
  }

  private Interaction interaction() {
    return objective.at(objective.types().from()).interaction();
  }

  private record Given(TypedObjective objective, Interaction interaction) implements Typed {}

  @Override
  public Typed byType(Call call) {
    Method method = Methods.chosen(call, 0);
    Methods.requireSuits(method, interaction());
    if (!objective.hasStrongCrossingInType()
        && !model.isConstrained()
        && (interaction() == Interaction.MIXED
            || method == Method.CUTOFF_SEARCH
            || method == Method.BRUTE_FORCE)) {
      throw new InputException(
          "a policy without strong single crossing in type needs single crossing in choices, and"
              + " the method auto or branching");
    }
    return new Given(objective, interaction());
  }

  @Override
  public Affine affine(List<String> names, Call call) {
    return new Affine(loaded(names, call), interaction());
  }

  /** Fixed costs load on each dimension by the column of its name. */
  private AffineObjective loaded(List<String> names, Call call) {
    ModelFile file = call.file();
    String first = "dimensions." + names.get(0);
    if (!(objective instanceof ScaledObjective scaled)
        || scaled.variableProfit().interaction() == Interaction.CROSSING_FROM_ABOVE
        || scaled.variableProfit().interaction() == Interaction.CROSSING_FROM_BELOW) {
      throw file.error(
          first,
          "regions need a variable profit that is scaled by the type, and more than single"
              + " crossing");
    }
    double[][] loadings =
        names.stream().map(name -> model.items.column(name, file)).toArray(double[][]::new);
    List<Range> box = new ArrayList<>(model.dimensions.values());

    if (file.has("type_range")) {
      Range types =
          file.range(
              "type_range",
              new Rule("0 or " + typeRule().description(), type -> type == 0 || admits(type)));
      names.add(0, "scale");
      box.add(
          0,
          new Range(
              Math.pow(types.from(), scaled.typeExponent()),
              Math.pow(types.to(), scaled.typeExponent())));
      return AffineObjective.scaled(scaled.variableProfit(), scaled.fixedCosts(), loadings, box);
    } else {
      return AffineObjective.withScale(
          Math.pow(model.ownType(file), scaled.typeExponent()),
          scaled.variableProfit(),
          scaled.fixedCosts(),
          loadings,
          box);
    }
  }

  @Override
  public Task check(Call call) {
    return CheckVerb.plan(model, gross, call);
  }

  @Override
  public RuntimeException explain(RuntimeException failure, Agent agent) {
    return failure instanceof ObjectiveException breach
        ? breach.atType(agent.type)
        : agent.error("no set is allowed");
  }

  @Override
  public boolean isProved() {
    return false;
  }

  @Override
  public Chooser chooser(Rules testing) {
    Solver solver = testing.solver().withPromiseTest(false);
    Optional<Promise> promise =
        model.kind.makesPromises()
            ? test(testing.solver().withProgress(work -> {}))
            : Optional.empty();
    ScaledObjective scaled = gross instanceof ScaledObjective own ? own : null;
    double[] included = scaled == null ? new double[0] : scaled.fixedCosts();
    Interaction interaction = interaction();
    Methods.requireSuits(solver.method(), interaction);
    return new LoneChooser(
        model.items.labels.size(),
        new Rules(solver, testing.in(), testing.out(), testing.explain()),
        model.formulas == null ? null : model.formulas.problem,
        model.formulas == null ? null : model.setting()) {
      private final @Nullable AgentSolver shared =
          scaled == null ? null : common.forAgents(scaled.variableProfit());

      @Override
      protected Solution solve(Agent agent, @Nullable Solver own, Set<Interaction> interactions) {
        double[] costs = model.items.levels.repeat(agent.costs);
        boolean numbers = true;
        for (double cost : costs) {
          numbers &= cost > Double.NEGATIVE_INFINITY;
        }
        if (!numbers
            || !Double.isFinite(
                (own == null ? model.items.forcedIn : agent.mustHave(model.items.forcedIn))
                    .sum(costs))) {
          throw agent.error(
              "every fixed cost must be a number, and finite for an item that is forced in");
        }
        if (own != null || shared == null || scaled == null) {
          return (own == null ? common : own).solve(lessCosts(gross, costs).at(agent.type));
        }
        for (int item = 0; item < costs.length; item++) {
          costs[item] += included[item];
        }
        return shared.solve(Math.pow(agent.type, scaled.typeExponent()), costs);
      }

      @Override
      public Optional<Promise> promise() {
        return promise;
      }
    };
  }

  @Override
  public Appraisal appraise(List<Agent> agents, Sets sets, Solver solver) {
    int units = model.items.labels.size();
    Appraisal own =
        new Appraisal(
            new double[agents.size()],
            new BitSet(),
            new double[agents.size() * units],
            new BitSet());
    for (int at = 0; at < agents.size(); at++) {
      Agent agent = agents.get(at);
      ItemSet set = sets.get(at);
      double[] costs = model.items.levels.repeat(agent.costs);
      Objective profit = gross.at(agent.type);
      double[] marginals =
          solver.withForced(ItemSet.empty(), ItemSet.empty()).marginals(profit, set);
      own.values()[at] = profit.value(set) - set.sum(costs);
      for (int unit = 0; unit < units; unit++) {
        own.gains()[at * units + unit] =
            (set.contains(unit) ? -1 : 1) * (marginals[unit] - costs[unit]);
      }
    }
    if (model.isConstrained()) {
      Frame given = Agent.holding(model.setting(), agents, sets);
      Switching switching = model.formulas().switching();
      own.breaking().or(switching.breaking(given));
      own.barred().or(switching.ofEachUnit(given).barred());
    }
    return own;
  }

  /** Tests the promise once for all agents, on the model's own costs and type. */
  private Optional<Promise> test(Solver solver) {
    Range types = objective.types();
    double type = Math.max(types.from(), Math.min(types.to(), model.type));
    try {
      if (objective instanceof ScaledObjective scaled) {
        return solver
            .forAgents(scaled.variableProfit())
            .testPromise(Math.pow(type, scaled.typeExponent()), scaled.fixedCosts());
      }
      return solver
          .forAgents(gross.at(type))
          .testPromise(1, model.items.costs)
          .map(
              own ->
                  own.tested() == Promise.Tested.IN_FULL
                      ? new Promise(
                          own.interaction(), Promise.Tested.ON_A_SAMPLE, own.evaluations())
                      : own);
    } catch (ObjectiveException e) {
      throw e.atType(type);
    }
  }

  @Override
  public boolean isPriced() {
    return true;
  }
}
