package squeeze.io.internal.kinds.cournot;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.Axis;
import squeeze.io.internal.input.table.Column;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.run.Coordinates;

/** A market as the keys and tables of a model file. */
final class FittedMarket {
  private FittedMarket() {}

  static Map<String, Object> keys(ModelFile file, CournotModel model) {
    Fields fields = model.fields;
    boolean isNew = file.format() >= 2;
    List<String> ofFirms = CournotModel.firmColumns(file).stream().map(Column::name).toList();
    List<String> ofRegions =
        fields.names().stream()
            .filter(
                name ->
                    fields.axes(name).stream()
                        .map(Axis::column)
                        .toList()
                        .equals(List.of("period", "region")))
            .toList();
    Rows firms =
        model.table(
            Stream.of(
                    List.of("firm"),
                    ofFirms,
                    model.hasOwners ? List.of("owner") : List.<String>of(),
                    fields.has(Scenario.HOME) ? List.of("home") : List.<String>of())
                .flatMap(List::stream)
                .toArray(String[]::new));
    Rows regions =
        model.table(Stream.concat(Stream.of("region"), ofRegions.stream()).toArray(String[]::new));
    Rows routes = model.table("firm", "region", "shipping", "tariff");
    for (int period = 0; period < model.periods.size(); period++) {
      for (int region = 0; region < model.regions.size(); region++) {
        model.add(regions, period, row(model.regions, fields, ofRegions, period, region).toArray());
      }
      for (int firm = 0; firm < model.firms.size(); firm++) {
        List<Object> cells = row(model.firms, fields, ofFirms, period, firm);
        if (model.hasOwners) {
          cells.add(model.owners.get(model.owner(period, firm)));
        }
        if (fields.has(Scenario.HOME)) {
          int home = Welfare.home(model, period, firm);
          cells.add(home < 0 ? "" : model.regions.get(home));
        }
        model.add(firms, period, cells.toArray());
        for (int region = 0; region < model.regions.size(); region++) {
          model.add(
              routes,
              period,
              model.firms.get(firm),
              model.regions.get(region),
              fields.get("shipping", period, firm, region),
              fields.get("tariff", period, firm, region));
        }
      }
    }
    Map<String, Object> keys =
        new HashMap<>(fields.has("storage") ? Map.of("storage", fields.get("storage")) : Map.of());
    if (isNew) {
      keys.put("format", file.format());
    }
    if (file.has("holdout_from")) {
      keys.put("holdout_from", Names.period(file.text("holdout_from")));
    }
    if (file.has("fit")) {
      keys.put("fit", file.texts("fit"));
    }
    model.demand.ifPresent(
        demand -> {
          keys.put("demand", demand.text);
          demand.parameters.forEach(name -> keys.put("parameters." + name, fields.get(name)));
        });
    return file.fitted(
        keys,
        Map.of(
            "firms",
            Coordinates.addTo(firms, model.firmPlaces),
            "regions",
            Coordinates.addTo(regions, model.regionPlaces),
            "routes",
            routes));
  }

  private static List<Object> row(
      Names names, Fields fields, List<String> columns, int period, int label) {
    List<Object> cells = new ArrayList<>(List.of(names.get(label)));
    columns.forEach(name -> cells.add(fields.get(name, period, label)));
    return cells;
  }
}
