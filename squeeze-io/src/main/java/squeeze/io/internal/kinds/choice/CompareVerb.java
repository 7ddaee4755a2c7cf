package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.Interaction;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Result;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Inputs;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.population.Cases;
import squeeze.io.internal.population.Choices;
import squeeze.io.internal.population.Machines;
import squeeze.io.internal.population.Response;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Selector;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;

/**
 * A formula against a scenario of it: for the same agents and draws if there are any, or else over
 * the types, or for the model's own agent.
 */
final class CompareVerb {
  private static final int FEWEST_GROUPS = 8;

  private CompareVerb() {}

  static Task plan(ChoiceModel baseline, Call call) {
    ModelFile file = call.file();
    Fields before = baseline.formulas().fields();
    String name = Scenario.chosen(file, call.options(), List.of());
    Fields after = Scenario.apply(file, name, before);
    if (!baseline.dimensions.isEmpty() && !isSimulated(call)) {
      throw file.error("compare needs --agents or --draws for a model with [dimensions]");
    }
    if (Population.hasTable(call)
        && before.has(Inputs.FIXED_COST)
        && !Arrays.equals(before.vector(Inputs.FIXED_COST), after.vector(Inputs.FIXED_COST))) {
      file.reading.warn(
          "the scenario changes the fixed costs of the items table, and not any that --agents"
              + " gives");
    }
    if (isSimulated(call)) {
      return overAgents(baseline, call, name);
    }
    if (call.cluster().isPresent()) {
      throw new InputException("compare on Spark needs --agents or --draws");
    }
    Task first = side(baseline, call);
    Task second = side(new ChoiceModel(baseline, given(baseline.formulas(), name, after)), call);
    return limits -> {
      Findings was =
          call.warm().baseline(() -> first.run(limits), found -> found.status().isSuccess());
      Findings is = second.run(limits);
      return compare(was, is).present(page -> present(page, baseline, name, was, is));
    };
  }

  private static void present(
      Page page, ChoiceModel model, String name, Findings was, Findings is) {
    if (model.horizon().isPresent()) {
      new PeriodPages(page, model.items.units(), model.horizon().orElseThrow())
          .ofScenario(name, was, is);
      return;
    }
    model
        .players()
        .ifPresentOrElse(
            players ->
                new GamePages(page, model.items.units(), players.names.all())
                    .ofScenario(name, was, is),
            () -> ChoicePages.ofScenario(page, model.items.units(), name, was, is));
  }

  /** Returns the baseline's numbers and the scenario's, for agents who may have their own. */
  static List<Given> sides(ChoiceModel common, Formulas bound, Call call) {
    String name = Scenario.chosen(call.file(), call.options(), List.of());
    return List.of(
        bound.given(),
        given(bound, name, Scenario.apply(call.file(), name, common.formulas().fields())));
  }

  /** Returns a scenario's numbers from its fields, with what it does to any players. */
  private static Given given(Formulas formulas, String scenario, Fields fields) {
    Given numbers = formulas.given(fields);
    return formulas.players.map(players -> players.in(scenario, numbers)).orElse(numbers);
  }

  /** Each group has as many draws of each agent, unless those are too few to measure a spread. */
  private static Cases cases(ChoiceModel common, Call call, BooleanSupplier stopped) {
    Sample sample = new Sample(common, call, stopped);
    long draws = call.options().get(Option.DRAWS).orElse(0L);
    int groups =
        IntStream.rangeClosed(FEWEST_GROUPS, Cases.MOST_GROUPS)
            .filter(count -> sample.count() > 1 && draws % count == 0)
            .max()
            .orElse(
                sample.count() > 1 && draws > 1 && draws < Cases.MOST_GROUPS
                    ? (int) draws
                    : Cases.MOST_GROUPS);
    return new Cases(
        sample,
        sample.formulas().summary(),
        call.options().get(Option.SEED).orElse(1L),
        draws,
        groups,
        sides(common, sample.formulas(), call));
  }

