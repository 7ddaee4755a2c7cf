package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.TypeDistribution;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;

/**
 * Stretches of types, on each of which one agent keeps one set, and the expectations of formulas
 * over them.
 *
 * <p>Stretches are cut where a comparison changes. A sum of powers of the type then has a closed
 * form, and anything else is smooth enough for Gauss's rule.
 */
public final class Stretches {
  /** Gauss's rule of six points on [-1, 1]: the positive nodes, and their weights. */
  private static final double[] NODES = {0.2386191860831969, 0.6612093864662645, 0.932469514203152};

  private static final double[] WEIGHTS = {
    0.467913934572691, 0.3607615730481386, 0.1713244923791704
  };

  /** The width of one use of the rule, in standard draws, and how many more a tail may have. */
  static final double WIDTH = 0.5;

  private static final int MOST_PANELS = 48;

  final TypeLaw law;

  /**
   * For each stretch: its row among the sets, its ends as standard draws, and its share of the
   * types.
   */
  final int[] rows;

  final double[] from;
  final double[] to;
  private final double[] mass;

  /**
   * Along policies, the cutoffs as the payoff's own power of the type, which spares a logarithm and
   * a power in each stretch.
   */
  private @Nullable Levels levels;

  /** The type to a power: by set, at its two cutoffs; and by stretch, somewhere inside. */
  private static final class Levels {
    final double power;
    final double[] low;
    final double[] high;
    final double[] inside;

    Levels(double power, double[] low, double[] high, double[] inside) {
      this.power = power;
      this.low = low;
      this.high = high;
      this.inside = inside;
    }
  }

  /** Takes, for each set, the standard draws between which it is chosen. */
  public static Stretches of(TypeLaw law, double[] from, double[] to) {
    int[] rows = new int[from.length];
    int count = 0;
    for (int row = 0; row < from.length; row++) {
      rows[count] = row;
      count += from[row] < to[row] ? 1 : 0;
    }
    Stretches all = new Stretches(law, count);
    double above = 0;
    for (int at = 0; at < count; at++) {
      double first = at > 0 && from[rows[at]] == all.to[at - 1] ? above : law.tail(from[rows[at]]);
      above = law.tail(to[rows[at]]);
      all.set(at, rows[at], from[rows[at]], to[rows[at]], first - above);
    }
    return all;
  }

  /**
   * Returns the stretches of a frame's sets, which lie along policies. A cutoff is where two sets'
   * lines cross, so it moves with the model's numbers without a new search.
   */
  public static Stretches along(Frame frame, Scaling scaling, TypeLaw law) {
    Sets sets = Objects.requireNonNull(frame.sets);
    Frame atOne = frame.atOne();
    double[] slopes = atOne.numbers(scaling.slope());
    double[] rests = atOne.numbers(scaling.rest());
    double[] from = new double[frame.size];
    double[] to = new double[frame.size];
    double[] low = new double[frame.size];
    double[] high = new double[frame.size];
    double power = scaling.power();
    double first = law.drawOfLog(Double.NEGATIVE_INFINITY);
    double last = law.drawOfLog(Double.POSITIVE_INFINITY);
    double least = Math.pow(law.at(first), power);
    double most = Math.pow(law.at(last), power);
    for (int row = 0; row < frame.size; row++) {
      boolean follows = row > 0 && sets.agentOf(row - 1) == sets.agentOf(row);
      from[row] = follows ? to[row - 1] : first;
      low[row] = follows ? high[row - 1] : least;
      to[row] = last;
      high[row] = most;
      if (row + 1 < frame.size
          && sets.agentOf(row + 1) == sets.agentOf(row)
          && slopes[row + 1] > slopes[row]) {
        double crossing =
            Math.max(0, rests[row] - rests[row + 1]) / (slopes[row + 1] - slopes[row]);
        to[row] = Math.max(from[row], law.drawOfLog(Math.log(crossing) / power));
        high[row] = Math.max(low[row], Math.min(most, crossing));
      }
    }
    Stretches all = of(law, from, to);
    if (least > 1e-290 && least < 1e290) {
      double[] inside = new double[all.size()];
      for (int at = 0; at < inside.length; at++) {
        inside[at] = Math.min((low[all.rows[at]] + high[all.rows[at]]) / 2, 2 * low[all.rows[at]]);
      }
      all.levels = new Levels(power, low, high, inside);
    }
    return all;
  }

  /**
   * Tells whether a stretch might hold the type whose given power is a / b, from its cutoffs alone.
   */
  boolean mayHold(int at, double power, double a, double b) {
    Levels known = levels;
    if (known == null || Math.abs(power) != known.power) {
      return true;
    }
    double above = Math.abs(power > 0 ? a : b);
    double below = Math.abs(power > 0 ? b : a);
    return above >= below * known.low[rows[at]] && !(above > below * known.high[rows[at]]);
  }

  private Stretches(TypeLaw law, int count) {
    this.law = law;
    rows = new int[count];
    from = new double[count];
    to = new double[count];
    mass = new double[count];
  }

