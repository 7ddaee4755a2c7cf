package squeeze.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import squeeze.io.internal.Messages;
import squeeze.io.internal.Request;
import squeeze.io.internal.Session;
import squeeze.io.internal.Verbs;
import squeeze.io.internal.output.Findings;
import squeeze.io.internal.output.OutputFolder;

/**
 * One verb on one input, with the options of the command line. Immutable.
 *
 * <pre>{@code
 * Result result = Job.of("policy", Path.of("model.toml")).with("set", "exponent=0.5").run();
 * }</pre>
 */
public final class Job {
  private final Request request;

  private Job(Request request) {
    this.request = request;
  }

  /**
   * Returns the job of a verb, such as {@code solve}, on a model file or, for {@code gravity}, a
   * table.
   */
  public static Job of(String verb, Path input) {
    return new Job(Request.of(verb, input));
  }

  /**
   * Returns the job with an option, named as on the command line without its dashes. A flag takes
   * {@code true}. The options {@code set}, {@code vary} and {@code where} add up.
   */
  public Job with(String option, String value) {
    return new Job(request.with(option, value));
  }

  /** Returns the job with the objective of a {@code custom} model: an objective or a typed one. */
  public Job withObjective(Function<ModelInputs, Object> objective) {
    return new Job(request.withObjective(objective));
  }

  /** Returns the job that stops, as at a time limit, once the signal is true. */
  public Job withCancellation(BooleanSupplier signal) {
    return new Job(request.withCancellation(signal));
  }

  /** Returns the job that reports how far it is, in short lines and from any thread. */
  public Job withProgress(Consumer<String> listener) {
    return new Job(request.withProgress(listener));
  }

  /**
   * Runs the job, and writes its folder if it has the option {@code out}.
   *
   * @throws InputException if the input is bad, in which case nothing is written
   */
  public Result run() {
    Session session = new Session(request);
    Optional<OutputFolder> folder = request.option("out").map(OutputFolder::new);
    Findings findings = Verbs.run(session);
    try {
      if (folder.isPresent() && !findings.isPartial()) {
        folder.get().write(findings, session);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new UnsavedResultException(
          "cannot write to " + folder.orElseThrow() + ": " + Messages.reason(e), findings, e);
    }
    return findings;
  }
}
