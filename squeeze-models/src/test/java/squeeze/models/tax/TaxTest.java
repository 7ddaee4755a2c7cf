package squeeze.models.tax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static squeeze.models.Worlds.SETTINGS;
import static squeeze.models.Worlds.assertClose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import squeeze.core.ItemSet;
import squeeze.core.Policy;
import squeeze.core.Solver;
import squeeze.internal.numerics.Grids;
import squeeze.models.FirmProblem;
import squeeze.models.PairCalibration;
import squeeze.models.WorldData;
import squeeze.models.WorldData.OfCountry;
import squeeze.models.WorldData.OfPair;
import squeeze.models.Worlds;
import squeeze.models.internal.location.GravityRegression;
import squeeze.models.tax.TaxEconomy.Country;

class TaxTest {
  private static final int N = 6;
  private static final TaxParameters PARAMETERS = TaxParameters.of(6, 7, 1.2872, 0.7, 0.75);

  private static List<Country> countries(long seed) {
    SplittableRandom r = new SplittableRandom(seed);
    return IntStream.range(0, N)
        .mapToObj(
            c ->
                new Country(
                    r.nextDouble(0.1, 0.35),
                    r.nextDouble(0.95, 1.05),
                    r.nextDouble(0.9, 1.1),
                    r.nextDouble(0.6, 0.9),
                    r.nextDouble(0.9, 1.1),
                    r.nextDouble(0.95, 1.05),
                    (c + 4.5) / 42))
        .toList();
  }

  private static TaxEconomy economy(List<Country> countries) {
    return TaxEconomy.of(
        PARAMETERS, 60, countries, Worlds.costs(N, 1.25, 0.12), Worlds.costs(N, 1.2, 0.05));
  }

  private static TaxEquilibrium converged(TaxEquilibrium equilibrium) {
    assertThat(equilibrium.convergence().converged()).as("%s", equilibrium.convergence()).isTrue();
    return equilibrium;
  }

  private static WorldData dataOf(TaxEquilibrium at) {
    return WorldData.of(N)
        .with(OfCountry.LABOR_FORCE, Grids.vector(N, at::labor))
        .with(OfCountry.FIRMS, Grids.vector(N, at::entrants))
        .with(OfCountry.TAX_RATE, Grids.vector(N, at::taxRate))
        .with(OfPair.TRADE, Grids.matrix(N, N, (from, to) -> 9 * at.trade(from, to)))
        .with(OfPair.AFFILIATES, Grids.matrix(N, N, at::affiliates));
  }

  @Test
  void simulatedPlantsMatchTheClosedForms() {
    TaxEconomy economy = economy(countries(1));
    TaxEquilibrium at = converged(economy.solve(SETTINGS));
    FirmProblem problem = at.firmProblem(0);
    Policy everywhere =
        Solver.standard().withForced(ItemSet.all(N), ItemSet.empty()).policy(problem.objective());
    double[][] closedForm = at.salesUnder(0, everywhere);
    SplittableRandom random = new SplittableRandom(1);
    int draws = 300_000;
    double[] chosen = new double[N];
    double moment = 0;
    for (int draw = 0; draw < draws; draw++) {
      double[] profits =
          Grids.vector(
              N,
              host ->
                  (1 - at.taxRate(host))
                      / 6
                      * at.spending(1)
                      * Math.pow(
                          1.2
                              * at.wage(host)
                              * economy.tradeCost(host, 1)
                              * economy.mpCost(0, host)
                              / (economy.productivity[host]
                                  * Math.pow(-Math.log(random.nextDouble()), -1.0 / 7)
                                  * at.priceIndex(1)),
                          -5));
      chosen[Grids.largest(profits)]++;
      moment += Math.log(profits[Grids.largest(profits)]) / draws;
    }
    double[] afterTax = Grids.vector(N, host -> closedForm[host][1] * (1 - at.taxRate(host)) / 6);
    double total = Arrays.stream(afterTax).sum();
    for (int host = 0; host < N; host++) {
      assertThat(chosen[host] / draws).isCloseTo(afterTax[host] / total, within(0.003));
    }
    // Profit has no finite variance, so its level is compared in logs: Gamma(2/7) and Euler's
    // constant.
    double meanProfit =
        total / at.entrants(0) / problem.productivity().moment(1, 0, Double.POSITIVE_INFINITY);
    assertThat(moment)
        .isCloseTo(Math.log(meanProfit / 3.1491151177599) + 5.0 / 7 * 0.5772156649, within(0.006));
  }

