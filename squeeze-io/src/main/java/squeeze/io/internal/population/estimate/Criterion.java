package squeeze.io.internal.population.estimate;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.special.Erf;
import squeeze.io.internal.population.estimate.Excesses.Point;

/**
 * Which values are kept: those at which every inequality holds in the sample, or those that the
 * two-step self-normalised test of Chernozhukov, Chetverikov and Kato (2019) accepts. Immutable.
 *
 * <p>The first step of the test counts the inequalities that are not clearly slack. The second
 * compares the largest t with a critical value that rises with that count.
 */
final class Criterion {
  static final Criterion HOLDS = new Criterion(Double.NaN);

  private static final double SIZE = 0.05;

  /** The chance that the first step may spend. */
  private static final double FIRST_STEP = 0.001;

  /** The number of agents; NaN if this is no test. */
  private final double agents;

  private final Map<Double, Double> criticals = new ConcurrentHashMap<>();

  Criterion(double agents) {
    this.agents = agents;
  }

  boolean isTest() {
    return !Double.isNaN(agents);
  }

  /** It is infinite if the agents are too few. */
  private double critical(int count, double size) {
    return criticals.computeIfAbsent(
        size / Math.max(1, count),
        tail -> {
          double quantile = Math.sqrt(2) * Erf.erfInv(1 - 2 * tail);
          return quantile / Math.sqrt(Math.max(0, 1 - quantile * quantile / agents));
        });
  }

  /** Returns the largest t that is kept, if so many inequalities count. */
  double level(int counted) {
    return isTest() ? critical(counted, SIZE - 2 * FIRST_STEP) : 0;
  }

  /** Returns the t above which an inequality counts. */
  double threshold(Point point) {

    return isTest() ? -2 * critical(point.live(), FIRST_STEP) : Double.NEGATIVE_INFINITY;
  }

  /** Returns how many count. */
  int counted(Point point) {
    double threshold = threshold(point);
    int count = 0;
    for (int entry = 0; entry < point.means().length; entry++) {
      count += point.t(entry) > threshold ? 1 : 0;
    }
    return count;
  }

  /** Tells whether a point is kept, and takes by how much rounding may have raised each mean. */
  boolean keeps(Point point, IntToDoubleFunction rounding) {
    double level = isTest() ? level(counted(point)) : 0;
    for (int entry = 0; entry < point.means().length; entry++) {
      if (!(point.means()[entry] - level * point.errors()[entry]
          <= rounding.applyAsDouble(entry))) {
        return false;
      }
    }
    return true;
  }
}
