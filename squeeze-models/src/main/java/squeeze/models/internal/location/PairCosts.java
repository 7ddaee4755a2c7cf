package squeeze.models.internal.location;

import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.Matrix;

/**
 * A fitted geography in an economy's terms. Flows determine only products of costs and countries'
 * factors, and no counterfactual depends on how those are split. So costs are 1 at home, and abroad
 * as nearly equal as they can be in logs, which also makes them as symmetric.
 */
public final class PairCosts {
  /** Market sizes, as firms see them. */
  public final double[] sizes;

  public final double[] leastScales;

  /** The factor that each host has on all its potentials. */
  public final double[] cheapness;

  /** The costs of trade and of MP, to the power at which they enter potentials. */
  public final double[][] access;

  public final double[][] reach;

  /** In money, by origin and host. */
  public final double[][] fixedCosts;

  /**
   * Takes a geography whose sizes and least scales are 1. The latter stay so on geometric average.
   */
  public PairCosts(Geography fitted) {
    int count = fitted.countries;
    double exponent = fitted.rules.exponent();
    double[] ofHosts = rowFactors(fitted.access);
    double[] ofOrigins = rowFactors(fitted.weights);
    access = withoutFactors(fitted.access, ofHosts);
    reach = withoutFactors(fitted.weights, ofOrigins);
    sizes = Grids.vector(count, c -> Math.pow(fitted.access[c][c] / ofHosts[c], exponent));
    leastScales = Grids.vector(count, c -> Math.pow(ofOrigins[c], exponent));
    cheapness = Grids.vector(count, c -> ofHosts[c] * fitted.weights[c][c] / ofOrigins[c]);
    fixedCosts = fitted.fixedCosts;
  }

  private static double[][] withoutFactors(double[][] cells, double[] rows) {
    return Grids.matrix(
        rows.length,
        rows.length,
        (from, to) -> from == to ? 1 : cells[from][to] / cells[to][to] * rows[to] / rows[from]);
  }

  /**
   * Regresses {@code log(cell / the column's own)} on {@code row's - column's factor} and a
   * constant, over the open pairs.
   */
  private static double[] rowFactors(double[][] cells) {
    int count = cells.length;
    double[][] normal = new double[count + 1][count + 1];
    double[] right = new double[count + 1];
    for (int cell = 0; cell < count * count; cell++) {
      int[] places = {cell / count, cell % count, count};
      double log = Math.log(cells[places[0]][places[1]] / cells[places[1]][places[1]]);
      for (int k = 0; k < 3 && places[0] != places[1] && Double.isFinite(log); k++) {
        right[places[k]] += k == 1 ? -log : log;
        for (int j = 0; j < 3; j++) {
          normal[places[k]][places[j]] += (k == 1) == (j == 1) ? 1 : -1;
        }
      }
    }
    // The ridge picks the factors whose logs sum to zero.
    Matrix factor =
        Matrix.of(count + 1, count + 1, (k, j) -> normal[k][j] + (k == j ? 1e-6 : 0))
            .cholesky()
            .orElseThrow();
    return Grids.exp(factor.solveFactored(right), 0, count);
  }
}
