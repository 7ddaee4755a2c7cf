package squeeze.io.internal.language;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import squeeze.io.Messages;
import squeeze.io.internal.language.Arithmetic.Operator;
import squeeze.io.internal.language.Syntax.Form;

/** Looks up the names in a formula, and checks that each is used as what it is. */
final class Binder {

  private static final Map<String, Applied.Curve> CURVES =
      Stream.of(Applied.Curve.values())
          .filter(curve -> curve != Applied.Curve.MINUS)
          .collect(
              Collectors.toUnmodifiableMap(
                  curve -> curve.name().toLowerCase(Locale.ROOT), curve -> curve));
  private static final Map<String, Operator> FOLDS =
      Map.of(
          "sum", Operator.PLUS, "prod", Operator.TIMES, "max", Operator.MAX, "min", Operator.MIN);
  private static final Map<String, Operator> OPERATORS =
      Map.of("+", Operator.PLUS, "*", Operator.TIMES, "/", Operator.OVER, "^", Operator.POWER);

  /** What a binder asks of the model as a whole. */
  interface Context {
    /** Returns the definition or the outcome of this name, if there is one. */
    Optional<Definition> definition(Syntax use, int depth);

    /** Returns a definition as a mover sees it, who knows some facts of its loops' variables. */
    default Definition variant(Definition general, int mover, List<Fact> facts, int depth) {
      return general;
    }

    /**
     * Tells whether the formula may use the set of any period, as a report may and a choice may
     * not.
     */
    default boolean looksAcrossPeriods() {
      return true;
    }

    /** Returns the node of a function that only some formulas have. */
    default Optional<Node> call(Syntax call, Binder binder) {
      return Optional.empty();
    }
  }

  private final Vocabulary words;
  private final Context context;
  private final Subscripts subscripts;
  private final boolean isLinear;
  private final Nesting nesting;
  private final int mover;

  /** What is known of the variables of the formula's own loops. */
  private final List<Fact> facts;

  /** The numbers that are being chosen, by name. */
  private final Map<String, Node> chosen = new HashMap<>();

  private int depth;

  /** Takes whether the formula is a constraint, and how deep its use lies in another. */
  Binder(Vocabulary words, Context context, boolean isLinear, int depth) {
    this(words, context, isLinear, depth, Nesting.NOBODY, List.of());
  }

  /** The same for one mover of a game. */
  Binder(
      Vocabulary words, Context context, boolean isLinear, int depth, int mover, List<Fact> facts) {
    this.words = words;
    this.mover = mover;
    this.facts = facts;
    this.context = context;
    this.isLinear = isLinear;
    this.depth = depth;
    subscripts = new Subscripts(words);
    nesting = new Nesting(words, subscripts, this::number, mover, context.looksAcrossPeriods());
  }

  /** Binds a whole formula, which as a bare generator is an array. */
  Definition whole(String name, Syntax formula, Function<Syntax, Node> body) {
    return nesting.whole(name, formula, facts, body);
  }

  /** Binds a formula that may speak of a period, and is then an array over the periods. */
  Definition byPeriod(String name, Syntax formula, Function<Syntax, Node> body) {
    return words.hasPeriods
        ? whole(name, words.ofEach(formula), body).asOwn(false)
        : whole(name, formula, body);
  }

  /** Returns the loops around the piece that is being bound, without their conditions. */
  List<Loop> openLoops() {
    return List.copyOf(nesting.around);
  }

  Label label(Syntax piece) {
    return subscripts.label(piece);
  }

  /** Returns the variable of the innermost open loop over a table. */
  Place innermost(Listing table) {
    return subscripts.innermost(table);
  }

  Node number(Syntax piece) {
    if (++depth > Parser.MOST_DEPTH) {
      throw Parser.tooDeep(piece.site());
    }
    Node node =
        switch (piece.form()) {
          case NUMBER -> Input.number(piece.site(), Double.parseDouble(piece.word()));
          case TEXT -> throw piece.site().error("this is text, where a number is needed");
          case NAME, SUBSCRIPTED -> named(piece);
          case OPERATOR -> operation(piece);
          case CALL -> context.call(piece, this).orElseGet(() -> call(piece));
          case GENERATOR ->
              throw piece.site().error("a loop stands alone within sum, prod, max or min");
          case OVER -> throw piece.site().error("over stands alone within max, min or argmax");
        };
    depth--;
    return node;
  }

  private Node named(Syntax piece) {
    Node own = chosen.get(piece.word());
    if (own != null) {
      Subscripts.requireCount(piece, 0);
      return own;
    }
    Optional<Definition> definition =
        subscripts.isVariable(piece) ? Optional.empty() : context.definition(piece, depth);
    if (definition.isEmpty()) {
      return subscripts.number(piece);
    }
    return nesting.reference(
        piece, definition.get(), known -> context.variant(definition.get(), mover, known, depth));
  }

  /** Binds a factor beside tests such as {@code i in S}, which hide it unless they hold. */
  private Node gated(Syntax factor, List<Syntax> members) {
    members.forEach(subscripts::assumeMember);
    Node node = number(factor);
    subscripts.close(members.size());
    return node;
  }

