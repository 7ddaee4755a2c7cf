package squeeze.core.internal.ces;

import squeeze.core.internal.kernel.Kernel;

/** Each market's total potential, with what a marginal from there needs. Boxes share these. */
final class Totals {
  private final Ces ces;
  final double[] sums;

  /** Each market's term of V. */
  final double[] values;

  final double[] inverses;

  Totals(Ces ces, double[] sums) {
    this.ces = ces;
    this.sums = sums;
    values = new double[sums.length];
    inverses = new double[sums.length];
    ces.kernel(1).level(ces.power, ces.sizes, sums, values, inverses);
  }

  /** Returns the change in V from adding (sign 1) or taking away (sign -1) a row. */
  double change(double sign, double[] row, Kernel kernel) {
    return kernel.change(ces.power, ces.sizes, sums, values, inverses, sign, row);
  }
}
