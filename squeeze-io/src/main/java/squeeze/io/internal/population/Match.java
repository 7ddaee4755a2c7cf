package squeeze.io.internal.population;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import squeeze.core.Bounds;
import squeeze.core.Constraint;
import squeeze.core.ItemSet;
import squeeze.core.NoAllowedSetException;
import squeeze.core.ObjectiveException;
import squeeze.core.Range;
import squeeze.core.Solution;
import squeeze.core.Solver;
import squeeze.core.Status;
import squeeze.core.Term;
import squeeze.internal.games.Game;
import squeeze.internal.games.Turns;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Players;

/** One agent's game, as a search for all its equilibria sees it. It belongs to one thread. */
public final class Match implements Game {
  /**
   * A set ties with the best if it falls short by this share of the costs of the units on which
   * they differ.
   */
  private static final double TIE = 1e-12;

  /** And by this share of the part that is not linear. */
  private static final double ROUNDING = 1e-14;

  private final GameChooser game;
  private final Players players;
  private final Agent agent;
  private final ItemSet fixed;
  private final Bounds bounds;

  /** The agent with the whole profile open. */
  private final Frame frame;

  private final List<Constraint> inOrder;
  private final Map<Integer, BiFunction<Bounds, int[], List<Range>>> marginals = new HashMap<>();

  /** Takes the units of those who do not choose. */
  Match(GameChooser game, Agent given, ItemSet fixed) {
    this.game = game;
    this.fixed = fixed;
    players = game.players;
    agent = given.inPlay();
    frame = game.whole.of(agent.traits).withType(agent.type);
    inOrder = game.whole.unitsInOrder();
    ItemSet in = agent.mustHave(game.rules.in());
    ItemSet possible = ItemSet.all(players.units).minus(agent.mustLack(game.rules.out()));
    UnaryOperator<ItemSet> ofAll =
        own ->
            game.movers.stream()
                .map(player -> players.placed(own, player))
                .reduce(fixed, ItemSet::union);
    bounds = new Bounds(ofAll.apply(in), ofAll.apply(possible));
  }

  /**
   * Returns the movers' turns from empty sets, once they are over.
   *
   * @throws CancellationException if the solver is stopped first
   */
  public Turns turns() {
    return game.turns(List.of(agent), List.of(new Turns(game.parts, fixed))).get(0);
  }

  @Override
  public List<ItemSet> parts() {
    return game.parts;
  }

  @Override
  public Bounds bounds() {
    return bounds;
  }

  @Override
  public List<Range> marginals(int mover, Bounds box, int[] units) {
    return marginals
        .computeIfAbsent(
            mover, unused -> players.payoff(frame, game.movers.get(mover)).marginalRanges())
        .apply(box, units);
  }

  @Override
  public Optional<List<Constraint>> constraints(int mover) {
    return players
        .constraints(frame, game.movers.get(mover))
        .map(own -> Stream.concat(own.stream(), inOrder.stream()).toList());
  }

  @Override
  public List<ItemSet> responses(int mover, Bounds box, int limit) {
    int player = game.movers.get(mover);
    agent.traits.profile = box.lower();
    FormulaChooser chooser = game.choosers.get(mover);
    ItemSet lower = players.setOf(box.lower(), player);
    ItemSet upper = players.setOf(box.upper(), player);
    try {
      Term.Split payoff = chooser.split(agent);
      Solver solver = chooser.solver(agent);
      Solution best = solver.solve(payoff.objective());
      if (best.status() != Status.OPTIMAL) {
        throw new CancellationException();
      }
      List<ItemSet> sets =
          lower.equals(upper)
              ? Stream.of(lower).filter(solver::allows).toList()
              : solver
                  .withForced(lower, ItemSet.all(players.units).minus(upper))
                  .solveAll(payoff.objective(), limit);
      List<ItemSet> profiles =
          sets.stream()
              .filter(set -> ties(payoff, set, best))
              .map(set -> box.lower().union(players.placed(set, player)))
              .toList();
      // A list that may be cut short keeps its length.
      return profiles.stream()
          .filter(profile -> (profiles.size() == limit && limit > 1) || isInOrder(profile))
          .toList();
    } catch (NoAllowedSetException none) {
      return List.of();
    } catch (ObjectiveException e) {
      throw game.explain(e, agent, player);
    }
  }

  private static boolean ties(Term.Split payoff, ItemSet set, Solution best) {
    // The constant, and the costs of the units that both have, are not at stake.
    double[] costs = payoff.costs();
    ItemSet more = best.set().minus(set);
    ItemSet fewer = set.minus(best.set());
    double own = payoff.scale() * payoff.variable().value(set);
    double most = payoff.scale() * payoff.variable().value(best.set());
    double loss = most - own - more.sum(costs) + fewer.sum(costs);
    return Double.isFinite(loss)
        && loss
            <= TIE * more.union(fewer).stream().mapToDouble(unit -> Math.abs(costs[unit])).sum()
                + ROUNDING * (Math.abs(own) + Math.abs(most));
  }

  /** Profiles that differ only in which of an item's units they have are the same. */
  private boolean isInOrder(ItemSet profile) {
    return inOrder.stream()
        .map(Constraint::items)
        .noneMatch(pair -> !profile.contains(pair[0]) && profile.contains(pair[1]));
  }

  /**
   * Returns what each unit adds to a player's set, if that chooses, with its rivals' as they are in
   * a profile.
   */
  public double[] marginalValues(ItemSet profile, int player) {
    int mover = game.movers.indexOf(player);
    agent.traits.profile = profile;
    return mover < 0
        ? Grids.filled(players.units, Double.NaN)
        : game.rules
            .solver()
            .marginals(
                game.choosers.get(mover).split(agent).objective(), players.setOf(profile, player));
  }
}
