package squeeze.io.internal.language;

import java.util.Arrays;

/** Lists of rows or labels, in which one entry may stand for all rows. */
final class Indices {
  private Indices() {}

  /** Returns the entries of some rows. */
  static int[] gather(int[] values, int[] rows) {
    if (values.length == 1) {
      return values;
    }
    int[] gathered = new int[rows.length];
    for (int row = 0; row < rows.length; row++) {
      gathered[row] = values[rows[row]];
    }
    return gathered;
  }

  /** Returns an entry for each of so many rows. */
  static int[] spread(int[] values, int rows) {
    if (values.length == rows) {
      return values;
    }
    int[] all = new int[rows];
    Arrays.fill(all, values[0]);
    return all;
  }

  /** Returns {@code major * count + minor} in each row. */
  static int[] combine(int[] major, int count, int[] minor) {
    if (major.length == 1 && major[0] == 0) {
      return minor;
    }
    int[] both = new int[Math.max(major.length, minor.length)];
    if (major.length == minor.length) {
      // Without masks, this becomes vector instructions.
      for (int row = 0; row < both.length; row++) {
        both[row] = major[row] * count + minor[row];
      }
      return both;
    }
    for (int row = 0, p = Value.mask(major.length), q = Value.mask(minor.length);
        row < both.length;
        row++) {
      both[row] = major[row & p] * count + minor[row & q];
    }
    return both;
  }
}
