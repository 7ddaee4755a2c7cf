package squeeze.io.internal.run;

import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.output.result.Wording;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;

/** A kind of model. It holds no state, and is listed in {@code Kinds}. */
public interface Kind {
  /** The options of every verb. */
  Set<Option<?>> COMMON =
      Set.of(Option.OUT, Option.PDF, Option.SET, Option.THREADS, Option.TIME_LIMIT);

  /** The verbs of one model, which has been read and checked, and never changes. */
  @FunctionalInterface
  interface Verbs {
    /** Checks what the call asks of the model, and returns the work, which has not begun. */
    Task plan(Call call);
  }

  /** Returns what the key {@code model} calls it. */
  String name();

  /** Returns what a message calls an input of this kind. */
  default String subject() {
    return "a " + name() + " model";
  }

  /** Returns the verbs that it has, each with the options that it takes beyond the common ones. */
  Map<Verb, Set<Option<?>>> verbs();

  /**
   * Returns those, and {@code optimize} if it has {@code compare}, which is all that that needs.
   */
  default Map<Verb, Set<Option<?>>> allVerbs() {
    Map<Verb, Set<Option<?>>> all = new EnumMap<>(verbs());
    Optional.ofNullable(all.get(Verb.COMPARE))
        .ifPresent(options -> all.put(Verb.OPTIMIZE, options));
    return all;
  }

  /** Returns its built-in scenarios. */
  default List<String> scenarios() {
    return List.of();
  }

  /** Returns what its results call things, unless a model says otherwise. */
  default Wording words() {
    return Wording.PLAIN;
  }

  /** Adds to the result that a sweep saved for a point what the first release left out of it. */
  default void completeSaved(
      Options options, Map<String, Object> scalars, Map<String, Rows> tables) {}

  /**
   * Says why a calibration that was saved by an earlier version of the methods is wrong, if it is.
   */
  default Optional<String> correctionSince(long methods) {
    return Optional.empty();
  }

  /**
   * Returns the numbers that a scenario may change, of a model that has been read and that {@code
   * compare} takes.
   */
  default Fields fields(ModelFile file) {
    return Fields.NONE;
  }

  /** Reads and checks a model. */
  Verbs read(ModelFile file);

  /** Returns a failure of the solvers as bad input, if that is what caused it. */
  default RuntimeException explain(RuntimeException failure, ModelFile file) {
    return failure;
  }

  /**
   * Returns the verb of this name, after checking that it is one of ours and takes these options.
   */
  default Verb verb(String word, Options options, ModelFile file) {
    Map<String, Verb> own = new TreeMap<>();
    allVerbs().keySet().forEach(verb -> own.put(verb.word(), verb));
    Verb verb = own.get(word);
    if (verb == null) {
      throw file.error(
          subject()
              + " has no verb "
              + Messages.quote(word)
              + "; use "
              + Messages.list(own.keySet()));
    }
    Set<Option<?>> allowed = new HashSet<>(allVerbs().getOrDefault(verb, Set.of()));
    allowed.addAll(COMMON);
    options.allowOnly(allowed, subject().equals(word) ? word : word + " on " + subject());
    return verb;
  }
}
