package squeeze.io.internal.population;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.Interaction;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Cutoffs;
import squeeze.io.internal.language.Definition;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Ledger;
import squeeze.io.internal.language.Node;
import squeeze.io.internal.language.Scaling;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.language.Statistic;
import squeeze.io.internal.language.Stretches;
import squeeze.io.internal.language.Tape;
import squeeze.io.internal.population.Choosing.Conduct;

/**
 * Sums statistics over one chunk of the cases, each an agent under a draw.
 *
 * <p>Cases are dealt into groups, each stratified by itself, whose spread gives the simulation
 * error. Where the type has a distribution, and the payoff scales with it or there are equations to
 * solve, each case's policy is integrated over that.
 */
public final class Cases implements ChunkWork {
  /** More groups measure the error better, and fewer are better stratified. */
  public static final int MOST_GROUPS = 32;

  /**
   * A chunk has about this many units in all its cases, which keeps its arrays in the processor's
   * cache.
   */
  private static final int UNITS_IN_A_CHUNK = 4096;

  /** And unless it has one case, at most about this many rows in any frame. */
  private static final double ROWS_IN_A_CHUNK = 2e6;

  public final int groups;
  public final long draws;
  public final long count;

  /**
   * Whether types are integrated, which makes the statistics continuous; and whether anything is
   * drawn.
   */
  public final boolean isSmooth;

  public final boolean isDrawn;

  /**
   * Whether types are integrated over policies that do not scale, whose proof is slow and may fail.
   */
  public final boolean isCurved;

  /** Whether any mean is of one agent. */
  public final boolean isByAgent;

  public final Subjects subjects;
  final List<Statistic> statistics;
  private final long seed;
  private final int chunkSize;
  private final int chunksInAGroup;
  private final List<Definition> integrands;
  private final Choosing choosing;
  private final Choosing before;
  private final Shelf<Setting> settings = new Shelf<>(own -> 0);

  /**
   * Deals the cases.
   *
   * @param asked the statistics that requests may want
   * @param wanted the number of draws for each agent, or 0 for a usual number
   * @param points the numbers at which the payoff must scale with the type, for that to be
   *     integrated
   */
  public Cases(
      Subjects subjects,
      List<Statistic> asked,
      long seed,
      long wanted,
      int mostGroups,
      List<Given> points) {
    this.subjects = subjects;
    statistics = subjects.formulas().statistics();
    this.seed = seed;
    Formulas formulas = subjects.formulas();
    boolean hasPolicies =
        subjects.types().isPresent()
            && formulas.players.isEmpty()
            && formulas.problem.restrictions().stream().noneMatch(Node::hasType);
    boolean scales =
        hasPolicies
            && points.stream()
                .allMatch(
                    given -> Scaling.of(formulas.payoff(), formulas.at(given).top).isPresent());
    // Equations need continuous means, which is worth a slower policy on each of fewer draws.
    isCurved = hasPolicies && !scales && formulas.closure.hasEquationsOrAggregates();
    isSmooth = scales || isCurved;
    isDrawn = subjects.hasShocks() || (subjects.types().isPresent() && !isSmooth);
    draws =
        !isDrawn
            ? 1
            : wanted > 0 ? wanted : Math.max(10, (isCurved ? 100 : 10_000) / subjects.count());
    count = subjects.cases(draws);
    // A group that is to stand for the whole needs some draws of every agent that is named.
    isByAgent = asked.stream().anyMatch(own -> own.whose != null);
    groups = (int) Math.min(mostGroups, isByAgent && isDrawn ? draws : count);
    integrands = statistics.stream().map(Statistic::integrand).toList();
    // A policy seldom has more sets than there are units.
    double rows =
        asked.stream().mapToDouble(own -> own.of.rows(subjects.units())).reduce(1, Math::max)
            * (isSmooth ? subjects.units() + (isCurved ? 200 : 1) : 1);
    chunkSize =
        (int)
            Math.max(
                1, Math.min((double) UNITS_IN_A_CHUNK / subjects.units(), ROWS_IN_A_CHUNK / rows));
    chunksInAGroup = (int) ((inGroup(0) + chunkSize - 1) / chunkSize);
    choosing = new Choosing(subjects, isSmooth, isCurved);
    before = new Choosing(subjects, isSmooth, isCurved);
  }

