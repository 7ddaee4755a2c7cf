package squeeze.io.internal.kinds.cournot;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.ItemSet;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.Reading;

/** The changes of a scenario, which in a market may also be mergers and new firms. */
final class CournotScenario {
  private static final List<String> OF_ENTRANT =
      List.of("cost", "capacity", "cost_slope", "cost_power", "build_cost", "shipping", "tariff");

  private CournotScenario() {}

  static CournotModel apply(ModelFile file, String name, CournotModel baseline) {
    CournotModel model = baseline;
    for (ModelFile change : Scenario.named(file, name)) {
      model =
          switch (change.text("change").strip().toLowerCase(Locale.ROOT)) {
            case "owner" -> merged(change, model, file.reading);
            case "firm" -> entered(change, model);
            default ->
                model.with(
                    Scenario.change(
                        change,
                        model.fields,
                        file.reading,
                        OF_ENTRANT.contains(change.text("change"))
                            ? Map.of(
                                "owner", ofOwners(change, model).and(ofCandidates(change, model)))
                            : Map.of()));
          };
    }
    if (model.demand.isPresent()) {
      model.markets();
    }
    Investment.check(model, problem -> file.error("scenarios." + name, problem));
    return model;
  }

  /**
   * A change of {@code build_cost} is for the candidates, unless it sets that of firms which it
   * names.
   */
  private static Predicate<int[]> ofCandidates(ModelFile change, CournotModel model) {
    ItemSet candidates = model.candidates();
    boolean isForAll =
        !change.text("change").equals("build_cost") || (change.has("set") && change.has("firm"));
    if (!isForAll
        && (change.has("firm")
            ? change.texts("firm").stream()
                .map(model.firms::find)
                .anyMatch(firm -> firm >= 0 && !candidates.contains(firm))
            : candidates.isEmpty())) {
      throw change.error(
          "change",
          "this is for plants that have a build_cost; to give one to another, name it in firm and"
              + " use set");
    }
    return labels -> isForAll || candidates.contains(labels[1]);
  }

  private static CournotModel merged(ModelFile change, CournotModel model, Reading reading) {
    change.allowOnly(List.of("change", "set", "firm", "owner", "period", "home"));
    String name = nameOf(change, "set");
    if (model.owners.find(name) < 0) {
      reading.warn(
          change.where("set")
              + ": "
              + Messages.quote(name)
              + " owned nothing before"
              + Messages.nearest(name, model.owners.all())
                  .map(near -> "; if you meant " + Messages.quote(near) + ", write that")
                  .orElse(""));
    }
    Predicate<int[]> plants =
        Scenario.selection(change, model.fields.axes("owner")).and(ofOwners(change, model));
    int firms = model.firms.size();
    if (IntStream.range(0, model.periods.size() * firms)
        .noneMatch(cell -> plants.test(new int[] {cell / firms, cell % firms}))) {
      throw change.error("change", "this selects no plant; firm, owner and period must all hold");
    }
    CournotModel merged = model.withOwner(name, plants);
    int owner = merged.owners.find(name);
    for (int firm = 0; firm < firms && change.has("home"); firm++) {
      int own = firm;
      merged =
          IntStream.range(0, model.periods.size())
                  .noneMatch(period -> plants.test(new int[] {period, own}))
              ? merged
              : Welfare.withHome(
                  merged,
                  firm,
                  model.regions.require(change.text("home"), () -> change.where("home")));
    }
    CournotModel after = merged;
    if (!change.has("home")
        && IntStream.range(0, model.periods.size() * firms)
                .filter(cell -> after.owner(cell / firms, cell % firms) == owner)
                .map(cell -> Welfare.home(after, cell / firms, cell % firms))
                .distinct()
                .count()
            > 1) {
      reading.warn(
          change.where("set")
              + ": each plant's profit still counts for its old home; to move that, give this"
              + " change a home");
    }
    return merged;
  }

  /** Selects, by period and firm, the plants of the owners that a change names, if it names any. */
  private static Predicate<int[]> ofOwners(ModelFile change, CournotModel model) {
    Set<Integer> named =
        change.texts("owner").stream()
            .map(own -> model.owners.require(own, () -> change.where("owner")))
            .collect(Collectors.toSet());
    return labels -> named.isEmpty() || named.contains(model.owner(labels[0], labels[1]));
  }

  private static String nameOf(ModelFile change, String key) {
    if (change.text(key).isBlank()) {
      throw change.wrong(key, "a name");
    }
    return change.text(key);
  }

  private static CournotModel entered(ModelFile change, CournotModel before) {
    change.allowOnly(
        Stream.concat(Stream.of("change", "add", "like", "owner", "home"), OF_ENTRANT.stream())
            .toList());
    String name = nameOf(change, "add");
    if (before.firms.find(name) >= 0) {
      throw change.error("add", "there is a firm " + Messages.quote(name) + " already");
    }
    boolean isCopy = change.has("like");
    if (!isCopy && !(change.has("cost") && change.has("shipping"))) {
      throw change.error("add", "a new firm needs cost and shipping, or like = a firm to copy");
    }
    int firm = before.firms.size();
    CournotModel model =
        before.withFirm(
            name,
            isCopy ? before.firms.require(change.text("like"), () -> change.where("like")) : 0);
    for (String key : OF_ENTRANT) {
      if (change.has(key) || !isCopy) {
        double usual =
            key.equals("capacity")
                ? Double.POSITIVE_INFINITY
                : key.equals("cost_power") ? 1 : key.equals("build_cost") ? Double.NaN : 0;
        model =
            model.with(
                key, firm, change.has(key) ? change.number(key, model.fields.rule(key)) : usual);
      }
    }
    if (change.has("home") || !isCopy) {
      model =
          Welfare.withHome(
              model,
              firm,
              change.has("home")
                  ? model.regions.require(change.text("home"), () -> change.where("home"))
                  : -1);
    }
    return change.has("owner")
        ? model.withOwner(nameOf(change, "owner"), labels -> labels[1] == firm)
        : model;
  }

  /** Returns the baseline with the scenario's new firms, idle, so that their tables line up. */
  static CournotModel padded(CournotModel baseline, CournotModel scenario) {
    CournotModel model = baseline;
    for (int firm = baseline.firms.size(); firm < scenario.firms.size(); firm++) {
      model =
          model
              .withFirm(scenario.firms.get(firm), 0)
              .with("build_cost", firm, Double.NaN)
              .with("capacity", firm, 0)
              .with("shipping", firm, Double.POSITIVE_INFINITY);
    }
    return model;
  }
}
