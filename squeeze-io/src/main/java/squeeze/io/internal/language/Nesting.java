package squeeze.io.internal.language;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.Messages;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.language.Arithmetic.Operator;
import squeeze.io.internal.language.Syntax.Form;

/**
 * The loops that are open while a formula is bound, and whose set {@code S} stands for within them.
 *
 * <p>A game's formulas are bound in two ways. For the whole game, the set has all players' units
 * end to end, and {@code S[q]} is a part of it. For one mover, the set is its own and its rivals'
 * sets are data, which makes an ordinary problem. Whatever may be either the mover or a rival, as
 * in a loop over the players, is then bound once for each case.
 *
 * <p>Periods are bound as a whole game is. A loop over {@code previous} has two cases too: the
 * first period, and the others.
 */
final class Nesting {
  /** In place of a mover. */
  static final int NOBODY = -1;

  private static final int MOST_LOOPS = 20;
  private static final String NEEDS_PERIODS =
      "previous is the set of the period before, so the model needs a table of periods";

  final List<Loop> around = new ArrayList<>();
  private final Vocabulary words;
  private final Subscripts subscripts;
  private final Function<Syntax, Node> numbers;
  private final int mover;

  private final boolean looksAcross;

  /** Takes what binds a piece of the formula, and whether that may use the set of any period. */
  Nesting(
      Vocabulary words,
      Subscripts subscripts,
      Function<Syntax, Node> numbers,
      int mover,
      boolean looksAcross) {
    this.looksAcross = looksAcross;
    this.words = words;
    this.subscripts = subscripts;
    this.numbers = numbers;
    this.mover = mover;
  }

  private Names copies() {
    return words.listing(words.copies()).labels;
  }

  private boolean isWhole() {
    return words.hasCopies() && mover == NOBODY;
  }

  /** Binds a whole formula, and takes what is known of its first loops' variables. */
  Definition whole(String name, Syntax formula, List<Fact> facts, Function<Syntax, Node> body) {
    for (Syntax.For loop : formula.loops()) {
      if (words.isSet(loop.range().word())) {
        throw loop.variable()
            .site()
            .through(loop.range().site())
            .error(
                "an array has the same labels for every set, so it runs over items, not "
                    + loop.range().word()
                    + "; or is sum(...) missing?");
      }
    }
    Case own = new Case(List.of(), new ArrayDeque<>());
    own.open(formula, facts);
    Syntax piece = formula.loops().isEmpty() ? formula : formula.part(0);
    return new Definition(
        name,
        formula.site(),
        own.only(formula.site(), Operator.PLUS, () -> body.apply(piece)),
        own.loops);
  }

  /** Binds the sum, product, greatest or least of a generator. */
  Node fold(Site site, Operator operator, Syntax generator) {
    return inEachCase(
        site,
        operator,
        own -> {
          int outside = around.size();
          int conditions = subscripts.conditions;
          own.open(generator, List.of());
          Node body = own.only(site, operator, () -> numbers.apply(generator.part(0)));
          around.subList(outside, around.size()).clear();
          subscripts.close(generator.loops().size());
          subscripts.conditions = conditions;
          return own.loops.isEmpty()
              ? body
              : Fold.of(
                  site, operator, body, own.loops.stream().map(this::overCompleteItems).toList());
        });
  }

  /**
   * An item that is ruled out is never in the set, so a loop over that need not meet its blanks.
   */
  private Loop overCompleteItems(Loop loop) {
    Set<String> incomplete = words.file.reading.incomplete();
    if (!loop.overChosen() || incomplete.isEmpty()) {
      return loop;
    }
    Node isComplete =
        Input.column(
            loop.site(),
            Grids.vector(
                loop.size(),
                unit -> incomplete.contains(loop.labels().get(words.levels.itemOf(unit))) ? 0 : 1),
            Place.ofLoop(loop.slot()));
    return loop.between(List.of(isComplete), List.of());
  }

  /** Binds {@code item in set}, and takes whether it stands in a constraint. */
  Node member(Site site, Syntax item, Syntax set, boolean isLinear) {
    if (!words.isSet(set.word()) || !(set.is(Form.NAME) || set.is(Form.SUBSCRIPTED))) {
      throw set.site()
          .error(
              set.word().equals(Horizon.PREVIOUS)
                  ? NEEDS_PERIODS
                  : "only S"
                      + (words.hasPeriods ? " and previous" : "")
                      + " can be tested with in; for other lists, compare a column");
    }
    Label label = subscripts.label(item);
    Names items = words.items.labels;
    Place named = label.isAgents() ? label.surelyIn(items, "in S") : label.in(items);
    Place place = words.amongComplete(named);
    return inEachCase(
        site,
        Operator.PLUS,
        own -> {
          Optional<Place> owner = own.otherOwner(set);
          if (set.word().equals(Horizon.PREVIOUS)) {
            Place before = words.horizon().before(owner.orElseThrow());
            return new Previous(
                new Member(
                    site,
                    before.and(items.size(), place),
                    named.slot,
                    words.firstUnits(copies().size()),
                    isLinear),
                initial(site, place.orFirst()),
                place,
                before);
          }
          return own.only(
              site,
              Operator.PLUS,
              () ->
                  owner.isPresent()
                      ? test(
                          site,
                          owner.get().and(items.size(), place),
                          named.slot,
                          words.firstUnits(copies().size()),
                          isLinear)
                      : subscripts.factOf(item) == Fact.MEMBER
                          ? Input.granted(site)
                          : new Member(site, place, named.slot, words.firstUnits(1), isLinear));
        });
  }

