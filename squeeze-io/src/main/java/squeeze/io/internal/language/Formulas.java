package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.Constraint;
import squeeze.core.Levels;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.Fields;

/** The formulas of one model, bound to its tables. Immutable once made. */
public final class Formulas {

  public final Inputs inputs;
  public final Moments moments = new Moments();
  public final Closure closure;
  public final List<Definition> outcomes = new ArrayList<>();

  private final Vocabulary words;
  private final Map<String, Syntax> texts = new LinkedHashMap<>();
  private final Map<String, Definition> bound = new HashMap<>();
  private final Set<String> binding = new HashSet<>();
  private final List<Restriction> restrictions = new ArrayList<>();
  private final int[] firstUnits;
  private final int ownCosts;
  private final Map<String, double[]> solved;

  /** Those of all formulas, and then the means of the payoff and of each outcome. */
  private final List<Statistic> statistics;

  private final List<Statistic> summary = new ArrayList<>();

  /**
   * Reads and checks a model's formulas.
   *
   * @param hasPayoff whether it has more than constraints
   */
  public Formulas(ModelFile file, Listing items, Levels levels, boolean hasPayoff, Use use) {
    words =
        new Vocabulary(
            file,
            items,
            levels,
            use,
            hasPayoff ? Vocabulary.SECTIONS : List.of("parameters", "definitions", "tables"));
    inputs = words.inputs;
    solved = use.solved();
    closure = new Closure(words);
    firstUnits = new int[items.labels.size() + 1];
    for (int unit = 0; unit < levels.copies(); unit++) {
      firstUnits[levels.itemOf(unit) + 1] = unit + 1;
    }
    List<String> keys =
        Stream.of(
                file.keysUnder("definitions").stream().map(name -> "definitions." + name),
                hasPayoff ? Stream.of("payoff") : Stream.<String>empty(),
                file.keysUnder("outcomes").stream().map(name -> "outcomes." + name))
            .flatMap(some -> some)
            .toList();
    keys.forEach(key -> texts.put(key, Parser.parse(file.where(key), file.text(key))));
    List<Syntax> constraints = parse(file, "constraints");
    List<Syntax> equations = parse(file, "estimate.moments");
    List<Syntax> errors = parse(file, "estimate.standard_errors");
    Stream.of(texts.values(), constraints, equations, errors)
        .flatMap(Collection::stream)
        .forEach(words::survey);
    closure.written().forEach(words::survey);
    Stream.concat(equations.stream(), errors.stream())
        .forEach(
            formula ->
                formula.walk(
                    piece ->
                        words.used.addAll(
                            Stream.concat(
                                    Stream.of(piece), piece.loops().stream().map(Syntax.For::range))
                                .map(Syntax::word)
                                .toList())));
    keys.forEach(key -> define(key, 0));
    file.keysUnder("outcomes").forEach(name -> outcomes.add(define("outcomes." + name, 0)));
    constraints.forEach(
        formula ->
            Restriction.of(
                    formula,
                    () ->
                        new Binder(
                            words, (name, depth) -> find(name, "constraints", depth), true, 0))
                .forEach(restrictions::add));
    Binder.Context general = (name, depth) -> find(name, "moments", depth);
    Scope scope = new Scope(words, closure.texts, general);
    closure.bind(scope);
    if (use.withMoments()) {
      moments.bind(equations, errors, scope, () -> new Binder(words, general, false, 0));
    }
    statistics = scope.statistics;
    ownCosts = inputs.arrays.stream().map(Inputs.Need::name).toList().indexOf(Inputs.FIXED_COST);
    if (hasPayoff && define("payoff", 0).isArray()) {
      throw payoff().site.error("the payoff is one number; put sum(...) around the loop");
    }
    if (hasPayoff) {
      summary.add(new Statistic(payoff().site, statistics.size(), payoff(), null, null, List.of()));
      outcomes.stream()
          .sorted(Comparator.comparing(Definition::isArray))
          .forEach(
              outcome -> summary.add(new Statistic(statistics.size() + summary.size(), outcome)));
      statistics.addAll(summary);
    }
    if (!words.bound.isEmpty()) {
      Gaps gaps = new Gaps(() -> at(given()).top, file.reading::warn);
      Stream.concat(keys.stream().map(key -> define(key, 0)), restrictions().stream())
          .forEach(gaps::search);
    }
  }

  /** Parses a key's list of formulas. */
  static List<Syntax> parse(ModelFile file, String key) {
    List<String> all = file.formulas(key);
    return IntStream.range(0, all.size())
        .mapToObj(
            at ->
                Parser.parse(
                    file.where(key) + (all.size() > 1 ? ", number " + (at + 1) : ""), all.get(at)))
        .toList();
  }

  private Definition define(String key, int depth) {
    Definition known = bound.get(key);
    if (known == null) {
      binding.add(key);
      Binder binder = new Binder(words, (use, deeper) -> find(use, key, deeper), false, depth);
      known =
          binder.whole(
              key.substring(key.indexOf('.') + 1),
              Objects.requireNonNull(texts.get(key)),
              binder::number);
      binding.remove(key);
      bound.put(key, known);
    }
    return known;
  }

