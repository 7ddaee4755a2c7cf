package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import squeeze.core.ItemSet;
import squeeze.core.Solver;
import squeeze.internal.games.Turns;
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
import squeeze.io.internal.run.Selector;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;
import squeeze.io.options.Options;

/** The equilibrium of one game that the order of moves selects, and on request all the others. */
final class GameVerb {
  /** In a game of more units than this, a long search for all equilibria needs a time limit. */
  private static final int LARGE = 300;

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
      chooser
          .match(agent)
          .ifPresentOrElse(
              match -> solve(match, options),
              () ->
                  findings.end(
                      Result.Status.FAILED,
                      "the baseline, whose sets are held, has no pure equilibrium"));
      return findings;
    } catch (CancellationException stopped) {
      return findings.end(Result.Status.LIMIT, "stopped early, before an equilibrium was found");
    }
  }

  private void solve(Match match, Options options) {
    Turns turns = match.turns();
    findings.stat("turns", turns.count());
    Selector selector = new Selector(match, limits, findings, "");
    Optional<ItemSet> selected = selector.select(turns);
    selected.ifPresent(profile -> describe(match, profile));
    options
        .get(Option.ALL)
        .ifPresent(
            limit -> {
              Selector.Listed all =
                  selector.list(
                      selected,
                      limit.intValue(),
                      model.setting().units <= LARGE || options.has(Option.TIME_LIMIT));
              addEquilibria(all.profiles());
              addEntry(all);
            });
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

  private void addEntry(Selector.Listed all) {
    Rows entry =
        GameTables.byUnit(
            players.names.all(),
            model.items,
            List.of("equilibria", "chosen"),
            unit -> List.of(all.count(unit), all.verdict(unit)));
    if (all.profiles().isEmpty()) {
      findings.detail("entry", entry);
      return;
    }
    findings
        .table("entry", entry)
        .present(
            page ->
                new GamePages(page, model.items.units(), players.names.all())
                    .ofEntry(Rows.texts(entry, "chosen")));
  }
}
