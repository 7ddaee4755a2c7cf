import squeeze.core.Interaction;
import squeeze.core.Range;
import squeeze.core.TypedObjective;
import squeeze.io.ModelInputs;

/** A firm's type is the demand that it faces. It serves more of it the more capacity it opens. */
public final class Congestion {
  private Congestion() {}

  public static TypedObjective objective(ModelInputs inputs) {
    double margin = inputs.number("margin");
    double[] capacities = inputs.itemColumn("capacity");
    return TypedObjective.of(
        capacities.length,
        Interaction.SUBSTITUTES,
        new Range(1, inputs.number("largest_demand")),
        (plants, demand) -> {
          double capacity = plants.sum(capacities);
          return margin * demand * capacity / (demand + capacity);
        });
  }
}
