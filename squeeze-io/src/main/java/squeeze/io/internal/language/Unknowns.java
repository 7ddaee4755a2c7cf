package squeeze.io.internal.language;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import squeeze.core.Range;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.text.Rule;

/**
 * The section {@code [unknowns]}: numbers that every formula may use, and where their search
 * starts.
 */
final class Unknowns {
  /** A step of the search takes the cube of this in operations. */
  private static final int MOST = 5000;

  private static final Rule END = new Rule("a number, or inf", end -> !Double.isNaN(end));

  private final Vocabulary words;
  private final Map<String, Block> blocks = new LinkedHashMap<>();
  private final Map<String, Definition> starts = new LinkedHashMap<>();

  Unknowns(Vocabulary words) {
    this.words = words;
    ModelFile file = words.file;
    double count = 0;
    for (String name : words.in("unknowns")) {
      String key = "unknowns." + name;
      if (file.isOverridden(name)) {
        throw file.error(
            name,
            "this is an unknown, which the conditions determine; to start from another value, set "
                + key
                + ".start");
      }
      List<Listing> axes = words.axes(key + ".per");
      count += axes.stream().mapToDouble(axis -> axis.labels.size()).reduce(1, (a, b) -> a * b);
      if (count > MOST) {
        throw file.error(key + ".per", "there may be at most " + MOST + " unknowns in all");
      }
      blocks.put(
          name,
          Block.unknown(
              name, axes, file.has(key + ".bounds") ? file.range(key + ".bounds", END) : null));
    }
  }

  List<Block> all() {
    return List.copyOf(blocks.values());
  }

  Block named(String name) {
    return Objects.requireNonNull(blocks.get(name));
  }

  /** An unknown may be given as just its start. */
  static String startKey(ModelFile file, String name) {
    String key = "unknowns." + name;
    return file.has(key + ".start") ? key + ".start" : key;
  }

  /** Returns 1, or if the bounds leave that out, a number inside them. */
  private static double usualStart(Range bounds) {
    if (bounds.from() < 1 && 1 < bounds.to()) {
      return 1;
    }
    return Double.isFinite(bounds.to() - bounds.from())
        ? (bounds.from() + bounds.to()) / 2
        : bounds.from() >= 1 ? 2 * bounds.from() : bounds.to() - 1;
  }

  void start(String name, Definition start) {
    Block block = named(name);
    if (start.hasAgent() || start.hasSet() || start.hasType() || start.isSolved()) {
      throw start.site.error("a start may use only parameters and tables");
    }
    if (start.isArray() && !start.axes().equals(block.axes)) {
      throw start.site.error(
          "a start is one number, or has a loop over each table of per, in that order");
    }
    starts.put(name, start);
  }

  /** Returns the starts by their keys, from a frame in which the parameters have their values. */
  Map<String, double[]> starts(Frame top) {
    Map<String, double[]> all = new LinkedHashMap<>();
    blocks.forEach(
        (name, block) -> {
          Definition start = starts.get(name);
          double[] values =
              (start == null ? Value.of(usualStart(block.bounds)) : Value.of(top.numbers(start)))
                  .spread(block.size);
          for (int at = 0; at < values.length; at++) {
            if (!Double.isFinite(values[at])
                || !block.bounds.contains(values[at])
                || (block.isPositive && values[at] == 0)) {
              throw words.file.error(
                  startKey(words.file, name),
                  block.words(at)
                      + " starts at "
                      + Messages.number(values[at])
                      + (block.isPositive
                          ? ", but an unknown is positive unless it has bounds, such as [0, inf] or"
                              + " [-inf, inf]"
                          : ", outside its bounds"));
            }
          }
          all.put(block.key, values);
        });
    return all;
  }
}
