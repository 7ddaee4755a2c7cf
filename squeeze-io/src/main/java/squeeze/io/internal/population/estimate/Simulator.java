package squeeze.io.internal.population.estimate;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.internal.solve.Vectors;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.population.Cases;
import squeeze.io.internal.population.Responder;
import squeeze.io.internal.population.Response;

/** The moments at values of the free parameters, from a population's response. */
final class Simulator {
  /** The moments at some values of the free parameters. */
  static final class Point {
    final double[] values;
    final double[] model;
    final double[] data;
    private final Response.Point response;

    private Point(double[] values, Response.Point response, Formulas formulas) {
      this.values = values;
      this.response = response;
      Setting setting = formulas.at(response.given, response.statistics);
      model = response.isDefined() ? formulas.moments.model(setting) : new double[0];
      data = response.isDefined() ? formulas.moments.data(setting) : new double[0];
    }

    double[] gaps() {
      return Vectors.minus(model, data);
    }

    /** Tells whether the payoff and all moments are defined. */
    boolean isSound() {
      return model.length > 0
          && Stream.of(model, data).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
    }
  }

  private static final int MANY_CASES = 4000;

  final Cases cases;
  final int groups;
  private final Responder response;
  private final Free free;

  Simulator(Responder response, Free free) {
    this.response = response;
    this.free = free;
    cases = response.cases();
    groups = response.groups();
  }

  /** Returns the simulator of some of the groups. */
  Simulator part(int first, int count) {
    return new Simulator(response.part(first, count), free);
  }

  /** Returns the simulator of an eighth of the cases, if this is of all and they are many. */
  Simulator coarse() {
    return cases.count >= MANY_CASES
            && groups == cases.groups
            && groups >= 8
            && (cases.isDrawn || !cases.isByAgent)
        ? part(0, groups / 8)
        : this;
  }

  /** As {@link Responder#at}. */
  Point at(double[] values, @Nullable Point near) {
    return new Point(
        values,
        response.at(free.among(values), near == null ? null : near.response),
        cases.subjects.formulas());
  }

  /** As {@link Responder#beside}. */
  Point beside(Point base, double[] values) {
    return new Point(
        values, response.beside(base.response, free.among(values)), cases.subjects.formulas());
  }

  /** As {@link Responder#holding}. */
  Point holding(Point base, double[] values) {
    return new Point(
        values, response.holding(base.response, free.among(values)), cases.subjects.formulas());
  }
}
