package squeeze.core.internal.term;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.Range;
import squeeze.core.internal.base.Bits;
import squeeze.core.internal.base.ExactSum;
import squeeze.core.internal.base.Tolerance;
import squeeze.core.internal.search.Box;
import squeeze.core.internal.search.Links;
import squeeze.core.internal.search.Subproblem;
import squeeze.internal.numerics.Grids;

/** Keeps the values of a general part at the two bounding sets, and its ranges between them. */
final class GeneralBox extends Box {
  /** More planes give a tighter bound and a smaller tree. The first box repays them best. */
  private static final int ROUNDS = 4;

  private static final int ROOT_ROUNDS = 16;

  /** A running state gathers rounding, so along a chain it is redone after this many items. */
  private static final int FRESH_EVERY = 16;

  private final General part;
  private final Program program;
  private Program.State atLower;
  private int lowerDate;
  private Program.@Nullable State atUpper;
  private int upperDate = -1;
  private Span[] spans = {};
  private int spansDate = -1;

  /** Where the last plane touched, by item, from which the next one starts. */
  private double @Nullable [] relaxed;

  /** The last guesses of a {@link ProductBound}. */
  double @Nullable [] guesses;

  GeneralBox(General part) {
    super(part);
    this.part = part;
    program = part.program;
    atLower = program.at(ItemSet.empty());
  }

  private GeneralBox(GeneralBox source, int @Nullable [] positions) {
    super(source, positions);
    part = source.part;
    program = source.program;
    atLower = source.atLower;
    lowerDate = source.lowerDate;
    atUpper = source.atUpper;
    upperDate = source.upperDate;
    spans = source.spans;
    spansDate = source.spansDate;
    relaxed = source.relaxed;
    guesses = source.guesses;
  }

  @Override
  protected Box part(int @Nullable [] positions) {
    return new GeneralBox(this, positions);
  }

  private Program.State atLower() {
    if (lowerDate != included) {
      double[] set = program.shares(lower::get);
      atLower = interaction == Interaction.MIXED ? program.at(set) : program.grown(atLower, set);
      lowerDate = included;
    }
    return atLower;
  }

  private Program.State atUpper() {
    Program.State known = atUpper;
    if (known == null || upperDate != excluded) {
      known = program.grown(atLower(), program.shares(upper::get));
      atUpper = known;
      upperDate = excluded;
    }
    return known;
  }

  private Span[] spans() {
    if (spansDate != included + excluded) {
      spans = program.spans(atLower().set, program.shares(upper::get));
      spansDate = included + excluded;
    }
    return spans;
  }

  @Override
  public boolean isFinite() {
    return part.isFinite || Arrays.stream(spans()).allMatch(Span::isFinite);
  }

  @Override
  public double rise(ItemSet set) {
    return part.change(atLower(), beyondLower(set), 1, program.workspace(false));
  }

  @Override
  protected boolean subtractTerms(ItemSet first, ItemSet second, ExactSum sum) {
    program.subtract(first, second, sum);
    return true;
  }

  @Override
  protected double jointTerms(ItemSet set) {
    Program.State state = set.size() == included ? atLower() : program.at(set);
    return interaction == Interaction.MIXED ? program.size(state, spans()) : program.size(state);
  }

  @Override
  public double noise() {
    return interaction == Interaction.MIXED
        ? 4 * Tolerance.ROUNDING * program.size(atLower(), spans())
        : 0;
  }

  @Override
  public double ceiling() {
    return part.isFinite ? Double.POSITIVE_INFINITY : program.ceiling(spans());
  }

