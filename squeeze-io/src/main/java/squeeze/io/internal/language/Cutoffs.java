package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.List;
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

  /** Newton's steps are at most this long, and end once they are this short, in standard draws. */
  private static final double LONGEST = 0.5;

  private static final double CLOSE = 1e-9;
  private static final int MOST_ROUNDS = 20;

  /** Two rows for each cutoff: the last set there, and the next. */
  private final Frame sides;

  private final int[] sets;
  private final Value payoffs;

  /** For each cutoff, the density over g'. */
  private final double[] rates;

  /** Takes the stretches of a frame's sets. */
  public Cutoffs(Stretches spans, Frame frame, Node payoff) {
    Sets all = Objects.requireNonNull(frame.sets);
    int[] before =
        IntStream.range(0, spans.size() - 1)
            .filter(
                at ->
                    spans.rows[at] != spans.rows[at + 1]
                        && all.agentOf(spans.rows[at]) == all.agentOf(spans.rows[at + 1]))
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
    double[] below = gains(shifted.apply(-STEP), payoff);
    double[] above = gains(shifted.apply(STEP), payoff);
    rates =
        Grids.vector(
            before.length,
            k -> spans.law.density(spans.to[before[k]]) * 2 * STEP / (above[k] - below[k]));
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

  /**
   * Returns the stretches of a frame's sets, along policies that do not scale.
   *
   * @param starts by set, the type from which it is chosen
   * @param hasMoved whether the frame's numbers are not quite those at which it was, so that each
   *     cutoff is to be found again by Newton's method
   */
  public static Stretches stretches(
      Frame frame, Node payoff, TypeLaw law, List<Double> starts, boolean hasMoved) {
    Sets all = Objects.requireNonNull(frame.sets);
    int[] next =
        IntStream.range(1, frame.size)
            .filter(row -> all.agentOf(row - 1) == all.agentOf(row))
            .toArray();
    int[] pairs = new int[2 * next.length];
    Arrays.setAll(pairs, row -> next[row / 2] - 1 + row % 2);
    double[] cuts = Grids.vector(next.length, k -> law.drawOf(starts.get(next[k])));
    double first = law.drawOf(0);
    double last = law.drawOf(Double.POSITIVE_INFINITY);
    double longest = hasMoved && cuts.length > 0 ? 1 : 0;
    for (int round = 0; longest > CLOSE && round < MOST_ROUNDS; round++) {
      longest = 0;
      DoubleFunction<double[]> gains =
          by ->
              gains(
                  frame.withTypes(
                      pairs, Grids.vector(pairs.length, row -> law.at(cuts[row / 2] + by))),
                  payoff);
      double[] here = gains.apply(0);
      double[] above = gains.apply(STEP);
      for (int k = 0; k < cuts.length; k++) {
        // Where the gain does not rise, the cutoff moves to shorten the worse set's stretch.
        double step =
            above[k] > here[k]
                ? -here[k] * STEP / (above[k] - here[k])
                : here[k] < 0 ? LONGEST : here[k] > 0 ? -LONGEST : 0;
        double cut =
            Math.max(first, Math.min(last, cuts[k] + Math.max(-LONGEST, Math.min(LONGEST, step))));
        longest = Math.max(longest, Math.abs(cut - cuts[k]));
        cuts[k] = Double.isNaN(cut) ? cuts[k] : cut;
      }
    }
    double[] from = Grids.filled(frame.size, first);
    double[] to = Grids.filled(frame.size, last);
    for (int k = 0; k < next.length; k++) {
      from[next[k]] = Math.min(to[next[k]], Math.max(from[next[k] - 1], cuts[k]));
      to[next[k] - 1] = from[next[k]];
    }
    return Stretches.of(law, from, to).noWiderThan(Stretches.WIDTH);
  }

  /** Returns, for each pair of rows, the payoff of the second less that of the first. */
  private static double[] gains(Frame pairs, Node payoff) {
    double[] values = pairs.numbers(payoff);
    return Grids.vector(values.length / 2, k -> values[2 * k + 1] - values[2 * k]);
  }
}
