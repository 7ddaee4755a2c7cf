package squeeze.io.internal.kinds.economy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.Column;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.ManyStarts;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.models.multinational.Elasticities;
import squeeze.models.multinational.MultinationalEconomy;
import squeeze.models.multinational.MultinationalEquilibrium;
import squeeze.models.multinational.SyntheticCountries;

/** The {@code multinational} kind. */
public final class MultinationalKind extends EconomyKind<MultinationalEquilibrium> {
  private static final List<String> PARAMETERS =
      List.of("sigma", "epsilon", "interaction", "pareto_shape");
  static final Schema SCHEMA =
      new Schema(
          Stream.concat(
                  Stream.of("labor", "productivity", "min_productivity", "entry_cost")
                      .map(name -> Column.of(name, Rule.POSITIVE)),
                  Stream.of(Schema.optional("deficit", Rule.FINITE, 0)))
              .toList(),
          List.of(
              Column.of("trade_cost", World.ICEBERG),
              Column.of("mp_cost", World.ICEBERG),
              Column.of("fixed_cost", Rule.NOT_NEGATIVE.orInfinite()),
              Schema.optional("tariff", Rule.above(-1), 0),
              Schema.optional(
                  "plant_subsidy",
                  new Rule(
                      "a share of at most 1, such as 0.25 or 25%",
                      x -> x <= 1 && Double.isFinite(x)),
                  0)));

  /** The columns of the countries' budgets. */
  private static final String[] BUDGET = {"income", "tariff_revenue", "subsidies", "deficit"};

  private static Elasticities elasticities(ModelFile file) {
    double sigma = file.number("sigma", Rule.above(1));
    if (file.has("epsilon")
        && file.has("interaction")
        && file.isOverridden("epsilon") == file.isOverridden("interaction")) {
      throw file.error("interaction", "give either this or epsilon, not both");
    }
    boolean byInteraction = file.has("interaction") && !file.isOverridden("epsilon");
    double epsilon =
        byInteraction
            ? 1
                + (sigma - 1)
                    / file.number(
                        "interaction",
                        new Rule("a number from 0.01 to 100", x -> x >= 0.01 && x <= 100))
            : file.number("epsilon", Rule.above(1));
    return new Elasticities(
        sigma,
        epsilon,
        file.number(
            "pareto_shape",
            new Rule(
                "above sigma - 1, which is "
                    + Messages.number(sigma - 1)
                    + ", so that sales have a finite mean",
                x -> x > sigma - 1 && Double.isFinite(x))));
  }

  @Override
  Map<String, Double> elasticitiesByKey(ModelFile file) {
    return byKey(elasticities(file));
  }

  static Map<String, Double> byKey(Elasticities own) {
    return Map.of(
        "sigma", own.sigma(), "epsilon", own.epsilon(), "pareto_shape", own.paretoShape());
  }

  @Override
  public String name() {
    return "multinational";
  }

  @Override
  public List<String> scenarios() {
    return List.of(Gains.SCENARIO);
  }

  @Override
  World readWorld(ModelFile file) {
    file.allow(
        Stream.concat(PARAMETERS.stream(), Stream.of("countries", "pairs", "scenarios.", Money.KEY))
            .toList());
    return file.shared(name(), own -> World.readModel(own, SCHEMA));
  }

  private static MultinationalEconomy economy(ModelFile file, World world) {
    Fields fields = world.fields;
    double[] deficits = fields.vector("deficit");
    double sum = Arrays.stream(deficits).sum();
    if (Math.abs(sum) > 1e-6 * Arrays.stream(deficits).map(Math::abs).sum()) {
      throw file.error(
          "the deficits sum to " + (float) sum + ", but must sum to 0, in a scenario too");
    }
    List<MultinationalEconomy.Country> countries =
        IntStream.range(0, world.countries.size())
            .mapToObj(
                c ->
                    new MultinationalEconomy.Country(
                        fields.get("labor", c),
                        fields.get("productivity", c),
                        fields.get("min_productivity", c),
                        fields.get("entry_cost", c)))
            .toList();
    return MultinationalEconomy.of(
            elasticities(file),
            countries,
            fields.matrix("trade_cost"),
            fields.matrix("mp_cost"),
            fields.matrix("fixed_cost"))
        .withBudget(fields.matrix("tariff"), fields.matrix("plant_subsidy"), deficits);
  }

