package squeeze.io.internal.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.cluster.Cluster;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.Reading;
import squeeze.io.internal.input.table.Usage;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;

/** A model that its kind has read. Any number of threads may run verbs on it. */
public record CheckedModel(Kind kind, ModelFile file, Kind.Verbs verbs) {
  /** Reads a model of this kind. */
  public static CheckedModel read(Kind kind, ModelFile file) {
    Kind.Verbs verbs = explaining(kind, file, () -> kind.read(file));
    WordingKeys.read(file, kind.words());
    return new CheckedModel(kind, file, verbs);
  }

  /** Checks a verb's own inputs, and returns its work. */
  public PlannedTask plan(Verb verb, Options options, Optional<Cluster> cluster, WarmStart warm) {
    Call call = new Call(verb, options, file.continued(options.threads()), cluster, warm);
    Task task = explaining(kind, file, () -> verbs.plan(call));
    return new PlannedTask(
        call.file().reading,
        limits -> {
          Findings findings = explaining(kind, file, () -> task.run(limits));
          if (verb == Verb.CALIBRATE) {
            dropUnusableScenarios(findings);
          }
          return verb == Verb.CHECK ? withTables(findings, call.file().reading.tables()) : findings;
        });
  }

  /**
   * A change that suits the data may not suit the fitted numbers, and would keep the model from
   * loading.
   */
  private void dropUnusableScenarios(Findings findings) {
    if (!(findings.model().get("scenarios") instanceof Map<?, ?> all)
        || all.isEmpty()
        || faultWith(findings, all).isEmpty()) {
      return;
    }
    Map<Object, Object> usable = new LinkedHashMap<>();
    all.forEach(
        (name, changes) ->
            faultWith(findings, Map.of(name, changes))
                .ifPresentOrElse(
                    fault ->
                        findings.warn(
                            "the scenario "
                                + Messages.quote(name.toString())
                                + " is left out, as it does not suit "
                                + fault),
                    () -> usable.put(name, changes)));
    findings.fitted(withScenarios(findings, usable));
  }

  private Optional<String> faultWith(Findings findings, Map<?, ?> scenarios) {
    try {
      read(
          kind,
          new ModelFile(
              Keys.of("the fitted model", withScenarios(findings, scenarios)),
              new Reading(1, path -> path)));
      return Optional.empty();
    } catch (InputException fault) {
      return Optional.of(String.valueOf(fault.getMessage()));
    }
  }

  private static Map<String, Object> withScenarios(Findings findings, Map<?, ?> scenarios) {
    Map<String, Object> keys = new LinkedHashMap<>(findings.model());
    keys.put("scenarios", scenarios);
    return keys;
  }

  private static Findings withTables(Findings findings, List<Usage> tables) {
    Rows rows = Rows.of("table", "rows", "columns", "ignored", "layout");
    tables.forEach(
        table ->
            rows.add(table.title, table.rows(), table.columns(), table.ignored(), table.layout()));
    findings.present(page -> page.headline("A check of the model").omit("inputs"));
    return tables.isEmpty() ? findings : findings.table("inputs", rows);
  }

  private static <T> T explaining(Kind kind, ModelFile file, Supplier<T> step) {
    try {
      return step.get();
    } catch (RuntimeException e) {
      throw kind.explain(e, file);
    }
  }
}
