package squeeze.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import squeeze.internal.numerics.Grids;
import squeeze.models.Settings;

/** The solvers on the test functions of Moré, Garbow and Hillstrom (1981). */
class SolversTest {
  @SuppressWarnings("ArrayRecordComponent")
  private record Problem(
      String name, UnaryOperator<double[]> function, double[] start, double[] root) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static double[] of(double... numbers) {
    return numbers;
  }

  static Stream<Problem> systems() {
    return Stream.of(
        new Problem(
            "Rosenbrock", x -> of(10 * (x[1] - x[0] * x[0]), 1 - x[0]), of(-1.2, 1), of(1, 1)),
        new Problem(
            "Beale",
            x ->
                of(
                    1.5 - x[0] * (1 - x[1]),
                    2.25 - x[0] * (1 - x[1] * x[1]),
                    2.625 - x[0] * (1 - Math.pow(x[1], 3))),
            of(1, 1),
            of(3, 0.5)),
        new Problem(
            "helical valley",
            x ->
                of(
                    10
                        * (x[2]
                            - 10 * (Math.atan(x[1] / x[0]) / (2 * Math.PI) + (x[0] < 0 ? 0.5 : 0))),
                    10 * (Math.hypot(x[0], x[1]) - 1),
                    x[2]),
            of(-1, 0, 0),
            of(1, 0, 0)),
        new Problem(
            "Powell's singular",
            x ->
                of(
                    x[0] + 10 * x[1],
                    Math.sqrt(5) * (x[2] - x[3]),
                    Math.pow(x[1] - 2 * x[2], 2),
                    Math.sqrt(10) * Math.pow(x[0] - x[3], 2)),
            of(3, -1, 0, 1),
            of(0, 0, 0, 0)));
  }

  private static LeastSquares<Residuals> search(UnaryOperator<double[]> function, double[] start) {
    return new LeastSquares<>(at -> Residuals.of(function, at), start, Settings.standard());
  }

  /**
   * Where the Jacobian is singular, a residual of 1e-10 leaves the root uncertain by its square
   * root.
   */
  @ParameterizedTest
  @MethodSource("systems")
  void leastSquaresFindsTheRoot(Problem problem) {
    LeastSquares<Residuals> search = search(problem.function, problem.start);
    assertThat(search.solve(1e-10)).isTrue();
    assertThat(search.unknowns())
        .containsExactly(problem.root, within(problem.name.contains("singular") ? 1e-4 : 1e-8));
  }

  /** Solving gives up on a long plateau, to leave time for another method. A fit goes on. */
  @Test
  void aFitCrossesThePlateauOfWoodsFunction() {
    LeastSquares<Residuals> search =
        search(
            x ->
                of(
                    10 * (x[1] - x[0] * x[0]),
                    1 - x[0],
                    Math.sqrt(90) * (x[3] - x[2] * x[2]),
                    1 - x[2],
                    Math.sqrt(10) * (x[1] + x[3] - 2),
                    (x[1] - x[3]) / Math.sqrt(10)),
            of(-3, -1, -3, -1));
    assertThat(search.minimise(1e-12)).isTrue();
    assertThat(search.unknowns()).containsExactly(of(1, 1, 1, 1), within(1e-8));
  }

  @Test
  void leastSquaresFindsBardsPublishedMinimum() {
    double[] y = {
      0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.10, 4.39
    };
    LeastSquares<Residuals> search =
        search(
            x ->
                Grids.vector(
                    15,
                    i ->
                        y[i] - x[0] - (i + 1) / ((15 - i) * x[1] + Math.min(i + 1, 15 - i) * x[2])),
            of(1, 1, 1));
    assertThat(search.minimise(1e-12)).isTrue();
    assertThat(15 * Math.pow(search.point().size(), 2)).isCloseTo(8.21487e-3, within(1e-8));
  }

