package squeeze.io.internal.population.estimate;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.numerics.Order;
import squeeze.internal.solve.LinearProgramme;
import squeeze.internal.solve.LinearProgramme.Optimum;
import squeeze.internal.solve.Vectors;
import squeeze.io.internal.population.estimate.Excesses.Point;
import squeeze.io.internal.population.estimate.Excesses.Slopes;

/**
 * Local searches among the values that a {@link Criterion} keeps, each a sequence of linear
 * programmes.
 *
 * <p>Where the excesses are linear, one programme gives a bound. The test's constraints are not
 * linear even then, but a standard error is convex, and so lies above its tangent. With tangents in
 * their place, every solution is accepted, and the next programme starts from there. Where the
 * excesses are not linear, steps are kept short, and corrected for what the tangents missed.
 */
final class BoundSteps {
  private static final int MOST_STEPS = 100;
  private static final int MOST_CORRECTIONS = 4;

  /**
   * The search for a point inside stops this many standard errors deep, or so many sizes from the
   * first that it met.
   */
  private static final double DEEP = 10;

  private static final double NEAR = 3;

  /** A number that grows to this many times its size has no bound. */
  private static final double FAR = 1e9;

  /** An inequality that is to count in the test is kept this far above the threshold. */
  private static final double ABOVE = 1e-7;

  /** With up to so many inequalities times free numbers, every count of them is tried. */
  private static final int FEW = 200;

  private final Excesses excesses;
  private final Free free;

  /** The share of a size below which a breach or a step is rounding. */
  private final double precision;

  /** For each number, a change that matters. */
  private final double[] units;

  /**
   * How far a number goes one way.
   *
   * @param value infinite if it has no bound
   * @param binding the inequalities that stop it
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record End(Point point, double value, int[] binding) {}

  BoundSteps(Excesses excesses, Free free) {
    this.excesses = excesses;
    this.free = free;
    precision = excesses.isLinear ? 1e-10 : 1e-7;
    Point start = excesses.start;
    double[][] slopes = excesses.isLinear ? excesses.slopes(start).means() : new double[0][];
    units =
        Grids.vector(
            free.size(),
            at ->
                IntStream.range(0, slopes.length)
                    .mapToDouble(
                        entry ->
                            (Math.abs(start.means()[entry]) + start.errors()[entry])
                                / Math.abs(slopes[entry][at]))
                    .filter(unit -> unit > 0 && unit < Double.POSITIVE_INFINITY)
                    .min()
                    .orElse(10 * free.scale(at, 0)));
  }

  double size(Point point, int at) {
    return Math.abs(point.values()[at]) + units[at];
  }

  /** Returns how much of a mean is owed to the free numbers. */
  private double magnitude(Point point, Slopes slopes, int entry) {
    return Grids.sum(free.size(), at -> Math.abs(slopes.means()[entry][at]) * size(point, at));
  }

  /** Tells whether a criterion keeps a point, but for rounding. */
  boolean keeps(Criterion criterion, Point point) {
    return criterion.keeps(point, entry -> 0) || keeps(criterion, point, excesses.slopes(point));
  }

  private boolean keeps(Criterion criterion, Point point, Slopes slopes) {
    return criterion.keeps(point, entry -> precision * magnitude(point, slopes, entry));
  }

  /** Returns how far each number may move one way, within its bounds and a radius in its sizes. */
  private double[] room(Point point, int sign, double radius) {
    return Grids.vector(
        free.size(),
        at ->
            sign
                * Math.min(
                    radius * size(point, at),
                    sign * ((sign < 0 ? free.low : free.high)[at] - point.values()[at])));
  }

  private double firstRadius() {
    return excesses.isLinear ? Double.POSITIVE_INFINITY : 0.25;
  }

  /** Returns the longest move of a step, in the numbers' sizes. */
  private double length(Point point, double[] step) {
    return IntStream.range(0, free.size())
        .mapToDouble(at -> Math.abs(step[at]) / size(point, at))
        .max()
        .orElse(0);
  }

