package squeeze.io.internal.population;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import squeeze.core.ItemSet;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Sets;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.language.Traits;

/**
 * One agent under one draw. It starts as the model's own, and is filled in by a table and by draws
 * before it is solved for.
 */
public final class Agent {
  public String name = "";

  /** From 1 for a given agent whose shocks are drawn, and otherwise 0. */
  public long draw;

  public double type;
  public double weight = 1;

  /** By item, not unit. Where the traits have fixed costs, they are this very array. */
  public final double[] costs;

  /** The units that are forced for this agent alone. */
  public ItemSet forcedIn = ItemSet.empty();

  public ItemSet forcedOut = ItemSet.empty();
  public final Traits traits;
  private final int ownCosts;

  /** Takes the place of the fixed costs among the traits' arrays, or -1. */
  public Agent(double type, double[] costs, Traits traits, int ownCosts) {
    this.type = type;
    this.costs = costs;
    this.traits = traits;
    this.ownCosts = ownCosts;
    if (ownCosts >= 0) {
      traits.arrays[ownCosts] = costs;
    }
  }

  /** Returns a copy that may be changed. */
  public Agent copy() {
    return with(costs.clone(), traits.copy());
  }

  /** Returns a copy that shares its costs, and whose traits may be changed. */
  public Agent withOwnTraits() {
    return with(costs, traits.copy());
  }

  private Agent with(double[] others, Traits own) {
    Agent copy = new Agent(type, others, own, ownCosts);
    copy.name = name;
    copy.weight = weight;
    copy.forcedIn = forcedIn;
    copy.forcedOut = forcedOut;
    return copy;
  }

  /**
   * Returns a copy that shares its numbers, and has a {@link Traits#profile} and {@link
   * Traits#held} of its own.
   */
  public Agent inPlay() {
    Agent copy = with(costs, new Traits(traits.numbers, traits.texts, traits.arrays));
    copy.draw = draw;
    return copy;
  }

  /** Returns a frame with a row for each of some agents. */
  public static Frame frame(Setting setting, List<Agent> agents) {
    Traits[] all = new Traits[agents.size()];
    Arrays.setAll(all, at -> agents.get(at).traits);
    return setting.of(all);
  }

  /** Returns a frame that has a row for each of some agents, with their types. */
  public static Frame typed(Frame frame, List<Agent> agents) {
    return frame.withTypes(
        Grids.each(agents.size()), Grids.vector(agents.size(), at -> agents.get(at).type));
  }

  /** Returns a frame of some agents with their types, and one given set for each. */
  public static Frame holding(Setting setting, List<Agent> agents, Sets sets) {
    return typed(frame(setting, agents), agents).withSets(sets);
  }

  /** Returns about how much memory some agents of one model take. */
  public static long bytes(List<Agent> all) {
    return all.isEmpty()
        ? 0
        : all.size()
            * (200
                + 8L
                    * (all.get(0).costs.length
                        + Stream.of(all.get(0).traits.arrays)
                            .mapToInt(array -> array.length)
                            .sum()));
  }

  /**
   * Returns the units that it must have, given those that all must. What is forced for it overrides
   * those.
   */
  public ItemSet mustHave(ItemSet common) {
    return common.minus(forcedOut).union(forcedIn);
  }

  /** The same of the units that it may not have. */
  public ItemSet mustLack(ItemSet common) {
    return common.minus(forcedIn).union(forcedOut);
  }

  /** Tells whether any item is forced for it alone. */
  public boolean isForced() {
    return !forcedIn.isEmpty() || !forcedOut.isEmpty();
  }

  /** Refuses a type that breaks a rule. */
  public void requireType(Rule rule) {
    if (!rule.accepts(type)) {
      throw error("the type " + Messages.number(type) + " must be " + rule.description());
    }
  }

  /** Returns an error about it. */
  public InputException error(String problem) {
    return new InputException(
        "agent " + Messages.quote(name) + (draw > 0 ? ", draw " + draw : "") + ": " + problem);
  }
}
