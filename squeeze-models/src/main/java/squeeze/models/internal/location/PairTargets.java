package squeeze.models.internal.location;

import java.util.Arrays;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Require;
import squeeze.models.WorldData;
import squeeze.models.WorldData.OfCountry;
import squeeze.models.WorldData.OfPair;

/** What a calibration to every pair aims at: the data's flows, made consistent with one another. */
public final class PairTargets {
  /**
   * No host draws more than this share of an origin's firms, since it would then rival their home.
   */
  private static final double MOST_PRESENT = 0.99;

  final int count;
  public final double[][] trade;

  /** Scaled so that each host makes what it sells in the data on trade. */
  public final double[][] mpSales;

  /**
   * The active firms at home. Where a count abroad is of no use, what the median sales per
   * affiliate imply.
   */
  final double[][] plants;

  private final double[][] counted;

  /** Takes the data's trade, MP sales, firms, and affiliates unless plants are free. */
  public PairTargets(WorldData data, boolean countsPlants) {
    count = data.countries();
    trade = data.get(OfPair.TRADE);
    double[][] sales = data.get(OfPair.MP_SALES);
    for (int c = 0; c < count; c++) {
      Require.positive("a country's own trade", trade[c][c]);
      Require.positive("a country's own MP sales", sales[c][c]);
    }
    mpSales =
        Grids.scaleColumns(
            sales,
            Grids.vector(
                count,
                host ->
                    Arrays.stream(trade[host]).sum()
                        / Grids.sum(count, origin -> sales[origin][host])));
    double[] firms = data.get(OfCountry.FIRMS);
    counted =
        countsPlants
            ? data.get(OfPair.AFFILIATES)
            : Grids.matrix(count, count, (origin, host) -> Double.NaN);
    double[] sizes =
        IntStream.range(0, count * count)
            .filter(cell -> cell / count != cell % count)
            .mapToDouble(
                cell -> mpSales[cell / count][cell % count] / counted[cell / count][cell % count])
            .filter(size -> size > 0 && Double.isFinite(size))
            .sorted()
            .toArray();
    Require.that(
        sizes.length > 0 || !countsPlants,
        "the data must have both MP sales and affiliates for some pair of countries");
    plants =
        !countsPlants
            ? new double[0][]
            : Grids.matrix(
                count,
                count,
                (origin, host) ->
                    origin == host
                        ? firms[origin]
                        : mpSales[origin][host] == 0
                            ? 0
                            : Math.min(
                                MOST_PRESENT * firms[origin],
                                counted[origin][host] > 0
                                    ? counted[origin][host]
                                    : mpSales[origin][host] / sizes[sizes.length / 2]));
  }

  boolean countsPlants() {
    return plants.length > 0;
  }

  /** Returns the number in the data that stands for a flow of one pair; NaN if there is none. */
  public double observed(OfPair flow, int from, int to) {
    return switch (flow) {
      case TRADE -> trade[from][to];
      case MP_SALES -> mpSales[from][to];
      default -> from == to ? Double.NaN : counted[from][to];
    };
  }
}
