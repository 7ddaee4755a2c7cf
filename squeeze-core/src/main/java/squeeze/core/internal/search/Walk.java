package squeeze.core.internal.search;

import squeeze.core.ItemSet;

/**
 * One set of a box, changed an item at a time, with what each change would do to V. This form asks
 * the objective afresh; a built-in one keeps the figures up as it goes. They need not be exact.
 */
public class Walk {
  protected final Box box;

  /** By position in the box. */
  protected final boolean[] chosen;

  /** V with the item at each position, less V without it. */
  protected final double[] marginals;

  /** Takes a box that no longer changes. */
  public Walk(Box box) {
    this.box = box;
    chosen = new boolean[box.count];
    marginals = new double[box.count];
  }

  /** Returns about how many flips take as long as the search spends on a node. */
  protected double flipsForANode() {
    return 0.5;
  }

  /** Recomputes the marginals for what is chosen. */
  protected void refresh() {
    int[] items = new int[box.count];
    System.arraycopy(box.open, 0, items, 0, items.length);
    System.arraycopy(box.objective.marginals(set(), items), 0, marginals, 0, items.length);
  }

  /** Brings the marginals up to date after the choice at one position has been reversed. */
  protected void flipped(int at) {
    refresh();
  }

  final ItemSet set() {
    return box.lowerSetAnd(at -> chosen[at]);
  }
}
