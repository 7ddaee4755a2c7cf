package squeeze.core;

import java.util.Arrays;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Require;

/**
 * A linear condition on a set: that the sum of its items' weights lies between two limits, up to
 * rounding. Immutable.
 */
public final class Constraint {
  private final int[] items;
  private final double[] weights;
  private final double least;
  private final double most;
  private final double[] stays;

  private Constraint(int[] items, double[] weights, double least, double most) {
    this(items, weights, new double[0], least, most);
  }

  private Constraint(int[] items, double[] weights, double[] stays, double least, double most) {
    this.stays = stays;
    this.items = items;
    this.weights = weights;
    this.least = least;
    this.most = most;
  }

  /**
   * Returns the condition on some items, of which none may be listed twice.
   *
   * @param weights one for each of those items. An infinite one rules the item out
   * @param least may be minus infinity
   * @param most may be infinity
   */
  public static Constraint between(int[] items, double[] weights, double least, double most) {
    Require.length("the weights", weights, items.length);
    Require.that(
        Arrays.stream(items).distinct().count() == items.length,
        "a constraint lists an item twice");
    Require.that(!Double.isNaN(least) && !Double.isNaN(most), "a constraint's limit is undefined");
    for (double weight : weights) {
      Require.that(
          Double.isFinite(weight)
              || (weight > 0 && least == Double.NEGATIVE_INFINITY)
              || (weight < 0 && most == Double.POSITIVE_INFINITY),
          "a constraint has the weight %s",
          weight);
    }
    return new Constraint(items.clone(), weights.clone(), least, most);
  }

  /**
   * Returns the condition that the set's weights, one for each item, sum to at most a limit: a
   * budget.
   */
  public static Constraint atMost(double[] weights, double most) {
    return between(
        IntStream.range(0, weights.length).toArray(), weights, Double.NEGATIVE_INFINITY, most);
  }

  /** Returns the condition that the set has from one number to another of these items. */
  public static Constraint count(ItemSet among, int least, int most) {
    return between(among.toArray(), Grids.vector(among.size(), k -> 1), least, most);
  }

  /**
   * Returns this condition with a further weight for each of its items that the period before has
   * too, which can count openings. Only a payoff {@link Term#over over periods} can be held to it.
   */
  public Constraint withStays(double[] more) {
    Require.length("the weights of stays", more, items.length);
    return new Constraint(items, weights, more.clone(), least, most);
  }

  /** Returns a copy of those further weights, or none if it is linear. */
  public double[] stays() {
    return stays.clone();
  }

  /** Returns a copy of the items that it concerns. */
  public int[] items() {
    return items.clone();
  }

  /** Returns a copy of their weights. */
  public double[] weights() {
    return weights.clone();
  }

  /** Returns the lower limit. */
  public double least() {
    return least;
  }

  /** Returns the upper limit. */
  public double most() {
    return most;
  }
}
