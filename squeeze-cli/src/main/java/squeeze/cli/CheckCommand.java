package squeeze.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Validate the inputs, and hunt for a breach of single crossing.")
final class CheckCommand extends Verb {
  @Option(
      names = "--objective",
      paramLabel = "FILE",
      description = "The Java source of a custom model's objective.")
  @Nullable Path objective;

  @Option(names = "--seed", paramLabel = "N", description = "The seed of the draws (default: 1).")
  @Nullable String seed;

  CheckCommand(Terminal terminal) {
    super(terminal);
  }
}
