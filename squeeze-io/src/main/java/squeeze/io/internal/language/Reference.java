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
    for (int axis = 0; axis < places.size(); axis++) {
      rows = Indices.combine(rows, definition.loops.get(axis).size(), places.get(axis).of(frame));
    }
    return home.remembered(definition).pick(rows);
  }
}
