package squeeze.io.internal.kinds.choice;

import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.language.Use;
import squeeze.io.internal.population.estimate.Estimation;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Task;

/** Fits a formula's parameters, on this machine's threads or on a cluster. */
final class EstimateVerb {

  static final Use USE = new Use(Set.of(), true, Map.of());

  private EstimateVerb() {}

  private static Estimation prepare(ChoiceKind kind, Call call, BooleanSupplier stopped) {
    ChoiceModel model = new ChoiceModel(kind, call.file(), USE);
    return Estimation.of(call.file(), new Sample(model, call, stopped), call.options());
  }

  static Task plan(ChoiceModel model, Call call) {
    ModelFile file = call.file();
    ChoiceKind kind = model.kind;
    Sharing sharing = new Sharing(call);
    Estimation estimation = prepare(kind, call, sharing::stopped);
    return limits ->
        estimation.run(
            sharing.machines(
                estimation.work(), (own, stopped) -> prepare(kind, own, stopped).work(), limits),
            (findings, estimates) -> FittedKeys.save(findings, file, estimates));
  }
}
