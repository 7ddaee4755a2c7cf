package squeeze.io.options;

import java.util.List;
import java.util.Locale;

/** What can be done with a model. Each kind of model has some of these. */
public enum Verb {
  SOLVE("The best set of one agent, or the equilibrium of an economy or of a model with unknowns."),
  POLICY("The best set of every type, as exact cutoffs."),
  SIMULATE("The best set of each of many agents."),
  CHECK("Validate the inputs, and hunt for a breach of single crossing."),
  CALIBRATE("Fit a model to data; under --out, write DIR/model.toml."),
  COMPARE("The baseline against a scenario."),
  SWEEP("Repeat a verb over a grid of parameters; under --out, resumably."),
  STUDY("Rerun a numerical experiment of the papers on an economy."),
  GRAVITY("PPML with fixed effects."),
  ESTIMATE("Fit a formula to moments or observed sets, or bound it by inequalities."),
  OPTIMIZE("The best values of a model's instruments, for one government or several."),
  EVALUATE("The payoff of sets that you name, and the gain from switching each item.");

  /** The verbs that a sweep can repeat. */
  public static final List<Verb> REPEATABLE =
      List.of(SOLVE, POLICY, CALIBRATE, COMPARE, STUDY, OPTIMIZE);

  private final String help;

  Verb(String help) {
    this.help = help;
  }

  /** Returns its name on the command line. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns a line on what it does. */
  public String help() {
    return help;
  }
}
