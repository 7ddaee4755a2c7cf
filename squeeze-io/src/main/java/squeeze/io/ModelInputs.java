package squeeze.io;

import java.util.List;

/**
 * What a user's own objective can read from a {@code custom} model file. The objective's class has
 * a method {@code public static Objective objective(ModelInputs inputs)}, which may instead return
 * a {@link squeeze.core.TypedObjective}. Whatever is missing or malformed ends in an {@link
 * InputException}.
 */
public interface ModelInputs {
  /** Returns the items' names; an item's number is its place here. One with levels is repeated. */
  List<String> items();

  /** Returns a number from the {@code [parameters]} section. */
  double number(String parameter);

  /** Returns a text from the {@code [parameters]} section. */
  String text(String parameter);

  /** Returns a numeric column of the {@code items} table, by item. */
  double[] itemColumn(String column);

  /**
   * Returns a numeric column of a table in the {@code [tables]} section, in the order of its rows.
   */
  double[] column(String table, String column);

  /** Returns a text column of such a table. */
  List<String> labels(String table, String column);

  /**
   * Returns such a table, wide or long, as a matrix by item and then by each of the given markets.
   */
  double[][] matrix(String table, List<String> markets);
}
