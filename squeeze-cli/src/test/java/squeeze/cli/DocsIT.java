package squeeze.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs every sample of the manual, and holds any output that follows it to what it prints. A page's
 * samples share a folder, and run in order.
 */
class DocsIT {
  private static final Pattern SAMPLE = Pattern.compile("(?ms)^```(sh|java|python|r)\\n(.*?)^```");

  private static final Pattern OUTPUT = Pattern.compile("(?s)\\s*```text\\n(.*?)```");
  private static final Pattern LINK = Pattern.compile("\\]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");

  /** The samples from here on take most of a minute, which a newcomer should not wait for. */
  private static final String SLOW_HEADING = "## The paper's experiments";

  private static Installed squeeze;

  @BeforeAll
  static void unpack(@TempDir Path scratch) throws IOException {
    squeeze = new Installed(scratch);
  }

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(Path.of("../docs"))) {
      return Stream.concat(
              Stream.of(Path.of("../README.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).as("%s: %s", page, link.group()).exists();
      if (link.group(2) != null) {
        assertThat(
                Files.readAllLines(target).stream()
                    .filter(line -> line.startsWith("#"))
                    .map(
                        line ->
                            line.replaceAll("^#+ |[^\\w -]", "")
                                .replace(' ', '-')
                                .toLowerCase(Locale.ROOT)))
            .as("%s: %s", page, link.group())
            .contains(link.group(2));
      }
    }
  }

  /**
   * A page may leave out lines and columns. Numbers may differ in their last digits, as on another
   * processor.
   */
  private static void assertPrinted(String shown, String printed) {
    for (String line :
        shown.lines().map(own -> own.replaceAll("\\.\\.\\.|…", "").strip()).toList()) {
      if (!line.isEmpty()) {
        assertThat(printed.lines())
            .as("the line \"%s\"", line)
            .anyMatch(own -> hasInOrder(own, line));
      }
    }
  }

  private static boolean hasInOrder(String whole, String part) {
    Iterator<String> words = List.of(whole.strip().split(" +", -1)).iterator();
    return Stream.of(part.split(" +", -1))
        .allMatch(
            wanted -> {
              boolean isFound = false;
              while (!isFound && words.hasNext()) {
                isFound = areAlike(words.next(), wanted);
              }
              return isFound;
            });
  }

  private static boolean areAlike(String a, String b) {
    String number = "-?\\d+(\\.\\d+)?(e-?\\d+)?";
    return a.equals(b)
        || (a.matches(number)
            && b.matches(number)
            && Math.abs(Double.parseDouble(a) - Double.parseDouble(b))
                <= 1e-8 + 1e-3 * Math.abs(Double.parseDouble(b)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("pages")
  void samplesRun(Path page) throws Exception {
    try {
      runSamples(page);
    } catch (AssertionError failure) {
      // Maven's summary gives only the test's number.
      throw new AssertionError(page.getFileName() + ": " + failure.getMessage(), failure);
    }
  }

  private static void runSamples(Path page) throws Exception {
    Path folder = Files.createTempDirectory(squeeze.work, "page");
    Files.createSymbolicLink(folder.resolve("squeeze"), squeeze.home.resolve("bin/squeeze"));
    String text = Files.readString(page);
    for (Matcher sample = SAMPLE.matcher(text); sample.find(); ) {
      assumeTrue(
          Installed.EVERYTHING || text.lastIndexOf(SLOW_HEADING, sample.start()) < 0,
          "the samples so far ran; the paper's experiments run under .ci/run");
      Files.writeString(folder.resolve("sample"), sample.group(2));
      Installed.Outcome outcome =
          switch (sample.group(1)) {
            // The command that runs this test is left to whoever ran it.
            case "sh" -> squeeze.run(folder, sample.group(2).replaceAll("(?m)^mvn verify$", ""));
            case "java" ->
                squeeze.run(
                    folder,
                    "${JAVA_HOME:+$JAVA_HOME/bin/}java -cp '"
                        + squeeze.home
                        + "/lib/*' --source 17 sample");
            case "python" -> {
              squeeze.require("${PYTHON:-python3} -c 'import jpype, pandas, scipy'");
              yield squeeze.run(folder, "${PYTHON:-python3} -B sample");
            }
            default -> {
              squeeze.requireThePackageForR();
              yield squeeze.run(folder, "Rscript sample");
            }
          };
      Matcher shown = OUTPUT.matcher(text).region(sample.end(), text.length());
      if (shown.lookingAt()) {
        assertPrinted(shown.group(1), outcome.out() + outcome.err());
      }
    }
  }
}
