package squeeze.io.internal.kinds.choice;

import java.util.function.Function;
import squeeze.core.Solver;
import squeeze.core.Term;
import squeeze.io.Messages;
import squeeze.io.Result;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Players;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.population.GameChooser;
import squeeze.io.internal.population.Rules;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.Task;

/** The payoffs of a game's players. */
final class GamePayoff extends FormulaPayoff {
  GamePayoff(ChoiceModel model) {
    super(model);
  }

  @Override
  GameChooser chooser(Rules rules, Setting setting) {
    return new GameChooser(
        model.formulas(),
        setting,
        rules,
        interaction -> Methods.requireSuits(rules.solver().method(), interaction));
  }

  /** How a player's items interact may turn on what its rivals do. */
  @Override
  public boolean isProved() {
    return false;
  }

  /** Checks each player's problem at its first turn, as if its rivals chose nothing. */
  @Override
  public Task check(Call call) {
    Players players = model.players().orElseThrow();
    Frame frame =
        players
            .alone(model.setting().given)
            .of(model.ownTraits(call))
            .withType(model.ownType(call.file()));
    FormulaCheck.checkEstimate(model, call);
    Function<Limits, Solver> solver = model.solver(call);
    return limits -> {
      Findings findings =
          new Findings(Result.Status.PASSED).scalar("items", model.items.names.size());
      Rows terms = Rows.of("player", "term", "interaction", "reason", "method");
      Rows own = Rows.of("player", "interaction");
      for (int player : players.order(model.setting().given)) {
        String name = players.names.get(player);
        Term payoff = frame.term(players.problem(player).payoff());
        payoff
            .explain()
            .forEach(
                part ->
                    terms.add(
                        name,
                        part.part(),
                        FormulaCheck.word(part.interaction()),
                        part.reason(),
                        part.method()));
        own.add(name, FormulaCheck.word(payoff.objective().interaction()));
        WeakBound.in(
                payoff,
                solver.apply(limits).withConstraints(players.problem(player).constraints(frame)))
            .ifPresent(warning -> findings.warn("for " + Messages.quote(name) + ", " + warning));
      }
      return findings
          .table("players", own)
          .table("terms", terms)
          .end(
              Result.Status.PASSED,
              "The inputs are valid. This is what is proved of each player's payoff while its"
                  + " rivals choose nothing.");
    };
  }
}
