package squeeze.io.internal.population.estimate;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Inequalities;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.population.ChunkWork;
import squeeze.io.internal.population.Machines;
import squeeze.io.internal.population.Subjects;
import squeeze.io.internal.population.equilibrium.Counts;
import squeeze.io.options.Options;

/**
 * One estimation, whose inputs have been checked: from moments, from observed sets, or from
 * inequalities on those.
 */
public interface Estimation {
  /** Returns what is done for each chunk of the agents. */
  ChunkWork work();

  /** Runs it, and passes on the estimates by their keys if it converged on one value for each. */
  Findings run(Machines machines, BiConsumer<Findings, Map<String, Object>> fitted);

  /** Checks {@code [estimate]}, and picks the method. */
  static Estimation of(ModelFile file, Subjects subjects, Options options) {
    Formulas formulas = subjects.formulas();
    Free free = new Free(file, formulas);
    boolean isObserved = file.has("estimate.observed");
    if (hasInequalities(file) && !isObserved) {
      throw file.error(
          Inequalities.KEY,
          "these are about the sets that agents chose, so give those as observed");
    }
    if (isObserved == !file.formulas("estimate.moments").isEmpty()) {
      throw file.error("estimate.free", "give either moments or observed");
    }
    if (!isObserved) {
      if (!formulas.closure.unknowns.isEmpty()) {
        Counts.require(file, subjects, formulas.closure.unknowns, formulas.closure.conditions);
      }
      return new PointEstimation(
          subjects, free, options, new MomentEstimator(file, subjects, free, options));
    }
    if (!formulas.closure.unknowns.isEmpty()) {
      throw file.error(
          "estimate.observed",
          "observed sets are fitted at given prices; make the unknowns parameters, or fit moments");
    }
    for (String key : List.of("estimate.standard_errors", "estimate.covariance")) {
      if (file.has(key)) {
        throw file.error(key, "this goes with moments");
      }
    }
    free.requireOutOfConstraints(formulas);
    if (hasInequalities(file)) {
      return new BoundEstimation(file, subjects, free, options);
    }
    if (formulas.players.isPresent()) {
      throw file.error(
          "estimate.observed", "a game is estimated from moments, or from inequalities");
    }
    return new PointEstimation(subjects, free, options, new SetEstimator(subjects, free, options));
  }

  /** Tells whether a model lists any inequality. */
  static boolean hasInequalities(ModelFile file) {
    return !file.formulas(Inequalities.KEY).isEmpty();
  }
}
