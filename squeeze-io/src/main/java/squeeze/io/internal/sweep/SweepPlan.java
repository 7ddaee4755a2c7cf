package squeeze.io.internal.sweep;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import squeeze.io.InputException;
import squeeze.io.Result;
import squeeze.io.internal.Grid;
import squeeze.io.internal.Messages;
import squeeze.io.internal.Request;
import squeeze.io.internal.Session;
import squeeze.io.internal.Verbs;
import squeeze.io.internal.input.Numbers;
import squeeze.io.internal.output.Findings;
import squeeze.io.internal.output.OutputFolder;

/** The points of a sweep, and how to run one. Machines that share a plan get the same answers. */
public final class SweepPlan {
  private static final int MOST_POINTS = 1_000_000;

  /** Options of the sweep itself, which no point sees. */
  private static final Set<String> OWN =
      Set.of("vary", "verb", "calibrate", "shard", "out", "threads", "time-limit");

  final String verb;

  /** Each varied key and its values; the last key runs fastest. */
  final Map<String, List<String>> axes = new LinkedHashMap<>();

  private final Request request;
  private final boolean calibrateFirst;
  private final int size;
  private final Set<String> numeric;

  /** Reads the options of a sweep. */
  public SweepPlan(Request request) {
    this.request = request;
    verb =
        request.choice(
            "verb",
            request.option("scenario").isPresent() ? "compare" : "solve",
            "solve",
            "policy",
            "calibrate",
            "compare",
            "study");
    calibrateFirst = request.flag("calibrate") && !verb.equals("calibrate");
    request.pairs("vary").forEach((key, text) -> axes.put(key, values(text)));
    if (axes.isEmpty() || axes.size() < request.all("vary").size()) {
      throw new InputException(
          "sweep needs --vary KEY=FROM:TO:COUNT or --vary KEY=A,B,C, once for each key");
    }
    double points = axes.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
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

  private static List<String> values(String text) {
    if (text.matches("[-+.\\d][^,]*:.*")) {
      return Arrays.stream(Grid.evenlySpaced(text, "--vary"))
          .mapToObj(value -> BigDecimal.valueOf(value).stripTrailingZeros().toPlainString())
          .toList();
    }
    List<String> values = Stream.of(text.split(",", -1)).map(String::strip).toList();
    if (values.contains("")) {
      throw new InputException("--vary: " + Messages.quote(text) + " has an empty value");
    }
    return values;
  }

  /** Returns the number of points. */
  public int size() {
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
      stride /= axis.getValue().size();
      values.put(axis.getKey(), axis.getValue().get(point / stride % axis.getValue().size()));
    }
    return values;
  }

  /** Returns what decides the answers, apart from the files. */
  Map<String, List<String>> definition() {
    Map<String, List<String>> options = new TreeMap<>(request.options());
    options.keySet().removeAll(Set.of("shard", "out", "threads", "time-limit", "objective"));
    options.put("verb", List.of(verb));
    return options;
  }

  private Request first(int point, int threads) {
    Request first =
        request.redirected(
            calibrateFirst ? "calibrate" : verb,
            request.input(),
            option -> calibrateFirst ? option.equals("set") : !OWN.contains(option));
    for (Map.Entry<String, String> value : values(point).entrySet()) {
      first = first.with("set", value.getKey() + "=" + value.getValue());
    }
    return first.with("threads", String.valueOf(threads)).withProgress(line -> {});
  }

  /** Reads the inputs without solving. It is bad input only if no point can be read. */
  void rehearse(Session session) {
    boolean variesFiles = numeric.size() < axes.size();
    InputException failure = null;
    boolean readable = false;
    for (int point = 0; point < size && (variesFiles || !readable); point++) {
      try {
        session.adopt(Session.rehearse(first(point, 1)));
        readable = true;
      } catch (InputException e) {
        failure = failure == null ? e : failure;
      }
    }
    if (!readable && failure != null) {
      throw new InputException(
          String.valueOf(failure.getMessage()).replaceFirst("^--set", "--vary or --set"), failure);
    }
    if (calibrateFirst) {
      Verbs.checkAhead(request.redirected(verb, request.input(), option -> !OWN.contains(option)));
    }
  }

  /** Runs a point, and returns its result as it is saved. Bad input makes it a failed point. */
  public String run(int point, int threads, BooleanSupplier cancelled) {
    Findings findings;
    try {
      findings = Verbs.run(new Session(first(point, threads).withCancellation(cancelled)));
      if (calibrateFirst && findings.status().isSuccess()) {
        findings = runCalibrated(findings, threads, cancelled);
      } else if (calibrateFirst) {
        findings =
            new Findings(findings.status())
                .end(findings.status(), "in the calibration, " + findings.message());
      }
    } catch (InputException e) {
      findings =
          new Findings(Result.Status.FAILED)
              .end(
                  Result.Status.FAILED,
                  String.valueOf(e.getMessage()).replaceFirst("^--set: ", ""));
    } catch (RuntimeException e) {
      findings =
          new Findings(Result.Status.FAILED)
              .end(Result.Status.FAILED, "a bug in Squeeze; run this point alone to see it: " + e);
    }
    return SavedPoint.write(findings);
  }

  private Findings runCalibrated(Findings calibration, int threads, BooleanSupplier cancelled) {
    try {
      Path folder = Files.createTempDirectory("squeeze-point");
      try {
        for (Map.Entry<String, String> file : calibration.files().entrySet()) {
          Files.writeString(folder.resolve(file.getKey()), file.getValue());
        }
        Findings findings =
            Verbs.run(
                new Session(
                    request
                        .redirected(
                            verb,
                            folder.resolve("model.toml"),
                            option -> !OWN.contains(option) && !option.equals("set"))
                        .with("threads", String.valueOf(threads))
                        .withCancellation(cancelled)
                        .withProgress(line -> {})
                        .withLocator(path -> path)));
        calibration.warnings().forEach(findings::warn);
        return findings;
      } finally {
        OutputFolder.deleteTree(folder);
      }
    } catch (IOException e) {
      // A full disk is no fault of the point's, so it must not be saved as failed.
      return new Findings(Result.Status.LIMIT)
          .end(Result.Status.LIMIT, "cannot write a temporary model: " + Messages.reason(e));
    }
  }
}
