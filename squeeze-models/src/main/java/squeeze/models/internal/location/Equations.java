package squeeze.models.internal.location;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.LeastSquares;
import squeeze.internal.solve.Matrix;
import squeeze.internal.solve.Residuals;
import squeeze.models.Convergence;
import squeeze.models.Settings;

/** Conditions on unknowns that shape a geography, in which the firms then choose. */
public abstract class Equations {
  /** A residual that passes. */
  public static final double TOLERANCE = 1e-10;

  /** Up to such a step in any unknown, firms keep the order of their sets, near enough. */
  private static final double SHORT_STEP = 0.02;

  /** Sketches of the policies serve down to this residual. */
  private static final double SKETCH_ERROR = 3e-3;

  private static final int MOST_ROUGH_STEPS = 25;

  private final Effort effort;

  /** Takes where to note the work of its passes. */
  protected Equations(Effort effort) {
    this.effort = effort;
  }

  /** Notes its work nowhere. */
  protected Equations() {
    this(new Effort(0));
  }

  /** Returns the geography at some unknowns. */
  protected abstract Geography geography(double[] unknowns);

  /**
   * Returns the conditions.
   *
   * @param near the state from which these unknowns differ only slightly, if any
   */
  protected abstract List<Condition> conditions(
      double[] unknowns, Firms firms, @Nullable State near);

  /** Returns a step in which each unknown answers only its own condition. It is linear in them. */
  protected abstract double[] roughStep(double[] residuals);

  /** Tells whether the conditions need sales by host and market. */
  protected boolean needsDetail() {
    return false;
  }

  /** The economy at some unknowns. */
  public final class State implements Residuals {
    public final double[] unknowns;
    public final Firms firms;
    public final List<Condition> conditions;
    private final double[] residuals;

    private final Settings settings;

    /** The size of the residuals when policies were last solved exactly. */
    private final double anchor;

    private State(double[] unknowns, Firms firms, @Nullable State last, Settings settings) {
      this.unknowns = unknowns;
      this.firms = firms;
      this.settings = settings;
      conditions = conditions(unknowns, firms, null);
      residuals = residualsOf(conditions);
      anchor = last == null ? size() : last.anchor;
    }

    /**
     * Evaluates other unknowns, with as little care over the policies as the search can afford
     * there.
     */
    State next(double[] others) {
      Geography geography = geography(others);
      double[] step = Grids.vector(others.length, k -> others[k] - unknowns[k]);
      return switch (firms.care) {
        case HOME -> new State(others, Firms.atHome(geography), null, settings);
        case SKETCH -> new State(others, Firms.sketch(geography, firms, settings), null, settings);
        default ->
            Math.abs(step[Grids.largest(step)]) < SHORT_STEP
                ? new State(others, firms.movedTo(geography, settings.threads()), this, settings)
                : at(others, settings);
      };
    }

    /**
     * Returns the residual below which a step would gain nothing, unless policies are solved
     * exactly first.
     */
    double goal() {
      return switch (firms.care) {
        case HOME, SKETCH -> SKETCH_ERROR;
        case NEARBY -> Math.max(TOLERANCE / 10, anchor * Math.min(1e-2, 10 * anchor));
        case EXACT -> TOLERANCE;
      };
    }

    boolean isExact() {
      return firms.care == Firms.Care.EXACT;
    }

    @Override
    public double[] residuals() {
      return residuals;
    }

    @Override
    public UnaryOperator<double[]> nearby() {
      return Equations.this.nearby(this, settings);
    }
  }

  /** Returns a smooth function that agrees with a state's residuals to first order. */
  protected UnaryOperator<double[]> nearby(State state, Settings settings) {
    Firms base = state.firms.movedTo(state.firms.geography, 1);
    return moved -> {
      return residualsOf(conditions(moved, base.movedTo(geography(moved), 1), state));
    };
  }

  /** Where a search ended, and how, with the Jacobian of its rough steps if it has one. */
  public record Answer(State state, Convergence convergence, @Nullable Matrix slopes) {
    /** Takes one without a Jacobian. */
    public Answer(State state, Convergence convergence) {
      this(state, convergence, null);
    }

