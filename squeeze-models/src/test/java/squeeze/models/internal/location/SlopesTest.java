package squeeze.models.internal.location;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static squeeze.models.Worlds.SETTINGS;
import static squeeze.models.Worlds.assertClose;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import squeeze.core.ItemSet;
import squeeze.internal.numerics.Grids;
import squeeze.models.Worlds;

class SlopesTest {
  private static final int N = 9;
  private static final double ELASTICITY = -2.5;

  /** The shifts are those of the log sizes, and then of the log wages. */
  private static Geography geography(
      double exponent, boolean forced, double openness, double[] shifts) {
    SplittableRandom random = new SplittableRandom(7);
    return new Geography(
        new Geography.Rules(exponent, 1.4, forced),
        Grids.vector(N, market -> random.nextDouble(1, 3) * Math.exp(shifts[market])),
        Geography.padded(N, (host, market) -> host == market ? 1 : openness * random.nextDouble()),
        Grids.matrix(
            N,
            N,
            (origin, host) ->
                Math.pow(random.nextDouble(), 2) * Math.exp(ELASTICITY * shifts[N + host])),
        Grids.matrix(
            N,
            N,
            (origin, host) -> Math.pow(random.nextDouble(0.3, 2), 3) * Math.exp(shifts[N + host])),
        Grids.vector(N, origin -> random.nextDouble(0.02, 0.3)),
        Grids.matrix(N, N, (origin, host) -> random.nextDouble(4, 7)),
        new Tally(
            Grids.matrix(N, N, (origin, host) -> random.nextDouble()),
            Geography.padded(N, (host, market) -> random.nextDouble()),
            Grids.matrix(
                N, N, (origin, host) -> random.nextDouble() * Math.exp(shifts[N + host]))));
  }

  @ParameterizedTest
  @CsvSource({
    "0.25,false,0.9",
    "0.7,true,0.5",
    "1.5,false,0.5",
    "3.9,false,0.1",
    "0.25,false,1e-30",
    "0.5,false,0"
  })
  void theyAreTheDifferencesOfPoliciesSolvedAfresh(
      double exponent, boolean forced, double openness) {
    double[] entrants = Grids.vector(N, origin -> 1 + origin);
    Function<double[], Firms> firms =
        shifts -> Firms.choose(geography(exponent, forced, openness, shifts), false, SETTINGS);
    Slopes slopes = Slopes.of(firms.apply(new double[2 * N]), entrants, ELASTICITY, SETTINGS);
    Slopes ofLevy = Slopes.ofLevy(firms.apply(new double[2 * N]), entrants, ELASTICITY, SETTINGS);
    for (int k = 0; k < 2 * N; k++) {
      int moved = k;
      Totals above =
          Totals.of(firms.apply(Grids.vector(2 * N, at -> at == moved ? 1e-6 : 0)), entrants);
      Totals below =
          Totals.of(firms.apply(Grids.vector(2 * N, at -> at == moved ? -1e-6 : 0)), entrants);
      int column = k < N ? k : slopes.width + k - N;
      Map.<double[][], Function<Totals, double[]>>of(
              slopes.production,
              Totals::production,
              slopes.sold,
              Totals::sold,
              slopes.plants,
              Totals::plants,
              slopes.profits,
              Totals::profits,
              ofLevy.production,
              own -> own.levied().byHost(),
              ofLevy.sold,
              own -> own.levied().byMarket(),
              ofLevy.plants,
              own -> own.levied().onPlants(),
              ofLevy.byOrigin,
              own -> own.levied().byOrigin())
          .forEach(
              (exact, part) -> {
                for (int c = 0; c < N; c++) {
                  assertThat(exact[c][column])
                      .isCloseTo(
                          (part.apply(above)[c] - part.apply(below)[c]) / 2e-6,
                          within(1e-6 * Math.abs(part.apply(above)[c])));
                }
              });
    }
  }

  @Test
  void salesKeepTheirDigitsWhenAHostLeavesAMarketNearlyEmpty() {
    Geography geography = geography(0.25, false, 1e-30, new double[2 * N]);
    FirmPlan plan =
        new FirmPlan(
            0,
            new ItemSet[] {ItemSet.of(1), ItemSet.of(2)},
            new double[] {0, 2 * geography.leastScales[0]});
    double scaleBelow = geography.leastScales[0] * 1.4 / 0.4 * (1 - Math.pow(2, -0.4));
    assertClose(
        new Sales(geography, plan, false, true).byHostAndMarket[1][1],
        scaleBelow
            * geography.salesPerProfit[0][1]
            * geography.sizes[1]
            * Math.pow(geography.weights[0][1], 0.25),
        1e-12);
  }

  @Test
  void theDenseFitOfAFlowIsThatOfPpml() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] distance = Worlds.logDistances(N);
    double[][] flow =
        Grids.matrix(
            N,
            N,
            (from, to) -> Math.exp(from - 2 * to - 3 * distance[from][to] + random.nextGaussian()));
    GravityRegression regression =
        new GravityRegression(
            N,
            List.of(
                distance,
                Grids.matrix(N, N, (from, to) -> from),
                Grids.matrix(N, N, (from, to) -> from * to % 2)),
            (from, to) -> from != to && to != 4);
    Grids.Cell moved = (from, to) -> flow[from][to] * (1 + 0.1 * Math.sin(from * to));
    GravityRegression.Fit dense = regression.refit((from, to) -> flow[from][to]);
    GravityRegression.Fit general = regression.fit((from, to) -> flow[from][to]);
    assertThat(dense.estimate(1)).isNaN();
    for (int term : new int[] {0, 2}) {
      assertClose(dense.estimate(term), general.estimate(term), 1e-9);
      assertClose(dense.estimatesNear(moved)[term], general.estimatesNear(moved)[term], 1e-7);
    }
  }
}
