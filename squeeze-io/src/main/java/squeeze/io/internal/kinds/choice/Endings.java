package squeeze.io.internal.kinds.choice;

import java.util.Optional;
import squeeze.io.Messages;
import squeeze.io.Result;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.population.Cases;
import squeeze.io.internal.population.equilibrium.Conditions;
import squeeze.io.internal.population.equilibrium.Counts;
import squeeze.io.internal.population.equilibrium.RootSearch;
import squeeze.io.internal.population.equilibrium.State;
import squeeze.models.Convergence;

/** Says how a search for an equilibrium ended, and what a user can do if it failed. */
final class Endings {
  private Endings() {}

  static void note(
      Findings findings,
      String context,
      Cases cases,
      RootSearch search,
      State state,
      Convergence end) {
    boolean wasWell = findings.status().isSuccess();
    Conditions.Line worst =
        end.subject() < 0 || end.converged()
            ? new Conditions.Line("", "", 0, 0)
            : state.conditions.lines(state.setting()).get(end.subject());
    findings.include(
        new Convergence(
            end.state(),
            end.residual(),
            "equation \"" + Messages.printable(worst.text()) + "\"",
            worst.label().isEmpty() ? -1 : 0,
            end.iterations(),
            end.evaluations()),
        context,
        subject -> Messages.printable(worst.label()));
    if (end.converged()) {
      search
          .looseEnd(state)
          .ifPresent(
              problem ->
                  findings.warn(context + "this may be one of many solutions, since " + problem));
    } else if (wasWell && end.state() == Convergence.State.FAILED) {
      findings.end(
          Result.Status.FAILED,
          findings.message()
              + ": its sides are "
              + Messages.number(worst.left())
              + " and "
              + Messages.number(worst.right())
              + ". "
              + advice(cases, search, state, worst));
    }
  }

  private static String advice(Cases cases, RootSearch search, State state, Conditions.Line worst) {
    if (Double.isNaN(worst.left() - worst.right())
        || Double.isInfinite(worst.left() - worst.right())) {
      return state.statistics().stream()
          .flatMap(mean -> Counts.strangers(cases.subjects, mean).stream())
          .findFirst()
          .map(
              name ->
                  "No agent is named "
                      + Messages.quote(name)
                      + "; add one, or leave it out with an if")
          .orElse(
              "A mean is infinite if the tail of the types is too heavy for its power of z, and"
                  + " undefined if any agent's is"
                  + cases.subjects.formulas().blanks());
    }
    if (!cases.isSmooth) {
      return "Each agent has one type, so means move in steps as agents change their sets, and"
          + " there may be no exact solution. This is the nearest point that was found; with"
          + " a distribution in [types], means are continuous";
    }
    Optional<String> vanished = search.vanished(state);
    if (vanished.isPresent()) {
      return "Here "
          + vanished.get()
          + " has fallen almost to 0; if it may be 0, give it bounds = [0, inf], and write its"
          + " condition as min(a, b) == 0. If it may be negative, give it bounds = [-inf, inf]";
    }
    return search
        .looseEnd(state)
        .map(problem -> "Here " + problem)
        .orElse(
            state.conditions.size > state.values().length
                ? "There are more equations than unknowns, and they may contradict each other"
                : "There may be none, or other starts may find one");
  }
}
