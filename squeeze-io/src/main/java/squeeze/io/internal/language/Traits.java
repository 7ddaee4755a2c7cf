package squeeze.io.internal.language;

import squeeze.core.ItemSet;

/** What a model's formulas know of one agent, in the order of {@link Inputs}. */
public final class Traits {
  public final double[] numbers;
  public final String[] texts;

  /** For each shock that goes by a label, and for own fixed costs: a number for each label. */
  public final double[][] arrays;

  /** In a game, the units of all players' sets, as they stand when this agent's turn comes. */
  public ItemSet profile = ItemSet.empty();

  /** The units that it cannot switch in or out, where its set is given. */
  public ItemSet held = ItemSet.empty();

  /** Those of a model without formulas. */
  public static final Traits NONE = new Traits(new double[0], new String[0], new double[0][]);

  /** Keeps the arrays. */
  public Traits(double[] numbers, String[] texts, double[][] arrays) {
    this.numbers = numbers;
    this.texts = texts;
    this.arrays = arrays;
  }

  /** Returns a copy in which any number, text or whole array may be replaced. */
  public Traits copy() {
    return numbers.length + texts.length + arrays.length == 0
        ? this
        : new Traits(
            numbers.length == 0 ? numbers : numbers.clone(),
            texts.length == 0 ? texts : texts.clone(),
            arrays.length == 0 ? arrays : arrays.clone());
  }
}
