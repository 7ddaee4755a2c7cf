package squeeze.models.internal.location;

/**
 * Free entry as one smooth equation in one unknown: either firms enter and break even, or none does
 * and entry would not pay. The function of Fischer (1992) is zero in just those two cases.
 */
public final class Entry {
  /** An unknown that is zero to within the solver's tolerance gives exactly no entrants. */
  private static final double NONE = 10 * Equations.TOLERANCE;

  private Entry() {}

  /** Returns the entrants, which are about the reference mass when the unknown is 1. */
  public static double entrants(double unknown, double reference) {
    return reference * ((unknown > 1 ? Math.exp(unknown - 1) : Math.max(NONE, unknown)) - NONE);
  }

  /** Returns the condition, whose residual is positive when more firms should enter. */
  public static Condition condition(int country, double unknown, double cost, double profit) {
    double loss = Math.log(cost / profit);
    return new Condition(
        "free entry", country, cost, profit, Math.hypot(unknown, loss) - unknown - loss);
  }
}
