package squeeze.io.internal.optimize;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.internal.nash.NashSearch;
import squeeze.internal.nash.Position;
import squeeze.internal.nash.Scan;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Result;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.Reading;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.population.Journal;
import squeeze.io.internal.run.CheckedModel;
import squeeze.io.internal.run.Fingerprint;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.PlannedTask;
import squeeze.io.internal.run.WarmStart;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;

/**
 * One run of {@code optimize}: a search over comparisons, each of which starts from a nearby one
 * and is saved.
 */
public final class Optimization {
  /**
   * The comparison at the answer, made afresh, must have the search's payoffs to within this share
   * of their scans' range.
   */
  private static final double AGREEMENT = 1e-4;

  private final Trials trials;
  private final Limits limits;
  private final Journal journal;
  private final Map<Long, double[]> known = new ConcurrentHashMap<>();
  private final AtomicLong comparisons = new AtomicLong();
  private final AtomicLong failures = new AtomicLong();
  private volatile String stage = "the baseline";

  /**
   * A point, with what its comparison hands on. Its result is absent if its values were known
   * already.
   */
  private final class Trial extends Position {
    private final WarmStart warm;
    private final @Nullable Findings result;

    Trial(double[] point, double[] values, WarmStart warm, @Nullable Findings result) {
      super(point, trials.split(values));
      this.warm = warm;
      this.result = result;
    }

    @Override
    protected Position movedTo(double[] other, int threads) {
      return trial(other, warm.next(), threads, false);
    }
  }

  private Optimization(Trials trials, Journal journal, Limits limits) {
    this.trials = trials;
    this.journal = journal;
    this.limits = limits;
  }

  /** Checks the instruments, and returns the work. */
  public static PlannedTask plan(CheckedModel model, Options options) {
    ModelFile file = model.file();
    Reading reading = file.continued(options.threads()).reading;
    if (Scenario.instruments(file).isEmpty()) {
      throw file.error(
          "optimize needs a section [[instruments]], with the change to choose, its bounds = [from,"
              + " to], and what to maximize");
    }
    Trials trials = read(model, options, reading);
    Options defining = options.without(Option.OUT, Option.THREADS, Option.TIME_LIMIT);
    Journal journal =
        new Journal(
            options.get(Option.OUT),
            Verb.OPTIMIZE.word(),
            () ->
                Fingerprint.of(
                    List.of(
                        Fingerprint.ofInputs(file),
                        defining.texts(),
                        defining.agents().stream().toList())));
    return new PlannedTask(reading, limits -> new Optimization(trials, journal, limits).run());
  }

  /** Checks the instruments of a model that has any, as far as that takes no solving. */
  public static void check(CheckedModel model) {
    if (!Scenario.instruments(model.file()).isEmpty() && !model.file().has("pair_data")) {
      trials(model, Options.NONE);
    }
  }

  private static Trials trials(CheckedModel model, Options options) {
    ModelFile file = model.file().continued(options.threads());
    return new Trials(model, Instrument.all(file, model.kind().fields(file)), options);
  }

  /** Both ends of every range must make a model. */
  private static Trials read(CheckedModel model, Options options, Reading reading) {
    if (model.file().has("pair_data")) {
      // A calibration's file is refused in its kind's own words.
      model.plan(Verb.OPTIMIZE, options, Optional.empty(), WarmStart.NONE);
    }
    Trials trials = trials(model, options);
    try {
      for (int end = 0; end <= 1; end++) {
        trials.plan(Grids.filled(trials.owners.length, end), options.threads(), WarmStart.NONE);
      }
      reading.include(trials.plan(trials.start(), options.threads(), WarmStart.NONE).reading());
    } catch (InputException fault) {
      throw new InputException(
          String.valueOf(fault.getMessage())
              .replaceFirst(": (set|add|scale): ", ": bounds: ")
              .replaceFirst("^compare ", "optimize "),
          fault);
    }
    return trials;
  }

