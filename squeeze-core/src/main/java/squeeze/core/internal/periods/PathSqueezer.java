package squeeze.core.internal.periods;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import squeeze.core.Bounds;
import squeeze.core.ItemSet;
import squeeze.core.Range;
import squeeze.core.internal.base.Run;
import squeeze.core.internal.base.Tolerance;
import squeeze.internal.numerics.Grids;

/**
 * Squeezes whole paths. With sunk costs an item complements its own past, so its best path rises
 * with what it earns in each period. Give it the most that it could earn, whatever the other items
 * do: a period that it still stays out of, it is out of in every best state. With the least,
 * likewise, it is in. Alfaro-Ureña, Castro-Vincenzi, Fanelli and Morales bound complements so; here
 * any marginal bounds serve.
 */
final class PathSqueezer {
  private final Cell cell;
  private final int[] verdicts;
  private final Chains high;
  private final Chains low;

  private PathSqueezer(Cell cell) {
    this.cell = cell;
    verdicts = new int[cell.open.length];
    high = new Chains(cell);
    low = new Chains(high);
  }

  /**
   * Returns what is left of a cell; null if it allows nothing.
   *
   * @param keepsTies whether to keep every best state, and not only the one that the tie rule
   *     prefers
   */
  static @Nullable Cell squeeze(@Nullable Cell start, boolean keepsTies, Run run) {
    Cell cell = start;
    while (cell != null && cell.open.length > 0 && !run.overdue()) {
      PathSqueezer round = new PathSqueezer(cell);
      if (!round.findsRoom()) {
        return null;
      }
      if (!round.hasVerdicts()) {
        round.bound(keepsTies);
        run.marginals.add(2L * cell.open.length);
      }
      if (!round.hasVerdicts()) {
        break;
      }
      cell = cell.narrowed(round.verdicts);
    }
    return cell;
  }

  private boolean hasVerdicts() {
    return Arrays.stream(verdicts).anyMatch(verdict -> verdict != 0);
  }

  /** Fixes what the constraints leave no choice about, and tells whether some state may be left. */
  private boolean findsRoom() {
    Chains allowed = new Chains(high);
    for (Factor factor : cell.factors) {
      if (factor instanceof Edge edge) {
        allowed.add(edge.unit, edge.table, 1);
      } else if (factor instanceof Quota quota ? !propagates(quota) : !propagates((Block) factor)) {
        return false;
      }
    }
    if (!allowed.solve()) {
      return false;
    }
    for (int at = 0; at < verdicts.length; at++) {
      verdicts[at] =
          Double.isInfinite(allowed.advantages[at])
              ? (int) Math.signum(allowed.advantages[at])
              : verdicts[at];
    }
    return true;
  }

  private boolean propagates(Block block) {
    if (!block.isStatic) {
      return true;
    }
    Bounds given = block.bounds(cell);
    Optional<Bounds> left = block.sets(given).bounds();
    left.ifPresent(
        own ->
            given
                .undecided()
                .minus(own.undecided())
                .forEach(
                    item ->
                        verdicts[cell.position(block.units[item])] =
                            own.lower().contains(item) ? 1 : -1));
    return left.isPresent();
  }

  private boolean propagates(Quota quota) {
    double least = quota.excess(cell).from();
    for (Edge term : quota.terms) {
      for (int unit : term.units) {
        for (int state = 0; state < 2 && cell.isOpen(unit); state++) {
          if (least
                  + (Quota.range(term, cell, unit, state).from()
                      - Quota.range(term, cell, -1, 0).from())
              > 0) {
            verdicts[cell.position(unit)] = 1 - 2 * state;
          }
        }
      }
    }
    return least <= 0;
  }

  private void bound(boolean keepsTies) {
    for (Factor factor : cell.factors) {
      if (factor instanceof Edge edge) {
        add(edge);
      } else if (factor instanceof Quota quota) {
        add(quota);
      } else {
        add((Block) factor);
      }
    }
    if (high.solve() && low.solve()) {
      for (int at = 0; at < verdicts.length; at++) {
        double tie = Tolerance.TIE * low.sizes[at];
        verdicts[at] =
            high.advantages[at] < -Tolerance.TIE * high.sizes[at]
                ? -1
                : (keepsTies ? low.advantages[at] > tie : low.advantages[at] >= -tie) ? 1 : 0;
      }
    }
  }

