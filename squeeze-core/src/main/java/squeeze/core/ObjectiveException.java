package squeeze.core;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An objective threw, returned something other than a finite number, or broke its promise. */
public final class ObjectiveException extends RuntimeException {
  private final String problem;
  private final transient ItemSet set;
  private final int item;
  private final double[] type;

  /** Describes a problem at a set; {@code item} is -1 if no one item is concerned. */
  public ObjectiveException(String problem, ItemSet set, int item, @Nullable Throwable cause) {
    this(problem, set, item, new double[0], cause);
  }

  private ObjectiveException(
      String problem, ItemSet set, int item, double[] type, @Nullable Throwable cause) {
    super(describe(problem, set, item, type, String::valueOf), cause);
    this.problem = problem;
    this.set = set;
    this.item = item;
    this.type = type;
  }

  /** Returns the set at which the problem showed. */
  public ItemSet set() {
    return set;
  }

  /**
   * Returns the type at which it showed: no number if the call had no type, else one a dimension.
   */
  public double[] type() {
    return type.clone();
  }

  /** Returns the same problem, placed at a type unless it already has one. */
  public ObjectiveException atType(double... where) {
    return type.length > 0
        ? this
        : new ObjectiveException(problem, set, item, where.clone(), getCause());
  }

  /** Returns the same problem with other numbers for the items, as a larger problem has them. */
  public ObjectiveException renumbered(IntUnaryOperator numbers) {
    return new ObjectiveException(
        problem,
        ItemSet.of(set.stream().map(numbers).toArray()),
        item < 0 ? item : numbers.applyAsInt(item),
        type,
        getCause());
  }

  /** Returns the message with the items' names in place of their numbers. */
  public String describe(IntFunction<String> names) {
    return describe(problem, set, item, type, names);
  }

  private static String describe(
      String problem, ItemSet set, int item, double[] type, IntFunction<String> names) {
    return "the objective "
        + problem
        + (item < 0 ? "" : " for item " + names.apply(item))
        + set.stream().mapToObj(names).collect(Collectors.joining(", ", " at the set {", "}"))
        + (type.length == 0
            ? ""
            : " and type " + (type.length == 1 ? String.valueOf(type[0]) : Arrays.toString(type)));
  }
}
