package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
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
 * each item's number of units. With players or periods, each row names its own too.
 */
final class ObservedSets {
  private static final Rule COUNT = Rule.whole(0, 1000);

  /** The name of the one agent of a table that only lists items. */
  private static final String ONLY = "1";

  final Names agents = new Names("agent");

  /** Whether it has a row for every agent, so that one without any is a slip, not an empty set. */
  final boolean isWide;

  private final Items items;

  /** Where each item's units start, and then their number. */
  private final int[] starts;

  private final List<BitSet> sets = new ArrayList<>();

  /** What a player or a period is called, and their names. */
  private final String copy;

  private final Optional<Names> copies;

  /** Of a wide table: by agent, the line of each of those, or 0. */
  private final List<long[]> lines = new ArrayList<>();

  /** The places of columns; -1 where there is none. */
  private final int key;

  private final int whose;
  private final int item;
  private final int[] counts;

  ObservedSets(TableSource source, ChoiceModel model) {
    items = model.items;
    starts = new int[items.names.size() + 1];
    IntStream.range(0, items.labels.size())
        .forEach(unit -> starts[items.levels.itemOf(unit) + 1] = unit + 1);
    copy = model.copy();
    copies = model.copies();
    InputTable table =
        source
            .by(Axis.of("agent", new Names("agent")), Axis.of("item", items.names))
            .named("agent", true)
            .stream(
                copies.isPresent()
                    ? List.of("agent", copy, "item", "chosen")
                    : List.of("agent", "item", "chosen"),
                items.names.all());
    whose = copies.isPresent() ? table.require(copy) : -1;
    item = items.names.find("item") < 0 ? table.find("item") : -1;
    key =
        item >= 0 && !table.has("agent") && item == (whose == 0 ? 1 : 0)
            ? -1
            : table.requireKey("agent");
    isWide = item < 0;
    counts =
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
    table.forEach(this::read);
    if (sets.isEmpty()) {
      throw table.headerError("there are no rows below the header");
    }
    for (int agent = 0; agent < lines.size(); agent++) {
      for (int own = 0; own < lines.get(agent).length; own++) {
        if (lines.get(agent)[own] == 0) {
          throw table.headerError(
              "agent "
                  + Messages.quote(agents.get(agent))
                  + " has no row for "
                  + copy
                  + " "
                  + Messages.quote(copies.orElseThrow().get(own)));
        }
      }
    }
    lines.clear();
  }

  private void read(InputRow row) {
    int agent = agents.add(key < 0 ? ONLY : row.newName(key));
    int own = copies.isPresent() ? row.lookUp(whose, copies.get()) : 0;
    if (agent == sets.size()) {
      sets.add(new BitSet(items.labels.size()));
    }
    int first = own * items.labels.size();
    if (!isWide) {
      if (!row.text(item).isEmpty() && !row.isForeign(item, items.names)) {
        add(
            sets.get(agent),
            first,
            row.lookUp(item, items.names),
            counts[0] < 0 ? 1 : count(row, counts[0]),
            row,
            item);
      }
      return;
    }
    if (agent == lines.size()) {
      lines.add(new long[copies.map(Names::size).orElse(1)]);
    }
    if (lines.get(agent)[own] > 0) {
      throw row.repeats(key, "agent " + Messages.quote(row.text(key)), lines.get(agent)[own]);
    }
    lines.get(agent)[own] = row.line();
    BitSet set = sets.get(agent);
    for (int at = 0; at < counts.length; at++) {
      double plain = row.plain(counts[at]);
      if (plain == 1) {
        set.set(first + starts[at]);
      } else if (plain != 0) {
        add(set, first, at, count(row, counts[at]), row, counts[at]);
      }
    }
  }

  /** Takes true and false too, as {@code solve} writes them. */
  private static int count(InputRow row, int column) {
    String text = Double.isNaN(row.plain(column)) ? row.text(column) : "";
    return text.equalsIgnoreCase("true")
        ? 1
        : text.equalsIgnoreCase("false") ? 0 : (int) row.number(column, COUNT);
  }

  private void add(BitSet set, int first, int own, int count, InputRow row, int column) {
    int end = first + starts[own + 1];
    int next = Math.min(set.nextClearBit(first + starts[own]), end);
    if (next + count > end) {
      int most = starts[own + 1] - starts[own];
      throw row.error(
          column,
          "this agent takes "
              + Messages.quote(items.names.get(own))
              + " more than "
              + (most == 1 ? "once" : most + " times"));
    }
    set.set(next, next + count);
  }

  /** Returns an agent's set, which is empty if it has no row. */
  ItemSet of(String agent) {
    int number = agents.find(agent);
    return number < 0 ? ItemSet.empty() : ItemSet.copyOf(sets.get(number));
  }
}
