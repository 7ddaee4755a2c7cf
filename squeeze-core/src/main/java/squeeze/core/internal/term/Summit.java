package squeeze.core.internal.term;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import squeeze.core.ItemSet;
import squeeze.core.Range;
import squeeze.core.internal.base.Tolerance;

/**
 * The greatest of {@code a(u) x + b(u)} over u from 0 to 1, in each row. Any number of threads may
 * use it.
 *
 * <p>It is the global maximum, by branch and bound. A cell of u is dropped if its bound is too low,
 * and settled if the function is monotone, concave or convex on it. The bounds on a and b do not
 * depend on x, so they are kept from one search to the next.
 */
public final class Summit {
  private static final int MOST_DEPTH = 46;

  /** A function that is flat, but not written so, would fill every cell. */
  private static final int MOST_CELLS = 5000;

  /** This stands for an infinite x, so that a slope of 0 hides it. */
  private static final double HUGE = 1e150;

  private final Drift slope;
  private final Drift rest;
  private final AtomicReferenceArray<Cell> roots;

  /** By row, the signs that a may have. */
  private final int[] signs;

  /** The bounds on a and b over some of u. */
  private record Pair(Motion slope, Motion rest) {
    Motion at(double x) {
      return slope.times(x).plus(rest);
    }

    double value(double x) {
      double a = slope.value().to();
      return (a == 0 || x == 0 ? 0 : a * x) + rest.value().to();
    }

    boolean isDefined() {
      return slope.value().from() == slope.value().to() && rest.value().from() == rest.value().to();
    }
  }

  /** Takes a and b as expressions in an unknown whose range is from 0 to 1. */
  public Summit(Expression slope, Expression rest, int rows) {
    this.slope = new Drift(slope, ItemSet.empty(), ItemSet.empty());
    this.rest = new Drift(rest, ItemSet.empty(), ItemSet.empty());
    roots = new AtomicReferenceArray<>(rows);
    signs = new int[rows];
    Arrays.setAll(signs, row -> slope.span().signs(slope.width == 1 ? 0 : row));
  }

  private Pair over(int row, double from, double to) {
    Range range = new Range(from, to);
    return new Pair(slope.along(range, 1).row(row), rest.along(range, 1).row(row));
  }

  private final class Cell {
    final int row;
    final double from;
    final double to;
    final Pair first;
    final Pair last;
    final Pair whole;
    private volatile Cell @Nullable [] halves;

    Cell(int row, double from, Pair first, double to, Pair last) {
      this.row = row;
      this.from = from;
      this.to = to;
      this.first = first;
      this.last = last;
      whole = over(row, from, to);
    }

    Cell[] halves() {
      Cell[] known = halves;
      if (known == null) {
        double middle = (from + to) / 2;
        Pair centre = over(row, middle, middle);
        known =
            new Cell[] {
              new Cell(row, from, first, middle, centre), new Cell(row, middle, centre, to, last)
            };
        halves = known;
      }
      return known;
    }
  }

  /**
   * One search, which ends with the best u, the value, and its slope in x. All are NaN if it is
   * nowhere defined.
   */
  public final class Climb {
    public double place = Double.NaN;
    double value = Double.NaN;
    double slope = Double.NaN;

    private final double x;
    private int cells;

    private Climb(int row, double x) {
      this.x = Math.max(-HUGE, Math.min(HUGE, x));
      if (roots.get(row) == null) {
        roots.set(row, new Cell(row, 0, over(row, 0, 0), 1, over(row, 1, 1)));
      }
      Cell root = roots.get(row);
      consider(0, root.first);
      consider(1, root.last);
      if (!Double.isNaN(x)) {
        visit(root, root.whole.at(this.x), 0);
      }
      value = Double.isInfinite(x) && slope != 0 ? slope * x : value;
    }

    private void consider(double u, Pair point) {
      double own = point.value(x);
      if (point.isDefined() && !Double.isNaN(own) && !(own <= value)) {
        place = u;
        value = own;
        slope = point.slope.value().to();
      }
    }

