package squeeze.core.internal;

import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.ObjectiveException;

/** What a solver says when it sees an objective break its promise. */
public final class Breach {
  private Breach() {}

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
