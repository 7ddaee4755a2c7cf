package squeeze.io.internal.kinds.cournot;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.run.Kind;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/** The kind {@code cournot}. */
public final class CournotKind implements Kind {
  /** The elasticity from which a fit starts, if the model gives none. */
  private static final double FIRST_GUESS = 0.3;

  @Override
  public String name() {
    return "cournot";
  }

  @Override
  public Map<Verb, Set<Option<?>>> verbs() {
    return Map.of(
        Verb.SOLVE,
        Set.of(Option.METHOD, Option.ANALYSE, Option.ALL),
        Verb.COMPARE,
        Set.of(Option.METHOD, Option.SCENARIO),
        Verb.CALIBRATE,
        Set.of(),
        Verb.CHECK,
        Set.of());
  }

  @Override
  public Fields fields(ModelFile file) {
    return CournotModel.read(file).withDefaultElasticity(1).fields;
  }

  @Override
  public Verbs read(ModelFile file) {
    CournotModel given = CournotModel.read(file);
    CournotModel model = given.withDefaultElasticity(1);
    Investment.check(model, problem -> file.error("firms", problem));
    file.keysUnder("scenarios").forEach(name -> CournotScenario.apply(file, name, given));
    return call -> {
      if (call.verb() == Verb.SOLVE || call.verb() == Verb.COMPARE) {
        call.passesOver("holdout_from", false, "calibrate");
        call.passesOver("fit", false, "calibrate");
      }
      return switch (call.verb()) {
        case SOLVE -> {
          Optional<Long> listed = call.options().get(Option.ALL);
          listed.ifPresent(limit -> Investment.checkAll(model));
          CournotVerbs verbs = new CournotVerbs(model, call);
          yield limits -> verbs.solve(listed, limits);
        }
        case COMPARE -> {
          String name = Scenario.chosen(call.file(), call.options(), scenarios());
          CournotModel changed = CournotScenario.apply(call.file(), name, model);
          yield new CournotVerbs(CournotScenario.padded(model, changed), call)
              .compare(name, changed);
        }
        case CALIBRATE ->
            new CournotCalibration(
                given.withDefaultElasticity(
                    !file.has("fit") || file.texts("fit").contains("elasticity") ? FIRST_GUESS : 1),
                call);
        default -> {
          file.keysUnder("scenarios").forEach(name -> CournotScenario.apply(file, name, model));
          yield limits -> Findings.ofValidInputs();
        }
      };
    };
  }
}
