package squeeze.bench;

import static squeeze.bench.Harness.ONE_THREAD;
import static squeeze.bench.Harness.best;
import static squeeze.bench.Harness.header;
import static squeeze.bench.Harness.once;
import static squeeze.bench.Harness.row;
import static squeeze.bench.Harness.time;
import static squeeze.bench.Harness.verify;

import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.Objective;
import squeeze.core.Periods;
import squeeze.core.Solution;
import squeeze.core.Status;
import squeeze.core.Term;
import squeeze.internal.numerics.Grids;

/** Choices over time against their periods' static problems, warm and on one thread. */
final class PeriodBench {
  private static final int COUNTRIES = 80;
  private static final int YEARS = 30;
  private static final int SEEDS = 5;
  private static final double MINUTE = 60;

  /** Synthetic countries in a square, whose markets' sizes wander along a path or a binary tree. */
  private static final class World {
    final int count;
    final double exponent;
    final Periods periods;
    final double[][] pull;
    final double[][] distance;
    final double[][] sizes;
    final double[] weights;
    final double[] fixed;
    final double[] sunk;

    World(int count, boolean isTree, double exponent, int seed) {
      this.count = count;
      this.exponent = exponent;
      SplittableRandom random = new SplittableRandom(seed);
      double[][] places = Grids.matrix(COUNTRIES, 2, (country, axis) -> random.nextDouble());
      distance =
          Grids.matrix(
              COUNTRIES,
              COUNTRIES,
              (i, j) -> Math.hypot(places[i][0] - places[j][0], places[i][1] - places[j][1]));
      double[] skill = Grids.vector(COUNTRIES, i -> Math.exp(0.5 * random.nextGaussian()));
      double[] usual = Grids.vector(COUNTRIES, m -> Math.exp(0.5 * random.nextGaussian()));
      pull =
          Grids.matrix(
              COUNTRIES, COUNTRIES, (i, m) -> skill[i] * Math.pow(1 + 3 * distance[i][m], -4));
      double[] half = Grids.vector(COUNTRIES, m -> Grids.sum(COUNTRIES, i -> pull[i][m]) / 2);
      // A fixed cost is about what a plant adds when half of the others are open.
      fixed =
          Grids.vector(
              COUNTRIES,
              i ->
                  Math.exp(0.1 + 0.3 * random.nextGaussian())
                      * Grids.sum(
                          COUNTRIES,
                          m -> usual[m] * exponent * Math.pow(half[m], exponent - 1) * pull[i][m]));
      sunk = Grids.vector(COUNTRIES, i -> fixed[i] * random.nextDouble(0.5, 2));
      periods =
          Periods.of(
              IntStream.range(0, count).map(t -> t > 0 && isTree ? (t - 1) / 2 : t - 1).toArray(),
              COUNTRIES);
      sizes = new double[count][];
      weights = new double[count];
      sizes[0] = usual;
      weights[0] = 1;
      for (int t = 1; t < count; t++) {
        double[] last = sizes[periods.after(t)];
        double common = 0.15 * random.nextGaussian();
        sizes[t] =
            Grids.vector(
                COUNTRIES,
                m ->
                    usual[m]
                        * Math.pow(last[m] / usual[m], 0.8)
                        * Math.exp(common + 0.3 * random.nextGaussian()));
        weights[t] = weights[periods.after(t)] * 0.95 * (isTree ? 0.5 : 1);
      }
    }

    void solveEachAlone() {
      for (double[] size : sizes) {
        ONE_THREAD.solve(
            Term.sums(pull).power(exponent).times(size).total().minus(Term.sum(fixed)).objective());
      }
    }

