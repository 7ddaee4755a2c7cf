package squeeze.io.internal.output;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import squeeze.core.Promise;
import squeeze.core.Status;
import squeeze.core.Work;
import squeeze.io.Result;
import squeeze.io.Table;
import squeeze.io.internal.Session;
import squeeze.models.Convergence;

/** A result, as a verb builds it up. */
public final class Findings implements Result {

  private Status status;
  private String message = "";
  private final Map<String, Object> scalars = new LinkedHashMap<>();
  private final Map<String, Table> tables = new LinkedHashMap<>();
  private final Map<String, Object> stats = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> details = new HashSet<>();
  private final List<Supplier<Figure>> figures = new ArrayList<>();
  private final Map<String, String> files = new LinkedHashMap<>();
  private boolean partial;

  /** Starts a result. */
  public Findings(Status status) {
    this.status = status;
  }

  /** Starts the result of a search, whose time ends now. */
  public static Findings of(squeeze.core.Status status, Work work, Session session) {
    return new Findings(status == squeeze.core.Status.OPTIMAL ? Status.OPTIMAL : Status.LIMIT)
        .stat("seconds", session.seconds())
        .stat("nodes", work.nodes())
        .stat("branches", work.branches())
        .stat("marginals", work.marginals());
  }

  /** Starts the result of an iteration, with its residual. */
  public static Findings of(Convergence convergence, IntFunction<String> subjects) {
    return new Findings(Status.CONVERGED).include(convergence, "", subjects);
  }

  /** Returns the result of a check that has read the inputs. */
  public static Findings ofValidInputs(Session session) {
    session.begin();
    return new Findings(Status.PASSED).end(Status.PASSED, "The inputs are valid.");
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
              + TextOutput.number(convergence.residual()));
    }
    return this;
  }

  /** Sets the status and its message. */
  public Findings end(Status newStatus, String newMessage) {
    status = newStatus;
    message = newMessage;
    return this;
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

  /** Keeps some of a table's columns off a terminal. */
  public Findings hideInText(String table, String... columns) {
    Stream.of(columns).forEach(column -> details.add(table + " " + column));
    return this;
  }

  /** Adds a table. */
  public Findings table(String name, Table table) {
    tables.put(name, table);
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

  /** Adds a figure, which is made only if a report is. */
  public Findings figure(Supplier<Figure> figure) {
    figures.add(figure);
    return this;
  }

  /** Adds a file for the output folder. */
  public void file(String name, String content) {
    files.put(name, content);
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

  /** Adds the session's warnings, and its time unless that is already there. */
  public void finish(Session session) {
    Map<String, Object> counts = new LinkedHashMap<>(stats);
    stats.clear();
    stats.put("seconds", session.seconds());
    stats.putAll(counts);
    warnings.addAll(session.warnings());
  }

  /** Returns the files for the output folder. */
  public Map<String, String> files() {
    return Collections.unmodifiableMap(files);
  }

  List<Figure> figures() {
    return status == Status.FAILED && tables.isEmpty()
        ? List.of()
        : figures.stream().map(Supplier::get).toList();
  }

  boolean isHidden(String table, String column) {
    return details.contains(table + " " + column);
  }

  boolean isDetail(String table) {
    return details.contains(table);
  }

  @Override
  public Status status() {
    return status;
  }

  @Override
  public String message() {
    return message;
  }

  @Override
  public Map<String, Object> scalars() {
    return Collections.unmodifiableMap(scalars);
  }

  @Override
  public Map<String, Table> tables() {
    return Collections.unmodifiableMap(tables);
  }

  @Override
  public Map<String, Object> stats() {
    return Collections.unmodifiableMap(stats);
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void writeJson(Writer out) throws IOException {
    Json.writeResult(this, out);
  }

  @Override
  public String toText() {
    return TextOutput.of(this);
  }

  @Override
  public String toString() {
    return toText();
  }
}