  /**
   * Bad input at the start is the user's to hear of. Elsewhere it only means that a point has no
   * answer.
   */
  private Trial trial(double[] point, WarmStart warm, int threads, boolean isStart) {
    if (limits.stopped()) {
      throw new CancellationException();
    }
    long key = Journal.key(point);
    Findings[] result = new Findings[1];
    double[] values = known.get(key);
    if (values == null) {
      values =
          journal.answer(
              key,
              () -> {
                try {
                  result[0] =
                      trials
                          .plan(point, threads, warm)
                          .run(limits.within(threads, line -> report(": " + line)));
                  return limits.stopped() ? cancel() : trials.values(result[0]);
                } catch (InputException fault) {
                  if (isStart) {
                    throw fault;
                  }
                  return trials.values(new Findings(Result.Status.FAILED));
                }
              });
      known.put(key, values);
      comparisons.incrementAndGet();
      failures.addAndGet(Grids.isFinite(values) ? 0 : 1);
      report("");
    }
    return new Trial(point, values, warm, result[0]);
  }

  private static double[] cancel() {
    throw new CancellationException();
  }

  private void report(String detail) {
    limits.progress(
        "%.0f s, %,d comparisons, %s%s",
        limits.seconds(), comparisons.get(), stage, comparisons.get() == 0 ? detail : "");
  }

  private Findings run() {
    Findings findings;
    try {
      findings = search();
    } catch (CancellationException stopped) {
      findings =
          Findings.of(Result.Status.LIMIT, "stopped early, before the first comparison was made");
    } finally {
      journal.finish(!limits.stopped());
    }
    journal.failure().ifPresent(findings::warn);
    return findings
        .stat("seconds", limits.seconds())
        .stat("comparisons", comparisons.get())
        .stat("comparisons_resumed", journal.resumed());
  }

  private Findings search() {
    double[] point = trials.start();
    Trial first = trial(point, WarmStart.first(), limits.threads, true);
    Trial start =
        first.isKnown()
            ? first
            : trial(Grids.filled(point.length, 0.5), first.warm.next(), limits.threads, true);
    if (!start.isKnown()) {
      Findings result = trials.plan(point, limits.threads, WarmStart.NONE).run(limits);
      return result.end(
          Result.Status.FAILED,
          "there is no answer at the instruments' start, nor midway between their bounds: "
              + (result.status().isSuccess()
                  ? "an objective or a limit is not a finite number"
                  : result.message()));
    }
    NashSearch search = new NashSearch(trials.owners, start, limits.threads, line -> stage = line);
    NashSearch.End end = search.run();
    Trial best = (Trial) search.position();
    Findings result =
        limits.stopped()
            ? null
            : trials.plan(best.point, limits.threads, WarmStart.NONE).run(limits);
    if (result == null || limits.stopped()) {
      end = NashSearch.End.STOPPED;
      result = Objects.requireNonNullElseGet(best.result, () -> new Findings(Result.Status.LIMIT));
    } else if (result.status().isSuccess() && !agrees(result, best, search.scans())) {
      result.warn(
          "a comparison made afresh at the answer is not the one that the search followed, so the"
              + " equilibrium may not be unique; try --starts");
    }
    if (failures.get() > 0) {
      result.warn(
          failures
              + " of the "
              + comparisons
              + " points tried had no equilibrium or no finite objective, and were passed over");
    }
    return new PolicyReport(trials, best, search.scans())
        .addTo(result, end)
        .stat("steps", search.steps());
  }

  private boolean agrees(Findings afresh, Position best, List<Scan> scans) {
    double[][] values = trials.split(trials.values(afresh));
    return IntStream.range(0, values.length)
        .allMatch(
            government -> {
              double payoff = best.payoff(government);
              double range =
                  IntStream.range(0, scans.size())
                      .filter(k -> trials.owners[k] == government)
                      .mapToObj(scans::get)
                      .flatMap(scan -> scan.trials().stream())
                      .mapToDouble(own -> Math.abs(own.payoff() - payoff))
                      .filter(Double::isFinite)
                      .max()
                      .orElse(0);
              return Math.abs(values[government][0] - payoff)
                  <= AGREEMENT * range + 1e-7 * (1 + Math.abs(payoff));
            });
  }
}
