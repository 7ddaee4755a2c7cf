package squeeze.io.internal.input.model;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;
import squeeze.core.Range;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.Table;
import squeeze.io.internal.input.table.InputTable;
import squeeze.io.internal.input.table.ReadOptions;
import squeeze.io.internal.input.table.Reading;
import squeeze.io.internal.input.table.Selection;
import squeeze.io.internal.input.table.TableSource;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.input.text.Rule;

/**
 * One reading of a model's {@link Keys}, or of one section of them. It checks each value that is
 * asked for, and reuses the tables that an earlier reading has read.
 */
public final class ModelFile {
  /**
   * The newest format that this release reads. In format 2, an agents table's {@code weight}
   * counts.
   */
  public static final int FORMAT = 3;

  /** The format of a file that names none, and of a fitted one, which needs nothing newer. */
  private static final int FIRST_FORMAT = 1;

  /** The keys that say how to read tables. */
  public static final List<String> READ_KEYS = List.of("read.encoding", "read.decimal");

  /** The keys that change only how a result is worded and drawn. */
  public static final List<String> WORDING_KEYS =
      List.of(
          "title", "map", "words.item", "words.items", "words.agent", "words.agents", "words.type");

  public final Keys keys;
  public final Reading reading;

  /** What was noted before any key was read: the model's own file. */
  private final Reading origin;

  private final Map<Object, Part> parts;
  private final Map<String, Optional<Keys.Entry>> asked = new ConcurrentHashMap<>();

  /** Something read, with the keys that it depends on and what its reading noted. */
  private record Part(Object value, Map<String, Optional<Keys.Entry>> asked, Reading reading) {}

  /** Starts to read some keys. */
  public ModelFile(Keys keys, Reading origin) {
    this(keys, origin, origin.blank().include(origin), new ConcurrentHashMap<>());
  }

  private ModelFile(Keys keys, Reading origin, Reading reading, Map<Object, Part> parts) {
    this.keys = keys;
    this.origin = origin;
    this.reading = reading;
    this.parts = parts;
  }

  /** Starts to read other keys, with the tables that this reading has. */
  public ModelFile next(Keys others, int threads) {
    return new ModelFile(others, origin, origin.continued(threads), new ConcurrentHashMap<>(parts));
  }

  /** Returns a reading for one run, which goes on from this one and leaves it as it is. */
  public ModelFile continued(int threads) {
    return new ModelFile(keys, origin, reading.continued(threads), new ConcurrentHashMap<>(parts));
  }

  /** The same with other keys, which must change nothing that has been read. */
  public ModelFile continued(Keys others) {
    return new ModelFile(others, origin, reading, parts);
  }

  /**
   * Returns something that is slow to read, such as a table. The earlier one of this name serves if
   * every key that its reader asked for is as it was.
   *
   * @param name holds whatever else the result depends on
   * @param reader must use only the file that it is given, and return what never changes
   */
  @SuppressWarnings("unchecked") // A name always stands for the same type.
  public <T> T shared(Object name, Function<ModelFile, T> reader) {
    Part part = parts.get(name);
    if (part == null || !stillHolds(part)) {
      ModelFile own = new ModelFile(keys, origin, reading.blank(), parts);
      part = new Part(reader.apply(own), own.asked, own.reading);
      parts.put(name, part);
    }
    asked.putAll(part.asked);
    reading.include(part.reading);
    return (T) part.value;
  }

  /** A key that is given again, with the same value, asks for what its file holds now. */
  @SuppressWarnings("ReferenceEquality")
  private boolean stillHolds(Part part) {
    for (String key : part.asked.keySet()) {
      Keys.Entry now = key.endsWith(".") ? section(key) : keys.entries().get(key);
      Keys.Entry then = part.asked.getOrDefault(key, Optional.empty()).orElse(null);
      if (key.endsWith(".")
          ? !Objects.requireNonNull(now).value().equals(Objects.requireNonNull(then).value())
          : now != then && !(Objects.equals(now, then) && part.reading.changedFile().isEmpty())) {
        return false;
      }
    }
    return true;
  }

  /** Returns, as one entry, the names of the keys that start so. */
  private Keys.Entry section(String start) {
    List<String> names = new ArrayList<>();
    for (String key : keys.entries().keySet()) {
      if (key.startsWith(start)) {
        names.add(key.substring(start.length()));
      }
    }
    return new Keys.Entry(names, "", false);
  }

  private Optional<Keys.Entry> find(String key) {
    Optional<Keys.Entry> entry = Optional.ofNullable(keys.entries().get(key));
    asked.put(key, entry);
    return entry;
  }

  /** Returns which of the kinds the model is, after checking that its format is known. */
  public String kind(List<String> kinds) {
    if (format() > FORMAT) {
      throw error("format", "this file is for a newer Squeeze; this one reads format " + FORMAT);
    }
    return word("model", kinds);
  }

