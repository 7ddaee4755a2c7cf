package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;

/**
 * Takes the derivatives of many sums in many numbers at once, backwards through the formulas. It
 * belongs to one thread.
 *
 * <p>Each row of a value carries a sparse vector: the derivatives of the sums in that row. Most
 * rows of the largest frames bear on one sum, as a host's sales do, so all derivatives together
 * cost a few times what the sums do. Going forwards, each such row would carry every price.
 */
public final class Tape {
  /**
   * Where at least one in this many places is added to, it is quicker not to keep track of which.
   */
  private static final double DENSE = 3;

  private final int sums;
  private final int columns;

  /** The vector of each sum in itself. */
  private final Sheaf units;

  private final Map<Trace, List<Flow>> inflows = new HashMap<>();

  /** By depth, the traces that have any inflow, in the order of their first. */
  private final NavigableMap<Integer, List<Trace>> waiting = new TreeMap<>();

  /** Sparse vectors over the sums, each from its start to its end in two flat arrays. */
  private static final class Sheaf {
    final int[] starts;
    final int[] ends;
    int[] places;
    double[] values;

    Sheaf(int count, int room) {
      starts = new int[count];
      ends = new int[count];
      places = new int[room];
      values = new double[room];
    }
  }

  /**
   * Multiples of some vectors, each bound for one row of a trace, or if no rows are given for the
   * row of its own number.
   */
  private static final class Flow {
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
  }

  /** Starts a tape of so many sums, and of so many numbers to differentiate in. */
  public Tape(int sums, int columns) {
    this.sums = sums;
    this.columns = columns;
    units = new Sheaf(sums, sums);
    for (int sum = 0; sum < sums; sum++) {
      units.starts[sum] = sum;
      units.ends[sum] = sum + 1;
      units.places[sum] = sum;
      units.values[sum] = 1;
    }
  }

  /** Notes that some sums include some rows of a value, with these weights. */
  void include(Value value, int[] rows, int[] targets, double[] weights) {
    Trace trace = value.trace;
    if (trace != null) {
      send(trace, new Flow(units, targets, weights, trace.size == 1 ? new int[rows.length] : rows));
    }
  }

  private void send(Trace trace, Flow flow) {
    List<Flow> own = inflows.computeIfAbsent(trace, unused -> new ArrayList<>());
    if (own.isEmpty()) {
      waiting.computeIfAbsent(trace.depth, unused -> new ArrayList<>()).add(trace);
    }
    own.add(flow);
  }

  /** Returns the derivatives, by sum and then by number. */
  public double[] derivatives() {
    double[] all = new double[sums * columns];
    while (!waiting.isEmpty()) {
      for (Trace trace : waiting.pollLastEntry().getValue()) {
        List<Flow> flows = Objects.requireNonNull(inflows.remove(trace));
        Flow whole =
            flows.size() == 1 && flows.get(0).rows == null && trace.next == null
                ? flows.get(0)
                : merged(trace, flows);
        for (Trace.Link link : trace.links) {
          send(link.source(), through(whole, link.entries().get(), link.source().size));
        }
        if (trace.column >= 0) {
          write(whole, trace.column, all);
        }
      }
    }
    return all;
  }

  /**
   * The chain rule. No vector is copied, so a step that goes row by row costs no more than it did
   * forwards.
   */
  private static Flow through(Flow flow, Trace.Entries entries, int sourceSize) {
    int[] rows = entries.rows == null ? null : Indices.spread(entries.rows, entries.count);
    double[] scales = new double[entries.count];
    for (int k = 0, mask = Value.mask(entries.slopes.length); k < scales.length; k++) {
      double scale = entries.slopes[k & mask] * flow.scales[rows == null ? k : rows[k]];
      scales[k] = Math.abs(scale) <= Double.MAX_VALUE ? scale : 0;
    }
    int[] sources = sourceSize == 1 ? new int[entries.count] : entries.sources;
    return new Flow(
        flow.vectors,
        rows == null ? flow.picks : Indices.spread(Indices.gather(flow.picks, rows), entries.count),
        scales,
        sources == null ? null : Indices.spread(sources, entries.count));
  }

  private void write(Flow flow, int first, double[] all) {
    Sheaf vectors = flow.vectors;
    for (int row = 0; row < flow.scales.length; row++) {
      for (int at = vectors.starts[flow.picks[row]]; at < vectors.ends[flow.picks[row]]; at++) {
        all[vectors.places[at] * columns + first + row] += flow.scales[row] * vectors.values[at];
      }
    }
  }