  @Test
  void budgetsBalanceAlsoWhereEntryStops() {
    List<Country> countries = new ArrayList<>(countries(2));
    countries.set(3, new Country(0.2, 1, 0.3, 0.1, 5, 1, countries.get(3).portfolioShare()));
    TaxEconomy economy = economy(countries);
    TaxEquilibrium at = converged(economy.solve(SETTINGS));
    assertThat(at.entrants(3)).isZero();
    assertClose(Grids.sum(N, at::labor), 60, 1e-9);
    assertClose(Grids.sum(N, c -> at.wage(c) * at.labor(c)), 60, 1e-9);
    assertClose(Grids.sum(N, at::spending), 0.7 * (60 + Grids.sum(N, at::taxRevenue)), 1e-9);
    double[] utility =
        Grids.vector(
            N,
            c ->
                economy.amenities[c]
                    * Math.pow((at.labor(c) + at.taxRevenue(c) / at.wage(c)) * at.realWage(c), 0.75)
                    / at.labor(c));
    Arrays.stream(utility).forEach(own -> assertClose(own, utility[0], 1e-9));
  }

  @Test
  void harmonisingKeepsRevenueAndLeavesEqualRatesAlone() {
    TaxEquilibrium uneven = converged(economy(countries(3)).solve(SETTINGS));
    assertClose(
        Grids.sum(N, converged(uneven.harmonize(SETTINGS))::taxRevenue),
        Grids.sum(N, uneven::taxRevenue),
        1e-9);
    TaxEquilibrium even = converged(economy(countries(3)).withRates(c -> 0.25).solve(SETTINGS));
    TaxEquilibrium same = converged(even.harmonize(SETTINGS));
    for (int c = 0; c < N; c++) {
      assertClose(same.taxRate(c), 0.25, 1e-9);
      assertClose(same.entrants(c), even.entrants(c), 1e-8);
    }
  }

  @ParameterizedTest
  @CsvSource({"true,true", "false,false", "true,false", "false,true"})
  void aCalibrationRecoversTheParameters(boolean knowsTradeCosts, boolean knowsMpCosts) {
    TaxEconomy truth = economy(countries(4));
    TaxEquilibrium at = converged(truth.solve(SETTINGS));
    WorldData data =
        dataOf(at)
            .with(OfPair.MP_SALES, Grids.matrix(N, N, at::mpSales))
            .withGravityTerm(Worlds.logDistances(N));
    data = knowsTradeCosts ? data.with(OfPair.TRADE_COST, truth.tradeCosts) : data;
    data = knowsMpCosts ? data.with(OfPair.MP_COST, truth.mpCosts) : data;
    TaxCalibration calibration = TaxCalibration.of(data, PARAMETERS, SETTINGS);
    assertThat(calibration.convergence().converged()).as("%s", calibration.convergence()).isTrue();
    TaxEconomy fitted = calibration.economy();
    for (int c = 0; c < N; c++) {
      for (Function<TaxEconomy, double[]> scaled :
          List.<Function<TaxEconomy, double[]>>of(
              e -> e.productivity, e -> e.minProductivity, e -> e.amenities)) {
        assertClose(
            scaled.apply(fitted)[c] / scaled.apply(fitted)[0],
            scaled.apply(truth)[c] / scaled.apply(truth)[0],
            1e-6);
      }
      assertClose(fitted.tradeCost(2, c), truth.tradeCost(2, c), knowsTradeCosts ? 0 : 1e-6);
      assertClose(fitted.mpCost(2, c), truth.mpCost(2, c), knowsMpCosts ? 0 : 1e-6);
      assertClose(fitted.plantCosts[c], truth.plantCosts[c], 1e-6);
      assertClose(fitted.entryCosts[c], truth.entryCosts[c], 1e-6);
      assertClose(fitted.portfolioShares[c], truth.portfolioShares[c], 1e-6);
    }
  }

