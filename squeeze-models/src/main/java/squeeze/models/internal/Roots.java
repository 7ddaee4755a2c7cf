package squeeze.models.internal;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.solvers.BrentSolver;

/** Roots of functions of one number. */
public final class Roots {
  private Roots() {}

  /** Returns the root of a function that falls, or the end of the range nearest to one. */
  public static double ofDecreasing(DoubleUnaryOperator function, double from, double to) {
    if (!(from < to) || function.applyAsDouble(from) <= 0) {
      return from;
    }
    if (function.applyAsDouble(to) >= 0) {
      return to;
    }
    return new BrentSolver(4e-16, 1e-18 * (to - from), 0)
        .solve(10_000, function::applyAsDouble, from, to);
  }
}
