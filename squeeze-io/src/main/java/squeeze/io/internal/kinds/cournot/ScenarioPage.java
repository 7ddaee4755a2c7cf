package squeeze.io.internal.kinds.cournot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Bars;
import squeeze.io.internal.output.figure.PlaceMap;
import squeeze.io.internal.output.figure.Plot;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.PaperTable;
import squeeze.io.internal.output.result.Rows;
import squeeze.models.cournot.CournotEquilibrium;

/** What a scenario in a market, such as a merger, says to a reader. */
final class ScenarioPage {
  private ScenarioPage() {}

  static void add(
      Page page,
      CournotModel model,
      String name,
      List<CournotEquilibrium> before,
      List<CournotEquilibrium> after,
      boolean withTotals) {
    List<String> regions = model.regions.all();
    String span = MarketPage.overPeriods(before);
    double[] was = MarketPage.prices(model, before);
    double[] is = MarketPage.prices(model, after);
    double[] prices = Grids.vector(was.length, region -> 100 * (is[region] / was[region] - 1));
    double[] gains = CournotVerbs.surplusGains(before, after).toArray();
    if (withTotals) {
      addTotals(page, model, before.size(), span);
    }
    page.headline("The scenario " + name + " against the baseline")
        .say(
            (before.size() > 1 && !withTotals
                    ? "Over all " + before.size() + " periods, consumer surplus "
                    : "Consumer surplus ")
                + Prose.moves(page.number("consumer_surplus_change"), "")
                + " and profit "
                + Prose.moves(page.number("profit") - page.number("profit_baseline"), "")
                + "; the change in prices "
                + Prose.span(prices, "%", "in", regions)
                + ".")
        .addChanges(
            "price-changes",
            "Change in prices" + span,
            "Change in price, per cent" + span,
            model.regionPlaces,
            prices)
        .addChanges(
            "gains",
            "Change in consumer surplus" + span,
            "Change in consumer surplus" + span,
            model.regionPlaces,
            Grids.vector(
                was.length,
                region ->
                    Grids.sum(before.size(), period -> gains[period * was.length + region])
                        / before.size()))
        .add(
            Bars.ranked(
                "profit-changes",
                "Change in each firm's profit" + span,
                "Change in profit" + span,
                model.firms.all(),
                Grids.vector(
                    model.firms.size(),
                    firm ->
                        MarketPage.mean(after, at -> at.profit(firm))
                            - MarketPage.mean(before, at -> at.profit(firm)))))
        .add(
            new Bars(
                    "concentration",
                    "Concentration by owner" + span,
                    "Herfindahl–Hirschman index" + span,
                    regions)
                .bars(
                    "Baseline",
                    Grids.vector(
                        was.length,
                        region -> MarketPage.mean(before, at -> at.concentration(region))))
                .points(
                    "Scenario",
                    Grids.vector(
                        was.length,
                        region -> MarketPage.mean(after, at -> at.concentration(region)))));
    Rows totals = Rows.of("total", "value_baseline", "value", "change");
    for (String total :
        List.of("consumer_surplus", "profit", "welfare", "tariff_revenue", "total_welfare")) {
      double old = page.number(total + "_baseline");
      double surplus = page.number("consumer_surplus_change");
      // Inelastic demand makes the surplus infinite, but not its change.
      double change =
          switch (total) {
            case "consumer_surplus" -> surplus;
            case "welfare" -> surplus + page.number("profit") - page.number("profit_baseline");
            case "total_welfare" -> page.number("total_welfare_change");
            default -> page.number(total) - old;
          };
      totals.add(PaperTable.inWords(total), old, page.number(total), change);
    }
    page.table("totals", totals)
        .heading("value_baseline", "Baseline")
        .heading("value", "Scenario")
        .note(
            (before.size() > 1 ? "Sums over all " + before.size() + " periods. " : "")
                + "Welfare leaves out tariff revenue, and total welfare has it.");
    page.table(
        "regions",
        page.rows("regions"),
        List.of(
            "period",
            "region",
            "price_baseline",
            "price",
            "quantity_baseline",
            "quantity",
            "hhi_baseline",
            "hhi"));
    page.table(
        "firms",
        page.rows("firms"),
        List.of(
            "period",
            "firm",
            "output_baseline",
            "output",
            "profit_baseline",
            "profit",
            "built_baseline",
            "built"));
  }

