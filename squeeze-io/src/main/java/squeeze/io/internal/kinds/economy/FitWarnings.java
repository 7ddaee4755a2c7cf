package squeeze.io.internal.kinds.economy;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.io.Messages;
import squeeze.io.Table;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;

/** What a reader of a calibration would ask about. */
final class FitWarnings {
  private final Findings findings;
  private final World world;
  private final int count;

  FitWarnings(Findings findings, World world) {
    this.findings = findings;
    this.world = world;
    count = world.countries.size();
  }

  private int[] foreignPairs(BiPredicate<Integer, Integer> test) {
    return IntStream.range(0, count * count)
        .filter(cell -> cell / count != cell % count && test.test(cell / count, cell % count))
        .toArray();
  }

  private String ofAll(int pairs) {
    return pairs + " of the " + count * (count - 1) + " foreign pairs";
  }

  /** Warns of a fitted iceberg cost that makes it cheaper to be abroad than at home. */
  void ofCostsBelowOne(String name, Grids.Cell cost) {
    double[] low =
        Arrays.stream(foreignPairs((from, to) -> cost.at(from, to) < 1))
            .mapToDouble(cell -> cost.at(cell / count, cell % count))
            .sorted()
            .toArray();
    if (low.length > 0) {
      findings.warn(
          name
              + " is below 1, and so lower abroad than at home, for "
              + ofAll(low.length)
              + "; the least is "
              + Messages.number(low[0]));
    }
  }

  /** Warns of the pairs that are closed for having no MP sales. */
  void ofClosedPairs() {
    BiPredicate<Integer, Integer> closed =
        (from, to) -> world.fields.get("mp_sales", from, to) == 0;
    int all = foreignPairs(closed).length;
    int withPlants =
        foreignPairs(closed.and((from, to) -> world.fields.get("affiliates", from, to) > 0)).length;
    if (all > 0) {
      findings.warn(
          "for having no mp_sales, "
              + ofAll(all)
              + " are closed to plants, in every scenario too"
              + (withPlants > 0 ? "; " + withPlants + " of them have affiliates in the data" : ""));
    }
  }

  /** Warns of open pairs whose affiliates are unknown. */
  void ofUnknownAffiliates(Grids.Cell mpCost) {
    int unknown =
        foreignPairs(
                (from, to) ->
                    Double.isNaN(world.fields.get("affiliates", from, to))
                        && Double.isFinite(mpCost.at(from, to)))
            .length;
    if (unknown > 0) {
      findings.warn(
          "affiliates are blank for "
              + ofAll(unknown)
              + ", which are left out of the targets and filled in by the model");
    }
  }

  /** Warns of open pairs whose affiliates a fit to pairs has had to guess. */
  void ofFilledAffiliates() {
    int unknown =
        foreignPairs(
                (from, to) ->
                    !(world.fields.get("affiliates", from, to) > 0)
                        && world.fields.get("mp_sales", from, to) > 0)
            .length;
    if (unknown > 0) {
      findings.warn(
          "affiliates are blank or 0 for "
              + ofAll(unknown)
              + " that have mp_sales, which are given the median sales per affiliate");
    }
  }

  /** Warns of destinations that give a fitted cost nothing to match. */
  void ofMissingInflows(String flow, Grids.Cell cost, String remedy) {
    String names =
        world.names(
            to ->
                IntStream.range(0, count)
                        .noneMatch(
                            from ->
                                from != to
                                    && world.fields.get(flow, from, to) > 0
                                    && Double.isFinite(cost.at(from, to)))
                    && IntStream.range(0, count)
                        .anyMatch(from -> from != to && Double.isFinite(cost.at(from, to))));
    if (!names.isEmpty()) {
      findings.warn("the data have no " + flow + " from abroad in " + names + ", " + remedy);
    }
  }

  /**
   * Warns if a fitted cost has not brought its flow to the data's foreign share and coefficients.
   */
  void ofMissedTargets(Fits.Gravity fitted) {
    Table fit = Objects.requireNonNull(findings.tables().get("fit"));
    int row = fit.column("flow").indexOf(fitted.flow());
    if (Math.abs(
            Rows.numbers(fit, "foreign_share")[row] - Rows.numbers(fit, "foreign_share_data")[row])
        > 0.005) {
      findings.warn(
          "the foreign share of "
              + fitted.flow()
              + " is more than half a point from the data's; the table fit has both");
    }
    if (IntStream.range(0, Observations.TERMS.size())
        .anyMatch(
            term ->
                Math.abs(fitted.model().applyAsDouble(term) - fitted.data().applyAsDouble(term))
                    > 1e-6)) {
      findings.warn(
          "no costs were found that give the data's gravity coefficients of "
              + fitted.flow()
              + ", so the elasticities of "
              + fitted.cost()
              + " are only a guess; few countries determine them poorly, and you may give "
              + fitted.cost()
              + " yourself");
    }
  }

  /** Warns of countries whose trade surplus makes their capitalists debtors. */
  void ofNegativeShares(IntToDoubleFunction share) {
    String names = world.names(c -> share.applyAsDouble(c) < 0);
    if (!names.isEmpty()) {
      findings.warn(
          "portfolio_share is negative for "
              + names
              + ": so large a surplus abroad is read as a debt, and a scenario in which it cannot"
              + " be paid, such as autarky, has no equilibrium");
    }
  }
}
