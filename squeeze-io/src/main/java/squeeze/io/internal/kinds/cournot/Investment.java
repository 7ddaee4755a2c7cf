package squeeze.io.internal.kinds.cournot;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import squeeze.core.Bounds;
import squeeze.core.ItemSet;
import squeeze.internal.games.Game;
import squeeze.internal.games.Turns;
import squeeze.internal.numerics.Grids;
import squeeze.internal.threads.Parallel;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.Result;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.Selector;
import squeeze.models.Settings;
import squeeze.models.cournot.CournotEquilibrium;
import squeeze.models.cournot.CournotMarket;

/**
 * The game in which each owner chooses which of its candidate plants to build, foreseeing the
 * market's equilibrium in every period. No single crossing is known here, so a best response tries
 * every set.
 */
final class Investment implements Game {
  /** The most candidates of one owner; and of all, in a search for every equilibrium. */
  private static final int MOST_EACH = 16;

  private static final int MOST_IN_ALL = 20;

  /**
   * Profits tie within this share of the market's sales, which is far beyond a solved market's
   * error.
   */
  private static final double TIE = 1e-9;

  /** So many sets in a row go to one thread, which starts each market from the last. */
  private static final int RUN = 64;

  private final CournotModel model;
  private final Limits limits;
  private final List<CournotMarket> markets;
  private final ItemSet candidates;

  /** The owners who have candidates, in the order of the table, and those of each. */
  private final List<Integer> owners;

  private final List<ItemSet> parts;

  /**
   * By the plants built: each of those owners' profit over all periods, and then the market's
   * sales.
   */
  private final Map<ItemSet, double[]> profits = new ConcurrentHashMap<>();

  /** Says that a market on the way has no equilibrium that can be found. */
  private static final class Unsolved extends RuntimeException {
    private static final long serialVersionUID = 1;

    Unsolved(String message) {
      super(message);
    }
  }

  private Investment(CournotModel model, Limits limits) {
    this.model = model;
    this.limits = limits;
    markets = model.markets();
    candidates = model.candidates();
    owners =
        IntStream.range(0, model.firms.size())
            .map(firm -> model.owner(0, firm))
            .distinct()
            .filter(owner -> !candidatesOf(owner).isEmpty())
            .boxed()
            .toList();
    parts = owners.stream().map(this::candidatesOf).toList();
  }

  private ItemSet candidatesOf(int owner) {
    return ItemSet.of(candidates.stream().filter(firm -> model.owner(0, firm) == owner).toArray());
  }

  /** Checks that a model's candidates make such a game. */
  static void check(CournotModel model, Function<String, InputException> refusal) {
    Map<Integer, Integer> counts = new HashMap<>();
    for (int firm : model.candidates()) {
      int owner = model.owner(0, firm);
      for (int period = 0; period < model.periods.size(); period++) {
        if (Double.isNaN(model.fields.get("build_cost", period, firm))
            || model.owner(period, firm) != owner) {
          throw refusal.apply(
              Messages.quote(model.firms.get(firm))
                  + " is built once for all periods, so it needs a build_cost and the same owner in"
                  + " each");
        }
      }
      if (counts.merge(owner, 1, Integer::sum) > MOST_EACH) {
        throw refusal.apply(
            Messages.quote(model.owners.get(owner))
                + " has more than "
                + MOST_EACH
                + " plants with a build_cost, which is the most whose sets are all tried");
      }
    }
  }

  /** Checks that all of a model's equilibria can be listed. */
  static void checkAll(CournotModel model) {
    int count = model.candidates().size();
    if (count == 0 || count > MOST_IN_ALL) {
      throw new InputException(
          "--all lists the equilibria of from 1 to "
              + MOST_IN_ALL
              + " plants that have a build_cost, but the model has "
              + count);
    }
  }

  /**
   * Returns the model with the plants that are built, or else ends the findings with the reason.
   *
   * @param context what a message starts with
   * @param listed how many equilibria to list, if any
   */
  static Optional<CournotModel> decide(
      CournotModel model, Limits limits, Findings findings, String context, Optional<Long> listed) {
    if (model.candidates().isEmpty()) {
      return Optional.of(model);
    }
    Investment game = new Investment(model, limits);
    try {
      Selector selection = new Selector(game, limits, findings, context);
      Optional<ItemSet> built = selection.select(game.turns());
      listed.ifPresent(
          limit -> game.addTables(findings, selection.list(built, limit.intValue(), true)));
      return built.map(model::withBuilt);
    } catch (CancellationException stopped) {
      findings.end(
          Result.Status.LIMIT,
          context + "stopped early, before it was settled which plants are built");
    } catch (Unsolved failure) {
      findings.end(Result.Status.FAILED, context + failure.getMessage());
    } finally {
      findings.stat(
          "markets",
          (long) game.profits.size() * model.periods.size()
              + (Long) findings.stats().getOrDefault("markets", 0L));
    }
    return Optional.empty();
  }

