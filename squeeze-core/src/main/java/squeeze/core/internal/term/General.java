package squeeze.core.internal.term;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.Range;
import squeeze.core.internal.base.Tolerance;
import squeeze.core.internal.search.Box;
import squeeze.core.internal.search.Searchable;

/** A part of a payoff that has no search of its own, and is worked out from its expressions. */
final class General implements Searchable {
  final Program program;
  final boolean isFinite;
  private final Interaction interaction;

  /** The same part in another form, if it has that form. */
  final @Nullable Products products;

  General(Program program, Interaction proved, @Nullable Products products) {
    this.products = products;
    this.program = program;
    isFinite = program.isFinite();
    interaction = isFinite ? proved : Interaction.MIXED;
  }

  @Override
  public int items() {
    return program.items;
  }

  @Override
  public Interaction interaction() {
    return interaction;
  }

  @Override
  public Box newBox() {
    return new GeneralBox(this);
  }

  @Override
  public double value(ItemSet set) {
    return program.value(program.at(set));
  }

  @Override
  public double[] marginals(ItemSet set, int[] items) {
    return marginals(program.at(set), items);
  }

  double[] marginals(Program.State state, int[] items) {
    Change[] changes = program.borrow();
    double[] marginals = new double[items.length];
    for (int k = 0; k < items.length; k++) {
      double sign = state.set[items[k]] > 0 ? -1 : 1;
      marginals[k] = sign * change(state, new int[] {items[k]}, sign, changes);
    }
    program.handBack(changes);
    return marginals;
  }

  /**
   * Returns the change from adding items or dropping them. A mixed part may jump, so it is worked
   * out afresh, as its ranges are.
   */
  double change(Program.State state, int[] items, double sign, Change[] changes) {
    double change =
        interaction == Interaction.MIXED
            ? Double.NaN
            : program.change(state, move(state, items, sign), changes);
    if (Double.isNaN(change)) {
      double[] set = state.set.clone();
      for (int item : items) {
        set[item] += sign;
      }
      change = program.difference(program.at(set), state);
    }
    return change;
  }

  /** Takes items in increasing order. */
  static Expression.Move move(Program.State state, int[] items, double sign) {
    return new Expression.Move(
        items, sign, item -> state.set[item] > 0 != Arrays.binarySearch(items, item) >= 0);
  }

  @Override
  public Range marginalRange(ItemSet lower, ItemSet upper, int item) {
    return program.spread(
        item,
        program.spans(
            program.shares(lower.without(item)::contains),
            program.shares(upper.with(item)::contains)),
        program.workspace(true),
        Tolerance.ROUNDING);
  }
}
