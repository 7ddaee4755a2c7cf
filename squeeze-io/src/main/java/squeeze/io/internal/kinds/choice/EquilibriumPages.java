package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.kinds.choice.EquilibriumTables.Quantity;
import squeeze.io.internal.output.figure.Bars;
import squeeze.io.internal.output.figure.Places;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.Rows;

/** What the equilibrium of a formula's model, or a change in it, says to a reader. */
final class EquilibriumPages {
  /** So many arrays get figures, and so many a sentence. */
  private static final int MOST_DRAWN = 12;

  private static final int MOST_SAID = 3;

  /** What two equilibria differ by within their tolerance is no change. */
  private static final double NO_CHANGE = 1e-8;

  private final Page page;
  private final Items items;
  private int drawn;

  EquilibriumPages(Page page, Items items) {
    this.page = page;
    this.items = items;
  }

  private static List<Quantity> all(EquilibriumTables tables) {
    return Stream.concat(tables.aggregates.stream(), tables.unknowns.stream()).toList();
  }

  void ofLevels(String headline, EquilibriumTables tables) {
    page.headline(headline);
    add(all(tables).stream().filter(own -> !own.isChange()).toList());
    if (!tables.hasPeriods) {
      ChoicePages.ofShares(page, items.units(), Rows.numbers(tables.shares(), "share"));
    }
  }

  /** Says what the single numbers are, and draws each array. */
  void add(List<Quantity> quantities) {
    List<String> singles =
        quantities.stream()
            .filter(own -> own.axes().isEmpty())
            .map(own -> own.name() + " is " + Digits.brief(own.values().get(0), 4))
            .toList();
    if (!singles.isEmpty()) {
      page.say("Here " + Prose.list(singles, 5) + ".");
    }
    quantities.forEach(own -> draw(own, "", own.name(), own.name(), "", own.numbers()));
  }

  void ofChanges(String scenario, EquilibriumTables baseline, EquilibriumTables tables) {
    List<String> names = new ArrayList<>();
    List<Double> percents = new ArrayList<>();
    List<String> moves = new ArrayList<>();
    List<Runnable> arrays = new ArrayList<>();
    for (int at = 0; at < all(tables).size(); at++) {
      Quantity own = all(tables).get(at);
      double[] now = own.numbers();
      double[] was = all(baseline).get(at).numbers();
      boolean isRelative =
          Arrays.stream(was).allMatch(value -> value > 0)
              && Arrays.stream(now).allMatch(value -> value >= 0);
      double[] change =
          Grids.vector(
              now.length,
              k ->
                  Math.abs(now[k] - was[k]) <= NO_CHANGE * Math.abs(was[k])
                      ? 0
                      : (now[k] - was[k]) * (isRelative ? 100 / was[k] : 1));
      if (own.isChange()) {
        continue;
      }
      if (!own.axes().isEmpty()) {
        arrays.add(
            () ->
                draw(
                    own,
                    "-changes",
                    "Change in " + own.name(),
                    "Change in " + own.name() + (isRelative ? ", per cent" : ""),
                    isRelative ? "%" : "",
                    change));
      } else {
        moves.add(own.name() + " " + Prose.moves(change[0], isRelative ? "%" : ""));
        names.addAll(isRelative ? List.of(own.name()) : List.of());
        percents.addAll(isRelative ? List.of(change[0]) : List.of());
      }
    }
    if (!moves.isEmpty()) {
      page.say("Against the baseline, " + Prose.list(moves, 5) + ".");
    }
    if (!names.isEmpty()) {
      page.add(
          new Bars(page.freeName("changes"), "What the scenario changes", "Change, per cent", names)
              .bars("", percents.stream().mapToDouble(Double::doubleValue).toArray()));
    }
    arrays.forEach(Runnable::run);
    add(all(tables).stream().filter(Quantity::isChange).toList());
    if (tables.hasPeriods) {
      page.headline("The scenario " + scenario + " against the baseline");
    } else {
      ChoicePages.ofScenario(page, items.units(), scenario, baseline.choices, tables.choices);
    }
  }

  /** Draws an array of one subscript, with a map if its labels are places. */
  private void draw(
      Quantity own, String ending, String title, String axis, String unit, double[] values) {
    if (own.axes().size() != 1
        || values.length < 2
        || !Grids.isFinite(values)
        || drawn++ >= MOST_DRAWN) {
      return;
    }
    if (drawn <= MOST_SAID) {
      page.say(
          (ending.isEmpty() ? "The value of " : "The change in ")
              + own.name()
              + " "
              + Prose.span(values, unit, "for", own.labels())
              + ".");
    }
    String name = page.freeName(own.name() + ending);
    Places places = own.axes().get(0).equals(items.names) ? items.places : new Places(own.labels());
    if (ending.isEmpty() && !own.isChange()) {
      page.addRanked(name, Prose.capital(title), Prose.capital(axis), places, values);
    } else {
      page.addChanges(name, Prose.capital(title), Prose.capital(axis), places, values);
    }
  }
}
