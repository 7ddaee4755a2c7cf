package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import squeeze.core.ItemSet;
import squeeze.core.Policy;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Order;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Figure;
import squeeze.io.internal.output.figure.PlaceMap;
import squeeze.io.internal.output.figure.Places;
import squeeze.io.internal.output.figure.Ranges;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.Slider;
import squeeze.io.internal.output.result.Wording;

/** What a policy on a line of types says to a reader. */
final class PolicyPage {
  private PolicyPage() {}

  static void add(Page page, Policy policy, List<String> items, Places places) {
    Wording words = page.words;
    Units units = new Units(items, places);
    List<Ranges.Run> runs = runs(policy, items.size());
    List<Double> cutoffs = new ArrayList<>();
    policy.intervals().forEach(interval -> cutoffs.add(interval.from()));
    cutoffs.add(policy.intervals().get(cutoffs.size() - 1).to());
    PlaceMap map = entryMap(words, units, runs);
    page.headline("Which " + words.items() + " each type of " + words.agent() + " chooses")
        .say(finding(words, policy.intervals(), units))
        .add(map)
        .add(byType(words, units, runs, List.of("Chosen", "Chosen, not proved")))
        .add(new Slider(items, cutoffs, runs, map.name));
    page.table("intervals")
        .heading("from", Prose.capital(words.type()) + " from")
        .heading("size", Prose.capital(words.items()));
  }

  /** Returns each stretch of types over which a unit is chosen; of kind 1 if that is not proved. */
  private static List<Ranges.Run> runs(Policy policy, int units) {
    List<Ranges.Run> runs = new ArrayList<>();
    double[] since = new double[units];
    List<Policy.Interval> all = policy.intervals();
    ItemSet goesOn = ItemSet.empty();
    for (int at = 0; at < all.size(); at++) {
      Policy.Interval own = all.get(at);
      for (int unit : own.set().minus(goesOn).toArray()) {
        since[unit] = own.from();
      }
      boolean isJoined = at + 1 < all.size() && all.get(at + 1).proved() == own.proved();
      ItemSet ending = isJoined ? own.set().minus(all.get(at + 1).set()) : own.set();
      for (int unit : ending.toArray()) {
        runs.add(new Ranges.Run(unit, since[unit], own.to(), own.proved() ? 0 : 1));
      }
      goesOn = own.set().minus(ending);
    }
    return runs;
  }

  /**
   * Returns the figure of the types that choose each unit, given the names of the kinds of stretch.
   */
  static Figure byType(Wording words, Units units, List<Ranges.Run> runs, List<String> kinds) {
    return ranges(
        units,
        runs,
        (labels, own) ->
            new Ranges(
                "policy",
                "The " + words.items() + " that are chosen at each " + words.type(),
                Prose.capital(words.type()),
                labels,
                kinds,
                own));
  }

  /** Returns where each unit's first stretch starts, or infinity. */
  static double[] entries(List<Ranges.Run> runs, int units) {
    double[] entries = Grids.filled(units, Double.POSITIVE_INFINITY);
    runs.forEach(run -> entries[run.row()] = Math.min(entries[run.row()], run.from()));
    return entries;
  }

  /** Returns a figure of the units that are ever chosen, in the order in which they enter. */
  static Figure ranges(
      Units units,
      List<Ranges.Run> runs,
      BiFunction<List<String>, List<Ranges.Run>, Ranges> figure) {
    double[] entries = entries(runs, units.labels.size());
    List<String> chosen = new ArrayList<>();
    List<String> never = new ArrayList<>();
    int[] rows = new int[entries.length];
    for (int unit : Order.ascending(entries)) {
      rows[unit] = chosen.size();
      (entries[unit] < Double.POSITIVE_INFINITY ? chosen : never).add(units.labels.get(unit));
    }
    return figure
        .apply(
            chosen,
            runs.stream()
                .map(run -> new Ranges.Run(rows[run.row()], run.from(), run.to(), run.kind()))
                .toList())
        .note(never.isEmpty() ? "" : "Never chosen: " + Prose.list(never, 12) + ".");
  }

  /** Items that enter together share a rank. */
  static PlaceMap entryMap(Wording words, Units units, List<Ranges.Run> runs) {
    double[] byUnit = entries(runs, units.labels.size());
    double[] entries = units.byItem(unit -> byUnit[unit]);
    int[] order = Order.ascending(entries);
    double[] ranks = new double[entries.length];
    for (int at = 0; at < order.length; at++) {
      boolean isTied = at > 0 && entries[order[at]] == entries[order[at - 1]];
      ranks[order[at]] =
          entries[order[at]] == Double.POSITIVE_INFINITY
              ? Double.NaN
              : isTied ? ranks[order[at - 1]] : at + 1;
    }
    return new PlaceMap(
            "entry",
            "The order in which " + words.items() + " enter",
            "Order of entry as " + words.type() + " rises",
            units.places,
            PlaceMap.Measure.RANK,
            ranks)
        .orElse("Never chosen");
  }

  private static String finding(Wording words, List<Policy.Interval> all, Units units) {
    ItemSet first = all.get(0).set();
    if (all.size() == 1) {
      return "At any "
          + words.type()
          + " the choice is the same: "
          + (first.isEmpty() ? words.count(0) : Prose.list(units.of(first), 6))
          + ".";
    }
    int last = all.size() - 1;
    int size = all.get(last).set().size();
    return "As "
        + words.type()
        + " rises, "
        + words.agents()
        + (size == first.size()
            ? " change their set"
            : " go from " + units.count(words, first.size()) + " to " + Digits.brief(size))
        + (last == 1 ? " in one step, which " : " in " + Digits.brief(last) + " steps: the first ")
        + step(all, 1, units)
        + (last == 1 ? "" : ", and the last " + step(all, last, units))
        + ".";
  }

  private static String step(List<Policy.Interval> all, int at, Units units) {
    ItemSet was = all.get(at - 1).set();
    ItemSet is = all.get(at).set();
    return Units.change(units.of(is.minus(was)), units.of(was.minus(is)))
        + " at "
        + Digits.brief(all.get(at).from());
  }
}
