package squeeze.io.internal.language;

import squeeze.internal.numerics.Kernel;

/** Adds formulas up over the rows of frames: for all agents together, or in an account for each. */
public final class Ledger {
  /** One account for all. */
  public static final Ledger COMMON = new Ledger(new int[1], 1);

  public final int accounts;

  /** By agent, its account; or one for all. */
  private final int[] owners;

  /** Takes each agent's account, and how many there are. */
  public Ledger(int[] owners, int accounts) {
    this.owners = accounts == 1 ? new int[1] : owners;
    this.accounts = accounts;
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
      for (int label = 0, first = own[row & mask] * width; weight != 0 && label < width; label++) {
        double value = values[row * width + label];
        sums[first + label] += value == 0 ? 0 : weight * value;
      }
    }
    return sums;
  }

  /** Returns each row's account, or one for all. */
  int[] accountsOf(Frame frame) {
    return accounts == 1 ? owners : Indices.gather(owners, frame.rowsAt(Node.AGENT));
  }
}