  private static void addTotals(Page page, CournotModel model, int periods, String span) {
    int count = model.regions.size();
    double[] changes = Rows.numbers(page.rows("regions"), "total_welfare_change");
    double[] means =
        Grids.vector(
            count,
            region -> Grids.sum(periods, period -> changes[period * count + region]) / periods);
    page.say(
            (periods > 1 ? "Over all " + periods + " periods, welfare" : "Welfare")
                + " with tariff revenue "
                + Prose.moves(page.number("total_welfare_change"), "")
                + ".")
        .add(
            new PlaceMap(
                "welfare-changes",
                "Change in each region's welfare" + span,
                "Change in welfare" + span,
                model.regionPlaces,
                PlaceMap.Measure.CHANGE,
                means))
        .add(
            Bars.ranked(
                    "welfare-changes",
                    "Change in each region's welfare" + span,
                    "Change in welfare" + span,
                    model.regions.all(),
                    means)
                .note(
                    "Consumer surplus and tariff revenue"
                        + (model.fields.has(Scenario.HOME)
                            ? ", and the profit of the region's own firms."
                            : ". No firm has a home, so profit counts nowhere.")));
  }

  static void addBuilt(Page page, CournotModel baseline, CournotModel changed) {
    List<String> more = changed.firms.of(changed.built.minus(baseline.built));
    List<String> fewer = changed.firms.of(baseline.built.minus(changed.built));
    page.say(
            more.isEmpty() && fewer.isEmpty()
                ? "The same plants are built."
                : "The owners "
                    + (more.isEmpty()
                        ? ""
                        : "now build " + Prose.list(more, 8) + (fewer.isEmpty() ? "" : ", and "))
                    + (fewer.isEmpty() ? "" : "no longer build " + Prose.list(fewer, 8))
                    + ".")
        .add(
            PlaceMap.of(
                    "plant-changes",
                    "Which plants the scenario moves",
                    baseline.firmPlaces,
                    List.of("Now built", "No longer built", "Stands in both"),
                    baseline.firmPlaces.names.stream()
                        .map(
                            name ->
                                more.contains(name)
                                    ? "Now built"
                                    : fewer.contains(name)
                                        ? "No longer built"
                                        : changed.stands(changed.firms.find(name))
                                            ? "Stands in both"
                                            : "")
                        .toList())
                .orElse("Not built"));
  }

  /** Takes the gain of each owner's present plants. */
  static void addOwners(Page page, Map<String, Double> gains, String span) {
    page.add(
            Bars.ranked(
                    "owner-profits",
                    "Change in the profit of each owner's plants",
                    "Change in profit" + span,
                    List.copyOf(gains.keySet()),
                    gains.values().stream().mapToDouble(Double::doubleValue).toArray())
                .note(
                    "Each owner's plants in the scenario, against what the same plants earned in"
                        + " the baseline."))
        .table(
            "owners",
            page.rows("owners"),
            List.of(
                "period",
                "owner",
                "output_baseline",
                "output",
                "profit_baseline",
                "same_firms_profit_baseline",
                "profit"));
  }

  /**
   * Takes, by each share of costs saved that was tried, what consumers gain in each period and
   * region.
   */
  static void addSavings(Page page, NavigableMap<Double, double[]> gains, boolean hasPeriods) {
    double saving = page.number("cost_saving_percent");
    double everywhere = page.number("cost_saving_every_region_percent");
    if (!Double.isNaN(saving)) {
      page.say(
          saving == 0
              ? "The merger needs no further cost saving to leave consumers as well off in total."
              : "The merged plants would have to cut their costs by "
                  + Digits.brief(saving)
                  + "% to leave consumers as well off"
                  + (Double.isNaN(everywhere)
                      ? "."
                      : ", and by " + Digits.brief(everywhere) + "% for no region to lose."));
    }
    // The search ends with many steps too close together to draw.
    List<Double> drawn = new ArrayList<>();
    for (double share : gains.keySet()) {
      if (drawn.isEmpty() || share - drawn.get(drawn.size() - 1) > gains.lastKey() / 200) {
        drawn.add(share);
      }
    }
    double[] x = drawn.stream().mapToDouble(share -> 100 * share).toArray();
    List<double[]> own = drawn.stream().map(gains::get).toList();
    if (x.length > 1) {
      page.add(
          new Plot(
                  "cost-saving",
                  "What the merger would have to save",
                  "Cut in the merged plants' costs, per cent",
                  "Change in consumer surplus")
              .line(
                  hasPeriods ? "All regions and periods" : "All regions",
                  x,
                  own.stream().mapToDouble(each -> Arrays.stream(each).sum()).toArray())
              .line(
                  hasPeriods
                      ? "The worst of any region in any period"
                      : "The region that fares worst",
                  x,
                  own.stream()
                      .mapToDouble(each -> Arrays.stream(each).min().orElseThrow())
                      .toArray())
              .points(
                  "No loss",
                  new double[] {
                    saving > 0 ? saving : Double.NaN, everywhere > saving ? everywhere : Double.NaN
                  },
                  new double[2],
                  List.of(Digits.brief(saving) + "%", Digits.brief(everywhere) + "%")));
    }
  }
}
