package squeeze.core.internal.search;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * The boxes that a search has still to explore.
 *
 * <p>It dives to a leaf, then takes up the box of highest bound, so that an early wrong turn does
 * not trap it. Once many boxes wait it goes depth first, which keeps its memory bounded.
 */
final class Frontier<T> {
  private static final int MOST_WAITING = 1000;
  private static final int MOST_ASIDE = 10_000;

  private final Deque<Entry<T>> dive = new ArrayDeque<>();
  private final Queue<Entry<T>> waiting = new PriorityQueue<>();
  private long serial;

  /** A box, and a payoff that none of its sets exceeds. Highest bound first, then newest. */
  record Entry<T>(T task, double bound, long serial) implements Comparable<Entry<T>> {
    @Override
    public int compareTo(Entry<T> other) {
      return bound != other.bound
          ? Double.compare(other.bound, bound)
          : Long.compare(other.serial, serial);
    }
  }

  /** Adds the box to be explored next. */
  void next(T task, double bound) {
    dive.push(new Entry<>(task, bound, serial++));
  }

  /** Adds a box that can wait. */
  void later(T task, double bound) {
    if (waiting.size() < MOST_WAITING) {
      waiting.add(new Entry<>(task, bound, serial++));
    } else {
      next(task, bound);
    }
  }

  /** Adds a box that is to wait even if many do, up to a larger limit. */
  void aside(T task, double bound) {
    (waiting.size() < MOST_ASIDE ? waiting : dive).add(new Entry<>(task, bound, serial++));
  }

  /** Takes the box of highest bound, even from the middle of a dive. */
  Entry<T> takeHighest() {
    Entry<T> highest = waiting.isEmpty() ? dive.getFirst() : waiting.element();
    for (Entry<T> entry : dive) {
      highest = entry.compareTo(highest) < 0 ? entry : highest;
    }
    if (!dive.remove(highest)) {
      waiting.remove();
    }
    return highest;
  }

  boolean isEmpty() {
    return dive.isEmpty() && waiting.isEmpty();
  }

  Entry<T> take() {
    return dive.isEmpty() ? waiting.remove() : dive.pop();
  }

  /** Returns the highest bound, or minus infinity if no box is left. */
  double bound() {
    double bound = waiting.isEmpty() ? Double.NEGATIVE_INFINITY : waiting.element().bound;
    for (Entry<T> entry : dive) {
      bound = Math.max(bound, entry.bound);
    }
    return bound;
  }
}
