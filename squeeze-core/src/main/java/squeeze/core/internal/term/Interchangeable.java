package squeeze.core.internal.term;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import squeeze.core.Bounds;
import squeeze.core.Constraint;
import squeeze.core.internal.Twins;

/** Finds the items that are alike at every value of the unknown, as the units of one item are. */
final class Interchangeable {
  /** With more weights than this, none are looked for. */
  private static final double MOST_WEIGHTS = 4e6;

  private Interchangeable() {}

  /**
   * Returns, by item, the last before it that has the same weight in every sum and constraint, or
   * -1.
   */
  static int[] predecessors(Expression root, Bounds bounds, List<Constraint> constraints) {
    int items = root.items;
    Map<Expression, Integer> order = new LinkedHashMap<>();
    Program.visit(root, order);
    List<Expression> leaves =
        order.keySet().stream()
            .filter(node -> node.children.isEmpty() && !(node instanceof Unknown))
            .toList();
    int[] before = new int[items];
    Arrays.fill(before, -1);
    if (leaves.stream().anyMatch(leaf -> !(leaf instanceof Linear || leaf instanceof BestItem))
        || (leaves.stream().mapToDouble(leaf -> leaf.width).sum() + constraints.size()) * items
            > MOST_WEIGHTS) {
      return before;
    }
    double[][] marks =
        new double[items]
            [1 + leaves.stream().mapToInt(leaf -> leaf.width).sum() + constraints.size()];
    for (int item = 0; item < items; item++) {
      int at = 0;
      for (Expression leaf : leaves) {
        double[] own = leaf instanceof BestItem best ? best.values[item] : new double[leaf.width];
        if (leaf instanceof Linear sum) {
          sum.add(item, 1, own);
        }
        System.arraycopy(own, 0, marks[item], at, leaf.width);
        at += leaf.width;
      }
      marks[item][at] = bounds.lower().contains(item) ? 1 : bounds.upper().contains(item) ? 0 : -1;
    }
    for (int k = 0; k < constraints.size(); k++) {
      int[] own = constraints.get(k).items();
      double[] weights = constraints.get(k).weights();
      for (int at = 0; at < own.length; at++) {
        marks[own[at]][marks[0].length - 1 - k] = weights[at];
      }
    }
    int[] firsts = Twins.of(marks);
    int[] lasts = before.clone();
    for (int item = 0; item < items; item++) {
      before[item] = lasts[firsts[item]];
      lasts[firsts[item]] = item;
    }
    return before;
  }
}
