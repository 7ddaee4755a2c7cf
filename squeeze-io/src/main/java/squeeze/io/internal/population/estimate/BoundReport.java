package squeeze.io.internal.population.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.Range;
import squeeze.io.Result;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.language.Inequalities;
import squeeze.io.internal.output.figure.Plot;
import squeeze.io.internal.output.figure.Ranges;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.population.estimate.BoundSearch.Kept;
import squeeze.io.internal.population.estimate.Excesses.Point;

/**
 * What inequalities say of the parameters, as tables, warnings and figures. It is filled in as the
 * search goes.
 */
final class BoundReport {
  private static final List<String> ENDS = List.of("lower", "upper", "ci_lower", "ci_upper");
  private static final String HOLD = "All inequalities hold";
  private static final String ACCEPTED = "Accepted at 5%";

  /** The table of points has so many from inside the region. */
  private static final int INSIDE = 100;

  /**
   * Whether all inequalities hold at the centre, whether there are enough agents for the test, and
   * whether it accepts the centre.
   */
  boolean holds = true;

  boolean isTested;
  boolean isCentreAccepted;
  final Map<Criterion, Outline> outlines = new LinkedHashMap<>();

  private final Free free;
  private final List<Inequalities.Entry> entries;
  private final BoundSearch search;
  private final Kept bounds;
  private final Kept accepted;

  BoundReport(
      Free free, List<Inequalities.Entry> entries, BoundSearch search, Kept bounds, Kept accepted) {
    this.free = free;
    this.entries = entries;
    this.search = search;
    this.bounds = bounds;
    this.accepted = accepted;
  }

  /** Returns one of a number's ends, in the order of their names. */
  private double end(int at, int which) {
    return which < 2 && !holds
        ? search.centre.values()[at]
        : (which < 2 ? bounds : accepted).value(2 * at + which % 2);
  }

  private String note(int at) {
    List<String> notes = new ArrayList<>();
    for (int side = 0; side < 2; side++) {
      double bound = (side == 0 ? free.low : free.high)[at];
      List<String> names =
          IntStream.of(side, 2 + side)
              .filter(which -> end(at, which) == bound)
              .mapToObj(ENDS::get)
              .toList();
      if (!names.isEmpty()) {
        notes.add(
            String.join(" and ", names)
                + (names.size() == 1 ? " is " : " are ")
                + (Double.isFinite(bound) ? "your " + ENDS.get(side) + " bound" : "unbounded"));
      }
    }
    return String.join("; ", notes);
  }

  /** Returns the ends that an inequality sets, or where none holds, whether it is breached. */
  private String binds(int entry) {
    if (!holds) {
      return search.centre.means()[entry] > 0 ? "breached" : "";
    }
    return binds(entry, bounds);
  }

  private String binds(int entry, Kept kept) {
    return kept.ends.entrySet().stream()
        .filter(end -> Arrays.stream(end.getValue().binding()).anyMatch(own -> own == entry))
        .map(end -> ENDS.get(end.getKey() % 2) + " " + free.names.get(end.getKey() / 2))
        .collect(Collectors.joining(", "));
  }

  Findings tables() {
    Point centre = search.centre;
    Findings findings = new Findings(Result.Status.CONVERGED);
    findings.table(
        "estimates",
        free.rows()
            .widened(
                Stream.concat(ENDS.stream(), Stream.of("note")).toList(),
                at -> List.of(end(at, 0), end(at, 1), end(at, 2), end(at, 3), note(at))));
    if (IntStream.range(0, free.size()).allMatch(at -> note(at).isEmpty())) {
      findings.hideInText("estimates", "note");
    }
    Rows all = Rows.of("inequality", "label", "mean", "t", "binds", "binds_ci", "formula");
    for (int at = 0; at < entries.size(); at++) {
      Inequalities.Entry entry = entries.get(at);
      all.add(
          entry.number(),
          entry.label(),
          centre.means()[at],
          centre.t(at),
          binds(at),
          binds(at, accepted),
          entry.formula());
    }
    findings
        .table("inequalities", all)
        .hideInText("inequalities", "formula", "binds_ci")
        .scalar("largest_t", BoundSearch.largestT(centre));
    if (entries.stream().allMatch(entry -> entry.label().isEmpty())) {
      findings.hideInText("inequalities", "label");
    }
    if (free.size() > 0) {
      Rows points = new Rows(free.names);
      search
          .points(accepted.ends.isEmpty() ? bounds : accepted, INSIDE)
          .forEach(point -> points.addRow(Arrays.stream(point.values()).boxed().toList()));
      findings.detail("points", points);
    }
    if (!outlines.isEmpty()) {
      Rows region = Rows.of("region", "first", "second_from", "second_to");
      outlines.forEach(
          (criterion, outline) ->
              outline.columns.stream()
                  .flatMap(List::stream)
                  .forEach(
                      own ->
                          region.add(
                              criterion.isTest() ? "accepted" : "holds",
                              own.x(),
                              own.low(),
                              own.high())));
      findings.detail("region", region);
    }
    return findings.present(this::present);
  }

