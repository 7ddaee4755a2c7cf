package squeeze.io.internal.kinds.choice;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import squeeze.core.NoAllowedSetException;
import squeeze.core.ObjectiveException;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.Result;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.language.Closure;
import squeeze.io.internal.language.Horizon;
import squeeze.io.internal.language.Inputs;
import squeeze.io.internal.language.Players;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Kind;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/** What the kinds in which an agent chooses a set have in common: everything but the payoff. */
abstract class ChoiceKind implements Kind, Serializable {
  private static final List<String> KEYS =
      List.of(
          "items",
          "constraints",
          "type",
          "type_exponent",
          "type_range",
          "dimensions.",
          "types.distribution",
          "types.minimum",
          "types.maximum",
          "types.shape",
          "types.log_mean",
          "types.log_sd",
          "fixed_costs.distribution",
          "fixed_costs.shape",
          "fixed_costs.log_sd");

  private final String name;
  private final List<String> keys;

  /** Takes the kind's name, and the keys that only it has. */
  ChoiceKind(String name, String... own) {
    this.name = name;
    keys = new ArrayList<>(List.of(own));
    keys.addAll(KEYS);
  }

  /** Reads the payoff of a model whose items and formulas have been read. */
  abstract Payoff payoff(ModelFile file, ChoiceModel model);

  /** Tells whether a key is one of this kind's; a section's ends in a dot. */
  final boolean allows(String key) {
    return keys.contains(key);
  }

  /** Tells whether a model has formulas, for its payoff or its constraints. */
  final boolean hasFormulas(ModelFile file) {
    return allows("payoff") || file.has("constraints");
  }

  /** Tells whether how items interact is a user's promise, which is tested. */
  boolean makesPromises() {
    return false;
  }

  /**
   * Returns the evaluations that {@code check} may spend. A built-in objective is there to be
   * checked like any other, but a large one need not take long.
   */
  long checkBudget(int items) {
    return Math.max(1, 2_000_000 / items / items);
  }

  /** Tells whether the items table must give each item a fixed cost. */
  boolean needsFixedCosts() {
    return true;
  }

  /** Returns the sections in which each name must be used by a formula. */
  List<String> formulaSections() {
    return List.of("parameters", "tables", "shocks");
  }

  int mostLevels() {
    return 1000;
  }

