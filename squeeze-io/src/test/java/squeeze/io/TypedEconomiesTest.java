package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/** The built-in economies typed out as formulas, on seeded synthetic countries. */
class TypedEconomiesTest {
  private static final int ECONOMIES = Integer.getInteger("economies", 6);

  private static final Map<String, Object> MULTINATIONAL =
      Map.of(
          "payoff",
          "sum(sales[n] for n in items) / sigma - sum(wage[l] * plant[agent, l] for l in S)",
          "conditions",
          List.of(
              "min(entrants[c], wage[c] * entry_cost[c] - mean(payoff, c)) == 0 for c in items",
              "sum(entrants[c] * mean(sales[n], c) for c in items) == wage[n] * labor[n] for n"
                  + " in items",
              "sum(entrants[c] * mean(bill[l], c) for c in items) + entrants[l] * wage[l] *"
                  + " entry_cost[l] == wage[l] * labor[l] for l in items",
              "sum(wage[c] * labor[c] for c in items) == sum(labor[c] for c in items)"),
          "definitions.potential",
          "(mp[agent, l] * wage[l] / productivity[l] * trade[l, n])^(1 - epsilon) for l in"
              + " items for n in items",
          "definitions.reach",
          "sum(potential[l, n] for l in S) for n in items",
          "definitions.sales",
          "wage[n] * labor[n] * (z * min_productivity[agent] * price[n] * (sigma - 1) /"
              + " sigma)^(sigma - 1) * reach[n]^((sigma - 1) / (epsilon - 1)) for n in items",
          "outcomes.bill",
          "(l in S) * (wage[l] * plant[agent, l] + (sigma - 1) / sigma * sum(sales[n] *"
              + " potential[l, n] / reach[n] for n in items)) for l in items",
          "parameters.sigma",
          4,
          "types.shape",
          4.95);

  private static final Map<String, Object> TAX =
      Map.of(
          "payoff",
          "sum(profit[n] for n in items) - sum((l != agent) * wage[l] * plant_cost[l] for l in"
              + " S)",
          "conditions",
          List.of(
              "min(entrants[c], wage[c] * entry_cost[c] - mean(payoff, c)) == 0 for c in items",
              "sum(entrants[c] * mean(sales[n], c) for c in items) == spending[n] for n in"
                  + " items",
              "5 / 6 * output[l] + sum(entrants[c] * mean(l in S and l != agent, c) for c in"
                  + " items) * wage[l] * plant_cost[l] + entrants[l] * wage[l] * entry_cost[l]"
                  + " + (1 / 0.7 - 1) * spending[l] == wage[l] * workers[l] for l in items",
              "amenity[c] * (income[c] / (wage[c]^0.3 * price[c]^0.7))^0.75 / workers[c] =="
                  + " utility for c in items",
              "spending[c] / 0.7 == 0.75 * income[c] + portfolio_share[c] * 0.25 *"
                  + " sum(income[k] for k in items) for c in items",
              "sum(workers[c] for c in items) == 900",
              "sum(wage[c] * workers[c] for c in items) == 900"),
          "definitions.potential",
          "(1 - tax_rate[l])^1.4 * (mp[agent, l] * wage[l] / productivity[l] * trade[l, n])^-7"
              + " for l in items for n in items",
          "definitions.reach",
          "sum(potential[l, n] for l in S) for n in items",
          "definitions.profit",
          "constant * z * min_productivity[agent] * spending[n] * price[n]^5 * reach[n]^(5 / 7)"
              + " for n in items",
          "definitions.sales",
          "6 * profit[n] / reach[n] * sum(potential[l, n] / (1 - tax_rate[l]) for l in S) for n"
              + " in items",
          "aggregates.output",
          "sum(entrants[c] * mean((l in S) * 6 / (1 - tax_rate[l]) * sum(profit[n] *"
              + " potential[l, n] / reach[n] for n in items), c) for c in items) for l in"
              + " items",
          "aggregates.income",
          "wage[c] * workers[c] + tax_rate[c] * output[c] / 6 for c in items",
          "constraints",
          List.of("(agent in S) == 1"),
          "types.shape",
          1.3);

