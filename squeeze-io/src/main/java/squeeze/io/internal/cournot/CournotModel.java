package squeeze.io.internal.cournot;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.io.internal.input.Axis;
import squeeze.io.internal.input.Column;
import squeeze.io.internal.input.Fields;
import squeeze.io.internal.input.ModelFile;
import squeeze.io.internal.input.Names;
import squeeze.io.internal.input.Rule;
import squeeze.io.internal.input.Scenario;
import squeeze.io.internal.input.TableFile;
import squeeze.io.internal.output.Rows;
import squeeze.models.cournot.CournotMarket;
import squeeze.models.cournot.Demand;

/** A Cournot model's tables. One without periods has a single period with no name. */
final class CournotModel {
  private static final double CLOSED = Double.POSITIVE_INFINITY;
  private static final List<Column> FIRMS =
      List.of(
          Column.of("cost", Rule.NOT_NEGATIVE),
          Column.of("capacity", Rule.NOT_NEGATIVE.orInfinite()).blank(CLOSED).absent(CLOSED));
  private static final List<Column> ROUTES =
      List.of(
          Column.of("shipping", Rule.NOT_NEGATIVE.orInfinite()).unlisted(CLOSED),
          Column.of("tariff", Rule.above(-1)).absent(0).blank(0).unlisted(0));

  final Names periods = new Names("period");
  final Names firms;
  final Names regions;
  final Fields fields = new Fields();

  CournotModel(ModelFile file, boolean toCalibrate) {
    file.allow(List.of("firms", "regions", "routes", "storage", "holdout_from", "scenarios."));
    TableFile firmTable = file.table("firms").open(Fields.header(FIRMS, "period", "firm"));
    TableFile regionTable =
        file.table("regions")
            .open(
                List.of(
                    "period",
                    "region",
                    "max_demand",
                    "consumption",
                    "reservation_price",
                    "elasticity",
                    "observed_price"));
    TableFile routeTable =
        file.table("routes").open(Fields.header(ROUTES, "period", "firm", "region"));
    for (TableFile table : List.of(regionTable, firmTable, routeTable)) {
      int column = table.find("period");
      if (column >= 0) {
        table.forEach(row -> periods.add(row.name(column)));
      }
    }
    if (periods.size() == 0) {
      periods.add("");
    }
    Axis period = new Axis("period", periods, true);
    Axis firm = Axis.definedBy(firmTable, "firm");
    Axis region = Axis.definedBy(regionTable, "region");
    firms = firm.names();
    regions = region.names();
    boolean byConsumption =
        regionTable.find("max_demand") < 0 && regionTable.find("consumption") >= 0;
    if (byConsumption) {
      fields.put("storage", Rule.NOT_NEGATIVE, file.number("storage", Rule.NOT_NEGATIVE, 0));
    }
    Column elasticity = Column.of("elasticity", Rule.SHARE).absent(toCalibrate ? 0.3 : 1);
    Column observed = Column.of("observed_price", Rule.POSITIVE).blank(Double.NaN);
    fields.read(
        regionTable,
        List.of(period, region),
        List.of(
            Column.of(byConsumption ? "consumption" : "max_demand", Rule.POSITIVE),
            Column.of("reservation_price", Rule.POSITIVE),
            elasticity,
            toCalibrate ? observed : observed.absent(Double.NaN)));
    if (!byConsumption && file.has("storage")) {
      throw file.error(
          "storage",
          "this turns consumption into max_demand, which "
              + regionTable.name
              + " already has; remove one");
    }
    fields.read(firmTable, List.of(period, firm), FIRMS);
    fields.read(routeTable, List.of(period, firm, region), ROUTES);
    Scenario.checkAll(file, fields);
  }

  boolean hasPeriods() {
    return !periods.get(0).isEmpty();
  }

  /** Returns each period's market. */
  List<CournotMarket> markets(Fields numbers) {
    return IntStream.range(0, periods.size())
        .mapToObj(
            period -> {
              List<Demand> demands =
                  IntStream.range(0, regions.size())
                      .mapToObj(
                          region ->
                              Demand.power(
                                  numbers.has("consumption")
                                      ? numbers.get("consumption", period, region)
                                          * (1 + numbers.get("storage"))
                                      : numbers.get("max_demand", period, region),
                                  numbers.get("reservation_price", period, region),
                                  numbers.get("elasticity", period, region)))
                      .toList();
              return CournotMarket.of(
                      numbers.vector("cost", period),
                      numbers.vector("capacity", period),
                      demands,
                      numbers.matrix("shipping", period))
                  .withTariffs(numbers.matrix("tariff", period));
            })
        .toList();
  }

  /** Starts a table whose first column is the period, if the model has periods. */
  Rows table(String... columns) {
    return new Rows(
        Stream.concat(hasPeriods() ? Stream.of("period") : Stream.empty(), Stream.of(columns))
            .toList());
  }

  /** Adds a row to such a table. */
  void add(Rows table, int period, Object... cells) {
    table.addRow(
        Stream.concat(
                hasPeriods() ? Stream.of(periods.get(period)) : Stream.empty(), Stream.of(cells))
            .toList());
  }
}
