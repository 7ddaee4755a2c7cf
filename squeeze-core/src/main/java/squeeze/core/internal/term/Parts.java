package squeeze.core.internal.term;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Constraint;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.NoAllowedSetException;
import squeeze.core.ObjectiveException;
import squeeze.core.Objectives;
import squeeze.core.internal.BuiltIn;
import squeeze.core.internal.network.Network;
import squeeze.core.internal.periods.Dynamic;
import squeeze.core.internal.search.Searchable;
import squeeze.core.internal.search.SumOfParts;
import squeeze.internal.numerics.Grids;

/**
 * The sum of an expression's rows, taken apart into a constant, a weight for each item, and parts
 * that each get the best search for their form.
 */
public final class Parts {
  /** What is proved of one part, and how it is searched. */
  public record Note(String name, Interaction interaction, String reason, String method) {}

  /** In the order in which they are asked: the tightest bounds first. The last takes anything. */
  private static final List<Recogniser> RECOGNISERS =
      List.of(
          new PairsRecogniser(),
          new CesRecogniser(),
          new BestRecogniser(),
          new CoverageRecogniser(),
          new WorstRecogniser(),
          new LogitRecogniser(),
          new ProductRecogniser(),
          new SShapedRecogniser(),
          new GeneralRecogniser());

  static final String LINEAR = "it is linear over its range, which suits either class";

  public final double[] weights;
  public final List<Note> notes = new ArrayList<>();

  private final int items;
  private final Expression root;
  final Plane constant;
  private final List<Searchable> parts = new ArrayList<>();
  final List<Objectives.Link> links = new ArrayList<>();
  final Map<Interaction, Map<Expression, double[]>> general = new EnumMap<>(Interaction.class);

  /** Terms that are linear over their ranges, which may join a search of any class. */
  final Map<Expression, double[]> neutral = new LinkedHashMap<>();

  private final List<Constraint> demands = new ArrayList<>();

  /** A worst case over markets, which is not among the parts. */
  @Nullable Worst worst;

  private final @Nullable Dynamic dynamic;

  /** Whether some sets may be ruled out, or be at fault. */
  private boolean restricted;

  /** Whether the parts only bound the expression from above, even on sets that meet the demands. */
  boolean isLoose;

  /** Takes the expression apart. */
  public Parts(Expression root) {
    this.root = root;
    items = root.items;
    constant = new Plane(IntStream.range(0, items).toArray(), items);
    weights = constant.slopes;
    Map<Expression, double[]> leaves = leaves(root, constant);
    dynamic =
        PeriodParts.of(root)
            .map(periods -> new PeriodParts(periods, leaves).with(weights, notes))
            .orElse(null);
    leaves.forEach(
        (leaf, rows) -> {
          if (dynamic == null && Arrays.stream(rows).anyMatch(weight -> weight != 0)) {
            place(leaf, rows);
          }
        });
    if (!(constant.constant < Double.POSITIVE_INFINITY)) {
      throw undefined(constant.constant, root.name(), ItemSet.empty());
    }
    for (int item = 0; item < items; item++) {
      if (!(weights[item] < Double.POSITIVE_INFINITY)) {
        throw undefined(
            weights[item], exact().blame(exact().at(ItemSet.of(item))), ItemSet.of(item));
      }
    }
    if (constant.constant == Double.NEGATIVE_INFINITY) {
      throw new NoAllowedSetException();
    }
    if (!neutral.isEmpty()) {
      Interaction others =
          notes.stream()
              .filter(note -> !note.reason.equals(LINEAR))
              .map(Note::interaction)
              .findFirst()
              .orElse(Interaction.COMPLEMENTS);
      general.computeIfAbsent(others, unused -> new LinkedHashMap<>()).putAll(neutral);
    }
    general.forEach(
        (interaction, outputs) -> {
          General part = new General(new Program(items, outputs), interaction, null);
          restricted |= !part.isFinite;
          parts.add(part);
        });
  }

  static ObjectiveException undefined(double value, String name, ItemSet set) {
    return new ObjectiveException(
        "is "
            + (Double.isNaN(value) ? "undefined" : "infinite")
            + (name.isEmpty() ? "" : ", through " + name + ","),
        set,
        -1,
        null);
  }

