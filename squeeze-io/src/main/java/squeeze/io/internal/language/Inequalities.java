package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import squeeze.io.Messages;
import squeeze.io.internal.language.Arithmetic.Operator;
import squeeze.io.internal.language.Syntax.Form;

/**
 * The moment inequalities of {@code [estimate]}. Each is linear in its means, so it says that the
 * mean over the agents of one formula, its excess, is at most 0. Immutable once bound.
 */
public final class Inequalities {
  public static final String KEY = "estimate.inequalities";

  private static final int MOST = 5000;

  private final List<Written> all = new ArrayList<>();

  /**
   * One comparison, with any loops.
   *
   * @param number its place in the list, from 1
   * @param listed 1 wherever the loops' conditions hold
   */
  private record Written(int number, Definition excess, Definition listed) {}

  /**
   * One inequality.
   *
   * @param number the place in the list of the formula that gives it, from 1
   * @param excess which of the {@link #excesses} has it
   * @param place where among the numbers of that
   */
  public record Entry(int number, String formula, String label, int excess, int place) {
    /** Returns what messages call it. */
    public String words() {
      return "inequality " + number + (label.isEmpty() ? "" : " for " + Messages.quote(label));
    }
  }

  /** Takes what finds the names of one agent's formulas. */
  void bind(
      List<Syntax> formulas,
      Vocabulary words,
      Binder.Context agents,
      Supplier<Switching> switching) {
    if (formulas.isEmpty()) {
      return;
    }
    Gain.Source source = new Gain.Source(switching.get());
    for (int at = 0; at < formulas.size(); at++) {
      Syntax whole = formulas.get(at);
      for (Syntax test :
          Restriction.comparisons(whole.loops().isEmpty() ? whole : whole.part(0), "an inequality")
              .toList()) {
        Within outline = new Within(words, agents, source, whole, true);
        requireLinear(outline.excess(test, 0), outline.means, words);
        for (int greater = 0; greater < 2; greater++) {
          if (!test.word().equals(greater == 0 ? ">=" : "<=")) {
            Definition excess =
                new Within(words, agents, source, whole, false).excess(test, greater);
            all.add(new Written(at + 1, excess, excess.with(Input.number(test.site(), 1))));
          }
        }
      }
    }
  }

  /** Takes an excess in which a name stands for each mean. */
  private static void requireLinear(Definition outline, List<String> means, Vocabulary words) {
    if (outline.hasSet() || outline.hasType() || outline.hasAgent()) {
      throw outline.site.error(
          "this depends on one agent, or on a name that the model does not define; what depends on"
              + " an agent goes inside mean(...)");
    }
    Split split =
        new Split(means, new Setting(new Given(words.values()), words.firstUnits(1)).top, false);
    if (split.linear(outline.body).isEmpty()) {
      throw outline.site.error(
          "an inequality must be linear in its means; for a ratio, multiply both sides by the"
              + " denominator");
    }
  }

  /** Returns the formulas whose means are at most 0. */
  public List<Definition> excesses() {
    return all.stream().map(Written::excess).toList();
  }

  /** Returns the inequalities that the loops' conditions leave, in the order written. */
  public List<Entry> entries(Setting setting) {
    List<Entry> entries = new ArrayList<>();
    for (int at = 0; at < all.size(); at++) {
      Written own = all.get(at);
      for (int place :
          new Equation(own.excess.site, own.excess, own.excess, own.listed).places(setting)) {
        entries.add(new Entry(own.number, own.excess.name, own.excess.label(place), at, place));
      }
      if (entries.size() > MOST) {
        throw own.excess.site.error("there may be at most " + MOST + " inequalities");
      }
    }
    return entries;
  }

  /** What one inequality may use beyond an outcome: means, and gains within them. */
  private static final class Within implements Binder.Context {
    private final Vocabulary words;
    private final Binder.Context agents;
    private final Gain.Source source;
    private final Syntax whole;
    private final boolean hidesMeans;
    private final List<String> means = new ArrayList<>();
    private boolean isInAMean;

    Within(
        Vocabulary words,
        Binder.Context agents,
        Gain.Source source,
        Syntax whole,
        boolean hidesMeans) {
      this.words = words;
      this.agents = agents;
      this.source = source;
      this.whole = whole;
      this.hidesMeans = hidesMeans;
    }

    /**
     * Returns one side of a comparison less the other. If that speaks of a player or a period, it
     * has a number for each.
     */
    Definition excess(Syntax test, int first) {
      Binder binder = new Binder(words, this, false, 0);
      Definition excess =
          binder.whole(
              test.site().words(),
              words.ofEach(whole),
              unused ->
                  new Arithmetic(
                      test.site(),
                      Operator.PLUS,
                      binder.number(test.part(first)),
                      new Applied(
                          test.site(), Applied.Curve.MINUS, binder.number(test.part(1 - first)))));
      return words.hasCopies() ? excess.asOwn(false) : excess;
    }

    @Override
    public Optional<Definition> definition(Syntax use, int depth) {
      return agents.definition(use, depth);
    }

    @Override
    public Optional<Node> call(Syntax call, Binder binder) {
      if (call.is(Form.CALL, "quantile", "baseline") || (isInAMean && call.is(Form.CALL, "mean"))) {
        throw call.site()
            .error(
                "an inequality has only means, and none within another; give this number in"
                    + " [parameters]");
      }
      return call.is(Form.CALL, "mean")
          ? Optional.of(mean(call, binder))
          : call.is(Form.CALL, "gain") ? Optional.of(gain(call, binder)) : Optional.empty();
    }

    private Node mean(Syntax call, Binder binder) {
      if (call.parts().size() != 1 || call.part(0).is(Form.GENERATOR)) {
        throw call.site()
            .error("mean takes one number of each agent, as in mean(sum(gain(i) for i in S))");
      }
      isInAMean = true;
      Node body = binder.number(call.part(0));
      isInAMean = false;
      means.add("mean " + means.size());
      return hidesMeans ? Input.standIn(call.site(), means.get(means.size() - 1)) : body;
    }

    private Node gain(Syntax call, Binder binder) {
      List<Gain.Move> moves = new ArrayList<>();
      for (Syntax part : call.parts()) {
        boolean isSigned = part.is(Form.OPERATOR, "+", "-") && part.parts().size() == 1;
        moves.add(
            new Gain.Move(
                binder.label(isSigned ? part.part(0) : part).surelyIn(words.items.labels, "gain"),
                !isSigned
                    ? Gain.Way.EITHER
                    : part.word().equals("+") ? Gain.Way.IN : Gain.Way.OUT));
      }
      return new Gain(
          call.site(),
          source,
          words.hasCopies() ? owner(call.site(), binder) : Place.fixed(0),
          moves);
    }

    /**
     * The switch is {@code player}'s or {@code period}'s, unless the inequality knows those only by
     * a name of its own.
     */
    private Place owner(Site site, Binder binder) {
      Set<String> names = new HashSet<>();
      whole.walk(
          piece ->
              Stream.concat(Stream.of(piece), piece.loops().stream().map(Syntax.For::range))
                  .filter(own -> own.is(Form.NAME))
                  .forEach(own -> names.add(own.word())));
      Listing copies = words.listing(words.copies());
      boolean isImplied =
          Stream.of("S", words.copy(), words.isGame ? Players.RIVALS : Horizon.PREVIOUS)
              .anyMatch(names::contains);
      return isImplied
          ? binder
              .label(Syntax.of(Form.NAME, words.copy(), site))
              .surelyIn(copies.labels, copies.name)
          : binder.innermost(copies);
    }
  }
}