  private Node operation(Syntax piece) {
    Site site = piece.site();
    Syntax left = piece.part(0);
    String sign = piece.word();
    if (piece.parts().size() == 1) {
      return sign.equals("not")
          ? Logic.not(site, number(left))
          : new Applied(site, Applied.Curve.MINUS, number(left));
    }
    Syntax right = piece.part(1);
    if (sign.equals("in")) {
      return nesting.member(site, left, right, isLinear);
    }
    if (piece.is(Form.OPERATOR, "==", "!=") && subscripts.areTexts(left, right)) {
      Node same = Label.same(site, subscripts.label(left), subscripts.label(right));
      return sign.equals("==") ? same : Logic.not(site, same);
    }
    Optional<List<Node>> places =
        piece.is(Form.OPERATOR, "<", "<=", ">", ">=")
            ? subscripts.places(left, right)
            : Optional.empty();
    if (places.isPresent()) {
      return new Comparison(site, sign, places.get().get(0), places.get().get(1));
    }
    List<Syntax> gates = sign.equals("*") ? nesting.gates(left) : List.of();
    Node a = gated(left, sign.equals("*") && gates.isEmpty() ? nesting.gates(right) : List.of());
    Node b = gated(right, gates);
    Operator operator = OPERATORS.get(sign);
    return operator != null
        ? new Arithmetic(site, operator, a, b)
        : sign.equals("and")
            ? Logic.and(site, a, b)
            : sign.equals("or") ? Logic.or(site, a, b) : new Comparison(site, sign, a, b);
  }

  private Node best(Site site, String function, Syntax over) {
    Syntax name = over.part(1);
    if (subscripts.isVariable(name)
        || chosen.containsKey(name.word())
        || Vocabulary.RESERVED.contains(name.word())) {
      throw name.site().error("this name is already in use; give the number another");
    }
    Node low = number(over.part(2));
    Node width =
        new Arithmetic(
            name.site(),
            Operator.PLUS,
            number(over.part(3)),
            new Applied(low.site, Applied.Curve.MINUS, low));
    List<Loop> around = nesting.around;
    int slot = Node.FIRST_SLOT + around.size();
    Node number =
        new Arithmetic(
            name.site(),
            Operator.PLUS,
            low,
            new Arithmetic(name.site(), Operator.TIMES, width, Input.loose(name.site(), slot)));
    around.add(Loop.plain(slot, 1, name.site()));
    chosen.put(name.word(), number);
    Node body = number(over.part(0));
    chosen.remove(name.word());
    around.remove(around.size() - 1);
    if (function.equals("min")) {
      return new Applied(
          site,
          Applied.Curve.MINUS,
          new BestValue(site, slot, new Applied(site, Applied.Curve.MINUS, body), null));
    }
    return new BestValue(site, slot, body, function.equals("argmax") ? number : null);
  }

  private Node call(Syntax piece) {
    String name = piece.word();
    Applied.Curve curve = CURVES.get(name);
    Operator operator = FOLDS.get(name);
    int count = piece.parts().size();
    if (curve != null) {
      if (count != 1) {
        throw piece.site().error(name + " takes one number");
      }
      return new Applied(piece.site(), curve, number(piece.part(0)));
    }
    if (piece.is(Form.CALL, "max", "min", "argmax") && count == 1 && piece.part(0).is(Form.OVER)) {
      return best(piece.site(), name, piece.part(0));
    }
    if (name.equals("argmax")) {
      throw piece
          .site()
          .error(
              "argmax takes a formula and a range, as in argmax((p - cost) * exp(-p) over p in [0,"
                  + " 10])");
    }
    if (name.equals("gain")) {
      throw piece
          .site()
          .error(
              "gain(...) stands only in the inequalities of [estimate]; evaluate gives the gains of"
                  + " a set");
    }
    if (name.equals("len")) {
      throw piece.site().error("the size of the set is sum(1 for i in S)");
    }
    if (piece.is(Form.CALL, "mean", "quantile", "baseline")) {
      throw piece
          .site()
          .error(
              name
                  + " is of all agents, so it stands in [aggregates], conditions, targets or"
                  + " moments; for agents to respond to it, make it an unknown, with a condition");
    }
    if (operator == null) {
      throw piece
          .site()
          .error(
              Messages.unknown(
                      "function",
                      name,
                      Stream.concat(FOLDS.keySet().stream(), CURVES.keySet().stream())
                          .sorted()
                          .toList())
                  + "; subscripts go in square brackets");
    }
    if (count == 1 && piece.part(0).is(Form.GENERATOR)) {
      return nesting.fold(piece.site(), operator, piece.part(0));
    }
    if (count == 1 || operator == Operator.PLUS || operator == Operator.TIMES) {
      throw piece
          .site()
          .error(
              name
                  + " takes a loop, as in "
                  + name
                  + "(x[i] for i in S)"
                  + (name.startsWith("m") ? ", or several numbers" : ""));
    }
    return piece.parts().stream()
        .map(this::number)
        .reduce((a, b) -> Fold.of(piece.site(), operator, a, b))
        .orElseThrow();
  }
}