  @Override
  protected double[] marginalBounds(boolean fromAbove, int[] items) {
    if (!isFinite()) {
      return Grids.vector(
          items.length, k -> fromAbove ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
    }
    if (interaction != Interaction.MIXED || count == 1) {
      return part.marginals(takenAtUpper(fromAbove) ? atUpper() : atLower(), items);
    }
    Change[] changes = program.workspace(true);
    return Grids.vector(
        items.length,
        k -> {
          Range range = program.spread(items[k], spans(), changes, Tolerance.ROUNDING);
          return fromAbove ? range.to() : range.from();
        });
  }

  @Override
  protected boolean relaxUnderConstraints(Subproblem node) {
    ProductBound bound = part.products == null ? null : new ProductBound(part.products, this, node);
    if (bound == null || !bound.isLinear()) {
      return false;
    }
    bound.run(program.value(atLower()));
    return true;
  }

  /** Links the items whose effects on one row of the sum depend on the set. */
  @Override
  protected void link(Links links) {
    if (!isFinite()) {
      links.joinAll();
      return;
    }
    Change[] changes = program.workspace(true);
    Map<Long, Integer> last = new HashMap<>();
    for (int at = 0; at < count && !links.areWhole(); at++) {
      int own = at;
      program.spread(open[at], spans(), changes, 0);
      program.forEachVarying(
          changes, spans(), row -> last.put(row, links.join(last.getOrDefault(row, -1), own)));
    }
  }

  @Override
  public void chain(int[] items, double[] gains) {
    Program.State exact = atLower();
    Program.State running = exact.copy();
    Change[] changes = program.workspace(false);
    for (int k = 0; k < items.length; k++) {
      int[] item = {items[k]};
      double gain =
          interaction == Interaction.MIXED
              ? Double.NaN
              : program.change(running, General.move(running, item, 1), changes);
      gains[k] = Double.isNaN(gain) ? part.change(running, item, 1, changes) : gain;
      running.set[items[k]] = 1;
      if (Double.isNaN(gain) || k % FRESH_EVERY == FRESH_EVERY - 1 || !commit(changes, running)) {
        exact =
            interaction == Interaction.MIXED
                ? program.at(running.set)
                : program.grown(exact, running.set);
        running = exact.copy();
      }
    }
  }

  /** Moves a state on; false if some value has fallen so far that it lost digits. */
  private static boolean commit(Change[] changes, Program.State state) {
    boolean sound = true;
    for (int node = 0; node < changes.length; node++) {
      double[] values = state.values[node];
      for (int k = 0; k < changes[node].count; k++) {
        int row = changes[node].rows[k];
        double by = changes[node].by[row];
        values[row] += by;
        sound &= Math.abs(values[row]) >= 0.01 * Math.abs(by);
      }
    }
    return sound;
  }

  /**
   * Proposes planes at shares that move towards the relaxed optimum, and their average, which is a
   * plane too.
   */
  @Override
  public void relax(Subproblem node) {
    if (interaction == Interaction.COMPLEMENTS) {
      super.relax(node);
      return;
    }
    if (!isFinite()) {
      return;
    }
    node.propose(
        program.ceiling(spans()) - program.value(atLower()),
        Grids.vector(count, at -> -node.price[at]),
        program.size(atLower()));
    if (part.products != null) {
      new ProductBound(part.products, this, node).run(program.value(atLower()));
      return;
    }
    double[] start = relaxed;
    double[] shares = atLower().set.clone();
    for (int at = 0; at < count; at++) {
      shares[open[at]] = start == null ? 0.5 : start[open[at]];
    }
    int[] possible = Bits.members(upper);
    double[] reduced = new double[count];
    double[] mean = new double[count];
    double meanConstant = 0;
    double size = 0;
    double pace = 1;
    double last = Double.POSITIVE_INFINITY;
    for (int round = 1;
        round <= (node.effort == Subproblem.Effort.USUAL ? ROUNDS : ROOT_ROUNDS)
            && !node.isClosed();
        round++) {
      Plane plane = program.plane(spans(), program.grown(atLower(), shares), possible);
      double constant = plane.constant + lowerSet().sum(plane.slopes) - program.value(atLower());
      // The plane's terms cancel against the value of the lower set.
      size = Math.max(size, Tolerance.PLAIN * (plane.size + program.size(atLower())));
      double weight = 2.0 / (round + 1);
      meanConstant += weight * (constant - meanConstant);
      for (int at = 0; at < count; at++) {
        reduced[at] = plane.slopes[open[at]] - node.price[at];
        mean[at] += weight * (reduced[at] - mean[at]);
      }
      double bound = node.propose(constant, reduced, size);
      node.propose(meanConstant, mean, size);
      pace *= bound < last ? 1.3 : 0.5;
      last = bound;
      for (int at = 0; at < count; at++) {
        // An item's slope moves over about its range of marginals as all shares go from 0 to 1.
        double step =
            pace
                * reduced[at]
                / Math.min(
                    most[at] - least[at], 2 * (Math.abs(reduced[at]) + Math.abs(node.price[at])));
        shares[open[at]] =
            Double.isNaN(step)
                ? shares[open[at]]
                : Math.max(0, Math.min(1, shares[open[at]] + step));
      }
    }
    node.reach(Grids.vector(count, at -> shares[open[at]]));
    relaxed = shares;
  }
}
