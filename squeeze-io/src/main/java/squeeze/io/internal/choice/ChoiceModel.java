package squeeze.io.internal.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.Levels;
import squeeze.core.Method;
import squeeze.core.Objective;
import squeeze.core.ObjectiveException;
import squeeze.core.Objectives;
import squeeze.core.Range;
import squeeze.core.ScaledObjective;
import squeeze.core.Solver;
import squeeze.core.TypeDistribution;
import squeeze.core.TypedObjective;
import squeeze.core.internal.PricedObjective;
import squeeze.core.internal.ces.Ces;
import squeeze.io.InputException;
import squeeze.io.internal.Messages;
import squeeze.io.internal.Session;
import squeeze.io.internal.input.Axis;
import squeeze.io.internal.input.Column;
import squeeze.io.internal.input.Fields;
import squeeze.io.internal.input.Matrix;
import squeeze.io.internal.input.ModelFile;
import squeeze.io.internal.input.Names;
import squeeze.io.internal.input.Numbers;
import squeeze.io.internal.input.Rule;
import squeeze.io.internal.input.TableFile;
import squeeze.io.internal.output.NamedSet;
import squeeze.io.internal.output.TextOutput;

/**
 * A choice problem as its model file gives it. An item with levels is one item here for each unit.
 */
final class ChoiceModel {
  private static final int MOST_COPIES = 100_000;
  private static final Column FIXED_COST = Column.of("fixed_cost", Rule.FINITE.orInfinite());
  private static final List<String> COMMON =
      List.of(
          "items",
          "type",
          "type_exponent",
          "type_range",
          "dimensions.",
          "types.distribution",
          "types.minimum",
          "types.shape",
          "types.log_mean",
          "types.log_sd",
          "fixed_costs.distribution",
          "fixed_costs.shape",
          "fixed_costs.log_sd");

  final ModelFile file;
  final Session session;
  final Names items;
  final Levels levels;

  /** Names and costs by unit. */
  final List<String> labels;

  final double[] costs;
  final double type;

  /** The whole payoff, fixed costs included. */
  final TypedObjective objective;

  /** The payoff before the costs of the items table. */
  final TypedObjective gross;

  final Optional<TypeDistribution> types;
  final Map<String, Range> dimensions = new LinkedHashMap<>();
  final ItemSet forcedIn;
  private final ItemSet forcedOut;
  private final TableFile itemTable;

  ChoiceModel(String kind, ModelFile file, Session session) {
    this.file = file;
    this.session = session;
    List<String> own =
        switch (kind) {
          case "ces" -> List.of("exponent", "markets", "potentials");
          case "facility" -> List.of("profits");
          case "network" -> List.of("links");
          default -> List.of("parameters.", "tables.");
        };
    file.allow(Stream.concat(own.stream(), COMMON.stream()).toList());
    itemTable =
        file.table("items").open(List.of("item", "fixed_cost", "status", "levels", "value"));
    items = Axis.definedBy(itemTable, "item").names();
    double[] maxima =
        column(
            Column.of("levels", Rule.whole(1, kind.equals("network") ? 1 : 1000))
                .absent(1)
                .blank(1));
    if (Arrays.stream(maxima).sum() > MOST_COPIES) {
      throw itemTable.headerError(
          "a model may have at most " + MOST_COPIES + " items, counting each level");
    }
    levels = Levels.of(Arrays.stream(maxima).mapToInt(level -> (int) level).toArray());
    labels =
        IntStream.range(0, levels.copies())
            .mapToObj(copy -> items.get(levels.itemOf(copy)))
            .toList();
    costs = levels.repeat(column(kind.equals("custom") ? FIXED_COST.absent(0) : FIXED_COST));
    forcedIn = forced("in");
    forcedOut = forced("out");
    type = file.number("type", Rule.POSITIVE, 1);
    types = Draws.typeDistribution(file);
    file.keysUnder("dimensions")
        .forEach(name -> dimensions.put(name, file.range("dimensions." + name, Rule.FINITE)));
    Object payoff =
        switch (kind) {
          case "ces" -> ces();
          case "facility" ->
              Objectives.facility(
                  matrix(file.table("profits"), new Names("market"), "profit", Rule.FINITE));
          case "network" -> network();
          default -> CustomObjective.load(this);
        };
    gross =
        payoff instanceof TypedObjective typed
            ? typed
            : ScaledObjective.of((Objective) payoff, new double[costs.length])
                .withTypeExponent(file.number("type_exponent", Rule.POSITIVE, 1));
    objective = lessCosts(gross, costs);
    if (file.has("type_range") && dimensions.isEmpty()) {
      throw file.error(
          "type_range",
          "this is the first side of a box of types, and needs a [dimensions] section");
    }
  }

  private double[] column(Column column) {
    Fields fields = new Fields();
    fields.read(itemTable, List.of(Axis.of("item", items)), List.of(column));
    return fields.vector(column.name());
  }

  /** Returns a column of the items table, by unit. */
  double[] itemColumn(String name) {
    return levels.repeat(column(Column.of(name, Rule.FINITE)));
  }

  double[][] matrix(TableFile.Spec table, Names markets, String valueName, Rule rule) {
    double[][] rows = Matrix.read(table, items, markets, valueName, rule);
    return levels.copies() == items.size() ? rows : levels.repeat(rows);
  }

