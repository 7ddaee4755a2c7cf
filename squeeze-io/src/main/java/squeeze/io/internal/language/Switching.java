package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Levels;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.language.Arithmetic.Operator;

/**
 * What an agent gains by switching a few units of a given set. In a game that is the change in the
 * player's own payoff. Over periods it is the change in the whole discounted value, which lies in
 * the period of the switch and in those that follow it directly. Immutable.
 *
 * <p>The payoff may be taken apart into terms, whose changes are then found together. Its frames
 * have agents, their types, and then one set for each.
 */
public final class Switching {
  /**
   * So many switched sets are worked out at once, which keeps their arrays in the processor's
   * cache.
   */
  private static final int MOST_AT_ONCE = 1024;

  private static final double MOST_ROWS = 2e6;

  /**
   * The terms of the payoff, and then how many entries of each constraint are broken; each by any
   * player or period.
   */
  private final List<Definition> terms;

  private final int count;

  private final Levels levels;

  /** By player or period, those whose payoffs its switch changes. */
  private final int[][] reach;

  private final int atOnce;

  /**
   * What some switches come to.
   *
   * @param byTerm each one's change in each term of the payoff
   * @param barred those that break a constraint, or lead to a payoff of minus infinity
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Changes(double[][] byTerm, BitSet barred) {}

  private Switching(
      List<Definition> payoff, List<Definition> breaches, Levels levels, int[][] reach) {
    terms = Stream.concat(payoff.stream(), breaches.stream()).toList();
    count = payoff.size();
    this.levels = levels;
    this.reach = reach;
    double rows =
        terms.stream().mapToDouble(term -> term.body.rows(levels.copies())).max().orElseThrow();
    int widest = Stream.of(reach).mapToInt(own -> own.length).max().orElseThrow();
    atOnce =
        (int)
            Math.max(
                1,
                Math.min(
                    MOST_AT_ONCE,
                    MOST_ROWS
                        / Math.max(rows * widest, levels.copies() * (double) reach.length / 8)));
  }

  /**
   * Takes the payoff as it is written, which with players or periods is each one's; or null if it
   * is built in, and counts as 0 here.
   */
  static Switching of(Vocabulary words, @Nullable Definition written, Problem problem) {
    Site site = written == null ? Parser.parse("", "0").site() : written.site;
    Definition payoff =
        written == null ? new Definition("", site, Input.number(site, 0), List.of()) : written;
    List<Loop> loops = payoff.loops.stream().map(Loop::unconditional).toList();
    Node own =
        words.hasPeriods
            ? new Arithmetic(site, Operator.TIMES, words.horizon().weight(site), payoff.body)
            : payoff.body;

    List<List<Integer>> reach = new ArrayList<>();
    for (int copy = 0; copy < payoff.size(); copy++) {
      reach.add(new ArrayList<>(List.of(copy)));
      if (words.hasPeriods && words.horizon().periods.after(copy) >= 0) {
        reach.get(words.horizon().periods.after(copy)).add(copy);
      }
    }
    return new Switching(
        List.of(new Definition("", site, own, loops)),
        problem.restrictions.stream()
            .map(limit -> new Definition("", site, limit.breaches(loops.size()), loops))
            .toList(),
        words.levels,
        reach.stream()
            .map(some -> some.stream().mapToInt(at -> at).toArray())
            .toArray(int[][]::new));
  }

  /** Returns the same for a payoff that is the sum of these terms. */
  Switching with(List<Node> others) {
    return new Switching(
        others.stream().map(terms.get(0)::with).toList(),
        terms.subList(count, terms.size()),
        levels,
        reach);
  }

  /** Returns the number of the payoff's terms. */
  int count() {
    return count;
  }

  Node term(int at) {
    return terms.get(at).body;
  }

  int items() {
    return levels.itemOf(levels.copies() - 1) + 1;
  }

  /** Returns the number of players or periods, or else 1. */
  int copies() {
    return reach.length;
  }

  /** Returns the rows of a frame whose sets break a constraint. */
  public BitSet breaking(Frame given) {
    BitSet rows = new BitSet();
    for (Definition breaches : terms.subList(count, terms.size())) {
      double[] counts = given.numbers(breaches);
      IntStream.range(0, counts.length)
          .filter(at -> counts[at] != 0)
          .forEach(at -> rows.set(at / copies()));
    }
    return rows;
  }

  /** Returns, for each of a frame's sets in turn, the changes from switching each unit alone. */
  public Changes ofEachUnit(Frame given) {
    int units = given.setting.units;
    int[] origins = new int[given.size * units];
    int[] switched = new int[origins.length];
    Arrays.setAll(origins, at -> at / units);
    Arrays.setAll(switched, at -> at % units);
    return of(given, origins, switched);
  }

  /**
   * Returns the changes from some switches.
   *
   * @param origins the row of each one's set
   * @param units each one's units in turn, all of one player or period, with -1 for none after the
   *     first
   */
  Changes of(Frame given, int[] origins, int[] units) {
    Changes changes = new Changes(new double[count()][origins.length], new BitSet());
    double[][] before = terms.stream().map(given::numbers).toArray(double[][]::new);
    for (int from = 0; from < origins.length; from += atOnce) {
      int to = Math.min(origins.length, from + atOnce);
      int width = units.length / origins.length;
      add(
          new Switches(
              given,
              Arrays.copyOfRange(origins, from, to),
              Arrays.copyOfRange(units, from * width, to * width),
              levels),
          before,
          from,
          changes);
    }
    return changes;
  }

  private void add(Switches switches, double[][] before, int first, Changes changes) {
    Frame frame = switches.before().switched(switches);
    int[] sets = Grids.each(frame.size);
    int[] places = switches.origins();
    if (terms.get(0).isArray()) {
      IntFunction<int[]> reached =
          set -> reach[switches.units()[set * switches.width()] / levels.copies()];
      int[] copies =
          Arrays.stream(sets).flatMap(set -> Arrays.stream(reached.apply(set))).toArray();
      sets =
          Arrays.stream(sets)
              .flatMap(set -> Arrays.stream(reached.apply(set)).map(copy -> set))
              .toArray();
      places =
          Indices.combine(
              Indices.spread(Indices.gather(places, sets), sets.length), copies(), copies);
      frame = frame.refined(sets, terms.get(0).loops, copies);
    }
    for (int term = 0; term < terms.size(); term++) {
      Value after = frame.value(term(term));
      for (int row = 0; row < sets.length; row++) {
        if (term < count()) {
          changes.byTerm[term][first + sets[row]] += after.at(row) - before[term][places[row]];
        }
        if (term < count() ? after.at(row) == Double.NEGATIVE_INFINITY : after.at(row) != 0) {
          changes.barred.set(first + sets[row]);
        }
      }
    }
  }
}
