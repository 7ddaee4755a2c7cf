package squeeze.io.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import squeeze.core.Solver;
import squeeze.io.InputException;
import squeeze.io.internal.input.Rule;
import squeeze.models.Settings;

/** One run of a request: its limits, the files it has read, and what it has to warn of. */
public final class Session {
  public final Request request;
  public final int threads;
  private final double limitSeconds;
  private final Set<String> warnings = Collections.synchronizedSet(new LinkedHashSet<>());
  private final Map<Path, String> inputs = Collections.synchronizedMap(new LinkedHashMap<>());
  private final Map<String, Object> settings = Collections.synchronizedMap(new LinkedHashMap<>());
  private boolean rehearsing;
  private volatile long start;
  private volatile boolean started;

  /** Ends a rehearsal at the point where solving would begin. */
  private static final class Rehearsed extends RuntimeException {}

  /** Checks the options that every verb has. */
  public Session(Request request) {
    this.request = request;
    threads =
        request
            .whole("threads", 1, 4096)
            .map(Long::intValue)
            .orElseGet(Runtime.getRuntime()::availableProcessors);
    limitSeconds =
        request
            .option("time-limit")
            .map(text -> Rule.NOT_NEGATIVE.parse(text, "--time-limit"))
            .orElse(Double.POSITIVE_INFINITY);
  }

  /** Reads and checks all of a request's inputs without solving, and returns the session. */
  public static Session rehearse(Request request) {
    Session session = new Session(request);
    session.rehearsing = true;
    try {
      Verbs.run(session);
    } catch (Rehearsed expected) {
      // Reaching the solver is the success that was looked for.
    }
    return session;
  }

  /** Marks the end of reading, and starts the clock of the time limit. Later calls do nothing. */
  public void begin() {
    if (rehearsing) {
      throw new Rehearsed();
    }
    if (!started) {
      start = System.nanoTime();
      started = true;
    }
  }

  /** Returns the time spent solving. */
  public double seconds() {
    return started ? (System.nanoTime() - start) / 1e9 : 0;
  }

  /** Tells whether to stop. */
  public boolean stopped() {
    return request.cancelled().getAsBoolean()
        || (Double.isFinite(limitSeconds) && seconds() >= limitSeconds);
  }

  /** Reports how far the run is. */
  public void progress(String format, Object... values) {
    request.progress().accept(String.format(Locale.ROOT, format, values));
  }

  /** Begins, and returns a choice solver with this run's limits. */
  public Solver solver() {
    begin();
    return Solver.standard()
        .withThreads(threads)
        .withCancellation(this::stopped)
        .withProgress(work -> progress("%.0f s, %,d nodes", work.seconds(), work.nodes()));
  }

  /** Begins, and returns an iterative solver's settings with this run's limits. */
  public Settings settings(String stage) {
    begin();
    return Settings.standard()
        .withThreads(threads)
        .withCancellation(this::stopped)
        .withProgress(
            (count, residual) -> progress("%s: step %d, residual %.1e", stage, count, residual));
  }

  /** Notes something that the user should know. */
  public void warn(String warning) {
    warnings.add(warning);
  }

  /** Returns the warnings so far. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Checks that an input is a file within a size, notes it, and returns where to read it. */
  public Path open(Path named, long mostBytes, String where) {
    Path file = request.locator().apply(named);
    String prefix =
        (where.isEmpty() ? "" : where + ": ")
            + "cannot read "
            + Messages.printable(named.toString())
            + ": ";
    try {
      if (Files.size(file) > mostBytes) {
        throw new InputException(
            prefix + "it is larger than the limit of " + mostBytes / (1 << 20) + " MB");
      }
      if (!Files.isRegularFile(file)) {
        throw new InputException(prefix + "it is not an ordinary file");
      }
      Optional<Path> out =
          request
              .option("out")
              .map(folder -> Messages.path(folder, "--out"))
              .filter(Files::isDirectory);
      if (out.isPresent()
          && (Files.isSameFile(out.get(), file.toRealPath().getParent())
              || Files.isSameFile(out.get(), file.toAbsolutePath().getParent()))) {
        throw new InputException(
            "--out: "
                + out.get()
                + " holds the input "
                + named.getFileName()
                + ", which a result could replace; choose another folder");
      }
    } catch (IOException e) {
      throw new InputException(prefix + Messages.reason(e), e);
    }
    inputs.putIfAbsent(named, "");
    return file;
  }

  /** Notes what an input turned out to hold. */
  public void describe(Path named, String summary) {
    inputs.put(named, summary);
  }

  /** Returns the files read, with what each held. */
  public Map<Path, String> inputs() {
    return new LinkedHashMap<>(inputs);
  }

  /** Notes the value that a key of the model file had. */
  public void noteSetting(String key, Object value) {
    settings.put(key, value);
  }

  /** Returns those values. */
  public Map<String, Object> notedSettings() {
    return new LinkedHashMap<>(settings);
  }

  /** Takes over what another session read and warned of. */
  public void adopt(Session other) {
    inputs.putAll(other.inputs);
    settings.putAll(other.settings);
    warnings.addAll(other.warnings);
  }
}
