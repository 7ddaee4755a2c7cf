package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import squeeze.core.ItemSet;
import squeeze.io.Table;
import squeeze.io.internal.language.Horizon;
import squeeze.io.internal.output.result.NamedSet;

/**
 * The table of agents as a panel, with a row for each period of each. It is worked out as it is
 * read.
 */
final class PeriodRows implements Table {
  /** The columns that periods add to it, here or on a cluster. */
  static final Set<String> COLUMNS = Set.of("period", "payoff", "sizes");

  private final Table agents;
  private final Horizon horizon;
  private final Items items;
  private final List<String> byPeriod;

  /** The places of the type, which follows the keys, and of the first number of a period. */
  private final int type;

  private final int numbers;

  /**
   * Takes a table with a row for each agent, which ends in all periods' numbers of each of some
   * names.
   */
  PeriodRows(Table agents, Horizon horizon, Items items, List<String> byPeriod) {
    this.agents = agents;
    this.horizon = horizon;
    this.items = items;
    this.byPeriod = byPeriod;
    type = agents.columns().indexOf("type");
    numbers = agents.columns().size() - byPeriod.size() * horizon.names.size();
  }

  @Override
  public List<String> columns() {
    List<String> columns = new ArrayList<>(agents.columns().subList(0, numbers));
    columns.add(type, "period");
    columns.addAll(byPeriod);
    return columns;
  }

  @Override
  public long size() {
    return agents.size() * horizon.names.size();
  }

  @Override
  public void forEachRow(Consumer<List<Object>> action) {
    forEachRow(size(), action);
  }

  @Override
  public void forEachRow(long limit, Consumer<List<Object>> action) {
    int count = horizon.names.size();
    long[] left = {limit};
    agents.forEachRow(
        limit / count + 1,
        agent -> {
          for (int period = 0; period < count && left[0]-- > 0; period++) {
            ItemSet set = horizon.periods.setOf(((NamedSet) agent.get(type + 3)).set(), period);
            List<Object> row = new ArrayList<>(agent.subList(0, numbers));
            row.set(type + 2, (long) set.size());
            row.set(type + 3, items.of(set));
            row.add(type, horizon.names.get(period));
            for (int at = numbers + period; at < agent.size(); at += count) {
              row.add(agent.get(at));
            }
            action.accept(Collections.unmodifiableList(row));
          }
        });
  }
}
