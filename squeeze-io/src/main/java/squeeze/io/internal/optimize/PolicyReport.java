package squeeze.io.internal.optimize;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import squeeze.internal.nash.NashSearch;
import squeeze.internal.nash.Position;
import squeeze.internal.nash.Scan;
import squeeze.internal.numerics.Grids;
import squeeze.io.Messages;
import squeeze.io.Result;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.language.ResultFormula;
import squeeze.io.internal.output.figure.Panels;
import squeeze.io.internal.output.figure.Places;
import squeeze.io.internal.output.figure.Plot;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.Rows;

/** What {@code optimize} adds to the comparison at its answer. */
final class PolicyReport {
  private static final int MOST_PANELS = 12;

  /** Bars say more than a sentence from so many instruments on. */
  private static final int FEWEST_BARS = 4;

  private final Trials trials;
  private final List<Instrument> instruments;
  private final Position best;
  private final List<Scan> scans;
  private final double[] amounts;

  PolicyReport(Trials trials, Position best, List<Scan> scans) {
    this.trials = trials;
    this.best = best;
    this.scans = scans;
    instruments = trials.instruments;
    amounts = Grids.vector(instruments.size(), k -> instruments.get(k).amount(best.point[k]));
  }

  private IntStream scansOf(int government) {
    return IntStream.range(0, scans.size()).filter(k -> trials.owners[k] == government);
  }

  private double gain(int government) {
    return scansOf(government).mapToDouble(k -> scans.get(k).gain()).max().orElse(Double.NaN);
  }

  private String objective(int government) {
    return trials.governments.get(government).objective().text();
  }

  Findings addTo(Findings findings, NashSearch.End end) {
    int count = trials.governments.size();
    Rows chosen = Rows.of("change", "label", "value", "note");
    Rows tried = Rows.of("change", "label", "value", "objective", "allowed");
    for (int k = 0; k < amounts.length; k++) {
      Instrument own = instruments.get(k);
      chosen.add(own.change(), own.label(), amounts[k], note(k));
      for (Scan.Trial trial : scans.isEmpty() ? List.<Scan.Trial>of() : scans.get(k).trials()) {
        tried.add(
            own.change(),
            own.label(),
            own.amount(trial.value()),
            trials.objective(trials.owners[k], trial.payoff()),
            trial.isAllowed());
      }
    }
    Rows governments = Rows.of("objective", "value", "remaining_gain");
    IntStream.range(0, count)
        .forEach(
            own ->
                governments.add(
                    objective(own), trials.objective(own, best.payoff(own)), gain(own)));
    double[] gains = Grids.vector(count, this::gain);
    findings
        .scalar("remaining_gain", gains[Grids.largest(gains)])
        .leadWith("governments", governments)
        .leadWith("instruments", chosen)
        .detail("scans", tried);
    if (count > MOST_PANELS) {
      findings.detail("governments", governments);
    }
    for (String column : List.of("label", "note")) {
      if (chosen.column(column).stream().allMatch(""::equals)) {
        findings.hideInText("instruments", column);
      }
    }
    conclude(findings, end, Grids.largest(gains));
    return findings
        .presentFirst(this::present)
        .present(
            page ->
                page.headline(
                    count == 1
                        ? "The best policy"
                        : "The Nash equilibrium of " + count + " governments"));
  }

  private String note(int k) {
    return !scans.isEmpty() && scans.get(k).isFlat()
        ? "has no effect"
        : best.point[k] == 0
            ? "at its lower bound"
            : best.point[k] == 1 ? "at its upper bound" : "";
  }

