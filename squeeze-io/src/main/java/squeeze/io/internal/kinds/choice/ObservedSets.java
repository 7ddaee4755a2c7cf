package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import squeeze.core.ItemSet;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.Table;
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

  /** What messages call the table. */
  final String name;

  private final boolean isInMemory;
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
    TableSource labelled =
        source.by(Axis.of("agent", new Names("agent")), Axis.of("item", items.names));
    isInMemory = source.origin() instanceof Table;
    boolean isList =
        labelled.origin() instanceof Table own
            && !own.columns().contains("agent")
            && own.columns().indexOf("item") == 0;
    InputTable table =
        (isList ? labelled : labelled.named("agent", true))
            .stream(
                copies.isPresent()
                    ? List.of("agent", copy, "item", "chosen")
                    : List.of("agent", "item", "chosen"),
                items.names.all());
    name = table.name;
    whose = copies.isPresent() ? table.require(copy) : -1;
    item = items.names.find("item") < 0 ? table.find("item") : -1;
    key =
        item >= 0 && !table.has("agent") && item == (whose == 0 ? 1 : 0)
            ? -1
            : table.requireKey("agent");
    isWide = item < 0;
    counts =
        isWide
            ? items.names.all().stream().mapToInt(own -> column(table, own)).toArray()
            : new int[] {table.optional("chosen")};
    table.readAsNumbers(counts);
    for (int at = 0; at < table.header().size(); at++) {
      if (!table.isIndex(at)
          && !table.header().get(at).matches("|draw|fixed_cost|marginal_value")) {
        table.doubt(
            at,
            isWide || counts[0] >= 0
                ? "is ignored; what is known of the agents goes in --agents"
                : "is ignored, and every row counts as chosen; if it says whether, call it"
                    + " \"chosen\"");
      }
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

  private int column(InputTable table, String own) {
    if (!table.has(own)) {
      List<String> others =
          table.header().stream().filter(header -> items.names.find(header) < 0).toList();
      throw table.headerError(
          "there is no column "
              + Messages.quote(own)
              + Messages.nearest(own, others)
                  .map(near -> "; is it " + Messages.quote(near) + "?")
                  .orElse(
                      "; give a column for each item, or one column \"item\", as simulate --choices"
                          + " does"));
    }
    return table.require(own);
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

  private static int count(InputRow row, int column) {
    return (int) row.number(column, COUNT);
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

  /**
   * Returns the sets of some agents. One set that has no agent is everyone's, and the rows of an
   * array go in their order. Otherwise they go by name, and an agent who has no row has chosen
   * nothing.
   */
  List<ItemSet> of(List<String> names, String where, Consumer<String> warn) {
    if (key < 0) {
      return Collections.nCopies(names.size(), ItemSet.copyOf(sets.get(0)));
    }
    int[] rows = names.stream().mapToInt(agents::find).toArray();
    int[] unseen = IntStream.range(0, rows.length).filter(at -> rows[at] < 0).toArray();
    if (isInMemory && unseen.length == rows.length && rows.length == sets.size() && areNumbered()) {
      return sets.stream().map(ItemSet::copyOf).toList();
    }
    if (rows.length - unseen.length != agents.size()) {
      Names known = Names.of("agent", names);
      agents.all().forEach(own -> known.require(own, () -> where));
    }
    if (unseen.length > 0 && isWide) {
      throw new InputException(
          where + ": there is no row for agent " + Messages.quote(names.get(unseen[0])));
    }
    if (unseen.length > 0) {
      warn.accept(
          unseen.length
              + " of the agents have no row in "
              + name
              + ", and count as having chosen nothing");
    }
    return Arrays.stream(rows)
        .mapToObj(row -> row < 0 ? ItemSet.empty() : ItemSet.copyOf(sets.get(row)))
        .toList();
  }

  private boolean areNumbered() {
    int first = agents.get(0).equals("0") ? 0 : 1;
    return IntStream.range(0, agents.size())
        .allMatch(at -> agents.get(at).equals(String.valueOf(first + at)));
  }
}