  /** Returns the version of the format. */
  public int format() {
    return (int) number("format", Rule.whole(1, Integer.MAX_VALUE), FIRST_FORMAT);
  }

  /**
   * Tells whether a column counts, which it does from some format on. In an earlier file it is
   * warned of.
   */
  public boolean counts(InputTable table, String column, int since) {
    for (int at = 0; at < table.header().size() && format() < since; at++) {
      if (Names.foldHeader(table.header().get(at)).equals(column)) {
        table.doubt(
            at,
            "is ignored in a model file of format "
                + format()
                + "; write format = "
                + since
                + " there to use it");
      }
    }
    return format() >= since;
  }

  /** Rejects any key but these, the common ones, and those under a name that ends in a dot. */
  public void allow(Collection<String> own) {
    List<String> known = new ArrayList<>(List.of("model", "format"));
    known.addAll(READ_KEYS);
    known.addAll(WORDING_KEYS);
    known.addAll(own);
    known.addAll(own.contains("scenarios.") ? List.of(Scenario.INSTRUMENTS) : List.of());
    allowOnly(known);
  }

  /** Rejects any key but these, and those under a name that ends in a dot. */
  public void allowOnly(Collection<String> known) {
    keys.entries()
        .forEach(
            (key, entry) -> {
              String table =
                  key.indexOf('.') < 0
                      ? ""
                      : TableKeys.tableOf(key.substring(0, key.lastIndexOf('.')));
              if (known.contains(table)) {
                TableKeys.check(this, table);
              } else if (known.stream()
                  .noneMatch(own -> own.endsWith(".") ? key.startsWith(own) : own.equals(key))) {
                throw new InputException(
                    entry.where()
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

  /** Returns a key's value as it was given, with any sections as maps. */
  public Object plain(String key) {
    return Keys.plain(entry(key).value());
  }

  /** Tells whether a key is given. */
  public boolean has(String key) {
    return find(key).isPresent() || !fileKey(key).equals(key);
  }

  /** Returns the key that holds a table's file, if that has options. */
  private String fileKey(String key) {
    return TableKeys.tableOf(key).equals(key) && find(key + ".file").isPresent()
        ? key + ".file"
        : key;
  }

  /** Tells whether a key was laid over the model's own. */
  public boolean isOverridden(String key) {
    return has(key) && entry(key).overrides();
  }

  /** Returns the keys under a section's name, without it. */
  public List<String> keysUnder(String section) {
    Keys.Entry under = section(section + ".");
    asked.put(section + ".", Optional.of(under));
    Stream<String> names = ((List<?>) under.value()).stream().map(String::valueOf);
    return (section.equals("tables") ? names.map(this::tableOf).distinct() : names).toList();
  }

  private String tableOf(String key) {
    String first = key.replaceFirst("\\..*", "");
    return has("tables." + first)
        ? first
        : TableKeys.tableOf("tables." + key).substring("tables.".length());
  }

  private Keys.Entry entry(String key) {
    Keys.Entry entry = find(fileKey(key)).orElse(null);
    if (entry == null) {
      throw new InputException(
          keys.name()
              + ": the key "
              + Messages.quote(key)
              + " is missing"
              + Messages.nearest(key, keys.entries().keySet())
                  .map(near -> "; is it " + Messages.quote(near) + "?")
                  .orElse(""));
    }
    return entry;
  }

  /** Returns where a key was written, and its name. */
  public String where(String key) {
    return (has(key) ? entry(key).where() : keys.name()) + ": " + Messages.printable(key);
  }

  /** Returns an error about the whole input. */
  public InputException error(String problem) {
    return new InputException(keys.input() + ": " + problem);
  }

  /** Returns an error about a key. */
  public InputException error(String key, String problem) {
    return new InputException(where(key) + ": " + problem);
  }

  /** Returns the error that a key's value is not what it must be. */
  public InputException wrong(String key, String expected) {
    Object value = entry(key).value();
    return error(
        key,
        (value instanceof String text
                ? Messages.quote(text)
                : isCompound(value) ? "this" : String.valueOf(value))
            + " must be "
            + expected);
  }

  private static boolean isCompound(Object value) {
    return value instanceof List || value instanceof Keys || value instanceof Table;
  }

  private <T> T noted(String key, T value) {
    if (!key.equals("format") && keys.entries().containsKey("model")) {
      reading.noteKey(key, value);
    }
    return value;
  }

  /** Returns a number that must be given. */
  public double number(String key, Rule rule) {
    Keys.Entry entry = entry(key);
    double value =
        entry.value() instanceof Number number
            ? number.doubleValue()
            : entry.isFromCommandLine() ? Numbers.plain(entry.value().toString()) : Double.NaN;
    if (!rule.accepts(value)) {
      throw wrong(
          key,
          rule.description()
              + (entry.value() instanceof String text
                      && !entry.isFromCommandLine()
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
    Object value = entry(key).value();
    if (isCompound(value) || value instanceof Boolean || value instanceof Double) {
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
    String value = has(key) ? entry(key).value().toString() : String.valueOf(fallback);
    if (!value.equals("true") && !value.equals("false")) {
      throw wrong(key, "true or false");
    }
    return value.equals("true");
  }

  private List<?> list(String key) {
    Keys.Entry entry = entry(key);
    if (entry.isFromCommandLine()) {
      return Stream.of(entry.value().toString().replaceAll("[\\[\\]\"]", "").split(",", -1))
          .map(String::strip)
          .filter(text -> !text.isEmpty())
          .toList();
    }
    return entry.value() instanceof List<?> list ? list : List.of(entry.value());
  }

  /** Returns one text or a list of them; none if the key is not given. */
  public List<String> texts(String key) {
    List<?> values = has(key) ? list(key) : List.of();
    if (values.stream().anyMatch(ModelFile::isCompound)) {
      throw wrong(key, "a name or a list of names");
    }
    return values.isEmpty() ? List.of() : noted(key, values.stream().map(Names::ofCell).toList());
  }

  /**
   * Returns one formula or a list of them, in which a comma parts nothing; none if the key is not
   * given.
   */
  public List<String> formulas(String key) {
    if (!has(key) || !entry(key).isFromCommandLine()) {
      return texts(key);
    }
    String text = text(key).strip();
    if (!text.startsWith("[")) {
      return text.isEmpty() ? List.of() : List.of(text);
    }
    TomlParseResult toml =
        text.chars().filter(c -> c == '[').count() > 1000 ? null : Toml.parse("all = " + text);
    if (toml == null || toml.hasErrors()) {
      throw wrong(key, "a formula, or a list of them in quotes");
    }
    return toml.getArrayOrEmpty("all").toList().stream().map(Object::toString).toList();
  }

  /** Returns a range written as {@code [from, to]}. */
  public Range range(String key, Rule rule) {
    double[] ends =
        list(key).stream()
            .mapToDouble(
                end ->
                    end instanceof Number number
                        ? number.doubleValue()
                        : Numbers.plain(end.toString()))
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
    if (!list(key).stream().allMatch(Keys.class::isInstance)) {
      throw wrong(key, "a section such as [[" + key + "]]");
    }
    return list(key).stream().map(section -> new ModelFile((Keys) section, reading)).toList();
  }

  /**
   * Returns the table that a key holds or names: from the model file's folder, or if laid over it
   * the current one.
   */
  public TableSource table(String key) {
    Selection selection = TableKeys.read(this, key);
    if (!has(key) && !keysUnder(key).isEmpty()) {
      throw error(key, "the key \"file\" is missing");
    }
    Object table = entry(key).value();
    if (table instanceof List) {
      throw wrong(key, "a table, or the name of its file in quotes");
    }
    if (!(table instanceof Table)) {
      Path path = Messages.path(text(key).replace('\\', '/'), where(key));
      table = isOverridden(key) ? path : Path.of(keys.path()).resolveSibling(path);
    }
    return new TableSource(
        table, key.substring(key.indexOf('.') + 1), where(key), readOptions(selection), reading);
  }

  /** Returns a table in memory or at a path, which the job gives. */
  public TableSource table(Object table, String key) {
    return new TableSource(table, key, "", readOptions(Selection.ALL), reading);
  }

  private ReadOptions readOptions(Selection selection) {
    try {
      return new ReadOptions(
          has("read.encoding")
              ? Optional.of(Charset.forName(text("read.encoding")))
              : Optional.empty(),
          has("read.decimal")
              ? Optional.of(word("read.decimal", List.of(".", ",")).charAt(0))
              : Optional.empty(),
          selection);
    } catch (IllegalArgumentException e) {
      throw wrong("read.encoding", "an encoding such as \"windows-1250\"");
    }
  }

  /**
   * Returns the keys of a fitted model: these values and tables, with this model's kind, words,
   * scenarios and instruments.
   */
  public Map<String, Object> fitted(Map<String, ?> values, Map<String, ? extends Table> tables) {
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("format", FIRST_FORMAT);
    all.put("model", text("model"));
    WORDING_KEYS.stream().filter(this::has).forEach(key -> all.put(key, text(key)));
    all.putAll(new TreeMap<>(values));
    all.putAll(new TreeMap<>(tables));
    Map<String, Object> scenarios = new LinkedHashMap<>();
    keysUnder("scenarios")
        .forEach(
            name ->
                scenarios.put(
                    name,
                    sections("scenarios." + name).stream()
                        .map(change -> Keys.plain(change.keys))
                        .toList()));
    all.put("scenarios", scenarios);
    if (has(Scenario.INSTRUMENTS)) {
      all.put(Scenario.INSTRUMENTS, plain(Scenario.INSTRUMENTS));
    }
    return all;
  }
}
