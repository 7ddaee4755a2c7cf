package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import squeeze.core.Term;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Arithmetic.Operator;

/**
 * Turns a fold over a set that is yet to be chosen into the term about which most can be proved.
 */
final class TermFold {
  /**
   * With this many rows outside, a loop over S goes one item at a time, which can share a table's
   * own rows.
   */
  private static final int MANY_ROWS = 8;

  /**
   * From this many, a product for each term of a sum over three or more items takes too much
   * memory.
   */
  private static final int MANY_TERMS = 20_000;

  /** The exponential of less than this is zero. */
  private static final double UNDERFLOW = -750;

  private final Fold fold;
  private final Frame frame;
  private final int units;
  private final List<Loop> overSet;
  private final boolean isData;

  TermFold(Fold fold, Frame frame) {
    this.fold = fold;
    this.frame = frame;
    units = frame.setting.units;
    overSet = fold.loops.stream().filter(Loop::overChosen).toList();
    isData = !frame.isSymbolic(fold.body);
  }

  Value from(Value first) {
    Optional<Join> join = Join.of(fold, frame);
    boolean byItem =
        isData
            && fold.loops.size() == 1
            && fold.loops.get(0).overSet()
            && frame.size >= MANY_ROWS
            && Matches.of(overSet.get(0), frame).isEmpty();
    if (fold.operator == Operator.PLUS) {
      return Value.of(
          byItem && join.isEmpty()
              ? sumByItem()
              : sum(join.map(Join::frame).orElseGet(() -> withoutZeros(frame.over(fold.loops)))));
    }
    if (fold.operator == Operator.TIMES) {
      return Value.of(product(frame.over(fold.loops)));
    }
    boolean isMax = fold.operator == Operator.MAX;
    Value floor = isMax ? first : first.negated();
    double[] least =
        floor.isTerm()
            ? Value.of(Double.NEGATIVE_INFINITY).spread(frame.size)
            : floor.spread(frame.size);
    Term best;
    if (!isData || overSet.isEmpty()) {
      Frame all = frame.over(fold.loops);
      Frame some = isMax && overSet.isEmpty() ? withoutZeros(all) : all;
      best =
          bestOfTerms(some, isMax).max(some.size == all.size ? least : withZeros(least, all, some));
    } else if (join.isPresent() && (fold.ignoresZeros(first) || join.get().alwaysMeetsZero())) {
      best = bestPath(join.get().frame(), isMax, least, !fold.ignoresZeros(first));
    } else if (byItem && overSet.get(0).conditions().isEmpty()) {
      best =
          Term.best(
              IntStream.range(0, units)
                  .mapToObj(
                      unit -> signed(frame.at(overSet.get(0), unit), isMax).spread(frame.size))
                  .toArray(double[][]::new),
              least);
    } else {
      best = bestPath(frame.over(fold.loops), isMax, least, false);
    }
    Term whole = floor.isTerm() ? best.max(floor.term()) : best;
    return Value.of(isMax ? whole : whole.times(-1));
  }

  /**
   * Over periods, leaves out the rows in which data of zero multiply a test, so that each item is
   * tied only to its neighbours.
   */
  private Frame withoutZeros(Frame inner) {
    if (frame.setting.periods != null
        && inner.size > 0
        && fold.body instanceof Arithmetic product
        && product.operator == Operator.TIMES) {
      Node data = frame.isSymbolic(product.left) ? product.right : product.left;
      if (!frame.isSymbolic(data)
          && (product.left.equals(data) ? product.right : product.left).isFlag()) {
        double[] factors = inner.value(data).spread(inner.size);
        return Grids.isFinite(factors) ? inner.keeping(factors, fold.site) : inner;
      }
    }
    return inner;
  }

  /** Returns a floor that is at least zero wherever a row was left out. */
  private double[] withZeros(double[] floor, Frame all, Frame some) {
    int[] lost = new int[frame.size];
    Arrays.stream(groups(all)).forEach(group -> lost[group]++);
    Arrays.stream(some.size == 0 ? new int[0] : groups(some)).forEach(group -> lost[group]--);
    return Grids.vector(lost.length, row -> lost[row] > 0 ? Math.max(0, floor[row]) : floor[row]);
  }

  private Value signed(Frame inner, boolean asItIs) {
    return asItIs ? inner.value(fold.body) : inner.value(fold.body).negated();
  }