  /** An item with levels that is forced in has at least one unit. */
  private ItemSet forced(String wanted) {
    int column = itemTable.optional("status");
    int key = itemTable.requireKey("item");
    BitSet forced = new BitSet();
    if (column < 0) {
      return ItemSet.empty();
    }
    itemTable.forEach(
        row -> {
          String status = Names.fold(row.text(column));
          if (!Set.of("in", "out", "free").contains(status)
              && !Numbers.isMissing(row.text(column))) {
            throw row.error(column, Messages.quote(row.text(column)) + " must be in, out or blank");
          }
          int[] copies = levels.copiesOf(row.lookUp(key, items)).toArray();
          if (status.equals("in") && Double.isInfinite(costs[copies[0]])) {
            throw row.error(column, "an item of infinite fixed cost cannot be forced in");
          }
          if (status.equals(wanted)) {
            forced.set(copies[0], copies[0] + (wanted.equals("in") ? 1 : copies.length));
          }
        });
    return ItemSet.copyOf(forced);
  }

  private Objective ces() {
    double exponent = file.number("exponent", Rule.POSITIVE);
    TableFile table = file.table("markets").open(List.of("market", "size"));
    Axis markets = Axis.definedBy(table, "market");
    Fields fields = new Fields();
    fields.read(table, List.of(markets), List.of(Column.of("size", Rule.NOT_NEGATIVE)));
    double[][] potentials =
        matrix(file.table("potentials"), markets.names(), "potential", Rule.NOT_NEGATIVE);
    try {
      return Ces.keeping(exponent, fields.vector("size"), potentials);
    } catch (IllegalArgumentException overflow) {
      throw file.error("exponent", String.valueOf(overflow.getMessage()));
    }
  }

  private Objective network() {
    TableFile table = file.table("links").open(List.of("from", "to", "spillover"));
    int from = table.require("from");
    int to = table.require("to");
    int spillover = table.require("spillover");
    Map<List<Integer>, Long> lines = new HashMap<>();
    List<Objectives.Link> links = new ArrayList<>();
    table.forEach(
        row -> {
          Objectives.Link link =
              new Objectives.Link(
                  row.lookUp(from, items),
                  row.lookUp(to, items),
                  row.number(spillover, Rule.FINITE));
          if (link.from() == link.to()) {
            throw row.error(
                to, "a link must join two different items; put this amount in the item's value");
          }
          Long earlier = lines.putIfAbsent(List.of(link.from(), link.to()), row.line());
          if (earlier != null) {
            throw row.error(
                to,
                "the link from "
                    + Messages.quote(row.text(from))
                    + " to "
                    + Messages.quote(row.text(to))
                    + " is already on line "
                    + earlier);
          }
          links.add(link);
        });
    return Objectives.network(column(Column.of("value", Rule.FINITE)), links);
  }

  static TypedObjective lessCosts(TypedObjective gross, double[] costs) {
    if (gross instanceof ScaledObjective scaled) {
      double[] total = scaled.fixedCosts();
      Arrays.setAll(total, item -> total[item] + costs[item]);
      return ScaledObjective.of(scaled.variableProfit(), total)
          .withTypeExponent(scaled.typeExponent());
    }
    return new TypedObjective() {
      @Override
      public Range types() {
        return gross.types();
      }

      @Override
      public Objective at(double type) {
        return new PricedObjective(gross.at(type), 1, costs);
      }

      @Override
      public boolean hasStrongCrossingInType() {
        return gross.hasStrongCrossingInType();
      }
    };
  }

  /** Tells whether the objective is defined at a type, and its scale does not overflow. */
  boolean admits(double candidate) {
    return objective.types().contains(candidate)
        && (!(objective instanceof ScaledObjective scaled)
            || Math.abs(Math.log10(candidate)) * scaled.typeExponent() < 100);
  }

  /** Returns the rule that a type must pass. */
  Rule typeRule() {
    Range range = objective.types();
    return new Rule(
        objective instanceof ScaledObjective
            ? "a positive number whose power type_exponent is between 1e-100 and 1e100"
            : "within the objective's types, "
                + TextOutput.number(range.from())
                + " to "
                + TextOutput.number(range.to()),
        this::admits);
  }

  Objective at(double own) {
    if (!admits(own)) {
      throw file.error("type", TextOutput.number(own) + " must be " + typeRule().description());
    }
    return objective.at(own);
  }

  /** Begins solving, and returns the solver with this model's method and forced items. */
  Solver solver(boolean forPolicy) {
    Method method = Methods.chosen(session, costs.length - forcedIn.size() - forcedOut.size());
    boolean mixed = objective.at(objective.types().from()).interaction() == Interaction.MIXED;
    if (mixed && (method == Method.BRANCHING || method == Method.CUTOFF_SEARCH)) {
      throw new InputException(
          "--method: the papers' methods need single crossing, and this model's interactions are"
              + " mixed; use auto or brute-force");
    }
    if (forPolicy
        && !objective.hasStrongCrossingInType()
        && (mixed || method == Method.CUTOFF_SEARCH || method == Method.BRUTE_FORCE)) {
      throw new InputException(
          "a policy without strong single crossing in type needs single crossing in choices, and"
              + " the method auto or branching");
    }
    return session
        .solver()
        .withMethod(method)
        .withForced(forcedIn, forcedOut)
        .withPromiseTest(!session.request.flag("no-check"));
  }

  List<String> names(ItemSet set) {
    return new NamedSet(set, labels);
  }

  InputException explain(ObjectiveException failure) {
    String origin =
        failure.getCause() == null ? "" : CustomObjective.lineOf(failure.getCause(), session);
    return new InputException(
        origin
            + Messages.printable(failure.describe(labels::get))
            + (failure.getMessage() != null && failure.getMessage().contains("is declared")
                ? "; squeeze check shows a smallest case, and --no-check skips the test after"
                    + " solving"
                : ""),
        failure);
  }
}
