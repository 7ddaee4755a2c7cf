package squeeze.internal.games;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import squeeze.core.Bounds;
import squeeze.core.Constraint;
import squeeze.core.ItemSet;
import squeeze.core.Range;

/**
 * A game in which each mover decides some of the units. A profile is the set of all units that are
 * chosen. A method that is stopped before it is sure throws a {@link
 * java.util.concurrent.CancellationException}.
 */
public interface Game {
  /** Returns, in the order of moves, the units that each mover decides. */
  List<ItemSet> parts();

  /** Returns the units that every profile has, and those that any may have. */
  Bounds bounds();

  /**
   * Returns a mover's best responses that lie within a box, as whole profiles; or so many of them.
   * The box leaves none of its rivals' units open.
   */
  List<ItemSet> responses(int mover, Bounds box, int limit);

  /**
   * Bounds what each of some of a mover's units adds to its payoff, whatever the other units of a
   * box are.
   */
  default List<Range> marginals(int mover, Bounds box, int[] units) {
    return Collections.nCopies(
        units.length, new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
  }

  /** Returns a mover's constraints on the profile; nothing if they are not linear in it. */
  default Optional<List<Constraint>> constraints(int mover) {
    return Optional.of(List.of());
  }
}
