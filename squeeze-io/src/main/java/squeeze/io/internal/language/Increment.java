package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Arithmetic.Operator;

/**
 * Works a fold out for sets that have a few {@link Switches}, from its value before them.
 *
 * <p>It serves where a term depends on the set only through whether that has the term's own items,
 * as in {@code sum(link[i, j] for i in S for j in S)}. Then only the terms that name a switched
 * item change. Those that name one in any of several loops are counted once, by inclusion and
 * exclusion.
 */
final class Increment {
  /**
   * A sum that falls to less than this share of its parts has lost digits, and is added up afresh.
   */
  private static final double CANCELLED = 1e-3;

  private static final int MOST_LOOPS = 3;
  private static final double MOST_KEPT = 1e6;

  private final Fold fold;
  private final Operator operator;

  /** The fold at each value of the loops around it. */
  private final Definition whole;

  private final List<Piece> pieces = new ArrayList<>();

  /**
   * Whether it has one loop, over S, and its terms are free of the set. They are then the same
   * before and after.
   */
  private final boolean isPlain;

  /**
   * The terms in which some loops are at switched items: the conditions on those alone, and the
   * fold over the other loops.
   */
  private record Piece(List<Loop> pinned, List<Node> conditions, Node rest) {}

  private Increment(Fold fold, List<Loop> outer, List<Loop> testing) {
    this.fold = fold;
    operator = fold.operator;
    whole = new Definition("", fold.site, fold, outer);
    isPlain =
        fold.loops.size() == 1 && fold.loops.get(0).conditions().isEmpty() && !fold.body.hasSet();
    for (int subset = 1; subset < 1 << testing.size(); subset++) {
      int own = subset;
      pieces.add(
          piece(
              IntStream.range(0, testing.size())
                  .filter(at -> (own >> at & 1) != 0)
                  .mapToObj(testing::get)
                  .toList()));
    }
  }

  /** Returns it, if a fold has that form. The frame gives the sizes of the loops around it. */
  static Optional<Increment> of(Fold fold, Frame frame) {
    long tested = Loop.bits(fold.loops.stream().filter(Loop::overSet).toList());
    for (Node part : fold.parts) {
      tested |= tested(part);
    }
    long slots = tested;
    List<Loop> testing =
        fold.loops.stream().filter(loop -> (slots >> loop.slot() & 1) != 0).toList();
    List<Loop> outer = frame.loopsOf(fold.needs, fold.site);
    return tested == Loop.bits(testing)
            && testing.size() <= MOST_LOOPS
            && outer.stream().mapToDouble(Loop::size).reduce(1, (a, b) -> a * b) <= MOST_KEPT
        ? Optional.of(new Increment(fold, outer, testing))
        : Optional.empty();
  }

  /**
   * Returns the variables whose items a node tests for being in a set, as bits; all bits if it
   * depends on a set in another way.
   */
  static long tested(Node node) {
    if (!node.hasSet()) {
      return 0;
    }
    if (node instanceof Member member) {
      return member.variable < 0 ? -1 : 1L << member.variable;
    }
    if (node.parts.isEmpty()
        || (node instanceof Fold inner && inner.loops.stream().anyMatch(Loop::overChosen))) {
      return -1;
    }
    long slots = node.parts.stream().mapToLong(Increment::tested).reduce(0, (a, b) -> a | b);
    return node instanceof Reference use
        ? use.outside(slots)
        : node instanceof Fold inner && (slots & Loop.bits(inner.loops)) != 0 ? -1 : slots;
  }

  private Piece piece(List<Loop> pinned) {
    List<Node> first = new ArrayList<>();
    List<Loop> others = new ArrayList<>();
    for (Loop loop : fold.loops) {
      if (!pinned.contains(loop)) {
        others.add(loop);
      } else if (others.isEmpty() || (Node.needsOf(loop.conditions()) & Loop.bits(others)) == 0) {
        first.addAll(loop.conditions());
      } else {
        others.add(others.remove(others.size() - 1).between(List.of(), loop.conditions()));
      }
    }
    return new Piece(
        pinned,
        first,
        others.isEmpty() ? fold.body : new Fold(fold.site, operator, fold.body, others));
  }