    /** Returns the better of this and a later attempt, with the work of both. */
    public Answer orElse(Answer later) {
      Answer best =
          later.convergence.converged() || !(convergence.residual() <= later.convergence.residual())
              ? later
              : this;
      return new Answer(
          best.state,
          new Convergence(
              later.convergence.state(),
              best.convergence.residual(),
              best.convergence.condition(),
              best.convergence.subject(),
              convergence.iterations() + later.convergence.iterations(),
              convergence.evaluations() + later.convergence.evaluations()),
          best.slopes);
    }
  }

  static double[] residualsOf(List<Condition> conditions) {
    return Grids.vector(conditions.size(), at -> conditions.get(at).residual());
  }

  /** Evaluates the economy. */
  public final State at(double[] unknowns, Settings settings) {
    return new State(
        unknowns,
        Firms.choose(geography(unknowns), needsDetail(), settings, effort),
        null,
        settings);
  }

  /**
   * Evaluates it at the unknowns of another economy's state, whose firms' sets serve if it is near
   * enough.
   */
  final State besides(State other, Settings settings) {
    State moved =
        new State(
            other.unknowns, other.firms.movedTo(geography(other.unknowns), 1), other, settings);
    return moved.residual() < SHORT_STEP ? moved : sketched(other.unknowns, settings);
  }

  /** Evaluates it with all plants at home. */
  final State atHome(double[] unknowns, Settings settings) {
    return new State(unknowns, Firms.atHome(geography(unknowns)), null, settings);
  }

  /** Evaluates it with sketches of the policies. */
  final State sketched(double[] unknowns, Settings settings) {
    return new State(unknowns, Firms.sketch(geography(unknowns), null, settings), null, settings);
  }

  /** Takes rough steps while the residuals are large and that helps. */
  final State settle(State start, Settings settings) {
    State state = start;
    double length = 1;
    for (int step = 0;
        step < MOST_ROUGH_STEPS && state.size() > 0.1 && length > 0.1 && !settings.isCancelled();
        step++) {
      State next = roughly(state, length);
      length *= next.size() < 0.97 * state.size() ? 1 : 0.4;
      state = next.size() < state.size() ? next : state;
    }
    return state;
  }

  /** Takes a share of the step in which each unknown answers only its own condition. */
  final State roughly(State from, double share) {
    double[] step = roughStep(from.residuals);
    double[] unknowns =
        Grids.vector(
            step.length, k -> from.unknowns[k] + share * Math.max(-8, Math.min(8, step[k])));
    return from.isExact() ? at(unknowns, from.settings) : from.next(unknowns);
  }

  /**
   * Brings every residual to zero: by rough steps while they are large and that helps, then by
   * least squares.
   */
  public Answer solve(double[] start, Settings settings) {
    return descend(settle(at(start, settings), settings).unknowns, settings);
  }

  /**
   * Returns the failure of a search that is not worth starting, since a country's condition cannot
   * hold.
   */
  public final Answer giveUp(double[] start, String condition, int country, Settings settings) {
    State state = at(start, settings);
    return new Answer(
        state,
        new Convergence(Convergence.State.FAILED, state.residual(), condition, country, 0, 1));
  }

  /** Solves by least squares. */
  final Answer descend(double[] start, Settings settings) {
    LeastSquares<State> search =
        new LeastSquares<>(unknowns -> at(unknowns, settings), start, settings);
    search.solve(TOLERANCE);
    return answer(search.point(), search.iterations(), search.evaluations(), settings);
  }

  /** Describes the end of a search. */
  static Answer answer(State state, int steps, int passes, Settings settings) {
    // A condition that names a country tells the user more, so it is blamed unless far from the
    // worst.
    double[] blame =
        Grids.vector(
            state.residuals.length,
            at -> state.residuals[at] * (state.conditions.get(at).country() < 0 ? 0.1 : 1));
    Condition worst = state.conditions.get(Grids.largest(blame));
    Convergence.State end =
        state.residual() <= TOLERANCE && state.isExact()
            ? Convergence.State.CONVERGED
            : settings.isCancelled() ? Convergence.State.LIMIT : Convergence.State.FAILED;
    return new Answer(
        state,
        new Convergence(end, state.residual(), worst.name(), worst.country(), steps, passes));
  }
}
