package squeeze.io.internal.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;
import squeeze.core.Range;
import squeeze.io.InputException;
import squeeze.io.internal.Messages;
import squeeze.io.internal.Session;

/** The keys of a model file, or of one section of it, with any {@code --set} laid over them. */
public final class ModelFile {
  /** The version of the format that this release writes, and the newest that it reads. */
  public static final int FORMAT = 1;

  private static final long MOST_BYTES = 4 << 20;
  private static final int MOST_DEPTH = 50;

  private final Session session;
  private final String context;

  /** Values by dotted key: text, numbers, flags, and lists of those or of sections. */
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  /**
   * A value, and where it was written. One from the command line is text until its type is known.
   */
  private record Entry(Object value, String where, boolean fromCommandLine) {}

  private ModelFile(Session session, String context) {
    this.session = session;
    this.context = context;
  }

  /** Returns the keys of {@code --set} alone, for a verb with no model file. */
  public static ModelFile ofOptions(Session session) {
    return new ModelFile(session, "--set").withOverrides();
  }

  /** Reads the session's input. */
  public static ModelFile read(Session session) {
    String name = Messages.printable(session.request.input().toString());
    String text = Encodings.readText(session.open(session.request.input(), MOST_BYTES, ""));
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
    ModelFile model = new ModelFile(session, name);
    model.flatten("", toml, name);
    model.withOverrides();
    if (model.number("format", Rule.whole(1, Integer.MAX_VALUE), FORMAT) > FORMAT) {
      throw model.error(
          "format", "this file is for a newer Squeeze; this one reads format " + FORMAT);
    }
    return model;
  }

  private static String place(String name, @Nullable TomlPosition position) {
    return position == null
        ? name
        : name + ", line " + position.line() + ", column " + position.column();
  }

  private void flatten(String prefix, TomlTable table, String name) {
    for (Map.Entry<String, Object> entry : table.entrySet()) {
      String where = place(name, table.inputPositionOf(List.of(entry.getKey())));
      if (entry.getValue() instanceof TomlTable section && !prefix.equals("scenarios.")) {
        flatten(prefix + entry.getKey() + ".", section, name);
      } else {
        entries.put(
            prefix + entry.getKey(),
            new Entry(convert(entry.getValue(), name, where), where, false));
      }
    }
  }

  private Object convert(Object value, String name, String where) {
    if (value instanceof TomlTable table) {
      ModelFile section = new ModelFile(session, where);
      section.flatten("", table, name);
      return section;
    }
    return value instanceof TomlArray array
        ? IntStream.range(0, array.size())
            .mapToObj(at -> convert(array.get(at), name, place(name, array.inputPositionOf(at))))
            .toList()
        : value;
  }

  private ModelFile withOverrides() {
    session
        .request
        .pairs("set")
        .forEach(
            (key, value) ->
                entries.put(key, new Entry(value.replaceAll("^\"(.*)\"$", "$1"), "--set", true)));
    return this;
  }

  /** Rejects any key but these, the common ones, and those under a name that ends in a dot. */
  public void allow(Collection<String> keys) {
    List<String> known = new ArrayList<>(List.of("model", "format"));
    known.addAll(ReadOptions.KEYS);
    known.addAll(keys);
    allowOnly(known);
  }

  /** Rejects any key but these, and those under a name that ends in a dot. */
  public void allowOnly(Collection<String> known) {
    entries.forEach(
        (key, entry) -> {
          if (known.stream()
              .noneMatch(own -> own.endsWith(".") ? key.startsWith(own) : own.equals(key))) {
            throw new InputException(
                entry.where
                    + ": "
                    + Messages.unknown(
                        "key",
                        key,
                        known.stream()
                            .map(
                                own ->
                                    own.endsWith(".")
                                        ? own + key.substring(key.indexOf('.') + 1)
                                        : own)
                            .toList()));
          }
        });
  }

  /** Tells whether a key is given. */
  public boolean has(String key) {
    return entries.containsKey(key);
  }

  /** Tells whether a key was given on the command line. */
  public boolean isOverridden(String key) {
    return has(key) && entry(key).fromCommandLine;
  }

  /** Returns the keys under a section's name, without it. */
  public List<String> keysUnder(String section) {
    return entries.keySet().stream()
        .filter(key -> key.startsWith(section + "."))
        .map(key -> key.substring(section.length() + 1))
        .toList();
  }

  private Entry entry(String key) {
    Entry entry = entries.get(key);
    if (entry == null) {
      throw new InputException(
          context
              + ": the key "
              + Messages.quote(key)
              + " is missing"
              + Messages.nearest(key, entries.keySet())
                  .map(near -> "; is it " + Messages.quote(near) + "?")
                  .orElse(""));
    }
    return entry;
  }

  /** Returns where a key was written, and its name. */
  public String where(String key) {
    return (has(key) ? entry(key).where : context) + ": " + Messages.printable(key);
  }

