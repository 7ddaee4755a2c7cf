package squeeze.io.internal.kinds.choice;

import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.io.InputException;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.run.Selector;

/**
 * Weighted sums over cases, laid out as {@link Means} are, and what their simulation errors need.
 *
 * <p>With R draws for each agent, a sum's variance is that of the agents' own sums s, added up: R /
 * (R - 1) times the sum of all squares less that of s^2 / R.
 */
final class Tally {
  /** Squares keep too few digits to tell a variance below this share of them from none. */
  private static final double ROUNDING = 1e-13;

  double weight;

  /** That of the games without an equilibrium, which count in no sum. */
  double lacking;

  final double[] sums;

  /**
   * The squares of each case's weighted numbers, and those of each agent's sums; and the sums of
   * the agent whose draws are not all here yet.
   */
  final double[] squares;

  final double[] agentSquares;
  private final double[] open;
  private final int outcomes;

  Tally(int units, int outcomes, boolean isDrawn) {
    this.outcomes = outcomes;
    sums = new double[2 + outcomes + units];
    squares = new double[isDrawn ? sums.length : 0];
    agentSquares = new double[squares.length];
    open = new double[squares.length];
  }

  private void add(int at, double amount) {
    sums[at] += amount;
    if (squares.length > 0) {
      squares[at] += amount * amount;
      open[at] += amount;
    }
  }

  /**
   * Adds a case, whose outcomes start at a place. One without weight does not count, even where an
   * outcome is undefined.
   */
  void add(double own, double value, int[] units, int count, double[] numbers, int from) {
    if (own > 0) {
      weight += own;
      add(0, own * value);
      for (int at = 0; at < outcomes; at++) {
        add(1 + at, own * numbers[from + at]);
      }
      for (int at = 0; at < count; at++) {
        add(1 + outcomes + units[at], own);
      }
      add(sums.length - 1, own * count);
    }
  }

  /** Notes that all of an agent's draws are here. */
  void endAgent() {
    for (int at = 0; at < open.length; at++) {
      agentSquares[at] += open[at] * open[at];
      open[at] = 0;
    }
  }

  /**
   * Takes the other cases' weighted values, which are added in order, so that their mean is the
   * same however they were batched.
   */
  void add(Tally other, double[] values) {
    double value = sums[0];
    for (double own : values) {
      value += own;
    }
    weight += other.weight;
    lacking += other.lacking;
    Kernel.add(sums, 1, other.sums, sums);
    Kernel.add(squares, 1, other.squares, squares);
    Kernel.add(agentSquares, 1, other.agentSquares, agentSquares);
    Kernel.add(open, 1, other.open, open);
    sums[0] = value;
  }

  /** Starts a result with the means over so many cases, of so many draws for each agent. */
  Findings findings(long count, long each, ChoiceModel model, Outcomes all) {
    double draws = each == count && lacking > 0 ? each * weight / (weight + lacking) : each;
    if (count > 0 && weight + lacking == 0) {
      throw new InputException("--agents: every weight is 0");
    }
    endAgent();
    double[] errors =
        Grids.vector(
            squares.length,
            at -> {
              double spread = squares[at] - agentSquares[at] / draws;
              return Math.sqrt((spread < ROUNDING * squares[at] ? 0 : spread) * draws / (draws - 1))
                  / weight;
            });
    Findings findings =
        new Means(Grids.vector(sums.length, at -> sums[at] / weight), errors)
            .findings(count, model, all);
    Means.append(findings, "error", "simulation_error", errors);
    return model.players().isEmpty()
        ? findings
        : Selector.addLacking(findings, "", lacking == 0 ? 0 : lacking / (weight + lacking));
  }
}
