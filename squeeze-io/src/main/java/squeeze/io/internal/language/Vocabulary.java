package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Levels;
import squeeze.core.Range;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.Table;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.ArrayTable;
import squeeze.io.internal.input.table.Axis;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Rule;

/**
 * The names that a model file gives its formulas, and the tables behind them, which are read when
 * first used.
 */
final class Vocabulary {
  static final List<String> SECTIONS =
      List.of("parameters", "definitions", "shocks", "dimensions", "tables", "unknowns");
  static final Set<String> RESERVED = Set.of("S", "z", "items", "agent", "payoff");

  private static final Rule NUMBER = new Rule("a number", value -> !Double.isNaN(value));

  final ModelFile file;
  final Listing items;
  final Levels levels;

  /** Whether it has {@code players}. */
  final boolean isGame;

  /** Whether it has {@code periods}. */
  final boolean hasPeriods;

  /** The columns of the agents table, which take the place of parameters of their names. */
  final Set<String> own;

  final Inputs inputs = new Inputs();
  final List<String> parameters = new ArrayList<>();
  final Set<String> used = new HashSet<>();

  /** Those that stand alone, for one number or text. */
  final Set<String> names = new HashSet<>();

  /** The columns in use that have a blank cell, for the message if something is undefined. */
  final Set<String> blanks = new LinkedHashSet<>();

  /** The arrays in use, by name. */
  final Map<String, Set<ArrayTable>> bound = new HashMap<>();

  /** The section of each name. */
  private final Map<String, String> sections = new LinkedHashMap<>();

  private final Set<String> looped = new LinkedHashSet<>();

  /** The columns of numbers in use, by their table's name and their own. */
  private final Map<List<String>, double[]> columns = new LinkedHashMap<>();

  private final Set<String> arrays = new HashSet<>();
  private final Set<String> subscripted = new TreeSet<>();
  private final Map<Integer, int[]> firstUnits = new ConcurrentHashMap<>();
  private @Nullable Unknowns unknowns;
  private @Nullable Horizon horizon;

  Vocabulary(ModelFile file, Listing items, Levels levels, Use use, List<String> known) {
    this.file = file;
    this.items = items;
    this.levels = levels;
    own = use.own();
    isGame = known.equals(SECTIONS) && Players.areIn(file);
    hasPeriods = known.equals(SECTIONS) && Horizon.isIn(file);
    if (hasPeriods && (isGame || !file.keysUnder("unknowns").isEmpty())) {
      throw file.error(
          Horizon.ALL,
          "a model cannot yet have both periods and "
              + (isGame
                  ? "players; give rivals' sets as data, in a table by period"
                  : "[unknowns]; give prices as data, in a table by period"));
    }
    looped.addAll(hasCopies() ? List.of(copies()) : List.of());
    subscripted.addAll(hasPeriods ? List.of(Horizon.AFTER, Horizon.PROBABILITY) : List.of());

    for (String section : known) {
      for (String key : file.keysUnder(section)) {
        String name =
            section.equals("shocks") || section.equals("unknowns")
                ? key.replaceFirst("\\.[^.]*$", "")
                : key;
        String earlier = sections.putIfAbsent(name, section);
        if (RESERVED.contains(name)
            || isWord(name)
            || (earlier != null && !earlier.equals(section))) {
          throw file.error(
              section + "." + key,
              "the name "
                  + Messages.quote(name)
                  + " is taken"
                  + (earlier == null
                      ? " by the language"
                          + (hasPeriods && name.matches("periods|discount")
                              ? "; give it above the first section"
                              : "")
                      : " in [" + earlier + "]"));
        }
      }
    }
  }

  /** Tells whether the set has a copy of the items for each player, or for each period. */
  boolean hasCopies() {
    return isGame || hasPeriods;
  }

  /** Returns the name of their table. */
  String copies() {
    return isGame ? Players.ALL : Horizon.ALL;
  }

  /** Returns the name of the one that a formula speaks of. */
  String copy() {
    return isGame ? Players.ONE : Horizon.ONE;
  }

  /** Returns a formula within a loop over those, if there are any. */
  Syntax ofEach(Syntax formula) {
    return hasCopies() ? formula.forEach(copy(), copies()) : formula;
  }

  /** Tells whether players or periods have taken a name. */
  boolean isWord(String name) {
    return (isGame && Players.WORDS.contains(name)) || (hasPeriods && Horizon.WORDS.contains(name));
  }

  /** Tells whether a name stands for a set. */
  boolean isSet(String name) {
    return name.equals("S") || (hasPeriods && name.equals(Horizon.PREVIOUS));
  }

  /** Returns the periods. All formulas must have been surveyed. */
  Horizon horizon() {
    if (horizon == null) {
      horizon = new Horizon(this);
    }
    return horizon;
  }

