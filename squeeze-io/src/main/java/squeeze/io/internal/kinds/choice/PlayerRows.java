package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import squeeze.core.ItemSet;
import squeeze.io.Table;
import squeeze.io.internal.language.Players;
import squeeze.io.internal.output.result.NamedSet;

/** A game's table of agents, with a row for each player of each. It is worked out as it is read. */
final class PlayerRows implements Table {
  /** The columns that a game adds to it, here or on a cluster. */
  static final Set<String> COLUMNS = Set.of("player", "equilibrium", "sizes");

  private final Table games;
  private final Players players;
  private final Items items;

  /** The places of the type, which follows the keys, and of the first player's payoff. */
  private final int type;

  private final int payoffs;

  /** Takes a table with a row for each game, which ends in each player's payoff. */
  PlayerRows(Table games, Players players, Items items) {
    this.games = games;
    this.players = players;
    this.items = items;
    type = games.columns().indexOf("type");
    payoffs = games.columns().size() - players.names.size();
  }

  @Override
  public List<String> columns() {
    List<String> columns = new ArrayList<>(games.columns().subList(0, payoffs));
    columns.add(type + 4, "equilibrium");
    columns.add(type, "player");
    return columns;
  }

  @Override
  public long size() {
    return games.size() * players.names.size();
  }

  @Override
  public void forEachRow(Consumer<List<Object>> action) {
    forEachRow(size(), action);
  }

  @Override
  public void forEachRow(long limit, Consumer<List<Object>> action) {
    long[] left = {limit};
    games.forEachRow(
        limit / players.names.size() + 1,
        game -> {
          for (int player = 0; player < players.names.size() && left[0]-- > 0; player++) {
            ItemSet set = players.setOf(((NamedSet) game.get(type + 3)).set(), player);
            List<Object> row = new ArrayList<>(game.subList(0, type));
            row.addAll(
                List.of(
                    players.names.get(player),
                    game.get(type),
                    game.get(payoffs + player),
                    (long) set.size(),
                    items.of(set),
                    !((Double) game.get(type + 1)).isNaN()));
            row.addAll(game.subList(type + 4, payoffs));
            action.accept(Collections.unmodifiableList(row));
          }
        });
  }
}
