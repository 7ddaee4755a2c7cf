package squeeze.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The quick squeeze for many agents, held against the paper's plain method. */
class SieveTest {
  @ParameterizedTest
  @ValueSource(doubles = {0.25, 2.0 / 3, 1, 1.5, 3.9})
  void agentsGetTheSetsThatBranchingFinds(double exponent) {
    SplittableRandom random = new SplittableRandom(4);
    for (int world = 0; world < 12; world++) {
      int items = world % 2 == 0 ? 9 : 70;
      double[][] rows = new double[items][items];
      for (int item = 0; item < items; item++) {
        for (int market = 0; market < items; market++) {
          double abroad = world % 3 == 0 && random.nextInt(4) > 0 ? 0 : 0.01;
          rows[item][market] = (item == market ? 1 : abroad) * Math.exp(random.nextGaussian());
        }
      }
      Objective ces = Objectives.ces(exponent, random.doubles(items).toArray(), rows);
      Solver solver =
          Solver.standard()
              .withForced(world < 6 ? ItemSet.empty() : ItemSet.of(1), ItemSet.of(world % 5 + 2));
      AgentSolver agents = solver.forAgents(ces);
      for (int agent = 0; agent < 40; agent++) {
        double[] costs = new double[items];
        Arrays.setAll(costs, item -> Math.exp(random.nextGaussian()));
        costs[0] = new double[] {0, -1, Double.POSITIVE_INFINITY, 1}[agent % 4];
        double scale = agent == 0 ? 0 : Math.exp(random.nextGaussian());
        Solution plain =
            solver.withMethod(Method.BRANCHING).solve(ScaledObjective.of(ces, costs).at(scale));
        Solution quick = agents.solve(scale, costs);
        assertThat((Object) quick.set()).isEqualTo(plain.set());
        assertThat(quick.value())
            .isCloseTo(plain.value(), within(1e-12 * (100 + Math.abs(plain.value()))));
      }
    }
  }
}
