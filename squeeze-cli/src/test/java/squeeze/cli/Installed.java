package squeeze.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;

/** The archive, unpacked as a user would, under a path with spaces. */
final class Installed {
  /** Whether nothing may be skipped for want of a tool or of time, as in CI. */
  static final boolean EVERYTHING = System.getenv("SQUEEZE_ALL_TESTS") != null;

  final Path home;
  final Path work;

  record Outcome(int code, String out, String err) {}

  Installed(Path scratch) throws IOException {
    assumeTrue(File.separatorChar == '/', "these tests need a Unix shell");
    Path archive;
    try (Stream<Path> built = Files.list(Path.of("target"))) {
      archive =
          built
              .filter(file -> file.toString().endsWith(".zip"))
              .max(Comparator.comparing(file -> file.toFile().lastModified()))
              .orElseThrow();
    }
    Path programs = scratch.resolve("my programs");
    try (FileSystem zip =
            FileSystems.newFileSystem(archive, Map.of("enablePosixFileAttributes", true));
        Stream<Path> entries = Files.walk(zip.getPath(""))) {
      for (Path entry : entries.filter(Files::isRegularFile).toList()) {
        Path file = programs.resolve(entry.toString());
        Files.createDirectories(file.getParent());
        Files.setPosixFilePermissions(
            Files.copy(entry, file), Files.getPosixFilePermissions(entry));
      }
    }
    home = programs.resolve(archive.getFileName().toString().replace(".zip", ""));

    work = Files.createDirectory(scratch.resolve("my work"));
  }

  /** Starts a script with the archive on the path. */
  Process start(Path folder, String script) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-ec", script)
            .directory(Files.createDirectories(folder).toFile());
    builder
        .environment()
        .merge("PATH", home.resolve("bin").toString(), (old, own) -> own + ":" + old);
    builder.environment().put("XDG_CACHE_HOME", home.resolveSibling("cache").toString());
    builder.environment().merge("R_LIBS", library().toString(), (old, own) -> own + ":" + old);
    builder.environment().put("PYTHONPATH", home.resolve("python").toString());
    return builder
        .redirectOutput(work.resolveSibling("out").toFile())
        .redirectError(work.resolveSibling("err").toFile())
        .start();
  }

  Outcome finish(Process process) throws IOException, InterruptedException {
    int code = process.waitFor();
    return new Outcome(
        code,
        Files.readString(work.resolveSibling("out")),
        Files.readString(work.resolveSibling("err")));
  }

  /** Runs a script that must succeed. */
  Outcome run(Path folder, String script) throws IOException, InterruptedException {
    Outcome outcome = finish(start(folder, script));
    assertThat(outcome.code).as("%s%n%s", script, outcome.err).isZero();
    return outcome;
  }

  private Path library() {
    return work.resolveSibling("R");
  }

  /** Installs the archive's R package where the scripts find it, or skips the test. */
  void requireThePackageForR() throws IOException, InterruptedException {
    require("Rscript -e 'library(jsonlite)'");
    if (!Files.exists(library())) {
      run(work, "R CMD INSTALL -l '" + Files.createDirectory(library()) + "' '" + home + "/r'");
    }
  }

  /** Skips the test unless a tool works; in CI, where all are installed, fails instead. */
  void require(String probe) throws IOException, InterruptedException {
    boolean there = finish(start(work, probe)).code == 0;
    assertThat(there || !EVERYTHING).as(probe).isTrue();
    assumeTrue(there, "absent or not working: " + probe);
  }
}
