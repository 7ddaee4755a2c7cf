package squeeze.io.internal.population.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.solve.Matrix;
import squeeze.internal.solve.Residuals;
import squeeze.internal.solve.Vectors;
import squeeze.io.internal.language.Block;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.language.Statistic;
import squeeze.io.internal.population.Response;

/** The economy at some values of what is solved for, and how far it is from an equilibrium. */
public final class State implements Residuals {
  /** The step of a difference that keeps the sets. */
  private static final double SMALL = 1e-6;

  /** Where means are steps there may be no root, and a point with this residual stands for one. */
  private static final double NEAR_ENOUGH = 0.01;

  public final Response.Point point;
  public final Conditions conditions;

  final Response response;
  final Chart chart;
  final double[] coordinates;

  /** Where means are steps, the width of a difference that solves again; otherwise 0. */
  private final double width;

  private final double[] residuals;

  State(
      Response response,
      Chart chart,
      double[] coordinates,
      Response.Point point,
      Conditions conditions,
      double width) {
    this.response = response;
    this.chart = chart;
    this.coordinates = coordinates;
    this.point = point;
    this.conditions = conditions;
    this.width = width;
    residuals = residualsAt(point);
  }

  double[] residualsAt(Response.Point other) {
    return other.isDefined()
        ? conditions.residuals(response.setting(other.given, other.statistics))
        : Grids.filled(conditions.size, Double.NaN);
  }

  /** Returns the formulas here. */
  public Setting setting() {
    return response.setting(point.given, point.statistics);
  }

  /** Returns the numbers that were solved for, end to end. */
  public double[] values() {
    return chart.blocks.stream()
        .flatMapToDouble(block -> Arrays.stream(block.in(point.given)))
        .toArray();
  }

  /** Returns the statistics that its conditions have. */
  public List<Statistic> statistics() {
    return Conditions.statistics(conditions.balances);
  }

  /** Tells whether the conditions hold, or where means are steps, nearly do. */
  public boolean isAsGoodAsARoot() {
    return residual() <= (response.cases().isSmooth ? RootSearch.ENOUGH : NEAR_ENOUGH);
  }

  /** Evaluates other coordinates. */
  State movedTo(double[] others) {
    return new State(
        response, chart, others, response.at(chart.at(others), point), conditions, width);
  }

  /** The same with the sets that are chosen here, whose cutoffs move. */
  State heldTo(double[] others) {
    return new State(
        response, chart, others, response.holding(point, chart.at(others)), conditions, width);
  }

  /** Returns the same point, in a chart and with slack that suit it. */
  State refitted(boolean isStalled, boolean isLoose, double newWidth) {
    Chart own = new Chart(chart.blocks, point.given, chart);
    return new State(
        response,
        own,
        own.start,
        point,
        conditions.fitted(setting(), isStalled, isLoose),
        newWidth);
  }

  /** Returns the same point, and if it looks like a root, with slack that cannot flatter it. */
  State tightened() {
    if (!(residual() <= RootSearch.ENOUGH) || chart.size == 0 || !response.cases().isSmooth) {
      return this;
    }
    List<double[]> columns = new ArrayList<>();
    Conditions tight =
        conditions.tightened(
            residuals,
            row -> {
              if (columns.isEmpty()) {
                IntStream.range(0, chart.size).mapToObj(columns()).forEach(columns::add);
              }
              return columns.stream().mapToDouble(own -> Math.abs(own[row])).max().orElseThrow();
            });
    return new State(response, chart, coordinates, point, tight, width);
  }

  @Override
  public double[] residuals() {
    return residuals;
  }

  @Override
  public double residual() {
    return residuals.length == 0 ? 0 : Residuals.super.residual();
  }

  /**
   * Puts the statistics on their tangent, which leaves only the conditions to work out for each
   * move.
   */
  @Override
  public UnaryOperator<double[]> nearby() {
    List<Statistic> wanted = statistics();
    double[][] slopes = slopes(wanted);
    return moved -> {
      double[][] statistics = point.statistics.clone();
      for (int k = 0; k < moved.length; k++) {
        for (int own = 0, first = 0;
            moved[k] != coordinates[k] && slopes[k].length > 0 && own < wanted.size();
            own++) {
          int number = wanted.get(own).number;
          double[] values = statistics[number].clone();
          for (int at = 0; at < values.length; at++) {
            values[at] += (moved[k] - coordinates[k]) * slopes[k][first++];
          }
          statistics[number] = values;
        }
      }
      return conditions.residuals(response.setting(chart.at(moved, point.given), statistics));
    };
  }

  /**
   * Returns, for each coordinate, the slopes of some statistics end to end; none if no agent heeds
   * it.
   */
  double[][] slopes(List<Statistic> wanted) {
    Formulas formulas = response.cases().subjects.formulas();
    List<Block> heeded =
        chart.blocks.stream()
            .filter(block -> !wanted.isEmpty() && formulas.moves(wanted, block))
            .toList();
    List<Block> traced =
        heeded.stream().filter(block -> width == 0 && formulas.traces(wanted, block)).toList();
    double[][] exact = traced.isEmpty() ? new double[0][] : response.slopes(point, traced);
    double[][] slopes = new double[chart.size][0];
    for (int k = 0, next = 0; k < slopes.length; k++) {
      if (traced.contains(chart.owner(k))) {
        slopes[k] = exact[next++];
        Kernel.multiply(
            slopes[k], Grids.filled(slopes[k].length, chart.slope(k, coordinates[k])), slopes[k]);
      } else if (heeded.contains(chart.owner(k))) {
        slopes[k] = difference(wanted, k);
      }
    }
    return slopes;
  }

  private double[] difference(List<Statistic> wanted, int k) {
    double[] ends =
        width > 0
            ? new double[] {-width, width}
            : new double[] {0, coordinates[k] + SMALL > chart.high[k] ? -SMALL : SMALL};
    double[][] values = new double[2][];
    for (int side = 0; side < 2; side++) {
      double step = ends[side];
      double[] moved = chart.moved(coordinates, own -> own == k ? step : 0);
      Given given = chart.at(moved, point.given);
      Response.Point end =
          moved[k] == coordinates[k]
              ? point
              : width > 0
                  ? response.at(given, point)
                  : response.cases().isSmooth
                      ? response.beside(point, given)
                      : response.holding(point, given);
      ends[side] = end.isDefined() ? moved[k] : coordinates[k];
      double[][] statistics = (end.isDefined() ? end : point).statistics;
      values[side] =
          wanted.stream().flatMapToDouble(own -> Arrays.stream(statistics[own.number])).toArray();
    }
    return Vectors.times(
        ends[1] == ends[0] ? 0 : 1 / (ends[1] - ends[0]), Vectors.minus(values[1], values[0]));
  }

  /** Returns the derivatives of the residuals in the coordinates. */
  Matrix jacobian() {
    return Matrix.ofColumns(chart.size, columns());
  }

  private IntFunction<double[]> columns() {
    UnaryOperator<double[]> nearby = nearby();
    return k -> {
      double[] below = chart.moved(coordinates, own -> own == k ? -SMALL : 0);
      double[] above = chart.moved(coordinates, own -> own == k ? SMALL : 0);
      return Vectors.times(
          1 / (above[k] - below[k]), Vectors.minus(nearby.apply(above), nearby.apply(below)));
    };
  }
}
