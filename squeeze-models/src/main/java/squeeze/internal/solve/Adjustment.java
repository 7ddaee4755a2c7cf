package squeeze.internal.solve;

import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.internal.threads.Parallel;
import squeeze.models.Settings;

/**
 * Lets every unknown adjust to its own equation, as a price does to its market, in implicit steps
 * of a time that grows until they are Newton's (pseudo-transient continuation; Kelley and Keyes
 * 1998). Unlike least squares this has no hollows, and it crosses the long, flat valleys of nearly
 * closed economies.
 *
 * <p>If f is the rough step at the unknowns, a step s of time t solves {@code s / t = f + f' s}.
 */
public final class Adjustment<P extends Residuals> {
  private static final double DIFFERENCE = 2e-6;
  private static final double LONGEST_STEP = 1.5;

  /** A direction that takes longer to adjust cannot be told from one that nothing pins down. */
  private static final double LONGEST_TIME = 1e11;

  private static final int MOST_ATTEMPTS = 800;
  private static final int MOST_SETBACKS = 40;

  /** A step this short that still misleads shows that the residuals themselves are too rough. */
  private static final double SHORT_STEP = 0.02;

  /** As many equations as unknowns, which may be evaluated roughly until they nearly hold. */
  public interface Problem<P> {
    /** Returns the unknowns of a point. */
    double[] unknowns(P point);

    /**
     * Evaluates other unknowns, which it may first normalise, as roughly as a step from a point
     * allows.
     */
    P next(P from, double[] unknowns);

    /** Returns a step in which each unknown answers only its own residual. It is linear in them. */
    double[] roughStep(double[] residuals);

    /** Returns the residual below which a step from a point would gain nothing. */
    double goal(P point);

    /** Tells whether a point was evaluated exactly. */
    default boolean isExact(P point) {
      return true;
    }

    /** Evaluates a point's unknowns exactly. */
    default P exact(P point) {
      return point;
    }
  }

  private final Problem<P> equations;
  private final Settings settings;
  private final int count;
  private final LinearSolverDense<DMatrixRMaj> solver;
  private P state;
  private double time;

  /** f', which is kept up by Broyden's rule while it serves; and whether it is still exact. */
  private @Nullable DMatrixRMaj slopes;

  private boolean fresh;
  private int steps;
  private int setbacks;
  private int passes = 1;

  /** Prepares to search from a point. */
  public Adjustment(Problem<P> equations, P start, Settings settings) {
    this.equations = equations;
    this.settings = settings;
    count = equations.unknowns(start).length;
    solver = LinearSolverFactory_DDRM.lu(count);
    state = start;
    time = Math.min(LONGEST_TIME, 1 / start.size());
  }

  /** Starts with Newton's steps, on the slopes of a search that ended nearby, if there are any. */
  public Adjustment<P> knowing(@Nullable Matrix earlier) {
    if (earlier != null) {
      slopes =
          DMatrixRMaj.wrap(
              count, count, Grids.vector(count * count, at -> earlier.at(at / count, at % count)));
      time = Math.min(LONGEST_TIME, Math.max(time, 1 / state.size() / state.size()));
    }
    return this;
  }

  /** Returns f' as it was last known, if it is. */
  public @Nullable Matrix slopes() {
    return slopes == null ? null : Matrix.of(count, count, slopes::get);
  }

  /** Returns the number of steps taken. */
  public int iterations() {
    return steps;
  }

  /** Returns the number of points evaluated. */
  public int evaluations() {
    return passes;
  }

  /** Steps until the goal is met, or it stalls or is cancelled, and returns where that is. */
  public P run() {
    for (int attempt = 0;
        attempt < MOST_ATTEMPTS
            && setbacks < MOST_SETBACKS
            && Double.isFinite(state.size())
            && !settings.isCancelled();
        attempt++) {
      if (state.residual() > equations.goal(state)) {
        advance();
      } else if (equations.isExact(state)) {
        break;
      } else {
        sharpen();
      }
    }
    if (!settings.isCancelled()) {
      sharpen();
    }
    return state;
  }

  private void sharpen() {
    if (!equations.isExact(state)) {
      state = equations.exact(state);
      passes++;
    }
  }

  private void advance() {
    if (slopes == null) {
      slopes = differentiate();
      fresh = true;
    }
    DMatrixRMaj system = new DMatrixRMaj(count, count);
    CommonOps_DDRM.scale(-1, slopes, system);
    for (int k = 0; k < count; k++) {
      system.add(k, k, 1 / time);
    }
    solver.setA(system);
    double[] step = solve(equations.roughStep(state.residuals()));
    double length = longest(step);
    if (!(length <= LONGEST_STEP)) {
      time /= 2;
      return;
    }
    P next = equations.next(state, Vectors.plus(equations.unknowns(state), 1, step));
    passes++;
    // A step is judged by how much more its own equation would ask for, since residuals may rise
    // along a valley.
    double[] there = equations.roughStep(next.residuals());
    double error = longest(solve(Grids.vector(count, k -> there[k] - step[k] / time))) / length;
    double ratio = next.size() / state.size();
    boolean stuck = fresh && !(error < 0.7) && length < SHORT_STEP;
    if (error < 1 || ratio < 0.7) {
      slopes = error < 0.5 ? updated(slopes, next) : null;
      time =
          Math.min(LONGEST_TIME, time * (error < 0.5 || ratio < 0.7 ? Math.max(2, 2 / ratio) : 1));
      fresh = false;
      state = next;
      settings.listener().iteration(++steps, state.residual());
    } else if (fresh) {
      time /= 4;
      setbacks++;
    } else {
      slopes = null;
    }
    if (stuck) {
      sharpen();
    }
  }

  private static double longest(double[] step) {
    return Math.abs(step[Grids.largest(step)]);
  }

  private double[] solve(double[] right) {
    DMatrixRMaj step = new DMatrixRMaj(count, 1);
    solver.solve(DMatrixRMaj.wrap(count, 1, right), step);
    return step.getData();
  }

  /** Takes central differences of the cheap function that agrees with the residuals here. */
  private DMatrixRMaj differentiate() {
    UnaryOperator<double[]> nearby = state.nearby();
    double[] unknowns = equations.unknowns(state);
    DMatrixRMaj matrix = new DMatrixRMaj(count, count);
    Parallel.forEach(
        settings.threads(),
        count,
        k -> {
          double[] high = unknowns.clone();
          double[] low = unknowns.clone();
          high[k] += DIFFERENCE;
          low[k] -= DIFFERENCE;
          double[] above = nearby.apply(high);
          double[] below = nearby.apply(low);
          double[] column =
              equations.roughStep(
                  Grids.vector(
                      count,
                      row -> {
                        double slope = (above[row] - below[row]) / (high[k] - low[k]);
                        return Double.isFinite(slope) ? slope : 0;
                      }));
          for (int row = 0; row < count; row++) {
            matrix.set(row, k, column[row]);
          }
        });
    return matrix;
  }

  private DMatrixRMaj updated(DMatrixRMaj matrix, P next) {
    DMatrixRMaj moved =
        DMatrixRMaj.wrap(
            count, 1, Vectors.minus(equations.unknowns(next), equations.unknowns(state)));
    DMatrixRMaj surprise =
        DMatrixRMaj.wrap(
            count, 1, equations.roughStep(Vectors.minus(next.residuals(), state.residuals())));
    CommonOps_DDRM.multAdd(-1, matrix, moved, surprise);
    CommonOps_DDRM.multAddTransB(1 / CommonOps_DDRM.dot(moved, moved), surprise, moved, matrix);
    return matrix;
  }
}
