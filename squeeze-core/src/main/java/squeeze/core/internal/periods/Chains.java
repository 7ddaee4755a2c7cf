package squeeze.core.internal.periods;

import java.util.Arrays;
import java.util.BitSet;

/**
 * A payoff in which each open unit of a cell interacts only with its own past, so that every item
 * is a problem of its own. One pass backwards and one forwards find the best states, and what each
 * unit's other state would lose. Values are kept as differences, so that a late period of little
 * weight keeps its digits.
 */
final class Chains {
  private final Cell cell;
  private final int[] before;

  /**
   * By position: at {@code 2 at + x} for its own state, and at {@code 4 at + 2 p + x} with that of
   * its past.
   */
  private final double[] own;

  private final double[] pairs;

  /** The best from each position on, by the state of its past. */
  private final double[] messages;

  /** The size of the terms at each position. */
  final double[] sizes;

  /**
   * Once solved: the best payoff, and at each position the best with the unit less the best
   * without.
   */
  double best;

  final double[] advantages;
  final boolean[] chosen;

  Chains(Cell cell) {
    this.cell = cell;
    int count = cell.open.length;
    before =
        Arrays.stream(cell.open)
            .map(unit -> cell.position(cell.web.periods.before(unit)))
            .toArray();
    own = new double[2 * count];
    pairs = new double[4 * count];
    messages = new double[own.length];
    sizes = new double[count];
    advantages = new double[count];
    chosen = new boolean[count];
    for (int at = 0; at < count; at++) {
      add(at, cell.web.gains[cell.open[at]]);
    }
  }

  /** Copies a payoff. */
  Chains(Chains source) {
    cell = source.cell;
    before = source.before;
    own = source.own.clone();
    pairs = source.pairs.clone();
    messages = new double[own.length];
    sizes = source.sizes.clone();
    best = source.best;
    advantages = new double[sizes.length];
    chosen = new boolean[sizes.length];
  }

  private static double size(double value) {
    return Double.isFinite(value) ? Math.abs(value) : 0;
  }

  /** Adds a gain for choosing a unit. An infinite one leaves no choice. */
  void add(int at, double gain) {
    own[2 * at + (gain == Double.POSITIVE_INFINITY ? 0 : 1)] +=
        Double.isFinite(gain) ? gain : Double.NEGATIVE_INFINITY;
    sizes[at] += size(gain);
  }

  /** Adds a multiple of the table of a unit and its past, either of which may be fixed. */
  void add(int unit, double[] table, double weight) {
    int at = cell.position(unit);
    int past = cell.web.periods.before(unit);
    int earlier = at >= 0 ? before[at] : cell.position(past);
    for (int place = 0; place < 4; place++) {
      double value = weight * table[place];
      if (!cell.allows(past, place / 2) || !cell.allows(unit, place % 2)) {
        continue;
      }
      if (at >= 0 && earlier >= 0) {
        pairs[4 * at + place] += value;
      } else if (at >= 0 || earlier >= 0) {
        own[at >= 0 ? 2 * at + place % 2 : 2 * earlier + place / 2] += value;
      } else {
        best += value;
      }
      if (at >= 0) {
        sizes[at] += size(value);
      }
      if (earlier >= 0) {
        sizes[earlier] += size(value);
      }
    }
  }

  /**
   * Returns what a state loses by its choice at one position. Together, those are all that it
   * loses.
   */
  double regret(int at, BitSet state) {
    int past = before[at] >= 0 && state.get(cell.open[before[at]]) ? 1 : 0;
    int now = state.get(cell.open[at]) ? 1 : 0;
    return messages[2 * at + past] - (pairs[4 * at + 2 * past + now] + own[2 * at + now]);
  }

  /** Returns the best state, once it is solved. */
  BitSet state() {
    BitSet state = (BitSet) cell.lower.clone();
    for (int at = 0; at < chosen.length; at++) {
      state.set(cell.open[at], chosen[at]);
    }
    return state;
  }

  /** Returns what it costs to keep a unit from one period to the next. */
  double upkeep(int at) {
    double gain = own[2 * at + 1] - own[2 * at] + pairs[4 * at + 3] - pairs[4 * at];
    return Double.isFinite(gain) ? -gain : 0;
  }

  /** Solves it, which uses the payoff up, and tells whether any state is allowed. */
  boolean solve() {
    return solve(0);
  }

  /**
   * The same, but each unit in turn gives up a share of its advantage, which leaves the best state
   * as it is. What it keeps is then its advantage.
   */
  boolean solve(double share) {

    for (int at = before.length - 1; at >= 0; at--) {
      for (int past = 0; past < 2; past++) {
        messages[2 * at + past] =
            Math.max(
                pairs[4 * at + 2 * past] + own[2 * at],
                pairs[4 * at + 2 * past + 1] + own[2 * at + 1]);
      }
      double top = Math.max(messages[2 * at], messages[2 * at + 1]);
      if (top == Double.NEGATIVE_INFINITY) {
        return false;
      }
      best += top;
      for (int past = 0; past < 2 && before[at] >= 0; past++) {
        own[2 * before[at] + past] += messages[2 * at + past] - top;
      }
    }
    for (int at = 0; at < before.length; at++) {
      double without = Double.NEGATIVE_INFINITY;
      double with = Double.NEGATIVE_INFINITY;
      for (int past = 0; past < 2; past++) {
        double lead = before[at] < 0 ? 0 : Math.min(0, (2 * past - 1) * advantages[before[at]]);
        if (messages[2 * at + past] > Double.NEGATIVE_INFINITY) {
          without =
              Math.max(
                  without,
                  lead + (pairs[4 * at + 2 * past] + own[2 * at] - messages[2 * at + past]));
          with =
              Math.max(
                  with,
                  lead
                      + (pairs[4 * at + 2 * past + 1] + own[2 * at + 1] - messages[2 * at + past]));
        }
      }
      advantages[at] = (with - without) * (1 - share);
      int past = before[at] >= 0 && chosen[before[at]] ? 2 : 0;
      chosen[at] = pairs[4 * at + past + 1] + own[2 * at + 1] >= pairs[4 * at + past] + own[2 * at];
    }
    return true;
  }
}
