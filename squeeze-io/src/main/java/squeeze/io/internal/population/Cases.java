package squeeze.io.internal.population;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Interaction;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Definition;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Node;
import squeeze.io.internal.language.Scaling;
import squeeze.io.internal.language.Sets;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.language.Statistic;
import squeeze.io.internal.language.Stretches;

/**
 * Sums statistics over one chunk of the cases, each an agent under a draw.
 *
 * <p>Cases are dealt into groups, each stratified by itself, whose spread gives the simulation
 * error. Where the payoff scales with a type that has a distribution, each case's policy is
 * integrated over that.
 */
public final class Cases implements ChunkWork {
  /** More groups measure the error better, and fewer are better stratified. */
  public static final int MOST_GROUPS = 32;

  /**
   * A chunk has about this many units in all its cases, which keeps its arrays in the processor's
   * cache.
   */
  private static final int UNITS_IN_A_CHUNK = 4096;

  public final int groups;
  public final long draws;
  public final long count;

  /**
   * Whether types are integrated, which makes the statistics continuous; and whether anything is
   * drawn.
   */
  public final boolean isSmooth;

  public final boolean isDrawn;
  public final Subjects subjects;
  final List<Statistic> statistics;
  private final long seed;
  private final int chunkSize;
  private final int chunksInAGroup;
  private final List<Definition> integrands;
  private final Shelf<List<Agent>> drawn = new Shelf<>(Agent::bytes);
  private final Shelf<Chosen> chosen;
  private final Shelf<Stretches> stretches = new Shelf<>(own -> 56L * own.size());
  private final Shelf<FormulaChooser> choosers = new Shelf<>(own -> 0);
  private final Shelf<PolicyChooser> policies = new Shelf<>(own -> 0);
  private final Shelf<Setting> settings = new Shelf<>(own -> 0);
  private final Shelf<Optional<Scaling>> scalings = new Shelf<>(own -> 0);

  /**
   * A chunk's choices, and what has been worked out of them at the numbers that they were made at.
   */
  private static final class Chosen {
    final Choices choices;
    volatile @Nullable Frame frame;

    Chosen(Choices choices) {
      this.choices = choices;
    }
  }

