package squeeze.models.internal.location;

import squeeze.internal.numerics.Grids;

/**
 * All that the markets see of the firms.
 *
 * @param production sales by host
 * @param sold sales by market
 * @param plants fixed costs by host
 * @param profits what an entrant expects, by origin
 * @param levied what governments take or give
 */
@SuppressWarnings("ArrayRecordComponent") // Totals are never compared.
public record Totals(
    double[] production, double[] sold, double[] plants, double[] profits, Levied levied) {
  /** Adds up over so many entrants of each origin. */
  public static Totals of(Firms firms, double[] entrants) {
    return new Totals(
        firms.total(entrants, sales -> sales.byHost),
        firms.total(entrants, sales -> sales.byMarket),
        firms.total(entrants, sales -> sales.fixedOutlays),
        Grids.vector(entrants.length, origin -> firms.of(origin).profit),
        Levied.of(firms, entrants));
  }
}
