package squeeze.io.options;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.Table;
import squeeze.io.internal.input.text.Rule;

/**
 * An option of a job: its name, the type of its value, and its help. Each is declared here and
 * nowhere else.
 *
 * @param <T> the type of its value
 */
public final class Option<T> {
  private static final Map<String, Option<?>> DECLARED = new LinkedHashMap<>();

  public static final Option<Boolean> JSON =
      flag("json", "Print one JSON object and nothing else.");
  public static final Option<Path> OUT =
      new Option<>(
          "out",
          "DIR",
          "Write report.html, result.json, a CSV for each table, figures/*.svg and tables/*.tex.",
          Messages::path);
  public static final Option<Boolean> PDF =
      flag("pdf", "With --out, write each figure as PDF too.");
  public static final Option<Map<String, String>> SET =
      pairs("set", "KEY=VALUE", "Replace a key of the model file, as in --set types.shape=5.");
  public static final Option<Long> THREADS =
      whole("threads", "N", "Threads to use (default: all cores).", 1, 4096);
  public static final Option<Double> TIME_LIMIT =
      new Option<>(
          "time-limit",
          "SECONDS",
          "Stop with the best answer so far, as Ctrl-C does.",
          Rule.NOT_NEGATIVE::parse);
  public static final Option<Boolean> QUIET =
      flag("quiet", "No progress or warnings; with --out, no tables either.");
  public static final Option<String> METHOD =
      text("method", "NAME", "How to solve, such as auto (default) or brute-force.");
  public static final Option<Path> OBJECTIVE =
      new Option<>(
          "objective", "FILE", "The Java source of a custom model's objective.", Messages::path);
  public static final Option<Boolean> NO_CHECK =
      flag("no-check", "Do not test a custom objective's promise after solving.");
  public static final Option<Long> ALL =
      whole(
          "all",
          "LIMIT",
          "List all equally good sets, or a game's equilibria, up to this many (default: 1000).",
          1,
          1_000_000);
  public static final Option<Boolean> ANALYSE =
      flag("analyse", "For a Cournot market, add derivatives, thresholds and paradoxes.");
  public static final Option<Boolean> TRILATERAL =
      flag("trilateral", "For an economy, add sales by origin, host and market.");
  public static final Option<Grid> GRID =
      new Option<>(
          "grid",
          "FROM:TO:COUNT",
          "Approximate the policy on a grid of types, as a reference.",
          Grid::parse);
  public static final Option<String> ORIGIN =
      text("origin", "COUNTRY", "For an economy, or a model with agents, whose firms to look at.");
  public static final Option<Path> AGENTS =
      new Option<>(
          "agents",
          "FILE",
          "A table of agents: agent, type, fixed costs, and numbers that a formula names.",
          Messages::path);
  public static final Option<Path> SETS =
      new Option<>(
          "sets",
          "FILE",
          "A table of sets: agent and item, or agent and a column of 1 and 0 for each item.",
          Messages::path);
  public static final Option<Long> DRAWS =
      whole(
          "draws",
          "COUNT",
          "Draw so many agents, or with --agents so many shocks for each.",
          1,
          Long.MAX_VALUE / 10);
  public static final Option<String> CHOICES =
      oneOf(
          "choices",
          "LAYOUT",
          "Add each agent's choice of each item as a table: wide or long.",
          List.of("wide", "long"));
  public static final Option<Long> SEED =
      whole("seed", "N", "The seed of the draws or starts (default: 1).", 0, Long.MAX_VALUE / 10);
  public static final Option<Long> STARTS =
      whole("starts", "N", "Search from so many starts, and say whether they agree.", 1, 10_000);
  public static final Option<Long> BOOTSTRAP =
      whole(
          "bootstrap", "N", "Take standard errors from so many samples of the agents.", 2, 100_000);
  public static final Option<String> SCENARIO =
      text(
          "scenario",
          "NAME",
          "One of the model file's, or built in: mp-autarky for multinational, and harmonize,"
              + " minimum-rate or top-up for corporate-tax.");
  public static final Option<String> STUDY =
      oneOf(
          "study",
          "NAME",
          "squeezing (default), substitutability, grid-error, synthetic or production.",
          List.of("squeezing", "substitutability", "grid-error", "synthetic", "production"));
  public static final Option<Long> COUNTRIES =
      whole(
          "countries", "N", "For the study synthetic, the most countries (default: 256).", 8, 1024);
  public static final Option<Map<String, String>> VARY =
      pairs("vary", "KEY=VALUES", "FROM:TO:COUNT or A,B,C. Repeat it for a grid of several keys.");
  public static final Option<Path> POINTS =
      new Option<>(
          "points",
          "FILE",
          "A table with a column for each key and a row for each point. With a column draw, it"
              + " gives bands.",
          Messages::path);
  public static final Option<Verb> VERB =
      oneOf(
          "verb",
          "VERB",
          "solve (default), policy, calibrate, compare, study or optimize.",
          Verb.REPEATABLE);
  public static final Option<Boolean> CALIBRATE =
      flag("calibrate", "Calibrate at each point, and run the verb on the result.");
  public static final Option<String> SHARD =
      text("shard", "K/N", "Do only every Nth point from the Kth; a plain run gathers them.");
  public static final Option<String> FORMULA =
      text("formula", "FORMULA", "As in fixest: \"trade ~ log(dist) | exporter + importer\".");
  public static final Option<String> CLUSTER =
      text("cluster", "COLUMN", "Cluster the errors by a column, by a^b, or in two ways by a+b.");
  public static final Option<Map<String, String>> WHERE =
      new Option<>(
          "where",
          "COLUMN=VALUE",
          "Keep only these rows; also a list, year=2000,2004, or an inequality, 'year>=2000'.",
          (text, where) ->
              text.matches("(?s)[^=]+[<>][^=]+") ? Map.of(text.strip(), "") : pair(text, where));
  public static final Option<String> WEIGHTS =
      text("weights", "COLUMN", "Weight each row's likelihood by a column.");
  public static final Option<String> CORRECTION =
      oneOf(
          "correction",
          "NAME",
          "The small-sample factor: sample (default) or fixest.",
          List.of("sample", "fixest"));
  public static final Option<String> PARQUET =
      text("parquet", "LOCATION", "On Spark, where to write the agents' choices.");
  public static final Option<Long> PARTITIONS =
      whole("partitions", "N", "On Spark, how many tasks share the agents.", 1, 1_000_000);

