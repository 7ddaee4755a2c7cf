package squeeze.core;

import java.util.function.ToDoubleFunction;

/** An objective that supplies nothing but its values and its promise. */
final class ValuesOnly implements Objective {
  private final int items;
  private final Interaction interaction;
  private final ToDoubleFunction<ItemSet> payoff;

  ValuesOnly(int items, Interaction interaction, ToDoubleFunction<ItemSet> payoff) {
    this.items = items;
    this.interaction = interaction;
    this.payoff = payoff;
  }

  @Override
  public int items() {
    return items;
  }

  @Override
  public Interaction interaction() {
    return interaction;
  }

  @Override
  public double value(ItemSet set) {
    return payoff.applyAsDouble(set);
  }
}