  private Term constant(double number) {
    return Value.of(number).term(units, frame.size);
  }

  private int[] groups(Frame inner) {
    return Indices.spread(inner.rowsIn(frame), inner.size);
  }

  private static int[] items(Frame inner, Loop loop) {
    return Indices.spread(
        loop.gate().map(test -> test.item.of(inner)).orElseGet(() -> inner.column(loop.slot())),
        inner.size);
  }

  /** Returns 1 in each row whose items are all in the set. */
  private Term gate(Frame inner) {
    return overSet.stream()
        .map(loop -> Term.members(units, items(inner, loop)))
        .reduce(Term::times)
        .orElseThrow();
  }

  private Term sumByItem() {
    Loop loop = overSet.get(0);
    double[][] weights = new double[units][];
    int[][] rows = new int[units][];
    long count = 0;
    for (int unit = 0; unit < units; unit++) {
      Frame inner = frame.at(loop, unit);
      weights[unit] = inner.size == 0 ? new double[0] : inner.value(fold.body).spread(inner.size);
      rows[unit] = loop.conditions().isEmpty() || inner.size == 0 ? new int[0] : groups(inner);
      count += inner.size;
    }
    if (loop.conditions().isEmpty()) {
      return Term.sums(weights);
    }
    Unrolling.checkSize((double) count, 1, fold.site);
    return Term.sums(
        units,
        frame.size,
        Arrays.stream(rows).flatMapToInt(Arrays::stream).toArray(),
        IntStream.range(0, units)
            .flatMap(unit -> Arrays.stream(rows[unit]).map(row -> unit))
            .toArray(),
        Arrays.stream(weights).flatMapToDouble(Arrays::stream).toArray());
  }

  private Term sum(Frame inner) {
    if (inner.size == 0) {
      return constant(0);
    }
    Value body = inner.value(fold.body);
    if (isData && overSet.size() == 1) {
      return Term.sums(
          units, frame.size, groups(inner), items(inner, overSet.get(0)), body.spread(inner.size));
    }
    if (overSet.isEmpty()) {
      return body.term(units, inner.size).totals(frame.size, groups(inner));
    }
    if (!isData || !Arrays.stream(body.numbers).allMatch(Double::isFinite)) {
      return body.term(units, inner.size).where(gate(inner)).totals(frame.size, groups(inner));
    }
    Frame used = inner.keeping(body.spread(inner.size), fold.site);
    if (used.size == 0) {
      return constant(0);
    }
    double[] weights = Arrays.stream(body.numbers).filter(weight -> weight != 0).toArray();
    return isLong(used)
        ? nested(used, Value.of(weights).spread(used.size))
        : gate(used).times(weights).totals(frame.size, groups(used));
  }

  private boolean isLong(Frame inner) {
    return overSet.size() > 2 && inner.size > MANY_TERMS;
  }

  /**
   * Sums over the last item first, which leaves one product for each run of rows that share the
   * others. Gains and losses go apart, so that each side keeps its proof.
   */
  private Term nested(Frame inner, double[] weights) {
    int[] groups = groups(inner);
    int[][] outer =
        overSet.stream()
            .limit(overSet.size() - 1L)
            .map(loop -> items(inner, loop))
            .toArray(int[][]::new);
    int[] last = items(inner, overSet.get(outer.length));
    int[] runs = new int[inner.size];
    IntStream.Builder starts = IntStream.builder().add(0);
    for (int row = 1; row < runs.length; row++) {
      boolean isNew = groups[row] != groups[row - 1];
      for (int[] own : outer) {
        isNew |= own[row] != own[row - 1];
      }
      runs[row] = runs[row - 1] + (isNew ? 1 : 0);
      if (isNew) {
        starts.add(row);
      }
    }
    int[] firsts = starts.build().toArray();
    Term gate =
        Arrays.stream(outer)
            .map(own -> Term.members(units, Arrays.stream(firsts).map(row -> own[row]).toArray()))
            .reduce(Term::times)
            .orElseThrow();
    int[] to = Arrays.stream(firsts).map(row -> groups[row]).toArray();
    return IntStream.of(1, -1)
        .filter(sign -> Arrays.stream(weights).anyMatch(weight -> sign * weight > 0))
        .mapToObj(
            sign ->
                gate.times(
                        Term.sums(
                            units,
                            firsts.length,
                            runs,
                            last,
                            Grids.vector(weights.length, row -> Math.max(0, sign * weights[row]))))
                    .times(sign)
                    .totals(frame.size, to))
        .reduce(Term::plus)
        .orElseGet(() -> constant(0));
  }

