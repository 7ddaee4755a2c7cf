package squeeze.io.internal;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import squeeze.io.InputException;
import squeeze.io.ModelInputs;

/**
 * All that a job was given.
 *
 * @param locator where to find the file that a path names, which on a cluster is a local copy
 */
public record Request(
    String verb,
    Path input,
    Map<String, List<String>> options,
    Optional<Function<ModelInputs, Object>> objective,
    BooleanSupplier cancelled,
    Consumer<String> progress,
    UnaryOperator<Path> locator) {
  private static final Set<String> REPEATED = Set.of("set", "vary", "where");

  /** Returns a request with no options. */
  public static Request of(String verb, Path input) {
    return new Request(
        verb, input, Map.of(), Optional.empty(), () -> false, line -> {}, path -> path);
  }

  /** Returns the request with an option added or replaced. */
  public Request with(String option, String value) {
    Map<String, List<String>> more = new TreeMap<>(options);
    more.put(
        option,
        REPEATED.contains(option)
            ? Stream.concat(all(option).stream(), Stream.of(value)).toList()
            : List.of(value));
    return new Request(verb, input, more, objective, cancelled, progress, locator);
  }

  /** Returns the request of another verb and input, with only the options that pass the test. */
  public Request redirected(String newVerb, Path newInput, Predicate<String> kept) {
    Map<String, List<String>> fewer = new TreeMap<>(options);
    fewer.keySet().removeIf(kept.negate());
    return new Request(newVerb, newInput, fewer, objective, cancelled, progress, locator);
  }

  /** Returns the request with an objective. */
  public Request withObjective(Function<ModelInputs, Object> own) {
    return new Request(verb, input, options, Optional.of(own), cancelled, progress, locator);
  }

  /** Returns the request with a stop signal. */
  public Request withCancellation(BooleanSupplier signal) {
    return new Request(verb, input, options, objective, signal, progress, locator);
  }

  /** Returns the request with a listener. */
  public Request withProgress(Consumer<String> listener) {
    return new Request(verb, input, options, objective, cancelled, listener, locator);
  }

  /** Returns the request with another way to find files. */
  public Request withLocator(UnaryOperator<Path> finder) {
    return new Request(verb, input, options, objective, cancelled, progress, finder);
  }

  /** Returns every value of an option. */
  public List<String> all(String option) {
    return options.getOrDefault(option, List.of());
  }

  /** Returns the value of an option, if given. */
  public Optional<String> option(String option) {
    return all(option).stream().findFirst();
  }

  /** Tells whether a flag is on. */
  public boolean flag(String option) {
    return choice(option, "false", "true").equals("true");
  }

  /** Returns which of the words an option is; the first if it is not given. */
  public String choice(String option, String... words) {
    String word = option(option).orElse(words[0]);
    if (!List.of(words).contains(word)) {
      throw new InputException(
          "--" + option + ": " + Messages.unknown("value", word, List.of(words)));
    }
    return word;
  }

  /** Returns a whole number of at least the least, if given. */
  public Optional<Long> whole(String option, long least, long most) {
    return option(option)
        .map(
            text -> {
              if (text.matches("-?[0-9]{1,18}")
                  && Long.parseLong(text) >= least
                  && Long.parseLong(text) <= most) {
                return Long.parseLong(text);
              }
              throw new InputException(
                  "--"
                      + option
                      + ": "
                      + Messages.quote(text)
                      + " must be a whole number from "
                      + least
                      + " to "
                      + most);
            });
  }

  /** Returns the {@code KEY=VALUE} pairs of an option, in order. */
  public Map<String, String> pairs(String option) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String pair : all(option)) {
      int equals = pair.indexOf('=');
      if (equals <= 0) {
        throw new InputException(
            "--" + option + ": " + Messages.quote(pair) + " must have the form KEY=VALUE");
      }
      pairs.put(pair.substring(0, equals).strip(), pair.substring(equals + 1).strip());
    }
    return pairs;
  }
}
