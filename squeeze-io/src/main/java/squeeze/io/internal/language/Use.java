package squeeze.io.internal.language;

import java.io.Serializable;
import java.util.Map;
import java.util.Set;

/**
 * What a model's formulas are bound for.
 *
 * @param own the names that are each agent's own
 * @param withMoments whether those of {@code [estimate]} are needed
 * @param solved by their keys, the unknowns that have been found; any other is at its start
 */
public record Use(Set<String> own, boolean withMoments, Map<String, double[]> solved)
    implements Serializable {
  /** For the model's own agent. */
  public static final Use PLAIN = new Use(Set.of(), false, Map.of());

  /** Returns the same with other names of the agents' own. */
  public Use withOwn(Set<String> names) {
    return new Use(names, withMoments, solved);
  }
}
