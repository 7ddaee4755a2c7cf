package squeeze.core;

/** A typed objective given by its values alone. */
record LambdaTypedObjective(
    int items,
    Interaction interaction,
    Range types,
    TypedObjective.Payoff payoff,
    boolean hasStrongCrossingInType)
    implements TypedObjective {
  @Override
  public Objective at(double type) {
    return Objective.of(items, interaction, set -> payoff.value(set, type));
  }
}
