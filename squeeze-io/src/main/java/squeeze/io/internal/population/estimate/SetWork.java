package squeeze.io.internal.population.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Sets;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Choices;
import squeeze.io.internal.population.ChunkWork;
import squeeze.io.internal.population.FormulaChooser;
import squeeze.io.internal.population.Request;
import squeeze.io.internal.population.Shelf;
import squeeze.io.internal.population.Strata;
import squeeze.io.internal.population.Subjects;
import squeeze.io.internal.run.Limits;

/**
 * Sums the convex objective, its gradient and the features' covariance over one chunk of the
 * agents' draws.
 */
final class SetWork implements ChunkWork {
  /**
   * An agent's draws are split into blocks of at most this many, each of which measures its
   * covariance by itself.
   */
  private static final int DRAWS_IN_A_BLOCK = 64;

  private static final int UNITS_IN_A_CHUNK = 16_384;

  final long draws;
  private final Subjects subjects;
  private final Free free;
  private final Features payoff;
  private final long seed;
  private final long blocks;
  private final long blocksInAChunk;
  private final Shelf<Drawn> drawn = new Shelf<>(own -> Agent.bytes(own.cases));
  private final Shelf<FormulaChooser> choosers = new Shelf<>(own -> 0);

  /**
   * A chunk's blocks: each one's agent, where its cases start, and the features of its observed
   * set.
   */
  private final class Drawn {
    final int[] numbers;
    final int[] starts;
    final List<Agent> plain = new ArrayList<>();
    final List<Agent> cases = new ArrayList<>();
    final Sets observed;
    final double[][] features;

    Drawn(long first, int count) {
      numbers = new int[count];
      starts = new int[count + 1];
      observed = new Sets(subjects.units(), count);
      for (int at = 0; at < count; at++) {
        int agent = (int) ((first + at) / blocks);
        long part = (first + at) % blocks;
        for (long draw = part * draws / blocks; draw < (part + 1) * draws / blocks; draw++) {
          cases.add(
              subjects.drawn(
                  agent, payoff.atOne.given, new Strata(seed, agent, draw, draws), true));
        }
        numbers[at] = agent;
        starts[at + 1] = cases.size();
        plain.add(subjects.plain(agent));
        observed.add(at, subjects.observed(agent));
      }
      features = payoff.of(plain, observed);
    }

    /** Returns the block of each case that has any weight. */
    int[] owners(double[] weights) {
      int[] owners = new int[cases.size()];
      int count = 0;
      for (int at = 0; at < weights.length; at++) {
        int end = count + (weights[at] > 0 ? starts[at + 1] - starts[at] : 0);
        Arrays.fill(owners, count, end, at);
        count = end;
      }
      return Arrays.copyOf(owners, count);
    }

    List<Agent> cases(double[] weights) {
      return IntStream.range(0, weights.length)
          .filter(at -> weights[at] > 0)
          .boxed()
          .flatMap(at -> cases.subList(starts[at], starts[at + 1]).stream())
          .toList();
    }
  }

  /** Takes the number of draws for each agent, or 0 for a usual number. */
  SetWork(Subjects subjects, Free free, long seed, long count) {
    this.subjects = subjects;
    this.free = free;
    this.seed = seed;
    payoff = new Features(subjects, free);
    draws = count > 0 ? count : Math.max(20, Math.min(500, 20_000 / subjects.count()));
    subjects.cases(draws);
    blocks = (draws + DRAWS_IN_A_BLOCK - 1) / DRAWS_IN_A_BLOCK;
    long each = Math.min(draws, DRAWS_IN_A_BLOCK);
    blocksInAChunk =
        (long)
            Math.max(
                1,
                Math.min(
                    UNITS_IN_A_CHUNK / ((double) subjects.units() * each),
                    Frame.MOST_ROWS
                        / (each * subjects.formulas().payoff().rows(subjects.units()))));
  }

  @Override
  public int chunks() {
    return (int) ((subjects.count() * blocks + blocksInAChunk - 1) / blocksInAChunk);
  }

