package squeeze.io.internal.population.estimate;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.population.Cases;
import squeeze.io.internal.population.ChunkWork;
import squeeze.io.internal.population.Machines;
import squeeze.io.internal.population.Response;
import squeeze.io.internal.population.Subjects;
import squeeze.io.internal.population.equilibrium.Conditions;
import squeeze.io.internal.population.equilibrium.Settled;
import squeeze.io.internal.population.estimate.Simulator.Point;
import squeeze.io.options.Option;
import squeeze.io.options.Options;

/** Fits moments by simulation. */
final class MomentEstimator implements Estimator {
  private final Cases cases;
  private final Free free;
  private final Options options;
  private final List<String> names;
  private final Weighting weighting;
  private final long seed;

  MomentEstimator(ModelFile file, Subjects subjects, Free free, Options options) {
    this.free = free;
    this.options = options;
    if (options.has(Option.BOOTSTRAP)) {
      throw new InputException(
          "--bootstrap resamples observed sets; for moments, give their standard_errors or"
              + " covariance");
    }
    Formulas formulas = subjects.formulas();
    Setting setting = formulas.at(formulas.given());
    seed = options.get(Option.SEED).orElse(1L);
    names = formulas.moments.names(setting);
    weighting = new Weighting(file, formulas.moments.errors(setting), names.size());
    cases =
        new Cases(
            subjects,
            Stream.concat(
                    formulas.moments.statistics().stream(),
                    Conditions.statistics(formulas.closure.conditions).stream())
                .toList(),
            seed,
            options.get(Option.DRAWS).orElse(0L),
            Cases.MOST_GROUPS,
            List.of(setting.given));
    double[] data = formulas.moments.data(setting);
    if (data.length == 0) {
      throw file.error("estimate.moments", "their conditions leave none");
    }
    for (int at = 0; at < data.length; at++) {
      if (!Double.isFinite(data[at])) {
        throw file.error(
            "estimate.moments",
            "the data of "
                + Messages.quote(names.get(at))
                + " are not a finite number"
                + formulas.blanks());
      }
    }
  }

  @Override
  public ChunkWork work() {
    return cases;
  }

  @Override
  public long draws() {
    return cases.draws;
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public String errors() {
    return weighting.isGiven ? "sampling and simulation" : "simulation only";
  }

  @Override
  public int run(Machines machines, List<Fit> fits) {
    Formulas formulas = cases.subjects.formulas();
    Response response = new Response(cases, machines, formulas.moments.statistics());
    Restarts searches =
        new Restarts(
            new Simulator(
                formulas.closure.unknowns.isEmpty()
                    ? response
                    : new Settled(response, machines.limits),
                free),
            free,
            weighting,
            machines,
            seed,
            names,
            this::requireSound);
    searches.run(options.get(Option.STARTS).orElse(1L).intValue(), fits);
    return searches.restarts;
  }

  private Point requireSound(Point point) {
    if (point.isSound()) {
      return point;
    }
    String which =
        IntStream.range(0, point.model.length)
            .filter(at -> !Double.isFinite(point.model[at]))
            .mapToObj(at -> "the moment " + Messages.quote(names.get(at)))
            .findFirst()
            .orElse("a quantile");
    throw new InputException(
        "at the starting values, "
            + which
            + " is not a finite number"
            + cases.subjects.formulas().blanks());
  }
}
