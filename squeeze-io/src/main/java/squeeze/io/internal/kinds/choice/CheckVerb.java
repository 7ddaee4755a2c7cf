package squeeze.io.internal.kinds.choice;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import squeeze.core.CheckReport;
import squeeze.core.Checker;
import squeeze.core.Counterexample;
import squeeze.core.Interaction;
import squeeze.core.Solver;
import squeeze.core.Term;
import squeeze.core.TypedObjective;
import squeeze.io.Messages;
import squeeze.io.Result;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.Task;

/** Reports a hunt for a breach of the objective's promises. */
final class CheckVerb {
  private CheckVerb() {}

  static Task plan(ChoiceModel model, TypedObjective gross, Call call) {
    model.dimensions.keySet().forEach(name -> model.items.column(name, call.file()));
    long seed = new Draws(model, call).seed;
    Function<Limits, Solver> solver = model.ownSolver(call, Interaction.MIXED);
    return limits -> {
      requireSomeSet(model, solver.apply(limits));
      return hunt(model, gross, seed, limits);
    };
  }

  /** Ends in a {@link NoAllowedSetException} if the constraints leave no set. */
  static void requireSomeSet(ChoiceModel model, Solver solver) {
    if (model.isConstrained()) {
      Setting setting = model.setting();
      solver.solve(setting.marked(Term.constant(setting.units, 0)).objective());
    }
  }

  private static Findings hunt(ChoiceModel model, TypedObjective gross, long seed, Limits limits) {

    long budget = model.kind.checkBudget(model.items.labels.size());
    double[] finite =
        Arrays.stream(model.items.costs).map(cost -> Double.isFinite(cost) ? cost : 0).toArray();
    CheckReport report =
        Checker.standard()
            .withSeed(seed)
            .withEvaluations(budget)
            .withCancellation(limits::stopped)
            .check(PricedPayoff.lessCosts(gross, finite));
    Findings findings =
        new Findings(Result.Status.PASSED)
            .scalar("items", model.items.names.size())
            .scalar("exhaustive", report.exhaustive())
            .stat("evaluations", report.evaluations())
            .stat("types", report.types());
    if (report.counterexample().isEmpty()) {
      String tried =
          (report.exhaustive() ? "every set" : "random chains of sets, which is no proof")
              + String.format(
                  Locale.ROOT,
                  " (%,d payoffs%s)",
                  report.evaluations(),
                  report.types() == 0 ? "" : " at " + report.types() + " types");
      return findings.end(
          limits.stopped() ? Result.Status.LIMIT : Result.Status.PASSED,
          "The inputs are valid, and no breach was found in " + tried + ".");
    }
    Counterexample found = report.counterexample().get();
    String item = found.item() < 0 ? "" : model.items.labels.get(found.item());
    Rows evidence = Rows.of("set", "type", "value");
    for (int at = 0; at < found.values().size(); at++) {
      evidence.add(
          model.items.of(found.sets().get(found.sets().size() == found.values().size() ? at : 0)),
          found.types().isEmpty()
              ? Double.NaN
              : found.types().get(Math.min(at, found.types().size() - 1)),
          found.values().get(at));
    }
    return findings
        .scalar("breach", found.breach().name().toLowerCase(Locale.ROOT))
        .scalar("item", item)
        .table("counterexample", evidence)
        .end(Result.Status.FAILED, explain(found, item, model));
  }

  private static String explain(Counterexample found, String item, ChoiceModel model) {
    List<String> sets =
        found.sets().stream()
            .map(set -> "{" + String.join(", ", model.items.of(set)) + "}")
            .toList();
    List<String> values = found.values().stream().map(Messages::number).toList();
    String types = found.types().stream().map(Messages::number).collect(Collectors.joining(", "));
    String atType = types.isEmpty() ? "" : " at type " + types;
    return switch (found.breach()) {
      case CROSSING_IN_CHOICES, MODULARITY ->
          (found.breach() == Counterexample.Breach.MODULARITY
                  ? "the declared sub- or supermodularity"
                  : "single crossing in choices")
              + " fails"
              + atType
              + ": "
              + item
              + " adds "
              + values.get(0)
              + " to "
              + sets.get(0)
              + " but "
              + values.get(1)
              + " to "
              + sets.get(1);
      case CROSSING_IN_TYPE ->
          "single crossing in type fails: "
              + item
              + " adds "
              + String.join(", ", values)
              + " to "
              + sets.get(0)
              + " at the types "
              + types;
      case STRONG_CROSSING_IN_TYPE ->
          "strong single crossing in type fails: "
              + sets.get(0)
              + " less "
              + sets.get(1)
              + " pays "
              + String.join(", ", values)
              + " at the types "
              + types;
      case MARGINALS ->
          "the supplied marginal value of "
              + item
              + " at "
              + sets.get(0)
              + atType
              + " is "
              + values.get(0)
              + ", but the values differ by "
              + values.get(1);
      case MARGINAL_RANGE ->
          item
              + " adds "
              + values.get(0)
              + " to "
              + sets.get(0)
              + atType
              + ", outside the supplied range of "
              + values.get(1)
              + " to "
              + values.get(2);
      case TWINS ->
          "declared twins differ"
              + atType
              + ": "
              + sets.get(0)
              + " pays "
              + values.get(0)
              + " but "
              + sets.get(1)
              + " pays "
              + values.get(1);
    };
  }
}
