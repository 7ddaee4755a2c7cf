package squeeze.core;

/**
 * A lower and an upper bounding set, which stand for all the sets between them.
 *
 * @param lower the items known to be in
 * @param upper those, and the items still undecided
 */
public record Bounds(ItemSet lower, ItemSet upper) {
  /** Rejects a lower set that has items outside the upper. */
  public Bounds {
    if (!upper.containsAll(lower)) {
      throw new IllegalArgumentException(
          "items " + lower.minus(upper) + " must be both in and out");
    }
  }

  /** Returns the items in the upper set only. */
  public ItemSet undecided() {
    return upper.minus(lower);
  }
}
