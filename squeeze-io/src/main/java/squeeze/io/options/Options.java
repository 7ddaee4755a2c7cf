package squeeze.io.options;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import squeeze.io.InputException;
import squeeze.io.Table;

/**
 * The values that a job's options were given. Immutable. A value is checked when it is asked for.
 */
public final class Options implements Serializable {
  /** No options. */
  public static final Options NONE = new Options(Map.of());

  /** By name: texts as they would be typed, which is how a saved sweep records them, or a table. */
  private final Map<String, List<Object>> values;

  private Options(Map<String, List<Object>> values) {
    this.values = values;
  }

  /** Returns these and one more, named and written as on the command line. A flag takes "true". */
  public Options with(String word, String text) {
    return put(word, text);
  }

  /** Returns these and one more. */
  public <T> Options with(Option<T> option, T value) {
    Options more = this;
    for (Object part : value instanceof Map<?, ?> pairs ? pairs.entrySet() : List.of(value)) {
      more =
          more.put(
              option.word(),
              part instanceof Map.Entry<?, ?> pair
                  ? pair.getKey() + "=" + pair.getValue()
                  : Option.spell(part));
    }
    return more;
  }

  /** Returns these with a table in memory for {@link Option#AGENTS}. */
  public Options withAgents(Table agents) {
    return put(Option.AGENTS.word(), agents);
  }

  /** Returns these with a table in memory for {@link Option#POINTS}. */
  public Options withPoints(Table points) {
    return put(Option.POINTS.word(), points);
  }

  /** Returns these with a table in memory for {@link Option#SETS}. */
  public Options withSets(Table sets) {
    return put(Option.SETS.word(), sets);
  }

  private Options put(String word, Object value) {
    boolean repeats = Option.named(word).filter(Option::repeats).isPresent();
    List<Object> all = new ArrayList<>(repeats ? values.getOrDefault(word, List.of()) : List.of());
    all.add(value);
    Map<String, List<Object>> more = new TreeMap<>(values);
    more.put(word, all);
    return new Options(more);
  }

  /** Returns these less some. */
  public Options without(Option<?>... dropped) {
    Map<String, List<Object>> fewer = new TreeMap<>(values);
    for (Option<?> option : dropped) {
      fewer.remove(option.word());
    }
    return new Options(fewer);
  }

  /** Returns every value as it would be typed, by the option's name. */
  public Map<String, List<String>> texts() {
    Map<String, List<String>> texts = new TreeMap<>();
    for (String word : values.keySet()) {
      texts.put(word, texts(word));
    }
    return texts;
  }

  private List<String> texts(String word) {
    return values.getOrDefault(word, List.of()).stream().map(Option::spell).toList();
  }

  /** Returns a value as it would be typed. */
  public Optional<String> text(Option<?> option) {
    return texts(option.word()).stream().findFirst();
  }

  /** Tells whether an option is given. */
  public boolean has(Option<?> option) {
    return values.containsKey(option.word());
  }

  /** Returns an option's value, if it is given. For one that repeats, see {@link #pairs}. */
  public <T> Optional<T> get(Option<T> option) {
    return text(option).map(option::read);
  }

  /** Tells whether a flag is on. */
  public boolean isOn(Option<Boolean> flag) {
    return get(flag).orElse(false);
  }

  /** Returns which of the words an option is; the first if it is not given. */
  public String choice(Option<String> option, List<String> words) {
    return Option.pick(text(option).orElse(words.get(0)), option.toString(), words);
  }

  /** Returns all the pairs of an option that repeats, in order. */
  public Map<String, String> pairs(Option<Map<String, String>> option) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String text : texts(option.word())) {
      pairs.putAll(option.read(text));
    }
    return pairs;
  }

  /** Returns all the pairs of an option that repeats, in order, even those with the same key. */
  public List<Map.Entry<String, String>> everyPair(Option<Map<String, String>> option) {
    return texts(option.word()).stream()
        .flatMap(text -> option.read(text).entrySet().stream())
        .toList();
  }

  /** Returns the agents, if they are a table in memory. */
  public Optional<Table> agents() {
    return table(Option.AGENTS);
  }

  /** Returns the value of an option that names a table, if that is in memory. */
  public Optional<Table> table(Option<Path> option) {
    return values.getOrDefault(option.word(), List.of()).stream()
        .filter(Table.class::isInstance)
        .map(Table.class::cast)
        .findFirst();
  }

  /** Returns how many threads to use: all cores, unless the option says otherwise. */
  public int threads() {
    return get(Option.THREADS).orElse((long) Runtime.getRuntime().availableProcessors()).intValue();
  }

  /**
   * Refuses any option but these, as not applying to the subject, and any value that is malformed.
   */
  public void allowOnly(Collection<Option<?>> allowed, String subject) {
    for (String word : values.keySet()) {
      Option<?> option =
          Option.named(word)
              .filter(allowed::contains)
              .orElseThrow(() -> new InputException("--" + word + " does not apply to " + subject));
      texts(word).forEach(option::read);
    }
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Options own && values.equals(own.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }
}
