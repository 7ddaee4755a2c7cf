package squeeze.io.internal.kinds.economy;

import java.util.Arrays;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.FlowMap;
import squeeze.io.internal.output.result.Page;
import squeeze.models.LocationEquilibrium;

/** What both economies say to a reader of an equilibrium and of its flows. */
final class EconomyPages {

  private EconomyPages() {}

  static void ofEquilibrium(Page page, World world, LocationEquilibrium at) {
    int count = at.countries();
    double[] made =
        Grids.vector(count, host -> Grids.sum(count, origin -> at.mpSales(origin, host)));
    double[] foreign = Grids.vector(count, host -> 100 - 100 * at.mpSales(host, host) / made[host]);
    double all = 1 - Grids.sum(count, host -> at.mpSales(host, host)) / Arrays.stream(made).sum();
    page.headline("The equilibrium")
        .say(
            "Foreign "
                + page.words.agents()
                + " make "
                + Digits.percent(all)
                + " of all production.")
        .say("Their share " + Prose.span(foreign, "%", "in", world.countries.all()) + ".")
        .addRanked(
            "foreign-shares",
            "Foreign " + page.words.agents() + "' share of production",
            "Foreign share of production, per cent",
            world.places,
            foreign)
        .add(production(world, at))
        .add(flows("trade", "The largest trade flows", "Exports", world, at::trade));
  }

  static FlowMap production(World world, LocationEquilibrium at) {
    return flows(
        "mp",
        "The largest multinational production, from headquarters to host",
        "Affiliates' sales",
        world,
        at::mpSales);
  }

  static FlowMap changedProduction(
      World world, LocationEquilibrium before, LocationEquilibrium after) {
    return flows(
        "mp-changes",
        "The largest changes in multinational production, from headquarters to host",
        "Change in affiliates' sales",
        world,
        (from, to) -> change(before.mpSales(from, to), after.mpSales(from, to)));
  }

  /** What two equilibria differ by within their tolerance is no change. */
  private static double change(double before, double after) {
    return Math.abs(after - before) > 1e-7 * before ? after - before : 0;
  }

  private static FlowMap flows(
      String name, String title, String legend, World world, Grids.Cell flow) {
    FlowMap map = new FlowMap(name, title, legend + world.money.unit(), world.places);
    for (int from = 0; from < world.countries.size(); from++) {
      for (int to = 0; to < world.countries.size(); to++) {
        map.add(from, to, world.money.shown(flow.at(from, to)));
      }
    }
    return map;
  }
}
