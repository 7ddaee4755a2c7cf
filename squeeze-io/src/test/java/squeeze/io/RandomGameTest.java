package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import squeeze.internal.numerics.Grids;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/** Random small games against every profile. The property {@code games} tries more. */
class RandomGameTest {
  private static final int COUNT = Integer.getInteger("games", 80);

  private static List<int[][]> equilibria(RandomGame game) {
    Stream<int[][]> profiles = Stream.<int[][]>of(new int[game.players][]);
    for (int player = 0; player < game.players; player++) {
      int own = player;
      profiles =
          profiles.flatMap(has -> game.sets().stream().map(set -> RandomGame.with(has, own, set)));
    }
    Map<String, List<int[]>> known = new HashMap<>();
    return profiles
        .filter(
            has ->
                IntStream.range(0, game.players)
                    .allMatch(
                        player ->
                            known
                                .computeIfAbsent(
                                    Arrays.deepToString(RandomGame.with(has, player, new int[0])),
                                    rivals -> game.best(player, has))
                                .stream()
                                .anyMatch(set -> Arrays.equals(set, has[player]))))
        .toList();
  }

  /** Returns where turns from empty sets end, unless they cycle or meet a tie. */
  private static Optional<int[][]> turns(RandomGame game) {
    int[][] has = new int[game.players][game.items];
    for (int round = 0; round < 50; round++) {
      int[][] before = has;
      for (int player = 0; player < game.players; player++) {
        List<int[]> best = game.best(player, has);
        if (best.size() != 1) {
          return Optional.empty();
        }
        has = RandomGame.with(has, player, best.get(0));
      }
      if (Arrays.deepEquals(before, has)) {
        return Optional.of(has);
      }
    }
    return Optional.empty();
  }

  @Test
  void allEquilibriaAreEnumerationsAndTheSelectedOneIsWhereTheTurnsEnd() {
    Set<Integer> counts = new HashSet<>();
    for (int seed = 0; seed < COUNT; seed++) {
      RandomGame game = new RandomGame(seed);
      List<int[][]> known = equilibria(game);
      Model model = Model.of(game.keys);
      Result all = Job.of(Verb.SOLVE, model).with(Option.ALL, 100_000L).run();
      List<Object> sets = Folder.column(all, "equilibria", "set");
      assertThat(
              IntStream.range(0, sets.size() / game.players)
                  .<Object>mapToObj(at -> sets.subList(at * game.players, (at + 1) * game.players)))
          .as("seed %d: %s", seed, game)
          .containsExactlyInAnyOrderElementsOf(known.stream().map(RandomGame::names).toList());
      assertThat(all.scalars()).containsEntry("count", (long) known.size());
      assertThat(all.status())
          .isEqualTo(known.isEmpty() ? Result.Status.FAILED : Result.Status.CONVERGED);
      counts.add(Math.min(2, known.size()));
      for (int[][] has : turns(game).stream().toList()) {
        assertThat(Folder.column(all, "players", "set"))
            .as("seed %d", seed)
            .isEqualTo(RandomGame.names(has));
        assertThat(Folder.numbers(all, "players", "value"))
            .containsExactly(
                Grids.vector(game.players, player -> game.payoff(player, has)), within(1e-10));
      }
      Result many =
          Job.of(
                  Verb.SIMULATE,
                  model.with(
                      "agents",
                      Folder.table("agent", List.of("a", "b"), "type", new double[] {1, 2})))
              .run();
      assertThat(many.scalars()).containsEntry("no_equilibrium", known.isEmpty() ? 1.0 : 0.0);
      if (!known.isEmpty()) {
        assertThat(Folder.column(many, "agents", "set").subList(game.players, 2 * game.players))
            .isEqualTo(Folder.column(all, "players", "set"));
      }
    }
    assertThat(counts).containsExactlyInAnyOrder(0, 1, 2);
  }
}
