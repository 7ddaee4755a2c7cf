package squeeze.core.internal.search;

import java.util.List;
import java.util.Optional;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.internal.Outcome;
import squeeze.core.internal.Run;

/**
 * Finds one agent's best set: squeezes, bounds, fixes items by reduced value, and branches. Under
 * bare single crossing it only squeezes and branches.
 */
public final class Search {
  /** Up to this many open items, branching is cheaper than a relaxation. */
  private static final int FEW = 3;

  private final Box root;
  private final Prices prices;
  private final Run run;
  private final Incumbent incumbent;
  private final Frontier<Box> frontier = new Frontier<>();
  private boolean branched;

  private Search(Box root, Prices prices, Run run, ItemSet first) {
    this.root = root;
    this.prices = prices;
    this.run = run;
    incumbent = new Incumbent(root, prices, first);
  }

  /** Returns the best set of the box, which is used up. The gap is in units of the payoff. */
  public static Outcome solve(Box box, Prices prices, Run run) {
    return improve(box, prices, run, List.of());
  }

  /** As {@link #solve}, but may return one of the equally good rivals if nothing beats them. */
  static Outcome improve(Box box, Prices prices, Run run, List<ItemSet> rivals) {
    run.nodes.increment();
    if (prices.type == 0) {
      return Outcome.best(box.lowerSetAnd(at -> prices.costs[box.open[at]] <= 0));
    }
    Squeezer.squeeze(box, prices, run);
    if (box.count == 0) {
      return Outcome.best(box.lowerSet());
    }
    Optional<ItemSet> inside =
        rivals.stream().filter(rival -> box.clamp(rival).equals(rival)).findFirst();
    Search search = new Search(box, prices, run, inside.orElseGet(box::lowerSet));
    search.incumbent.tiesMatter = inside.isEmpty();
    rivals.forEach(rival -> search.incumbent.offer(box.clamp(rival)));
    return search.finish();
  }

  private Outcome finish() {
    frontier.next(root.copy(), Double.POSITIVE_INFINITY);
    while (!frontier.isEmpty() && !run.stopped()) {
      Frontier.Entry<Box> next = frontier.take();
      if (next.bound() >= incumbent.floor()) {
        explore(next.task(), next.bound());
      }
    }
    double bound = frontier.isEmpty() ? Double.NEGATIVE_INFINITY : frontier.bound();
    boolean finished = bound < incumbent.floor();
    if (!finished || LocalSearch.hasTinyItems(root, prices)) {
      incumbent.offer(LocalSearch.improve(root, prices, incumbent.set, run));
    }
    if (finished) {
      return Outcome.best(incumbent.set);
    }
    if (root.boundsValues()) {
      Node node = new Node(root, prices, incumbent, run, true);
      node.proposeMarginals();
      bound = Math.min(bound, node.bound);
    }
    return new Outcome(
        incumbent.set,
        false,
        prices.type * Math.max(incumbent.tolerance, bound - incumbent.payoff));
  }

  private void explore(Box box, double inherited) {
    run.nodes.increment();
    if (!box.relaxesCheaply()) {
      Squeezer.squeeze(box, prices, run);
    }
    if (box.count == 0) {
      incumbent.offer(box.lowerSet());
      return;
    }
    if (!box.boundsValues()) {
      branch(box, 0, true, inherited);
      return;
    }
    Node node = new Node(box, prices, incumbent, run, !branched);
    node.proposeMarginals();
    if (!node.isClosed() && (box.count > FEW || box.interaction == Interaction.COMPLEMENTS)) {
      box.relax(node);
    }
    double bound = Math.min(inherited, node.base + node.bound);
    if (bound < incumbent.floor()) {
      return;
    }
    if (fixByBound(node)) {
      frontier.next(box, bound);
    } else if (node.isClosed()) {
      // At best a tie, which matters only if the tie rule could prefer it.
      ItemSet upper = box.upperSet();
      incumbent.offer(upper);
      if (upper.winsTieWith(incumbent.set)) {
        branch(box, 0, true, bound);
      }
    } else if (run.stopped()) {
      frontier.next(box, bound);
    } else {
      branch(box, node.branch >= 0 ? node.branch : mostDoubtful(node), node.includeFirst, bound);
    }
  }

  private static boolean fixByBound(Node node) {
    Box box = node.box;
    for (int at = 0; at < box.count; at++) {
      if (node.verdict[at] != 0) {
        box.fix(at, node.verdict[at] > 0);
      } else if (node.decides(at)) {
        box.fix(at, node.reduced[at] > 0);
      }
    }
    return box.compact();
  }

  private static int mostDoubtful(Node node) {
    int pick = 0;
    double top = 0;
    for (int at = 0; at < node.box.count; at++) {
      double doubt = (node.box.most[at] - node.price[at]) * (node.price[at] - node.box.least[at]);
      if (doubt > top) {
        top = doubt;
        pick = at;
      }
    }
    return pick;
  }

  private void branch(Box box, int at, boolean includeFirst, double bound) {
    run.branches.increment();
    branched = true;
    Box with = box.split(at, prices.costs);
    frontier.later(includeFirst ? box : with, bound);
    frontier.next(includeFirst ? with : box, bound);
  }
}
