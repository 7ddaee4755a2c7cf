package squeeze.bench;

import static squeeze.bench.Harness.RELEASE;
import static squeeze.bench.Harness.SHARED;
import static squeeze.bench.Harness.execute;
import static squeeze.bench.Harness.header;
import static squeeze.bench.Harness.number;
import static squeeze.bench.Harness.once;
import static squeeze.bench.Harness.row;
import static squeeze.bench.Harness.time;
import static squeeze.bench.Harness.verify;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import squeeze.internal.numerics.Order;
import squeeze.io.internal.input.table.Axis;
import squeeze.io.internal.input.table.Column;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.input.table.InputTable;
import squeeze.io.internal.input.table.ReadOptions;
import squeeze.io.internal.input.table.Reading;
import squeeze.io.internal.input.table.Selection;
import squeeze.io.internal.input.table.TableSource;
import squeeze.io.internal.input.text.Rule;

/** Equilibria and the study of 37 calibrations, as whole commands, against the release. */
final class EconomyBench {
  private static final Path FOLDER = Path.of("squeeze-bench/target/economies");

  private EconomyBench() {}

  static void run() {
    header("Command", "Release 0.1.0", "Now", "Ratio");
    for (int countries : new int[] {120, 174}) {
      compare(
          "`solve`, " + countries + " countries, substitutes",
          "wage",
          "solve",
          world(countries, 2.0 / 3));
      compare(
          "`solve`, " + countries + " countries, complements",
          "wage",
          "solve",
          world(countries, 1.5));
    }
    compare(
        "The 37-point study of 25 EU countries",
        "mean_welfare",
        "sweep",
        SHARED.resolve("cases/eu-multinational/calibration.toml"),
        "--vary=interaction=0.25:3.9:37",
        "--calibrate",
        "--scenario=mp-autarky");
  }

  /** Runs each once, and requires the first value of a key to be the same. */
  private static void compare(String label, String key, Object... words) {
    List<Double> answers = new ArrayList<>();
    double[] times =
        Stream.of(RELEASE.resolve("squeeze"), Path.of("./squeeze"))
            .mapToDouble(
                launcher ->
                    !Harness.isTimed(launcher)
                        ? Double.NaN
                        : once(
                            () -> {
                              String json =
                                  execute(
                                      Map.of(),
                                      Stream.of(
                                              List.of(launcher), List.of(words), List.of("--json"))
                                          .flatMap(List::stream)
                                          .toArray());
                              verify(json.startsWith("{\"status\":\"converged\""), label);
                              answers.add(number(json, key));
                            }))
            .toArray();
    verify(Math.abs(answers.get(0) / answers.get(answers.size() - 1) - 1) < 1e-7, label);
    row(label, time(times[0]), time(times[1]), times[0] / times[1]);
  }

  private static InputTable open(String name, List<String> columns) {
    ReadOptions none = new ReadOptions(Optional.empty(), Optional.empty(), Selection.ALL);
    return new TableSource(
            SHARED.resolve("data/world-2014/" + name), "", "", none, new Reading(1, path -> path))
        .open(columns);
  }

  /**
   * Writes the largest countries of 2014 with their own workers and distances, and assumed costs.
   */
  static Path world(int count, double interaction) {
    InputTable table = open("countries.csv", List.of("gdp", "employment"));
    Axis axis = Axis.definedBy(table, "country");
    Fields data =
        Fields.NONE
            .read(
                table,
                List.of(axis),
                List.of(Column.of("gdp", Rule.FINITE), Column.of("employment", Rule.FINITE)))
            .read(
                open("pairs.csv", List.of("from", "to")),
                List.of(Axis.of("from", axis.names()), Axis.of("to", axis.names())),
                List.of(Column.of("distance", Rule.FINITE)));
    int[] largest = Arrays.copyOf(Order.descending(data.vector("gdp")), count);
    List<String> countries =
        new ArrayList<>(List.of("country,labor,productivity,min_productivity,entry_cost"));
    List<String> pairs = new ArrayList<>(List.of("from,to,trade_cost,mp_cost,fixed_cost"));
    for (int from : largest) {
      double labor = data.get("employment", from);
      countries.add(
          "C%d,%s,%s,1,20".formatted(from, labor, Math.pow(data.get("gdp", from) / labor, 0.75)));
      for (int to : largest) {
        DoubleBinaryOperator cost =
            (level, elasticity) ->
                from == to
                    ? 1
                    : level * Math.pow(1 + data.get("distance", from, to) / 500, elasticity);
        pairs.add(
            "C%d,C%d,%s,%s,%s"
                .formatted(
                    from,
                    to,
                    cost.applyAsDouble(1.5 * (1 + interaction), 0.37),
                    cost.applyAsDouble(1 + interaction, 0.19),
                    20 * cost.applyAsDouble(3, 0.07)));
      }
    }
    try {
      Files.write(Files.createDirectories(FOLDER).resolve("countries.csv"), countries);
      Files.write(FOLDER.resolve("pairs.csv"), pairs);
      return Files.write(
          FOLDER.resolve("model.toml"),
          List.of(
              "model = 'multinational'",
              "sigma = 4",
              "interaction = " + interaction,
              "pareto_shape = 4.95",
              "countries = 'countries.csv'",
              "pairs = 'pairs.csv'"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
