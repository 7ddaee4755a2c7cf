package squeeze.io.internal.population.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.Vectors;
import squeeze.io.InputException;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Sets;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Choices;
import squeeze.io.internal.population.Chooser;
import squeeze.io.internal.population.ChunkWork;
import squeeze.io.internal.population.FormulaChooser;
import squeeze.io.internal.population.Machines;
import squeeze.io.internal.population.Request;
import squeeze.io.internal.population.Shelf;
import squeeze.io.internal.population.Strata;
import squeeze.io.internal.population.Subjects;
import squeeze.io.internal.run.Limits;

/**
 * Solves for the agents' draws, and sums over one part of them what the estimator of observed sets
 * needs.
 */
final class SetWork implements ChunkWork {
  /**
   * An agent's draws are split into blocks of at most this many, each of which measures its
   * covariance by itself.
   */
  private static final int DRAWS_IN_A_BLOCK = 64;

  private static final int UNITS_IN_A_CHUNK = 16_384;

  /** By default, all agents together have at least this many draws for each free number. */
  private static final int DRAWS_FOR_A_NUMBER = 20;

  /**
   * An effect's slope rests on the few agents near taking its item, so it gets up to so many draws
   * while all have at most so many units.
   */
  private static final int DRAWS_FOR_EFFECTS = 100;

  private static final int CHEAP = 4_000_000;

  /**
   * All parts' answers together have about this many numbers at most, so with many features there
   * are fewer parts than chunks.
   */
  private static final long MOST_NUMBERS = 4_000_000;

  /**
   * A round of slopes has at most this many sets of signs, each of which needs a chooser of its
   * own.
   */
  private static final int MOST_SIGNS = 256;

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
    final Features.Terms features;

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
    long enough = (long) DRAWS_FOR_A_NUMBER * free.size() / subjects.count();
    long forEffects =
        Math.max(enough, Math.min(DRAWS_FOR_EFFECTS, CHEAP / subjects.count() / subjects.units()));
    draws =
        count > 0
            ? count
            : Math.max(
                Math.max(20, free.hasLabels() ? forEffects : 0),
                Math.min(500, 20_000 / subjects.count()));
    if (free.hasLabels()
        && subjects.count() * (double) Math.max(1, draws - 1) < 2.0 * free.size()) {
      throw new InputException(
          "--draws: so few cannot tell "
              + free.size()
              + " numbers apart; take about "
              + (enough + 2));
    }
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
    Setting setting = subjects.formulas().at(free.among(free.start));
    for (int first = 0; first < subjects.count(); first += (int) blocksInAChunk) {
      limits.requireTime();
      int count = (int) Math.min(blocksInAChunk, subjects.count() - first);
      List<Agent> agents = IntStream.range(first, first + count).mapToObj(subjects::plain).toList();
      subjects.requireAllowed(
          first, agents, Agent.holding(setting, agents, subjects.observed(first, count)));
    }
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

  private int length(Request request) {
    return request.ofSets == Request.Wanted.SLOPES
        ? (int) Arrays.stream(request.widths).filter(width -> width > 0).count() * free.size()
        : (int) FeatureSums.length(free.size(), request.ofSets == Request.Wanted.COVARIANCE);
  }

  /**
   * Returns the sum of all parts' answers. One that is large is not kept for resuming, and is found
   * again.
   */
  double[] sum(Request request, Machines machines) {
    request.parts = (int) Math.min(chunks(), Math.max(2, MOST_NUMBERS / length(request) / 2 * 2));
    int[] parts = Grids.each(request.parts);
    return request.ofSets == Request.Wanted.SUMS || !free.hasLabels()
        ? machines.sum(request, parts)
        : machines.afresh(request, parts, Machines::sum);
  }

  @Override
  public double[] answer(Request request, int part) {
    double[] sums = new double[length(request)];
    FeatureSums features = new FeatureSums(free.size(), sums);
    Probe probe = null;
    for (int chunk = (int) ((long) part * chunks() / request.parts);
        chunk < (part + 1L) * chunks() / request.parts;
        chunk++) {
      if (subjects.isStopped()) {
        throw new CancellationException();
      }
      long first = chunk * blocksInAChunk;
      Drawn all =
          drawn.get(
              chunk,
              0,
              () ->
                  new Drawn(
                      first, (int) Math.min(blocksInAChunk, subjects.count() * blocks - first)));
      if (request.ofSets == Request.Wanted.SLOPES) {
        int signs = (int) ((long) chunk * patterns() / chunks());
        probe = probe != null && probe.signs == signs ? probe : new Probe(request, signs);
        probe.add(all, sums);
      } else {
        add(request, all, features);
      }
    }
    return sums;
  }

