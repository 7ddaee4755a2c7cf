package squeeze.core.internal.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API; {@link ScalarKernel} says the same more plainly.
 *
 * <p>No vector crosses a method boundary, since the JIT would then put it on the heap. Powers come
 * from our own polynomials, because the JDK's are vectorised on few platforms and differ among
 * them.
 */
final class VectorKernel extends Kernel {
  private static final VectorSpecies<Double> S =
      DoubleVector.SPECIES_PREFERRED.length() > WIDTH
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int STEP = S.length();

  private int[] gatheredFrom = new int[0];
  private double[] gathered = new double[0];
  private double[] powers = new double[0];
  private double[] wholes = new double[0];

  VectorKernel() {
    if (STEP < 2) {
      throw new UnsupportedOperationException("this processor has no vector unit");
    }
  }

  @Override
  public void add(double[] a, double weight, double[] b, double[] out) {
    var w = broadcast(S, weight);
    for (int n = 0; n < a.length; n += STEP) {
      fromArray(S, b, n).fma(w, fromArray(S, a, n)).intoArray(out, n);
    }
  }

  @Override
  public void addFour(
      double[] base, double weight, double[] a, double[] b, double[] c, double[] d, double[] out) {
    var w = broadcast(S, weight);
    for (int n = 0; n < a.length; n += STEP) {
      var sum =
          fromArray(S, a, n)
              .add(fromArray(S, b, n))
              .add(fromArray(S, c, n).add(fromArray(S, d, n)));
      sum.fma(w, fromArray(S, base, n)).intoArray(out, n);
    }
  }

  @Override
  public void multiply(double[] a, double[] b, double[] out) {
    for (int n = 0; n < a.length; n += STEP) {
      fromArray(S, a, n).mul(fromArray(S, b, n)).intoArray(out, n);
    }
  }

  @Override
  public void invert(double[] x, double[] out) {
    var one = broadcast(S, 1.0);
    for (int n = 0; n < x.length; n += STEP) {
      one.div(fromArray(S, x, n).add(Double.MIN_NORMAL)).intoArray(out, n);
    }
  }

  @Override
  public double dot(double[] a, double[] b) {
    for (int lane = 0; lane < WIDTH; lane += STEP) {
      var sum = DoubleVector.zero(S);
      for (int n = lane; n < a.length; n += WIDTH) {
        sum = fromArray(S, a, n).fma(fromArray(S, b, n), sum);
      }
      sum.intoArray(lanes, lane);
    }
    return sumOfLanes();
  }

  @Override
  public void raise(double[] floor, double[] row) {
    for (int n = 0; n < row.length; n += STEP) {
      var old = fromArray(S, floor, n);
      var entry = fromArray(S, row, n);
      old.blend(entry, old.lt(entry)).intoArray(floor, n);
    }
  }

  @Override
  public void rank(double[] first, double[] second, double[] row) {
    for (int n = 0; n < row.length; n += STEP) {
      var top = fromArray(S, first, n);
      var next = fromArray(S, second, n);
      var entry = fromArray(S, row, n);
      var leads = top.lt(entry);
      next.blend(entry, next.lt(entry)).blend(top, leads).intoArray(second, n);
      top.blend(entry, leads).intoArray(first, n);
    }
  }

  @Override
  public void countAbove(double[] row, double[] floor, double[] counts) {
    for (int n = 0; n < row.length; n += STEP) {
      var old = fromArray(S, counts, n);
      old.blend(old.add(1.0), fromArray(S, floor, n).lt(fromArray(S, row, n))).intoArray(counts, n);
    }
  }

  @Override
  public double excess(double[] row, double[] floor) {
    for (int lane = 0; lane < WIDTH; lane += STEP) {
      var sum = DoubleVector.zero(S);
      for (int n = lane; n < row.length; n += WIDTH) {
        var difference = fromArray(S, row, n).sub(fromArray(S, floor, n));
        sum = sum.add(difference.add(difference.abs()));
      }
      sum.intoArray(lanes, lane);
    }
    return sumOfLanes() / 2;
  }

  @Override
  public void power(Power power, double[] x, double[] out, int length) {
    if (power.exponent == 1.5) {
      timesRoot(x, out, length);
      return;
    }
    if (wholes.length < length) {
      wholes = new double[length];
    }
    logarithm(power.exponent, x, wholes, out, length);
    exponential(x, wholes, out, length);
  }

  private static void timesRoot(double[] x, double[] out, int length) {
    for (int n = 0; n < length; n += STEP) {
      var base = fromArray(S, x, n);
      base.sqrt().mul(base).intoArray(out, n);
    }
  }

  /** Splits {@code exponent * log2 x} into a whole number and a fraction. */
  private static void logarithm(
      double exponent, double[] x, double[] wholes, double[] fractions, int length) {
    double[] c = Power.LOG;
    var a = broadcast(S, exponent);
    for (int n = 0; n < length; n += STEP) {
      var bits = fromArray(S, x, n).reinterpretAsLongs().add(Power.RECENTRE);
      var twos =
          bits.lanewise(VectorOperators.LSHR, 52)
              .or(Power.ROUNDER_BITS)
              .reinterpretAsDoubles()
              .sub(Power.ROUNDER + Power.BIAS);
      var near1 = bits.and(Power.FRACTION).add(Power.ROOT_HALF).reinterpretAsDoubles();
      var s = near1.sub(1.0).div(near1.add(1.0));
      var z = s.mul(s);
      var p = broadcast(S, c[9]).fma(z, broadcast(S, c[8])).fma(z, broadcast(S, c[7]));
      p = p.fma(z, broadcast(S, c[6])).fma(z, broadcast(S, c[5])).fma(z, broadcast(S, c[4]));
      p = p.fma(z, broadcast(S, c[3])).fma(z, broadcast(S, c[2])).fma(z, broadcast(S, c[1]));
      var small = p.fma(z, broadcast(S, c[0])).mul(s.mul(a));
      var whole = twos.fma(a, small).add(Power.ROUNDER).sub(Power.ROUNDER);
      whole.intoArray(wholes, n);
      twos.fma(a, whole.neg()).add(small).intoArray(fractions, n);
    }
  }

