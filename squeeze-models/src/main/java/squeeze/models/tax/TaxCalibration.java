package squeeze.models.tax;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Require;
import squeeze.internal.solve.LeastSquares;
import squeeze.internal.solve.Vectors;
import squeeze.models.Calibration;
import squeeze.models.Convergence;
import squeeze.models.PairCalibration;
import squeeze.models.Settings;
import squeeze.models.Target;
import squeeze.models.WorldData;
import squeeze.models.WorldData.OfPair;
import squeeze.models.internal.location.Condition;
import squeeze.models.internal.location.Effort;
import squeeze.models.internal.location.Equations;
import squeeze.models.internal.location.FittedCost;

/**
 * A {@link TaxEconomy} fitted to data (section 4.5.1): least squares on affiliate and production
 * shares, subject to the price indices and each origin's activity abroad, and then the inversions
 * of Table 3. The data's workers, firms and spending are an equilibrium of the result.
 *
 * <p>It needs the labour force, firms and tax rates; trade and affiliates; and either the two costs
 * or MP sales and gravity terms. A cost that is not given is fitted too, so that the model's own
 * flow has the data's foreign shares and PPML coefficients. If that fails, the coefficients are
 * given up. An origin with no affiliates counted is given the others' plants abroad per firm.
 */
public final class TaxCalibration implements Calibration {
  private static final int ROUNDS = 8;
  private static final double THICK_TAIL = 3;
  private static final double THINNING = 1.2;

  private final FitEquations equations;
  private final WorldData data;
  private final Equations.State state;
  private final Convergence convergence;
  private final boolean wasTooHard;

  private final Effort effort;

  /** The last point that was found to meet the constraints. */
  private Equations.@Nullable Answer feasible;

  private TaxCalibration(WorldData data, TaxParameters parameters, Settings given) {
    effort = new Effort((long) data.countries() * data.countries());
    Settings settings = effort.limit(given);
    equations = new FitEquations(data, parameters, effort);
    this.data = data;
    Require.length("the labour force", data.get(WorldData.OfCountry.LABOR_FORCE), equations.count);
    Equations.Answer answer =
        obstacle()
            .map(
                own ->
                    equations.giveUp(
                        equations.start(), "plants abroad per firm", own.country(), settings))
            .orElseGet(() -> search(start(data, settings), settings));
    for (OfPair flow : List.of(OfPair.MP_SALES, OfPair.TRADE)) {
      if (answer.convergence().state() == Convergence.State.FAILED
          && obstacle().isEmpty()
          && fitsCostOf(flow)) {
        // A few countries can give wild coefficients, which no costs reproduce.
        cost(flow).holdElasticities(parameters.rho() - 1);
        Arrays.fill(equations.shifts, 0);
        answer = answer.orElse(search(equations.start(), settings));
      }
    }
    Convergence end = answer.convergence();
    boolean givesUp = effort.isSpent() && !end.converged() && !given.isCancelled();
    if (givesUp && feasible != null) {
      answer = feasible;
    }
    state = answer.state();
    convergence =
        !givesUp
            ? end
            : new Convergence(
                feasible == null ? Convergence.State.FAILED : Convergence.State.CONVERGED,
                answer.convergence().residual(),
                answer.convergence().condition(),
                answer.convergence().subject(),
                end.iterations(),
                end.evaluations());
    wasTooHard = givesUp;
  }

  private Equations.Answer search(double[] start, Settings settings) {
    feasible = meetConstraints(start, settings);
    double[] unknowns = feasible.state().unknowns;
    int iterations = feasible.convergence().iterations();
    int passes = feasible.convergence().evaluations();
    feasible = feasible.convergence().converged() ? feasible : null;
    boolean fitted = true;
    equations.weight = 0.01;
    double violation = 1;
    for (int round = 0; round < ROUNDS && violation > 1e-8 && fitted; round++) {
      LeastSquares<Equations.State> search =
          new LeastSquares<>(at -> equations.at(at, settings), unknowns, settings);
      fitted = search.minimise(1e-6);
      unknowns = search.unknowns();
      iterations += search.iterations();
      passes += search.evaluations();
      double[] residuals =
          constraints(search.point()).stream().mapToDouble(Condition::residual).toArray();
      violation = Math.abs(residuals[Grids.largest(residuals)]);

      Arrays.setAll(equations.shifts, k -> (equations.shifts[k] + residuals[k]) / 4);
      equations.weight *= 2;
    }
    Equations.Answer last = meetConstraints(unknowns, settings);
    // A kink can keep the constraints just out of reach, which a start nearer to where they held
    // avoids.
    for (double back = 0.02;
        back < 1 && feasible != null && last.convergence().state() == Convergence.State.FAILED;
        back *= 3) {
      last =
          last.orElse(
              meetConstraints(
                  Vectors.plus(unknowns, back, Vectors.minus(feasible.state().unknowns, unknowns)),
                  settings));
    }

    Convergence end = last.convergence();
    return new Equations.Answer(
        last.state(),
        new Convergence(
            fitted || !end.converged()
                ? end.state()
                : settings.isCancelled() ? Convergence.State.LIMIT : Convergence.State.FAILED,
            end.residual(),
            fitted || !end.converged() ? end.condition() : "least squares on the moments",
            fitted || !end.converged() ? end.subject() : -1,
            iterations + end.iterations(),
            passes + end.evaluations()));
  }

