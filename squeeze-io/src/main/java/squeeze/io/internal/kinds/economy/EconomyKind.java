package squeeze.io.internal.kinds.economy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import squeeze.core.Method;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.Result;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.kinds.choice.Methods;
import squeeze.io.internal.kinds.choice.PolicyTables;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.output.result.Wording;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Kind;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.ManyStarts;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;
import squeeze.models.FirmProblem;
import squeeze.models.FirmProblems;
import squeeze.models.LocationEquilibrium;

/**
 * What the two location economies do alike: solving, one origin's policy, and the studies.
 *
 * @param <E> the kind's equilibrium
 */
abstract class EconomyKind<E extends LocationEquilibrium & FirmProblems> implements Kind {
  @Override
  public final Map<Verb, Set<Option<?>>> verbs() {
    return Map.of(
        Verb.SOLVE,
        Set.of(Option.TRILATERAL, Option.STARTS, Option.SEED),
        Verb.POLICY,
        Set.of(Option.ORIGIN, Option.METHOD),
        Verb.COMPARE,
        Set.of(Option.SCENARIO, Option.STARTS, Option.SEED),
        Verb.CALIBRATE,
        Set.of(),
        Verb.CHECK,
        Set.of(),
        Verb.STUDY,
        Set.of(Option.STUDY, Option.ORIGIN, Option.COUNTRIES, Option.SEED));
  }

  @Override
  public final Wording words() {
    return new Wording("", "country", "countries", "firm", "firms", "productivity", "auto");
  }

  /** Reads the tables of a finished model. */
  abstract World readWorld(ModelFile file);

  /** Checks the numbers together, and returns how to solve the economy that they make. */
  abstract ManyStarts.Search<E> equilibrium(ModelFile file, World world);

  /** Returns the elasticities in force, by key. */
  abstract Map<String, Double> elasticitiesByKey(ModelFile file);

  abstract Rows countries(World world, E equilibrium);

  /**
   * Chooses the columns of that table that a reader sees, in the comparison of some worlds or
   * alone.
   */
  abstract void hideFromReader(Findings findings, World... worlds);

  /** Returns the scalars of an equilibrium. */
  Map<String, Double> scalars(E at) {
    return Map.of();
  }

  /**
   * Returns the world after what a built-in scenario does to its numbers, which comes before any
   * instrument.
   */
  World builtIn(Call call, World world) {
    return world;
  }

  /** Warns of keys that a call makes no use of. */
  void passOver(Call call) {}

  /** Plans the comparison of the baseline with a scenario, whose own changes have been made. */
  abstract Task compare(Call call, World world, String scenario, World changed);

  /** An experiment at an equilibrium, which adds to the findings. */
  @FunctionalInterface
  interface Study<E> {
    void run(E at, Findings findings, Limits limits);
  }

  /** Returns the name of the study that only this kind has. */
  abstract String ownStudyName();

  /** Plans that study. */
  abstract Study<E> ownStudy(Call call, World world);

  /** Reads a file of data, and returns the calibration to them. */
  abstract Task readCalibration(ModelFile file);

  @Override
  public final Verbs read(ModelFile file) {
    if (file.has("country_data") || file.has("pair_data")) {
      Task calibration = readCalibration(file);
      return call ->
          switch (call.verb()) {
            case CALIBRATE -> calibration;
            case CHECK -> limits -> Findings.ofValidInputs();
            default ->
                throw file.error(
                    "this file holds data, not yet a model; run calibrate with --out DIR, and then "
                        + call.verb().word()
                        + " on DIR/model.toml");
          };
    }
    World world = readWorld(file).in(Money.of(file));
    Scenario.checkAll(file, world.fields);
    ManyStarts.Search<E> economy = equilibrium(file, world);
    warnOfAbandonedFit(file);
    return call -> {
      if (call.options().has(Option.SEED)
          && call.verb() != Verb.STUDY
          && !call.options().has(Option.STARTS)) {
        call.file().reading.warn("--seed has no effect without --starts");
      }
      passOver(call);
      return switch (call.verb()) {
        case CALIBRATE ->
            throw file.error(
                "calibrate needs the keys country_data and pair_data, and this file is a finished"
                    + " model");
        case CHECK -> limits -> Findings.ofValidInputs();
        case COMPARE -> {
          String scenario = Scenario.chosen(call.file(), call.options(), scenarios());
          yield compare(call, world, scenario, builtIn(call, world).under(call.file(), scenario));
        }
        default -> atEquilibrium(world, economy, call);
      };
    };
  }

