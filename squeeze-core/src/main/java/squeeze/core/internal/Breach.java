package squeeze.core.internal;

import java.util.Locale;
import squeeze.core.Counterexample;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.ObjectiveException;

/** What a solver says when it sees an objective break its promise. */
public final class Breach {
  private Breach() {}

  /**
   * Tells whether a discrepancy among payoffs of about this size is beyond rounding. The floor is
   * for a type at which revenue and cost cancel, so that the payoffs no longer show how large they
   * were.
   */
  public static boolean isReal(double discrepancy, double size) {
    return discrepancy > 1e-8 * size + 1e-10;
  }

  /** A test found this. */
  public static ObjectiveException of(Interaction promise, Counterexample found) {
    ItemSet set = found.sets().get(0);
    ObjectiveException breach =
        switch (found.breach()) {
          case MODULARITY -> ofModularity(promise, set, found.item());
          case CROSSING_IN_CHOICES ->
              promise == Interaction.SUBSTITUTES || promise == Interaction.COMPLEMENTS
                  ? ofModularity(promise, set, found.item())
                  : ofCrossing(promise, set, found.item());
          case CROSSING_IN_TYPE, STRONG_CROSSING_IN_TYPE ->
              new ObjectiveException(
                  "is declared to cross once in type but does not", set, found.item(), null);
          case MARGINALS, MARGINAL_RANGE, TWINS ->
              new ObjectiveException(
                  "is declared with marginals, bounds or twins that its values contradict",
                  set,
                  found.item(),
                  null);
        };
    return found.types().isEmpty() ? breach : breach.atType(found.types().get(0));
  }

  /** Adding or dropping an item improves a set that the promise had proved best. */
  public static ObjectiveException ofAnswer(Interaction promise, ItemSet set, int item) {
    return new ObjectiveException(
        "is declared "
            + promise.name().toLowerCase(Locale.ROOT).replace('_', ' ')
            + " but is not: a set that this would prove best gains by a change",
        set,
        item,
        null);
  }

  /** An item's marginal payoff changed sign the wrong way. */
  public static ObjectiveException ofCrossing(Interaction promise, ItemSet set, int item) {
    return new ObjectiveException(
        "is declared to cross once from "
            + (promise.crossesFromAbove() ? "above" : "below")
            + " but does not: as the set grows, the marginal value changes sign the wrong way",
        set,
        item,
        null);
  }

  /** An item's marginal value moved the wrong way. */
  public static ObjectiveException ofModularity(Interaction promise, ItemSet set, int item) {
    boolean substitutes = promise == Interaction.SUBSTITUTES;
    return new ObjectiveException(
        "is declared "
            + (substitutes ? "submodular" : "supermodular")
            + " but is not: as the set grows, the marginal value "
            + (substitutes ? "rises" : "falls"),
        set,
        item,
        null);
  }
}
