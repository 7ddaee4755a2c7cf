package squeeze.io.internal.input.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.table.Axis;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.input.table.Reading;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;

/** A named list of changes to a model's numbers, in the notation that every kind shares. */
public final class Scenario {
  /** The keys that say how a change is made. */
  public static final List<String> OPERATIONS = List.of("set", "add", "scale");

  /**
   * The field of a market that has the number of each firm's home among the regions, or -1. No
   * scenario changes it.
   */
  public static final String HOME = "home region";

  /** The key of the changes whose amounts {@code optimize} chooses. */
  public static final String INSTRUMENTS = "instruments";

  /** Where it puts them with their amounts, to follow the changes of any scenario. */
  private static final String CHOSEN = INSTRUMENTS + ".chosen";

  /** The keys of the changes that a game makes to its players, and checks itself. */
  public static final List<String> ON_PLAYERS = List.of("order", "remove", "hold", "fix");

  /**
   * A built-in scenario that a model's own of this name replaces, since released models may have
   * one.
   */
  private static final String YIELDS = "top-up";

  private Scenario() {}

  /**
   * Returns the scenario that {@code --scenario} names, among the model file's and the built-in
   * ones.
   */
  public static String chosen(ModelFile model, Options options, List<String> builtIn) {
    if (model.has(CHOSEN) && !options.has(Option.SCENARIO)) {
      return "";
    }
    List<String> known =
        Stream.concat(builtIn.stream(), model.keysUnder("scenarios").stream()).distinct().toList();
    String name =
        options
            .get(Option.SCENARIO)
            .orElseThrow(
                () ->
                    new InputException("compare needs --scenario; " + Messages.suggest("", known)));
    if (!known.contains(name)) {
      throw new InputException("--scenario: " + Messages.unknown("scenario", name, known));
    }
    if (builtIn.contains(name) && !name.equals(YIELDS) && model.has("scenarios." + name)) {
      throw model.error("scenarios." + name, "this name is built in; give your scenario another");
    }
    return name;
  }

  /** Returns the changes of all scenarios. */
  public static Stream<ModelFile> all(ModelFile model) {
    return model.keysUnder("scenarios").stream()
        .flatMap(name -> model.sections("scenarios." + name).stream());
  }

  /**
   * Returns the sections of a model's instruments. A formula's parameter may have that name too.
   */
  public static List<ModelFile> instruments(ModelFile model) {
    return model.has(INSTRUMENTS)
            && !(model.isOverridden(INSTRUMENTS)
                && !(model.plain(INSTRUMENTS) instanceof List
                    || model.plain(INSTRUMENTS) instanceof Map))
        ? model.sections(INSTRUMENTS)
        : List.of();
  }

  /** Returns the keys of a model in which some changes follow those of every scenario. */
  public static Keys followedBy(Keys model, List<Keys> changes) {
    return model.with(CHOSEN, changes, INSTRUMENTS);
  }

  /** Returns a scenario's changes; none of its own if it is built in. */
  public static List<ModelFile> named(ModelFile model, String name) {
    return Stream.of("scenarios." + name, CHOSEN)
        .filter(model::has)
        .flatMap(key -> model.sections(key).stream())
        .toList();
  }

  /** Returns the names of whatever any scenario or instrument changes. */
  public static List<String> changes(ModelFile model) {
    return Stream.concat(all(model), instruments(model).stream())
        .filter(change -> change.has("change"))
        .map(change -> change.text("change"))
        .distinct()
        .toList();
  }

  /** Only a model that is solved as a whole has something to hold at the baseline's. */
  private static boolean mayHold(ModelFile model) {
    return !model.keysUnder("unknowns").isEmpty() || !model.keysUnder("aggregates").isEmpty();
  }

  /**
   * Warns of what is set for this run in a scenario or an instrument that the run neither uses nor
   * writes.
   */
  public static void warnOfIdle(ModelFile model, Verb verb, Options options, Reading reading) {
    for (String key :
        Set.of(Verb.CHECK, Verb.CALIBRATE, Verb.ESTIMATE).contains(verb)
            ? List.<String>of()
            : ChangeKeys.changed(model.keys.entries())) {
      if (key.equals(INSTRUMENTS)
          ? verb != Verb.OPTIMIZE
          : !options
              .get(Option.SCENARIO)
              .equals(Optional.of(key.substring(key.indexOf('.') + 1)))) {
        reading.warn(
            "what is set in "
                + Messages.printable(key)
                + " has no effect here; it is for "
                + (key.equals(INSTRUMENTS) ? "optimize" : "a run with that --scenario"));
      }
    }
  }

  /** Checks every scenario of the model file. */
  public static void checkAll(ModelFile model, Fields fields) {
    model.keysUnder("scenarios").forEach(name -> apply(model, name, fields));
  }

