package squeeze.io.internal.population;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Interaction;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Block;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Node;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.language.Statistic;

/**
 * What a population does at given numbers: the means and quantiles over some of the groups of its
 * cases, and how they move.
 */
public final class Response implements Responder {
  /** A quantile's share is matched this closely, before one last step of Newton's. */
  private static final double CLOSE = 1e-8;

  /** The statistics at some numbers. */
  public static final class Point {
    public final Given given;
    public final double[][] statistics;

    /** The numbers at which the sets were chosen. */
    private final Given chosenAt;

    /** Of each quantile, the density there: infinite where it is an atom. */
    private final double[][] densities;

    private boolean isUndefined;

    /** Returns a point at which nothing is defined. */
    public static Point undefined(Given given) {
      Point point = new Point(given, given, 0);
      point.isUndefined = true;
      return point;
    }

    private Point(Given given, Given chosenAt, int count) {
      this.chosenAt = chosenAt;
      this.given = given;
      statistics = new double[count][0];
      densities = new double[count][0];
    }

    /** Tells whether its sets are those of other numbers. */
    public boolean isHeld() {
      return !given.equals(chosenAt);
    }

    /** Tells whether every agent's payoff, and every quantile, is defined. */
    public boolean isDefined() {
      return !isUndefined;
    }
  }

  private final Cases cases;
  private final Machines machines;
  private final List<Statistic> wanted;
  private final int firstGroup;
  private final int groups;
  private final int[] chunks;

  /** In a scenario: the baseline, and whether agents keep its sets. */
  private @Nullable Point baseline;

  private boolean holdsSets;
  private boolean isRough;

  /** Makes the response of all the cases, and takes the statistics that its points are to have. */
  public Response(Cases cases, Machines machines, List<Statistic> wanted) {
    this(cases, machines, wanted, 0, cases.groups);
  }

  private Response(
      Cases cases, Machines machines, List<Statistic> wanted, int firstGroup, int groups) {
    this.cases = cases;
    this.machines = machines;
    this.wanted = wanted;
    this.firstGroup = firstGroup;
    this.groups = groups;
    chunks = cases.chunks(firstGroup, firstGroup + groups);
  }

  private Response copy(List<Statistic> some, int first, int count) {
    Response copy = new Response(cases, machines, some, first, count);
    copy.baseline = baseline;
    copy.holdsSets = holdsSets;
    copy.isRough = isRough;
    return copy;
  }

  @Override
  public Cases cases() {
    return cases;
  }

  @Override
  public int groups() {
    return groups;
  }

  @Override
  public Response part(int first, int count) {
    return copy(wanted, first, count);
  }

  /** Returns the same with other statistics, among which must be any that they contain. */
  public Response of(List<Statistic> others) {
    return copy(others, firstGroup, groups);
  }

  /** Returns the same without the proofs of policies that do not scale. */
  public Response rough() {
    Response copy = of(wanted);
    copy.isRough = true;
    return copy;
  }

  /** Returns the response in a scenario of a baseline, whose sets the agents may be held to. */
  public Response against(Point before, boolean keepsSets) {
    Response copy = of(wanted);
    copy.baseline = before;
    copy.holdsSets = keepsSets;
    return copy;
  }

  @Override
  public Point at(Given given, @Nullable Point near) {
    return new Pass(given, given, near, false).run();
  }

  @Override
  public Point beside(Point base, Given given) {
    return cases.isSmooth ? new Pass(given, base.chosenAt, base, true).run() : at(given, base);
  }

  @Override
  public Point holding(Point base, Given given) {
    return new Pass(given, base.chosenAt, base, false).run();
  }

  /** Returns the formulas at some numbers and statistics. */
  public Setting setting(Given given, double[][] statistics) {
    Formulas formulas = cases.subjects.formulas();
    Setting own = formulas.at(given, statistics);
    return baseline == null ? own : own.against(formulas.at(baseline.given, baseline.statistics));
  }

  private Request request(Given given, Given chosenAt, List<Statistic> some) {
    Request request = new Request(given, chosenAt);
    request.isRough = isRough;
    request.wanted = some.stream().mapToInt(statistic -> statistic.number).toArray();
    if (baseline != null && (holdsSets || some.stream().anyMatch(Node::usesBaseline))) {
      request.baseline = baseline.given;
      request.baselineStatistics = baseline.statistics;
      request.holdsSets = holdsSets;
    }
    return request;
  }

  /**
   * Returns each group's weight, its sums of the statistics, which must be plain means, its weight
   * on each unit, and a count for each {@link Interaction}.
   */
  public double[][] byGroup(Given given) {
    Request request = request(given, given, wanted);
    request.form = Request.Form.SUMS_AND_SHARES;
    request.isStrict = true;
    int each = chunks.length / groups;
    double[] all =
        machines.combined(
            request,
            chunks,
            answers ->
                IntStream.range(0, groups)
                    .mapToObj(
                        group -> Machines.sum(answers.subList(group * each, (group + 1) * each)))
                    .flatMapToDouble(Arrays::stream)
                    .toArray());
    return Grids.matrix(
        groups, all.length / groups, (group, at) -> all[group * (all.length / groups) + at]);
  }

