package squeeze.models.multinational;

import java.util.Arrays;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Require;

/** The tariffs, plant subsidies and deficits of an economy. Immutable. */
final class Budget {
  /** Deficits may miss a sum of zero by this share of their sizes, as rounded ones do. */
  private static final double ROUNDING = 1e-6;

  final double[][] tariffs;
  final double[][] subsidies;
  final double[] deficits;

  /** Whether any tariff or subsidy is not zero. */
  final boolean hasLevy;

  Budget(int count, double[][] tariffs, double[][] subsidies, double[] deficits) {
    this.tariffs =
        Grids.checked(
            "a tariff",
            tariffs,
            count,
            count,
            (name, rate) -> Require.positive("1 + " + name, 1 + rate));
    this.subsidies =
        Grids.checked(
            "a plant subsidy",
            subsidies,
            count,
            count,
            (name, share) -> Require.notNegative("1 - " + name, 1 - share));
    double[] given = Grids.checked("a deficit", deficits, count, Require::finite);
    double sum = Arrays.stream(given).sum();
    double size = Arrays.stream(given).map(Math::abs).sum();
    Require.that(Math.abs(sum) <= ROUNDING * size, "the deficits must sum to 0, not %s", sum);
    this.deficits =
        Grids.vector(count, c -> size == 0 ? 0 : given[c] - sum * Math.abs(given[c]) / size);
    hasLevy = !Stream.concat(Stream.of(tariffs), Stream.of(subsidies)).allMatch(Grids::isZero);
  }

  static Budget none(int count) {
    return new Budget(count, new double[count][count], new double[count][count], new double[count]);
  }

  /**
   * Returns the share of a sale that is tariff. It is levied on cost, which is the price over the
   * markup.
   */
  static double shareOfSales(double tariff, double sigma) {
    return (1 - 1 / sigma) * tariff / (1 + tariff);
  }
}
