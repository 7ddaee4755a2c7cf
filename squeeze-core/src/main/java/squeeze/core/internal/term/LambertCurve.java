package squeeze.core.internal.term;

import squeeze.internal.numerics.Special;

/**
 * Lambert's W, which rises and is concave. It gives the profit of a firm under logit demand (Nocke
 * and Schutz 2018).
 */
final class LambertCurve extends Curve {
  @Override
  double value(int row, double x) {
    return Special.lambertW(x);
  }

  @Override
  double slope(int row, double x) {
    return Special.lambertSlope(Special.lambertW(x));
  }

  @Override
  double second(int row, double x) {
    double w = Special.lambertW(x);
    return -Math.pow(Special.lambertSlope(w), 2) * (2 + w) / (1 + w);
  }

  @Override
  int rise(int row, double low, double high) {
    return Signs.PLUS;
  }

  @Override
  int bend(int row, double low, double high) {
    return Signs.MINUS;
  }

  @Override
  double change(int row, double x, double value, double by) {
    return Math.abs(by) < SHORT * (x + 1 / Math.E)
        ? bySlopes(row, x, by)
        : super.change(row, x, value, by);
  }
}
