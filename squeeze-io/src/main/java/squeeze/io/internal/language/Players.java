package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.Constraint;
import squeeze.core.ItemSet;
import squeeze.core.Term;
import squeeze.internal.numerics.Grids;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Rule;

/**
 * The players of a game, each one's problem given its rivals, and what a scenario does to them.
 * Immutable.
 */
public final class Players {
  /** The words that a game adds to the language. */
  static final String ALL = "players";

  static final String ONE = "player";
  static final String RIVALS = "rivals";
  static final Set<String> WORDS = Set.of(ALL, ONE, RIVALS, "order");

  /**
   * The keys of a {@link Given} under which are each player's role, the units of fixed sets, and
   * the order.
   */
  private static final String ROLES = "players' roles";

  private static final String FIXED = "players' sets";

  private static final String ORDER = "players' order";

  private static final int MOST_UNITS = 1_000_000;

  /**
   * What a player does in a scenario. The first has the number 0, which as a condition is false.
   */
  public enum Role {
    /** It is not among the players. */
    REMOVED,
    /** It chooses. */
    FREE,
    /** It has a set that the scenario gives. */
    FIXED,
    /** It keeps the set that it has in the baseline. */
    HELD
  }

  public final Names names;

  private final List<Integer> order;

  /** The units of each. In a profile, theirs lie end to end. */
  public final int units;

  /** By player, its payoff. */
  public final Definition payoffs;

  /** The sum of the payoffs, under all their constraints. */
  final Problem whole;

  private final List<Problem> problems = new ArrayList<>();
  private final Vocabulary words;

  Players(Vocabulary words, Definitions definitions, List<Syntax> constraints) {
    this.words = words;
    ModelFile file = words.file;
    names = words.listing(ALL).labels;
    units = words.levels.copies();
    if ((long) units * names.size() > MOST_UNITS) {
      throw file.error(
          ALL, "players times items may be at most " + MOST_UNITS + ", counting each level");
    }
    order = order(file);
    payoffs = definitions.define("payoff", 0);

    BiFunction<Integer, List<Fact>, List<Restriction>> restrictions =
        (mover, facts) ->
            constraints.stream()
                .flatMap(
                    text ->
                        Restriction.of(
                            words.ofEach(text),
                            () ->
                                new Binder(
                                    words,
                                    definitions.seenFrom("constraints"),
                                    true,
                                    0,
                                    mover,
                                    facts)))
                .toList();
    whole =
        new Problem(
            Fold.of(
                payoffs.site,
                Arithmetic.Operator.PLUS,
                new Reference(payoffs.site, payoffs, List.of(Place.ofLoop(Node.FIRST_SLOT))),
                payoffs.loops),
            restrictions.apply(Nesting.NOBODY, List.of()));
    for (int player = 0; player < names.size(); player++) {
      problems.add(
          new Problem(
              definitions.variant(payoffs, player, List.of(Fact.MOVER), 0).body,
              restrictions.apply(player, List.of(Fact.MOVER))));
    }
  }

  /** Tells whether a formula's model is a game. */
  public static boolean areIn(ModelFile file) {
    return Keys.isModelKey(file, ALL);
  }

  private List<Integer> order(ModelFile file) {
    if (!file.has("order")) {
      return IntStream.range(0, names.size()).boxed().toList();
    }
    // On the command line, names that have commas go in a list as the file would have it.
    boolean isList = file.plain("order") instanceof String text && text.strip().startsWith("[");
    List<Integer> listed =
        (isList ? file.formulas("order") : file.texts("order"))
            .stream().map(name -> names.require(name, () -> file.where("order"))).toList();
    for (int player = 0; player < names.size(); player++) {
      if (Collections.frequency(listed, player) != 1) {
        throw file.error(
            "order",
            "it must name each player once, but "
                + Messages.quote(names.get(player))
                + (listed.contains(player) ? " is repeated" : " is missing"));
      }
    }
    return listed;
  }

  /** Returns the condition that a player has not been removed, if any scenario removes one. */
  static Optional<Node> presence(Vocabulary words, Site site, Place player) {
    return Scenario.all(words.file).anyMatch(change -> change.has("remove"))
        ? Optional.of(
            Input.column(site, ROLES, Grids.filled(words.listing(ALL).labels.size(), 1), player))
        : Optional.empty();
  }

  /** Returns a player's problem, in which its rivals' sets are the {@link Traits#profile}. */
  public Problem problem(int player) {
    return problems.get(player);
  }

  /** Returns the formulas of those problems at some numbers. */
  public Setting alone(Given given) {
    return new Setting(given, words.firstUnits(1));
  }

  /**
   * Returns a player's payoff as a function of the profile, for the one agent of a whole game's
   * frame.
   */
  public Term payoff(Frame frame, int player) {
    return frame
        .homeOf(payoffs)
        .remembered(payoffs)
        .term(frame.setting.units, names.size())
        .pick(new int[] {player});
  }

