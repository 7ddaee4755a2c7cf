package squeeze.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "PPML with fixed effects.")
final class GravityCommand extends Verb {
  @Option(
      names = "--formula",
      paramLabel = "FORMULA",
      description = "As in fixest: \"trade ~ log(dist) | exporter + importer\".")
  @Nullable String formula;

  @Option(
      names = "--cluster",
      paramLabel = "COLUMN",
      description = "Cluster the errors by a column, or by a^b.")
  @Nullable String cluster;

  @Option(names = "--where", paramLabel = "COLUMN=VALUE", description = "Keep only these rows.")
  List<String> where = new ArrayList<>();

  @Option(
      names = "--correction",
      paramLabel = "NAME",
      description = "The small-sample factor: sample (default) or fixest.")
  @Nullable String correction;

  GravityCommand(Terminal terminal) {
    super(terminal);
  }
}
