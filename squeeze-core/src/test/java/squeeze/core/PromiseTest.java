package squeeze.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import squeeze.core.Promise.Tested;

/** Answers that rest on what a user's objective promises. */
class PromiseTest {
  private static final Solver SOLVER = Solver.standard();

  private static Optional<Tested> tested(Optional<Promise> promise) {
    return promise.map(Promise::tested);
  }

  /** Substitutes, but for one set that pays a bonus, which no squeezing is likely to visit. */
  private static Objective withBonus(int items, ItemSet lucky) {
    return Objective.substitutes(
        items, set -> Math.sqrt(set.size()) - 0.3 * set.size() + (set.equals(lucky) ? 5 : 0));
  }

  @Test
  void withFewItemsNoFalsePromiseGivesAWrongAnswer() {
    SplittableRandom random = new SplittableRandom(1);
    int misled = 0;
    for (int trial = 0; trial < 100; trial++) {
      ItemSet lucky = ItemSet.of(random.ints(5, 0, 8).toArray());
      Objective objective = withBonus(8, lucky);
      assertThatThrownBy(() -> SOLVER.solve(objective))
          .hasMessageContaining("declared submodular but is not");
      try {
        Solution trusting = SOLVER.withPromiseTest(false).solve(objective);
        assertThat(tested(trusting.promise())).contains(Tested.NOT_AT_ALL);
        misled += trusting.set().equals(lucky) ? 0 : 1;
      } catch (ObjectiveException seenBySolver) {
        assertThat(seenBySolver).hasMessageContaining("declared submodular");
      }
    }
    assertThat(misled).isPositive();
  }

  @Test
  void everyVerbTestsThePromise() {
    Objective objective = withBonus(9, ItemSet.of(1, 4, 6, 7, 8));
    double[] costs = new double[9];
    List<Range> box = List.of(new Range(1, 2));
    for (Runnable verb :
        List.<Runnable>of(
            () -> SOLVER.withMethod(Method.BRANCHING).solve(objective),
            () -> SOLVER.solveAll(objective, 3),
            () -> SOLVER.policy(ScaledObjective.of(objective, costs)),
            () -> SOLVER.forAgents(objective).solve(1, costs),
            () -> SOLVER.regions(AffineObjective.scaled(objective, costs, new double[0][], box)),
            () ->
                SOLVER.lazyPolicy(
                    MonotoneObjective.of(
                        9, Interaction.SUBSTITUTES, box, (set, type) -> objective.value(set))))) {
      assertThatThrownBy(verb::run).isInstanceOf(ObjectiveException.class);
    }
  }

  @Test
  void anAnswerSaysHowFarItsPromiseWasTested() {
    ScaledObjective few = Problems.crowded(12, 0.5, 1);
    Objective own = Objective.substitutes(12, few.variableProfit()::value);
    ScaledObjective scaled = ScaledObjective.of(own, few.fixedCosts());
    assertThat(SOLVER.solve(scaled.at(1)).promise())
        .contains(new Promise(Interaction.SUBSTITUTES, Tested.IN_FULL, 4096));
    assertThat(tested(SOLVER.policy(scaled).promise())).contains(Tested.IN_FULL);
    assertThat(tested(SOLVER.forAgents(own).solve(1, few.fixedCosts()).promise()))
        .contains(Tested.IN_FULL);
    TypedObjective typed =
        TypedObjective.of(
            12, Interaction.SUBSTITUTES, new Range(0.5, 2), (set, z) -> scaled.at(z).value(set));
    assertThat(tested(SOLVER.policy(typed).promise())).contains(Tested.ON_A_SAMPLE);
    assertThat(SOLVER.policy(few).promise()).isEmpty();
    assertThat(SOLVER.withMethod(Method.BRUTE_FORCE).solve(own).promise()).isEmpty();
  }

  @Test
  void withManyItemsTheTestCostsLittleAndStillFindsACommonBreach() {
    ScaledObjective many = Problems.crowded(30, 0.5, 1);
    AtomicLong calls = new AtomicLong();
    ToDoubleFunction<ItemSet> counted =
        set -> {
          calls.incrementAndGet();
          return many.at(0.8).value(set);
        };
    SOLVER.withPromiseTest(false).solve(Objective.substitutes(30, counted));
    long alone = calls.getAndSet(0);
    assertThat(tested(SOLVER.solve(Objective.substitutes(30, counted)).promise()))
        .contains(Tested.ON_A_SAMPLE);
    assertThat(calls.get()).isBetween(alone + 1, alone + alone / 6 + 100);
    // Squeezing sees only the two ends, where nothing pays; in the middle, items help each other.
    assertThatThrownBy(
            () ->
                SOLVER.solve(
                    Objective.substitutes(
                        30, set -> -set.size() + (Math.abs(set.size() - 15) < 5 ? 40 : 0))))
        .hasMessageContaining("declared submodular but is not");
  }

  @Test
  void setsThatAreNotAllowedAreNeverAskedAbout() {
    Objective objective =
        Objective.substitutes(
            14, set -> set.contains(0) && !set.contains(5) ? Math.log(set.size()) : Double.NaN);
    assertThat(tested(SOLVER.withForced(ItemSet.of(0), ItemSet.of(5)).solve(objective).promise()))
        .contains(Tested.IN_FULL);
  }

  @Test
  void roundingWhereRevenueAndCostCancelRaisesNoAlarm() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 60; trial++) {
      int items = new int[] {3, 8, 20}[trial % 3];
      double[] sales = random.doubles(items, 1e7, 1e8).toArray();
      double[] costs = new double[items];
      Arrays.setAll(costs, item -> sales[item] + (random.nextBoolean() ? 1 : -1) * (20 + item));
      Objective additive = Objective.substitutes(items, set -> set.sum(sales) - set.sum(costs));
      assertThat(SOLVER.solve(additive).set().toArray())
          .isEqualTo(IntStream.range(0, items).filter(item -> sales[item] > costs[item]).toArray());
      double[] reach = random.doubles(8, 1, 2).toArray();
      Objective slight =
          Objective.substitutes(
              8, set -> 1e7 * (Math.log(1e7 + set.sum(reach)) - Math.log(1e7)) - 0.5 * set.size());
      assertThat(SOLVER.withMethod(Method.BRANCHING).solve(slight).set().size()).isEqualTo(8);
    }
  }
}
