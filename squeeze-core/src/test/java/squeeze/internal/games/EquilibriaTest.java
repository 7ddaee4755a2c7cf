package squeeze.internal.games;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import squeeze.core.Bounds;
import squeeze.core.Constraint;
import squeeze.core.ItemSet;
import squeeze.core.Range;
import squeeze.core.Term;
import squeeze.internal.numerics.Grids;

/** Three movers with three units each, whose payoffs are random sums over pairs of all nine. */
class EquilibriaTest {
  private static final int UNITS = 9;
  private static final List<ItemSet> PROFILES =
      IntStream.range(0, 1 << UNITS)
          .mapToObj(bits -> ItemSet.copyOf(BitSet.valueOf(new long[] {bits})))
          .toList();

  private static final class Pairs implements Game {
    final double[][] weights;
    final boolean isBounded;

    /** The most units that each mover may have, and the least. */
    final int most;

    final int least;

    /** Whole numbers make ties. */
    Pairs(long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      weights =
          Grids.matrix(
              UNITS,
              UNITS,
              (i, j) -> seed % 3 == 0 ? random.nextInt(-1, 2) : random.nextGaussian());
      isBounded = seed % 5 > 0;
      most = 2 + random.nextInt(2);
      least = random.nextInt(4) / 3;
    }

    double payoff(int mover, ItemSet profile) {
      ItemSet own = profile.intersection(parts().get(mover));
      return own.size() > most || own.size() < least
          ? Double.NEGATIVE_INFINITY
          : own.stream().mapToDouble(i -> profile.sum(weights[i])).sum();
    }

    @Override
    public List<ItemSet> parts() {
      return List.of(ItemSet.of(0, 1, 2), ItemSet.of(3, 4, 5), ItemSet.of(6, 7, 8));
    }

    @Override
    public Bounds bounds() {
      return new Bounds(ItemSet.empty(), ItemSet.all(UNITS));
    }

    @Override
    public List<ItemSet> responses(int mover, Bounds box, int limit) {
      ItemSet rivals = box.lower().minus(parts().get(mover));
      List<ItemSet> all =
          IntStream.range(0, 8)
              .mapToObj(bits -> rivals.union(PROFILES.get(bits << (3 * mover))))
              .toList();
      double best = all.stream().mapToDouble(profile -> payoff(mover, profile)).max().orElseThrow();
      return all.stream()
          .filter(
              profile ->
                  payoff(mover, profile) == best
                      && profile.containsAll(box.lower())
                      && box.upper().containsAll(profile))
          .limit(limit)
          .toList();
    }

    @Override
    public List<Range> marginals(int mover, Bounds box, int[] units) {
      int[] own = parts().get(mover).toArray();
      Term pulls = Term.sums(Grids.matrix(UNITS, own.length, (j, k) -> weights[own[k]][j]));
      return isBounded
          ? Term.members(UNITS, own).times(pulls).marginalRanges().apply(box, units)
          : Game.super.marginals(mover, box, units);
    }

    @Override
    public Optional<List<Constraint>> constraints(int mover) {
      return most == 3 && least == 0
          ? Game.super.constraints(mover)
          : Optional.of(List.of(Constraint.count(parts().get(mover), least, most)));
    }

    List<ItemSet> enumerated() {
      return PROFILES.stream()
          .filter(
              profile ->
                  IntStream.range(0, 3)
                      .noneMatch(
                          mover -> responses(mover, new Bounds(profile, profile), 1).isEmpty()))
          .toList();
    }

    Equilibria search() {
      return new Equilibria(this, () -> false, (nodes, found) -> {});
    }
  }

  @Test
  void theSearchFindsJustTheEquilibriaAndSqueezingLosesNone() {
    for (int seed = 0; seed < 120; seed++) {
      Pairs game = new Pairs(seed);
      List<ItemSet> known = game.enumerated();
      Equilibria search = game.search();
      Optional<Bounds> box = search.squeeze();
      assertThat(known)
          .allMatch(
              profile ->
                  profile.containsAll(box.orElseThrow().lower())
                      && box.orElseThrow().upper().containsAll(profile));
      search.search(1);
      assertThat(search.search(1000))
          .as("seed %d", seed)
          .containsExactlyInAnyOrderElementsOf(known);
    }
  }

  @Test
  void turnsEndAtAnEquilibriumOrElseASearchBesideThemTells() {
    int cycles = 0;
    for (int seed = 0; seed < 120; seed++) {
      Pairs game = new Pairs(seed);
      Turns turns = new Turns(game.parts(), ItemSet.empty());
      while (!turns.areOver()) {
        ItemSet own = game.parts().get(turns.mover());
        turns.respond(
            game.responses(
                    turns.mover(),
                    new Bounds(turns.profile().minus(own), turns.profile().union(own)),
                    1)
                .get(0)
                .intersection(own));
      }
      cycles += turns.cycle() ? 1 : 0;
      Optional<ItemSet> found =
          turns.cycle() ? game.search().beside(turns) : Optional.of(turns.profile());
      List<ItemSet> known = game.enumerated();
      assertThat(found.map(known::contains).orElse(known.isEmpty())).as("seed %d", seed).isTrue();
    }
    assertThat(cycles).isBetween(1, 119);
  }

  @Test
  void aSearchThatIsStoppedSaysSo() {
    assertThatThrownBy(
            () -> new Equilibria(new Pairs(1), () -> true, (nodes, found) -> {}).search(1))
        .isInstanceOf(CancellationException.class);
  }
}
