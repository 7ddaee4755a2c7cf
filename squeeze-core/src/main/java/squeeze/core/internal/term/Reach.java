package squeeze.core.internal.term;

import java.util.Arrays;
import java.util.Map;

/**
 * The items on which each row of an expression depends, as far as periods need to know: the least
 * of them, and the two greatest.
 */
final class Reach {
  private static final int NONE = -1;

  /** By row; -1 where there is none. */
  final int[] first;

  final int[] next;
  final int[] last;

  private Reach(int width) {
    first = new int[width];
    Arrays.fill(first, NONE);
    next = first.clone();
    last = first.clone();
  }

  private void add(int row, int item) {
    if (item != NONE) {
      first[row] = first[row] == NONE ? item : Math.min(first[row], item);
      next[row] =
          item > last[row] ? last[row] : item < last[row] ? Math.max(next[row], item) : next[row];
      last[row] = Math.max(last[row], item);
    }
  }

  private void add(int row, Reach other, int from) {
    add(row, other.first[from]);
    add(row, other.next[from]);
    add(row, other.last[from]);
  }

  /** Takes those that are known already, and adds to them. */
  static Reach of(Expression node, Map<Expression, Reach> known) {
    Reach reach = known.get(node);
    if (reach == null) {
      reach = new Reach(node.width);
      reach.fill(node, known);
      known.put(node, reach);
    }
    return reach;
  }

  private void fill(Expression node, Map<Expression, Reach> known) {
    if (node instanceof Linear sum) {
      for (int item = 0; item < sum.items; item++) {
        for (int k = 0, count = sum.count(item); k < count; k++) {
          add(sum.place(item, k), sum.weight(item, k) == 0 ? NONE : item);
        }
      }
    } else if (node instanceof Best || node instanceof BestItem) {
      Best best = Slicer.paths(node);
      for (int row = 0; row < best.width; row++) {
        for (int at = best.starts[row] * best.length;
            at < best.starts[row + 1] * best.length;
            at++) {
          add(row, best.stops[at] == best.items ? NONE : best.stops[at]);
        }
      }
    }
    for (Expression child : node.children) {
      Reach below = of(child, known);
      for (int row = 0; row < child.width; row++) {
        if (node instanceof Regrouped regrouped) {
          for (int target : regrouped.targets(row)) {
            add(target, below, row);
          }
        } else if (!(node instanceof Affine affine && Expression.at(affine.scale, row) == 0)) {
          add(row, below, row);
        }
      }
    }
  }
}
