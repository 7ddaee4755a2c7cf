package squeeze.io.internal.population.estimate;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.io.Result;

/**
 * Where a search ended, and what can be said of its estimates. It is filled in as the search goes.
 */
final class Fit {
  Result.Status status = Result.Status.LIMIT;
  String message = "";

  double[] values;
  double objective = Double.NaN;

  /** Of the convex estimator: how far the objective is thought to be above its least. */
  double gap = Double.NaN;

  double[] model = {};
  double[] data = {};
  double[] simulationErrors = {};

  /** The estimates' covariance, and how each moves with each moment's data; null if not known. */
  Grids.@Nullable Cell covariance;

  Grids.@Nullable Cell sensitivity;
  final BitSet unidentified = new BitSet();

  /**
   * Among those, the ones that are held at their starts since the others explain them, and the ones
   * that are best at infinity.
   */
  final BitSet collinear = new BitSet();

  final BitSet endless = new BitSet();

  /** The parameters that move along a direction in which no moment does, whatever the status. */
  final BitSet flat = new BitSet();

  /** Each moment's size, against which its gap is large or small. */
  double[] sizes = {};

  /** What to warn of, if the moments are missed by more than chance explains. */
  String misfit = "";

  int steps;

  Fit(double[] start) {
    values = start;
  }

  /** Returns the first of the best, where one that has not converged must be clearly better. */
  static Fit best(List<Fit> fits) {
    return fits.stream()
        .min(
            Comparator.<Fit>comparingDouble(
                fit ->
                    fit.objective
                        * (fit.status == Result.Status.CONVERGED || fit.objective < 0 ? 1 : 1.01)))
        .orElseThrow();
  }

  /** Keeps the values, but takes back what was concluded of them from a part of the cases. */
  void forget() {
    status = Result.Status.LIMIT;
    covariance = null;
    sensitivity = null;
    unidentified.clear();
    flat.clear();
  }

  Fit end(Result.Status newStatus, String newMessage) {
    status = newStatus;
    message = newMessage;
    return this;
  }
}
