package squeeze.io.internal.kinds.economy;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.Column;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.Task;
import squeeze.models.Settings;
import squeeze.models.WorldData.OfCountry;
import squeeze.models.WorldData.OfPair;
import squeeze.models.multinational.Elasticities;
import squeeze.models.multinational.Flow;
import squeeze.models.multinational.MultinationalCalibration;
import squeeze.models.multinational.MultinationalEconomy;

/** The data of a {@code multinational} calibration, and its report. */
final class MultinationalFit implements Task {
  private final ModelFile file;
  private final Elasticities elasticities;
  private final boolean withFixedCosts;
  private final Observations observed;

  MultinationalFit(ModelFile file, Elasticities elasticities) {
    this.file = file;
    this.elasticities = elasticities;
    withFixedCosts = file.flag("fixed_costs", true);
    observed = file.shared("multinational data", MultinationalFit::observe);
    Scenario.checkAll(file, observed.world.blank(MultinationalKind.SCHEMA));
  }

  @Override
  public Findings run(Limits limits) {
    World world = observed.world;
    Settings settings = limits.settings("calibration");
    if (observed.matchesPairs) {
      return PairReport.of(
          MultinationalCalibration.ofPairs(observed.data(), elasticities, withFixedCosts, settings),
          world,
          this::model,
          withFixedCosts);
    }
    MultinationalCalibration calibration =
        withFixedCosts
            ? MultinationalCalibration.of(observed.data(), elasticities, settings)
            : MultinationalCalibration.withoutFixedCosts(observed.data(), elasticities, settings);
    Findings findings = Fits.of(calibration, world);
    Iterator<Column> cost = MultinationalKind.SCHEMA.ofPairs().iterator();
    Fits.addGravity(
        findings,
        Stream.of(Flow.values())
            .map(
                flow ->
                    new Fits.Gravity(
                        flow.name().toLowerCase(Locale.ROOT),
                        cost.next().name(),
                        term -> calibration.dataCoefficient(flow, term),
                        term -> calibration.modelCoefficient(flow, term),
                        term -> calibration.costElasticity(flow, term)))
            .toList());
    Fits.addTargets(findings, world, calibration.targets());
    if (findings.status().isSuccess()) {
      MultinationalEconomy economy = calibration.economy();
      findings.fitted(model(economy, calibration.meanWage()));
      FitWarnings warnings = new FitWarnings(findings, world);
      warnings.ofCostsBelowOne("trade_cost", economy::tradeCost);
      warnings.ofCostsBelowOne("mp_cost", economy::mpCost);
      warnings.ofClosedPairs();
      warnings.ofMissingInflows(
          "trade",
          economy::tradeCost,
          "so the level of trade_cost there is filled in with the others' mean");
      if (withFixedCosts) {
        warnings.ofUnknownAffiliates(economy::mpCost);
        warnings.ofMissingInflows(
            "affiliates",
            economy::mpCost,
            "so the level of fixed_cost there is filled in with the others' mean");
      }
    }
    return Fits.finish(findings, calibration);
  }

  private static Observations observe(ModelFile file) {
    Observations observed =
        new Observations(
            file,
            List.of(
                Column.of("gdp", Rule.POSITIVE),
                Column.of("employment", Rule.POSITIVE),
                Column.of("firms", Rule.POSITIVE),
                Column.of("survival", Rule.SHARE).blank(Double.NaN)));
    observed.add(OfCountry.GDP, OfCountry.EMPLOYMENT, OfCountry.FIRMS);
    Fields fields = observed.world.fields;
    double[] survival = fields.vector("survival");
    double mean =
        Arrays.stream(survival)
            .filter(Double::isFinite)
            .average()
            .orElseThrow(
                () ->
                    new InputException(
                        fields.source("survival")
                            + ": survival is blank for every country, and at least one needs it"));
    for (int c = 0; c < survival.length; c++) {
      if (Double.isNaN(survival[c])) {
        survival[c] = mean;
        file.reading.warn(
            "survival is blank for "
                + observed.world.countries.get(c)
                + ", which takes the others' mean of "
                + Messages.number(mean));
      }
    }
    observed.add(OfCountry.SURVIVAL, survival);
    observed.read(List.of(OfPair.TRADE, OfPair.MP_SALES, OfPair.AFFILIATES, OfPair.TARIFF));
    if (!observed.matchesPairs) {
      observed.readGravityTerms();
    } else if (file.flag("fixed_costs", true)) {
      observed.requireForeign("affiliates");
    }
    observed.requireForeign("trade");
    observed.requireForeign("mp_sales");
    return observed;
  }

  private Map<String, Object> model(MultinationalEconomy economy, double meanWage) {
    List<MultinationalEconomy.Country> list = economy.countries();
    return Fits.model(
        file,
        observed,
        MultinationalKind.byKey(economy.elasticities()),
        meanWage,
        MultinationalKind.SCHEMA,
        c ->
            List.of(
                list.get(c).labor(),
                list.get(c).productivity(),
                list.get(c).minProductivity(),
                list.get(c).entryCost(),
                economy.deficit(c)),
        (from, to) ->
            List.of(
                economy.tradeCost(from, to),
                economy.mpCost(from, to),
                economy.fixedCost(from, to),
                economy.tariff(from, to),
                economy.plantSubsidy(from, to)));
  }
}
