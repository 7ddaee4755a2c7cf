package squeeze.models.internal.location;

import org.jspecify.annotations.Nullable;

/**
 * A way to add up what firms do, such as their sales, or the tariffs on those.
 *
 * @param perProfit what a unit of variable profit counts for, by origin and host
 * @param onRoutes a further factor by host and market, from {@link Geography#padded}; null for 1
 * @param perPlant what a plant counts for, by origin and host. It is in proportion to the host's
 *     wage
 */
@SuppressWarnings("ArrayRecordComponent") // Tallies are never compared.
public record Tally(double[][] perProfit, double @Nullable [][] onRoutes, double[][] perPlant) {}
