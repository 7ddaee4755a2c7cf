package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.List;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.input.table.ArrayTable;

/** A number of a table that is an array, as in {@code potential[i, m]}. */
final class ArrayCell extends Node {
  private final String name;

  /** A scenario may change it, so numbers come only from {@link #tableIn}. */
  final ArrayTable asRead;

  final List<Place> places;

  /** By subscript, the label that is written there, or -1. */
  final int[] fixed;

  ArrayCell(Site site, String name, ArrayTable table, List<Place> places, int... fixed) {
    super(
        site,
        places.stream().mapToLong(place -> place.needs).reduce(0, (a, b) -> a | b),
        List.of(),
        TABLES);
    this.name = name;
    asRead = table;
    this.places = places;
    this.fixed = fixed;
  }

  ArrayTable tableIn(Frame frame) {
    return frame.setting.array(name, asRead);
  }

  @Override
  String key() {
    return name;
  }

  @Override
  Value compute(Frame frame) {
    Trace trace = frame.setting.traced.get(name);
    Value joined = frame.noted(this);
    if (joined != null && trace == null) {
      return joined;
    }
    int[][] labels = new int[places.size()][];
    for (int axis = 0; axis < labels.length; axis++) {
      labels[axis] = places.get(axis).of(frame);
    }
    Value found = Value.of(tableIn(frame).at(labels));
    if (trace == null) {
      return found;
    }
    int[] cells = new int[found.numbers.length];
    Arrays.setAll(cells, row -> asRead.cell(labels, row));
    return found.from(
        Value.of(new double[0], trace),
        () ->
            new Trace.Entries(
                cells.length,
                null,
                Arrays.stream(cells).map(cell -> Math.max(0, cell)).toArray(),
                Grids.vector(cells.length, row -> cells[row] < 0 ? 0 : 1)));
  }
}
