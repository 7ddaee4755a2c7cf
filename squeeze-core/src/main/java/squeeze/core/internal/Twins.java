package squeeze.core.internal;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Finds the items whose rows are the same. */
public final class Twins {
  private Twins() {}

  /** Returns, for each row, the first row that equals it. */
  public static int[] of(double[][] rows) {
    Map<DoubleBuffer, Integer> first = new HashMap<>();
    int[] twins = new int[rows.length];
    Arrays.setAll(
        twins, item -> first.computeIfAbsent(DoubleBuffer.wrap(rows[item]), unused -> item));
    return twins;
  }
}
