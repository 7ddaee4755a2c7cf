package squeeze.io.internal.population;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.NoAllowedSetException;
import squeeze.internal.games.Equilibria;
import squeeze.internal.games.Turns;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Players;
import squeeze.io.internal.language.Setting;

/**
 * Finds, for each agent of a game, the equilibrium that the order of moves selects. Its set is a
 * profile: all players' units end to end. The agents of a block take their turns side by side, so
 * that each mover's {@link FormulaChooser} works on whole arrays.
 */
public final class GameChooser extends Chooser {
  final Players players;

  /** The whole game's formulas, and those of one player's problem. */
  final Setting whole;

  final Setting alone;
  final Rules rules;

  /** The players who choose, in order, with their choosers and their units. */
  final List<Integer> movers;

  final List<FormulaChooser> choosers;
  final List<ItemSet> parts;

  /**
   * The units of the sets that a scenario fixes; and of the players whom it holds to the
   * baseline's.
   */
  private final ItemSet fixed;

  private final ItemSet held;
  private final @Nullable GameChooser baseline;

  /** Takes what refuses an interaction that the method does not suit. */
  public GameChooser(Formulas formulas, Setting whole, Rules rules, Consumer<Interaction> check) {
    super(whole.units);
    this.whole = whole;
    this.rules = rules;
    Given given = whole.given;
    players = formulas.players.orElseThrow();
    alone = players.alone(given);
    movers = inRole(Players.Role.FREE);
    choosers =
        movers.stream()
            .map(
                player ->
                    new FormulaChooser(
                        players.problem(player),
                        alone,
                        new Rules(
                            rules.solver(),
                            rules.in(),
                            rules.out(),
                            (failure, agent) -> explain(failure, agent, player)),
                        check))
            .toList();
    parts = movers.stream().map(this::unitsOf).toList();
    fixed = players.fixed(given);
    held =
        inRole(Players.Role.HELD).stream()
            .map(this::unitsOf)
            .reduce(ItemSet.empty(), ItemSet::union);
    baseline =
        held.isEmpty()
            ? null
            : new GameChooser(formulas, formulas.at(formulas.given()), rules, check);
  }

  private List<Integer> inRole(Players.Role role) {
    return players.order(whole.given).stream()
        .filter(player -> players.role(whole.given, player) == role)
        .toList();
  }

  private ItemSet unitsOf(int player) {
    return players.placed(ItemSet.all(players.units), player);
  }

  /**
   * A player whom its rivals have left no set is no error, since the game may have an equilibrium
   * elsewhere.
   */
  RuntimeException explain(RuntimeException failure, Agent agent, int player) {
    if (failure instanceof NoAllowedSetException && players.problem(player).mayBeBlocked()) {
      return failure;
    }
    List<String> removed =
        inRole(Players.Role.REMOVED).stream().map(players.names::get).map(Messages::quote).toList();
    return new InputException(
        rules.explain().apply(failure, agent).getMessage()
            + ", in a turn of "
            + Messages.quote(players.names.get(player))
            + (removed.isEmpty()
                ? ""
                : " once " + Prose.list(removed, 3) + " has left every loop over the players"),
        failure);
  }

  /** Returns an agent's game, unless it holds a player to a baseline that has no equilibrium. */
  public Optional<Match> match(Agent agent) {
    return starts(List.of(agent)).get(0).map(start -> new Match(this, agent, start));
  }

  /** Returns, for each agent, the units of those who do not choose. */
  private List<Optional<ItemSet>> starts(List<Agent> agents) {
    return baseline == null
        ? Collections.nCopies(agents.size(), Optional.of(fixed))
        : baseline.play(agents).stream()
            .map(before -> before.map(own -> own.intersection(held).union(fixed)))
            .toList();
  }

