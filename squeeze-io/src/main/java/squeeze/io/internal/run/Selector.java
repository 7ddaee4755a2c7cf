package squeeze.io.internal.run;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import squeeze.core.Bounds;
import squeeze.core.ItemSet;
import squeeze.internal.games.Equilibria;
import squeeze.internal.games.Game;
import squeeze.internal.games.Turns;
import squeeze.io.Result;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.output.result.Findings;

/**
 * Selects an equilibrium of a game, lists the others on request, and says how those searches ended.
 */
public final class Selector {
  /** With more units than this left open by squeezing, the search of a large game seldom ends. */
  private static final int FEW_OPEN = 12;

  private final Game game;
  private final Limits limits;
  private final Findings findings;
  private final String context;

  /**
   * Some equilibria.
   *
   * @param box holds all the others; empty if there are none
   */
  public record Listed(List<ItemSet> profiles, Optional<Bounds> box) {
    /** Returns how many of them have a unit. */
    public long count(int unit) {
      return profiles.stream().filter(profile -> profile.contains(unit)).count();
    }

    /** Says whether a unit is chosen always, sometimes or never, as far as that is proved. */
    public String verdict(int unit) {
      long count = count(unit);
      boolean isOpen =
          box.filter(own -> own.upper().contains(unit) && !own.lower().contains(unit)).isPresent();
      return count > 0 && count < profiles.size()
          ? "sometimes"
          : isOpen ? "undecided" : count > 0 ? "always" : "never";
    }
  }

  /** Takes what its messages start with. */
  public Selector(Game game, Limits limits, Findings findings, String context) {
    this.game = game;
    this.limits = limits;
    this.findings = findings;
    this.context = context;
  }

  private Equilibria search() {
    return new Equilibria(
        game,
        limits::stopped,
        (nodes, found) ->
            limits.progress("%.0f s, %,d nodes, %,d equilibria", limits.seconds(), nodes, found));
  }

  /**
   * Returns the equilibrium at which some turns ended, or if they cycled the first of a search.
   *
   * @throws CancellationException if it is stopped first
   */
  public Optional<ItemSet> select(Turns turns) {
    if (!turns.cycle()) {
      return Optional.of(turns.profile());
    }
    Optional<ItemSet> first = search().beside(turns);
    first.ifPresentOrElse(
        found ->
            findings.warn(
                context
                    + "the turns cycle or leave a player no set, so this is the first equilibrium"
                    + " of a search, and not one that the order selects"),
        () ->
            findings.end(
                Result.Status.FAILED,
                context + "it is proved that the game has no pure equilibrium"));
    return first;
  }

  /**
   * Returns up to so many equilibria, from the selected one on, and adds their count.
   *
   * @param persists whether to search however much squeezing leaves open
   */
  public Listed list(Optional<ItemSet> selected, int limit, boolean persists) {
    Bounds box = game.bounds();
    Set<ItemSet> found = new LinkedHashSet<>(selected.stream().toList());
    String shortfall = "";
    if (selected.isPresent()) {
      Equilibria search = search();
      try {
        box = search.squeeze().orElse(box);
        int open = box.undecided().size();
        shortfall =
            open > FEW_OPEN && !persists
                ? "squeezing leaves "
                    + open
                    + " choices open, and in so large a game the others are searched for only under"
                    + " a --time-limit"
                : search.search(limit + 1).size() > limit
                    ? "there are more equilibria than the "
                        + limit
                        + " listed; raise --all to see them"
                    : "";
      } catch (CancellationException stopped) {
        shortfall =
            "the search was stopped early, so there may be more equilibria than those listed";
      }
      found.addAll(search.found());
      findings.stat("nodes", search.nodes());
    }
    findings.scalar(shortfall.isEmpty() ? "count" : "count_at_least", found.size());
    if (!shortfall.isEmpty()) {
      findings.end(Result.Status.LIMIT, "the equilibrium shown is proved, but " + shortfall);
    }
    return new Listed(
        found.stream().limit(shortfall.isEmpty() ? found.size() : limit).toList(),
        shortfall.isEmpty() ? Optional.empty() : Optional.of(box));
  }

  /**
   * Adds the share of games without an equilibrium, and takes what a message about them starts
   * with.
   */
  public static Findings addLacking(Findings findings, String context, double share) {
    if (share == 1) {
      findings.end(
          Result.Status.FAILED,
          context + "it is proved that none of the games has a pure equilibrium");
    } else if (share > 0) {
      findings.warn(
          context
              + Digits.percent(share)
              + " of the games have no pure equilibrium, and are left out of the means");
    }
    return findings.scalar("no_equilibrium", share);
  }
}
