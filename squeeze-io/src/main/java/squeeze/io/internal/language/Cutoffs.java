package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;

/**
 * The types at which agents pass from one set to the next, for what their moving adds to the
 * derivative of a mean.
 *
 * <p>A cutoff c is where the gain g of the next set over the last is 0, so it moves by {@code -dg /
 * g'(c)}. By Leibniz's rule the mean of x then moves by that, times the density at c, times the x
 * of the last set less that of the next.
 */
public final class Cutoffs {
  /** The step, in standard draws, of the difference that gives g'. */
  private static final double STEP = 1e-5;

  /** Two rows for each cutoff: the last set there, and the next. */
  private final Frame sides;

  private final int[] sets;
  private final Value payoffs;

  /** For each cutoff, the density over g'. */
  private final double[] rates;

  /** Takes the stretches of a frame's sets, before they are cut anywhere else. */
  public Cutoffs(Stretches spans, Frame frame, Node payoff) {
    Sets all = Objects.requireNonNull(frame.sets);
    int[] before =
        IntStream.range(0, spans.size() - 1)
            .filter(at -> all.agentOf(spans.rows[at]) == all.agentOf(spans.rows[at + 1]))
            .toArray();
    sets = new int[2 * before.length];
    Arrays.setAll(sets, row -> spans.rows[before[row / 2] + row % 2]);
    DoubleFunction<Frame> shifted =
        by ->
            spans.at(frame, sets, Grids.vector(sets.length, row -> spans.to[before[row / 2]] + by));
    sides = shifted.apply(0);
    if (before.length == 0) {
      payoffs = Value.of(0);
      rates = new double[0];
      return;
    }
    payoffs = sides.value(payoff);
    double[] below = shifted.apply(-STEP).numbers(payoff);
    double[] above = shifted.apply(STEP).numbers(payoff);
    rates =
        Grids.vector(
            before.length,
            k ->
                spans.law.density(spans.to[before[k]])
                    * 2
                    * STEP
                    / ((above[2 * k + 1] - above[2 * k]) - (below[2 * k + 1] - below[2 * k])));
  }

  /**
   * Notes on a ledger's tape how a formula's sums, with these weights on the sets, move with the
   * cutoffs.
   */
  public void note(Definition formula, double[] bySet, Ledger ledger) {
    if (payoffs.trace == null) {
      return;
    }
    int width = formula.size();
    double[] values = sides.numbers(formula);
    double[] weights = new double[values.length];
    for (int k = 0; k < rates.length; k++) {
      for (int last = 2 * k * width, end = last + width; last < end; last++) {
        double weight = (values[last] - values[last + width]) * rates[k] * bySet[sets[2 * k]];
        weights[last] = Double.isFinite(weight) ? weight : 0;
        weights[last + width] = -weights[last];
      }
    }
    ledger.include(payoffs, sides, width, at -> at / width, weights);
  }
}
