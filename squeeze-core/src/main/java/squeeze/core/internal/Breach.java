package squeeze.core.internal;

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
