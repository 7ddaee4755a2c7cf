package squeeze.io.internal.economy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import squeeze.io.internal.input.Axis;
import squeeze.io.internal.input.Column;
import squeeze.io.internal.input.Fields;
import squeeze.io.internal.input.ModelFile;
import squeeze.io.internal.input.Names;
import squeeze.io.internal.input.Rule;
import squeeze.io.internal.input.Scenario;
import squeeze.io.internal.input.TableFile;
import squeeze.io.internal.output.Figure;
import squeeze.io.internal.output.Findings;
import squeeze.io.internal.output.Rows;
import squeeze.models.LocationEquilibrium;
import squeeze.models.Target;

/** A table of countries and one of their ordered pairs. */
final class World {
  static final Rule ICEBERG = Rule.POSITIVE.orInfinite();

  final Names countries;
  final Fields fields = new Fields();

  /** Reads the countries, less those under {@code exclude}. */
  World(ModelFile file, String key, List<Column> columns) {
    TableFile table = file.table(key).open(Fields.header(columns, "country"));
    Names all = Axis.definedBy(table, "country").names();
    countries =
        all.without(
            file.texts("exclude").stream()
                .map(name -> all.require(name, () -> file.where("exclude")))
                .collect(Collectors.toSet()));
    if (countries.size() < (key.equals("countries") ? 1 : 2)) {
      throw file.error(
          key, "a calibration needs at least 2 countries, and has " + countries.size());
    }
    fields.read(table, List.of(Axis.of("country", countries)), columns);
  }

  void readPairs(TableFile table, List<Column> columns) {
    fields.read(table, List.of(Axis.of("from", countries), Axis.of("to", countries)), columns);
  }

  /** Reads the pairs of a model, whose costs must be finite at home. */
  void readCosts(ModelFile file, List<Column> columns) {
    readPairs(file.table("pairs").open(Fields.header(columns, "from", "to")), columns);
    columns.forEach(column -> fields.requireAtHome(column.name(), Rule.FINITE));
    Scenario.checkAll(file, fields);
  }

  /** Returns a table with a row for each country. */
  Rows byCountry(List<String> columns, IntFunction<List<?>> cells) {
    Rows rows = Rows.of("country");
    countries.all().forEach(rows::add);
    return rows.widened(columns, cells);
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
    return byPair(
        List.of("trade", "mp_sales", "affiliates"),
        (from, to) -> List.of(at.trade(from, to), at.mpSales(from, to), at.affiliates(from, to)));
  }

  /** Returns a calibration's targets, and adds the figure of their fit. */
  void addTargets(Findings findings, List<Target> targets) {
    Rows rows = Rows.of("moment", "country", "data", "model");
    targets.forEach(
        target ->
            rows.add(
                target.moment(), countries.get(target.country()), target.data(), target.model()));
    findings
        .table("targets", rows)
        .figure(
            () -> {
              Figure figure =
                  Figure.plot("Calibration fit: targets", "Data", "Model")
                      .with("diagonal", true)
                      .with("logX", true)
                      .with("logY", true);
              // The market-clearing conditions are in money, and would dwarf the shares.
              targets.stream()
                  .filter(
                      target -> !Set.of("labour market", "price index").contains(target.moment()))
                  .collect(
                      Collectors.groupingBy(
                          Target::moment, LinkedHashMap::new, Collectors.toList()))
                  .forEach(
                      (moment, own) ->
                          figure.points(
                              moment,
                              own.stream().mapToDouble(Target::data).toArray(),
                              own.stream().mapToDouble(Target::model).toArray(),
                              List.of()));
              return figure;
            });
  }
}
