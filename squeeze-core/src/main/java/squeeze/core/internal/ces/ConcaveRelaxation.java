package squeeze.core.internal.ces;

import java.util.Arrays;
import java.util.stream.IntStream;
import squeeze.core.internal.kernel.Kernel;
import squeeze.core.internal.search.Node;

/**
 * Bounds a box of substitutes by letting items be chosen in part.
 *
 * <p>V is then concave, so its tangent at any point lies above it. Coordinate steps on a quadratic
 * model move that point towards the relaxed optimum, where the bound is tightest.
 */
final class ConcaveRelaxation {
  private static final int ROUNDS = 4;
  private static final int ROOT_ROUNDS = 10;

  /** A step down keeps at least this much of a share, since Newton's step overshoots there. */
  private static final double DAMPING = 0.3;

  private final CesBox box;
  private final Ces ces;
  private final Node node;
  private final Kernel kernel;
  private final Totals lower;

  /** A market with no supply has an infinite slope, so the point stays a little above that. */
  private final double[] leastAdded;

  private final double[] shares;
  private final double[] reduced;
  private final double[] curvature;
  private final double[] added;
  private final double[] sums;
  private final double[] values;
  private final double[] inverses;

  /** The first derivative of each market's term, and minus the second. */
  private final double[] slope;

  private final double[] bend;

  ConcaveRelaxation(CesBox box, Node node) {
    this.box = box;
    this.node = node;
    ces = box.ces;
    kernel = ces.kernel(box.count);
    lower = box.lowerTotals();
    shares = new double[box.count];
    reduced = new double[box.count];
    curvature = new double[box.count];
    int markets = ces.sizes.length;
    added = new double[markets];
    sums = new double[markets];
    values = new double[markets];
    inverses = new double[markets];
    slope = new double[markets];
    bend = new double[markets];
    leastAdded =
        ces.lacksSupply(lower.sums)
            ? ces.plus(new double[markets], 1e-6, box.open, box.count)
            : new double[markets];
    double[] start = box.relaxed;
    Arrays.setAll(shares, at -> start == null ? 0.5 : start[box.open[at]]);
  }

  void run() {
    int[] whole =
        IntStream.range(0, box.count)
            .filter(at -> shares[at] == 1)
            .map(at -> box.open[at])
            .toArray();
    ces.plus(added, 1, whole, whole.length);
    for (int at = 0; at < box.count; at++) {
      if (shares[at] > 0 && shares[at] < 1) {
        kernel.add(added, shares[at], ces.rows[box.open[at]], added);
      }
    }
    for (int round = 0; ; round++) {
      if (round == 0) {
        differentiate();
      }
      step();
      double bound = proposeTangent();
      if (node.isClosed()) {
        return;
      }
      double relaxedPayoff = bound;
      for (int at = 0; at < box.count; at++) {
        relaxedPayoff -= Math.max(0, reduced[at]) - shares[at] * reduced[at];
      }
      // Stop once the relaxed optimum is known to be well above the set to beat.
      if (round == (node.isRoot ? ROOT_ROUNDS : ROUNDS)
          || bound - relaxedPayoff < 0.5 * (relaxedPayoff - node.toBeat())) {
        break;
      }
    }
    node.offer(at -> shares[at] > 0.5);
    chooseBranch();
    double[] relaxed = new double[ces.rows.length];
    for (int at = 0; at < box.count; at++) {
      relaxed[box.open[at]] = shares[at];
    }
    box.relaxed = relaxed;
  }

  /** The bound holds at any point, so rounding in the running sum of rows does no harm. */
  private void differentiate() {
    double exponent = ces.power.exponent;
    kernel.raise(added, leastAdded);
    kernel.add(lower.sums, 1, added, sums);
    kernel.level(ces.power, ces.sizes, sums, values, inverses);
    kernel.multiply(values, inverses, slope);
    kernel.add(slope, exponent - 1, slope, slope);
    kernel.multiply(slope, inverses, bend);
    kernel.add(bend, -exponent, bend, bend);
  }

  private double proposeTangent() {
    differentiate();
    for (int at = 0; at < box.count; at++) {
      reduced[at] = kernel.dot(slope, ces.rows[box.open[at]]) - node.price[at];
    }
    return node.propose(lower.change(1, added, kernel) - kernel.dot(slope, added), reduced);
  }

  /** Moves only the items that want to, which are few. */
  private void step() {
    double[] work = values;
    for (int at = 0; at < box.count; at++) {
      if ((shares[at] == 0 && reduced[at] <= 0) || (shares[at] == 1 && reduced[at] >= 0)) {
        continue;
      }
      double[] row = ces.rows[box.open[at]];
      kernel.multiply(bend, row, work);
      curvature[at] = kernel.dot(work, row);
      double newton = shares[at] + (kernel.dot(slope, row) - node.price[at]) / curvature[at];
      double share = Math.min(1, Math.max(shares[at] < 0.02 ? 0 : DAMPING * shares[at], newton));
      if (share >= 0 && share != shares[at]) {
        kernel.add(slope, shares[at] - share, work, slope);
        kernel.add(added, share - shares[at], row, added);
        shares[at] = share;
      }
    }
  }

  /** Branches where a whole choice would cost the relaxation most. */
  private void chooseBranch() {
    double top = 0;
    for (int at = 0; at < box.count; at++) {
      double loss = curvature[at] * shares[at] * (1 - shares[at]);
      if (loss > top) {
        top = loss;
        node.branch = at;
        node.includeFirst = shares[at] > 0.5;
      }
    }
  }
}
