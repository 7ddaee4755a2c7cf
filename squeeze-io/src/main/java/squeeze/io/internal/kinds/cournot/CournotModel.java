package squeeze.io.internal.kinds.cournot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.ItemSet;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.Axis;
import squeeze.io.internal.input.table.Column;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.input.table.InputTable;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.output.figure.Places;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.run.Coordinates;
import squeeze.models.cournot.CournotMarket;
import squeeze.models.cournot.Demand;

/** A Cournot model's tables. One without periods has a single period with no name. */
final class CournotModel {
  private static final double CLOSED = Double.POSITIVE_INFINITY;
  private static final List<Column> FIRMS =
      List.of(
          Column.of("cost", Rule.NOT_NEGATIVE),
          Column.of("capacity", Rule.NOT_NEGATIVE.orInfinite()).blank(CLOSED).absent(CLOSED));

  /** The release of format 1 ignored these, and the owner. */
  private static final List<Column> RISING =
      List.of(
          Column.of("cost_slope", Rule.NOT_NEGATIVE).absent(0).blank(0),
          Column.of("cost_power", Rule.POSITIVE).absent(1).blank(1));

  /** A plant that has this may be built. Formats before 3 ignore it. */
  static final Column BUILD =
      Column.of("build_cost", Rule.NOT_NEGATIVE).absent(Double.NaN).blank(Double.NaN);

  private static final List<Column> ROUTES =
      List.of(
          Column.of("shipping", Rule.NOT_NEGATIVE.orInfinite()).unlisted(CLOSED),
          Column.of("tariff", Rule.above(-1)).absent(0).blank(0).unlisted(0));

  final Names periods;
  final Names firms;
  final Names regions;

  /**
   * The field {@code owner} holds numbers in this list. Unless any is named, each firm is its own.
   */
  final Names owners;

  final boolean hasOwners;
  final Optional<DemandFormula> demand;
  final Fields fields;
  final InputTable regionTable;

  /** The candidates that stand. */
  final ItemSet built;

  final Places regionPlaces;

  /** Of the firms as read, without any that a scenario adds. */
  final Places firmPlaces;

  /**
   * Reads and checks a model. An elasticity that is not given is NaN, since its default depends on
   * the verb.
   */
  static CournotModel read(ModelFile file) {
    file.allow(
        List.of(
            "firms",
            "regions",
            "routes",
            "storage",
            "holdout_from",
            "demand",
            "fit",
            "parameters.",
            "scenarios."));
    CournotModel model = file.shared("cournot", CournotModel::new);
    List<String> used = model.demand.map(own -> own.parameters).orElse(List.of());
    for (String name : file.keysUnder("parameters")) {
      if (!used.contains(name)) {
        throw file.error("parameters." + name, "no formula under the key demand uses this");
      }
      model =
          model.with(
              model.fields.with(name, Rule.FINITE, file.number("parameters." + name, Rule.FINITE)));
    }
    if (model.demand.isPresent()) {
      if (file.has("storage")) {
        throw file.error(
            "storage", "this is for the built-in demand; put it in the formula instead");
      }
      model.markets();
    } else if (model.fields.has("consumption")) {
      model =
          model.with(
              model.fields.with(
                  "storage", Rule.NOT_NEGATIVE, file.number("storage", Rule.NOT_NEGATIVE, 0)));
    } else if (file.has("storage")) {
      throw file.error(
          "storage",
          "this turns consumption into max_demand, which "
              + model.regionTable.name
              + " already has; remove one");
    }

    return model;
  }

  private CournotModel(
      CournotModel model, Names firms, Names owners, boolean hasOwners, Fields fields) {
    this(model, firms, owners, hasOwners, fields, model.built);
  }

  private CournotModel(
      CournotModel model,
      Names firms,
      Names owners,
      boolean hasOwners,
      Fields fields,
      ItemSet built) {
    this.built = built;
    periods = model.periods;
    this.firms = firms;
    this.owners = owners;
    this.hasOwners = hasOwners;
    demand = model.demand;
    regions = model.regions;
    regionTable = model.regionTable;
    regionPlaces = model.regionPlaces;
    firmPlaces = model.firmPlaces;
    this.fields = fields;
  }

  /** Returns the model with other fields. */
  CournotModel with(Fields others) {
    return new CournotModel(this, firms, owners, hasOwners, others);
  }

  /** Returns the model in which just these candidates stand. */
  CournotModel withBuilt(ItemSet plants) {
    return new CournotModel(this, firms, owners, hasOwners, fields, plants);
  }

