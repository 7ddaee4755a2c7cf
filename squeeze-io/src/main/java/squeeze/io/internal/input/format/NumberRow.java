package squeeze.io.internal.input.format;

import java.util.AbstractList;
import java.util.RandomAccess;

/** A row whose plain numbers are known without their text. */
public abstract class NumberRow extends AbstractList<String> implements RandomAccess {
  /**
   * How many of a row's plain numbers have each decimal mark. A number such as 1.234 or 1,234 is
   * unsure, since its mark might separate thousands.
   */
  public record Marks(int points, int unsurePoints, int commas, int unsureCommas) {}

  static final Marks NO_MARKS = new Marks(0, 0, 0, 0);

  /** Each cell's number, with any mark taken for a decimal one; NaN if it is not a plain number. */
  public final double[] numbers;

  public final Marks marks;

  NumberRow(double[] numbers, Marks marks) {
    this.numbers = numbers;
    this.marks = marks;
  }

  /** Tells whether a cell is a formula that has no saved value. */
  public boolean isUncalculated(int cell) {
    return false;
  }

  /** Tells whether any cell is merged. */
  public boolean hasMerged() {
    return false;
  }

  /** Tells whether a cell repeats the first one of a merged range. */
  public boolean isMerged(int cell) {
    return false;
  }

  @Override
  public int size() {
    return numbers.length;
  }
}
