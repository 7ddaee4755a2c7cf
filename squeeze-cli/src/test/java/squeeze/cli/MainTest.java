package squeeze.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import squeeze.io.Job;

class MainTest {
  @TempDir Path path;

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int run(Object... args) {
    out.getBuffer().setLength(0);
    err.getBuffer().setLength(0);
    return Main.run(
        Stream.of(args).map(Object::toString).toArray(String[]::new),
        new Terminal(new PrintWriter(out), new PrintWriter(err), false, () -> false));
  }

  @Test
  void exitCodesFollowTheStatus() {
    assertThat(run("example", "plants", path)).isZero();
    assertThat(
            run(
                "policy",
                path.resolve("model.toml"),
                "--json",
                "--set",
                "exponent=0.5",
                "--set=type_exponent=2"))
        .isZero();
    assertThat(out.toString()).startsWith("{\"status\":\"optimal\"").hasLineCount(1);
    assertThat(run("policy", path.resolve("model.toml"), "--time-limit", 0)).isEqualTo(3);
    assertThat(run("polcy", "x")).isEqualTo(2);
    assertThat(err.toString().strip())
        .isEqualTo("squeeze: unknown verb \"polcy\"; did you mean \"policy\"?");
    assertThat(run("solve", path.resolve("model.toml"), "--analyse")).isEqualTo(2);
    assertThat(out.toString()).isEmpty();
  }

  @Test
  void anExampleNeverReplacesAnEditedFile() throws IOException {
    Files.writeString(path.resolve("model.toml"), "mine");
    assertThat(run("example", "plants", path)).isEqualTo(2);
    assertThat(path.resolve("model.toml")).hasContent("mine");
    assertThat(path.resolve("items.csv")).doesNotExist();
  }

  @Test
  void everyExampleRunsItsOwnCommand() throws IOException {
    for (ExampleCommand.Example example : ExampleCommand.all()) {
      Path folder = path.resolve(example.name());
      assertThat(run("example", example.name(), folder)).isZero();
      assertThat(
              run(
                  Stream.of(example.command().split(" ", -1))
                      .map(word -> word.replace("@", folder.toString()))
                      .toArray()))
          .as("%s: %s", example.name(), err)
          .isZero();
    }
  }

  @Test
  void theRefittedFertilizerModelGivesThePublishedPrices() throws IOException {
    run("example", "fertilizer", path);
    List<Object> prices =
        Job.of("calibrate", path.resolve("model.toml"))
            .run()
            .tables()
            .get("prices")
            .column("price");
    List<String> published = Files.readAllLines(path.resolve("published-prices.csv"));
    assertThat(prices).hasSize(published.size() - 1);
    for (int row = 0; row < prices.size(); row++) {
      assertThat((Double) prices.get(row))
          .isCloseTo(Double.parseDouble(published.get(row + 1).replaceAll(".*,", "")), within(1.2));
    }
  }

  @Test
  void theEuCalibrationNamesLuxembourgAndConvergesWithoutIt() {
    Path calibration = Path.of("../../shared/cases/eu-multinational/calibration.toml");
    assumeTrue(Files.exists(calibration), "the EU data are not here");
    assertThat(run("calibrate", calibration, "--set", "exclude=", "--out", path.resolve("all")))
        .isEqualTo(3);
    assertThat(err.toString()).contains("of LUX", "exclude");
    assertThat(path.resolve("all/model.toml")).doesNotExist();
    assertThat(
            run("sweep", calibration, "--verb", "calibrate", "--vary", "interaction=0.25,1.5,3.9"))
        .as("%s", err)
        .isZero();
  }
}
