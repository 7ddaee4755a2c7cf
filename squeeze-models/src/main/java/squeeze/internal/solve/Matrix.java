package squeeze.internal.solve;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import squeeze.internal.numerics.Grids;

/**
 * A small dense matrix, with EJML's operations in a form that reads as the mathematics does.
 * Immutable.
 */
public final class Matrix {
  public final int rows;
  public final int columns;
  private final DMatrixRMaj cells;

  private Matrix(DMatrixRMaj cells) {
    this.cells = cells;
    rows = cells.numRows;
    columns = cells.numCols;
  }

  /** Returns the matrix of a function's values. */
  public static Matrix of(int rows, int columns, Grids.Cell entry) {
    return new Matrix(
        DMatrixRMaj.wrap(
            rows,
            columns,
            Grids.vector(rows * columns, at -> entry.at(at / columns, at % columns))));
  }

  /** Returns the matrix of so many columns, at least one. */
  public static Matrix ofColumns(int count, IntFunction<double[]> column) {
    double[][] all = new double[count][];
    Arrays.setAll(all, column);
    return of(all[0].length, count, (row, at) -> all[at][row]);
  }

  /** Returns a matrix of zeros. */
  public static Matrix zero(int rows, int columns) {
    return new Matrix(new DMatrixRMaj(rows, columns));
  }

  /** Returns an entry. */
  public double at(int row, int column) {
    return cells.get(row, column);
  }

  /** Returns a row. */
  public double[] row(int row) {
    return Arrays.copyOfRange(cells.data, row * columns, (row + 1) * columns);
  }

  /** Returns a column. */
  public double[] column(int column) {
    return Grids.vector(rows, row -> at(row, column));
  }

  /** Returns the transpose. */
  public Matrix transposed() {
    return new Matrix(CommonOps_DDRM.transpose(cells, null));
  }

  /** Returns {@code A B}. */
  public Matrix times(Matrix other) {
    return new Matrix(CommonOps_DDRM.mult(cells, other.cells, null));
  }

  /** Returns {@code A x}. */
  public double[] times(double[] vector) {
    return CommonOps_DDRM.mult(cells, DMatrixRMaj.wrap(columns, 1, vector), null).data;
  }

  /** Returns a multiple. */
  public Matrix times(double weight) {
    return of(rows, columns, (row, column) -> weight * at(row, column));
  }

  /** Returns {@code A' x}. */
  public double[] transposedTimes(double[] vector) {
    return CommonOps_DDRM.multTransA(cells, DMatrixRMaj.wrap(rows, 1, vector), null).data;
  }

  /** Returns {@code A A'}. */
  public Matrix outer() {
    return new Matrix(CommonOps_DDRM.multTransB(cells, cells, null));
  }

  /** Returns {@code A + u v'}. */
  public Matrix plus(double[] u, double[] v) {
    return of(rows, columns, (row, column) -> at(row, column) + u[row] * v[column]);
  }

  /** Tells whether every entry is zero. */
  public boolean isZero() {
    return Grids.isZero(cells.data);
  }

  /**
   * Returns the lower Cholesky factor of a symmetric matrix, unless that is not positive definite.
   */
  public Optional<Matrix> cholesky() {
    var parts = DecompositionFactory_DDRM.chol(rows, true);
    return parts.decompose(cells.copy())
        ? Optional.of(new Matrix(parts.getT(null)))
        : Optional.empty();
  }

  /** Solves {@code L x = b}, or {@code L' x = b}, where this is the lower triangular L. */
  public double[] solveLower(double[] right, boolean isTransposed) {
    double[] solution = right.clone();
    if (isTransposed) {
      TriangularSolver_DDRM.solveTranL(cells.data, solution, rows);
    } else {
      TriangularSolver_DDRM.solveL(cells.data, solution, rows);
    }
    return solution;
  }

  /** Returns its singular values and vectors. */
  public Singular singular() {
    return new Singular(this);
  }

  /**
   * The matrix as {@code U diag(values) V'}, with the values falling. One that is not finite has
   * rank 0.
   */
  public static final class Singular {
    public final double[] values;
    public final Matrix v;

    /** How many values stand out from rounding. */
    public final int rank;

    private final Matrix u;

    private Singular(Matrix matrix) {
      int count = Math.min(matrix.rows, matrix.columns);
      var parts = DecompositionFactory_DDRM.svd(true, true, true);
      boolean isFound =
          count > 0
              && !MatrixFeatures_DDRM.hasUncountable(matrix.cells)
              && parts.decompose(matrix.cells.copy());
      DMatrixRMaj left = isFound ? parts.getU(null, false) : new DMatrixRMaj(matrix.rows, count);
      DMatrixRMaj right =
          isFound ? parts.getV(null, false) : new DMatrixRMaj(matrix.columns, count);
      values = isFound ? Arrays.copyOf(parts.getSingularValues(), count) : new double[count];
      SingularOps_DDRM.descendingOrder(left, false, values, count, right, false);
      u = new Matrix(left);
      v = new Matrix(right);
      double rounding = Math.max(matrix.rows, matrix.columns) * Math.ulp(1.0);
      rank =
          (int)
              Arrays.stream(values)
                  .filter(value -> value > Math.max(rounding * values[0], 1e-154))
                  .count();
    }

    /** Returns Moore and Penrose's inverse. */
    public Matrix inverse() {
      return of(v.rows, v.columns, (row, k) -> k < rank ? v.at(row, k) / values[k] : 0)
          .times(u.transposed());
    }
  }

  /** Of a Cholesky factor L, returns the x for which {@code L L' x} is the given vector. */
  public double[] solveFactored(double[] right) {
    return solveLower(solveLower(right, false), true);
  }
}
