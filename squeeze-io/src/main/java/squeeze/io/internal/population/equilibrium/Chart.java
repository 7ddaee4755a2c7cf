package squeeze.io.internal.population.equilibrium;

import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Block;
import squeeze.io.internal.language.Given;

/**
 * The coordinates in which a search moves some blocks' numbers, so that all are of like scale.
 * Immutable.
 *
 * <p>A positive number goes by its logarithm. Any other is {@code origin + scale * sinh(u)}, where
 * the origin is 0 or the bound nearest to it. That too is a logarithm far from the origin, but
 * reaches it.
 */
final class Chart {
  /**
   * A number's scale is this share of its distance from the origin. A smaller one takes more steps
   * to get there.
   */
  private static final double NEAR = 0.3;

  /** The most that a scale shrinks from one chart to the next. */
  private static final double SHRINKS = 0.03;

  final List<Block> blocks;
  final int size;

  /** The coordinates of the numbers that it was made at, and of their bounds. */
  final double[] start;

  final double[] low;
  final double[] high;

  private final Given base;
  private final Block[] owners;
  private final int[] places;
  private final double[] scales;

  /** Takes an earlier chart of the same blocks, if there is one. */
  Chart(List<Block> blocks, Given base, @Nullable Chart earlier) {
    this.blocks = blocks;
    this.base = base;
    owners =
        blocks.stream()
            .flatMap(block -> Collections.nCopies(block.size, block).stream())
            .toArray(Block[]::new);
    places = blocks.stream().flatMapToInt(block -> IntStream.range(0, block.size)).toArray();
    size = owners.length;
    double[] values = Grids.vector(size, k -> owners[k].in(base)[places[k]]);
    scales =
        Grids.vector(
            size,
            k -> {
              double distance = Math.abs(values[k] - origin(k));
              double before =
                  earlier == null
                      ? NEAR * Math.min(1, owners[k].bounds.to() - owners[k].bounds.from())
                      : earlier.scales[k];
              return distance == 0
                  ? before
                  : Math.max(NEAR * distance, earlier == null ? 0 : SHRINKS * before);
            });
    start = Grids.vector(size, k -> coordinate(k, values[k]));
    low = Grids.vector(size, k -> coordinate(k, owners[k].bounds.from()));
    high = Grids.vector(size, k -> coordinate(k, owners[k].bounds.to()));
  }

  private double origin(int k) {
    return Math.max(owners[k].bounds.from(), Math.min(owners[k].bounds.to(), 0));
  }

  private double coordinate(int k, double value) {
    if (owners[k].isPositive) {
      return Math.log(value);
    }
    double x = Math.abs(value - origin(k)) / scales[k];
    return Math.copySign(
        x > 1e8 ? Math.log(2 * x) : Math.log1p(x + x * x / (1 + Math.hypot(1, x))),
        value - origin(k));
  }

  private double value(int k, double u) {
    Block block = owners[k];
    if (block.isPositive) {
      return Math.exp(u);
    }
    return u <= low[k]
        ? block.bounds.from()
        : u >= high[k] ? block.bounds.to() : origin(k) + scales[k] * Math.sinh(u);
  }

  /** Returns how fast a number moves with its coordinate. */
  double slope(int k, double u) {
    return owners[k].isPositive ? Math.exp(u) : scales[k] * Math.cosh(u);
  }

  /** Returns the model's numbers at some coordinates. */
  Given at(double[] u) {
    return at(u, base);
  }

  /** Returns other numbers, with its blocks at some coordinates. */
  Given at(double[] u, Given others) {
    Given given = others;
    int first = 0;
    for (Block block : blocks) {
      int from = first;
      given = block.set(given, Grids.vector(block.size, at -> value(from + at, u[from + at])));
      first += block.size;
    }
    return given;
  }

  /** Returns some coordinates, each moved by a step of its own but kept within its bounds. */
  double[] moved(double[] u, IntToDoubleFunction step) {
    return Grids.vector(
        size, k -> Math.max(low[k], Math.min(high[k], u[k] + step.applyAsDouble(k))));
  }

  Block owner(int k) {
    return owners[k];
  }

  /** Returns a number's name, with its labels. */
  String words(int k) {
    return owners[k].words(places[k]);
  }
}
