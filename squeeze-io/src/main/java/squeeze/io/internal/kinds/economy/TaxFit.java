package squeeze.io.internal.kinds.economy;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.Column;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.Task;
import squeeze.models.PairCalibration;
import squeeze.models.WorldData.OfCountry;
import squeeze.models.WorldData.OfPair;
import squeeze.models.tax.TaxCalibration;
import squeeze.models.tax.TaxEconomy;
import squeeze.models.tax.TaxParameters;

/** The data of a {@code corporate-tax} calibration, and its report. */
final class TaxFit implements Task {
  private final ModelFile file;
  private final TaxParameters parameters;
  private final Observations observed;

  TaxFit(ModelFile file, TaxParameters parameters) {
    this.file = file;
    this.parameters = parameters;
    observed = file.shared("corporate-tax data", TaxFit::observe);
    TaxKind.coalition(file, observed.world);
    Scenario.checkAll(
        file, observed.world.blank(TaxKind.SCHEMA).with("total_labor", Rule.POSITIVE, Double.NaN));
  }

  @Override
  public Findings run(Limits limits) {
    World world = observed.world;
    if (observed.matchesPairs) {
      PairCalibration<TaxEconomy> pairs =
          TaxCalibration.ofPairs(observed.data(), parameters, limits.settings("calibration"));
      Findings findings = PairReport.of(pairs, world, this::model, true);
      if (findings.status().isSuccess()) {
        List<TaxEconomy.Country> countries = pairs.economy().countries();
        new FitWarnings(findings, world).ofNegativeShares(c -> countries.get(c).portfolioShare());
      }
      return findings;
    }
    TaxCalibration calibration =
        TaxCalibration.of(observed.data(), parameters, limits.settings("calibration"));
    Findings findings = Fits.of(calibration, world);
    List<Fits.Gravity> fitted =
        Stream.of(OfPair.TRADE, OfPair.MP_SALES)
            .filter(calibration::fitsCostOf)
            .map(
                flow ->
                    new Fits.Gravity(
                        flow.name().toLowerCase(Locale.ROOT),
                        flow == OfPair.TRADE ? "trade_cost" : "mp_cost",
                        term -> calibration.dataCoefficient(flow, term),
                        term -> calibration.modelCoefficient(flow, term),
                        term -> calibration.costElasticity(flow, term)))
            .toList();
    if (!fitted.isEmpty()) {
      Fits.addGravity(findings, fitted);
    }
    Fits.addTargets(findings, world, calibration.targets());
    Rows shares =
        world.byPair(
            List.of("data", "model"),
            (from, to) ->
                List.of(
                    calibration.dataAffiliateShare(from, to),
                    calibration.modelAffiliateShare(from, to)));
    double[] data = Rows.numbers(shares, "data");
    double[] model = Rows.numbers(shares, "model");
    int[] known = IntStream.range(0, data.length).filter(row -> !Double.isNaN(data[row])).toArray();
    double mean = Arrays.stream(known).mapToDouble(row -> data[row]).average().orElseThrow();
    findings.scalar(
        "affiliate_share_r_squared",
        1
            - Grids.sum(known.length, k -> Math.pow(model[known[k]] - data[known[k]], 2))
                / Grids.sum(known.length, k -> Math.pow(data[known[k]] - mean, 2)));
    findings.detail("affiliate_shares", shares);
    if (findings.status().isSuccess()) {
      TaxEconomy economy = calibration.economy();
      findings.fitted(model(economy, calibration.meanWage()));
      FitWarnings warnings = new FitWarnings(findings, world);
      for (Fits.Gravity own : fitted) {
        Grids.Cell cost = own.flow().equals("trade") ? economy::tradeCost : economy::mpCost;
        warnings.ofCostsBelowOne(own.cost(), cost);
        warnings.ofMissingInflows(
            own.flow(),
            cost,
            "which " + own.cost() + " is set to make a ten-thousandth of its own");
        warnings.ofMissedTargets(own);
      }
      warnings.ofUnknownAffiliates(economy::mpCost);
      warnings.ofNegativeShares(c -> economy.countries().get(c).portfolioShare());
    }
    return Fits.finish(findings, calibration);
  }

  private static Observations observe(ModelFile file) {
    Observations observed =
        new Observations(
            file,
            List.of(
                Column.of("labor_force", Rule.POSITIVE),
                Column.of("firms", Rule.POSITIVE),
                Column.of("tax_rate", Rule.RATE)));
    observed.add(OfCountry.LABOR_FORCE, OfCountry.FIRMS, OfCountry.TAX_RATE);
    if (observed.matchesPairs) {
      observed.read(List.of(OfPair.TRADE, OfPair.MP_SALES, OfPair.AFFILIATES));
      Stream.of("trade", "mp_sales", "affiliates").forEach(observed::requireForeign);
      return observed;
    }
    boolean tradeCosts = observed.hasPairColumn("trade_cost");
    boolean mpCosts = observed.hasPairColumn("mp_cost");
    observed.read(
        List.of(OfPair.TRADE, OfPair.AFFILIATES, mpCosts ? OfPair.MP_COST : OfPair.MP_SALES));
    if (tradeCosts) {
      observed.read(List.of(OfPair.TRADE_COST));
    } else {
      observed.requireForeign("trade");
    }
    if (!mpCosts) {
      observed.requireForeign("mp_sales");
    } else if (observed.hasPairColumn("mp_sales")) {
      try {
        observed.read(List.of(OfPair.MP_SALES));
      } catch (InputException unneeded) {
        file.reading.warn("mp_sales is not shown beside the model, since " + unneeded.getMessage());
      }
    }
    if (!tradeCosts || !mpCosts) {
      observed.readGravityTerms();
    }
    observed.requireForeign("affiliates");
    World world = observed.world;
    int count = world.countries.size();
    List<String> uncounted =
        IntStream.range(0, count)
            .filter(
                from ->
                    IntStream.range(0, count)
                        .noneMatch(
                            to -> to != from && world.fields.get("affiliates", from, to) > 0))
            .mapToObj(world.countries::get)
            .toList();
    if (!uncounted.isEmpty()) {
      file.reading.warn(
          "no affiliates abroad are counted for "
              + String.join(", ", uncounted)
              + "; each is given the others' plants abroad per firm");
    }
    return observed;
  }

  private Map<String, Object> model(TaxEconomy economy, double meanWage) {
    TaxParameters p = economy.parameters();
    Map<String, Object> keys = new HashMap<>(TaxKind.byKey(p));
    keys.put("printed_tax_exponent", p.printedTaxExponent());
    keys.put("total_labor", economy.totalLabor());
    if (file.has("minimum_tax_rate")) {
      keys.put("minimum_tax_rate", file.number("minimum_tax_rate", Rule.RATE));
    }
    if (file.has("coalition")) {
      keys.put("coalition", file.texts("coalition"));
    }
    List<List<?>> countries =
        economy.countries().stream()
            .<List<?>>map(
                c ->
                    List.of(
                        c.taxRate(),
                        c.productivity(),
                        c.minProductivity(),
                        c.plantCost(),
                        c.entryCost(),
                        c.amenity(),
                        c.portfolioShare(),
                        0.0))
            .toList();
    return Fits.model(
        file,
        observed,
        keys,
        meanWage,
        TaxKind.SCHEMA,
        countries::get,
        (from, to) ->
            List.of(
                economy.tradeCost(from, to),
                economy.mpCost(from, to),
                economy.plantCostFactor(from, to)));
  }
}