  /**
   * Only outcomes may use the payoff and other outcomes, and a definition of the same name comes
   * first.
   */
  private Optional<Definition> find(Syntax use, String user, int depth) {
    boolean isOutcome = user.startsWith("outcomes.") || user.equals("moments");
    String name = use.word();
    boolean isTaken =
        words.in("parameters", "tables", "shocks", "unknowns").contains(name)
            || user.equals("outcomes." + name);
    Optional<String> key =
        Stream.of(
                "definitions." + name,
                isOutcome && !isTaken ? "outcomes." + name : "",
                isOutcome && name.equals("payoff") ? name : "")
            .filter(texts::containsKey)
            .findFirst();
    if (key.filter(binding::contains).isPresent()) {
      throw use.site().error(name + " is defined in terms of itself");
    }
    return key.map(own -> define(own, depth));
  }

  /** Returns the payoff. */
  public Node payoff() {
    return Objects.requireNonNull(bound.get("payoff")).body;
  }

  /** Returns the names that the formulas use, of parameters and tables among them. */
  public Set<String> used() {
    return Collections.unmodifiableSet(words.used);
  }

  /** Returns the names that an agents table could give. */
  public Set<String> names() {
    return Collections.unmodifiableSet(words.names);
  }

  /** Tells whether the agents table has a column of this name. */
  public boolean isAgentsOwn(String name) {
    return words.own.contains(name);
  }

  /** Returns the place among the agent's arrays of its own fixed costs, or -1. */
  public int ownCosts() {
    return ownCosts;
  }

  /**
   * Returns the keys of the numbers that hold for all agents, in the order of a {@link Setting}.
   */
  public List<String> parameters() {
    return Collections.unmodifiableList(words.parameters);
  }

  /** Returns their values in the model file. */
  public double[] values() {
    return words.values();
  }

  /**
   * Returns the numbers of the model file and its tables, with any unknowns as far as they are
   * known.
   */
  public Given given() {
    return withUnknowns(new Given(values()));
  }

  /** Returns the numbers that a scenario has made of {@link #fields}. */
  public Given given(Fields fields) {
    return withUnknowns(words.given(fields));
  }

  private Given withUnknowns(Given data) {
    return closure.unknowns.isEmpty()
        ? data
        : data.with(words.unknowns().starts(at(data).top)).with(solved);
  }

  /** Returns the formulas at some numbers, and at any values of the statistics. */
  public Setting at(Given given, double[]... statistics) {
    return new Setting(given, statistics, firstUnits, null, Map.of());
  }

  /** Returns the means of the payoff and of each outcome. */
  public List<Statistic> summary() {
    return Collections.unmodifiableList(summary);
  }

  /**
   * Tells whether some statistics depend on a block's numbers, if only through the agents' choices.
   */
  public boolean moves(List<Statistic> some, Block block) {
    return Stream.of(Stream.of(payoff()), restrictions().stream(), some.stream().map(own -> own.of))
            .flatMap(nodes -> nodes)
            .anyMatch(node -> node.reads(block))
        || (ownCosts >= 0 && block.key.equals("items." + Inputs.FIXED_COST));
  }

  /**
   * Tells whether a {@link Tape} gives the derivatives of some statistics in a block. It does not
   * follow a quantile, a mean within a mean, an argmax, a step that moves along the types, or a
   * power of the type that moves. One number is quicker by a difference.
   */
  public boolean traces(List<Statistic> some, Block block) {
    Predicate<Node> isObstacle =
        node ->
            (node instanceof BestValue best && best.argument != null && node.reads(block))
                || (node instanceof Comparison && node.hasType() && node.reads(block))
                || (node instanceof Arithmetic power
                    && power.operator == Arithmetic.Operator.POWER
                    && power.left.hasType()
                    && power.right.reads(block));
    return block.size > 1
        && !(ownCosts >= 0 && block.key.equals("items." + Inputs.FIXED_COST))
        && !payoff().has(isObstacle)
        && some.stream()
            .noneMatch(own -> own.share != null || own.stage > 0 || own.of.has(isObstacle));
  }

  /** Returns every statistic, in the order of their numbers. */
  public List<Statistic> statistics() {
    return Collections.unmodifiableList(statistics);
  }

  /** Returns words on any blank cells in use, to end a message that something is undefined. */
  public String blanks() {
    return words.blanks.stream().limit(3).map(blank -> "; " + blank).collect(Collectors.joining());
  }

  /** Returns the constraints as nodes. */
  public List<Node> restrictions() {
    return restrictions.stream().map(Restriction::node).toList();
  }

  /** Tells whether the constraints depend on the agent or its type. */
  public boolean constraintsDiffer() {
    return restrictions().stream()
        .anyMatch(condition -> condition.hasAgent() || condition.hasType());
  }

  /**
   * Returns the parameters, the columns of numbers in use, and the arrays that a scenario changes.
   */
  public Fields fields() {
    return words.fields();
  }

  /**
   * Returns the constraints of a frame's one agent. Where one names an item with levels, that
   * item's units fill in order.
   */
  public List<Constraint> constraints(Frame frame) {
    List<Constraint> all = new ArrayList<>();
    restrictions.forEach(condition -> all.addAll(condition.in(frame)));
    if (firstUnits.length <= frame.setting.units
        && restrictions().stream().anyMatch(Formulas::namesAnItem)) {
      IntStream.range(1, frame.setting.units)
          .filter(unit -> Arrays.binarySearch(firstUnits, unit) < 0)
          .forEach(
              unit ->
                  all.add(
                      Constraint.between(
                          new int[] {unit - 1, unit},
                          new double[] {1, -1},
                          0,
                          Double.POSITIVE_INFINITY)));
    }
    return all;
  }

  private static boolean namesAnItem(Node node) {
    return node instanceof Member || node.parts.stream().anyMatch(Formulas::namesAnItem);
  }
}
