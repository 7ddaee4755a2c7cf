package squeeze.core.internal.term;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import squeeze.core.Interaction;
import squeeze.internal.numerics.Grids;

/**
 * Takes any term. The rules of signs say how its items interact, and {@link General} bounds it by
 * planes over its parts.
 */
final class GeneralRecogniser implements Recogniser {
  @Override
  public boolean takes(Expression leaf, double[] rows, Parts parts) {
    byRule(
        leaf instanceof Unary unary ? finite(unary, rows, parts) : leaf,
        rows,
        parts,
        "bounds on its parts");
    return true;
  }

  /**
   * A logarithm or a negative power of a sum is minus infinity just where the set has none of its
   * items. So one is demanded, and a tangent stands in below the smallest.
   */
  private static Expression finite(Unary leaf, double[] rows, Parts parts) {
    Affine inner = Affine.view(leaf.child);
    if (!(inner.child instanceof Linear sum)) {
      return leaf;
    }
    double[] points = Grids.vector(rows.length, row -> inner.span().low[row]);
    BitSet singular = new BitSet();
    for (int row = 0; row < rows.length; row++) {
      if (!leaf.span().isFinite(row)) {
        points[row] = inner.apply(row, sum.gaps()[row]);
        if (inner.span().low[row] != 0
            || sum.span().low[row] != 0
            || !(Expression.at(inner.scale, row) > 0)
            || !(points[row] > 0)
            || !inner.span().isFinite(row)
            || !Double.isFinite(leaf.curve.slope(row, points[row]) * points[row])
            || leaf.curve.bend(row, 0, 1) == Signs.ANY
            || Double.isFinite(leaf.curve.value(row, 0))
            || (rows[row] != 0
                && rows[row] * leaf.curve.value(row, 0) != Double.NEGATIVE_INFINITY)) {
          return leaf;
        }
        singular.set(row);
      }
    }
    if (singular.isEmpty()) {
      return leaf;
    }
    List<SortedMap<Integer, Double>> members = sum.byRow();
    singular.stream()
        .filter(row -> rows[row] != 0)
        .forEach(
            row -> parts.demandOneOf(members.get(row).keySet().stream().mapToInt(item -> item)));
    Unary standIn = new Unary(leaf.child, leaf.curve.straightBelow(points));
    standIn.call(leaf.name());
    return standIn;
  }

  /**
   * Tells whether the rules prove some row that counts to be neither substitutes nor complements.
   */
  static boolean isMixed(Expression leaf, double[] rows) {
    return IntStream.range(0, rows.length)
        .anyMatch(
            row -> rows[row] != 0 && Signs.part(leaf.shapes()[row], Signs.CROSS) == Signs.ANY);
  }

  /** Rows of one class share a search. */
  static void byRule(Expression leaf, double[] rows, Parts parts, String method) {
    int all = Signs.ZERO;
    int[] cross = new int[rows.length];
    for (int row = 0; row < rows.length; row++) {
      cross[row] =
          Double.isFinite(rows[row])
              ? Signs.part(Signs.scaled(leaf.shapes()[row], Signs.of(rows[row])), Signs.CROSS)
              : Signs.ANY;
      all |= cross[row];
    }
    if (all == Signs.ZERO) {
      parts.neutral.put(leaf, rows);
      parts.notes.add(new Parts.Note(leaf.name(), Interaction.COMPLEMENTS, Parts.LINEAR, method));
      return;
    }
    for (int row = 0; row < rows.length; row++) {
      if (rows[row] != 0) {
        parts.general.computeIfAbsent(
                    Signs.interaction(cross[row] == Signs.ZERO ? all : cross[row]),
                    unused -> new LinkedHashMap<>())
                .computeIfAbsent(leaf, own -> new double[own.width])[row] =
            rows[row];
      }
    }
    parts.notes.add(
        new Parts.Note(
            leaf.name(),
            Signs.interaction(all),
            all == Signs.ANY
                ? fault(leaf)
                : leaf.reason()
                    + (Arrays.stream(rows).allMatch(weight -> weight <= 0)
                        ? ", and it is subtracted"
                        : ""),
            method));
  }

  /** Names the innermost part of which nothing is proved. */
  private static String fault(Expression node) {
    Predicate<Expression> spoilt =
        own ->
            Arrays.stream(own.shapes())
                .anyMatch(shape -> Signs.part(shape, Signs.CROSS) == Signs.ANY);
    if (!spoilt.test(node)) {
      return "it is substitutes in some rows and complements in others";
    }
    Expression deepest = node;
    for (Optional<Expression> next = Optional.of(node);
        next.isPresent();
        next = deepest.children.stream().filter(spoilt).findFirst()) {
      deepest = next.get();
    }
    String fault = deepest.hasFiniteRange() ? deepest.fault() : "it may be infinite or undefined";
    return deepest.name().equals(node.name())
        ? fault
        : "within it, of " + deepest.name() + ", " + fault;
  }
}