  /**
   * Returns, for each number of some blocks, the derivatives of the statistics, laid end to end.
   * The sets stay and the cutoffs move, so it takes one pass and no search. {@link Formulas#traces}
   * must allow each block.
   */
  public double[][] slopes(Point base, List<Block> blocks) {
    Given given = base.given;
    for (Block block : blocks) {
      given = block.set(given, block.in(given));
    }
    Request request = request(given, base.chosenAt, wanted);
    request.form = Request.Form.SLOPES;
    request.traced = blocks.stream().map(block -> block.key).toArray(String[]::new);
    request.isStrict = true;
    int count = blocks.stream().mapToInt(block -> block.size).sum();
    double[] all =
        machines.afresh(
            request, chunks, answers -> new Averages(cases, wanted, count).of(chunks, answers));
    return Grids.matrix(count, all.length / count, (number, at) -> all[at * count + number]);
  }

  /**
   * What agents choose, in all.
   *
   * @param shares of agents, by unit
   * @param unproved the number of cases whose policy is not proved
   */
  public record Summary(List<Double> shares, long unproved) {}

  /** Returns what agents choose at some numbers. */
  public Summary summary(Given given) {
    Request request = request(given, given, List.of());
    request.form = Request.Form.SHARES;
    request.isStrict = true;
    double[] sums = machines.sum(request, chunks);
    return new Summary(
        IntStream.range(1, sums.length - 1).mapToObj(at -> sums[at] / sums[0]).toList(),
        (long) sums[sums.length - 1]);
  }

  private final class Pass {
    private final Point point;
    private final Given chosenAt;
    private final @Nullable Point near;
    private final boolean isLinear;

    Pass(Given given, Given chosenAt, @Nullable Point near, boolean isLinear) {
      point = new Point(given, chosenAt, cases.statistics.size());
      this.chosenAt = chosenAt;
      this.near = near;
      this.isLinear = isLinear;
    }

    /**
     * Each quantile is found after the means within it, and all other means share the last pass.
     */
    Point run() {
      List<Statistic> waiting = new ArrayList<>();
      for (Statistic statistic :
          wanted.stream().sorted(Comparator.comparingInt(own -> own.stage)).toList()) {
        if (waiting.stream().anyMatch(statistic::contains)) {
          average(waiting);
        }
        if (statistic.share == null) {
          waiting.add(statistic);
        } else if (!point.isUndefined) {
          quantile(
              statistic, cases.subjects.formulas().at(point.given).top.numbers(statistic.share));
        }
      }
      average(waiting);
      return point;
    }

    private Request asking(List<Statistic> some) {
      Request request = request(point.given, chosenAt, some);
      request.statistics = point.statistics.clone();
      request.isStrict = near == null;
      return request;
    }

    private double[] means(List<Statistic> some) {
      double[] means =
          point.isUndefined
              ? new double[0]
              : machines.combined(
                  asking(some),
                  chunks,
                  answers -> new Averages(cases, some, 1).of(chunks, answers));
      point.isUndefined = means.length == 0;
      return point.isUndefined
          ? Grids.filled(some.stream().mapToInt(Statistic::size).sum(), Double.NaN)
          : means;
    }

    private void average(List<Statistic> some) {
      double[] means = some.isEmpty() ? new double[0] : means(some);
      int at = 0;
      for (Statistic statistic : some) {
        point.statistics[statistic.number] = Arrays.copyOfRange(means, at, at + statistic.size());
        at += statistic.size();
      }
      some.clear();
    }

    private void quantile(Statistic statistic, double[] shares) {
      if (!Arrays.stream(shares).allMatch(share -> share > 0 && share < 1)) {
        throw statistic.site.error("the share of a quantile must lie between 0 and 1");
      }
      int own = statistic.number;
      UnaryOperator<double[]> below =
          values -> {
            point.statistics[own] = values;
            return means(List.of(statistic));
          };
      boolean isContinuous = cases.isSmooth && statistic.of.hasType();
      boolean isWarm =
          isContinuous
              && near != null
              && Arrays.stream(near.densities[own]).allMatch(Double::isFinite);
      if (isWarm && isLinear && near != null) {
        Point base = near;
        double[] found = below.apply(base.statistics[own]);
        point.statistics[own] =
            Grids.vector(
                shares.length,
                at ->
                    base.statistics[own][at] - (found[at] - shares[at]) / base.densities[own][at]);
        return;
      }
      Quantiles search =
          isWarm && near != null
              ? new Quantiles(shares, near.statistics[own], near.densities[own])
              : null;
      if (search == null || !search.run(below, CLOSE, 12)) {
        Request request = asking(List.of(statistic));
        request.statistics[own] = new double[0];
        request.form = Request.Form.VALUES;
        double[] listed =
            machines.combined(request, chunks, answers -> Quantiles.of(answers, shares));
        point.isUndefined |= listed.length == 0;
        search =
            new Quantiles(
                shares,
                point.isUndefined ? shares : listed,
                Grids.vector(shares.length, at -> Double.POSITIVE_INFINITY));
        if (isContinuous && !point.isUndefined) {
          point.isUndefined = !search.run(below, CLOSE, 200);
        }
      }
      point.statistics[own] = search.values;
      point.densities[own] = search.densities;
    }
  }
}
