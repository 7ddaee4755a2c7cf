package squeeze.io.internal.population.estimate;

import squeeze.internal.numerics.Kernel;
import squeeze.internal.solve.Vectors;
import squeeze.io.InputException;
import squeeze.io.Result;
import squeeze.io.internal.population.estimate.SetObjective.Point;

/**
 * Minimises the convex objective of observed sets by a proximal bundle method, in a {@link Metric}
 * that makes its steps nearly Newton's.
 */
final class SetSearch {
  private static final int MOST_STEPS = 300;

  private final SetObjective objective;
  private final Free free;
  private final Metric metric;
  private final Fit fit;
  private Point point;

  /** The curvature over the metric, which is about one over the scale of the shocks. */
  private double curvature = 1;

  /** Starts from a fit's values, and keeps it up to date. */
  SetSearch(SetObjective objective, Fit fit) {
    this.objective = objective;
    this.fit = fit;
    free = objective.free();
    metric = free.hasLabels() ? new EffectMetric(objective) : new FewMetric(objective);
    point = objective.at(fit.values, true);
    if (!point.sums().isSound()) {
      throw new InputException(
          "at the starting values, the payoff's derivative in a free parameter is not finite for"
              + " some set");
    }
    moveTo(point);
  }

  private void moveTo(Point next) {
    point = next;
    fit.values = next.values();
    fit.objective = next.objective();
    fit.data = Vectors.times(1 / next.sums().weight(), next.sums().of(FeatureSums.Part.OBSERVED));
    fit.model = Vectors.plus(fit.data, 1 / next.sums().weight(), next.gradient());
  }

  void run() {
    CuttingPlanes bundle = new CuttingPlanes();
    bundle.add(point.values(), point.objective(), point.gradient());
    for (; free.size() > 0 && fit.steps < MOST_STEPS; fit.steps++) {
      objective
          .machines()
          .limits
          .progress(
              "%sstep %d, objective %.8g",
              objective.replicate() > 0 ? "sample " + objective.replicate() + ", " : "",
              fit.steps,
              fit.objective);
      CuttingPlanes.Step step =
          metric
              .at(point, curvature)
              .map(whitening -> bundle.step(point.values(), point.objective(), whitening, free))
              .orElse(null);
      fit.gap = step == null ? 0 : step.fall;

      if (step == null || step.fall * curvature <= metric.tolerance(point)) {
        break;
      }
      Point next = objective.at(step.to, false);
      boolean helps = next.objective() <= point.objective() - 0.1 * step.fall;
      if (next.sums().isSound()) {
        bundle.add(next.values(), next.objective(), next.gradient());
      }
      adjust(next, helps);
      moveTo(helps ? next : point);
    }
    if (fit.steps < MOST_STEPS) {
      fit.end(Result.Status.CONVERGED, "");
    } else {
      fit.end(
          Result.Status.FAILED,
          "the search had not settled after " + MOST_STEPS + " steps; try more --draws, or bounds");
    }
  }

  /** Takes the curvature that a step met, unless it was too short to span many kinks. */
  private void adjust(Point next, boolean helps) {
    double[] step = Vectors.minus(next.values(), point.values());
    double length = metric.length(step);
    boolean isSound = next.sums().isSound();
    double met =
        isSound
            ? Kernel.dot(step, Vectors.minus(next.gradient(), point.gradient())) / length
            : Double.POSITIVE_INFINITY;
    if (length * curvature * curvature > 0.01) {
      double overshoot = isSound && !helps ? (next.objective() - point.objective()) / length : 0;
      curvature =
          Math.max(
              helps ? curvature / 10 : curvature,
              Math.min(10 * curvature, Math.max(met, 2 * overshoot)));
      if (isSound) {
        metric.learn(point, next);
      }
    }
  }

  void findErrors() {
    metric.addErrors(point, curvature, fit);
  }
}