  /** Returns an item's units before the first period, by a column or a definition, or else none. */
  private Node initial(Site site, Place item) {
    if (!words.items.has(Horizon.INITIAL) && !words.is(Horizon.INITIAL, "definitions")) {
      return Input.number(site, 0);
    }
    Syntax variable = Syntax.of(Form.NAME, "", site);
    subscripts.open(variable, words.items, item, Fact.NONE);
    Node units = numbers.apply(Syntax.of(Form.SUBSCRIPTED, Horizon.INITIAL, site, variable));
    subscripts.close(1);
    Site written = units instanceof Reference use ? use.definition.site : site;
    if (units.hasSet() || units.hasType()) {
      throw written.error("initial is data, so it cannot depend on S or z");
    }
    return Previous.counts(units, written);
  }

  private Node test(Site site, Place item, int variable, int[] starts, boolean isLinear) {
    return isWhole()
        ? new Member(site, item, variable, starts, isLinear)
        : new Taken(site, item, starts);
  }

  /**
   * Returns the variables that a product has as factors such as {@code i in S}, of the set that is
   * chosen.
   */
  List<Syntax> gates(Syntax piece) {
    if (piece.is(Form.OPERATOR, "*")) {
      return piece.parts().stream().flatMap(factor -> gates(factor).stream()).toList();
    }
    boolean isGate =
        piece.is(Form.OPERATOR, "in")
            && subscripts.isVariable(piece.part(0))
            && piece.part(1).word().equals("S")
            && (!words.hasCopies() || subscripts.factOf(ownerOf(piece.part(1))) == Fact.MOVER);
    return isGate ? List.of(piece.part(0)) : List.of();
  }

  private Syntax ownerOf(Syntax set) {
    return set.parts().isEmpty() ? Syntax.of(Form.NAME, words.copy(), set.site()) : set.part(0);
  }

  /** A choice looks back one period, and no further. */
  private void requireOwnPeriod(Place period, Site site) {
    if (words.hasPeriods && !looksAcross && period.slot != Node.FIRST_SLOT) {
      throw site.error(
          "a payoff, a constraint or a definition can use only its own period's S and previous;"
              + " outcomes and moments may use any period's");
    }
  }

  /**
   * Binds the use of a definition. One that depends on the set is bound again with what is known of
   * its subscripts. If the set then drops out, as it does of a term in {@code i in S} alone for an
   * i in S, the term is that item's own value.
   */
  Node reference(Syntax use, Definition general, Function<List<Fact>, Definition> variant) {
    List<Syntax> labels = new ArrayList<>(use.parts());
    if (general.isOwn && labels.size() != general.loops.size()) {
      Subscripts.requireCount(use, general.loops.size() - 1);
      labels.add(0, Syntax.of(Form.NAME, words.copy(), use.site()));
    } else {
      Subscripts.requireCount(use, general.loops.size());
    }
    List<Place> places =
        IntStream.range(0, labels.size())
            .mapToObj(
                axis ->
                    subscripts
                        .label(labels.get(axis))
                        .surelyIn(general.loops.get(axis).labels(), use.word()))
            .toList();
    if (general.hasSet() && general.isOwn) {
      requireOwnPeriod(places.get(0), use.site());
    }
    if (!general.hasSet() || isWhole()) {
      return new Reference(use.site(), general, places);
    }
    return inEachCase(
        use.site(),
        Operator.PLUS,
        own -> {
          List<Fact> facts = new ArrayList<>();
          for (int axis = 0; axis < labels.size(); axis++) {
            Names names = general.loops.get(axis).labels();
            facts.add(
                words.isGame && names.equals(copies())
                    ? own.isMover(labels.get(axis), places.get(axis)) ? Fact.MOVER : Fact.RIVAL
                    : names.equals(words.items.labels)
                            && subscripts.factOf(labels.get(axis)) == Fact.MEMBER
                        ? Fact.MEMBER
                        : Fact.NONE);
          }
          Definition knowing = variant.apply(facts);
          Definition definition =
              knowing.hasSet()
                  ? variant.apply(
                      facts.stream().map(fact -> fact == Fact.MEMBER ? Fact.NONE : fact).toList())
                  : knowing;
          return own.only(
              use.site(),
              Operator.PLUS,
              () ->
                  new Reference(
                      use.site(),
                      definition,
                      IntStream.range(0, places.size())
                          .filter(axis -> facts.get(axis) != Fact.MOVER)
                          .mapToObj(places::get)
                          .toList()));
        });
  }