  /** Returns the plants that may be built. */
  ItemSet candidates() {
    return ItemSet.of(
        IntStream.range(0, firms.size())
            .filter(
                firm ->
                    IntStream.range(0, periods.size())
                        .anyMatch(period -> !Double.isNaN(fields.get(BUILD.name(), period, firm))))
            .toArray());
  }

  /** Tells whether a plant has been built, or is no candidate and has some capacity. */
  boolean stands(int firm) {
    return built.contains(firm)
        || (Double.isNaN(fields.get(BUILD.name(), 0, firm))
            && IntStream.range(0, periods.size())
                .anyMatch(period -> fields.get("capacity", period, firm) > 0));
  }

  /** Returns a period's market with just the plants that stand, and what they cost to build. */
  CournotMarket asBuilt(CournotMarket market, int period) {
    double[] capacities = fields.vector("capacity", period);
    double[] costs = fields.vector(BUILD.name(), period);
    return market
        .withCapacities(
            Grids.vector(
                costs.length,
                firm -> built.contains(firm) || Double.isNaN(costs[firm]) ? capacities[firm] : 0))
        .withFixedCosts(Grids.vector(costs.length, firm -> built.contains(firm) ? costs[firm] : 0));
  }

  /**
   * Returns the model in which some plants, chosen by period and firm, belong to an owner who may
   * be new.
   */
  CournotModel withOwner(String name, Predicate<int[]> plants) {
    Names more = Names.of("owner", owners.all());
    int owner = more.add(name);
    return new CournotModel(
        this,
        firms,
        more,
        true,
        fields.changed(
            "owner", (labels, old) -> plants.test(labels) ? owner : old, InputException::new));
  }

  /** Returns the model with one more firm, which is a copy of another but its own owner. */
  CournotModel withFirm(String name, int like) {
    Names more = Names.of("firm", firms.all());
    int firm = more.add(name);
    CournotModel wider =
        new CournotModel(this, more, owners, true, fields.extended(Axis.of("firm", more), like))
            .withOwner(name, labels -> labels[1] == firm);
    return new CournotModel(this, more, wider.owners, hasOwners, wider.fields);
  }

  /** Returns the model with one number of a firm set, in every period and region. */
  CournotModel with(String field, int firm, double value) {
    return with(
        fields.changed(
            field, (labels, old) -> labels[1] == firm ? value : old, InputException::new));
  }

  /** Returns the number of a firm's owner. */
  int owner(int period, int firm) {
    return (int) fields.get("owner", period, firm);
  }

  /** Returns the model with this elasticity wherever none is given. */
  CournotModel withDefaultElasticity(double value) {
    return demand.isPresent()
        ? this
        : with(
            fields.changed(
                "elasticity",
                (labels, given) -> Double.isNaN(given) ? value : given,
                InputException::new));
  }