  /**
   * Refuses an observed set that the model does not allow, for which the objective has no least
   * value.
   */
  void checkObserved(Limits limits) {
    FormulaChooser chooser = (FormulaChooser) subjects.chooser(free.among(free.start));
    for (int first = 0; first < subjects.count(); first += (int) blocksInAChunk) {
      limits.requireTime();
      int count = (int) Math.min(blocksInAChunk, subjects.count() - first);
      List<Agent> agents = IntStream.range(first, first + count).mapToObj(subjects::plain).toList();
      Sets sets = new Sets(subjects.units(), count);
      for (int at = 0; at < count; at++) {
        sets.add(at, subjects.observed(first + at));
      }
      double[] values = values(chooser, agents, sets);
      for (int at = 0; at < count; at++) {
        if (!chooser.solver(agents.get(at)).allows(sets.get(at)) || !Double.isFinite(values[at])) {
          throw agents
              .get(at)
              .error(
                  "its observed set breaks a constraint or an item's status, or its payoff is not"
                      + " finite");
        }
      }
    }
  }

  private double[] values(FormulaChooser chooser, List<Agent> agents, Sets sets) {
    return Agent.typed(Agent.frame(chooser.setting, agents).withSets(sets), agents)
        .numbers(subjects.formulas().payoff());
  }

  /** In a bootstrap sample each agent appears a Poisson number of times, with a mean of 1. */
  private double times(int replicate, int agent) {
    double left = Strata.uniform(Strata.mix(Strata.mix(~seed + replicate) + agent)) * Math.E;
    int count = 0;
    for (double chance = 1; left > chance && count < 20; chance /= ++count) {
      left -= chance;
    }
    return replicate == 0 ? 1 : count;
  }

  /**
   * The answer is the objective, the agents' weight, the observed features, the simulated less the
   * observed, and the covariance of that.
   */
  @Override
  public double[] answer(Request request, int chunk) {
    long first = chunk * blocksInAChunk;
    Drawn all =
        drawn.get(
            chunk,
            0,
            () ->
                new Drawn(
                    first, (int) Math.min(blocksInAChunk, subjects.count() * blocks - first)));
    FormulaChooser chooser =
        choosers.get(
            0, request.given.parameters, () -> (FormulaChooser) subjects.chooser(request.given));
    double[] weights =
        Grids.vector(
            all.numbers.length,
            at -> all.plain.get(at).weight * times(request.replicate, all.numbers[at]));
    int[] owners = all.owners(weights);
    List<Agent> cases = owners.length == all.cases.size() ? all.cases : all.cases(weights);
    double[] sums = new double[2 + free.size() * (2 + free.size())];
    if (cases.isEmpty()) {
      return sums;
    }
    Choices choices = chooser.chooseAll(cases);
    double[][] features = payoff.of(all.plain, choices.sets.ownedBy(owners));
    double[] observed = values(chooser, all.plain, all.observed);
    add(all, weights, choices, features, observed, sums);
    return sums;
  }

  private void add(
      Drawn all,
      double[] weights,
      Choices choices,
      double[][] features,
      double[] observed,
      double[] sums) {
    for (int at = 0, from = 0; at < weights.length; at++) {
      int count = weights[at] > 0 ? all.starts[at + 1] - all.starts[at] : 0;
      for (int own = from; own < from + count; own++) {
        sums[0] += weights[at] / draws * (choices.values[own] - observed[at]);
      }
      if (count > 0) {
        add(weights[at], features, from, count, all.features, at, sums);
      }
      from += count;
    }
  }

  /** Adds a block, whose simulated features start at a place. */
  private void add(
      double weight,
      double[][] simulated,
      int from,
      int count,
      double[][] observed,
      int block,
      double[] sums) {
    int size = free.size();
    double mass = weight / draws * count;
    sums[1] += mass;
    double[] centres = new double[size];
    for (int k = 0; k < size; k++) {
      double mean = 0;
      for (int own = from; own < from + count; own++) {
        mean += (simulated[k][own] - observed[k][block]) / count;
      }
      sums[2 + k] += mass * observed[k][block];
      sums[2 + size + k] += mass * mean;
      // One draw has no spread of its own, so its distance from what was observed stands in.
      centres[k] = observed[k][block] + (count > 1 ? mean : 0);
      for (int j = 0; j <= k; j++) {
        double product =
            product(simulated[k], centres[k], simulated[j], centres[j], from, from + count);
        sums[2 + size * (2 + k) + j] += weight * mass / Math.max(1, count - 1) * product;
        sums[2 + size * (2 + j) + k] = sums[2 + size * (2 + k) + j];
      }
    }
  }

  private static double product(
      double[] a, double centre, double[] b, double other, int from, int to) {
    double product = 0;
    for (int at = from; at < to; at++) {
      product += (a[at] - centre) * (b[at] - other);
    }
    return product;
  }
}
