package squeeze.models.internal.location;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.Vectors;
import squeeze.models.Settings;

/**
 * The firms' totals on their exact tangent. A total T is the sum over origins of entrants times
 * what one of them does, so {@code dT = sum over k of (own[k] d entrants[k] + T_size[k] d log
 * size[k] + T_wage[k] d log wage[k])}. The slopes include the moves of the cutoffs.
 */
final class Tangent {
  private final Firms firms;
  private final int count;
  private final double[] entrants;
  private final Totals base;
  private final Slopes slopes;
  private final @Nullable Slopes ofLevy;

  /** Takes the elasticity of a host's potentials in its wage. */
  Tangent(Firms firms, double[] entrants, double elasticity, Settings settings) {
    this.firms = firms;
    this.entrants = entrants;
    count = firms.countries;
    base = Totals.of(firms, entrants);
    slopes = Slopes.of(firms, entrants, elasticity, settings);
    ofLevy =
        firms.geography.levy == null ? null : Slopes.ofLevy(firms, entrants, elasticity, settings);
  }

  /**
   * Returns the totals with other entrants, after a move in each log wage and then each log size.
   */
  Totals at(double[] others, double[] move) {
    double[] more = Vectors.minus(others, entrants);
    Levied levied = base.levied();
    if (ofLevy != null) {
      levied =
          new Levied(
              moved(levied.byHost(), ofLevy.production, move, more, k -> firms.of(k).leviedByHost),
              moved(levied.byMarket(), ofLevy.sold, move, more, k -> firms.of(k).leviedByMarket),
              moved(
                  levied.byOrigin(),
                  ofLevy.byOrigin,
                  move,
                  more,
                  k -> Grids.vector(count, c -> c == k ? firms.of(k).levied() : 0)),
              moved(levied.onPlants(), ofLevy.plants, move, more, k -> firms.of(k).leviedOnPlants));
    }
    return new Totals(
        moved(base.production(), slopes.production, move, more, k -> firms.of(k).byHost),
        moved(base.sold(), slopes.sold, move, more, k -> firms.of(k).byMarket),
        moved(base.plants(), slopes.plants, move, more, k -> firms.of(k).fixedOutlays),
        moved(base.profits(), slopes.profits, move, more, k -> new double[count]),
        levied);
  }

  private double[] moved(
      double[] from,
      double[][] rows,
      double[] move,
      double[] more,
      IntFunction<double[]> ofEntrant) {
    double[] total = from.clone();
    for (int k = 0; k < count; k++) {
      if (more[k] != 0 || move[k] != 0 || move[count + k] != 0) {
        double[] own = ofEntrant.apply(k);
        for (int c = 0; c < count; c++) {
          total[c] +=
              more[k] * own[c] + move[count + k] * rows[c][k] + move[k] * rows[c][slopes.width + k];
        }
      }
    }
    return total;
  }
}
