package squeeze.io.internal.population.equilibrium;

import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.Matrix;
import squeeze.internal.solve.Vectors;
import squeeze.io.InputException;
import squeeze.io.internal.language.Closure;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.population.Cases;
import squeeze.io.internal.population.Responder;
import squeeze.io.internal.population.Response;
import squeeze.io.internal.run.Limits;
import squeeze.models.Convergence;

/**
 * A population's statistics in the equilibrium of each value of the parameters.
 *
 * <p>Beside a point, the unknowns x follow by the implicit function theorem: if the conditions'
 * residuals move by r with x and the sets held, then x moves by {@code -J+ r}, where J+ is the
 * pseudo-inverse of their Jacobian in x.
 */
public final class Settled implements Responder {

  private static final int STEPS_WHEN_HOLDING = 3;

  private final Response response;
  private final Limits limits;

  /** The equilibrium behind each point that is still in use. */
  private final Map<Response.Point, Behind> behind;

  private static final class Behind {
    final State state;
    @Nullable Matrix inverse;

    Behind(State state) {
      this.state = state;
    }

    Matrix inverse() {
      if (inverse == null) {
        inverse = state.jacobian().singular().inverse();
      }
      return inverse;
    }
  }

  /** Takes the response of the statistics that its points are to have. */
  public Settled(Response response, Limits limits) {
    this(response, limits, new WeakHashMap<>());
  }

  private Settled(Response response, Limits limits, Map<Response.Point, Behind> behind) {
    this.response = response;
    this.limits = limits;
    this.behind = behind;
  }

  @Override
  public Cases cases() {
    return response.cases();
  }

  @Override
  public int groups() {
    return response.groups();
  }

  @Override
  public Settled part(int first, int count) {
    return new Settled(response.part(first, count), limits, behind);
  }

  @Override
  public Response.Point at(Given given, Response.@Nullable Point near) {
    Formulas formulas = cases().subjects.formulas();
    Closure closure = formulas.closure;
    Behind known = near == null ? null : behind.get(near);
    State from = known == null ? null : known.state;
    RootSearch search =
        new RootSearch(
            response,
            closure.unknowns,
            new Conditions(closure.conditions, formulas.at(given)),
            limits.settings("").withProgress((count, residual) -> {}));
    RootSearch.Outcome outcome =
        search.from(
            () -> search.start(from == null ? given : from.chart.at(from.coordinates, given), from),
            near == null);
    State end = outcome.state();
    if (end == null || outcome.convergence().state() == Convergence.State.LIMIT) {
      throw new CancellationException();
    }
    if (!end.isAsGoodAsARoot()) {
      if (near == null && groups() == cases().groups) {
        throw new InputException(
            "at the starting values there is no equilibrium that can be found; squeeze solve shows"
                + " which condition is furthest off");
      }
      return Response.Point.undefined(given);
    }
    Response.Point point = response.at(end.point.given, known == null ? null : near);
    behind.put(point, new Behind(end));
    return point;
  }

  @Override
  public Response.Point beside(Response.Point base, Given given) {
    return cases().isSmooth ? following(base, given, 1, response::beside) : at(given, base);
  }

  @Override
  public Response.Point holding(Response.Point base, Given given) {
    return following(base, given, STEPS_WHEN_HOLDING, response::holding);
  }

  private Response.Point following(
      Response.Point base,
      Given given,
      int steps,
      BiFunction<Response.Point, Given, Response.Point> pass) {
    Behind known = behind.get(base);
    if (known == null) {
      return at(given, base);
    }
    State state = known.state;
    Response ofConditions = response.of(state.statistics());
    double[] u = state.coordinates;
    for (int step = 0; step < steps; step++) {
      double[] moved =
          Vectors.minus(
              state.residualsAt(ofConditions.holding(state.point, state.chart.at(u, given))),
              state.residuals());
      if (!Grids.isFinite(moved)) {
        return Response.Point.undefined(given);
      }
      double[] back = known.inverse().times(moved);
      u = state.chart.moved(u, k -> -back[k]);
    }
    return pass.apply(base, state.chart.at(u, given));
  }
}
