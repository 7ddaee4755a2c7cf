package squeeze.io.internal.language;

import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;

/** Adds formulas up over the rows of frames: for all agents together, or in an account for each. */
public final class Ledger {
  /** One account for all. */
  public static final Ledger COMMON = new Ledger(new int[1], 1);

  public final int accounts;

  /** By agent, its account; or one for all. */
  private final int[] owners;

  /**
   * Where its sums are noted for their derivatives, if they are, and the place there of the first.
   */
  private final @Nullable Tape tape;

  private final int first;

  /** Takes each agent's account, and how many there are. */
  public Ledger(int[] owners, int accounts) {
    this(owners, accounts, null, 0);
  }

  private Ledger(int[] owners, int accounts, @Nullable Tape tape, int first) {
    this.tape = tape;
    this.first = first;
    this.owners = accounts == 1 ? new int[1] : owners;
    this.accounts = accounts;
  }

  /** Returns one that notes its sums on a tape, from a place on. */
  public Ledger on(Tape other, int place) {
    return new Ledger(owners, accounts, other, place);
  }

  /** Returns how many sums a formula has: in each account, one for each of its numbers. */
  public int size(Definition formula) {
    return accounts * formula.size();
  }

  /**
   * Returns a formula's sums with these weights on the rows. A zero on either side hides the other.
   */
  public double[] total(Frame frame, Definition formula, double[] weights) {
    if (accounts == 1
        && frame.growth != null
        && formula.body instanceof Member member
        && (member.item.needs & ~Node.LOOPS) == 0
        && frame.setting.firstUnits.length > frame.setting.units
        && !formula.hasAgent()) {
      return frame.setting.top.numbers(
          formula.with(
              Input.column(
                  member.site, frame.growth.shares(weights, frame.setting.units), member.item)));
    }
    if (tape != null) {
      note(frame, formula, weights);
    }
    double[] values = frame.numbers(formula);
    double[] sums = new double[size(formula)];
    if (sums.length == 1) {
      sums[0] = Kernel.dot(values, weights);
      if (!Double.isNaN(sums[0])) {
        return sums;
      }
      sums[0] = 0;
    }
    int width = formula.size();
    int[] own = accountsOf(frame);
    for (int row = 0, mask = Value.mask(own.length); row < frame.size; row++) {
      double weight = weights[row];
      for (int label = 0, start = own[row & mask] * width; weight != 0 && label < width; label++) {
        double value = values[row * width + label];
        sums[start + label] += value == 0 ? 0 : weight * value;
      }
    }
    return sums;
  }

  private void note(Frame frame, Definition formula, double[] weights) {
    Frame home = frame.homeOf(formula);
    Value value = home.remembered(formula);
    if (value.trace != null) {
      int width = formula.size();
      int[] rows = Indices.spread(frame.rowsIn(home), frame.size);
      include(
          value,
          frame,
          width,
          at -> rows[at / width] * width + at % width,
          Grids.vector(frame.size * width, at -> weights[at / width]));
    }
  }

  /**
   * Notes that the sums move with a value. For each row of a frame and then each of so many sums in
   * its account, it takes the value's row and a weight.
   */
  void include(Value value, Frame frame, int width, IntUnaryOperator row, double[] weights) {
    int[] own = Indices.spread(accountsOf(frame), frame.size);
    int[] rows = new int[weights.length];
    int[] targets = new int[weights.length];
    for (int at = 0; at < weights.length; at++) {
      rows[at] = row.applyAsInt(at);
      targets[at] = own[at / width] * width + at % width;
    }
    Objects.requireNonNull(tape).include(value, first, accounts * width, rows, targets, weights);
  }

  /** Returns each row's account, or one for all. */
  private int[] accountsOf(Frame frame) {
    return accounts == 1 ? owners : Indices.gather(owners, frame.rowsAt(Node.AGENT));
  }
}
