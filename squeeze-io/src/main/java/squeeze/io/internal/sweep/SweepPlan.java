package squeeze.io.internal.sweep;

import static squeeze.io.options.Option.CALIBRATE;
import static squeeze.io.options.Option.OBJECTIVE;
import static squeeze.io.options.Option.OUT;
import static squeeze.io.options.Option.SCENARIO;
import static squeeze.io.options.Option.SHARD;
import static squeeze.io.options.Option.THREADS;
import static squeeze.io.options.Option.TIME_LIMIT;
import static squeeze.io.options.Option.VARY;
import static squeeze.io.options.Option.VERB;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.Result;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.Reading;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.kinds.Kinds;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.run.CheckedModel;
import squeeze.io.internal.run.Fingerprint;
import squeeze.io.internal.run.Kind;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.PlannedTask;
import squeeze.io.options.Grid;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;

/** The points of a sweep, and how to run one. Machines that share a plan get the same answers. */
public final class SweepPlan {
  private static final int MOST_POINTS = 1_000_000;

  final Verb verb;

  /**
   * Each varied key and its values. The last of {@code --vary} runs fastest, after the rows of any
   * table of points.
   */
  final Map<String, List<String>> axes = new LinkedHashMap<>();

  /** The columns of that table, which move together. */
  final Map<String, List<String>> tied;

  final Options options;

  /** The options that the verb sees, which are not those of the sweep itself. */
  private final Options ofVerb;

  private final Keys keys;
  private final boolean calibrateFirst;
  private final int size;
  private final Set<String> numeric;

  /** The point read last, with which the next shares the tables that are the same. */
  private volatile ModelFile latest;

  SweepPlan(ModelFile file, Options options) {
    this.options = options;
    ofVerb = options.without(VARY, Option.POINTS, VERB, CALIBRATE, SHARD, OUT, THREADS, TIME_LIMIT);
    keys = file.keys;
    latest = file;
    verb = options.get(VERB).orElse(options.has(SCENARIO) ? Verb.COMPARE : Verb.SOLVE);
    calibrateFirst = options.isOn(CALIBRATE) && verb != Verb.CALIBRATE;
    options.pairs(VARY).forEach((key, text) -> axes.put(key, values(text)));
    tied = PointTable.read(file, options);
    for (String key : tied.keySet()) {
      if (axes.containsKey(key)) {
        throw new InputException(
            "--vary: " + Messages.quote(key) + " is a column of --points too; give it once");
      }
    }
    if ((axes.isEmpty() && tied.isEmpty())
        || axes.size() < options.texts().getOrDefault(VARY.word(), List.of()).size()) {
      throw new InputException(
          "sweep needs --vary KEY=FROM:TO:COUNT or --vary KEY=A,B,C, or a column of --points, once"
              + " for each key");
    }
    double points = axes.values().stream().mapToDouble(List::size).reduce(rows(), (a, b) -> a * b);
    axes.putAll(tied);
    if (points > MOST_POINTS) {
      throw new InputException(
          "--vary: the grid has " + (long) points + " points, over the limit of " + MOST_POINTS);
    }
    size = (int) points;
    numeric =
        axes.keySet().stream()
            .filter(
                key ->
                    axes.getOrDefault(key, List.of()).stream()
                        .noneMatch(value -> Double.isNaN(Numbers.plain(value))))
            .collect(Collectors.toSet());
  }

  /** Returns the options of a sweep: its own, and those of the verbs that it can repeat. */
  public static Set<Option<?>> options() {
    Set<Option<?>> options = new HashSet<>(Set.of(VARY, Option.POINTS, VERB, CALIBRATE, SHARD));
    Verb.REPEATABLE.forEach(verb -> options.addAll(Kinds.optionsOf(verb)));
    return options;
  }

  private static List<String> values(String text) {
    if (text.matches("[-+.\\d][^,]*:.*")) {
      return Arrays.stream(Grid.parse(text, "--vary").points()).mapToObj(SweepPlan::typed).toList();
    }
    List<String> values = Stream.of(text.split(",", -1)).map(String::strip).toList();
    if (values.contains("")) {
      throw new InputException("--vary: " + Messages.quote(text) + " has an empty value");
    }
    return values;
  }

  static String typed(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : "inf";
  }

  /** Returns the number of rows of the table of points, or 1. */
  int rows() {
    return tied.values().stream().mapToInt(List::size).findFirst().orElse(1);
  }

  /** Tells whether those rows are draws. */
  boolean hasDraws() {
    return tied.containsKey("draw");
  }

  /** Returns the number of points. */
  int size() {
    return size;
  }

  /** Tells whether all of a key's values are numbers. */
  boolean isNumeric(String key) {
    return numeric.contains(key);
  }

