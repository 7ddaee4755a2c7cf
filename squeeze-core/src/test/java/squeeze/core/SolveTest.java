package squeeze.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import squeeze.core.Problems.Family;
import squeeze.core.Problems.Problem;

/** Every method for one agent, held against enumeration. */
class SolveTest {
  private static final Solver SOLVER = Solver.standard();

  @ParameterizedTest
  @EnumSource
  void everyMethodFindsThePreferredBestSet(Family family) {
    for (int seed = 0; seed < 250; seed++) {
      Problem problem = Problems.random(family, seed);
      double type = new double[] {1, 0.5, 2, 0.125}[seed / 6 % 4];
      Objective plain = problem.plainAt(type);
      ItemSet best = Problems.bestSets(plain).get(0);
      for (Method method : Method.values()) {
        if (family == Family.MIXED_NETWORK
            && (method == Method.BRANCHING || method == Method.CUTOFF_SEARCH)) {
          continue;
        }
        for (Objective objective :
            List.of(
                problem.scaled().at(type),
                ScaledObjective.of(problem.plain(), problem.costs()).at(type),
                plain)) {
          Solution solution = SOLVER.withMethod(method).solve(objective);
          assertThat((Object) solution.set()).as("seed %s, %s", seed, method).isEqualTo(best);
          assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
          assertThat(solution.bound())
              .isCloseTo(plain.value(best), within(1e-12 * (10 + Math.abs(solution.value()))));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void listsAllBestSets(Family family) {
    for (int seed = 1; seed < 300; seed += 2) {
      Problem problem = Problems.random(family, seed);
      assertThat(SOLVER.solveAll(problem.scaled().at(1), 2000))
          .as("seed %s", seed)
          .isEqualTo(Problems.bestSets(problem.plainAt(1)));
    }
  }

  @Test
  void stopsListingAtTheLimit() {
    assertThat(SOLVER.solveAll(Objective.complements(40, set -> 0), 5)).hasSize(5);
  }

  @ParameterizedTest
  @EnumSource(names = {"CES_SUBSTITUTES", "FACILITY", "POSITIVE_NETWORK", "NEGATIVE_NETWORK"})
  void singleCrossingAloneIsEnough(Family family) {
    for (int seed = 0; seed < 400; seed += 2) {
      Objective warped = Problems.warped(Problems.random(family, seed).plainAt(1));
      List<ItemSet> best = Problems.bestSets(warped);
      for (Method method : Method.values()) {
        assertThat(best)
            .as("seed %s, %s", seed, method)
            .contains(SOLVER.withMethod(method).solve(warped).set());
      }
    }
  }

  @Test
  void neverPrunesByValueUnderSingleCrossing() {
    // Either side pays a little alone, but the whole second side pays a fortune: no bound from
    // marginals foresees that, while every marginal's sign still crosses once from above.
    ItemSet first = ItemSet.of(0, 1, 2, 3, 4);
    ItemSet second = ItemSet.of(5, 6, 7, 8, 9);
    Objective ordinal =
        Objective.substitutes(
            10,
            set ->
                1.5 * set.intersection(first).size()
                    + 1.6 * set.intersection(second).size()
                    - 2.0 * set.intersection(first).size() * set.intersection(second).size());
    Objective spiked =
        new Objective() {
          @Override
          public int items() {
            return 10;
          }

          @Override
          public Interaction interaction() {
            return Interaction.CROSSING_FROM_ABOVE;
          }

          @Override
          public double value(ItemSet set) {
            return Math.exp(3 * ordinal.value(set));
          }

          @Override
          public Optional<LinearBound> relax(ItemSet lower, ItemSet upper, double[] prices) {
            throw new AssertionError("asked for a bound");
          }
        };
    assertThat((Object) SOLVER.solve(spiked).set()).isEqualTo(second);
    assertThat(SOLVER.withTimeLimit(Duration.ZERO).solve(spiked).bound()).isInfinite();
  }

  @ParameterizedTest
  @EnumSource
  void respectsForcedItemsAndInfiniteCosts(Family family) {
    for (int seed = 0; seed < 100; seed++) {
      Problem problem = Problems.random(family, seed);
      if (problem.plain().items() < 4) {
        continue;
      }
      double[] costs = problem.costs();
      costs[3] = Double.POSITIVE_INFINITY;
      List<ItemSet> allowed =
          Problems.allSets(costs.length).stream()
              .filter(set -> set.contains(1) && !set.contains(0) && !set.contains(3))
              .toList();
      Solver forced = SOLVER.withForced(ItemSet.of(1), ItemSet.of(0));
      ScaledObjective objective = ScaledObjective.of(problem.builtIn(), costs);
      ItemSet best = Problems.bestSets(allowed, problem.plainAt(0.7319)::value).get(0);
      assertThat((Object) forced.solve(objective.at(0.7319)).set()).isEqualTo(best);
      assertThat((Object) forced.policy(objective).at(0.7319)).isEqualTo(best);
    }
  }

  @Test
  void complementsNeedNoBranching() {
    ScaledObjective crowded = Problems.crowded(60, 2.5, 1);
    Policy policy = SOLVER.policy(crowded);
    assertThat(policy.work().branches()).isZero();
    double type = policy.intervals().get(1).from() * 1.001;
    Solution solution = SOLVER.solve(Objective.complements(60, crowded.at(type)::value));
    assertThat(SOLVER.squeeze(crowded.at(type)).undecided().size()).isGreaterThan(40);
    assertThat(solution.work().branches()).isZero();
    assertThat((Object) solution.set()).isEqualTo(policy.at(type));
  }

  @Test
  void identicalItemsDoNotMultiplyTheWork() {
    double[][] rows = new double[200][];
    Arrays.fill(rows, new double[] {1, 2});
    double[] costs = new double[200];
    Arrays.fill(costs, 0.17);
    Solution solution =
        SOLVER.solve(
            ScaledObjective.of(Objectives.ces(0.5, new double[] {1, 1}, rows), costs).at(1));
    int count =
        IntStream.range(1, 200)
            .filter(k -> (1 + Math.sqrt(2)) * (Math.sqrt(k) - Math.sqrt(k - 1)) > 0.17)
            .max()
            .orElseThrow();
    assertThat((Object) solution.set()).isEqualTo(ItemSet.all(count));
  }

  @Test
  void usesAnObjectivesOwnBounds() {
    Problem problem =
        IntStream.range(0, 99)
            .mapToObj(seed -> Problems.random(Family.MIXED_NETWORK, 2L * seed))
            .filter(drawn -> drawn.plain().items() == 10)
            .findFirst()
            .orElseThrow();
    Objective network = problem.builtIn();
    AtomicInteger asked = new AtomicInteger();
    Objective own =
        new Objective() {
          @Override
          public int items() {
            return network.items();
          }

          @Override
          public Interaction interaction() {
            return Interaction.MIXED;
          }

          @Override
          public double value(ItemSet set) {
            return network.value(set);
          }

          @Override
          public Range marginalRange(ItemSet lower, ItemSet upper, int item) {
            return network.marginalRange(lower, upper, item);
          }

          @Override
          public Optional<LinearBound> relax(ItemSet lower, ItemSet upper, double[] prices) {
            asked.incrementAndGet();
            double[] weights = new double[items()];
            upper
                .minus(lower)
                .forEach(item -> weights[item] = marginalRange(lower, upper, item).to());
            return Optional.of(new LinearBound(value(lower), weights));
          }
        };
    for (double type = 0.05; type < 4; type *= 1.1) {
      assertThat((Object) SOLVER.solve(ScaledObjective.of(own, problem.costs()).at(type)).set())
          .isEqualTo(Problems.bestSets(problem.plainAt(type)).get(0));
    }
    assertThat(asked).hasPositiveValue();
  }

  @Test
  void reportsTheSetAtWhichAnObjectiveFails() {
    assertThatThrownBy(
            () ->
                SOLVER.solve(
                    Objective.substitutes(
                        3, set -> set.equals(ItemSet.of(1)) ? Double.NaN : set.size())))
        .isInstanceOf(ObjectiveException.class)
        .hasMessage("the objective returned NaN at the set {1}");
    TypedObjective throwing =
        TypedObjective.of(
            2,
            Interaction.SUBSTITUTES,
            new Range(1, 2),
            (set, type) -> {
              if (type == 2 && set.size() == 2) {
                throw new IllegalStateException("no data");
              }
              return set.size();
            });
    assertThatThrownBy(() -> SOLVER.policy(throwing))
        .hasMessageContaining("no data")
        .hasMessageEndingWith("{0, 1} and type 2.0");
  }

  @Test
  void stopsAtAContradiction() {
    ToDoubleFunction<ItemSet> convex = set -> set.size() * (set.size() - 2.0);
    assertThatThrownBy(() -> SOLVER.solve(Objective.substitutes(4, convex)))
        .isInstanceOf(ObjectiveException.class)
        .hasMessageContaining("declared submodular but is not");
    assertThatThrownBy(() -> SOLVER.solve(Objective.of(4, Interaction.CROSSING_FROM_ABOVE, convex)))
        .hasMessageContaining("cross once from above but does not");
    assertThatThrownBy(
            () -> SOLVER.withMethod(Method.BRANCHING).solve(Objective.substitutes(4, convex)))
        .hasMessageContaining("cross once from above but does not");
  }
}
