package squeeze.core.internal.term;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * In each row, the sum of some rows of another expression. It both adds rows up and repeats them.
 */
final class Regrouped extends Expression {
  private final Expression child;

  /** The rows that each of the child's goes to are those from its start to the next one's. */
  private final int[] starts;

  private final int[] targets;
  private final boolean isOneEach;

  private volatile int @Nullable [] joined;

  /** Takes pairs of a row here and a row of the child that it includes. */
  Regrouped(Expression child, int width, int[] to, int[] from) {
    super(child.items, width, child);
    this.child = child;
    starts = new int[child.width + 1];
    for (int row : from) {
      starts[row + 1]++;
    }
    for (int row = 0; row < child.width; row++) {
      starts[row + 1] += starts[row];
    }
    isOneEach = IntStream.range(0, starts.length).allMatch(row -> starts[row] == row);
    targets = new int[to.length];
    int[] next = starts.clone();
    for (int k = 0; k < to.length; k++) {
      targets[next[from[k]]++] = to[k];
    }
  }

  int[] targets(int row) {
    return Arrays.copyOfRange(targets, starts[row], starts[row + 1]);
  }

  /** Returns the child's rows that each row includes. */
  int[][] sources() {
    int[] counts = new int[width];
    Arrays.stream(targets).forEach(target -> counts[target]++);
    int[][] sources = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int row = child.width - 1; row >= 0; row--) {
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        sources[targets[k]][--counts[targets[k]]] = row;
      }
    }
    return sources;
  }

  private void scatter(double[] values, double[] out) {
    if (isOneEach) {
      // A total is kept in a register for as long as rows go to the same one.
      for (int row = 0; row < values.length; ) {
        int target = targets[row];
        double sum = out[target];
        for (; row < values.length && targets[row] == target; row++) {
          sum += values[row];
        }
        out[target] = sum;
      }
      return;
    }
    for (int row = 0; row < values.length; row++) {
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        out[targets[k]] += values[row];
      }
    }
  }

  @Override
  void evaluate(double[] set, double[][] in, double[] out) {
    scatter(in[0], out);
  }

  @Override
  void range(double[] lower, double[] upper, Span[] in, Span out) {
    scatter(in[0].low, out.low);
    scatter(in[0].high, out.high);
  }

  @Override
  int shape(int row) {
    int[] known = joined;
    if (known == null) {
      known = new int[width];
      for (int own = 0; own < child.width; own++) {
        for (int k = starts[own]; k < starts[own + 1]; k++) {
          known[targets[k]] |= child.shapes()[own];
        }
      }
      joined = known;
    }
    return known[row];
  }

  @Override
  boolean change(Move move, double[] own, double[][] in, Change[] changes, Change out) {
    Change inner = changes[0];
    for (int at = 0; isOneEach && at < inner.count; at++) {
      out.add(targets[inner.rows[at]], inner.by[inner.rows[at]]);
    }
    for (int at = 0; !isOneEach && at < inner.count; at++) {
      int row = inner.rows[at];
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        out.add(targets[k], inner.by[row]);
      }
    }
    return true;
  }

  @Override
  void spread(int item, Span own, Span[] in, Change[] changes, Change out) {
    for (int at = 0; at < changes[0].count; at++) {
      int row = changes[0].rows[at];
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        out.add(targets[k], changes[0].by[row], changes[0].most[row]);
      }
    }
  }

  @Override
  void bound(double[] weights, Span own, Span[] in, double[][] at, double[][] below, Plane plane) {
    for (int row = 0; row < child.width; row++) {
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        below[0][row] += weights[targets[k]];
      }
    }
  }

  @Override
  String fault() {
    return "it adds substitutes to complements";
  }

  @Override
  Motion motion(int row, Drift.Along along) {
    return along.sum(this, row);
  }
}
