package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.Objective;
import squeeze.core.Solver;
import squeeze.core.Term;
import squeeze.io.Result;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.population.estimate.Free;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.Task;

/** Says what is proved of a formula, term by term, and tries it on a few sets. */
final class FormulaCheck {
  private static final int MOST_TRIED = 20;

  private FormulaCheck() {}

  static Task plan(ChoiceModel model, Call call) {
    Term payoff =
        model
            .setting()
            .of(model.ownTraits(call))
            .withType(model.ownType(call.file()))
            .term(model.formulas().payoff());
    checkEstimate(model, call);
    String ofType;
    if (model.dimensions.isEmpty()) {
      ofType =
          FormulaPolicy.of(model, call)
              .map(FormulaPolicy::proof)
              .orElse("For a policy: " + FormulaPolicy.NEEDS_RANGE + ".");
    } else {
      model.payoff.affine(new ArrayList<>(model.dimensions.keySet()), call);
      ofType = "It is affine in its dimensions, so their regions are exact.";
    }
    Function<Limits, Solver> solver = model.ownSolver(call, Interaction.MIXED);
    return limits -> {
      CheckVerb.requireSomeSet(model, solver.apply(limits));
      Objective objective = payoff.objective();
      if (!model.isConstrained()) {
        ItemSet open = ItemSet.all(objective.items()).minus(model.forcedOut());
        ItemSet forced = model.forcedIn();
        Stream.concat(
                Stream.of(forced, open), open.stream().limit(MOST_TRIED).mapToObj(forced::with))
            .forEach(objective::value);
      }
      List<Term.Explanation> parts = payoff.explain();
      Rows terms = Rows.of("term", "interaction", "reason", "method");
      parts.forEach(
          part -> terms.add(part.part(), word(part.interaction()), part.reason(), part.method()));
      Findings findings =
          new Findings(Result.Status.PASSED).scalar("items", model.items.names.size());
      model
          .horizon()
          .ifPresentOrElse(
              own -> findings.scalar("periods", own.names.size()),
              () -> WeakBound.in(payoff, solver.apply(limits)).ifPresent(findings::warn));
      return model
          .withProof(findings, objective.interaction())
          .table("terms", terms)
          .end(
              Result.Status.PASSED,
              "The inputs are valid. " + verdict(parts, objective.interaction()) + " " + ofType);
    };
  }

  static void checkEstimate(ChoiceModel model, Call call) {
    if (call.file().has("estimate.free")) {
      new Free(call.file(), new ChoiceModel(model.kind, call.file(), EstimateVerb.USE).formulas());
    }
  }

  static String word(Interaction interaction) {
    return interaction.name().toLowerCase(Locale.ROOT);
  }

  private static String verdict(List<Term.Explanation> parts, Interaction whole) {
    if (parts.isEmpty()) {
      return "The payoff is linear in S, so items do not interact.";
    }
    if (whole != Interaction.MIXED) {
      return "At these parameters, items are proved to be "
          + whole.name().toLowerCase(Locale.ROOT)
          + ".";
    }
    Term.Explanation first =
        parts.stream()
            .filter(part -> part.interaction() == Interaction.MIXED)
            .findFirst()
            .orElse(parts.get(0));
    Term.Explanation other =
        parts.stream()
            .filter(part -> part.interaction() != first.interaction())
            .findFirst()
            .orElse(first);
    return "Neither substitutes nor complements is proved: "
        + (first.interaction() == Interaction.MIXED
            ? first.part() + " spoils it, since " + first.reason()
            : first.part()
                + " makes "
                + word(first.interaction())
                + ", but "
                + other.part()
                + " "
                + word(other.interaction()))
        + ". Answers are exact all the same, but may take longer.";
  }
}
