package squeeze.io.internal.language;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.Constraint;
import squeeze.core.Term;
import squeeze.internal.numerics.Grids;

/**
 * A constraint as it was written: one side less the other lies between two limits, for each
 * combination of any loops' labels.
 */
final class Restriction {
  /** Sides that are closer than this share of them, or of a thousandth, are equal. */
  private static final double ROUNDING = 1e-9;

  private final Definition excess;
  private final double least;
  private final double most;

  private Restriction(Definition excess, String sign) {
    this.excess = excess;
    least = sign.equals("<=") ? Double.NEGATIVE_INFINITY : 0;
    most = sign.equals(">=") ? Double.POSITIVE_INFINITY : 0;
  }

  /** Binds a formula, which as a chain or a conjunction makes several constraints. */
  static Stream<Restriction> of(Syntax formula, Supplier<Binder> binders) {
    return comparisons(formula.loops().isEmpty() ? formula : formula.part(0), "a constraint")
        .map(
            test -> {
              Binder binder = binders.get();
              return new Restriction(
                  binder.whole(
                      "",
                      formula,
                      unused ->
                          new Arithmetic(
                              test.site(),
                              Arithmetic.Operator.PLUS,
                              binder.number(test.part(0)),
                              new Applied(
                                  test.site(), Applied.Curve.MINUS, binder.number(test.part(1))))),
                  test.word());
            });
  }

  /** Returns the links of a chain or a conjunction, and takes what messages call it. */
  static Stream<Syntax> comparisons(Syntax test, String what) {
    if (test.is(Syntax.Form.OPERATOR, "and")) {
      return test.parts().stream().flatMap(part -> comparisons(part, what));
    }
    if (!test.is(Syntax.Form.OPERATOR, "<=", ">=", "==")) {
      throw test.site().error(what + " compares two sides with <=, >= or ==");
    }
    return Stream.of(test);
  }

  Node node() {
    return excess;
  }

  /**
   * Returns how many of its entries a given set breaks, and takes how many of its first loops are
   * left open.
   */
  Node breaches(int open) {
    Node sides = excess.body;
    Node breach =
        new Node(sides.site, sides) {
          @Override
          Value compute(Frame frame) {
            Value left = frame.value(sides.parts.get(0));
            Value right = frame.value(sides.parts.get(1));
            return Value.of(
                Grids.vector(frame.size, row -> holds(left.at(row), -right.at(row)) ? 0 : 1));
          }
        };
    List<Loop> loops = excess.loops.subList(open, excess.loops.size());
    return loops.isEmpty() ? breach : new Fold(sides.site, Arithmetic.Operator.PLUS, breach, loops);
  }

  private boolean holds(double left, double right) {
    double slack = Double.isFinite(right) ? ROUNDING * Math.max(1e-3, Math.abs(right)) : 0;
    return left == right || (left - right >= least - slack && left - right <= most + slack);
  }

  /**
   * Returns the constraints of a frame's one agent. An entry that a condition leaves out is 0,
   * which meets any.
   */
  List<Constraint> in(Frame frame) {
    try {
      return rows(frame)
          .between(least, most)
          .orElseThrow(
              () ->
                  excess.body.site.error(
                      "a constraint must be linear in S: made of sums over S, and of tests such as"
                          + " 'A' in S"
                          + (frame.setting.periods == null
                              ? ""
                              : frame.setting.firstUnits.length > frame.setting.units
                                  ? ". It may also count what opens or closes, as in sum(i not in"
                                      + " previous for i in S)"
                                  : ". With levels, count the items that open as sum((i in S) * (i"
                                      + " not in previous) for i in items)")));
    } catch (IllegalArgumentException e) {
      throw excess.body.site.error(String.valueOf(e.getMessage()));
    }
  }

  private Term rows(Frame frame) {
    return frame.setting.marked(
        frame.homeOf(excess).remembered(excess).term(frame.setting.units, excess.size()));
  }

  /** Returns one player's constraints on a whole game's set, if they are linear in that. */
  Optional<List<Constraint>> ofPlayer(Frame frame, int player) {
    int each = excess.size() / excess.loops.get(0).size();
    try {
      return rows(frame)
          .pick(IntStream.range(player * each, (player + 1) * each).toArray())
          .between(least, most);
    } catch (IllegalArgumentException reportedInItsTurn) {
      return Optional.empty();
    }
  }
}
