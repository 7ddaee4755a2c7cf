package squeeze.core;

import java.util.BitSet;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.internal.base.Bits;

/** An immutable set of items, which are numbered from 0. It iterates in increasing order. */
public final class ItemSet implements Iterable<Integer> {
  private static final ItemSet EMPTY = new ItemSet(new BitSet());

  private final BitSet bits;

  private ItemSet(BitSet bits) {
    this.bits = bits;
  }

  /** Returns the set with no items. */
  public static ItemSet empty() {
    return EMPTY;
  }

  /** Returns the items from 0 up to, but not including, {@code count}. */
  public static ItemSet all(int count) {
    BitSet bits = new BitSet(count);
    bits.set(0, count);
    return new ItemSet(bits);
  }

  /** Returns the set of the given items. */
  public static ItemSet of(int... items) {
    BitSet bits = new BitSet();
    for (int item : items) {
      bits.set(item);
    }
    return new ItemSet(bits);
  }

  /** Returns the items whose bits are set now. */
  public static ItemSet copyOf(BitSet bits) {
    return new ItemSet(Bits.copy(bits));
  }

  /** Tells whether the item is in this set. */
  public boolean contains(int item) {
    return bits.get(item);
  }

  /** Tells whether every item of the other set is in this one. */
  public boolean containsAll(ItemSet other) {
    return other.minus(this).isEmpty();
  }

  /** Returns the number of items. */
  public int size() {
    return bits.cardinality();
  }

  /** Tells whether there are no items. */
  public boolean isEmpty() {
    return bits.isEmpty();
  }

  /** Returns this set and the item. */
  public ItemSet with(int item) {
    BitSet copy = toBitSet();
    copy.set(item);
    return new ItemSet(copy);
  }

  /** Returns this set less the item. */
  public ItemSet without(int item) {
    BitSet copy = toBitSet();
    copy.clear(item);
    return new ItemSet(copy);
  }

  /** Returns the items in either set. */
  public ItemSet union(ItemSet other) {
    BitSet copy = toBitSet();
    copy.or(other.bits);
    return new ItemSet(copy);
  }

  /** Returns the items in both sets. */
  public ItemSet intersection(ItemSet other) {
    BitSet copy = toBitSet();
    copy.and(other.bits);
    return new ItemSet(copy);
  }

  /** Returns the items of this set that the other lacks. */
  public ItemSet minus(ItemSet other) {
    BitSet copy = toBitSet();
    copy.andNot(other.bits);
    return new ItemSet(copy);
  }

  /**
   * The rule by which every solver chooses among equally good sets: of the items on which two sets
   * differ, take the first, and prefer the set that has it.
   */
  public boolean winsTieWith(ItemSet other) {
    BitSet differing = toBitSet();
    differing.xor(other.bits);
    return !differing.isEmpty() && contains(differing.nextSetBit(0));
  }

  /** Returns the sum of {@code values[item]} over this set. */
  public double sum(double[] values) {
    double sum = 0;
    for (int item = bits.nextSetBit(0); item >= 0; item = bits.nextSetBit(item + 1)) {
      sum += values[item];
    }
    return sum;
  }

  /** Returns the items in increasing order. */
  public int[] toArray() {
    return Bits.members(bits);
  }

  /** Returns a new bit set with these items. */
  public BitSet toBitSet() {
    return Bits.copy(bits);
  }

  /** Streams the items in increasing order. */
  public IntStream stream() {
    return bits.stream();
  }

  @Override
  public PrimitiveIterator.OfInt iterator() {
    return stream().iterator();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ItemSet set && bits.equals(set.bits);
  }

  @Override
  public int hashCode() {
    return bits.hashCode();
  }

  @Override
  public String toString() {
    return bits.toString();
  }

  /** Orders sets by the tie rule, the one that wins first. */
  public static int compareInTies(ItemSet first, ItemSet second) {
    return Boolean.compare(second.winsTieWith(first), first.winsTieWith(second));
  }
}
