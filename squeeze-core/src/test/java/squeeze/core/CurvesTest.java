package squeeze.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import squeeze.internal.numerics.Grids;

/** Policies of payoffs that do not scale, and best prices, against enumeration and closed forms. */
class CurvesTest {
  private static final int ITEMS = 7;
  private static final int MARKETS = 3;
  private static final Range TYPES = new Range(0.4, 25);

  static Stream<UnaryOperator<Term>> profits() {
    Term price = Pricing.share(ITEMS).times(20);
    Term demand = price.times(-1).plus(1.5).max(0);
    Term low = price.times(0.15);
    Term logit = low.times(-2).plus(2).exp();
    return Stream.of(
        cost -> cost.times(-1).plus(1.5).max(0).power(2).times(0.25),
        cost -> cost.times(-3).plus(1).exp().lambertW(),
        cost -> cost.times(-3).plus(2).normalCdf().times(0.5),
        cost -> cost.times(-0.3).plus(0.6).max(0).times(-1).max(-0.4).times(-1),
        cost ->
            cost.times(-1)
                .exp()
                .minus(cost.times(-2).exp().times(0.3))
                .max(cost.times(-9).exp().plus(-0.5).abs().times(0.1)),
        cost -> new Pricing(demand.times(-1), price.times(demand)).best(cost, new int[MARKETS]),
        cost ->
            new Pricing(logit.times(-0.2), low.times(logit).times(0.2))
                .best(cost, new int[MARKETS])
                .max(0));
  }

  @ParameterizedTest
  @MethodSource("profits")
  void everyIntervalIsProvedAndBestThroughout(UnaryOperator<Term> profit) {
    for (int seed = 0; seed < 3; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double[][] pulls =
          Grids.matrix(ITEMS, MARKETS, (item, market) -> Math.pow(random.nextDouble(1, 4), -4));
      double[] costs = random.doubles(ITEMS, 0.4, 1.2).toArray();
      pulls[1] = pulls[0];
      costs[1] = costs[0];
      Term unitCost = Term.sums(pulls).power(-0.25);
      UnaryOperator<Term> payoff =
          cost -> profit.apply(cost).total().times(30).minus(Term.sum(costs));
      DoubleFunction<Term> atType = type -> payoff.apply(unitCost.times(1 / type));
      List<Constraint> cap =
          seed == 2 ? List.of(Constraint.count(ItemSet.all(ITEMS), 0, 3)) : List.of();
      Solver solver = Solver.standard().withConstraints(cap);
      Policy policy =
          solver.policy(
              new Curves(
                  TYPES,
                  atType,
                  payoff.apply(unitCost.times(Term.unknown(ITEMS, TYPES).power(-1)))));
      assertThat(policy.status()).isEqualTo(Status.OPTIMAL);
      assertThat(policy.intervals()).hasSizeGreaterThan(1);
      for (Policy.Interval interval : policy.intervals()) {
        for (int step = 0; step <= 3; step++) {
          Term own =
              atType.apply(interval.from() * Math.pow(interval.to() / interval.from(), step / 3.0));
          double best =
              LongStream.range(0, 1 << ITEMS)
                  .mapToObj(bits -> ItemSet.copyOf(BitSet.valueOf(new long[] {bits})))
                  .filter(solver::allows)
                  .mapToDouble(set -> own.at(set)[0])
                  .max()
                  .orElseThrow();
          assertThat(own.at(interval.set())[0]).isCloseTo(best, within(1e-9));
        }
      }
    }
  }

  @Test
  void aNarrowBandIsFoundAndAJumpIsPassed() {
    Range types = new Range(1, 9);
    UnaryOperator<Term> payoff =
        z ->
            Term.members(2, new int[] {0})
                .times(z.plus(-3.3).power(2).times(-1e4).plus(1))
                .plus(
                    Term.members(2, new int[] {1})
                        .times(z.above(new double[] {5}, false).plus(-0.5)));
    Policy policy =
        Solver.standard()
            .policy(
                new Curves(
                    types,
                    type -> payoff.apply(Term.constant(2, type)),
                    payoff.apply(Term.unknown(2, types))));
    assertThat(policy.status()).isEqualTo(Status.OPTIMAL);
    assertThat(policy.intervals().stream().mapToDouble(Policy.Interval::from).toArray())
        .containsExactly(new double[] {1, 3.29, 3.31, 5}, within(1e-9));
  }

  @Test
  void aBestPriceHasItsClosedFormUnderCes() {
    Term price = Pricing.share(1).times(50);
    Pricing ces = new Pricing(price.power(-4).times(-1), price.power(-3));
    for (double cost : new double[] {0.01, 1, 30}) {
      assertThat(50 * ces.bestShare(0, cost)).isCloseTo(4 * cost / 3, withinPercentage(1e-9));
    }
    assertThat(ces.bestShare(0, 45)).isEqualTo(1);
  }

  /** With demand that may be negative, the best value first falls with the cost and then rises. */
  @Test
  void aBestValueThatTurnsIsSolvedExactly() {
    Term u = Pricing.share(ITEMS).plus(-0.5).times(8);
    SplittableRandom random = new SplittableRandom(3);
    Term sum = Term.sum(random.doubles(ITEMS, -1, 1).toArray());
    Term payoff =
        new Pricing(u, u.power(2).times(-0.5))
            .best(sum, new int[1])
            .times(-1)
            .plus(Term.sum(random.doubles(ITEMS, -0.2, 0.2).toArray()));
    assertThat(Solver.standard().solve(payoff.objective()).set())
        .isEqualTo(
            Solver.standard().withMethod(Method.BRUTE_FORCE).solve(payoff.objective()).set());
  }

  @Test
  void functionsOfOneSumAreSolvedAsByEnumeration() {
    for (int seed = 0; seed < Integer.getInteger("curves", 120); seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int items = 10;
      Term sums =
          Term.sums(
              Grids.matrix(
                  items,
                  4,
                  (item, market) ->
                      random.nextInt(5) == 0 ? 0 : Math.exp(1.5 * random.nextGaussian())));
      double scale = Math.exp(random.nextGaussian());
      Term margin = sums.power(-random.nextDouble(0.1, 1)).times(-scale).plus(1).max(0);
      Term profit =
          List.of(
                  margin.power(2),
                  margin.times(margin),
                  margin,
                  sums.times(scale / 4).plus(-2).normalCdf(),
                  sums.times(scale).lambertW())
              .get(seed % 5);
      Objective payoff =
          profit.total().minus(Term.sum(random.doubles(items, 0, 0.5).toArray())).objective();
      assertThat(Solver.standard().withThreads(1).solve(payoff).value())
          .as("seed %d", seed)
          .isCloseTo(
              Solver.standard().withMethod(Method.BRUTE_FORCE).solve(payoff).value(),
              within(1e-12));
    }
  }
}
