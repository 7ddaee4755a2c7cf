package squeeze.spark;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import squeeze.io.InputException;
import squeeze.io.Job;
import squeeze.io.Messages;
import squeeze.io.Result;
import squeeze.io.UnsavedResultException;
import squeeze.io.options.Option;
import squeeze.io.options.Options;

/**
 * The entry point for {@code spark-submit}: {@code sweep}, {@code simulate}, {@code compare},
 * {@code estimate}, {@code solve} or {@code calibrate}, with their usual options.
 */
public final class SparkMain {
  private SparkMain() {}

  /** Runs the verb, and exits as the {@code squeeze} command does. */
  public static void main(String[] args) throws IOException {
    int code;
    try {
      code = run(args);
    } catch (InputException e) {
      System.err.println("squeeze: " + e.getMessage());
      code = 2;
    }
    // Exiting with 0 would mark the application as failed under YARN.
    if (code != 0) {
      System.exit(code);
    }
  }

  private static Options options(String[] args) {
    Options options = Options.NONE;
    for (int at = 2; at < args.length; at++) {
      String[] option = args[at].replaceFirst("^--", "").split("=", 2);
      boolean complete =
          option.length == 2
              || Option.named(option[0]).filter(known -> known.label().isEmpty()).isPresent();
      if (!args[at].startsWith("--") || (!complete && at + 1 == args.length)) {
        throw new InputException(
            Messages.quote(args[at]) + " must be an option and its value, such as --out DIR");
      }
      options =
          options.with(option[0], option.length == 2 ? option[1] : complete ? "true" : args[++at]);
    }
    return options;
  }

  private static int run(String[] args) throws IOException {
    if (args.length < 2
        || !Set.of("sweep", "simulate", "compare", "estimate", "solve", "calibrate")
            .contains(args[0])) {
      throw new InputException(
          "on Spark, give sweep, simulate, compare, estimate, solve or calibrate, then the model"
              + " file, then options");
    }
    Options options = options(args);
    Job job =
        Job.of(args[0], Messages.path(args[1], args[0]))
            .withOptions(options.without(Option.JSON, Option.QUIET));
    try (SparkCluster cluster = new SparkCluster("squeeze " + args[0])) {
      return print(job.withCluster(cluster).run(), options);
    } catch (UnsavedResultException e) {
      print(e.result(), options);
      throw e;
    } catch (Exception e) {
      // Spark wraps what a task threw, in checked exceptions that it does not declare.
      throw Stream.iterate((Throwable) e, Objects::nonNull, Throwable::getCause)
          .filter(InputException.class::isInstance)
          .map(RuntimeException.class::cast)
          .findFirst()
          .orElseGet(() -> new IllegalStateException(e));
    }
  }

  private static int print(Result result, Options options) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8));
    if (options.isOn(Option.JSON)) {
      result.writeJson(out);
    } else if (!options.isOn(Option.QUIET)) {
      out.write(result.toText());
    }
    out.flush();
    result.warnings().forEach(warning -> System.err.println("warning: " + warning));
    if (!result.status().isSuccess()) {
      System.err.println("squeeze: " + result.message());
    }
    return result.status().isSuccess() ? 0 : 3;
  }
}
