package squeeze.io.internal.language;

import squeeze.core.Levels;

/**
 * Sets that each differ from one of a frame's in a few units. Immutable.
 *
 * @param before the frame of the sets as they were
 * @param origins by set, its row there
 * @param units for each set in turn, the units that are switched, with -1 for none
 * @param levels of one player's or period's units
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Switches(Frame before, int[] origins, int[] units, Levels levels) {
  /** Returns how many places each set has among the units. */
  int width() {
    return units.length / origins.length;
  }

  /**
   * Returns the value at which a loop over the items, or over the units, meets a switched unit; or
   * -1.
   */
  int valueOf(Loop loop, int place) {
    int each = levels.copies();
    int unit = units[place] < each ? units[place] : units[place] % each;
    return unit < 0 || loop.size() == each ? unit : levels.itemOf(unit);
  }
}
