package squeeze.core.internal.term;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An expression of one row as a positive multiple of a core, plus a constant and a weight for each
 * item. The core is what the problems of many agents have in common.
 */
public final class Peeled {
  public final double[] weights;
  public double constant;
  public double scale = 1;
  public @Nullable Expression core;

  /** Peels multiples and linear terms off an expression. */
  public Peeled(Expression root) {
    weights = new double[root.items];
    core = root;
    for (boolean more = true; more; ) {
      more = core != null && core.width == 1 && peel(core);
    }
  }

  private static boolean isLinear(Expression node) {
    return node.width == 1
        && (node instanceof Linear
            || (node instanceof Unknown mark && mark.periods == null)
            || (node instanceof Affine affine
                && Double.isFinite(affine.scale[0])
                && isLinear(affine.child))
            || (node instanceof Sum sum && isLinear(sum.left) && isLinear(sum.right)));
  }

  private boolean peel(Expression node) {
    if (isLinear(node)) {
      absorb(node, scale);
      core = null;
    } else if (node instanceof Affine affine
        && affine.scale[0] > 0
        && Double.isFinite(affine.scale[0] * scale)) {
      constant += scale * affine.shift[0];
      scale *= affine.scale[0];
      core = affine.child;
    } else if (node instanceof Sum sum && (isLinear(sum.left) || isLinear(sum.right))) {
      absorb(isLinear(sum.left) ? sum.left : sum.right, scale);
      core = isLinear(sum.left) ? sum.right : sum.left;
    } else {
      return false;
    }
    return true;
  }

  private void absorb(Expression node, double factor) {
    if (node instanceof Linear sum) {
      for (int item = 0; item < weights.length; item++) {
        weights[item] += factor * sum.weight(item, 0);
      }
    } else if (node instanceof Affine affine) {
      constant += factor * affine.shift[0];
      if (affine.scale[0] != 0) {
        absorb(affine.child, factor * affine.scale[0]);
      }
    } else if (node instanceof Unknown) {
      constant += factor * node.span().low[0];
    } else {
      node.children.forEach(child -> absorb(child, factor));
    }
  }

  /** Tells whether nothing that was peeled off is undefined or plus infinity. */
  public boolean isSound() {
    return Double.isFinite(constant)
        && Arrays.stream(weights).allMatch(weight -> weight < Double.POSITIVE_INFINITY);
  }
}
