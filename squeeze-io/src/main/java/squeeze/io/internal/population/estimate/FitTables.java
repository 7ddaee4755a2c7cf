package squeeze.io.internal.population.estimate;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.io.Result;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;

/** A fit as tables and warnings. */
final class FitTables {
  private static final int MOST_NAMED = 10;

  private FitTables() {}

  /** Takes the moments' names, and what the standard errors account for. */
  static Findings of(Fit fit, Free free, List<String> moments, String errors) {
    Findings findings = Findings.of(fit.status, fit.message).scalar("objective", fit.objective);
    if (!Double.isNaN(fit.gap)) {
      findings.scalar("gap", fit.gap);
    }

    findings.table(
        "estimates",
        free.rows()
            .widened(
                List.of("estimate", "std_error", "note"),
                at -> List.of(fit.values[at], error(fit, free, at), note(fit, free, at))));
    if (IntStream.range(0, free.size()).allMatch(at -> note(fit, free, at).isEmpty())) {
      findings.hideInText("estimates", "note");
    }
    if (fit.status == Result.Status.CONVERGED && free.size() > 0) {
      judge(findings.scalar("std_errors", errors), fit, free, errors);
    }
    if (!fit.misfit.isEmpty()) {
      findings.warn(fit.misfit);
    }
    Rows table = Rows.of("moment", "data", "model", "simulation_error");
    for (int at = 0; at < fit.model.length; at++) {
      table.add(
          moments.get(at),
          fit.data[at],
          fit.model[at],
          fit.simulationErrors.length == 0 ? Double.NaN : fit.simulationErrors[at]);
    }
    findings.table("moments", table);
    if (fit.simulationErrors.length == 0) {
      findings.hideInText("moments", "simulation_error");
    }
    addMatrix(
        findings, "sensitivity", "moment", fit.sensitivity, moments, fit, free, column -> true);
    addMatrix(
        findings,
        "covariance",
        "other",
        fit.covariance,
        free.names,
        fit,
        free,
        column -> note(fit, free, column).isEmpty());
    return findings.present(page -> FitPage.add(page, fit, free.names, moments, errors));
  }

  private static String note(Fit fit, Free free, int at) {
    return fit.unidentified.get(at)
        ? "not identified"
        : fit.values[at] == free.low[at]
            ? "at its lower bound"
            : fit.values[at] == free.high[at] ? "at its upper bound" : "";
  }

  private static double error(Fit fit, Free free, int at) {
    return fit.covariance == null || !note(fit, free, at).isEmpty()
        ? Double.NaN
        : Math.sqrt(fit.covariance.at(at, at));
  }

  private static void judge(Findings findings, Fit fit, Free free, String errors) {
    for (String side : List.of("lower", "upper")) {
      warn(
          findings,
          free,
          at -> note(fit, free, at).equals("at its " + side + " bound"),
          "",
          " is at its " + side + " bound; it has no standard error, and the others' hold it there",
          " are at their "
              + side
              + " bounds; they have no standard errors, and the others' hold them there");
    }
    String flat =
        fit.misfit.isEmpty()
            ? "; other values fit the data as well"
            : "; values near these fit the data as well";
    warn(
        findings,
        free,
        at -> fit.unidentified.get(at) && !fit.collinear.get(at) && !fit.endless.get(at),
        "not identified: ",
        flat,
        flat);
    warn(
        findings,
        free,
        fit.collinear::get,
        "not identified: ",
        "; the others explain it, so it keeps its starting value, and they are estimated given"
            + " that",
        "; the others explain them, so they keep their starting values, and the others are"
            + " estimated given those");
    String endless =
        "; the data set no limit on one side, as for an item that nobody takes, that everybody"
            + " does, or that never enters the payoff";
    warn(findings, free, fit.endless::get, "not identified: ", endless, endless);
    if (errors.equals("simulation only")) {
      findings.end(
          Result.Status.CONVERGED,
          "The standard errors are those of the simulation alone. For the data's, give the moments'"
              + " standard_errors or covariance.");
    }
  }

  /**
   * Warns of the numbers that pass a test, in words that end one way for one and another for
   * several.
   */
  private static void warn(
      Findings findings,
      Free free,
      IntPredicate test,
      String opening,
      String ofOne,
      String ofSeveral) {
    List<String> names =
        IntStream.range(0, free.size()).filter(test).mapToObj(free.names::get).toList();
    if (!names.isEmpty()) {
      findings.warn(
          opening
              + (names.size() <= MOST_NAMED
                  ? String.join(", ", names)
                  : Prose.list(names, MOST_NAMED))
              + (names.size() == 1 ? ofOne : ofSeveral));
    }
  }

  private static void addMatrix(
      Findings findings,
      String name,
      String kind,
      Grids.@Nullable Cell matrix,
      List<String> columns,
      Fit fit,
      Free free,
      IntPredicate isKnown) {
    if (matrix != null) {
      Rows table = Rows.of("parameter", kind, name);
      // Thousands of effects have millions of pairs, so then only the parameters are listed.
      int[] listed = free.size() > Free.FEW ? free.places(false) : Grids.each(free.size());
      for (int at : listed) {
        for (int column : free.size() > Free.FEW ? listed : Grids.each(columns.size())) {
          table.add(
              free.names.get(at),
              columns.get(column),
              note(fit, free, at).isEmpty() && isKnown.test(column)
                  ? matrix.at(at, column)
                  : Double.NaN);
        }
      }
      findings.detail(name, table);
    }
  }

  /** Two starts agree if they end within a standard error, or a thousandth, of each other. */
  static void addStarts(Findings findings, List<Fit> fits, Fit best, Free free) {
    Rows starts = Rows.of("start", "status", "objective", "agrees");
    Rows ends = Rows.of("start", "parameter", "estimate");
    int agreeing = 0;
    for (Fit fit : fits) {
      boolean agrees =
          IntStream.range(0, free.size())
              .allMatch(
                  at ->
                      best.unidentified.get(at)
                          || Math.abs(fit.values[at] - best.values[at])
                              <= 1e-3 * free.scale(at, best.values[at])
                          || Math.abs(fit.values[at] - best.values[at]) <= error(best, free, at));
      agreeing += agrees ? 1 : 0;
      starts.add(starts.size() + 1, fit.status.word(), fit.objective, agrees);
      IntStream.range(0, free.size())
          .forEach(at -> ends.add(starts.size(), free.names.get(at), fit.values[at]));
    }
    findings.table("starts", starts).detail("start_estimates", ends);
    if (agreeing < fits.size()) {
      findings.warn(
          "only "
              + agreeing
              + " of "
              + fits.size()
              + " starts end at the best fit; there may be a better one still");
    }
  }
}
