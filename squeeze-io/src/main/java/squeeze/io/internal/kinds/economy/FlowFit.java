package squeeze.io.internal.kinds.economy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Figure;
import squeeze.io.internal.output.figure.Plot;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Page;
import squeeze.io.internal.output.result.Rows;
import squeeze.models.Calibration;
import squeeze.models.PairCalibration;
import squeeze.models.WorldData.OfPair;

/** One flow between countries, in the data and in a calibrated model. */
final class FlowFit {
  private final OfPair flow;
  private final String name;
  private final int count;
  private final boolean isTargeted;

  /** NaN where unknown. Sales in the model are scaled to the data's total. */
  private final double[][] data;

  private final double[][] model;

  /**
   * The known pairs of different countries, as from times the count plus to, and each one's share.
   */
  private final int[] cells;

  private final double[] dataShares;
  private final double[] modelShares;

  private FlowFit(OfPair flow, World world, Calibration calibration) {
    this.flow = flow;
    name = flow.name().toLowerCase(Locale.ROOT);
    count = world.countries.size();
    boolean arePlants = flow == OfPair.AFFILIATES;
    isTargeted = calibration instanceof PairCalibration;
    data =
        Grids.matrix(
            count,
            count,
            (from, to) ->
                arePlants && from == to
                    ? world.fields.get("firms", from)
                    : !arePlants && calibration instanceof PairCalibration<?> pairs
                        ? pairs.observed(flow, from, to)
                        : world.fields.get(name, from, to));
    double[][] own = calibration.flows(flow);
    double scale = arePlants ? 1 : total(data, cell -> true) / total(own, cell -> true);
    model = Grids.matrix(count, count, (from, to) -> scale * own[from][to]);
    cells =
        IntStream.range(0, count * count)
            .filter(
                cell ->
                    cell / count != cell % count && !Double.isNaN(data[cell / count][cell % count]))
            .toArray();
    dataShares = shares(data);
    modelShares = shares(model);
  }

  /** Adds the tables {@code fit} and {@code pairs}, and their figures. */
  static void addAll(Findings findings, World world, Calibration calibration) {
    List<FlowFit> fits =
        Stream.of(OfPair.TRADE, OfPair.MP_SALES, OfPair.AFFILIATES)
            .filter(flow -> world.fields.has(flow.name().toLowerCase(Locale.ROOT)))
            .map(flow -> new FlowFit(flow, world, calibration))
            .toList();
    Rows measures =
        Rows.of(
            "flow",
            "pairs",
            "foreign_share_data",
            "foreign_share",
            "log_correlation",
            "median_error_percent",
            "r_squared",
            "least_r_squared",
            "without");
    fits.forEach(fit -> fit.measure(measures, world));
    findings
        .table("fit", measures)
        .detail(
            "pairs",
            world.byPair(
                fits.stream().flatMap(fit -> Stream.of(fit.name, fit.name + "_data")).toList(),
                (from, to) ->
                    fits.stream()
                        .flatMap(fit -> Stream.of(fit.model[from][to], fit.data[from][to]))
                        .toList()));
    findings.present(page -> present(page, fits, world, measures));
  }

  private static void present(Page page, List<FlowFit> fits, World world, Rows measures) {
    double[] explained = Rows.numbers(measures, "r_squared");
    List<String> shares = new ArrayList<>();
    List<String> variances = new ArrayList<>();
    for (FlowFit fit : fits) {
      page.add(fit.pairs());
      if (fit.flow != OfPair.AFFILIATES) {
        page.add(fit.outward(world));
        String words = fit.flow == OfPair.TRADE ? "trade" : "multinational production";
        shares.add(
            Digits.percent(fit.foreignShare(fit.model))
                + " for "
                + words
                + " ("
                + Digits.percent(fit.foreignShare(fit.data))
                + " in the data)");
        if (!Double.isNaN(explained[fits.indexOf(fit)])) {
          variances.add(Digits.fixed(explained[fits.indexOf(fit)], 2) + " for " + words);
        }
      }
    }
    if (!shares.isEmpty()) {
      page.say(
          "In the model of "
              + page.words.count(world.countries.size())
              + ", the foreign share is "
              + Prose.list(shares, 2)
              + ".");
    }
    if (!variances.isEmpty()) {
      page.say(
          "Over single pairs, "
              + (fits.get(0).isTargeted ? "" : "which were not targeted, ")
              + "R² is "
              + Prose.list(variances, 2)
              + ".");
    }
  }