  /**
   * Deals the cases.
   *
   * @param wanted the number of draws for each agent, or 0 for a usual number
   * @param points the numbers at which the payoff must scale with the type, for that to be
   *     integrated
   */
  public Cases(
      Subjects subjects,
      List<Statistic> statistics,
      long seed,
      long wanted,
      int mostGroups,
      List<Given> points) {
    this.subjects = subjects;
    this.statistics = statistics;
    this.seed = seed;
    Formulas formulas = subjects.formulas();
    isSmooth =
        subjects.types().isPresent()
            && formulas.restrictions().stream().noneMatch(Node::hasType)
            && points.stream()
                .allMatch(
                    given -> Scaling.of(formulas.payoff(), formulas.at(given).top).isPresent());
    isDrawn = subjects.hasShocks() || (subjects.types().isPresent() && !isSmooth);
    draws = !isDrawn ? 1 : wanted > 0 ? wanted : Math.max(10, 10_000 / subjects.count());
    count = subjects.cases(draws);
    groups = (int) Math.min(mostGroups, count);
    integrands = statistics.stream().map(Statistic::integrand).toList();
    // However many sets a policy has, no frame of a chunk may have more rows than are allowed.
    double rows =
        integrands.stream().mapToDouble(own -> own.rows(subjects.units())).reduce(1, Math::max)
            * (isSmooth ? subjects.units() + 1 : 1);
    chunkSize =
        (int)
            Math.max(
                1, Math.min((double) UNITS_IN_A_CHUNK / subjects.units(), Frame.MOST_ROWS / rows));
    chunksInAGroup = (int) ((inGroup(0) + chunkSize - 1) / chunkSize);
    chosen = new Shelf<>(own -> own.choices.sets.size() * (80 + subjects.units() / 8L));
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

  private List<Agent> draw(int chunk, Given given) {
    int group = chunk / chunksInAGroup;
    long first = (long) (chunk % chunksInAGroup) * chunkSize;
    List<Agent> agents = new ArrayList<>();
    for (long position = first;
        position < Math.min(first + chunkSize, inGroup(group));
        position++) {
      agents.add(
          subjects.drawn(
              (int) ((position * groups + group) / draws),
              given,
              new Strata(seed, group, position, inGroup(group)),
              !isSmooth));
    }
    return agents;
  }

  @Override
  public double[] answer(Request request, int chunk) {
    List<Agent> agents =
        drawn.get(
            chunk,
            Objects.requireNonNullElse(request.given.fixedCosts(), new double[0]),
            () -> draw(chunk, request.given));
    int width = Arrays.stream(request.wanted).map(own -> statistics.get(own).of.size()).sum();
    if (agents.isEmpty()) {
      return new double
          [1
              + width
              + (request.form == Request.Form.SUMS_AND_SHARES
                  ? subjects.units() + Interaction.values().length
                  : 0)];
    }
    double[][] base = request.chosenAt.numbers();
    double[][] now = request.given.numbers();
    Chosen known = chosen.get(chunk, base, () -> new Chosen(choose(agents, request.chosenAt)));
    Sets sets = known.choices.sets;
    Setting setting =
        settings.get(
            0, request.key(), () -> subjects.formulas().at(request.given, request.statistics));
    Frame frame = Agent.frame(setting, agents).withSets(sets);
    Frame last = known.frame;
    if (last != null) {
      frame.remembering(last);
    }
    double[] weights = sets.spread(Grids.vector(agents.size(), at -> agents.get(at).weight));
    Stretches spans =
        !isSmooth
            ? null
            : stretches.get(
                chunk,
                new double[][][] {base, now},
                () ->
                    Stretches.along(frame, scaling(request.given), subjects.types().orElseThrow()));
    Frame typed = spans == null ? Agent.typed(frame, agents) : frame;
    double[] answer;
    if (request.form == Request.Form.VALUES) {
      double[] values =
          (spans == null ? typed : spans.insideEach(frame))
              .numbers(statistics.get(request.wanted[0]).of);
      double[] masses = spans == null ? weights : spans.weights(weights);
      answer =
          Grids.vector(
              masses.length * (1 + width),
              at ->
                  at % (1 + width) == 0
                      ? masses[at / (1 + width)]
                      : values[at - 1 - at / (1 + width)]);
    } else {
      List<double[]> parts = new ArrayList<>();
      parts.add(new double[] {Grids.sum(agents.size(), at -> agents.get(at).weight)});
      for (int wanted : request.wanted) {
        parts.add(
            spans == null
                ? typed.total(integrands.get(wanted), weights)
                : spans.total(integrands.get(wanted), frame, weights));
      }
      if (request.form == Request.Form.SUMS_AND_SHARES) {
        parts.add(sets.shares(spans == null ? weights : spans.bySet(weights), subjects.units()));
        if (isSmooth) {
          policies(request.chosenAt).prove(agents, known.choices);
        } else {
          chooser(request.chosenAt).prove(agents, known.choices);
        }
        parts.add(
            Stream.of(Interaction.values())
                .mapToDouble(own -> known.choices.interactions.contains(own) ? 1 : 0)
                .toArray());
      }
      answer = parts.stream().flatMapToDouble(Arrays::stream).toArray();
    }
    known.frame = Arrays.deepEquals(base, now) ? frame : last;
    return answer;
  }

  private Scaling scaling(Given given) {
    Formulas formulas = subjects.formulas();
    return scalings
        .get(0, given.numbers(), () -> Scaling.of(formulas.payoff(), formulas.at(given).top))
        .orElseThrow(
            () ->
                formulas
                    .payoff()
                    .site
                    .error(
                        "this scales with one power of z at the starting values, but not at others;"
                            + " start from values that have no such tie"));
  }

  private FormulaChooser chooser(Given given) {
    return choosers.get(0, given.numbers(), () -> subjects.chooser(given));
  }

  private PolicyChooser policies(Given given) {
    return policies.get(0, given.numbers(), () -> chooser(given).policies(scaling(given)));
  }

  private Choices choose(List<Agent> agents, Given given) {
    return isSmooth ? policies(given).choose(agents) : chooser(given).chooseAll(agents);
  }
}
