package squeeze.core.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** Finds the items whose rows are the same. */
public final class Twins {
  private Twins() {}

  /** Returns, for each row, the first row that equals it. Rows that differ are hardly read. */
  public static int[] of(double[][] rows) {
    Map<double[], Integer> first = new TreeMap<>(Arrays::compare);
    int[] twins = new int[rows.length];
    for (int item = 0; item < rows.length; item++) {
      Integer earlier = first.putIfAbsent(rows[item], item);
      twins[item] = earlier == null ? item : earlier;
    }
    return twins;
  }
}
