package squeeze.models.internal.location;

import squeeze.core.ItemSet;
import squeeze.core.Policy;

/** One origin's policy, as the hosts that join and leave at each cutoff. */
public final class Plan {
  final int origin;
  final double[] cutoffs;
  final int[][] added;
  final int[][] dropped;
  final ItemSet[] sets;

  /** Reads a policy whose type, raised to the exponent, is the firm's scale. */
  public Plan(int origin, Policy policy, double typeExponent) {
    this.origin = origin;
    sets = policy.intervals().stream().map(Policy.Interval::set).toArray(ItemSet[]::new);
    cutoffs =
        policy.intervals().stream()
            .mapToDouble(interval -> Math.pow(interval.from(), typeExponent))
            .toArray();
    added = new int[sets.length][];
    dropped = new int[sets.length][];
    for (int k = 0; k < sets.length; k++) {
      ItemSet before = k == 0 ? ItemSet.empty() : sets[k - 1];
      added[k] = sets[k].minus(before).toArray();
      dropped[k] = before.minus(sets[k]).toArray();
    }
  }
}
