package squeeze.io.internal.kinds.economy;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.Table;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Bars;
import squeeze.io.internal.output.figure.Plot;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.PaperTable;
import squeeze.io.internal.output.result.Rows;
import squeeze.models.LocationEquilibrium;
import squeeze.models.tax.TaxEquilibrium;

/** A scenario's changes by country, and for those that cut their rate or raise it. */
final class TaxComparison {
  /** With fewer rates changed than this, a scatter would be a column of points at zero. */
  private static final int FEWEST_TO_PLOT = 5;

  private TaxComparison() {}

  static Findings report(
      Findings findings,
      World world,
      TaxEquilibrium before,
      TaxEquilibrium after,
      String scenario,
      Function<TaxEquilibrium, Rows> countries) {
    int count = world.countries.size();
    findings
        .scalar("utility_percent", 100 * (after.utility() / before.utility() - 1))
        .scalars(Map.of("utility", after.utility()), Map.of("utility", before.utility()))
        .hideScalars("utility", "utility_baseline");
    findings.scalars(
        Map.of("tax_revenue", Grids.sum(count, after::taxRevenue)),
        Map.of("tax_revenue", Grids.sum(count, before::taxRevenue)));
    addProduction(findings, before, after);
    Rows levels =
        countries
            .apply(after)
            .beside(countries.apply(before))
            .widened(
                List.of("real_income_percent"),
                c -> List.of(100 * (after.realIncome(c) / before.realIncome(c) - 1)));
    findings
        .table("groups", groups(world, before, after))
        .table("countries", levels)
        .detail("pairs", world.flows(after, before))
        .showOnly(
            "groups",
            List.of(
                "group",
                "real_income_percent",
                "real_wage_percent",
                "firms_percent",
                "labor_percent",
                "production_share_percent",
                "tax_revenue_percent",
                "countries"))
        .showOnly(
            "countries",
            Stream.concat(Stream.of("country", "real_income_percent"), levels.columns().stream())
                .distinct()
                .filter(
                    column ->
                        !column.matches(
                            "(wage|price_index|real_income|capitalist_income(_money)?)(_baseline)?"))
                .toList());
    return findings.present(
        page -> {
          present(page, world, scenario);
          page.add(EconomyPages.changedProduction(world, before, after));
        });
  }

  private static void present(Page page, World world, String scenario) {
    Table levels = page.rows("countries");
    int count = world.countries.size();
    double[] was = Rows.numbers(levels, "tax_rate_baseline");
    double[] is = Rows.numbers(levels, "tax_rate");
    double[] points = Grids.vector(count, c -> 100 * (is[c] - was[c]));
    List<String> outcomes =
        List.of("real_income", "real_wage", "production_share", "firms", "labor");
    Map<String, double[]> changes = new LinkedHashMap<>();
    for (String outcome : outcomes) {
      double[] now = Rows.numbers(levels, outcome);
      double[] old = Rows.numbers(levels, outcome + "_baseline");
      changes.put(outcome, Grids.vector(count, c -> 100 * (now[c] / old[c] - 1)));
    }
    double[] incomes = Objects.requireNonNull(changes.get("real_income"));
    String production = "traded production " + Prose.moves(page.number("production_percent"), "%");
    boolean isCommon = scenario.equals("harmonize");
    page.headline(
            isCommon
                ? "A common corporate tax rate"
                : "The scenario " + scenario + " against the baseline")
        .say(
            isCommon
                ? "A common rate of "
                    + Digits.percent(page.number("common_tax_rate"))
                    + " keeps the revenue of those that adopt it, and under it "
                    + production
                    + "."
                : "Tax revenue "
                    + Prose.moves(
                        100
                            * (page.number("tax_revenue") / page.number("tax_revenue_baseline")
                                - 1),
                        "%")
                    + ", and "
                    + production
                    + ".")
        .say(
            "Workers' utility "
                + Prose.moves(page.number("utility_percent"), "%")
                + " everywhere, and the change in their real income "
                + Prose.span(incomes, "%", "in", world.countries.all())
                + ".")
        .addChanges(
            "gains",
            "Change in workers' real income",
            "Change in real income per worker, per cent",
            world.places,
            incomes);
    changes.forEach(
        (outcome, values) -> {
          String title =
              "Change in " + (outcome.equals("labor") ? "workers" : outcome.replace('_', ' '));
          page.add(
              Arrays.stream(points).filter(own -> Math.abs(own) > 1e-7).count() < FEWEST_TO_PLOT
                  ? Bars.ranked(
                      outcome.replace('_', '-'),
                      title,
                      title + ", per cent",
                      world.countries.all(),
                      values)
                  : new Plot(
                          outcome.replace('_', '-'),
                          title + ", against that in the tax rate",
                          "Change in tax rate, percentage points",
                          title + ", per cent")
                      .points("", points, values, world.countries.all()));
        });
    page.table(
            "countries",
            world.byCountry(
                Stream.concat(Stream.of("rate_baseline", "rate"), outcomes.stream()).toList(),
                c ->
                    Stream.concat(
                            Stream.of(100 * was[c], 100 * is[c]),
                            changes.values().stream().map(own -> own[c]))
                        .toList()))
        .heading("rate_baseline", "Old rate")
        .heading("rate", "New rate")
        .heading("labor", "Workers")
        .note("Rates are in per cent, and the other columns are changes in per cent.");
    PaperTable groups =
        page.table("groups")
            .heading("labor_percent", "Workers (%)")
            .note("Changes in each group's total.");
    groups.headings.remove("countries");
  }

