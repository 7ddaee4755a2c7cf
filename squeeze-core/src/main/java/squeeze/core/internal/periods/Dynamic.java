package squeeze.core.internal.periods;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import squeeze.core.Constraint;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.Periods;
import squeeze.core.internal.BuiltIn;
import squeeze.core.internal.base.Tolerance;
import squeeze.internal.numerics.Grids;

/**
 * A payoff over periods, taken apart. No box bounds it, so it counts as one that rules sets out,
 * and {@link PeriodSearch} takes it.
 */
public final class Dynamic implements BuiltIn {
  final Periods periods;
  final double[] gains;

  /** At {@code 4 unit + 2 p + x}, what a unit earns in the state x where it was in the state p. */
  final double[] history;

  /**
   * By period, the piece over all its units, if it has one; and those that reach into the period
   * before.
   */
  final List<Optional<Piece>> within;

  final List<Piece> across;
  private final Interaction interaction;

  /** Keeps the arguments. */
  public Dynamic(
      Periods periods,
      double[] gains,
      double[] history,
      List<Optional<Piece>> within,
      List<Piece> across,
      Interaction interaction) {
    this.periods = periods;
    this.gains = gains;
    this.history = history;
    this.within = within;
    this.across = across;
    this.interaction = interaction;
  }

  @Override
  public int items() {
    return gains.length;
  }

  @Override
  public Interaction interaction() {
    return interaction;
  }

  @Override
  public Optional<List<Constraint>> demands() {
    return Optional.of(List.of());
  }

  @Override
  public double value(ItemSet set) {
    BitSet state = set.toBitSet();
    double[] terms = new double[gains.length];
    Arrays.setAll(
        terms,
        unit ->
            (state.get(unit) ? gains[unit] : 0)
                + history[4 * unit + Edge.place(periods.before(unit), unit, state)]);
    return Arrays.stream(terms).sum()
        + Stream.concat(within.stream().flatMap(Optional::stream), across.stream())
            .mapToDouble(piece -> piece.value(Block.local(piece.units(), state)))
            .sum();
  }

  @Override
  public double[] marginals(ItemSet set, int[] items) {
    Web web = new Web(this, 1, new double[gains.length], List.of());
    BitSet state = set.toBitSet();
    return Grids.vector(
        items.length,
        k -> {
          int unit = items[k];
          state.set(unit);
          double[] with =
              web.factorsOf(unit).stream().mapToDouble(factor -> factor.value(state)).toArray();
          state.clear(unit);
          double gain =
              gains[unit]
                  + Grids.sum(
                      with.length,
                      at ->
                          Tolerance.difference(with[at], web.factorsOf(unit).get(at).value(state)));
          state.set(unit, set.contains(unit));
          return gain;
        });
  }
}
