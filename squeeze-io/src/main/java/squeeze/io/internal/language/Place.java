package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;

/** A subscript: in each row of a frame, the number of a label in some list, or -1. */
final class Place {
  final long needs;

  /** The loop whose variable it is just as it stands, or -1. */
  final int slot;

  private final Function<Frame, int[]> reader;

  private Place(long needs, int slot, Function<Frame, int[]> reader) {
    this.needs = needs;
    this.slot = slot;
    this.reader = reader;
  }

  static Place ofLoop(int slot) {
    return new Place(1L << slot, slot, frame -> frame.column(slot));
  }

  static Place fixed(int label) {
    int[] one = {label};
    return new Place(0, -1, frame -> one);
  }

  /** Returns the place of one of the agent's own texts. */
  static Place ofAgent(int text, ToIntFunction<String> find) {
    return new Place(
        Node.AGENT,
        -1,
        frame ->
            Indices.gather(
                Arrays.stream(frame.agents)
                    .mapToInt(agent -> find.applyAsInt(agent.texts[text]))
                    .toArray(),
                frame.rowsAt(Node.AGENT)));
  }

  /** Returns the place to which a table sends this one. */
  Place through(int[] map) {
    return through(label -> map[label]);
  }

  Place through(IntUnaryOperator map) {
    return new Place(
        needs,
        -1,
        frame -> {
          int[] own = of(frame);
          int[] mapped = new int[own.length];
          for (int row = 0; row < own.length; row++) {
            mapped[row] = own[row] < 0 ? -1 : map.applyAsInt(own[row]);
          }
          return mapped;
        });
  }

  /**
   * Returns the place among the pairs of this and another, which has so many labels; -1 where
   * either is.
   */
  Place and(int count, Place minor) {
    return new Place(
        needs | minor.needs,
        -1,
        frame -> {
          int[] minors = minor.of(frame);
          int[] both = Indices.combine(of(frame), count, minors);
          for (int row = 0, mask = Value.mask(minors.length); row < both.length; row++) {
            if (minors[row & mask] < 0 || both[row] < 0) {
              both[row] = -1;
            }
          }
          return both;
        });
  }

  /** Returns the same with the first label in place of none. */
  Place orFirst() {
    return new Place(
        needs, -1, frame -> Arrays.stream(of(frame)).map(own -> Math.max(0, own)).toArray());
  }

  /** Returns the one place, if it depends on nothing. */
  OptionalInt constant() {
    return needs == 0
        ? OptionalInt.of(of(new Setting(new Given(new double[0]), new int[1]).top)[0])
        : OptionalInt.empty();
  }

  /** Returns one number for each row, or one for all. */
  int[] of(Frame frame) {
    return reader.apply(frame);
  }
}
