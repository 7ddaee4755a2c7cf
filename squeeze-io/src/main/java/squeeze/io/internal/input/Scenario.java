package squeeze.io.internal.input;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.io.InputException;
import squeeze.io.internal.Messages;
import squeeze.io.internal.Session;
import squeeze.io.internal.output.TextOutput;

/** A named list of changes to a model's numbers, in the notation that every kind shares. */
public final class Scenario {
  private static final List<String> OPERATIONS = List.of("set", "add", "scale");

  private Scenario() {}

  /**
   * Returns the scenario that {@code --scenario} names, among the model file's and the built-in
   * ones.
   */
  public static String chosen(ModelFile model, Session session, List<String> builtIn) {
    List<String> known =
        Stream.concat(builtIn.stream(), model.keysUnder("scenarios").stream()).toList();
    String name =
        session
            .request
            .option("scenario")
            .orElseThrow(
                () ->
                    new InputException("compare needs --scenario; " + Messages.suggest("", known)));
    if (!known.contains(name)) {
      throw new InputException("--scenario: " + Messages.unknown("scenario", name, known));
    }
    if (builtIn.contains(name) && model.has("scenarios." + name)) {
      throw model.error("scenarios." + name, "this name is built in; give your scenario another");
    }
    return name;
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
    Fields fields = baseline.copy();
    if (model.has("scenarios." + name)) {
      model.sections("scenarios." + name).forEach(change -> change(change, fields));
    }
    return fields;
  }

  private static void change(ModelFile change, Fields fields) {
    Fields.Field field = fields.field(change.word("change", List.copyOf(fields.names())));
    List<Axis> axes = field.axes;
    boolean pairs = axes.size() == 2 && axes.get(0).column().equals("from");
    change.allowOnly(
        Stream.of(
                List.of("change"),
                OPERATIONS,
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
    List<Set<Integer>> selected =
        axes.stream()
            .map(
                axis ->
                    change.texts(axis.column()).stream()
                        .map(
                            label -> axis.names().require(label, () -> change.where(axis.column())))
                        .collect(Collectors.toSet()))
            .toList();
    boolean foreign = change.flag("foreign", true);
    for (int cell = 0; cell < field.values.length; cell++) {
      int[] labels = Fields.labels(axes, cell);
      if (IntStream.range(0, labels.length)
              .allMatch(
                  k -> !change.has(axes.get(k).column()) || selected.get(k).contains(labels[k]))
          && (!change.has("foreign") || foreign == (labels[0] != labels[1]))) {
        double old = field.values[cell];
        // What is closed or unlimited stays so unless it is set, or a capacity is scaled to
        // nothing.
        boolean stays =
            Double.isInfinite(old) && !(amount == 0 && change.text("change").equals("capacity"));
        double value =
            operation.equals("set")
                ? amount
                : operation.equals("add")
                    ? old + amount
                    : stays ? old : amount == 0 ? 0 : old * amount;
        if (!field.rule.accepts(value) && !Double.isNaN(old)) {
          throw change.error(
              operation,
              "this makes "
                  + change.text("change")
                  + " "
                  + TextOutput.number(value)
                  + (axes.isEmpty() ? "" : " for " + Fields.describe(axes, cell, k -> true))
                  + ", but it must be "
                  + field.rule.description());
        }
        field.values[cell] = value;
      }
    }
  }
}
