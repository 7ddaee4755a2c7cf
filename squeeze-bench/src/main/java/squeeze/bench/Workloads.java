package squeeze.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import squeeze.core.Objectives;
import squeeze.core.ScaledObjective;
import squeeze.core.Solver;
import squeeze.io.Job;

/** Work that uses only what release 0.1.0 made public, so that either build can be timed on it. */
public final class Workloads {
  private Workloads() {}

  /** Returns what finds a ces model's policy on one thread, and gives the seconds that took. */
  public static DoubleSupplier policy(Path model, List<String> unused) {
    ScaledObjective objective = read(model);
    return () -> Solver.standard().withThreads(1).policy(objective).work().seconds();
  }

  /** The same for a verb, which is the first word, with options as NAME=VALUE. */
  public static DoubleSupplier job(Path input, List<String> words) {
    Job job = Job.of(words.get(0), input).with("threads", "1");
    for (String word : words.subList(1, words.size())) {
      job = job.with(word.split("=", 2)[0], word.split("=", 2)[1]);
    }
    Job whole = job;
    return () -> (double) whole.run().stats().getOrDefault("seconds", Double.NaN);
  }

  /** Reads a ces model whose tables are plain, wide and in one order. */
  static ScaledObjective read(Path model) {
    Map<String, String> keys =
        lines(model)
            .map(line -> line.replace("\"", "").split(" = ", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    return ScaledObjective.of(
            Objectives.ces(
                Double.parseDouble(keys.getOrDefault("exponent", "")),
                column(model, keys, "markets"),
                rows(model, keys, "potentials").toArray(double[][]::new)),
            column(model, keys, "items"))
        .withTypeExponent(Double.parseDouble(keys.getOrDefault("type_exponent", "1")));
  }

  private static double[] column(Path model, Map<String, String> keys, String key) {
    return rows(model, keys, key).mapToDouble(row -> row[0]).toArray();
  }

  private static Stream<double[]> rows(Path model, Map<String, String> keys, String key) {
    return lines(model.resolveSibling(keys.getOrDefault(key, "")))
        .skip(1)
        .map(
            line ->
                Arrays.stream(line.split(",", -1))
                    .skip(1)
                    .mapToDouble(Double::parseDouble)
                    .toArray());
  }

  private static Stream<String> lines(Path file) {
    try {
      return Files.readAllLines(file).stream();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