  /** Returns how many sets of signs a round of slopes has, which is a power of 2. */
  private int patterns() {
    return Integer.highestOneBit(Math.min(MOST_SIGNS, chunks()));
  }

  private void add(Request request, Drawn all, FeatureSums sums) {
    FormulaChooser chooser =
        choosers.get(
            0, request.given.numbers(), () -> (FormulaChooser) subjects.chooser(request.given));
    double[] weights =
        Grids.vector(
            all.numbers.length,
            at -> all.plain.get(at).weight * times(request.replicate, all.numbers[at]));
    int[] owners = all.owners(weights);
    if (owners.length == 0) {
      return;
    }
    Choices choices =
        chooser.chooseAll(owners.length == all.cases.size() ? all.cases : all.cases(weights));
    Features.Terms features = payoff.of(all.plain, choices.sets.ownedBy(owners));
    double[] observed =
        Agent.holding(chooser.setting, all.plain, all.observed)
            .numbers(subjects.formulas().payoff());
    for (int at = 0, from = 0; at < weights.length; at++) {
      int count = weights[at] > 0 ? all.starts[at + 1] - all.starts[at] : 0;
      for (int own = from; own < from + count; own++) {
        sums.sums[0] += weights[at] / draws * (choices.values[own] - observed[at]);
      }
      if (count > 0) {
        sums.add(weights[at], 1.0 / draws, features, from, count, all.features, at);
      }
      from += count;
    }
  }

  /**
   * Many numbers moved at once, each up or down, and then the other way. The answer has a row for
   * each of them, with every feature's slope in it.
   *
   * <p>A feature's change over the move of number j is its slope in j, plus noise from the other
   * numbers whose mean is 0. A choice turns on j only if j's own feature changes with it. So the
   * cases in which that stays the same are left out, and with them nearly all of the noise.
   */
  private final class Probe {
    final int signs;
    private final List<Chooser> ends;

    /** By number, how far it moves between the ends, and its row in the answer. */
    private final double[] moves;

    private final int[] rows;

    Probe(Request request, int signs) {
      this.signs = signs;
      double[] values = free.in(request.given);
      long key = Strata.mix(seed + request.round);
      double[] steps = Grids.vector(free.size(), at -> sign(key, at) * request.widths[at]);
      List<double[]> both =
          IntStream.of(1, -1)
              .mapToObj(
                  way ->
                      Grids.vector(free.size(), at -> free.clamp(at, values[at] + way * steps[at])))
              .toList();
      ends = both.stream().map(own -> subjects.chooser(free.among(own))).toList();
      moves = Vectors.minus(both.get(0), both.get(1));
      rows = new int[free.size()];
      for (int at = 1; at < rows.length; at++) {
        rows[at] = rows[at - 1] + (request.widths[at - 1] > 0 ? 1 : 0);
      }
    }

    /**
     * The signs are Walsh functions, so that over all patterns the noise from nearby numbers
     * cancels.
     */
    private int sign(long key, int number) {
      long code = number + Strata.mix(~key + number / patterns());
      return (Long.bitCount(code & signs) + Strata.mix(key + number)) % 2 == 0 ? 1 : -1;
    }

    void add(Drawn all, double[] sums) {
      int[] owners = all.owners(Grids.filled(all.numbers.length, 1));
      List<Features.Terms> both =
          ends.stream()
              .map(end -> payoff.of(all.plain, end.chooseAll(all.cases).sets.ownedBy(owners)))
              .toList();
      double[] changes = new double[free.size()];
      for (int own = 0; own < owners.length; own++) {
        int[] changed = both.get(0).less(both.get(1), own, changes);
        for (int number : changed) {
          double weight =
              moves[number] == 0 ? 0 : all.plain.get(owners[own]).weight / draws / moves[number];
          for (int k = 0, start = rows[number] * free.size();
              weight != 0 && k < changed.length;
              k++) {
            sums[start + changed[k]] += weight * changes[changed[k]];
          }
        }
      }
    }
  }
}
