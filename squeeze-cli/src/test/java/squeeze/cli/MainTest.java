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
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import squeeze.io.Job;
import squeeze.io.options.Verb;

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
  void everyVerbsHelpEndsWithAnExampleThatRuns() {
    for (Verb verb : Verb.values()) {
      assertThat(run(verb.word(), "--help")).isZero();
      List<String> lines = out.toString().lines().toList();
      String name = lines.get(lines.size() - 2).replace("  squeeze example ", "");
      String command =
          lines
              .get(lines.size() - 1)
              .replace(name + "/", path.resolve(name) + "/")
              .replace("--out ", "--out " + path + "/" + verb.word());
      run("example", name, path.resolve(name));
      Object[] words =
          Pattern.compile("\"[^\"]*\"|\\S+")
              .matcher(command)
              .results()
              .skip(1)
              .map(word -> word.group().replace("\"", ""))
              .toArray();
      assertThat(words[0]).isEqualTo(verb.word());
      assertThat(run(words)).as("%s: %s", command, err).isZero();
    }
  }

  @Test
  void helpListsEveryValueThatAnOptionTakes() {
    run("example", "plants", path.resolve("plants"));
    run("example", "paradox", path.resolve("paradox"));
    run("example", "tax", path.resolve("tax"));
    for (String job :
        List.of(
            "policy plants method",
            "simulate plants choices",
            "solve plants method",
            "solve paradox method",
            "compare tax scenario",
            "study tax study",
            "sweep tax verb")) {
      String[] words = job.split(" ", -1);
      assertThat(
              run(
                  words[0],
                  path.resolve(words[1] + "/model.toml"),
                  "--" + words[2],
                  "zzzzzzzzzzzz"))
          .isEqualTo(2);
      List<String> values =
          Pattern.compile("\"([a-y][a-z-]*)\"")
              .matcher(err.toString())
              .results()
              .map(value -> value.group(1))
              .filter(value -> !value.equals("haven"))
              .toList();
      run(words[0], "--help");
      assertThat(values).as(job).isNotEmpty();
      assertThat(out.toString().replaceAll("-\\s+(?=[a-z])", "-")).as(job).contains(values);
    }
  }

  @Test
  void theReadmeShowsWhatItsCommandDraws() throws IOException {
    run("example", "europe", path.resolve("europe"));
    assertThat(run("policy", path.resolve("europe/model.toml"), "--out", path.resolve("result")))
        .isZero();
    assertThat(out.toString()).contains("Wrote " + path.resolve("result/report.html"));
    assertThat(path.resolve("result/figures/entry-map.svg"))
        .hasSameBinaryContentAs(Path.of("../docs/entry-map.svg"));
    assertThat(Files.readString(Path.of("../README.md")))
        .contains(
            Files.readAllLines(path.resolve("europe/model.toml")).stream()
                .filter(line -> line.matches("(payoff|reach) .*"))
                .toList());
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
