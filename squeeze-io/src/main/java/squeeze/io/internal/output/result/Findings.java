package squeeze.io.internal.output.result;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import squeeze.core.Promise;
import squeeze.core.Work;
import squeeze.io.Messages;
import squeeze.io.Result.Status;
import squeeze.io.Table;
import squeeze.models.Convergence;

/** A result, as a verb builds it up. */
public final class Findings {

  private Status status;
  private String message = "";
  private final Map<String, Object> scalars = new LinkedHashMap<>();
  private final Map<String, Table> tables = new LinkedHashMap<>();
  private final Map<String, Object> stats = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> details = new HashSet<>();
  private final Map<String, List<String>> shown = new HashMap<>();
  private final List<Consumer<Page>> presenters = new ArrayList<>();
  private Map<String, Object> model = Map.of();
  private Wording words = Wording.PLAIN;
  private String saved = "";
  private Map<String, Object> inputs = Map.of();
  private boolean partial;

  /** Starts a result. */
  public Findings(Status status) {
    this.status = status;
  }

  /** Starts the result of a search, which took so many seconds. */
  public static Findings of(squeeze.core.Status status, Work work, double seconds) {
    return new Findings(status == squeeze.core.Status.OPTIMAL ? Status.OPTIMAL : Status.LIMIT)
        .stat("seconds", seconds)
        .stat("nodes", work.nodes())
        .stat("branches", work.branches())
        .stat("marginals", work.marginals());
  }

  /** Starts the result of an iteration, with its residual. */
  public static Findings of(Convergence convergence, IntFunction<String> subjects) {
    return new Findings(Status.CONVERGED).include(convergence, "", subjects);
  }

  /** Returns the result of a check that has read the inputs. */
  public static Findings ofValidInputs() {
    return of(Status.PASSED, "The inputs are valid.");
  }

  /** Returns a result that has only a status and its message. */
  public static Findings of(Status status, String message) {
    return new Findings(status).end(status, message);
  }

  /** Takes in one more iteration: the worst status and residual stand, and the counts add up. */
  public Findings include(Convergence convergence, String context, IntFunction<String> subjects) {
    scalars.merge("residual", convergence.residual(), (a, b) -> Math.max((Double) a, (Double) b));
    stats.merge("iterations", (long) convergence.iterations(), (a, b) -> (Long) a + (Long) b);
    stats.merge("evaluations", (long) convergence.evaluations(), (a, b) -> (Long) a + (Long) b);
    if (!convergence.converged() && status.isSuccess()) {
      boolean stopped = convergence.state() == Convergence.State.LIMIT;
      end(
          stopped ? Status.LIMIT : Status.FAILED,
          context
              + (stopped ? "stopped early" : "no solution was found")
              + "; furthest off is the "
              + convergence.condition()
              + (convergence.subject() < 0 ? "" : " of " + subjects.apply(convergence.subject()))
              + ", with a residual of "
              + Messages.number(convergence.residual()));
    }
    return this;
  }

  /** Takes in an earlier result on which this one rests: its scalars, warnings, and any failure. */
  public Findings after(Findings earlier) {
    earlier.scalars.forEach(scalars::putIfAbsent);
    earlier.tables.forEach(tables::putIfAbsent);
    earlier.stats.forEach(stats::putIfAbsent);
    warnings.addAll(earlier.warnings);
    return earlier.status.isSuccess() ? this : end(earlier.status, earlier.message);
  }

  /** Sets the status and its message. */
  public Findings end(Status newStatus, String newMessage) {
    status = newStatus;
    message = newMessage;
    return this;
  }

  /** Says that a stop left no time for some part of the answer. */
  public Findings lacks(String part) {
    String lack = "no time was left for " + part;
    return end(
        Status.LIMIT,
        status.isSuccess()
            ? "the choice is proved best, but " + lack
            : (message.isEmpty() ? "stopped early" : message) + "; " + lack);
  }

  /** Says what the result rests on, if a user's objective promised anything. */
  public Findings restsOn(Optional<Promise> promise) {
    promise.ifPresent(
        own -> {
          scalar("promise", own.interaction().name().toLowerCase(Locale.ROOT));
          scalar("promise_tested", own.tested().name().toLowerCase(Locale.ROOT));
          stat("promise_evaluations", own.evaluations());
          message = status.isSuccess() ? own.describe() : message;
        });
    return this;
  }

  /** Adds a scalar. */
  public Findings scalar(String name, Object value) {
    scalars.put(name, Rows.cell(value));
    return this;
  }