  /** Returns an error about a key. */
  public InputException error(String key, String problem) {
    return new InputException(where(key) + ": " + problem);
  }

  /** Returns the error that a key's value is not what it must be. */
  public InputException wrong(String key, String expected) {
    Object value = entry(key).value;
    return error(
        key,
        (value instanceof String text
                ? Messages.quote(text)
                : value instanceof List || value instanceof ModelFile
                    ? "this"
                    : String.valueOf(value))
            + " must be "
            + expected);
  }

  private <T> T noted(String key, T value) {
    if (!key.equals("format") && entries.containsKey("model")) {
      session.noteSetting(key, value);
    }
    return value;
  }

  /** Returns a number that must be given. */
  public double number(String key, Rule rule) {
    Entry entry = entry(key);
    double value =
        entry.value instanceof Number number
            ? number.doubleValue()
            : entry.fromCommandLine
                ? Numbers.parse(entry.value.toString(), '.', false)
                : Double.NaN;
    if (!rule.accepts(value)) {
      throw wrong(
          key,
          rule.description()
              + (entry.value instanceof String text
                      && !entry.fromCommandLine
                      && Numbers.isNumber(text)
                  ? ", without quotes"
                  : ""));
    }
    return noted(key, value);
  }

  /** Returns a number, or the fallback if it is not given. */
  public double number(String key, Rule rule, double fallback) {
    return has(key) ? number(key, rule) : fallback;
  }

  /** Returns a text that must be given. A whole number or a date counts as its digits. */
  public String text(String key) {
    Object value = entry(key).value;
    if (value instanceof List
        || value instanceof ModelFile
        || value instanceof Boolean
        || value instanceof Double) {
      throw wrong(key, "text in quotes");
    }
    return noted(key, value.toString());
  }

  /** Returns which of the words a key is. */
  public String word(String key, List<String> words) {
    String word = text(key).strip().toLowerCase(Locale.ROOT);
    if (!words.contains(word)) {
      throw error(key, Messages.unknown("value", text(key), words));
    }
    return word;
  }

  /** Returns a flag, or the fallback if it is not given. */
  public boolean flag(String key, boolean fallback) {
    String value = has(key) ? entry(key).value.toString() : String.valueOf(fallback);
    if (!value.equals("true") && !value.equals("false")) {
      throw wrong(key, "true or false");
    }
    return value.equals("true");
  }

  private List<?> list(String key) {
    Entry entry = entry(key);
    if (entry.fromCommandLine) {
      return Stream.of(entry.value.toString().replaceAll("[\\[\\]\"]", "").split(",", -1))
          .map(String::strip)
          .filter(text -> !text.isEmpty())
          .toList();
    }
    return entry.value instanceof List<?> list ? list : List.of(entry.value);
  }

  /** Returns one text or a list of them; none if the key is not given. */
  public List<String> texts(String key) {
    List<?> values = has(key) ? list(key) : List.of();
    if (values.stream().anyMatch(value -> value instanceof List || value instanceof ModelFile)) {
      throw wrong(key, "a name or a list of names");
    }
    return values.isEmpty()
        ? List.of()
        : noted(key, values.stream().map(Object::toString).toList());
  }

  /** Returns a range written as {@code [from, to]}. */
  public Range range(String key, Rule rule) {
    double[] ends =
        list(key).stream()
            .mapToDouble(
                end ->
                    end instanceof Number number
                        ? number.doubleValue()
                        : Numbers.parse(end.toString(), '.', false))
            .toArray();
    if (ends.length != 2
        || !rule.accepts(ends[0])
        || !rule.accepts(ends[1])
        || !(ends[0] < ends[1])) {
      throw wrong(key, "[from, to], with from below to and each " + rule.description());
    }
    noted(key, ends[0] + " to " + ends[1]);
    return new Range(ends[0], ends[1]);
  }

  /** Returns one section or a list of them. */
  public List<ModelFile> sections(String key) {
    if (!list(key).stream().allMatch(ModelFile.class::isInstance)) {
      throw wrong(key, "a section such as [[" + key + "]]");
    }
    return list(key).stream().map(ModelFile.class::cast).toList();
  }

  /**
   * Returns the table that a key names: from the model file's folder, or under --set the current
   * one.
   */
  public TableFile.Spec table(String key) {
    Path path = Messages.path(text(key).replace('\\', '/'), where(key));
    return new TableFile.Spec(
        isOverridden(key) ? path : session.request.input().resolveSibling(path),
        key.substring(key.indexOf('.') + 1),
        where(key),
        ReadOptions.of(this),
        session);
  }

  /** Returns a table that is named on the command line. */
  public TableFile.Spec table(Path path, String key) {
    return new TableFile.Spec(path, key, "", ReadOptions.of(this), session);
  }

  /** Returns a section's values, which are text, numbers, flags or lists of them. */
  public Map<String, Object> values() {
    Map<String, Object> values = new LinkedHashMap<>();
    entries.forEach((key, entry) -> values.put(key, entry.value));
    return values;
  }
}
