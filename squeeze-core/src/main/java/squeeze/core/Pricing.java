package squeeze.core;

import java.util.stream.Stream;
import squeeze.core.internal.term.Summit;
import squeeze.internal.numerics.Require;

/**
 * The best of {@code slope(u) x + rest(u)} over one number u from 0 to 1, in each row. With u
 * standing for a price and x for a cost, that is profit at the best price. Immutable.
 *
 * <pre>{@code
 * Term price = Pricing.share(items).times(10);
 * Term demand = price.times(-1).exp();
 * Term profit = new Pricing(demand.times(-1), price.times(demand)).best(cost, new int[markets]);
 * }</pre>
 *
 * <p>The maximum is global, however often the function turns.
 */
public final class Pricing {
  private final Summit summit;

  /** Takes two terms that are built on {@link #share}, and do not depend on the set. */
  public Pricing(Term slope, Term rest) {
    this(slope, rest, Math.max(slope.rows(), rest.rows()));
  }

  /** The same for so many rows, for all of which a term of one row stands. */
  public Pricing(Term slope, Term rest, int rows) {
    Require.that(
        Stream.of(slope, rest).allMatch(term -> term.rows() == 1 || term.rows() == rows),
        "the terms must have 1 row or %s",
        rows);
    summit = new Summit(slope.expression(), rest.expression(), rows);
  }

  /** Returns u. */
  public static Term share(int items) {
    return Term.unknown(items, new Range(0, 1));
  }

  /** Returns the best u in a row; NaN if the function is nowhere defined. */
  public double bestShare(int row, double x) {
    return summit.at(row, x).place;
  }

  /** Returns the best value in each row of x, and takes the row here that each belongs to. */
  public Term best(Term x, int[] rows) {
    Require.that(rows.length == x.rows(), "x has %s rows, not %s", x.rows(), rows.length);
    return new Term(summit.of(x.expression(), rows));
  }
}