  private double total(double[][] flows, IntPredicate counts) {
    return Grids.sum(
        count * count,
        cell ->
            counts.test(cell) && !Double.isNaN(data[cell / count][cell % count])
                ? flows[cell / count][cell % count]
                : 0);
  }

  /**
   * Levels would mostly show the countries' sizes. So sales are shares of their destination's, and
   * plants of their origin's firms.
   */
  private double[] shares(double[][] flows) {
    double[] arriving = Grids.vector(count, to -> Grids.sum(count, from -> flows[from][to]));
    return Arrays.stream(cells)
        .mapToDouble(
            cell ->
                flows[cell / count][cell % count]
                    / (flow == OfPair.AFFILIATES
                        ? data[cell / count][cell / count]
                        : arriving[cell % count]))
        .toArray();
  }

  private double foreignShare(double[][] flows) {
    return total(flows, cell -> cell / count != cell % count) / total(flows, cell -> true);
  }

  private void measure(Rows measures, World world) {
    int[] positive =
        IntStream.range(0, cells.length)
            .filter(at -> dataShares[at] > 0 && modelShares[at] > 0)
            .toArray();
    double[] errors =
        Arrays.stream(positive)
            .mapToDouble(at -> 100 * Math.abs(modelShares[at] / dataShares[at] - 1))
            .sorted()
            .toArray();
    double[] without =
        Grids.vector(count, c -> explained(cell -> cell / count != c && cell % count != c));
    int carrier =
        IntStream.range(0, count)
            .boxed()
            .min(Comparator.comparingDouble(c -> without[c]))
            .orElseThrow();
    measures.add(
        name,
        cells.length,
        foreignShare(data),
        foreignShare(model),
        correlation(
            Arrays.stream(positive).mapToDouble(at -> Math.log(dataShares[at])).toArray(),
            Arrays.stream(positive).mapToDouble(at -> Math.log(modelShares[at])).toArray()),
        errors.length == 0
            ? Double.NaN
            : (errors[errors.length / 2] + errors[(errors.length - 1) / 2]) / 2,
        explained(cell -> true),
        without[carrier],
        world.countries.get(carrier));
  }

  /** Returns the share of the variance in the data that the model explains, over some pairs. */
  private double explained(IntPredicate counts) {
    int[] own = IntStream.range(0, cells.length).filter(at -> counts.test(cells[at])).toArray();
    double mean = Grids.sum(own.length, k -> dataShares[own[k]]) / own.length;
    double variance = Grids.sum(own.length, k -> Math.pow(dataShares[own[k]] - mean, 2));
    return variance > 0
        ? 1
            - Grids.sum(own.length, k -> Math.pow(modelShares[own[k]] - dataShares[own[k]], 2))
                / variance
        : Double.NaN;
  }

  private static double correlation(double[] x, double[] y) {
    double meanX = Arrays.stream(x).sum() / x.length;
    double meanY = Arrays.stream(y).sum() / y.length;
    return Grids.sum(x.length, k -> (x[k] - meanX) * (y[k] - meanY))
        / Math.sqrt(
            Grids.sum(x.length, k -> Math.pow(x[k] - meanX, 2))
                * Grids.sum(x.length, k -> Math.pow(y[k] - meanY, 2)));
  }

  private String title(String what) {
    return isTargeted ? Prose.capital(what) : "Not targeted: " + what;
  }

  private Figure pairs() {
    String own = "fit-" + name.replace('_', '-');
    Plot plot =
        switch (flow) {
          case TRADE ->
              Fits.againstData(
                  own, title("each producer's share of each market"), "share of the market");
          case MP_SALES ->
              Fits.againstData(
                  own,
                  title("each origin's share of each host's production"),
                  "share of the host's production");
          default ->
              Fits.againstData(
                  own,
                  "Share of each origin's firms with a plant in each host",
                  "share of firms with a plant");
        };
    return plot.points("Pairs", dataShares, modelShares, List.of());
  }

  private Figure outward(World world) {
    Function<double[][], double[]> abroad =
        flows ->
            Grids.vector(count, from -> 1 - flows[from][from] / Arrays.stream(flows[from]).sum());
    String what = flow == OfPair.TRADE ? "exports over production" : "share of sales made abroad";
    return Fits.againstData(
            flow == OfPair.TRADE ? "fit-exports" : "fit-outward-mp", title(what), what)
        .points("Countries", abroad.apply(data), abroad.apply(model), world.countries.all());
  }
}
