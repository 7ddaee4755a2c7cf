package squeeze.io.internal.language;

import static squeeze.io.internal.language.Indices.spread;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Writes loops out as the rows of a frame, with no more rows than the sets and the tables call for.
 */
final class Unrolling {
  /** The most rows that may be worked through one item at a time. */
  static final int MOST_IN_TURN = 400_000_000;

  private Unrolling() {}

  /** Given how the sets grow, a loop over S visits only what each adds. */
  static Frame of(Frame outer, List<Loop> loops, @Nullable Sets chain) {
    Frame inner = outer;
    for (Loop loop : loops) {
      inner = over(inner, loop, chain).where(loop.conditions());
    }
    return inner;
  }

  private static Frame over(Frame outer, Loop loop, @Nullable Sets chain) {
    if (chain != null && loop.overSet()) {
      return overAdded(outer, loop, chain);
    }
    return Matches.of(loop, outer)
        .flatMap(Matches::frame)
        .orElseGet(
            () ->
                !loop.overSet() || outer.sets == null
                    ? overAll(outer, loop)
                    : overMembers(outer, loop, outer.sets));
  }

  private static Frame overAdded(Frame outer, Loop loop, Sets chain) {
    int[] own = outer.size == 0 ? new int[0] : spread(outer.rowsAt(Node.SET), outer.size);
    long count = chain.countAdded(own);
    checkSize((double) count, outer.turns, loop.site());
    int[] rows = new int[(int) count];
    int[] values = new int[rows.length];
    chain.listAdded(own, rows, values);
    return outer.refined(rows, List.of(loop), values);
  }

  private static Frame overAll(Frame outer, Loop loop) {
    checkSize((double) outer.size * loop.size(), outer.turns, loop.site());
    int[] rows = new int[outer.size * loop.size()];
    int[] values = new int[rows.length];
    for (int row = 0, at = 0; row < outer.size; row++) {
      for (int value = 0; value < loop.size(); value++, at++) {
        rows[at] = row;
        values[at] = value;
      }
    }
    Frame inner = outer.refined(rows, List.of(loop), values);
    inner.growth = outer.growth;
    return inner;
  }

  private static Frame overMembers(Frame outer, Loop loop, Sets chosen) {
    int[] own = outer.size == 0 ? new int[0] : spread(outer.rowsAt(Node.SET), outer.size);
    long count = 0;
    for (int set : own) {
      count += chosen.sizeOf(set);
    }
    checkSize((double) count, outer.turns, loop.site());
    int[] rows = new int[(int) count];
    int[] values = new int[rows.length];
    for (int row = 0, at = 0; row < outer.size; row++) {
      for (int end = chosen.list(own[row], values, at); at < end; at++) {
        rows[at] = row;
      }
    }
    return outer.refined(rows, List.of(loop), values);
  }

  static void checkSize(double rows, double turns, Site site) {
    if (rows > Frame.MOST_ROWS || rows * turns > MOST_IN_TURN) {
      throw site.error(
          String.format(
              Locale.ROOT,
              "written out, these loops have %,.0f terms, over the limit of %,d; narrow them with"
                  + " an if, or use a long table",
              rows * turns,
              rows > Frame.MOST_ROWS ? Frame.MOST_ROWS : MOST_IN_TURN));
    }
  }
}
