package squeeze.core.internal.paper;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.Objective;
import squeeze.core.ObjectiveException;
import squeeze.core.Range;
import squeeze.core.ScaledObjective;
import squeeze.core.TypedObjective;
import squeeze.core.internal.Outcome;
import squeeze.core.internal.PricedObjective;
import squeeze.core.internal.Require;
import squeeze.core.internal.Tolerance;

/**
 * A typed objective as the papers' methods need it: in closed form if scaled, else by root finding.
 */
public abstract class Payoffs {
  private Payoffs() {}

  /** Wraps the objective. A scaled one is seen as a function of {@code z^typeExponent}. */
  public static Payoffs of(TypedObjective objective) {
    return objective instanceof ScaledObjective scaled
        ? new Scaled(scaled)
        : new General(objective);
  }

  /** Converts from the scale on which this class works to the objective's own types. */
  public abstract double toType(double position);

  abstract Interaction interaction();

  /** Solves the problem at one position, which for a scaled objective may be infinite. */
  abstract Outcome solveAt(double position, Function<Objective, Outcome> method);

  abstract List<Curve> marginals(ItemSet set, int[] items);

  abstract Curve difference(ItemSet first, ItemSet second);

  private static final class Scaled extends Payoffs {
    private final PricedObjective unit;
    private final double exponent;

    Scaled(ScaledObjective objective) {
      unit = PricedObjective.of(objective.at(1));
      exponent = objective.typeExponent();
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
    Outcome solveAt(double position, Function<Objective, Outcome> method) {
      return method.apply(
          Double.isInfinite(position)
              ? new PricedObjective(unit.variable, 1, new double[unit.items()])
              : new PricedObjective(unit.variable, position, unit.costs));
    }

    @Override
    List<Curve> marginals(ItemSet set, int[] items) {
      double[] slopes = unit.variable.marginals(set, items);
      return IntStream.range(0, items.length)
          .<Curve>mapToObj(k -> new Line(slopes[k], unit.costs[items[k]]))
          .toList();
    }

    @Override
    Curve difference(ItemSet first, ItemSet second) {
      return Line.between(unit, first, second);
    }
  }

  private static final class General extends Payoffs {
    private final TypedObjective objective;

    General(TypedObjective objective) {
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

    private <T> T at(double type, Function<Objective, T> question) {
      try {
        return question.apply(PricedObjective.of(objective.at(type)));
      } catch (ObjectiveException e) {
        throw e.atType(type);
      }
    }

    @Override
    Outcome solveAt(double position, Function<Objective, Outcome> method) {
      return at(position, method);
    }

    @Override
    List<Curve> marginals(ItemSet set, int[] items) {
      return Arrays.stream(items)
          .<Curve>mapToObj(
              item -> new Sampled(type -> at(type, f -> f.marginals(set, new int[] {item})[0])))
          .toList();
    }

    @Override
    Curve difference(ItemSet first, ItemSet second) {
      return new Sampled(
          type -> at(type, f -> Tolerance.difference(f.value(first), f.value(second))));
    }
  }

  private record Sampled(DoubleUnaryOperator function) implements Curve {
    @Override
    public double at(double type) {
      return function.applyAsDouble(type);
    }

    @Override
    public double root(Range range) {
      if (at(range.from()) >= 0 == at(range.to()) >= 0) {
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
