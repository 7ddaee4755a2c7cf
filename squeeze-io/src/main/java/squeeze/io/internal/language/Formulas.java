package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Levels;
import squeeze.core.Range;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.Fields;

/** The formulas of one model, bound to its tables. Immutable once made. */
public final class Formulas {

  public final Inputs inputs;
  public final Moments moments = new Moments();
  public final Inequalities inequalities = new Inequalities();
  public final Closure closure;
  public final List<Definition> outcomes = new ArrayList<>();

  private final Vocabulary words;

  /** In a game, that of all players together. */
  public final Problem problem;

  /** Present in a game. */
  public final Optional<Players> players;

  /** Present with periods. */
  public final Optional<Horizon> horizon;

  /** With players or periods, each one's payoff and the size of its set. */
  private final List<Definition> ofCopies = new ArrayList<>();

  /** The payoff as it is written, unless it is built in. */
  private final @Nullable Definition written;

  private volatile @Nullable Switching switching;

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
    Definitions definitions = new Definitions(words, hasPayoff);
    Map<String, Syntax> texts = definitions.texts;
    List<Syntax> constraints = parse(file, "constraints");
    List<Syntax> equations = parse(file, "estimate.moments");
    List<Syntax> errors = parse(file, "estimate.standard_errors");
    List<Syntax> bounds = parse(file, Inequalities.KEY);
    Stream.of(texts.values(), constraints, equations, errors, bounds)
        .flatMap(Collection::stream)
        .forEach(words::survey);
    closure.written().forEach(words::survey);
    Stream.of(equations, errors, bounds)
        .flatMap(List::stream)
        .forEach(
            formula ->
                formula.walk(
                    piece ->
                        words.used.addAll(
                            Stream.concat(
                                    Stream.of(piece), piece.loops().stream().map(Syntax.For::range))
                                .map(Syntax::word)
                                .toList())));
    horizon = words.hasPeriods ? Optional.of(words.horizon()) : Optional.empty();
    texts.keySet().forEach(key -> definitions.define(key, 0));
    file.keysUnder("outcomes")
        .forEach(name -> outcomes.add(definitions.define("outcomes." + name, 0)));
    Syntax payoff = texts.get("payoff");
    if (payoff != null && !payoff.loops().isEmpty()) {
      throw payoff.part(0).site().error("the payoff is one number; put sum(...) around the loop");
    }
    players =
        words.isGame ? Optional.of(new Players(words, definitions, constraints)) : Optional.empty();
    firstUnits =
        words.firstUnits(words.hasCopies() ? words.listing(words.copies()).labels.size() : 1);
    ofCopies.addAll(
        words.hasCopies()
            ? List.of(definitions.define("payoff", 0), definitions.sizes())
            : List.of());
    problem =
        players
            .map(own -> own.whole)
            .orElseGet(
                () ->
                    new Problem(
                        !hasPayoff
                            ? null
                            : words.hasPeriods
                                ? words.horizon().value(ofCopies.get(0))
                                : definitions.define("payoff", 0).body,
                        constraints.stream()
                            .flatMap(
                                formula ->
                                    Restriction.of(
                                        words.ofEach(formula),
                                        () ->
                                            new Binder(
                                                words,
                                                definitions.seenFrom("constraints"),
                                                true,
                                                0)))
                            .toList()));
    written = hasPayoff ? definitions.define("payoff", 0) : null;
    Binder.Context general = definitions.seenFrom("moments");
    Scope scope = new Scope(words, closure.texts, general);
    closure.bind(scope);
    if (use.withMoments()) {
      moments.bind(equations, errors, scope, () -> new Binder(words, general, false, 0));
      inequalities.bind(bounds, words, general, this::switching);
    }
    statistics = scope.statistics;
    ownCosts = inputs.arrays.stream().map(Inputs.Need::name).toList().indexOf(Inputs.FIXED_COST);
    if (hasPayoff) {
      summary.add(new Statistic(payoff().site, statistics.size(), payoff(), null, null, List.of()));
      reported()
          .forEach(
              outcome -> summary.add(new Statistic(statistics.size() + summary.size(), outcome)));
      statistics.addAll(summary);
    }
    if (!words.bound.isEmpty()) {
      Gaps gaps = new Gaps(() -> at(given()).top, file.reading::warn);
      Stream.concat(
              texts.keySet().stream().map(key -> definitions.define(key, 0)),
              problem.restrictions().stream())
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

  /** Returns the payoff. */
  public Node payoff() {
    return problem.payoff();
  }

  /** Returns what works out the gains from changing a given set. */
  public Switching switching() {
    Switching known = switching;
    if (known == null) {
      known = Switching.of(words, written, problem);
      switching = known;
    }
    return known;
  }

  /**
   * Returns the outcomes that are one number, and then the arrays. With players or periods they are
   * as written, and then come each one's payoff and size.
   */
  public List<Definition> reported() {
    return (words.hasCopies()
            ? Stream.concat(outcomes.stream(), ofCopies.stream())
            : outcomes.stream().sorted(Comparator.comparing(Definition::isArray)))
        .toList();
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

  /**
   * Returns by name the parameters and the columns in use, and any arrays among some names, as
   * numbers that may be moved.
   */
  public Map<String, Block> blocks(List<String> names) {
    Range anywhere = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    Map<String, Block> blocks = words.blocks(anywhere);
    names.forEach(
        name -> words.arrayBlock(name, anywhere).ifPresent(block -> blocks.put(name, block)));
    return blocks;
  }

  /** Tells whether a name is that of an array in use. */
  public boolean isArray(String name) {
    return words.bound.containsKey(name);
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
    return new Setting(
        given,
        statistics,
        firstUnits,
        horizon.map(own -> own.periods).orElse(null),
        null,
        Map.of());
  }

  /** Returns the means of the payoff and of each outcome. */
  public List<Statistic> summary() {
    return Collections.unmodifiableList(summary);
  }

  /**
   * Tells whether some statistics depend on a block's numbers, if only through the agents' choices.
   */
  public boolean moves(List<Statistic> some, Block block) {
    return Stream.of(
                Stream.of(payoff()),
                problem.restrictions().stream(),
                some.stream().map(own -> own.of))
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

  /**
   * Returns the parameters, the columns of numbers in use, and the arrays that a scenario changes.
   */
  public Fields fields() {
    return words.fields();
  }
}
