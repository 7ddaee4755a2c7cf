package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Sheaf.Flow;

/**
 * Takes the derivatives of many sums in many numbers at once, backwards through the formulas. It
 * belongs to one thread.
 *
 * <p>Each row of a value carries a sparse vector: the derivatives of the sums in that row. Most
 * rows of the largest frames bear on one sum, as a host's sales do, so all derivatives together
 * cost a few times what the sums do. Going forwards, each such row would carry every price.
 */
public final class Tape {
  /** So many flows go on side by side, since adding them up takes a vector for every row. */
  private static final int MOST_APART = 4;

  private final int sums;
  private final int columns;
  private final Map<Trace, List<Flow>> inflows = new HashMap<>();

  /** By depth, the traces that have any inflow, in the order of their first. */
  private final NavigableMap<Integer, List<Trace>> waiting = new TreeMap<>();

  /** Takes terms that add up to the derivatives. */
  @FunctionalInterface
  public interface Terms {
    /** Takes one term of a sum's derivative in a number. */
    void add(int sum, int number, double term);
  }

  /** Starts a tape of so many sums, and of so many numbers to differentiate in. */
  public Tape(int sums, int columns) {
    this.sums = sums;
    this.columns = columns;
  }

  /**
   * Notes that some of a run of the sums, counted from its first, include some rows of a value with
   * these weights.
   */
  void include(Value value, int first, int count, int[] rows, int[] targets, double[] weights) {
    Trace trace = value.trace;
    if (trace != null) {
      send(
          trace,
          new Flow(
              Sheaf.units(first, count),
              targets,
              weights,
              trace.size == 1 ? new int[rows.length] : rows));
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
    double[] byNumber = new double[columns * sums];
    follow((flow, column) -> flow.addTo(byNumber, sums, -column * sums));
    return Grids.vector(byNumber.length, at -> byNumber[at % columns * sums + at / columns]);
  }

  /**
   * Passes the terms of a node's derivatives in each row of a frame, so that those which are 0 cost
   * nothing.
   */
  public static void byRow(Frame frame, Node node, Terms terms) {
    Tape tape = new Tape(frame.size, frame.setting.tracedSize());
    int[] rows = Grids.each(frame.size);
    tape.include(frame.value(node), 0, frame.size, rows, rows, Grids.filled(frame.size, 1));
    tape.follow((flow, column) -> flow.list(column, terms));
  }

  /** Passes each flow that reaches some of the numbers, with the column of the first of those. */
  private void follow(ObjIntConsumer<Flow> end) {
    while (!waiting.isEmpty()) {
      for (Trace trace : waiting.pollLastEntry().getValue()) {
        List<Flow> flows = Objects.requireNonNull(inflows.remove(trace));
        if (trace.column >= 0) {
          flows.forEach(flow -> end.accept(flow, trace.column));
          continue;
        }
        List<Flow> sorted = byRow(trace, flows);
        for (Trace.Link link : trace.links) {
          Trace.Entries entries = link.entries().get();
          sorted.forEach(flow -> send(link.source(), through(flow, entries, link.source().size)));
        }
      }
    }
  }

  /** Returns a few flows that have one vector for each row, and come to the same. */
  private static List<Flow> byRow(Trace trace, List<Flow> flows) {
    List<Flow> sorted = new ArrayList<>();
    List<Flow> crowded = new ArrayList<>();
    for (Flow flow : flows) {
      Flow own = trace.next != null || flows.size() > MOST_APART ? null : flow.byRow(trace.size);
      (own == null ? crowded : sorted).add(own == null ? flow : own);
    }
    if (!crowded.isEmpty()) {
      sorted.add(Sheaf.sum(crowded, trace.size, trace.next));
    }
    return sorted;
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
}
