package squeeze.internal.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;

/**
 * Speeds up an iteration {@code x + step(x)} by Anderson's (1965) mixing: of the last few points it
 * takes the combination whose step would be shortest if steps were linear, and goes on from there.
 * On a linear problem that is GMRES (Walker and Ni 2011).
 */
public final class Anderson {
  /** Keeps the weights finite where the steps remembered are nearly dependent. */
  private static final double RIDGE = 1e-12;

  private final int memory;

  /**
   * Differences between successive steps, each of length 1, and in the same units between where
   * they led.
   */
  private final List<double[]> turns = new ArrayList<>();

  private final List<double[]> moves = new ArrayList<>();
  private double[] lastStep = {};
  private double[] lastEnd = {};

  /** Takes how many differences to remember. */
  public Anderson(int memory) {
    this.memory = memory;
  }

  /** Starts afresh, so that the next step is a plain one. */
  public void forget() {
    turns.clear();
    moves.clear();
    lastStep = new double[0];
  }

  /** Returns where to go from a point that has this step. */
  public double[] next(double[] point, double[] step) {
    double[] end = Vectors.plus(point, 1, step);
    double[] turn = lastStep.length == 0 ? lastStep : Vectors.minus(step, lastStep);
    double length = Math.sqrt(Kernel.dot(turn, turn));
    if (length > 0) {
      turns.add(Vectors.times(1 / length, turn));
      moves.add(Vectors.times(1 / length, Vectors.minus(end, lastEnd)));
    }
    if (turns.size() > memory) {
      turns.remove(0);
      moves.remove(0);
    }
    lastStep = step;
    lastEnd = end;
    int count = turns.size();
    Optional<Matrix> factor =
        count == 0
            ? Optional.empty()
            : Matrix.of(
                    count,
                    count,
                    (k, j) -> k == j ? 1 + RIDGE : Kernel.dot(turns.get(k), turns.get(j)))
                .cholesky();
    if (factor.isPresent()) {
      double[] weights =
          factor.get().solveFactored(Grids.vector(count, k -> Kernel.dot(turns.get(k), step)));
      for (int k = 0; k < count; k++) {
        end = Vectors.plus(end, -weights[k], moves.get(k));
      }
    }
    return end;
  }
}
