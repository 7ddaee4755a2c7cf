package squeeze.io.internal.kinds.choice;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import squeeze.core.ObjectiveException;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.language.Definition;
import squeeze.io.internal.language.Inequalities;
import squeeze.io.internal.language.Inputs;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/**
 * The kind {@code formula}: the user writes the payoff, and how its items interact is proved from
 * what is written.
 */
public final class FormulaKind extends ChoiceKind {
  /** What the table of agents may have beside the outcomes, here or on a cluster. */
  private static final Set<String> COLUMNS =
      Set.of(
          "agent",
          "draw",
          "type",
          "value",
          "size",
          "set",
          "units",
          "proved",
          "gap",
          "weight",
          "interaction");

  /** The options of the search for an equilibrium, which any verb may need first. */
  private static final List<Option<?>> OF_EQUILIBRIA =
      List.of(Option.AGENTS, Option.DRAWS, Option.SEED, Option.STARTS);

  /** Makes the kind. */
  public FormulaKind() {
    super(
        "formula",
        "payoff",
        "outcomes.",
        "scenarios.",
        "estimate.free",
        "estimate.bounds.",
        "estimate.moments",
        "estimate.standard_errors",
        "estimate.covariance",
        "estimate.observed",
        Inequalities.KEY,
        "agents",
        "players",
        "periods",
        "conditions",
        "aggregates.",
        "calibrate.free",
        "calibrate.targets",
        "calibrate.bounds.");
  }

  @Override
  public Map<Verb, Set<Option<?>>> verbs() {
    Map<Verb, Set<Option<?>>> verbs = new EnumMap<>(super.verbs());
    verbs.put(
        Verb.ESTIMATE,
        Set.of(Option.AGENTS, Option.DRAWS, Option.SEED, Option.STARTS, Option.BOOTSTRAP));
    verbs.put(Verb.COMPARE, Set.of(Option.SCENARIO, Option.METHOD));
    verbs.put(Verb.CALIBRATE, Set.of(Option.METHOD));
    verbs.put(Verb.POLICY, Set.of(Option.METHOD, Option.GRID, Option.ORIGIN));
    verbs.replaceAll(
        (verb, own) ->
            Stream.concat(own.stream(), OF_EQUILIBRIA.stream()).collect(Collectors.toSet()));
    return verbs;
  }

  @Override
  Task plan(ChoiceModel model, Call call) {
    Verb verb = call.verb();
    boolean isWhole = Population.isWhole(call);
    boolean isSolved = !model.formulas().closure.unknowns.isEmpty();
    Set<Option<?>> plain =
        verb == Verb.SIMULATE || verb == Verb.COMPARE
            ? Set.of(Option.AGENTS, Option.DRAWS, Option.SEED)
            : verb == Verb.CHECK
                ? Set.of(Option.SEED)
                : verb == Verb.EVALUATE ? Set.of(Option.AGENTS) : Set.of();
    for (Option<?> option : isWhole || isSolved ? List.<Option<?>>of() : OF_EQUILIBRIA) {
      if (call.options().has(option) && !plain.contains(option)) {
        throw new InputException(
            option
                + " does not apply to "
                + verb.word()
                + " on a formula model that has no [unknowns]");
      }
    }
    if (isWhole && call.options().has(Option.ALL)) {
      throw new InputException(
          "--all lists one agent's best sets; to look for other equilibria, use --starts");
    }
    if (model.players().isPresent() && (verb == Verb.POLICY || verb == Verb.CALIBRATE)) {
      throw call.file()
          .error(
              "players",
              verb.word() + " does not apply to a game; use solve, simulate, compare or estimate");
    }
    return switch (verb) {
      case ESTIMATE -> EstimateVerb.plan(model, call);
      case CALIBRATE -> EquilibriumVerbs.calibrate(model, call);
      case COMPARE ->
          isWhole ? EquilibriumVerbs.compare(model, call) : CompareVerb.plan(model, call);
      case SOLVE ->
          isWhole ? EquilibriumVerbs.solve(model, call) : super.plan(seenByOne(model, call), call);
      case CHECK -> {
        Task ofPayoff = super.plan(seenByOne(model, call), call);
        yield isWhole ? EquilibriumVerbs.check(model, call, ofPayoff) : ofPayoff;
      }
      case POLICY ->
          EquilibriumVerbs.at(model, call, (own, same) -> super.plan(seenByOne(own, same), same));
      default -> EquilibriumVerbs.at(model, call, super::plan);
    };
  }

  /** Where the model has a table of agents, a verb that is about one takes that one's row. */
  private static ChoiceModel seenByOne(ChoiceModel model, Call call) {
    ModelFile file = call.file();
    Optional<String> origin = call.options().get(Option.ORIGIN);
    if (!Population.hasTable(call)) {
      if (origin.isPresent()) {
        throw new InputException(
            "--origin names one of the agents, but the model has no table of them");
      }
      return model;
    }
    Optional<String> name =
        origin.or(() -> Optional.of(Inputs.AGENT).filter(file::isOverridden).map(file::text));
    Sample sample =
        new Sample(
            model,
            new Call(
                Verb.CALIBRATE,
                call.options().without(Option.GRID, Option.METHOD),
                file,
                Optional.empty()),
            () -> false);
    if (name.isEmpty() && call.verb() != Verb.CHECK && sample.count() > 1) {
      if (model.formulas().inputs.all().stream().allMatch(Inputs.Need::isShock)) {
        return model;
      }
      throw new InputException(
          call.verb().word()
              + " is about one agent; say which, as in "
              + (call.verb() == Verb.POLICY ? "--origin " : "--set agent=")
              + Messages.printable(sample.name(0)));
    }
    return sample.seenBy(name, origin.isPresent() ? "--origin" : "--set agent");
  }

  @Override
  public Fields fields(ModelFile file) {
    return new ChoiceModel(this, file).formulas().fields();
  }

  @Override
  boolean needsFixedCosts() {
    return false;
  }

  @Override
  RuntimeException explain(ObjectiveException breach, String problem, ModelFile file) {
    return file.error(
        "payoff",
        problem.replaceFirst("^the objective", "it")
            + new ChoiceModel(this, file).formulas().blanks());
  }

  @Override
  Payoff payoff(ModelFile file, ChoiceModel model) {
    if (file.has("type_exponent")) {
      throw file.error(
          "type_exponent", "a formula takes the type itself; write the power of z in the payoff");
    }
    for (Definition outcome : model.outcomes()) {
      if (COLUMNS.contains(Names.fold(outcome.name))
          || (model.players().isPresent() && PlayerRows.COLUMNS.contains(Names.fold(outcome.name)))
          || (model.horizon().isPresent()
              && PeriodRows.COLUMNS.contains(Names.fold(outcome.name)))) {
        throw file.error(
            "outcomes." + outcome.name,
            "the table of agents already has a column of this name; choose another");
      }
    }
    if (model.players().isPresent()) {
      GameVerb.check(file, model);
    }
    return FormulaPayoff.of(model);
  }
}
