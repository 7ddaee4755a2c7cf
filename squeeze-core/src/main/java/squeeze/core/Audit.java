package squeeze.core;

import java.util.List;
import java.util.Optional;
import squeeze.core.Promise.Tested;
import squeeze.core.internal.Breach;
import squeeze.core.internal.PricedObjective;
import squeeze.core.internal.base.Run;
import squeeze.core.internal.periods.Dynamic;
import squeeze.core.internal.search.Searchable;

/** The test of a user's promise that follows a search, at a small cost beside it. */
final class Audit {
  /**
   * A sample has one payoff for this many marginals of the search, and at least one chain of sets.
   */
  private static final int MARGINALS_FOR_A_PAYOFF = 8;

  /** Up to so many free items every set is tried: once, or at each of a spread of types. */
  private static final int FEW = 12;

  private static final int FEW_WITH_TYPES = 8;

  private final boolean tests;
  private final boolean triesEverySet;
  private final Bounds bounds;
  private final Run run;

  /**
   * Prepares for a search that has ended.
   *
   * @param triesEverySet whether the search of one type relied on no interaction
   */
  Audit(boolean tests, boolean triesEverySet, Bounds bounds, Run run) {
    this.tests = tests && !run.wasStopped();
    this.triesEverySet = triesEverySet;
    this.bounds = bounds;
    this.run = run;
  }

  /** Tells whether a promise about V carries over to every scale and every cost. */
  private static boolean holdsForAllCosts(Objective objective) {
    return objective.interaction() != Interaction.CROSSING_FROM_ABOVE
        && objective.interaction() != Interaction.CROSSING_FROM_BELOW;
  }

  private boolean needsNoPromise(PricedObjective objective) {
    Objective own = PricedObjective.innermost(objective);
    return triesEverySet
        || own instanceof Searchable
        || own instanceof Dynamic
        || (own instanceof ValuesOnly && own.interaction() == Interaction.MIXED);
  }

  /** Tests the problem of one type, and that no single change improves the answer to it. */
  Optional<Promise> of(PricedObjective objective, ItemSet answer) {
    Optional<Promise> promise = ofSome(List.of(objective), true);
    if (promise.isPresent() && promise.get().tested() == Tested.ON_A_SAMPLE) {
      int[] items = bounds.undecided().toArray();
      double[] marginals = objective.marginals(answer, items);
      double size = objective.scale * Math.abs(objective.variable.value(answer));
      for (int k = 0; k < items.length; k++) {
        double gain = answer.contains(items[k]) ? -marginals[k] : marginals[k];
        if (Breach.isReal(gain, size + Math.abs(objective.costs[items[k]]))) {
          throw Breach.ofAnswer(objective.interaction(), answer, items[k]);
        }
      }
    }
    return promise;
  }

  /**
   * Tests some problems of one objective. Those that share a V are tested through it once.
   *
   * @param areAll whether no other problem was solved
   */
  Optional<Promise> ofSome(List<PricedObjective> problems, boolean areAll) {
    PricedObjective first = problems.get(0);
    if (needsNoPromise(first)) {
      return Optional.empty();
    }
    List<Objective> tested =
        problems.stream()
            .map(own -> holdsForAllCosts(own) ? own.variable : own)
            .distinct()
            .toList();
    boolean covers = areAll || (holdsForAllCosts(first) && tested.size() == 1);
    return Optional.of(
        tests
            ? conclude(first, checker(FEW).checkEach(tested), covers)
            : new Promise(first.interaction(), Tested.NOT_AT_ALL, 0));
  }

  /** Tests the promises at a spread of types, and those about types. */
  Optional<Promise> of(TypedObjective objective) {
    PricedObjective first = PricedObjective.of(objective.at(objective.types().from()));
    if (objective instanceof ScaledObjective
        && (needsNoPromise(first) || holdsForAllCosts(first))) {
      return ofSome(List.of(first), true);
    }
    TypedObjective reliedOn =
        triesEverySet
            ? TypedObjective.of(
                first.items(),
                Interaction.MIXED,
                objective.types(),
                (set, type) -> objective.at(type).value(set))
            : objective;
    return Optional.of(
        tests
            ? conclude(first, checker(FEW_WITH_TYPES).check(reliedOn), false)
            : new Promise(first.interaction(), Tested.NOT_AT_ALL, 0));
  }

  private Checker checker(int few) {
    return Checker.standard()
        .withEvaluations(1 + run.marginals.sum() / MARGINALS_FOR_A_PAYOFF)
        .withCancellation(run::stopped)
        .besideSearch(bounds, few);
  }

  private static Promise conclude(Objective objective, CheckReport report, boolean covers) {
    report
        .counterexample()
        .ifPresent(
            found -> {
              throw Breach.of(objective.interaction(), found);
            });
    Tested tested =
        report.exhaustive() && covers
            ? Tested.IN_FULL
            : report.evaluations() > 0 ? Tested.ON_A_SAMPLE : Tested.NOT_AT_ALL;
    return new Promise(objective.interaction(), tested, report.evaluations());
  }
}
