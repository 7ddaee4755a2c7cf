package squeeze.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;

/** Runs a few small jobs, so that the launcher can list the classes that commands load. */
final class Rehearsal {
  private Rehearsal() {}

  /** Works in the scratch folder that the argument names. */
  public static void main(String[] args) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Terminal terminal = new Terminal(nowhere, nowhere, false, () -> false);
    String plants = Path.of(args[0], "plants").toString();
    String sourcing = Path.of(args[0], "sourcing").toString();
    String[][] jobs = {
      {"example", "plants", plants},
      {"example", "sourcing", sourcing},
      {"policy", plants + "/model.toml", "--json"},
      {"policy", plants + "/model.toml", "--set", "exponent=1.5"},
      {"solve", plants + "/model.toml", "--out", plants + "/result"},
      {"simulate", sourcing + "/model.toml", "--draws", "100"},
      {"policy", "--help"},
    };
    for (String[] job : jobs) {
      Main.run(job, terminal);
    }
    Main.main(new String[] {"--version"});
  }
}
