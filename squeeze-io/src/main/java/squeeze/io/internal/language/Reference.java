package squeeze.io.internal.language;

import java.util.List;
import java.util.stream.IntStream;

/** A use of a definition, with a subscript for each of its loops. */
final class Reference extends Node {
  final Definition definition;
  private final List<Place> places;

  Reference(Site site, Definition definition, List<Place> places) {
    super(
        site,
        places.stream().mapToLong(place -> place.needs).reduce(definition.needs, (a, b) -> a | b),
        List.of(definition));
    this.definition = definition;
    this.places = places;
  }

  /** Returns the same entry of another formula over the definition's loops. */
  Reference with(Node body) {
    return new Reference(site, definition.with(body), places);
  }

  /** Tells whether its subscripts are just the variables of some loops, in their order. */
  boolean isWholeOver(List<Loop> loops) {
    return places.size() == loops.size()
        && IntStream.range(0, places.size())
            .allMatch(
                axis ->
                    places.get(axis).slot == loops.get(axis).slot()
                        && definition.loops.get(axis).size() == loops.get(axis).size());
  }

  /**
   * Returns the variables that stand here for some of the definition's, as bits; all bits unless
   * each has one.
   */
  long outside(long slots) {
    long own = (slots & ~Loop.bits(definition.loops)) == 0 ? 0 : -1;
    for (int axis = 0; axis < places.size(); axis++) {
      if ((slots >> definition.loops.get(axis).slot() & 1) != 0) {
        own |= places.get(axis).slot < 0 ? -1 : 1L << places.get(axis).slot;
      }
    }
    return own;
  }

  @Override
  boolean isLookup() {
    return true;
  }

  @Override
  boolean isFlag() {
    return definition.body.isFlag();
  }

  @Override
  Value compute(Frame frame) {
    Frame home = frame.homeOf(definition);
    if (places.isEmpty()) {
      return frame.inherit(home, home.remembered(definition));
    }
    int[] rows = frame.rowsIn(home);
    if (home.switches != null && isQuickerAlone(frame, home)) {
      return home.refined(
              Indices.spread(rows, frame.size),
              definition.loops,
              places.stream().map(place -> place.of(frame)).toArray(int[][]::new))
          .value(definition.body);
    }
    for (int axis = 0; axis < places.size(); axis++) {
      rows = Indices.combine(rows, definition.loops.get(axis).size(), places.get(axis).of(frame));
    }
    return home.remembered(definition).pick(rows);
  }

  /** Of a switched set few entries may be wanted, as those of one period are. */
  private boolean isQuickerAlone(Frame frame, Frame home) {
    return 2.0 * frame.size <= (double) home.size * definition.size()
        && home.noted(definition) == null
        && Loop.withConditions(definition.loops).isEmpty();
  }
}
