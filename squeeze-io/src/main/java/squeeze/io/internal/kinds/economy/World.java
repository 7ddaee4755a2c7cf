package squeeze.io.internal.kinds.economy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.Table;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.Axis;
import squeeze.io.internal.input.table.Column;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.input.table.InputTable;
import squeeze.io.internal.input.table.TableSource;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.output.figure.Places;
import squeeze.io.internal.output.result.LazyRows;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.run.Coordinates;
import squeeze.models.LocationEquilibrium;

/** A table of countries and one of their ordered pairs. Immutable. */
final class World {
  static final Rule ICEBERG = Rule.POSITIVE.orInfinite();

  final Names countries;
  final Places places;
  final Fields fields;
  final Money money;

  private World(Names countries, Places places, Fields fields, Money money) {
    this.money = money;
    this.countries = countries;
    this.places = places;
    this.fields = fields;
  }

  /** Returns the same countries with other numbers. */
  World with(Fields others) {
    return new World(countries, places, others, money);
  }

  World in(Money unit) {
    return new World(countries, places, fields, unit);
  }

  /** Reads the countries, less those under {@code exclude}. */
  static World read(ModelFile file, String key, List<Column> columns) {
    InputTable table = file.table(key).open(Fields.header(Schema.required(columns), "country"));
    Names all = Axis.definedBy(table, "country").names();
    Names countries =
        all.without(
            file.texts("exclude").stream()
                .map(name -> all.require(name, () -> file.where("exclude")))
                .collect(Collectors.toSet()));
    if (countries.size() < (key.equals("countries") ? 1 : 2)) {
      throw file.error(
          key, "a calibration needs at least 2 countries, and has " + countries.size());
    }
    Fields fields = read(file, Fields.NONE, table, List.of(Axis.of("country", countries)), columns);
    return new World(
        countries, Coordinates.read(table, "country", countries), fields, Money.UNKNOWN);
  }

  private static Fields read(
      ModelFile file, Fields others, InputTable table, List<Axis> axes, List<Column> columns) {
    List<Column> counted =
        columns.stream()
            .filter(
                own ->
                    own.whenAbsent().isEmpty()
                        || file.counts(table, own.name(), Schema.OPTIONAL_SINCE))
            .toList();
    Fields all = others.read(table, axes, counted);
    for (Column column : columns) {
      all =
          counted.contains(column)
              ? all
              : filled(all, column, axes, column.whenAbsent().orElseThrow());
    }
    return all;
  }

  private static Fields filled(Fields others, Column column, List<Axis> axes, double value) {
    int count = axes.get(0).names().size();
    return others.withVector(
        column.name(),
        axes,
        column.rule(),
        Grids.filled(axes.size() == 1 ? count : count * count, value));
  }

  private List<Axis> pairs() {
    return List.of(Axis.of("from", countries), Axis.of("to", countries));
  }

  /** Reads the countries and pairs of a finished model, whose costs must be finite at home. */
  static World readModel(ModelFile file, Schema schema) {
    World alone = read(file, "countries", schema.ofCountries());
    List<Column> costs = Schema.required(schema.ofPairs());
    InputTable table = alone.byPair(file.table("pairs")).open(Fields.header(costs, "from", "to"));
    World world = alone.with(read(file, alone.fields, table, alone.pairs(), schema.ofPairs()));
    costs.forEach(column -> world.fields.requireAtHome(column.name(), Rule.FINITE));
    return world;
  }

  /** Returns the fields that a fitted model will have, with their numbers yet unknown. */
  Fields blank(Schema schema) {
    Fields all = Fields.NONE;
    for (Column column : schema.ofCountries()) {
      all = filled(all, column, List.of(Axis.of("country", countries)), Double.NaN);
    }
    for (Column column : schema.ofPairs()) {
      all = filled(all, column, pairs(), Double.NaN);
    }
    return all;
  }

  TableSource byPair(TableSource source) {
    return source.by(Axis.of("from", countries), Axis.of("to", countries));
  }

  World withPairs(InputTable table, List<Column> columns) {
    return with(fields.read(table, pairs(), columns));
  }

  /** Returns the world of a scenario, whose costs must still be finite at home. */
  World under(ModelFile file, String scenario) {
    Fields changed = Scenario.apply(file, scenario, fields);
    for (String cost : List.of("trade_cost", "mp_cost", "fixed_cost")) {
      if (changed.has(cost)
          && IntStream.range(0, countries.size())
              .anyMatch(c -> Double.isInfinite(changed.get(cost, c, c)))) {
        throw file.error(
            "scenarios." + scenario,
            "this closes a country to itself; add foreign = true to the change of " + cost);
      }
    }
    return with(changed);
  }

  /** Returns the world in which no firm can produce abroad. */
  World inMpAutarky() {
    return with(
        fields.changed(
            "mp_cost",
            (pair, cost) -> pair[0] == pair[1] ? cost : Double.POSITIVE_INFINITY,
            InputException::new));
  }

  /** Names the countries that pass a test, or the first of them; the empty text if none does. */
  String names(IntPredicate test) {
    List<String> names =
        IntStream.range(0, countries.size())
            .filter(test)
            .mapToObj(countries::get)
            .map(Messages::printable)
            .toList();
    return names.size() <= 12
        ? String.join(", ", names)
        : String.join(", ", names.subList(0, 10)) + " and " + (names.size() - 10) + " more";
  }

  /** Returns a table with a row for each country. */
  Rows byCountry(List<String> columns, IntFunction<List<?>> cells) {
    Rows rows = Rows.of("country");
    countries.all().forEach(rows::add);
    return rows.widened(columns, cells);
  }

  /** The same for a fitted model, which keeps any coordinates. */
  Rows fitted(List<String> columns, IntFunction<List<?>> cells) {
    return Coordinates.addTo(byCountry(columns, cells), places);
  }

  /** Returns a table with a row for each pair. */
  Rows byPair(List<String> columns, BiFunction<Integer, Integer, List<?>> cells) {
    Rows rows = Rows.of("from", "to");
    countries.all().forEach(from -> countries.all().forEach(to -> rows.add(from, to)));
    return rows.widened(
        columns, row -> cells.apply(row / countries.size(), row % countries.size()));
  }

  /** Returns the flows of an equilibrium. */
  Rows flows(LocationEquilibrium at) {
    return money.addTo(
        byPair(
            List.of("trade", "mp_sales", "affiliates"),
            (from, to) ->
                List.of(at.trade(from, to), at.mpSales(from, to), at.affiliates(from, to))),
        "trade",
        "mp_sales");
  }

  /**
   * Returns those of a scenario beside the baseline's. A search for the best policy seldom looks at
   * them.
   */
  Table flows(LocationEquilibrium after, LocationEquilibrium before) {
    List<String> columns = new ArrayList<>(List.of("from", "to"));
    Stream.concat(
            Stream.of("trade", "mp_sales", "affiliates"), money.names("trade", "mp_sales").stream())
        .forEach(name -> columns.addAll(List.of(name, name + "_baseline")));
    return new LazyRows(
        columns,
        countries.size() * countries.size(),
        () -> flows(after).beside(flows(before)).rows()::get);
  }
}
