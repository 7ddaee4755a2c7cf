package squeeze.io.internal.kinds.economy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.ItemSet;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.Column;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.ManyStarts;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;
import squeeze.models.tax.TaxEconomy;
import squeeze.models.tax.TaxEquilibrium;
import squeeze.models.tax.TaxParameters;

/** The {@code corporate-tax} kind. */
public final class TaxKind extends EconomyKind<TaxEquilibrium> {
  private static final List<String> PARAMETERS =
      List.of(
          "rho",
          "theta",
          "pareto_shape",
          "tradables_share",
          "consumption_share",
          "printed_tax_exponent",
          "minimum_tax_rate",
          "coalition");

  static final Schema SCHEMA =
      new Schema(
          List.of(
              Column.of("tax_rate", Rule.RATE),
              Column.of("productivity", Rule.POSITIVE),
              Column.of("min_productivity", Rule.POSITIVE),
              Column.of("plant_cost", Rule.NOT_NEGATIVE.orInfinite()),
              Column.of("entry_cost", Rule.POSITIVE),
              Column.of("amenity", Rule.POSITIVE),
              Column.of("portfolio_share", Rule.FINITE),
              Schema.optional("top_up_rate", Rule.RATE, 0)),
          List.of(
              Column.of("trade_cost", World.ICEBERG),
              Column.of("mp_cost", World.ICEBERG),
              Schema.optional("plant_cost_factor", Rule.POSITIVE, 1)));

  private static final String HARMONIZE = "harmonize";
  private static final String FLOOR = "minimum-rate";
  private static final String TOP_UP = "top-up";
  private static final String[] IN_MONEY = {"tax_revenue", "top_up_revenue", "capitalist_income"};

  private static TaxParameters parameters(ModelFile file) {
    double rho = file.number("rho", Rule.above(1));
    file.number("minimum_tax_rate", Rule.RATE, 0);
    return new TaxParameters(
        rho,
        file.number(
            "theta",
            new Rule(
                "above rho - 1, which is "
                    + Messages.number(rho - 1)
                    + ", so that expected profit is finite",
                x -> x > rho - 1 && Double.isFinite(x))),
        file.number(
            "pareto_shape",
            new Rule("above 1, so that productivity has a finite mean", Rule.above(1).test())),
        file.number("tradables_share", Rule.SHARE),
        file.number(
            "consumption_share", new Rule("a number above 0 and below 1", x -> x > 0 && x < 1)),
        file.flag("printed_tax_exponent", false));
  }

  @Override
  Map<String, Double> elasticitiesByKey(ModelFile file) {
    return byKey(parameters(file));
  }

  static Map<String, Double> byKey(TaxParameters own) {
    return Map.of(
        "rho",
        own.rho(),
        "theta",
        own.theta(),
        "pareto_shape",
        own.paretoShape(),
        "tradables_share",
        own.tradablesShare(),
        "consumption_share",
        own.consumptionShare());
  }

  @Override
  public String name() {
    return "corporate-tax";
  }

  @Override
  public List<String> scenarios() {
    return List.of(HARMONIZE, FLOOR, TOP_UP);
  }

  @Override
  World readWorld(ModelFile file) {
    file.allow(
        Stream.concat(
                PARAMETERS.stream(),
                Stream.of("total_labor", "countries", "pairs", "scenarios.", Money.KEY))
            .toList());
    World world = file.shared(name(), own -> World.readModel(own, SCHEMA));
    coalition(file, world);
    return world.with(
        world.fields.with("total_labor", Rule.POSITIVE, file.number("total_labor", Rule.POSITIVE)));
  }

  /** Returns the countries that a built-in scenario is about. */
  static ItemSet coalition(ModelFile file, World world) {
    if (file.has("coalition") && file.texts("coalition").isEmpty()) {
      throw file.wrong("coalition", "a list of at least one country");
    }
    return file.has("coalition")
        ? ItemSet.of(
            file.texts("coalition").stream()
                .mapToInt(name -> world.countries.require(name, () -> file.where("coalition")))
                .toArray())
        : ItemSet.all(world.countries.size());
  }

  private static String builtIn(Call call) {
    return call.options()
        .get(Option.SCENARIO)
        .filter(name -> !call.file().has("scenarios." + name))
        .orElse("");
  }

  private static double minimum(ModelFile file) {
    return file.number("minimum_tax_rate", Rule.RATE, 0.15);
  }

  @Override
  World builtIn(Call call, World world) {
    ItemSet members = coalition(call.file(), world);
    double minimum = minimum(call.file());
    return !Set.of(FLOOR, TOP_UP).contains(builtIn(call))
        ? world
        : world.with(
            world.fields.changed(
                builtIn(call).equals(FLOOR) ? "tax_rate" : "top_up_rate",
                (labels, old) -> members.contains(labels[0]) ? Math.max(minimum, old) : old,
                InputException::new));
  }

  @Override
  void passOver(Call call) {
    if (call.verb() != Verb.CHECK && !Set.of(FLOOR, TOP_UP).contains(builtIn(call))) {
      call.passesOver("minimum_tax_rate", false, "compare --scenario minimum-rate or top-up");
    }
    if (call.verb() != Verb.CHECK && builtIn(call).isEmpty()) {
      call.passesOver("coalition", call.verb() == Verb.STUDY, "the built-in scenarios of compare");
    }
  }

