package squeeze.core.internal.periods;

import java.util.BitSet;

/** What a unit earns by its own state and by that of the period before, as with a sunk cost. */
final class Edge extends Factor {
  final int unit;
  private final int before;

  /** By {@link #place}. A state that is not allowed has minus infinity. */
  final double[] table;

  Edge(int before, int unit, double[] table) {
    super(before < 0 ? new int[] {unit} : new int[] {before, unit});
    this.before = before;
    this.unit = unit;
    this.table = table;
  }

  /** Returns 2 if the unit before is chosen, and 1 more if the unit is. */
  static int place(int before, int unit, BitSet state) {
    return (before >= 0 && state.get(before) ? 2 : 0) + (state.get(unit) ? 1 : 0);
  }

  @Override
  double value(BitSet state) {
    return table[place(before, unit, state)];
  }

  /** Returns what being chosen in both periods adds to the two alone, which is a sunk cost. */
  double link() {
    return table[3] + table[0] - table[1] - table[2];
  }
}
