package squeeze.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.integration.IterativeLegendreGaussIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TypeDistributionTest {
  private static double quadrature(DoubleUnaryOperator function, double from, double to) {
    return new IterativeLegendreGaussIntegrator(8, 1e-13, 1e-15)
        .integrate(1_000_000, function::applyAsDouble, from, to);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 3, 4.95, 6})
  void momentsMatchQuadrature(double power) {
    assertThat(TypeDistribution.pareto(1.2, 4.95).moment(power, 0.5, 3))
        .isCloseTo(
            quadrature(z -> 4.95 * Math.pow(1.2, 4.95) * Math.pow(z, power - 5.95), 1.2, 3),
            withinPercentage(1e-9));
    assertThat(TypeDistribution.lognormal(0.3, 0.7).moment(power, 0.5, 3))
        .isCloseTo(
            quadrature(
                z ->
                    Math.pow(z, power - 1)
                        * Math.exp(-Math.pow((Math.log(z) - 0.3) / 0.7, 2) / 2)
                        / (0.7 * Math.sqrt(2 * Math.PI)),
                0.5,
                3),
            withinPercentage(1e-9));
  }

  @Test
  void wholeMomentsMatchClosedForms() {
    double infinity = Double.POSITIVE_INFINITY;
    assertThat(TypeDistribution.pareto(2, 3).moment(1, 0, infinity)).isCloseTo(3, within(1e-14));
    assertThat(TypeDistribution.pareto(2, 3).moment(3, 0, infinity)).isInfinite();
    assertThat(TypeDistribution.lognormal(1, 2).moment(1, 0, infinity))
        .isCloseTo(Math.exp(3), within(1e-12));
  }

  @Test
  void integratesAPolicy() {
    Policy policy =
        Solver.standard()
            .policy(
                ScaledObjective.of(
                    Objectives.network(new double[] {1, 1}, List.of()), new double[] {2, 4}));
    assertThat(policy.share(TypeDistribution.pareto(1, 2), 1)).isCloseTo(1.0 / 16, within(1e-15));
    assertThat(policy.integrate(TypeDistribution.pareto(1, 2), 1, ItemSet::size))
        .isCloseTo(1.5, within(1e-14));
    assertThat(
            policy.integrate(
                TypeDistribution.discrete(new double[] {1, 2, 5}, new double[] {2, 1, 1}),
                1,
                ItemSet::size))
        .isEqualTo(3);
  }
}