  /** Returns the number of a key that holds for all agents. */
  Node parameter(Site site, String name, String key) {
    if (!parameters.contains(key)) {
      parameters.add(key);
    }
    return Input.parameter(site, name, key, parameters.indexOf(key));
  }

  /** Notes which tables a formula loops over, and which columns it may want of them. */
  void survey(Syntax formula) {
    formula.walk(
        piece -> {
          piece.loops().stream()
              .map(loop -> loop.range().word())
              .filter(name -> isListing(name) && !name.equals("items"))
              .forEach(looped::add);
          if (piece.is(Syntax.Form.SUBSCRIPTED) && !(hasCopies() && isSet(piece.word()))) {
            (sections.containsKey(piece.word()) ? arrays : subscripted).add(piece.word());
          }
        });
  }

  /**
   * Returns an item's place, or -1 if it is ruled out and has a blank, which is known only once all
   * formulas are bound.
   */
  Place amongComplete(Place item) {
    Names names = items.labels;
    Set<String> incomplete = file.reading.incomplete();
    return IntStream.range(0, names.size()).noneMatch(names::isRuledOut)
        ? item
        : item.through(at -> names.isRuledOut(at) && incomplete.contains(names.get(at)) ? -1 : at);
  }

  /**
   * Returns where each item's units start, and then their number, in so many copies of the items.
   */
  int[] firstUnits(int copies) {
    return firstUnits.computeIfAbsent(copies, this::listFirstUnits);
  }

  private int[] listFirstUnits(int copies) {
    int count = items.labels.size();
    int[] firsts = new int[copies * count + 1];
    for (int unit = 0, each = levels.copies(); unit < copies * each; unit++) {
      firsts[unit / each * count + levels.itemOf(unit % each) + 1] = unit + 1;
    }
    return firsts;
  }

  boolean is(String name, String section) {
    return section.equals(sections.get(name));
  }

  /** Tells whether a loop may run over a name. */
  boolean isListing(String name) {
    return name.equals("items")
        || is(name, "tables")
        || (hasCopies() && name.equals(copies()))
        || (name.equals("agents") && Keys.isModelKey(file, name));
  }

  /** Returns the tables that a key such as {@code per} names, if it is given. */
  List<Listing> axes(String key) {
    for (String name : file.texts(key)) {
      if (!isListing(name)) {
        throw file.error(
            key,
            Messages.unknown(
                "table", name, Stream.concat(Stream.of("items"), in("tables").stream()).toList()));
      }
    }
    return file.texts(key).stream().map(this::listing).toList();
  }

  /** Returns the unknowns. All formulas must have been surveyed. */
  Unknowns unknowns() {
    if (unknowns == null) {
      unknowns = new Unknowns(this);
    }
    return unknowns;
  }

  /** Returns the names in some sections. */
  List<String> in(String... wanted) {
    return sections.keySet().stream()
        .filter(name -> Stream.of(wanted).anyMatch(section -> is(name, section)))
        .toList();
  }

  Listing listing(String name) {
    used.add(name);
    return read(name);
  }

  private Listing read(String name) {
    List<String> wanted = List.copyOf(subscripted);
    return name.equals("items")
        ? items
        : file.shared(
            List.of("listing", name, wanted),
            part -> Listing.read(part.table(keyOfTable(name)), wanted));
  }

  String keyOfTable(String name) {
    return is(name, "tables") ? "tables." + name : name;
  }

  /** Returns a table with its columns as they are at some numbers. */
  Table tableAt(Listing listing, Given given) {
    Map<String, double[]> own = new HashMap<>();
    columns.forEach(
        (column, numbers) -> {
          if (column.get(0).equals(listing.name)) {
            own.put(column.get(1), given.changed.getOrDefault(String.join(".", column), numbers));
          }
        });
    return listing.with(
        own, file.has("read.decimal") && file.text("read.decimal").strip().equals(","));
  }

  /** Returns the items, and the tables that are looped over. */
  List<Listing> listings() {
    return Stream.concat(Stream.of("items"), looped.stream()).map(this::listing).toList();
  }

  /**
   * Returns a table that has a column, although no formula loops over it, as one of regions may
   * that only a column of the items leads to.
   */
  Optional<Listing> idleOwner(String column) {
    for (String name : in("tables")) {
      try {
        if (!arrays.contains(name) && read(name).has(column)) {
          return Optional.of(listing(name));
        }
      } catch (InputException noListing) {
        // It is then not the column's table, and the column is reported as unknown.
      }
    }
    return Optional.empty();
  }

  double[] numbers(Listing listing, String column) {
    double[] numbers =
        file.shared(
            List.of("numbers", listing, column), part -> listing.numbers(column, part.reading));
    IntStream.range(0, numbers.length)
        .filter(at -> Double.isNaN(numbers[at]))
        .boxed()
        .min(Comparator.comparing(listing.labels::isRuledOut))
        .ifPresent(
            at -> blanks.add(column + " is blank for " + Messages.quote(listing.labels.get(at))));
    columns.put(List.of(listing.name, column), numbers);
    return numbers;
  }

