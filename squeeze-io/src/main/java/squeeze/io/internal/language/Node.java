package squeeze.io.internal.language;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A piece of a formula whose names have been looked up. Immutable, and equal only to itself. */
public abstract class Node {
  /**
   * What a value may depend on, as bits: the agent, its set, its type, and from there up each
   * loop's variable.
   */
  static final long AGENT = 1;

  static final long SET = 2;
  static final long TYPE = 4;
  static final int FIRST_SLOT = 3;
  static final long LOOPS = -1L << FIRST_SLOT;

  /**
   * Which given numbers a value may rest on, as bits: the tables, the statistics, the unknowns, the
   * baseline, choices that are taken as given, and parameters, of which several may share one.
   */
  static final long TABLES = 1;

  static final long STATISTICS = 2;
  static final long UNKNOWNS = 4;
  static final long BASELINE = 8;
  static final long CHOICES = 16;

  static final int MOST_PIECES = 50_000;

  public final Site site;
  final long needs;
  final long inputs;
  final List<Node> parts;

  /** Its nesting and its number of pieces, with definitions written out. */
  private final int depth;

  private final int pieces;

  private @Nullable String words;

  Node(Site site, long needs, List<Node> parts) {
    this(site, needs, parts, 0);
  }

  Node(Site site, long needs, List<Node> parts, long ownInputs) {
    this.site = site;
    long all = ownInputs;
    this.needs = needs;
    this.parts = parts;
    int deepest = 0;
    long count = 1;
    for (Node part : parts) {
      deepest = Math.max(deepest, part.depth);
      count += part.pieces;
      all |= part.inputs;
    }
    inputs = all;
    if (deepest > Parser.MOST_DEPTH) {
      throw Parser.tooDeep(site);
    }
    if (count > MOST_PIECES) {
      throw site.error(
          "with its definitions written out, a formula may have at most "
              + MOST_PIECES
              + " pieces");
    }
    depth = deepest + 1;
    pieces = (int) count;
  }

  Node(Site site, Node... parts) {
    this(site, needsOf(List.of(parts)), List.of(parts));
  }

  static long parameter(int at) {
    return 32L << (at % 58);
  }

  static long needsOf(List<Node> nodes) {
    long needs = 0;
    for (Node node : nodes) {
      needs |= node.needs;
    }
    return needs;
  }

  /** Returns what messages call it. */
  final String words() {
    String known = words;
    if (known == null) {
      known = site.words();
      words = known;
    }
    return known;
  }

  /** Works out its value. {@link Frame#value} does so only if it must. */
  abstract Value compute(Frame frame);

  /** Tells whether it only looks a value up, which costs less than to remember it. */
  boolean isLookup() {
    return parts.isEmpty();
  }

  /** Returns the key of the {@link Block} that it may be a number of, or nothing. */
  String key() {
    return "";
  }

  /** Returns the two sides, if it is 1 only where they are equal. */
  List<Matches.Side> equated() {
    return List.of();
  }

  /** Tells whether it is always 1 or 0. */
  boolean isFlag() {
    return false;
  }

  /**
   * Returns the most rows that one agent takes in any frame of it, if a set has so many units. What
   * is the same for all agents and sets takes none.
   */
  public final double rows(int members) {
    return rows(members, 1);
  }

  /** A definition is worked out by itself, outside the loops that use it. */
  private double rows(int members, double outer) {
    double own = this instanceof Definition ? 1 : outer;
    for (Loop loop :
        this instanceof Fold fold
            ? fold.loops
            : this instanceof Definition array ? array.loops : List.<Loop>of()) {
      own *= loop.overSet() ? members : loop.size();
    }
    double most = own;
    for (Node part : this instanceof Gain ? List.<Node>of() : parts) {
      most =
          (part.needs & (AGENT | SET | TYPE)) == 0 ? most : Math.max(most, part.rows(members, own));
    }
    return most;
  }

  /** Tells whether it uses an unknown, outside any mean. */
  final boolean isSolved() {
    return (inputs & UNKNOWNS) != 0;
  }

  /** Tells whether it uses {@code baseline}, within a mean or outside. */
  public final boolean usesBaseline() {
    return (inputs & BASELINE) != 0;
  }

  /** Tells whether it, or anything within it but outside any mean, passes a test. */
  final boolean has(Predicate<Node> test) {
    return test.test(this) || parts.stream().anyMatch(part -> part.has(test));
  }

  /**
   * Tells whether the type stands where it must be known as a number, so that no range of it can be
   * bounded.
   */
  public final boolean needsKnownType() {
    return has(part -> part instanceof BestValue best && best.hidesType());
  }

  /** Tells whether it reads some of a block's numbers, outside any mean. */
  public final boolean reads(Block block) {
    return has(part -> part.key().equals(block.key));
  }

  /** Tells whether it depends on the set. */
  public final boolean hasSet() {
    return (needs & SET) != 0;
  }

  /**
   * Tells whether it depends on the set, or on choices that are taken as given, such as a rival's.
   */
  final boolean hasChoice() {
    return hasSet() || (inputs & CHOICES) != 0;
  }

  /** Tells whether it depends on the type. */
  public final boolean hasType() {
    return (needs & TYPE) != 0;
  }

  /** Tells whether it depends on the agent's own data or shocks. */
  public final boolean hasAgent() {
    return (needs & AGENT) != 0;
  }
}
