package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import squeeze.core.Bounds;
import squeeze.core.ItemSet;
import squeeze.core.Solver;
import squeeze.internal.games.Equilibria;
import squeeze.io.Result;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Players;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.GameChooser;
import squeeze.io.internal.population.Match;
import squeeze.io.internal.population.Rules;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;
import squeeze.io.options.Options;

/** The equilibrium of one game that the order of moves selects, and on request all the others. */
final class GameVerb {
  /**
   * With more units open after squeezing, a search for all equilibria seldom ends, so it needs a
   * time limit.
   */
  private static final int MOST_OPEN = 100;

  private static final String NONE = "it is proved that this game has no pure equilibrium";

  private final ChoiceModel model;
  private final Players players;
  private final Agent agent;
  private final GameChooser chooser;
  private final Limits limits;
  private final Findings findings = new Findings(Result.Status.CONVERGED);

  private GameVerb(ChoiceModel model, Agent agent, GameChooser chooser, Limits limits) {
    this.model = model;
    this.agent = agent;
    this.chooser = chooser;
    this.limits = limits;
    players = model.players().orElseThrow();
  }

  /** Refuses what a game cannot have, and checks its scenarios. */
  static void check(ModelFile file, ChoiceModel model) {
    for (String section : List.of("unknowns", "aggregates", "calibrate", "dimensions")) {
      if (!file.keysUnder(section).isEmpty()) {
        throw file.error("players", "a game cannot have [" + section + "]");
      }
    }
    if (file.has("estimate.observed")) {
      throw file.error("estimate.observed", "a game is estimated from moments");
    }
    file.keysUnder("scenarios")
        .forEach(name -> model.players().orElseThrow().in(name, model.setting().given));
  }

  static Task plan(ChoiceModel model, Call call) {
    Agent agent = model.ownAgent(call);
    Function<Limits, Solver> solver = model.solver(call);
    GamePayoff payoff = new GamePayoff(model);
    return limits -> {
      Rules rules =
          new Rules(
              solver.apply(limits),
              model.items.forcedIn,
              model.items.forcedOut,
              (failure, own) -> call.file().error(payoff.problem(failure)));
      return new GameVerb(model, agent, payoff.chooser(rules, model.setting()), limits)
          .run(call.options());
    };
  }

  private Findings run(Options options) {
    try {
      GameChooser.Play play = chooser.play(List.of(agent), false).get(0);
      findings.stat("turns", play.turns());
      Optional<Match> match = chooser.match(agent);
      if (match.isEmpty()) {
        return findings.end(
            Result.Status.FAILED, "the baseline, whose sets are held, has no pure equilibrium");
      }
      Optional<ItemSet> selected =
          play.cycled() ? search(match.get()).search(1).stream().findFirst() : play.profile();
      if (play.cycled() && selected.isPresent()) {
        findings.warn(
            "the turns cycle, so this is the first equilibrium of a search, and not one that the"
                + " order selects");
      }
      selected.ifPresentOrElse(
          profile -> describe(match.get(), profile),
          () -> findings.end(Result.Status.FAILED, NONE));
      options
          .get(Option.ALL)
          .ifPresent(
              limit ->
                  listAll(match.get(), selected, limit.intValue(), options.has(Option.TIME_LIMIT)));
      return findings;
    } catch (CancellationException stopped) {
      return findings.end(Result.Status.LIMIT, "stopped early, before an equilibrium was found");
    }
  }

  private Equilibria search(Match match) {
    return new Equilibria(
        match,
        limits::stopped,
        (nodes, found) ->
            limits.progress("%.0f s, %,d nodes, %,d equilibria", limits.seconds(), nodes, found));
  }