  private void add(int unit, double least, double most) {
    if (cell.isOpen(unit)) {
      low.add(
          cell.position(unit), least < Double.POSITIVE_INFINITY ? least : Double.NEGATIVE_INFINITY);
      high.add(
          cell.position(unit), most > Double.NEGATIVE_INFINITY ? most : Double.POSITIVE_INFINITY);
    }
  }

  /**
   * The argument needs a table in which the two periods are complements. Any other is bounded like
   * the rest.
   */
  private void add(Edge edge) {
    double[] table = edge.table;
    if (edge.link() >= 0
        || !cell.isOpen(edge.unit)
        || !cell.isOpen(cell.web.periods.before(edge.unit))) {
      high.add(edge.unit, table, 1);
      low.add(edge.unit, table, 1);
    } else if (Grids.isFinite(table)) {
      add(edge.unit, table[3] - table[2], table[1] - table[0]);
      add(edge.units[0], table[3] - table[1], table[2] - table[0]);
    } else {
      Arrays.stream(edge.units)
          .forEach(unit -> add(unit, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    }
  }

  /** A unit cannot be moved freely in a direction that may use up a quota. */
  private void add(Quota quota) {
    for (Edge term : quota.excess(cell).to() <= 0 ? List.<Edge>of() : quota.terms) {
      for (int k = 0; k < term.units.length; k++) {
        int step = term.units[k] == term.unit ? 1 : 2;
        int other = step == 1 ? cell.web.periods.before(term.unit) : term.unit;
        for (int state = 0; state < 2; state++) {
          double rise =
              cell.allows(other, state)
                  ? term.table[state * (3 - step) + step] - term.table[state * (3 - step)]
                  : 0;
          add(
              term.units[k],
              rise > 0 ? Double.NEGATIVE_INFINITY : 0,
              rise < 0 ? Double.POSITIVE_INFINITY : 0);
        }
      }
    }
  }

  private void add(Block block) {
    Bounds bounds = block.bounds(cell);
    int last = block.units.length - 1;
    int past = block.past;
    ItemSet rest = bounds.undecided();
    if (past >= 0
        && rest.contains(past)
        && rest.contains(last)
        && addsWithPast(block, bounds, past, last)) {
      rest = rest.without(past).without(last);
    }
    int[] own = rest.toArray();
    List<Range> ranges = block.marginals(bounds, own);
    for (int k = 0; k < own.length; k++) {
      add(
          block.units[own[k]],
          block.scale * ranges.get(k).from(),
          block.scale * ranges.get(k).to());
    }
  }

  /**
   * Where a sunk cost depends on other items, as in extended gravity, keeps as much of it as is
   * sure in the item's own path. The marginals of the unit are bounded for each state of its past,
   * and the reverse, and the path gets a link and two gains that cover all four.
   */
  private boolean addsWithPast(Block block, Bounds bounds, int past, int now) {
    Range[] ranges = new Range[4];
    for (int k = 0; k < 4; k++) {
      int held = k < 2 ? past : now;
      ranges[k] =
          block
              .marginals(
                  k % 2 == 0
                      ? new Bounds(bounds.lower(), bounds.upper().without(held))
                      : new Bounds(bounds.lower().with(held), bounds.upper()),
                  k < 2 ? now : past)
              .get(0);
      if (!Double.isFinite(ranges[k].to() - ranges[k].from())) {
        return false;
      }
    }
    for (int sign : new int[] {1, -1}) {
      double[] ends = Grids.vector(4, k -> sign > 0 ? ranges[k].to() : ranges[k].from());
      double link = Math.max(0, ends[1] - ends[0]);
      double ofNow = sign * Math.max(sign * ends[0], sign * (ends[1] - link));
      double ofPast = sign * Math.max(sign * ends[2], sign * (ends[3] - link));
      (sign > 0 ? high : low)
          .add(
              block.units[now],
              new double[] {0, ofNow, ofPast, ofNow + ofPast + link},
              block.scale);
    }
    return true;
  }
}