  /** From its usual start, descent on Freudenstein and Roth's function ends in a hollow. */
  @Test
  void aHollowIsNotCalledARoot() {
    LeastSquares<Residuals> search =
        search(
            x ->
                of(
                    -13 + x[0] + ((5 - x[1]) * x[1] - 2) * x[1],
                    -29 + x[0] + ((x[1] + 1) * x[1] - 14) * x[1]),
            of(0.5, -2));
    assertThat(search.solve(1e-10)).isFalse();
    assertThat(2 * Math.pow(search.point().size(), 2)).isCloseTo(48.9842, within(0.01));
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Point(double[] at, UnaryOperator<double[]> nearby, double[] residuals)
      implements Residuals {
    Point(double[] at, UnaryOperator<double[]> function) {
      this(at, function, function.apply(at));
    }
  }

  private static double[] adjusted(UnaryOperator<double[]> function, double[] start) {
    Adjustment.Problem<Point> problem =
        new Adjustment.Problem<>() {
          @Override
          public double[] unknowns(Point point) {
            return point.at;
          }

          @Override
          public Point next(Point from, double[] unknowns) {
            return new Point(unknowns, function);
          }

          @Override
          public double[] roughStep(double[] residuals) {
            return Vectors.times(-1, residuals);
          }

          @Override
          public double goal(Point point) {
            return 1e-12;
          }
        };
    return new Adjustment<>(problem, new Point(start, function), Settings.standard()).run().at;
  }

  /**
   * Newton's method circles between 0 and 1 on this cubic, and its square has a hollow between
   * them.
   */
  @Test
  void adjustmentCrossesAHollow() {
    double root = Math.cbrt(-1 + Math.sqrt(19 / 27.0)) + Math.cbrt(-1 - Math.sqrt(19 / 27.0));
    assertThat(adjusted(x -> of(Math.pow(x[0], 3) - 2 * x[0] + 2), of(1)))
        .containsExactly(of(root), within(1e-11));
  }

  @Test
  void adjustmentSolvesBroydensTridiagonalSystem() {
    double[] root =
        adjusted(
            x ->
                Grids.vector(
                    200,
                    i ->
                        (3 - 2 * x[i]) * x[i]
                            - (i > 0 ? x[i - 1] : 0)
                            - 2 * (i < 199 ? x[i + 1] : 0)
                            + 1),
            Grids.filled(200, -1));
    // Far from both ends all are alike, and then 1 - 2 x^2 = 0.
    assertThat(root[100]).isCloseTo(-Math.sqrt(0.5), within(1e-11));
  }

  @Test
  void theInverseOfAMatrixWithoutFullRankMeetsPenrosesConditions() {
    SplittableRandom random = new SplittableRandom(1);
    Matrix a =
        Matrix.of(7, 2, (i, j) -> random.nextGaussian())
            .times(Matrix.of(2, 4, (i, j) -> random.nextGaussian()));
    for (Matrix own : List.of(a, a.transposed())) {
      Matrix inverse = own.singular().inverse();
      assertThat(own.singular().rank).isEqualTo(2);
      for (int row = 0; row < 4; row++) {
        assertThat(own.times(inverse).times(own).row(row))
            .containsExactly(own.row(row), within(1e-12));
        assertThat(inverse.times(own).times(inverse).row(row))
            .containsExactly(inverse.row(row), within(1e-12));
        assertThat(own.times(inverse).row(row))
            .containsExactly(own.times(inverse).column(row), within(1e-12));
      }
    }
  }

  @Test
  void aRootOnABoundIsReachedAndNoPointLiesBeyond() {
    UnaryOperator<double[]> residuals =
        x -> {
          assertThat(x[0]).isBetween(0.0, 3.0);
          return new double[] {Math.min(x[0], 1 + x[1]), x[1] * x[1] + x[0] - 4};
        };
    LeastSquares<Residuals> search =
        new LeastSquares<>(
                x -> Residuals.of(residuals, x), new double[] {3, 3}, Settings.standard())
            .within(new double[] {0, 0}, new double[] {3, 9});
    assertThat(search.solve(1e-12)).isTrue();
    assertThat(search.unknowns()).containsExactly(new double[] {0, 2}, within(1e-11));
    assertThat(search.flatDirection()).isEmpty();
  }

  @Test
  void aFlatDirectionIsNamed() {
    UnaryOperator<double[]> residuals =
        x -> new double[] {x[0] - x[1], Math.exp(x[0] - x[1]) - 1, x[2] - 1};
    double[] flat =
        new LeastSquares<>(
                x -> Residuals.of(residuals, x), new double[] {1, 0, 0}, Settings.standard())
            .flatDirection()
            .orElseThrow();
    assertThat(flat)
        .containsExactly(new double[] {Math.sqrt(0.5), Math.sqrt(0.5), 0}, within(1e-5));
  }
}
