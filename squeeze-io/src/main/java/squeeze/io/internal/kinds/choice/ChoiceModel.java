package squeeze.io.internal.kinds.choice;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Constraint;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.Method;
import squeeze.core.Range;
import squeeze.core.Solver;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.language.Definition;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Horizon;
import squeeze.io.internal.language.Inputs;
import squeeze.io.internal.language.Node;
import squeeze.io.internal.language.Players;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.language.Split;
import squeeze.io.internal.language.Traits;
import squeeze.io.internal.language.TypeLaw;
import squeeze.io.internal.language.Use;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Rules;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/**
 * A choice problem: items, what each agent gets from a set of them, and which sets are allowed.
 * Immutable.
 */
final class ChoiceModel {
  final ChoiceKind kind;
  final Use use;
  final Items items;
  final double type;
  final Payoff payoff;
  final Optional<TypeLaw> types;
  final Map<String, Range> dimensions;

  /** The items that are ruled out and lack some number, whose marginal values are thus unknown. */
  final Set<String> incomplete;

  /** Null if there is neither a formula for the payoff nor any constraint. */
  final @Nullable Formulas formulas;

  private final @Nullable Setting setting;

  /** The row of the agents' table that stands for the model's own agent, if one does. */
  private final @Nullable Agent own;

  ChoiceModel(ChoiceKind kind, ModelFile file) {
    this(kind, file, Use.PLAIN);
  }

  ChoiceModel(ChoiceKind kind, ModelFile file, Use use) {
    this.use = use;
    own = null;
    this.kind = kind;
    items = kind.items(file);
    type = file.number("type", Rule.POSITIVE, 1);
    types = Draws.law(file, "types");
    Map<String, Range> box = new LinkedHashMap<>();
    file.keysUnder("dimensions")
        .forEach(name -> box.put(name, file.range("dimensions." + name, Rule.FINITE)));
    dimensions = Collections.unmodifiableMap(box);
    formulas =
        kind.hasFormulas(file)
            ? new Formulas(file, items.listing, items.levels, kind.allows("payoff"), use)
            : null;
    setting = formulas == null ? null : formulas.at(formulas.given());
    payoff = kind.payoff(file, this);
    incomplete = Set.copyOf(file.reading.incomplete());
  }

  /** Copies a formula's model, with other numbers. */
  ChoiceModel(ChoiceModel model, Given given) {
    this(model, given, model.own);
  }

  /** The same as one of its agents sees it. */
  ChoiceModel(ChoiceModel model, Given given, @Nullable Agent own) {
    this.own = own;
    kind = model.kind;
    use = model.use;
    items = model.items;
    type = own == null ? model.type : own.type;
    types = model.types;
    dimensions = model.dimensions;
    incomplete = model.incomplete;
    formulas = model.formulas;
    setting = model.formulas().at(given);
    payoff = FormulaPayoff.of(this);
  }

  /** Returns what its agents are held to, under a solver that has its forced items. */
  Rules rules(Solver solver) {
    return new Rules(solver, forcedIn(), forcedOut(), payoff::explain);
  }

  Formulas formulas() {
    return Objects.requireNonNull(formulas);
  }

  Setting setting() {
    return Objects.requireNonNull(setting);
  }

  /** Returns the players, if it is a game. */
  Optional<Players> players() {
    return formulas == null ? Optional.empty() : formulas.players;
  }

  /** Returns the periods, if it has any. */
  Optional<Horizon> horizon() {
    return formulas == null ? Optional.empty() : formulas.horizon;
  }

  /** Returns the names of the players or of the periods, if it has either. */
  Optional<Names> copies() {
    return players().map(own -> own.names).or(() -> horizon().map(own -> own.names));
  }

  /** Returns the word for one of those. */
  String copy() {
    return players().isPresent() ? "player" : "period";
  }

  /**
   * Returns the names of the units that a set may have: with players or periods, all theirs end to
   * end.
   */
  List<String> labels() {
    return copies()
        .map(
            names ->
                names.all().stream()
                    .flatMap(whose -> items.labels.stream().map(item -> whose + ": " + item))
                    .toList())
        .orElse(items.labels);
  }

  /** Returns some of the items' units, in each of any periods. */
  ItemSet throughout(ItemSet units) {
    return horizon().map(own -> own.periods.throughout(units)).orElse(units);
  }

