package squeeze.io.internal.optimize;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hipparchus.util.FastMath;
import squeeze.core.Range;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.Axis;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.language.ResultFormula;

/**
 * A change whose amount is chosen.
 *
 * @param section the change, without its amount
 * @param operation set, add or scale
 * @param label those of its rows that it was made for or selects, or nothing
 */
record Instrument(
    Keys section,
    String change,
    String operation,
    String label,
    Range bounds,
    double start,
    Government government) {
  private static final String[] OWN_KEYS = {
    "bounds", "start", "by", "each", "maximize", "minimize", "subject_to"
  };

  private static final double WIDE = 10;

  /** An objective, which is maximised or minimised, and the limits within which that is. */
  record Government(ResultFormula objective, boolean minimizes, List<ResultFormula> limits) {
    String identity() {
      return minimizes + objective.identity();
    }
  }

  /** Reads a model's instruments, whose changes may be to these numbers. */
  static List<Instrument> all(ModelFile file, Fields fields) {
    return Scenario.instruments(file).stream().flatMap(section -> of(section, fields)).toList();
  }

  private static Stream<Instrument> of(ModelFile section, Fields fields) {
    for (String operation : Scenario.OPERATIONS) {
      if (section.has(operation)) {
        throw section.error(
            operation,
            "an instrument has bounds = [from, to] in place of an amount"
                + (operation.equals("set") ? "" : ", with by = \"" + operation + "\""));
      }
    }
    List<String> names =
        fields.names().stream()
            .filter(
                name ->
                    !Set.of("owner", Scenario.HOME).contains(name) || fields.axes(name).size() != 2)
            .toList();
    String change =
        names.contains(section.text("change"))
            ? section.text("change")
            : section.word("change", names);
    List<Axis> axes = fields.axes(change);
    List<String> selectors = new ArrayList<>(axes.stream().map(Axis::column).toList());
    selectors.addAll(section.has("owner") && fields.has("owner") ? List.of("owner") : List.of());
    section.allowOnly(
        Stream.of(List.of("change", "foreign"), List.of(OWN_KEYS), selectors)
            .flatMap(List::stream)
            .toList());
    List<List<String>> combinations = List.of(List.of());
    for (String selector : section.texts("each")) {
      if (!selectors.contains(selector)) {
        throw section.error(
            "each",
            selectors.isEmpty()
                ? change + " is one number, and has no selector"
                : Messages.unknown("selector", selector, selectors));
      }
      List<String> labels = labels(section, selector, axes);
      combinations =
          combinations.stream()
              .flatMap(
                  some ->
                      labels.stream()
                          .map(label -> Stream.concat(some.stream(), Stream.of(label)).toList()))
              .toList();
    }
    List<Instrument> all =
        combinations.stream()
            .flatMap(labels -> one(section, fields, change, selectors, labels).stream())
            .toList();
    if (all.isEmpty()) {
      throw section.error("change", "this selects no row of " + change);
    }
    return all.stream();
  }

  /**
   * Returns the labels that a section lists for a selector, as the model spells them, or else all.
   */
  private static List<String> labels(ModelFile section, String selector, List<Axis> axes) {
    return axes.stream()
        .filter(axis -> axis.column().equals(selector))
        .map(Axis::names)
        .findFirst()
        .map(
            names ->
                !section.has(selector)
                    ? names.all()
                    : section.texts(selector).stream()
                        .map(
                            label -> names.get(names.require(label, () -> section.where(selector))))
                        .distinct()
                        .toList())
        .orElseGet(() -> section.texts(selector));
  }

  /**
   * Returns the instrument for one label of each selector under {@code each}, unless those select
   * nothing.
   */
  private static Optional<Instrument> one(
      ModelFile section,
      Fields fields,
      String change,
      List<String> selectors,
      List<String> labels) {
    List<String> each = section.texts("each");
    Keys keys = section.keys;
    for (int at = 0; at < each.size(); at++) {
      keys = keys.with(each.get(at), labels.get(at), "each");
    }
    ModelFile own = new ModelFile(keys, section.reading);
    Predicate<int[]> selected = Scenario.selection(own, fields, change);
    DoubleSummaryStatistics now = new DoubleSummaryStatistics();
    fields.changed(
        change,
        (row, value) -> {
          if (selected.test(row)) {
            now.accept(value);
          }
          return value;
        },
        InputException::new);
    if (now.getCount() == 0) {
      return Optional.empty();
    }
    Range bounds = section.range("bounds", Rule.FINITE);
    String operation = section.has("by") ? section.word("by", Scenario.OPERATIONS) : "set";
    double baseline = operation.equals("set") ? now.getAverage() : operation.equals("add") ? 0 : 1;
    double start =
        section.number(
            "start",
            new Rule("within the bounds", value -> value >= bounds.from() && value <= bounds.to()),
            Double.isNaN(baseline)
                ? bounds.from()
                : Math.max(bounds.from(), Math.min(bounds.to(), baseline)));
    String label =
        selectors.stream()
            .filter(selector -> each.isEmpty() || each.contains(selector))
            .map(selector -> String.join(" + ", own.texts(selector)))
            .filter(text -> !text.isEmpty())
            .collect(Collectors.joining(", "));
    return Optional.of(
        new Instrument(
            keys, change, operation, label, bounds, start, government(own, selectors, labels)));
  }

  private static Government government(
      ModelFile section, List<String> selectors, List<String> labels) {
    if (section.has("maximize") == section.has("minimize")) {
      throw section.error(
          "change",
          "give exactly one of maximize and minimize, as a formula in the result of compare");
    }
    BiFunction<String, String, ResultFormula> read =
        (key, text) -> {
          ResultFormula formula = ResultFormula.of(section.where(key), text);
          for (String selector : selectors) {
            formula =
                section.texts(selector).size() == 1
                    ? formula.with(selector, section.texts(selector))
                    : formula;
          }
          return labels.isEmpty() ? formula : formula.with("each", labels);
        };
    String key = section.has("minimize") ? "minimize" : "maximize";
    return new Government(
        read.apply(key, section.text(key)),
        section.has("minimize"),
        section.formulas("subject_to").stream()
            .map(text -> read.apply("subject_to", text))
            .toList());
  }

  /** Returns its amount at a share of the way between its bounds. */
  double amount(double share) {
    if (share == 0 || share == 1) {
      return share == 0 ? bounds.from() : bounds.to();
    }
    double place = place(bounds.from()) + share * (place(bounds.to()) - place(bounds.from()));
    return Math.max(
        bounds.from(), Math.min(bounds.to(), isWide() ? size() * Math.sinh(place) : place));
  }

  double shareAtStart() {
    return (place(start) - place(bounds.from())) / (place(bounds.to()) - place(bounds.from()));
  }

  private double size() {
    return Math.max(1, Math.abs(start));
  }

  /**
   * Bounds far beyond the start stand for none, and even steps between them would pass over all
   * that matters.
   */
  private boolean isWide() {
    return bounds.to() - bounds.from() > WIDE * size();
  }

  private double place(double amount) {
    return isWide() ? FastMath.asinh(amount / size()) : amount;
  }

  /** Returns it as a scenario's change. */
  Keys at(double share) {
    return section.with(operation, amount(share), "bounds", OWN_KEYS);
  }

  /** Returns what a reader calls it. */
  String title() {
    return change + (label.isEmpty() ? "" : " (" + label + ")");
  }
}
