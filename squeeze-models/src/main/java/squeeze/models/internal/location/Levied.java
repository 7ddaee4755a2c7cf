package squeeze.models.internal.location;

import squeeze.internal.numerics.Grids;

/**
 * The sums of a geography's levy, which are zero if it has none.
 *
 * @param byHost what falls on sales, by where they are made
 * @param byMarket the same, by where they are sold
 * @param byOrigin the same, by whose they are
 * @param onPlants what falls on plants, by host
 */
@SuppressWarnings("ArrayRecordComponent") // Sums are never compared.
public record Levied(double[] byHost, double[] byMarket, double[] byOrigin, double[] onPlants) {
  static Levied of(Firms firms, double[] entrants) {
    if (firms.geography.levy == null) {
      double[] none = new double[entrants.length];
      return new Levied(none, none, none, none);
    }
    return new Levied(
        firms.total(entrants, sales -> sales.leviedByHost),
        firms.total(entrants, sales -> sales.leviedByMarket),
        Grids.vector(entrants.length, origin -> entrants[origin] * firms.of(origin).levied()),
        firms.total(entrants, sales -> sales.leviedOnPlants));
  }
}
