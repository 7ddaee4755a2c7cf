package squeeze.io.internal.kinds.choice;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import squeeze.core.ItemSet;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.Axis;
import squeeze.io.internal.input.table.InputRow;
import squeeze.io.internal.input.table.InputTable;
import squeeze.io.internal.input.table.TableSource;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.language.Inputs;
import squeeze.io.internal.language.Traits;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.run.Call;
import squeeze.io.options.Verb;

/**
 * A table of agents, each with a name and any of a type, a weight, fixed costs, forced items, and
 * data that formulas name. It is streamed.
 */
final class AgentTable {
  /** Repeats are looked for among this many names, which bounds the memory. */
  private static final int NAMES_KEPT = 200_000;

  private static final Rule COST = Rule.FINITE.orInfinite();
  private static final Rule NUMBER = new Rule("a number", value -> !Double.isNaN(value));

  /** A row of it, here or on another machine. */
  interface Row {
    String text(int column);

    /** Returns a cell's number if that is known without its text, and otherwise NaN. */
    double plain(int column);

    double number(int column, Rule rule);

    InputException error(int column, String problem);
  }

  /** The model, with the names that this table gives bound to it. */
  final ChoiceModel model;

  /** The places of columns; -1 where there is none. */
  final int key;

  final int type;
  final int weight;
  private final int[] items;
  private final int[] numbers;
  private final int[] texts;

  private final InputTable table;
  private final Rule typeRule;

  /** By item, whether its column has had a cost, and a blank. */
  private final boolean[] priced;

  private final boolean[] blank;

  /** Reads the header. */
  AgentTable(TableSource source, ChoiceModel common, Call call) {
    ModelFile file = call.file();
    List<String> named =
        common.formulas == null ? List.of() : List.copyOf(new TreeSet<>(common.formulas.names()));
    Names names = common.items.names;
    table =
        source.by(Axis.of("agent", new Names("agent")), Axis.of("item", names)).stream(
            List.of("agent", "type"), Stream.concat(names.all().stream(), named.stream()).toList());
    key = table.requireKey("agent");
    type = table.find("type");
    Set<String> own =
        named.stream()
            .filter(
                name ->
                    name.equals(Inputs.AGENT)
                        || (!file.isOverridden(name)
                            && !file.isOverridden("parameters." + name)
                            && table.find(name) >= 0))
            .collect(Collectors.toSet());
    own.stream()
        .filter(name -> file.has("parameters." + name))
        .forEach(
            name ->
                table.warn(
                    "the column " + Messages.quote(name) + " takes the place of that parameter"));
    List<String> set =
        named.stream().filter(name -> !own.contains(name) && table.find(name) >= 0).toList();
    set.forEach(
        name ->
            table.warn(
                "the column "
                    + Messages.quote(name)
                    + " is ignored, since that name is set for all agents"));
    Set<Integer> taken =
        own.stream()
            .filter(name -> !name.equals(Inputs.AGENT))
            .map(table::find)
            .collect(Collectors.toSet());
    items =
        names.all().stream()
            .mapToInt(table::find)
            .map(at -> taken.contains(at) ? -1 : at)
            .toArray();
    boolean hasCosts =
        Arrays.stream(items).anyMatch(at -> at >= 0)
            && (common.items.listing.has(Inputs.FIXED_COST)
                || Arrays.stream(items).allMatch(at -> at >= 0));
    model = Population.bound(common, call, own, hasCosts);
    boolean weighs = !model.payoff.isPriced() || file.format() >= 2;
    weight = weighs && names.find("weight") < 0 ? table.optional("weight") : -1;
    numbers = places(model.formulas == null ? List.of() : model.formulas.inputs.numbers());
    texts = places(model.formulas == null ? List.of() : model.formulas.inputs.texts());
    typeRule = model.payoff.typeRule();
    table.readAsNumbers(
        Stream.of(new int[] {type, weight}, items, numbers).flatMapToInt(Arrays::stream).toArray());
    if (type < 0
        && Arrays.stream(items).allMatch(at -> at < 0)
        && own.isEmpty()
        && set.isEmpty()
        && !Population.isDrawn(call)
        && call.verb() != Verb.EVALUATE) {
      throw table.headerError("there is no column \"type\", nor one for any item's fixed cost");
    }
    for (int at = 0; at < table.header().size(); at++) {
      if (!table.isIndex(at) && !table.header().get(at).isEmpty()) {
        table.doubt(
            at,
            !weighs && Names.foldHeader(table.header().get(at)).equals("weight")
                ? "is ignored in a model file of format 1; write format = 2 there to weight the"
                    + " means and shares"
                : model.payoff.isPriced()
                    ? "is no item, and is ignored"
                    : "is in no formula, and is ignored");
      }
    }
    priced = new boolean[items.length];
    blank = new boolean[items.length];
  }

