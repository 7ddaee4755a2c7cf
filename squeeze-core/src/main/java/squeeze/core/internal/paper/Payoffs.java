package squeeze.core.internal.paper;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;
import squeeze.core.BoundedTypes;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.Objective;
import squeeze.core.ObjectiveException;
import squeeze.core.Range;
import squeeze.core.TypedObjective;
import squeeze.core.internal.Outcome;
import squeeze.core.internal.PricedObjective;
import squeeze.core.internal.base.Tolerance;
import squeeze.internal.numerics.Require;

/**
 * A typed objective as the papers' methods need it: in closed form if scaled, else by root finding.
 */
public abstract class Payoffs {
  /** Beyond this ratio of sizes, the tolerance of a tie is over 1e-9 of the smaller. */
  private static final double LARGE = 1e3;

  private Payoffs() {}

  /** Wraps any typed objective. */
  public static Payoffs of(TypedObjective objective) {
    return new General(objective, null);
  }

  /** Wraps a scaled objective, given at type 1, as a function of {@code z^exponent}. */
  public static Payoffs scaled(Objective atOne, double exponent) {
    return new Scaled(atOne, exponent);
  }

  /** Converts from the scale on which this class works to the objective's own types. */
  public abstract double toType(double position);

  abstract Interaction interaction();

  /** Solves the problem at one position, which for a scaled objective may be infinite. */
  abstract Outcome solveAt(double position, Function<PricedObjective, Outcome> method);

  abstract List<PayoffCurve> marginals(ItemSet set, int[] items);

  abstract PayoffCurve difference(ItemSet first, ItemSet second);

  /** See {@link PricedObjective#blurredAtUpper}. */
  abstract boolean[] blurredAtUpper(BoundedTypes cell, int[] items);

  /**
   * Tells whether a tie of two sets at a type is between terms so large as to hide another change.
   */
  abstract boolean isLargeTie(ItemSet first, ItemSet second, double position, BoundedTypes cell);

  private static final class Scaled extends Payoffs {
    private final PricedObjective unit;
    private final double exponent;

    Scaled(Objective atOne, double exponent) {
      unit = PricedObjective.of(atOne);
      this.exponent = exponent;
    }

    @Override
    public double toType(double position) {
      return Math.pow(position, 1 / exponent);
    }

    @Override
    Interaction interaction() {
      return unit.interaction();
    }

    @Override
    Outcome solveAt(double position, Function<PricedObjective, Outcome> method) {
      return method.apply(
          Double.isInfinite(position)
              ? new PricedObjective(unit.variable, 1, new double[unit.items()])
              : new PricedObjective(unit.variable, position, unit.costs));
    }

    @Override
    List<PayoffCurve> marginals(ItemSet set, int[] items) {
      double[] slopes = unit.variable.marginals(set, items);
      return IntStream.range(0, items.length)
          .<PayoffCurve>mapToObj(k -> new Line(slopes[k], unit.costs[items[k]]))
          .toList();
    }

    @Override
    PayoffCurve difference(ItemSet first, ItemSet second) {
      return Line.between(unit, first, second);
    }

    @Override
    boolean[] blurredAtUpper(BoundedTypes cell, int[] items) {
      return unit.blurredAtUpper(cell.bounds(), items);
    }

    @Override
    boolean isLargeTie(ItemSet first, ItemSet second, double position, BoundedTypes cell) {
      double tied = 0;
      double smallest = Double.POSITIVE_INFINITY;
      for (int item : cell.bounds().undecided().toArray()) {
        tied += first.contains(item) == second.contains(item) ? 0 : Math.abs(unit.costs[item]);
        smallest = Math.min(smallest, Math.abs(unit.costs[item]));
      }
      return tied > LARGE * smallest;
    }
  }

  /**
   * Returns those whose cutoffs are found from plain values, which make no allowance for huge
   * terms.
   */
  public static Payoffs quickly(
      TypedObjective objective, DoubleFunction<ToDoubleFunction<ItemSet>> values) {
    return new General(objective, values);
  }

  private static final class General extends Payoffs {
    private final TypedObjective objective;

    /**
     * The payoffs by type and set, if there is a quicker way to them than through the objective.
     */
    private final @Nullable DoubleFunction<ToDoubleFunction<ItemSet>> quick;

