package squeeze.io.internal.language;

import squeeze.internal.numerics.Grids;
import squeeze.io.Messages;

/**
 * Whether the period before has an item, as in {@code j in previous}. Before the first, that is
 * data.
 */
final class Previous extends Node {
  private final Place item;
  private final Place before;

  /**
   * Takes the test of the period before, which is 0 where there is none, and the item's units at
   * the start.
   */
  Previous(Member earlier, Node initial, Place item, Place before) {
    super(earlier.site, earlier, initial);
    this.item = item;
    this.before = before;
  }

  /** Returns the initial units with 0 for a blank. They must be whole. */
  static Node counts(Node numbers, Site site) {
    return new Node(numbers.site, numbers) {
      @Override
      Value compute(Frame frame) {
        Value counts = frame.value(numbers).map(own -> Double.isNaN(own) ? 0 : own);
        for (double count : counts.numbers) {
          if (count < 0 || count != Math.rint(count)) {
            throw site.error(
                "initial counts an item's units, so it cannot be " + Messages.number(count));
          }
        }
        return counts;
      }
    };
  }

  @Override
  boolean isFlag() {
    return true;
  }

  @Override
  Value compute(Frame frame) {
    Value earlier = frame.value(parts.get(0));
    Value initial = frame.value(parts.get(1));
    int[] items = item.of(frame);
    int[] periods = before.of(frame);
    int p = Value.mask(periods.length);
    int q = Value.mask(items.length);
    double[] flags = new double[frame.size];
    for (int row = 0; row < flags.length; row++) {
      flags[row] =
          periods[row & p] < 0
              ? items[row & q] >= 0 && initial.at(row) > 0 ? 1 : 0
              : earlier.isTerm() ? 0 : earlier.at(row);
    }
    return !earlier.isTerm()
        ? Value.of(flags)
        : Grids.isZero(flags)
            ? earlier
            : Value.of(earlier.term(frame.setting.units, frame.size).plus(flags));
  }
}
