package squeeze.models.internal.location;

import squeeze.models.Settings;

/**
 * The branching that a search may spend on the firms' problems. Squeezing settles most of those at
 * once, and only where hosts are close substitutes does this run out. It is counted between passes,
 * so that where it ends does not depend on the machine.
 */
public final class Effort {
  /**
   * For each pair of countries. With 27 countries, all of it takes about two minutes on one core.
   */
  private static final long BRANCHES = 25_000;

  private final long most;
  private long spent;

  /** Takes the number of pairs that the search is about. */
  public Effort(long pairs) {
    most = BRANCHES * pairs;
  }

  void spend(long branches) {
    spent += branches;
  }

  long spent() {
    return spent;
  }

  /** Tells whether none is left. */
  public boolean isSpent() {
    return spent > most;
  }

  /** Returns settings under which a search also stops once none is left. */
  public Settings limit(Settings settings) {
    return settings.withCancellation(() -> isSpent() || settings.isCancelled());
  }
}
