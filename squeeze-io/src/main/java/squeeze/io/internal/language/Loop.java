package squeeze.io.internal.language;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import squeeze.io.internal.input.text.Names;

/**
 * One {@code for}, with its conditions.
 *
 * @param slot the bit of its variable
 * @param size how many values that takes: over S, one for each unit of each item
 */
record Loop(int slot, Names labels, int size, boolean overSet, List<Node> conditions, Site site) {
  /** Returns one whose labels do not matter. */
  static Loop plain(int slot, int size, Site site) {
    return new Loop(slot, new Names(""), size, false, List.of(), site);
  }

  static long bits(List<Loop> loops) {
    return loops.stream().mapToLong(loop -> 1L << loop.slot).reduce(0, (a, b) -> a | b);
  }

  /** Returns some nodes, and then the loops' conditions. */
  static List<Node> withConditions(List<Loop> loops, Node... nodes) {
    return Stream.concat(Stream.of(nodes), loops.stream().flatMap(loop -> loop.conditions.stream()))
        .toList();
  }

  /**
   * Of a loop over one player's part of a whole game's set, returns the test that the part has the
   * unit.
   */
  Optional<Member> gate() {
    return conditions.stream().filter(Member.class::isInstance).map(Member.class::cast).findFirst();
  }

  /** Tells whether it visits only what is chosen. */
  boolean overChosen() {
    return overSet || gate().isPresent();
  }

  /** Returns the same with more conditions, before and after its own. */
  Loop between(List<Node> before, List<Node> after) {
    return new Loop(
        slot,
        labels,
        size,
        overSet,
        Stream.of(before, conditions, after).flatMap(List::stream).toList(),
        site);
  }

  /** Returns the loop over every value, whatever the set. */
  Loop unconditional() {
    return new Loop(slot, labels, size, false, List.of(), site);
  }
}
