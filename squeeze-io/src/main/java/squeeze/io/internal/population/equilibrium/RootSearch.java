package squeeze.io.internal.population.equilibrium;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.LeastSquares;
import squeeze.internal.solve.Residuals;
import squeeze.io.InputException;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.language.Block;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.population.Response;
import squeeze.models.Convergence;
import squeeze.models.Settings;

/**
 * Looks for the values of some blocks at which conditions hold, by Levenberg and Marquardt's method
 * in rounds. Each round measures the unknowns and the residuals by their sizes at its start.
 */
public final class RootSearch {
  /** A search aims for the first residual. If rounding stops it short, the second will do. */
  static final double GOAL = 1e-10;

  public static final double ENOUGH = 1e-8;

  private static final int MOST_ROUNDS = 6;

  /**
   * Where means are steps, differences are taken over these widths in turn, and at 0 keep the sets.
   */
  private static final double[] WIDTHS = {0.3, 0.1, 0, 0.03, 0.01, 0, 0.003, 0.001, 0};

  /** From a plateau, as where no firm is active, each block is moved by these steps. */
  private static final double[] LEAPS = {1.5, -1.5, 4, -4, 9, -9, 20, -20, 30, -30, 45, -45};

  /** Residuals of this size, a factor of 7, suggest that the starts are in other units. */
  private static final double FAR = 2;

  /** A block's level takes steps this many times as long as one of its numbers. */
  private static final double STRIDE = 3;

  private static final int RESTARTS = 3;
  private static final double VANISHED = 1e-6;

  private static final int STEPS_ON_A_MENU = 10;
  private static final int MOST_MENUS = 40;
  private static final int MOST_SETBACKS = 4;

  /** The response, and the same without slow proofs, which serves until the conditions hold. */
  private final Response proved;

  private Response response;
  private final List<Block> blocks;
  private final Conditions conditions;
  private final Settings settings;
  private @Nullable State best;

  /** The last state at which agents were asked, if steps are being taken among its sets. */
  private @Nullable State menu;

  private double[] starts = {};
  private int iterations;
  private int evaluations;

  /** The last round that ended at the best state, which knows its slopes. */
  private @Nullable LeastSquares<State> last;

  /** Where a search ended, and how. There is no state if it was stopped before its first. */
  public record Outcome(@Nullable State state, Convergence convergence) {}

  /** Prepares one search. */
  public RootSearch(
      Response response, List<Block> blocks, Conditions conditions, Settings settings) {
    proved = response.of(Conditions.statistics(conditions.balances));
    this.response = proved.cases().isCurved ? proved.rough() : proved;
    this.blocks = blocks;
    this.conditions = conditions;
    this.settings =
        settings.withProgress(
            (count, residual) -> settings.listener().iteration(++iterations, residual));
  }

  /**
   * Evaluates a start.
   *
   * @param near a state of the same blocks and conditions, from whose scales to go on. Without one,
   *     an undefined payoff is an error
   */
  public State start(Given given, @Nullable State near) {
    Chart chart = new Chart(blocks, given, near == null ? null : near.chart);
    Response.Point point = response.at(given, near == null ? null : near.point);
    Conditions known = near == null ? conditions : near.conditions;
    evaluations++;
    return new State(
        response,
        chart,
        chart.start,
        point,
        point.isDefined()
            ? known.fitted(response.setting(given, point.statistics), false, false)
            : known,
        0);
  }

  /** Evaluates a start at which the payoff may be undefined. */
  public State tried(Given given) {
    try {
      return start(given, null);
    } catch (InputException undefined) {
      Chart chart = new Chart(blocks, given, null);
      return new State(
          response, chart, chart.start, Response.Point.undefined(given), conditions, 0);
    }
  }

  /** Returns numbers in which each that is solved for is up to twice or half as large. */
  public Given scattered(Given given, long seed) {
    Chart chart = new Chart(blocks, given, null);
    SplittableRandom random = new SplittableRandom(seed);
    return chart.at(chart.moved(chart.start, k -> Math.log(2) * random.nextDouble(-1, 1)));
  }