  /**
   * Returns a point at which every t is well below a level, or else the one at which the largest is
   * least.
   */
  Point deepest(Point from, double level) {
    Point here = from;
    Point inside = null;
    Slopes slopes = excesses.slopes(here);
    double radius = firstRadius();
    for (int step = 0; step < MOST_STEPS && radius > precision; step++) {
      double[] scales = scales(here, slopes);
      double breach = breach(here, level, scales);
      double[] move = deeper(here, slopes, level, scales, radius);
      double[] to = Vectors.plus(here.values(), 1, Arrays.copyOf(move, free.size()));
      inside = inside == null && breach <= 0 ? here : inside;
      // Where the region has no end, t may fall for ever.
      if (!(move[free.size()] < -precision * (1 + Math.abs(breach)))
          || (inside != null && length(inside, Vectors.minus(to, inside.values())) > NEAR)) {
        break;
      }
      Point next = excesses.at(to).orElse(here);
      if (breach(next, level, scales) < breach + 0.1 * move[free.size()]) {
        radius = Math.max(radius, 2 * length(here, move));
        here = next;
        slopes = excesses.slopes(here);
      } else {
        radius = length(here, move) / 4;
      }
    }
    return here;
  }

  /** An inequality that is the same for all agents is held far more strictly than the others. */
  private double[] scales(Point point, Slopes slopes) {
    double share = Grids.isZero(point.errors()) ? 0.01 : 1e-6;
    return Grids.vector(
        point.means().length,
        entry ->
            point.errors()[entry] > 0
                ? point.errors()[entry]
                : share
                    * Math.max(magnitude(point, slopes, entry), Math.abs(point.means()[entry])));
  }

  private static double breach(Point point, double level, double[] scales) {
    return IntStream.range(0, scales.length)
        .filter(entry -> scales[entry] > 0)
        .mapToDouble(
            entry -> (point.means()[entry] - level * point.errors()[entry]) / scales[entry])
        .reduce(-DEEP, Math::max);
  }

  /** Returns a step, and then the change in the largest breach that it promises. */
  private double[] deeper(Point here, Slopes slopes, double level, double[] scales, double radius) {
    int size = free.size();
    double breach = breach(here, level, scales);
    int[] live = IntStream.range(0, scales.length).filter(entry -> scales[entry] > 0).toArray();
    double[] low = Arrays.copyOf(room(here, -1, radius), size + 1);
    low[size] = -DEEP - breach;
    return LinearProgramme.maximise(
            Grids.vector(size + 1, at -> at == size ? -1 : 0),
            Grids.matrix(
                live.length,
                size + 1,
                (row, at) ->
                    at == size
                        ? -1
                        : (slopes.means()[live[row]][at] - level * slopes.errors()[live[row]][at])
                            / scales[live[row]]),
            Grids.vector(
                live.length,
                row ->
                    breach
                        - (here.means()[live[row]] - level * here.errors()[live[row]])
                            / scales[live[row]]),
            low,
            Arrays.copyOf(room(here, 1, radius), size + 1))
        .map(Optimum::point)
        .orElse(new double[size + 1]);
  }

  /** Pushes one number one way from a point that is kept, for as long as the point stays so. */
  End push(Criterion criterion, Point from, int at, int sign) {
    Point here = from;
    Slopes slopes = excesses.slopes(here);
    double radius = firstRadius();
    int[] binding = {};
    for (int step = 0; step < MOST_STEPS && radius > precision; step++) {
      Programme own =
          new Programme(criterion, here, slopes, at, sign, radius, criterion.counted(here));
      Programme best =
          own.gain() > precision * size(here, at) || !criterion.isTest()
              ? own
              : own.withBestCount();
      if (best.gain() == Double.POSITIVE_INFINITY
          || sign * here.values()[at] > FAR * size(from, at)) {
        return new End(here, sign * Double.POSITIVE_INFINITY, new int[0]);
      }
      binding = own.binding();
      if (!(best.gain() > precision * size(here, at))) {
        break;
      }
      double length = length(here, best.optimum.orElseThrow().point());
      Optional<Point> next = best.follow();
      radius = next.isPresent() ? Math.max(radius, 2 * length) : length / 4;
      if (next.isPresent()) {
        here = next.get();
        slopes = excesses.slopes(here);
      }
    }
    double bound = (sign < 0 ? free.low : free.high)[at];
    double value = Math.abs(here.values()[at]) < 1e-14 * size(from, at) ? 0 : here.values()[at];
    return new End(
        here, Math.abs(value - bound) <= precision * size(here, at) ? bound : value, binding);
  }

