package squeeze.models.internal.location;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.Adjustment;
import squeeze.internal.solve.Vectors;
import squeeze.models.Convergence;
import squeeze.models.Settings;

/**
 * The conditions of an equilibrium, which see the firms only through their {@link Totals}. The
 * unknowns start with each country's log wage, and then each one's log market size.
 */
public abstract class Markets extends Equations {
  private static final int ESCAPE_STEPS = 150;

  /** Returns the mass of entrants of each origin. */
  protected abstract double[] entrants(double[] unknowns);

  /** Returns the elasticity of a host's potentials in its wage. */
  protected abstract double wageElasticity();

  /** Returns the conditions, as many as there are unknowns. */
  protected abstract List<Condition> conditions(double[] unknowns, Totals totals);

  @Override
  protected final List<Condition> conditions(double[] unknowns, Firms firms, @Nullable State near) {
    return conditions(unknowns, Totals.of(firms, entrants(unknowns)));
  }

  /** Returns the same prices and quantities in the unit of money that the conditions ask for. */
  protected abstract double[] inUnit(double[] unknowns);

  /**
   * Returns how many unknowns come before any that is a government's, and so moves firms by itself.
   */
  protected int privateUnknowns() {
    return Integer.MAX_VALUE;
  }

  /**
   * Puts the firms' totals on their {@link Tangent}, which leaves only the accounts to be done for
   * each move.
   */
  @Override
  protected final UnaryOperator<double[]> nearby(State state, Settings settings) {
    double[] here = state.unknowns;
    Tangent tangent = new Tangent(state.firms, entrants(here), wageElasticity(), settings);
    int first = Math.min(here.length, privateUnknowns());
    return moved ->
        Arrays.equals(moved, first, here.length, here, first, here.length)
            ? residualsOf(
                conditions(moved, tangent.at(entrants(moved), Vectors.minus(moved, here))))
            : residualsOf(conditions(moved, state.firms.movedTo(geography(moved), 1), state));
  }

  /**
   * Returns a start, from a mere guess. Far from equilibrium a few markets can dwarf all others,
   * which makes hosts alike and the firms' problem very hard. So prices first settle with all
   * plants at home.
   */
  public final double[] warmed(double[] guess, Settings settings) {
    return settle(atHome(guess, settings), settings).unknowns;
  }

  /**
   * Returns a start in which each wage is up to 1.5 times larger or smaller, and every other
   * unknown up to 2 times.
   */
  public final double[] scattered(double[] start, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int countries = entrants(start).length;
    return inUnit(
        Grids.vector(
            start.length,
            k -> start[k] + Math.log(k < countries ? 1.5 : 2) * random.nextDouble(-1, 1)));
  }

  /**
   * The markets as their solver sees them. A point is exact once the firms' policies have been
   * solved there.
   */
  private final class Adjusting implements Adjustment.Problem<State> {
    private final Settings settings;

    Adjusting(Settings settings) {
      this.settings = settings;
    }

    @Override
    public double[] unknowns(State point) {
      return point.unknowns;
    }

    @Override
    public State next(State from, double[] unknowns) {
      return from.next(inUnit(unknowns));
    }

    @Override
    public double[] roughStep(double[] residuals) {
      return Markets.this.roughStep(residuals);
    }

    @Override
    public double goal(State point) {
      return point.goal();
    }

    @Override
    public boolean isExact(State point) {
      return point.isExact();
    }

    @Override
    public State exact(State point) {
      return at(point.unknowns, settings);
    }
  }

  /**
   * Goes on from the answer of a nearby economy, with the sets that its firms chose and its
   * Jacobian. If that fails, it searches from the other start.
   */
  public final Answer solveFrom(Answer near, Supplier<double[]> otherwise, Settings settings) {
    Answer answer =
        adjust(
            new Adjustment<>(new Adjusting(settings), besides(near.state(), settings), settings)
                .knowing(near.slopes()),
            settings);
    return answer.convergence().state() == Convergence.State.FAILED
        ? answer.orElse(solve(otherwise.get(), settings))
        : answer;
  }

  private static Answer adjust(Adjustment<State> search, Settings settings) {
    Answer answer = answer(search.run(), search.iterations(), search.evaluations(), settings);
    return new Answer(answer.state(), answer.convergence(), search.slopes());
  }

  /** Lets the markets adjust, and if that fails tries least squares, twice. */
  @Override
  public final Answer solve(double[] start, Settings settings) {
    Answer answer =
        adjust(
            new Adjustment<>(new Adjusting(settings), sketched(start, settings), settings),
            settings);
    if (answer.convergence().state() == Convergence.State.FAILED) {

      answer = answer.orElse(super.solve(start, settings));
    }
    if (answer.convergence().state() == Convergence.State.FAILED) {
      // Least squares may have stuck in a hollow, out of which rough steps lead, for better or
      // worse.
      State state = at(answer.state().unknowns, settings);
      for (int step = 0;
          step < ESCAPE_STEPS && Double.isFinite(state.size()) && !settings.isCancelled();
          step++) {
        state = roughly(state, 0.3);
      }
      answer = answer.orElse(descend(state.unknowns, settings));
    }
    return answer;
  }
}
