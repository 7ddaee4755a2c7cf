package squeeze.models.multinational;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static squeeze.models.Worlds.SETTINGS;
import static squeeze.models.Worlds.assertClose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import squeeze.core.Method;
import squeeze.core.Objective;
import squeeze.core.Objectives;
import squeeze.core.Policy;
import squeeze.core.ScaledObjective;
import squeeze.core.Solver;
import squeeze.core.TypeDistribution;
import squeeze.internal.numerics.Grids;
import squeeze.models.Convergence;
import squeeze.models.FirmProblem;
import squeeze.models.FirmProblems;
import squeeze.models.PairCalibration;
import squeeze.models.WorldData;
import squeeze.models.WorldData.OfCountry;
import squeeze.models.WorldData.OfPair;
import squeeze.models.Worlds;
import squeeze.models.multinational.MultinationalEconomy.Country;

class MultinationalTest {
  private static final int N = 7;
  private static final double[][] TRADE = Worlds.costs(N, 1.6, 0.3);

  private static Elasticities elasticities(double interaction) {
    return new Elasticities(4, 1 + 3 / interaction, 4.95);
  }

  private static List<Country> countries(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return Stream.generate(
            () ->
                new Country(
                    random.nextDouble(5, 20),
                    random.nextDouble(0.9, 1.2),
                    random.nextDouble(0.95, 1.05),
                    random.nextDouble(0.9, 1.1)))
        .limit(N)
        .toList();
  }

  private static double[][] mpCosts(double interaction) {
    double[][] costs = Worlds.costs(N, 1.15 + interaction * interaction / 2, 0.1);
    costs[0][3] = Double.POSITIVE_INFINITY;
    return costs;
  }

  private static MultinationalEconomy economy(
      double interaction, List<Country> countries, double fixedCost) {
    return MultinationalEconomy.of(
        elasticities(interaction),
        countries,
        TRADE,
        mpCosts(interaction),
        Grids.scaleColumns(Worlds.costs(N, 4, 0.2), Grids.vector(N, host -> fixedCost)));
  }

  private static MultinationalEquilibrium solved(MultinationalEconomy economy) {
    MultinationalEquilibrium equilibrium = economy.solve(SETTINGS);
    assertThat(equilibrium.convergence().converged()).as("%s", equilibrium.convergence()).isTrue();
    return equilibrium;
  }