  /**
   * Searches from a start.
   *
   * @param persists whether to try other starts if that one leads nowhere
   */
  public Outcome from(Supplier<State> start, boolean persists) {
    boolean isStopped = false;
    boolean hasFaded = false;
    try {
      State first = note(start.get().tightened());
      starts = first.values();
      if (first.chart.size > 0 && first.point.isDefined()) {
        descend(levelled(first));
        if (persists) {
          persist(first);
        }
        if (isDone()) {
          snap();
        }
      }
      if (proved.cases().isCurved && first.point.isDefined()) {
        prove(Objects.requireNonNull(best));
      }
      hasFaded = isDone() && hasFaded(Objects.requireNonNull(best));
    } catch (CancellationException stopped) {
      isStopped = true;
    }
    State end = best;
    Convergence.State state =
        isDone() && !isStopped && !hasFaded
            ? Convergence.State.CONVERGED
            : isStopped || settings.isCancelled()
                ? Convergence.State.LIMIT
                : Convergence.State.FAILED;
    return new Outcome(
        end,
        new Convergence(
            state,
            end == null ? Double.NaN : end.residual(),
            "",
            end == null || conditions.size == 0 ? -1 : Grids.largest(end.residuals()),
            iterations,
            evaluations));
  }

  /** Proved policies seldom differ from rough ones. If they do, the search goes on with them. */
  private void prove(State rough) {
    response = proved;
    State start = start(rough.point.given, rough);
    best = start;
    if (!isDone() && start.chart.size > 0) {
      descend(start);
    }
  }

  /** Where no firm is left, an equation may read 0 == 0 and determine nothing. That is no root. */
  private boolean hasFaded(State end) {
    if (iterations == 0 || !response.cases().isSmooth || !conditions.hasAnEmptyOne(end.setting())) {
      return false;
    }
    last = null;
    return looseEnd(end).isPresent();
  }

  private boolean isDone() {
    return best != null && best.residual() <= ENOUGH;
  }

  private State note(State state) {
    best = best == null || state.size() < best.size() || Double.isNaN(best.size()) ? state : best;
    return state;
  }

  /**
   * Says which number the conditions leave free, if any, near the best state or else near this one.
   */
  public Optional<String> looseEnd(State state) {
    if (state.chart.size == 0 || !Double.isFinite(state.size())) {
      return Optional.empty();
    }
    return (last == null ? steps(state) : last)
        .flatDirection()
        .map(
            direction -> {
              int most = Grids.largest(direction);
              List<String> others =
                  IntStream.range(0, direction.length)
                      .filter(
                          k ->
                              k != most
                                  && Math.abs(direction[k]) > 0.05 * Math.abs(direction[most]))
                      .mapToObj(
                          k ->
                              state.chart.owner(k).equals(state.chart.owner(most))
                                  ? "the rest of " + state.chart.owner(k).name
                                  : state.chart.owner(k).name)
                      .distinct()
                      .toList();
              return "nothing pins down "
                  + state.chart.words(most)
                  + (others.isEmpty()
                      ? ", which hardly moves any equation"
                      : ": it can move together with "
                          + Prose.list(others, 5)
                          + " and hardly move any equation, as prices can without a numeraire");
            });
  }

  /** Names a positive unknown that has fallen by many orders of size from its start, if one has. */
  public Optional<String> vanished(State end) {
    double[] values = end.values();
    return IntStream.range(0, starts.length)
        .filter(k -> end.chart.owner(k).isPositive && values[k] < VANISHED * starts[k])
        .mapToObj(end.chart::words)
        .findFirst();
  }

  /**
   * Far from a root, first moves each block as a whole. Otherwise a few labels take up the gap
   * between the units of the starts and of the data, and drive the others into corners.
   */
  private State levelled(State first) {
    if (!(first.size() > FAR)
        || first.chart.size <= 2 * blocks.size()
        || !response.cases().isSmooth) {
      return first;
    }
    LeastSquares<Shifted> search =
        new LeastSquares<>(
            levels -> new Shifted(first, levels),
            new double[blocks.size()],
            settings.withThreads(1));
    double before;
    do {
      before = search.point().size();
      search.solve(GOAL, 1);
    } while (search.point().size() > FAR / 2 && search.point().size() < 0.95 * before);
    return note(search.point().state.refitted(false, false, 0));
  }

  /** The state at which each block of another is moved by a step of its own. */
  private final class Shifted implements Residuals {
    final State state;
    private final State from;
    private final double[] levels;

    Shifted(State from, double[] levels) {
      this.from = from;
      this.levels = levels;
      evaluations += Grids.isZero(levels) ? 0 : 1;
      state = Grids.isZero(levels) ? from : from.movedTo(coordinates(levels));
    }

    private double[] coordinates(double[] steps) {
      return from.chart.moved(
          from.coordinates, k -> STRIDE * steps[blocks.indexOf(from.chart.owner(k))]);
    }

    @Override
    public double[] residuals() {
      return state.residuals();
    }

    @Override
    public UnaryOperator<double[]> nearby() {
      return steps ->
          (Arrays.equals(steps, levels) ? state : state.heldTo(coordinates(steps))).residuals();
    }
  }

