package squeeze.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;

/** The factor of a matrix whose fourth row is the first less twice the second. */
class CholeskyTest {
  private static final int SIZE = 11;

  private final Random random = new Random(1);
  private final double[][] data = Grids.matrix(SIZE, 30, (row, at) -> random.nextGaussian());
  private final Matrix matrix;
  private final Cholesky factor;

  CholeskyTest() {
    data[3] = Vectors.plus(data[0], -2, data[1]);
    matrix = Matrix.of(SIZE, SIZE, (a, b) -> Kernel.dot(data[a], data[b]));
    factor = new Cholesky(SIZE, matrix::at, 1e-9);
  }

  @Test
  void theCollinearRowIsDroppedAndExplained() {
    assertThat(IntStream.range(0, SIZE).filter(factor::isDropped)).containsExactly(3);
    assertThat(factor.flat(3))
        .containsExactly(Arrays.copyOf(new double[] {-1, 2, 0, 1}, SIZE), within(1e-9));
  }

  @Test
  void itSolvesForVectorsAndForMatrices() {
    double[][] wanted = Grids.matrix(SIZE, 5, (row, at) -> row == 3 ? 0 : random.nextGaussian());
    Matrix right = matrix.times(Matrix.of(SIZE, 5, (row, at) -> wanted[row][at]));
    double[][] solved = factor.backward(factor.forward(Grids.matrix(SIZE, 5, right::at)));
    double[] first = factor.backward(factor.forward(right.column(0)));
    for (int row = 0; row < SIZE; row++) {
      assertThat(solved[row]).containsExactly(wanted[row], within(1e-9));
      assertThat(first[row]).isCloseTo(wanted[row][0], within(1e-9));
    }
  }
}
