package squeeze.io.internal.kinds.choice;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.ItemSet;
import squeeze.internal.numerics.Grids;
import squeeze.io.Table;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Bars;
import squeeze.io.internal.output.figure.PlaceMap;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.output.result.Wording;

/** What a game's results say to a reader. */
final class GamePages {
  /** So many players get maps of their own, and are named in a sentence. */
  private static final int MOST_SHOWN = 6;

  private final Page page;
  private final Wording words;
  private final Units units;
  private final List<String> players;
  private final int each;

  GamePages(Page page, Units units, List<String> players) {
    this.page = page;
    this.units = units;
    this.players = players;
    words = page.words;
    each = units.labels.size();
  }

  private IntStream shown() {
    return IntStream.range(0, Math.min(MOST_SHOWN, players.size()));
  }

  private String list(IntFunction<String> clause) {
    return Prose.list(IntStream.range(0, players.size()).mapToObj(clause).toList(), MOST_SHOWN);
  }

  private List<String> byItem(IntFunction<String> category) {
    return Arrays.stream(units.byItem(unit -> unit))
        .mapToObj(unit -> category.apply((int) unit))
        .toList();
  }

  /** Adds a player's map of categories, which go by the unit's place in a profile. */
  private void addMap(
      String name,
      String title,
      int player,
      List<String> categories,
      IntFunction<String> own,
      String other) {
    page.add(
        PlaceMap.of(
                page.freeName(name + "-" + players.get(player)),
                title,
                units.places,
                categories,
                byItem(unit -> own.apply(player * each + unit)))
            .orElse(other));
  }

  void ofProfile(ItemSet profile) {
    double[] sizes = Rows.numbers(page.rows("players"), "size");
    page.headline("Who chooses which " + words.items())
        .say(
            "In equilibrium, "
                + list(
                    player ->
                        players.get(player) + " has " + units.count(words, (int) sizes[player]))
                + ".");
    IntFunction<List<String>> present =
        unit ->
            IntStream.range(0, players.size())
                .filter(player -> profile.contains(player * each + unit))
                .mapToObj(players::get)
                .toList();
    List<String> owners = byItem(unit -> Prose.list(present.apply(unit), players.size()));
    List<String> kinds =
        IntStream.range(0, each)
            .mapToObj(present)
            .filter(own -> !own.isEmpty())
            .distinct()
            .sorted(
                Comparator.<List<String>>comparingInt(List::size)
                    .thenComparingInt(own -> players.indexOf(own.get(0))))
            .map(own -> Prose.list(own, players.size()))
            .filter(owners::contains)
            .toList();
    if (kinds.size() <= PlaceMap.MOST_CATEGORIES) {
      page.add(
          PlaceMap.of("players", "Who is where", units.places, kinds, owners).orElse("Nobody"));
    } else {
      page.add(
          new PlaceMap(
                  "players",
                  "How many are where",
                  "Players",
                  units.places,
                  PlaceMap.Measure.AMOUNT,
                  units.byItem(
                      unit ->
                          present.apply(unit).isEmpty() ? Double.NaN : present.apply(unit).size()))
              .orElse("Nobody"));
      shown()
          .forEach(
              player ->
                  addMap(
                      "set",
                      "Where " + players.get(player) + " is",
                      player,
                      List.of("Chosen"),
                      unit -> profile.contains(unit) ? "Chosen" : "",
                      "Not chosen"));
    }
    page.add(
        Bars.ranked(
            "values",
            "Each player's payoff",
            "Payoff",
            players,
            Rows.numbers(page.rows("players"), "value")));
  }

