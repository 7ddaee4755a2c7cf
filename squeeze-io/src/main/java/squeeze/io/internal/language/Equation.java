package squeeze.io.internal.language;

import java.util.Comparator;
import java.util.List;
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
    List<Definition> sides = sides(whole, test.parts(), binders);
    return between(test.site(), sides.get(0), sides.get(1));
  }

  static Equation between(Site site, Definition left, Definition right) {
    return new Equation(site, left, right, left.with(Input.number(site, 1)));
  }

  /**
   * Binds parts of a formula within the whole one's loops. If any speaks of a period, all are by
   * period.
   */
  static List<Definition> sides(Syntax whole, List<Syntax> parts, Supplier<Binder> binders) {
    List<Definition> sides =
        parts.stream()
            .map(
                side -> {
                  Binder binder = binders.get();
                  return Scope.requireGeneral(
                      binder.byPeriod(side.site().words(), whole, unused -> binder.number(side)),
                      side.site());
                })
            .toList();
    List<Loop> loops =
        sides.stream().map(side -> side.loops).max(Comparator.comparing(List::size)).orElseThrow();
    return sides.stream()
        .map(
            side ->
                side.loops.size() == loops.size()
                    ? side
                    : new Definition(side.name, side.site, side.body, loops))
        .toList();
  }

  /** Returns the places among its numbers that its loops' conditions leave. */
  public int[] places(Setting setting) {
    double[] flags = setting.top.numbers(listed);
    return IntStream.range(0, flags.length).filter(at -> flags[at] == 1).toArray();
  }
}
