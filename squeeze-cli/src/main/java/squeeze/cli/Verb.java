package squeeze.cli;

import static squeeze.cli.Flag.AGENTS;
import static squeeze.cli.Flag.ALL;
import static squeeze.cli.Flag.ANALYSE;
import static squeeze.cli.Flag.CLUSTER;
import static squeeze.cli.Flag.CORRECTION;
import static squeeze.cli.Flag.DRAWS;
import static squeeze.cli.Flag.FORMULA;
import static squeeze.cli.Flag.GRID;
import static squeeze.cli.Flag.METHOD;
import static squeeze.cli.Flag.NO_CHECK;
import static squeeze.cli.Flag.OBJECTIVE;
import static squeeze.cli.Flag.ORIGIN;
import static squeeze.cli.Flag.SCENARIO;
import static squeeze.cli.Flag.SEED;
import static squeeze.cli.Flag.SHARD;
import static squeeze.cli.Flag.TRILATERAL;
import static squeeze.cli.Flag.VARY;
import static squeeze.cli.Flag.WHERE;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The verbs that run a job, each with the options that it has beyond the common ones. */
enum Verb {
  SOLVE(
      "The best set of one agent, or the equilibrium of an economy.",
      METHOD,
      OBJECTIVE,
      NO_CHECK,
      ALL,
      ANALYSE,
      TRILATERAL),
  POLICY(
      "The best set of every type, as exact cutoffs.", METHOD, OBJECTIVE, NO_CHECK, GRID, ORIGIN),
  SIMULATE(
      "The best set of each of many agents.", AGENTS, DRAWS, SEED, METHOD, OBJECTIVE, NO_CHECK),
  CHECK("Validate the inputs, and hunt for a breach of single crossing.", OBJECTIVE, SEED),
  CALIBRATE("Fit a model to data; under --out, write DIR/model.toml."),
  COMPARE("The baseline against a scenario.", SCENARIO, METHOD),
  SWEEP(
      "Repeat a verb over a grid of parameters; under --out, resumably.",
      VARY,
      Flag.VERB,
      Flag.CALIBRATE,
      SHARD,
      SCENARIO,
      METHOD,
      OBJECTIVE,
      NO_CHECK,
      ORIGIN,
      Flag.STUDY,
      ANALYSE),
  STUDY("Rerun a numerical experiment of the papers on an economy.", Flag.STUDY, ORIGIN),
  GRAVITY("PPML with fixed effects.", FORMULA, CLUSTER, WHERE, CORRECTION);

  final String help;

  @SuppressWarnings("ImmutableEnumChecker") // It is never changed.
  final Set<Flag> flags = EnumSet.range(Flag.JSON, Flag.QUIET);

  Verb(String help, Flag... own) {
    this.help = help;
    flags.addAll(List.of(own));
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