  private static TaxEconomy economy(ModelFile file, World world) {
    Fields fields = world.fields;
    double shares = Arrays.stream(fields.vector("portfolio_share")).sum();
    if (Math.abs(shares - 1) > 1e-6) {
      throw new InputException(
          fields.source("portfolio_share")
              + ", column \"portfolio_share\": the shares sum to "
              + (float) shares
              + ", but must sum to 1");
    }
    List<TaxEconomy.Country> countries =
        IntStream.range(0, world.countries.size())
            .mapToObj(
                c ->
                    new TaxEconomy.Country(
                        fields.get("tax_rate", c),
                        fields.get("productivity", c),
                        fields.get("min_productivity", c),
                        fields.get("plant_cost", c),
                        fields.get("entry_cost", c),
                        fields.get("amenity", c),
                        fields.get("portfolio_share", c)))
            .toList();
    return TaxEconomy.of(
            parameters(file),
            fields.get("total_labor"),
            countries,
            fields.matrix("trade_cost"),
            fields.matrix("mp_cost"))
        .withPlantCostFactors(fields.matrix("plant_cost_factor"))
        .withTopUpRates(c -> fields.get("top_up_rate", c));
  }

  @Override
  ManyStarts.Search<TaxEquilibrium> equilibrium(ModelFile file, World world) {
    return search(economy(file, world));
  }

  private static ManyStarts.Search<TaxEquilibrium> search(TaxEconomy economy) {
    return ManyStarts.Search.of(economy::solve, economy::solveFromRandomStart);
  }

  @Override
  String ownStudyName() {
    return "production";
  }

  @Override
  Study<TaxEquilibrium> ownStudy(Call call, World world) {
    return (at, findings, limits) -> {
      TaxEquilibrium after = at.harmonize(limits.settings("common rate"));
      findings
          .include(after.convergence(), "under a common rate, ", world.countries::get)
          .scalar("common_tax_rate", after.taxRate(0));
      TaxComparison.addProduction(findings, at, after);
      findings.present(
          page ->
              page.headline("Production under a common corporate tax rate")
                  .say(
                      "Under a common rate of "
                          + Digits.percent(after.taxRate(0))
                          + ", traded production "
                          + Prose.moves(page.number("production_percent"), "%")
                          + "."));
    };
  }

  @Override
  Rows countries(World world, TaxEquilibrium at) {
    return world.money.addTo(
        world.byCountry(
            List.of(
                "tax_rate",
                "wage",
                "price_index",
                "firms",
                "labor",
                "tax_revenue",
                "real_wage",
                "production_share",
                "real_income",
                "top_up_revenue",
                "capitalist_income"),
            c ->
                List.of(
                    at.taxRate(c),
                    at.wage(c),
                    at.priceIndex(c),
                    at.entrants(c),
                    at.labor(c),
                    at.taxRevenue(c),
                    at.realWage(c),
                    at.productionShare(c),
                    at.realIncome(c),
                    at.topUpRevenue(c),
                    at.capitalistIncome(c))),
        IN_MONEY);
  }

  @Override
  void hideFromReader(Findings findings, World... worlds) {
    List<String> hidden =
        new ArrayList<>(worlds[0].money.isKnown() ? List.of(IN_MONEY) : List.of());
    if (Stream.of(worlds).allMatch(world -> Grids.isZero(world.fields.all("top_up_rate")))) {
      hidden.addAll(List.of("top_up_revenue", "top_up_revenue_money"));
    }
    hidden.forEach(column -> findings.hideInText("countries", column, column + "_baseline"));
  }

  @Override
  Map<String, Double> scalars(TaxEquilibrium at) {
    return Map.of("utility", at.utility());
  }

  @Override
  Task compare(Call call, World world, String scenario, World changed) {
    ModelFile file = call.file();
    String builtIn = builtIn(call);
    ItemSet members = coalition(file, world);
    String below =
        changed.names(
            c ->
                builtIn.equals(FLOOR)
                    && members.contains(c)
                    && changed.fields.get("tax_rate", c) < minimum(file));
    if (!below.isEmpty()) {
      file.reading.warn(
          "the instruments come after the scenario, and put "
              + below
              + " below the minimum; to keep it, raise their bounds");
    }
    TaxEconomy baseline = economy(file, world);
    TaxEconomy other = economy(file, changed);
    return limits -> {
      Starts<TaxEquilibrium> starts = new Starts<>(call, limits);
      TaxEquilibrium before = starts.baseline(world, search(baseline));
      TaxEquilibrium after =
          builtIn.equals(HARMONIZE)
              ? starts.solve(
                  "scenario",
                  changed,
                  (seed, settings) -> before.harmonize(other, members, seed, settings))
              : starts.scenario(changed, before, search(other), other::solveFrom);
      if (builtIn.equals(HARMONIZE)) {
        starts.findings.scalar("common_tax_rate", after.taxRate(members.toArray()[0]));
      }
      hideFromReader(starts.findings, world, changed);
      return TaxComparison.report(
          starts.findings, world, before, after, scenario, at -> countries(world, at));
    };
  }

  @Override
  Task readCalibration(ModelFile file) {
    file.allow(Stream.concat(PARAMETERS.stream(), Observations.KEYS.stream()).toList());
    return new TaxFit(file, parameters(file));
  }

  @Override
  public Optional<String> correctionSince(long methods) {
    return Optional.of("the tax calibration that made them did not match the data's foreign shares")
        .filter(reason -> methods < 2);
  }
}
