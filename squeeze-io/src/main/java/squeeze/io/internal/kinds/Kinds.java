package squeeze.io.internal.kinds;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import squeeze.io.cluster.Cluster;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.Reading;
import squeeze.io.internal.kinds.choice.CesKind;
import squeeze.io.internal.kinds.choice.CustomKind;
import squeeze.io.internal.kinds.choice.FacilityKind;
import squeeze.io.internal.kinds.choice.FormulaKind;
import squeeze.io.internal.kinds.choice.NetworkKind;
import squeeze.io.internal.kinds.cournot.CournotKind;
import squeeze.io.internal.kinds.economy.MultinationalKind;
import squeeze.io.internal.kinds.economy.TaxKind;
import squeeze.io.internal.kinds.facilityfile.FacilityFileKind;
import squeeze.io.internal.kinds.gravity.GravityKind;
import squeeze.io.internal.optimize.Optimization;
import squeeze.io.internal.run.CheckedModel;
import squeeze.io.internal.run.Kind;
import squeeze.io.internal.run.PlannedTask;
import squeeze.io.internal.run.WarmStart;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;

/** Every kind of model, and how to tell which an input is. */
public final class Kinds {
  /** A table with a formula, which no model file names. */
  public static final Kind GRAVITY = new GravityKind();

  private static final Kind FACILITY_FILE = new FacilityFileKind();
  private static final List<Kind> NAMED =
      List.of(
          new CesKind(),
          new FacilityKind(),
          new NetworkKind(),
          new FormulaKind(),
          new CustomKind(),
          new CournotKind(),
          new MultinationalKind(),
          new TaxKind());

  private Kinds() {}

  /** Returns the keys of a model file, or none for a published facility location file. */
  public static Keys keysOf(Path input, Reading reading) {
    return FacilityFileKind.isOne(input, reading)
        ? Keys.none(input.toString())
        : Keys.read(input, reading);
  }

  /** Returns the kind of a model. */
  public static Kind of(ModelFile file) {
    List<String> names = NAMED.stream().map(Kind::name).toList();
    return file.keys.isBare() ? FACILITY_FILE : NAMED.get(names.indexOf(file.kind(names)));
  }

  /** Checks a verb's own inputs, and returns its work. */
  public static PlannedTask plan(
      CheckedModel model, Verb verb, Options options, Optional<Cluster> cluster) {
    PlannedTask task =
        verb == Verb.OPTIMIZE
            ? Optimization.plan(model, options)
            : model.plan(verb, options, cluster, WarmStart.NONE);
    Scenario.warnOfIdle(model.file(), verb, options, task.reading());
    if (verb == Verb.CHECK) {
      Optimization.check(model);
    }
    return task;
  }

  /** Returns the options that a verb takes on some kind. */
  public static Set<Option<?>> optionsOf(Verb verb) {
    Set<Option<?>> options = new HashSet<>(Kind.COMMON);
    for (List<Kind> kinds : List.of(NAMED, List.of(GRAVITY, FACILITY_FILE))) {
      for (Kind kind : kinds) {
        options.addAll(kind.allVerbs().getOrDefault(verb, Set.of()));
      }
    }
    return options;
  }
}
