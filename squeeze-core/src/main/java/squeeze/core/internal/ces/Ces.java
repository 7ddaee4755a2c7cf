package squeeze.core.internal.ces;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.internal.Require;
import squeeze.core.internal.Twins;
import squeeze.core.internal.kernel.Kernel;
import squeeze.core.internal.kernel.Kernels;
import squeeze.core.internal.kernel.Power;
import squeeze.core.internal.search.Box;
import squeeze.core.internal.search.Searchable;

/** The sum over markets of {@code size * (sum of the set's potentials)^exponent}. */
public final class Ces implements Searchable {
  final Power power;

  /** Sizes and rows are padded with zeros to the kernel's width. */
  final double[] sizes;

  final double[][] rows;

  /** Found only when a search first branches, as most never do. */
  private volatile int @Nullable [] twins;

  /** Copies and checks the arguments of {@link Objectives#ces}. */
  public Ces(double exponent, double[] sizes, double[][] potentials) {
    Require.positive("the exponent", exponent);
    power = new Power(exponent);
    this.sizes = Arrays.copyOf(sizes, Kernel.padded(sizes.length));
    rows = new double[potentials.length][];
    double[] totals = new double[this.sizes.length];
    for (int item = 0; item < rows.length; item++) {
      Require.length("an item's potentials", potentials[item], sizes.length);
      rows[item] = Arrays.copyOf(potentials[item], this.sizes.length);
      for (int market = 0; market < sizes.length; market++) {
        Require.notNegative("a potential", rows[item][market]);
        totals[market] += rows[item][market];
      }
    }
    for (double size : sizes) {
      Require.notNegative("a market's size", size);
    }
    double value = valueAt(totals);
    Require.that(
        value < 1e300,
        "the value of all items together is %s, which overflows; use larger units",
        value);
  }

  @Override
  public int items() {
    return rows.length;
  }

  @Override
  public Interaction interaction() {
    return power.exponent >= 1 ? Interaction.COMPLEMENTS : Interaction.SUBSTITUTES;
  }

  @Override
  public Box newBox() {
    return new CesBox(this);
  }

  @Override
  public int firstTwin(int item) {
    int[] known = twins;
    if (known == null) {
      known = Twins.of(rows);
      twins = known;
    }
    return known[item];
  }

  @Override
  public double value(ItemSet set) {
    return valueAt(sum(set.toArray()));
  }

  private double valueAt(double[] totals) {
    Kernel kernel = kernel(1);
    double[] powers = new double[totals.length];
    kernel.power(power, totals, powers, totals.length);
    return kernel.dot(powers, sizes);
  }

  @Override
  public double[] marginals(ItemSet set, int[] items) {
    int[] members = set.toArray();
    Totals totals = new Totals(this, sum(members));
    Kernel kernel = kernel(items.length);
    double[] marginals = new double[items.length];
    for (int at = 0; at < items.length; at++) {
      double[] row = rows[items[at]];
      marginals[at] =
          set.contains(items[at])
              ? loss(totals, members, items[at], kernel)
              : totals.change(1, row, kernel);
    }
    return marginals;
  }

  /**
   * Where an item has nearly all of a market, subtracting it would leave dust, so sum the others.
   */
  private double loss(Totals totals, int[] members, int item, Kernel kernel) {
    double[] row = rows[item];
    double[] rest = row;
    double loss = 0;
    for (int market = 0; market < row.length; market++) {
      if (row[market] > 0.99 * totals.sums[market]) {
        double others = 0;
        for (int member : members) {
          others += member == item ? 0 : rows[member][market];
        }
        loss += totals.values[market] - sizes[market] * Math.pow(others, power.exponent);
        rest = rest == row ? row.clone() : rest;
        rest[market] = 0;
      }
    }
    return loss - totals.change(-1, rest, kernel);
  }

  /** Returns each market's total over the items. */
  double[] sum(int[] items) {
    return plus(new double[sizes.length], 1, items, items.length);
  }

  /** Adds to the totals, in place, a multiple of the rows of the first {@code count} items. */
  double[] plus(double[] totals, double weight, int[] items, int count) {
    Kernel kernel = kernel(count / 8);
    int at = 0;
    for (; at + 4 <= count; at += 4) {
      kernel.addFour(
          totals,
          weight,
          rows[items[at]],
          rows[items[at + 1]],
          rows[items[at + 2]],
          rows[items[at + 3]],
          totals);
    }
    for (; at < count; at++) {
      kernel.add(totals, weight, rows[items[at]], totals);
    }
    return totals;
  }

  /** Tells whether some market of any size has a total of zero. */
  boolean lacksSupply(double[] totals) {
    for (int market = 0; market < totals.length; market++) {
      if (totals[market] == 0 && sizes[market] > 0) {
        return true;
      }
    }
    return false;
  }

  Kernel kernel(int passes) {
    return Kernels.get((long) passes * sizes.length);
  }
}