  private State round(State from) {
    LeastSquares<State> search = steps(from);
    if (response.cases().isCurved) {
      solveByMenus(search);
    } else {
      search.solve(GOAL);
    }
    last = search.iterations() > 0 && search.point().equals(best) ? search : last;
    return search.point();
  }

  /**
   * A policy that does not scale takes a hundred times as long to find as to integrate. So some
   * steps are taken among the sets in hand, and only then are agents asked again.
   */
  private void solveByMenus(LeastSquares<State> search) {
    double least = search.point().size();
    for (int setbacks = 0, menus = 0;
        setbacks < MOST_SETBACKS && menus < MOST_MENUS && search.residual() > GOAL;
        menus++) {
      search.solve(GOAL / 10, STEPS_ON_A_MENU);
      if (!search.point().point.isHeld()) {
        return;
      }
      evaluations++;
      menu = note(search.point().movedTo(search.unknowns()));
      search.correct(menu);
      setbacks += menu.size() < 0.9 * least ? 0 : 1;
      least = Math.min(least, menu.size());
    }
  }

  private LeastSquares<State> steps(State from) {
    menu = from;
    return new LeastSquares<>(
            u -> {
              if (Arrays.equals(u, from.coordinates)) {
                return from;
              }
              evaluations++;
              return response.cases().isCurved
                  ? Objects.requireNonNull(menu).heldTo(u)
                  : note(from.movedTo(u));
            },
            from.coordinates,
            settings)
        .within(from.chart.low, from.chart.high);
  }

  /**
   * Slack lets a residual look small, so the best state is known only once a round has been
   * refitted.
   */
  private void descend(State start) {
    State kept = best;
    State state = start;
    for (int round = 0;
        round < MOST_ROUNDS && state.point.isDefined() && !settings.isCancelled();
        round++) {
      State end = round(state);
      boolean hasGained = end.size() < 0.5 * state.size();
      state = end.refitted(end.residual() > ENOUGH, false, 0).tightened();
      best = kept;
      kept = note(state) == best ? state : kept;
      if (end.conditions.isSameAs(state.conditions) && (end.residual() <= ENOUGH || !hasGained)) {
        break;
      }
    }
    for (int k = 0;
        k < WIDTHS.length && !response.cases().isSmooth && !isDone() && state.point.isDefined();
        k++) {
      state = round(state.refitted(false, false, WIDTHS[k]));
    }
  }

  private void persist(State first) {
    for (int k = 0;
        k < Math.min(RESTARTS, blocks.size()) && !isDone() && !settings.isCancelled();
        k++) {
      leap(first, blocks.get(k));
    }
    for (int k = 0;
        k < RESTARTS && !isDone() && !settings.isCancelled() && response.cases().isSmooth;
        k++) {
      descend(start(scattered(first.point.given, k), first));
    }
  }

  /**
   * Moves one block as a whole, by as little as makes the worst equation respond, and descends from
   * there.
   */
  private void leap(State first, Block block) {
    int worst = Grids.largest(Objects.requireNonNull(best).residuals());
    for (double leap : LEAPS) {
      State other =
          first.movedTo(
              first.chart.moved(
                  first.coordinates, k -> first.chart.owner(k).equals(block) ? leap : 0));
      evaluations++;
      if (Double.isFinite(other.size())
          && !(Math.abs(other.residuals()[worst] - first.residuals()[worst]) < 1e-3)) {
        descend(other.refitted(false, false, 0));
        return;
      }
    }
  }

  /**
   * A number that has come within rounding of a bound is put on it, so that no entrants are just 0.
   */
  private void snap() {
    if (!snaps()) {
      // It matters to some equation, so its units are small, and it is not at a corner.
      best = Objects.requireNonNull(best).refitted(true, false, 0);
      descend(best);
      if (isDone()) {
        snaps();
      }
    }
  }

  /**
   * Tells whether the conditions still hold with such numbers on their bounds, and if so keeps
   * that.
   */
  private boolean snaps() {
    State end = Objects.requireNonNull(best);
    Chart chart = end.chart;
    double[] u = end.coordinates;
    double[] snapped =
        Grids.vector(
            chart.size,
            k ->
                u[k] - chart.low[k] < ENOUGH
                    ? chart.low[k]
                    : chart.high[k] - u[k] < ENOUGH ? chart.high[k] : u[k]);
    if (Arrays.equals(snapped, u)) {
      return true;
    }
    State other = end.movedTo(snapped);
    evaluations++;
    best = other.residual() <= ENOUGH ? other : end;
    return other.residual() <= ENOUGH;
  }
}
