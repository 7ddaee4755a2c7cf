package squeeze.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.stream.Stream;

/** Runs a few small jobs, so that the launcher can list the classes that commands load. */
final class Rehearsal {
  /** The folder stands as {@code @}. */
  private static final List<String> JOBS =
      List.of(
          "policy @/plants/model.toml --json",
          "policy @/plants/model.toml --set exponent=1.5",
          "solve @/plants/model.toml --out @/result",
          "policy @/europe/model.toml --out @/maps",
          "sweep @/plants/model.toml --vary type=1,2",
          "simulate @/sourcing/model.toml --draws 100",
          "policy @/formulas/agglomeration.toml",
          "policy @/formulas/nested-ces.toml",
          "solve @/formulas/two-stages.toml",
          "simulate @/formulas/firms.toml --draws 100",
          "estimate @/estimation/moments.toml --draws 40",
          "compare @/equilibrium/melitz.toml --scenario integration",
          "solve @/multinational/typed.toml --time-limit 0.7",
          "simulate @/rivals/model.toml --draws 2",
          "solve @/paradox/model.toml",
          "solve @/tax/model.toml --time-limit 0",
          "gravity @/tax/pair-data.csv --formula trade~log(trade_cost)|from",
          "policy --help");

  private Rehearsal() {}

  /** Works in the scratch folder that the argument names. */
  public static void main(String[] args) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Terminal terminal = new Terminal(nowhere, nowhere, false, () -> false);
    for (String example :
        List.of(
            "europe",
            "plants",
            "formulas",
            "estimation",
            "equilibrium",
            "multinational",
            "sourcing",
            "rivals",
            "paradox",
            "tax")) {
      Main.run(new String[] {"example", example, args[0] + "/" + example}, terminal);
    }
    for (String job : JOBS) {
      Main.run(
          Stream.of(job.split(" ", -1))
              .map(word -> word.replace("@", args[0]))
              .toArray(String[]::new),
          terminal);
    }
    Main.main(new String[] {"--version"});
  }
}