  /**
   * The pieces into which two policies of the same agents cut the types.
   *
   * @param own each piece's set under the first
   * @param others and under the second
   */
  public record Overlay(Stretches pieces, Sets own, Sets others) {}

  /** Lays these, of some sets, over the stretches of other sets. */
  public Overlay over(Sets sets, Stretches other, Sets others, int units) {
    Sets first = new Sets(units, size());
    Sets second = new Sets(units, size());
    DoubleStream.Builder starts = DoubleStream.builder();
    DoubleStream.Builder ends = DoubleStream.builder();
    for (int a = 0, b = 0; a < size() && b < other.size(); ) {
      int agent = sets.agentOf(rows[a]);
      first.add(agent, BitSet.valueOf(sets.bitsOf(rows[a])));
      second.add(agent, BitSet.valueOf(others.bitsOf(other.rows[b])));
      double end = Math.min(to[a], other.to[b]);
      starts.add(Math.max(from[a], other.from[b]));
      ends.add(end);
      a += to[a] == end ? 1 : 0;
      b += other.to[b] == end ? 1 : 0;
    }
    return new Overlay(of(law, starts.build().toArray(), ends.build().toArray()), first, second);
  }

  /** Returns how many there are. */
  public int size() {
    return rows.length;
  }

  private void set(int at, int row, double start, double end, double share) {
    rows[at] = row;
    from[at] = start;
    to[at] = end;
    mass[at] = share;
    if (levels != null) {
      levels.inside[at] = Math.pow(law.at(inside(at)), levels.power);
    }
  }

  Frame at(Frame sets, int[] own, double[] draws) {
    double[] types = new double[draws.length];
    for (int at = 0; at < types.length; at++) {
      types[at] = law.at(draws[at]);
    }
    return sets.withTypes(own, types);
  }

  /** Returns these cut at some draws, and takes for each the stretch that it lies in, in order. */
  Stretches cutAt(int[] owners, double[] cuts) {
    if (cuts.length == 0) {
      return this;
    }
    Stretches pieces = new Stretches(law, rows.length + cuts.length);
    Levels known = levels;
    pieces.levels =
        known == null
            ? null
            : new Levels(known.power, known.low, known.high, new double[pieces.size()]);
    int done = 0;
    for (int cut = 0; cut < cuts.length; ) {
      int old = owners[cut];
      int first = cut;
      while (cut < cuts.length && owners[cut] == old) {
        cut++;
      }
      copy(done, old, pieces, done + first);
      done = old + 1;
      Arrays.sort(cuts, first, cut);
      for (int next = first; next <= cut; next++) {
        double start = next == first ? from[old] : cuts[next - 1];
        double end = next == cut ? to[old] : cuts[next];
        pieces.set(old + next, rows[old], start, end, law.tail(start) - law.tail(end));
      }
    }
    copy(done, rows.length, pieces, done + cuts.length);
    return pieces;
  }

  private void copy(int start, int end, Stretches target, int place) {
    System.arraycopy(rows, start, target.rows, place, end - start);
    System.arraycopy(from, start, target.from, place, end - start);
    System.arraycopy(to, start, target.to, place, end - start);
    System.arraycopy(mass, start, target.mass, place, end - start);
    if (levels != null && target.levels != null) {
      System.arraycopy(levels.inside, start, target.levels.inside, place, end - start);
    }
  }

  /** Returns these cut so that none is wider than this, in standard draws. */
  public Stretches noWiderThan(double width) {
    IntStream.Builder owners = IntStream.builder();
    DoubleStream.Builder cuts = DoubleStream.builder();
    for (int at = 0; at < rows.length; at++) {
      for (double cut = (Math.floor(from[at] / width) + 1) * width; cut < to[at]; cut += width) {
        owners.add(at);
        cuts.add(cut);
      }
    }
    return cutAt(owners.build().toArray(), cuts.build().toArray());
  }

  private double inside(int at) {
    return Math.min((from[at] + to[at]) / 2, from[at] + 1);
  }

  /** Returns a frame with one type inside each stretch. */
  public Frame insideEach(Frame sets) {
    return levels == null
        ? at(sets, rows, Grids.vector(rows.length, this::inside))
        : sets.withTypes(rows, levels.inside, levels.power);
  }

  /** Returns each stretch's share of the types, times its set's weight. */
  public double[] weights(double[] bySet) {
    double[] weights = new double[rows.length];
    for (int at = 0; at < weights.length; at++) {
      weights[at] = bySet[rows[at]] * mass[at];
    }
    return weights;
  }

  /** Returns each set's weight, times its share of the types. */
  public double[] bySet(double[] bySet) {
    return ofSets(weights(bySet), bySet.length);
  }

  private double[] ofSets(double[] byStretch, int count) {
    double[] sums = new double[count];
    for (int at = 0; at < rows.length; at++) {
      sums[rows[at]] += byStretch[at];
    }
    return sums;
  }

