package squeeze.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "The baseline against a scenario.")
final class CompareCommand extends Verb {
  @Option(
      names = "--scenario",
      paramLabel = "NAME",
      description = "A built-in scenario, or one from the model file.")
  @Nullable String scenario;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "How to solve; see the command reference (default: auto).")
  @Nullable String method;

  CompareCommand(Terminal terminal) {
    super(terminal);
  }
}
