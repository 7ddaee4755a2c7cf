package squeeze.cli;

import java.util.List;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/** What each verb's help adds to the options' own lines. */
final class Help {
  private static final String OF_CHOICES = "auto (default), branching, cutoff-search";
  private static final String OF_MARKETS = "auto (default), newton or best-response";

  private Help() {}

  /**
   * Returns the bundled example that a verb is shown on, and the arguments that follow the verb.
   */
  static List<String> example(Verb verb) {
    return switch (verb) {
      case SOLVE -> List.of("plants", "plants/model.toml --set type=0.8");
      case POLICY -> List.of("europe", "europe/model.toml --out result");
      case SIMULATE -> List.of("sourcing", "sourcing/model.toml --draws 10000 --out result");
      case CHECK -> List.of("formulas", "formulas/model.toml");
      case CALIBRATE -> List.of("fertilizer", "fertilizer/model.toml --out fit");
      case COMPARE -> List.of("merger", "merger/model.toml --scenario merger --out result");
      case SWEEP -> List.of("plants", "plants/model.toml --verb policy --vary exponent=0.2:0.8:7");
      case STUDY -> List.of("tax", "tax/model.toml --study grid-error --origin S01");
      case GRAVITY ->
          List.of("tax", "tax/pair-data.csv --formula \"trade ~ log(trade_cost) | from + to\"");
      case OPTIMIZE -> List.of("tariffs", "tariffs/model.toml --out result");
      case EVALUATE -> List.of("bounds", "bounds/model.toml --sets bounds/stores.csv");
      case ESTIMATE -> List.of("estimation", "estimation/moments.toml --out fit");
    };
  }

  /** Returns the lines that end a verb's help. */
  static String[] footer(Verb verb) {
    List<String> example = example(verb);
    return new String[] {
      "",
      "Example:",
      "  squeeze example " + example.get(0),
      "  squeeze " + verb.word() + " " + example.get(1)
    };
  }

  /** Returns an option's line, with the values that it takes under this verb. */
  static String of(Option<?> option, Verb verb) {
    if (option != Option.METHOD) {
      return option.help();
    }
    return switch (verb) {
      case POLICY -> "How to solve: " + OF_CHOICES + ", brute-force or grid.";
      case SIMULATE -> "How to solve: " + OF_CHOICES + " or brute-force.";
      default ->
          "How to solve. For a choice: "
              + OF_CHOICES
              + " or brute-force. For a Cournot market: "
              + OF_MARKETS
              + ".";
    };
  }
}