  final Items items(ModelFile file) {
    return file.shared(name + " items", own -> new Items(own, mostLevels(), needsFixedCosts()));
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public Map<Verb, Set<Option<?>>> verbs() {
    return Map.of(
        Verb.SOLVE,
        Set.of(Option.METHOD, Option.ALL),
        Verb.POLICY,
        Set.of(Option.METHOD, Option.GRID),
        Verb.SIMULATE,
        Set.of(Option.METHOD, Option.AGENTS, Option.DRAWS, Option.SEED, Option.CHOICES),
        Verb.EVALUATE,
        Set.of(Option.SETS, Option.AGENTS),
        Verb.CHECK,
        Set.of(Option.SEED));
  }

  @Override
  public final Verbs read(ModelFile file) {
    allow(file, name -> !name.contains(".") && file.isOverridden(name));
    ChoiceModel model = new ChoiceModel(this, file);
    if (model.formulas != null) {
      requireUse(file, model.formulas.used());
      if (!file.keysUnder("scenarios").isEmpty()) {
        Scenario.checkAll(file, model.formulas.fields());
      }
    }
    return call -> {
      warnOfUnusedKeys(model, call);
      Task task = plan(model, call);
      return limits -> {
        try {
          return task.run(limits);
        } catch (CancellationException stopped) {
          return Findings.of(
              Result.Status.LIMIT,
              "stopped early, before any set that meets the constraints was found");
        }
      };
    };
  }

  /** Returns the work of a call. */
  Task plan(ChoiceModel model, Call call) {
    return switch (call.verb()) {
      case SOLVE ->
          model.players().isPresent() ? GameVerb.plan(model, call) : SolveVerb.plan(model, call);
      case POLICY ->
          model.dimensions.isEmpty() ? PolicyVerb.plan(model, call) : RegionVerb.plan(model, call);
      case SIMULATE ->
          call.cluster().isPresent()
              ? ClusterSimulation.plan(model, call)
              : SimulateVerb.plan(model, call);
      case EVALUATE -> EvaluateVerb.plan(model, call);
      default -> model.payoff.check(call);
    };
  }

  /** With formulas come their sections, and any name in them may be set by itself. */
  private void allow(ModelFile file, Predicate<String> isName) {
    List<String> known = new ArrayList<>(keys);
    if (hasFormulas(file)) {
      known.addAll(List.of("definitions.", "parameters.", "tables."));
      known.addAll(allows("players") && Players.areIn(file) ? List.of("order") : List.of());
      known.addAll(allows("periods") && Horizon.isIn(file) ? List.of("discount") : List.of());
      if (allows("periods")
          && file.has("periods")
          && file.has("discount")
          && !file.isOverridden("discount")
          && !Horizon.isIn(file)
          && !file.has("parameters.periods")) {
        throw file.wrong("periods", "a table with a row for each period");
      }
      for (String key : file.keys.entries().keySet()) {
        String own = key.replaceFirst("^([^.]*\\.[^.]*).*", "$1");
        if (allows("payoff") && key.startsWith("shocks.")) {
          known.addAll(List.of(own + ".distribution", own + ".per"));
        } else if (allows("payoff") && key.startsWith("unknowns.")) {
          known.addAll(List.of(own, own + ".start", own + ".per", own + ".bounds"));
        } else if (isName.test(key)) {
          known.add(key);
        }
      }
    }
    file.allow(known);
  }

  private void requireUse(ModelFile file, Set<String> used) {
    // The key agent also picks a row of the agents, which no formula need name.
    boolean mayPick = Keys.isModelKey(file, "agents") || Closure.isIn(file);
    allow(
        file,
        name ->
            file.isOverridden(name)
                && (used.contains(name) || (mayPick && name.equals(Inputs.AGENT))));
    for (String section : formulaSections()) {
      for (String key : file.keysUnder(section)) {
        String name = key.replaceFirst("\\..*", "");
        if (!used.contains(name) && file.isOverridden(section + "." + key)) {
          throw file.error(
              section + "." + key,
              "no formula has this name; " + Messages.suggest(name, new TreeSet<>(used)));
        } else if (!used.contains(name)) {
          file.reading.warn("no formula uses " + Messages.quote(name) + " of [" + section + "]");
        }
      }
    }
  }

  private static void warnOfUnusedKeys(ChoiceModel model, Call call) {
    if (call.verb() == Verb.CHECK
        || (model.formulas != null && !model.formulas.closure.unknowns.isEmpty())) {
      return;
    }
    boolean isPolicy =
        call.verb() == Verb.POLICY
            || (call.verb() == Verb.COMPARE
                && !Population.hasTable(call)
                && model.players().isEmpty());
    boolean isDrawn = Population.isDrawn(call);
    boolean hasRegions = isPolicy && !model.dimensions.isEmpty();
    if (!isDrawn) {
      call.passesOver("fixed_costs", true, "simulate --draws");
    }
    if (!isPolicy && !model.payoff.isPriced()) {
      call.passesOver("type_range", false, "policy");
    }
    if (!isPolicy) {
      call.passesOver("dimensions", true, "policy");
    }
    if (!isDrawn && (!isPolicy || hasRegions)) {
      call.passesOver(
          "types",
          hasRegions
              || call.verb() == Verb.SIMULATE
              || (call.verb() == Verb.EVALUATE && Population.hasTable(call)),
          "simulate --draws, and policy without [dimensions]");
    }
    if (isDrawn
        ? model.types.isPresent()
        : isPolicy
            && (call.verb() == Verb.POLICY || model.types.isPresent())
            && (!hasRegions || call.file().has("type_range"))) {
      call.passesOver("type", false, "solve, and agents who have no type of their own");
    }
  }

  @Override
  public final RuntimeException explain(RuntimeException failure, ModelFile file) {
    if (failure instanceof NoAllowedSetException) {
      return file.error(
          "no set is allowed: each breaks a constraint or an item's status, or has a payoff of"
              + " minus infinity");
    }
    return failure instanceof ObjectiveException breach
        ? explain(breach, Messages.printable(breach.describe(labels(file)::get)), file)
        : failure;
  }

  private List<String> labels(ModelFile file) {
    return allows("periods") && Horizon.isIn(file)
        ? new ChoiceModel(this, file).labels()
        : items(file).labels;
  }

  /** Says what is wrong with the payoff, given that in the items' names. */
  RuntimeException explain(ObjectiveException breach, String problem, ModelFile file) {
    String origin = breach.getCause() == null ? "" : CustomKind.lineOf(breach.getCause(), file);
    String advice =
        String.valueOf(breach.getMessage()).contains("is declared")
            ? "; squeeze check shows a smallest case, and --no-check skips the test after solving"
            : "";
    return new InputException(origin + problem + advice, breach);
  }
}
