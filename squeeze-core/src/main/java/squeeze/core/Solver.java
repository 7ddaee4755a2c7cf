package squeeze.core;

import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import squeeze.core.internal.BuiltIn;
import squeeze.core.internal.GuardedObjective;
import squeeze.core.internal.Outcome;
import squeeze.core.internal.Pieces;
import squeeze.core.internal.PricedObjective;
import squeeze.core.internal.base.Run;
import squeeze.core.internal.paper.GeneralisedSqueezing;
import squeeze.core.internal.paper.Payoffs;
import squeeze.core.internal.paper.PlainSearch;
import squeeze.core.internal.paper.Refinement;
import squeeze.core.internal.periods.Dynamic;
import squeeze.core.internal.periods.PeriodSearch;
import squeeze.core.internal.search.AllowedSets;
import squeeze.core.internal.search.Box;
import squeeze.core.internal.search.Envelope;
import squeeze.core.internal.search.LevelSearch;
import squeeze.core.internal.search.Levelled;
import squeeze.core.internal.search.LineSearch;
import squeeze.core.internal.search.Marginals;
import squeeze.core.internal.search.Prices;
import squeeze.core.internal.search.Room;
import squeeze.core.internal.search.Search;
import squeeze.core.internal.search.TieSearch;
import squeeze.internal.numerics.Require;
import squeeze.internal.threads.Parallel;

/**
 * Finds best sets and policy functions, exactly. A solver is immutable and safe to share.
 *
 * <pre>{@code
 * Solution best = Solver.standard().withTimeLimit(Duration.ofSeconds(10)).solve(profit);
 * }</pre>
 *
 * <p>The problem is NP-hard for substitutes, so the time can grow exponentially when many items are
 * alike. A finished search gives the same answer on any number of threads. If the objective throws,
 * returns NaN or is seen to break its {@link Promise}, the call ends in an {@link
 * ObjectiveException}.
 */
public final class Solver {
  private static final int PROBED_STRETCHES = 64;
  private static final Room NO_CONSTRAINTS = Room.of(List.of());

  private final Method method;
  private final int threads;
  private final long limitNanos;
  private final BooleanSupplier cancelled;
  private final Consumer<Work> listener;
  private final ItemSet forcedIn;
  private final ItemSet forcedOut;
  private final boolean tests;
  private final List<Constraint> constraints;
  private final Room room;
  private final boolean countsStays;

  private Solver(
      Method method,
      int threads,
      long limitNanos,
      BooleanSupplier cancelled,
      Consumer<Work> listener,
      ItemSet forcedIn,
      ItemSet forcedOut,
      boolean tests,
      List<Constraint> constraints,
      Room room) {
    this.constraints = constraints;
    countsStays = hasStays(constraints);
    this.room = room;
    this.tests = tests;
    this.method = method;
    this.threads = threads;
    this.limitNanos = limitNanos;
    this.cancelled = cancelled;
    this.listener = listener;
    this.forcedIn = forcedIn;
    this.forcedOut = forcedOut;
  }