  /** Adds a scenario's scalars, each followed by the baseline's. */
  public Findings scalars(Map<String, Double> scenario, Map<String, Double> baseline) {
    scenario.forEach(
        (name, value) ->
            scalar(name, value)
                .scalar(name + "_baseline", baseline.getOrDefault(name, Double.NaN)));
    return this;
  }

  /** Chooses and orders the columns of a table that a reader sees. */
  public Findings showOnly(String table, List<String> columns) {
    shown.put(table, columns);
    return this;
  }

  /** Keeps scalars from a reader, though not from a program. */
  public Findings hideScalars(String... names) {
    return hideInText("", names);
  }

  /** Keeps some of a table's columns from a reader. */
  public Findings hideInText(String table, String... columns) {
    Stream.of(columns).forEach(column -> details.add(table + " " + column));
    return this;
  }

  /** Adds a table. */
  public Findings table(String name, Table table) {
    tables.put(name, table);
    return this;
  }

  /** Adds a table before all others. */
  public Findings leadWith(String name, Table table) {
    Map<String, Table> others = new LinkedHashMap<>(tables);
    tables.clear();
    tables.put(name, table);
    tables.putAll(others);
    return this;
  }

  /** Adds what fills in the page before all else does. */
  public Findings presentFirst(Consumer<Page> presenter) {
    presenters.add(0, presenter);
    return this;
  }

  /** Adds a table that a terminal only mentions. */
  public Findings detail(String name, Table table) {
    details.add(name);
    return table(name, table);
  }

  /** Adds a count of work. */
  public Findings stat(String name, Object value) {
    stats.put(name, Rows.cell(value));
    return this;
  }

  /** Adds what fills in the page, which is called only if that is written. */
  public Findings present(Consumer<Page> presenter) {
    presenters.add(presenter);
    return this;
  }

  /** Adds the keys of the model that was fitted, with its tables among them. */
  public void fitted(Map<String, Object> keys) {
    model = keys;
  }

  /** Adds a warning. */
  public void warn(String warning) {
    warnings.add(warning);
  }

  /** Marks this as one share of a result, which must not be written as if it were the whole. */
  public void markPartial() {
    partial = true;
  }

  /** Tells whether it is so marked. */
  public boolean isPartial() {
    return partial;
  }

  /** Adds the warnings of reading, and the time unless that is already there. */
  public Findings finish(double seconds, List<String> ofReading) {
    Map<String, Object> counts = new LinkedHashMap<>(stats);
    stats.clear();
    stats.put("seconds", seconds);
    stats.putAll(counts);
    warnings.addAll(ofReading);
    return this;
  }

  /** Says what the model calls things, and what was run on which keys, options and files. */
  public Findings about(Wording own, Map<String, Object> given) {
    words = own;
    inputs = given;
    return this;
  }

  /** Notes where it was written, in a sentence. */
  public void savedAs(String sentence) {
    saved = sentence;
  }

  /** Returns that sentence, or none. */
  public String saved() {
    return saved;
  }

  public Map<String, Object> inputs() {
    return inputs;
  }

  /** Returns the keys of the fitted model, or none. */
  public Map<String, Object> model() {
    return model;
  }

  /** Makes its page. */
  public Page page() {
    Page page = new Page(this, words);
    if (status != Status.FAILED || !tables.isEmpty()) {
      presenters.forEach(presenter -> presenter.accept(page));
    }
    return page;
  }

  public boolean isHidden(String table, String column) {
    return details.contains(table + " " + column);
  }

  /** Returns the columns of a table that a reader sees. */
  public List<String> shown(String table) {
    List<String> columns =
        new ArrayList<>(shown.getOrDefault(table, tables.getOrDefault(table, Rows.of()).columns()));
    columns.removeIf(column -> isHidden(table, column));
    return columns;
  }

  /** Returns the scalars that a reader sees. */
  public Map<String, Object> shownScalars() {
    Map<String, Object> own = new LinkedHashMap<>(scalars);
    own.keySet().removeIf(name -> isHidden("", name));
    return own;
  }

  public boolean isDetail(String table) {
    return details.contains(table);
  }

  public Status status() {
    return status;
  }

  public String message() {
    return message;
  }

  public Map<String, Object> scalars() {
    return Collections.unmodifiableMap(scalars);
  }

  public Map<String, Table> tables() {
    return Collections.unmodifiableMap(tables);
  }

  public Map<String, Object> stats() {
    return Collections.unmodifiableMap(stats);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
