package squeeze.io.internal.kinds.cournot;

import java.util.List;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.Vectors;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.Axis;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.input.table.InputTable;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.models.cournot.CournotEquilibrium;

/**
 * What each region gets: its consumers' surplus, its tariff revenue, and the profit of the firms
 * whose home it is.
 */
final class Welfare {
  private static final String COLUMN = "home";
  private static final int SINCE = 3;

  private Welfare() {}

  /**
   * Returns the fields with the firms' homes, if their table names any. A blank is outside every
   * region.
   */
  static Fields withHomes(
      ModelFile file, InputTable table, List<Axis> plants, Names regions, Fields fields) {
    int column = file.counts(table, COLUMN, SINCE) ? table.optional(COLUMN) : -1;
    if (column < 0) {
      return fields;
    }
    Names periods = plants.get(0).names();
    Names firms = plants.get(1).names();
    int firm = table.requireKey("firm");
    int period = table.find("period");
    double[] homes = new double[periods.size() * firms.size()];
    table.use(column);
    table.forEach(
        row -> {
          for (int own = 0; own < periods.size(); own++) {
            if (period < 0 || row.lookUp(period, periods) == own) {
              homes[own * firms.size() + row.lookUp(firm, firms)] =
                  row.text(column).isEmpty() ? -1 : row.lookUp(column, regions);
            }
          }
        });
    return fields.withVector(Scenario.HOME, plants, Rule.FINITE, homes);
  }

  /** Returns the model in which a firm has a home, or with -1 none. */
  static CournotModel withHome(CournotModel model, int firm, int region) {
    if (model.fields.has(Scenario.HOME)) {
      return model.with(Scenario.HOME, firm, region);
    }
    return region < 0
        ? model
        : withHome(
            model.with(
                model.fields.withVector(
                    Scenario.HOME,
                    model.fields.axes("owner"),
                    Rule.FINITE,
                    Grids.filled(model.periods.size() * model.firms.size(), -1))),
            firm,
            region);
  }

  static int home(CournotModel model, int period, int firm) {
    return model.fields.has(Scenario.HOME)
        ? (int) model.fields.get(Scenario.HOME, period, firm)
        : -1;
  }

  /** Returns the table of regions with their revenue, their firms' profit, and their totals. */
  static Rows addTo(Rows regions, CournotModel model, List<CournotEquilibrium> solved) {
    int count = model.regions.size();
    return regions.widened(
        List.of("tariff_revenue", "home_profit", "total_welfare"),
        row -> {
          CournotEquilibrium at = solved.get(row / count);
          int region = row % count;
          double profit =
              Grids.sum(
                  model.firms.size(),
                  firm -> home(model, row / count, firm) == region ? at.profit(firm) : 0);
          return List.of(
              at.tariffRevenue(region),
              profit,
              at.consumerSurplus(region) + at.tariffRevenue(region) + profit);
        });
  }

  /**
   * Returns such a table of a comparison with the changes, which are finite even where consumer
   * surplus is not.
   */
  static Rows withChanges(Rows both, double[] surplusGains) {
    List<double[]> changes =
        Stream.of("tariff_revenue", "home_profit")
            .map(
                column ->
                    Vectors.minus(
                        Rows.numbers(both, column), Rows.numbers(both, column + "_baseline")))
            .toList();
    return both.widened(
        List.of("consumer_surplus_change", "total_welfare_change"),
        row ->
            List.of(
                surplusGains[row], surplusGains[row] + changes.get(0)[row] + changes.get(1)[row]));
  }

  /** Tells whether a region's total is more than its consumers' surplus, in any of some models. */
  static boolean matters(CournotModel... models) {
    return Stream.of(models)
        .anyMatch(
            model -> model.fields.has(Scenario.HOME) || !Grids.isZero(model.fields.all("tariff")));
  }

  /** Keeps from a reader what says nothing new. */
  static void hide(Findings findings, CournotModel... models) {
    findings.hideInText(
        "regions",
        "consumer_surplus_change",
        "total_welfare_baseline",
        "tariff_revenue_baseline",
        "home_profit_baseline");
    if (findings.scalars().containsKey("total_welfare_change")) {
      findings.hideInText("regions", "total_welfare");
    }
    if (Stream.of(models).noneMatch(model -> model.fields.has(Scenario.HOME))) {
      findings.hideInText("regions", "home_profit");
    }
    if (!matters(models)) {
      findings
          .hideInText("regions", "tariff_revenue", "total_welfare", "total_welfare_change")
          .hideScalars("total_welfare", "total_welfare_baseline", "total_welfare_change");
    }
  }
}