  double value(String key) {
    return file.number(key, NUMBER);
  }

  double[] values() {
    return parameters.stream().mapToDouble(this::value).toArray();
  }

  /** A column goes by its own name, unless something else has that too. */
  private String nameOf(List<String> column) {
    String name = column.get(1);
    boolean shared =
        names.contains(name)
            || columns.keySet().stream().filter(other -> other.get(1).equals(name)).count() > 1;
    return shared ? String.join(".", column) : name;
  }

  /** Returns by name the parameters and columns in use, as numbers to be moved within bounds. */
  Map<String, Block> blocks(Range bounds) {
    Map<String, Block> all = new LinkedHashMap<>();
    for (String key : parameters) {
      String name = key.replaceFirst("^parameters\\.", "");
      all.put(name, Block.parameter(name, key, all.size(), bounds));
    }
    columns.forEach(
        (column, numbers) ->
            all.put(
                nameOf(column),
                Block.column(
                    nameOf(column),
                    String.join(".", column),
                    read(column.get(0)),
                    numbers,
                    bounds)));
    all.values().removeIf(block -> hasPeriods && block.key.equals(Horizon.CHANCES));
    return all;
  }

  /**
   * Returns an array as numbers to be moved, unless it is unused, or is read under two sets of
   * labels and so has no one layout.
   */
  Optional<Block> arrayBlock(String name, Range bounds) {
    return Optional.ofNullable(bound.get(name))
        .filter(tables -> tables.size() == 1)
        .map(tables -> new Block(name, tables.iterator().next(), bounds));
  }

  /** Returns the numbers that some fields give, under the names of {@link #fields}. */
  Given given(Fields fields) {
    TreeMap<String, double[]> changed = new TreeMap<>();
    Stream.concat(
            columns.keySet().stream(),
            Stream.of(List.of("items", Inputs.FIXED_COST))
                .filter(own -> items.has(Inputs.FIXED_COST)))
        .forEach(
            column ->
                Stream.of(String.join(".", column), column.get(1))
                    .filter(fields::has)
                    .findFirst()
                    .filter(name -> fields.axes(name).size() == 1)
                    .ifPresent(name -> changed.put(String.join(".", column), fields.all(name))));
    bound.keySet().stream()
        .filter(fields::has)
        .forEach(name -> changed.put(name, fields.all(name)));
    return new Given(
        parameters.stream()
            .mapToDouble(
                key -> {
                  String name = key.replaceFirst("^parameters\\.", "");
                  return fields.has(name) ? fields.get(name) : value(key);
                })
            .toArray(),
        changed);
  }

  Fields fields() {
    double[] values = values();
    Fields fields = Fields.NONE;
    for (int at = 0; at < values.length; at++) {
      fields =
          fields.withVector(
              parameters.get(at).replaceFirst("^parameters\\.", ""),
              List.of(),
              hasPeriods && parameters.get(at).equals(Horizon.DISCOUNT) ? Rule.POSITIVE : NUMBER,
              values[at]);
    }
    for (Map.Entry<List<String>, double[]> column : columns.entrySet()) {
      Names labels = read(column.getKey().get(0)).labels;
      fields =
          fields.withVector(
              nameOf(column.getKey()),
              List.of(Axis.of(labels.kind, labels)),
              new Rule("a number", value -> true),
              column.getValue());
    }
    for (String name : Scenario.changes(file)) {
      // An array that is read under two sets of labels has no one layout.
      if (bound.getOrDefault(name, Set.of()).size() == 1) {
        ArrayTable table = Objects.requireNonNull(bound.get(name)).iterator().next();
        fields =
            fields.withVector(
                name, table.axes(), new Rule("a number", value -> true), table.dense());
      }
    }
    return fields;
  }

  String[] texts(Listing listing, String column) {
    return file.shared(
        List.of("texts", listing, column), part -> listing.texts(column, part.reading));
  }

  /** Takes for each subscript the list that it runs over, if it does. */
  ArrayTable array(String name, List<Optional<Names>> axes) {
    used.add(name);
    ArrayTable table =
        file.shared(
            List.of("array", name, axes),
            part ->
                new ArrayTable(
                    part.table("tables." + name),
                    axes.stream().map(axis -> axis.orElseGet(() -> new Names("label"))).toList()));
    bound.computeIfAbsent(name, unused -> new HashSet<>()).add(table);
    return table;
  }

  /** Returns the key that gives a name one value for all agents, if any does. */
  Optional<String> keyOf(String name) {
    used.add(name);
    names.add(name);
    return own.contains(name)
        ? Optional.empty()
        : file.isOverridden(name) && Keys.maySet(name)
            ? Optional.of(name)
            : is(name, "parameters") ? Optional.of("parameters." + name) : Optional.empty();
  }
}