  /** Returns the share of the cases that lack an equilibrium, from {@link Response#byGroup}. */
  public double lacking(double[][] sums) {
    double weight = Grids.sum(sums.length, group -> sums[group][0]);
    double share =
        1 - weight / draws / Grids.sum(subjects.count(), agent -> subjects.plain(agent).weight);
    return share < 1e-12 ? 0 : share;
  }

  private long inGroup(int group) {
    return (count - group + groups - 1) / groups;
  }

  @Override
  public int chunks() {
    return groups * chunksInAGroup;
  }

  /** Returns the chunks of the groups from one up to another. */
  int[] chunks(int from, int to) {
    return IntStream.range(from * chunksInAGroup, to * chunksInAGroup).toArray();
  }

  /** Returns the agent of each of a chunk's cases. They never fall. */
  int[] agentsOf(int chunk) {
    int group = chunk / chunksInAGroup;
    long first = (long) (chunk % chunksInAGroup) * chunkSize;
    int[] agents = new int[(int) Math.max(0, Math.min(chunkSize, inGroup(group) - first))];
    Arrays.setAll(agents, at -> (int) (((first + at) * groups + group) / draws));
    return agents;
  }

  private List<Agent> draw(int chunk, Given given) {
    int group = chunk / chunksInAGroup;
    long position = (long) (chunk % chunksInAGroup) * chunkSize;
    List<Agent> agents = new ArrayList<>();
    for (int agent : agentsOf(chunk)) {
      agents.add(
          subjects.drawn(
              agent, given, new Strata(seed, group, position++, inGroup(group)), !isSmooth));
    }
    return agents;
  }

  /** Returns a ledger with an account for each of a chunk's agents, in order. */
  private Ledger byAgent(int chunk) {
    int[] agents = agentsOf(chunk);
    int[] accounts = new int[agents.length];
    for (int at = 1; at < agents.length; at++) {
      accounts[at] = accounts[at - 1] + (agents[at] == agents[at - 1] ? 0 : 1);
    }
    return new Ledger(accounts, accounts[agents.length - 1] + 1);
  }

  private Setting setting(Request request) {
    Formulas formulas = subjects.formulas();
    Setting own = formulas.at(request.given, request.statistics).tracing(List.of(request.traced));
    return request.baseline == null
        ? own
        : own.against(formulas.at(request.baseline, request.baselineStatistics));
  }

  private Conduct conduct(Request request, int chunk, List<Agent> agents) {
    Setting setting = settings.get(0, request.key(), () -> setting(request));
    Setting baseline = setting.baseline;
    if (baseline == null) {
      return choosing.at(chunk, agents, setting, request.chosenAt, request.isRough);
    }
    Conduct was =
        before.at(
            chunk,
            before.agents(chunk, baseline.given, () -> draw(chunk, baseline.given)),
            baseline,
            baseline.given,
            false);
    return request.holdsSets
        ? Choosing.held(agents, setting, was)
        : choosing.paired(
            choosing.at(chunk, agents, setting, request.chosenAt, request.isRough), was);
  }

  @Override
  public double[] answer(Request request, int chunk) {
    List<Agent> agents = choosing.agents(chunk, request.given, () -> draw(chunk, request.given));
    if (agents.isEmpty()) {
      int depth = Math.max(1, setting(request).tracedSize());
      return new double
          [1
              + Arrays.stream(request.wanted)
                  .mapToObj(statistics::get)
                  .mapToInt(own -> own.whose == null ? depth * own.size() : 0)
                  .sum()
              + (request.form == Request.Form.SHARES ? subjects.units() + 1 : 0)
              + (request.form == Request.Form.SUMS_AND_SHARES
                  ? subjects.units() + Interaction.values().length
                  : 0)];
    }
    Conduct conduct = conduct(request, chunk, agents);
    BitSet lacking = conduct.chosen().choices.lacking;
    double[] weights =
        conduct
            .sets()
            .spread(Grids.vector(agents.size(), at -> lacking.get(at) ? 0 : agents.get(at).weight));
    double[] answer =
        request.form == Request.Form.VALUES
            ? values(request, agents, conduct, weights)
            : sums(request, chunk, agents, conduct, weights);
    if (request.baseline == null
        && request.traced.length == 0
        && Arrays.deepEquals(request.chosenAt.numbers(), request.given.numbers())) {
      conduct.chosen().frame = conduct.frame();
    }
    return answer;
  }