  /** Replaces each fraction by 2^(whole + fraction), or by zero where x is. */
  private static void exponential(double[] x, double[] wholes, double[] out, int length) {
    double[] c = Power.EXP;
    for (int n = 0; n < length; n += STEP) {
      var f = fromArray(S, out, n);
      var p = broadcast(S, c[13]).fma(f, broadcast(S, c[12])).fma(f, broadcast(S, c[11]));
      p = p.fma(f, broadcast(S, c[10])).fma(f, broadcast(S, c[9])).fma(f, broadcast(S, c[8]));
      p = p.fma(f, broadcast(S, c[7])).fma(f, broadcast(S, c[6])).fma(f, broadcast(S, c[5]));
      p = p.fma(f, broadcast(S, c[4])).fma(f, broadcast(S, c[3])).fma(f, broadcast(S, c[2]));
      p = p.fma(f, broadcast(S, c[1])).fma(f, broadcast(S, c[0]));
      var biased =
          fromArray(S, wholes, n)
              .add(Power.ROUNDER + Power.BIAS)
              .reinterpretAsLongs()
              .max(Power.ROUNDER_BITS)
              .min(Power.ROUNDER_BITS + 2047);
      var result = p.mul(biased.lanewise(VectorOperators.LSHL, 52).reinterpretAsDoubles());
      result.blend(0.0, fromArray(S, x, n).lt(Double.MIN_NORMAL)).intoArray(out, n);
    }
  }

  @Override
  public double change(
      Power power,
      double[] size,
      double[] x,
      double[] level,
      double[] inverse,
      double sign,
      double[] row) {
    if (powers.length < row.length) {
      powers = new double[row.length];
      gathered = new double[row.length];
      gatheredFrom = new int[row.length];
    }
    for (int lane = 0; lane < WIDTH; lane += STEP) {
      int count =
          sumSeries(
              sign > 0 ? power.rising : power.falling,
              power.seriesLimit,
              level,
              inverse,
              row,
              lane);
      if (count > 0) {
        gather(x, sign, row, count);
        power(power, gathered, powers, count * STEP);
        addLargeTerms(power.seriesLimit, size, level, inverse, row, count, lane);
      }
    }
    return sumOfLanes();
  }

  /** Sums the terms for which the series holds, and lists the vectors that have others. */
  private int sumSeries(
      double[] c, double limit, double[] level, double[] inverse, double[] row, int lane) {
    int[] from = gatheredFrom;
    var c0 = broadcast(S, c[0]);
    var c1 = broadcast(S, c[1]);
    var c2 = broadcast(S, c[2]);
    var c3 = broadcast(S, c[3]);
    var c4 = broadcast(S, c[4]);
    var c5 = broadcast(S, c[5]);
    var c6 = broadcast(S, c[6]);
    var c7 = broadcast(S, c[7]);
    var c8 = broadcast(S, c[8]);
    var c9 = broadcast(S, c[9]);
    var c10 = broadcast(S, c[10]);
    var c11 = broadcast(S, c[11]);
    var sum = DoubleVector.zero(S);
    int count = 0;
    for (int n = lane; n < row.length; n += WIDTH) {
      var ratio = fromArray(S, row, n).mul(fromArray(S, inverse, n));
      var large = ratio.compare(VectorOperators.GT, limit);
      var r = ratio.blend(0.0, large);
      var p = c11.fma(r, c10).fma(r, c9).fma(r, c8).fma(r, c7).fma(r, c6).fma(r, c5);
      p = p.fma(r, c4).fma(r, c3).fma(r, c2).fma(r, c1).fma(r, c0);
      sum = p.fma(r.mul(fromArray(S, level, n)), sum);
      from[count] = n;
      count += large.anyTrue() ? 1 : 0;
    }
    sum.intoArray(lanes, lane);
    return count;
  }

  private void gather(double[] x, double sign, double[] row, int count) {
    var weight = broadcast(S, sign);
    for (int at = 0; at < count; at++) {
      int n = gatheredFrom[at];
      fromArray(S, row, n).fma(weight, fromArray(S, x, n)).intoArray(gathered, at * STEP);
    }
  }

  private void addLargeTerms(
      double limit,
      double[] size,
      double[] level,
      double[] inverse,
      double[] row,
      int count,
      int lane) {
    var zero = DoubleVector.zero(S);
    var sum = zero;
    for (int at = 0; at < count; at++) {
      int n = gatheredFrom[at];
      var large =
          fromArray(S, row, n).mul(fromArray(S, inverse, n)).compare(VectorOperators.GT, limit);
      var direct =
          fromArray(S, powers, at * STEP).fma(fromArray(S, size, n), fromArray(S, level, n).neg());
      sum = sum.add(zero.blend(direct, large));
    }
    fromArray(S, lanes, lane).add(sum).intoArray(lanes, lane);
  }
}