  private static Task overAgents(ChoiceModel baseline, Call call, String name) {
    ChoiceKind kind = baseline.kind;
    Sharing sharing = new Sharing(call);
    Cases cases = cases(baseline, call, sharing::stopped);
    List<Given> sides = sides(baseline, cases.subjects.formulas(), call);
    Outcomes outcomes = new Outcomes(baseline);
    long count = cases.subjects.count() * call.options().get(Option.DRAWS).orElse(1L);
    return limits -> {
      Machines machines =
          sharing.machines(
              cases,
              (own, stopped) -> cases(new ChoiceModel(kind, own.file()), own, stopped),
              limits);
      List<double[][]> sums = new ArrayList<>();
      List<Findings> both = new ArrayList<>();
      List<Means> means = new ArrayList<>();
      try {
        Function<Given, double[][]> solved =
            given ->
                new Response(cases, machines, cases.subjects.formulas().summary()).byGroup(given);
        sums.add(
            Stream.of(call.warm().baseline(() -> solved.apply(sides.get(0)), found -> true))
                .map(double[]::clone)
                .toArray(double[][]::new));
        sums.add(solved.apply(sides.get(1)));
      } catch (CancellationException stopped) {
        return Findings.of(
            Result.Status.LIMIT, "stopped early, before every agent was solved for under both");
      } finally {
        machines.journal.finish(sums.size() == 2 || !limits.stopped());
      }
      int width = 2 + outcomes.size + cases.subjects.units();
      for (double[][] groups : sums) {
        Set<Interaction> seen = EnumSet.noneOf(Interaction.class);
        for (double[] group : groups) {
          int at = width;
          for (Interaction interaction : Interaction.values()) {
            if (group[at++] > 0) {
              seen.add(interaction);
            }
          }
          group[width] = Arrays.stream(group, 2 + outcomes.size, width).sum();
        }
        means.add(
            Means.of(
                Grids.matrix(groups.length, width + 1, (group, at) -> groups[group][at]),
                call.options().has(Option.DRAWS),
                cases.isDrawn));
        both.add(
            baseline.withProof(
                means.get(both.size()).findings(count, baseline, outcomes), Choices.common(seen)));
        if (baseline.players().isPresent()) {
          Selector.addLacking(
              both.get(both.size() - 1),
              both.size() == 1 ? "in the baseline, " : "in the scenario, ",
              cases.lacking(groups));
        }
      }
      // Both sides have the same draws, so most of their errors cancel in the change.
      Means change = means.get(1).less(means.get(0));
      Findings findings = compare(both.get(0), both.get(1));
      if (baseline.players().isPresent()
          && sums.stream().anyMatch(groups -> cases.lacking(groups) > 0)) {
        findings.warn(
            "each side's means are over its own games with an equilibrium, so a change also"
                + " reflects which games those are");
      }
      if (change.errors.length > 0) {
        Means.append(findings, "error", "simulation_error", means.get(1).errors);
        Means.append(findings, "error_baseline", "simulation_error_baseline", means.get(0).errors);
        Means.append(findings, "change", "change", change.means);
        Means.append(findings, "change_error", "change_error", change.errors);
        findings.hideScalars(
            "mean_value_error",
            "mean_size_error",
            "mean_value_error_baseline",
            "mean_size_error_baseline");
        findings.hideInText(
            "players",
            "mean_value_error",
            "mean_size_error",
            "mean_value_error_baseline",
            "mean_size_error_baseline");
        findings.hideInText(
            "periods",
            "mean_payoff_error",
            "mean_size_error",
            "mean_payoff_error_baseline",
            "mean_size_error_baseline");
        Stream.of("outcomes", "shares")
            .forEach(
                table ->
                    findings.hideInText(table, "simulation_error", "simulation_error_baseline"));
      }
      return findings.present(page -> present(page, baseline, name, both.get(0), both.get(1)));
    };
  }

  private static boolean isSimulated(Call call) {
    return Population.hasTable(call) || call.options().has(Option.DRAWS);
  }

  private static Task side(ChoiceModel model, Call call) {
    return model.players().isPresent()
        ? GameVerb.plan(model, call)
        : model.types.isPresent() ? PolicyVerb.plan(model, call) : SolveVerb.plan(model, call);
  }

  private static Findings compare(Findings baseline, Findings scenario) {
    Findings worse = baseline.status().isSuccess() ? scenario : baseline;
    Findings findings = Findings.of(worse.status(), worse.message());
    for (String name :
        List.of(
            "count", "mean_value", "mean_size", "set", "value", "interaction", "no_equilibrium")) {
      Object own = scenario.scalars().get(name);
      if (own != null) {
        findings
            .scalar(name, own)
            .scalar(name + "_baseline", Objects.requireNonNull(baseline.scalars().get(name)));
      }
    }
    for (String name : List.of("players", "periods", "shares", "outcomes")) {
      if (scenario.tables().get(name) instanceof Rows own
          && baseline.tables().get(name) instanceof Rows before) {
        Rows both = own.beside(before, "set", "size");
        if (scenario.isDetail(name)) {
          findings.detail(name, both);
        } else {
          findings.table(name, both);
        }
      }
    }
    Stream.concat(baseline.warnings().stream(), scenario.warnings().stream())
        .forEach(findings::warn);
    return scenario.isHidden("outcomes", "label")
        ? findings.hideInText("outcomes", "label")
        : findings;
  }
}
