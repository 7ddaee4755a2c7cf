package squeeze.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import squeeze.core.Problems.Family;

/**
 * A small seeded problem with numbers of very different sizes, and V of every set in exact
 * arithmetic, or to 400 bits where it takes a root. A set is the bits of a number.
 */
final class WideProblem {
  /** How numbers are drawn. */
  enum Numbers {
    SMALL_INTEGERS,
    TWENTY_FOUR_DECADES,
    A_FEW_HUGE
  }

  final int items;
  final double[] costs;
  final Objective builtIn;
  final Exact[] values;
  final double[] rounded;

  private final SplittableRandom random;
  private final Numbers numbers;

  /** For a network, the size of its terms in each set; for the others, V itself. */
  private final double[] terms;

  private final StringBuilder description = new StringBuilder();

  WideProblem(Family family, Numbers numbers, long seed) {
    this.numbers = numbers;
    random = new SplittableRandom(seed);
    items = seed % 200 == 199 ? 12 : 2 + random.nextInt(5);
    values = new Exact[1 << items];
    terms = new double[values.length];
    costs = draw(items, () -> (random.nextInt(7) == 0 ? -1 : 1) * number());
    builtIn =
        switch (family) {
          case CES_SUBSTITUTES -> ces(0.25 * random.nextInt(1, 4));
          case CES_COMPLEMENTS -> ces(new double[] {1, 1.5, 2, 3}[random.nextInt(4)]);
          case FACILITY -> facility();
          default -> network(family);
        };
    rounded = Arrays.stream(values).mapToDouble(Exact::rounded).toArray();
  }

  private double number() {
    if (numbers == Numbers.SMALL_INTEGERS) {
      return random.nextInt(4);
    }
    if (numbers == Numbers.A_FEW_HUGE && items == 12) {
      // Alike items keep a large box open, and equal huge numbers make a giant tie among them.
      return random.nextInt(30) == 0 ? 1e13 : random.nextDouble(0.5, 1.5);
    }
    if (random.nextInt(8) == 0) {
      return 0;
    }
    if (numbers == Numbers.TWENTY_FOUR_DECADES) {
      return Math.pow(10, random.nextDouble(-12, 12));
    }
    return switch (random.nextInt(12)) {
      case 0 -> Math.pow(10, 3 * random.nextInt(2, 7));
      case 1 -> Math.pow(10, random.nextDouble(6, 18));
      case 2, 3, 4 -> random.nextInt(1, 100) / 100.0;
      default -> random.nextDouble();
    };
  }

  private double[] draw(int count, DoubleSupplier number) {
    double[] drawn = DoubleStream.generate(number).limit(count).toArray();
    description.append(Arrays.toString(drawn)).append('\n');
    return drawn;
  }

  /** Some items are copies of the one before, cost and all, as an item's levels are. */
  private double[][] rows(int markets) {
    double[][] rows = new double[items][];
    for (int item = 0; item < items; item++) {
      if (item > 0 && random.nextInt(6) == 0) {
        rows[item] = rows[item - 1];
        costs[item] = random.nextBoolean() ? costs[item - 1] : costs[item];
        description.append("again, at ").append(costs[item]).append('\n');
      } else {
        rows[item] = draw(markets, this::number);
      }
    }
    return rows;
  }

  private Objective ces(double exponent) {
    description.append("exponent ").append(exponent).append('\n');
    double[] sizes = draw(1 + random.nextInt(3), this::number);
    double[][] rows = rows(sizes.length);
    for (int set = 0; set < values.length; set++) {
      values[set] = Exact.ZERO;
      for (int market = 0; market < sizes.length; market++) {
        Exact total = Exact.ZERO;
        for (int item : members(set)) {
          total = total.plus(Exact.of(rows[item][market]));
        }
        values[set] = values[set].plus(Exact.of(sizes[market]).times(power(total, exponent)));
      }
      terms[set] = values[set].rounded();
    }
    return Objectives.ces(exponent, sizes, rows);
  }

  private static Exact power(Exact x, double exponent) {
    if (exponent != Math.rint(exponent)) {
      return power(x.root(), 2 * exponent);
    }
    return exponent == 1 ? x : x.times(power(x, exponent - 1));
  }

  private Objective facility() {
    double[][] rows = rows(1 + random.nextInt(items == 12 ? 12 : 4));
    for (int set = 0; set < values.length; set++) {
      values[set] = Exact.ZERO;
      for (int market = 0; market < rows[0].length; market++) {
        double best = 0;
        for (int item : members(set)) {
          best = Math.max(best, rows[item][market]);
        }
        values[set] = values[set].plus(Exact.of(best));
      }
      terms[set] = values[set].rounded();
    }
    return Objectives.facility(rows);
  }

  private Objective network(Family family) {
    double[] own = draw(items, () -> (random.nextInt(5) == 0 ? -1 : 1) * number());
    List<Objectives.Link> links = new ArrayList<>();
    for (int from = 0; from < items; from++) {
      for (int to = 0; to < from; to++) {
        boolean negative = family.drawsNegativeLink(random);
        if (random.nextInt(4) > 0) {
          links.add(new Objectives.Link(from, to, (negative ? -1 : 1) * number()));
        }
      }
    }
    description.append(links);
    values[0] = Exact.ZERO;
    for (int set = 1; set < values.length; set++) {
      int last = 31 - Integer.numberOfLeadingZeros(set);
      int rest = set - (1 << last);
      values[set] = values[rest].plus(Exact.of(own[last]));
      terms[set] = terms[rest] + Math.abs(own[last]);
      for (Objectives.Link link : links) {
        if (link.from() == last && (rest >> link.to() & 1) == 1) {
          values[set] = values[set].plus(Exact.of(link.spillover()));
          terms[set] += Math.abs(link.spillover());
        }
      }
    }
    return Objectives.network(own, links);
  }

  /** Returns V as a user would give it: by its values alone, each correctly rounded. */
  Objective byValues() {
    return Objective.of(items, builtIn.interaction(), set -> rounded[bits(set)]);
  }

  static int[] members(int set) {
    return BitSet.valueOf(new long[] {set}).stream().toArray();
  }

  static int bits(ItemSet set) {
    return set.isEmpty() ? 0 : (int) set.toBitSet().toLongArray()[0];
  }

  /** Returns the size of V's terms in a set. */
  double terms(int set) {
    return terms[set];
  }

  /** Returns the size of those in a set that a subset of it lacks. */
  double termsBeyond(int set, int subset) {
    double change = Math.abs(values[set].minus(values[subset]).rounded());
    return builtIn.getClass().getSimpleName().equals("Network")
        ? Math.max(change, terms[set] - terms[subset] * (1 + 1e-15))
        : change;
  }

  @Override
  public String toString() {
    return description.toString();
  }
}