  private double[] values(Request request, List<Agent> agents, Conduct conduct, double[] weights) {
    Stretches spans = conduct.spans();
    Definition of = statistics.get(request.wanted[0]).of;
    int width = 1 + of.size();
    double[] values =
        (spans == null ? Agent.typed(conduct.frame(), agents) : spans.insideEach(conduct.frame()))
            .numbers(of);
    double[] masses = spans == null ? weights : spans.weights(weights);
    return Grids.vector(
        masses.length * width,
        at -> at % width == 0 ? masses[at / width] : values[at - 1 - at / width]);
  }

  private double[] sums(
      Request request, int chunk, List<Agent> agents, Conduct conduct, double[] weights) {
    Stretches spans = conduct.spans();
    Frame frame = spans == null ? Agent.typed(conduct.frame(), agents) : conduct.frame();
    List<double[]> parts = new ArrayList<>();
    BitSet lacking = conduct.chosen().choices.lacking;
    parts.add(
        new double[] {Grids.sum(agents.size(), at -> lacking.get(at) ? 0 : agents.get(at).weight)});
    List<Ledger> ledgers =
        Arrays.stream(request.wanted)
            .mapToObj(
                wanted -> statistics.get(wanted).whose == null ? Ledger.COMMON : byAgent(chunk))
            .toList();
    Tape tape =
        request.form != Request.Form.SLOPES
            ? null
            : new Tape(
                IntStream.range(0, ledgers.size())
                    .map(k -> ledgers.get(k).size(integrands.get(request.wanted[k])))
                    .sum(),
                conduct.frame().setting.tracedSize());
    Cutoffs cutoffs =
        tape == null || spans == null || request.holdsSets
            ? null
            : new Cutoffs(spans, frame, subjects.formulas().payoff());
    for (int k = 0, place = 0; k < ledgers.size(); k++) {
      Definition formula = integrands.get(request.wanted[k]);
      Ledger ledger = tape == null ? ledgers.get(k) : ledgers.get(k).on(tape, place);
      // One agent's mean does not depend on its weight, which may be 0.
      double[] own =
          statistics.get(request.wanted[k]).whose == null
              ? weights
              : Grids.vector(weights.length, at -> lacking.get(at) ? 0 : 1);
      parts.add(
          spans == null
              ? ledger.total(frame, formula, own)
              : spans.total(formula, frame, own, ledger));
      if (cutoffs != null) {
        cutoffs.note(formula, own, ledger);
      }
      place += ledger.size(formula);
    }
    if (tape != null) {
      return joined(List.of(parts.get(0), tape.derivatives()));
    }
    if (request.form != Request.Form.SUMS) {
      parts.add(
          conduct.sets().shares(spans == null ? weights : spans.bySet(weights), subjects.units()));
    }
    if (request.form == Request.Form.SHARES) {
      parts.add(new double[] {conduct.chosen().choices.unproved.cardinality()});
    } else if (request.form == Request.Form.SUMS_AND_SHARES) {
      Set<Interaction> seen = choosing.interactions(agents, conduct, request.chosenAt);
      parts.add(
          Stream.of(Interaction.values()).mapToDouble(own -> seen.contains(own) ? 1 : 0).toArray());
    }
    return joined(parts);
  }

  private static double[] joined(List<double[]> parts) {
    double[] all = new double[parts.stream().mapToInt(part -> part.length).sum()];
    int at = 0;
    for (double[] part : parts) {
      System.arraycopy(part, 0, all, at, part.length);
      at += part.length;
    }
    return all;
  }
}