  /**
   * Returns the fields after each of a scenario's changes in turn; as they are if the file has none
   * such.
   */
  public static Fields apply(ModelFile model, String name, Fields baseline) {
    Fields fields = baseline;
    for (ModelFile change : named(model, name)) {
      if (Keys.isModelKey(model, "players") && ON_PLAYERS.stream().anyMatch(change::has)) {
        continue;
      }
      if (!change.has("hold") || !mayHold(model)) {
        fields = change(change, fields, model.reading, Map.of());
      } else if (change.has("change")) {
        fields =
            change(
                change,
                fields,
                model.reading,
                Map.of("hold", labels -> true, "relax", labels -> true));
      } else {
        change.allowOnly(List.of("hold", "relax"));
      }
    }
    return fields;
  }

  /**
   * Returns the fields after one change.
   *
   * @param more further keys that select, each with the labels that it does
   */
  public static Fields change(
      ModelFile change, Fields fields, Reading reading, Map<String, Predicate<int[]>> more) {
    String name =
        fields.has(change.text("change")) && !change.text("change").equals(HOME)
            ? change.text("change")
            : change.word(
                "change", fields.names().stream().filter(own -> !own.equals(HOME)).toList());
    List<Axis> axes = fields.axes(name);
    boolean pairs = isForeign(fields, axes).isPresent();
    if (!pairs && change.has("foreign") && areRoutes(axes)) {
      throw change.error(
          "foreign", "this needs the column home in the table of firms, under format = 3");
    }
    change.allowOnly(
        Stream.of(
                List.of("change"),
                OPERATIONS,
                List.copyOf(more.keySet()),
                axes.stream().map(Axis::column).toList(),
                pairs ? List.of("foreign") : List.<String>of())
            .flatMap(List::stream)
            .toList());
    List<String> given = OPERATIONS.stream().filter(change::has).toList();
    if (given.size() != 1) {
      throw change.error("change", "give exactly one of set, add and scale");
    }
    String operation = given.get(0);
    double amount =
        change.number(operation, operation.equals("set") ? Rule.FINITE.orInfinite() : Rule.FINITE);
    if (!operation.equals("scale") && Fields.isHighTariff(name, amount)) {
      reading.warn(change.where(operation) + ": " + Fields.TARIFFS);
    }
    Predicate<int[]> selected =
        more.values().stream().reduce(selection(change, fields, name), Predicate::and);
    // What is closed or unlimited stays so unless it is set, or a capacity is scaled to nothing.
    boolean empties = amount == 0 && name.equals("capacity");
    DoubleUnaryOperator after =
        switch (operation) {
          case "set" -> old -> amount;
          case "add" -> old -> old + amount;
          default ->
              old -> Double.isInfinite(old) && !empties ? old : amount == 0 ? 0 : old * amount;
        };
    return fields.changed(
        name,
        (labels, old) -> selected.test(labels) ? after.applyAsDouble(old) : old,
        breach -> change.error(operation, "this makes " + change.text("change") + " " + breach));
  }

  /** Returns which rows of a field a change selects. */
  public static Predicate<int[]> selection(ModelFile change, Fields fields, String name) {
    List<Axis> axes = fields.axes(name);
    Predicate<int[]> selected = selection(change, axes);
    boolean foreign = change.flag("foreign", true);
    return change.has("foreign")
        ? selected.and(
            isForeign(fields, axes)
                .map(test -> foreign ? test : test.negate())
                .orElse(labels -> true))
        : selected;
  }

  /**
   * Returns which rows are foreign, if the rows are pairs of countries, or routes of firms that
   * have homes.
   */
  private static Optional<Predicate<int[]>> isForeign(Fields fields, List<Axis> axes) {
    if (axes.size() == 2 && axes.get(0).column().equals("from")) {
      return Optional.of(labels -> labels[0] != labels[1]);
    }
    return fields.has(HOME) && areRoutes(axes)
        ? Optional.of(labels -> fields.get(HOME, labels[0], labels[1]) != labels[2])
        : Optional.empty();
  }

  private static boolean areRoutes(List<Axis> axes) {
    return axes.stream().map(Axis::column).toList().equals(List.of("period", "firm", "region"));
  }

  /** Returns which labels of some axes a change names. */
  public static Predicate<int[]> selection(ModelFile change, List<Axis> axes) {
    Predicate<int[]> selected = labels -> true;
    for (Axis axis : axes) {
      int k = axes.indexOf(axis);
      Set<Integer> named =
          change.texts(axis.column()).stream()
              .map(label -> axis.names().require(label, () -> change.where(axis.column())))
              .collect(Collectors.toSet());
      selected =
          change.has(axis.column()) ? selected.and(labels -> named.contains(labels[k])) : selected;
    }
    return selected;
  }
}
