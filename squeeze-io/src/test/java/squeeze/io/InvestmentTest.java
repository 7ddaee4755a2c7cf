package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;
import squeeze.models.cournot.CournotEquilibrium;
import squeeze.models.cournot.CournotMarket;
import squeeze.models.cournot.Demand;

/** Candidate plants in a Cournot market. */
class InvestmentTest {
  private static final double NONE = Double.NaN;

  /** With n plants of no cost and the price 1 - q, each earns 1 / (n + 1)^2. */
  private static Model linear(double... buildCosts) {
    List<String> firms = IntStream.range(0, buildCosts.length).mapToObj(at -> "F" + at).toList();
    return Model.of(
        Map.of(
            "format",
            3,
            "model",
            "cournot",
            "firms",
            Folder.table("firm", firms, "cost", new double[firms.size()], "build_cost", buildCosts),
            "regions",
            Folder.table(
                "region",
                List.of("R"),
                "max_demand",
                new double[] {1},
                "reservation_price",
                new double[] {1}),
            "routes",
            Folder.table(
                "firm",
                firms,
                "region",
                Collections.nCopies(firms.size(), "R"),
                "shipping",
                new double[firms.size()])));
  }

  private static Result compare(Model model, Map<String, Object> change) {
    return Job.of(Verb.COMPARE, model.with("scenarios.x", List.of(change)))
        .with(Option.SCENARIO, "x")
        .run();
  }

  @Test
  void firmsEnterInTurnUntilAnotherWouldLose() {
    Result result =
        Job.of(Verb.SOLVE, linear(NONE, 0.05, 0.05, 0.05, 0.05)).with(Option.ALL, 100L).run();
    assertThat(Folder.column(result, "firms", "built"))
        .containsExactly(true, true, true, false, false);
    assertThat(Folder.numbers(result, "firms", "profit"))
        .containsExactly(new double[] {0.0625, 0.0125, 0.0125, 0, 0}, within(1e-12));
    assertThat((double) result.scalars().get("welfare"))
        .isCloseTo(0.5 - 0.5 / 16 - 0.1, within(1e-12));
    assertThat(result.scalars()).containsEntry("count", 6L);
    assertThat(Folder.column(result, "entry", "equilibria")).containsOnly(3L);
  }

  @Test
  void scenariosChangeWhatIsBuilt(@TempDir Path out) {
    Model model = linear(NONE, NONE, 0.05, 0.05);
    Result merger = compare(model, Map.of("change", "owner", "set", "F0", "firm", "F1"));
    assertThat(Folder.column(merger, "firms", "built_baseline"))
        .containsExactly(true, true, true, false);
    assertThat(Folder.column(merger, "firms", "built")).containsOnly(true);
    assertThat(
            Folder.column(
                compare(model, Map.of("change", "build_cost", "scale", 2)), "firms", "built"))
        .containsExactly(true, true, false, false);
    assertThat(
            Folder.column(
                compare(model, Map.of("change", "build_cost", "set", 1)), "firms", "built"))
        .containsExactly(true, true, false, false);
    assertThat(
            Folder.column(
                compare(model, Map.of("change", "build_cost", "set", 1, "firm", "F0")),
                "firms",
                "built"))
        .containsExactly(false, true, true, true);
    Result entrant =
        compare(
            linear(NONE), Map.of("change", "firm", "add", "New", "like", "F0", "build_cost", 0.1));
    assertThat(Folder.column(entrant, "firms", "built_baseline")).containsExactly(true, false);
    assertThat(Folder.numbers(entrant, "firms", "profit"))
        .containsExactly(new double[] {1 / 9.0, 1 / 9.0 - 0.1}, within(1e-12));
    Job.of(
            Verb.COMPARE,
            model.with(
                "scenarios.x", List.of(Map.of("change", "shipping", "add", 0.2, "firm", "F2"))))
        .with(Option.SCENARIO, "x")
        .with(Option.OUT, out)
        .run();
    assertThat(out.resolve("report.html"))
        .content()
        .contains("now build F3, and no longer build F2");
  }

