package squeeze.io.internal.language;

import java.util.List;
import squeeze.core.ItemSet;

/**
 * Whether a rival's set has an item, as in {@code j in S[q]}, while that set is data to the one who
 * moves.
 */
final class Taken extends Node {
  /** Among all players' items, and where each of those starts among all their units. */
  private final Place item;

  private final int[] starts;

  Taken(Site site, Place item, int[] starts) {
    super(site, item.needs | AGENT, List.of(), CHOICES);
    this.item = item;
    this.starts = starts;
  }

  @Override
  boolean isFlag() {
    return true;
  }

  @Override
  Value compute(Frame frame) {
    int[] items = item.of(frame);
    int[] agents = frame.rowsAt(AGENT);
    double[] flags = new double[Math.max(agents.length, items.length)];
    int p = Value.mask(agents.length);
    int q = Value.mask(items.length);
    for (int row = 0; row < flags.length; row++) {
      int own = items[row & q];
      ItemSet profile = frame.agents[agents[row & p]].profile;
      for (int unit = starts[Math.max(0, own)]; unit < starts[own + 1]; unit++) {
        flags[row] = profile.contains(unit) ? 1 : flags[row];
      }
    }
    return Value.of(flags);
  }
}
