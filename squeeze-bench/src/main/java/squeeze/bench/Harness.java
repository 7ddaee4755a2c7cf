package squeeze.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import squeeze.core.Objectives;
import squeeze.core.ScaledObjective;
import squeeze.core.Solver;
import squeeze.io.internal.Request;
import squeeze.io.internal.Session;
import squeeze.io.internal.input.Axis;
import squeeze.io.internal.input.Column;
import squeeze.io.internal.input.Fields;
import squeeze.io.internal.input.Matrix;
import squeeze.io.internal.input.ModelFile;
import squeeze.io.internal.input.Names;
import squeeze.io.internal.input.Rule;
import squeeze.io.internal.input.TableFile;

/** Timing, tables, and the outside programs that the benchmarks use. */
final class Harness {
  /** The folder with the baseline, the generator of worlds and the public data. */
  static final Path SHARED = Path.of(System.getenv().getOrDefault("SQUEEZE_SHARED", "../shared"));

  /** The names of the four model files of a world: exponents 1.5, 2/3, 3.9 and 0.25. */
  static final List<String> MODELS =
      List.of("complements", "substitutes", "strong-complements", "strong-substitutes");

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
    return new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  static String time(double seconds) {
    return seconds < 1 ? figure(1000 * seconds) + " ms" : figure(seconds) + " s";
  }

  /** Ends the benchmark if an answer is wrong, since its time would mean nothing. */
  static void verify(boolean right, String what) {
    if (!right) {
      throw new IllegalStateException("wrong answer: " + what);
    }
  }

  /** Runs a program that must succeed, and returns its standard output. */
  static String execute(Map<String, String> environment, Object... command) {
    try {
      ProcessBuilder builder =
          new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
              .redirectError(ProcessBuilder.Redirect.DISCARD);
      builder.environment().putAll(environment);
      Process process = builder.start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      verify(process.waitFor() == 0, "exit code of " + builder.command());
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

  /** Returns a model file of a synthetic world, which is made if it is not there. */
  static Path world(String family, int countries, String model) {
    Path folder = Path.of("squeeze-bench/target/worlds", family + countries);
    Path file = folder.resolve(model + ".toml");
    if (!Files.exists(file)) {
      execute(Map.of(), SHARED.resolve("tools/make-world"), family, countries, folder);
    }
    return file;
  }

  /** Reads a ces model with no forced items. */
  static ScaledObjective read(Path model) {
    ModelFile file = ModelFile.read(new Session(Request.of("policy", model)));
    Fields fields = new Fields();
    BiFunction<String, String, Names> names =
        (axis, column) -> {
          TableFile table = file.table(axis + "s").open(List.of(axis, column));
          Axis own = Axis.definedBy(table, axis);
          fields.read(table, List.of(own), List.of(Column.of(column, Rule.FINITE)));
          return own.names();
        };
    double[][] potentials =
        Matrix.read(
            file.table("potentials"),
            names.apply("item", "fixed_cost"),
            names.apply("market", "size"),
            "potential",
            Rule.FINITE);
    return ScaledObjective.of(
            Objectives.ces(
                file.number("exponent", Rule.POSITIVE), fields.vector("size"), potentials),
            fields.vector("fixed_cost"))
        .withTypeExponent(file.number("type_exponent", Rule.POSITIVE));
  }
}
