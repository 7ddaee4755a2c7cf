package squeeze.core;

/**
 * What generalised squeezing knows about an interval of types.
 *
 * @param types the interval
 * @param bounds holds the best set of each of those types
 */
public record BoundedTypes(Range types, Bounds bounds) {}
