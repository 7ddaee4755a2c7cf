package squeeze.io.internal;

import java.util.List;
import java.util.Map;
import java.util.Set;
import squeeze.io.internal.input.ModelFile;
import squeeze.io.internal.output.Findings;

/** A kind of model file. A new one implements this, and is listed in {@link Verbs}. */
public interface Kind {
  /** Returns the verbs that it has, each with the options that it takes beyond the common ones. */
  Map<String, Set<String>> verbs();

  /** Returns its built-in scenarios. */
  default List<String> scenarios() {
    return List.of();
  }

  /** Reads the model, and runs the session's verb. */
  Findings run(ModelFile model, Session session);
}
