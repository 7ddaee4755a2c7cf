package squeeze.io.internal.population.estimate;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.Matrix;
import squeeze.internal.solve.Vectors;
import squeeze.io.Result;
import squeeze.io.internal.population.estimate.Simulator.Point;
import squeeze.io.internal.run.Limits;

/**
 * Minimises the weighted squared gaps by Levenberg-Marquardt steps within the bounds, and tests
 * where they end with real solves around it.
 *
 * <p>With whitened gaps g and their slopes J, a step is {@code -(J'J + damping D)^-1 J'g}. Unlike
 * {@link squeeze.internal.solve.LeastSquares}, it has no tolerance of its own: the moments are
 * simulated, so it ends when the undamped step is within the estimates' simulation error. {@link
 * Differences} measures J, {@link Noise} that error, and {@link Jacobian} does the algebra.
 */
final class MomentSearch {
  private static final int MOST_STEPS = 100;
  private static final int MOST_TRIES = 12;
  private static final int MOST_RETREATS = 8;

  /**
   * A step moves no parameter by more than this many times its scale, lest it leap to where nobody
   * chooses anything.
   */
  private static final double LONGEST = 5;

  /** How often a trial is brought back to the floor of a narrow valley. */
  private static final int MOST_CORRECTIONS = 4;

  /** A continuous moment is tried this share of a parameter's scale to each side, at least. */
  private static final double AROUND = 1e-4;

  /** A moment that moves by less than this share of itself has only been rounded. */
  private static final double ROUNDING = 1e-13;

  /** The same where it rests on quantiles, which are found no more closely. */
  private static final double UNMOVED = 1e-8;

  private final Simulator simulator;
  private final Free free;
  private final Weighting weighting;
  private final Limits limits;
  private final Fit fit;
  private final boolean isSmooth;
  private final Differences differences;

  private Point point;

  private double damping = 1e-3;

  private Noise noise;

  /** Takes a sound point to start from, and the fit to keep up to date. */
  MomentSearch(
      Simulator simulator, Free free, Weighting weighting, Limits limits, Point start, Fit fit) {
    this.simulator = simulator;
    this.free = free;
    this.weighting = weighting;
    this.limits = limits;
    this.fit = fit;
    isSmooth = simulator.cases.isSmooth;
    differences = new Differences(simulator, free, weighting, start);
    point = start;
    moveTo(start);
    noise = new Noise(simulator, weighting, start);
    fit.simulationErrors = noise.errors;
  }

  Point point() {
    return point;
  }

  private double[] gaps(Point at) {
    return weighting.whiten(at.gaps());
  }

  static double square(double[] numbers) {
    return Grids.sum(numbers.length, at -> numbers[at] * numbers[at]);
  }

  private double objective(Point at) {
    return at.isSound() ? square(gaps(at)) : Double.POSITIVE_INFINITY;
  }

  private void moveTo(Point next) {
    point = next;
    fit.values = next.values;
    fit.objective = objective(next);
    fit.model = next.model;
    fit.data = next.data;
  }

  /**
   * Tells whether a point is better than this one. Only the moments that move by more than a share
   * of themselves enter, so that a light one is not lost in the rounding of the objective.
   */
  private boolean isBetter(Point next, double unmoved) {
    if (!next.isSound()) {
      return false;
    }
    double[] apart = Vectors.minus(next.gaps(), point.gaps());
    double[] moved =
        weighting.whiten(
            Grids.vector(
                apart.length,
                moment ->
                    Math.abs(apart[moment]) <= unmoved * Math.abs(point.model[moment])
                        ? 0
                        : apart[moment]));
    double[] gaps = gaps(point);
    return Grids.sum(gaps.length, moment -> moved[moment] * (2 * gaps[moment] + moved[moment])) < 0;
  }

  /** Measures the noise again if the search has left the place where it last was. */
  private void followNoise() {
    if (!noise.holdsAt(point)) {
      noise = new Noise(simulator, weighting, point);
      fit.simulationErrors = noise.errors;
    }
  }

  /**
   * Searches until Newton's step is below a share of each estimate's simulation error, and where
   * moments are continuous takes that step too.
   */
  void run(double share) {
    Point left = point;
    Jacobian before = null;
    int retreats = 0;
    for (int step = 0; free.size() > 0; step++, fit.steps++) {
      limits.progress("step %d, objective %.6g", fit.steps, fit.objective);
      // Where nobody chose anything there was no noise, and the differences need to know it.
      if (noise.loudness() == 0) {
        followNoise();
      }
      Jacobian slopes = differences.at(point, noise.errors);
      // A step that has ended on a plateau is halved, since no slope leads off one.
      if (before != null
          && slopes.hasLostOneOf(before)
          && retreats++ < MOST_RETREATS
          && retreatsTowards(left)) {
        continue;
      }
      left = point;
      before = slopes;
      if (step % 4 == 3 || isSettled(slopes, share, 1e-9)) {
        followNoise();
      }
      boolean isDone = isSettled(slopes, share, 1e-9);
      if (isDone && isSmooth) {
        accepts(slopes, trial(slopes, damping));
      }
      if (step >= MOST_STEPS || !(isDone ? isRefuted(slopes) : improves(slopes))) {
        followNoise();
        Jacobian last = differences.refined(point, slopes);
        conclude(
            last,
            step < MOST_STEPS
                && (isDone
                    || isSettled(slopes, 1, isSmooth ? 1e-5 : 0.02)
                    || isSettled(last, 1, 0)),
            step);
        return;
      }
    }
    fit.end(Result.Status.CONVERGED, "");
  }

