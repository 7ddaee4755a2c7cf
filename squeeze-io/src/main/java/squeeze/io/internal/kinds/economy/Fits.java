package squeeze.io.internal.kinds.economy;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import squeeze.io.Result;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Bars;
import squeeze.io.internal.output.figure.Plot;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.PaperTable;
import squeeze.io.internal.output.result.Rows;
import squeeze.models.Calibration;
import squeeze.models.Convergence;
import squeeze.models.PairCalibration;
import squeeze.models.Target;

/** What the two calibrations report alike. */
final class Fits {
  private static final String TOO_HARD =
      "hosts are such close substitutes here that the firms' problems take too long. Under a thin"
          + " tail of productivity, few firms can make much of the output only if producing abroad"
          + " is far cheaper than at home; try a lower pareto_shape";

  private Fits() {}

  /** Adds a calibration's targets, and the figure of their fit. */
  static void addTargets(Findings findings, World world, List<Target> targets) {
    Rows rows = Rows.of("moment", "country", "data", "model");
    targets.forEach(
        target ->
            rows.add(
                target.moment(),
                world.countries.get(target.country()),
                target.data(),
                target.model()));
    findings.table("targets", rows).present(page -> page.add(figure(targets)));
  }

  private static Plot figure(List<Target> targets) {
    Plot figure = againstData("targets", "Calibration fit: targets", "");
    // The market-clearing conditions are in money, and would dwarf the shares.
    targets.stream()
        .filter(target -> !Set.of("labour market", "price index").contains(target.moment()))
        .collect(Collectors.groupingBy(Target::moment, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (moment, own) ->
                figure.points(
                    Prose.capital(moment),
                    own.stream().mapToDouble(Target::data).toArray(),
                    own.stream().mapToDouble(Target::model).toArray(),
                    List.of()));
    return figure;
  }

  /** Starts a plot of the model against the data, in logs. Takes what both are of, or nothing. */
  static Plot againstData(String name, String title, String what) {
    String of = what.isEmpty() ? "" : ": " + what;
    return new Plot(name, title, "Data" + of, "Model" + of)
        .with(Plot.Trait.DIAGONAL, Plot.Trait.LOG_X, Plot.Trait.LOG_Y);
  }

  /** What a calibration has found for one cost and the flow that it governs, by gravity term. */
  record Gravity(
      String flow,
      String cost,
      IntToDoubleFunction data,
      IntToDoubleFunction model,
      IntToDoubleFunction elasticity) {}

  /** Adds the flows' PPML coefficients, and the costs' elasticities. */
  static void addGravity(Findings findings, List<Gravity> flows) {
    Rows gravity = Rows.of("flow", "term", "data", "model");
    Rows costs = Rows.of("cost", "term", "elasticity");
    for (Gravity own : flows) {
      for (int term = 0; term < Observations.TERMS.size(); term++) {
        gravity.add(
            own.flow,
            Observations.TERMS.get(term),
            own.data.applyAsDouble(term),
            own.model.applyAsDouble(term));
        costs.add(own.cost, Observations.TERMS.get(term), own.elasticity.applyAsDouble(term));
      }
    }
    findings
        .table("gravity", gravity)
        .table("costs", costs)
        .present(
            page ->
                page.add(
                    new Bars(
                            "gravity",
                            "Calibration fit: gravity coefficients",
                            "PPML coefficient",
                            gravity.rows().stream()
                                .map(
                                    row ->
                                        PaperTable.inWords(row.get(0).toString())
                                            + ": "
                                            + row.get(1))
                                .toList())
                        .bars("Model", Rows.numbers(gravity, "model"))
                        .points("Data", Rows.numbers(gravity, "data"))));
  }

  /**
   * Starts the result of a calibration: how it ended, what can be done if it failed, and how its
   * flows fit.
   */
  static Findings of(Calibration calibration, World world) {
    Convergence convergence = calibration.convergence();
    Findings findings =
        Findings.of(convergence, world.countries::get)
            .present(page -> page.headline("The calibration and its fit"));
    if (calibration.obstacle().isEmpty()) {
      FlowFit.addAll(findings, world, calibration);
    }
    if (calibration.wasTooHard() && findings.status() == Result.Status.FAILED) {
      return findings.end(
          Result.Status.FAILED,
          findings.message()
              + ". The search gave up, since "
              + TOO_HARD
              + ". No model was written");
    } else if (calibration.wasTooHard() && findings.status().isSuccess()) {
      findings.warn(
          (calibration instanceof PairCalibration
                  ? "the search ended early"
                  : "the targets are met, but the shares of affiliates and of production are not"
                      + " fitted")
              + ", since "
              + TOO_HARD);
    }
    if (findings.status() != Result.Status.FAILED) {
      return findings;
    }
    String country = convergence.subject() < 0 ? "" : world.countries.get(convergence.subject());
    return findings.end(
        Result.Status.FAILED,
        calibration
                .obstacle()
                .map(own -> "no calibration can meet the data of " + country + ": " + own.reason())
                .orElse(findings.message())
            + ". No model was written. "
            + (country.isEmpty()
                ? "Look for outliers in the table of targets"
                : "Check the data of "
                    + country
                    + (calibration.obstacle().isEmpty()
                        ? ", such as sales abroad that are huge beside its income"
                        : "")
                    + ", or leave it out by adding \""
                    + country
                    + "\" to the list under the key exclude"));
  }

  /** Keeps the tables off the screen if there was no search. */
  static Findings finish(Findings findings, Calibration calibration) {
    if (calibration.obstacle().isPresent()) {
      Map.copyOf(findings.tables()).forEach(findings::detail);
    }
    return findings;
  }

  /**
   * Returns the keys of a fitted model, given all its columns. Only a fit to pairs has those that
   * may be absent.
   */
  static Map<String, Object> model(
      ModelFile file,
      Observations observed,
      Map<String, ?> own,
      double meanWage,
      Schema schema,
      IntFunction<List<?>> ofCountry,
      BiFunction<Integer, Integer, List<?>> ofPair) {
    List<String> countries =
        Fields.header(
            observed.matchesPairs ? schema.ofCountries() : Schema.required(schema.ofCountries()));
    List<String> pairs =
        Fields.header(observed.matchesPairs ? schema.ofPairs() : Schema.required(schema.ofPairs()));
    Map<String, Object> keys = new HashMap<>(own);
    keys.put("format", ModelFile.FORMAT);
    keys.put(Money.KEY, meanWage);
    return file.fitted(
        keys,
        Map.of(
            "countries",
                observed.world.fitted(
                    countries, c -> ofCountry.apply(c).subList(0, countries.size())),
            "pairs",
                observed.world.byPair(
                    pairs, (from, to) -> ofPair.apply(from, to).subList(0, pairs.size()))));
  }
}
