package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Bad input gets one message that says where it is and what would be right, and leaves no output.
 */
class BadInputTest {
  @TempDir Path path;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ces | ces.toml | items.csv | nowhere.csv | ces.toml, line 3, column 1: items: cannot read
          ces | ces.toml | exponent | exponnt | line 2, column 1: unknown key "exponnt"; did you mean "exponent"?
          ces | ces.toml | 0.5 | -1 | exponent: -1 must be a number above 0
          ces | ces.toml | 0.5 | 0,5 | line 2, column 13: this is not valid TOML
          ces | ces.toml | exponent = 0.5 | format = 4 | for a newer Squeeze
          ces | items.csv | fixed_cost | fixedcost | line 1: there is no column "fixed_cost"; is it "fixedcost"?
          ces | items.csv | US, | na, | line 4, column "item": item "NA" is already on line 3
          ces | items.csv | 0.25 | NaN | line 3, column "fixed_cost": "NaN" must be a finite number
          ces | items.csv | 0.25 | 2d | "2d" must be a finite number
          ces | items.csv | 0.25 | 0,25 | line 3: "25" stands beyond the last of the 2 columns
          ces | potentials.csv | US, | USA, | line 4, column "item": unknown item "USA"; did you mean "US"?
          ces | potentials.csv | 0.125 | -1 | line 3, column "North East": "-1" must be a number of at least 0
          ces | potentials.csv | South | Sooth | unknown market "Sooth"; did you mean "South"?
          cournot | regions.csv | 0.5,33 | 1.5,33 | "1.5" must be a number above 0 and at most 1
          cournot | firms.csv | 12,5 | 12,-5 | line 3, column "capacity": "-5" must be a number of at least 0
          cournot | routes.csv | B,R | B,Mars | unknown region "Mars"
          cournot | firms.csv | 2015Q2 | 2015Q3 | there are no rows for period "2015Q3"
          tax | countries.csv | A,0.1 | A,1 | "1" must be a rate of at least 0 and below 1
          tax | countries.csv | 1,0.5 | 1,0.6 | the shares sum to 1.2, but must sum to 1
          tax | tax.toml | theta = 7 | theta = 5 | theta: 5 must be above rho - 1
          tax | tax.toml | 1.3 | 1 | so that productivity has a finite mean
          tax | pairs.csv | B,B,1,1 | B,B,inf,1 | from "B" to itself is inf
          """)
  void saysWhatAndWhere(String model, String file, String good, String bad, String message)
      throws IOException {
    Folder folder = new Folder(path);
    folder.write(file, Files.readString(path.resolve(file)).replace(good, bad));
    assertThatThrownBy(() -> folder.run("solve", model + ".toml", "out", "result"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
    assertThat(path.resolve("result")).doesNotExist();
  }

  @Test
  void outputNeverReplacesAnInput() {
    assertThatThrownBy(() -> new Folder(path).run("solve", "ces.toml", "out", "."))
        .hasMessageContaining("holds the input");
    assertThat(path.resolve("items.csv"))
        .usingCharset(StandardCharsets.UTF_8)
        .hasContent(Folder.ITEMS);
  }

  private static String damaged(String text, SplittableRandom random) {
    List<String> junk =
        List.of(
            "",
            ",",
            ";",
            "\"",
            "\n",
            "-",
            "0",
            "e",
            ".",
            "=",
            "[",
            "]",
            "(",
            ")",
            "^",
            "|",
            "i(",
            "%",
            " ",
            "\0",
            "\\",
            "é",
            "inf",
            "1e400",
            "NA",
            "99999999999");
    StringBuilder edited = new StringBuilder(text);
    for (int edit = random.nextInt(3); edit >= 0; edit--) {
      int at = random.nextInt(edited.length() + 1);
      edited.replace(at, at + random.nextInt(4), junk.get(random.nextInt(junk.size())));
    }
    return random.nextInt(20) == 0
        ? edited.substring(0, random.nextInt(edited.length() + 1))
        : edited.toString();
  }

  /** Anything but a result or a one-line message about the input fails the test. */
  private static int refusals(Job job) {
    try {
      assertThat(job.with("time-limit", "2").run().toText()).startsWith("status");
      return 0;
    } catch (InputException e) {
      assertThat(e.getMessage()).doesNotContain("\n", "Exception", "null");
      return 1;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "policy, ces.toml, ces.toml",
    "policy, ces.toml, items.csv",
    "policy, ces.toml, potentials.csv",
    "solve, ces.toml, markets.csv",
    "solve, cournot.toml, firms.csv",
    "calibrate, cournot.toml, regions.csv",
    "solve, cournot.toml, routes.csv",
    "solve, tax.toml, tax.toml",
    "solve, tax.toml, countries.csv",
    "solve, tax.toml, pairs.csv",
    "solve, cap.txt, cap.txt"
  })
  void damagedFilesGetOnlyClearErrors(String verb, String input, String file) throws IOException {
    Folder folder = new Folder(path);
    String text = Files.readString(path.resolve(file));
    assertThat(refusals(folder.job(verb, input))).as("the sound file").isZero();
    assertThat(
            IntStream.range(0, 300)
                .map(
                    seed ->
                        refusals(
                            folder
                                .write(file, damaged(text, new SplittableRandom(seed)))
                                .job(verb, input)))
                .sum())
        .isGreaterThan(100);
  }

  @Test
  void damagedFormulasAndDataGetOnlyClearErrors() throws IOException {
    Folder folder = new Folder(path);
    assertThat(
            IntStream.range(0, 600)
                .map(
                    seed ->
                        refusals(
                            folder.job(
                                "gravity",
                                "data.csv",
                                "formula",
                                damaged(
                                    "y ~ log(1 + x^2) + x:i(g) | g", new SplittableRandom(seed)))))
                .sum())
        .isBetween(300, 599);
    String text = Files.readString(path.resolve("data.csv"));
    assertThat(
            IntStream.range(0, 300)
                .map(
                    seed ->
                        refusals(
                            folder
                                .write("data.csv", damaged(text, new SplittableRandom(seed)))
                                .job("gravity", "data.csv", "formula", "y ~ x | g")))
                .sum())
        .isBetween(50, 299);
  }
}
