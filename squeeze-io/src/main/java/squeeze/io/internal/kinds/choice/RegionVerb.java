package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.HalfSpace;
import squeeze.core.Region;
import squeeze.core.RegionPolicy;
import squeeze.core.Solver;
import squeeze.core.Status;
import squeeze.io.Result;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.NamedSet;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;

/** The policy over a box of types on which fixed costs load. */
final class RegionVerb {
  private static final int MOST_DIMENSIONS = 10;

  private RegionVerb() {}

  static Task plan(ChoiceModel model, Call call) {
    List<String> names = new ArrayList<>(model.dimensions.keySet());
    ModelFile file = call.file();
    String first = "dimensions." + names.get(0);
    if (names.size() > MOST_DIMENSIONS
        || names.stream().anyMatch(Set.of("region", "vertex", "scale")::contains)
        || call.options().has(Option.GRID)) {
      throw file.error(
          first,
          "there may be up to "
              + MOST_DIMENSIONS
              + " dimensions, none named region, vertex or scale, and --grid does not apply to"
              + " them");
    }
    Payoff.Affine affine = model.payoff.affine(names, call);
    Function<Limits, Solver> solver = model.ownSolver(call, affine.interaction());
    return limits ->
        model.withProof(
            report(solver.apply(limits).regions(affine.objective()), names, model, limits),
            affine.interaction());
  }

  private static Findings report(
      RegionPolicy policy, List<String> names, ChoiceModel model, Limits limits) {
    Findings findings =
        Findings.of(policy.status(), policy.work(), limits.seconds())
            .scalar("dimensions", names)
            .restsOn(policy.promise());
    addTables(findings, policy, names, model);
    List<String> labels = model.labels();
    findings.present(
        page -> ChoicePages.ofRegions(page, new Units(labels, model.items.places), policy, names));
    return policy.status() == Status.LIMIT
        ? findings.end(
            Result.Status.LIMIT,
            (limits.stopped()
                    ? "stopped early"
                    : "the numbers differ too much in size for the regions to be traced exactly")
                + "; a region that is not proved may hide better sets")
        : findings;
  }

  private static void addTables(
      Findings findings, RegionPolicy policy, List<String> names, ChoiceModel model) {
    List<String> labels = model.labels();
    Rows regions = Rows.of("region", "size", "set", "proved");
    Rows sides =
        new Rows(
            Stream.of(
                    List.of("region"),
                    names.stream().map(name -> "weight_" + name).toList(),
                    List.of("limit"))
                .flatMap(List::stream)
                .toList());
    Rows corners = new Rows(Stream.concat(Stream.of("region", "vertex"), names.stream()).toList());
    for (Region region : policy.regions()) {
      long number = regions.size() + 1;
      regions.add(number, region.set().size(), new NamedSet(region.set(), labels), region.proved());
      for (HalfSpace side : region.halfSpaces()) {
        sides.addRow(
            Stream.of(
                    List.of(number),
                    IntStream.range(0, names.size()).mapToObj(side::weight).toList(),
                    List.of(side.limit()))
                .flatMap(List::stream)
                .toList());
      }
      int vertex = 0;
      for (double[] corner : region.vertices()) {
        corners.addRow(
            Stream.concat(Stream.of(number, ++vertex), Arrays.stream(corner).boxed()).toList());
      }
    }
    findings.table("regions", regions).detail("half_spaces", sides).detail("vertices", corners);
  }
}
