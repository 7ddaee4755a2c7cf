package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.BitSet;
import squeeze.core.ItemSet;
import squeeze.internal.numerics.Grids;

/**
 * Many sets as flat arrays, each of one agent. Along a policy most only add to the one before, so a
 * sum over each can go on from the last. Immutable once built.
 */
public final class Sets {
  private final int words;
  private int size;

  /** By set: its agent, and its units as so many words of bits. */
  private int[] agents;

  private long[] bits;

  /**
   * By set: whether it starts afresh, and the units that it adds, from its start to the next one's.
   */
  boolean[] fresh;

  private int[] starts;
  private int[] added;

  /** Starts a list with room for so many sets. */
  public Sets(int units, int room) {
    words = (units + Long.SIZE - 1) / Long.SIZE;
    agents = new int[room + 1];
    bits = new long[agents.length * words];
    fresh = new boolean[agents.length];
    starts = new int[agents.length + 1];
    added = new int[2 * agents.length];
  }

  /**
   * Adds a set to the list, which is empty or else a copy of the last, until {@link #include} adds
   * to it.
   */
  public void start(int agent, boolean isEmpty) {
    if (size == agents.length) {
      agents = Arrays.copyOf(agents, 2 * size);
      bits = Arrays.copyOf(bits, 2 * size * words);
      fresh = Arrays.copyOf(fresh, 2 * size);
      starts = Arrays.copyOf(starts, 2 * size + 1);
    }
    for (int word = size * words; !isEmpty && word < (size + 1) * words; word++) {
      bits[word] = bits[word - words];
    }
    agents[size] = agent;
    fresh[size] = isEmpty;
    starts[size + 1] = starts[size];
    size++;
  }

  /** Adds to the last set a unit that it lacks. */
  public void include(int unit) {
    if (starts[size] == added.length) {
      added = Arrays.copyOf(added, 2 * added.length);
    }
    added[starts[size]++] = unit;
    bits[(size - 1) * words + (unit >> 6)] |= 1L << unit;
  }

  /** Adds a whole set to the list, and returns that. */
  public Sets add(int agent, ItemSet set) {
    return add(agent, set.toBitSet());
  }

  /** The same from its bits. */
  public Sets add(int agent, BitSet set) {
    long[] own = set.toLongArray();
    boolean follows = size > 0 && agents[size - 1] == agent;
    for (int word = 0; follows && word < words; word++) {
      follows = (bits[(size - 1) * words + word] & ~(word < own.length ? own[word] : 0)) == 0;
    }
    start(agent, !follows);
    for (int word = 0; word < own.length; word++) {
      for (long left = own[word] & ~bits[(size - 1) * words + word]; left != 0; left &= left - 1) {
        include(word * Long.SIZE + Long.numberOfTrailingZeros(left));
      }
    }
    return this;
  }

  /** Returns the same sets, which all start afresh, as those of other agents. */
  public Sets ownedBy(int[] owners) {
    Sets others = new Sets(words * Long.SIZE, 0);
    others.size = size;
    others.agents = owners;
    others.bits = bits;
    others.fresh = fresh;
    others.starts = starts;
    others.added = added;
    return others;
  }

  /**
   * Returns copies of some sets, each with its share of some units switched. They do not say what
   * they add.
   */
  Sets switched(int[] origins, int[] units) {
    Sets others = new Sets(words * Long.SIZE, 0);
    others.size = origins.length;
    others.agents = new int[origins.length];
    others.bits = new long[origins.length * words];
    for (int set = 0, width = units.length / origins.length; set < origins.length; set++) {
      others.agents[set] = agents[origins[set]];
      for (int word = 0; word < words; word++) {
        others.bits[set * words + word] = bits[origins[set] * words + word];
      }
      for (int at = set * width; at < (set + 1) * width; at++) {
        if (units[at] >= 0) {
          others.bits[set * words + (units[at] >> 6)] ^= 1L << units[at];
        }
      }
    }
    return others;
  }

  /** Returns the number of sets. */
  public int size() {
    return size;
  }

  /** Returns a set's agent. */
  public int agentOf(int set) {
    return agents[set];
  }

  /** Returns, for each set, its agent's number among some. */
  public double[] spread(double[] byAgent) {
    return Grids.select(byAgent, agents());
  }

  int[] agents() {
    return Arrays.copyOf(agents, size);
  }

  boolean contains(int set, int unit) {
    return (bits[set * words + (unit >> 6)] >>> unit & 1) != 0;
  }

  /**
   * Keeps, of the entries between two places, those whose units a set has, and returns where they
   * end.
   */
  int keepMembers(int set, int[] units, int[] entries, int from, int to) {
    int end = from;
    for (int at = from; at < to; at++) {
      int entry = entries[at];
      entries[end] = entry;
      end += (int) (bits[set * words + (units[entry] >> 6)] >>> units[entry]) & 1;
    }
    return end;
  }

  /** Returns a set's number of units. */
  public int sizeOf(int set) {
    int count = 0;
    for (int word = set * words; word < (set + 1) * words; word++) {
      count += Long.bitCount(bits[word]);
    }
    return count;
  }

  /** Returns how many units some sets add, in all. */
  long countAdded(int[] sets) {
    long count = 0;
    for (int set : sets) {
      count += starts[set + 1] - starts[set];
    }
    return count;
  }

  /** Lists those units, and for each the place of its set among these. */
  void listAdded(int[] sets, int[] places, int[] units) {
    for (int place = 0, at = 0; place < sets.length; place++) {
      for (int next = starts[sets[place]]; next < starts[sets[place] + 1]; next++, at++) {
        places[at] = place;
        units[at] = added[next];
      }
    }
  }

  /** Returns a set's bits. */
  public long[] bitsOf(int set) {
    return Arrays.copyOfRange(bits, set * words, (set + 1) * words);
  }

  /** Returns a set. */
  public ItemSet get(int set) {
    return ItemSet.copyOf(BitSet.valueOf(bitsOf(set)));
  }

  /** Writes a set's units in order from a place on, and returns the place after them. */
  public int list(int set, int[] units, int from) {
    int at = from;
    for (int word = 0; word < words; word++) {
      for (long left = bits[set * words + word]; left != 0; left &= left - 1) {
        units[at++] = word * Long.SIZE + Long.numberOfTrailingZeros(left);
      }
    }
    return at;
  }

  /** Returns, for each unit, the weight of the sets that have it. */
  public double[] shares(double[] weights, int units) {
    double[] shares = new double[units];
    double later = 0;
    for (int row = size - 1; row >= 0; row--) {
      later += weights[row];
      for (int at = starts[row]; at < starts[row + 1]; at++) {
        shares[added[at]] += later;
      }
      later = fresh[row] ? 0 : later;
    }
    return shares;
  }
}