  /** Countries of very unequal sizes on a plane, of which some then have no entrants. */
  private record World(Table countries, Table pairs, double epsilon) {
    static World of(long seed, int count, boolean hasTax) {
      SplittableRandom random = new SplittableRandom(seed);
      double[] x = random.doubles(count).toArray();
      double[] y = random.doubles(count).toArray();
      double labor = Math.pow(10, random.nextDouble(4));
      double fixed = Math.pow(10, random.nextDouble(-0.5, 1));
      double trade = random.nextDouble(1.3, 3);
      double mp = random.nextDouble(1.2, 2);
      DoubleUnaryOperator noise = size -> Math.exp(size * random.nextGaussian());
      Rows countries =
          hasTax
              ? Rows.of(
                  "country",
                  "productivity",
                  "min_productivity",
                  "entry_cost",
                  "tax_rate",
                  "plant_cost",
                  "amenity",
                  "portfolio_share")
              : Rows.of("country", "productivity", "min_productivity", "entry_cost", "labor");
      Rows pairs = Rows.of("from", "to", "trade_cost", "mp_cost", "fixed_cost");
      for (int from = 0; from < count; from++) {
        List<Object> row =
            new ArrayList<>(
                List.of(
                    "C" + from,
                    noise.applyAsDouble(hasTax ? 0.05 : 0.3),
                    noise.applyAsDouble(0.05),
                    fixed * noise.applyAsDouble(0.2)));
        row.addAll(
            hasTax
                ? List.of(
                    random.nextDouble(0.1, 0.35),
                    fixed * noise.applyAsDouble(0.2),
                    noise.applyAsDouble(0.1),
                    1.0 / count)
                : List.of(labor * noise.applyAsDouble(1)));
        countries.addRow(row);
        for (int to = 0; to < count; to++) {
          double distance = 1 + 3 * Math.hypot(x[from] - x[to], y[from] - y[to]);
          boolean isHome = from == to;
          pairs.add(
              "C" + from,
              "C" + to,
              isHome ? 1 : trade * Math.pow(distance, 0.3) * noise.applyAsDouble(0.08),
              isHome ? 1 : mp * Math.pow(distance, 0.15) * noise.applyAsDouble(0.08),
              isHome ? fixed : 4 * fixed * Math.pow(distance, 0.1) * noise.applyAsDouble(0.08));
        }
      }
      return new World(countries, pairs, new double[] {3, 3.5, 5.5, 8}[random.nextInt(4)]);
    }

    Model typed(Map<String, Object> formulas, Map<String, Object> more, String... arrays) {
      Map<String, Object> keys =
          new LinkedHashMap<>(
              Map.of(
                  "model",
                  "formula",
                  "items",
                  countries,
                  "agents",
                  Folder.table("agent", countries.column("country")),
                  "types.distribution",
                  "pareto"));
      keys.putAll(formulas);
      Stream.concat(Stream.of("wage", "price", "entrants"), Stream.of(arrays))
          .forEach(name -> keys.put("unknowns." + name + ".per", "items"));
      keys.put("unknowns.entrants.bounds", List.of(0, Double.POSITIVE_INFINITY));
      keys.putAll(Map.of("tables.trade", column("trade_cost"), "tables.mp", column("mp_cost")));
      keys.putAll(more);
      return Model.of(keys);
    }

    Table column(String name) {
      return Folder.table(
          "from", pairs.column("from"), "to", pairs.column("to"), "value", pairs.column(name));
    }

    Result builtIn() {
      return Job.of(
              Verb.SOLVE,
              Model.of(
                  Map.of(
                      "model",
                      "multinational",
                      "sigma",
                      4,
                      "epsilon",
                      epsilon,
                      "pareto_shape",
                      4.95,
                      "countries",
                      countries,
                      "pairs",
                      pairs)))
          .run();
    }

    Model multinational() {
      return typed(
          MULTINATIONAL,
          Map.of("parameters.epsilon", epsilon, "tables.plant", column("fixed_cost")));
    }
  }