  private void describe(Match match, ItemSet profile) {
    Outcomes outcomes = new Outcomes(model);
    double[] numbers = outcomes.of(model.setting().of(agent.traits), profile, agent.type);
    Rows table = Rows.of("player", "value", "size", "set");
    List<double[]> marginals = new ArrayList<>();
    for (int player = 0; player < players.names.size(); player++) {
      ItemSet set = players.setOf(profile, player);
      table.add(
          players.names.get(player),
          numbers[outcomes.payoffOf(player)],
          set.size(),
          model.items.of(set));
      marginals.add(match.marginalValues(profile, player));
    }
    outcomes
        .add(findings.table("players", table), "value", numbers)
        .detail(
            "items",
            GameTables.byUnit(
                outcomes.players,
                model.items,
                List.of("chosen", "marginal_value"),
                unit ->
                    List.of(
                        profile.contains(unit),
                        model.incomplete.contains(model.items.labels.get(unit % players.units))
                            ? Double.NaN
                            : marginals.get(unit / players.units)[unit % players.units])))
        .present(
            page -> new GamePages(page, model.items.units(), outcomes.players).ofProfile(profile));
  }

  private void listAll(Match match, Optional<ItemSet> selected, int limit, boolean hasTimeLimit) {
    Bounds box = match.bounds();
    Set<ItemSet> found = new LinkedHashSet<>(selected.stream().toList());
    String shortfall = "";
    if (selected.isPresent()) {
      Equilibria search = search(match);
      try {
        box = search.squeeze().orElseThrow();
        shortfall =
            box.undecided().size() > MOST_OPEN && !hasTimeLimit
                ? "squeezing leaves "
                    + box.undecided().size()
                    + " choices open, which are too many to list the equilibria without a"
                    + " --time-limit"
                : search.search(limit + 1).size() > limit
                    ? "there are more equilibria than the "
                        + limit
                        + " listed; raise --all to see them"
                    : "";
      } catch (CancellationException stopped) {
        shortfall = "stopped early, so there may be more equilibria than those listed";
      }
      found.addAll(search.found());
      findings.stat("nodes", search.nodes());
    }
    List<ItemSet> listed = found.stream().limit(limit).toList();
    if (shortfall.isEmpty()) {
      findings.scalar("count", listed.size());
    } else {
      findings
          .scalar("count_at_least", found.size())
          .end(Result.Status.LIMIT, "the equilibrium shown is proved, but " + shortfall);
    }
    addEquilibria(listed);
    addEntry(listed, shortfall.isEmpty() ? Optional.empty() : Optional.of(box));
  }

  private void addEquilibria(List<ItemSet> listed) {
    Frame frame = model.setting().of(agent.traits);
    Rows table = Rows.of("equilibrium", "player", "value", "size", "set");
    for (int at = 0; at < listed.size(); at++) {
      double[] values = frame.withSet(listed.get(at)).withType(agent.type).numbers(players.payoffs);
      for (int player = 0; player < players.names.size(); player++) {
        ItemSet set = players.setOf(listed.get(at), player);
        table.add(
            at + 1, players.names.get(player), values[player], set.size(), model.items.of(set));
      }
    }
    findings.table("equilibria", table);
  }

  /** Takes a box that holds all equilibria, unless they are all listed. */
  private void addEntry(List<ItemSet> listed, Optional<Bounds> box) {
    Rows entry =
        GameTables.byUnit(
            players.names.all(),
            model.items,
            List.of("equilibria", "chosen"),
            unit -> {
              long count = listed.stream().filter(profile -> profile.contains(unit)).count();
              boolean isOpen =
                  box.filter(own -> own.upper().contains(unit) && !own.lower().contains(unit))
                      .isPresent();
              return List.of(
                  count,
                  count > 0 && count < listed.size()
                      ? "sometimes"
                      : isOpen ? "undecided" : count > 0 ? "always" : "never");
            });
    findings.table("entry", entry);
    if (!listed.isEmpty()) {
      findings.present(
          page ->
              new GamePages(page, model.items.units(), players.names.all())
                  .ofEntry(Rows.texts(entry, "chosen")));
    }
  }
}
