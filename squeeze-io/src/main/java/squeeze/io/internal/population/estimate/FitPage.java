package squeeze.io.internal.population.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Order;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Bars;
import squeeze.io.internal.output.figure.Heat;
import squeeze.io.internal.output.figure.Plot;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.PaperTable;
import squeeze.io.internal.output.result.Rows;

/** What an estimation says to a reader. */
final class FitPage {
  /** Moments that differ by more than this factor go on a log scale. */
  private static final double WIDE = 30;

  /** A miss of less than so many per cent is not worth a figure. */
  private static final double EXACT = 0.1;

  private FitPage() {}

  static void add(
      Page page, Fit fit, List<String> parameters, List<String> moments, String errorsOf) {
    double[] errors = Rows.numbers(page.rows("estimates"), "std_error");
    page.headline("Estimates, and the model's fit")
        .addEstimates("estimates", parameters, fit.values, errors)
        .omit("starts");
    PaperTable estimates = page.table("estimates");
    if (page.number("agents") > 1) {
      estimates.foot(Prose.capital(page.words.agents()), (long) page.number("agents"));
    }
    estimates.foot("Draws", (long) page.number("draws")).foot("Objective", fit.objective);
    if (errorsOf.equals("simulation only")) {
      estimates.note("The errors are those of the simulation alone.");
    }
    if (fit.model.length == 0) {
      return;
    }
    page.table("moments", page.rows("moments"), List.of("moment", "data", "model"));
    double[] misses =
        Grids.vector(
            fit.model.length,
            at ->
                fit.data[at] == 0
                    ? Double.NaN
                    : 100 * (fit.model[at] - fit.data[at]) / Math.abs(fit.data[at]));
    int worst =
        Order.descending(
            Grids.vector(
                misses.length, at -> Double.isNaN(misses[at]) ? -1 : Math.abs(misses[at])))[0];
    boolean isExact = Math.abs(misses[worst]) < EXACT;
    // A miss of a zero has no size in per cent.
    int ofZero =
        Order.descending(
            Grids.vector(misses.length, at -> fit.data[at] == 0 ? Math.abs(fit.model[at]) : 0))[0];
    boolean missesZero = fit.data[ofZero] == 0 && fit.model[ofZero] != 0;
    List<String> parts = new ArrayList<>();
    if (!Double.isNaN(misses[worst])) {
      parts.add(
          isExact
              ? "meets "
                  + (missesZero ? "the moments that are not 0" : "every moment")
                  + " to within "
                  + Digits.brief(EXACT)
                  + "%"
              : "misses the data by up to "
                  + Digits.brief(Math.abs(misses[worst]), 2)
                  + "%, for "
                  + moments.get(worst));
    }
    if (missesZero) {
      parts.add(
          "gives "
              + Digits.brief(fit.model[ofZero])
              + " for "
              + moments.get(ofZero)
              + ", which is 0 in the data");
    }
    if (!parts.isEmpty()) {
      page.say("The model " + String.join(isExact ? ", but " : ", and ", parts) + ".");
    }
    Plot plot =
        new Plot("moments", "The moments in the model and in the data", "Data", "Model")
            .with(Plot.Trait.DIAGONAL);
    DoubleSummaryStatistics all =
        DoubleStream.concat(Arrays.stream(fit.data), Arrays.stream(fit.model)).summaryStatistics();
    if (all.getMin() > 0 && all.getMax() > WIDE * all.getMin()) {
      plot.with(Plot.Trait.LOG_X, Plot.Trait.LOG_Y);
    }
    page.add(plot.points("", fit.data, fit.model, moments));
    if (!isExact) {
      page.add(
          new Bars(
                  "moment-errors",
                  "How far the model misses each moment",
                  "Model less data, per cent of the data",
                  moments)
              .bars("", misses)
              .note(
                  Arrays.stream(fit.data).anyMatch(own -> own == 0)
                      ? "A moment that is 0 in the data has no bar."
                      : ""));
    }
    Grids.Cell sensitivity = fit.sensitivity;
    if (sensitivity != null
        && parameters.size() <= Free.FEW
        && Arrays.stream(errors).anyMatch(error -> error > 0)) {
      page.add(
          new Heat(
              "sensitivity",
              "Which moments move which estimates",
              "Standard errors of change, for a moment 1% higher",
              moments,
              parameters,
              Grids.matrix(
                  moments.size(),
                  parameters.size(),
                  (moment, at) ->
                      0.01
                          * Math.abs(fit.data[moment])
                          * sensitivity.at(at, moment)
                          / errors[at])));
    }
  }
}