  private Node inEachCase(Site site, Operator operator, Function<Case, Node> bind) {
    Deque<List<Boolean>> left = new ArrayDeque<>();
    Node all = bind.apply(new Case(List.of(), left));
    while (!left.isEmpty()) {
      all = Fold.of(site, operator, all, bind.apply(new Case(left.pop(), left)));
    }
    return all;
  }

  /** One way to say, of each player that a piece names, whether it is the mover. */
  private final class Case {
    final List<Loop> loops = new ArrayList<>();

    /** The conditions that no loop has taken yet. */
    private final List<Node> conditions = new ArrayList<>();

    private final List<Boolean> answers;
    private final Deque<List<Boolean>> others;
    private int asked;

    /** Takes its first answers, and where to leave those of the cases that branch off it. */
    Case(List<Boolean> first, Deque<List<Boolean>> others) {
      answers = new ArrayList<>(first);
      this.others = others;
    }

    private boolean next() {
      if (asked == answers.size()) {
        others.push(Stream.concat(answers.stream(), Stream.of(false)).toList());
        answers.add(true);
      }
      return answers.get(asked++);
    }

    boolean isMover(Syntax label, Place player) {
      OptionalInt known = player.constant();
      if (known.isPresent() || subscripts.factOf(label) == Fact.RIVAL) {
        return known.orElse(NOBODY) == mover;
      }
      boolean isSame = next();
      conditions.add(same(label.site(), player, Place.fixed(mover), isSame));
      return isSame;
    }

    private Node same(Site site, Place one, Place other, boolean isSame) {
      return isSame ? Input.same(site, one, other) : Logic.not(site, Input.same(site, one, other));
    }

    /** Returns whose a set is, unless it is the one that is chosen. */
    Optional<Place> otherOwner(Syntax set) {
      if (!set.is(Form.NAME)
          && (!words.hasCopies() || !set.is(Form.SUBSCRIPTED) || set.parts().size() > 1)) {
        throw set.site()
            .error(
                words.hasCopies()
                    ? set.word() + " takes one subscript, which names a " + words.copy()
                    : "S takes a subscript only in a model that has players or periods");
      }
      if (!words.hasCopies()) {
        return Optional.empty();
      }
      Place owner = subscripts.label(ownerOf(set)).surelyIn(copies(), words.copies());
      requireOwnPeriod(owner, set.site());
      return mover != NOBODY && isMover(ownerOf(set), owner)
          ? Optional.empty()
          : Optional.of(owner);
    }

    /** Binds a body. Conditions that have no loop get one of a single value. */
    Node only(Site site, Operator operator, Supplier<Node> body) {
      if (conditions.isEmpty()) {
        return body.get();
      }
      Loop once = Loop.plain(slot(site), 1, site);
      around.add(once);
      Node inner = body.get();
      around.remove(around.size() - 1);
      return Fold.of(site, operator, inner, List.of(once.between(conditions, List.of())));
    }

    private int slot(Site site) {
      if (around.size() >= MOST_LOOPS + (words.hasCopies() ? 1 : 0)) {
        throw site.error("at most " + MOST_LOOPS + " loops may lie within one another");
      }
      return Node.FIRST_SLOT + around.size();
    }

    void open(Syntax generator, List<Fact> facts) {
      for (int k = 0; k < generator.loops().size(); k++) {
        Syntax.For each = generator.loops().get(k);
        String range = each.range().word();
        Fact fact = k < facts.size() ? facts.get(k) : Fact.NONE;
        Optional<Loop> loop =
            words.isSet(range)
                ? Optional.of(overSet(each))
                : words.isGame && (range.equals(Players.ALL) || range.equals(Players.RIVALS))
                    ? overPlayers(each, fact)
                    : Optional.of(over(each, table(each.range()), fact));
        subscripts.conditions += each.conditions().size();
        each.conditions().forEach(condition -> conditions.add(condition(condition)));
        if (loop.isPresent() || !loops.isEmpty()) {
          loops.add(
              loop.orElseGet(() -> loops.remove(loops.size() - 1)).between(List.of(), conditions));
          conditions.clear();
        }
      }
    }

