package squeeze.io.internal.kinds.choice;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import squeeze.core.ItemSet;
import squeeze.core.Policy;
import squeeze.core.TypeDistribution;
import squeeze.internal.numerics.Grids;
import squeeze.io.Result;
import squeeze.io.internal.output.figure.Places;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.NamedSet;
import squeeze.io.internal.output.result.Rows;

/** A policy as tables. */
public final class PolicyTables {
  /** Longer sets are left to the columns of what is added and dropped. */
  private static final int LONGEST_SET = 6;

  private PolicyTables() {}

  /** Adds the intervals and, given a distribution of types, the share that chooses each item. */
  public static void add(
      Findings findings, Policy policy, Places places, Optional<TypeDistribution> types) {
    add(findings, policy, places.names, places, types, Policy.Interval::gap);
  }

  static void add(
      Findings findings,
      Policy policy,
      List<String> labels,
      Places places,
      Optional<TypeDistribution> types,
      ToDoubleFunction<Policy.Interval> gap) {
    addIntervals(findings, policy, labels, set -> new NamedSet(set, labels), gap);
    findings.present(page -> PolicyPage.add(page, policy, labels, places));
    types.ifPresent(
        distribution ->
            addShares(findings, labels, places, shares(policy, distribution, labels.size())));
  }

  static double[] shares(Policy policy, TypeDistribution types, int units) {
    return Grids.vector(units, unit -> policy.share(types, unit));
  }

  /** Takes how to write what is added or dropped. */
  static void addIntervals(
      Findings findings,
      Policy policy,
      List<String> labels,
      Function<ItemSet, List<String>> change,
      ToDoubleFunction<Policy.Interval> gap) {
    Rows intervals = Rows.of("from", "to", "size", "added", "dropped", "set", "proved", "gap");
    ItemSet before = ItemSet.empty();
    int largest = 0;
    for (Policy.Interval interval : policy.intervals()) {
      ItemSet set = interval.set();
      intervals.add(
          interval.from(),
          interval.to(),
          set.size(),
          change.apply(set.minus(before)),
          change.apply(before.minus(set)),
          new NamedSet(set, labels),
          interval.proved(),
          gap.applyAsDouble(interval));
      before = set;
      largest = Math.max(largest, set.size());
    }
    findings.table("intervals", intervals);
    if (largest > LONGEST_SET) {
      findings.hideInText("intervals", "set");
    }
    long unproved = policy.intervals().stream().filter(interval -> !interval.proved()).count();
    if (unproved > 0) {
      findings.end(
          Result.Status.LIMIT,
          "stopped early; "
              + unproved
              + " of "
              + intervals.size()
              + " intervals are not proved, and each gives its gap");
    } else {
      findings.hideInText("intervals", "proved", "gap");
    }
  }

  /**
   * Adds the share of agents that choose each item. A repeated item's rows are its units in turn.
   */
  static void addShares(Findings findings, List<String> labels, Places places, double[] shares) {
    Rows table = Rows.of("item", "share");
    for (int item = 0; item < shares.length; item++) {
      table.add(labels.get(item), shares[item]);
    }
    findings
        .table("shares", table)
        .present(page -> ChoicePages.ofShares(page, new Units(labels, places), shares));
  }
}