  private Turns turns() {
    Turns turns = new Turns(parts, ItemSet.empty());
    while (!turns.areOver()) {
      ItemSet own = parts.get(turns.mover());
      turns.respond(
          responses(
                  turns.mover(),
                  new Bounds(turns.profile().minus(own), turns.profile().union(own)),
                  1)
              .get(0)
              .intersection(own));
    }
    return turns;
  }

  private void addTables(Findings findings, Selector.Listed all) {
    Rows equilibria = Rows.of("equilibrium", "built");
    all.profiles().forEach(built -> equilibria.add(equilibria.size() + 1, model.firms.of(built)));
    Rows entry = Rows.of("firm", "equilibria", "chosen");
    candidates.forEach(
        firm -> entry.add(model.firms.get(firm), all.count(firm), all.verdict(firm)));
    findings.table("equilibria", equilibria).table("entry", entry);
  }

  @Override
  public List<ItemSet> parts() {
    return parts;
  }

  @Override
  public Bounds bounds() {
    return new Bounds(ItemSet.empty(), candidates);
  }

  /** They come in the order of the rule for ties. */
  @Override
  public List<ItemSet> responses(int mover, Bounds box, int limit) {
    int[] own = parts.get(mover).toArray();
    ItemSet others = box.lower().minus(parts.get(mover));
    // In Gray's order, each set differs from the last by one plant.
    List<ItemSet> all =
        IntStream.range(0, 1 << own.length)
            .mapToObj(
                at ->
                    others.union(
                        ItemSet.of(
                            IntStream.range(0, own.length)
                                .filter(k -> ((at ^ at >> 1) >> k & 1) != 0)
                                .map(k -> own[k])
                                .toArray())))
            .toList();
    List<ItemSet> unknown = all.stream().filter(built -> !profits.containsKey(built)).toList();
    Parallel.forEach(
        limits.threads,
        (unknown.size() + RUN - 1) / RUN,
        run -> solve(unknown.subList(run * RUN, Math.min(unknown.size(), (run + 1) * RUN))));
    double enough =
        all.stream()
            .map(profits::get)
            .mapToDouble(each -> each[mover] - TIE * each[owners.size()])
            .max()
            .orElseThrow();
    return all.stream()
        .filter(
            built ->
                built.containsAll(box.lower())
                    && box.upper().containsAll(built)
                    && Objects.requireNonNull(profits.get(built))[mover] >= enough)
        .sorted(ItemSet::compareInTies)
        .limit(limit)
        .toList();
  }

  private void solve(List<ItemSet> run) {
    Settings settings = Settings.standard().withCancellation(limits::stopped);
    CournotEquilibrium[] last = new CournotEquilibrium[markets.size()];
    for (ItemSet built : run) {
      CournotModel own = model.withBuilt(built);
      double[] sums = new double[owners.size() + 1];
      for (int period = 0; period < last.length; period++) {
        CournotMarket market = own.asBuilt(markets.get(period), period);
        CournotEquilibrium at =
            last[period] == null
                ? market.solve(CournotMarket.Algorithm.NEWTON, settings)
                : market.solveFrom(last[period], settings);
        last[period] = required(at, built);
        for (int firm = 0; firm < market.firms(); firm++) {
          int mover = owners.indexOf(model.owner(period, firm));
          if (mover >= 0) {
            sums[mover] += at.profit(firm);
          }
        }
        sums[owners.size()] +=
            Grids.sum(
                market.regions(),
                region -> at.quantity(region) == 0 ? 0 : at.price(region) * at.quantity(region));
      }
      profits.put(built, sums);
    }
    if (run.size() == RUN) {
      limits.progress("%.0f s, %,d sets of plants", limits.seconds(), profits.size());
    }
  }

  private CournotEquilibrium required(CournotEquilibrium solved, ItemSet built) {
    if (limits.stopped()) {
      throw new CancellationException();
    }
    if (!solved.convergence().converged()) {
      throw new Unsolved(
          "no equilibrium was found of the market in which "
              + (built.isEmpty()
                  ? "no candidate is built"
                  : "the plants built are " + Prose.list(model.firms.of(built), 8))
              + ", so the owners cannot foresee it");
    }
    return solved;
  }
}
