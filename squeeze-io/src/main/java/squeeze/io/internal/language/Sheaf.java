package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;

/**
 * Vectors of derivatives, one for each row of a value, over the sums of a {@link Tape}. They are
 * sparse, or else all have one run of places.
 */
final class Sheaf {
  /**
   * Where at least one in this many places is added to, it is quicker not to keep track of which.
   */
  private static final double DENSE = 3;

  /** Its places lie from the first, and short of the first and the width. */
  private final int first;

  private final int width;

  /**
   * Of sparse vectors, where each starts and ends in the flat arrays. Dense ones have none of the
   * three.
   */
  private final int[] starts;

  private final int[] ends;
  private int[] places;
  private double[] values;

  /**
   * Multiples of some vectors, each bound for one row of a value, or if no rows are given for the
   * row of its own number.
   */
  static final class Flow {
    final Sheaf vectors;
    final int[] picks;
    final double[] scales;
    final int @Nullable [] rows;

    Flow(Sheaf vectors, int[] picks, double[] scales, int @Nullable [] rows) {
      this.vectors = vectors;
      this.picks = picks;
      this.scales = scales;
      this.rows = rows;
    }

    /** Returns the same by row, which copies no vector; null if two are bound for one row. */
    @Nullable Flow byRow(int size) {
      if (rows == null) {
        return this;
      }
      Flow sorted = new Flow(vectors, new int[size], new double[size], null);
      for (int k = 0; k < scales.length; k++) {
        if (scales[k] != 0) {
          if (sorted.scales[rows[k]] != 0) {
            return null;
          }
          sorted.scales[rows[k]] = scales[k];
          sorted.picks[rows[k]] = picks[k];
        }
      }
      return sorted;
    }

    /** Passes its entries, and takes the number that its first row stands for. */
    void list(int first, Tape.Terms terms) {
      for (int k = 0; k < scales.length; k++) {
        if (scales[k] != 0) {
          vectors.list(picks[k], scales[k], first + (rows == null ? k : rows[k]), terms);
        }
      }
    }

    /** Adds it to dense vectors of a width, whose places start so far before each. */
    void addTo(double[] target, int width, int before) {
      for (int k = 0; k < scales.length; k++) {
        if (scales[k] != 0) {
          vectors.addTo(target, (rows == null ? k : rows[k]) * width - before, picks[k], scales[k]);
        }
      }
    }
  }

  private Sheaf(int first, int width, int sparse, int room) {
    this.first = first;
    this.width = width;
    starts = new int[sparse];
    ends = new int[sparse];
    places = new int[sparse == 0 ? 0 : room];
    values = new double[room];
  }

  /** Returns the derivatives of some of the sums in themselves. */
  static Sheaf units(int first, int count) {
    Sheaf units = new Sheaf(first, count, count, count);
    for (int sum = 0; sum < count; sum++) {
      units.starts[sum] = sum;
      units.ends[sum] = sum + 1;
      units.places[sum] = first + sum;
      units.values[sum] = 1;
    }
    return units;
  }

  private boolean isDense() {
    return starts.length == 0;
  }

  private void list(int pick, double scale, int number, Tape.Terms terms) {
    int from = isDense() ? pick * width : starts[pick];
    for (int at = from, to = isDense() ? from + width : ends[pick]; at < to; at++) {
      if (values[at] != 0) {
        terms.add(isDense() ? first + at - from : places[at], number, scale * values[at]);
      }
    }
  }

  private void addTo(double[] target, int offset, int pick, double scale) {
    double[] own = values;
    if (isDense()) {
      for (int at = 0, from = pick * width, to = offset + first; at < width; at++) {
        target[to + at] += scale * own[from + at];
      }
    } else {
      for (int at = starts[pick]; at < ends[pick]; at++) {
        target[offset + places[at]] += scale * own[at];
      }
    }
  }

  /**
   * Adds up what flows into each of so many rows.
   *
   * @param next for a running total, each row's successor, whose vector it gets too
   */
  static Flow sum(List<Flow> flows, int size, int @Nullable [] next) {
    int first = flows.stream().mapToInt(flow -> flow.vectors.first).min().orElseThrow();
    int width =
        flows.stream().mapToInt(flow -> flow.vectors.first + flow.vectors.width).max().orElseThrow()
            - first;
    double entries = flows.stream().mapToDouble(flow -> flow.vectors.entries(flow)).sum();
    Sheaf sum;
    if ((double) size * width <= Math.min(DENSE * entries, Frame.MOST_ROWS)) {
      sum = new Sheaf(first, width, 0, size * width);
      for (Flow flow : flows) {
        flow.addTo(sum.values, width, first);
      }
      for (int row = size - 1; next != null && row >= 0; row--) {
        if (next[row] >= 0) {
          sum.addTo(sum.values, row * width - first, next[row], 1);
        }
      }
    } else {
      sum = new Sheaf(first, width, size, width + 2 * size);
      sum.gather(flows, next);
    }
    return new Flow(sum, Grids.each(size), Grids.filled(size, 1), null);
  }

  private double entries(Flow flow) {
    long count = 0;
    for (int k = 0; k < flow.scales.length; k++) {
      count +=
          flow.scales[k] == 0 ? 0 : isDense() ? width : ends[flow.picks[k]] - starts[flow.picks[k]];
    }
    return (double) count;
  }

  /** Builds one sparse vector after another, from the last row to the first (Gustavson 1978). */
  private void gather(List<Flow> flows, int @Nullable [] next) {
    // For each flow, from 1: each row's first entry, and each entry's successor.
    int[][] firsts = new int[flows.size()][starts.length];
    int[][] successors = new int[flows.size()][];
    for (int own = 0; own < firsts.length; own++) {
      Flow flow = flows.get(own);
      successors[own] = new int[flow.scales.length];
      for (int k = flow.scales.length - 1; k >= 0; k--) {
        int row = flow.rows == null ? k : flow.rows[k];
        successors[own][k] = firsts[own][row];
        firsts[own][row] = flow.scales[k] == 0 ? firsts[own][row] : k + 1;
      }
    }
    int[] seen = new int[width];
    for (int row = starts.length - 1, end = 0; row >= 0; end = ends[row--]) {
      if (end + width > places.length) {
        places = Arrays.copyOf(places, 2 * end + width);
        values = Arrays.copyOf(values, places.length);
      }
      starts[row] = end;
      ends[row] = end;
      for (int own = 0; own < firsts.length; own++) {
        Flow flow = flows.get(own);
        for (int k = firsts[own][row] - 1; k >= 0; k = successors[own][k] - 1) {
          include(row, flow.vectors, flow.picks[k], flow.scales[k], seen);
        }
      }
      if (next != null && next[row] >= 0) {
        include(row, this, next[row], 1, seen);
      }
    }
  }

  /** Takes, by place, one more than where it last stood in the flat arrays. */
  private void include(int row, Sheaf other, int pick, double scale, int[] seen) {
    int from = other.isDense() ? pick * other.width : other.starts[pick];
    int to = other.isDense() ? from + other.width : other.ends[pick];
    for (int at = from; at < to; at++) {
      int place = other.isDense() ? other.first + at - from : other.places[at];
      if (seen[place - first] > starts[row]) {
        values[seen[place - first] - 1] += scale * other.values[at];
      } else if (other.values[at] != 0) {
        places[ends[row]] = place;
        values[ends[row]] = scale * other.values[at];
        seen[place - first] = ++ends[row];
      }
    }
  }
}
