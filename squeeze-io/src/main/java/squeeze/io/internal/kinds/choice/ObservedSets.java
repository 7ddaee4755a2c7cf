package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import squeeze.core.ItemSet;
import squeeze.io.Messages;
import squeeze.io.internal.input.table.Axis;
import squeeze.io.internal.input.table.InputRow;
import squeeze.io.internal.input.table.InputTable;
import squeeze.io.internal.input.table.TableSource;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Rule;

/**
 * The sets that agents were seen to choose: long, with a row for each agent and item, or wide, with
 * each item's number of units.
 */
final class ObservedSets {
  final Names agents = new Names("agent");

  /** Whether it has a row for every agent, so that one without any is a slip, not an empty set. */
  final boolean isWide;

  private final Items items;
  private final List<BitSet> sets = new ArrayList<>();

  /** With periods, each row names its period too. */
  ObservedSets(TableSource source, ChoiceModel model) {
    items = model.items;
    Optional<Names> periods = model.horizon().map(own -> own.names);
    InputTable table =
        source
            .by(Axis.of("agent", new Names("agent")), Axis.of("item", items.names))
            .named("agent", true)
            .open(
                periods.isPresent()
                    ? List.of("agent", "period", "item", "chosen")
                    : List.of("agent", "item", "chosen"),
                items.names.all());
    int when = periods.isPresent() ? table.require("period") : -1;
    int key = table.requireKey("agent");
    int item = items.names.find("item") < 0 ? table.find("item") : -1;
    isWide = item < 0;
    int[] counts =
        isWide
            ? items.names.all().stream().mapToInt(table::require).toArray()
            : new int[] {table.optional("chosen")};
    table.readAsNumbers(counts);
    if (!isWide && counts[0] < 0) {
      IntStream.range(0, table.header().size())
          .filter(at -> !table.isIndex(at) && !table.header().get(at).equals("draw"))
          .forEach(
              at ->
                  table.doubt(
                      at,
                      "is ignored, and every row counts as chosen; if it says whether, call it"
                          + " \"chosen\""));
    }
    Map<List<Integer>, Long> lines = new HashMap<>();
    table.forEach(
        row -> {
          int agent = agents.add(row.newName(key));
          int period = periods.map(names -> row.lookUp(when, names)).orElse(0);
          Long earlier = isWide ? lines.putIfAbsent(List.of(agent, period), row.line()) : null;
          if (earlier != null) {
            throw row.repeats(key, "agent " + Messages.quote(row.text(key)), earlier);
          }
          if (agent == sets.size()) {
            sets.add(new BitSet());
          }
          for (int at = 0;
              at < counts.length
                  && (isWide || !(row.text(item).isEmpty() || row.isForeign(item, items.names)));
              at++) {
            add(
                sets.get(agent),
                period * items.labels.size(),
                isWide ? at : row.lookUp(item, items.names),
                counts[at] < 0 ? 1 : (int) row.number(counts[at], Rule.whole(0, 1000)),
                row,
                isWide ? counts[at] : item);
          }
        });
    if (sets.isEmpty()) {
      throw table.headerError("there are no rows below the header");
    }
    for (int at = 0;
        isWide && periods.isPresent() && at < sets.size() * periods.get().size();
        at++) {
      int count = periods.get().size();
      if (!lines.containsKey(List.of(at / count, at % count))) {
        throw table.headerError(
            "agent "
                + Messages.quote(agents.get(at / count))
                + " has no row for period "
                + Messages.quote(periods.get().get(at % count)));
      }
    }
  }

  private void add(BitSet set, int first, int item, int count, InputRow row, int column) {
    int[] units =
        count == 0
            ? new int[0]
            : items.levels.copiesOf(item).stream().map(unit -> first + unit).toArray();
    int next = count == 0 ? 0 : Math.min(set.nextClearBit(units[0]), units[0] + units.length);
    if (count > 0 && next + count > units[0] + units.length) {
      throw row.error(
          column,
          "this agent takes "
              + Messages.quote(items.names.get(item))
              + " more than "
              + (units.length == 1 ? "once" : units.length + " times"));
    }
    set.set(next, next + count);
  }

  /** Returns an agent's set, which is empty if it has no row. */
  ItemSet of(String agent) {
    return agents.find(agent) < 0 ? ItemSet.empty() : ItemSet.copyOf(sets.get(agents.find(agent)));
  }
}
