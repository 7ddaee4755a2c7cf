package squeeze.internal.games;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Bounds;
import squeeze.core.ItemSet;
import squeeze.core.Range;

/**
 * Finds all pure equilibria of a game, by squeezing all movers at once and branching.
 *
 * <p>If a unit's marginal is positive on a whole box of profiles, and its owner is always free to
 * add it, then every equilibrium in the box has it; and likewise if it is negative. A unit that a
 * branch has decided the other way rules the box out. Once only one mover has open units, its best
 * responses are listed, and each is tested by the others'. The time can grow exponentially in the
 * open units.
 */
public final class Equilibria {
  private static final long REPORT_NANOS = 200_000_000;

  private final Game game;
  private final BooleanSupplier stopped;
  private final BiConsumer<Long, Integer> listener;
  private long nextReport = System.nanoTime() + REPORT_NANOS;
  private final List<BitSet> parts;

  /** By mover; null where nothing is known of what it is free to do. */
  private final List<@Nullable List<Limit>> limits = new ArrayList<>();

  private final Deque<Profiles> waiting = new ArrayDeque<>();
  private final List<ItemSet> found = new ArrayList<>();
  private long nodes;

  /**
   * By unit, the width of its marginal's range: at the root, and in the box that was last squeezed.
   */
  private final double[] rootWidths;

  private final double[] widths;

  /**
   * The profile whose way a branch goes first; the units to branch on before others; and the one
   * before those, or -1.
   */
  private ItemSet near = ItemSet.empty();

  private ItemSet restless = ItemSet.empty();
  private int culprit = -1;

  /** A box of profiles. */
  private static final class Profiles {
    final BitSet lower;
    final BitSet upper;

    /** The units that a branch has decided, and whose marginals do not yet agree. */
    final BitSet guessed;

    /** The unit of the branch that made it, or -1. */
    int branch = -1;

    Profiles(BitSet lower, BitSet upper, BitSet guessed) {
      this.lower = lower;
      this.upper = upper;
      this.guessed = guessed;
    }

    Profiles with(int unit, boolean isIn) {
      Profiles half =
          new Profiles((BitSet) lower.clone(), (BitSet) upper.clone(), (BitSet) guessed.clone());
      half.decide(unit, isIn);
      half.guessed.set(unit);
      half.branch = unit;
      return half;
    }

    void decide(int unit, boolean isIn) {
      lower.set(unit, isIn);
      upper.set(unit, isIn);
    }

    int[] open(BitSet part) {
      return upper.stream().filter(unit -> part.get(unit) && !lower.get(unit)).toArray();
    }

    Bounds bounds() {
      return new Bounds(ItemSet.copyOf(lower), ItemSet.copyOf(upper));
    }
  }

  /**
   * Takes a signal at which its methods throw a {@link CancellationException}, and whom to tell now
   * and then of the boxes searched and the equilibria found.
   */
  public Equilibria(Game game, BooleanSupplier stopped, BiConsumer<Long, Integer> listener) {
    this.listener = listener;
    this.game = game;
    this.stopped = stopped;
    parts = game.parts().stream().map(ItemSet::toBitSet).toList();
    widths = new double[game.bounds().upper().toBitSet().length()];
    rootWidths = new double[widths.length];
    for (int mover = 0; mover < parts.size(); mover++) {
      limits.add(
          game.constraints(mover).map(own -> own.stream().map(Limit::new).toList()).orElse(null));
    }
    waiting.push(
        new Profiles(
            game.bounds().lower().toBitSet(), game.bounds().upper().toBitSet(), new BitSet()));
  }

  /**
   * Returns a box that holds every equilibrium, from squeezing alone; nothing if that shows there
   * is none. It comes before any search.
   */
  public Optional<Bounds> squeeze() {
    if (!waiting.isEmpty() && !squeeze(waiting.element())) {
      waiting.clear();
    }
    return Optional.ofNullable(waiting.peek()).map(Profiles::bounds);
  }

  /** Returns one equilibrium, if there is any, and looks first beside some turns that cycled. */
  public Optional<ItemSet> beside(Turns turns) {
    near = turns.profile();
    restless = turns.restless();
    return search(1).stream().findFirst();
  }

