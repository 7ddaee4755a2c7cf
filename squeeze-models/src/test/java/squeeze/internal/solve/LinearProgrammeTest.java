package squeeze.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;

/** Linear programmes, against all their vertices. */
class LinearProgrammeTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /**
   * Returns the best vertex of rows in three variables, by Cramer's rule; minus infinity if none is
   * feasible.
   */
  private static double bestVertex(double[] objective, double[][] rows, double[] limits) {
    double best = -INFINITY;
    for (int a = 0; a < rows.length; a++) {
      for (int b = 0; b < a; b++) {
        for (int c = 0; c < b; c++) {
          int[] tight = {a, b, c};
          IntToDoubleFunction minor =
              swapped ->
                  determinant(
                      Grids.matrix(
                          3,
                          3,
                          (row, at) -> at == swapped ? limits[tight[row]] : rows[tight[row]][at]));
          double[] vertex =
              Grids.vector(3, at -> minor.applyAsDouble(at) / minor.applyAsDouble(-1));
          if (IntStream.range(0, rows.length)
              .allMatch(row -> Kernel.dot(rows[row], vertex) <= limits[row] + 1e-9)) {
            best = Math.max(best, Kernel.dot(objective, vertex));
          }
        }
      }
    }
    return best;
  }

  private static double determinant(double[][] m) {
    return Grids.sum(
        3,
        at ->
            m[0][at]
                * (m[1][(at + 1) % 3] * m[2][(at + 2) % 3]
                    - m[1][(at + 2) % 3] * m[2][(at + 1) % 3]));
  }

  @Test
  void wholeNumbersWithManyTiesGiveTheBestVertexInAnyUnits() {
    Random random = new Random(1);
    int feasible = 0;
    for (int trial = 0; trial < 400; trial++) {
      double[] objective = Grids.vector(3, at -> random.nextInt(5) - 2);
      double[][] rows =
          Grids.matrix(
              14,
              3,
              (row, at) ->
                  row < 8
                      ? random.nextInt(5) - 2
                      : (row - 8) / 2 != at ? 0 : row % 2 == 0 ? 1 : -1);
      double[] limits = Grids.vector(14, row -> row < 8 ? random.nextInt(5) - 1 : 4);
      double[] units = Grids.vector(3, at -> Math.pow(10, random.nextInt(13) - 6));
      double best = bestVertex(objective, rows, limits);
      Optional<LinearProgramme.Optimum> found =
          LinearProgramme.maximise(
              Vectors.times(objective, units),
              Grids.scaleColumns(Arrays.copyOf(rows, 8), units),
              Arrays.copyOf(limits, 8),
              Grids.vector(3, at -> -4 / units[at]),
              Grids.vector(3, at -> 4 / units[at]));
      assertThat(found.isPresent()).as("trial %s", trial).isEqualTo(best > -INFINITY);
      if (found.isPresent()) {
        feasible++;
        assertThat(Kernel.dot(Vectors.times(objective, units), found.get().point()))
            .as("trial %s", trial)
            .isCloseTo(best, within(1e-6));
      }
    }
    assertThat(feasible).isBetween(100, 390);
  }

  @Test
  void itNamesWhatBindsAndLeavesIdleVariablesAlone() {
    double[] low = Grids.filled(3, -INFINITY);
    double[] high = Grids.filled(3, INFINITY);
    double[][] rows = {{1, 1, 0}, {1, -1, 0}, {1, 0, 0}};
    LinearProgramme.Optimum best =
        LinearProgramme.maximise(new double[] {1, 0, 0}, rows, new double[] {3, 1, 5}, low, high)
            .orElseThrow();
    assertThat(best.point()).containsExactly(new double[] {2, 1, 0}, within(1e-12));
    assertThat(best.binding()).containsExactly(0, 1);
    assertThat(
            LinearProgramme.maximise(
                    new double[] {-1, 0, 0}, rows, new double[] {3, 1, 5}, low, high)
                .orElseThrow()
                .isBounded())
        .isFalse();
  }
}
