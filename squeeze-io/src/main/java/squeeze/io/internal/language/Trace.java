package squeeze.io.internal.language;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How the rows of a {@link Value} move with those of the values that it was made of, back to the
 * numbers whose derivatives are wanted. A {@link Tape} follows it. Immutable.
 */
final class Trace {
  final int size;

  /** One more than that of any source, so that the deepest trace has no user left to wait for. */
  final int depth;

  final List<Link> links;

  /** If it is of numbers whose derivatives are wanted, the column of the first; otherwise -1. */
  final int column;

  /** If it is a running total, each row's successor, which includes that row; or -1. */
  final int @Nullable [] next;

  /** Derivatives in a source, which are worked out only if they are needed. */
  record Link(Trace source, Supplier<Entries> entries) {}

  /** The entries of a sparse matrix. In each array one number may stand for all. */
  static final class Entries {
    final int count;

    /** Each entry's row in the value, and in the source. Null stands for the entry's own number. */
    final int @Nullable [] rows;

    final int @Nullable [] sources;

    /** One that is not finite counts as 0: it is at a kink, or a zero hides it. */
    final double[] slopes;

    Entries(int count, int @Nullable [] rows, int @Nullable [] sources, double... slopes) {
      this.count = count;
      this.rows = rows;
      this.sources = sources;
      this.slopes = slopes;
    }
  }

  /** Makes the trace of some numbers whose derivatives are wanted. */
  Trace(int size, int column) {
    this.size = size;
    this.column = column;
    depth = 0;
    links = List.of();
    next = null;
  }

  Trace(int size, List<Link> links, int @Nullable [] next) {
    this.size = size;
    this.links = links;
    this.next = next;
    column = -1;
    int deepest = 0;
    for (Link link : links) {
      deepest = Math.max(deepest, link.source.depth);
    }
    depth = deepest + 1;
  }
}
