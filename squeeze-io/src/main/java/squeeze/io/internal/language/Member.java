package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import squeeze.core.Term;
import squeeze.internal.numerics.Grids;

/** Whether the set has an item, as in {@code j in S}. */
final class Member extends Node {
  final Place item;

  /** The slot of the loop whose variable is the item, whoever's set it is; or -1. */
  final int variable;

  /** Where each item's units start, and then their number. */
  private final int[] starts;

  private final boolean isLinear;

  /**
   * Takes whether an item with levels is to be known by its first unit, which is linear but needs
   * the units to fill in order.
   */
  Member(Site site, Place item, int variable, int[] starts, boolean isLinear) {
    super(site, item.needs | SET, List.of());
    this.item = item;
    this.variable = variable;
    this.starts = starts;
    this.isLinear = isLinear;
  }

  @Override
  boolean isFlag() {
    return true;
  }

  @Override
  Value compute(Frame frame) {
    int[] items = item.of(frame);

    int units = frame.setting.units;
    if (frame.sets != null) {
      Sets sets = frame.sets;
      int[] rows = frame.rowsAt(SET);
      double[] flags = new double[Math.max(rows.length, items.length)];
      int p = Value.mask(rows.length);
      int q = Value.mask(items.length);
      for (int row = 0; row < flags.length; row++) {
        int own = items[row & q];
        for (int unit = own < 0 ? units : starts[own]; unit < starts[own + 1]; unit++) {
          flags[row] = sets.contains(rows[row & p], unit) ? 1 : flags[row];
        }
      }
      return Value.of(flags);
    }
    double[] known = Arrays.stream(items).mapToDouble(own -> own < 0 ? 0 : 1).toArray();
    boolean allKnown = Arrays.stream(items).allMatch(own -> own >= 0);
    int[] clamped = Arrays.stream(items).map(own -> Math.max(0, own)).toArray();
    Term has;
    if (isLinear || starts.length == units + 1) {
      has = Term.members(units, Indices.gather(starts, clamped));
    } else {
      int[] owners = new int[units];
      for (int own = 0; own + 1 < starts.length; own++) {
        Arrays.fill(owners, starts[own], starts[own + 1], own);
      }
      has =
          Term.sums(
                  units,
                  starts.length - 1,
                  owners,
                  IntStream.range(0, units).toArray(),
                  Grids.vector(units, unit -> 1))
              .above(new double[] {0}, false)
              .pick(clamped);
    }
    return Value.of(allKnown ? has : has.times(known));
  }
}
