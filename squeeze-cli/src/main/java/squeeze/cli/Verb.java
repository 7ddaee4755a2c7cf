package squeeze.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import squeeze.io.Job;
import squeeze.io.Result;
import squeeze.io.UnsavedResultException;
import squeeze.io.internal.Messages;

/**
 * What the verbs that run a job share. A subclass only declares its options, which the job reads.
 */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
abstract class Verb implements Callable<Integer> {
  private static final Set<String> FOR_THE_TERMINAL = Set.of("--json", "--quiet");

  @Spec CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description = "The model file; for gravity, the table.")
  Path input;

  @Option(names = "--json", description = "Print one JSON object and nothing else.")
  boolean json;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write a CSV for each table, result.json and report.html.")
  @Nullable Path out;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Replace a key of the model file.")
  List<String> set = new ArrayList<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: all cores).")
  @Nullable String threads;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Stop with the best answer so far, as Ctrl-C does.")
  @Nullable String timeLimit;

  @Option(names = "--quiet", description = "No progress or warnings; with --out, no tables either.")
  boolean quiet;

  private final Terminal terminal;

  Verb(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public final Integer call() throws IOException {
    Job job =
        Job.of(spec.name(), input)
            .withCancellation(terminal.interrupted)
            .withProgress(quiet ? line -> {} : terminal::progress);
    for (OptionSpec option :
        new LinkedHashSet<>(spec.commandLine().getParseResult().matchedOptions())) {
      Object value = option.getValue();
      for (Object one :
          FOR_THE_TERMINAL.contains(option.longestName())
              ? List.of()
              : value instanceof List<?> many ? many : List.of(value)) {
        job = job.with(option.longestName().substring(2), one.toString());
      }
    }
    try {
      Result result = job.run();
      print(result, quiet && out != null);
      return terminal.out.checkError()
          ? terminal.refuse("cannot write to standard output")
          : result.status().isSuccess() ? 0 : 3;
    } catch (UnsavedResultException e) {
      print(e.result(), false);
      throw e;
    }
  }

  private void print(Result result, boolean skipTables) throws IOException {
    terminal.clearProgress();
    if (json) {
      result.writeJson(terminal.out);
    } else if (!skipTables) {
      terminal.out.print(result.toText());
    }
    terminal.out.flush();
    if (!quiet) {
      result
          .warnings()
          .forEach(warning -> terminal.err.println("warning: " + Messages.printable(warning)));
    }
    if (!result.status().isSuccess()) {
      terminal.err.println("squeeze: " + Messages.printable(result.message()));
    }
  }
}