  private void warnOfAbandonedFit(ModelFile file) {
    new TreeMap<>(elasticitiesByKey(file))
        .forEach(
            (key, value) -> {
              double fitted = file.keys.fittedAt().getOrDefault(key, value);
              if (Math.abs(value - fitted) > 1e-12 * Math.abs(fitted)) {
                file.reading.warn(
                    "this economy was fitted at "
                        + key
                        + " = "
                        + Messages.number(fitted)
                        + ", and at any other value its baseline no longer matches the data;"
                        + " calibrate again, or sweep the calibration's file with --calibrate");
              }
            });
  }

  /** Each number has passed its own rule, so together they overflow or leave nothing to fit. */
  @Override
  public final RuntimeException explain(RuntimeException failure, ModelFile file) {
    return failure instanceof IllegalArgumentException
        ? new InputException(
            file.keys.input()
                + ": these numbers cannot be used together, since "
                + failure.getMessage()
                + "; check the elasticities and the units",
            failure)
        : failure;
  }

  /** Plans {@code solve}, {@code policy} or {@code study}, which all start from the equilibrium. */
  private Task atEquilibrium(World world, ManyStarts.Search<E> economy, Call call) {
    Options options = call.options();
    Optional<Integer> origin =
        options.get(Option.ORIGIN).map(name -> world.countries.require(name, () -> "--origin"));
    if (call.verb() == Verb.POLICY && origin.isEmpty()) {
      throw new InputException(
          "policy on an economy needs --origin, whose firms to show; "
              + Messages.suggest("", world.countries.all()));
    }
    Optional<Study<E>> study =
        call.verb() == Verb.STUDY ? Optional.of(study(call, world, origin)) : Optional.empty();
    Method method = Methods.chosen(call, world.countries.size());
    return limits -> {
      Starts<E> starts = new Starts<>(call, limits);
      E at = starts.solve("equilibrium", world, economy);
      Findings findings = starts.findings.stat("seconds", limits.seconds());
      if (!findings.status().isSuccess() || call.verb() == Verb.SOLVE) {
        return report(findings, world, at, options.isOn(Option.TRILATERAL));
      }
      if (study.isPresent()) {
        study.get().run(at, findings, limits);
        findings.stat("seconds", limits.seconds());
        return limits.stopped()
            ? findings.end(Result.Status.LIMIT, "stopped early, so the study is incomplete")
            : findings;
      }
      FirmProblem problem = at.firmProblem(origin.orElseThrow());
      PolicyTables.add(
          findings
              .end(Result.Status.OPTIMAL, "")
              .scalar("origin", world.countries.get(origin.get())),
          problem.policy(limits.solver().withMethod(method)),
          world.places,
          Optional.of(problem.productivity()));
      return findings.present(
          page ->
              page.headline(
                  "Where "
                      + page.words.agents()
                      + " from "
                      + world.countries.get(origin.get())
                      + " produce"));
    };
  }

  private Study<E> study(Call call, World world, Optional<Integer> origin) {
    String name = call.options().get(Option.STUDY).orElse("squeezing");
    for (Option<?> option : List.of(Option.COUNTRIES, Option.SEED, Option.ORIGIN)) {
      if (call.options().has(option)
          && (option == Option.ORIGIN ? name.equals(ownStudyName()) : !name.equals("synthetic"))) {
        throw new InputException(option + " has no use in the study " + name);
      }
    }
    int[] origins =
        origin
            .map(one -> new int[] {one})
            .orElseGet(() -> IntStream.range(0, world.countries.size()).toArray());
    return switch (name) {
      case "squeezing" ->
          (at, findings, limits) -> new SqueezingStudy(at, origins, limits).atEquilibrium(findings);
      case "substitutability" ->
          (at, findings, limits) -> new SqueezingStudy(at, origins, limits).byExponent(findings);
      case "grid-error" ->
          (at, findings, limits) -> new GridStudy(at, origins, limits).addTo(findings);
      default -> {
        if (!name.equals(ownStudyName())) {
          throw new InputException(
              "--study: " + subject() + " has no study " + name + ", but has " + ownStudyName());
        }
        yield ownStudy(call, world);
      }
    };
  }

  private Findings report(Findings findings, World world, E at, boolean trilateral) {
    int count = at.countries();
    findings.table("countries", countries(world, at)).detail("pairs", world.flows(at));
    hideFromReader(findings, world);
    scalars(at).forEach(findings::scalar);
    if (trilateral) {
      Rows sales = Rows.of("origin", "host", "market", "sales");
      for (int cell = 0; cell < count * count * count; cell++) {
        int[] c = {cell / count / count, cell / count % count, cell % count};
        sales.add(
            world.countries.get(c[0]),
            world.countries.get(c[1]),
            world.countries.get(c[2]),
            at.sales(c[0], c[1], c[2]));
      }
      findings.detail("trilateral", sales);
    }
    return findings.present(page -> EconomyPages.ofEquilibrium(page, world, at));
  }

  @Override
  public final Fields fields(ModelFile file) {
    return readWorld(file).fields;
  }
}
