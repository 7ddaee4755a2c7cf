package squeeze.core.internal.periods;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import squeeze.core.Range;

/**
 * A constraint across two periods: a sum of tables, each of one unit and its past, is at most a
 * limit. It remembers its last price.
 */
final class Quota extends Factor {
  final List<Edge> terms;
  final double limit;
  double price;

  Quota(List<Edge> terms, double limit) {
    super(terms.stream().flatMapToInt(term -> Arrays.stream(term.units)).sorted().toArray());
    this.terms = terms;
    this.limit = limit;
  }

  double excess(BitSet state) {
    double sum = 0;
    for (Edge term : terms) {
      sum += term.value(state);
    }
    return sum - limit;
  }

  @Override
  double value(BitSet state) {
    return excess(state) <= 0 ? 0 : Double.NEGATIVE_INFINITY;
  }

  /**
   * Returns the least and the most that a term can be in a cell, or with a unit in a given state.
   */
  static Range range(Edge term, Cell cell, int unit, int state) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    int before = term.units.length == 1 ? -1 : term.units[0];
    for (int place = 0; place < 4; place++) {
      if (cell.allows(before, place / 2)
          && cell.allows(term.unit, place % 2)
          && (unit != term.unit || state == place % 2)
          && (unit < 0 || unit != before || state == place / 2)) {
        least = Math.min(least, term.table[place]);
        most = Math.max(most, term.table[place]);
      }
    }
    return new Range(least, most);
  }

  /** Returns the least and the most by which the sum can exceed the limit. */
  Range excess(Cell cell) {
    List<Range> all = terms.stream().map(term -> range(term, cell, -1, 0)).toList();
    return new Range(
        all.stream().mapToDouble(Range::from).sum() - limit,
        all.stream().mapToDouble(Range::to).sum() - limit);
  }
}
