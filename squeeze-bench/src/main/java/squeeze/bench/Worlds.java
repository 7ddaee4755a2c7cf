package squeeze.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;

/**
 * Writes synthetic ces models. Countries lie at random on a globe, spend lognormal amounts, and
 * trade in inverse proportion to distance, with balanced trade. One of them is the firm's home.
 */
final class Worlds {
  /** The names of a world's four model files, and their exponents. */
  static final List<String> MODELS =
      List.of("complements", "substitutes", "strong-complements", "strong-substitutes");

  private static final double[] EXPONENTS = {1.5, 2.0 / 3, 3.9, 0.25};
  private static final MathContext DIGITS = new MathContext(9);

  /** How fixed costs are set. */
  enum Family {
    /** They spread widely, as in calibrated trade models, so squeezing decides most items. */
    GRAVITY,
    /** Each is within about 10% of its item's marginal in the full set, so all cutoffs crowd. */
    BUNCHED
  }

  private final int count;
  private final boolean gravity;
  private final Random random;
  private final int home;
  private final double[][] places;
  private final double[] spending;
  private final double[][] potentials;

  private Worlds(Family family, int count, int seed) {
    this.count = count;
    gravity = family == Family.GRAVITY;
    random = new Random(seed * 0x9e3779b97f4a7c15L);
    home = count / 4;
    places = new double[count][];
    spending = new double[count];
    for (int country = 0; country < count; country++) {
      double height = -0.6 + 1.5 * random.nextDouble();
      double angle = 2 * Math.PI * random.nextDouble();
      double radius = Math.sqrt(1 - height * height);
      places[country] = new double[] {height, radius * Math.cos(angle), radius * Math.sin(angle)};
      spending[country] = -Math.exp(1.5 * random.nextGaussian());
    }
    Arrays.sort(spending);
    Arrays.setAll(spending, country -> -spending[country]);
    potentials = new double[count][count];
    for (int from = 0; from < count; from++) {
      for (int to = 0; to < count; to++) {
        potentials[from][to] = from == to ? 1 : (gravity ? 0.2 : 1) / distance(from, to);
      }
    }
    balance();
    for (int from = 0; from < count; from++) {
      scale(from, from == home ? 1 : (gravity ? 0.3 : 1) * Math.pow(distance(home, from), -0.3));
    }
  }

  /** Returns a model file of a world, which is made if it is not there. */
  static Path model(Family family, int countries, int seed, String model) {
    Path folder = Path.of("squeeze-bench/target/worlds", family + "-" + countries + "-" + seed);
    if (!Files.exists(folder.resolve(MODELS.get(MODELS.size() - 1) + ".toml"))) {
      try {
        new Worlds(family, countries, seed).write(Files.createDirectories(folder));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return folder.resolve(model + ".toml");
  }

  /** Returns 1 plus the distance on Earth in units of 200 km. */
  private double distance(int from, int to) {
    double cosine = 0;
    for (int axis = 0; axis < 3; axis++) {
      cosine += places[from][axis] * places[to][axis];
    }
    return 1 + 6371.0 / 200 * Math.acos(Math.max(-1, Math.min(1, cosine)));
  }

  private void scale(int row, double factor) {
    for (int market = 0; market < count; market++) {
      potentials[row][market] *= factor;
    }
  }

  private double[] totals() {
    double[] totals = new double[count];
    for (double[] row : potentials) {
      for (int market = 0; market < count; market++) {
        totals[market] += row[market];
      }
    }
    return totals;
  }

  /**
   * Scales rows and columns in turn, until columns are shares and each country sells its spending.
   */
  private void balance() {
    for (int round = 0; round <= 100; round++) {
      double[] totals = totals();
      for (int from = 0; from < count; from++) {
        double sales = 0;
        for (int market = 0; market < count; market++) {
          potentials[from][market] /= totals[market];
          sales += potentials[from][market] * spending[market];
        }
        scale(from, round == 100 ? 1 : spending[from] / sales);
      }
    }
  }

  private void write(Path folder) throws IOException {
    StringBuilder markets = new StringBuilder("item");
    for (int market = 0; market < count; market++) {
      markets.append(",C").append(market);
    }
    table(folder.resolve("potentials.csv"), markets.toString(), item -> potentials[item]);
    table(folder.resolve("markets.csv"), "market,size", market -> new double[] {spending[market]});
    double[] totals = totals();
    double[] noise = new double[count];
    Arrays.setAll(
        noise, item -> Math.exp((gravity ? Math.hypot(0.5, 0.3) : 0.1) * random.nextGaussian()));
    for (int kind = 0; kind < MODELS.size(); kind++) {
      double exponent = EXPONENTS[kind];
      String items = MODELS.get(kind) + "-items.csv";
      table(
          folder.resolve(items),
          "item,fixed_cost",
          item -> new double[] {noise[item] * typicalCost(item, exponent, totals)});
      Files.write(
          folder.resolve(MODELS.get(kind) + ".toml"),
          List.of(
              "model = \"ces\"",
              "exponent = " + exponent,
              "type_exponent = 3",
              "items = \"" + items + "\"",
              "markets = \"markets.csv\"",
              "potentials = \"potentials.csv\""));
    }
  }

  private double typicalCost(int item, double exponent, double[] totals) {
    if (gravity) {
      return item == home ? 1 : 5 * Math.pow(distance(home, item), 0.4);
    }
    double marginal = 0;
    for (int market = 0; market < count; market++) {
      double without = totals[market] - potentials[item][market];
      marginal +=
          spending[market] * (Math.pow(totals[market], exponent) - Math.pow(without, exponent));
    }
    return marginal;
  }

  private void table(Path file, String header, IntFunction<double[]> rows) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(header + "\n");
      for (int row = 0; row < count; row++) {
        out.write("C" + row);
        for (double value : rows.apply(row)) {
          out.write("," + new BigDecimal(value, DIGITS));
        }
        out.write("\n");
      }
    }
  }
}
