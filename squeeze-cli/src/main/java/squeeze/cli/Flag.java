package squeeze.cli;

import java.util.Locale;

/** The options of the command line. */
enum Flag {
  JSON("", "Print one JSON object and nothing else."),
  OUT("DIR", "Write a CSV for each table, result.json and report.html."),
  SET("KEY=VALUE", "Replace a key of the model file."),
  THREADS("N", "Threads to use (default: all cores)."),
  TIME_LIMIT("SECONDS", "Stop with the best answer so far, as Ctrl-C does."),
  QUIET("", "No progress or warnings; with --out, no tables either."),
  METHOD("NAME", "How to solve; see the command reference (default: auto)."),
  OBJECTIVE("FILE", "The Java source of a custom model's objective."),
  NO_CHECK("", "Do not test a custom objective's promise after solving."),
  ALL("LIMIT", "List all equally good sets, up to this many (default: 1000)."),
  ANALYSE("", "For a Cournot market, add derivatives, thresholds and paradoxes."),
  TRILATERAL("", "For an economy, add sales by origin, host and market."),
  GRID("FROM:TO:COUNT", "Approximate the policy on a grid of types, as a reference."),
  ORIGIN("COUNTRY", "For an economy, whose firms to look at."),
  AGENTS("FILE", "A table of agents: agent, type, and a fixed cost for each item."),
  DRAWS("COUNT", "Draw so many agents from the model file's distributions."),
  SEED("N", "The seed of the draws (default: 1)."),
  SCENARIO("NAME", "A built-in scenario, or one from the model file."),
  STUDY("NAME", "squeezing (default) or grid-error."),
  VARY("KEY=VALUES", "FROM:TO:COUNT or A,B,C. Repeat it for a grid of several keys."),
  VERB("VERB", "solve (default), policy, calibrate, compare or study."),
  CALIBRATE("", "Calibrate at each point, and run the verb on the result."),
  SHARD("K/N", "Do only every Nth point from the Kth; a plain run gathers them."),
  FORMULA("FORMULA", "As in fixest: \"trade ~ log(dist) | exporter + importer\"."),
  CLUSTER("COLUMN", "Cluster the errors by a column, or by a^b."),
  WHERE("COLUMN=VALUE", "Keep only these rows."),
  CORRECTION("NAME", "The small-sample factor: sample (default) or fixest.");

  /** What help calls its value; empty if it takes none. */
  final String label;

  final String help;

  Flag(String label, String help) {
    this.label = label;
    this.help = help;
  }

  /** Returns its name, without the dashes in front. */
  String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  boolean repeats() {
    return this == SET || this == VARY || this == WHERE;
  }

  boolean isPath() {
    return label.equals("FILE") || label.equals("DIR");
  }
}
