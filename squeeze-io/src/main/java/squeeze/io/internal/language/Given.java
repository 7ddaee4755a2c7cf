package squeeze.io.internal.language;

import java.io.Serializable;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The numbers at which formulas are worked out: every parameter, every unknown, and whichever
 * columns and arrays are not as their tables have them. Immutable.
 */
public final class Given implements Serializable {
  /** In the order of {@link Formulas#parameters}. */
  public final double[] parameters;

  /**
   * By an array's name, by a table's and its column's, as in {@code items.cost}, or by an unknown's
   * key.
   */
  final SortedMap<String, double[]> changed;

  /** Takes the parameters, and leaves the tables as they are. */
  public Given(double[] parameters) {
    this(parameters, new TreeMap<>());
  }

  Given(double[] parameters, SortedMap<String, double[]> changed) {
    this.parameters = parameters;
    this.changed = changed;
  }

  /** Returns these with other parameters. */
  public Given withParameters(double[] others) {
    return new Given(others, changed);
  }

  /** Returns these with other numbers under some keys. */
  public Given with(Map<String, double[]> numbers) {
    SortedMap<String, double[]> all = new TreeMap<>(changed);
    all.putAll(numbers);
    return new Given(parameters, all);
  }

  /** Returns the items' fixed costs, if they are not their table's. */
  public double @Nullable [] fixedCosts() {
    return changed.get("items." + Inputs.FIXED_COST);
  }

  /** Returns all its numbers, by which two are told apart. */
  public double[][] numbers() {
    double[][] all = new double[2 + changed.size()][];
    all[0] = parameters;
    all[1] = changed.isEmpty() ? new double[0] : new double[] {changed.keySet().hashCode()};
    int at = 2;
    for (double[] own : changed.values()) {
      all[at++] = own;
    }
    return all;
  }
}
