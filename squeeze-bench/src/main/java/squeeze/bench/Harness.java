package squeeze.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.Solver;
import squeeze.io.Job;

/** Timing, tables, and the outside programs that the benchmarks use. */
final class Harness {
  /** The folder with the yardstick and the public data. */
  static final Path SHARED = Path.of(System.getenv().getOrDefault("SQUEEZE_SHARED", "../shared"));

  /** Whether the releases are timed too. Otherwise their cells are blank. */
  static final boolean WITH_RELEASES = System.getenv("SQUEEZE_RELEASE") != null;

  /** Built checkouts of the first release and of the latest. */
  static final Path RELEASE = Path.of(System.getenv().getOrDefault("SQUEEZE_RELEASE", ""));

  static final Path LATEST = Path.of(System.getenv().getOrDefault("SQUEEZE_LATEST", ""));

  static final Solver ONE_THREAD = Solver.standard().withThreads(1);

  private Harness() {}

  /** Repeats some work for so long, and returns its least time. */
  static double best(double seconds, Runnable work) {
    double best = Double.POSITIVE_INFINITY;
    for (double spent = 0; spent < seconds; ) {
      long start = System.nanoTime();
      work.run();
      double time = (System.nanoTime() - start) / 1e9;
      spent += time;
      best = Math.min(best, time);
    }
    return best;
  }

  /** Tells whether a program is to be run, as a release is only on request. */
  static boolean isTimed(Object program) {
    return WITH_RELEASES
        || !(program.equals(RELEASE.resolve("squeeze"))
            || program.equals(LATEST.resolve("squeeze")));
  }

  static double once(Runnable work) {
    return best(Double.MIN_VALUE, work);
  }

  static void header(String... columns) {
    System.out.println();
    row((Object[]) columns);
    System.out.println("|---".repeat(columns.length) + "|");
  }

  static void row(Object... cells) {
    System.out.println(
        Stream.of(cells)
            .map(cell -> cell instanceof Double real ? figure(real) : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  static String figure(double value) {
    return Double.isNaN(value)
        ? ""
        : new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  static String time(double seconds) {
    return Double.isNaN(seconds)
        ? ""
        : seconds < 1 ? figure(1000 * seconds) + " ms" : figure(seconds) + " s";
  }

  /** Ends the benchmark if an answer is wrong, since its time would mean nothing. */
  static void verify(boolean right, String what) {
    if (!right) {
      throw new IllegalStateException("wrong answer: " + what);
    }
  }

  /** Runs a program that must end with a result, and returns its standard output. */
  static String execute(Map<String, String> environment, Object... command) {
    try {
      ProcessBuilder builder =
          new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
              .redirectError(ProcessBuilder.Redirect.DISCARD);
      builder.environment().putAll(environment);
      Process process = builder.start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      verify(
          process.waitFor() == 0 || process.exitValue() == 3, "exit code of " + builder.command());
      return output;
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  static double number(String json, String key) {
    return Double.parseDouble(
        Pattern.compile("\"" + key + "\": ?([-+.\\deE]+)")
            .matcher(json)
            .results()
            .findFirst()
            .orElseThrow()
            .group(1));
  }

  /** Returns the least time that a job spends solving, over so many runs. */
  static double leastSeconds(Job job, int runs) {
    return DoubleStream.generate(
            () -> (Double) Objects.requireNonNull(job.run().stats().get("seconds")))
        .limit(runs)
        .min()
        .orElseThrow();
  }

  /** Writes a header and so many rows, and returns the file. */
  static Path write(Path file, String header, int rows, IntFunction<String> row) {
    return write(file, Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row)));
  }

  /** Writes lines, in a new folder if need be, and returns the file. */
  static Path write(Path file, Stream<String> lines) {
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      return Files.write(file, lines.toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
