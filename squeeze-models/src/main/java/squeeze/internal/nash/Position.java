package squeeze.internal.nash;

import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;

/** What all players get at one point. */
public abstract class Position {
  /** Each instrument, from 0 to 1. */
  public final double[] point;

  /** By player: its payoff, and then the slack of each of its limits, which must be at least 0. */
  final double[][] values;

  /** Takes values that are NaN where there is no answer. */
  protected Position(double[] point, double[][] values) {
    this.point = point;
    this.values = values;
  }

  /**
   * Returns the position at another point, for which this one may be a start.
   *
   * @throws java.util.concurrent.CancellationException if the search is to stop
   */
  protected abstract Position movedTo(double[] other, int threads);

  /** Returns a player's payoff. */
  public final double payoff(int player) {
    return values[player][0];
  }

  /** Tells whether every player has its numbers. */
  public final boolean isKnown() {
    return Stream.of(values).allMatch(Grids::isFinite);
  }

  /** Returns the point with one instrument at another value. */
  final double[] with(int instrument, double value) {
    double[] other = point.clone();
    other[instrument] = value;
    return other;
  }
}
