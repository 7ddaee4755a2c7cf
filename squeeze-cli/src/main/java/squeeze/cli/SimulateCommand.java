package squeeze.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "The best set of each of many agents.")
final class SimulateCommand extends Verb {
  @Option(
      names = "--agents",
      paramLabel = "FILE",
      description = "A table of agents: agent, type, and a fixed cost for each item.")
  @Nullable Path agents;

  @Option(
      names = "--draws",
      paramLabel = "COUNT",
      description = "Draw so many agents from the model file's distributions.")
  @Nullable String draws;

  @Option(names = "--seed", paramLabel = "N", description = "The seed of the draws (default: 1).")
  @Nullable String seed;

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

  SimulateCommand(Terminal terminal) {
    super(terminal);
  }
}
