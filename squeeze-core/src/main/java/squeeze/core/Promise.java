package squeeze.core;

import java.util.Locale;

/**
 * What a user's objective promised and an answer rests on, with how far that was tested. A test
 * that finds a breach ends in an {@link ObjectiveException}. Built-in objectives need no promise.
 *
 * @param interaction what was declared. Any marginals, bounds and twins that the objective
 *     supplies, and single crossing in type for a policy, are part of the promise too
 * @param tested how far it was tested
 * @param evaluations how many payoffs the test computed
 */
public record Promise(Interaction interaction, Tested tested, long evaluations) {
  /** How far a promise was tested. */
  public enum Tested {
    /** The test was turned off, or the search was stopped first. */
    NOT_AT_ALL,
    /** On some sets, or at some types only. That is no proof. */
    ON_A_SAMPLE,
    /** On every allowed set, up to rounding. */
    IN_FULL
  }

  /** Returns a sentence for a reader of the result. */
  public String describe() {
    return "This rests on the objective's promise ("
        + interaction.name().toLowerCase(Locale.ROOT).replace('_', ' ')
        + "), which "
        + switch (tested) {
          case NOT_AT_ALL -> "was not tested.";
          case ON_A_SAMPLE -> "held in a sample of " + evaluations + " payoffs; that is no proof.";
          case IN_FULL -> "held on every set, up to rounding.";
        };
  }
}
