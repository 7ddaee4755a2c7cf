package squeeze.io.internal.language;

import org.hipparchus.special.Erf;
import squeeze.core.Range;
import squeeze.core.TypeDistribution;

/**
 * A Pareto or lognormal number: the exponential of a location plus a spread times a standard
 * exponential or normal draw.
 *
 * @param maximum where a Pareto is cut off, or infinity
 */
public record TypeLaw(boolean pareto, double location, double spread, double maximum) {
  /** Beyond these standard draws lies less than 1e-16 of the types. */
  private static final double FAR_EXPONENTIAL = 37;

  private static final double FAR_NORMAL = 8.3;

  /** Makes one that has no maximum. */
  public TypeLaw(boolean pareto, double location, double spread) {
    this(pareto, location, spread, Double.POSITIVE_INFINITY);
  }

  /** Tells whether it has a maximum. */
  public boolean isBounded() {
    return maximum < Double.POSITIVE_INFINITY;
  }

  /** Returns the types from its least to its maximum, or else to where they have no weight left. */
  public Range support() {
    return new Range(
        at(pareto ? 0 : -FAR_NORMAL),
        isBounded() ? maximum : at(pareto ? FAR_EXPONENTIAL : FAR_NORMAL));
  }

  /** Returns the standard draw of the maximum. */
  private double top() {
    return isBounded() ? (Math.log(maximum) - location) / spread : Double.POSITIVE_INFINITY;
  }

  /** Returns the share of an uncut Pareto that lies below the maximum. */
  private double kept() {
    return isBounded() ? -Math.expm1(-top()) : 1;
  }

  /** Returns it as the solvers know it. */
  public TypeDistribution distribution() {
    TypeDistribution whole =
        pareto
            ? TypeDistribution.pareto(Math.exp(location), 1 / spread)
            : TypeDistribution.lognormal(location, spread);
    return isBounded()
        ? (power, from, to) -> whole.moment(power, from, Math.min(to, maximum)) / kept()
        : whole;
  }

  /** Returns the number that a standard draw gives. */
  public double at(double draw) {
    return Math.exp(location + spread * draw);
  }

  /** Returns the standard draw that gives a number, kept within the draws that have any weight. */
  public double drawOf(double type) {
    return drawOfLog(Math.log(type));
  }

  /** Returns the standard draw below which a share of them lie. */
  public double drawAt(double share) {
    return pareto ? -StrictMath.log1p(-share * kept()) : Math.sqrt(2) * Erf.erfInv(2 * share - 1);
  }

  /** Returns the same as {@link #drawOf}, from the number's logarithm. */
  public double drawOfLog(double log) {
    return Math.max(
        pareto ? 0 : -12, Math.min(pareto ? Math.min(60, top()) : 12, (log - location) / spread));
  }

  /** Returns the share of draws above one. */
  double tail(double draw) {
    return pareto
        ? (isBounded() ? Math.max(0, Math.exp(-draw) - Math.exp(-top())) / kept() : Math.exp(-draw))
        : Erf.erfc(draw / Math.sqrt(2)) / 2;
  }

  double density(double draw) {
    return pareto ? Math.exp(-draw) / kept() : Math.exp(-draw * draw / 2) / Math.sqrt(2 * Math.PI);
  }
}
