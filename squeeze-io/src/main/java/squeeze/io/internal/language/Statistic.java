package squeeze.io.internal.language;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import squeeze.io.internal.input.text.Names;

/**
 * A mean or a quantile over the agents, or a mean over one agent's types and draws. It has a value
 * for each such agent, and within that for each combination of the loops on which it depends.
 */
public final class Statistic extends Node {
  public final int number;

  /** What it is taken of. */
  public final Definition of;

  /** Of a quantile, its share; null for a mean. */
  public final @Nullable Definition share;

  /** 0 if no other lies within it, and otherwise one more than the highest that does. */
  public final int stage;

  /** The agents that it may be asked of; null if it is over all. */
  public final @Nullable Names whose;

  private final Place agent;

  Statistic(
      Site site,
      int number,
      Node body,
      @Nullable Node share,
      @Nullable Label whose,
      List<Loop> open) {
    super(
        site,
        (body.needs | (share == null ? 0 : share.needs) | placeOf(whose).needs) & LOOPS,
        List.of(),
        STATISTICS | (body.inputs & BASELINE));
    this.number = number;
    this.whose = whose == null ? null : whose.names;
    agent = placeOf(whose);
    long own = body.needs | (share == null ? 0 : share.needs);
    List<Loop> loops = open.stream().filter(loop -> (own >> loop.slot() & 1) != 0).toList();
    of = new Definition("", site, body, loops);
    this.share = share == null ? null : new Definition("", site, share, loops);
    stage = stageOf(body);
  }

  /** Makes the mean of each of a definition's numbers. */
  Statistic(int number, Definition of) {
    super(of.site, Loop.bits(of.loops), List.of(), STATISTICS);
    this.number = number;
    this.of = of;
    share = null;
    stage = 0;
    whose = null;
    agent = placeOf(null);
  }

  private static Place placeOf(@Nullable Label whose) {
    return whose == null ? Place.fixed(0) : whose.in(whose.names);
  }

  /** Returns how many values it has. */
  public int size() {
    return (whose == null ? 1 : whose.size()) * of.size();
  }

  /** Returns the statistics that some formulas need, with inner ones first. */
  public static List<Statistic> within(List<? extends Node> formulas) {
    SortedMap<Integer, Statistic> found = new TreeMap<>();
    formulas.forEach(formula -> collect(formula, found));
    return List.copyOf(found.values());
  }

  private static void collect(Node node, Map<Integer, Statistic> found) {
    if (node instanceof Statistic own) {
      found.put(own.number, own);
      collect(own.of, found);
    } else if ((node.inputs & STATISTICS) != 0) {
      node.parts.forEach(part -> collect(part, found));
    }
  }

  static int stageOf(Node node) {
    return node instanceof Statistic inner
        ? inner.stage + 1
        : node.parts.stream().mapToInt(Statistic::stageOf).max().orElse(0);
  }

  /** Tells whether another lies within it. */
  public boolean contains(Statistic other) {
    return within(List.of(of)).contains(other);
  }

  /**
   * Returns what is averaged: for a quantile, whether an agent is at or below the value in hand.
   */
  public Definition integrand() {
    return share == null ? of : of.with(new Comparison(site, "<=", of.body, this));
  }

  @Override
  Value compute(Frame frame) {
    int[] rows = agent.of(frame);
    for (Loop loop : of.loops) {
      rows = Indices.combine(rows, loop.size(), frame.column(loop.slot()));
    }
    return Value.of(frame.setting.statistics[number]).pick(rows);
  }
}
