package squeeze.io.internal.input.model;

import java.io.Serializable;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.ModelInputs;
import squeeze.io.internal.input.format.Encodings;
import squeeze.io.internal.input.table.Reading;
import squeeze.io.internal.input.text.Numbers;

/**
 * All that describes a model, unchecked: the keys of its file or of a map, and any laid over them.
 * Immutable.
 *
 * @param name what messages call it
 * @param path its file, or the empty string
 * @param entries by dotted key: text, numbers, flags, tables, and lists of those or of sections
 * @param fittedAt the elasticities at which its tables were calibrated, if they were
 */
public record Keys(
    String name,
    String path,
    Map<String, Entry> entries,
    OwnObjective objective,
    Map<String, Double> fittedAt)
    implements Serializable {
  private static final long MOST_BYTES = 4 << 20;
  private static final int MOST_DEPTH = 50;
  private static final String COMMAND_LINE = "--set";
  private static final Set<String> OTHER_KEYS =
      Set.of(
          "model",
          "format",
          "title",
          "map",
          "items",
          "type",
          "type_range",
          "type_exponent",
          "payoff",
          "constraints",
          "exponent",
          "markets",
          "potentials",
          "profits",
          "links");

  /** A value, where it was written, and whether it was laid over the model's own. */
  record Entry(Object value, String where, boolean overrides) implements Serializable {
    /** Such a value is text until its type is known. */
    boolean isFromCommandLine() {
      return where.equals(COMMAND_LINE);
    }
  }

  /** A custom model's objective: code, or else the path of its source, which may be empty. */
  public record OwnObjective(@Nullable Function<ModelInputs, Object> code, String source)
      implements Serializable {}

  private Keys(String name, String path, Map<String, Entry> entries) {
    this(name, path, entries, new OwnObjective(null, ""), Map.of());
  }

  /** Returns no keys, for an input that is not a model file. */
  public static Keys none(String path) {
    return new Keys(COMMAND_LINE, path, Map.of());
  }

  /** Returns the keys of a map, in which a map is a section. */
  public static Keys of(String name, Map<String, ?> keys) {
    return new Keys(name, "", flatten("", keys, name, false));
  }

  /** Reads a TOML file. */
  public static Keys read(Path path, Reading reading) {
    String name = Messages.printable(path.toString());
    String text = Encodings.readText(reading.open(path, MOST_BYTES, ""));
    if (Pattern.compile("[\\[{](\\s*+[\\[{]){" + MOST_DEPTH + "}").matcher(text).find()) {
      throw new InputException(name + ": brackets are nested more than " + MOST_DEPTH + " deep");
    }
    TomlParseResult toml = Toml.parse(text);
    if (toml.hasErrors()) {
      TomlParseError error = toml.errors().get(0);
      String hint =
          text.lines()
                  .skip(error.position().line() - 1L)
                  .findFirst()
                  .filter(line -> line.contains("\\"))
                  .isPresent()
              ? "; write paths with / or in single quotes"
              : "";
      throw new InputException(
          place(name, error.position())
              + ": this is not valid TOML: "
              + Messages.printable(String.valueOf(error.getMessage()))
              + hint);
    }
    Keys keys = new Keys(name, path.toString(), flatten("", toml, name, false));
    return Fitted.opens(text) ? keys.fitted(text) : keys;
  }

  /** Returns these as the keys of a model that has just been fitted. */
  public Keys fitted() {
    return fitted("");
  }

  private Keys fitted(String text) {
    return new Keys(name, path, entries, objective, Fitted.elasticities(text, entries));
  }

  private static String place(String name, @Nullable TomlPosition position) {
    return position == null
        ? name
        : name + ", line " + position.line() + ", column " + position.column();
  }

  private static Map<String, Entry> flatten(
      String prefix, Object section, String name, boolean overrides) {
    Map<String, Entry> entries = new LinkedHashMap<>();
    Set<? extends Map.Entry<?, ?>> parts =
        section instanceof TomlTable toml ? toml.entrySet() : ((Map<?, ?>) section).entrySet();
    for (Map.Entry<?, ?> part : parts) {
      String key = String.valueOf(part.getKey());
      Object value = part.getValue();
      String where =
          section instanceof TomlTable toml
              ? place(name, toml.inputPositionOf(List.of(key)))
              : name;
      if (value == null) {
        continue;
      }
      if (isSection(value) && !holdsChanges(prefix + key)) {
        Map<String, Entry> inner = flatten(prefix + key + ".", value, name, overrides);
        entries.putAll(inner);
        if (inner.isEmpty() && (prefix + key).startsWith("unknowns.")) {
          // An unknown that has no options would otherwise leave no key.
          entries.put(prefix + key + ".start", new Entry(1L, where, overrides));
        }
      } else {
        entries.put(
            prefix + key,
            new Entry(
                convert(value, name, section instanceof Map ? where + ", " + prefix + key : where),
                where,
                overrides));
      }
    }
    return entries;
  }

  /** Tells whether a key's sections are changes, which stay whole. */
  public static boolean holdsChanges(String key) {
    return key.startsWith("scenarios.") || key.equals(Scenario.INSTRUMENTS);
  }

  private static boolean isSection(Object value) {
    return value instanceof TomlTable || value instanceof Map;
  }

  private static Object convert(Object value, String name, String where) {
    if (isSection(value)) {
      return new Keys(where, "", flatten("", value, value instanceof Map ? where : name, false));
    }
    if (value instanceof TomlArray array) {
      return IntStream.range(0, array.size())
          .mapToObj(at -> convert(array.get(at), name, place(name, array.inputPositionOf(at))))
          .toList();
    }
    if (value instanceof Collection<?> || value.getClass().isArray()) {
      Object array = value instanceof Collection<?> list ? list.toArray() : value;
      return IntStream.range(0, Array.getLength(array))
          .mapToObj(
              at -> convert(Objects.requireNonNullElse(Array.get(array, at), ""), name, where))
          .toList();
    }
    return value instanceof Path ? value.toString() : value;
  }

  /** Returns these with the keys of a map laid over them. Null removes a key or a section. */
  public Keys with(Map<String, ?> keys) {
    Map<String, Entry> more = new LinkedHashMap<>(entries);
    keys.forEach(
        (key, value) ->
            more.keySet().removeIf(own -> value == null && (own + ".").startsWith(key + ".")));
    keys.forEach(
        (key, value) -> {
          if (value != null) {
            TableKeys.makeRoom(more, key, value);
          }
        });
    flatten("", keys, "the model", true).forEach((key, entry) -> lay(more, key, entry));
    return new Keys(name, path, more, objective, fittedAt);
  }

  /** Returns these with the pairs of {@code --set} laid over them. */
  public Keys withTyped(Map<String, String> pairs) {
    Map<String, Entry> more = new LinkedHashMap<>(entries);
    pairs.forEach((key, text) -> TableKeys.makeRoom(more, key, text));
    pairs.forEach(
        (key, text) ->
            lay(more, key, new Entry(text.replaceAll("^\"(.*)\"$", "$1"), COMMAND_LINE, true)));
    return new Keys(name, path, more, objective, fittedAt);
  }

  /** A parameter goes by its own name too, and the last change under either wins. */
  private static void lay(Map<String, Entry> entries, String key, Entry entry) {
    if (ChangeKeys.lay(entries, key, entry)) {
      return;
    }
    String name = key.replaceFirst("^parameters\\.", "");
    if (maySet(name)) {
      entries.computeIfPresent(
          name, (unused, old) -> old.overrides && !name.equals(key) ? null : old);
    }
    entries.put(key, entry);
  }

  /**
   * Returns a section with one more key, which is blamed on the place of another, and without some.
   */
  public Keys with(String key, Object value, String like, String... dropped) {
    Map<String, Entry> more = new LinkedHashMap<>(entries);
    String where = entries.containsKey(like) ? entries.get(like).where : name;
    more.keySet().removeAll(List.of(dropped));
    more.put(key, new Entry(value, where, false));
    return new Keys(name, path, more, objective, fittedAt);
  }

  /** Returns these with another table of agents, if they have one. Formulas may loop over it. */
  public Keys withAgents(Object table) {
    Entry own = entries.getOrDefault("agents", entries.get("agents.file"));
    return own != null && namesSomething(own.value) && !entries.containsKey("parameters.agents")
        ? with(Map.of("agents", table))
        : this;
  }

  private static boolean namesSomething(Object value) {
    return !(value instanceof Number || (value instanceof String text && Numbers.isNumber(text)));
  }

  /** Returns these with an objective. */
  public Keys with(OwnObjective own) {
    return new Keys(name, path, entries, own, fittedAt);
  }

  /** Returns what a message about the whole input starts with. */
  public String input() {
    return path.isEmpty() ? name : Messages.printable(path);
  }

  /** Tells whether these belong to an input that is not a model file. */
  public boolean isBare() {
    return name.equals(COMMAND_LINE);
  }

  /** Returns the values that neither a file nor the command line gave, by key. */
  public Map<String, Object> fromMemory() {
    Map<String, Object> values = new TreeMap<>();
    entries.forEach(
        (key, entry) -> {
          if (!entry.isFromCommandLine() && (entry.overrides || path.isEmpty())) {
            values.put(key, plain(entry.value));
          }
        });
    return values;
  }

  /** Returns a value with its sections as maps. */
  static Object plain(Object value) {
    if (value instanceof Keys section) {
      Map<String, Object> values = new LinkedHashMap<>();
      section.entries.forEach((key, entry) -> values.put(key, plain(entry.value)));
      return values;
    }
    return value instanceof List<?> list ? list.stream().map(Keys::plain).toList() : value;
  }

  /**
   * Tells whether a name that is set by itself, as in {@code --set age=2}, can only be meant for a
   * formula.
   */
  public static boolean maySet(String name) {
    return !OTHER_KEYS.contains(name);
  }

  /**
   * Tells whether a model has a key such as {@code agents}, and not a parameter of that name which
   * is set by itself.
   */
  public static boolean isModelKey(ModelFile file, String key) {
    return file.has(key) && !file.has("parameters." + key) && namesSomething(file.plain(key));
  }
}
