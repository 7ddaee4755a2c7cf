package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import squeeze.internal.numerics.Grids;

/**
 * Works an array out again, from one turn of a game to the next, only at the labels where what it
 * takes from the rivals' sets has changed. That must reach it through pieces that go by its first
 * loop alone, as the rivals' stores in a county do for the count of small stores there.
 */
final class Revision {
  /** With fewer rows for each label than this, looking for changes saves nothing. */
  private static final int FEW = 16;

  private final Definition array;
  private final List<Node> channels;

  /** Under these, a frame notes the channels' last values, end to end, and the array's. */
  private final Node lastSeen;

  private final Node lastValues;

  private Revision(Definition array, List<Node> channels) {
    this.array = array;
    this.channels = channels;
    lastSeen = Input.note(array.site, array.inputs & ~Node.CHOICES);
    lastValues = Input.note(array.site, array.inputs & ~Node.CHOICES);
  }

  /** Returns it, if an array has that form. */
  static Optional<Revision> of(Definition array) {
    if (!array.isArray()
        || array.hasSet()
        || !array.hasChoice()
        || !array.hasAgent()
        || array.rows(1) < (double) FEW * array.loops.get(0).size()) {
      return Optional.empty();
    }
    List<Node> channels = new ArrayList<>();
    long inner = Node.LOOPS & ~Loop.bits(array.loops.subList(0, 1));
    return collect(array.body, inner, false, channels)
        ? Optional.of(new Revision(array, channels))
        : Optional.empty();
  }

  /**
   * Finds the least pieces that go by no inner loop, and takes whether an if stands around them,
   * which may keep one from a blank.
   */
  private static boolean collect(Node node, long inner, boolean isGuarded, List<Node> channels) {
    if (!node.hasChoice()) {
      return true;
    }
    int before = channels.size();
    boolean guards =
        isGuarded
            || (node instanceof Fold fold
                && fold.loops.stream().anyMatch(loop -> !loop.conditions().isEmpty()));
    if (!node.isLookup()
        && node.parts.stream().allMatch(part -> collect(part, inner, guards, channels))) {
      return true;
    }
    channels.subList(before, channels.size()).clear();
    return (node.needs & inner) == 0 && !isGuarded && channels.add(node);
  }

  boolean suits(Frame frame) {
    return !frame.isSymbolic(array) && !frame.setting.isTraced();
  }

  Value in(Frame frame) {
    Frame labels = frame.over(array.loops.subList(0, 1));
    if (labels.size == 0) {
      return Value.of(0);
    }
    double[] seen = new double[channels.size() * labels.size];
    for (int k = 0; k < channels.size(); k++) {
      System.arraycopy(
          labels.value(channels.get(k)).spread(labels.size), 0, seen, k * labels.size, labels.size);
    }
    Value before = frame.noted(lastSeen);
    Value last = frame.noted(lastValues);
    double[] changed = Grids.filled(labels.size, before == null ? 1 : 0);
    for (int at = 0; before != null && at < seen.length; at++) {
      if (seen[at] != before.numbers[at]) {
        changed[at % labels.size] = 1;
      }
    }
    Frame inner =
        labels.keeping(changed, array.site).over(array.loops.subList(1, array.loops.size()));
    double[] values = last == null ? new double[frame.size * array.size()] : last.numbers.clone();
    if (inner.size > 0) {
      Value fresh = inner.value(array.body);
      int[] places = array.places(inner, frame);
      for (int row = 0; row < places.length; row++) {
        values[places[row]] = fresh.at(row);
      }
    }
    frame.noting(lastSeen, seen).noting(lastValues, values);
    return Value.of(values);
  }
}