  /**
   * Rebuilds each firm's problem from the paper's equations, and integrates a brute-force policy.
   */
  private static void assertEquilibrium(MultinationalEconomy economy, MultinationalEquilibrium at) {
    double epsilon = economy.elasticities().epsilon();
    double[] labor = economy.labor;
    double[] demand = new double[N];
    double[] subsidies = new double[N];
    for (int i = 0; i < N; i++) {
      int origin = i;
      double[][] potentials =
          Grids.matrix(
              N,
              N,
              (host, market) ->
                  Math.pow(
                      economy.mpCost(origin, host)
                          * at.wage(host)
                          / economy.productivity[host]
                          * economy.tradeCost(host, market)
                          * (1 + economy.tariff(host, market)),
                      1 - epsilon));
      double[] sizes =
          Grids.vector(
              N, market -> at.income(market) / 4 * Math.pow(0.75 * at.priceIndex(market), 3));
      double[] costs =
          Grids.vector(
              N,
              host ->
                  potentials[host][host] == 0
                      ? Double.POSITIVE_INFINITY
                      : at.wage(host)
                          * economy.fixedCost(origin, host)
                          * (1 - economy.plantSubsidy(origin, host)));
      Objective variable = Objectives.ces(economy.elasticities().interaction(), sizes, potentials);
      Policy policy =
          Solver.standard()
              .withMethod(Method.BRUTE_FORCE)
              .policy(ScaledObjective.of(variable, costs).withTypeExponent(3));
      TypeDistribution types = TypeDistribution.pareto(economy.minProductivity[origin], 4.95);
      double profit =
          policy.integrate(types, 3, variable::value)
              - policy.integrate(types, 0, set -> set.sum(costs));
      double entryCost = at.wage(origin) * economy.entryCosts[origin];
      if (at.entrants(origin) > 0) {
        assertClose(profit, entryCost, 1e-9);
      } else {
        assertThat(profit).isLessThan(entryCost);
      }
      demand[origin] += at.entrants(origin) * entryCost;
      for (int l = 0; l < N; l++) {
        int host = l;
        double sales =
            4
                * at.entrants(origin)
                * policy.integrate(
                    types,
                    3,
                    set ->
                        !set.contains(host)
                            ? 0
                            : Grids.sum(
                                N,
                                market ->
                                    potentials[host][market] == 0
                                        ? 0
                                        : sizes[market]
                                            * potentials[host][market]
                                            * Math.pow(
                                                set.stream()
                                                    .mapToDouble(other -> potentials[other][market])
                                                    .sum(),
                                                economy.elasticities().interaction() - 1)));
        assertClose(at.mpSales(origin, host), sales, 1e-9);
        assertClose(
            at.affiliates(origin, host), at.entrants(origin) * policy.share(types, host), 1e-9);
        double plants =
            at.affiliates(origin, host) * at.wage(host) * economy.fixedCost(origin, host);
        demand[host] +=
            plants
                + 0.75
                    * Grids.sum(
                        N,
                        market ->
                            at.sales(origin, host, market) / (1 + economy.tariff(host, market)));
        subsidies[host] += plants * economy.plantSubsidy(origin, host);
      }
    }
    for (int c = 0; c < N; c++) {
      int market = c;
      assertClose(demand[c], at.wage(c) * labor[c], 1e-9);
      assertClose(Grids.sum(N, host -> at.trade(host, market)), at.income(c), 1e-9);
      double revenue =
          Grids.sum(
              N,
              host ->
                  0.75
                      * at.trade(host, market)
                      * economy.tariff(host, market)
                      / (1 + economy.tariff(host, market)));
      assertClose(at.tariffRevenue(c), revenue, 1e-9);
      assertClose(at.subsidies(c), subsidies[c], 1e-9);
      assertClose(
          at.income(c), at.wage(c) * labor[c] + revenue - subsidies[c] + economy.deficit(c), 1e-9);
    }
    assertClose(Grids.sum(N, c -> at.wage(c) * labor[c]), Arrays.stream(labor).sum(), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.25, 2.0 / 3, 1, 1.5, 3.9})
  void everyMarketClearsFromAColdStart(double interaction) {
    for (int seed = 0; seed < 6; seed++) {
      MultinationalEconomy economy = economy(interaction, countries(seed), seed % 3);
      assertEquilibrium(economy, solved(economy));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.25, 2.0 / 3, 1.5, 3.9})
  void entryCanStop(double interaction) {
    List<Country> countries = new ArrayList<>(countries(1));
    countries.set(2, new Country(3, 1, 0.3, 20));
    MultinationalEconomy economy =
        MultinationalEconomy.of(
            elasticities(interaction),
            countries,
            TRADE,
            Worlds.costs(N, 1.1, 0.05),
            Worlds.costs(N, 1.5, 0));
    MultinationalEquilibrium equilibrium = solved(economy);
    assertThat(equilibrium.entrants(2)).isZero();
    assertEquilibrium(economy, equilibrium);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2.0 / 3, 1.5})
  void theChannelsSumToWelfare(double interaction) {
    MultinationalEconomy economy = economy(interaction, countries(2), 1);
    MultinationalEquilibrium baseline = solved(economy);
    for (MultinationalEconomy other :
        List.of(economy.inMpAutarky(), economy(interaction, countries(3), 1))) {
      MultinationalEquilibrium scenario = solved(other);
      for (int c = 0; c < N; c++) {
        assertClose(
            scenario.changeFrom(baseline, c).welfare(),
            100
                * Math.log(
                    scenario.wage(c)
                        / scenario.priceIndex(c)
                        * baseline.priceIndex(c)
                        / baseline.wage(c)),
            1e-9);
        assertThat(scenario.changeFrom(baseline, c).unexplained()).isCloseTo(0, within(1e-9));
      }
    }
  }

  @Test
  void unitsOrderAndThreadsDoNotMatter() {
    MultinationalEconomy economy = economy(2.0 / 3, countries(4), 1);
    List<Country> reversed =
        IntStream.range(0, N)
            .mapToObj(c -> countries(4).get(N - 1 - c))
            .map(
                c ->
                    new Country(
                        1e6 * c.labor(),
                        50 * c.productivity(),
                        c.minProductivity() / 7,
                        1e3 * c.entryCost()))
            .toList();
    MultinationalEquilibrium other =
        solved(
            MultinationalEconomy.of(
                economy.elasticities(),
                reversed,
                Grids.matrix(N, N, (a, b) -> economy.tradeCost(N - 1 - a, N - 1 - b)),
                Grids.matrix(N, N, (a, b) -> economy.mpCost(N - 1 - a, N - 1 - b)),
                Grids.matrix(N, N, (a, b) -> 1e3 * economy.fixedCost(N - 1 - a, N - 1 - b))));
    MultinationalEquilibrium one = economy.solve(SETTINGS.withThreads(1));
    MultinationalEquilibrium two = economy.solve(SETTINGS.withThreads(2));
    for (int c = 0; c < N; c++) {
      assertClose(other.wage(N - 1 - c), one.wage(c), 1e-8);
      assertClose(other.mpSales(N - 2, N - 1 - c), 1e6 * one.mpSales(1, c), 1e-7);
      assertThat(two.wage(c)).isEqualTo(one.wage(c));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {2.0 / 3, 1.5})
  void aCalibrationRecoversTheParameters(double interaction) {
    MultinationalEconomy truth = economy(interaction, countries(5), 2);
    MultinationalEquilibrium at = solved(truth);
    WorldData data =
        WorldData.of(N)
            .with(OfCountry.GDP, Grids.vector(N, c -> 3 * at.wage(c) * truth.labor[c]))
            .with(OfCountry.EMPLOYMENT, truth.labor)
            .with(OfCountry.FIRMS, Grids.vector(N, c -> at.affiliates(c, c)))
            .with(OfCountry.SURVIVAL, Grids.vector(N, at::survival))
            .with(OfPair.TRADE, Grids.matrix(N, N, at::trade))
            .with(OfPair.MP_SALES, Grids.matrix(N, N, at::mpSales))
            .with(
                OfPair.AFFILIATES,
                Grids.matrix(
                    N,
                    N,
                    (from, to) -> from == 4 && to == 1 ? Double.NaN : at.affiliates(from, to)))
            .withGravityTerm(Worlds.logDistances(N))
            .withGravityTerm(new double[N][N]);
    double[][] havens =
        Grids.matrix(N, N, (from, to) -> at.mpSales(from, to) * (from == 1 && to != 1 ? 1e4 : 1));
    double[] poor = Grids.vector(N, c -> at.wage(c) * truth.labor[c] / (c == 1 ? 10 : 1));
    assertThat(
            MultinationalCalibration.of(
                    data.with(OfPair.MP_SALES, havens).with(OfCountry.GDP, poor),
                    truth.elasticities(),
                    SETTINGS)
                .obstacle()
                .orElseThrow()
                .country())
        .isEqualTo(1);
    MultinationalCalibration calibration =
        MultinationalCalibration.of(data, truth.elasticities(), SETTINGS);
    assertThat(calibration.convergence().converged()).as("%s", calibration.convergence()).isTrue();
    MultinationalEconomy fitted = calibration.economy();
    assertClose(calibration.costElasticity(Flow.AFFILIATES, 0), 0.2, 1e-6);
    assertThat(calibration.dataCoefficient(Flow.TRADE, 1)).isNaN();
    for (int c = 0; c < N; c++) {
      assertClose(
          fitted.productivity[c] / fitted.productivity[0],
          truth.productivity[c] / truth.productivity[0],
          1e-6);
      assertClose(
          fitted.minProductivity[c] / fitted.minProductivity[0],
          truth.minProductivity[c] / truth.minProductivity[0],
          1e-6);
      assertClose(fitted.entryCosts[c], truth.entryCosts[c], 1e-6);
      assertClose(fitted.tradeCost(1, c), truth.tradeCost(1, c), 1e-6);
      assertClose(fitted.mpCost(1, c), truth.mpCost(1, c), 1e-6);
      assertClose(fitted.fixedCost(1, c), truth.fixedCost(1, c), 1e-6);
    }
    assertThat(fitted.mpCost(0, 3)).isInfinite();
  }

  @Test
  void aCancelledSolveIsNotCalledConverged() {
    assertThat(
            economy(1.5, countries(1), 1)
                .solve(SETTINGS.withCancellation(() -> true))
                .convergence()
                .state())
        .isEqualTo(Convergence.State.LIMIT);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.25, 2.0 / 3, 1.5, 3.9})
  void nearlyClosedEconomiesSolveFromAnyStart(double interaction) {
    for (double factor : new double[] {1000, Double.POSITIVE_INFINITY}) {
      MultinationalEconomy economy =
          MultinationalEconomy.of(
              elasticities(interaction),
              countries(2),
              Grids.matrix(N, N, (from, to) -> from == to ? 1 : factor * TRADE[from][to]),
              mpCosts(interaction),
              Worlds.costs(N, 4, 0.2));
      MultinationalEquilibrium at = solved(economy);
      assertEquilibrium(economy, at);
      MultinationalEquilibrium other = economy.solveFromRandomStart(1, SETTINGS);
      assertClose(other.wage(2) / other.priceIndex(2), at.wage(2) / at.priceIndex(2), 1e-7);
    }
  }

  @Test
  void salesOnAGridAreThoseOfSolvingAtEachOfItsTypes() {
    MultinationalEconomy economy = economy(0.5, countries(3), 1);
    SyntheticCountries drawn = SyntheticCountries.draw(economy, solved(economy), 30, 1);
    FirmProblems firms = drawn.largest(10);
    FirmProblem problem = firms.firmProblem(4);
    double[] grid = Grids.vector(40, k -> problem.typeExceededBy(Math.pow(0.7, k + 0.01)));
    double[][] solvedAtEach =
        firms.salesUnder(4, Solver.standard().gridPolicy(problem.objective(), grid));
    double[][] readOff = firms.salesOnGrid(4, problem.policy(Solver.standard()), grid);
    assertThat(Grids.sum(10, host -> Math.signum(readOff[host][0]))).isGreaterThan(1);
    for (int host = 0; host < 10; host++) {
      assertClose(readOff[host][0], solvedAtEach[host][0], 1e-9);
    }
    assertThat(drawn.largest(30).firmProblem(4).objective().fixedCosts())
        .startsWith(problem.objective().fixedCosts());
  }

  private static MultinationalEconomy withRandomBudget(MultinationalEconomy economy, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return economy.withBudget(
        Grids.matrix(N, N, (host, market) -> random.nextDouble(-0.1, 0.4)),
        Grids.matrix(N, N, (origin, host) -> origin == host ? 0 : random.nextDouble(-0.3, 0.7)),
        new double[] {0.3, -0.2, 0, 0.1, -0.1, -0.1, 0});
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.25, 2.0 / 3, 1.5})
  void everyBudgetHoldsFromAColdStartAndFromAnotherPolicy(double interaction) {
    MultinationalEconomy plain = economy(interaction, countries(2), 1);
    MultinationalEquilibrium baseline = solved(plain);
    MultinationalEquilibrium last = baseline;
    for (int seed = 0; seed < 4; seed++) {
      MultinationalEconomy economy = withRandomBudget(plain, seed);
      MultinationalEquilibrium cold = solved(economy);
      last = economy.solveFrom(last, SETTINGS);
      assertThat(last.convergence().converged()).isTrue();
      assertEquilibrium(economy, cold);
      for (int c = 0; c < N; c++) {
        assertClose(last.income(c), cold.income(c), 1e-8);
        MultinationalEquilibrium.WelfareChange change = cold.changeFrom(baseline, c);
        assertClose(
            change.welfare(),
            100
                * Math.log(
                    cold.income(c)
                        / cold.priceIndex(c)
                        / baseline.income(c)
                        * baseline.priceIndex(c)),
            1e-9);
        if (interaction > 0.5 && cold.entrants(c) > 0) {
          assertThat(Math.abs(change.unexplained())).isLessThan(1e-7);
        }
      }
    }
    assertThatThrownBy(
            () -> plain.withBudget(new double[N][N], new double[N][N], Grids.filled(N, 1)))
        .hasMessageContaining("must sum to 0");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.25, 2.0 / 3, 1.5})
  void aFitToPairsHasTheCounterfactualsOfTheEconomyThatMadeTheData(double interaction) {
    double[][] tariffs =
        Grids.matrix(N, N, (host, market) -> host == market ? 0 : 0.02 * (1 + host % 3));
    double[] deficits = {0.3, -0.2, 0, 0.1, -0.1, -0.1, 0};
    MultinationalEconomy truth =
        economy(interaction, countries(2), 1).withBudget(tariffs, new double[N][N], deficits);
    MultinationalEquilibrium at = solved(truth);
    // Neither the unit of money nor the data's wages bear on a counterfactual.
    WorldData data =
        WorldData.of(N)
            .with(OfCountry.GDP, Grids.vector(N, c -> 3 + c))
            .with(OfCountry.EMPLOYMENT, Grids.filled(N, 7))
            .with(OfCountry.FIRMS, Grids.vector(N, c -> at.affiliates(c, c)))
            .with(
                OfCountry.SURVIVAL,
                Grids.vector(N, c -> Math.min(1, at.affiliates(c, c) / at.entrants(c))))
            .with(OfPair.TRADE, Grids.matrix(N, N, (from, to) -> 50 * at.trade(from, to)))
            .with(
                OfPair.MP_SALES, Grids.matrix(N, N, (from, to) -> (1 + to) * at.mpSales(from, to)))
            .with(OfPair.AFFILIATES, Grids.matrix(N, N, at::affiliates))
            .with(OfPair.TARIFF, tariffs);
    PairCalibration<MultinationalEconomy> fit =
        MultinationalCalibration.ofPairs(data, truth.elasticities(), true, SETTINGS);
    assertThat(fit.convergence().residual()).isLessThan(1e-9);
    MultinationalEconomy fitted = fit.economy();
    MultinationalEquilibrium again = solved(fitted);
    assertClose(fit.meanWage() * again.trade(1, 2), 50 * at.trade(1, 2), 1e-7);

    double[][] war =
        Grids.matrix(
            N,
            N,
            (host, market) -> host == market ? 0 : tariffs[host][market] + (market < 2 ? 0.3 : 0));
    double[][] subsidies =
        Grids.matrix(N, N, (origin, host) -> host == 4 && origin != host ? 0.3 : 0);
    MultinationalEquilibrium wanted = solved(truth.withBudget(war, subsidies, deficits));
    MultinationalEquilibrium found =
        solved(fitted.withBudget(war, subsidies, Grids.vector(N, fitted::deficit)));
    // Complements open some plants only together, and no flow tells how those share their fixed
    // costs.
    for (int c = 0; c < N; c++) {
      assertClose(
          found.changeFrom(again, c).welfare(),
          wanted.changeFrom(at, c).welfare(),
          interaction > 1 ? 1e-2 : 1e-6);
    }
  }
}