  private CournotModel(ModelFile file) {
    periods = new Names("period");
    built = ItemSet.empty();
    demand = file.has("demand") ? Optional.of(new DemandFormula(file)) : Optional.empty();
    InputTable firmTable = file.table("firms").open(Fields.header(FIRMS, "period", "firm"));
    regionTable =
        file.table("regions")
            .open(
                Stream.concat(
                        Stream.of("period", "region", "observed_price"),
                        demand
                            .map(own -> own.columns)
                            .orElse(
                                List.of(
                                    "max_demand", "consumption", "reservation_price", "elasticity"))
                            .stream())
                    .toList());
    demand.ifPresent(own -> own.check(regionTable));
    Axis firm = Axis.definedBy(firmTable, "firm");
    Axis region = Axis.definedBy(regionTable, "region");
    InputTable routeTable =
        file.table("routes")
            .by(firm, region)
            .open(Fields.header(ROUTES, "period", "firm", "region"));
    for (InputTable table : List.of(regionTable, firmTable, routeTable)) {
      int column = table.optional("period");
      if (column >= 0) {
        table.forEach(row -> Axis.define(periods, row, column));
      }
    }
    if (periods.size() == 0) {
      periods.add("");
    }
    Axis period = new Axis("period", periods, true);
    firms = firm.names();
    regions = region.names();
    firmPlaces = Coordinates.read(firmTable, "firm", firms);
    regionPlaces = Coordinates.read(regionTable, "region", regions);
    boolean byConsumption =
        regionTable.find("max_demand") < 0 && regionTable.find("consumption") >= 0;
    List<Column> ofRegions =
        new ArrayList<>(
            demand
                .map(own -> own.columns.stream().map(name -> Column.of(name, Rule.FINITE)).toList())
                .orElse(
                    List.of(
                        Column.of(byConsumption ? "consumption" : "max_demand", Rule.POSITIVE),
                        Column.of("reservation_price", Rule.POSITIVE),
                        Column.of("elasticity", Rule.SHARE).absent(Double.NaN))));
    Stream.of("observed_price", "observed_quantity")
        .limit(file.has("fit") ? 2 : 1)
        .forEach(
            name ->
                ofRegions.add(Column.of(name, Rule.POSITIVE).blank(Double.NaN).absent(Double.NaN)));

    List<Axis> plants = List.of(period, firm);
    List<Column> ofFirms = firmColumns(file);
    Fields read =
        Fields.NONE
            .read(regionTable, List.of(period, region), ofRegions)
            .read(firmTable, plants, ofFirms)
            .read(routeTable, List.of(period, firm, region), ROUTES);
    int count = periods.size() * firms.size();
    for (Column column :
        Stream.concat(RISING.stream(), Stream.of(BUILD))
            .filter(own -> !ofFirms.contains(own))
            .toList()) {
      read =
          read.withVector(
              column.name(),
              plants,
              column.rule(),
              Grids.vector(count, cell -> column.whenAbsent().orElseThrow()));
    }
    RISING.forEach(own -> file.counts(firmTable, own.name(), 2));
    file.counts(firmTable, BUILD.name(), 3);
    int column = file.counts(firmTable, "owner", 2) ? firmTable.optional("owner") : -1;
    hasOwners = column >= 0;
    owners = hasOwners ? new Names("owner") : firms;
    fields =
        Welfare.withHomes(file, firmTable, plants, regions, read)
            .withVector(
                "owner",
                plants,
                Rule.FINITE,
                hasOwners
                    ? readOwners(firmTable, column)
                    : Grids.vector(count, cell -> cell % firms.size()));
  }

  /** Returns the columns of numbers that a model's format reads of its firms. */
  static List<Column> firmColumns(ModelFile file) {
    return Stream.of(FIRMS, RISING, List.of(BUILD))
        .limit(file.format())
        .flatMap(List::stream)
        .toList();
  }

  /** Returns each plant's owner, by period and then firm. A blank is the firm itself. */
  private double[] readOwners(InputTable table, int column) {
    int firm = table.requireKey("firm");
    int period = table.find("period");
    double[] numbers = new double[periods.size() * firms.size()];
    table.forEach(
        row -> {
          int owner = owners.add(row.name(row.text(column).isEmpty() ? firm : column));
          for (int own = 0; own < periods.size(); own++) {
            if (period < 0 || row.lookUp(period, periods) == own) {
              numbers[own * firms.size() + row.lookUp(firm, firms)] = owner;
            }
          }
        });
    return numbers;
  }

  boolean hasPeriods() {
    return !periods.get(0).isEmpty();
  }

  /** Returns each period's market. */
  List<CournotMarket> markets() {
    boolean hasCandidates = !candidates().isEmpty();
    return IntStream.range(0, periods.size())
        .mapToObj(
            period -> {
              CournotMarket market =
                  CournotMarket.of(
                          fields.vector("cost", period),
                          fields.vector("capacity", period),
                          IntStream.range(0, regions.size())
                              .mapToObj(region -> demand(period, region))
                              .toList(),
                          fields.matrix("shipping", period))
                      .withTariffs(fields.matrix("tariff", period));
              double[] slopes = fields.vector("cost_slope", period);
              market =
                  Arrays.stream(slopes).anyMatch(slope -> slope > 0)
                      ? market.withRisingCosts(slopes, fields.vector("cost_power", period))
                      : market;
              market = hasCandidates ? asBuilt(market, period) : market;
              return hasOwners
                  ? market.withOwners(
                      IntStream.range(0, firms.size()).map(firm -> owner(period, firm)).toArray())
                  : market;
            })
        .toList();
  }

  private Demand demand(int period, int region) {
    return demand
        .map(
            own ->
                own.of(
                    fields,
                    period,
                    region,
                    () ->
                        "region "
                            + Messages.quote(regions.get(region))
                            + (hasPeriods() ? " in " + periods.get(period) : "")))
        .orElseGet(
            () ->
                Demand.power(
                    fields.has("consumption")
                        ? fields.get("consumption", period, region) * (1 + fields.get("storage"))
                        : fields.get("max_demand", period, region),
                    fields.get("reservation_price", period, region),
                    fields.get("elasticity", period, region)));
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
