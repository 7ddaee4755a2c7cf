package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens files as they were written in each version of the format. The data are synthetic. */
class ReleasedFormatsTest {
  private Path folder;

  @BeforeEach
  void copyFrozenFiles(@TempDir Path scratch) throws IOException {
    Path frozen = Path.of("src/test/resources/format-1");
    folder = scratch.resolve("format-1");
    try (Stream<Path> files = Files.walk(frozen)) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(frozen.relativize(file)));
      }
    }
  }

  /** A monopolist with cost c, facing the price 50 (1 - q / 100), charges (50 + c) / 2. */
  private static void assertMonopolyPrices(Result result, double... costs) {
    Table regions = result.tables().get("regions");
    List<Object> prices = new ArrayList<>();
    regions.forEachRow(row -> prices.add(row.get(regions.columns().indexOf("price"))));
    assertThat(prices.stream().mapToDouble(Double.class::cast).toArray())
        .containsExactly(Arrays.stream(costs).map(cost -> (50 + cost) / 2).toArray(), within(1e-6));
  }

  @Test
  void aModelFileOpensWithItsScenario() {
    assertMonopolyPrices(
        Job.of("compare", folder.resolve("model.toml")).with("scenario", "dearer").run(), 14);
  }

  @Test
  void aCalibratedFolderOpensWithItsScenario() {
    Path model = folder.resolve("calibrated/model.toml");
    assertMonopolyPrices(Job.of("solve", model).run(), 10);
    assertMonopolyPrices(Job.of("compare", model).with("scenario", "dearer").run(), 14);
  }

  @Test
  void aHalfFinishedSweepResumes() {
    Result result =
        Job.of("sweep", folder.resolve("model.toml"))
            .with("vary", "storage=0,0.5")
            .with("out", folder.resolve("swept").toString())
            .run();
    assertThat(result.stats().get("points_resumed")).hasToString("1");
    assertMonopolyPrices(result, 10, 10);
  }

  @Test
  void aSweepThatWasSavedWithoutGainsGetsThem() {
    Result result =
        Job.of("sweep", folder.resolve("economy/model.toml"))
            .with("vary", "interaction=0.5,0.7")
            .with("scenario", "mp-autarky")
            .with("out", folder.resolve("economy-swept").toString())
            .run();
    assertThat(result.stats().get("points_resumed")).hasToString("1");
    assertThat(Folder.numbers(result, "countries", "gain"))
        .containsExactly(
            Arrays.stream(Folder.numbers(result, "countries", "welfare"))
                .map(change -> -change)
                .toArray());
    assertThat(Arrays.stream(Folder.numbers(result, "points", "mean_gain")))
        .allMatch(gain -> gain > 0);
  }

  private static Job weighted(String model) {
    Path frozen = Path.of("src/test/resources/format-2");
    return Job.of("simulate", frozen.resolve(model))
        .with("agents", frozen.resolve("agents.csv").toString());
  }

  /** Only the large agent enters, and it has a quarter of the weight. */
  @Test
  void weightsCountFromFormat2AndAreWarnedOfBefore() {
    assertThat(weighted("model.toml").run().scalars()).containsEntry("mean_size", 0.25);
    assertThat(Folder.numbers(weighted("formula.toml").run(), "outcomes", "mean"))
        .containsExactly(1);
    Result first = weighted("model.toml").with("set", "format=1").run();
    assertThat(first.scalars()).containsEntry("mean_size", 0.5);
    assertThat(first.warnings()).singleElement().asString().contains("write format = 2");
  }

  /** The second plant would earn 1 / 9, which is less than it costs. */
  @Test
  void aBuildCostCountsFromFormat3AndIsWarnedOfBefore() {
    Job job = Job.of("solve", Path.of("src/test/resources/format-3/market.toml"));
    assertThat(Folder.column(job.run(), "firms", "built")).containsExactly(true, false);
    Result second = job.with("set", "format=2").run();
    assertThat(Folder.numbers(second, "firms", "profit"))
        .containsExactly(new double[] {1 / 9.0, 1 / 9.0}, within(1e-12));
    assertThat(second.warnings()).singleElement().asString().contains("write format = 3");
  }
}
