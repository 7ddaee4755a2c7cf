package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.List;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.language.Arithmetic.Operator;

/**
 * A condition as amounts that must offset each other. Immutable.
 *
 * <p>Each term of either side is counted for or against by its sign, so {@code a == b - c}, {@code
 * a + c == b} and {@code a + c - b == 0} all weigh a + c against b. The ratio of the two totals is
 * free of units, and near to straight in the logarithms of prices and quantities.
 */
public final class Balance {
  public final Equation equation;

  /** One for a plain equation. Of {@code min(a, b) == 0}, one for a and one for b. */
  public final List<Arm> arms = new ArrayList<>();

  /** The totals of the terms that raise a difference, and of those that lower it. */
  public record Arm(Definition raising, Definition lowering) {}

  Balance(Equation equation) {
    this.equation = equation;
    Node left = equation.left().body;
    Node right = equation.right().body;
    Node alone = isZero(right) ? left : isZero(left) ? right : null;
    if (alone instanceof Arithmetic corner
        && (corner.operator == Operator.MIN || corner.operator == Operator.MAX)) {
      addArms(corner, corner.operator);
    } else {
      add(new Arithmetic(equation.site(), Operator.PLUS, left, negated(right)));
    }
  }

  private static boolean isZero(Node node) {
    return node instanceof Input number
        && number.name.isEmpty()
        && Numbers.plain(node.words()) == 0;
  }

  private static Node negated(Node node) {
    return new Applied(node.site, Applied.Curve.MINUS, node);
  }

  /** The greatest of some numbers is 0 just where the least of their negatives is. */
  private void addArms(Node node, Operator corner) {
    if (node instanceof Arithmetic both && both.operator == corner) {
      both.parts.forEach(part -> addArms(part, corner));
    } else {
      add(corner == Operator.MIN ? node : negated(node));
    }
  }

  private void add(Node difference) {
    arms.add(
        new Arm(
            equation.left().with(terms(difference, true)),
            equation.left().with(terms(difference, false))));
  }

  /** Returns the sum of a node's positive terms, or the size of that of its negative ones. */
  private static Node terms(Node node, boolean positive) {
    if (node instanceof Arithmetic sum && sum.operator == Operator.PLUS) {
      return new Arithmetic(
          node.site, Operator.PLUS, terms(sum.left, positive), terms(sum.right, positive));
    }
    if (node instanceof Applied minus && minus.curve == Applied.Curve.MINUS) {
      return terms(minus.argument, !positive);
    }
    if (node instanceof Fold fold && fold.operator == Operator.PLUS) {
      return fold.with(terms(fold.body, positive));
    }
    if (node instanceof Reference use) {
      return use.with(terms(use.definition.body, positive));
    }
    return new Arithmetic(
        node.site, Operator.MAX, positive ? node : negated(node), Input.number(node.site, 0));
  }
}
