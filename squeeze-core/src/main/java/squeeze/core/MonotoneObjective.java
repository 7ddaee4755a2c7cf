package squeeze.core;

import java.util.List;
import java.util.function.ToDoubleBiFunction;

/**
 * A payoff over a box of types of several dimensions, with monotonicity in type (Hu and Shi 2019,
 * 3.1.2): a marginal value that is not negative stays so when any coordinate rises. Negate a
 * coordinate that works the other way.
 */
public interface MonotoneObjective {
  /** Returns the finite range of each dimension. */
  List<Range> types();

  /** Returns the problem of one type, which must promise single crossing or more. */
  Objective at(double... type);

  /** Returns the objective with the given payoff of a set to a type. */
  static MonotoneObjective of(
      int items,
      Interaction interaction,
      List<Range> types,
      ToDoubleBiFunction<ItemSet, double[]> payoff) {
    List<Range> box = List.copyOf(types);
    return new MonotoneObjective() {
      @Override
      public List<Range> types() {
        return box;
      }

      @Override
      public Objective at(double... type) {
        double[] own = type.clone();
        return Objective.of(items, interaction, set -> payoff.applyAsDouble(set, own));
      }
    };
  }
}