    General(TypedObjective objective, @Nullable DoubleFunction<ToDoubleFunction<ItemSet>> quick) {
      this.quick = quick;
      Range types = objective.types();
      Require.that(
          Double.isFinite(types.to() - types.from())
              && types.to() - types.from() > 1e-9 * Math.abs(types.from()),
          "a payoff that is not scaled needs a finite range of types of some width, not %s to %s",
          types.from(),
          types.to());
      this.objective = objective;
    }

    @Override
    public double toType(double position) {
      return position;
    }

    @Override
    Interaction interaction() {
      return objective.at(objective.types().from()).interaction();
    }

    private <T> T at(double type, Function<PricedObjective, T> question) {
      try {
        return question.apply(PricedObjective.of(objective.at(type)));
      } catch (ObjectiveException e) {
        throw e.atType(type);
      }
    }

    @Override
    Outcome solveAt(double position, Function<PricedObjective, Outcome> method) {
      return at(position, method);
    }

    @Override
    List<PayoffCurve> marginals(ItemSet set, int[] items) {
      return Arrays.stream(items)
          .<PayoffCurve>mapToObj(
              item -> new Sampled(type -> at(type, f -> f.marginals(set, new int[] {item})[0])))
          .toList();
    }

    @Override
    PayoffCurve difference(ItemSet first, ItemSet second) {
      return new Sampled(
          type -> {
            ToDoubleFunction<ItemSet> values =
                quick == null ? set -> Double.NaN : quick.apply(type);
            double plain =
                Tolerance.difference(values.applyAsDouble(first), values.applyAsDouble(second));
            return Double.isFinite(plain)
                ? plain
                : at(
                    type,
                    f ->
                        Tolerance.difference(f.value(first), f.value(second))
                            + doubt(f, first)
                            - doubt(f, second));
          });
    }

    /**
     * Returns the rounding of a set's payoff, if its costs are huge beside some item's. The set
     * gets the benefit of that doubt. It is then short by a negligible share of its own terms at
     * most, where a small rival would be short by much of its own.
     */
    private static double doubt(PricedObjective payoff, ItemSet set) {
      double smallest =
          Arrays.stream(payoff.costs).map(Math::abs).filter(cost -> cost > 0).min().orElse(0);
      return Tolerance.blur(
          set.stream().mapToDouble(item -> Math.abs(payoff.costs[item])).sum(), 10 * smallest);
    }

    @Override
    boolean[] blurredAtUpper(BoundedTypes cell, int[] items) {
      boolean[] blurred = new boolean[items.length];
      for (double type : new double[] {cell.types().from(), cell.types().to()}) {
        boolean[] here = at(type, f -> f.blurredAtUpper(cell.bounds(), items));
        for (int k = 0; k < items.length; k++) {
          blurred[k] |= here[k];
        }
      }
      return blurred;
    }

    /** Values alone do not show the terms, but how fast the two draw apart does. */
    @Override
    boolean isLargeTie(ItemSet first, ItemSet second, double position, BoundedTypes cell) {
      PayoffCurve apart = difference(first, second);
      Range types = cell.types();
      double slope =
          Math.abs(apart.at(types.to()) - apart.at(types.from())) / (types.to() - types.from());
      double value =
          quick == null
              ? at(position, f -> f.value(first))
              : quick.apply(position).applyAsDouble(first);
      return slope * Math.abs(position) > LARGE * Math.abs(value);
    }
  }

  private record Sampled(DoubleUnaryOperator function) implements PayoffCurve {
    @Override
    public double at(double type) {
      return function.applyAsDouble(type);
    }

    @Override
    public double root(Range range) {
      if (Math.nextUp(range.from()) >= range.to() || at(range.from()) >= 0 == at(range.to()) >= 0) {
        return Double.NaN;
      }
      // A tie counts as positive, so on a flat stretch the root is where the negative values end.
      double root =
          new BrentSolver(1e-15, Double.MIN_NORMAL, 0)
              .solve(
                  100_000,
                  type -> {
                    double value = at(type);
                    return value == 0 ? 1e-150 : value;
                  },
                  range.from(),
                  range.to());
      return root > range.from() && root < range.to() ? root : Double.NaN;
    }
  }
}