  /**
   * Tells whether real solves around a point that seems settled show that it is not: its slopes,
   * taken with the sets held, were wrong, or a better point is near. It then moves there.
   */
  private boolean isRefuted(Jacobian slopes) {
    return differences.holdsSets() ? differences.findsSetsChange(point, AROUND) : polls(slopes, 1);
  }

  /** Tries each parameter alone, each way, and moves to the first point that is better. */
  private boolean polls(Jacobian slopes, double share) {
    double[] errors = noise.ofEstimates(slopes.effects(pressed(slopes), 0));
    for (int k = 0; k < 2 * free.size(); k++) {
      int at = k / 2;
      double scale = free.scale(at, point.values[at]);
      double step =
          isSmooth
              ? Math.max(AROUND * scale, Math.min(2 * errors[at], 0.1 * scale))
              : differences.widths[at];
      double[] values = point.values.clone();
      values[at] = free.clamp(at, values[at] + share * (k % 2 == 0 ? step : -step));
      Point next = at(values);
      if (isBetter(next, UNMOVED)) {
        moveTo(next);
        return true;
      }
    }
    return false;
  }

  private boolean retreatsTowards(Point left) {
    Point halfway =
        simulator.at(
            Grids.vector(free.size(), at -> (left.values[at] + point.values[at]) / 2), left);
    boolean helps = objective(halfway) < objective(left);
    moveTo(helps ? halfway : point);
    return helps;
  }

  private void conclude(Jacobian slopes, boolean holds, int steps) {
    IntPredicate held = at -> free.isAtABound(at, point.values[at]);
    fit.flat.or(slopes.spectrum(held).flat);
    fit.sizes = slopes.sizes(point);
    if (slopes.weighted.isZero() && fit.objective > 0) {
      fit.end(
          Result.Status.FAILED,
          "no moment moves with the free parameters here; start from values at which agents choose"
              + " some items and not others");
    } else if (!holds) {
      fit.end(
          Result.Status.FAILED,
          (steps < MOST_STEPS
                  ? "no step lowers the objective, although its slope says that one should"
                  : "the search had not settled after " + MOST_STEPS + " steps")
              + "; try more --draws, or other --starts");
    } else {
      fit.end(Result.Status.CONVERGED, "");
      Matrix effects = slopes.effects(held, 0);
      Matrix covariance =
          weighting.isGiven ? effects.outer() : Matrix.zero(free.size(), free.size());
      for (double[] group : noise.groups) {
        double[] moved = effects.times(group);
        covariance = covariance.plus(moved, moved);
      }
      fit.covariance = covariance::at;
      fit.sensitivity =
          Matrix.ofColumns(effects.rows, at -> weighting.effects(effects.row(at))).transposed()::at;
      fit.unidentified.or(fit.flat);
    }
  }

  /** A parameter at a bound stays there if the objective would push it outside. */
  private IntPredicate pressed(Jacobian slopes) {
    double[] gradient = slopes.weighted.transposedTimes(gaps(point));
    return at -> point.values[at] == (gradient[at] > 0 ? free.low[at] : free.high[at]);
  }

  /**
   * Tells whether Newton's step is within a share of each simulation error, or could lower the
   * objective by only a fraction and would leave each light moment much as it is.
   */
  private boolean isSettled(Jacobian slopes, double share, double fraction) {
    double[] gaps = gaps(point);
    Matrix effects = slopes.effects(pressed(slopes), 0);
    double[] step = effects.times(gaps);
    double[] errors = noise.ofEstimates(effects);
    return (square(slopes.weighted.times(step)) <= fraction * fit.objective
            && !movesALightMoment(slopes, step, Math.min(0.5, 30 * Math.sqrt(fraction))))
        || IntStream.range(0, step.length)
            .allMatch(
                at ->
                    Math.abs(step[at])
                        <= Math.max(1e-8 * free.scale(at, point.values[at]), share * errors[at]));
  }

  /**
   * Tells whether a step would move a moment that others outweigh, as millions do a share, by more
   * than its noise and a share of its gap.
   */
  private boolean movesALightMoment(Jacobian slopes, double[] step, double share) {
    double[] moved = slopes.plain.times(step);
    double[] gaps = point.gaps();
    return IntStream.range(0, moved.length)
        .anyMatch(
            moment ->
                slopes.isLight(moment)
                    && Math.abs(moved[moment]) * slopes.units[moment]
                        > share * Math.abs(gaps[moment])
                            + 2 * noise.errors[moment]
                            + UNMOVED * Math.abs(point.model[moment]));
  }

