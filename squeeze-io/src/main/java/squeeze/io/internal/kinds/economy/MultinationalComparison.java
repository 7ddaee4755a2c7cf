package squeeze.io.internal.kinds.economy;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.Table;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Bars;
import squeeze.io.internal.output.figure.PlaceMap;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.PaperTable;
import squeeze.io.internal.output.result.Rows;
import squeeze.models.multinational.MultinationalEquilibrium;
import squeeze.models.multinational.MultinationalEquilibrium.WelfareChange;

/** A scenario's change in welfare, and its channels. */
final class MultinationalComparison {
  /** These columns come last, so that a program which reads the others by position finds them. */
  private static final Predicate<String> OF_BUDGET =
      Pattern.compile("fiscal|income|tariff|subsidies|deficit|money").asPredicate();

  private MultinationalComparison() {}

  static Findings report(
      Findings findings,
      World world,
      MultinationalEquilibrium before,
      MultinationalEquilibrium after,
      String scenario,
      Rows levels) {
    boolean autarky = scenario.equals(Gains.SCENARIO);

    int count = world.countries.size();
    List<WelfareChange> changes =
        IntStream.range(0, count).mapToObj(c -> after.changeFrom(before, c)).toList();
    double[] incomes = Grids.vector(count, before::income);
    double[] sorted = changes.stream().mapToDouble(WelfareChange::welfare).sorted().toArray();
    findings
        .scalar(
            "mean_welfare",
            Grids.sum(count, c -> incomes[c] * changes.get(c).welfare())
                / Arrays.stream(incomes).sum())
        .scalar("median_welfare", (sorted[count / 2] + sorted[(count - 1) / 2]) / 2);

    Rows table =
        world
            .byCountry(
                Gains.CHANGES,
                c ->
                    List.of(
                        changes.get(c).welfare(),
                        changes.get(c).openness(),
                        changes.get(c).variety(),
                        changes.get(c).productivity(),
                        changes.get(c).fiscal()))
            .widened(
                levels.columns().subList(1, levels.columns().size()),
                c -> levels.rows().get(c).subList(1, levels.columns().size()));
    if (world.money.isKnown()) {
      table =
          table.widened(
              world.money.names("welfare"),
              c ->
                  List.of(
                      world.money.shown(incomes[c] * Math.expm1(changes.get(c).welfare() / 100))));
    }
    findings
        .table("countries", table.withLast(OF_BUDGET))
        .showOnly("countries", table.columns())
        .detail("pairs", world.flows(after, before))
        .hideInText(
            "countries",
            "cutoff",
            "cutoff_baseline",
            "survival",
            "survival_baseline",
            "price_index",
            "price_index_baseline",
            "income_baseline",
            "income_money_baseline",
            "deficit",
            "deficit_baseline",
            "deficit_money",
            "deficit_money_baseline");
    boolean hasBudget = !findings.isHidden("countries", "fiscal");
    if (hasBudget) {
      findings.hideInText("countries", "wage_baseline", "entrants", "entrants_baseline");
    }
    List<String> unexplained =
        IntStream.range(0, count)
            .filter(c -> !(Math.abs(changes.get(c).unexplained()) < 1e-7))
            .mapToObj(world.countries::get)
            .toList();
    if (!unexplained.isEmpty() && findings.status().isSuccess()) {
      findings.warn(
          "the channels do not sum to welfare for "
              + String.join(", ", unexplained)
              + ", where entry stops or some active firms have no plant at home");
    }
    if (autarky) {
      Gains.of(findings.scalars()).forEach(findings::scalar);
      findings
          .table("countries", Gains.addTo(table).withLast(OF_BUDGET))
          .hideScalars("mean_welfare", "median_welfare")
          .showOnly(
              "countries",
              Stream.of(
                      List.of("country"),
                      Gains.COLUMNS,
                      levels.columns().subList(1, levels.columns().size()))
                  .flatMap(List::stream)
                  .toList());
    }
    return findings.present(
        page -> {
          present(page, world, scenario, hasBudget);
          // Under MP autarky the change in production abroad is all of it.
          page.add(
              autarky
                  ? EconomyPages.production(world, before)
                  : EconomyPages.changedProduction(world, before, after));
        });
  }

  /** Under MP autarky a reader sees the gains from opening, as in the paper's Figure 7. */
  private static void present(Page page, World world, String scenario, boolean hasBudget) {
    boolean autarky = scenario.equals(Gains.SCENARIO);
    Table countries = page.rows("countries");
    List<String> channels =
        List.of("Openness", "Variety", "Productivity", "Fiscal").subList(0, hasBudget ? 4 : 3);
    List<String> columns =
        (autarky ? Gains.COLUMNS : Gains.CHANGES).subList(0, 1 + channels.size());
    double[] totals = Rows.numbers(countries, columns.get(0));
    String what = autarky ? "Gain from multinational production" : "Change in welfare";
    Bars bars =
        new Bars(
            autarky ? "gains" : "welfare",
            what + ", and its channels",
            what + ", log points",
            world.countries.all());
    PaperTable table =
        page.table(
            "countries", countries, Stream.concat(Stream.of("country"), columns.stream()).toList());
    table
        .heading(columns.get(0), autarky ? "Gain" : "Welfare")
        .note(what + " and its channels, in log points (100 times the log of a ratio).");
    for (int at = 0; at < channels.size(); at++) {
      bars.bars(channels.get(at), Rows.numbers(countries, columns.get(at + 1)));
      table.heading(columns.get(at + 1), channels.get(at));
    }
    page.headline(
            autarky
                ? "The gains from multinational production"
                : "The scenario " + scenario + " against the baseline")
        .say(
            (autarky
                    ? "With multinational production, against a world that has none, welfare "
                    : "Welfare ")
                + Prose.moves(page.number(autarky ? "mean_gain" : "mean_welfare"), " log points")
                + " on average, weighted by income.")
        .say(
            (autarky ? "The gain " : "The change ")
                + Prose.span(totals, "", "in", world.countries.all())
                + ".")
        .add(
            new PlaceMap(bars.name, what, bars.axis, world.places, PlaceMap.Measure.CHANGE, totals))
        .add(bars.points(autarky ? "Gain" : "Welfare", totals).sorted());
  }
}