  private int[] places(List<Inputs.Need> needs) {
    return needs.stream()
        .mapToInt(
            need -> {
              int at =
                  need.isShock()
                      ? -1
                      : need.name().equals(Inputs.AGENT) ? key : table.find(need.name());
              if (at < 0 && !need.isShock()) {
                throw Shocks.missing(
                    need,
                    Messages.nearest(need.name(), table.header())
                        .map(
                            near ->
                                "rename the column " + Messages.quote(near) + " of " + table.name)
                        .orElse("give it in [parameters], or as a column of " + table.name));
              }
              return at;
            })
        .toArray();
  }

  /** Fills in an agent that starts as the model's own. */
  Agent read(Row row, Agent agent) {
    agent.type = type < 0 ? agent.type : row.number(type, typeRule);
    agent.weight = weight < 0 ? 1 : row.number(weight, Rule.NOT_NEGATIVE);
    boolean usesCosts = model.payoff.usesFixedCosts();
    for (int item = 0; item < items.length; item++) {
      if (items[item] >= 0
          && (!Double.isNaN(row.plain(items[item])) || !readStatus(row, item, agent))) {
        if (!usesCosts || blank[item]) {
          throw row.error(
              items[item],
              usesCosts
                  ? "a column of costs may have no blank cell"
                  : "no formula has fixed_cost[i], so this must be in, out or blank; put other"
                      + " numbers by agent and item in a table, as t[agent, i]");
        }
        agent.costs[item] = row.number(items[item], COST);
        priced[item] = true;
      }
    }
    Traits traits = agent.traits;
    for (int at = 0; at < numbers.length; at++) {
      traits.numbers[at] = numbers[at] < 0 ? traits.numbers[at] : row.number(numbers[at], NUMBER);
    }
    for (int at = 0; at < texts.length; at++) {
      traits.texts[at] = row.text(texts[at]);
    }
    return agent;
  }

  /** Tells whether the rows so far give an item its cost. */
  boolean prices(int item) {
    return priced[item];
  }

  /** Tells whether an item's cell is no cost, but forces it or leaves it free. */
  private boolean readStatus(Row row, int item, Agent agent) {
    String word = row.text(items[item]);
    ItemSet units = model.items.levels.copiesOf(item);
    if (word.equalsIgnoreCase("in")) {
      agent.forcedIn = agent.forcedIn.union(model.throughout(ItemSet.of(units.toArray()[0])));
    } else if (word.equalsIgnoreCase("out")) {
      agent.forcedOut = agent.forcedOut.union(model.throughout(units));
    } else if (Numbers.isMissing(word) && !priced[item]) {
      blank[item] = true;
    } else {
      return word.equalsIgnoreCase("free");
    }
    return true;
  }

  private record Local(InputRow row) implements Row {
    @Override
    public String text(int column) {
      return row.text(column);
    }

    @Override
    public double plain(int column) {
      return row.plain(column);
    }

    @Override
    public double number(int column, Rule rule) {
      return row.number(column, rule);
    }

    @Override
    public InputException error(int column, String problem) {
      return row.error(column, problem);
    }
  }

  /** Passes each agent, until the action returns false. */
  void forEachWhile(Agent start, Predicate<Agent> action) {
    Map<String, Long> lines = new HashMap<>();
    boolean hasCosts = Arrays.stream(items).anyMatch(at -> at >= 0);
    table.forEachWhile(
        row -> {
          Agent agent = hasCosts ? start.copy() : start.withOwnTraits();
          agent.name = row.newName(key);
          Long earlier =
              lines.size() < NAMES_KEPT
                  ? lines.putIfAbsent(agent.name, row.line())
                  : lines.get(agent.name);
          if (earlier != null) {
            throw row.repeats(key, "agent " + Messages.quote(agent.name), earlier);
          }
          return action.test(read(new Local(row), agent));
        });
    if (lines.isEmpty()) {
      throw table.headerError("there are no rows below the header");
    }
  }
}