  private static void assertSame(Result typed, Result builtIn, String... columns) {
    double[] found = EquilibriumTest.values(typed, "unknowns");
    double[] known =
        Stream.of(columns)
            .flatMapToDouble(column -> Arrays.stream(Folder.numbers(builtIn, "countries", column)))
            .toArray();
    double most = Arrays.stream(known).max().orElseThrow();
    for (int at = 0; at < known.length; at++) {
      assertThat(found[at])
          .as("unknown %d", at)
          .isCloseTo(known[at], within(1e-6 * known[at] + 1e-9 * most));
    }
  }

  /** The property {@code economies} tries more, of up to 30 countries. */
  @Test
  void theMultinationalModelGivesTheBuiltInEquilibriumFromStartsOfOne() {
    int corners = 0;
    for (int seed = 0; seed < ECONOMIES; seed++) {
      World world = World.of(seed, 5 + (seed < 6 ? seed : seed % 26), false);
      Result builtIn = world.builtIn();
      assertSame(
          Job.of(Verb.SOLVE, world.multinational()).run(),
          builtIn,
          "wage",
          "price_index",
          "entrants");
      corners += Folder.column(builtIn, "countries", "entrants").contains(0.0) ? 1 : 0;
    }
    assertThat(corners).isPositive();
  }

  @Test
  void startsOfOneServeWhereLaborIsCountedInPersons() {
    World world = World.of(7, 20, false);
    Rows persons = new Rows(world.countries.columns());
    world.countries.forEachRow(
        row ->
            persons.add(row.get(0), row.get(1), row.get(2), row.get(3), 1e6 * (double) row.get(4)));
    World large = new World(persons, world.pairs, world.epsilon);
    assertSame(
        Job.of(Verb.SOLVE, large.multinational()).run(),
        large.builtIn(),
        "wage",
        "price_index",
        "entrants");
  }

  @Test
  void theCorporateTaxModelGivesTheBuiltInEquilibrium() {
    for (int seed = 0; seed < 2; seed++) {
      World world = World.of(seed, 5, true);
      Result builtIn =
          Job.of(
                  Verb.SOLVE,
                  Model.of(
                      Map.of(
                          "model",
                          "corporate-tax",
                          "rho",
                          6,
                          "theta",
                          7,
                          "pareto_shape",
                          1.3,
                          "tradables_share",
                          0.7,
                          "consumption_share",
                          0.75,
                          "total_labor",
                          900,
                          "countries",
                          world.countries,
                          "pairs",
                          world.pairs)))
              .run();
      Model typed =
          world.typed(
              TAX,
              Map.of(
                  "unknowns.utility",
                  1,
                  "parameters.constant",
                  Math.pow(1.2, -5) * Gamma.gamma(2.0 / 7) / 6),
              "workers",
              "spending");
      assertSame(Job.of(Verb.SOLVE, typed).run(), builtIn, "wage", "price_index", "firms", "labor");
    }
  }

  @Test
  void threadsDoNotChangeAnyDigit() {
    Job job = Job.of(Verb.SOLVE, World.of(3, 6, false).multinational());
    assertThat(Folder.cells(job.with(Option.THREADS, 1L).run()))
        .isEqualTo(Folder.cells(job.with(Option.THREADS, 5L).run()));
  }

  @Test
  void aCalibrationRecoversProductivitiesFromPrices() {
    World world = World.of(4, 5, false);
    double[] prices =
        Arrays.copyOfRange(
            EquilibriumTest.values(Job.of(Verb.SOLVE, world.multinational()).run(), "unknowns"),
            5,
            10);
    Rows blind =
        new Rows(
            List.of("country", "productivity", "min_productivity", "entry_cost", "labor", "seen"));
    world.countries.forEachRow(
        row ->
            blind.add(
                row.get(0), 1.0, row.get(2), row.get(3), row.get(4), prices[(int) blind.size()]));
    Model model =
        world
            .multinational()
            .with("items", blind)
            .with("calibrate.free", List.of("productivity"))
            .with("calibrate.targets", List.of("price[c] == seen[c] for c in items"));
    assertThat(EquilibriumTest.values(Job.of(Verb.CALIBRATE, model).run(), "parameters"))
        .containsExactly(Rows.numbers(world.countries, "productivity"), within(1e-7));
  }
}