  /** Returns some units for every player, or with periods those of the first for every period. */
  ItemSet inEachCopy(ItemSet units) {
    int each = items.labels.size();
    int all = copies().map(Names::size).orElse(1) * each;
    return ItemSet.of(
        IntStream.range(0, all).filter(unit -> units.contains(unit % each)).toArray());
  }

  /** Returns the units that the items' status forces in. */
  ItemSet forcedIn() {
    return throughout(items.forcedIn);
  }

  /** Returns those that it rules out. */
  ItemSet forcedOut() {
    return throughout(items.forcedOut);
  }

  /** Returns the model's own agent. */
  Agent ownAgent(Call call) {
    Traits traits = ownTraits(call);
    return own != null ? own : new Agent(ownType(call.file()), items.costsByItem(), traits, -1);
  }

  List<Definition> outcomes() {
    return formulas == null ? List.of() : formulas.outcomes;
  }

  boolean isConstrained() {
    return formulas != null && !formulas.problem.restrictions().isEmpty();
  }

  /** Returns the model's own type, after checking that the payoff is defined there. */
  double ownType(ModelFile file) {
    if (!payoff.typeRule().accepts(type)) {
      throw file.error(
          "type", Messages.number(type) + " must be " + payoff.typeRule().description());
    }
    return type;
  }

  /**
   * Returns the traits of the model's own agent, whose shocks are at their medians. The dimensions
   * of a policy are 1.
   */
  Traits ownTraits(Call call) {
    if (own != null) {
      Shocks.warnOfMedians(formulas().inputs, call);
      return own.traits;
    }
    boolean spans = call.verb() == Verb.POLICY || call.verb() == Verb.CHECK;
    for (Inputs.Need need : formulas().inputs.all()) {
      if (!need.isShock() && !(spans && dimensions.containsKey(need.name()))) {
        throw Shocks.missing(
            need,
            "give it in [parameters], with --set "
                + need.name()
                + "=..., or for simulate in the agents table");
      }
    }
    Shocks.warnOfMedians(formulas().inputs, call);
    return Shocks.medians(formulas().inputs);
  }

  /** Checks the call's method, and returns what makes a solver with it and the forced items. */
  Function<Limits, Solver> solver(Call call) {
    Method method =
        Methods.chosen(
            call,
            items.labels.size() - items.forcedIn.size() - items.forcedOut.size(),
            horizon().isPresent());
    if ((isConstrained() || horizon().isPresent())
        && Methods.isOfThePapers(method)
        && !call.options().has(Option.GRID)) {
      throw new InputException(
          "--method: the papers' methods cannot take "
              + (isConstrained() ? "constraints" : "periods")
              + "; use auto or brute-force");
    }
    ItemSet in = own == null ? forcedIn() : own.mustHave(forcedIn());
    ItemSet out = own == null ? forcedOut() : own.mustLack(forcedOut());
    return limits ->
        limits
            .solver()
            .withMethod(method)
            .withForced(in, out)
            .withPromiseTest(!call.options().isOn(Option.NO_CHECK));
  }

  /**
   * The same for the model's own agent, whose items interact so, and who is held to the
   * constraints.
   */
  Function<Limits, Solver> ownSolver(Call call, Interaction interaction) {
    Function<Limits, Solver> free = solver(call);
    Methods.requireSuits(Methods.chosen(call, 0), interaction);
    if (!isConstrained()) {
      return free;
    }
    for (Node condition : formulas().problem.restrictions()) {
      Set<String> moving =
          new Split(
                  Stream.concat(Stream.of("z"), dimensions.keySet().stream()).toList(),
                  setting().of(),
                  false)
              .inputsOf(condition);
      if ((call.verb() == Verb.POLICY || (call.verb() == Verb.COMPARE && types.isPresent()))
          && !moving.isEmpty()) {
        throw condition.site.error(
            "a policy needs the same constraints for all types, but this has "
                + moving.iterator().next());
      }
    }
    List<Constraint> constraints =
        formulas().problem.constraints(setting().of(ownTraits(call)).withType(type));
    return free.andThen(solver -> solver.withConstraints(constraints));
  }

  /** Adds what was proved of a formula. */
  Findings withProof(Findings findings, Interaction interaction) {
    return payoff.isProved()
        ? findings.scalar("interaction", interaction.name().toLowerCase(Locale.ROOT))
        : findings;
  }
}