  /** Two owners have a plant and three candidates each, in three regions and two periods. */
  @Test
  void allEquilibriaAreThoseOfEverySetSolvedAfresh() {
    for (int seed = 0; seed < 8; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double[] costs = random.doubles(8, 10, 30).toArray();
      double[] capacities = random.doubles(8, 10, 40).toArray();
      double[] build = Grids.vector(8, firm -> firm < 2 ? NONE : random.nextDouble(100, 600));
      double[][] shipping = Grids.matrix(8, 3, (firm, region) -> random.nextDouble(15));
      double[][] sizes = Grids.matrix(2, 3, (period, region) -> random.nextDouble(80, 160));
      double[][] profits = new double[64][2];
      for (int bits = 0; bits < 64; bits++) {
        int standing = bits << 2 | 3;
        for (double[] own : sizes) {
          CournotEquilibrium at =
              CournotMarket.of(
                      costs,
                      Grids.vector(8, firm -> capacities[firm] * (standing >> firm & 1)),
                      Arrays.stream(own).mapToObj(size -> Demand.power(size, 100, 1)).toList(),
                      shipping)
                  .withOwners(new int[] {0, 1, 0, 1, 0, 1, 0, 1})
                  .solve();
          for (int firm = 0; firm < 8; firm++) {
            profits[bits][firm % 2] +=
                at.profit(firm) - (firm >= 2 && (standing >> firm & 1) != 0 ? build[firm] : 0);
          }
        }
      }
      IntPredicate isEquilibrium =
          bits ->
              IntStream.range(0, 64)
                  .allMatch(
                      other ->
                          IntStream.range(0, 2)
                              .allMatch(
                                  owner ->
                                      ((bits ^ other) & 0b101010 >> owner) != 0
                                          || profits[other][owner] <= profits[bits][owner]));
      Rows routes = Rows.of("firm", "region", "shipping");
      Rows regions = Rows.of("period", "region", "max_demand", "reservation_price");
      for (int region = 0; region < 3; region++) {
        for (int firm = 0; firm < 8; firm++) {
          routes.add("F" + firm, "R" + region, shipping[firm][region]);
        }
        for (int period = 0; period < 2; period++) {
          regions.add(2020 + period, "R" + region, sizes[period][region], 100);
        }
      }
      Model model =
          linear(build)
              .with(
                  Map.of(
                      "regions",
                      regions,
                      "routes",
                      routes,
                      "firms",
                      Folder.table(
                          "firm",
                          IntStream.range(0, 8).mapToObj(at -> "F" + at).toList(),
                          "owner",
                          IntStream.range(0, 8).mapToObj(at -> "O" + at % 2).toList(),
                          "cost",
                          costs,
                          "capacity",
                          capacities,
                          "build_cost",
                          build)));
      assertThat(
              Folder.column(
                  Job.of(Verb.SOLVE, model).with(Option.ALL, 99L).run(), "equilibria", "built"))
          .as("seed %d", seed)
          .containsExactlyInAnyOrderElementsOf(
              IntStream.range(0, 64)
                  .filter(isEquilibrium)
                  .mapToObj(
                      bits ->
                          IntStream.range(0, 6)
                              .filter(k -> (bits >> k & 1) != 0)
                              .mapToObj(k -> "F" + (k + 2))
                              .toList())
                  .toList());
    }
  }

  @Test
  void aCalibrationFitsThePlantsThatExistAndKeepsTheCandidates() {
    Model model =
        linear(NONE, 0.05)
            .with(
                "regions",
                Folder.table(
                    "region",
                    List.of("R"),
                    "max_demand",
                    new double[] {1},
                    "reservation_price",
                    new double[] {1},
                    "observed_price",
                    new double[] {2 / 3.0}));
    Result fit = Job.of(Verb.CALIBRATE, model).run();
    assertThat(Folder.numbers(fit, "elasticities", "elasticity")[0]).isCloseTo(0.5, within(1e-6));
    assertThat(Folder.column(Job.of(Verb.SOLVE, Model.fittedBy(fit)).run(), "firms", "built"))
        .containsExactly(true, true);
  }

  @Test
  void whatCannotBeSearchedIsRefusedOrEndsWithItsReason() {
    assertThatThrownBy(Job.of(Verb.SOLVE, linear(NONE)).with(Option.ALL, 9L)::run)
        .hasMessageContaining("but the model has 0");
    assertThatThrownBy(
            () -> compare(linear(new double[17]), Map.of("change", "owner", "set", "F0")))
        .hasMessageContaining("more than 16 plants");
    assertThatThrownBy(
            () -> compare(linear(NONE), Map.of("change", "build_cost", "set", -1, "firm", "F0")))
        .hasMessageContaining("build_cost -1");
    assertThatThrownBy(
            () -> compare(linear(NONE, 1), Map.of("change", "build_cost", "add", 1, "firm", "F0")))
        .hasMessageContaining("use set");
    assertThat(Job.of(Verb.SOLVE, linear(0.1)).with(Option.TIME_LIMIT, 0.0).run().status())
        .isEqualTo(Result.Status.LIMIT);
    Model inelastic =
        linear(0.1)
            .with("demand", "max_demand * p^-0.5")
            .with(
                "firms",
                Folder.table(
                    "firm",
                    List.of("F0"),
                    "cost",
                    new double[] {1},
                    "build_cost",
                    new double[] {1}));
    assertThat(Job.of(Verb.SOLVE, inelastic).run().message())
        .contains("the owners cannot foresee it");
  }
}
