package squeeze.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/** Payoffs over paths and trees, against backward induction and enumeration. */
class PeriodsTest {
  private static final int SEEDS = Integer.getInteger("periods", 80);
  private static final Solver SOLVER = Solver.standard().withThreads(1);

  private static void forEach(
      int seeds, int items, int periods, BiConsumer<Histories, Solver> test) {
    for (int seed = 0; seed < seeds; seed++) {
      Histories own = new Histories(seed, items, periods);
      Solver solver = SOLVER.withConstraints(own.constraints);
      try {
        test.accept(own, solver);
      } catch (NoAllowedSetException none) {
        assertThat(own.best(1)).as("seed %d", seed).isEqualTo(Double.NEGATIVE_INFINITY);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed + ": " + own.revenue.explain(), e);
      }
    }
  }

  private static void assertBest(Histories own, Solver solver) {
    Solution solution = solver.solve(own.payoff().objective());
    double best = own.best(1);
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(new double[] {solution.value(), own.value(solution.set(), 1)})
        .containsExactly(new double[] {best, best}, within(1e-10));
  }

  @Test
  void theBestPathsAreThoseOfBackwardInduction() {
    forEach(SEEDS, 5, 9, PeriodsTest::assertBest);
    forEach(SEEDS, 8, 5, PeriodsTest::assertBest);
    forEach(SEEDS / 20, 10, 4, PeriodsTest::assertBest);
  }

  @Test
  void tiesAreThoseOfEnumeration() {
    forEach(
        SEEDS / 2,
        3,
        4,
        (own, solver) -> {
          Objective payoff = own.payoff().objective();
          Solution first = solver.solve(payoff);
          double best = own.best(1);
          List<ItemSet> ties =
              Problems.allSets(12).stream()
                  .filter(set -> own.value(set, 1) > best - 1e-11)
                  .sorted((a, b) -> a.equals(b) ? 0 : a.winsTieWith(b) ? -1 : 1)
                  .toList();
          assertThat(first.set()).isEqualTo(ties.get(0));
          assertThat(solver.withMethod(Method.BRUTE_FORCE).solve(payoff).set())
              .isEqualTo(ties.get(0));
          assertThat(solver.solveAll(payoff, 5000)).isEqualTo(ties);
        });
  }

  @Test
  void aSearchThatIsStoppedBoundsTheBestValue() {
    forEach(
        SEEDS / 2,
        8,
        4,
        (own, solver) -> {
          for (int patience : new int[] {0, 5, 50, 500}) {
            int[] asked = {0};
            try {
              Solution solution =
                  solver
                      .withCancellation(() -> asked[0]++ > patience)
                      .solve(own.payoff().objective());
              assertThat(own.value(solution.set(), 1))
                  .isFinite()
                  .isCloseTo(solution.value(), within(1e-10));
              assertThat(solution.bound()).isGreaterThan(own.best(1) - 1e-10);
            } catch (CancellationException beforeAnySet) {
              assertThat(
                      own.value(ItemSet.empty(), 1) == Double.NEGATIVE_INFINITY
                          || !own.constraints.isEmpty())
                  .isTrue();
            }
          }
        });
  }

  @Test
  void eachIntervalIsBestAtBothItsEnds() {
    forEach(
        SEEDS / 4,
        5,
        4,
        (own, solver) -> {
          Policy policy =
              solver.policy(
                  new Lines(own.revenue, Term.sum(own.costs).times(-1), new Range(0.1, 5)));
          assertThat(policy.status()).isEqualTo(Status.OPTIMAL);
          for (Policy.Interval interval : policy.intervals()) {
            for (double type : new double[] {interval.from(), interval.to()}) {
              assertThat(own.value(interval.set(), type)).isCloseTo(own.best(type), within(1e-9));
            }
          }
        });
  }

  @Test
  void aClaimedClassHoldsAndMarginalsAreDifferences() {
    for (int seed = 0; seed < SEEDS / 2; seed++) {
      Term payoff = new Histories(seed, 3, 2).payoff();
      if (Double.isFinite(payoff.at(ItemSet.empty())[0])) {
        assertThat(Checker.standard().check(payoff.objective()).counterexample())
            .as("seed %d", seed)
            .isEmpty();
      }
    }
  }

  @Test
  void aTermOrAConstraintMayNotSkipAPeriod() {
    Periods three = Periods.of(new int[] {-1, 0, 1}, 1);
    assertThat(three.throughout(ItemSet.of(0))).isEqualTo(ItemSet.of(0, 1, 2));
    Term all = Term.sum(new double[] {1, 1, 1});
    assertThatThrownBy(() -> all.power(2).over(three).objective())
        .hasMessageContaining("may span only a period and the one before");
    assertThatThrownBy(
            () ->
                SOLVER
                    .withConstraints(List.of(Constraint.count(ItemSet.of(0, 2), 0, 1)))
                    .solve(all.over(three).objective()))
        .hasMessageContaining("may span only a period and the one before");
    assertThatThrownBy(() -> Periods.of(new int[] {-1, 1}, 1))
        .hasMessageContaining("must follow an earlier one");
  }
}
