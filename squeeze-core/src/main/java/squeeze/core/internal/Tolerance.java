package squeeze.core.internal;

/** When two numbers count as equal. */
public final class Tolerance {
  /**
   * Two sets tie if their payoffs differ by less than this share of the values and costs of the
   * items on which they differ. It is about ten times the worst rounding error of a built-in
   * marginal.
   */
  public static final double TIE = 1e-12;

  /** The relative error allowed for in a total that was computed afresh. */
  public static final double ROUNDING = 2e-15;

  private Tolerance() {}

  /** Returns {@code a - b}, or zero if rounding in the two totals could explain it. */
  public static double difference(double a, double b) {
    return Math.abs(a - b) <= ROUNDING * (Math.abs(a) + Math.abs(b)) && Double.isFinite(a - b)
        ? 0
        : a - b;
  }

  /** Returns {@code benefit - cost}, or zero if they tie. */
  public static double net(double benefit, double cost) {
    return Math.abs(benefit - cost) <= TIE * Math.abs(benefit) ? 0 : benefit - cost;
  }
}
