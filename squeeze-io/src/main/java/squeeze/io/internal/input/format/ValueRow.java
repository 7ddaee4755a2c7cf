package squeeze.io.internal.input.format;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import squeeze.io.internal.input.text.Names;

/**
 * A row of values that have their own types, whose numbers never pass through text. Null or NaN is
 * blank.
 */
final class ValueRow extends NumberRow {
  /** A formula that was saved without its value. */
  record Uncalculated(String formula) {
    @Override
    public String toString() {
      return "=" + formula;
    }
  }

  /** The value of a merged range, in a cell other than its first. */
  record Merged(Object value) {}

  private final @Nullable Object[] cells;

  ValueRow(@Nullable Object[] cells) {
    super(new double[cells.length], NO_MARKS);
    this.cells = cells;
    for (int at = 0; at < cells.length; at++) {
      numbers[at] = value(at) instanceof Number number ? number.doubleValue() : Double.NaN;
    }
  }

  private @Nullable Object value(int at) {
    return cells[at] instanceof Merged merged ? merged.value : cells[at];
  }

  @Override
  public String get(int at) {
    return Names.ofCell(value(at));
  }

  @Override
  public boolean isUncalculated(int at) {
    return at < cells.length && value(at) instanceof Uncalculated;
  }

  @Override
  public boolean hasMerged() {
    return Arrays.stream(cells).anyMatch(Merged.class::isInstance);
  }

  @Override
  public boolean isMerged(int at) {
    return at < cells.length && cells[at] instanceof Merged;
  }
}
