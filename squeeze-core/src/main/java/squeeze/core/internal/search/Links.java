package squeeze.core.internal.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;

/**
 * Which of a box's open items may interact, directly or through others. Items go by their
 * positions.
 */
public final class Links {
  private final int[] parent;
  private int groups;

  /** Starts with so many items, none of them linked. */
  public Links(int count) {
    parent = Grids.each(count);
    groups = count;
  }

  private int root(int at) {
    int root = at;
    while (parent[root] != root) {
      parent[root] = parent[parent[root]];
      root = parent[root];
    }
    return root;
  }

  /** Links an item to an earlier one, unless that is -1, and returns the item. */
  public int join(int earlier, int at) {
    if (earlier >= 0 && root(earlier) != root(at)) {
      parent[root(at)] = root(earlier);
      groups--;
    }
    return at;
  }

  /** Links every item to every other. */
  public void joinAll() {
    Arrays.fill(parent, 0);
    groups = 1;
  }

  /** Tells whether all are linked, so that more links would change nothing. */
  public boolean areWhole() {
    return groups <= 1;
  }

  /** Returns the positions of each group in order, the smallest group first. */
  public List<int[]> groups() {
    return IntStream.range(0, parent.length)
        .boxed()
        .collect(Collectors.groupingBy(this::root, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(group -> group.stream().mapToInt(at -> at).toArray())
        .sorted(Comparator.comparingInt(group -> group.length))
        .toList();
  }
}
