package squeeze.io.internal.kinds.choice;

import java.util.List;
import java.util.function.IntFunction;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;

/** The tables of a game's results. */
final class GameTables {
  private GameTables() {}

  /**
   * Returns a row for each player and unit, with further columns whose cells go by the unit's place
   * in a profile.
   */
  static Rows byUnit(
      List<String> players, Items items, List<String> columns, IntFunction<List<?>> cells) {
    Rows table = Rows.of("player", "item");
    players.forEach(player -> items.labels.forEach(item -> table.add(player, item)));
    return table.widened(columns, cells);
  }

  /** Takes each player's mean payoff and then each one's mean size, and each unit's share. */
  static void addMeans(
      Findings findings, Items items, List<String> players, double[] means, double[] shares) {
    Rows table = Rows.of("player", "mean_value", "mean_size");
    for (int player = 0; player < players.size(); player++) {
      table.add(players.get(player), means[player], means[players.size() + player]);
    }
    findings
        .table("players", table)
        .table("shares", byUnit(players, items, List.of("share"), unit -> List.of(shares[unit])))
        .present(page -> new GamePages(page, items.units(), players).ofShares(shares));
  }
}
