package squeeze.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Rerun a numerical experiment of the papers on an economy.")
final class StudyCommand extends Verb {
  @Option(
      names = "--study",
      paramLabel = "NAME",
      description = "squeezing (default) or grid-error.")
  @Nullable String study;

  @Option(
      names = "--origin",
      paramLabel = "COUNTRY",
      description = "For an economy, whose firms to look at.")
  @Nullable String origin;

  StudyCommand(Terminal terminal) {
    super(terminal);
  }
}
