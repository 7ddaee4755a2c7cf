package squeeze.io.internal.population.estimate;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.solve.Matrix;
import squeeze.io.internal.population.Machines;
import squeeze.io.internal.population.Request;

/**
 * The sample mean of each inequality's excess and the standard error of that, as functions of the
 * free numbers.
 */
final class Excesses {
  /** Where they are not linear, a slope is a difference over this share of a number's size. */
  private static final double DIFFERENCE = 1e-6;

  final boolean isLinear;
  final Point start;

  /**
   * The number of agents; with weights, that of equal ones who would give means as precise (Kish
   * 1965).
   */
  final double agents;

  private final InequalityWork work;
  private final Free free;
  private final Machines machines;

  /** Where they are linear: those of the constant and the coefficients. */
  private final Moments coefficients;

  /** The means and their errors at some values. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Point(double[] values, double[] means, double[] errors) {
    /** Tells whether an inequality is 0 for every agent, and so says nothing. */
    boolean isIdle(int entry) {
      return means[entry] == 0 && errors[entry] == 0;
    }

    /** Returns how many are not idle. */
    int live() {
      return (int) IntStream.range(0, means.length).filter(entry -> !isIdle(entry)).count();
    }

    double t(int entry) {
      return means[entry] / errors[entry];
    }
  }

  /** By inequality, the slopes of its mean and of its error in each number. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Slopes(double[][] means, double[][] errors) {}

  /** By inequality, the means of its numbers and the covariance of those means. */
  private final class Moments {
    final double[][] means;
    final Matrix[] covariances;

    Moments(double[] sums) {
      int width = work.width;
      means = new double[work.entries.size()][];
      covariances = new Matrix[means.length];
      for (int entry = 0; entry < means.length; entry++) {
        int start = InequalityWork.HEAD + entry * work.each();
        double[] apart = Grids.vector(width, a -> sums[start + width + a] / sums[0]);
        double[] heavy = Arrays.copyOfRange(sums, start + 2 * width, start + 3 * width);
        means[entry] = Grids.vector(width, a -> sums[start + a] + apart[a]);
        covariances[entry] =
            Matrix.of(
                width,
                width,
                (a, b) ->
                    (sums[
                                start
                                    + 3 * width
                                    + Math.max(a, b) * (Math.max(a, b) + 1) / 2
                                    + Math.min(a, b)]
                            - apart[a] * heavy[b]
                            - apart[b] * heavy[a]
                            + apart[a] * apart[b] * sums[1])
                        / sums[0]
                        / sums[0]);
      }
    }

    Point at(double[] values) {
      double[] weights = withOne(values);
      return new Point(
          values,
          Grids.vector(means.length, entry -> Kernel.dot(means[entry], weights)),
          Grids.vector(
              means.length,
              entry ->
                  Math.sqrt(Math.max(0, Kernel.dot(weights, covariances[entry].times(weights))))));
    }
  }

  /** Makes the first pass, in which anything undefined is an error. */
  Excesses(InequalityWork work, Free free, Machines machines) {
    this.work = work;
    this.free = free;
    this.machines = machines;
    isLinear = work.isLinear;
    double[] sums = pass(free.start, true);
    agents = sums[0] * sums[0] / sums[1];
    coefficients = new Moments(sums);
    start = coefficients.at(free.start);
  }

  private double[] withOne(double[] values) {
    return Grids.vector(work.width, at -> at == 0 ? 1 : values[at - 1]);
  }

  private double[] pass(double[] values, boolean isStrict) {
    Request request = new Request(free.among(values), free.among(values));
    request.isStrict = isStrict;
    return machines.sum(request, Grids.each(work.chunks()));
  }

  /** Returns about how many multiplications a point costs. */
  double cost() {
    return isLinear ? (double) work.entries.size() * work.width * work.width : work.cost();
  }

  /**
   * Returns them at some values, which are first brought within their bounds; nothing if the payoff
   * is undefined there.
   */
  Optional<Point> at(double[] wanted) {
    if (machines.limits.stopped()) {
      throw new CancellationException();
    }
    double[] values = Grids.vector(wanted.length, at -> free.clamp(at, wanted[at]));
    return isLinear
        ? Optional.of(coefficients.at(values))
        : Optional.of(pass(values, false))
            .filter(sums -> sums.length > 0)
            .map(sums -> new Moments(sums).at(values));
  }

  Slopes slopes(Point point) {
    int count = point.means.length;
    Slopes slopes = new Slopes(new double[count][free.size()], new double[count][free.size()]);
    for (int entry = 0; isLinear && entry < count; entry++) {
      double[] pulls = coefficients.covariances[entry].times(withOne(point.values));
      for (int at = 0; at < free.size(); at++) {
        slopes.means[entry][at] = coefficients.means[entry][1 + at];
        slopes.errors[entry][at] =
            point.errors[entry] > 0 ? pulls[1 + at] / point.errors[entry] : 0;
      }
    }
    for (int at = 0; !isLinear && at < free.size(); at++) {
      int own = at;
      double step = DIFFERENCE * free.scale(at, point.values[at]);
      Point near = beside(point, at, step).or(() -> beside(point, own, -step)).orElse(null);
      for (int entry = 0; near != null && entry < count; entry++) {
        double apart = near.values[at] - point.values[at];
        slopes.means[entry][at] = (near.means[entry] - point.means[entry]) / apart;
        slopes.errors[entry][at] = (near.errors[entry] - point.errors[entry]) / apart;
      }
    }
    return slopes;
  }

  private Optional<Point> beside(Point point, int at, double step) {
    double[] values = point.values.clone();
    values[at] += step;
    return free.clamp(at, values[at]) == values[at] ? at(values) : Optional.empty();
  }
}
