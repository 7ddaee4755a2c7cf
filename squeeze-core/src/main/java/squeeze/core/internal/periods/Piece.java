package squeeze.core.internal.periods;

import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import squeeze.core.Bounds;
import squeeze.core.ItemSet;
import squeeze.core.Range;
import squeeze.core.internal.BuiltIn;

/**
 * A part of a payoff over periods, as a function of a few units, which it numbers from 0. Any
 * number of threads may use it.
 */
public interface Piece {
  /** A piece across periods with up to so many units is tried on all its sets. */
  int MOST_TABLED = 12;

  /** Returns its units, in rising order. They must not be changed. */
  int[] units();

  /** Returns its value, which may be minus infinity. */
  double value(ItemSet own);

  /** The same of a set as bits, if it has few units. */
  default double value(int mask) {
    return value(ItemSet.copyOf(BitSet.valueOf(new long[] {mask})));
  }

  /** Returns the same less a constant, in the form that a search takes. */
  BuiltIn objective();

  /**
   * Returns what bounds the marginals of some of its units, in rising order, over a box. That
   * belongs to one thread.
   */
  BiFunction<Bounds, int[], List<Range>> marginals();
}