  /**
   * One step of a push. In the test, so many inequalities are made to count, which earns their
   * critical value.
   */
  private final class Programme {
    final Optional<Optimum> optimum;
    private final Criterion criterion;
    private final Point here;
    private final Slopes slopes;
    private final int at;
    private final int sign;
    private final double radius;

    /**
     * Each row says that a sign times the mean less a level times the error is at most 0. The first
     * hold each inequality down.
     */
    private final int[] entries;

    private final double[] levels;
    private final double[][] rows;

    Programme(
        Criterion criterion,
        Point here,
        Slopes slopes,
        int at,
        int sign,
        double radius,
        int count) {
      this.criterion = criterion;
      this.here = here;
      this.slopes = slopes;
      this.at = at;
      this.sign = sign;
      this.radius = radius;
      int all = here.means().length;
      double threshold = criterion.threshold(here) + ABOVE;
      int[] byT =
          Order.descending(
              Grids.vector(
                  all, entry -> here.isIdle(entry) ? Double.NEGATIVE_INFINITY : here.t(entry)));
      entries =
          IntStream.concat(
                  IntStream.range(0, all),
                  Arrays.stream(byT).limit(Double.isFinite(threshold) ? count : 0))
              .toArray();
      levels = Grids.vector(entries.length, row -> row < all ? criterion.level(count) : threshold);
      rows =
          Grids.matrix(
              entries.length,
              free.size(),
              (row, own) ->
                  signOf(row)
                      * (slopes.means()[entries[row]][own]
                          - levels[row] * slopes.errors()[entries[row]][own]));
      // The point is kept, so in its own rows a breach is rounding.
      boolean isOwn = count == criterion.counted(here);
      optimum =
          solve(
              Grids.vector(
                  rows.length,
                  row -> isOwn ? Math.max(0, -breach(here, row)) : -breach(here, row)));
    }

    private int signOf(int row) {
      return row < here.means().length ? 1 : -1;
    }

    private double breach(Point point, int row) {
      return signOf(row)
          * (point.means()[entries[row]] - levels[row] * point.errors()[entries[row]]);
    }

    private Optional<Optimum> solve(double[] limits) {
      return LinearProgramme.maximise(
          Grids.vector(free.size(), own -> own == at ? sign : 0),
          rows,
          limits,
          room(here, -1, radius),
          room(here, 1, radius));
    }

    double gain() {
      return optimum
          .map(own -> own.isBounded() ? sign * own.point()[at] : Double.POSITIVE_INFINITY)
          .orElse(Double.NEGATIVE_INFINITY);
    }

    int[] binding() {
      return Arrays.stream(optimum.map(Optimum::binding).orElse(new int[0]))
          .filter(row -> signOf(row) > 0)
          .toArray();
    }

    /** Returns the best of the programmes in which more or fewer count. */
    Programme withBestCount() {
      int now = criterion.counted(here);
      long live = here.live();
      Programme best = this;
      for (int count = 1; count <= live; count++) {
        if (count != now
            && (live * free.size() <= FEW || Integer.bitCount(Math.abs(count - now)) == 1)) {
          Programme other = new Programme(criterion, here, slopes, at, sign, radius, count);
          best = other.gain() > best.gain() ? other : best;
        }
      }
      return best;
    }

    /**
     * Returns the point that it leads to, if that is kept and further on. Where a row bends, it
     * aims inside by half of what it missed.
     */
    Optional<Point> follow() {
      Optional<Optimum> aim = optimum;
      for (int tries = 0;
          tries <= MOST_CORRECTIONS && aim.isPresent() && sign * aim.get().point()[at] > 0;
          tries++) {
        double[] step = aim.get().point();
        Point next = excesses.at(Vectors.plus(here.values(), 1, step)).orElse(null);
        if (next == null || keeps(criterion, next, slopes)) {
          return Optional.ofNullable(next);
        }
        aim =
            solve(
                Grids.vector(
                    rows.length,
                    row ->
                        Kernel.dot(rows[row], step)
                            - breach(next, row)
                            - Math.max(0, breach(next, row)) / 2));
      }
      return Optional.empty();
    }
  }
}
