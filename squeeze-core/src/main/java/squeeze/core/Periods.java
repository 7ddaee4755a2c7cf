package squeeze.core;

import java.util.stream.IntStream;
import squeeze.internal.numerics.Require;

/**
 * Periods on a path or on a tree, in each of which the same items are chosen. A set over them has
 * all periods' items end to end. Immutable.
 */
public final class Periods {
  private final int[] after;
  private final int items;

  private Periods(int[] after, int items) {
    this.after = after;
    this.items = items;
  }

  /**
   * Returns periods of so many items each.
   *
   * @param after the earlier period that each one follows, or -1
   */
  public static Periods of(int[] after, int items) {
    for (int period = 0; period < after.length; period++) {
      Require.that(
          after[period] >= -1 && after[period] < period,
          "period %s must follow an earlier one, not %s",
          period,
          after[period]);
    }
    Require.that(after.length > 0 && items > 0, "there must be at least one period and one item");
    return new Periods(after.clone(), items);
  }

  /** Returns the number of periods. */
  public int count() {
    return after.length;
  }

  /** Returns the number of items in each. */
  public int items() {
    return items;
  }

  /** Returns the period that one follows, or -1. */
  public int after(int period) {
    return after[period];
  }

  /** Returns the place of the same item in the period before, or -1. */
  public int before(int place) {
    return after[place / items] < 0 ? -1 : after[place / items] * items + place % items;
  }

  /** Returns one period's set. */
  public ItemSet setOf(ItemSet all, int period) {
    return ItemSet.copyOf(all.toBitSet().get(period * items, (period + 1) * items));
  }

  /** Returns the set that has the same items in every period. */
  public ItemSet throughout(ItemSet set) {
    return ItemSet.of(
        IntStream.range(0, count())
            .flatMap(period -> set.stream().map(item -> period * items + item))
            .toArray());
  }
}