  /** Adds up what flows into each row, from the last row to the first (Gustavson 1978). */
  private Flow merged(Trace trace, List<Flow> flows) {
    List<Buckets> sorted = flows.stream().map(flow -> new Buckets(flow, trace.size)).toList();
    long entries = sorted.stream().mapToLong(own -> own.entries).sum();
    Adder adder =
        (double) trace.size * sums <= DENSE * entries
            ? new DenseAdder(trace.size)
            : new Adder(trace.size);
    for (int row = trace.size - 1; row >= 0; row--) {
      adder.open(row);
      for (Buckets own : sorted) {
        own.addTo(adder, row);
      }
      if (trace.next != null && trace.next[row] >= 0) {
        adder.add(adder.sum, trace.next[row], 1);
      }
      adder.close(row);
    }
    return new Flow(adder.sum, Grids.each(trace.size), Grids.filled(trace.size, 1), null);
  }

  /** A flow's entries that are not 0, by the row that they are bound for. */
  private static final class Buckets {
    private final Flow flow;

    /** From 1, each row's first entry and each entry's successor; 0 ends a list. */
    private final int[] firsts;

    private final int[] successors;

    /** How many numbers all its vectors have. */
    long entries;

    Buckets(Flow flow, int size) {
      this.flow = flow;
      firsts = new int[size];
      successors = new int[flow.scales.length];
      for (int k = successors.length - 1; k >= 0; k--) {
        if (flow.scales[k] != 0) {
          int row = flow.rows == null ? k : flow.rows[k];
          successors[k] = firsts[row];
          firsts[row] = k + 1;
          entries += flow.vectors.ends[flow.picks[k]] - flow.vectors.starts[flow.picks[k]];
        }
      }
    }

    void addTo(Adder adder, int row) {
      for (int k = firsts[row] - 1; k >= 0; k = successors[k] - 1) {
        adder.add(flow.vectors, flow.picks[k], flow.scales[k]);
      }
    }
  }

  /** Builds one vector after another, each as a sum of others. */
  private class Adder {
    final Sheaf sum;

    /**
     * By sum, one more than its place in the flat arrays; it is in the open vector if that is past
     * its start.
     */
    private final int[] seen = new int[sums];

    private int start;
    int end;

    Adder(int count) {
      sum = new Sheaf(count, sums + 4 * count);
    }

    void open(int row) {
      if (end + sums > sum.places.length) {
        // The rows so far tell how much room the rest will take.
        int room =
            (int)
                Math.max(
                    1.5 * end + sums,
                    Math.min(
                        8.0 * end,
                        1.1 * end * sum.starts.length / (sum.starts.length - row - 1.0)));
        sum.places = Arrays.copyOf(sum.places, room);
        sum.values = Arrays.copyOf(sum.values, room);
      }
      start = end;
      sum.starts[row] = start;
    }

    void add(Sheaf vectors, int pick, double scale) {
      int[] places = vectors.places;
      double[] values = vectors.values;
      double[] totals = sum.values;
      for (int at = vectors.starts[pick], last = vectors.ends[pick]; at < last; at++) {
        int own = seen[places[at]];
        if (own > start) {
          totals[own - 1] += scale * values[at];
        } else {
          sum.places[end] = places[at];
          totals[end] = scale * values[at];
          seen[places[at]] = ++end;
        }
      }
    }

    void close(int row) {
      sum.ends[row] = end;
    }
  }

  /** The same with a place for every sum. */
  private final class DenseAdder extends Adder {
    private final double[] totals = new double[sums];

    DenseAdder(int count) {
      super(count);
    }

    @Override
    void add(Sheaf vectors, int pick, double scale) {
      int from = vectors.starts[pick];
      int count = vectors.ends[pick] - from;
      double[] values = vectors.values;
      int[] places = vectors.places;
      for (int at = from; at < from + count; at++) {
        totals[places[at]] += scale * values[at];
      }
    }

    @Override
    void close(int row) {
      for (int place = 0; place < totals.length; place++) {
        sum.places[end] = place;
        sum.values[end] = totals[place];
        end += totals[place] == 0 ? 0 : 1;
        totals[place] = 0;
      }
      super.close(row);
    }
  }
}