  @Test
  void aCalibratedEconomyGivesBackItsDataEvenIfTheFitIsPoor() {
    TaxEquilibrium source = converged(economy(countries(5)).solve(SETTINGS));
    double[][] affiliates =
        Grids.matrix(
            N,
            N,
            (from, to) ->
                from == 2 || from + to == 5
                    ? Double.NaN
                    : source.affiliates(from, to) * (1 + 0.5 * Math.sin(from * N + to)));
    WorldData data =
        dataOf(source)
            .with(OfPair.AFFILIATES, affiliates)
            .with(OfPair.MP_SALES, Grids.matrix(N, N, source::mpSales))
            .withGravityTerm(Worlds.logDistances(N));
    TaxCalibration calibration = TaxCalibration.of(data, PARAMETERS, SETTINGS);
    assertThat(calibration.convergence().converged()).as("%s", calibration.convergence()).isTrue();
    TaxEquilibrium at = converged(calibration.economy().solve(SETTINGS));
    for (int c = 0; c < N; c++) {
      assertClose(at.labor(c), source.labor(c), 1e-7);
      assertClose(at.entrants(c), source.entrants(c), 1e-7);
      assertClose(at.spending(c) / at.spending(0), source.spending(c) / source.spending(0), 1e-7);
    }
  }

