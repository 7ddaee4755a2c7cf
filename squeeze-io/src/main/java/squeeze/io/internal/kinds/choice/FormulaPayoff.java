package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.AffineObjective;
import squeeze.core.Interaction;
import squeeze.core.Objective;
import squeeze.core.ObjectiveException;
import squeeze.core.Range;
import squeeze.core.Solver;
import squeeze.core.Term;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.kinds.choice.Payoff.Appraisal;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Sets;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.language.Split;
import squeeze.io.internal.language.Switching;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Chooser;
import squeeze.io.internal.population.FormulaChooser;
import squeeze.io.internal.population.Rules;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Task;

/** A payoff that a formula gives whole, fixed costs included. */
class FormulaPayoff implements Payoff {
  private static final Rule TYPE =
      new Rule("between 1e-100 and 1e100", type -> type >= 1e-100 && type <= 1e100);

  final ChoiceModel model;

  FormulaPayoff(ChoiceModel model) {
    this.model = model;
  }

  static FormulaPayoff of(ChoiceModel model) {
    return model.players().isPresent() ? new GamePayoff(model) : new FormulaPayoff(model);
  }

  @Override
  public Rule typeRule() {
    return TYPE;
  }

  @Override
  public Objective at(double type, Call call) {
    return model
        .setting()
        .of(model.ownTraits(call))
        .withType(type)
        .term(model.formulas().payoff())
        .objective();
  }

  @Override
  public Typed byType(Call call) {
    return FormulaPolicy.of(model, call)
        .orElseThrow(() -> call.file().error("payoff", FormulaPolicy.NEEDS_RANGE));
  }

  /** Returns a term with each sign that its factor has in a range. */
  static Stream<Term> signed(Term term, Range factors) {
    return Stream.concat(
        factors.to() > 0 ? Stream.of(term) : Stream.empty(),
        factors.from() < 0 ? Stream.of(term.times(-1)) : Stream.empty());
  }

  /** Returns what is proved of any sum of these terms with positive factors. */
  static Interaction interaction(Stream<Term> terms) {
    return terms
        .filter(term -> term.weights().isEmpty())
        .map(term -> term.withoutConstant().interaction())
        .reduce((a, b) -> a == b ? a : Interaction.MIXED)
        .orElse(Interaction.COMPLEMENTS);
  }

  @Override
  public Affine affine(List<String> names, Call call) {
    ModelFile file = call.file();
    boolean scales = file.has("type_range");
    List<String> inputs =
        Stream.concat(scales ? Stream.of("z") : Stream.empty(), names.stream()).toList();
    for (String name : names) {
      if (!model.formulas().used().contains(name) || file.isOverridden(name)) {
        throw file.error(
            "dimensions." + name, "the payoff must use each dimension, and --set must not fix it");
      }
    }
    Frame frame =
        model.setting().of(model.ownTraits(call)).withType(scales ? 1 : model.ownType(file));
    Split split = new Split(inputs, frame, false);
    String problem =
        "the payoff must be affine in its dimensions"
            + (scales ? " and in one power of z" : "")
            + ", and this is not";
    Term[] terms =
        Stream.generate(() -> Term.constant(model.setting().units, 0))
            .limit(inputs.size() + 1L)
            .toArray(Term[]::new);
    double[] exponent = {Double.NaN};
    split
        .of(model.formulas().payoff())
        .orElseThrow(() -> split.obstacle().orElseThrow().site.error(problem))
        .forEach(
            (factor, part) -> {
              int[] moving =
                  IntStream.range(0, inputs.size())
                      .filter(at -> factor.powers().get(at) != 0)
                      .toArray();
              double power = moving.length == 0 ? 1 : factor.powers().get(moving[0]);
              boolean isScale =
                  scales
                      && moving.length == 1
                      && moving[0] == 0
                      && power > 0
                      && Double.isNaN(exponent[0]);
              if (part.hasSet()
                  && !isScale
                  && (moving.length > 1
                      || power != 1
                      || (scales && moving.length == 1 && moving[0] == 0))) {
                throw part.site.error(problem);
              }
              if (part.hasSet()) {
                exponent[0] = isScale ? power : exponent[0];
                terms[moving.length == 0 ? 0 : moving[0] + 1] = frame.term(part);
              }
            });
    List<Range> box = new ArrayList<>(model.dimensions.values());
    if (scales) {
      Range types = FormulaPolicy.range(file);
      double power = Double.isNaN(exponent[0]) ? 1 : exponent[0];
      names.add(0, "scale");
      box.add(0, new Range(Math.pow(types.from(), power), Math.pow(types.to(), power)));
    }
    return new Affine(
        AffineObjective.of(List.of(terms), box),
        interaction(
            Stream.concat(
                Stream.of(terms[0]),
                IntStream.range(0, box.size())
                    .boxed()
                    .flatMap(at -> signed(terms[at + 1], box.get(at))))));
  }

  @Override
  public Task check(Call call) {
    return FormulaCheck.plan(model, call);
  }

  @Override
  public Chooser chooser(Rules rules) {
    return chooser(rules, model.setting());
  }

  Chooser chooser(Rules rules, Setting setting) {
    return new FormulaChooser(
        model.formulas().problem,
        setting,
        rules,
        interaction -> Methods.requireSuits(rules.solver().method(), interaction));
  }

  @Override
  public Appraisal appraise(List<Agent> agents, Sets sets, Solver solver) {
    Frame given = Agent.holding(model.setting(), agents, sets);
    Switching switching = model.formulas().switching();
    Switching.Changes changes = switching.ofEachUnit(given);
    return new Appraisal(
        given.numbers(model.formulas().payoff()),
        switching.breaking(given),
        changes.byTerm()[0],
        changes.barred());
  }

  @Override
  public RuntimeException explain(RuntimeException failure, Agent agent) {
    return agent.error(problem(failure));
  }

  /** Says why an agent has no best set. */
  String problem(RuntimeException failure) {
    return failure instanceof ObjectiveException breach
        ? Messages.printable(
                    breach.describe(
                        (model.horizon().isPresent() ? model.labels() : model.items.labels)::get))
                .replaceFirst("^the objective", "the payoff")
            + model.formulas().blanks()
        : "no set is allowed";
  }

  @Override
  public boolean isProved() {
    return true;
  }

  @Override
  public boolean isPriced() {
    return false;
  }

  @Override
  public boolean usesFixedCosts() {
    return model.formulas().ownCosts() >= 0;
  }
}
