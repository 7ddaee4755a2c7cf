package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import squeeze.core.Term;
import squeeze.internal.numerics.Grids;

/**
 * What a piece of a formula comes to in each row of a frame: numbers, or functions of a set that is
 * yet to be chosen. One stands for all rows.
 */
final class Value {
  static final Value ONE = of(1);

  /** Never changed, since it may be a table's own row. */
  final double[] numbers;

  private final @Nullable Term term;

  /** Null unless it moves with numbers whose derivatives are wanted. */
  final @Nullable Trace trace;

  private Value(double[] numbers, @Nullable Term term, @Nullable Trace trace) {
    this.trace = trace;
    this.numbers = numbers;
    this.term = term;
  }

  static Value of(double... numbers) {
    return new Value(numbers, null, null);
  }

  static Value of(Term term) {
    return new Value(new double[0], term, null);
  }

  static Value of(double[] numbers, @Nullable Trace trace) {
    return new Value(numbers, null, trace);
  }

  /** Returns this as a function of a source too, with the derivatives that some entries give. */
  Value from(Value source, Supplier<Trace.Entries> entries) {
    if (source.trace == null) {
      return this;
    }
    List<Trace.Link> links = new ArrayList<>(trace == null ? List.of() : trace.links);
    links.add(new Trace.Link(source.trace, entries));
    return of(numbers, new Trace(numbers.length, links, null));
  }

  /** The same where each row moves with that row of the source, by its slope. */
  Value from(Value source, IntToDoubleFunction slope) {
    return from(
        source,
        () -> new Trace.Entries(numbers.length, null, null, Grids.vector(numbers.length, slope)));
  }

  /** Returns a row's number. */
  double at(int row) {
    return numbers[row & mask(numbers.length)];
  }

  boolean isTerm() {
    return term != null;
  }

  Term term() {
    return Objects.requireNonNull(term);
  }

  /** Returns it as a term of so many rows. */
  Term term(int items, int rows) {
    Term own = term == null ? Term.constant(items, numbers) : term;
    return own.rows() == rows ? own : own.pick(new int[rows]);
  }

  /** Returns its numbers, one for each of so many rows. */
  double[] spread(int rows) {
    if (numbers.length == rows) {
      return numbers;
    }
    double[] all = new double[rows];
    Arrays.fill(all, numbers[0]);
    return all;
  }

  /**
   * Returns the mask that turns a row into a place in an array of this length, which may be one for
   * all.
   */
  static int mask(int length) {
    return length == 1 ? 0 : -1;
  }

  /** Returns the given rows. */
  Value pick(int[] rows) {
    if (term != null) {
      return term.rows() == 1 ? this : of(term.pick(rows));
    }
    if (numbers.length == 1) {
      return this;
    }
    double[] picked = new double[rows.length];
    for (int row = 0; row < picked.length; row++) {
      picked[row] = numbers[rows[row]];
    }
    return trace == null
        ? of(picked)
        : of(picked).from(this, () -> new Trace.Entries(rows.length, null, rows, 1));
  }

  Value map(DoubleUnaryOperator function) {
    double[] mapped = new double[numbers.length];
    for (int row = 0; row < mapped.length; row++) {
      mapped[row] = function.applyAsDouble(numbers[row]);
    }
    return of(mapped);
  }

  Value negated() {
    return term != null ? of(term.times(-1)) : map(x -> 0 - x).from(this, row -> -1);
  }
}
