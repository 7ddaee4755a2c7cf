package squeeze.bench;

import static squeeze.bench.Harness.SHARED;
import static squeeze.bench.Harness.execute;
import static squeeze.bench.Harness.header;
import static squeeze.bench.Harness.once;
import static squeeze.bench.Harness.row;
import static squeeze.bench.Harness.time;
import static squeeze.bench.Harness.verify;
import static squeeze.bench.Harness.write;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Nash tariffs and Nash tax rates among the EU's countries, as whole commands, against one {@code
 * solve} of the same economy.
 */
final class GovernmentBench {
  private static final Path DATA = SHARED.resolve("data/eu-2014").toAbsolutePath();
  private static final Path FOLDER = Path.of("squeeze-bench/target/governments");
  private static final int RUNS = 7;

  private static final String TARIFFS =
      """
      model = "multinational"
      sigma = 4
      epsilon = 5.5
      pareto_shape = 4.95
      instruments = [{change = "tariff", foreign = true, each = "to", bounds = [0, 1], maximize = "welfare[each]"}]
      """;

  private static final String TAXES =
      """
      model = "corporate-tax"
      rho = 6
      theta = 7
      pareto_shape = 1.2872
      tradables_share = 0.7
      consumption_share = 0.75
      instruments = [{change = "tax_rate", each = "country", bounds = [0, 0.6], maximize = "real_income[each]"}]
      """;

  private GovernmentBench() {}

  static void run() {
    header("Instruments", "Match", "`calibrate`", "`solve`", "`optimize`", "Ratio");
    for (String match : List.of("pairs", "gravity")) {
      measure("Tariffs", TARIFFS, match);
      measure("Tax rates", TAXES, match);
    }
  }

  private static double seconds(Object... words) {
    return once(
        () ->
            verify(
                execute(
                        Map.of(),
                        Stream.of(List.of("./squeeze"), List.of(words), List.of("--json"))
                            .flatMap(List::stream)
                            .toArray())
                    .startsWith("{\"status\":\"converged\""),
                Arrays.toString(words)));
  }

  private static void measure(String label, String keys, String match) {
    Path data =
        write(
            FOLDER.resolve("eu.toml"),
            Stream.of(
                keys,
                "match = '" + match + "'",
                "exclude = ['LUX']",
                "country_data = '" + DATA.resolve("countries.csv") + "'",
                "pair_data = '" + DATA.resolve("pairs.csv") + "'"));
    Path model = FOLDER.resolve("fit/model.toml");
    double calibrate = seconds("calibrate", data, "--out=" + FOLDER.resolve("fit"));
    double solve =
        DoubleStream.generate(() -> seconds("solve", model))
            .limit(RUNS)
            .sorted()
            .toArray()[RUNS / 2];
    double optimize = seconds("optimize", model);
    row(label, match, time(calibrate), time(solve), time(optimize), optimize / solve);
  }
}
