package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;

/**
 * The change in an agent's payoff, or in one term of it, from switching some items of its observed
 * set, as in {@code gain(i, j)}. A switch that the agent cannot make reveals nothing, and gains 0.
 */
final class Gain extends Node {
  /** Which way an item is switched. One that has levels moves by one unit. */
  enum Way {
    /** Out if the set has it, and otherwise in. */
    EITHER,
    IN,
    OUT
  }

  /** One item, and which way. */
  record Move(Place item, Way way) {}

  /**
   * What all uses of a payoff's gains share: under each way's node, a frame notes the gains of
   * every single item.
   */
  record Source(Switching switching, Map<Way, Node> singles) {
    Source(Switching switching) {
      this(
          switching,
          Stream.of(Way.values())
              .collect(
                  Collectors.toMap(way -> way, way -> Input.note(switching.term(0).site, -1))));
    }
  }

  final Source source;
  private final int term;
  private final Place copy;
  private final List<Move> moves;

  /**
   * Under these a frame notes the last switches of several items, and all terms' gains from them.
   */
  private final List<Node> notes;

  /** Takes the player or the period whose set is switched. */
  Gain(Site site, Source source, Place copy, List<Move> moves) {
    this(site, source, 0, copy, moves, List.of(Input.note(site, -1), Input.note(site, -1)));
  }

  private Gain(Site site, Source source, int term, Place copy, List<Move> moves, List<Node> notes) {
    super(
        site,
        moves.stream()
            .mapToLong(move -> move.item.needs)
            .reduce(AGENT | SET | TYPE | copy.needs, (a, b) -> a | b),
        List.of(source.switching.term(term)));
    this.source = source;
    this.term = term;
    this.copy = copy;
    this.moves = moves;
    this.notes = notes;
  }

  /** Returns the same switch's gain in one term of the payoff. */
  Gain in(Source terms, int other) {
    return new Gain(site, terms, other, copy, moves, notes);
  }

  @Override
  boolean isLookup() {
    return moves.size() == 1;
  }

  @Override
  Value compute(Frame frame) {
    Frame given = frame.homeOf(SET);
    int[] whose = Indices.combine(frame.rowsAt(SET), source.switching.copies(), copy.of(frame));
    return isLookup()
        ? single(frame, given, whose)
        : several(frame, given, Indices.spread(whose, frame.size));
  }

  /** Takes for each row its set and its player or period, as one number. */
  private Value single(Frame frame, Frame given, int[] whose) {
    int items = source.switching.items();
    int count = given.size * source.switching.copies() * items;
    Node note = Objects.requireNonNull(source.singles.get(moves.get(0).way));
    Value known = given.noted(note);
    if (known == null) {
      int[] owners = new int[count];
      int[] each = new int[count];
      for (int owner = 0, at = 0; at < count; owner++) {
        for (int item = 0; item < items; item++, at++) {
          owners[at] = owner;
          each[at] = item;
        }
      }
      known = Value.of(gains(given, owners, units(given, owners, new int[][] {each})));
      given.noting(note, known.numbers);
    }
    int[] places = Indices.combine(whose, items, moves.get(0).item.of(frame));
    double[] own = new double[places.length];
    for (int row = 0; row < own.length; row++) {
      own[row] = known.numbers[term * count + places[row]];
    }
    return Value.of(own);
  }

  private Value several(Frame frame, Frame given, int[] whose) {
    int[] units =
        units(given, whose, moves.stream().map(move -> move.item.of(frame)).toArray(int[][]::new));
    double[] asked =
        Grids.vector(
            whose.length + units.length,
            at -> at < whose.length ? whose[at] : units[at - whose.length]);
    Value last = given.noted(notes.get(0));
    if (last == null || !Arrays.equals(last.numbers, asked)) {
      given.noting(notes.get(0), asked).noting(notes.get(1), gains(given, whose, units));
    }
    double[] all = Objects.requireNonNull(given.noted(notes.get(1))).numbers;
    return Value.of(Arrays.copyOfRange(all, term * whose.length, (term + 1) * whose.length));
  }

  /**
   * Returns each row's units in turn, the first of which is -1 if it switches none or cannot be
   * made.
   */
  private int[] units(Frame given, int[] whose, int[][] items) {
    int copies = source.switching.copies();
    int width = moves.size();
    int[] units = new int[whose.length * width];
    Arrays.fill(units, -1);
    for (int row = 0; row < whose.length; row++) {
      int set = copies == 1 ? whose[row] : whose[row] / copies;
      int first = (whose[row] - set * copies) * source.switching.items();
      int end = row * width;
      for (int k = 0; k < width && end >= 0; k++) {
        end =
            move(
                given,
                set,
                first + items[k][row & Value.mask(items[k].length)],
                moves.get(k).way,
                units,
                row * width,
                end);
      }
      units[row * width] = end < 0 ? -1 : units[row * width];
    }
    return units;
  }

  /**
   * Adds a move to the switched units between two places, and returns where they then end; -1 if it
   * cannot be made.
   */
  private static int move(Frame given, int set, int item, Way way, int[] units, int from, int end) {
    Sets sets = Objects.requireNonNull(given.sets);
    int[] starts = given.setting.firstUnits;
    int next = starts[item];
    while (next < starts[item + 1]
        && sets.contains(set, next) != placeOf(next, units, from, end) >= 0) {
      next++;
    }
    int unit = way == Way.OUT || (way == Way.EITHER && next > starts[item]) ? next - 1 : next;
    if (unit < starts[item] || unit == starts[item + 1] || given.agents[set].held.contains(unit)) {
      return -1;
    }
    int undone = placeOf(unit, units, from, end);
    if (undone < 0) {
      units[end] = unit;
      return end + 1;
    }
    units[undone] = units[end - 1];
    units[end - 1] = -1;
    return end - 1;
  }

  private static int placeOf(int unit, int[] units, int from, int to) {
    for (int at = from; at < to; at++) {
      if (units[at] == unit) {
        return at;
      }
    }
    return -1;
  }

  /** Returns each term's gains in turn. */
  private double[] gains(Frame given, int[] whose, int[] units) {
    int width = moves.size();
    int copies = source.switching.copies();
    int[] rows = new int[whose.length];
    int[] origins = new int[whose.length];
    int[] switched = new int[units.length];
    int count = 0;
    for (int row = 0; row < whose.length; row++) {
      rows[count] = row;
      origins[count] = copies == 1 ? whose[row] : whose[row] / copies;
      for (int k = 0; k < width; k++) {
        switched[count * width + k] = units[row * width + k];
      }
      count += units[row * width] < 0 ? 0 : 1;
    }
    Switching.Changes changes =
        source.switching.of(
            given, Arrays.copyOf(origins, count), Arrays.copyOf(switched, count * width));
    double[] gains = new double[source.switching.count() * whose.length];
    for (int own = 0; own < source.switching.count(); own++) {
      double[] change = changes.byTerm()[own];
      for (int at = 0; at < count; at++) {
        gains[own * whose.length + rows[at]] = changes.barred().get(at) ? 0 : change[at];
      }
    }
    return gains;
  }
}