  private void conclude(Findings findings, NashSearch.End end, int keenest) {
    switch (end) {
      case STOPPED ->
          findings.end(
              Result.Status.LIMIT,
              "stopped early, with the instruments as they stood; under --out, the same command"
                  + " goes on from there");
      case UNSETTLED ->
          findings.end(
              Result.Status.FAILED,
              (trials.governments.size() == 1
                      ? "the search does not settle"
                      : "the governments' best replies do not settle, and there may be no"
                          + " equilibrium in pure strategies")
                  + "; at the values shown, "
                  + Messages.printable(objective(keenest))
                  + " could still improve by "
                  + Messages.number(gain(keenest)));
      case NOT_ALLOWED ->
          findings.end(
              Result.Status.FAILED,
              "no values within the bounds were found that meet "
                  + Messages.printable(
                      IntStream.range(0, scans.size())
                          .filter(k -> !scans.get(k).isAllowed())
                          .limit(1)
                          .boxed()
                          .flatMap(k -> trials.governments.get(trials.owners[k]).limits().stream())
                          .map(ResultFormula::text)
                          .collect(Collectors.joining(" and ")))
                  + "; those shown come nearest");
      case NEARLY_SETTLED ->
          findings
              .end(
                  findings.status().isSuccess() ? Result.Status.CONVERGED : findings.status(),
                  findings.status().isSuccess() ? "" : findings.message())
              .warn(
                  "the answer is approximate, since best replies go on moving slightly, as they do"
                      + " at kinks; "
                      + Messages.printable(objective(keenest))
                      + " could gain most, by "
                      + Messages.number(gain(keenest)));
      case SETTLED ->
          findings.end(
              findings.status().isSuccess() ? Result.Status.CONVERGED : findings.status(),
              findings.status().isSuccess()
                  ? "No instrument has a better value in a scan of its range, with the others held."
                      + " That is evidence, and no proof of a global best."
                  : findings.message());
    }
  }

  private void present(Page page) {
    boolean isOneChange = instruments.stream().map(Instrument::change).distinct().count() == 1;
    List<String> titles =
        instruments.stream()
            .map(own -> isOneChange && !own.label().isEmpty() ? own.label() : own.title())
            .toList();
    String what = isOneChange ? instruments.get(0).change().replace('_', ' ') : "instrument";
    String lead =
        trials.governments.size() == 1
            ? "At the best of " + objective(0) + ", "
            : "In the equilibrium, ";
    page.say(
        lead
            + (amounts.length >= FEWEST_BARS
                ? "the " + what + " " + Prose.span(amounts, "", "for", titles)
                : Prose.list(
                    IntStream.range(0, amounts.length)
                        .mapToObj(
                            k -> instruments.get(k).title() + " is " + Digits.brief(amounts[k], 4))
                        .toList(),
                    FEWEST_BARS))
            + ".");
    if (amounts.length >= FEWEST_BARS
        && isOneChange
        && titles.stream().distinct().count() == titles.size()) {
      page.addRanked(
          "instruments",
          "The " + what + " that is chosen",
          Prose.capital(what),
          new Places(titles),
          amounts);
    }
    if (scans.size() == 1) {
      page.add(along(0, "The objective along the instrument's range"));
    } else if (!scans.isEmpty()) {
      page.add(
          new Panels(
                  "objective",
                  "The objective along each instrument's range, with the others at their answers",
                  IntStream.range(0, Math.min(MOST_PANELS, scans.size()))
                      .mapToObj(k -> along(k, titles.get(k)))
                      .toList())
              .note(
                  scans.size() > MOST_PANELS
                      ? "These are the first "
                          + MOST_PANELS
                          + " of "
                          + scans.size()
                          + " instruments."
                      : ""));
    }
    page.omit("governments");
  }

  private Plot along(int k, String title) {
    Instrument own = instruments.get(k);
    int government = trials.owners[k];
    List<Scan.Trial> tried = scans.get(k).trials();
    double[] x = tried.stream().mapToDouble(trial -> own.amount(trial.value())).toArray();
    Function<Boolean, double[]> part =
        allowed ->
            tried.stream()
                .mapToDouble(
                    trial ->
                        trial.isAllowed() == allowed
                            ? trials.objective(government, trial.payoff())
                            : Double.NaN)
                .toArray();
    return new Plot(
            "objective",
            title,
            Prose.capital((scans.size() == 1 ? own.title() : own.change()).replace('_', ' ')),
            scans.size() == 1 ? objective(government) : "Objective")
        .line("Objective", x, part.apply(true))
        .points(
            "Chosen",
            new double[] {amounts[k]},
            new double[] {trials.objective(government, best.payoff(government))},
            List.of())
        .line("Beyond a limit", x, part.apply(false));
  }
}
