package squeeze.core;

/**
 * The numbers from one value to another, both included.
 *
 * @param from the least, which may be minus infinity
 * @param to the greatest, which may be infinity
 */
public record Range(double from, double to) {
  /** Rejects ends that are reversed or NaN. */
  public Range {
    if (!(from <= to)) {
      throw new IllegalArgumentException(
          "a range must not end before it starts, but runs from " + from + " to " + to);
    }
  }

  /** Tells whether the number lies in this range. */
  public boolean contains(double number) {
    return from <= number && number <= to;
  }
}
