package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Arithmetic.Operator;

/** The sum, product, greatest or least of a body over some loops. */
final class Fold extends Node {
  /** With fewer terms than this, writing them all out is as quick as any {@link Fusion}. */
  private static final int FEW = 2048;

  final Operator operator;
  final Node body;
  final List<Loop> loops;

  /**
   * What it is over nothing. Given as in {@code max(0, max(...))}, it spares the paths that fall
   * short of it.
   */
  final Node start;

  private volatile @Nullable Fusion fusion;
  private volatile boolean hasLookedForFusion;
  private volatile @Nullable Increment increment;
  private volatile boolean hasLookedForIncrement;

  /** A way to work out a sum of numbers without a row for each of its terms. */
  interface Fusion {
    /** Returns the sum in each row, unless that would save nothing. */
    @Nullable Value in(Frame frame);
  }

  Fold(Site site, Operator operator, Node body, List<Loop> loops) {
    this(site, operator, body, loops, Input.number(site, neutral(operator)));
  }

  /** Returns what a fold is over nothing. */
  static double neutral(Operator operator) {
    return switch (operator) {
      case TIMES -> 1;
      case MAX -> Double.NEGATIVE_INFINITY;
      case MIN -> Double.POSITIVE_INFINITY;
      default -> 0;
    };
  }

  private Fold(Site site, Operator operator, Node body, List<Loop> loops, Node start) {
    super(
        site,
        (needsOf(Loop.withConditions(loops, body)) & ~Loop.bits(loops))
            | start.needs
            | (loops.stream().anyMatch(Loop::overSet) ? SET : 0),
        Loop.withConditions(loops, body, start));
    this.operator = operator;
    this.body = body;
    this.loops = loops;
    this.start = start;
  }

  /**
   * Returns the fold, merged with one of the same kind that is its body: pairs and paths are then
   * seen whole.
   */
  static Fold of(Site site, Operator operator, Node body, List<Loop> loops) {
    if (loops.stream().anyMatch(Loop::overChosen)
        || operator == Operator.MAX
        || operator == Operator.MIN) {
      if (body instanceof Fold inner
          && inner.operator == operator
          && inner.hasSet()
          && inner.start instanceof Input) {
        return new Fold(
            site,
            operator,
            inner.body,
            Stream.concat(loops.stream(), inner.loops.stream()).toList());
      }
      if (operator == Operator.PLUS
          && body instanceof Arithmetic product
          && product.operator == Operator.TIMES
          && product.left.hasSet() != product.right.hasSet()
          && (product.left.hasSet() ? product.left : product.right) instanceof Fold inner
          && inner.operator == operator) {
        Node factor = product.left.hasSet() ? product.right : product.left;
        if (factor.isLookup()) {
          return of(
              site,
              operator,
              inner.with(new Arithmetic(body.site, Operator.TIMES, factor, inner.body)),
              loops);
        }
      }
    }
    return new Fold(site, operator, body, loops);
  }

  /** Returns an operation on two things. A greatest or a least takes data as its start. */
  static Node of(Site site, Operator operator, Node a, Node b) {
    boolean isChoice = operator == Operator.MAX || operator == Operator.MIN;
    return isChoice && a instanceof Fold fold && fold.operator == operator && !b.hasSet()
        ? fold.startingAt(site, b)
        : isChoice && b instanceof Fold fold && fold.operator == operator && !a.hasSet()
            ? fold.startingAt(site, a)
            : new Arithmetic(site, operator, a, b);
  }

  Fold with(Node other) {
    return new Fold(site, operator, other, loops, start);
  }

  /** Returns the greater or the less of this and something that does not depend on the set. */
  private Fold startingAt(Site whole, Node other) {
    return new Fold(
        whole, operator, body, loops, new Arithmetic(other.site, operator, start, other));
  }

  @Override
  Value compute(Frame frame) {
    Switches switches = frame.switches;
    Increment quick = switches == null || !hasSet() || frame.hasNumbers() ? null : increment(frame);
    if (switches != null && quick != null) {
      return quick.in(frame, switches);
    }
    Value first = frame.value(start);
    return frame.isSymbolic(this) ? new TermFold(this, frame).from(first) : ofNumbers(frame, first);
  }

  private @Nullable Increment increment(Frame frame) {
    if (!hasLookedForIncrement) {
      increment = Increment.of(this, frame).orElse(null);
      hasLookedForIncrement = true;
    }
    return increment;
  }

