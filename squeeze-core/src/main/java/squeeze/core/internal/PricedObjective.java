package squeeze.core.internal;

import java.util.Arrays;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.Objective;
import squeeze.core.Range;

/** The payoff {@code scale * V(S) - costs(S)}: the form in which the engine sees every problem. */
public final class PricedObjective implements Objective {
  public final Objective variable;
  public final double scale;
  public final double[] costs;

  /** Keeps the array, which must not change afterwards. */
  public PricedObjective(Objective variable, double scale, double[] costs) {
    this.variable = variable;
    this.scale = scale;
    this.costs = costs;
  }

  /** Returns the objective in this form, guarded if it is a user's. */
  public static PricedObjective of(Objective objective) {
    return objective instanceof PricedObjective priced
        ? new PricedObjective(GuardedObjective.of(priced.variable), priced.scale, priced.costs)
        : new PricedObjective(GuardedObjective.of(objective), 1, new double[objective.items()]);
  }

  @Override
  public int items() {
    return costs.length;
  }

  @Override
  public Interaction interaction() {
    return variable.interaction();
  }

  @Override
  public double value(ItemSet set) {
    return scale * variable.value(set) - set.sum(costs);
  }

  @Override
  public double[] marginals(ItemSet set, int[] items) {
    double[] marginals = variable.marginals(set, items);
    Arrays.setAll(marginals, at -> Tolerance.net(scale * marginals[at], costs[items[at]]));
    return marginals;
  }

  @Override
  public Range marginalRange(ItemSet lower, ItemSet upper, int item) {
    if (scale == 0 || costs[item] == Double.POSITIVE_INFINITY) {
      return new Range(-costs[item], -costs[item]);
    }
    Range range = variable.marginalRange(lower, upper, item);
    return new Range(scale * range.from() - costs[item], scale * range.to() - costs[item]);
  }
}