    /** Takes the share of a sunk cost that a neighbour in the period before saves. */
    Objective payoff(double relief) {
      int units = count * COUNTRIES;
      int[] unit = IntStream.range(0, units * COUNTRIES).map(at -> at / COUNTRIES).toArray();
      Term reach =
          Term.sums(
              units,
              units,
              IntStream.range(0, unit.length)
                  .map(at -> unit[at] - unit[at] % COUNTRIES + at % COUNTRIES)
                  .toArray(),
              unit,
              Grids.vector(unit.length, at -> pull[unit[at] % COUNTRIES][at % COUNTRIES]));
      Term entries =
          Term.members(
                  units,
                  IntStream.range(0, units).map(own -> Math.max(0, periods.before(own))).toArray())
              .times(Grids.vector(units, own -> own < COUNTRIES ? 0 : -1))
              .plus(1);
      if (relief > 0) {
        int[] near =
            IntStream.range(COUNTRIES * COUNTRIES, unit.length)
                .filter(
                    at ->
                        unit[at] % COUNTRIES != at % COUNTRIES
                            && distance[unit[at] % COUNTRIES][at % COUNTRIES] < 0.15)
                .toArray();
        entries =
            entries.times(
                Term.best(
                        units,
                        IntStream.of(near).map(at -> unit[at]).toArray(),
                        new int[][] {
                          IntStream.of(near)
                              .map(
                                  at ->
                                      periods.after(unit[at] / COUNTRIES) * COUNTRIES
                                          + at % COUNTRIES)
                              .toArray()
                        },
                        Grids.filled(near.length, relief),
                        new double[units])
                    .times(-1)
                    .plus(1));
      }
      return reach
          .power(exponent)
          .times(
              Grids.vector(
                  units, row -> weights[row / COUNTRIES] * sizes[row / COUNTRIES][row % COUNTRIES]))
          .total()
          .minus(
              entries
                  .times(
                      Grids.vector(units, own -> weights[own / COUNTRIES] * sunk[own % COUNTRIES]))
                  .where(Term.members(units, Grids.each(units)))
                  .total())
          .minus(
              Term.sum(
                  Grids.vector(units, own -> weights[own / COUNTRIES] * fixed[own % COUNTRIES])))
          .over(periods)
          .objective();
    }

    Solution solve(double relief, double seconds) {
      return ONE_THREAD.withTimeLimit(Duration.ofSeconds((long) seconds)).solve(payoff(relief));
    }

    void prove() {
      verify(solve(0, 10 * MINUTE).status() == Status.OPTIMAL, "a path is not proved");
    }

    /** Returns the most memory that is in use, after collections during a search. */
    double megabytes() {
      LongSupplier used =
          () -> {
            System.gc();
            return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
          };
      long before = used.getAsLong();
      long[] most = {0, 0};
      ONE_THREAD
          .withCancellation(
              () -> {
                if (System.nanoTime() > most[1]) {
                  most[0] = Math.max(most[0], used.getAsLong());
                  most[1] = System.nanoTime() + 50_000_000;
                }
                return false;
              })
          .solve(payoff(0));
      return (most[0] - before) / 1e6;
    }
  }

  private PeriodBench() {}

  private static String name(double exponent) {
    return exponent < 1 ? "substitutes" : exponent > 1 ? "complements" : "independent";
  }

  static void run() {
    header(
        "80 countries, five draws",
        "30 static problems",
        "30 years",
        "Ratio",
        "Worst draw",
        "300 years",
        "Growth in time",
        "Memory, MB",
        "Growth in memory");
    for (double exponent : new double[] {0.6, 1.4}) {
      best(3, new World(YEARS, false, exponent, 0)::prove);
      double[][] draws = new double[SEEDS][];
      Arrays.setAll(
          draws,
          draw -> {
            World world = new World(YEARS, false, exponent, draw + 1);
            World longer = new World(10 * YEARS, false, exponent, draw + 1);
            return new double[] {
              best(0.5, world::solveEachAlone),
              best(0.5, world::prove),
              best(1, longer::prove),
              world.megabytes(),
              longer.megabytes()
            };
          });
      double[] means =
          Grids.vector(draws[0].length, k -> Grids.sum(SEEDS, draw -> draws[draw][k]) / SEEDS);
      row(
          name(exponent),
          time(means[0]),
          time(means[1]),
          means[1] / means[0],
          Stream.of(draws).mapToDouble(own -> own[1] / own[0]).max().orElseThrow(),
          time(means[2]),
          means[2] / means[1],
          means[3],
          means[4] / means[3]);
    }
  }

  static void gravity() {
    header("Extended gravity, 80 countries over 30 years", "Draw", "Time", "Value", "Gap");
    for (double exponent : new double[] {1, 0.6, 1.4}) {
      for (int seed = 1; seed <= 3; seed++) {
        World world = new World(YEARS, false, exponent, seed);
        Solution[] found = new Solution[1];
        double seconds = once(() -> found[0] = world.solve(0.6, 10));
        row(
            name(exponent),
            seed,
            time(seconds),
            found[0].value(),
            Double.isFinite(found[0].gap()) ? found[0].gap() : "unknown");
      }
    }
  }

  static void trees() {
    header("Binary tree, 80 countries", "Periods", "Time", "Status");
    for (double exponent : new double[] {0.6, 1.4}) {
      double seconds = 0;
      for (int count = 255; seconds < MINUTE / 2 && count < 5000; count = 2 * count + 1) {
        World world = new World(count, true, exponent, 1);
        Solution[] found = new Solution[1];
        seconds = once(() -> found[0] = world.solve(0, MINUTE));
        row(name(exponent), count, time(seconds), found[0].status());
      }
    }
  }
}
