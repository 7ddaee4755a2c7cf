package squeeze.io.internal.language;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import squeeze.core.Range;
import squeeze.io.Messages;

/**
 * Numbers that a search moves together: an unknown, a parameter or a column. Immutable.
 *
 * <p>An unknown with no bounds is positive, and never reaches its lower end of 0.
 */
public final class Block {
  /** How the key of an unknown starts, as no other can. */
  static final String UNKNOWN = "[unknowns] ";

  public final String name;

  /** What {@link Given} knows it by; of a parameter, its key in the model file. */
  public final String key;

  /** The labels of each subscript; none for one number. */
  public final List<Listing> axes;

  public final int size;
  public final Range bounds;
  public final boolean isPositive;

  /** Its place among the parameters, or -1. */
  private final int parameter;

  /** The numbers of a column, as its table has them. */
  private final double[] asRead;

  private Block(
      String name,
      String key,
      List<Listing> axes,
      @Nullable Range bounds,
      int parameter,
      double[] asRead) {
    this.name = name;
    this.key = key;
    this.axes = axes;
    isPositive = bounds == null;
    this.bounds = bounds == null ? new Range(0, Double.POSITIVE_INFINITY) : bounds;
    this.parameter = parameter;
    this.asRead = asRead;
    size = axes.stream().mapToInt(axis -> axis.labels.size()).reduce(1, (a, b) -> a * b);
  }

  static Block unknown(String name, List<Listing> axes, @Nullable Range bounds) {
    return new Block(name, UNKNOWN + name, axes, bounds, -1, new double[0]);
  }

  static Block parameter(String name, String key, int place, Range bounds) {
    return new Block(name, key, List.of(), bounds, place, new double[0]);
  }

  static Block column(String name, String key, Listing table, double[] asRead, Range bounds) {
    return new Block(name, key, List.of(table), bounds, -1, asRead);
  }

  /** Returns its numbers, which must not be changed. */
  public double[] in(Given given) {
    return parameter >= 0
        ? new double[] {given.parameters[parameter]}
        : given.changed.getOrDefault(key, asRead);
  }

  /** Returns some numbers with these in its place. */
  public Given set(Given given, double[] values) {
    if (parameter < 0) {
      return given.with(Map.of(key, values));
    }
    double[] parameters = given.parameters.clone();
    parameters[parameter] = values[0];
    return given.withParameters(parameters);
  }

  /** Returns the labels of one of its numbers. */
  public String label(int at) {
    return Definition.label(axes.stream().map(axis -> axis.labels).toList(), at);
  }

  /** Returns one of its numbers as a formula would name it. */
  public String words(int at) {
    return axes.isEmpty() ? name : name + "[" + Messages.printable(label(at)) + "]";
  }
}