  /** Returns its constraints on the profile, if they are linear in that. */
  public Optional<List<Constraint>> constraints(Frame frame, int player) {
    List<Optional<List<Constraint>>> all =
        whole.restrictions.stream().map(own -> own.ofPlayer(frame, player)).toList();
    return Optional.of(all)
        .filter(own -> own.stream().allMatch(Optional::isPresent))
        .map(own -> own.stream().flatMap(some -> some.orElseThrow().stream()).toList());
  }

  /** Returns a player's set as units of a profile. */
  public ItemSet placed(ItemSet own, int player) {
    BitSet bits = new BitSet();
    for (int unit : own.toArray()) {
      bits.set(player * units + unit);
    }
    return ItemSet.copyOf(bits);
  }

  /** Returns a player's set in a profile. */
  public ItemSet setOf(ItemSet profile, int player) {
    return ItemSet.copyOf(profile.toBitSet().get(player * units, (player + 1) * units));
  }

  /** Returns the players in the order of their moves, at some numbers. */
  public List<Integer> order(Given given) {
    double[] own = given.changed.get(ORDER);
    return own == null ? order : Arrays.stream(own).mapToObj(player -> (int) player).toList();
  }

  /** Returns what a player does at some numbers. */
  public Role role(Given given, int player) {
    double[] roles = given.changed.get(ROLES);
    return roles == null ? Role.FREE : Role.values()[(int) roles[player]];
  }

  /** Returns the units of the sets that are fixed. */
  public ItemSet fixed(Given given) {
    return ItemSet.of(
        Arrays.stream(given.changed.getOrDefault(FIXED, new double[0]))
            .mapToInt(unit -> (int) unit)
            .toArray());
  }

  /**
   * Returns some numbers with what a scenario's {@code order}, {@code remove}, {@code hold} and
   * {@code fix} do to the players.
   */
  public Given in(String scenario, Given given) {
    Role[] roles = new Role[names.size()];
    Arrays.fill(roles, Role.FREE);
    ItemSet fixed = ItemSet.empty();
    List<Integer> moves = order;
    for (ModelFile change : Scenario.named(words.file, scenario)) {
      if (Scenario.ON_PLAYERS.stream().noneMatch(change::has)) {
        continue;
      }
      if (change.has("order")) {
        change.allowOnly(List.of("order"));
        moves = order(change);
        continue;
      }
      Role role = change.has("remove") ? Role.REMOVED : change.has("fix") ? Role.FIXED : Role.HELD;
      String key = role == Role.REMOVED ? "remove" : ONE;
      change.allowOnly(
          role == Role.REMOVED ? List.of(key) : List.of(key, role == Role.FIXED ? "fix" : "hold"));
      if (role == Role.HELD && !change.texts("hold").equals(List.of("S"))) {
        throw change.wrong("hold", "\"S\", which keeps the baseline's sets");
      }
      for (String name : change.has(key) ? change.texts(key) : names.all()) {
        int player = names.require(name, () -> change.where(key));
        if (roles[player] != Role.FREE) {
          throw change.error(
              Messages.quote(name) + " is already removed, held or fixed in this scenario");
        }
        roles[player] = role;
        fixed = role == Role.FIXED ? fixed.union(placed(set(change), player)) : fixed;
      }
    }
    return given.with(
        Map.of(
            ROLES,
            Stream.of(roles).mapToDouble(Role::ordinal).toArray(),
            FIXED,
            fixed.stream().asDoubleStream().toArray(),
            ORDER,
            moves.stream().mapToDouble(player -> player).toArray()));
  }

  /** Reads a list of items, or the name of a column that has each item's number of units. */
  private ItemSet set(ModelFile change) {
    List<String> listed = change.texts("fix");
    Listing items = words.items;
    double[] counts = new double[items.labels.size()];
    if (listed.size() == 1 && items.labels.find(listed.get(0)) < 0 && items.has(listed.get(0))) {
      counts = items.numbers(listed.get(0), words.file.reading);
    } else {
      for (String name : listed) {
        counts[items.labels.require(name, () -> change.where("fix"))]++;
      }
    }
    BitSet set = new BitSet();
    int[] starts = words.firstUnits(1);
    for (int item = 0; item < counts.length; item++) {
      Rule rule = Rule.whole(0, starts[item + 1] - starts[item]);
      if (!rule.accepts(counts[item])) {
        throw change.error(
            "fix",
            "the units of "
                + Messages.quote(items.labels.get(item))
                + " must be "
                + rule.description()
                + ", not "
                + Messages.number(counts[item]));
      }
      if (counts[item] > 0 && items.labels.isRuledOut(item)) {
        throw change.error("fix", Messages.quote(items.labels.get(item)) + " has the status out");
      }
      set.set(starts[item], starts[item] + (int) counts[item]);
    }
    return ItemSet.copyOf(set);
  }
}
