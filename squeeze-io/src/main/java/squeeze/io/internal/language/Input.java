package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;

/** A number that is given: in the text, as a parameter, as the type, or as the agent's own. */
final class Input extends Node {
  /** Empty for a number in the text. */
  final String name;

  private String key = "";

  private final Function<Frame, Value> reader;
  private List<Matches.Side> sides = List.of();

  private Input(Site site, String name, long needs, Function<Frame, Value> reader) {
    this(site, name, needs, TABLES, reader);
  }

  private Input(Site site, String name, long needs, long inputs, Function<Frame, Value> reader) {
    super(site, needs, List.of(), inputs);
    this.name = name;
    this.reader = reader;
  }

  static Input number(Site site, double number) {
    Value value = Value.of(number);
    return new Input(site, "", 0, frame -> value);
  }

  /** Returns the 1 of a test such as {@code i in S}, where it is known to hold. */
  static Input granted(Site site) {
    return new Input(site, "", 0, CHOICES, frame -> Value.ONE);
  }

  /**
   * Returns a node under which a frame may note numbers that hold for as long as some inputs do.
   */
  static Input note(Site site, long inputs) {
    return new Input(site, "", 0, inputs, frame -> Value.ONE);
  }

  /** Returns a name that is never worked out, by which a formula can be taken apart. */
  static Input standIn(Site site, String name) {
    return new Input(site, name, 0, frame -> Value.of(Double.NaN));
  }

  private Input under(String own) {
    key = own;
    return this;
  }

  static Input parameter(Site site, String name, String key, int at) {
    return new Input(
            site, name, 0, parameter(at), frame -> Value.of(frame.setting.given.parameters[at]))
        .under(key);
  }

  /** Returns an unknown, and takes its place along each of its axes. */
  static Input unknown(Site site, Block block, List<Place> places) {
    return new Input(
            site,
            block.name + "[]",
            places.stream().mapToLong(place -> place.needs).reduce(0, (a, b) -> a | b),
            UNKNOWNS,
            frame -> {
              int[] rows = {0};
              for (int axis = 0; axis < places.size(); axis++) {
                rows =
                    Indices.combine(rows, block.axes.get(axis).size(), places.get(axis).of(frame));
              }
              return Value.of(block.in(frame.setting.given), frame.setting.traced.get(block.key))
                  .pick(rows);
            })
        .under(block.key);
  }

  /** Returns the variable of a slot that is a number. */
  static Input loose(Site site, int slot) {
    return new Input(site, "?", 1L << slot, frame -> frame.number(slot));
  }

  static Input type(Site site) {
    return new Input(site, "z", TYPE, Frame::type);
  }

  static Input own(Site site, String name, int at) {
    return new Input(
        site,
        name,
        AGENT,
        frame -> {
          Traits[] agents = frame.agents;
          return Value.of(Grids.vector(agents.length, agent -> agents[agent].numbers[at]))
              .pick(frame.rowsAt(AGENT));
        });
  }

  /** Returns the agent's own number for a label, such as an item's shock. */
  static Input own(Site site, String name, int at, Place place) {
    return new Input(
        site,
        name + "[]",
        AGENT | place.needs,
        frame -> {
          int[] agents = frame.rowsAt(AGENT);
          int[] labels = place.of(frame);
          int first = Value.mask(agents.length);
          int second = Value.mask(labels.length);
          double[] numbers = new double[Math.max(agents.length, labels.length)];
          for (int row = 0; row < numbers.length; ) {
            int agent = agents[row & first];
            double[] own = frame.agents[agent].arrays[at];
            for (; row < numbers.length && agents[row & first] == agent; row++) {
              numbers[row] = labels[row & second] < 0 ? Double.NaN : own[labels[row & second]];
            }
          }
          return Value.of(numbers);
        });
  }

  /** Returns a column's number, which is undefined for a label that its table lacks. */
  static Input column(Site site, double[] column, Place place) {
    return column(site, "", column, place);
  }

  /** The same of a column that may be given other numbers, under this key. */
  static Input column(Site site, String key, double[] read, Place place) {
    return new Input(
            site,
            "[]",
            place.needs,
            frame -> {
              double[] column = frame.setting.given.changed.getOrDefault(key, read);
              int[] rows = place.of(frame);
              double[] numbers = new double[rows.length];
              for (int row = 0; row < rows.length; row++) {
                numbers[row] = rows[row] < 0 ? Double.NaN : column[rows[row]];
              }
              Trace trace = frame.setting.traced.get(key);
              return trace == null
                  ? Value.of(numbers)
                  : Value.of(numbers)
                      .from(
                          Value.of(column, trace),
                          () ->
                              new Trace.Entries(
                                  rows.length,
                                  null,
                                  Arrays.stream(rows).map(row -> Math.max(0, row)).toArray(),
                                  1));
            })
        .under(key);
  }

  /** Returns an entry of an array that is worked out from the given numbers. */
  static Input derived(Site site, Function<Given, double[]> array, Place place) {
    return new Input(
        site,
        "[]",
        place.needs,
        frame -> Value.of(array.apply(frame.setting.given)).pick(place.of(frame)));
  }

  /** Returns 1 where two labels are the same. One that is not in the list equals none. */
  static Input same(Site site, Place first, Place second) {
    Input same =
        new Input(
            site,
            "==",
            first.needs | second.needs,
            frame -> {
              int[] a = first.of(frame);
              int[] b = second.of(frame);
              int left = Value.mask(a.length);
              int right = Value.mask(b.length);
              double[] flags = new double[Math.max(a.length, b.length)];
              for (int row = 0; row < flags.length; row++) {
                flags[row] = a[row & left] == b[row & right] && a[row & left] >= 0 ? 1 : 0;
              }
              return Value.of(flags);
            });
    same.sides =
        Stream.of(first, second)
            .map(
                side ->
                    new Matches.Side(
                        side.needs,
                        frame -> Arrays.stream(side.of(frame)).asDoubleStream().toArray()))
            .toList();
    return same;
  }

  @Override
  String key() {
    return key;
  }

  @Override
  List<Matches.Side> equated() {
    return sides;
  }

  @Override
  Value compute(Frame frame) {
    return reader.apply(frame);
  }
}
