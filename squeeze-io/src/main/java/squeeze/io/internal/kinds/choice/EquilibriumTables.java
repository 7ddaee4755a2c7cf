package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.io.Messages;
import squeeze.io.Result;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.language.Block;
import squeeze.io.internal.language.Definition;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.language.Statistic;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.population.Response;
import squeeze.io.internal.population.equilibrium.Conditions;
import squeeze.io.internal.population.equilibrium.State;

/** The numbers of a closed model at one point, as they are reported. */
final class EquilibriumTables {
  /**
   * An unknown, an aggregate, or something that was calibrated.
   *
   * @param isChange whether it is itself measured against the baseline
   */
  record Quantity(
      String name, List<Names> axes, List<String> labels, List<Double> values, boolean isChange) {
    double[] numbers() {
      return values.stream().mapToDouble(Double::doubleValue).toArray();
    }
  }

  final List<Quantity> unknowns;
  final List<Quantity> aggregates = new ArrayList<>();

  /** The aggregates' statistics, to which a scenario can refer. */
  final Response.Point point;

  /** Has the table of the shares of agents that choose each item. */
  final Findings choices = new Findings(Result.Status.OPTIMAL);

  /** Whether those shares are by period too. */
  final boolean hasPeriods;

  private final Rows conditions = Rows.of("condition", "label", "left", "right", "residual");

  EquilibriumTables(ClosedModel closed, Response response, State state) {
    Given given = state.point.given;
    unknowns = of(closed.closure.unknowns, given);
    point = response.of(Statistic.within(closed.closure.aggregates)).at(given, null);
    Setting setting = response.setting(given, point.statistics);
    for (Definition own : closed.closure.aggregates) {
      aggregates.add(
          quantity(own.name, own.axes(), own::label, setting.top.numbers(own), own.usesBaseline()));
    }
    for (Conditions.Line line : state.conditions.lines(state.setting())) {
      conditions.add(
          line.text(),
          line.label(),
          line.left(),
          line.right(),
          state.residuals()[(int) conditions.size()]);
    }
    double[] shares =
        response.summary(given).shares().stream().mapToDouble(Double::doubleValue).toArray();
    hasPeriods = closed.model.horizon().isPresent();
    if (hasPeriods) {
      new PeriodTables(closed.model).addShares(choices, shares);
    } else {
      PolicyTables.addShares(choices, closed.model.items.labels, closed.model.items.places, shares);
    }
  }

  private static Quantity quantity(
      String name, List<Names> axes, IntFunction<String> label, double[] values, boolean isChange) {
    return new Quantity(
        name,
        axes,
        IntStream.range(0, values.length).mapToObj(label).toList(),
        Arrays.stream(values).boxed().toList(),
        isChange);
  }

  static List<Quantity> of(List<Block> blocks, Given given) {
    return blocks.stream()
        .map(block -> quantity(block.name, block.axes, block::label, block.in(given), false))
        .toList();
  }

  private static Rows rows(String column, List<Quantity> all) {
    Rows rows = Rows.of(column, "label", "value");
    for (Quantity own : all) {
      IntStream.range(0, own.values.size())
          .forEach(at -> rows.add(own.name, own.labels.get(at), own.values.get(at)));
    }
    return rows;
  }

  /** Adds a table named after the plural of its first column, with any baseline's values beside. */
  static void add(
      Findings findings, String column, List<Quantity> now, @Nullable List<Quantity> before) {
    if (!now.isEmpty()) {
      findings.table(
          column + "s",
          before == null ? rows(column, now) : rows(column, now).beside(rows(column, before)));
    }
    if (now.stream().allMatch(own -> own.axes.isEmpty())) {
      findings.hideInText(column + "s", "label");
    }
  }

  /** Adds them all, beside those of any baseline. */
  void addTo(Findings findings, @Nullable EquilibriumTables before) {
    add(findings, "unknown", unknowns, before == null ? null : before.unknowns);
    add(findings, "aggregate", aggregates, before == null ? null : before.aggregates);
    findings.detail("shares", before == null ? shares() : shares().beside(before.shares()));
    if (conditions.size() > 0) {
      findings.detail("conditions", conditions);
    }
    aggregates.stream()
        .filter(own -> own.values.contains(Double.NaN))
        .forEach(
            own ->
                findings.warn(
                    "the aggregate "
                        + Messages.quote(own.name)
                        + " is undefined, as 0 / 0 is, or the mean of a name that no agent has"));
  }

  Rows shares() {
    return (Rows) Objects.requireNonNull(choices.tables().get("shares"));
  }
}
