package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import squeeze.core.ItemSet;
import squeeze.core.Region;
import squeeze.core.RegionPolicy;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Order;
import squeeze.io.Table;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Bars;
import squeeze.io.internal.output.figure.PlaceMap;
import squeeze.io.internal.output.figure.Regions;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.output.result.Wording;

/** What the other verbs on a choice say to a reader. */
final class ChoicePages {
  /** A share above this is everyone, but for rounding. */
  private static final double ALL = 1 - 1e-12;

  private ChoicePages() {}

  /** Adds the map and the bars of each unit's share, and takes what the map calls a share of 0. */
  static void addShares(
      Page page,
      Units units,
      String name,
      String title,
      String axis,
      double[] percents,
      String none) {
    Bars bars = Bars.ranked(name, title, axis, units.labels, percents).ofShares();
    page.add(
            PlaceMap.of(
                    bars,
                    units.places,
                    units.byItem(unit -> percents[unit] > 0 ? percents[unit] : Double.NaN))
                .orElse(none))
        .add(bars);
  }

  /** The same of changes in shares, in percentage points. */
  static void addChanges(Page page, Units units, String name, String title, double[] change) {
    Bars bars =
        Bars.ranked(name, title, "Change in share, percentage points", units.labels, change);
    page.add(
            new PlaceMap(
                bars.name,
                bars.title,
                bars.axis,
                units.places,
                PlaceMap.Measure.CHANGE,
                units.byItem(unit -> change[unit])))
        .add(bars);
  }

  static void ofShares(Page page, Units units, double[] shares) {
    Wording words = page.words;
    double[] percents = Grids.vector(shares.length, unit -> 100 * shares[unit]);
    addShares(
        page,
        units,
        "shares",
        "The share of " + words.agents() + " that choose each " + words.item(),
        "Per cent of " + words.agents(),
        percents,
        "None");
    Rows table = Rows.of("item", "share");
    List<String> byAll = new ArrayList<>();
    List<String> next = new ArrayList<>();
    for (int unit : Order.descending(shares)) {
      table.add(units.labels.get(unit), percents[unit]);
      if (shares[unit] > ALL) {
        byAll.add(units.labels.get(unit));
      } else if (shares[unit] > 0 && next.size() < 3) {
        next.add(
            units.labels.get(unit)
                + " ("
                + Digits.percent(shares[unit])
                + (next.isEmpty() ? " of " + words.agents() + ")" : ")"));
      }
    }
    page.table("shares", table).heading("share", "Share of " + words.agents() + " (%)");
    String most =
        (next.size() == 1 ? "commonest choice is " : "commonest choices are ")
            + Prose.list(next, 3);
    if (!byAll.isEmpty()) {
      page.say(
          "All "
              + words.agents()
              + " choose "
              + Prose.list(byAll, 3)
              + (next.isEmpty() ? "." : ", and the next " + most + "."));
    } else if (!next.isEmpty()) {
      page.say("The " + most + ".");
    }
  }

  static void ofAgents(Page page, Units units) {
    Wording words = page.words;
    double count = page.number("count");
    page.headline("What " + words.agents() + " choose")
        .say(
            (count == 1 ? "For " : "Among ")
                + Digits.brief(count)
                + " "
                + (count == 1 ? words.agent() : words.agents())
                + ", the mean choice is "
                + Digits.brief(page.number("mean_size"))
                + " "
                + units.plural(words)
                + " with a value of "
                + Digits.brief(page.number("mean_value"))
                + ".")
        .omit("agents")
        .omit("choices");
  }

