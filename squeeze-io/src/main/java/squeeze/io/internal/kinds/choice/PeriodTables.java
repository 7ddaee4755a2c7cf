package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import squeeze.core.ItemSet;
import squeeze.core.Periods;
import squeeze.core.Policy;
import squeeze.io.internal.language.Horizon;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.LazyRows;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.Rows;

/** The tables of results over periods. */
final class PeriodTables {
  private final Horizon horizon;
  private final Items items;
  private final Periods periods;
  private final Function<Page, PeriodPages> pages;

  PeriodTables(ChoiceModel model) {
    horizon = model.horizon().orElseThrow();
    items = model.items;
    periods = horizon.periods;
    pages = page -> new PeriodPages(page, items.units(), horizon);
  }

  /**
   * Returns a row for each period and unit, with further columns whose cells go by the unit's place
   * among all.
   */
  private Rows byUnit(List<String> columns, IntFunction<List<?>> cells) {
    Rows table = Rows.of("period", "item");
    horizon.names.all().forEach(period -> items.labels.forEach(item -> table.add(period, item)));
    return table.widened(columns, cells);
  }

  /** The periods from one to another, in all of which a unit is chosen. */
  record Spell(int unit, int first, int last) {}

  /**
   * Returns each unit's spells in turn. On a tree, one ends where the next row is on another
   * branch.
   */
  static List<Spell> spells(Periods periods, ItemSet all) {
    List<Spell> spells = new ArrayList<>();
    int each = periods.items();
    all.forEach(
        place -> {
          int first = place / each;
          if (first == 0 || periods.after(first) != first - 1 || !all.contains(place - each)) {
            int last = first;
            while (last + 1 < periods.count()
                && periods.after(last + 1) == last
                && all.contains((last + 1) * each + place % each)) {
              last++;
            }
            spells.add(new Spell(place % each, first, last));
          }
        });
    spells.sort(Comparator.comparing(Spell::unit));
    return spells;
  }

  /** Returns a set in few words, such as "2001 to 2005: DEU". */
  List<String> inSpells(ItemSet all) {
    return spells(periods, all).stream()
        .map(
            spell ->
                horizon.names.get(spell.first)
                    + (spell.last > spell.first ? " to " + horizon.names.get(spell.last) : "")
                    + ": "
                    + items.labels.get(spell.unit))
        .toList();
  }

  /** Adds one agent's sets, given each period's payoff and each unit's marginal value. */
  Findings addPath(Findings findings, ItemSet all, double[] payoffs, double[] marginals) {
    Rows table = Rows.of("period", "size", "set", "payoff");
    for (int period = 0; period < periods.count(); period++) {
      ItemSet set = periods.setOf(all, period);
      table.add(horizon.names.get(period), set.size(), items.of(set), payoffs[period]);
    }
    return findings
        .table("periods", table)
        .detail(
            "items",
            byUnit(
                List.of("chosen", "marginal_value"),
                unit -> List.of(all.contains(unit), marginals[unit])))
        .present(page -> pages.apply(page).ofPath(all));
  }

  /** Adds the path of each range of types. */
  void addPolicy(Findings findings, Policy policy) {
    List<Policy.Interval> all = policy.intervals();
    findings
        .detail(
            "paths",
            new LazyRows(
                List.of("from", "to", "period", "size", "set"),
                Math.multiplyExact(all.size(), periods.count()),
                () ->
                    row -> {
                      Policy.Interval own = all.get(row / periods.count());
                      ItemSet set = periods.setOf(own.set(), row % periods.count());
                      return List.of(
                          own.from(),
                          own.to(),
                          horizon.names.get(row % periods.count()),
                          (long) set.size(),
                          items.of(set));
                    }))
        .present(page -> pages.apply(page).ofPolicy(policy));
  }

  /** Takes each period's mean payoff and then each one's mean size, and each unit's share. */
  void addMeans(Findings findings, double[] means, double[] shares) {
    Rows table = Rows.of("period", "mean_payoff", "mean_size");
    for (int period = 0; period < periods.count(); period++) {
      table.add(horizon.names.get(period), means[period], means[periods.count() + period]);
    }
    addShares(findings.table("periods", table), shares);
    findings.present(page -> pages.apply(page).ofShares(shares));
  }

  void addShares(Findings findings, double[] shares) {
    findings.detail("shares", byUnit(List.of("share"), unit -> List.of(shares[unit])));
  }
}
