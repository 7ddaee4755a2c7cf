package squeeze.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import squeeze.core.Problems.Family;
import squeeze.core.Problems.Problem;

/** Types of several dimensions, many agents and levels, held against enumeration. */
class SeveralTypesTest {
  private static final Solver SOLVER = Solver.standard();

  private static double[] point(List<Range> box, SplittableRandom random) {
    return box.stream().mapToDouble(range -> random.nextDouble(range.from(), range.to())).toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void regionsCoverTheBoxOnceAndHoldTheBestSet(int dimensions) {
    for (int seed = 0; seed < 60; seed++) {
      Problem problem = Problems.random(List.of(Family.values()).get(seed / 2 % 6), seed);
      SplittableRandom random = new SplittableRandom(seed);
      double[] costs = problem.costs();
      double[][] loadings = new double[dimensions - 1][];
      boolean round = seed % 2 == 1;
      Arrays.setAll(
          loadings,
          d ->
              random
                  .doubles(costs.length, -2, 4)
                  .map(x -> round ? Math.floor(x / 2) : x)
                  .toArray());
      List<Range> box = Collections.nCopies(dimensions, new Range(0, 2));
      Map<ItemSet, double[]> planes = new HashMap<>();
      List<ItemSet> sets = Problems.allSets(costs.length);
      sets.forEach(
          set ->
              planes.put(
                  set,
                  DoubleStream.concat(
                          DoubleStream.of(-set.sum(costs), problem.plain().value(set)),
                          Arrays.stream(loadings).mapToDouble(load -> -set.sum(load)))
                      .toArray()));
      RegionPolicy policy =
          SOLVER.regions(
              seed % 3 == 0
                  ? AffineObjective.of(
                      costs.length, problem.plain().interaction(), box, planes::get)
                  : AffineObjective.scaled(problem.builtIn(), costs, loadings, box));
      assertThat(policy.status()).isEqualTo(Status.OPTIMAL);
      for (int draw = 0; draw < 40; draw++) {
        double[] type = point(box, random);
        ItemSet best =
            Problems.bestSets(
                    sets,
                    set ->
                        planes.get(set)[0]
                            + IntStream.range(0, dimensions)
                                .mapToDouble(d -> planes.get(set)[d + 1] * type[d])
                                .sum())
                .get(0);
        assertThat(
                policy.regions().stream()
                    .filter(region -> region.depth(type) >= 0)
                    .map(Region::set))
            .as("seed %s", seed)
            .containsExactly(best);
        assertThat((Object) policy.at(type)).isEqualTo(best);
      }
      if (dimensions == 2) {
        assertThat(policy.regions().stream().mapToDouble(SeveralTypesTest::area).sum())
            .isCloseTo(4, within(1e-9));
        assertThat(policy.regions())
            .allSatisfy(region -> assertThat(region.halfSpaces()).hasSameSizeAs(region.vertices()));
      }
    }
  }

  private static double area(Region region) {
    List<double[]> v = region.vertices();
    double area =
        IntStream.range(0, v.size())
                .mapToDouble(
                    k ->
                        v.get(k)[0] * v.get((k + 1) % v.size())[1]
                            - v.get(k)[1] * v.get((k + 1) % v.size())[0])
                .sum()
            / 2;
    assertThat(area).isPositive();
    return area;
  }

  @Test
  void aLazyPolicyIsExactAndLearns() {
    ScaledObjective crowded = Problems.crowded(8, 0.5, 1);
    double[] costs = crowded.fixedCosts();
    AtomicLong calls = new AtomicLong();
    List<Range> box = List.of(new Range(0.2, 4), new Range(0, 2));
    ToDoubleBiFunction<ItemSet, double[]> payoff =
        (set, z) ->
            Math.log1p(z[0]) * crowded.variableProfit().value(set)
                - set.stream().mapToDouble(item -> costs[item] * Math.exp(-z[1] * item / 8)).sum();
    MonotoneObjective objective =
        MonotoneObjective.of(
            8,
            Interaction.SUBSTITUTES,
            box,
            (set, z) -> {
              calls.incrementAndGet();
              return payoff.applyAsDouble(set, z);
            });
    LazyPolicy policy = SOLVER.lazyPolicy(objective);
    SplittableRandom random = new SplittableRandom(1);
    long[] spent = new long[8];
    for (int batch = 0; batch < spent.length; batch++) {
      for (int draw = 0; draw < 300; draw++) {
        double[] type = point(box, random);
        assertThat((Object) policy.at(type))
            .isEqualTo(
                Problems.bestSets(Problems.allSets(8), set -> payoff.applyAsDouble(set, type))
                    .get(0));
      }
      spent[batch] = calls.getAndSet(0);
    }
    for (int draw = 0; draw < 300; draw++) {
      SOLVER.solve(objective.at(point(box, random)));
    }
    assertThat(spent[7]).isLessThan(spent[0]).isLessThan(calls.get() * 2 / 3);
  }

  @ParameterizedTest
  @EnumSource
  void agentsWithTheirOwnCostsGetTheirOwnSets(Family family) {
    for (int seed = 0; seed < 20; seed++) {
      Problem problem = Problems.random(family, seed);
      AgentSolver agents = SOLVER.forAgents(seed % 3 == 0 ? problem.plain() : problem.builtIn());
      SplittableRandom random = new SplittableRandom(seed);
      for (int agent = 0; agent < 8; agent++) {
        double scale = random.nextDouble(2);
        double[] costs =
            random
                .doubles(problem.plain().items(), -1, 6)
                .map(cost -> cost > 5.5 ? Double.POSITIVE_INFINITY : cost)
                .toArray();
        assertThat((Object) agents.solve(scale, costs).set())
            .isEqualTo(
                Problems.bestSets(
                        Problems.allSets(costs.length),
                        set -> scale * problem.plain().value(set) - set.sum(costs))
                    .get(0));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.4, 1.6})
  void levelsMatchEnumerationOfCounts(double exponent) {
    Levels levels = Levels.of(3, 2, 4);
    for (int seed = 0; seed < 50; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double[][] rows = {
        random.doubles(2).toArray(), random.doubles(2).toArray(), random.doubles(2).toArray()
      };
      double[] costs = random.doubles(3, 0.1, exponent * exponent).toArray();
      ToDoubleFunction<int[]> payoff =
          n ->
              IntStream.range(0, 2)
                      .mapToDouble(
                          market ->
                              Math.pow(
                                  n[0] * rows[0][market]
                                      + n[1] * rows[1][market]
                                      + n[2] * rows[2][market],
                                  exponent))
                      .sum()
                  - n[0] * costs[0]
                  - n[1] * costs[1]
                  - n[2] * costs[2];
      int[] best =
          IntStream.range(0, 60)
              .mapToObj(code -> new int[] {code % 4, code / 4 % 3, code / 12})
              .max(Comparator.comparingDouble(payoff))
              .orElseThrow();
      Objective ces = Objectives.ces(exponent, new double[] {1, 1}, levels.repeat(rows));
      assertThat(levels.counts(SOLVER.solve(levels.objective(ces.interaction(), payoff)).set()))
          .isEqualTo(best);
      assertThat(levels.counts(SOLVER.policy(ScaledObjective.of(ces, levels.repeat(costs))).at(1)))
          .isEqualTo(best);
    }
  }
}
