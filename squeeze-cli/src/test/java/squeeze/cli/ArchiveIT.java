package squeeze.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole processes, started from the archive. */
class ArchiveIT {
  private static final String CHROMIUM =
      "chromium --headless --disable-gpu --disable-quic --no-first-run"
          + " --disable-background-networking --disable-component-update --disable-sync"
          + " --user-data-dir=profile $([ $(id -u) = 0 ] && echo --no-sandbox)";

  private static Installed squeeze;

  @BeforeAll
  static void unpack(@TempDir Path scratch) throws Exception {
    squeeze = new Installed(scratch);
    for (ExampleCommand.Example example : ExampleCommand.all()) {
      squeeze.run(squeeze.work, "squeeze example " + example.name());
    }
  }

  @Test
  void theMainJobRunsWithNothingOnStandardError() throws Exception {
    Installed.Outcome outcome =
        squeeze.run(
            squeeze.work,
            "squeeze --version; squeeze policy"
                + " plants/model.toml; source <(squeeze completion); complete -p squeeze");
    assertThat(outcome.out())
        .containsPattern("^squeeze \\d")
        .contains("optimal", "_complete_squeeze");
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void everyPackageHasTheProgramsVersion() throws Exception {
    String version =
        squeeze.run(squeeze.work, "squeeze --version").out().strip().substring("squeeze ".length());
    assertThat(Path.of("../python/pyproject.toml"))
        .content()
        .contains("version = \"" + version + "\"");
    assertThat(Path.of("../python/squeeze/__init__.py"))
        .content()
        .contains("__version__ = \"" + version + "\"");
    assertThat(Path.of("../r/DESCRIPTION")).content().contains("Version: " + version);
    assertThat(Path.of("../docs/library.md")).content().contains("<version>" + version + "<");
    assertThat(Path.of("../docs/upgrading.md")).content().contains("| " + version + " |");
    try (Stream<Path> jars = Files.list(squeeze.home.resolve("lib"))) {
      assertThat(
              jars.map(jar -> jar.getFileName().toString())
                  .filter(name -> name.startsWith("squeeze-")))
          .hasSize(3)
          .allMatch(name -> name.endsWith(version + ".jar"));
    }
  }

  @Test
  void compiledAndInterpretedLoopsGiveTheSameDigits() throws Exception {
    assumeTrue(Installed.EVERYTHING, "the interpreter is slow, so this runs under .ci/run");
    String command = "squeeze solve multinational/model.toml --quiet --out ";
    squeeze.run(squeeze.work, command + "fast; SQUEEZE_OPTS=-Xint " + command + "slow");
    assertThat(squeeze.work.resolve("fast/pairs.csv"))
        .hasSameBinaryContentAs(squeeze.work.resolve("slow/pairs.csv"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"KILL", "TERM"})
  void aStoppedSweepResumesToTheSameTables(String signal) throws Exception {
    String sweep = "squeeze sweep tax/model.toml --vary theta=6.5:8:16 --json --out ";
    Process process = squeeze.start(squeeze.work, "exec " + sweep + signal);
    while (process.isAlive()
        && !Files.exists(squeeze.work.resolve(signal + "/sweep/point-0000002.json"))) {
      Thread.sleep(5);
    }
    // TERM takes the path of Ctrl-C, whose own signal a test's children may be set to ignore.
    if (signal.equals("KILL")) {
      process.destroyForcibly();
    } else {
      process.destroy();
    }
    Installed.Outcome stopped = squeeze.finish(process);
    assertThat(stopped.code()).isEqualTo(signal.equals("KILL") ? 137 : 3);
    assertThat(stopped.out().startsWith("{\"status\":\"limit\"")).isEqualTo(signal.equals("TERM"));
    assertThat(squeeze.run(squeeze.work, sweep + signal).out())
        .doesNotContain("\"points_resumed\":0", "\"points_run\":0");
    squeeze.run(squeeze.work, sweep + "whole");
    assertThat(squeeze.work.resolve(signal + "/countries.csv"))
        .hasSameTextualContentAs(squeeze.work.resolve("whole/countries.csv"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "policy plants/model.toml",
        "policy two-countries/model.toml",
        "calibrate fertilizer/model.toml",
        "compare tax/model.toml --scenario harmonize",
        "sweep multinational/model.toml --vary interaction=0.5,0.7 --scenario mp-autarky"
      })
  void aReportDrawsItsFiguresOffline(String job) throws Exception {
    String page = inChromium(job, "");
    assertThat(page).contains("<figure ", "<td");
    assertThat(page.split(">Save as SVG<", -1)).hasSameSizeAs(page.split("<figure ", -1));
  }

  @Test
  void theSliderColoursTheChosenSetAndATableSorts() throws Exception {
    String page =
        inChromium(
            "policy europe/model.toml",
            """
            const input = document.querySelector("#slider input");
            input.value = 4;
            input.dispatchEvent(new Event("input"));
            const filled = [...document.querySelectorAll("#slider [data-item]")]
              .filter((place) => place.getAttribute("fill") !== "#ffffff");
            const table = document.querySelector("table");
            [0, 1].forEach(() => table.querySelectorAll("th button")[1].click());
            document.body.append(
              `Filled: ${filled.map((place) => place.dataset.item)}. First: ${table.rows[1].cells[1].textContent}.`);
            """);
    String row = Files.readAllLines(squeeze.work.resolve("shown/result/intervals.csv")).get(5);
    assertThat(page)
        .contains("Filled: " + row.split(",", -1)[5].replace("; ", ",") + ". First: ∞.");
  }

  /**
   * Returns a job's report as a browser has it after a further script, and checks that it is
   * offline.
   */
  private static String inChromium(String job, String script) throws Exception {
    squeeze.require(CHROMIUM + " --dump-dom about:blank");
    Path folder = squeeze.work.resolve("shown");
    squeeze.run(
        squeeze.work,
        "rm -rf shown; squeeze example europe; squeeze " + job + " --quiet --out shown/result");
    Path report = folder.resolve("result/report.html");
    Files.writeString(
        report,
        Files.readString(report).replace("</body>", "<script>" + script + "</script></body>"));
    String page =
        squeeze
            .run(
                folder,
                CHROMIUM
                    + " --enable-logging=stderr --log-net-log=net.json --dump-dom"
                    + " result/report.html 2>log")
            .out();
    // The page's policy forbids every request, so an attempt would also show on the console.
    assertThat(folder.resolve("log")).content().doesNotContain("CONSOLE");
    assertThat(folder.resolve("net.json"))
        .content()
        .doesNotContain("\"initiator\":\"null\"", "\"initiator\":\"file");
    return page;
  }

  @Test
  void aJavaThatIsUpgradedInPlaceGetsItsOwnClassCache() throws Exception {
    String script =
        """
        mkdir -p jdk/bin
        printf '#!/bin/sh\\nexec "%s" "$@"\\n' "$(command -v java)" >jdk/bin/java
        chmod +x jdk/bin/java
        for version in 17.0.1 17.0.1 17.0.2; do
          echo "JAVA_VERSION=\\"$version\\"" >jdk/release
          touch -t 200001010000 jdk/release jdk/bin/java
          JAVA_HOME=$PWD/jdk SQUEEZE_CACHE=$PWD/jdk/cache squeeze --version >/dev/null
        done
        ls jdk/cache
        rm -r jdk
        """;
    assertThat(squeeze.run(squeeze.work, script).out().lines()).hasSize(2);
  }

  @Test
  void thePythonPackagePassesItsTests() throws Exception {
    squeeze.require("${PYTHON:-python3} -c 'import jpype, pandas'");
    assertThat(
            squeeze
                .run(
                    squeeze.work,
                    "${PYTHON:-python3} -B -m unittest discover -s '"
                        + Path.of("../python/tests").toAbsolutePath()
                        + "'")
                .err())
        .contains("OK");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "LANG=xx_XX.UTF-8",
        "LANG=C.UTF-8 LC_TIME=xx_XX",
        "JDK_JAVA_OPTIONS=-XX:+UseParallelGC",
        "_JAVA_OPTIONS=-XX:+UseG1GC"
      })
  void theLauncherBearsTheUsersSettings(String settings) throws Exception {
    assertThat(
            squeeze
                .run(
                    squeeze.work,
                    "f=$(printf 'caf\\303\\251'); cp -r plants/. $f; env -u LC_ALL -u LC_CTYPE "
                        + settings
                        + " squeeze solve $f/model.toml; rm -r $f")
                .out())
        .contains("optimal");
  }

  @ParameterizedTest(name = "{2}")
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
"""
echo item,fixed_cost; seq -f '%.0f,1' 3000000 @ solve plants/model.toml --set items=big @ at most 100000 items
printf y,x,; seq -s, -f c%.0f 99; yes 1,1 | head -n 2000000 @ gravity big --formula y~x @ at most 100 million cells
echo item,fixed_cost; printf '"'; head -c 40000000 /dev/zero | tr '\\0' a @ solve plants/model.toml --set items=big @ a million characters
yes '# a comment' | head -c 90000000 @ solve big @ the limit of 4 MB
""")
  void underASmallHeapALimitIsNamed(String content, String job, String limit) throws Exception {
    Installed.Outcome outcome =
        squeeze.finish(
            squeeze.start(
                squeeze.work, "{ " + content + "; } >big; SQUEEZE_OPTS=-Xmx96m squeeze " + job));
    assertThat(outcome.err()).contains(limit);
    assertThat(outcome.code()).isEqualTo(2);
  }
}