  /**
   * Tries ever shorter steps, then Newton's own, and then real solves around the point, and tells
   * whether one helped.
   */
  private boolean improves(Jacobian slopes) {
    for (int tries = 0; tries < MOST_TRIES; tries++, damping = Math.max(1e-4, 5 * damping)) {
      double[] values = trial(slopes, damping);
      for (; isTooLong(values) && damping < 1e30; values = trial(slopes, damping)) {
        damping = Math.max(1e-4, 2 * damping);
      }
      if (accepts(slopes, values)) {
        damping /= tries == 0 ? 10 : 1;
        return true;
      }
    }
    damping = 1e-3;
    return followsNewton(slopes)
        || (differences.holdsSets() && differences.findsSetsChange(point, AROUND))
        || polls(slopes, 1)
        || (!isSmooth && polls(slopes, 0.25));
  }

  /**
   * What a light moment gains may be less than the noise or the rounding of a heavy one, so that no
   * step seems to help. Newton's is then taken if the next would be half as long, which is the same
   * in any units (Deuflhard 2004), and the objective rises by no more than that noise.
   */
  private boolean followsNewton(Jacobian slopes) {
    Matrix effects = slopes.effects(pressed(slopes), 0);
    double[] step = effects.times(gaps(point));
    double[] target = trial(slopes, 0);
    if (!movesALightMoment(slopes, step, 0.1)) {
      return false;
    }
    for (double share = 1; share > 0.1; share /= 2) {
      double part = share;
      double[] values =
          Grids.vector(step.length, at -> (1 - part) * point.values[at] + part * target[at]);
      Point next = isTooLong(values) ? point : corrected(slopes, values, 0);
      if (isBetter(next, ROUNDING)
          || (objective(next) <= fit.objective * (1 + ROUNDING) + noise.loudness()
              && length(effects.times(gaps(next))) <= (1 - share / 2) * length(step))) {
        moveTo(next);
        return true;
      }
    }
    return false;
  }

  private double length(double[] step) {
    return Math.sqrt(
        square(Grids.vector(step.length, at -> step[at] / free.scale(at, point.values[at]))));
  }

  private boolean isTooLong(double[] values) {
    return IntStream.range(0, values.length)
        .anyMatch(
            at ->
                Math.abs(values[at] - point.values[at])
                    > LONGEST * free.scale(at, point.values[at]));
  }

  private boolean accepts(Jacobian slopes, double[] values) {
    Point next = slopes.isLopsided ? corrected(slopes, values, damping) : at(values);
    boolean helps = isBetter(next, ROUNDING);
    moveTo(helps ? next : point);
    return helps;
  }

  private Point at(double[] values) {
    return Arrays.equals(values, point.values) ? point : simulator.at(values, point);
  }

  /**
   * Heavy moments make a narrow valley, whose bend a straight step runs out of. So a trial is
   * corrected for as long as that helps, by the same slopes, towards the gaps that they foretold.
   */
  private Point corrected(Jacobian slopes, double[] values, double damped) {
    Point next = at(values);
    double[] foretold = gapsAt(slopes, values);
    for (int round = 0;
        round < MOST_CORRECTIONS && next.isSound() && objective(next) > fit.objective;
        round++) {
      double[] from = next.values;
      double[] found = gaps(next);
      double[] back =
          slopes
              .effects(at -> free.isAtABound(at, from[at]), damped)
              .times(Grids.vector(found.length, moment -> found[moment] - foretold[moment]));
      Point corrected =
          simulator.at(Grids.vector(from.length, at -> free.clamp(at, from[at] - back[at])), point);
      if (objective(corrected) > objective(next) / 2 && objective(corrected) >= fit.objective) {
        break;
      }
      next = corrected;
    }
    return next;
  }

  /**
   * A parameter that would cross a bound goes most of the way to it, or once it is near all the
   * way, and the others make up for that.
   */
  private double[] trial(Jacobian slopes, double damped) {
    BitSet held = new BitSet();
    IntStream.range(0, free.size()).filter(pressed(slopes)).forEach(held::set);
    double[] fixed = point.values.clone();
    while (true) {
      double[] step = slopes.effects(held::get, damped).times(gapsAt(slopes, fixed));
      double[] values =
          Grids.vector(step.length, at -> held.get(at) ? fixed[at] : fixed[at] - step[at]);
      int outside =
          IntStream.range(0, step.length)
              .filter(at -> free.clamp(at, values[at]) != values[at])
              .findFirst()
              .orElse(-1);
      if (outside < 0 || held.get(outside)) {
        return values;
      }
      double bound = free.clamp(outside, values[outside]);
      boolean isNear = Math.abs(bound - fixed[outside]) <= 0.2 * free.scale(outside, bound);
      fixed[outside] = isNear ? bound : bound + 0.1 * (fixed[outside] - bound);
      held.set(outside);
    }
  }

  /** Returns the whitened gaps that the slopes foretell at some values. */
  private double[] gapsAt(Jacobian slopes, double[] values) {
    double[] gaps = gaps(point);
    double[] moved =
        slopes.weighted.times(Grids.vector(values.length, at -> values[at] - point.values[at]));
    return Grids.vector(gaps.length, moment -> gaps[moment] + moved[moment]);
  }
}
