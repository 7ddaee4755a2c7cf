package squeeze.io.internal.kinds.choice;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.solve.Vectors;
import squeeze.io.Result;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;

/**
 * Means over a population: of the value, of each outcome, and of whether each unit is chosen, in
 * that order, and then of the size.
 */
final class Means {
  final double[] means;

  /** Their simulation errors; none if nothing is drawn. */
  final double[] errors;

  /** By group and mean, how far the group pulls it; none unless the errors are from groups. */
  private final double[][] pulls;

  Means(double[] means, double[] errors) {
    this.means = means;
    this.errors = errors;
    pulls = new double[0][];
  }

  private Means(double[] means, double[][] pulls) {
    this.means = means;
    this.pulls = pulls;
    int count = pulls.length;
    errors =
        Grids.vector(
            count == 0 ? 0 : means.length,
            at ->
                Math.sqrt(
                    Grids.sum(count, group -> pulls[group][at] * pulls[group][at])
                        * count
                        / (count - 1)));
  }

  /**
   * Returns the means of some groups' sums, each of which starts with its weight, and if so asked
   * the errors from their spread.
   */
  static Means of(double[][] groups, boolean hasErrors, boolean isDrawn) {
    int count = groups.length;
    double weight = Grids.sum(count, group -> groups[group][0]);
    double[] means =
        Grids.vector(
            groups[0].length - 1, at -> Grids.sum(count, group -> groups[group][1 + at]) / weight);
    return new Means(
        means,
        Grids.matrix(
            !hasErrors ? 0 : isDrawn ? count : 2,
            means.length,
            (group, at) ->
                isDrawn ? (groups[group][1 + at] - means[at] * groups[group][0]) / weight : 0));
  }

  /** Returns the change from the means of the same groups. */
  Means less(Means before) {
    return new Means(
        Vectors.minus(means, before.means),
        Grids.matrix(
            pulls.length, means.length, (group, at) -> pulls[group][at] - before.pulls[group][at]));
  }

  /** Starts a result with them, as those of so many agents. */
  Findings findings(long count, ChoiceModel model, Outcomes outcomes) {
    Items items = model.items;
    int size = means.length - 1;
    Findings findings =
        new Findings(outcomes.players.isEmpty() ? Result.Status.OPTIMAL : Result.Status.CONVERGED)
            .scalar("count", count)
            .scalar("mean_value", means[0])
            .scalar("mean_size", means[size]);
    double[] shares = Arrays.copyOfRange(means, 1 + outcomes.size, size);
    if (!outcomes.periods.isEmpty()) {
      findings.present(
          page -> new PeriodPages(page, items.units(), model.horizon().orElseThrow()).ofAgents());
      new PeriodTables(model)
          .addMeans(
              findings,
              Arrays.copyOfRange(means, 1 + outcomes.payoffOf(0), 1 + outcomes.size),
              shares);
    } else if (outcomes.players.isEmpty()) {
      findings.present(page -> ChoicePages.ofAgents(page, items.units()));
      PolicyTables.addShares(findings, items.labels, items.places, shares);
    } else {
      GameTables.addMeans(
          findings,
          items,
          outcomes.players,
          Arrays.copyOfRange(means, 1 + outcomes.payoffOf(0), 1 + outcomes.size),
          shares);
    }
    return outcomes.add(findings, "mean", Arrays.copyOfRange(means, 1, 1 + outcomes.size));
  }

  /**
   * Adds a number for each of the means to such a result: after the scalars' names with an ending,
   * and as a column of the tables.
   */
  static void append(Findings findings, String ending, String column, double[] numbers) {
    if (numbers.length > 0) {
      findings
          .scalar("mean_value_" + ending, numbers[0])
          .scalar("mean_size_" + ending, numbers[numbers.length - 1]);
      int at = 1;
      for (String name : List.of("outcomes", "players", "periods", "shares")) {
        if (findings.tables().get(name) instanceof Rows table) {
          int first = at;
          int count = (int) table.size();
          List<String> columns =
              name.equals("players") || name.equals("periods")
                  ? List.of(table.columns().get(1) + "_" + ending, "mean_size_" + ending)
                  : List.of(column);
          findings.table(
              name,
              table.widened(
                  columns,
                  row ->
                      IntStream.range(0, columns.size())
                          .mapToObj(k -> numbers[first + k * count + row])
                          .toList()));
          at += columns.size() * count;
        }
      }
    }
  }
}
