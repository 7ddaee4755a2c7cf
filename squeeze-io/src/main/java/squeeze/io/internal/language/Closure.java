package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import squeeze.core.Range;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.text.Rule;

/**
 * What closes a model: its unknowns, their conditions, the aggregates that it reports, and what a
 * calibration frees and targets. Immutable once bound.
 */
public final class Closure {
  private static final Range ANYWHERE =
      new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  public final List<Block> unknowns = new ArrayList<>();
  public final List<Balance> conditions = new ArrayList<>();
  public final List<Balance> targets = new ArrayList<>();
  public final List<Definition> aggregates = new ArrayList<>();

  private final Vocabulary words;
  private final List<Syntax> conditionTexts;
  private final List<Syntax> targetTexts;
  private final Map<String, Syntax> startTexts = new LinkedHashMap<>();

  /** The aggregates as they are written. */
  final Map<String, Syntax> texts = new LinkedHashMap<>();

  /** Parses the formulas. */
  Closure(Vocabulary words) {
    this.words = words;
    ModelFile file = words.file;
    for (String name : words.in("unknowns")) {
      String key = Unknowns.startKey(file, name);
      if (file.has(key)) {
        startTexts.put(
            name,
            Parser.parse(
                file.where(key),
                file.plain(key) instanceof String
                    ? file.text(key)
                    : Double.toString(file.number(key, Rule.FINITE))));
      }
    }
    conditionTexts =
        Keys.isModelKey(file, "conditions") ? Formulas.parse(file, "conditions") : List.of();
    targetTexts = Formulas.parse(file, "calibrate.targets");
    for (String name : file.keysUnder("aggregates")) {
      String key = "aggregates." + name;
      if (words.in("parameters", "tables", "shocks", "unknowns").contains(name)
          || Vocabulary.RESERVED.contains(name)) {
        throw file.error(key, "the name " + Messages.quote(name) + " is taken");
      }
      texts.put(name, Parser.parse(file.where(key), file.text(key)));
    }
  }

  /**
   * Tells whether a model says anything of all its agents together, besides moments and targets.
   */
  public static boolean isIn(ModelFile file) {
    return !file.keysUnder("unknowns").isEmpty()
        || !file.keysUnder("aggregates").isEmpty()
        || (Keys.isModelKey(file, "conditions") && !file.formulas("conditions").isEmpty());
  }

  Stream<Syntax> written() {
    return Stream.of(conditionTexts, targetTexts, startTexts.values(), texts.values())
        .flatMap(Collection::stream);
  }

  void bind(Scope scope) {
    unknowns.addAll(words.unknowns().all());
    startTexts.forEach(
        (name, text) -> {
          Binder binder = scope.binder();
          words.unknowns().start(name, binder.whole(name, text, binder::number));
        });
    texts.keySet().forEach(name -> aggregates.add(scope.aggregate(name, 0)));
    conditionTexts.forEach(
        text ->
            conditions.add(
                balance(
                    text,
                    "a condition is an equation, as in mean(payoff) == entry_cost; for a >= 0 and b"
                        + " >= 0 with one of them 0, write min(a, b) == 0",
                    scope)));
    targetTexts.forEach(
        text ->
            targets.add(
                balance(text, "a target is an equation, as in mean(plants) == 1.5", scope)));
  }

  private static Balance balance(Syntax text, String problem, Scope scope) {
    Equation equation = Equation.of(text, problem, scope::binder);
    if (equation.left().usesBaseline() || equation.right().usesBaseline()) {
      throw equation
          .site()
          .error("this must also hold in the baseline, so it cannot use baseline(...)");
    }
    if (equation.listed().isSolved() || Statistic.stageOf(equation.listed()) > 0) {
      throw text.site().error("which equations there are must not depend on an unknown or a mean");
    }
    return new Balance(equation);
  }

  /** Returns the parameters and columns that {@code [calibrate]} frees. */
  public List<Block> free() {
    ModelFile file = words.file;
    List<String> names = file.texts("calibrate.free");
    for (String name : file.keysUnder("calibrate.bounds")) {
      if (!names.contains(name)) {
        throw file.error("calibrate.bounds." + name, Messages.unknown("free name", name, names));
      }
    }
    if (Set.copyOf(names).size() < names.size()) {
      throw file.error("calibrate.free", "each may be named once");
    }
    return names.stream().map(this::free).toList();
  }

  private Block free(String name) {
    ModelFile file = words.file;
    String key = "calibrate.bounds." + name;
    Range bounds =
        file.has(key)
            ? file.range(key, new Rule("a number, or inf", end -> !Double.isNaN(end)))
            : ANYWHERE;
    Map<String, Block> known = words.blocks(bounds);
    Block block = known.get(name);
    if (block == null) {
      throw file.error(
          "calibrate.free",
          Messages.quote(name)
              + (words.is(name, "unknowns")
                  ? " is an unknown, which is solved for anyway"
                  : words.own.contains(name)
                      ? " is each agent's own; to fit a number for each, put it in a table that is"
                          + " looped over, and write "
                          + name
                          + "[agent]"
                      : " must be a parameter or a column that a formula uses; "
                          + Messages.suggest(name, known.keySet())));
    }
    double[] start = block.in(new Given(words.values()));
    for (int at = 0; at < start.length; at++) {
      if (!Double.isFinite(start[at]) || !bounds.contains(start[at])) {
        throw file.error(
            Double.isFinite(start[at]) ? key : "calibrate.free",
            block.words(at)
                + (Double.isFinite(start[at])
                    ? " starts at " + Messages.number(start[at]) + ", outside these"
                    : " needs a finite number to start from"));
      }
    }
    return block;
  }

  /**
   * Returns, by their keys in the model file, the parameters and arrays that are free, and the
   * tables of the columns that are, with their values at some numbers.
   */
  public Map<String, Object> fitted(List<Block> free, Given given) {
    Map<String, Object> values = new HashMap<>();
    for (Block block : free) {
      if (block.axes.isEmpty()) {
        values.put(block.key, block.in(given)[0]);
      } else if (block.isArray()) {
        values.put("tables." + block.name, block.tableAt(given));
      } else {
        Listing table = block.tables.get(0);
        values.put(words.keyOfTable(table.name), words.tableAt(table, given));
      }
    }
    return values;
  }

  /** Tells whether it has anything at all. */
  public boolean hasEquationsOrAggregates() {
    return !conditions.isEmpty() || !targets.isEmpty() || !aggregates.isEmpty();
  }
}