  /** Takes, for each unit of a profile, in which equilibria it is chosen. */
  void ofEntry(List<String> chosen) {
    boolean isWhole = !Double.isNaN(page.number("count"));
    long settled =
        chosen.stream().filter(own -> own.equals("always") || own.equals("never")).count();
    page.say(
        page.number("count") == 1
            ? "It is the only pure equilibrium."
            : (isWhole
                    ? "There are " + Digits.brief(page.number("count"), 7) + " pure equilibria. "
                    : "")
                + "Of the "
                + Digits.brief(chosen.size(), 7)
                + " choices, "
                + (isWhole ? "" : "at least ")
                + Digits.brief((double) settled, 7)
                + " are the same in every equilibrium.");
    Map<String, String> meanings =
        Map.of("always", "In every equilibrium", "sometimes", "In some", "undecided", "Undecided");
    shown()
        .forEach(
            player ->
                addMap(
                    "entry",
                    "The equilibria in which "
                        + players.get(player)
                        + " chooses each "
                        + words.item(),
                    player,
                    Stream.of("always", "sometimes", "undecided").map(meanings::get).toList(),
                    unit -> meanings.getOrDefault(chosen.get(unit), ""),
                    "In none"));
    page.omit("entry");
  }

  void ofShares(double[] shares) {
    double[] sizes = Rows.numbers(page.rows("players"), "mean_size");
    page.headline("What the players choose")
        .say(
            "Over "
                + Digits.brief(page.number("count"))
                + (page.number("count") == 1 ? " game" : " games")
                + ", the mean number of "
                + plural()
                + " is "
                + list(player -> Digits.brief(sizes[player], 4) + " for " + players.get(player))
                + ".")
        .omit("agents")
        .omit("choices");
    shown()
        .forEach(
            player -> {
              double[] percents = Grids.vector(each, unit -> 100 * shares[player * each + unit]);
              ChoicePages.addShares(
                  page,
                  units,
                  page.freeName("shares-" + players.get(player)),
                  "How often " + players.get(player) + " chooses each " + words.item(),
                  "Per cent of games",
                  percents,
                  "Never");
            });
  }

  private String plural() {
    return units.haveLevels() ? "units" : words.items();
  }

  /** Takes both sides' findings, which have shares unless they are of one game. */
  void ofScenario(String name, Findings baseline, Findings scenario) {
    page.headline("The scenario " + name + " against the baseline");
    if (!baseline.tables().containsKey("players") || !scenario.tables().containsKey("players")) {
      return;
    }
    boolean isMean = scenario.tables().containsKey("shares");
    double[] was = choices(baseline, isMean);
    double[] now = choices(scenario, isMean);
    BiFunction<double[], Integer, String> size =
        (own, player) ->
            Digits.brief(Arrays.stream(own, player * each, (player + 1) * each).sum(), 4);
    page.say(
        "The "
            + (isMean ? "mean " : "")
            + "number of "
            + plural()
            + " goes "
            + list(
                player ->
                    "from "
                        + size.apply(was, player)
                        + " to "
                        + size.apply(now, player)
                        + " for "
                        + players.get(player))
            + ".");
    shown()
        .forEach(
            player -> {
              String own = players.get(player);
              if (isMean) {
                double[] change =
                    Grids.vector(
                        each,
                        unit -> 100 * (now[player * each + unit] - was[player * each + unit]));
                ChoicePages.addChanges(
                    page,
                    units,
                    page.freeName("share-changes-" + own),
                    "Change in how often " + own + " chooses each " + words.item(),
                    change);
              } else {
                addMap(
                    "changes",
                    "What the scenario changes for " + own,
                    player,
                    List.of("Added", "Dropped", "Kept"),
                    unit ->
                        now[unit] > was[unit]
                            ? "Added"
                            : now[unit] < was[unit] ? "Dropped" : now[unit] > 0 ? "Kept" : "",
                    "Not chosen");
              }
            });
  }

  private static double[] choices(Findings side, boolean isMean) {
    Table table = Objects.requireNonNull(side.tables().get(isMean ? "shares" : "items"));
    return isMean
        ? Rows.numbers(table, "share")
        : table.column("chosen").stream().mapToDouble(own -> own.equals(true) ? 1 : 0).toArray();
  }
}
