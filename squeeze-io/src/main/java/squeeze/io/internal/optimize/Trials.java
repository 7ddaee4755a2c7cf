package squeeze.io.internal.optimize;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.io.Result;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.language.ResultCells;
import squeeze.io.internal.language.ResultFormula;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.run.CheckedModel;
import squeeze.io.internal.run.PlannedTask;
import squeeze.io.internal.run.WarmStart;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;

/**
 * Runs {@code compare} at values of the instruments, and says what each government makes of the
 * result.
 */
final class Trials {
  final List<Instrument> instruments;

  /** One for each different objective, with all the limits of its instruments. */
  final List<Instrument.Government> governments;

  /** Each instrument's government. */
  final int[] owners;

  private final CheckedModel model;
  private final Options options;

  /** By government: its payoff, and then the slack of each limit. */
  private final List<List<ResultFormula>> formulas;

  Trials(CheckedModel model, List<Instrument> instruments, Options options) {
    this.model = model;
    this.instruments = instruments;
    this.options = options.without(Option.OUT, Option.TIME_LIMIT);
    Map<String, List<Instrument.Government>> alike =
        instruments.stream()
            .map(Instrument::government)
            .collect(
                Collectors.groupingBy(
                    Instrument.Government::identity, LinkedHashMap::new, Collectors.toList()));
    List<String> identities = List.copyOf(alike.keySet());
    owners =
        instruments.stream()
            .mapToInt(own -> identities.indexOf(own.government().identity()))
            .toArray();
    governments =
        alike.values().stream()
            .map(
                all -> {
                  Map<String, ResultFormula> limits = new LinkedHashMap<>();
                  all.forEach(
                      own ->
                          own.limits()
                              .forEach(limit -> limits.putIfAbsent(limit.identity(), limit)));
                  return new Instrument.Government(
                      all.get(0).objective(), all.get(0).minimizes(), List.copyOf(limits.values()));
                })
            .toList();
    formulas =
        governments.stream()
            .map(
                own ->
                    Stream.concat(
                            Stream.of(
                                own.minimizes() ? own.objective().negated() : own.objective()),
                            own.limits().stream().flatMap(limit -> limit.slacks().stream()))
                        .toList())
            .toList();
  }

  double[] start() {
    return instruments.stream().mapToDouble(Instrument::shareAtStart).toArray();
  }

  /** Plans the comparison at a point. Only one that stands alone tries several starts. */
  PlannedTask plan(double[] point, int threads, WarmStart warm) {
    Keys keys =
        Scenario.followedBy(
            model.file().keys,
            IntStream.range(0, point.length)
                .mapToObj(k -> instruments.get(k).at(point[k]))
                .toList());
    return new CheckedModel(model.kind(), model.file().continued(keys), model.verbs())
        .plan(
            Verb.COMPARE,
            (warm.isAlone() ? options : options.without(Option.STARTS))
                .with(Option.THREADS, (long) threads),
            Optional.empty(),
            warm);
  }

  /** Returns the governments' numbers one after another, which are NaN if the comparison failed. */
  double[] values(Findings result) {
    ResultCells cells = new ResultCells(result.scalars(), result.tables());
    return formulas.stream()
        .flatMap(List::stream)
        .mapToDouble(
            formula -> result.status() == Result.Status.FAILED ? Double.NaN : formula.at(cells))
        .toArray();
  }

  /** Returns such numbers by government. */
  double[][] split(double[] values) {
    double[][] parts = new double[formulas.size()][];
    for (int government = 0, from = 0;
        government < parts.length;
        from += parts[government++].length) {
      parts[government] = Arrays.copyOfRange(values, from, from + formulas.get(government).size());
    }
    return parts;
  }

  /** Returns the value of a government's objective from its payoff. */
  double objective(int government, double payoff) {
    return governments.get(government).minimizes() ? -payoff : payoff;
  }
}
