package squeeze.internal.nash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import squeeze.internal.numerics.Grids;

/** Games and maxima whose answers have closed forms. */
class NashSearchTest {
  private static final class At extends Position {
    private final Function<double[], double[][]> game;

    At(double[] point, Function<double[], double[][]> game) {
      super(point, game.apply(point));
      this.game = game;
    }

    @Override
    protected Position movedTo(double[] other, int threads) {
      assertThat(Arrays.stream(other)).allMatch(value -> value >= 0 && value <= 1);
      return new At(other, game);
    }
  }

  private static NashSearch search(
      Function<double[], double[][]> game, int[] owners, double start, NashSearch.End end) {
    NashSearch search =
        new NashSearch(owners, new At(Grids.filled(owners.length, start), game), 2, line -> {});
    assertThat(search.run()).isEqualTo(end);
    return search;
  }

  private static double[] best(Function<double[], double[]> values, int count, double start) {
    return search(
            x -> new double[][] {values.apply(x)}, new int[count], start, NashSearch.End.SETTLED)
        .position()
        .point;
  }

  /** Simultaneous best replies diverge from three firms on. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 8, 30})
  void findsCournotsEquilibrium(int firms) {
    double[] costs = Grids.vector(firms, firm -> 0.1 + 0.02 * firm / firms);
    double price = (1 + Arrays.stream(costs).sum()) / (firms + 1);
    NashSearch search =
        search(
            x ->
                Grids.matrix(
                    firms, 1, (firm, row) -> x[firm] * (1 - Arrays.stream(x).sum() - costs[firm])),
            Grids.each(firms),
            0,
            NashSearch.End.SETTLED);
    assertThat(search.position().point)
        .containsExactly(Grids.vector(firms, firm -> price - costs[firm]), within(1e-6));
    assertThat(search.scans()).allMatch(scan -> scan.gain() < 1e-10);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1, 1e9})
  void followsRosenbrocksValleyAtAnyScale(double scale) {
    assertThat(
            best(
                x ->
                    new double[] {
                      -scale * (100 * Math.pow(x[1] - x[0] * x[0], 2) + Math.pow(0.8 - x[0], 2))
                    },
                2,
                0.1))
        .containsExactly(new double[] {0.8, 0.64}, within(1e-4));
  }

  @Test
  void findsTheBestOfManyInstrumentsWithSomeAtBounds() {
    double[] found =
        best(
            x ->
                new double[] {
                  -Grids.sum(12, k -> Math.pow(10, -k / 3.0) * Math.pow(x[k] - (k - 1) / 9.0, 2))
                },
            12,
            0.5);
    assertThat(found)
        .containsExactly(
            Grids.vector(12, k -> Math.max(0, Math.min(1, (k - 1) / 9.0))), within(1e-6));
  }

  @Test
  void meetsLimitsFromOutside() {
    assertThat(best(x -> new double[] {x[0] + 2 * x[1], 0.5 - x[0] * x[0] - x[1] * x[1]}, 2, 0.9))
        .containsExactly(new double[] {Math.sqrt(0.1), Math.sqrt(0.4)}, within(1e-6));
    assertThat(
            best(x -> new double[] {x[0] * x[1], x[0] + 2 * x[1] - 1, 1 - x[0] - 2 * x[1]}, 2, 0))
        .containsExactly(new double[] {0.5, 0.25}, within(1e-6));
    assertThat(
            search(
                    x -> new double[][] {{-x[0], x[0] - 2}},
                    new int[1],
                    0,
                    NashSearch.End.NOT_ALLOWED)
                .position()
                .point)
        .containsExactly(1);
  }

  @Test
  void findsAFarPeakAKinkAJumpAndTheEdgeOfWhatIsKnown() {
    assertThat(
            best(
                x ->
                    new double[] {
                      Math.max(-Math.pow(x[0] - 0.1, 2), 0.01 - 5 * Math.pow(x[0] - 0.83, 2))
                    },
                1,
                0)[0])
        .isCloseTo(0.83, within(1e-6));
    assertThat(best(x -> new double[] {Math.min(x[0] - 0.3141, 9 * (0.3141 - x[0]))}, 1, 0)[0])
        .isCloseTo(0.3141, within(1e-6));
    assertThat(best(x -> new double[] {x[0] >= 0.6123 ? 1 - x[0] : 0}, 1, 0)[0])
        .isBetween(0.6123, 0.612301);
    assertThat(best(x -> new double[] {x[0] <= 0.777 ? x[0] : Double.NaN}, 1, 0)[0])
        .isBetween(0.776999, 0.777);
  }

  @Test
  void saysThatMatchingPenniesHasNoEquilibriumAndThatAnIdleInstrumentIsFlat() {
    search(
        x -> new double[][] {{-Math.pow(x[0] - x[1], 2)}, {Math.pow(x[0] - x[1], 2)}},
        new int[] {0, 1},
        0.2,
        NashSearch.End.UNSETTLED);
    NashSearch search =
        search(x -> new double[][] {{x[0]}}, new int[2], 0.2, NashSearch.End.SETTLED);
    assertThat(search.position().point).containsExactly(1, 0.2);
    assertThat(search.scans()).extracting(Scan::isFlat).containsExactly(false, true);
    assertThat(search.scans().get(0).trials())
        .isSortedAccordingTo(Comparator.comparingDouble(Scan.Trial::payoff));
  }

  @Test
  void aStopKeepsTheLastPoint() {
    AtomicInteger left = new AtomicInteger(6);
    NashSearch search =
        search(
            x -> {
              if (left.decrementAndGet() < 0) {
                throw new CancellationException();
              }
              return new double[][] {{x[0]}};
            },
            new int[1],
            0,
            NashSearch.End.STOPPED);
    assertThat(search.position().point[0]).isPositive();
  }
}