  static void ofSet(Page page, Units units, ItemSet set, double[] marginals) {
    Wording words = page.words;
    page.headline("The best set of " + words.items())
        .say(
            "Of "
                + words.count(units.places.names.size())
                + ", the best set has "
                + (set.isEmpty()
                    ? "none"
                    : units.haveLevels()
                        ? units.count(words, set.size())
                        : Digits.brief(set.size()))
                + (set.isEmpty() ? "" : " (" + Prose.list(units.of(set), 8) + ")")
                + ", and its value is "
                + Digits.brief(page.number("value"), 4)
                + ".")
        .add(
            new PlaceMap(
                    "set",
                    "The best set",
                    "Chosen",
                    units.places,
                    PlaceMap.Measure.PRESENCE,
                    units.byItem(unit -> set.contains(unit) ? 1 : Double.NaN))
                .orElse("Not chosen"))
        .add(
            Bars.ranked(
                "marginal-values",
                "What each " + words.item() + " adds to the best set",
                "Marginal value, net of fixed cost",
                units.labels,
                marginals))
        .table("items");
  }

  static void ofRegions(Page page, Units units, RegionPolicy policy, List<String> dimensions) {
    Wording words = page.words;
    IntSummaryStatistics sizes =
        policy.regions().stream().mapToInt(region -> region.set().size()).summaryStatistics();
    page.headline("Which set each type of " + words.agent() + " chooses")
        .say(
            "Over "
                + Prose.list(dimensions, 11)
                + ", "
                + words.agents()
                + (sizes.getCount() == 1
                    ? " all choose one set, of " + units.count(words, sizes.getMax())
                    : " choose "
                        + Digits.brief((double) sizes.getCount())
                        + " different sets, with from "
                        + sizes.getMin()
                        + " to "
                        + units.count(words, sizes.getMax()))
                + ".");
    if (dimensions.size() == 2) {
      Regions figure =
          new Regions(
              "regions", "Which set each type chooses", dimensions.get(0), dimensions.get(1));
      for (Region region : policy.regions()) {
        figure.add(
            region.set().isEmpty() ? "none" : String.join(", ", units.of(region.set())),
            region.vertices().stream().mapToDouble(corner -> corner[0]).toArray(),
            region.vertices().stream().mapToDouble(corner -> corner[1]).toArray());
      }
      page.add(figure);
    }
  }

  /** Takes both sides' findings, which have shares unless they are of one agent. */
  static void ofScenario(
      Page page, Units units, String name, Findings baseline, Findings scenario) {
    Wording words = page.words;
    page.headline("The scenario " + name + " against the baseline");
    Table shares = scenario.tables().get("shares");
    Table before = baseline.tables().get("shares");
    if (shares != null && before != null) {
      double[] now = Rows.numbers(shares, "share");
      double[] was = Rows.numbers(before, "share");
      double[] change = Grids.vector(now.length, unit -> 100 * (now[unit] - was[unit]));
      addChanges(
          page,
          units,
          "share-changes",
          "Change in the share of " + words.agents() + " that choose each " + words.item(),
          change);
      page.say(
              "The mean number of "
                  + units.plural(words)
                  + " chosen goes from "
                  + Digits.brief(Arrays.stream(was).sum(), 4)
                  + " to "
                  + Digits.brief(Arrays.stream(now).sum(), 4)
                  + ".")
          .say(
              "The change in shares, in percentage points, "
                  + Prose.span(change, "", "for", units.labels)
                  + ".");
    } else if (scenario.scalars().get("set") instanceof List<?> now
        && baseline.scalars().get("set") instanceof List<?> was) {
      Rows sets = Rows.of("case", "value", "set");
      sets.add("Baseline", page.number("value_baseline"), was);
      sets.add(name, page.number("value"), now);
      page.say(
              (now.equals(was)
                      ? "The best set stays the same"
                      : "The best set " + changes(was, now))
                  + ", and its value "
                  + Prose.moves(page.number("value") - page.number("value_baseline"), "")
                  + ".")
          .table("sets", sets);
    }
  }

  private static String changes(List<?> was, List<?> now) {
    List<String> added = new ArrayList<>(now.stream().map(Object::toString).toList());
    List<String> dropped = new ArrayList<>();
    was.stream()
        .map(Object::toString)
        .filter(name -> !added.remove(name))
        .forEachOrdered(dropped::add);
    return Units.change(added, dropped);
  }
}
