package squeeze.core.internal.term;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Constraint;
import squeeze.core.ItemSet;
import squeeze.core.Periods;
import squeeze.core.internal.base.Tolerance;
import squeeze.internal.numerics.Grids;

/** Reads the rows of a linear expression as constraints. */
public final class LinearRows {
  private LinearRows() {}

  /**
   * Returns each row as a constraint, if the expression is linear: that it lies between two
   * numbers.
   */
  public static Optional<List<Constraint>> constraints(
      Expression expression, double least, double most) {
    Periods periods = PeriodParts.of(expression).orElse(null);
    Optional<List<Map<Integer, Double>>> rows = linearRows(expression, periods);
    double[] atNone = Parts.evaluate(expression, ItemSet.empty());
    return rows.map(
        all ->
            IntStream.range(0, all.size())
                .mapToObj(
                    row ->
                        constraint(
                            all.get(row),
                            Double.isInfinite(least) ? least : least - atNone[row],
                            Double.isInfinite(most) ? most : most - atNone[row]))
                .toList());
  }

  /** The weight of a stay is under minus one less its item. */
  private static Constraint constraint(Map<Integer, Double> row, double least, double most) {
    int[] items =
        row.keySet().stream()
            .mapToInt(key -> Math.max(key, -1 - key))
            .sorted()
            .distinct()
            .toArray();
    Constraint linear =
        Constraint.between(
            items, Grids.vector(items.length, k -> row.getOrDefault(items[k], 0.0)), least, most);
    double[] stays = Grids.vector(items.length, k -> row.getOrDefault(-1 - items[k], 0.0));
    return Grids.isZero(stays) ? linear : linear.withStays(stays);
  }

  /** Over periods, any function of an item and its past is a weight on each and one on a stay. */
  private static Optional<List<Map<Integer, Double>>> withStays(Expression node, Periods periods) {
    PeriodCut cut = node.cutInto(periods);
    if (!cut.within.isEmpty() || !cut.across.isEmpty() || !Grids.isFinite(cut.tables)) {
      return Optional.empty();
    }
    return Optional.of(
        IntStream.range(0, node.width)
            .mapToObj(
                row -> {
                  double[] table = Arrays.copyOfRange(cut.tables, 4 * row, 4 * row + 4);
                  int unit = cut.units[row];
                  Map<Integer, Double> weights = new TreeMap<>(Map.of(unit, table[1] - table[0]));
                  if (periods.before(unit) >= 0) {
                    weights.put(periods.before(unit), table[2] - table[0]);
                    weights.put(-1 - unit, (table[3] - table[2]) - (table[1] - table[0]));
                  }
                  weights.values().removeIf(weight -> weight == 0);
                  return weights;
                })
            .toList());
  }

  private static Optional<List<Map<Integer, Double>>> linearRows(
      Expression node, @Nullable Periods periods) {
    if (node instanceof Linear sum) {
      return Optional.of(Collections.unmodifiableList(sum.byRow()));
    }
    if (!(node instanceof Affine
        || node instanceof Sum
        || node instanceof Regrouped
        || node instanceof Unknown)) {
      return periods == null ? Optional.empty() : withStays(node, periods);
    }
    List<Map<Integer, Double>> rows =
        Stream.<Map<Integer, Double>>generate(TreeMap::new).limit(node.width).toList();
    for (Expression child : node.children) {
      Optional<List<Map<Integer, Double>>> below = linearRows(child, periods);
      if (below.isEmpty()) {
        return below;
      }
      for (int row = 0; row < child.width; row++) {
        double scale = node instanceof Affine affine ? Expression.at(affine.scale, row) : 1;
        for (int target :
            node instanceof Regrouped regrouped ? regrouped.targets(row) : new int[] {row}) {
          below
              .get()
              .get(row)
              .forEach(
                  (item, weight) ->
                      rows.get(target)
                          .merge(
                              item,
                              scale * weight,
                              (a, b) ->
                                  Math.abs(a + b) <= Tolerance.TIE * Math.abs(a)
                                          && Double.isFinite(a)
                                      ? 0
                                      : a + b));
        }
      }
    }
    return Optional.of(rows);
  }
}
