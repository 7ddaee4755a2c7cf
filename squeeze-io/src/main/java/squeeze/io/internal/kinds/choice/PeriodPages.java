package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import squeeze.core.ItemSet;
import squeeze.core.Periods;
import squeeze.core.Policy;
import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.Vectors;
import squeeze.io.Table;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.language.Horizon;
import squeeze.io.internal.output.figure.Bars;
import squeeze.io.internal.output.figure.Figure;
import squeeze.io.internal.output.figure.Heat;
import squeeze.io.internal.output.figure.PlaceMap;
import squeeze.io.internal.output.figure.Plot;
import squeeze.io.internal.output.figure.Ranges;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.output.result.Wording;

/** What choices over periods say to a reader. */
final class PeriodPages {
  /** A tree with more ends than this has too many lines to draw. */
  private static final int MOST_BRANCHES = 4;

  private static final int MOST_COLUMNS = 10;

  private final Page page;
  private final Wording words;
  private final Units units;
  private final Horizon horizon;
  private final Periods periods;
  private final List<String> names;

  PeriodPages(Page page, Units units, Horizon horizon) {
    this.page = page;
    this.units = units;
    this.horizon = horizon;
    words = page.words;
    periods = horizon.periods;
    names = horizon.names.all();
  }

  private String span() {
    return names.size() == 1
        ? "one period"
        : (horizon.isPath() ? "" : "a tree of ") + Digits.brief(names.size()) + " periods";
  }

  void ofPath(ItemSet all) {
    List<Ranges.Run> spells =
        PeriodTables.spells(periods, all).stream()
            .map(
                spell -> new Ranges.Run(spell.unit(), spell.first() - 0.45, spell.last() + 0.45, 0))
            .toList();
    double[] entries = PolicyPage.entries(spells, periods.items());
    long used = Arrays.stream(entries).filter(Double::isFinite).count();
    PlaceMap map =
        new PlaceMap(
            "entry",
            "The first period in which each " + words.item() + " is chosen",
            "First period",
            units.places,
            PlaceMap.Measure.RANK,
            units.byItem(
                unit ->
                    Double.isFinite(entries[unit]) ? Math.rint(entries[unit]) + 1 : Double.NaN));
    map.categories = names;
    page.headline("The best " + words.items() + " in each period")
        .say(
            "Over "
                + span()
                + ", the best plan starts with "
                + units.count(words, periods.setOf(all, 0).size())
                + (horizon.isPath()
                    ? ", ends with " + Digits.brief(periods.setOf(all, names.size() - 1).size())
                    : "")
                + ", and uses "
                + Digits.brief((double) used)
                + " in all. Its value is "
                + Digits.brief(page.number("value"), 4)
                + ".")
        .add(
            PolicyPage.ranges(
                units,
                spells,
                (labels, runs) ->
                    new Ranges(
                            "spells",
                            "The periods in which each " + words.item() + " is chosen",
                            "Period",
                            labels,
                            List.of("Chosen"),
                            runs)
                        .over(names)))
        .add(map.orElse("Never chosen"))
        .omit("items")
        .table("periods");
  }

  /**
   * Shows the types that choose each unit at some time, and over those the types that always do.
   */
  void ofPolicy(Policy policy) {
    List<Ranges.Run> runs = new ArrayList<>();
    int[] open = new int[periods.items()];
    Arrays.fill(open, -1);
    for (Policy.Interval interval : policy.intervals()) {
      int[] counts = new int[open.length];
      interval.set().forEach(unit -> counts[unit % counts.length]++);
      for (int unit = 0; unit < open.length; unit++) {
        int kind = counts[unit] < names.size() ? 1 : 0;
        if (counts[unit] == 0) {
          open[unit] = -1;
        } else if (open[unit] >= 0 && runs.get(open[unit]).kind() == kind) {
          runs.set(
              open[unit], new Ranges.Run(unit, runs.get(open[unit]).from(), interval.to(), kind));
        } else {
          open[unit] = runs.size();
          runs.add(new Ranges.Run(unit, interval.from(), interval.to(), kind));
        }
      }
    }
    int count = policy.intervals().size();
    page.headline(
            "Which " + words.items() + " each type of " + words.agent() + " chooses, and when")
        .say(
            "Over "
                + span()
                + ", "
                + words.agents()
                + (count == 1
                    ? " follow the same plan at any " + words.type()
                    : " follow "
                        + Digits.brief(count)
                        + " different plans as "
                        + words.type()
                        + " rises")
                + ".")
        .add(PolicyPage.entryMap(words, units, runs))
        .add(PolicyPage.byType(words, units, runs, List.of("In every period", "In some periods")))
        .omit("paths")
        .omit("intervals");
  }

