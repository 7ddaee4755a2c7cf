package squeeze.io.internal.population;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import squeeze.core.ItemSet;
import squeeze.io.InputException;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Sets;
import squeeze.io.internal.language.TypeLaw;

/**
 * The agents of a formula's model, held in memory, and how each is drawn. Any number of threads may
 * use it.
 */
public interface Subjects {
  /** Returns the model's formulas. */
  Formulas formulas();

  /** Returns the number of units of all items. */
  int units();

  /** Returns the number of agents: 1 if no table gives any. */
  int count();

  /** Returns an agent's name. */
  String name(int agent);

  /** Returns the distribution of types, unless agents have their own. */
  Optional<TypeLaw> types();

  /** Tells whether anything but the type is drawn. */
  boolean hasShocks();

  /** Returns an agent whose shocks are zero, and who knows which units it cannot switch. */
  Agent plain(int agent);

  /**
   * Returns an agent whose shocks, and if so asked type, are the quantiles at the next of some
   * shares.
   */
  Agent drawn(int agent, Given given, DoubleSupplier shares, boolean withType);

  /** Returns an agent's observed set. */
  ItemSet observed(int agent);

  /** Returns the observed sets of so many agents, from one on. */
  default Sets observed(int first, int count) {
    Sets sets = new Sets(units(), count);
    for (int at = 0; at < count; at++) {
      sets.add(at, observed(first + at));
    }
    return sets;
  }

  /** Tells whether an agent's observed set has what is forced in, and lacks what is ruled out. */
  boolean keepsToStatus(int agent);

  /**
   * Refuses, of some agents from one on, an observed set that the model does not allow. Their frame
   * is from {@link Agent#holding}.
   */
  default void requireAllowed(int first, List<Agent> agents, Frame given) {
    BitSet breaking = formulas().switching().breaking(given);
    double[] values = given.numbers(formulas().payoff());
    for (int at = 0; at < agents.size(); at++) {
      if (breaking.get(at) || !keepsToStatus(first + at) || !Double.isFinite(values[at])) {
        throw agents
            .get(at)
            .error(
                "its observed set breaks a constraint or an item's status, or its payoff is not"
                    + " finite"
                    + formulas().blanks());
      }
    }
  }

  /** Tells whether their searches are to stop. */
  boolean isStopped();

  /** Returns what finds their choices at some numbers. */
  Chooser chooser(Given given);

  /**
   * Returns the number of cases under so many draws each, after checking that there are not too
   * many.
   */
  default long cases(long draws) {
    if ((double) count() * draws * units() > 4e11) {
      throw new InputException(
          "--draws: agents times draws times items may be at most 400 billion");
    }
    return count() * draws;
  }
}
