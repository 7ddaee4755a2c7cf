package squeeze.models.internal.location;

import java.util.Arrays;
import java.util.Collections;
import org.jspecify.annotations.Nullable;
import squeeze.core.ItemSet;
import squeeze.core.Objectives;
import squeeze.core.ScaledObjective;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.numerics.Power;

/**
 * All that the firms of every origin take as given.
 *
 * <p>A firm from origin i with scale t earns {@code t * sum over markets n of sizes[n] * (sum over
 * its hosts l of weights[i][l] * access[l][n])^exponent}, and pays {@code fixedCosts[i][l]} for
 * each host. Scales are Pareto.
 */
public final class Geography {
  /** What does not change with prices. */
  public record Rules(double exponent, double shape, boolean homeIsForced) {}

  final Rules rules;
  final Power power;
  final int countries;

  /** Markets are padded to the kernel's width. */
  final double[] sizes;

  final double[][] access;
  final double[][] weights;
  final double[][] fixedCosts;
  final double[] leastScales;

  /** The sales behind a unit of variable profit, by origin and host. */
  final double[][] salesPerProfit;

  /** Taxes or subsidies to be added up. The other numbers already have their effect on firms. */
  final @Nullable Tally levy;

  /** Keeps the arrays. The rows of {@code access} must come from {@link #padded}. */
  public Geography(
      Rules rules,
      double[] sizes,
      double[][] access,
      double[][] weights,
      double[][] fixedCosts,
      double[] leastScales,
      double[] salesPerProfit) {
    this(
        rules,
        sizes,
        access,
        weights,
        fixedCosts,
        leastScales,
        Collections.nCopies(sizes.length, salesPerProfit).toArray(double[][]::new),
        null);
  }

  /** The same where the sales behind a unit of profit differ by origin too, or with a levy. */
  public Geography(
      Rules rules,
      double[] sizes,
      double[][] access,
      double[][] weights,
      double[][] fixedCosts,
      double[] leastScales,
      double[][] salesPerProfit,
      @Nullable Tally levy) {
    this.rules = rules;
    this.levy = levy;
    power = Power.of(rules.exponent);
    countries = sizes.length;
    this.sizes = Arrays.copyOf(sizes, Kernel.padded(countries));
    this.access = access;
    this.weights = weights;
    this.fixedCosts = fixedCosts;
    this.leastScales = leastScales;
    this.salesPerProfit = salesPerProfit;
  }

  /** Returns a square matrix with zeros added to each row up to the kernel's width. */
  public static double[][] padded(int countries, Grids.Cell entry) {
    return Grids.matrix(
        countries,
        Kernel.padded(countries),
        (host, market) -> market < countries ? entry.at(host, market) : 0);
  }

  /** Returns an origin's problem, with the scale as its type. A host of no weight is ruled out. */
  ScaledObjective problem(int origin, double exponent) {
    double[][] potentials = new double[countries][sizes.length];
    for (int host = 0; host < countries; host++) {
      Kernel.add(potentials[host], weights[origin][host], access[host], potentials[host]);
    }
    double[] costs =
        Grids.vector(
            countries,
            host ->
                weights[origin][host] > 0 ? fixedCosts[origin][host] : Double.POSITIVE_INFINITY);
    return ScaledObjective.of(Objectives.ces(exponent, sizes, potentials), costs);
  }

  /** Returns the geography with other numbers between countries. */
  Geography with(double[][] otherAccess, double[][] otherWeights, double[][] otherCosts) {
    return new Geography(
        rules,
        Arrays.copyOf(sizes, countries),
        otherAccess,
        otherWeights,
        otherCosts,
        leastScales,
        salesPerProfit,
        levy);
  }

  /** Returns the tally of sales and fixed costs. */
  Tally sales() {
    return new Tally(salesPerProfit, null, fixedCosts);
  }

  /** Returns the hosts in which an origin's firms always produce. */
  ItemSet forced(int origin) {
    return rules.homeIsForced ? ItemSet.of(origin) : ItemSet.empty();
  }

  /** Tells whether all that is common to the origins is as in another geography. */
  boolean hasMarketsOf(Geography other) {
    return levy == null
        && other.levy == null
        && Arrays.equals(sizes, other.sizes)
        && Arrays.deepEquals(access, other.access);
  }

  /** Tells the same of all that is one origin's own. */
  boolean hasOriginOf(Geography other, int origin) {
    return leastScales[origin] == other.leastScales[origin]
        && Arrays.equals(salesPerProfit[origin], other.salesPerProfit[origin])
        && Arrays.equals(weights[origin], other.weights[origin])
        && Arrays.equals(fixedCosts[origin], other.fixedCosts[origin]);
  }
}
