package squeeze.internal.games;

import java.util.Arrays;
import java.util.BitSet;
import squeeze.core.Constraint;

/** A linear constraint, as it bears on a box of profiles. */
final class Limit {
  /** A sum may be off by this share of its terms. */
  private static final double ROUNDING = 1e-11;

  private final int[] units;
  private final double[] weights;
  private final double least;
  private final double most;
  private final double slack;

  Limit(Constraint constraint) {
    units = constraint.items();
    weights = constraint.weights();
    least = constraint.least();
    most = constraint.most();
    slack = ROUNDING * Arrays.stream(weights).filter(Double::isFinite).map(Math::abs).sum();
  }

  /**
   * Returns false if no profile of a box meets it. Otherwise it notes the units whose adding, and
   * those whose dropping, might break it.
   */
  boolean allows(BitSet lower, BitSet upper, BitSet mayNotAdd, BitSet mayNotDrop) {
    double low = 0;
    double high = 0;
    for (int k = 0; k < units.length; k++) {
      low += (weights[k] > 0 ? lower : upper).get(units[k]) ? weights[k] : 0;
      high += (weights[k] > 0 ? upper : lower).get(units[k]) ? weights[k] : 0;
    }
    for (int k = 0; k < units.length; k++) {
      // The ends already count an open unit both ways, and a decided one only as it is.
      double size = lower.get(units[k]) == upper.get(units[k]) ? Math.abs(weights[k]) : 0;
      if (weights[k] != 0 && !(high + size <= most)) {
        (weights[k] > 0 ? mayNotAdd : mayNotDrop).set(units[k]);
      }
      if (weights[k] != 0 && !(low - size >= least)) {
        (weights[k] > 0 ? mayNotDrop : mayNotAdd).set(units[k]);
      }
    }
    return !(low - slack > most || high + slack < least);
  }
}