  private static boolean hasStays(List<Constraint> all) {
    for (Constraint constraint : all) {
      if (constraint.stays().length > 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns the solver that uses the fastest valid method and all cores, with no limit. */
  public static Solver standard() {
    return new Solver(
        Method.AUTO,
        Runtime.getRuntime().availableProcessors(),
        Long.MAX_VALUE,
        () -> false,
        work -> {},
        ItemSet.empty(),
        ItemSet.empty(),
        true,
        List.of(),
        NO_CONSTRAINTS);
  }

  /** Returns a solver that uses the given method. */
  public Solver withMethod(Method newMethod) {
    return new Solver(
        newMethod,
        threads,
        limitNanos,
        cancelled,
        listener,
        forcedIn,
        forcedOut,
        tests,
        constraints,
        room);
  }

  /** Returns a solver that shares a policy's types among so many threads. One agent uses one. */
  public Solver withThreads(int count) {
    Require.that(count >= 1, "threads must be at least 1, not %s", count);
    return new Solver(
        method,
        count,
        limitNanos,
        cancelled,
        listener,
        forcedIn,
        forcedOut,
        tests,
        constraints,
        room);
  }

  /** Returns a solver whose calls each stop after this long, with the best answer so far. */
  public Solver withTimeLimit(Duration limit) {
    Require.that(!limit.isNegative(), "the time limit must not be negative, but is %s", limit);
    return new Solver(
        method,
        threads,
        TimeUnit.NANOSECONDS.convert(limit),
        cancelled,
        listener,
        forcedIn,
        forcedOut,
        tests,
        constraints,
        room);
  }

  /**
   * Returns a solver that stops, as at a time limit, once the signal is true. The signal is read
   * often and from any thread. Interrupting the calling thread has the same effect.
   */
  public Solver withCancellation(BooleanSupplier signal) {
    return new Solver(
        method,
        threads,
        limitNanos,
        signal,
        listener,
        forcedIn,
        forcedOut,
        tests,
        constraints,
        room);
  }

  /** Returns a solver that reports the work so far about five times a second, from any thread. */
  public Solver withProgress(Consumer<Work> newListener) {
    return new Solver(
        method,
        threads,
        limitNanos,
        cancelled,
        newListener,
        forcedIn,
        forcedOut,
        tests,
        constraints,
        room);
  }

  /** Returns a solver that looks only at sets with all of {@code in} and none of {@code out}. */
  public Solver withForced(ItemSet in, ItemSet out) {
    Require.that(
        in.intersection(out).isEmpty(),
        "items %s are forced both in and out",
        in.intersection(out));
    return new Solver(
        method, threads, limitNanos, cancelled, listener, in, out, tests, constraints, room);
  }

  /**
   * Returns a solver that does or does not test a user's {@link Promise} after each search. By
   * default it does; turn that off in an inner loop, once a {@link Checker} has passed the
   * objective.
   */
  public Solver withPromiseTest(boolean on) {
    return new Solver(
        method,
        threads,
        limitNanos,
        cancelled,
        listener,
        forcedIn,
        forcedOut,
        on,
        constraints,
        room);
  }

  /**
   * Returns a solver that looks only at the sets that meet these constraints. If there is none, its
   * calls end in a {@link NoAllowedSetException}, and if it is stopped before it finds one, in a
   * {@link CancellationException}. The papers' methods cannot take constraints, so only brute force
   * differs from the default.
   */
  public Solver withConstraints(List<Constraint> all) {
    return new Solver(
        method,
        threads,
        limitNanos,
        cancelled,
        listener,
        forcedIn,
        forcedOut,
        tests,
        List.copyOf(all),
        Room.of(all.stream().filter(own -> own.stays().length == 0).toList()));
  }

  /**
   * Tells whether a set has the forced items, none of those ruled out, and meets the linear
   * constraints.
   */
  public boolean allows(ItemSet set) {
    return set.containsAll(forcedIn) && set.intersection(forcedOut).isEmpty() && room.admits(set);
  }

  /** Tells whether some set within the bounds might not be allowed. */
  boolean restricts(Objective variable, Bounds bounds) {
    Require.that(
        variable instanceof Dynamic || !countsStays,
        "only a payoff over periods can be held to a constraint on stays");
    return (variable instanceof BuiltIn own && own.demands().isPresent()) || room.binds(bounds);
  }

  private List<Outcome> searchAllowed(
      PricedObjective objective, Bounds bounds, int limit, Run run) {
    if (objective.variable instanceof Dynamic) {
      PeriodSearch search = new PeriodSearch(objective, bounds, constraints, run);
      return method == Method.BRUTE_FORCE && limit == 1
          ? List.of(search.byInduction())
          : search.best(limit);
    }
    if (objective.variable instanceof Levelled worst
        && method != Method.BRUTE_FORCE
        && limit == 1
        && objective.scale > 0) {
      return List.of(
          new LevelSearch(
                  objective,
                  worst,
                  bounds,
                  Stream.concat(constraints.stream(), worst.demands().orElseThrow().stream())
                      .toList(),
                  run)
              .best());
    }
    AllowedSets sets = new AllowedSets(objective, limit, run);
    return method == Method.BRUTE_FORCE
        ? sets.byTryingAll(bounds, room(objective.variable))
        : sets.best(bounds, room(objective.variable));
  }

  /** Returns the room that the constraints leave, with those that V demands. */
  private Room room(Objective variable) {
    List<Constraint> demands =
        variable instanceof BuiltIn own ? own.demands().orElse(List.of()) : List.of();
    return demands.isEmpty()
        ? room
        : Room.of(Stream.concat(constraints.stream(), demands.stream()).toList());
  }

  /**
   * Returns the box of all allowed sets, if one search of it can find the best for any type and
   * costs.
   */
  Optional<Box> box(Objective variable, Bounds bounds) {
    if (!restricts(variable, bounds)) {
      return method == Method.AUTO ? Optional.of(Box.of(variable, bounds)) : Optional.empty();
    }
    return method == Method.BRUTE_FORCE
            || variable instanceof Dynamic
            || (variable instanceof BuiltIn own && own.isLoose())
        ? Optional.empty()
        : Optional.of(AllowedSets.box(variable, bounds, room(variable))).filter(Box::isFinite);
  }

  /** Returns the best set. Among equally good sets, {@link ItemSet#winsTieWith} decides. */
  public Solution solve(Objective objective) {
    Run run = start();
    PricedObjective priced = PricedObjective.of(objective);
    Bounds bounds = bounds(priced);
    Outcome outcome = search(priced, bounds, run);
    boolean restricted = restricts(priced.variable, bounds);
    if (!outcome.proved() && method != Method.AUTO && !restricted) {
      Prices prices = new Prices(priced.costs, priced.scale);
      ItemSet set =
          Search.improveLocally(Box.of(priced.variable, bounds), prices, outcome.set(), run);
      outcome = new Outcome(set, false, outcome.gap());
    }
    Optional<Promise> promise =
        restricted
            ? audit(bounds, run).ofSome(List.of(priced), true)
            : audit(bounds, run).of(priced, outcome.set());
    return new Solution(outcome, priced.value(outcome.set()), promise, run);
  }

  /**
   * Returns each item's marginal value at a set. Those that are not reached within half a second of
   * a stop are NaN.
   */
  public double[] marginals(Objective objective, ItemSet set) {
    return new Marginals(objective)
        .at(set, ItemSet.all(objective.items()).toArray(), start()::graceHasPassed);
  }

  /**
   * Returns all equally good best sets, in the order of the tie rule, or {@code limit} of them if
   * there are more. It always uses the default method.
   *
   * @throws CancellationException if stopped, since the list could then be wrong
   */
  public List<ItemSet> solveAll(Objective objective, int limit) {
    Require.that(limit >= 1, "the limit must be at least 1, not %s", limit);
    Run run = start();
    PricedObjective priced = PricedObjective.of(objective);
    Require.positive("the type", priced.scale);
    if (restricts(priced.variable, bounds(priced))) {
      List<Outcome> best = searchAllowed(priced, bounds(priced), limit, run);
      if (!best.get(0).proved()) {
        throw new CancellationException("stopped before all best sets were found");
      }
      return best.stream().map(Outcome::set).toList();
    }
    Box box = Box.of(priced.variable, bounds(priced));
    Prices prices = new Prices(priced.costs, priced.scale);
    List<ItemSet> sets =
        new ArrayList<>(
            TieSearch.all(box, prices, Search.solve(box.copy(), prices, run).set(), limit, run));
    if (run.stopped()) {
      throw new CancellationException("stopped before all best sets were found");
    }
    withMethod(Method.AUTO).audit(bounds(priced), run).of(priced, sets.get(0));
    sets.sort(ItemSet::compareInTies);
    return List.copyOf(sets);
  }

  /** Returns the best set of every type, with exact cutoffs. */
  public Policy policy(TypedObjective objective) {
    Run run = start();
    if (objective instanceof Lines lines) {
      return policy(lines, run);
    }
    if (objective instanceof Curves curves
        && (method == Method.AUTO || method == Method.BRUTE_FORCE)) {
      return new Policy(
          new CurveSearch(this, curves, bounds(curves), constraints, threads, run)
              .over(curves.types()),
          Optional.empty(),
          run);
    }
    Payoffs payoffs = payoffs(objective);
    Bounds bounds = bounds(objective);
    boolean restricted =
        restricts(PricedObjective.of(objective.at(objective.types().from())).variable, bounds);
    Pieces pieces;
    if (objective instanceof ScaledObjective scaled) {
      pieces =
          box(GuardedObjective.of(scaled.variableProfit()), bounds)
              .map(box -> Envelope.of(box, scaled.fixedCosts(), threads, run))
              .orElseGet(
                  () ->
                      restricted
                          ? amongAllowed(scaled, bounds, run)
                          : squeezeAndRefine(objective, payoffs, bounds, run));
    } else if (restricted) {
      return searchCutoffs(objective);
    } else {
      pieces = squeezeAndRefine(objective, payoffs, bounds, run);
    }
    return new Policy(
        pieces.intervals(objective.types(), payoffs::toType),
        audit(bounds, run).of(objective),
        run);
  }

  private Pieces amongAllowed(ScaledObjective objective, Bounds bounds, Run run) {
    return new LineSearch(Families.of(objective, bounds, one -> search(one, bounds, run)), run)
        .over(objective.types(), threads);
  }

  private Policy policy(Lines lines, Run run) {
    return new Policy(
        new LineSearch(Families.of(lines, one -> search(one, bounds(one), run)), run)
            .over(lines.factors(), threads)
            .between(lines.types().from(), lines.types().to(), lines::typeOf),
        Optional.empty(),
        run);
  }

  /**
   * Returns a policy from exact answers for single types alone, with cutoffs by root finding. It is
   * proved only under strong single crossing in type. Without that it starts from 64 even
   * stretches, and a set that is best only inside one of them may be missed.
   */
  public Policy searchCutoffs(TypedObjective objective) {
    Run run = start();
    Payoffs payoffs =
        objective instanceof Curves curves && curves.hasStrongCrossingInType()
            ? Payoffs.quickly(curves, curves::valuesAt)
            : Payoffs.of(objective);
    Range types = objective.types();
    boolean strong = objective.hasStrongCrossingInType();
    int count = strong ? 1 : PROBED_STRETCHES;
    IntToDoubleFunction end =
        k -> k == count ? types.to() : types.from() + (types.to() - types.from()) * k / count;
    Pieces pieces = new Pieces();
    Bounds bounds = bounds(objective);
    BiConsumer<Integer, Integer> searchBetween =
        (from, to) ->
            new Refinement(payoffs, run, pieces)
                .searchCutoffs(
                    new BoundedTypes(
                        new Range(end.applyAsDouble(from), end.applyAsDouble(to)), bounds),
                    one -> search(one, bounds(one), run));
    AtomicInteger begun = new AtomicInteger();
    Parallel.forEach(
        threads,
        count,
        turn -> {
          if (!run.stopped()) {
            int k = begun.getAndIncrement();
            searchBetween.accept(k, k + 1);
          }
        });
    if (begun.get() < count) {
      searchBetween.accept(begun.get(), count);
    }
    List<Policy.Interval> intervals =
        pieces.intervals(types, type -> type).stream()
            .map(
                own ->
                    strong
                        ? own
                        : new Policy.Interval(
                            own.from(), own.to(), own.set(), false, Double.POSITIVE_INFINITY))
            .toList();
    return new Policy(intervals, audit(bounds, run).of(objective), run);
  }

  private Pieces squeezeAndRefine(
      TypedObjective objective, Payoffs payoffs, Bounds bounds, Run run) {
    boolean strong = objective.hasStrongCrossingInType();
    boolean branches = method == Method.BRANCHING || (method == Method.AUTO && !strong);
    Require.that(
        strong || branches,
        "the method %s needs strong single crossing in type; use BRANCHING",
        method);
    boolean mixed = objective.at(objective.types().from()).interaction() == Interaction.MIXED;
    BoundedTypes whole = new BoundedTypes(objective.types(), bounds);
    List<BoundedTypes> cells =
        method == Method.BRUTE_FORCE || (method == Method.AUTO && mixed)
            ? List.of(whole)
            : GeneralisedSqueezing.reduce(payoffs, whole, run);
    Pieces pieces = new Pieces();
    Refinement refinement = new Refinement(payoffs, run, pieces);
    Parallel.forEach(
        threads,
        cells.size(),
        at -> {
          BoundedTypes cell = cells.get(at);
          if (cell.bounds().undecided().isEmpty()) {
            pieces.add(cell.types().from(), cell.types().to(), Outcome.best(cell.bounds().lower()));
          } else if (branches) {
            refinement.branch(cell, strong);
          } else {
            refinement.searchCutoffs(cell, one -> search(one, cell.bounds(), run));
          }
        });
    return pieces;
  }

  /**
   * Approximates the policy as earlier work did: solves at each type of an increasing grid, and
   * gives that set to all types up to the next grid point. Types below the grid get the first set.
   * No interval is proved. If stopped, it uses the grid points that were reached.
   */
  public Policy gridPolicy(TypedObjective objective, double[] grid) {
    Range types = objective.types();
    Require.that(grid.length > 0, "the grid must have at least one type");
    for (int at = 0; at < grid.length; at++) {
      Require.that(
          types.contains(grid[at]) && (at == 0 || grid[at] > grid[at - 1]),
          "the grid must increase within %s, but has %s at position %s",
          types,
          grid[at],
          at);
    }
    Run run = start();
    Bounds bounds = bounds(objective);
    Pieces pieces = new Pieces();
    Parallel.forEach(
        threads,
        grid.length,
        at -> {
          if (at == 0 || !run.stopped()) {
            ItemSet set = searchAt(objective.at(grid[at]), bounds, run, grid[at]).set();
            pieces.add(
                at == 0 ? types.from() : grid[at],
                at + 1 < grid.length ? grid[at + 1] : types.to(),
                new Outcome(set, false, Double.POSITIVE_INFINITY));
          }
        });
    return new Policy(
        pieces.intervals(types, type -> type),
        withPromiseTest(false).audit(bounds, run).of(objective),
        run);
  }

  /** Returns what squeezing alone decides (Arkolakis, Eckert and Shi 2026, Theorem 1). */
  public Bounds squeeze(Objective objective) {
    PricedObjective priced = PricedObjective.of(objective);
    requireUnconstrained();
    return PlainSearch.squeeze(priced, bounds(priced), start());
  }

  /** Returns what generalised squeezing alone decides (their Theorem 2), in order of type. */
  public List<BoundedTypes> squeeze(TypedObjective objective) {
    requireUnconstrained();
    Payoffs payoffs = payoffs(objective);
    return GeneralisedSqueezing.reduce(
            payoffs, new BoundedTypes(objective.types(), bounds(objective)), start())
        .stream()
        .map(
            cell ->
                new BoundedTypes(
                    new Range(
                        payoffs.toType(cell.types().from()), payoffs.toType(cell.types().to())),
                    cell.bounds()))
        .toList();
  }

  /** Returns the exact convex region of types that chooses each set. It uses one thread. */
  public RegionPolicy regions(AffineObjective objective) {
    return new RegionPolicy(this, objective);
  }

  /** Returns a policy that solves for types as they are asked for, and keeps what it learns. */
  public LazyPolicy lazyPolicy(MonotoneObjective objective) {
    requireUnconstrained();
    return new LazyPolicy(this, objective);
  }

  /**
   * Prepares to solve for many agents who share a variable profit. A time limit applies to each.
   */
  public AgentSolver forAgents(Objective variableProfit) {
    return new AgentSolver(this, variableProfit);
  }

  private void requireUnconstrained() {
    Require.that(constraints.isEmpty(), "squeezing does not hold under constraints");
  }

  /** Tells whether the signal of {@link #withCancellation} is on. */
  public boolean isCancelled() {
    return cancelled.getAsBoolean();
  }

  /** Returns its method. */
  public Method method() {
    return method;
  }

  Audit audit(Bounds bounds, Run run) {
    return new Audit(tests, method == Method.BRUTE_FORCE, bounds, run);
  }

  Run start() {
    return new Run(limitNanos, cancelled, run -> listener.accept(new Work(run)));
  }

  Outcome searchAt(Objective objective, Bounds bounds, Run run, double... type) {
    try {
      return search(PricedObjective.of(objective), bounds, run);
    } catch (ObjectiveException e) {
      throw e.atType(type);
    }
  }

  Outcome search(PricedObjective objective, Bounds bounds, Run run) {
    if (restricts(objective.variable, bounds)) {
      return searchAllowed(objective, bounds, 1, run).get(0);
    }
    return switch (method) {
      case AUTO ->
          Search.solve(
              Box.of(objective.variable, bounds),
              new Prices(objective.costs, objective.scale),
              run);
      case BRUTE_FORCE -> PlainSearch.bruteForce(objective, bounds, run);
      case BRANCHING, CUTOFF_SEARCH -> PlainSearch.branch(objective, bounds, run);
    };
  }

  Outcome search(PricedObjective objective, Run run) {
    return search(objective, bounds(objective), run);
  }

  private Bounds bounds(TypedObjective objective) {
    return bounds(PricedObjective.of(objective.at(objective.types().from())));
  }

  /** Returns the sets that the forced items and any infinite costs allow. */
  Bounds bounds(PricedObjective objective) {
    ItemSet all = ItemSet.all(objective.items());
    if (!all.containsAll(forcedIn.union(forcedOut))) {
      throw new IllegalArgumentException(
          "forced items "
              + forcedIn.union(forcedOut).minus(all)
              + " are not among the objective's "
              + objective.items());
    }
    BitSet upper = all.minus(forcedOut).toBitSet();
    for (int item = 0; item < objective.items(); item++) {
      if (objective.costs[item] == Double.POSITIVE_INFINITY) {
        if (forcedIn.contains(item)) {
          throw new NoAllowedSetException(
              "item " + item + " is forced in but its fixed cost is infinite");
        }
        upper.clear(item);
      }
    }
    return new Bounds(forcedIn, ItemSet.copyOf(upper));
  }

  private static Payoffs payoffs(TypedObjective objective) {
    return objective instanceof ScaledObjective scaled
        ? Payoffs.scaled(scaled.at(1), scaled.typeExponent())
        : Payoffs.of(objective);
  }
}
