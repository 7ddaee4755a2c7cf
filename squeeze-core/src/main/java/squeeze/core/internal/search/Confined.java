package squeeze.core.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import squeeze.core.Bounds;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.NoAllowedSetException;
import squeeze.core.Range;
import squeeze.core.internal.BuiltIn;
import squeeze.core.internal.Outcome;
import squeeze.core.internal.PricedObjective;
import squeeze.core.internal.base.Run;

/**
 * The sets of one V between two bounds and within a room, for a search that is made of many such.
 * It belongs to one thread.
 */
public final class Confined {
  private final Box box;
  private final Room room;
  private final boolean isEmpty;

  /** Takes no V where only the room matters. */
  public Confined(@Nullable BuiltIn variable, int items, Bounds bounds, Room room) {
    this.room = room;
    box = AllowedSets.box(variable == null ? new NoValue(items) : variable, bounds, room);
    isEmpty = !box.propagate();
  }

  /** Returns the bounds as far as the room narrows them; empty if it allows no set. */
  public Optional<Bounds> bounds() {
    return isEmpty ? Optional.empty() : Optional.of(new Bounds(box.lowerSet(), box.upperSet()));
  }

  /**
   * Bounds what V gains by an item that is still open. The least is minus infinity if adding it may
   * not be allowed, and the most infinity if dropping it may not.
   */
  public Range marginal(int item) {
    if (!box.isFinite()) {
      return new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    int at = box.positionOf(item);
    if (box.isStale(at, true) || box.isStale(at, false)) {
      box.refreshAll();
    }
    return new Range(
        box.mayMove(item, true) ? Math.min(box.least[at], box.most[at]) : Double.NEGATIVE_INFINITY,
        box.mayMove(item, false) ? box.most[at] : Double.POSITIVE_INFINITY);
  }

  /** Tells whether the open items are complements, and free of any constraint. */
  public boolean hasComplements() {
    return !isEmpty && box.interaction == Interaction.COMPLEMENTS && box.isFinite() && box.isFree();
  }

  /** Returns what V gains by each of some open items, as they join the lower set in turn. */
  public double[] chain(int[] items) {
    double[] gains = new double[items.length];
    box.chain(items, gains);
    return gains;
  }

  /** Returns the open items in groups that do not interact. */
  public List<int[]> groups() {
    Links links = new Links(box.count);
    if (box.isFree() && box.isFinite()) {
      box.link(links);
    } else {
      links.joinAll();
    }
    return links.groups().stream()
        .map(group -> Arrays.stream(group).map(at -> box.open[at]).toArray())
        .toList();
  }

  /**
   * Returns, with the help of a guess, a best set of {@code scale V - costs} within narrower
   * bounds; empty if none is allowed.
   */
  public Optional<Outcome> best(
      Bounds within, double scale, double[] costs, ItemSet guess, Run run) {
    if (isEmpty
        || !within.upper().containsAll(box.lowerSet())
        || !box.upperSet().containsAll(within.lower())) {
      return Optional.empty();
    }
    Box own = box.copy();
    own.restrict(within.lower(), within.upper());
    try {
      return Optional.of(
          box.isFinite()
              ? Search.improve(own, new Prices(costs, scale), run, List.of(own.clamp(guess)))
              : new AllowedSets(new PricedObjective(box.objective, scale, costs), 1, run)
                  .best(new Bounds(own.lowerSet(), own.upperSet()), room)
                  .get(0));
    } catch (NoAllowedSetException none) {
      return Optional.empty();
    }
  }
}
