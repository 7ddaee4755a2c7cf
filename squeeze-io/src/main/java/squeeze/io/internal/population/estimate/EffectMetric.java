package squeeze.io.internal.population.estimate;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.solve.Vectors;
import squeeze.io.internal.population.estimate.FeatureSums.Part;
import squeeze.io.internal.population.estimate.SetObjective.Point;

/**
 * The {@link Metric} of columns and arrays, which may have thousands of numbers.
 *
 * <p>Their whole covariance costs several passes, so it is found again only once the variances have
 * moved. In between, each step corrects it by the curvature that it met, as BFGS does.
 */
final class EffectMetric implements Metric {
  /**
   * The covariance is stale once the logarithms of the variances have moved by this much, in the
   * root of their mean square.
   */
  private static final double STALE = 0.25;

  private static final int MOST_STEPS_KEPT = 10;

  private final SetObjective objective;
  private final Free free;
  private final Deque<Secant> secants = new ArrayDeque<>();
  private @Nullable FeatureSums whole;

  /** What is added to the diagonal of that. */
  private double[] ridge = {};

  /** A step, and the change of the gradient over it. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Secant(double[] step, double[] change) {}

  EffectMetric(SetObjective objective) {
    this.objective = objective;
    free = objective.free();
  }

  /**
   * An item that few draws take has little variance, and Newton's step for it overshoots. Half its
   * gradient times its jump keeps the step within about twice the scale of the shocks.
   */
  @Override
  public Optional<Whitening> at(Point point, double curvature) {
    double[] gradient = point.gradient();
    double[] variances = point.sums().of(Part.VARIANCE);
    double[] damping =
        Vectors.times(
            point.sums().jumps(), Grids.vector(free.size(), at -> Math.abs(gradient[at]) / 2));
    FeatureSums known = whole;
    if (known == null || drift(known.of(Part.VARIANCE), variances, damping) > STALE) {
      whole = null;
      known = objective.at(point.values(), false, true).sums();
      whole = known;
      secants.clear();
    }
    double[] stale = known.of(Part.VARIANCE);
    ridge = Grids.vector(free.size(), at -> Math.max(0, variances[at] - stale[at]) + damping[at]);
    BitSet held = new BitSet();
    for (int at = 0; at < free.size(); at++) {
      held.set(at, point.values()[at] == (gradient[at] > 0 ? free.low : free.high)[at]);
    }
    double[][] matrix = Grids.matrix(free.size(), free.size(), (a, b) -> curvature * entry(a, b));
    secants.forEach(secant -> correct(matrix, secant));
    return Optional.of(new Ordered(free, (a, b) -> matrix[a][b], held).whitening());
  }

  private double entry(int a, int b) {
    return Objects.requireNonNull(whole).covariance(a, b) + (a == b ? ridge[a] : 0);
  }

  private static double drift(double[] before, double[] now, double[] damping) {
    return Math.sqrt(
        Grids.sum(
                now.length,
                at ->
                    now[at] + damping[at] == 0
                        ? 0
                        : Math.pow(
                            Math.log(
                                (now[at] + damping[at])
                                    / (before[at] + damping[at] + 1e-3 * now[at])),
                            2))
            / now.length);
  }

  private static void correct(double[][] matrix, Secant secant) {
    double[] expected = Grids.vector(matrix.length, at -> Kernel.dot(matrix[at], secant.step));
    double before = Kernel.dot(secant.step, expected);
    double met = Kernel.dot(secant.step, secant.change);
    for (int at = 0; met > 1e-3 * before && before > 0 && at < matrix.length; at++) {
      Kernel.add(matrix[at], -expected[at] / before, expected, matrix[at]);
      Kernel.add(matrix[at], secant.change[at] / met, secant.change, matrix[at]);
    }
  }

  @Override
  public double length(double[] step) {
    return Grids.sum(
        step.length,
        a -> step[a] * (entry(a, a) * step[a] + 2 * Grids.sum(a, b -> entry(a, b) * step[b])));
  }

  @Override
  public void learn(Point from, Point to) {
    secants.add(
        new Secant(
            Vectors.minus(to.values(), from.values()),
            Vectors.minus(to.gradient(), from.gradient())));
    if (secants.size() > MOST_STEPS_KEPT) {
      secants.remove();
    }
  }

  /**
   * Each feature is to be that close on average, or within half of what one draw's choice adds to
   * it.
   */
  @Override
  public double tolerance(Point point) {
    double[] jumps = point.sums().jumps();
    double[] variances = point.sums().of(Part.VARIANCE);
    double draws = (double) objective.work().draws;
    return Grids.sum(
        free.size(),
        at ->
            Math.max(
                CLOSE,
                variances[at] > 0
                    ? Math.min(1 / draws, Math.pow(jumps[at] / draws, 2) / variances[at]) / 4
                    : 0));
  }

  @Override
  public void addErrors(Point point, double curvature, Fit fit) {
    whole = null;
    new EffectErrors(objective, objective.at(point.values(), false, true), curvature).addTo(fit);
  }
}
