package squeeze.core.internal.facility;

import java.util.Arrays;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.internal.Require;
import squeeze.core.internal.Twins;
import squeeze.core.internal.kernel.Kernel;
import squeeze.core.internal.kernel.Kernels;
import squeeze.core.internal.search.Box;
import squeeze.core.internal.search.Searchable;

/** The sum over markets of the best profit in the set, or zero. */
public final class Facility implements Searchable {
  /** Losses are stored as zero, and rows are padded with zeros to the kernel's width. */
  final double[][] rows;

  final int width;
  private final int[] twins;

  /** Copies and checks the argument of {@link Objectives#facility}. */
  public Facility(double[][] profits) {
    int markets = profits.length == 0 ? 0 : profits[0].length;
    width = Kernel.padded(markets);
    rows = new double[profits.length][width];
    for (int item = 0; item < rows.length; item++) {
      Require.length("an item's profits", profits[item], markets);
      for (int market = 0; market < markets; market++) {
        double profit = profits[item][market];
        Require.finite("a profit", profit);
        rows[item][market] = profit > 0 ? profit : 0;
      }
    }
    twins = Twins.of(rows);
  }

  @Override
  public int items() {
    return rows.length;
  }

  @Override
  public Interaction interaction() {
    return Interaction.SUBSTITUTES;
  }

  @Override
  public Box newBox() {
    return new FacilityBox(this);
  }

  @Override
  public int firstTwin(int item) {
    return twins[item];
  }

  @Override
  public double value(ItemSet set) {
    return kernel(1).excess(best(new double[width], set.toArray()), new double[width]);
  }

  @Override
  public double[] marginals(ItemSet set, int[] items) {
    Leaders leaders = new Leaders(new double[width]);
    for (int member : set.toArray()) {
      leaders.add(rows[member], kernel(1));
    }
    Kernel kernel = kernel(items.length);
    double[] marginals = new double[items.length];
    Arrays.setAll(
        marginals,
        at ->
            kernel.excess(
                rows[items[at]], set.contains(items[at]) ? leaders.second : leaders.first));
    return marginals;
  }

  /** Raises each market's floor, in place, to the best profit of the items. */
  double[] best(double[] floor, int[] items) {
    Kernel kernel = kernel(items.length);
    for (int item : items) {
      kernel.raise(floor, rows[item]);
    }
    return floor;
  }

  /** These passes take a fifth of the time of those that raise to a power. */
  Kernel kernel(int passes) {
    return Kernels.get((long) passes * width / 5);
  }
}
