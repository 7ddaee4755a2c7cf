package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Arithmetic.Operator;

/**
 * A sum over one table of a product, in which some factors go by the set or the type, and the
 * others by the loops around the sum. In {@code sum(sales[n] * potential[l, n] / reach[n] for n in
 * items)}, the quotient is worked out once for each set, and not again for each l. What is left is
 * a product of two matrices.
 */
final class Contraction implements Fold.Fusion {

  private static final long CHOICE = Node.SET | Node.TYPE;

  private final Fold fold;
  private final int length;
  private final Definition chosen;
  private final Definition looped;

  private record Factor(Node node, boolean divides) {}

  private Contraction(Fold fold, Node ofChoice, Node ofLoops, Frame frame) {
    this.fold = fold;
    Loop own = fold.loops.get(0);
    length = own.size();
    List<Loop> loops =
        new ArrayList<>(frame.loopsOf(ofLoops.needs & ~Loop.bits(fold.loops), fold.site));
    loops.add(own);
    chosen = new Definition("", fold.site, ofChoice, fold.loops);
    looped = new Definition("", fold.site, ofLoops, loops);
  }

  /** Returns it, if a fold has that form. The frame gives the sizes of the loops around it. */
  static Optional<Fold.Fusion> of(Fold fold, Frame frame) {
    Loop own = fold.loops.get(0);

    long outer = Node.LOOPS & ~Loop.bits(fold.loops);
    List<Factor> factors = new ArrayList<>();
    collect(fold.body, false, factors);
    Node ofChoice =
        product(
            factors.stream().filter(factor -> (factor.node.needs & outer) == 0).toList(),
            fold.site);
    Node ofLoops =
        product(
            factors.stream().filter(factor -> (factor.node.needs & outer) != 0).toList(),
            fold.site);
    double entries =
        frame.loopsOf(ofLoops.needs & outer, fold.site).stream()
            .mapToDouble(Loop::size)
            .reduce(own.size(), (a, b) -> a * b);
    return (ofChoice.needs & CHOICE) != 0
            && ofLoops.needs != 0
            && (ofLoops.needs & CHOICE) == 0
            && isPlain(ofLoops)
            && entries <= Frame.MOST_ROWS
        ? Optional.of(new Contraction(fold, ofChoice, ofLoops, frame))
        : Optional.empty();
  }

  /** A loop within a factor might be undefined at labels that a condition outside keeps it from. */
  static boolean isPlain(Node node) {
    return node instanceof Reference
        || (!(node instanceof Fold) && node.parts.stream().allMatch(Contraction::isPlain));
  }

  private static void collect(Node node, boolean divides, List<Factor> factors) {
    if (node instanceof Arithmetic both
        && !divides
        && (both.operator == Operator.TIMES || both.operator == Operator.OVER)) {
      collect(both.left, false, factors);
      collect(both.right, both.operator == Operator.OVER, factors);
    } else {
      factors.add(new Factor(node, divides));
    }
  }

  private static Node product(List<Factor> factors, Site site) {
    Node product = null;
    for (Factor factor : factors) {
      product =
          product == null && !factor.divides
              ? factor.node
              : new Arithmetic(
                  site,
                  factor.divides ? Operator.OVER : Operator.TIMES,
                  product == null ? Input.number(site, 1) : product,
                  factor.node);
    }
    return product == null ? Input.number(site, 1) : product;
  }

  /** It saves nothing if neither matrix has its rows used more than once. */
  @Override
  public @Nullable Value in(Frame frame) {
    Frame left = frame.homeOf(chosen);
    Frame right = frame.homeOf(looped);
    if (frame.size < 2.0 * Math.max(left.size, (double) right.size * looped.size() / length)) {
      return null;
    }
    int[] across = frame.rowsAmong(right, looped.loops.subList(0, looped.loops.size() - 1));
    int[] first = Indices.spread(frame.rowsIn(left), frame.size);
    int[] second = Indices.spread(across, frame.size);
    Value a = left.remembered(chosen);
    Value b = right.remembered(looped);
    double[] x = a.spread(left.size * length);
    double[] y = b.spread(right.size * looped.size());
    double[] sums = new double[frame.size];
    for (int row = 0; row < sums.length; row++) {
      sums[row] = dot(x, first[row] * length, y, second[row] * length);
    }
    // Where a zero may hide something infinite, only the formula as it is written tells.
    int[] odd =
        Grids.isFinite(sums)
            ? new int[0]
            : IntStream.range(0, sums.length).filter(row -> !Double.isFinite(sums[row])).toArray();
    Value whole =
        Value.of(sums)
            .from(a, () -> slopes(first, y, second, odd))
            .from(b, () -> slopes(second, x, first, odd));
    if (odd.length == 0) {
      return whole;
    }
    Frame inner = frame.refined(odd, List.of()).over(fold.loops);
    Value terms = inner.value(fold.body);
    for (int k = 0; k < odd.length; k++) {
      sums[odd[k]] = 0;
      for (int at = k * length; at < (k + 1) * length; at++) {
        sums[odd[k]] += terms.at(at);
      }
    }
    return whole.from(terms, () -> new Trace.Entries(inner.size, inner.rowsIn(frame), null, 1));
  }

  /** Returns the derivatives in one matrix, which are the other's entries; none in the odd rows. */
  private Trace.Entries slopes(int[] own, double[] other, int[] others, int[] odd) {
    int[] rows = new int[own.length * length];
    int[] sources = new int[rows.length];
    double[] slopes = new double[rows.length];
    for (int row = 0; row < own.length; row++) {
      for (int at = 0; at < length; at++) {
        rows[row * length + at] = row;
        sources[row * length + at] = own[row] * length + at;
      }
      if (Arrays.binarySearch(odd, row) < 0) {
        System.arraycopy(other, others[row] * length, slopes, row * length, length);
      }
    }
    return new Trace.Entries(rows.length, rows, sources, slopes);
  }

  private double dot(double[] x, int first, double[] y, int second) {
    double even = 0;
    double odd = 0;
    for (int at = 0; at < length - 1; at += 2) {
      even += x[first + at] * y[second + at];
      odd += x[first + at + 1] * y[second + at + 1];
    }
    return even + odd + (length % 2 == 0 ? 0 : x[first + length - 1] * y[second + length - 1]);
  }
}