  /**
   * With a thin tail of productivity, few firms make much of MP only if costs abroad are far below
   * 1, and the search would not find its way there. So the constraints are first met at a thick
   * tail, which is then thinned in stages.
   */
  private double[] start(WorldData data, Settings settings) {
    TaxParameters p = equations.parameters;
    double[] unknowns = {};
    for (double shape = THICK_TAIL;
        fitsCostOf(OfPair.MP_SALES) && shape < p.paretoShape() && !settings.isCancelled();
        shape *= THINNING) {
      FitEquations easier =
          new FitEquations(
              data,
              new TaxParameters(
                  p.rho(),
                  p.theta(),
                  shape,
                  p.tradablesShare(),
                  p.consumptionShare(),
                  p.printedTaxExponent()),
              effort);
      easier.constraintsOnly = true;

      Equations.Answer answer =
          easier.solve(unknowns.length == 0 ? easier.start() : unknowns, settings);

      if (!answer.convergence().converged()) {
        break;
      }
      unknowns = answer.state().unknowns;
    }
    return unknowns.length == 0 ? equations.start() : unknowns;
  }

  private List<Condition> constraints(Equations.State at) {
    return equations.constraints(at.unknowns, at.firms, at.firms);
  }

  private Equations.Answer meetConstraints(double[] unknowns, Settings settings) {
    equations.constraintsOnly = true;
    Equations.Answer answer = equations.solve(unknowns, settings);
    equations.constraintsOnly = false;
    return answer;
  }

  /** Calibrates. */
  public static TaxCalibration of(WorldData data, TaxParameters parameters, Settings settings) {
    return new TaxCalibration(data, parameters, settings);
  }

  /** Calibrates to every pair. It needs MP sales, and no costs or gravity terms. */
  public static PairCalibration<TaxEconomy> ofPairs(
      WorldData data, TaxParameters parameters, Settings settings) {
    return new TaxPairs(data, parameters, settings);
  }

  @Override
  public Optional<Obstacle> obstacle() {
    return equations.obstacle();
  }

  @Override
  public boolean wasTooHard() {
    return wasTooHard;
  }

  @Override
  public double[][] flows(OfPair flow) {
    return state.firms.flows(flow, equations.firms);
  }

  /**
   * Tells whether the iceberg cost that governs trade, or MP sales, was fitted rather than given.
   */
  public boolean fitsCostOf(OfPair flow) {
    return equations.fitted.containsKey(flow);
  }

  private FittedCost cost(OfPair flow) {
    Require.that(fitsCostOf(flow), "no cost is fitted to %s", flow);
    return Objects.requireNonNull(equations.fitted.get(flow));
  }

  /**
   * Returns such a flow's PPML coefficient on a gravity term in the data; NaN if it is not
   * determined.
   */
  public double dataCoefficient(OfPair flow, int term) {
    return cost(flow).dataCoefficient(term);
  }

  /** Returns the same coefficient in the model. */
  public double modelCoefficient(OfPair flow, int term) {
    return cost(flow).fit(state.firms, equations.flows(flow)).estimate(term);
  }

  /** Returns the elasticity in a gravity term of the cost that governs the flow. */
  public double costElasticity(OfPair flow, int term) {
    return cost(flow).elasticity(state.unknowns, term);
  }

  /**
   * Returns how the search ended. The residual is that of the constraints, and up to 1e-10 passes.
   */
  @Override
  public Convergence convergence() {
    return convergence;
  }

  /** Returns the constraints and the production shares. */
  @Override
  public List<Target> targets() {
    double[] production = state.firms.total(equations.firms, sales -> sales.byHost);
    double total = Arrays.stream(production).sum();
    return Stream.concat(
            constraints(state).stream()
                .filter(condition -> condition.country() >= 0)
                .map(
                    condition ->
                        new Target(
                            condition.name(),
                            condition.country(),
                            condition.target()
                                / (condition.name().endsWith("MP sales")
                                    ? equations.reconciliation
                                    : 1),
                            condition.model())),
            IntStream.range(0, equations.count)
                .mapToObj(
                    c ->
                        new Target(
                            "production share",
                            c,
                            equations.productionShares[c],
                            production[c] / total)))
        .toList();
  }

  /**
   * Returns the share of an origin's firms with a plant in a host in the data; NaN if not aimed at.
   */
  public double dataAffiliateShare(int origin, int host) {
    return equations.presence[origin][host];
  }

  /** Returns that share in the model. */
  public double modelAffiliateShare(int origin, int host) {
    return state.firms.of(origin).presence[host];
  }

  /**
   * Returns the economy, by inverting equations 21, 20, 13 and 14. It fits only if the search
   * converged.
   */
  public TaxEconomy economy() {
    int count = equations.count;
    double[] unknowns = state.unknowns;
    return new Inversion(data, equations.parameters, state.firms)
        .economy(
            Grids.exp(unknowns, 0, count),
            Grids.exp(unknowns, count, count),
            Grids.exp(unknowns, 2 * count, count),
            Grids.exp(unknowns, 3 * count, count),
            equations.cost(OfPair.TRADE, unknowns, 1),
            equations.cost(OfPair.MP_SALES, unknowns, 1));
  }

  /** Returns its mean wage in the data's money. */
  public double meanWage() {
    return new Inversion(data, equations.parameters, state.firms).meanWage();
  }
}