  /**
   * Adds the change in all traded production, in per cent: each market's basket at its baseline
   * price, and in money.
   */
  static void addProduction(Findings findings, TaxEquilibrium before, TaxEquilibrium after) {
    int count = before.countries();
    double baseline = Grids.sum(count, before::spending);
    findings
        .scalar(
            "production_percent",
            100
                * (Grids.sum(
                            count,
                            c -> after.spending(c) * before.priceIndex(c) / after.priceIndex(c))
                        / baseline
                    - 1))
        .scalar(
            "production_value_percent", 100 * (Grids.sum(count, after::spending) / baseline - 1));
  }

  /**
   * Returns the change in each total, in per cent, for those that cut their rate, raise it or keep
   * it.
   */
  private static Rows groups(World world, TaxEquilibrium before, TaxEquilibrium after) {
    Rows groups =
        Rows.of(
            "group",
            "firms_percent",
            "labor_percent",
            "production_share_percent",
            "tax_revenue_percent",
            "real_wage_percent",
            "countries",
            "real_income_percent");
    Map<String, List<Integer>> members =
        IntStream.range(0, before.countries())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    c ->
                        Math.abs(after.taxRate(c) - before.taxRate(c)) < 1e-9
                            ? "unchanged"
                            : after.taxRate(c) < before.taxRate(c) ? "cutters" : "raisers",
                    TreeMap::new,
                    Collectors.toList()));
    members.forEach(
        (group, own) -> {
          ToDoubleFunction<ToDoubleBiFunction<TaxEquilibrium, Integer>> change =
              value ->
                  100
                      * (own.stream().mapToDouble(c -> value.applyAsDouble(after, c)).sum()
                              / own.stream().mapToDouble(c -> value.applyAsDouble(before, c)).sum()
                          - 1);
          groups.add(
              group,
              change.applyAsDouble(LocationEquilibrium::entrants),
              change.applyAsDouble(TaxEquilibrium::labor),
              change.applyAsDouble(TaxEquilibrium::productionShare),
              change.applyAsDouble(TaxEquilibrium::taxRevenue),
              change.applyAsDouble((at, c) -> before.labor(c) * at.realWage(c)),
              own.stream().map(world.countries::get).toList(),
              change.applyAsDouble((at, c) -> before.labor(c) * at.realIncome(c)));
        });
    return groups;
  }
}