  /** Returns the tables of a search that has ended, with what the user should know. */
  Findings judged(boolean isLinear) {
    Findings findings = tables();
    if (!holds) {
      findings.warn(
          free.size() == 0
              ? "not every inequality holds in the sample"
              : (isLinear ? "no values meet" : "no values were found that meet")
                  + " every inequality in the sample, so lower and upper are the point at which the"
                  + " largest t is least");
    }
    if (!isTested) {
      findings.warn(
          "the agents are too few for the test, which takes them as independent; there are no"
              + " confidence intervals");
    } else if (accepted.ends.isEmpty() && !isCentreAccepted && free.size() > 0) {
      findings.warn(
          "the test rejects all values that were tried, so the model or an inequality may be"
              + " wrong");
    }
    int idle = entries.size() - search.centre.live();
    if (idle > 0) {
      findings.warn(
          idle
              + " of the inequalities "
              + (idle == 1 ? "is" : "are")
              + " 0 for every agent, and so left out of the test");
    }
    return free.size() == 0
        ? findings.scalar("accepted", isCentreAccepted)
        : findings.end(
            Result.Status.CONVERGED,
            (isLinear
                    ? "The bounds are exact, from linear programmes."
                        + (isTested ? " The 95% intervals" : "")
                    : "The inequalities are not linear in the parameters, so the bounds"
                        + (isTested ? " and the 95% intervals" : ""))
                + (isTested || !isLinear
                    ? " come from local searches, checked against a scatter of other values."
                    : ""));
  }

  private void present(Page page) {
    page.headline("Bounds from moment inequalities")
        .table("estimates")
        .foot(Prose.capital(page.words.agents()), (long) page.number("agents"))
        .foot("Inequalities", (long) entries.size());
    if (holds) {
      say(page, "All inequalities hold for ", 0);
    }
    say(page, "The 95% confidence intervals have ", 2);
    List<String> binding =
        IntStream.range(0, entries.size())
            .filter(at -> !binds(at).isEmpty())
            .mapToObj(at -> entries.get(at).words())
            .toList();
    if (!binding.isEmpty()) {
      page.say(
          (holds
                  ? "The bounds are set by "
                  : "No values meet them all; at best the sample breaches ")
              + Prose.list(binding, 6)
              + ".");
    }
    if (!outlines.isEmpty()) {
      Plot plot =
          new Plot(
              "region",
              "The values that the inequalities allow",
              free.names.get(0),
              free.names.get(1));
      outlines.forEach(
          (criterion, outline) -> outline.addTo(plot, criterion.isTest() ? ACCEPTED : HOLD));
      if (!holds) {
        plot.points(
            "Least breach",
            new double[] {search.centre.values()[0]},
            new double[] {search.centre.values()[1]},
            List.of());
      }
      page.add(
          plot.note(
              IntStream.range(0, 8).anyMatch(at -> Double.isInfinite(end(at / 4, at % 4)))
                  ? "The region goes on without end beyond the figure."
                  : ""));
    }
    List<Ranges.Run> runs = new ArrayList<>();
    for (int at = 0; at < free.size(); at++) {
      Range shown = search.window(accepted.ends.isEmpty() ? bounds : accepted, at, 0, false);
      for (int kind = 0; kind < 2; kind++) {
        if (!Double.isNaN(end(at, 2 - 2 * kind) - end(at, 3 - 2 * kind))) {
          runs.add(
              new Ranges.Run(
                  at, Math.max(shown.from(), end(at, 2 - 2 * kind)), end(at, 3 - 2 * kind), kind));
        }
      }
    }
    if (!runs.isEmpty()) {
      page.add(
          new Ranges(
              "bounds",
              "The bounds on each parameter",
              "Value",
              free.names,
              List.of("95% confidence interval", holds ? HOLD : "Least breach"),
              runs));
    }
  }

  private void say(Page page, String opening, int lower) {
    List<String> each =
        IntStream.range(0, free.size())
            .filter(at -> !Double.isNaN(end(at, lower) - end(at, lower + 1)))
            .mapToObj(
                at ->
                    free.names.get(at)
                        + " from "
                        + Digits.brief(end(at, lower))
                        + " to "
                        + Digits.brief(end(at, lower + 1)))
            .toList();
    if (!each.isEmpty()) {
      page.say(opening + Prose.list(each, 5) + ".");
    }
  }
}
