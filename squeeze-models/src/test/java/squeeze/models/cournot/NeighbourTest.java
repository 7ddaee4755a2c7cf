package squeeze.models.cournot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import squeeze.internal.numerics.Grids;
import squeeze.models.Settings;

/** A market that is solved from another's equilibrium. */
class NeighbourTest {
  @Test
  void itHasTheSameEquilibriumAndAFixedCostOnlyLowersProfit() {
    for (int seed = 0; seed < 20; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      CournotMarket market =
          CournotMarket.of(
              random.doubles(4, 10, 30).toArray(),
              random.doubles(4, 5, 40).toArray(),
              List.of(Demand.power(100, 90, 1), Demand.power(60, 70, 0.5)),
              Grids.matrix(4, 2, (firm, region) -> random.nextDouble(15)));
      CournotMarket other = market.withCapacities(new double[] {0, 30, 10, 50});
      CournotEquilibrium cold = other.solve();
      CournotEquilibrium warm =
          other
              .withFixedCosts(new double[] {0, 7, 0, 0})
              .solveFrom(market.solve(), Settings.standard());
      assertThat(warm.convergence().converged()).isTrue();
      assertThat(warm.price(1)).isCloseTo(cold.price(1), within(1e-9));
      assertThat(warm.profit(1)).isCloseTo(cold.profit(1) - 7, within(1e-7));
    }
  }
}
