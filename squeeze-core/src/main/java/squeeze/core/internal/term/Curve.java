package squeeze.core.internal.term;

import squeeze.core.Range;

/** A function of one number, which may differ by row, with what is known of its derivatives. */
abstract class Curve {
  /** Below this share of the argument, a change is found by a series, and not as a difference. */
  static final double SMALL = 1.0 / 64;

  /** Over this share of the length on which a slope changes, Simpson's rule has full precision. */
  static final double SHORT = 1e-3;

  abstract double value(int row, double x);

  /** Returns the slope, or at a kink that of either side. */
  abstract double slope(int row, double x);

  /** Returns the signs of the slope over a stretch. */
  abstract int rise(int row, double low, double high);

  /** Returns the signs of the second derivative over a stretch: any, across a jump. */
  abstract int bend(int row, double low, double high);

  /**
   * Returns the second derivative, which is monotone wherever the function is; NaN if it has kinks.
   */
  double second(int row, double x) {
    return Double.NaN;
  }

  /** Returns the function of some of its rows, whose arguments are those of another expression. */
  Curve inRows(int[] rows, Expression argument) {
    return this;
  }

  /** Returns the floor, if this is the greater of x and one, and otherwise NaN. */
  double floor(int row) {
    return Double.NaN;
  }

  /** Returns the change from x, where the function has this value. */
  double change(int row, double x, double value, double by) {
    return value(row, x + by) - value;
  }

  /** Returns a short change by Simpson's rule. */
  final double bySlopes(int row, double x, double by) {
    return by * (slope(row, x) + 4 * slope(row, x + by / 2) + slope(row, x + by)) / 6;
  }

  /** Sets that change in each row that is listed. */
  void change(Change inner, double[] x, double[] values, double[] out) {
    for (int k = 0; k < inner.count; k++) {
      int row = inner.rows[k];
      out[row] = change(row, x[row], values[row], inner.by[row]);
    }
  }

  /** Tells whether an error in x that is small only beside an earlier x could matter. */
  boolean needsDigits() {
    return true;
  }

  /** Sets a row's range. Where the function turns, that is at zero. */
  void range(int row, double low, double high, Span out) {
    double a = value(row, low);
    double b = value(row, high);
    boolean turns = low < 0 && high > 0 && rise(row, low, high) == Signs.ANY;
    out.set(row, Math.min(Math.min(a, b), turns ? value(row, 0) : a), Math.max(a, b));
  }

  /**
   * Returns the bounds on this function of something. As given here, that is for a smooth function,
   * whose derivatives are monotone on each side of zero.
   */
  Motion motion(int row, Motion inner) {
    double low = inner.value().from();
    double high = inner.value().to();
    if (low < 0 && Double.isNaN(value(row, low)) && high >= 0) {
      // A range is wider than what any set comes to, and a set that is undefined is an error
      // anyway.
      low = 0;
    }
    if (low < 0 && high >= 0 && !Double.isFinite(value(row, 0))) {
      return inner.isConstant() ? Motion.constant(Double.NaN, Double.NaN) : Motion.UNKNOWN;
    }
    return low < 0 && high > 0
        ? smoothly(row, inner, low, 0).or(smoothly(row, inner, 0, high))
        : smoothly(row, inner, low, high);
  }

  private Motion smoothly(int row, Motion inner, double low, double high) {
    double from = Math.max(-1e300, Math.min(1e300, low));
    double to = Math.max(-1e300, Math.min(1e300, high));
    return inner.through(
        Jet.between(value(row, low), value(row, high)),
        Jet.between(slope(row, from), slope(row, to)),
        Jet.between(second(row, from), second(row, to)));
  }

  static final Curve EXP =
      new Curve() {
        @Override
        double value(int row, double x) {
          return Math.exp(x);
        }

        @Override
        double slope(int row, double x) {
          return Math.exp(x);
        }

        @Override
        double second(int row, double x) {
          return Math.exp(x);
        }

        @Override
        int rise(int row, double low, double high) {
          return Signs.PLUS;
        }

        @Override
        int bend(int row, double low, double high) {
          return Signs.PLUS;
        }

        @Override
        double change(int row, double x, double value, double by) {
          return Math.abs(by) > SMALL
              ? Math.exp(x + by) - value
              : value
                  * by
                  * (1
                      + by
                          * (1 / 2.0
                              + by
                                  * (1 / 6.0
                                      + by
                                          * (1 / 24.0
                                              + by * (1 / 120.0 + by * (1 / 720.0 + by / 5040))))));
        }

        @Override
        boolean needsDigits() {
          return false;
        }
      };