  /** Returns a number of each period as a line for each branch, or as bars if there are many. */
  private Figure overTime(String name, String title, String axis, Map<String, double[]> series) {
    int[] ends =
        IntStream.range(0, names.size())
            .filter(
                end ->
                    IntStream.range(end, names.size())
                        .noneMatch(next -> periods.after(next) == end))
            .limit(MOST_BRANCHES + 1)
            .toArray();
    if (ends.length * series.size() > MOST_BRANCHES) {
      Bars bars = new Bars(name, title, axis, names);
      series.forEach(
          (label, values) -> {
            if (bars.series.isEmpty()) {
              bars.bars(label, values);
            } else {
              bars.points(label, values);
            }
          });
      return bars;
    }
    int[] depths = horizon.depths();
    Plot plot =
        new Plot(name, title, horizon.isPath() ? "Period" : "Periods from the start", axis)
            .over(
                horizon.isPath()
                    ? names
                    : IntStream.rangeClosed(0, Arrays.stream(depths).max().orElseThrow())
                        .mapToObj(Integer::toString)
                        .toList());
    series.forEach(
        (label, values) -> {
          for (int end : ends) {
            int[] branch =
                IntStream.iterate(end, period -> period >= 0, periods::after).sorted().toArray();
            plot.line(
                ends.length == 1
                    ? label
                    : (label.isEmpty() ? "To " : label + ", to ") + names.get(end),
                Grids.vector(branch.length, k -> k),
                Grids.select(values, branch));
          }
        });
    return plot;
  }

  /** Many periods are shown at even steps. */
  private Figure heat(String name, String title, String legend, double[] shares) {
    int count = Math.min(MOST_COLUMNS, names.size());
    int[] shown =
        IntStream.range(0, count)
            .map(k -> count == 1 ? 0 : Math.round(k * (names.size() - 1f) / (count - 1)))
            .toArray();
    return new Heat(
            name,
            title,
            legend,
            units.labels,
            Arrays.stream(shown).mapToObj(names::get).toList(),
            Grids.matrix(
                periods.items(),
                count,
                (unit, k) -> 100 * shares[shown[k] * periods.items() + unit]))
        .note(
            count < names.size()
                ? "Of " + Digits.brief(names.size()) + " periods, " + count + " are shown."
                : "");
  }

  void ofShares(double[] shares) {
    double[] sizes = Rows.numbers(page.rows("periods"), "mean_size");
    page.say(
            "The mean number of "
                + units.plural(words)
                + " "
                + Prose.span(sizes, "", "in", names)
                + ".")
        .add(
            overTime(
                "sizes",
                "The mean number of " + units.plural(words) + " in each period",
                Prose.capital(units.plural(words)),
                Map.of("", sizes)))
        .add(
            heat(
                "shares",
                "The share of "
                    + words.agents()
                    + " that choose each "
                    + words.item()
                    + ", by period",
                "Per cent of " + words.agents(),
                shares))
        .omit("shares")
        .table("periods");
  }

  void ofAgents() {
    double count = page.number("count");
    page.headline("What " + words.agents() + " choose in each period")
        .say(
            "Over "
                + span()
                + ", the mean value of "
                + Digits.brief(count)
                + " "
                + (count == 1 ? words.agent() : words.agents())
                + " is "
                + Digits.brief(page.number("mean_value"))
                + ".")
        .omit("agents")
        .omit("choices");
  }

  /** Takes both sides' findings, which have shares unless they are of one agent. */
  void ofScenario(String name, Findings baseline, Findings scenario) {
    page.headline("The scenario " + name + " against the baseline");
    Table before = baseline.tables().get("periods");
    Table after = scenario.tables().get("periods");
    if (before == null || after == null) {
      return;
    }
    String column = after.columns().contains("size") ? "size" : "mean_size";
    String what = (column.equals("size") ? "number of " : "mean number of ") + units.plural(words);
    Map<String, double[]> sizes =
        new LinkedHashMap<>(Map.of("Baseline", Rows.numbers(before, column)));
    sizes.put("Scenario", Rows.numbers(after, column));
    page.say(
            "The change in the "
                + what
                + " "
                + Prose.span(
                    Vectors.minus(Rows.numbers(after, column), Rows.numbers(before, column)),
                    "",
                    "in",
                    names)
                + ".")
        .add(
            overTime(
                "sizes",
                "The " + what + " in each period",
                Prose.capital(units.plural(words)),
                sizes))
        .omit("shares")
        .table("periods");
    Table was = baseline.tables().get("shares");
    Table now = scenario.tables().get("shares");
    if (was != null && now != null) {
      page.add(
          heat(
              "share-changes",
              "Change in the share of " + words.agents() + " that choose each " + words.item(),
              "Percentage points",
              Vectors.minus(Rows.numbers(now, "share"), Rows.numbers(was, "share"))));
    } else {
      page.say(
          "The value "
              + Prose.moves(page.number("value") - page.number("value_baseline"), "")
              + ".");
    }
  }
}
