package squeeze.spark;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import squeeze.io.InputException;
import squeeze.io.internal.Messages;
import squeeze.io.internal.Request;
import squeeze.io.internal.Session;
import squeeze.io.internal.output.Findings;
import squeeze.io.internal.output.OutputFolder;

/**
 * The entry point for {@code spark-submit}: {@code sweep} or {@code simulate}, with their usual
 * options.
 */
public final class SparkMain {
  private static final Set<String> FLAGS =
      Set.of("json", "quiet", "calibrate", "analyse", "no-check");

  private SparkMain() {}

  /** Runs the verb, and exits as the {@code squeeze} command does. */
  public static void main(String[] args) throws IOException {
    int code;
    try {
      code = run(parse(args));
    } catch (InputException e) {
      System.err.println("squeeze: " + e.getMessage());
      code = 2;
    }
    // Exiting with 0 would mark the application as failed under YARN.
    if (code != 0) {
      System.exit(code);
    }
  }

  private static Request parse(String[] args) {
    if (args.length < 2 || !Set.of("sweep", "simulate").contains(args[0])) {
      throw new InputException(
          "on Spark, give sweep or simulate, then the model file, then options");
    }
    Request request = Request.of(args[0], Messages.path(args[1], args[0]));
    for (int at = 2; at < args.length; at++) {
      String[] option = args[at].replaceFirst("^--", "").split("=", 2);
      boolean complete = option.length == 2 || FLAGS.contains(option[0]);
      if (!args[at].startsWith("--") || (!complete && at + 1 == args.length)) {
        throw new InputException(
            Messages.quote(args[at]) + " must be an option and its value, such as --out DIR");
      }
      request =
          request.with(option[0], option.length == 2 ? option[1] : complete ? "true" : args[++at]);
    }
    return request;
  }

  private static int run(Request given) throws IOException {
    Session session =
        new Session(
            given.redirected(
                given.verb(),
                given.input(),
                option -> !option.equals("json") && !option.equals("quiet")));
    Optional<OutputFolder> folder = given.option("out").map(OutputFolder::new);
    // Inputs are read and checked before a cluster is asked for.
    Function<SparkSession, Findings> verb =
        given.verb().equals("sweep")
            ? new SparkSweep(session)::run
            : new SparkSimulation(session)::run;
    Findings findings;
    try (SparkSession spark =
        SparkSession.builder().appName("squeeze " + given.verb()).getOrCreate()) {
      findings = verb.apply(spark);
    } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
      throw Stream.iterate((Throwable) e, Objects::nonNull, Throwable::getCause)
          .filter(InputException.class::isInstance)
          .map(RuntimeException.class::cast)
          .findFirst()
          .orElseGet(() -> new IllegalStateException(e));
    }
    findings.finish(session);
    Writer out = new BufferedWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8));
    if (given.flag("json")) {
      findings.writeJson(out);
    } else if (!given.flag("quiet")) {
      out.write(findings.toText());
    }
    out.flush();
    findings.warnings().forEach(warning -> System.err.println("warning: " + warning));
    if (!findings.status().isSuccess()) {
      System.err.println("squeeze: " + findings.message());
    }
    try {
      if (folder.isPresent() && !findings.isPartial()) {
        folder.get().write(findings, session);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(
          "cannot write to " + folder.orElseThrow() + ": " + Messages.reason(e), e);
    }
    return findings.status().isSuccess() ? 0 : 3;
  }
}
