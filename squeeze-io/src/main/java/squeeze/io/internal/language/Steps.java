package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;

/**
 * Cuts stretches of types where a comparison, or a kink such as {@code max(0, z - a)}, changes
 * sides. Each is taken to change at most once in a stretch.
 */
final class Steps {
  private static final int MOST_ROUNDS = 100;

  /** In units of a standard draw. */
  private static final double CLOSE = 1e-13;

  private Steps() {}

  /**
   * Returns the two sides of everything in a node that depends on the type and may change sides,
   * innermost first.
   */
  static List<List<Definition>> within(Node node) {
    Map<Node, List<Definition>> found = new LinkedHashMap<>();
    collect(node, List.of(), found, new HashSet<>());
    return List.copyOf(found.values());
  }

  private static void collect(
      Node node, List<Loop> outer, Map<Node, List<Definition>> found, Set<Node> seen) {
    if (!node.hasType() || !seen.add(node)) {
      return;
    }
    if (node instanceof Baseline before) {
      Map<Node, List<Definition>> inner = new LinkedHashMap<>();
      collect(before.of, outer, inner, new HashSet<>());
      inner.forEach(
          (turn, sides) ->
              found.put(
                  new Baseline(turn.site, turn),
                  sides.stream()
                      .map(side -> side.with(new Baseline(side.site, side.body)))
                      .toList()));
      return;
    }
    List<Loop> loops =
        node instanceof Definition own
            ? own.loops
            : node instanceof Fold fold
                ? Stream.concat(outer.stream(), fold.loops.stream()).toList()
                : outer;
    (node instanceof BestValue best ? best.operands() : node.parts)
        .forEach(part -> collect(part, loops, found, seen));
    boolean turns =
        node instanceof Comparison
            || (node instanceof Applied call && call.curve == Applied.Curve.ABS)
            || (node instanceof Arithmetic both
                && (both.operator == Arithmetic.Operator.MAX
                    || both.operator == Arithmetic.Operator.MIN));
    if (turns) {
      List<Loop> own =
          outer.stream()
              .filter(loop -> (node.needs >> loop.slot() & 1) != 0)
              .map(Loop::unconditional)
              .toList();
      found.put(
          node,
          Stream.of(
                  node.parts.get(0),
                  node.parts.size() > 1 ? node.parts.get(1) : Input.number(node.site, 0))
              .map(side -> new Definition("", node.site, side, own))
              .toList());
    }
  }

  /**
   * Returns numbers with the sign of one side less the other. Between powers of the type they are
   * straight in its logarithm.
   */
  private static double[] gaps(Frame frame, List<Definition> sides) {
    double[] a = frame.numbers(sides.get(0));
    double[] b = frame.numbers(sides.get(1));
    return Grids.vector(
        a.length,
        at ->
            a[at] * b[at] > 0 && a[at] * b[at] < Double.POSITIVE_INFINITY
                ? Math.signum(b[at]) * Math.log(a[at] / b[at])
                : a[at] - b[at]);
  }

  /**
   * Returns the stretches, cut wherever two sides cross. All crossings are sought together, by
   * false position with Illinois's halving.
   */
  static Stretches cut(Stretches whole, Frame sets, List<Definition> sides) {
    Split split = new Split(List.of("z"), sets, false);
    double apart = split.degree(sides.get(0).body) - split.degree(sides.get(1).body);
    if (!Double.isNaN(apart)) {
      return apart == 0 ? whole : cutPowers(whole, sets.atOne(), sides, apart);
    }
    int width = sides.get(0).size();
    double[] first = gaps(whole.at(sets, whole.rows, whole.from), sides);
    double[] last = gaps(whole.at(sets, whole.rows, whole.to), sides);
    int[] crossing =
        IntStream.range(0, first.length)
            .filter(at -> (first[at] < 0 && last[at] > 0) || (first[at] > 0 && last[at] < 0))
            .toArray();
    double[][] brackets =
        Arrays.stream(crossing)
            .mapToObj(
                at ->
                    new double[] {
                      whole.from[at / width], first[at], whole.to[at / width], last[at]
                    })
            .toArray(double[][]::new);
    int[] open = IntStream.range(0, crossing.length).toArray();
    for (int round = 0; open.length > 0 && round < MOST_ROUNDS; round++) {
      int[] now = open;
      boolean halves = round > 8 && round % 2 == 1;
      double[] tries = Grids.vector(now.length, k -> next(brackets[now[k]], halves));
      double[] gaps =
          gaps(
              whole.at(
                  sets,
                  Arrays.stream(now).map(own -> whole.rows[crossing[own] / width]).toArray(),
                  tries),
              sides);
      open =
          IntStream.range(0, now.length)
              .filter(
                  k ->
                      narrow(
                          brackets[now[k]], tries[k], gaps[k * width + crossing[now[k]] % width]))
              .map(k -> now[k])
              .toArray();
    }
    return whole.cutAt(
        Arrays.stream(crossing).map(at -> at / width).toArray(),
        Grids.vector(crossing.length, k -> brackets[k][2]));
  }

  /** Sides that are {@code a z^p} and {@code b z^q} cross where {@code z^(p - q)} is b / a. */
  private static Stretches cutPowers(
      Stretches whole, Frame atOne, List<Definition> sides, double apart) {
    int width = sides.get(0).size();
    double[] a = atOne.numbers(sides.get(0));
    double[] b = atOne.numbers(sides.get(1));
    IntStream.Builder owners = IntStream.builder();
    DoubleStream.Builder cuts = DoubleStream.builder();
    for (int at = 0; at < whole.rows.length; at++) {
      for (int entry = whole.rows[at] * width, end = entry + width; entry < end; entry++) {
        double draw =
            whole.mayHold(at, apart, b[entry], a[entry])
                ? whole.law.drawOfLog(Math.log(b[entry] / a[entry]) / apart)
                : Double.NaN;
        if (draw > whole.from[at] && draw < whole.to[at]) {
          owners.add(at);
          cuts.add(draw);
        }
      }
    }
    return whole.cutAt(owners.build().toArray(), cuts.build().toArray());
  }

  /**
   * A bracket holds a point and its gap, and then the latest point and its gap, of the other sign.
   */
  private static double next(double[] bracket, boolean halves) {
    double share = bracket[3] / (bracket[3] - bracket[1]);
    return bracket[2]
        + (halves || !(share > 0 && share < 1) ? 0.5 : share) * (bracket[0] - bracket[2]);
  }

  /** Takes in a point, and tells whether another is needed. */
  private static boolean narrow(double[] bracket, double point, double gap) {
    boolean isRoot =
        Math.abs(gap) * Math.abs(bracket[2] - bracket[0])
                <= CLOSE * Math.abs(bracket[3] - bracket[1])
            && Math.abs(gap) < 1e-9;
    if (gap > 0 == bracket[3] > 0) {
      bracket[1] /= 2;
    } else {
      bracket[0] = bracket[2];
      bracket[1] = bracket[3];
    }
    bracket[2] = point;
    bracket[3] = gap;
    return !isRoot && Math.abs(bracket[2] - bracket[0]) > CLOSE;
  }
}
