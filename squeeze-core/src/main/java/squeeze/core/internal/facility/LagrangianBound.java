package squeeze.core.internal.facility;

import java.util.Arrays;
import squeeze.core.internal.kernel.Kernel;
import squeeze.core.internal.search.Node;

/**
 * Bounds a box by putting a price on each market, and letting every site take all markets in which
 * it earns more than that. The best prices give the bound of the strong linear relaxation.
 *
 * <p>Prices move along a running average of subgradients, as in the volume algorithm (Barahona and
 * Anbil 2000). The same average of the sites opened shows which site to branch on.
 */
final class LagrangianBound {
  private static final int STEPS = 30;
  private static final int ROOT_STEPS = 400;
  private static final double MEMORY = 0.85;

  private final FacilityBox box;
  private final Node node;
  private final Kernel kernel;
  private final double[][] rows;
  private final double[] floor;
  private final double[] reduced;
  private final double[] shares;
  private final double[] takers;
  private final double[] direction;

  LagrangianBound(FacilityBox box, Node node) {
    this.box = box;
    this.node = node;
    kernel = box.facility.kernel(STEPS * box.count);
    rows = new double[box.count][];
    Arrays.setAll(rows, at -> box.facility.rows[box.open[at]]);
    floor = box.floor();
    reduced = new double[box.count];
    shares = new double[box.count];
    takers = new double[floor.length];
    direction = new double[floor.length];
  }

  void run() {
    double[] centre = start();
    double[] trial = centre.clone();
    double best = Double.POSITIVE_INFINITY;
    double pace = 0.5;
    int steps = node.isRoot ? ROOT_STEPS : STEPS;
    double checkpoint = best;
    for (int step = 0; step < steps; step++) {
      double bound = evaluate(trial, step == 0 ? 0 : MEMORY);
      if (bound < best) {
        best = bound;
        System.arraycopy(trial, 0, centre, 0, centre.length);
        pace = Math.min(2, pace * 1.2);
      } else {
        pace *= 0.9;
      }
      if (node.isClosed()) {
        return;
      }
      if (step % 10 == 9) {
        if (node.isRoot) {
          Interchange.improve(rows, floor, node, at -> shares[at] > 0.5, kernel);
        }
        boolean stalled = checkpoint - best < (node.isRoot ? 0.02 : 0.1) * (best - node.toBeat());
        if (stalled || node.decided() > box.count / 3 || node.run.stopped()) {
          break;
        }
        checkpoint = best;
      }
      double square = kernel.dot(direction, direction);
      if (square == 0) {
        break;
      }
      kernel.add(centre, pace * (best - node.toBeat()) / square, direction, trial);
      kernel.raise(trial, floor);
    }
    node.offer(at -> shares[at] > 0.5);
    chooseBranch();
    box.duals = centre;
  }

  /** Starts from the last prices, or else from those that support a good set. */
  private double[] start() {
    double[] duals = box.duals;
    if (duals == null) {
      Leaders leaders = Interchange.improve(rows, floor, node, at -> false, kernel);
      return leaders.first;
    }
    double[] start = duals.clone();
    kernel.raise(start, floor);
    return start;
  }

  /** Proposes the bound at these prices, and folds its subgradient into the running averages. */
  private double evaluate(double[] prices, double memory) {
    Arrays.fill(takers, -1);
    for (int at = 0; at < rows.length; at++) {
      reduced[at] = kernel.excess(rows[at], prices) - node.price[at];
      shares[at] *= memory;
      if (reduced[at] > 0) {
        shares[at] += 1 - memory;
        kernel.countAbove(rows[at], prices, takers);
      }
    }
    for (int market = 0; market < takers.length; market++) {
      double push = takers[market] < 0 && prices[market] <= floor[market] ? 0 : takers[market];
      direction[market] = memory * direction[market] + (1 - memory) * push;
    }
    return node.propose(kernel.excess(prices, floor), reduced);
  }

  private void chooseBranch() {
    double top = 0;
    for (int at = 0; at < rows.length; at++) {
      double score = shares[at] * (1.2 - shares[at]) * node.price[at];
      if (score > top) {
        top = score;
        node.branch = at;
      }
    }
  }
}