  /**
   * Hands each row's weight down through sums and multiples, and returns the expressions at which
   * it stops.
   */
  static Map<Expression, double[]> leaves(Expression root, Plane linear) {
    Map<Expression, Integer> order = new LinkedHashMap<>();
    Program.visit(root, order);
    List<Expression> nodes = new ArrayList<>(order.keySet());
    Collections.reverse(nodes);
    Map<Expression, double[]> handed =
        new HashMap<>(Map.of(root, Grids.vector(root.width, row -> 1)));
    Deque<Map.Entry<Expression, double[]>> leaves = new ArrayDeque<>();
    for (Expression node : nodes) {
      double[] rows = handed.get(node);
      if (rows != null && isLinear(node)) {
        double[][] below =
            node.children.stream()
                .map(child -> handed.computeIfAbsent(child, own -> new double[own.width]))
                .toArray(double[][]::new);
        node.bound(rows, new Span(0), new Span[0], below, below, linear);
      } else if (rows != null) {
        leaves.push(Map.entry(node, rows));
      }
    }
    Map<Expression, double[]> inOrder = new LinkedHashMap<>();
    leaves.forEach(leaf -> inOrder.put(leaf.getKey(), leaf.getValue()));
    return inOrder;
  }

  /** Returns each of those with its weights. */
  public static List<Expression> summands(Expression root) {
    return leaves(root, new Plane(Grids.each(root.items), root.items)).entrySet().stream()
        .filter(leaf -> !Grids.isZero(leaf.getValue()))
        .<Expression>map(leaf -> new Affine(leaf.getKey(), leaf.getValue(), new double[] {0}))
        .toList();
  }

  /** A sum of functions of one thing stays whole if more is proved of it so. */
  private static boolean isLinear(Expression node) {
    if (node instanceof Sum sum) {
      return !sum.isCurve()
          || IntStream.range(0, sum.width)
              .allMatch(
                  row ->
                      !sum.span().isFinite(row)
                          || Signs.part(sum.shapes()[row], Signs.CROSS)
                              == Signs.part(sum.shapeByRule(row), Signs.CROSS)
                          || sum.span().low[row] == sum.span().high[row]);
    }
    return node instanceof Linear
        || node instanceof Regrouped
        || node instanceof Unknown
        || (node instanceof Affine affine
            && (affine.child instanceof Members
                || Arrays.stream(affine.scale).allMatch(Double::isFinite)));
  }

  private void place(Expression leaf, double[] rows) {
    for (Recogniser recogniser : RECOGNISERS) {
      if (recogniser.takes(leaf, rows, this)) {
        return;
      }
    }
  }

  /** Adds a part, why its items interact as they do, and the name of its search. */
  void add(Expression leaf, Searchable part, String reason, String method) {
    parts.add(part);
    notes.add(new Note(leaf.name(), part.interaction(), reason, method));
  }

  /** Requires a set to have one of some items. */
  void demandOneOf(IntStream some) {
    int[] own = some.distinct().sorted().toArray();
    Constraint demand =
        Constraint.between(own, Grids.vector(own.length, k -> 1), 1, Double.POSITIVE_INFINITY);
    restricted = true;
    if (demands.isEmpty() || !Arrays.equals(demands.get(demands.size() - 1).items(), own)) {
      demands.add(demand);
    }
  }

  private Program exact() {
    return new Program(items, Map.of(root, Grids.vector(root.width, row -> 1)));
  }

  /** Returns the constant. */
  public double constant() {
    return constant.constant;
  }

  /** Tells whether it is a constant and a weight for each item, and nothing else. */
  public boolean isLinear() {
    return dynamic == null
        && parts.isEmpty()
        && links.isEmpty()
        && !restricted
        && !isLoose
        && worst == null;
  }

  /** Returns all but the constant as one objective. */
  public BuiltIn objective() {
    if (dynamic != null) {
      return dynamic;
    }
    double[] finite = weights.clone();
    List<Constraint> all = new ArrayList<>(demands);
    for (int item = 0; item < items; item++) {
      if (finite[item] == Double.NEGATIVE_INFINITY) {
        finite[item] = 0;
        all.add(Constraint.between(new int[] {item}, new double[] {1}, 0, 0));
      }
    }
    List<Searchable> sum = new ArrayList<>(parts);
    if (!links.isEmpty() || sum.isEmpty()) {
      sum.add(new Network(finite, links));
      finite = new double[items];
    }
    Searchable whole =
        sum.size() == 1 && Arrays.stream(finite).allMatch(weight -> weight == 0)
            ? sum.get(0)
            : new SumOfParts(sum, finite);
    if (worst != null) {
      Searchable both = new SumOfParts(List.of(whole, worst.whole), new double[items]);
      return isLoose
              || parts.stream()
                  .anyMatch(part -> part instanceof General general && !general.isFinite)
          ? new Restricted(both, exact(), constant(), all, true)
          : new WorstMarket(both, exact(), constant(), all, whole, worst);
    }
    return restricted || isLoose || !all.isEmpty()
        ? new Restricted(whole, exact(), constant(), all, isLoose)
        : whole;
  }

  /** Returns each row's value at a set. */
  public static double[] evaluate(Expression expression, ItemSet set) {
    Program program = new Program(expression.items, Map.of(expression, new double[0]));
    return program.at(set).values[program.nodes.size() - 1];
  }
}
