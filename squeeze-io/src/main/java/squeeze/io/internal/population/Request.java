package squeeze.io.internal.population;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import squeeze.io.internal.language.Given;

/** What is asked of every chunk. Immutable once it is sent. */
public final class Request implements Serializable {
  /**
   * The model's numbers; and those at which the sets are chosen, which differ only for a
   * derivative.
   */
  public final Given given;

  final Given chosenAt;

  /** The statistics so far, and the numbers of those that are wanted. */
  double[][] statistics = {};

  int[] wanted = {};
  Form form = Form.SUMS;

  /** Whether policies that do not scale may go unproved. */
  boolean isRough;

  /** The keys of the arrays in which slopes are wanted. */
  String[] traced = {};

  /** In a scenario: the baseline's numbers and statistics, and whether its sets are kept. */
  @Nullable Given baseline;

  double[][] baselineStatistics = {};
  boolean holdsSets;

  /** Whether an undefined payoff is an error. Otherwise the answer is empty. */
  public boolean isStrict;

  /** From 1 for a bootstrap sample. */
  public int replicate;

  /** Of observed sets: how many chunks share the work, and what they are to find. */
  public int parts;

  public Wanted ofSets = Wanted.SUMS;

  /**
   * For their slopes: how far each free number moves each way, and which set of random signs it
   * takes.
   */
  public double[] widths = {};

  public int round;

  /** What is asked of observed sets. */
  public enum Wanted {
    SUMS,
    COVARIANCE,
    SLOPES
  }

  /** What an answer holds. */
  enum Form {
    /**
     * The cases' weight, and then each wanted statistic's sums: if it is by agent, for each in
     * turn.
     */
    SUMS,
    /** That weight, and the slopes of each of those sums. */
    SLOPES,
    /** The weight and the sums, each unit's weight, and the number of cases that are not proved. */
    SHARES,
    /**
     * The weight and the sums, each unit's weight, and a 1 for each way in which items interact.
     */
    SUMS_AND_SHARES,
    /** For each case, its weight and then one statistic's values. */
    VALUES
  }

  /** Starts a request. */
  public Request(Given given, Given chosenAt) {
    this.given = given;
    this.chosenAt = chosenAt;
  }

  /** Returns a number that tells it from any other. */
  long key() {
    long key =
        form.name().hashCode()
            + ((long) replicate << 32)
            + (holdsSets ? 1 : 0)
            + (isRough ? 2 : 0)
            + 4L * Arrays.hashCode(traced)
            + (ofSets == Wanted.SUMS ? 0 : 1L << 60);
    for (double[][] group :
        List.of(
            given.numbers(),
            chosenAt.numbers(),
            new double[][] {Arrays.stream(wanted).asDoubleStream().toArray()},
            statistics,
            baseline == null ? new double[0][] : baseline.numbers(),
            baselineStatistics)) {
      for (double[] numbers : group) {
        for (double number : numbers) {
          key = Strata.mix(key ^ Double.doubleToLongBits(number));
        }
        key = Strata.mix(key);
      }
    }
    return key;
  }
}