  private final String word;
  private final String label;
  private final String help;

  /** Takes a value's text and the option's name for messages. */
  private final BiFunction<String, String, T> reader;

  private Option(String word, String label, String help, BiFunction<String, String, T> reader) {
    this.word = word;
    this.label = label;
    this.help = help;
    this.reader = reader;
    DECLARED.put(word, this);
  }

  private static Option<String> text(String word, String label, String help) {
    return new Option<>(word, label, help, (text, where) -> text);
  }

  private static Option<Boolean> flag(String word, String help) {
    return oneOf(word, "", help, List.of(false, true));
  }

  private static <T> Option<T> oneOf(String word, String label, String help, List<T> values) {
    return new Option<>(word, label, help, (text, where) -> pick(text, where, values));
  }

  static <T> T pick(String text, String where, List<T> values) {
    List<String> words = values.stream().map(Option::spell).toList();
    if (!words.contains(text)) {
      throw new InputException(where + ": " + Messages.unknown("value", text, words));
    }
    return values.get(words.indexOf(text));
  }

  private static Option<Long> whole(String word, String label, String help, long least, long most) {
    return new Option<>(
        word,
        label,
        help,
        (text, where) -> {
          long value = text.matches("-?[0-9]{1,18}") ? Long.parseLong(text) : Long.MIN_VALUE;
          if (value < least || value > most) {
            throw new InputException(
                where
                    + ": "
                    + Messages.quote(text)
                    + " must be a whole number from "
                    + least
                    + " to "
                    + most);
          }
          return value;
        });
  }

  private static Option<Map<String, String>> pairs(String word, String label, String help) {
    return new Option<>(word, label, help, Option::pair);
  }

  private static Map<String, String> pair(String text, String where) {
    int equals = text.indexOf('=');
    if (equals <= 0) {
      throw new InputException(
          where + ": " + Messages.quote(text) + " must have the form KEY=VALUE");
    }
    return Map.of(text.substring(0, equals).strip(), text.substring(equals + 1).strip());
  }

  /** Returns a value as it is typed on the command line. */
  static String spell(Object value) {
    return value instanceof Verb verb
        ? verb.word()
        : value instanceof Table ? "a table in memory" : value.toString();
  }

  T read(String text) {
    return reader.apply(text, toString());
  }

  /** Returns every option. */
  public static List<Option<?>> all() {
    return List.copyOf(DECLARED.values());
  }

  /** Returns the option that has this name, without dashes in front. */
  public static Optional<Option<?>> named(String word) {
    return Optional.ofNullable(DECLARED.get(word));
  }

  /** Returns its name, without the dashes in front. */
  public String word() {
    return word;
  }

  /** Returns what help calls its value; nothing if it takes none on the command line. */
  public String label() {
    return label;
  }

  /** Returns a line on what it does. */
  public String help() {
    return help;
  }

  /** Tells whether its values are pairs, which add up when it is given again. */
  public boolean repeats() {
    return label.contains("=");
  }

  @Override
  public String toString() {
    return "--" + word;
  }
}
