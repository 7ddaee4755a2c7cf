package squeeze.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "The best set of every type, as exact cutoffs.")
final class PolicyCommand extends Verb {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "How to solve; see the command reference (default: auto).")
  @Nullable String method;

  @Option(
      names = "--objective",
      paramLabel = "FILE",
      description = "The Java source of a custom model's objective.")
  @Nullable Path objective;

  @Option(
      names = "--grid",
      paramLabel = "FROM:TO:COUNT",
      description = "Approximate the policy on a grid of types, as a reference.")
  @Nullable String grid;

  @Option(
      names = "--origin",
      paramLabel = "COUNTRY",
      description = "For an economy, whose firms to look at.")
  @Nullable String origin;

  PolicyCommand(Terminal terminal) {
    super(terminal);
  }
}
