package squeeze.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import squeeze.io.cluster.Cluster;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.Reading;
import squeeze.io.internal.kinds.Kinds;
import squeeze.io.internal.output.render.OutputFolder;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Wording;
import squeeze.io.internal.run.CheckedModel;
import squeeze.io.internal.run.Kind;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.PlannedTask;
import squeeze.io.internal.run.WordingKeys;
import squeeze.io.internal.sweep.Sweep;
import squeeze.io.internal.sweep.SweepPlan;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;

/**
 * One verb on a model, a file or a table, with its options. Immutable.
 *
 * <pre>{@code
 * Result result = Job.of("policy", Path.of("model.toml")).with("set", "exponent=0.5").run();
 * Result drawn = Job.of(Verb.SIMULATE, model).with(Option.DRAWS, 1000L).run();
 * }</pre>
 */
public final class Job {
  private final String verb;

  /** The model, if it has been read; otherwise how to get its keys. */
  private final @Nullable CheckedModel model;

  private final Function<Reading, Keys> input;

  private Options options = Options.NONE;
  private @Nullable Function<ModelInputs, Object> objective;
  private BooleanSupplier cancelled = () -> false;
  private Consumer<String> progress = line -> {};
  private Optional<Cluster> cluster = Optional.empty();

  private Job(String verb, @Nullable CheckedModel model, Function<Reading, Keys> input) {
    this.verb = verb;
    this.model = model;
    this.input = input;
  }

  /**
   * Returns the job of a verb, such as {@code solve}, on a model file or, for {@code gravity}, a
   * table.
   */
  public static Job of(String verb, Path input) {
    return new Job(
        verb,
        null,
        reading ->
            verb.equals(Verb.GRAVITY.word())
                ? Keys.none(input.toString())
                : Kinds.keysOf(input, reading));
  }

  /** Returns the job of a verb on a model that has been read. */
  public static Job of(Verb verb, Model model) {
    return new Job(verb.word(), model.checked, reading -> model.checked.file().keys);
  }

  /** Returns the job of {@code gravity} on a table in memory. */
  public static Job gravity(Table data) {
    return new Job(Verb.GRAVITY.word(), null, reading -> Keys.none("").with(Map.of("data", data)));
  }

  /** Returns the options that a verb takes on some kind of model. */
  public static Set<Option<?>> optionsOf(Verb verb) {
    return verb == Verb.SWEEP ? SweepPlan.options() : Kinds.optionsOf(verb);
  }

  private Job copy(Consumer<Job> change) {
    Job copy = new Job(verb, model, input);
    copy.options = options;
    copy.objective = objective;
    copy.cancelled = cancelled;
    copy.progress = progress;
    copy.cluster = cluster;
    change.accept(copy);
    return copy;
  }

  /**
   * Returns the job with an option, named as on the command line without its dashes. A flag takes
   * {@code true}. The options {@code set}, {@code vary} and {@code where} add up.
   */
  public Job with(String option, String value) {
    return withOptions(options.with(option, value));
  }

  /** Returns the job with an option. */
  public <T> Job with(Option<T> option, T value) {
    return withOptions(options.with(option, value));
  }

  /** Returns the job of {@code simulate} with its agents in memory. */
  public Job withAgents(Table agents) {
    return withOptions(options.withAgents(agents));
  }

  /** Returns the job of {@code sweep} with its table of points in memory. */
  public Job withPoints(Table points) {
    return withOptions(options.withPoints(points));
  }

  /** Returns the job of {@code evaluate} with its sets in memory. */
  public Job withSets(Table sets) {
    return withOptions(options.withSets(sets));
  }

  /** Returns the job with these options in place of its own. */
  public Job withOptions(Options all) {
    return copy(job -> job.options = all);
  }

  /** Returns the job with the objective of a {@code custom} model: an objective or a typed one. */
  public Job withObjective(Function<ModelInputs, Object> objective) {
    return copy(job -> job.objective = objective);
  }

  /** Returns the job that stops, as at a time limit, once the signal is true. */
  public Job withCancellation(BooleanSupplier signal) {
    return copy(job -> job.cancelled = signal);
  }

  /** Returns the job that reports how far it is, in short lines and from any thread. */
  public Job withProgress(Consumer<String> listener) {
    return copy(job -> job.progress = listener);
  }

