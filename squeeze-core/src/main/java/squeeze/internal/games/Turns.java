package squeeze.internal.games;

import java.util.ArrayList;
import java.util.List;
import squeeze.core.ItemSet;

/**
 * Best responses in turn, until none moves or a round starts as an earlier one did. The caller
 * finds each response, so it can play many games side by side.
 *
 * <p>With two players whose own items are complements and who crowd each other out, turns from
 * empty sets end at the equilibrium that is best for the first (Jia 2008).
 */
public final class Turns {
  private final List<ItemSet> parts;

  /** The profiles at the ends of the rounds. */
  private final List<ItemSet> rounds = new ArrayList<>();

  private ItemSet profile;
  private int count;

  /** How many movers in a row, up to the last, are known to be at a best response. */
  private int content;

  private boolean cycles;

  /** Takes each mover's units, and the profile to start from. */
  public Turns(List<ItemSet> parts, ItemSet start) {
    this.parts = parts;
    profile = start;
  }

  /** Returns whose turn it is. */
  public int mover() {
    return count % parts.size();
  }

  /** Takes the units that the mover now chooses. */
  public void respond(ItemSet own) {
    ItemSet next = profile.minus(parts.get(mover())).union(own);
    content = next.equals(profile) ? content + 1 : 1;
    profile = next;
    count++;
    if (mover() == 0 && content < parts.size()) {
      cycles = rounds.contains(profile);
      rounds.add(profile);
    }
  }

  /** Notes that the mover has no allowed set, which ends the turns as a cycle does. */
  public void stick() {
    cycles = true;
  }

  /** Tells whether the profile is an equilibrium, or the turns cycle. */
  public boolean areOver() {
    return content >= parts.size() || cycles;
  }

  /** Tells whether they would never reach an equilibrium. */
  public boolean cycle() {
    return cycles;
  }

  /** Returns the units that come and go in the cycle. */
  ItemSet restless() {
    return rounds.subList(Math.max(0, rounds.indexOf(profile)), rounds.size()).stream()
        .map(other -> other.union(profile).minus(other.intersection(profile)))
        .reduce(ItemSet.empty(), ItemSet::union);
  }

  /** Returns the profile so far. */
  public ItemSet profile() {
    return profile;
  }

  /** Returns the number of responses so far. */
  public int count() {
    return count;
  }
}
