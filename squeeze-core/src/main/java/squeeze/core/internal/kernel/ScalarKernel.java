package squeeze.core.internal.kernel;

import java.util.Arrays;

/** The plain twin of the vector kernel. */
final class ScalarKernel extends Kernel {
  @Override
  public void add(double[] a, double weight, double[] b, double[] out) {
    for (int n = 0; n < a.length; n++) {
      out[n] = Math.fma(b[n], weight, a[n]);
    }
  }

  @Override
  public void addFour(
      double[] base, double weight, double[] a, double[] b, double[] c, double[] d, double[] out) {
    for (int n = 0; n < a.length; n++) {
      out[n] = Math.fma((a[n] + b[n]) + (c[n] + d[n]), weight, base[n]);
    }
  }

  @Override
  public void multiply(double[] a, double[] b, double[] out) {
    for (int n = 0; n < a.length; n++) {
      out[n] = a[n] * b[n];
    }
  }

  @Override
  public void invert(double[] x, double[] out) {
    for (int n = 0; n < x.length; n++) {
      out[n] = 1 / (x[n] + Double.MIN_NORMAL);
    }
  }

  @Override
  public double dot(double[] a, double[] b) {
    Arrays.fill(lanes, 0);
    for (int n = 0; n < a.length; n++) {
      lanes[n % WIDTH] = Math.fma(a[n], b[n], lanes[n % WIDTH]);
    }
    return sumOfLanes();
  }

  @Override
  public void raise(double[] floor, double[] row) {
    for (int n = 0; n < row.length; n++) {
      floor[n] = row[n] > floor[n] ? row[n] : floor[n];
    }
  }

  @Override
  public void rank(double[] first, double[] second, double[] row) {
    for (int n = 0; n < row.length; n++) {
      if (row[n] > second[n]) {
        second[n] = Math.min(row[n], first[n]);
        first[n] = Math.max(row[n], first[n]);
      }
    }
  }

  @Override
  public void countAbove(double[] row, double[] floor, double[] counts) {
    for (int n = 0; n < row.length; n++) {
      counts[n] += row[n] > floor[n] ? 1 : 0;
    }
  }

  @Override
  public double excess(double[] row, double[] floor) {
    Arrays.fill(lanes, 0);
    for (int n = 0; n < row.length; n++) {
      double difference = row[n] - floor[n];
      lanes[n % WIDTH] += difference + Math.abs(difference);
    }
    return sumOfLanes() / 2;
  }

  @Override
  public void power(Power power, double[] x, double[] out, int length) {
    for (int n = 0; n < length; n++) {
      out[n] = power(x[n], power.exponent);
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
    double[] series = sign > 0 ? power.rising : power.falling;
    for (int lane = 0; lane < WIDTH; lane++) {
      double small = 0;
      double large = 0;
      for (int n = lane; n < row.length; n += WIDTH) {
        double ratio = row[n] * inverse[n];
        if (ratio > power.seriesLimit) {
          large +=
              Math.fma(power(Math.fma(row[n], sign, x[n]), power.exponent), size[n], -level[n]);
        } else {
          small = Math.fma(polynomial(series, ratio), ratio * level[n], small);
        }
      }
      lanes[lane] = small + large;
    }
    return sumOfLanes();
  }

  private static double power(double x, double exponent) {
    if (x < Double.MIN_NORMAL) {
      return 0;
    }
    if (exponent == 1.5) {
      return Math.sqrt(x) * x;
    }
    long bits = Double.doubleToRawLongBits(x) + Power.RECENTRE;
    double twos = (double) ((bits >>> 52) - Power.BIAS);
    double near1 = Double.longBitsToDouble((bits & Power.FRACTION) + Power.ROOT_HALF);
    double s = (near1 - 1) / (near1 + 1);
    double small = polynomial(Power.LOG, s * s) * (s * exponent);
    double whole = (Math.fma(twos, exponent, small) + Power.ROUNDER) - Power.ROUNDER;
    double fraction = Math.fma(twos, exponent, -whole) + small;
    long biased = (long) Math.max(0, Math.min(2047, whole + Power.BIAS));
    return polynomial(Power.EXP, fraction) * Double.longBitsToDouble(biased << 52);
  }

  private static double polynomial(double[] coefficients, double x) {
    double sum = coefficients[coefficients.length - 1];
    for (int k = coefficients.length - 2; k >= 0; k--) {
      sum = Math.fma(sum, x, coefficients[k]);
    }
    return sum;
  }
}
