package squeeze.io.internal.language;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import squeeze.io.internal.language.Syntax.Form;

/**
 * An equation about all agents together: one, or one for each label of its loops. It is a moment, a
 * condition or a target.
 *
 * @param site the equation without its loops
 * @param listed 1 wherever the loops' conditions hold
 */
public record Equation(Site site, Definition left, Definition right, Definition listed) {
  /** Binds a formula, after checking that it is an equation. */
  static Equation of(Syntax whole, String problem, Supplier<Binder> binders) {
    Syntax test = whole.loops().isEmpty() ? whole : whole.part(0);
    if (!test.is(Form.OPERATOR, "==")) {
      throw test.site().error(problem);
    }
    return between(
        test.site(), side(whole, test.part(0), binders), side(whole, test.part(1), binders));
  }

  static Equation between(Site site, Definition left, Definition right) {
    return new Equation(site, left, right, left.with(Input.number(site, 1)));
  }

  /** Binds a part of a formula within the whole one's loops. */
  static Definition side(Syntax whole, Syntax side, Supplier<Binder> binders) {
    Binder binder = binders.get();
    return Scope.requireGeneral(
        binder.whole(side.site().words(), whole, unused -> binder.number(side)), side.site());
  }

  /** Returns the places among its numbers that its loops' conditions leave. */
  public int[] places(Setting setting) {
    double[] flags = setting.top.numbers(listed);
    return IntStream.range(0, flags.length).filter(at -> flags[at] == 1).toArray();
  }
}
