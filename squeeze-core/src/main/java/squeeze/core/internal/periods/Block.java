package squeeze.core.internal.periods;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Bounds;
import squeeze.core.Constraint;
import squeeze.core.ItemSet;
import squeeze.core.Periods;
import squeeze.core.Range;
import squeeze.core.internal.BuiltIn;
import squeeze.core.internal.search.Confined;
import squeeze.core.internal.search.Room;
import squeeze.internal.numerics.Grids;

/**
 * A piece in one search, with any constraints on its units. It remembers the prices that it was
 * last charged.
 */
final class Block extends Factor {

  private final @Nullable Piece piece;
  private final Room room;
  final double scale;

  /** Whether its units are those of one period. */
  final boolean isStatic;

  /**
   * Whether it has only one unit in the later of its two periods; and then its own number for that
   * unit's past, or -1.
   */
  final boolean isOfOneUnit;

  final int past;

  /** By its own numbers; NaN until a unit has been priced. */
  final double[] prices;

  private @Nullable Bounds lastBounds;
  private @Nullable Confined lastSets;
  private @Nullable BiFunction<Bounds, int[], List<Range>> marginals;

  Block(
      Periods periods,
      int[] units,
      @Nullable Piece piece,
      double scale,
      boolean isStatic,
      List<Constraint> constraints) {
    super(units);
    this.piece = piece;
    this.scale = scale;
    this.isStatic = isStatic;
    int last = units[units.length - 1];
    isOfOneUnit = !isStatic && units[units.length - 2] < last - last % periods.items();
    past = isStatic ? -1 : Math.max(-1, Arrays.binarySearch(units, periods.before(last)));
    room =
        Room.of(
            piece == null || !isStatic
                ? constraints
                : Stream.concat(
                        constraints.stream(),
                        piece.objective().demands().orElse(List.of()).stream())
                    .toList());
    prices = Grids.filled(units.length, Double.NaN);
  }

  static ItemSet local(int[] units, BitSet state) {
    BitSet own = new BitSet(units.length);
    for (int k = 0; k < units.length; k++) {
      if (state.get(units[k])) {
        own.set(k);
      }
    }
    return ItemSet.copyOf(own);
  }

  @Override
  double value(BitSet state) {
    if (!isSmall()) {
      return value(local(units, state));
    }
    int mask = 0;
    for (int k = 0; k < units.length; k++) {
      mask |= state.get(units[k]) ? 1 << k : 0;
    }
    return value(mask);
  }

  boolean isSmall() {
    return !isStatic && units.length <= Piece.MOST_TABLED;
  }

  /** Takes the set of a small block, as bits. */
  double value(int mask) {
    return scale * Objects.requireNonNull(piece).value(mask);
  }

  double value(ItemSet own) {
    return !room.admits(own)
        ? Double.NEGATIVE_INFINITY
        : piece == null ? 0 : scale * piece.value(own);
  }

  Bounds bounds(Cell cell) {
    return new Bounds(local(units, cell.lower), local(units, cell.upper));
  }

  Confined sets(Bounds bounds) {
    Confined known = lastSets;
    if (known == null || !bounds.equals(lastBounds)) {
      BuiltIn objective = piece == null ? null : piece.objective();
      known =
          new Confined(
              objective,
              units.length,
              bounds,
              isStatic || objective == null
                  ? room
                  : Room.of(objective.demands().orElse(List.of())));
      lastSets = known;
      lastBounds = bounds;
    }
    return known;
  }

  /** Returns what some units add at a state, whatever the constraints. */
  double[] marginalsAt(BitSet state, int[] own) {
    Piece known = piece;
    double[] marginals =
        known == null || known.objective().demands().isPresent()
            ? new double[own.length]
            : known.objective().marginals(local(units, state), own);
    Arrays.setAll(marginals, k -> scale * marginals[k]);
    return marginals;
  }

  /** Bounds the marginals of some open units, before the scale. */
  List<Range> marginals(Bounds bounds, int... own) {
    if (isStatic) {
      Confined sets = sets(bounds);
      return Arrays.stream(own).mapToObj(sets::marginal).toList();
    }
    if (marginals == null) {
      marginals = Objects.requireNonNull(piece).marginals();
    }
    return marginals.apply(bounds, own);
  }
}