  static final Curve LOG =
      new Curve() {
        @Override
        double value(int row, double x) {
          return Math.log(x);
        }

        @Override
        double slope(int row, double x) {
          return 1 / (x + 0.0);
        }

        @Override
        double second(int row, double x) {
          return -1 / (x * x);
        }

        @Override
        int rise(int row, double low, double high) {
          return Signs.PLUS;
        }

        @Override
        int bend(int row, double low, double high) {
          return Signs.MINUS;
        }

        /**
         * The logarithm of the rounded 1 + r, scaled by how much that rounding moved r, keeps its
         * digits.
         */
        @Override
        double change(int row, double x, double value, double by) {
          double r = by / x;
          return 1 + r == 1 ? r : Math.log(1 + r) * r / ((1 + r) - 1);
        }
      };

  static final Curve ABS =
      new Curve() {
        @Override
        double value(int row, double x) {
          return Math.abs(x);
        }

        @Override
        double slope(int row, double x) {
          return Math.signum(x);
        }

        @Override
        int rise(int row, double low, double high) {
          return Signs.of(low, high);
        }

        @Override
        int bend(int row, double low, double high) {
          return low < 0 && high > 0 ? Signs.PLUS : Signs.ZERO;
        }

        @Override
        Motion motion(int row, Motion inner) {
          Motion size = inner.greater(inner.times(-1));
          return new Motion(
              new Range(Math.max(0, size.value().from()), size.value().to()),
              size.first(),
              size.second());
        }

        @Override
        double change(int row, double x, double value, double by) {
          return x * (x + by) > 0 ? Math.signum(x) * by : Math.abs(x + by) - value;
        }

        @Override
        boolean needsDigits() {
          return false;
        }
      };

  /** Returns the greater of x and a floor. */
  static Curve atLeast(double[] floor) {
    return new Curve() {
      @Override
      Curve inRows(int[] rows, Expression argument) {
        return atLeast(Slicer.picked(floor, rows));
      }

      @Override
      double value(int row, double x) {
        return Math.max(x, Expression.at(floor, row));
      }

      @Override
      Motion motion(int row, Motion inner) {
        return inner.greater(Motion.constant(floor(row), floor(row)));
      }

      @Override
      double floor(int row) {
        return Expression.at(floor, row);
      }

      @Override
      double slope(int row, double x) {
        return x > Expression.at(floor, row) ? 1 : 0;
      }

      @Override
      int rise(int row, double low, double high) {
        return Signs.PLUS;
      }

      @Override
      int bend(int row, double low, double high) {
        return low < Expression.at(floor, row) && high > Expression.at(floor, row)
            ? Signs.PLUS
            : Signs.ZERO;
      }

      @Override
      double change(int row, double x, double value, double by) {
        return Math.max(x - value + by, Expression.at(floor, row) - value);
      }

      @Override
      boolean needsDigits() {
        return false;
      }
    };
  }

  /** Returns 1 where x is above a threshold, or if so asked at it, and elsewhere 0. */
  static Curve step(double[] threshold, boolean inclusive) {
    return new Curve() {
      @Override
      Curve inRows(int[] rows, Expression argument) {
        return step(Slicer.picked(threshold, rows), inclusive);
      }

      @Override
      double value(int row, double x) {
        return x > Expression.at(threshold, row)
                || (inclusive && x == Expression.at(threshold, row))
            ? 1
            : Double.isNaN(x) ? x : 0;
      }

      @Override
      Motion motion(int row, Motion inner) {
        double low = value(row, inner.value().from());
        double high = value(row, inner.value().to());
        return low == high || inner.isConstant()
            ? Motion.constant(low, high)
            : inner.through(new Range(0, 1), Motion.NOT_NEGATIVE, Jet.ALL);
      }

      @Override
      double slope(int row, double x) {
        return 0;
      }

      @Override
      int rise(int row, double low, double high) {
        return Signs.PLUS;
      }

      @Override
      int bend(int row, double low, double high) {
        return value(row, low) == value(row, high) ? Signs.ZERO : Signs.ANY;
      }
    };
  }

  /**
   * Returns this function above a point, and below it the tangent there, which is finite and bends
   * the same way.
   */
  final Curve straightBelow(double[] points) {
    Curve curve = this;
    return new Curve() {
      @Override
      double value(int row, double x) {
        return x >= points[row]
            ? curve.value(row, x)
            : curve.value(row, points[row]) + slope(row, x) * (x - points[row]);
      }

      @Override
      double slope(int row, double x) {
        return curve.slope(row, Math.max(x, points[row]));
      }

      @Override
      int rise(int row, double low, double high) {
        return curve.rise(row, Math.max(low, points[row]), Math.max(high, points[row]));
      }

      @Override
      int bend(int row, double low, double high) {
        return curve.bend(row, Math.max(low, points[row]), Math.max(high, points[row]));
      }

      @Override
      double change(int row, double x, double value, double by) {
        return Math.min(x, x + by) >= points[row]
            ? curve.change(row, x, value, by)
            : super.change(row, x, value, by);
      }
    };
  }
}