  /** Searches until at least so many are found, or there are no more. */
  public List<ItemSet> search(int wanted) {
    while (!waiting.isEmpty() && found.size() < wanted) {
      Profiles box = waiting.pop();
      nodes++;
      if (System.nanoTime() - nextReport > 0) {
        nextReport = System.nanoTime() + REPORT_NANOS;
        listener.accept(nodes, found.size());
      }
      if (!squeeze(box)) {
        culprit = culprit < 0 ? box.branch : culprit;
        continue;
      }
      culprit = box.branch == culprit ? -1 : culprit;
      if (nodes == 1) {
        System.arraycopy(widths, 0, rootWidths, 0, widths.length);
      }
      int[] undecided =
          IntStream.range(0, parts.size())
              .filter(mover -> box.open(parts.get(mover)).length > 0)
              .toArray();
      if (undecided.length > 1) {
        branch(box, nextUnit(box));
      } else {
        test(box.bounds(), undecided.length == 0 ? 0 : undecided[0], wanted);
      }
    }
    return found();
  }

  private void branch(Profiles box, int unit) {
    waiting.push(box.with(unit, !near.contains(unit)));
    waiting.push(box.with(unit, near.contains(unit)));
  }

  /**
   * In a large game, most units have nothing to do with a conflict, and branching on them would
   * meet it again and again. So the unit that last failed goes first, until it succeeds; then those
   * that earlier decisions have touched; and among equals, the one whose marginal is least certain.
   */
  private int nextUnit(Profiles box) {
    return box.upper.stream()
        .filter(unit -> !box.lower.get(unit))
        .boxed()
        .max(
            Comparator.<Integer, Boolean>comparing(unit -> unit == culprit)
                .thenComparing(unit -> widths[unit] < rootWidths[unit])
                .thenComparing(restless::contains)
                .thenComparingDouble(unit -> widths[unit]))
        .orElseThrow();
  }

  /** Returns those found so far. */
  public List<ItemSet> found() {
    return List.copyOf(found);
  }

  /** Returns the number of boxes searched. */
  public long nodes() {
    return nodes;
  }

  /**
   * A mover with more ties than are wanted is branched on, since any of them may fail the others'
   * tests.
   */
  private void test(Bounds box, int last, int wanted) {
    List<ItemSet> responses =
        parts.isEmpty() ? List.of(box.lower()) : game.responses(last, box, wanted + 1);
    if (responses.size() > wanted) {
      Profiles whole = new Profiles(box.lower().toBitSet(), box.upper().toBitSet(), new BitSet());
      branch(whole, box.undecided().toArray()[0]);
      return;
    }
    for (ItemSet profile : responses) {
      if (IntStream.range(0, parts.size())
          .allMatch(
              mover ->
                  mover == last
                      || !game.responses(mover, new Bounds(profile, profile), 1).isEmpty())) {
        found.add(profile);
      }
    }
  }

  /**
   * Returns false if the box has no equilibrium. Guesses cost the most to test, so they go last.
   */
  private boolean squeeze(Profiles box) {
    for (int still = 0, mover = 0; still < parts.size(); mover = (mover + 1) % parts.size()) {
      int[] open = box.open(parts.get(mover));
      if (!squeeze(box, mover, open)) {
        return false;
      }
      still = box.open(parts.get(mover)).length < open.length ? 0 : still + 1;
    }
    return IntStream.range(0, parts.size())
        .allMatch(
            mover ->
                squeeze(box, mover, box.guessed.stream().filter(parts.get(mover)::get).toArray()));
  }

  private boolean squeeze(Profiles box, int mover, int[] units) {
    if (stopped.getAsBoolean()) {
      throw new CancellationException();
    }
    List<Limit> own = limits.get(mover);
    BitSet mayNotAdd = own == null ? parts.get(mover) : new BitSet();
    BitSet mayNotDrop = own == null ? parts.get(mover) : new BitSet();
    if (own != null
        && !own.stream()
            .allMatch(limit -> limit.allows(box.lower, box.upper, mayNotAdd, mayNotDrop))) {
      return false;
    }
    List<Range> marginals =
        units.length == 0 ? List.of() : game.marginals(mover, box.bounds(), units);
    for (int k = 0; k < units.length; k++) {
      int unit = units[k];
      Range range = marginals.get(k);
      boolean isIn = range.from() > 0 && !mayNotAdd.get(unit);
      if (isIn || (range.to() < 0 && !mayNotDrop.get(unit))) {
        if (box.guessed.get(unit) && box.lower.get(unit) != isIn) {
          return false;
        }
        box.guessed.clear(unit);
        box.decide(unit, isIn);
      }
      // Bounds differ in their last digits wherever anything has been decided.
      widths[unit] = (float) (range.to() - range.from());
    }
    return true;
  }
}