  @Override
  ManyStarts.Search<MultinationalEquilibrium> equilibrium(ModelFile file, World world) {
    return search(economy(file, world));
  }

  private static ManyStarts.Search<MultinationalEquilibrium> search(MultinationalEconomy economy) {
    return ManyStarts.Search.of(economy::solve, economy::solveFromRandomStart);
  }

  @Override
  String ownStudyName() {
    return "synthetic";
  }

  @Override
  Study<MultinationalEquilibrium> ownStudy(Call call, World world) {
    if (world.countries.size() < 2) {
      throw new InputException("--study: synthetic countries are drawn from a model of at least 2");
    }
    MultinationalEconomy economy = economy(call.file(), world);
    int most = call.options().get(Option.COUNTRIES).orElse((long) SyntheticStudy.DRAWN).intValue();
    long seed = call.options().get(Option.SEED).orElse(1L);
    return (at, findings, limits) ->
        new SyntheticStudy(limits)
            .addTo(
                findings,
                SyntheticCountries.draw(economy, at, Math.max(most, SyntheticStudy.DRAWN), seed),
                most);
  }

  @Override
  Rows countries(World world, MultinationalEquilibrium at) {
    return world.money.addTo(
        world.byCountry(
            Stream.concat(
                    Stream.of("wage", "price_index", "entrants", "cutoff", "survival"),
                    Stream.of(BUDGET))
                .toList(),
            c ->
                List.of(
                    at.wage(c),
                    at.priceIndex(c),
                    at.entrants(c),
                    at.cutoff(c),
                    at.survival(c),
                    at.income(c),
                    at.tariffRevenue(c),
                    at.subsidies(c),
                    world.fields.get("deficit", c))),
        BUDGET);
  }

  /**
   * A reader sees only the parts of a budget that are not zero, and those in the data's money if
   * that is known.
   */
  @Override
  void hideFromReader(Findings findings, World... worlds) {
    Predicate<String> isUsed =
        field -> Stream.of(worlds).anyMatch(world -> !Grids.isZero(world.fields.all(field)));
    List<Boolean> used = Stream.of("tariff", "plant_subsidy", "deficit").map(isUsed::test).toList();
    Money money = worlds[0].money;
    for (int at = 0; at < BUDGET.length; at++) {
      boolean isShown = at == 0 ? used.contains(true) : used.get(at - 1);
      List<String> hidden = new ArrayList<>(isShown ? List.of() : money.names(BUDGET[at]));
      hidden.addAll(isShown && !money.isKnown() ? List.of() : List.of(BUDGET[at]));
      hidden.forEach(column -> findings.hideInText("countries", column, column + "_baseline"));
    }
    if (!used.contains(true)) {
      findings.hideInText("countries", "fiscal", "gain_fiscal");
    }
  }

  @Override
  Task compare(Call call, World world, String scenario, World changed) {
    ModelFile file = call.file();
    boolean autarky = scenario.equals(Gains.SCENARIO);
    MultinationalEconomy baseline = economy(file, world);
    MultinationalEconomy other =
        autarky ? economy(file, changed).inMpAutarky() : economy(file, changed);
    return limits -> {
      Starts<MultinationalEquilibrium> starts = new Starts<>(call, limits);
      MultinationalEquilibrium before = starts.baseline(world, search(baseline));
      MultinationalEquilibrium after =
          starts.scenario(
              autarky ? changed.inMpAutarky() : changed, before, search(other), other::solveFrom);
      hideFromReader(starts.findings, world, changed);
      return MultinationalComparison.report(
          starts.findings,
          world,
          before,
          after,
          scenario,
          countries(changed, after).beside(countries(world, before)));
    };
  }

  @Override
  public void completeSaved(
      Options options, Map<String, Object> scalars, Map<String, Rows> tables) {
    if (options.get(Option.SCENARIO).equals(Optional.of(Gains.SCENARIO))
        && tables.containsKey("countries")
        && scalars.containsKey("mean_welfare")
        && !scalars.containsKey("mean_gain")) {
      scalars.putAll(Gains.of(scalars));
      tables.computeIfPresent("countries", (name, countries) -> Gains.addTo(countries));
    }
  }

  @Override
  Task readCalibration(ModelFile file) {
    file.allow(
        Stream.of(PARAMETERS, Observations.KEYS, List.of("fixed_costs"))
            .flatMap(List::stream)
            .toList());
    return new MultinationalFit(file, elasticities(file));
  }
}
