package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.io.internal.language.Arithmetic.Operator;

/**
 * Takes a formula apart into a sum of products, each of a function of some inputs and a part that
 * is free of them, as in {@code g(z) V(S) - F(S)}.
 *
 * <p>A part is a node that comes to its value where every input is 1, so one that is homogeneous in
 * the type is kept just as it is written.
 */
public final class Split {
  private static final int MOST_PARTS = 200;

  /**
   * A product of powers of the inputs, and of other functions of them alone.
   *
   * @param others each is equal only to itself, unless it is a definition
   */
  public record Factor(List<Double> powers, List<Node> others) {
    /** Tells whether it is 1. */
    public boolean isOne() {
      return others.isEmpty() && powers.stream().allMatch(power -> power == 0);
    }

    Factor times(Factor other, double exponent) {
      return new Factor(
          IntStream.range(0, powers.size())
              .mapToObj(at -> powers.get(at) + exponent * other.powers.get(at) + 0.0)
              .toList(),
          Stream.concat(others.stream(), other.others.stream()).toList());
    }
  }

  /** The gains of a payoff's parts, and the factor on each. */
  private record Terms(Gain.Source source, List<Factor> factors) {}

  private final List<String> inputs;
  private final Frame frame;
  private final boolean stepsAreFlat;
  private final Factor one;
  private final Map<Node, Boolean> moving = new HashMap<>();
  private final Map<Node, Double> degrees = new HashMap<>();
  private final Map<String, Node> functions = new HashMap<>();
  private final Map<Gain.Source, Terms> payoffs = new HashMap<>();
  private @Nullable Node obstacle;
  private boolean keepsFunctions;
  private boolean multipliedOut;

  /**
   * Prepares to split by some inputs, of which only z is known to be positive. Each is a name, or
   * the key of a {@link Block}.
   *
   * @param frame gives the values of exponents
   * @param stepsAreFlat whether comparisons count as constant, as they are between the types at
   *     which they change
   */
  public Split(List<String> inputs, Frame frame, boolean stepsAreFlat) {
    this.inputs = inputs;
    this.frame = frame;
    this.stepsAreFlat = stepsAreFlat;
    one = new Factor(Collections.nCopies(inputs.size(), 0.0), List.of());
  }

  /** Returns each factor with its part, if the formula has that form. */
  public Optional<Map<Factor, Node>> of(Node node) {
    return Optional.ofNullable(parts(node));
  }

  /**
   * The same where any function of the inputs alone, such as {@code log(1 + z)}, is a factor as it
   * stands.
   */
  public Optional<Map<Factor, Node>> keepingFunctions(Node node) {
    keepsFunctions = true;
    return of(node);
  }

  /** Returns the part that has no input and then each input's, if the formula is linear in them. */
  public Optional<List<Node>> linear(Node node) {
    Map<Factor, Node> parts = parts(node);
    if (parts == null) {
      return Optional.empty();
    }
    List<Node> found =
        new ArrayList<>(Collections.nCopies(inputs.size() + 1, Input.number(node.site, 0)));
    for (Map.Entry<Factor, Node> part : parts.entrySet()) {
      List<Double> powers = part.getKey().powers;
      if (!part.getKey().isOne()
          && (!powers.contains(1.0) || powers.stream().filter(power -> power != 0).count() > 1)) {
        obstacle = part.getValue();
        return Optional.empty();
      }
      found.set(powers.indexOf(1.0) + 1, part.getValue());
    }
    return Optional.of(found);
  }

  /** Returns a payoff that this has split into these parts, as it was written. */
  public AsWritten asWritten(Node payoff, Map<Factor, Node> parts) {
    return new AsWritten(payoff, parts, multipliedOut);
  }

  /** Returns a power of z times some other functions of it. */
  public static Node product(double power, List<Node> others) {
    Site site = others.get(0).site;
    Stream<Node> first =
        power == 0
            ? Stream.empty()
            : Stream.of(
                new Arithmetic(site, Operator.POWER, Input.type(site), Input.number(site, power)));
    return Stream.concat(first, others.stream())
        .reduce((a, b) -> new Arithmetic(site, Operator.TIMES, a, b))
        .orElseThrow();
  }