    private Node condition(Syntax piece) {
      Node test = numbers.apply(piece);
      if (test.hasChoice() || test.hasType()) {
        throw piece
            .site()
            .error(
                "an if tests data only; to test S or z, multiply by the condition, which is 1 or"
                    + " 0");
      }
      return test;
    }

    private Listing table(Syntax range) {
      if (!range.is(Form.NAME)
          || (range.word().equals(Horizon.PREVIOUS) && !words.isListing(range.word()))) {
        throw range.site().error(NEEDS_PERIODS);
      }
      if (!words.isListing(range.word())) {
        Stream<String> own =
            words.isGame
                ? Stream.of("S", "items", Players.ALL, Players.RIVALS)
                : words.hasPeriods
                    ? Stream.of("S", "items", Horizon.ALL, Horizon.PREVIOUS)
                    : Stream.of("S", "items");
        throw range
            .site()
            .error(
                Messages.unknown(
                        "table",
                        range.word(),
                        Stream.concat(own, words.in("tables").stream()).toList())
                    + "; a table is named under [tables]");
      }
      return words.listing(range.word());
    }

    private Loop start(Syntax.For each, Names labels, int size) {
      Loop loop =
          new Loop(
              slot(each.variable().site()),
              labels,
              size,
              false,
              List.of(),
              each.variable().site().through(each.range().site()));
      around.add(loop);
      return loop;
    }

    private Loop over(Syntax.For each, Listing listing, Fact fact) {
      Loop loop = start(each, listing.labels, listing.labels.size());
      subscripts.open(each.variable(), listing, Place.ofLoop(loop.slot()), fact);
      return loop;
    }

    /** The variable visits each unit, and stands for that unit's item. */
    private Loop overSet(Syntax.For each) {
      Optional<Place> owner = otherOwner(each.range());
      boolean isChosen = owner.isEmpty();
      Listing items = words.listing("items");
      int units = words.levels.copies();
      Loop loop = start(each, items.labels, units);
      Place unit = Place.ofLoop(loop.slot());
      Place item =
          units > items.labels.size()
              ? unit.through(IntStream.range(0, units).map(words.levels::itemOf).toArray())
              : unit;
      subscripts.open(each.variable(), items, item, owner.isEmpty() ? Fact.MEMBER : Fact.NONE);
      if (each.range().word().equals(Horizon.PREVIOUS)) {
        owner = before(owner.orElseThrow(), loop, item);
      }
      owner.ifPresent(
          player ->
              conditions.add(
                  test(
                      loop.site(),
                      player.and(units, unit),
                      loop.slot(),
                      Grids.each(copies().size() * units + 1),
                      false)));
      return new Loop(loop.slot(), loop.labels(), units, isChosen, List.of(), loop.site());
    }

    /**
     * Returns the period before, or in the case of the first has the loop visit the initial units.
     */
    private Optional<Place> before(Place period, Loop loop, Place item) {
      Site site = loop.site();
      Node isFirst = words.horizon().isFirst(site, period);
      if (next()) {
        conditions.add(Logic.not(site, isFirst));
        return Optional.of(words.horizon().before(period));
      }
      int[] starts = words.firstUnits(1);
      Node level =
          Input.column(
              site,
              Grids.vector(loop.size(), unit -> unit - starts[words.levels.itemOf(unit)]),
              Place.ofLoop(loop.slot()));
      conditions.add(isFirst);
      conditions.add(new Comparison(site, ">", initial(site, item), level));
      return Optional.empty();
    }

    /** The mover takes no loop. */
    private Optional<Loop> overPlayers(Syntax.For each, Fact given) {
      Site site = each.range().site();
      Syntax self = Syntax.of(Form.NAME, Players.ONE, site);
      Optional<Place> but =
          each.range().word().equals(Players.RIVALS)
              ? Optional.of(subscripts.label(self).surelyIn(copies(), Players.ALL))
              : Optional.empty();
      boolean ofMover = but.isPresent() && subscripts.factOf(self) == Fact.MOVER;
      Fact fact =
          mover == NOBODY || given != Fact.NONE
              ? given
              : !ofMover && next() ? Fact.MOVER : Fact.RIVAL;
      Listing listing = words.listing(Players.ALL);
      Optional<Loop> loop =
          fact == Fact.MOVER ? Optional.empty() : Optional.of(over(each, listing, fact));
      Place place = loop.map(own -> Place.ofLoop(own.slot())).orElse(Place.fixed(mover));
      if (loop.isEmpty()) {
        subscripts.open(each.variable(), listing, place, fact);
      } else {
        Players.presence(words, site, place).ifPresent(conditions::add);
      }
      if (fact == Fact.RIVAL && !ofMover) {
        conditions.add(same(site, place, Place.fixed(mover), false));
      }
      but.ifPresent(own -> conditions.add(same(site, place, own, false)));
      return loop;
    }
  }
}