  /** Returns the job whose sweep or simulation runs on a cluster. */
  public Job withCluster(Cluster machines) {
    return copy(job -> job.cluster = Optional.of(machines));
  }

  /**
   * Runs the job, and writes its folder if it has the option {@code out}.
   *
   * @throws InputException if the input is bad, in which case nothing is written
   */
  public Result run() {
    if (options.isOn(Option.PDF) && !options.has(Option.OUT)) {
      throw new InputException("--pdf needs --out, the folder to write the figures to");
    }
    Optional<OutputFolder> folder = options.get(Option.OUT).map(OutputFolder::new);
    ModelFile file = open();
    Kind kind = model == null && verb.equals(Verb.GRAVITY.word()) ? Kinds.GRAVITY : Kinds.of(file);
    // How it is written has no bearing on the work, which may be resumed with or without PDF.
    Options work = options.without(Option.PDF);
    PlannedTask plan =
        verb.equals(Verb.SWEEP.word()) ? Sweep.plan(file, work, cluster) : plan(kind, file, work);
    Wording words = WordingKeys.read(file, kind.words());
    folder.ifPresent(out -> out.refuse(plan.reading().files().keySet()));
    if (verb.equals(Verb.CALIBRATE.word()) || verb.equals(Verb.ESTIMATE.word())) {
      folder.ifPresent(
          out ->
              out.refuseToReplace(
                  verb.equals(Verb.ESTIMATE.word())
                      ? List.of("model.toml", "estimates.csv", "moments.csv")
                      : List.of("model.toml")));
    }
    Findings findings = plan.run(new Limits(options, cancelled, progress));
    findings.about(words, inputs(file, plan.reading()));
    try {
      if (folder.isPresent() && !findings.isPartial()) {
        folder.get().write(findings, options.isOn(Option.PDF));
      }
    } catch (IOException | UncheckedIOException e) {
      throw new UnsavedResultException(
          "cannot write to " + folder.orElseThrow() + ": " + Messages.reason(e),
          new Answer(findings),
          e);
    }
    return new Answer(findings);
  }

  /** Returns the input's keys, under those that this job gives. */
  private ModelFile open() {
    Reading reading = new Reading(options.threads(), path -> path);
    Keys keys = input.apply(reading).withTyped(options.pairs(Option.SET));
    Optional<Object> agents =
        options.agents().<Object>map(own -> own).or(() -> options.get(Option.AGENTS));
    if (agents.isPresent()) {
      keys = keys.withAgents(agents.get());
    }
    if (objective != null || options.has(Option.OBJECTIVE)) {
      keys = keys.with(new Keys.OwnObjective(objective, options.text(Option.OBJECTIVE).orElse("")));
    }
    return model == null
        ? new ModelFile(keys, reading)
        : model.file().next(keys, options.threads());
  }

  private PlannedTask plan(Kind kind, ModelFile file, Options work) {
    Verb known =
        kind.verb(
            verb,
            cluster.isPresent() ? work.without(Option.PARQUET, Option.PARTITIONS) : work,
            file);
    boolean isRead =
        objective == null
            && !options.has(Option.SET)
            && !options.has(Option.OBJECTIVE)
            && !(options.has(Option.AGENTS) && file.has("agents"));
    return Kinds.plan(
        model != null && isRead ? model : CheckedModel.read(kind, file), known, work, cluster);
  }

  /** Returns the command, keys, options and files that a report lists. */
  private Map<String, Object> inputs(ModelFile file, Reading reading) {
    Map<String, Object> inputs = new LinkedHashMap<>();
    inputs.put(
        "command", ("squeeze " + verb + " " + Path.of(file.keys.path()).getFileName()).strip());
    inputs.putAll(reading.keys());
    inputs.keySet().removeAll(ModelFile.WORDING_KEYS);
    inputs.keySet().removeAll(options.pairs(Option.VARY).keySet());
    options
        .without(Option.OUT, Option.PDF, Option.THREADS)
        .texts()
        .forEach((option, values) -> inputs.put("--" + option, values));
    reading
        .files()
        .forEach((path, summary) -> inputs.put(String.valueOf(path.getFileName()), summary));
    reading.tables().forEach(table -> inputs.put(table.title, table.summary()));
    return inputs;
  }
}