    /** Both ends of the cell have been considered. */
    private void visit(Cell cell, Motion bounds, int depth) {
      if (bounds.value().to() <= value + Tolerance.ROUNDING * Math.abs(value)
          || bounds.first().from() >= 0
          || bounds.first().to() <= 0
          || bounds.second().from() >= 0
          || depth == MOST_DEPTH
          || cells++ > MOST_CELLS) {
        return;
      }
      if (bounds.second().to() < 0 && Double.isFinite(bounds.second().from())) {
        polish(cell);
        return;
      }
      Cell[] halves = cell.halves();
      consider(halves[0].to, halves[0].last);
      Motion[] own = {halves[0].whole.at(x), halves[1].whole.at(x)};
      int higher = own[1].value().to() > own[0].value().to() ? 1 : 0;
      visit(halves[higher], own[higher], depth + 1);
      visit(halves[1 - higher], own[1 - higher], depth + 1);
    }

    /** Newton's method on the slope of a smooth concave function, kept within a bracket. */
    private void polish(Cell cell) {
      double rise = cell.first.at(x).first().to();
      double fall = cell.last.at(x).first().from();
      if (!(rise > 0 && fall < 0)) {
        return;
      }
      double low = cell.from;
      double high = cell.to;
      double u = low + (high - low) * rise / (rise - fall);
      for (int round = 0; ; round++) {
        Pair point = over(cell.row, u, u);
        Motion here = point.at(x);
        double step = -here.first().to() / here.second().to();
        if (!(Math.abs(step) > 1e-13 * u) || round == MOST_DEPTH) {
          consider(u, point);
          return;
        }
        low = step > 0 ? u : low;
        high = step > 0 ? high : u;
        u = u + step > low && u + step < high ? u + step : (low + high) / 2;
      }
    }
  }

  /** Searches in a row. */
  public Climb at(int row, double x) {
    return new Climb(row, x);
  }

  /**
   * Returns the greatest value as a function of an expression, and takes the row here of each of
   * its rows. As the greatest of some lines, it is convex.
   */
  public Expression of(Expression x, int[] rows) {
    return Algebra.apply(x, curve(rows));
  }

  private Curve curve(int[] rows) {
    return new Curve() {
      @Override
      Curve inRows(int[] some, Expression argument) {
        return curve(Arrays.stream(some).map(row -> rows[row]).toArray());
      }

      @Override
      double value(int row, double x) {
        return at(rows[row], x).value;
      }

      @Override
      double slope(int row, double x) {
        return at(rows[row], x).slope;
      }

      @Override
      int rise(int row, double low, double high) {
        return signs[rows[row]] != Signs.ANY
            ? signs[rows[row]]
            : Signs.of(slope(row, low), slope(row, high));
      }

      @Override
      int bend(int row, double low, double high) {
        return Signs.PLUS;
      }

      /** Where it turns, it is above its tangents at both ends. */
      @Override
      void range(int row, double low, double high, Span out) {
        Climb a = at(rows[row], low);
        Climb b = at(rows[row], high);
        double meet =
            a.value + a.slope * (b.value - a.value - b.slope * (high - low)) / (a.slope - b.slope);
        out.set(
            row,
            a.slope < 0 && b.slope > 0
                ? Double.isFinite(meet) ? meet : Double.NEGATIVE_INFINITY
                : Math.min(a.value, b.value),
            Math.max(a.value, b.value));
      }

      @Override
      Motion motion(int row, Motion inner) {
        Climb a = at(rows[row], inner.value().from());
        Climb b = at(rows[row], inner.value().to());
        Range values = Jet.between(a.value, b.value);
        return inner.through(
            a.slope < 0 && b.slope > 0 ? new Range(Double.NEGATIVE_INFINITY, values.to()) : values,
            Jet.between(a.slope, b.slope),
            a.slope == b.slope ? Motion.ZERO : Motion.NOT_NEGATIVE);
      }
    };
  }
}
