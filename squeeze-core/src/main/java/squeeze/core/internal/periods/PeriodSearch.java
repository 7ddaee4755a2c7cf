package squeeze.core.internal.periods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Bounds;
import squeeze.core.Constraint;
import squeeze.core.ItemSet;
import squeeze.core.NoAllowedSetException;
import squeeze.core.ObjectiveException;
import squeeze.core.internal.Outcome;
import squeeze.core.internal.PricedObjective;
import squeeze.core.internal.base.Run;

/**
 * Finds the best set of every period at once. {@link PathSqueezer} settles most units. What is left
 * falls into groups that do not interact, and a group with few open units in each period is solved
 * by {@link Induction}. A larger one is bounded by its {@link Dual}, which fixes more, and only if
 * that fails is it branched on.
 */
public final class PeriodSearch {
  /**
   * Induction comes before any bound up to so many open units in one period, and in two together.
   */
  private static final int FEW = 7;

  private static final int FEW_TOGETHER = 12;

  /**
   * It comes before branching up to so many, and before the bound if that would have to search
   * pairs of sets.
   */
  private static final int SOME = 13;

  private static final int SOME_TOGETHER = 18;

  /**
   * The bound gets so many steps between tries at fixing units, for as long as each turn cuts its
   * gap or its disputes to this share.
   */
  private static final int STEPS = 30;

  private static final double PROGRESS = 0.7;

  private final Web web;
  private final @Nullable Cell root;
  private final Run run;

  /** How much better than what was returned the cells that a stop has left could be. */
  private double gap;

  private boolean isProved = true;

  /** Prepares the search of a payoff whose V is {@link Dynamic}. */
  public PeriodSearch(
      PricedObjective payoff, Bounds bounds, List<Constraint> constraints, Run run) {
    this.run = run;
    // At a scale of 0, V still rules sets out.
    web =
        new Web(
            (Dynamic) payoff.variable, Math.max(payoff.scale, 1e-200), payoff.costs, constraints);
    BitSet lower = bounds.lower().toBitSet();
    BitSet upper = bounds.upper().toBitSet();
    bounds.upper().stream()
        .filter(unit -> web.gains[unit] == Double.NEGATIVE_INFINITY)
        .forEach(upper::clear);
    root =
        ItemSet.copyOf(upper).containsAll(bounds.lower())
            ? Cell.of(web, lower, upper, web.factors)
            : null;
    for (Factor factor : web.factors) {
      if (factor instanceof Edge edge && root != null) {
        requireDefined(edge, root);
      }
    }
  }

  private static void requireDefined(Edge edge, Cell cell) {
    int before = cell.web.periods.before(edge.unit);
    for (int place = 0; place < 4; place++) {
      if (cell.allows(before, place / 2)
          && cell.allows(edge.unit, place % 2)
          && !(edge.table[place] < Double.POSITIVE_INFINITY)) {
        throw new ObjectiveException(
            "is " + (Double.isNaN(edge.table[place]) ? "undefined" : "infinite"),
            ItemSet.of(
                IntStream.of(place / 2 == 1 ? before : -1, place % 2 == 1 ? edge.unit : -1)
                    .filter(unit -> unit >= 0)
                    .toArray()),
            -1,
            null);
      }
    }
  }

  /**
   * Returns up to so many equally good sets, in the order of the tie rule.
   *
   * @throws NoAllowedSetException if there is none
   * @throws CancellationException if it is stopped before it has any
   */
  public List<Outcome> best(int limit) {
    BitSet first = required(best(root, null));
    List<BitSet> ties = new ArrayList<>(List.of(first));
    Cell left = limit > 1 ? PathSqueezer.squeeze(root, true, run) : null;
    if (left != null) {
      addTies(left, first, ties, limit);
    }
    return ties.stream()
        .map(ItemSet::copyOf)
        .sorted(ItemSet::compareInTies)
        .map(set -> new Outcome(set, isProved, isProved ? 0 : Math.max(gap, Double.MIN_NORMAL)))
        .toList();
  }

  /** Returns the best set by backward induction over every set, which rests on no bound. */
  public Outcome byInduction() {
    return Outcome.best(
        ItemSet.copyOf(required(root == null ? null : new Induction(root, run).overAll())));
  }

  private BitSet required(@Nullable BitSet state) {
    if (state == null) {
      throw isProved ? new NoAllowedSetException() : new CancellationException();
    }
    return state;
  }