  /**
   * A product of positive numbers is the exponential of a sum, and a factor of zero is its limit.
   */
  private Term product(Frame inner) {
    if (inner.size == 0) {
      return constant(1);
    }
    Value body = inner.value(fold.body);
    int[] groups = groups(inner);
    if (isData
        && overSet.size() == 1
        && Arrays.stream(body.numbers).allMatch(x -> x >= 0 && x < Double.POSITIVE_INFINITY)) {
      double[] logs = body.map(Math::log).spread(inner.size);
      double[] most = new double[frame.size];
      for (int row = 0; row < logs.length; row++) {
        most[groups[row]] += Math.max(0, logs[row]);
      }
      Arrays.setAll(logs, row -> Math.max(logs[row], UNDERFLOW - most[groups[row]]));
      return Term.sums(units, frame.size, groups, items(inner, overSet.get(0)), logs).exp();
    }
    if (isData
        && isLong(inner)
        && Arrays.stream(body.numbers).allMatch(x -> x > 0 && x < Double.POSITIVE_INFINITY)) {
      return nested(inner, body.map(Math::log).spread(inner.size)).exp();
    }
    Term factors = body.term(units, inner.size);
    if (!overSet.isEmpty()) {
      Term gate = gate(inner);
      factors = factors.where(gate).plus(gate.times(-1).plus(1));
    }
    return inPairs(factors, groups, 1);
  }

  private Term bestOfTerms(Frame inner, boolean isMax) {
    if (inner.size == 0) {
      return constant(Double.NEGATIVE_INFINITY);
    }
    Term values = signed(inner, isMax).term(units, inner.size);
    return inPairs(
        overSet.isEmpty() ? values : values.where(gate(inner)).plus(gate(inner).log()),
        groups(inner),
        Double.NEGATIVE_INFINITY);
  }

  /**
   * Multiplies each group's rows, or takes their greatest, two at a time. A row left over is paired
   * with 1, or with itself.
   */
  private Term inPairs(Term rows, int[] groups, double neutral) {
    IntStream.Builder firsts = IntStream.builder();
    IntStream.Builder seconds = IntStream.builder();
    for (int row = 0; row < groups.length; row++) {
      firsts.add(row);
      seconds.add(row + 1 < groups.length && groups[row + 1] == groups[row] ? ++row : row);
    }
    int[] left = firsts.build().toArray();
    int[] right = seconds.build().toArray();
    if (left.length == groups.length) {
      double[] fill = Value.of(neutral).spread(frame.size);
      Arrays.stream(groups).forEach(group -> fill[group] = 0);
      return groups.length == frame.size ? rows : rows.totals(frame.size, groups).plus(fill);
    }
    Value paired = Value.of(Grids.vector(left.length, k -> left[k] == right[k] ? 0 : 1));
    Term next =
        neutral == 1
            ? rows.pick(left)
                .times(rows.pick(right).times(paired.numbers).plus(paired.map(x -> 1 - x).numbers))
            : rows.pick(left).max(rows.pick(right));
    return inPairs(next, Arrays.stream(left).map(row -> groups[row]).toArray(), neutral);
  }

  /**
   * Takes whether each item alone is a path worth zero, in place of all those that a sparse table
   * leaves out.
   */
  private Term bestPath(Frame inner, boolean isMax, double[] floor, boolean withZeros) {
    Unrolling.checkSize(withZeros ? (double) frame.size * units : 0, 1, fold.site);
    int listed = inner.size;
    int count = listed + (withZeros ? frame.size * units : 0);
    if (count == 0) {
      return Term.constant(units, floor);
    }
    int[] rows = Arrays.copyOf(listed == 0 ? new int[0] : groups(inner), count);
    double[] values =
        Arrays.copyOf(listed == 0 ? new double[0] : signed(inner, isMax).spread(listed), count);
    int[][] paths =
        overSet.stream()
            .map(loop -> Arrays.copyOf(listed == 0 ? new int[0] : items(inner, loop), count))
            .toArray(int[][]::new);
    for (int at = listed; at < count; at++) {
      rows[at] = (at - listed) / units;
      for (int[] stops : paths) {
        stops[at] = (at - listed) % units;
      }
    }
    return Term.best(units, rows, paths, values, floor);
  }
}