  /** Tells whether terms of zero can be left out. */
  boolean ignoresZeros(Value first) {
    return operator == Operator.PLUS
        || (operator != Operator.TIMES
            && !first.isTerm()
            && Arrays.stream(first.numbers)
                .allMatch(x -> operator == Operator.MAX ? x >= 0 : x <= 0));
  }

  Value ofNumbers(Frame frame, Value first) {
    Optional<Join> join =
        ignoresZeros(first) ? Join.of(this, frame).filter(Join::pays) : Optional.empty();
    Value fused = join.isEmpty() && mayFuse(frame) ? fused(frame) : null;
    if (fused != null) {
      return fused;
    }
    Sets chain =
        join.isEmpty()
                && Matches.of(loops.get(0), frame).isEmpty()
                && (needsOf(parts) & (SET | TYPE)) == 0
                && loops.stream().filter(Loop::overSet).count() == 1
                && (operator == Operator.PLUS || !frame.setting.isTraced())
            ? frame.growth
            : null;
    Frame inner = join.map(Join::frame).orElseGet(() -> Unrolling.of(frame, loops, chain));
    if (inner.size == 0) {
      return first;
    }
    double[] out = first.spread(frame.size).clone();
    Value terms = inner.value(body);
    int[] to = inner.rowsIn(frame);
    gather(inner, terms.numbers, to, out);
    if (chain != null) {
      carry(chain, out);
    }
    if (terms.trace == null && first.trace == null) {
      return Value.of(out);
    }
    int count = inner.size;
    Value whole =
        Value.of(out)
            .from(first, row -> out[row] == first.at(row) ? 1 : 0)
            .from(
                terms,
                () ->
                    new Trace.Entries(
                        count, to, null, slopes(first, terms, Indices.spread(to, count), out)));
    return chain == null
        ? whole
        : Value.of(
            out,
            new Trace(
                out.length,
                Objects.requireNonNull(whole.trace).links,
                successors(chain, out.length)));
  }

  /** Of terms that tie for the greatest or the least, the first counts. */
  private double[] slopes(Value first, Value terms, int[] to, double[] out) {
    if (operator == Operator.PLUS) {
      return new double[] {1};
    }
    BitSet taken = new BitSet();
    return Grids.vector(
        to.length,
        row -> {
          double total = out[to[row]];
          boolean counts =
              total == terms.at(row) && total != first.at(to[row]) && !taken.get(to[row]);
          taken.set(to[row], counts || taken.get(to[row]));
          return operator == Operator.TIMES ? total / terms.at(row) : counts ? 1 : 0;
        });
  }

  private static int[] successors(Sets chain, int rows) {
    int each = rows / chain.size();
    int[] next = new int[rows];
    Arrays.setAll(next, row -> row + each < rows && !chain.fresh[row / each + 1] ? row + each : -1);
    return next;
  }

  /** Tells whether this is a sum over one whole table, with enough terms in a frame. */
  private boolean mayFuse(Frame frame) {
    Loop own = loops.get(0);
    return operator == Operator.PLUS
        && loops.size() == 1
        && !own.overSet()
        && own.conditions().isEmpty()
        && (double) frame.size * own.size() >= FEW
        && !frame.hasNumbers();
  }

  private @Nullable Value fused(Frame frame) {
    if (!hasLookedForFusion) {
      fusion = Contraction.of(this, frame).or(() -> Count.of(this, frame)).orElse(null);
      hasLookedForFusion = true;
    }
    Fusion known = fusion;
    return known == null ? null : known.in(frame);
  }

  /** Folds the terms in the rows of a frame into the totals that they belong to. */
  void gather(Frame inner, double[] x, int[] to, double[] out) {
    int p = Value.mask(to.length);
    int q = Value.mask(x.length);
    for (int row = 0; row < inner.size; ) {
      int target = to[row & p];
      double total = out[target];
      for (; row < inner.size && to[row & p] == target; row++) {
        total = combined(total, x[row & q]);
      }
      out[target] = total;
    }
  }

  /** Lets each set that adds to the one before go on from that one's totals. */
  private void carry(Sets chain, double[] out) {
    for (int set = 1, each = out.length / chain.size(); set < chain.size(); set++) {
      for (int row = set * each; !chain.fresh[set] && row < (set + 1) * each; row++) {
        out[row] = combined(out[row - each], out[row]);
      }
    }
  }

  double combined(double a, double b) {
    return operator == Operator.PLUS
        ? a + b
        : operator == Operator.TIMES
            ? a * b
            : operator == Operator.MAX ? Math.max(a, b) : Math.min(a, b);
  }
}