  /** Returns each key's value at a point. */
  Map<String, String> values(int point) {
    Map<String, String> values = new LinkedHashMap<>();
    int stride = size;
    for (Map.Entry<String, List<String>> axis : axes.entrySet()) {
      stride = tied.containsKey(axis.getKey()) ? 1 : stride / axis.getValue().size();
      values.put(axis.getKey(), axis.getValue().get(point / stride % axis.getValue().size()));
    }
    return values;
  }

  /** Returns those values as a table has them. */
  List<Object> cells(int point) {
    return values(point).entrySet().stream()
        .map(
            value ->
                isNumeric(value.getKey())
                    ? (Object) Numbers.plain(value.getValue())
                    : value.getValue())
        .toList();
  }

  /** Says how the calibration on which a saved point rests has since been corrected, if it has. */
  Optional<String> correction(SavedPoint point) {
    return calibrateFirst || verb == Verb.CALIBRATE
        ? Kinds.of(latest).correctionSince(point.methods())
        : Optional.empty();
  }

  /** Returns what decides the answers, apart from the files. */
  Map<String, List<String>> definition() {
    Options own = options.without(SHARD, OUT, THREADS, TIME_LIMIT, OBJECTIVE).with(VERB, verb);
    return (tied.isEmpty() ? own : own.with(Option.POINTS.word(), Fingerprint.of(tied))).texts();
  }

  /** Reads a point's model, and plans its first verb. */
  private PlannedTask first(int point, int threads) {
    Map<String, String> values = values(point);
    values.keySet().removeIf(key -> tied.containsKey(key) && PointTable.LABELS.contains(key));
    ModelFile file = latest.next(keys.withTyped(values), threads);
    PlannedTask plan =
        calibrateFirst
            ? plan(file, Verb.CALIBRATE, ofCalibration(file), threads)
            : plan(file, verb, ofVerb, threads);
    latest = file;
    return plan;
  }

  /** A formula is calibrated on the agents and draws that its verb then has. */
  private Options ofCalibration(ModelFile file) {
    boolean draws =
        Kinds.of(file).verbs().getOrDefault(Verb.CALIBRATE, Set.of()).contains(Option.DRAWS);
    return draws
        ? ofVerb.without(
            Option.all().stream()
                .filter(own -> !Set.of(Option.AGENTS, Option.DRAWS, Option.SEED).contains(own))
                .toArray(Option<?>[]::new))
        : Options.NONE;
  }

  private static PlannedTask plan(ModelFile file, Verb verb, Options options, int threads) {
    Kind kind = Kinds.of(file);
    kind.verb(verb.word(), options, file);
    return Kinds.plan(
        CheckedModel.read(kind, file),
        verb,
        options.with(THREADS, (long) threads),
        Optional.empty());
  }

  /**
   * Reads every file that a point needs, and notes that. It is bad input only if no point can be
   * read.
   */
  void check(Reading reading) {
    boolean variesFiles =
        axes.keySet().stream()
            .anyMatch(key -> !numeric.contains(key) && !PointTable.LABELS.contains(key));
    InputException failure = null;
    boolean readable = false;
    for (int point = 0; point < size && (variesFiles || !readable); point++) {
      try {
        reading.include(first(point, options.threads()).reading());
        readable = true;
      } catch (InputException e) {
        failure = failure == null ? e : failure;
      }
    }
    if (!readable && failure != null) {
      throw new InputException(
          String.valueOf(failure.getMessage())
              .replaceFirst(
                  "^--set", tied.isEmpty() ? "--vary or --set" : "--points, --vary or --set"),
          failure);
    }
    if (calibrateFirst) {
      Kind kind = Kinds.of(latest);
      if (kind.verb(verb.word(), ofVerb, latest) == Verb.COMPARE) {
        Scenario.chosen(latest, ofVerb, kind.scenarios());
      }
    }
  }

  /** Runs a point, and returns its result as it is saved. Bad input makes it a failed point. */
  String run(int point, int threads, BooleanSupplier cancelled) {
    Options own = Options.NONE.with(THREADS, (long) threads);
    Function<PlannedTask, Findings> run = plan -> plan.run(new Limits(own, cancelled, line -> {}));
    Findings findings;
    try {
      findings = run.apply(first(point, threads));
      if (calibrateFirst && findings.status().isSuccess()) {
        List<String> warnings = findings.warnings();
        ModelFile fitted =
            new ModelFile(
                Keys.of("the calibrated model", findings.model()),
                new Reading(threads, path -> path));
        findings = run.apply(plan(fitted, verb, ofVerb, threads));
        warnings.forEach(findings::warn);
      } else if (calibrateFirst) {
        findings = Findings.of(findings.status(), "in the calibration, " + findings.message());
      }
    } catch (InputException e) {
      findings =
          Findings.of(
              Result.Status.FAILED, String.valueOf(e.getMessage()).replaceFirst("^--set: ", ""));
    } catch (RuntimeException e) {
      findings =
          Findings.of(
              Result.Status.FAILED, "a bug in Squeeze; run this point alone to see it: " + e);
    }
    return SavedPoint.write(findings);
  }
}