  private static double foreignShare(double[][] flows) {
    return 1
        - Grids.sum(N, c -> flows[c][c])
            / Arrays.stream(flows).flatMapToDouble(Arrays::stream).sum();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.2872, 3.3})
  void noisyDataGetTheirForeignSharesAndGravityBack(double shape) {
    TaxEquilibrium source = converged(economy(countries(6)).solve(SETTINGS));
    double[][] trade =
        Grids.matrix(
            N, N, (from, to) -> source.trade(from, to) * (1 + 0.3 * Math.sin(7 * from + to)));
    double[][] sales =
        Grids.matrix(
            N, N, (from, to) -> source.mpSales(from, to) * (1 + 0.3 * Math.cos(from + 5 * to)));
    TaxCalibration calibration =
        TaxCalibration.of(
            dataOf(source)
                .with(OfPair.TRADE, trade)
                .with(OfPair.MP_SALES, sales)
                .withGravityTerm(Worlds.logDistances(N)),
            TaxParameters.of(6, 7, shape, 0.7, 0.75),
            SETTINGS);
    assertThat(calibration.convergence().converged()).as("%s", calibration.convergence()).isTrue();
    TaxEquilibrium at = converged(calibration.economy().solve(SETTINGS));
    assertClose(foreignShare(Grids.matrix(N, N, at::trade)), foreignShare(trade), 1e-7);
    assertThat(foreignShare(Grids.matrix(N, N, at::mpSales)))
        .isCloseTo(foreignShare(sales), within(0.001));
    GravityRegression gravity =
        new GravityRegression(
            N, List.<double[][]>of(Worlds.logDistances(N)), (from, to) -> from != to);
    assertClose(
        gravity.fit(at::trade).estimate(0),
        gravity.fit((from, to) -> trade[from][to]).estimate(0),
        1e-6);
    assertClose(
        gravity.fit(at::mpSales).estimate(0),
        calibration.dataCoefficient(OfPair.MP_SALES, 0),
        1e-6);
    assertClose(
        calibration.modelCoefficient(OfPair.MP_SALES, 0),
        calibration.dataCoefficient(OfPair.MP_SALES, 0),
        1e-6);
  }

  @Test
  void moreAffiliatesThanFirmsCouldHaveAreRefusedAtOnce() {
    TaxEquilibrium source = converged(economy(countries(6)).solve(SETTINGS));
    TaxEconomy costs = economy(countries(6));
    TaxCalibration calibration =
        TaxCalibration.of(
            dataOf(source)
                .with(
                    OfPair.AFFILIATES,
                    Grids.matrix(
                        N,
                        N,
                        (from, to) ->
                            from == 3 ? 2 * source.entrants(3) : source.affiliates(from, to)))
                .with(OfPair.TRADE_COST, costs.tradeCosts)
                .with(OfPair.MP_COST, costs.mpCosts),
            PARAMETERS,
            SETTINGS);
    assertThat(calibration.obstacle().orElseThrow().country()).isEqualTo(3);
    assertThat(calibration.convergence().converged()).isFalse();
  }

  @Test
  void randomStartsFindTheSameCommonRate() {
    TaxEconomy economy = economy(countries(3));
    assertClose(
        converged(
                converged(economy.solveFromRandomStart(1, SETTINGS))
                    .harmonizeFromRandomStart(2, SETTINGS))
            .taxRate(0),
        economy.solve(SETTINGS).harmonize(SETTINGS).taxRate(0),
        1e-8);
  }

  @Test
  void aTopUpGoesToTheHeadquartersAndEveryBudgetHolds() {
    TaxEconomy economy = economy(countries(3)).withTopUpRates(c -> c < 4 ? 0.28 : 0);
    TaxEquilibrium at = converged(economy.solve(SETTINGS));
    Grids.Cell rate =
        (origin, host) ->
            origin == host || origin >= 4 ? at.taxRate(host) : Math.max(0.28, at.taxRate(host));
    assertThat(Grids.sum(N, at::topUpRevenue)).isGreaterThan(1e-3);
    for (int country = 0; country < N; country++) {
      int c = country;
      double topUp =
          Grids.sum(N, host -> (rate.at(c, host) - at.taxRate(host)) * at.mpSales(c, host) / 6);
      assertClose(at.topUpRevenue(c), topUp, 1e-9);
      assertClose(
          at.taxRevenue(c),
          topUp + at.taxRate(c) * Grids.sum(N, origin -> at.mpSales(origin, c)) / 6,
          1e-9);
      assertClose(
          Grids.sum(
              N,
              host ->
                  (1 - rate.at(c, host)) * at.mpSales(c, host) / 6
                      - (host == c
                          ? 0
                          : at.affiliates(c, host) * at.wage(host) * economy.plantCosts[host])),
          at.entrants(c) * at.wage(c) * economy.entryCosts[c],
          1e-8);
      double income = at.wage(c) * at.labor(c) + at.taxRevenue(c);
      assertClose(at.spending(c) / 0.7, 0.75 * income + at.capitalistIncome(c), 1e-9);
      assertClose(
          at.realIncome(c),
          income / at.labor(c) / Math.pow(at.wage(c), 0.3) / Math.pow(at.priceIndex(c), 0.7),
          1e-12);
      assertClose(
          at.utility(),
          economy.amenities[c] * Math.pow(at.realIncome(c) * at.labor(c), 0.75) / at.labor(c),
          1e-9);
    }
    assertClose(
        economy.solveFrom(economy(countries(3)).solve(SETTINGS), SETTINGS).wage(2),
        at.wage(2),
        1e-8);
  }

  @Test
  void aCoalitionKeepsItsOwnRevenueAndLeavesOtherRatesAlone() {
    TaxEconomy economy = economy(countries(3));
    TaxEquilibrium before = converged(economy.solve(SETTINGS));
    TaxEquilibrium after =
        converged(before.harmonize(economy, ItemSet.of(1, 4), OptionalLong.empty(), SETTINGS));
    assertClose(
        after.taxRevenue(1) + after.taxRevenue(4),
        before.taxRevenue(1) + before.taxRevenue(4),
        1e-9);
    assertThat(after.taxRate(1)).isEqualTo(after.taxRate(4));
    assertThat(after.taxRate(0)).isEqualTo(before.taxRate(0));
    assertClose(
        converged(economy.withRates(after::taxRate).solveFrom(after, SETTINGS)).labor(1),
        after.labor(1),
        1e-8);
  }

  @Test
  void aFitToPairsHasTheCounterfactualsOfTheEconomyThatMadeTheData() {
    TaxEconomy truth =
        economy(countries(3))
            .withPlantCostFactors(
                Grids.matrix(N, N, (origin, host) -> 1 + 0.3 * Math.sin(origin + 2 * host)));
    TaxEquilibrium at = converged(truth.solve(SETTINGS));
    PairCalibration<TaxEconomy> fit =
        TaxCalibration.ofPairs(
            dataOf(at).with(OfPair.MP_SALES, Grids.matrix(N, N, at::mpSales)),
            PARAMETERS,
            SETTINGS);
    assertClose(fit.meanWage(), 9, 1e-8);
    assertThat(fit.targets())
        .allSatisfy(target -> assertClose(target.model(), target.data(), 1e-9));
    TaxEquilibrium again = converged(fit.economy().solve(SETTINGS));
    TaxEquilibrium wanted = converged(at.harmonize(SETTINGS));
    TaxEquilibrium found = converged(again.harmonize(SETTINGS));
    for (int c = 0; c < N; c++) {
      assertClose(
          found.realIncome(c) / again.realIncome(c), wanted.realIncome(c) / at.realIncome(c), 1e-8);
      assertClose(found.entrants(c), wanted.entrants(c), 1e-7);
    }
  }
}
