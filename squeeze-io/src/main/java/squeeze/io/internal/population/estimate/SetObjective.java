package squeeze.io.internal.population.estimate;

import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.population.Machines;
import squeeze.io.internal.population.Request;

/**
 * The convex objective of observed sets, in the sample itself or in one of its bootstrap samples.
 */
record SetObjective(SetWork work, Free free, Machines machines, int replicate) {
  /** The sums at some values. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Point(double[] values, FeatureSums sums) {
    double objective() {
      return sums.objective();
    }

    double[] gradient() {
      return sums.of(FeatureSums.Part.GRADIENT);
    }
  }

  /**
   * Takes whether an undefined payoff is an error. The features' covariance comes too, unless any
   * has a label.
   */
  Point at(double[] values, boolean isStrict) {
    return at(values, isStrict, !free.hasLabels());
  }

  Point at(double[] values, boolean isStrict, boolean withCovariance) {
    Request request =
        request(values, withCovariance ? Request.Wanted.COVARIANCE : Request.Wanted.SUMS);
    request.isStrict = isStrict;
    return new Point(values, new FeatureSums(free.size(), work.sum(request, machines)));
  }

  /**
   * Returns one round's estimate of every feature's slope in each number that has a width; nothing
   * if the payoff is undefined.
   */
  double[] slopes(double[] values, double[] widths, int round) {
    Request request = request(values, Request.Wanted.SLOPES);
    request.widths = widths;
    request.round = round;
    return work.sum(request, machines);
  }

  private Request request(double[] values, Request.Wanted wanted) {
    Given given = free.among(values);
    Request request = new Request(given, given);
    request.ofSets = wanted;
    request.replicate = replicate;
    return request;
  }

  /**
   * Returns the change in the gradient along a direction, as a difference over a length each way,
   * or as far as the bounds allow.
   */
  double[] difference(Point point, double[] direction, double length) {
    double[] lengths = {-length, length};
    double[][] gradients = new double[2][];
    for (int side = 0; side < 2; side++) {
      for (int at = 0; at < direction.length; at++) {
        double wanted = point.values[at] + lengths[side] * direction[at];
        lengths[side] =
            free.clamp(at, wanted) == wanted
                ? lengths[side]
                : (free.clamp(at, wanted) - point.values[at]) / direction[at];
      }
      double own = lengths[side];
      Point end =
          at(
              Grids.vector(
                  direction.length, at -> free.clamp(at, point.values[at] + own * direction[at])),
              false);
      lengths[side] = end.sums.isSound() ? own : 0;
      gradients[side] = (end.sums.isSound() ? end : point).gradient();
    }
    return Grids.vector(
        direction.length,
        at ->
            lengths[1] == lengths[0]
                ? 0
                : (gradients[1][at] - gradients[0][at]) / (lengths[1] - lengths[0]));
  }
}
