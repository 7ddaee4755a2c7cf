package squeeze.io.internal.population.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Balance;
import squeeze.io.internal.language.Definition;
import squeeze.io.internal.language.Equation;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.language.Statistic;

/**
 * Measures how far some equations are from holding. Immutable.
 *
 * <p>A residual is {@code log((a + s) / (b + s))}, where a and b are the totals that must offset
 * each other. The slack s is 0, which makes it a relative error, unless one of them is 0. Of a
 * complementarity condition it is the function of Fischer (1992) of its parts' residuals, which is
 * 0 just where the less of them is, and smooth everywhere else.
 */
public final class Conditions {
  /** A total below this share of the other is as good as none. */
  private static final double NONE = 1e-100;

  public final int size;
  final List<Balance> balances;

  /** By equation, the places that its loops' conditions leave. */
  private final List<int[]> places;

  /** By equation, arm and place. */
  private final double[][][] slack;

  /**
   * One of the equations, at one of its labels.
   *
   * @param text as it is written, without its loops
   */
  public record Line(String text, String label, double left, double right) {}

  /** Takes the numbers that decide which labels the loops' conditions leave. */
  public Conditions(List<Balance> balances, Setting setting) {
    this.balances = balances;
    places = balances.stream().map(balance -> balance.equation.places(setting)).toList();
    size = places.stream().mapToInt(own -> own.length).sum();
    slack = new double[balances.size()][][];
    Arrays.setAll(slack, k -> new double[balances.get(k).arms.size()][places.get(k).length]);
  }

  private Conditions(Conditions other, double[][][] slack) {
    balances = other.balances;
    places = other.places;
    size = other.size;
    this.slack = slack;
  }

  /** Returns the statistics that some equations need. */
  public static List<Statistic> statistics(List<Balance> balances) {
    return Statistic.within(
        balances.stream()
            .flatMap(own -> Stream.of(own.equation.left(), own.equation.right()))
            .toList());
  }

  private double[] totals(Setting setting, int k, Definition side) {
    return Grids.select(setting.top.numbers(side), places.get(k));
  }

  /**
   * Returns these with slack wherever a total is 0, and none elsewhere.
   *
   * @param isStalled whether the part of a complementarity condition is to be measured by its
   *     present size
   * @param isLoose whether all are to have slack, as they need if both totals are 0 at the root
   */
  Conditions fitted(Setting setting, boolean isStalled, boolean isLoose) {
    double[][][] fitted = new double[slack.length][][];
    for (int k = 0; k < slack.length; k++) {
      fitted[k] = new double[slack[k].length][];
      for (int arm = 0; arm < slack[k].length; arm++) {
        double[] raising = totals(setting, k, balances.get(k).arms.get(arm).raising());
        double[] lowering = totals(setting, k, balances.get(k).arms.get(arm).lowering());
        double[] before = slack[k][arm];
        boolean isCorner = slack[k].length > 1;
        boolean rescales = isStalled && isCorner;
        fitted[k][arm] =
            Grids.vector(
                before.length,
                at -> {
                  double most = Math.max(raising[at], lowering[at]);
                  if (!Double.isFinite(most)
                      || (!isLoose && Math.min(raising[at], lowering[at]) > NONE * most)) {
                    return 0;
                  }
                  return (rescales || isLoose) && most > 0
                      ? most
                      : before[at] > 0
                          ? before[at]
                          : isCorner && most > 0 ? most : Math.max(1, most);
                });
      }
    }
    return new Conditions(this, fitted);
  }

  /**
   * Returns these with no more slack in a plain equation than its gap moves by with the unknowns.
   * Otherwise a small gap would pass for a root where its units are small, or where it only fades
   * away.
   *
   * @param slopes by residual, its greatest slope in any coordinate
   */
  Conditions tightened(double[] residuals, IntToDoubleFunction slopes) {
    double[][][] tight = slack.clone();
    for (int k = 0, first = 0; k < slack.length; first += places.get(k++).length) {
      if (slack[k].length == 1) {
        double[] own = slack[k][0].clone();
        for (int at = 0; at < own.length; at++) {
          double residual = Math.abs(residuals[first + at]);
          double slope = own[at] > 0 && residual > 0 ? slopes.applyAsDouble(first + at) : 1;
          if (slope < 0.1 && residual > RootSearch.GOAL * slope) {
            own[at] *= Math.max(slope, residual);
          }
        }
        tight[k] = new double[][] {own};
      }
    }
    return new Conditions(this, tight);
  }

  /** Tells whether some plain equation has nothing at all on either side. */
  boolean hasAnEmptyOne(Setting setting) {
    return IntStream.range(0, slack.length)
        .filter(k -> slack[k].length == 1)
        .anyMatch(
            k -> {
              Balance.Arm arm = balances.get(k).arms.get(0);
              double[] raising = totals(setting, k, arm.raising());
              double[] lowering = totals(setting, k, arm.lowering());
              return IntStream.range(0, raising.length)
                  .anyMatch(at -> raising[at] == 0 && lowering[at] == 0);
            });
  }

  boolean isSameAs(Conditions other) {
    return Arrays.deepEquals(slack, other.slack);
  }

  double[] residuals(Setting setting) {
    double[] residuals = new double[size];
    for (int k = 0, first = 0; k < slack.length; first += places.get(k++).length) {
      for (int arm = 0; arm < slack[k].length; arm++) {
        double[] raising = totals(setting, k, balances.get(k).arms.get(arm).raising());
        double[] lowering = totals(setting, k, balances.get(k).arms.get(arm).lowering());
        for (int at = 0; at < raising.length; at++) {
          double own = logRatio(raising[at], lowering[at], slack[k][arm][at]);
          residuals[first + at] = arm == 0 ? own : lesser(residuals[first + at], own);
        }
      }
    }
    return residuals;
  }

  /** A gap that is far below the slack keeps its digits. */
  private static double logRatio(double a, double b, double slack) {
    return a - b == 0
        ? 0
        : Math.abs(a - b) < 0.5 * (b + slack)
            ? Math.log1p((a - b) / (b + slack))
            : Math.log((a + slack) / (b + slack));
  }

  /** This is {@code a + b - hypot(a, b)}, in a form that keeps its digits. */
  private static double lesser(double a, double b) {
    if (Math.max(a, b) == Double.POSITIVE_INFINITY) {
      return Math.min(a, b);
    }
    return a + b > 0 ? 2 * a * b / (a + b + Math.hypot(a, b)) : a + b - Math.hypot(a, b);
  }

  /** Returns both sides of each, in the order of the residuals. */
  public List<Line> lines(Setting setting) {
    List<Line> lines = new ArrayList<>();
    for (int k = 0; k < balances.size(); k++) {
      Equation equation = balances.get(k).equation;
      double[] left = totals(setting, k, equation.left());
      double[] right = totals(setting, k, equation.right());
      for (int at = 0; at < left.length; at++) {
        lines.add(
            new Line(
                equation.site().words(),
                equation.left().label(places.get(k)[at]),
                left[at],
                right[at]));
      }
    }
    return lines;
  }
}