  /**
   * Every other state first differs from a cell's best at some unit, and so lies in one of as many
   * smaller cells (Lawler 1972).
   */
  private void addTies(Cell cell, BitSet best, List<BitSet> ties, int limit) {
    for (int at = cell.open.length - 1; at >= 0 && ties.size() < limit && isProved; at--) {
      int turned = at;
      Cell other =
          PathSqueezer.squeeze(
              cell.narrowed(
                  IntStream.range(0, cell.open.length)
                      .map(k -> k > turned ? 0 : best.get(cell.open[k]) == (k < turned) ? 1 : -1)
                      .toArray()),
              true,
              run);
      BitSet found = best(other, null);
      if (other != null && found != null && web.advantage(found, best) >= 0) {
        ties.add(found);
        addTies(other, found, ties, limit);
      }
    }
  }

  /**
   * Returns the better of a cell's best state and a rival, which is allowed and may lie outside it;
   * null if there is neither.
   */
  private @Nullable BitSet best(@Nullable Cell start, @Nullable BitSet rival) {
    run.nodes.increment();
    Cell cell = PathSqueezer.squeeze(start, false, run);
    if (cell == null || cell.open.length == 0) {
      return web.better(cell == null ? null : cell.lower, rival);
    }
    try {
      // A rival from outside may well beat the whole cell, which its groups alone would not show.
      List<Cell> groups = cell.groups();
      if (groups.size() > 1 && (rival == null || cell.contains(rival))) {
        return web.better(ofGroups(cell, groups, rival), rival);
      }
      Induction induction = new Induction(cell, run);
      return induction.isWithin(FEW, FEW_TOGETHER)
              || (cell.tiesWholeSets() && induction.isWithin(SOME, SOME_TOGETHER))
          ? web.better(induction.overAll(), rival)
          : bounded(cell, groups, induction, rival);
    } catch (CancellationException stopped) {
      return abandoned(
          Double.POSITIVE_INFINITY,
          web.better(
              cell.payoff(cell.lower) > Double.NEGATIVE_INFINITY ? cell.lower : null, rival));
    }
  }

  private @Nullable BitSet abandoned(double more, @Nullable BitSet state) {
    isProved = false;
    gap += Math.max(0, more);
    return state;
  }

  private @Nullable BitSet ofGroups(Cell cell, List<Cell> groups, @Nullable BitSet inside) {
    BitSet all = (BitSet) cell.lower.clone();
    for (Cell group : groups) {
      BitSet found = best(group, null);
      found = found != null || inside == null ? found : group.clamp(inside);
      if (found == null) {
        return null;
      }
      all.or(found);
    }
    return all;
  }

  private @Nullable BitSet bounded(
      Cell cell, List<Cell> groups, Induction induction, @Nullable BitSet rival) {
    Dual dual = new Dual(cell, rival, run);
    for (double before = Double.POSITIVE_INFINITY; ; before = dual.gap()) {
      int disputes = dual.disputes;

      dual.improve(STEPS);

      if (dual.isBeaten()) {
        return dual.incumbent;
      }
      if (run.stopped()) {
        return abandoned(dual.gap(), dual.incumbent);
      }
      if (!dual.isClosed() && dual.disputes > 0 && dual.disputes < PROGRESS * disputes) {
        continue;
      }
      int[] verdicts = dual.verdicts();

      if (Arrays.stream(verdicts).anyMatch(verdict -> verdict != 0)) {
        dual.settle();
        return best(cell.narrowed(verdicts), dual.incumbent);
      }
      if (dual.isClosed() || !(dual.gap() < PROGRESS * before)) {
        break;
      }
    }
    dual.settle();
    if (groups.size() > 1 || induction.isWithin(SOME, SOME_TOGETHER)) {
      return web.better(
          groups.size() > 1 ? ofGroups(cell, groups, null) : induction.overAll(), dual.incumbent);
    }
    if (dual.isClosed()) {
      return dual.incumbent;
    }
    run.branches.increment();
    int at = dual.mostDisputed();
    double outside = gap;
    BitSet found =
        best(
            cell.with(at, !dual.favours(at)),
            best(cell.with(at, dual.favours(at)), dual.incumbent));
    gap = Math.min(gap, outside + Math.max(0, dual.gap()));
    return found;
  }
}
