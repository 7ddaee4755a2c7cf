package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import squeeze.core.Pricing;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Arithmetic.Operator;

/**
 * The greatest of a formula over one number in a range, as in {@code max((p - cost[m]) * exp(-p)
 * over p in [0, 10])}, or with {@code argmax} the number that gives it.
 *
 * <p>The number is its lower end plus a share of the way to the upper, and that share is the
 * variable of a slot. The best share is then held while the formula is worked out, which by the
 * envelope theorem gives the right derivatives too.
 */
final class BestValue extends Node {
  final Node body;

  /** The number itself, if that is what is wanted. */
  final @Nullable Node argument;

  private final int slot;
  private final Linearity form;
  private final Node atBest;

  BestValue(Site site, int slot, Node body, @Nullable Node argument) {
    super(
        site,
        (body.needs | (argument == null ? 0 : argument.needs)) & ~(1L << slot),
        argument == null ? List.of(body) : List.of(body, argument));
    this.slot = slot;
    this.body = body;
    this.argument = argument;
    long loose = 1L << slot;
    Predicate<Node> isBeyond =
        node ->
            node instanceof Statistic
                || node instanceof Baseline
                || node instanceof BestValue
                || (node instanceof Fold fold
                    && (fold.loops.stream().anyMatch(Loop::overChosen)
                        || (needsOf(Loop.withConditions(fold.loops)) & loose) != 0));
    if (uses(body, loose, isBeyond)) {
      throw site.error(
          "the number that is chosen cannot stand in a loop over S, an if, a mean or another such"
              + " choice");
    }
    Node zero = Input.number(site, 0);
    Optional<Linearity> linear =
        Linearity.of(body, loose, SET | TYPE).or(() -> Linearity.of(body, loose, SET));
    form = linear.orElseGet(() -> new Linearity(zero, zero, body));
    atBest =
        argument != null
            ? argument
            : linear.isEmpty()
                ? body
                : new Arithmetic(
                    site,
                    Operator.PLUS,
                    new Arithmetic(site, Operator.TIMES, form.slope, form.quantity),
                    form.rest);
  }

  private static boolean uses(Node node, long loose, Predicate<Node> kind) {
    return (node.needs & loose) != 0
        && (kind.test(node) || node.parts.stream().anyMatch(part -> uses(part, loose, kind)));
  }

  /**
   * Tells whether the type enters other than through the one quantity, so that nothing is known of
   * how it bends.
   */
  boolean hidesType() {
    return hasType() && (argument != null || form.slope.hasType() || form.rest.hasType());
  }

  /** Returns its greatest parts that are free of the chosen number. */
  List<Node> operands() {
    List<Node> found = new ArrayList<>();
    parts.forEach(part -> collect(part, found));
    return found;
  }

  private void collect(Node node, List<Node> found) {
    if ((node.needs >> slot & 1) == 0) {
      found.add(node);
    } else if (!(node instanceof Fold)) {
      node.parts.forEach(part -> collect(part, found));
    }
  }

  @Override
  Value compute(Frame frame) {
    boolean isTerm = frame.isSymbolic(this);
    if (isTerm && (argument != null || form.rest.hasSet())) {
      throw site.error(
          argument != null
              ? "the best number itself can only be reported, as an outcome; a payoff takes max(..."
                  + " over ...)"
              : "in a payoff, this may depend on S only through one quantity in which it is linear,"
                  + " such as the cost in (p - cost) * demand; its ends may not, and other"
                  + " factors go outside");
    }
    // The slope and the rest seldom depend on the set or the type, so most rows share their
    // searches' bounds.
    long needs = (form.slope.needs | form.rest.needs) & ~(1L << slot);
    Frame home = frame.homeOf(needs & ~LOOPS);
    List<Loop> loops = frame.loopsOf(needs, site);
    Pricing pricing = home.pricing(this, () -> pricing(home.over(loops)));
    int[] rows = Indices.spread(frame.rowsAmong(home, loops), frame.size);
    Value x = frame.value(form.quantity);
    if (isTerm) {
      return Value.of(pricing.best(x.term(frame.setting.units, frame.size), rows));
    }
    return frame
        .withNumber(
            slot,
            Value.of(Grids.vector(frame.size, row -> pricing.bestShare(rows[row], x.at(row)))))
        .value(atBest);
  }

  private Pricing pricing(Frame frame) {
    int units = frame.setting.units;
    Frame open = frame.withNumber(slot, Value.of(Pricing.share(units)));
    return new Pricing(
        open.value(form.slope).term(units, frame.size),
        open.value(form.rest).term(units, frame.size),
        frame.size);
  }
}