  /** Returns the innermost piece that could not be split. */
  public Optional<Node> obstacle() {
    return Optional.ofNullable(obstacle);
  }

  /** Returns the inputs on which a node depends. */
  public Set<String> inputsOf(Node node) {
    return !moves(node)
        ? Set.of()
        : placeOf(node) >= 0
            ? Set.of(inputs.get(placeOf(node)))
            : node.parts.stream()
                .flatMap(part -> inputsOf(part).stream())
                .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Returns which of the inputs a node is, or -1. */
  private int placeOf(Node node) {
    return node instanceof Input input && inputs.contains(input.name)
        ? inputs.indexOf(input.name)
        : inputs.indexOf(node.key());
  }

  private boolean moves(Node node) {
    Boolean known = moving.get(node);
    if (known == null) {
      known =
          placeOf(node) >= 0
              || (!(stepsAreFlat && node.isFlag()) && node.parts.stream().anyMatch(this::moves));
      moving.put(node, known);
    }
    return known;
  }

  private @Nullable Map<Factor, Node> parts(Node node) {
    if (!moves(node)) {
      return Map.of(one, node);
    }
    double degree = placeOf(node) >= 0 ? 1 : degree(node);
    if (!Double.isNaN(degree)) {
      int at = placeOf(node) >= 0 ? placeOf(node) : inputs.indexOf("z");
      return Map.of(
          new Factor(
              IntStream.range(0, inputs.size())
                  .mapToObj(own -> own == at ? degree + 0.0 : 0)
                  .toList(),
              List.of()),
          node);
    }
    if (keepsFunctions && !node.hasSet() && (node.needs & Node.LOOPS) == 0) {
      return Map.of(
          new Factor(
              one.powers,
              List.of(
                  functions.computeIfAbsent(
                      node.words()
                          .replaceAll("^\\((.*)\\)$", "$1")
                          .replaceAll(node.words().matches(".*[`'\"].*") ? "^" : " ", ""),
                      words -> node))),
          Input.number(node.site, 1));
    }
    Map<Factor, Node> parts = compound(node);
    obstacle = obstacle == null && (parts == null || parts.size() > MOST_PARTS) ? node : obstacle;
    return parts == null || parts.size() > MOST_PARTS ? null : parts;
  }

  /** Tells whether an input decides which terms a loop has. */
  private boolean selects(Node node) {
    List<Loop> loops =
        node instanceof Fold fold
            ? fold.loops
            : node instanceof Reference use ? use.definition.loops : List.of();
    return Loop.withConditions(loops).stream().anyMatch(this::moves);
  }

  private @Nullable Map<Factor, Node> compound(Node node) {
    if (selects(node)) {
      return null;
    }
    if (node instanceof Baseline before) {
      return inBaseline().mapped(before.of, part -> new Baseline(node.site, part));
    }
    if (node instanceof Gain gain) {
      return ofGain(gain);
    }
    if (node instanceof Reference use) {
      return mapped(use.definition.body, use::with);
    }
    if (node instanceof Fold fold && fold.operator == Operator.PLUS) {
      return mapped(fold.body, body -> Fold.of(fold.site, fold.operator, body, fold.loops));
    }
    if (node instanceof Applied minus && minus.curve == Applied.Curve.MINUS) {
      return mapped(minus.argument, part -> new Applied(node.site, minus.curve, part));
    }
    if (!(node instanceof Arithmetic both)
        || !Set.of(Operator.PLUS, Operator.TIMES, Operator.OVER).contains(both.operator)) {
      return null;
    }
    Map<Factor, Node> left = parts(both.left);
    Map<Factor, Node> right = left == null ? null : parts(both.right);
    if (left == null || right == null) {
      return null;
    }
    Map<Factor, Node> all = new LinkedHashMap<>(both.operator == Operator.PLUS ? left : Map.of());
    BiConsumer<Factor, Node> add =
        (factor, part) ->
            all.merge(factor, part, (a, b) -> new Arithmetic(node.site, Operator.PLUS, a, b));
    if (both.operator == Operator.PLUS) {
      right.forEach(add);
    } else if (both.operator == Operator.TIMES || right.size() == 1) {
      multipliedOut |= left.size() * right.size() > 1;
      left.forEach(
          (first, a) ->
              right.forEach(
                  (second, b) ->
                      add.accept(
                          both.operator == Operator.TIMES
                              ? first.times(second, 1)
                              : first.times(inverted(second), -1),
                          new Arithmetic(node.site, both.operator, a, b))));
    }
    return all.isEmpty() ? null : all;
  }

  /** The payoff is taken apart once, so that all its gains go on sharing their work. */
  private @Nullable Map<Factor, Node> ofGain(Gain gain) {
    Terms terms = payoffs.get(gain.source);
    if (terms == null) {
      Map<Factor, Node> parts = parts(gain.parts.get(0));
      if (parts == null) {
        return null;
      }
      terms =
          new Terms(
              new Gain.Source(gain.source.switching().with(List.copyOf(parts.values()))),
              List.copyOf(parts.keySet()));
      payoffs.put(gain.source, terms);
    }
    Map<Factor, Node> gains = new LinkedHashMap<>();
    for (Factor factor : terms.factors) {
      gains.put(factor, gain.in(terms.source, gains.size()));
    }
    return gains;
  }

  /** A scenario may have changed the exponents. */
  private Split inBaseline() {
    return new Split(inputs, frame.inBaseline(), stepsAreFlat);
  }

  private static Factor inverted(Factor factor) {
    return new Factor(
        factor.powers,
        factor.others.stream()
            .<Node>map(
                own -> new Arithmetic(own.site, Operator.OVER, Input.number(own.site, 1), own))
            .toList());
  }

  private @Nullable Map<Factor, Node> mapped(Node inner, UnaryOperator<Node> wrap) {
    Map<Factor, Node> parts = parts(inner);
    if (parts == null) {
      return null;
    }
    Map<Factor, Node> wrapped = new LinkedHashMap<>();
    parts.forEach((factor, part) -> wrapped.put(factor, wrap.apply(part)));
    return wrapped;
  }

  /**
   * Returns the p for which a node is {@code z^p} times what it is at 1, and depends on no other
   * input; otherwise NaN.
   */
  double degree(Node node) {
    Double known = degrees.get(node);
    if (known == null) {
      known = !moves(node) ? 0 : selects(node) ? Double.NaN : movingDegree(node);
      degrees.put(node, known);
    }
    return known;
  }

  private double movingDegree(Node node) {
    if (node instanceof Input input) {
      return input.name.equals("z") ? 1 : Double.NaN;
    }
    if (node instanceof Baseline before) {
      return inBaseline().degree(before.of);
    }
    if (node instanceof Reference use) {
      return degree(use.definition.body);
    }
    if (node instanceof BestValue best) {
      return best.argument == null ? degree(best.body) : Double.NaN;
    }
    if (node instanceof Applied call) {
      return switch (call.curve) {
        case MINUS, ABS -> degree(call.argument);
        case SQRT -> degree(call.argument) / 2;
        default -> Double.NaN;
      };
    }
    if (node instanceof Fold fold) {
      return fold.operator == Operator.TIMES ? Double.NaN : alike(fold.body, fold.start);
    }
    if (!(node instanceof Arithmetic both)) {
      return Double.NaN;
    }
    return switch (both.operator) {
      case TIMES -> degree(both.left) + degree(both.right);
      case OVER -> degree(both.left) - degree(both.right);
      case POWER -> degree(both.left) * fixed(both.right);
      default -> alike(both.left, both.right);
    };
  }

  /** Zero and infinity have every degree. */
  private double alike(Node a, Node b) {
    DoublePredicate neutral = value -> value == 0 || Double.isInfinite(value);
    return neutral.test(fixed(a))
        ? degree(b)
        : neutral.test(fixed(b)) || Math.abs(degree(a) - degree(b)) <= 1e-14 * Math.abs(degree(a))
            ? degree(a)
            : Double.NaN;
  }

  /** Returns a node's value if that is the same throughout the frame, and otherwise NaN. */
  private double fixed(Node node) {
    if ((node.needs & (frame.agents.length > 0 ? ~Node.AGENT : -1)) != 0 || moves(node)) {
      return Double.NaN;
    }
    double[] values = frame.value(node).numbers;
    return Arrays.stream(values).allMatch(value -> value == values[0]) ? values[0] : Double.NaN;
  }
}
