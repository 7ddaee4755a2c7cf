package squeeze.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "The best set of one agent, or the equilibrium of an economy.")
final class SolveCommand extends Verb {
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
      names = "--all",
      paramLabel = "LIMIT",
      arity = "0..1",
      fallbackValue = "1000",
      description = "List all equally good sets, up to this many (default: 1000).")
  @Nullable String all;

  @Option(
      names = "--analyse",
      description = "For a Cournot market, add derivatives, thresholds and paradoxes.")
  boolean analyse;

  @Option(
      names = "--trilateral",
      description = "For an economy, add sales by origin, host and market.")
  boolean trilateral;

  SolveCommand(Terminal terminal) {
    super(terminal);
  }
}
