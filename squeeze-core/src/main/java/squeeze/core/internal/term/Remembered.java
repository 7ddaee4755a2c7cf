package squeeze.core.internal.term;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import squeeze.core.Bounds;
import squeeze.core.ItemSet;
import squeeze.core.Range;
import squeeze.core.internal.BuiltIn;
import squeeze.core.internal.periods.Piece;
import squeeze.internal.numerics.Grids;

/**
 * A small, finite row across two periods, whose values and bounds are kept. Each agent and type has
 * its own multiple of the same row, and asks much the same of it. Any number of threads may use it.
 */
final class Remembered {
  private static final int MOST_BOXES = 200;

  private final Expression row;
  private final Program program;
  private final Spreads spreads;
  private final double[] values;
  private final Map<List<ItemSet>, List<Range>> ranges = new ConcurrentHashMap<>();

  Remembered(Expression row) {
    this.row = row;
    program = new Program(row.items, Map.of(row, new double[] {1}));
    spreads = new Spreads(row);
    values = Grids.filled(1 << row.items, Double.NaN);
  }

  private double value(int mask) {
    // Two threads may each work it out, and write the same number.
    if (Double.isNaN(values[mask])) {
      values[mask] = program.value(program.at(ItemSet.copyOf(BitSet.valueOf(new long[] {mask}))));
    }
    return values[mask];
  }

  private List<Range> marginals(Bounds box, int[] items) {
    List<ItemSet> key = List.of(box.lower(), box.upper(), ItemSet.of(items));
    List<Range> known = ranges.get(key);
    if (known == null) {
      synchronized (spreads) {
        known = spreads.within(box, items);
      }
      if (ranges.size() < MOST_BOXES) {
        ranges.put(key, known);
      }
    }
    return known;
  }

  /** Returns a multiple of it, as a piece over some units. */
  Piece times(double weight, int[] units) {
    Expression whole = new Affine(row, new double[] {weight}, new double[1]);
    return new Piece() {
      @Override
      public int[] units() {
        return units;
      }

      @Override
      public double value(ItemSet own) {
        return value(own.stream().map(item -> 1 << item).sum());
      }

      @Override
      public double value(int mask) {
        return weight * Remembered.this.value(mask);
      }

      @Override
      public BuiltIn objective() {
        return whole.compiled().objective();
      }

      @Override
      public BiFunction<Bounds, int[], List<Range>> marginals() {
        return (box, items) -> {
          List<Range> scaled = new ArrayList<>(items.length);
          for (Range own : Remembered.this.marginals(box, items)) {
            scaled.add(Jet.between(weight * own.from(), weight * own.to()));
          }
          return scaled;
        };
      }
    };
  }
}
