package squeeze.core.internal.periods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import squeeze.core.internal.search.Links;

/**
 * The states between two, of which every factor that has no open unit is finite. Open units go by
 * their positions. Immutable.
 */
final class Cell {
  final Web web;
  final BitSet lower;
  final BitSet upper;

  /** In rising order, so that a unit's past comes before it. */
  final int[] open;

  /** Those that have an open unit. */
  final List<Factor> factors = new ArrayList<>();

  private Cell(Web web, BitSet lower, BitSet upper) {
    this.web = web;
    this.lower = lower;
    this.upper = upper;
    BitSet between = (BitSet) upper.clone();
    between.andNot(lower);
    open = between.stream().toArray();
  }

  /**
   * Returns the cell, unless one of some factors, which must include all that have an open unit,
   * rules it out.
   */
  static @Nullable Cell of(Web web, BitSet lower, BitSet upper, List<Factor> factors) {
    Cell cell = new Cell(web, lower, upper);
    for (Factor factor : factors) {
      if (cell.touches(factor)) {
        cell.factors.add(factor);
      } else if (factor.value(lower) == Double.NEGATIVE_INFINITY) {
        return null;
      }
    }
    return cell;
  }

  private boolean touches(Factor factor) {
    for (int unit : factor.units) {
      if (isOpen(unit)) {
        return true;
      }
    }
    return false;
  }

  boolean isOpen(int unit) {
    return unit >= 0 && upper.get(unit) && !lower.get(unit);
  }

  /**
   * Tells whether a unit may be in a state, of 0 or 1. Before the first period there is none, which
   * counts as 0.
   */
  boolean allows(int unit, int state) {
    return state == 1 ? unit >= 0 && upper.get(unit) : unit < 0 || !lower.get(unit);
  }

  /** Returns a unit's position, or a negative number if it is not open. */
  int position(int unit) {
    return isOpen(unit) ? Arrays.binarySearch(open, unit) : -1;
  }

  /**
   * Returns the cell in which the units of a positive verdict are in, and those of a negative one
   * out; null if that allows nothing.
   */
  @Nullable Cell narrowed(int[] verdicts) {
    BitSet least = (BitSet) lower.clone();
    BitSet most = (BitSet) upper.clone();
    for (int at = 0; at < open.length; at++) {
      least.set(open[at], verdicts[at] > 0);
      most.set(open[at], verdicts[at] >= 0);
    }
    return of(web, least, most, factors);
  }

  @Nullable Cell with(int at, boolean in) {
    int[] verdicts = new int[open.length];
    verdicts[at] = in ? 1 : -1;
    return narrowed(verdicts);
  }

  /** Tells whether some piece spans several open units in each of two periods. */
  boolean tiesWholeSets() {
    int each = web.periods.items();
    return factors.stream()
        .anyMatch(
            factor ->
                factor instanceof Block block
                    && !block.isStatic
                    && Arrays.stream(block.units)
                            .filter(
                                unit ->
                                    isOpen(unit)
                                        && unit / each
                                            == block.units[block.units.length - 1] / each)
                            .count()
                        > 1);
  }

  boolean contains(BitSet state) {
    return clamp(state).equals(state);
  }

  /** Returns the state here that agrees with another on the open units. */
  BitSet clamp(BitSet state) {
    BitSet own = (BitSet) state.clone();
    own.and(upper);
    own.or(lower);
    return own;
  }

  /** Returns the payoff of a state, but for what all states here share. */
  double payoff(BitSet state) {
    return Arrays.stream(open).filter(state::get).mapToDouble(unit -> web.gains[unit]).sum()
        + factors.stream().mapToDouble(factor -> factor.value(state)).sum();
  }

  /** The same measure of an allowed state that may lie outside. */
  double payoffOfOther(BitSet state) {
    BitSet apart = clamp(state);
    apart.xor(state);
    int[] units = apart.stream().toArray();
    return payoff(state)
        + Arrays.stream(units)
            .mapToDouble(unit -> state.get(unit) ? web.gains[unit] : -web.gains[unit])
            .sum()
        + web.factorsOf(units).stream()
            .filter(factor -> !touches(factor))
            .mapToDouble(factor -> factor.value(state) - factor.value(lower))
            .sum();
  }

  /**
   * Returns a cell for each group of open units that interact, in which the other groups are out.
   */
  List<Cell> groups() {
    Links links = new Links(open.length);
    for (Factor factor : factors) {
      List<int[]> linked =
          factor instanceof Block block && block.isStatic
              ? block.sets(block.bounds(this)).groups().stream()
                  .map(group -> Arrays.stream(group).map(own -> block.units[own]).toArray())
                  .toList()
              : factor instanceof Quota quota && quota.excess(this).to() <= 0
                  ? List.of()
                  : List.of(factor.units);
      for (int[] units : linked) {
        int last = -1;
        for (int unit : units) {
          last = isOpen(unit) ? links.join(last, position(unit)) : last;
        }
      }
    }
    return links.areWhole() ? List.of(this) : links.groups().stream().map(this::only).toList();
  }

  private Cell only(int[] positions) {
    BitSet most = (BitSet) lower.clone();
    Arrays.stream(positions).forEach(at -> most.set(open[at]));
    Cell cell = new Cell(web, lower, most);
    cell.factors.addAll(web.factorsOf(cell.open));
    return cell;
  }
}
