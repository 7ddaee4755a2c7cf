package squeeze.io.internal.kinds.cournot;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import squeeze.core.ItemSet;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Order;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Bars;
import squeeze.io.internal.output.figure.Figure;
import squeeze.io.internal.output.figure.FlowMap;
import squeeze.io.internal.output.figure.Heat;
import squeeze.io.internal.output.figure.Panels;
import squeeze.io.internal.output.figure.PlaceMap;
import squeeze.io.internal.output.figure.Places;
import squeeze.io.internal.output.figure.Plot;
import squeeze.io.internal.output.result.Page;
import squeeze.models.cournot.CournotEquilibrium;

/** What a Cournot equilibrium, or a calibration, says to a reader. */
final class MarketPage {
  private static final int MOST_PANELS = 12;

  private MarketPage() {}

  static double mean(List<CournotEquilibrium> solved, ToDoubleFunction<CournotEquilibrium> part) {
    return solved.stream().mapToDouble(part).sum() / solved.size();
  }

  /** Returns the words that say that a number is such a mean, if there are periods. */
  static String overPeriods(List<CournotEquilibrium> solved) {
    return solved.size() > 1 ? ", mean over periods" : "";
  }

  static double[] prices(CournotModel model, List<CournotEquilibrium> solved) {
    return Grids.vector(model.regions.size(), region -> mean(solved, at -> at.price(region)));
  }

  static void ofEquilibrium(Page page, CournotModel model, List<CournotEquilibrium> solved) {
    double[] output = Grids.vector(model.firms.size(), firm -> mean(solved, at -> at.output(firm)));
    int largest = Order.descending(output)[0];
    page.headline("The market's equilibrium")
        .say(
            (solved.size() > 1
                    ? "The mean price over " + solved.size() + " periods "
                    : "The price ")
                + Prose.span(prices(model, solved), "", "in", model.regions.all())
                + (output[largest] > 0
                    ? ", and the largest seller is "
                        + model.firms.get(largest)
                        + " with "
                        + Digits.percent(output[largest] / Arrays.stream(output).sum())
                    : ", and nothing is sold")
                + ".");
    addFigures(page, model, solved);
  }

  static void ofBuilt(Page page, CournotModel model) {
    ItemSet candidates = model.candidates();
    page.say(
            "Of "
                + candidates.size()
                + (candidates.size() == 1 ? " candidate plant, " : " candidate plants, ")
                + (model.built.isEmpty()
                    ? "none is built."
                    : "the owners build " + Prose.list(model.firms.of(model.built), 8) + "."))
        .add(
            PlaceMap.of(
                "plants",
                "Which plants are built",
                model.firmPlaces,
                List.of("Built", "Not built", "Existing"),
                model.firmPlaces.names.stream()
                    .map(model.firms::find)
                    .map(
                        firm ->
                            !candidates.contains(firm)
                                ? "Existing"
                                : model.built.contains(firm) ? "Built" : "Not built")
                    .toList()));
  }

  static void ofCalibration(
      Page page, Plot fit, CournotModel model, List<CournotEquilibrium> solved) {
    double held = page.number("holdout_error_percent");
    page.headline("The calibration and its fit")
        .say(
            "The model misses the observed prices by "
                + Digits.fixed(page.number("in_sample_error_percent"), 2)
                + "% on average"
                + (Double.isNaN(held)
                    ? "."
                    : " in the sample, and by "
                        + Digits.fixed(held, 2)
                        + "% in the periods held out."))
        .add(fit);
    addFigures(page, model, solved);
  }

  private static void addFigures(Page page, CournotModel model, List<CournotEquilibrium> solved) {
    int regions = model.regions.size();
    double[] prices = prices(model, solved);
    String span = overPeriods(solved);
    page.add(
            new PlaceMap(
                "prices",
                "Prices" + span,
                "Price" + span,
                model.regionPlaces,
                PlaceMap.Measure.AMOUNT,
                prices))
        .add(
            solved.size() > 1
                ? overTime(model, solved)
                : new Bars("prices", "Prices", "Price", model.regions.all())
                    .bars("Model", prices)
                    .points("Observed", model.fields.vector("observed_price", 0)));
    double[][] sales =
        Grids.matrix(
            model.firms.size(),
            regions,
            (firm, region) -> mean(solved, at -> at.sales(firm, region)));
    double[] sold = Grids.vector(regions, region -> mean(solved, at -> at.quantity(region)));
    page.add(
        new Heat(
            "market-shares",
            "Market shares" + (solved.size() > 1 ? ", all periods together" : ""),
            "Per cent of the quantity sold in each region",
            model.firms.all(),
            model.regions.all(),
            Grids.matrix(
                sales.length,
                regions,
                (firm, region) -> 100 * sales[firm][region] / sold[region])));
    Places places = model.firmPlaces.and(model.regionPlaces);
    FlowMap flows =
        new FlowMap(
            "sales", "The largest sales from a firm to a region", "Quantity" + span, places);
    int[] markets = model.regions.all().stream().mapToInt(places.names::indexOf).toArray();
    for (int firm = 0; firm < sales.length; firm++) {
      for (int region = 0; region < regions; region++) {
        flows.add(firm, markets[region], sales[firm][region]);
      }
    }
    page.add(flows);
  }

  private static Figure overTime(CournotModel model, List<CournotEquilibrium> solved) {
    double[] periods = Grids.vector(solved.size(), period -> period);
    int[] largest =
        Order.descending(
            Grids.vector(model.regions.size(), region -> mean(solved, at -> at.quantity(region))));
    List<Plot> plots =
        Arrays.stream(largest)
            .limit(MOST_PANELS)
            .sorted()
            .mapToObj(
                region ->
                    new Plot("", model.regions.get(region), "", "Price")
                        .over(model.periods.all())
                        .line(
                            "Model",
                            periods,
                            Grids.vector(solved.size(), period -> solved.get(period).price(region)))
                        .points(
                            "Observed",
                            periods,
                            Grids.vector(
                                solved.size(),
                                period -> model.fields.get("observed_price", period, region)),
                            List.of()))
            .toList();
    return new Panels("prices", "Prices in each region", plots)
        .note(
            plots.size() < largest.length
                ? "These are the " + plots.size() + " largest of " + largest.length + " regions."
                : "");
  }
}
