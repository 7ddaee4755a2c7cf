package squeeze.internal.solve;

import java.util.Arrays;
import java.util.BitSet;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;

/**
 * A symmetric matrix as {@code U' U}, with U upper triangular, for thousands of rows. Immutable.
 *
 * <p>A row that the earlier ones explain is dropped, as a regression drops a collinear regressor,
 * and counts as 0 in every solution. EJML refuses such a matrix. All work adds whole rows to one
 * another, which becomes vector instructions, and skips those with a weight of 0.
 */
public final class Cholesky {
  private final double[][] upper;
  private final BitSet dropped = new BitSet();

  /**
   * Takes the entries on and above the diagonal, and the share of its diagonal that a row must have
   * of its own.
   */
  public Cholesky(int size, Grids.Cell entry, double tolerance) {
    upper = new double[size][size];
    for (int row = 0; row < size; row++) {
      double[] own = upper[row];
      for (int column = row; column < size; column++) {
        own[column] = entry.at(row, column);
      }
      double whole = own[row];
      Kernel.addRows(own, negated(row), upper, row, size);
      if (own[row] > tolerance * whole && whole > Double.MIN_NORMAL) {
        upper[row] = Vectors.times(1 / Math.sqrt(own[row]), own);
      } else {
        Arrays.fill(own, 0);
        dropped.set(row);
      }
    }
  }

  /** Returns minus the part of a column that lies above the diagonal. */
  private double[] negated(int column) {
    return Grids.vector(column, row -> -upper[row][column]);
  }

  /** Tells whether a row is dropped. */
  public boolean isDropped(int row) {
    return dropped.get(row);
  }

  private double inverse(int row) {
    return dropped.get(row) ? 0 : 1 / upper[row][row];
  }

  /** Solves {@code U' x = b}. */
  public double[] forward(double[] right) {
    double[] solution = right.clone();
    for (int row = 0; row < upper.length; row++) {
      double own = solution[row] * inverse(row);
      if (own != 0) {
        Kernel.add(solution, -own, upper[row], solution);
      }
      solution[row] = own;
    }
    return solution;
  }

  /** Solves {@code U x = b}. */
  public double[] backward(double[] right) {
    double[] solution = new double[upper.length];
    for (int row = upper.length - 1; row >= 0; row--) {
      solution[row] = (right[row] - Kernel.dot(upper[row], solution)) * inverse(row);
    }
    return solution;
  }

  /** Solves {@code U' X = B} in the place of B's rows, and returns them. */
  public double[][] forward(double[][] rows) {
    int width = 0;
    for (int row = 0; row < upper.length; row++) {
      for (int column = width; column < rows[row].length; column++) {
        width = rows[row][column] == 0 ? width : column + 1;
      }
      Kernel.addRows(rows[row], negated(row), rows, 0, width);
      rows[row] = Vectors.times(inverse(row), rows[row]);
    }
    return rows;
  }

  /** The same for {@code U X = B}. */
  public double[][] backward(double[][] rows) {
    for (int row = upper.length - 1; row >= 0; row--) {
      double[] weights = Vectors.times(-1, upper[row]);
      weights[row] = 0;
      Kernel.addRows(rows[row], weights, rows, 0, rows[row].length);
      rows[row] = Vectors.times(inverse(row), rows[row]);
    }
    return rows;
  }

  /**
   * Of a row that is dropped, returns the direction that has a 1 there and that the matrix sends to
   * 0.
   */
  public double[] flat(int row) {
    double[] direction = backward(Arrays.copyOf(negated(row), upper.length));
    direction[row] = 1;
    return direction;
  }
}