  /**
   * Returns each of a formula's numbers, integrated over the stretches of a frame's sets, and
   * summed with those sets' weights.
   */
  public double[] total(Definition formula, Frame sets, double[] bySet, Ledger ledger) {
    double[] sums = new double[ledger.size(formula)];
    if (rows.length == 0) {
      return sums;
    }
    if (!formula.hasType()) {
      return ledger.total(sets, formula, bySet(bySet));
    }
    Stretches pieces = this;
    List<List<Definition>> steps = Steps.within(formula);
    for (List<Definition> sides : steps) {
      pieces = Steps.cut(pieces, sets, sides);
    }
    Optional<Map<Split.Factor, Node>> powers = new Split(List.of("z"), sets, true).of(formula.body);
    if (powers.isPresent()) {
      pieces.addPowers(formula, powers.get(), !steps.isEmpty(), sets, bySet, ledger, sums);
    } else {
      pieces.noWiderThan(WIDTH).addByRule(formula, sets, bySet, ledger, sums);
      if (!law.isBounded()) {
        addTail(formula, sets, bySet, ledger, law.drawOf(Double.POSITIVE_INFINITY), sums);
      }
      addTail(formula, sets, bySet, ledger, law.pareto() ? -1 : law.drawOf(0), sums);
    }
    return sums;
  }

  /**
   * Where nothing steps, each part is taken at a type of 1, and otherwise at one inside each
   * stretch.
   */
  private void addPowers(
      Definition formula,
      Map<Split.Factor, Node> parts,
      boolean hasSteps,
      Frame sets,
      double[] bySet,
      Ledger ledger,
      double[] sums) {
    TypeDistribution types = law.distribution();
    Frame frame = hasSteps ? insideEach(sets) : sets.atOne();
    double last = law.drawOf(Double.POSITIVE_INFINITY);
    double first = law.pareto() ? Double.NaN : law.drawOf(0);
    // Of powers whose means are infinite, the highest decides the sign.
    for (Split.Factor factor :
        parts.keySet().stream()
            .sorted(Comparator.comparing(own -> -own.powers().get(0)))
            .toList()) {
      double power = factor.powers().get(0);
      double[] inside =
          power == 0 || !hasSteps
              ? Grids.filled(rows.length, 1)
              : frame.typeTo(power).spread(rows.length);
      double[] weights =
          power == 0
              ? weights(bySet)
              : Grids.vector(
                  rows.length,
                  at ->
                      bySet[rows[at]] == 0
                          ? 0
                          : bySet[rows[at]]
                              * types.moment(
                                  power,
                                  from[at] == first ? 0 : law.at(from[at]),
                                  to[at] == last ? Double.POSITIVE_INFINITY : law.at(to[at]))
                              / inside[at]);
      double[] part =
          ledger.total(
              frame,
              formula.with(Objects.requireNonNull(parts.get(factor))),
              hasSteps ? weights : ofSets(weights, bySet.length));
      Arrays.setAll(sums, at -> Double.isInfinite(sums[at]) ? sums[at] : sums[at] + part[at]);
    }
  }

  /**
   * Goes on past the last draw that has any weight, in case the formula grows as fast as that
   * falls. A power law then leaves a geometric series.
   */
  private void addTail(
      Definition formula, Frame sets, double[] bySet, Ledger ledger, double edge, double[] sums) {
    int[] own =
        IntStream.range(0, rows.length)
            .filter(at -> (edge > 0 ? to : from)[at] == edge)
            .map(at -> rows[at])
            .toArray();
    double[] before = new double[sums.length];
    for (int panel = 0; own.length > 0 && panel <= MOST_PANELS; panel++) {
      Stretches next = new Stretches(law, own.length);
      double start = edge > 0 ? edge + panel * WIDTH : edge - (panel + 1) * WIDTH;
      IntStream.range(0, own.length).forEach(at -> next.set(at, own[at], start, start + WIDTH, 0));
      double[] part = new double[sums.length];
      next.addByRule(formula, sets, bySet, ledger, part);
      if (IntStream.range(0, part.length)
          .noneMatch(at -> Math.abs(part[at]) > 1e-16 * Math.abs(sums[at]))) {
        return;
      }
      for (int at = 0; at < part.length; at++) {
        double ratio = panel < MOST_PANELS || part[at] == 0 ? 0 : part[at] / before[at];
        sums[at] += part[at] / (ratio > 1 - 1e-9 ? 0 : 1 - ratio);
      }
      before = part;
    }
  }

  private void addByRule(
      Definition formula, Frame sets, double[] bySet, Ledger ledger, double[] sums) {
    for (int point = 0; point < 2 * NODES.length; point++) {
      double node = point % 2 == 0 ? NODES[point / 2] : -NODES[point / 2];
      double weight = WEIGHTS[point / 2];
      double[] draws =
          Grids.vector(rows.length, at -> (from[at] + to[at] + node * (to[at] - from[at])) / 2);
      Kernel.add(
          sums,
          1,
          ledger.total(
              at(sets, rows, draws),
              formula,
              Grids.vector(
                  rows.length,
                  at ->
                      bySet[rows[at]] * weight * (to[at] - from[at]) / 2 * law.density(draws[at]))),
          sums);
    }
  }
}