  @Override
  protected void choose(List<Agent> agents, BooleanSupplier stopped, Choices choices) {
    int block = choosers.stream().mapToInt(FormulaChooser::blockSize).min().orElse(1);
    for (int from = 0; from < agents.size() && !stopped.getAsBoolean(); from += block) {
      for (Optional<ItemSet> profile :
          play(agents.subList(from, Math.min(agents.size(), from + block)))) {
        choices.lacking.set(choices.sets.size(), profile.isEmpty());
        choices.sets.add(choices.sets.size(), profile.orElse(ItemSet.empty()));
      }
    }
  }

  /**
   * Returns each agent's equilibrium, if it has one. Where the turns cycle, that is the first of a
   * search.
   */
  private List<Optional<ItemSet>> play(List<Agent> agents) {
    List<Optional<ItemSet>> starts = starts(agents);
    List<Turns> turns =
        turns(
            agents,
            starts.stream()
                .map(
                    start ->
                        new Turns(
                            start.isPresent() ? parts : List.of(), start.orElse(ItemSet.empty())))
                .toList());
    return IntStream.range(0, agents.size())
        .mapToObj(
            at ->
                starts
                    .get(at)
                    .flatMap(
                        start ->
                            turns.get(at).cycle()
                                ? new Equilibria(
                                        new Match(this, agents.get(at), start),
                                        rules.solver()::isCancelled,
                                        (nodes, found) -> {})
                                    .beside(turns.get(at))
                                : Optional.of(turns.get(at).profile())))
        .toList();
  }

  /**
   * Takes some agents' turns until they are over, and returns them.
   *
   * @throws CancellationException if the solver is stopped first
   */
  List<Turns> turns(List<Agent> agents, List<Turns> begun) {
    Map<Agent, Turns> games = new LinkedHashMap<>();
    IntStream.range(0, agents.size())
        .forEach(at -> games.put(agents.get(at).inPlay(), begun.get(at)));
    Map<List<Agent>, Frame> frames = new HashMap<>();
    for (List<Agent> playing = unfinished(games.keySet(), games);
        !playing.isEmpty();
        playing = unfinished(playing, games)) {
      takeTurn(playing, playing.stream().map(games::get).toList(), frames);
    }
    return begun;
  }

  private static List<Agent> unfinished(Collection<Agent> agents, Map<Agent, Turns> games) {
    return agents.stream()
        .filter(agent -> !Objects.requireNonNull(games.get(agent)).areOver())
        .toList();
  }

  /** Takes the last frame of each run of agents, from which all that rests on no rival is kept. */
  private void takeTurn(List<Agent> agents, List<Turns> games, Map<List<Agent>, Frame> frames) {
    int mover = games.get(0).mover();
    for (int at = 0; at < agents.size(); at++) {
      agents.get(at).traits.profile = games.get(at).profile();
    }
    for (int from = 0; from < agents.size(); ) {
      from +=
          respond(
              mover,
              agents.subList(from, agents.size()),
              games.subList(from, games.size()),
              frames);
    }
  }

  /**
   * Returns how many of the agents have had their turn: all, or those up to one who has no allowed
   * set.
   */
  private int respond(
      int mover, List<Agent> agents, List<Turns> games, Map<List<Agent>, Frame> frames) {
    Choices responses = new Choices(players.units, agents.size());
    boolean isBlocked = false;
    try {
      choosers
          .get(mover)
          .choose(
              agents,
              some ->
                  frames.merge(
                      some,
                      Agent.typed(Agent.frame(alone, some), some),
                      (last, next) -> next.remembering(last)),
              rules.solver()::isCancelled,
              responses);
    } catch (NoAllowedSetException byRivals) {
      isBlocked = true;
    }
    int done = responses.sets.size();
    if ((done < agents.size() && !isBlocked) || !responses.unproved.isEmpty()) {
      throw new CancellationException();
    }
    for (int at = 0; at < done; at++) {
      games.get(at).respond(players.placed(responses.sets.get(at), movers.get(mover)));
    }
    if (isBlocked) {
      games.get(done++).stick();
    }
    return done;
  }
}
