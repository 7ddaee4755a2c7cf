package squeeze.io.internal.population.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import squeeze.core.Range;
import squeeze.internal.numerics.Grids;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.population.Strata;

/** The parameters that are to be fitted, with their starting values and bounds. Immutable. */
public final class Free {
  private static final int MOST = 200;

  /** Their names, and the keys that give them their values. */
  final List<String> names;

  final List<String> keys = new ArrayList<>();

  final double[] start;
  final double[] low;
  final double[] high;

  private final Given given;
  private final double[] all;
  private final int[] places;

  /** The size of each parameter: its start's, or for a start of 0 the unit that has been found. */
  private final double[] sizes;

  /** Reads {@code free} and {@code bounds}. */
  public Free(ModelFile file, Formulas formulas) {
    if (!file.has("estimate.free")) {
      throw file.error(
          "estimate needs a section [estimate], with the parameters that are free = [...], and"
              + " moments or observed");
    }
    names = file.texts("estimate.free");
    given = formulas.given();
    all = given.parameters;
    List<String> known =
        formulas.parameters().stream().map(key -> key.replaceFirst("^parameters\\.", "")).toList();
    for (String name : names) {
      if (!known.contains(name)) {
        throw file.error(
            "estimate.free",
            Messages.quote(name)
                + (formulas.isAgentsOwn(name)
                    ? " is also a column of the agents, which takes its place; rename or drop that"
                        + " column"
                    : " must be one of [parameters] that a formula uses; "
                        + Messages.suggest(name, known)));
      }
      keys.add(formulas.parameters().get(known.indexOf(name)));
    }
    if (names.size() > MOST || Set.copyOf(names).size() < names.size()) {
      throw file.error(
          "estimate.free", "there may be up to " + MOST + " parameters, each named once");
    }
    places = names.stream().mapToInt(known::indexOf).toArray();
    start = Grids.vector(places.length, at -> all[places[at]]);
    low = Grids.vector(places.length, at -> Double.NEGATIVE_INFINITY);
    high = Grids.vector(places.length, at -> Double.POSITIVE_INFINITY);
    for (String name : file.keysUnder("estimate.bounds")) {
      String key = "estimate.bounds." + name;
      Range range = file.range(key, new Rule("a number", end -> !Double.isNaN(end)));
      int at = names.indexOf(name);
      if (!known.contains(name)) {
        throw file.error(key, Messages.unknown("parameter", name, known));
      }
      if (at >= 0 && !range.contains(start[at])) {
        throw file.error(
            key, "the starting value " + Messages.number(start[at]) + " lies outside these");
      }
      if (at >= 0) {
        low[at] = range.from();
        high[at] = range.to();
      }
    }
    IntStream.range(0, start.length)
        .filter(at -> Double.isInfinite(start[at]))
        .forEach(
            at -> {
              throw file.error(keys.get(at), "a starting value must be finite");
            });
    sizes = sizes(at -> 1);
  }

  /** Copies them, with units for those that start at 0. */
  Free(Free other, IntToDoubleFunction units) {
    names = other.names;
    keys.addAll(other.keys);
    start = other.start;
    low = other.low;
    high = other.high;
    given = other.given;
    all = other.all;
    places = other.places;
    sizes = sizes(units);
  }

  private double[] sizes(IntToDoubleFunction units) {
    return Grids.vector(
        start.length,
        at ->
            start[at] == 0
                ? Math.min(units.applyAsDouble(at), high[at] - low[at])
                : Math.abs(start[at]));
  }

  int size() {
    return places.length;
  }

  /** Returns all the model's parameters, with these values of the free ones. */
  Given among(double[] values) {
    double[] whole = all.clone();
    IntStream.range(0, places.length).forEach(at -> whole[places[at]] = values[at]);
    return given.withParameters(whole);
  }

  double clamp(int at, double value) {
    return Math.max(low[at], Math.min(high[at], value));
  }

  boolean isAtABound(int at, double value) {
    return value == low[at] || value == high[at];
  }

  /** Returns a size against which a change is small: the value's own, or else the start's. */
  double scale(int at, double value) {
    return Math.max(Math.abs(value), 0.1 * sizes[at]);
  }

  /**
   * Returns the start of a number from 0: the file's, or one up to twice or half as large. A zero
   * moves by up to its unit, and bounds fold a value back.
   */
  double[] start(long seed, int number, int count) {
    return number == 0 ? start : around(start, 1, new Strata(seed, -1, number - 1, count - 1));
  }

  /** Returns values that are each doubled or halved up to so many times, by the next shares. */
  double[] around(double[] centre, double doublings, DoubleSupplier shares) {
    return Grids.vector(
        size(), at -> moved(at, centre[at], doublings * (2 * shares.getAsDouble() - 1)));
  }

  /** Returns a value doubled so many times, or halved. */
  double moved(int at, double from, double doublings) {
    double value = from == 0 ? doublings * sizes[at] : from * Math.pow(2, doublings);
    return clamp(at, 2 * clamp(at, value) - value);
  }
}
