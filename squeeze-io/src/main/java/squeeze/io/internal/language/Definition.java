package squeeze.io.internal.language;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import squeeze.io.internal.input.text.Names;

/**
 * A named formula: one number, or an array with one for each combination of its loops' labels. What
 * a condition leaves out is 0.
 */
public final class Definition extends Node {
  public final String name;
  public final Node body;
  final List<Loop> loops;
  private final @Nullable Revision revision;

  /** Whether it is each player's or each period's own, so that its first loop is over those. */
  final boolean isOwn;

  Definition(String name, Site site, Node body, List<Loop> loops) {
    this(name, site, body, loops, false);
  }

  Definition(String name, Site site, Node body, List<Loop> loops, boolean isOwn) {
    super(
        site, needsOf(Loop.withConditions(loops, body)) & ~LOOPS, Loop.withConditions(loops, body));
    this.name = name;
    this.body = body;
    this.loops = loops;
    this.isOwn = isOwn;
    Unrolling.checkSize(loops.stream().mapToDouble(Loop::size).reduce(1, (a, b) -> a * b), 1, site);
    revision = Revision.of(this).orElse(null);
  }

  /** Returns another formula over the same loops. */
  public Definition with(Node other) {
    return new Definition(name, site, other, loops);
  }

  /**
   * Takes the first loop for the players or the periods, and drops it unless it is used or must
   * stay.
   */
  Definition asOwn(boolean stays) {
    List<Loop> rest = loops.subList(1, loops.size());
    boolean own = stays || (needsOf(Loop.withConditions(rest, body)) >> FIRST_SLOT & 1) != 0;
    return new Definition(name, site, body, own ? loops : rest, own);
  }

  /** Tells whether it is one number for each player or period. */
  public boolean isOneOfEach() {
    return isOwn && loops.size() == 1;
  }

  /** Tells whether it has loops. */
  public boolean isArray() {
    return !loops.isEmpty();
  }

  /** Returns how many numbers it has. */
  public int size() {
    int size = 1;
    for (Loop loop : loops) {
      size *= loop.size();
    }
    return size;
  }

  /** Returns the labels of one of its numbers. */
  public String label(int at) {
    return label(axes(), at);
  }

  static String label(List<Names> axes, int at) {
    Deque<String> labels = new ArrayDeque<>();
    for (int k = axes.size() - 1, rest = at; k >= 0; rest /= axes.get(k--).size()) {
      labels.push(axes.get(k).get(rest % axes.get(k).size()));
    }
    return String.join(", ", labels);
  }

  /** Returns the labels of each of its loops. */
  public List<Names> axes() {
    return loops.stream().map(Loop::labels).toList();
  }

  /** Returns, for each row of a frame in turn, all its numbers. */
  @Override
  Value compute(Frame frame) {
    if (loops.isEmpty()) {
      return frame.value(body);
    }
    if (revision != null && revision.suits(frame)) {
      return revision.in(frame);
    }
    Frame inner = frame.over(loops);
    int all = frame.size * size();
    if (inner.size == 0) {
      return Value.of(0);
    }
    Value value = inner.value(body);
    if (inner.size == all) {
      return value;
    }
    int[] places = places(inner, frame);
    if (value.isTerm()) {
      return Value.of(value.term(frame.setting.units, inner.size).totals(all, places));
    }
    double[] numbers = new double[all];
    for (int row = 0, mask = Value.mask(value.numbers.length); row < places.length; row++) {
      numbers[places[row]] = value.numbers[row & mask];
    }
    return Value.of(numbers).from(value, () -> new Trace.Entries(places.length, places, null, 1));
  }

  /** Returns where each row of the loops belongs among the numbers. */
  int[] places(Frame inner, Frame outer) {
    int[] places = Indices.spread(inner.rowsIn(outer), inner.size).clone();
    for (Loop loop : loops) {
      int[] column = Indices.spread(inner.column(loop.slot()), inner.size);
      Arrays.setAll(places, row -> places[row] * loop.size() + column[row]);
    }
    return places;
  }
}
