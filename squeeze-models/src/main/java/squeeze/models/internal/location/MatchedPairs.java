package squeeze.models.internal.location;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.models.Convergence;
import squeeze.models.PairCalibration;
import squeeze.models.Settings;
import squeeze.models.Target;
import squeeze.models.WorldData.OfPair;

/** The part of a {@link PairCalibration} that both economies have. */
public abstract class MatchedPairs<E> implements PairCalibration<E> {
  protected final Firms firms;
  protected final double[] entrants;
  private final PairTargets targets;
  private final Convergence convergence;
  private final boolean wasTooHard;

  /** Fits, as {@link PairFit} does. */
  protected MatchedPairs(
      Geography.Rules rules,
      double[] salesPerProfit,
      double[] entrants,
      PairTargets targets,
      Settings settings) {
    PairFit fit = new PairFit(rules, salesPerProfit, entrants, targets, settings);
    firms = fit.firms;
    convergence = fit.convergence;
    wasTooHard = fit.effort.isSpent() && convergence.residual() > Equations.TOLERANCE;
    this.entrants = entrants;
    this.targets = targets;
  }

  @Override
  public final Convergence convergence() {
    return convergence;
  }

  @Override
  public final boolean wasTooHard() {
    return wasTooHard;
  }

  @Override
  public final Optional<Obstacle> obstacle() {
    return Optional.empty();
  }

  /** Returns each country's spending. */
  @Override
  public final List<Target> targets() {
    double[] sold = firms.total(entrants, sales -> sales.byMarket);
    return IntStream.range(0, sold.length)
        .mapToObj(
            c ->
                new Target(
                    "spending", c, Grids.sum(sold.length, from -> targets.trade[from][c]), sold[c]))
        .toList();
  }

  @Override
  public final double[][] flows(OfPair flow) {
    return firms.flows(flow, entrants);
  }

  @Override
  public final double observed(OfPair flow, int from, int to) {
    return targets.observed(flow, from, to);
  }
}
