package squeeze.core.internal.term;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import squeeze.core.Range;

/**
 * Where a rising function turns from convex to concave.
 *
 * <p>Interval bounds cannot sign the second derivative right beside the turn or a kink. So the
 * function f is compared with a g that equals it beyond {@code settled}, and before that has the
 * same second derivative wherever that has the right sign, and otherwise none. Then g has just this
 * shape, and its slope is within {@code wobble} of that of f.
 *
 * @param settled from here on, f itself is concave
 * @param steepest the slope at the turn, from its steeper side
 */
record Inflection(double turn, double settled, double wobble, double steepest) {
  /**
   * A cell this narrow, as a share of its end, is not halved. Narrower ones give less wobble, and
   * take longer.
   */
  private static final double NARROW = 0.04;

  private static final int MOST_CELLS = 400;

  /** A function whose wobble is worth more than this share of its rise has some other shape. */
  private static final double MOST_WOBBLE = 0.1;

  private record Cell(double from, double to, Range bend) {}

  /** Returns that of a row between 0 and an end, if it has that shape. */
  static Optional<Inflection> of(OfOneSum function, int row, double end) {
    List<Cell> cells = new ArrayList<>();
    if (!cover(function, row, 0, end, cells)) {
      return Optional.empty();
    }
    double[] rises = new double[cells.size() + 1];
    double settled = 0;
    for (int at = cells.size() - 1; at >= 0; at--) {
      Cell cell = cells.get(at);
      rises[at] = rises[at + 1] + Motion.product(cell.to - cell.from, Math.max(0, cell.bend.to()));
      settled = settled == 0 && cell.bend.to() > 0 ? cell.to : settled;
    }
    double turn = 0;
    double wobble = rises[0];
    double falls = 0;
    for (int at = 0; at < cells.size() && cells.get(at).to <= settled; at++) {
      Cell cell = cells.get(at);
      falls += Motion.product(cell.to - cell.from, Math.max(0, -cell.bend.from()));
      if (falls + rises[at + 1] < wobble) {
        turn = cell.to;
        wobble = falls + rises[at + 1];
      }
    }
    double rise = function.value(row, end) - function.value(row, 0);
    return Optional.of(
            new Inflection(
                turn,
                settled,
                wobble,
                function.over(row, turn * (1 - 1e-9), turn * (1 + 1e-9)).first().to()))
        .filter(
            own ->
                own.wobble * own.settled <= MOST_WOBBLE * Math.max(rise, 0)
                    || (Double.isFinite(own.wobble) && own.settled == end));
  }

  /** Returns false if the function may fall or be infinite, or takes too many cells. */
  private static boolean cover(
      OfOneSum function, int row, double from, double to, List<Cell> cells) {
    Motion bounds = function.over(row, from, to);
    boolean isSound =
        bounds.first().from() >= 0 && Double.isFinite(bounds.value().to() - bounds.value().from());
    if (isSound
        && (bounds.second().from() >= 0 || bounds.second().to() <= 0 || to - from <= NARROW * to)) {
      return cells.add(new Cell(from, to, bounds.second())) && cells.size() <= MOST_CELLS;
    }
    double middle = from == 0 ? to / 16 : Math.sqrt(from) * Math.sqrt(to);
    return to - from > NARROW * to
        && to > 1e-100
        && cover(function, row, from, middle, cells)
        && cover(function, row, middle, to, cells);
  }

  /** Returns the most by which f and g differ from a point on. */
  double slack(double from) {
    return wobble * Math.max(0, settled - from);
  }
}
