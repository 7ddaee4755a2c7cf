package squeeze.bench;

import static squeeze.bench.Harness.RELEASE;
import static squeeze.bench.Harness.execute;
import static squeeze.bench.Harness.header;
import static squeeze.bench.Harness.number;
import static squeeze.bench.Harness.once;
import static squeeze.bench.Harness.row;
import static squeeze.bench.Harness.time;
import static squeeze.bench.Harness.verify;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;

/**
 * Whole commands on synthetic Cournot markets with and without owners, and on a synthetic panel of
 * trade.
 */
final class MarketBench {
  private static final Path FOLDER = Path.of("squeeze-bench/target/markets");
  private static final String OURS = "./squeeze";
  private static final int REGIONS = 50;

  private MarketBench() {}

  static void owners() {
    header(
        "Plants",
        "Owners",
        "Release 0.1.0, without owners",
        "Without owners",
        "With owners",
        "With rising costs too");
    for (int[] size : new int[][] {{500, 100}, {5000, 100}, {5000, 1000}}) {
      Path plain = market(size[0], size[1], 1, 0);
      row(
          size[0],
          size[1],
          time(median(5, RELEASE.resolve("squeeze"), "solve", plain)),
          time(median(5, OURS, "solve", plain)),
          time(median(5, OURS, "solve", market(size[0], size[1], 2, 0))),
          time(median(5, OURS, "solve", market(size[0], size[1], 2, 5))));
    }
  }

  static void panel() {
    SplittableRandom random = new SplittableRandom(1);
    int count = 150;
    double[] sizes = Grids.vector(count, country -> 1.5 * random.nextGaussian());
    double[][] shocks = Grids.matrix(2 * count, 10, (end, year) -> 0.2 * random.nextGaussian());
    List<String> lines = new ArrayList<>(List.of("exporter,importer,year,trade,rta"));
    for (int pair = 0; pair < count * count; pair++) {
      int from = pair / count;
      int to = pair % count;
      double level = sizes[from] + sizes[to] + random.nextGaussian();
      int signed = random.nextInt(-5, 40);
      for (int year = 0; year < 10; year++) {
        int rta = year >= signed ? 1 : 0;
        double trade =
            Math.exp(
                level
                    + shocks[from][year]
                    + shocks[count + to][year]
                    + 0.3 * rta
                    + 0.5 * random.nextGaussian());
        lines.add(
            "C%d,C%d,%d,%s,%d"
                .formatted(from, to, 2000 + year, trade < 0.05 ? 0 : (float) trade, rta));
      }
    }
    Path file = write("panel.csv", lines);
    String effects = " | exporter^year + importer^year + exporter^importer";
    Race race = new Race(7, "gravity", file, "--formula=trade ~ rta" + effects);
    header("`trade ~ rta`", "Latest release", "Now", "Ratio");
    Race.report("Whole command", race.whole);
    Race.report("`stats.seconds`", race.solving);
    String peer = System.getenv("SQUEEZE_FIXEST");
    if (peer != null) {
      String[] runs =
          Stream.generate(() -> execute(Map.of(), peer, "squeeze-bench/src/scripts/panel.R", file))
              .limit(7)
              .toArray(String[]::new);
      verify(
          Math.abs(number(runs[0], "estimate") - number(race.outputs[1], "estimate")) < 1e-6,
          "fixest's estimate");
      header("Solving", "fixest", "Squeeze", "Ratio");
      for (String call : List.of("first", "again")) {
        Race.report(
            "fixest's call, " + call,
            new double[] {
              Stream.of(runs).mapToDouble(run -> number(run, call)).sorted().toArray()[3],
              race.solving[1]
            });
      }
    }
    header("Many terms", "Whole command");
    row(
        "`trade ~ i(exporter, rta)`",
        time(median(1, OURS, "gravity", file, "--formula=trade ~ i(exporter, rta)" + effects)));
  }

  /** Runs a command in a heap of 1 GB. */
  private static double median(int runs, Object... command) {
    return !Harness.isTimed(command[0])
        ? Double.NaN
        : DoubleStream.generate(
                () ->
                    once(
                        () ->
                            verify(
                                execute(Map.of("SQUEEZE_OPTS", "-Xmx1g"), command)
                                    .contains("converged"),
                                Arrays.toString(command))))
            .limit(runs)
            .sorted()
            .toArray()[runs / 2];
  }

  /** Format 1 ignores the owners. Marginal cost rises by so much over a typical capacity. */
  private static Path market(int plants, int owners, int format, double rise) {
    SplittableRandom random = new SplittableRandom(1);
    double capacity = 75.0 * REGIONS / plants;
    write(
        "firms.csv",
        "firm,owner,cost,capacity,cost_slope",
        plants,
        plant ->
            "F%d,O%d,%s,%s,%s"
                .formatted(
                    plant,
                    plant % owners,
                    random.nextDouble(10, 35),
                    random.nextDouble(0.5, 1.5) * capacity,
                    rise / capacity));
    write(
        "regions.csv",
        "region,max_demand,reservation_price,elasticity",
        REGIONS,
        region ->
            "R%d,%s,%s,%s"
                .formatted(
                    region,
                    random.nextDouble(50, 150),
                    random.nextDouble(90, 110),
                    random.nextDouble(0.2, 1)));
    write(
        "routes.csv",
        "firm,region,shipping",
        plants * REGIONS,
        route ->
            "F%d,R%d,%s"
                .formatted(route / REGIONS, route % REGIONS, (float) random.nextDouble(1, 15)));
    return write(
        "model.toml",
        List.of(
            "format = " + format,
            "model = 'cournot'",
            "firms = 'firms.csv'",
            "regions = 'regions.csv'",
            "routes = 'routes.csv'"));
  }

  private static void write(String name, String header, int rows, IntFunction<String> row) {
    Harness.write(FOLDER.resolve(name), header, rows, row);
  }

  private static Path write(String name, List<String> lines) {
    return Harness.write(FOLDER.resolve(name), lines.stream());
  }
}
