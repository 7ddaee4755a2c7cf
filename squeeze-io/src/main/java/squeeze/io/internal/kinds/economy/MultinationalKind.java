package squeeze.io.internal.kinds.economy;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.Column;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.ManyStarts;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;
import squeeze.models.multinational.Elasticities;
import squeeze.models.multinational.MultinationalEconomy;
import squeeze.models.multinational.MultinationalEquilibrium;
import squeeze.models.multinational.SyntheticCountries;

/** The {@code multinational} kind. */
public final class MultinationalKind extends EconomyKind<MultinationalEquilibrium> {
  private static final List<String> PARAMETERS =
      List.of("sigma", "epsilon", "interaction", "pareto_shape");
  static final List<Column> FUNDAMENTALS =
      Stream.of("labor", "productivity", "min_productivity", "entry_cost")
          .map(name -> Column.of(name, Rule.POSITIVE))
          .toList();
  static final List<Column> COSTS =
      List.of(
          Column.of("trade_cost", World.ICEBERG),
          Column.of("mp_cost", World.ICEBERG),
          Column.of("fixed_cost", Rule.NOT_NEGATIVE.orInfinite()));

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
        Stream.concat(PARAMETERS.stream(), Stream.of("countries", "pairs", "scenarios.")).toList());
    return file.shared(name(), own -> World.readModel(own, FUNDAMENTALS, COSTS));
  }

  private static MultinationalEconomy economy(ModelFile file, World world) {
    Fields fields = world.fields;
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
        fields.matrix("fixed_cost"));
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
    return world.byCountry(
        List.of("wage", "price_index", "entrants", "cutoff", "survival"),
        c -> List.of(at.wage(c), at.priceIndex(c), at.entrants(c), at.cutoff(c), at.survival(c)));
  }

  @Override
  Task compare(Call call, World world, String scenario, World changed) {
    ModelFile file = call.file();
    boolean autarky = scenario.equals(Gains.SCENARIO);
    MultinationalEconomy baseline = economy(file, world);
    MultinationalEconomy other = autarky ? baseline.inMpAutarky() : economy(file, changed);
    return limits -> {
      Starts<MultinationalEquilibrium> starts = new Starts<>(call.options(), limits);
      return MultinationalComparison.report(
          starts.findings,
          world,
          starts.solve("baseline", world, search(baseline)),
          starts.solve("scenario", autarky ? world.inMpAutarky() : changed, search(other)),
          scenario,
          at -> countries(world, at));
    };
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
