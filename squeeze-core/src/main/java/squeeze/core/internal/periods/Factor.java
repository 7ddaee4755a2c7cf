package squeeze.core.internal.periods;

import java.util.BitSet;

/**
 * A term of the payoff, or a constraint, which is then worth 0 or minus infinity. Its units lie in
 * one period, or in two in a row.
 */
abstract class Factor {
  /** In rising order. */
  final int[] units;

  Factor(int[] units) {
    this.units = units;
  }

  abstract double value(BitSet state);
}