  /** Returns the fold in each row of a frame. */
  Value in(Frame frame, Switches switches) {
    int[] sets = Indices.spread(frame.rowsAt(Node.SET), frame.size);
    int[] origins = Indices.spread(Indices.gather(switches.origins(), sets), frame.size);
    int[][] columns =
        whole.loops.stream().map(loop -> frame.column(loop.slot())).toArray(int[][]::new);
    Frame old = switches.before().refined(origins, whole.loops, columns);
    double[] out =
        switches
            .before()
            .remembered(whole)
            .pick(old.rowsAmong(switches.before(), whole.loops))
            .spread(frame.size)
            .clone();
    double[] added = Grids.filled(frame.size, Fold.neutral(operator));
    double[] removed = added.clone();
    if (isPlain) {
      gatherPlain(frame, sets, switches, added, removed);
    }
    for (Piece piece : isPlain ? List.<Piece>of() : pieces) {
      boolean isExcluded = piece.pinned.size() % 2 == 0;
      if (!isExcluded || operator == Operator.PLUS || operator == Operator.TIMES) {
        gather(piece, frame, sets, switches, isExcluded ? removed : added);
        gather(piece, old, sets, switches, isExcluded ? added : removed);
      }
    }
    int[] doubtful = revise(out, added, removed);
    if (doubtful.length > 0) {
      Frame some = frame.refined(doubtful, List.of());
      Value afresh = fold.ofNumbers(some, some.value(fold.start));
      for (int k = 0; k < doubtful.length; k++) {
        out[doubtful[k]] = afresh.at(k);
      }
    }
    return Value.of(out);
  }

  /**
   * Folds a piece's terms into the totals of a frame's rows, each of which has the switches of one
   * set.
   */
  private void gather(Piece piece, Frame frame, int[] sets, Switches switches, double[] totals) {
    Frame inner = frame;
    for (int k = 0; k < piece.pinned.size() && inner.size > 0; k++) {
      int[] own =
          k == 0 ? sets : Indices.spread(Indices.gather(sets, inner.rowsIn(frame)), inner.size);
      inner = pinned(inner, piece.pinned.get(k), own, switches);
    }
    inner = inner.where(piece.conditions);
    if (inner.size > 0) {
      fold.gather(inner, inner.value(piece.rest).numbers, inner.rowsIn(frame), totals);
    }
  }

  /** Folds each switched unit's term into what is added, or into what is removed. */
  private void gatherPlain(
      Frame frame, int[] sets, Switches switches, double[] added, double[] removed) {
    Sets chosen = Objects.requireNonNull(frame.sets);
    int[] rows = Grids.each(frame.size);
    for (int k = 0, width = switches.width(); k < width; k++) {
      int[] units = new int[frame.size];
      for (int row = 0; row < units.length; row++) {
        units[row] = Math.max(0, switches.units()[sets[row] * width + k]);
      }
      Value terms = frame.refined(rows, fold.loops, units).value(fold.body);
      double[][] totals = {removed, added};
      for (int row = 0; row < units.length; row++) {
        if (k == 0 || switches.units()[sets[row] * width + k] >= 0) {
          double[] own = totals[chosen.contains(sets[row], units[row]) ? 1 : 0];
          own[row] = k == 0 ? terms.at(row) : fold.combined(own[row], terms.at(row));
        }
      }
    }
  }

  /** Returns the rows in which a loop is at a switched item. */
  private static Frame pinned(Frame frame, Loop loop, int[] sets, Switches switches) {
    int width = switches.width();
    Sets chosen = Objects.requireNonNull(frame.sets);
    int[] own = Indices.spread(frame.rowsAt(Node.SET), frame.size);
    int[] rows = new int[frame.size * width];
    int[] values = new int[rows.length];
    int count = 0;
    for (int row = 0; row < frame.size; row++) {
      for (int place = sets[row] * width, first = count; place < (sets[row] + 1) * width; place++) {
        int value = switches.valueOf(loop, place);
        boolean isMet = value >= 0 && (!loop.overSet() || chosen.contains(own[row], value));
        for (int earlier = first; earlier < count; earlier++) {
          isMet &= values[earlier] != value;
        }
        rows[count] = row;
        values[count] = value;
        count += isMet ? 1 : 0;
      }
    }
    return frame.refined(Arrays.copyOf(rows, count), List.of(loop), Arrays.copyOf(values, count));
  }

  /**
   * Puts some terms in the place of others, and returns the rows in which that does not tell the
   * total.
   */
  private int[] revise(double[] totals, double[] added, double[] removed) {
    IntStream.Builder doubtful = IntStream.builder();
    for (int row = 0; row < totals.length; row++) {
      double was = totals[row];
      boolean isSure;
      if (operator == Operator.PLUS) {
        totals[row] = was + (added[row] - removed[row]);
        isSure =
            Math.abs(totals[row])
                >= CANCELLED * (Math.abs(was) + Math.abs(added[row]) + Math.abs(removed[row]));
      } else if (operator == Operator.TIMES) {
        totals[row] = was * (added[row] / removed[row]);
        isSure =
            Math.abs(was) > Double.MIN_NORMAL && totals[row] != 0 && Double.isFinite(totals[row]);
      } else {
        totals[row] = fold.combined(was, added[row]);
        isSure = !Double.isNaN(totals[row]) && (removed[row] != was || totals[row] == added[row]);
      }
      if (!isSure) {
        doubtful.add(row);
      }
    }
    return doubtful.build().toArray();
  }
}
