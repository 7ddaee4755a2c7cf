package squeeze.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Small seeded problems that are full of ties, with their variable profits written out plainly. */
public final class Problems {
  private Problems() {}

  /** The families of V. */
  public enum Family {
    CES_SUBSTITUTES,
    CES_COMPLEMENTS,
    FACILITY,
    POSITIVE_NETWORK,
    NEGATIVE_NETWORK,
    MIXED_NETWORK;

    boolean drawsNegativeLink(SplittableRandom random) {
      return this == NEGATIVE_NETWORK || (this == MIXED_NETWORK && random.nextBoolean());
    }
  }

  /** A built-in objective, the same function from its definition, and fixed costs. */
  public record Problem(Objective builtIn, Objective plain, List<Double> costList) {
    public double[] costs() {
      return costList.stream().mapToDouble(Double::doubleValue).toArray();
    }

    public ScaledObjective scaled() {
      return ScaledObjective.of(builtIn, costs());
    }

    public Objective plainAt(double type) {
      double[] costs = costs();
      return Objective.of(
          plain.items(), plain.interaction(), set -> type * plain.value(set) - set.sum(costs));
    }
  }

  /**
   * Odd seeds use a few round numbers, so that items and sets tie; every third has crowded cutoffs.
   */
  public static Problem random(Family family, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int items = 1 + random.nextInt(10);
    boolean round = seed % 2 == 1;
    DoubleSupplier draw =
        () -> round ? random.nextInt(4) : random.nextInt(5) == 0 ? 0 : 3 * random.nextDouble();
    int markets = 1 + random.nextInt(11);
    double[][] rows = new double[items][];
    for (int item = 0; item < items; item++) {
      rows[item] =
          item > 0 && random.nextInt(5) == 0
              ? rows[item - 1]
              : DoubleStream.generate(draw).limit(markets).toArray();
    }
    double[] sizes = DoubleStream.generate(draw).limit(markets).toArray();
    List<Objective> both =
        switch (family) {
          case CES_SUBSTITUTES ->
              ces(new double[] {0.25, 0.5, 2.0 / 3}[random.nextInt(3)], sizes, rows);
          case CES_COMPLEMENTS ->
              ces(new double[] {1, 1.5, 2, 3.9}[random.nextInt(4)], sizes, rows);
          case FACILITY ->
              List.of(
                  Objectives.facility(rows),
                  Objective.substitutes(
                      items,
                      set ->
                          IntStream.range(0, markets)
                              .mapToDouble(
                                  market ->
                                      set.stream()
                                          .mapToDouble(item -> rows[item][market])
                                          .max()
                                          .orElse(0))
                              .sum()));
          default -> network(family, items, draw, random);
        };
    Objective plain = both.get(1);
    List<Double> costs = new ArrayList<>();
    ItemSet half = ItemSet.all(items / 2);
    for (int item = 0; item < items; item++) {
      double marginal = plain.value(half.with(item)) - plain.value(half.without(item));
      costs.add(
          seed % 6 == 0
              ? marginal * random.nextDouble(0.9, 1.1)
              : draw.getAsDouble() * 2 - (random.nextInt(8) == 0 ? 2 : 0));
    }
    return new Problem(both.get(0), plain, costs);
  }

  private static List<Objective> ces(double exponent, double[] sizes, double[][] rows) {
    Objective builtIn = Objectives.ces(exponent, sizes, rows);
    return List.of(
        builtIn,
        Objective.of(
            rows.length,
            builtIn.interaction(),
            set -> {
              double sum = 0;
              int[] items = set.toArray();
              for (int market = 0; market < sizes.length; market++) {
                double total = 0;
                for (int item : items) {
                  total += rows[item][market];
                }
                sum += sizes[market] * Math.pow(total, exponent);
              }
              return sum;
            }));
  }

  private static List<Objective> network(
      Family family, int items, DoubleSupplier draw, SplittableRandom random) {
    double[] values =
        DoubleStream.generate(draw).limit(items).map(value -> 2 * value - 1).toArray();
    List<Objectives.Link> links = new ArrayList<>();
    for (int from = 0; from < items; from++) {
      for (int to = 0; to < from; to++) {
        boolean negative = family.drawsNegativeLink(random);
        links.add(new Objectives.Link(from, to, (negative ? -0.5 : 0.5) * draw.getAsDouble()));
      }
    }
    Objective builtIn = Objectives.network(values, links);
    return List.of(
        builtIn,
        Objective.of(
            items,
            builtIn.interaction(),
            set ->
                set.sum(values)
                    + links.stream()
                        .filter(link -> set.contains(link.from()) && set.contains(link.to()))
                        .mapToDouble(Objectives.Link::spillover)
                        .sum()));
  }

  /** Lists all subsets, from the one that the tie rule prefers most to the one it prefers least. */
  public static List<ItemSet> allSets(int items) {
    List<ItemSet> sets = new ArrayList<>();
    for (int mask = (1 << items) - 1; mask >= 0; mask--) {
      int bits = mask;
      sets.add(
          ItemSet.of(
              IntStream.range(0, items)
                  .filter(item -> (bits >> (items - 1 - item) & 1) == 1)
                  .toArray()));
    }
    return sets;
  }

  /** Returns every best set by enumeration, the preferred one first. */
  public static List<ItemSet> bestSets(Objective objective) {
    return bestSets(allSets(objective.items()), objective::value);
  }

  public static List<ItemSet> bestSets(List<ItemSet> sets, ToDoubleFunction<ItemSet> payoff) {
    double[] values = sets.stream().mapToDouble(payoff).toArray();
    double best = Arrays.stream(values).max().orElseThrow();
    return IntStream.range(0, values.length)
        .filter(at -> values[at] >= best - 1e-13 * (10 + Math.abs(best)))
        .mapToObj(sets::get)
        .toList();
  }

  /**
   * A payoff that crosses once but is neither sub- nor supermodular: an increasing map of one that
   * is.
   */
  public static Objective warped(Objective objective) {
    Interaction crossing =
        objective.interaction().crossesFromAbove()
            ? Interaction.CROSSING_FROM_ABOVE
            : Interaction.CROSSING_FROM_BELOW;
    return Objective.of(
        objective.items(),
        crossing,
        set -> objective.value(set) + 0.95 * Math.sin(objective.value(set)));
  }

  /** A ces problem in which each item leads one market and all cutoffs crowd together. */
  public static ScaledObjective crowded(int items, double exponent, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] rows = new double[items][items];
    for (int item = 0; item < items; item++) {
      for (int market = 0; market < items; market++) {
        rows[item][market] = item == market ? 3 : random.nextDouble();
      }
    }
    Objective ces = Objectives.ces(exponent, random.doubles(items).toArray(), rows);
    double[] costs = ces.marginals(ItemSet.all(items), ItemSet.all(items).toArray());
    Arrays.setAll(costs, item -> costs[item] * random.nextDouble(0.9, 1.1));
    return ScaledObjective.of(ces, costs);
  }
}
