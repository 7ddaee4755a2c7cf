package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Arithmetic.Operator;

/**
 * A count of the labels at which a sum passes a test, as in {@code sum(edge[i, k] + crowding[n] > 0
 * for k in entrants)}. The terms that have k are added up once for each i and k, and the others
 * once for each i and n. What is left is to count the entries of a row that lie above a threshold.
 */
final class Count implements Fold.Fusion {
  /** The order of a sum could decide a test that is this close, as a share of its terms. */
  private static final double CLOSE = 1e-10;

  private final Fold fold;
  private final double[] answers;
  private final int length;

  /** The terms of the left side less the right that lack the fold's variable. */
  private final List<Node> shifts;

  /**
   * The sum of those that have it; and if they are several, which may cancel, the sum of their
   * sizes.
   */
  private final Definition entries;

  private final @Nullable Definition sizes;
  private final List<Loop> outer;

  private Count(Fold fold, Comparison test, List<Node> shifts, List<Node> inner, List<Loop> loops) {
    this.fold = fold;
    this.shifts = shifts;
    answers = test.answers;
    length = fold.loops.get(0).size();
    Function<Stream<Node>, Node> sum =
        terms ->
            terms.reduce((a, b) -> new Arithmetic(fold.site, Operator.PLUS, a, b)).orElseThrow();
    Node whole = sum.apply(inner.stream());
    entries =
        whole instanceof Reference use && use.isWholeOver(loops)
            ? use.definition
            : new Definition("", fold.site, whole, loops);
    outer = loops.subList(0, loops.size() - 1);
    sizes =
        inner.size() == 1
            ? null
            : new Definition(
                "",
                fold.site,
                new Fold(
                    fold.site,
                    Operator.PLUS,
                    sum.apply(
                        inner.stream()
                            .map(term -> new Applied(fold.site, Applied.Curve.ABS, term))),
                    fold.loops),
                outer);
  }

  /**
   * Returns it, if a sum over one table has that form. The frame gives the sizes of the loops
   * around it.
   */
  static Optional<Fold.Fusion> of(Fold fold, Frame frame) {
    if (!(fold.body instanceof Comparison test)) {
      return Optional.empty();
    }
    long own = Loop.bits(fold.loops);
    Map<Boolean, List<Node>> terms =
        Stream.concat(
                terms(test.left),
                terms(test.right).map(term -> new Applied(term.site, Applied.Curve.MINUS, term)))
            .collect(Collectors.partitioningBy(term -> (term.needs & own) != 0));
    List<Node> inner = Objects.requireNonNull(terms.get(true));
    List<Loop> loops = new ArrayList<>(frame.loopsOf(Node.needsOf(inner) & ~own, fold.site));
    loops.addAll(fold.loops);
    return !inner.isEmpty()
            && inner.stream().allMatch(Contraction::isPlain)
            && loops.stream().mapToDouble(Loop::size).reduce(1, (a, b) -> a * b) <= Frame.MOST_ROWS
        ? Optional.of(new Count(fold, test, Objects.requireNonNull(terms.get(false)), inner, loops))
        : Optional.empty();
  }

  private static Stream<Node> terms(Node sum) {
    return sum instanceof Arithmetic both && both.operator == Operator.PLUS
        ? sum.parts.stream().flatMap(Count::terms)
        : Stream.of(sum);
  }

  /** It saves nothing unless each row of entries is used more than once. */
  @Override
  public @Nullable Value in(Frame frame) {
    Frame home = frame.homeOf(entries);
    if (frame.size < 2.0 * home.size * entries.size() / length) {
      return null;
    }
    int[] rows = Indices.spread(frame.rowsAmong(home, outer), frame.size);
    double[] numbers = home.remembered(entries).spread(home.size * entries.size());
    if (!Grids.isFinite(numbers)) {
      return null;
    }
    double[] shift = new double[frame.size];
    double[] slack =
        sizes == null
            ? new double[frame.size]
            : home.remembered(sizes).pick(rows).spread(frame.size).clone();
    for (Node term : shifts) {
      add(frame.value(term).spread(frame.size), shift, slack);
    }
    double[] counts = new double[frame.size];
    IntStream.Builder close = IntStream.builder();
    for (int row = 0; row < counts.length; row++) {
      int below = below(numbers, rows[row] * length, shift[row], CLOSE * slack[row]);
      counts[row] = answers[0] * below + answers[2] * (length - below);
      if (below < 0) {
        close.add(row);
      }
    }
    return Value.of(asWritten(frame, close.build().toArray(), counts));
  }

  private static void add(double[] terms, double[] sums, double[] sizes) {
    for (int row = 0; row < terms.length; row++) {
      sums[row] += terms[row];
      sizes[row] += Math.abs(terms[row]);
    }
  }

  /**
   * Returns how many of a row's shifted entries are negative; -1 if any is close to zero, or not
   * finite.
   */
  private int below(double[] numbers, int first, double shift, double slack) {
    long count = 0;
    long close = 0;
    // The bits of positive numbers are in the numbers' order.
    long least = Double.doubleToRawLongBits(slack);
    for (int at = first; at < first + length; at++) {
      long bits = Double.doubleToRawLongBits(numbers[at] + shift);
      count += bits >>> 63;
      close |= (bits & Long.MAX_VALUE) - least - 1;
    }
    return close >= 0 && slack < Double.POSITIVE_INFINITY ? (int) count : -1;
  }

  /** Works some rows out again, term by term. */
  private double[] asWritten(Frame frame, int[] rows, double[] counts) {
    Value tests =
        rows.length == 0
            ? Value.ONE
            : frame.refined(rows, List.of()).over(fold.loops).value(fold.body);
    for (int k = 0; k < rows.length; k++) {
      int first = k * length;
      counts[rows[k]] = Grids.sum(length, at -> tests.at(first + at));
    }
    return counts;
  }
}
