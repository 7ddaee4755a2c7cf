package squeeze.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.output.result.Rows;

/**
 * A small synthetic game of random parts, each with a plain evaluation that shares no code with the
 * product.
 */
final class RandomGame {
  /** Takes each player's units of each item. */
  private interface Part {
    double of(int player, int[][] has);
  }

  private record Piece(String text, Part part) {}

  final Map<String, Object> keys = new LinkedHashMap<>(Map.of("model", "formula"));
  final int players;
  final int items;

  /** Whether its numbers are halves, which tie often. */
  final boolean isCoarse;

  private final SplittableRandom random;
  private final int[] levels;
  private final double[][] cost;
  private final double[][] near;
  private final double[] skill;
  private final List<Piece> pieces = new ArrayList<>();
  private final List<Piece> constraints = new ArrayList<>();

  RandomGame(long seed) {
    random = new SplittableRandom(seed);
    players = 1 + random.nextInt(6) / 2 + random.nextInt(2) * random.nextInt(2);
    items = players > 3 ? 2 : 2 + random.nextInt(6 - players);
    isCoarse = random.nextInt(4) == 0;
    levels =
        IntStream.range(0, items)
            .map(item -> item == 0 && random.nextInt(5) == 0 ? 2 : 1)
            .toArray();
    cost =
        Grids.matrix(
            players,
            items,
            (player, item) -> random.nextInt(20) == 0 ? Double.POSITIVE_INFINITY : number(-1, 1));
    near = Grids.matrix(items, items, (i, j) -> Math.max(0, number(-1, 1)));
    skill = Grids.vector(players, player -> number(0.5, 1.5));
    writeTables();
    pieces.add(
        new Piece(
            "-sum(cost[player, i] for i in S)",
            (p, has) -> -sum(items, i -> has[p][i] == 0 ? 0 : has[p][i] * cost[p][i])));
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      Piece piece = piece();
      double factor = number(-2, 2);
      boolean differs = random.nextInt(3) == 0;
      pieces.add(
          new Piece(
              "(" + factor + ") * " + (differs ? "(1 - 2 * (player == 'P0')) * " : "") + piece.text,
              (p, has) -> factor * (differs && p == 0 ? -1 : 1) * piece.part.of(p, has)));
    }
    keys.put("payoff", pieces.stream().map(Piece::text).collect(Collectors.joining(" + ")));
    while (random.nextInt(4) == 0) {
      constraints.add(constraint());
    }
    keys.put("constraints", constraints.stream().map(Piece::text).toList());
  }

  private double number(double from, double to) {
    double number = random.nextDouble(from, to);
    return isCoarse ? Math.rint(2 * number) / 2 : number;
  }

  private static double sum(int count, IntToDoubleFunction term) {
    return IntStream.range(0, count).mapToDouble(term).sum();
  }

  private static List<String> labels(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(at -> prefix + at).toList();
  }

  private void writeTables() {
    keys.put(
        "players",
        Folder.table(
            "player",
            labels("P", players),
            "skill",
            skill,
            "partner",
            IntStream.range(0, players).mapToObj(p -> "P" + (p + 1) % players).toList()));
    keys.put(
        "items",
        Folder.table(
            "item",
            labels("I", items),
            "levels",
            levels,
            "host",
            IntStream.range(0, items).mapToObj(i -> "P" + i % players).toList()));
    Rows costs = Rows.of("player", "item", "value");
    Rows links = Rows.of("from", "to", "value");
    for (int i = 0; i < items; i++) {
      for (int p = 0; p < players; p++) {
        costs.add("P" + p, "I" + i, cost[p][i]);
      }
      for (int j = 0; j < items; j++) {
        links.add("I" + i, "I" + j, near[i][j]);
      }
    }
    keys.putAll(Map.of("tables.cost", costs, "tables.near", links));
  }

  private double reach(int p, int m, int[][] has) {
    return skill[p] * sum(items, i -> has[p][i] * near[i][m]);
  }

  private double best(int p, int m, int[][] has) {
    return IntStream.range(0, items)
        .filter(i -> has[p][i] > 0)
        .mapToDouble(i -> near[i][m])
        .reduce(0, Math::max);
  }

  private double rivals(int p, int i, int[][] has) {
    return sum(players, q -> q != p && has[q][i] > 0 ? 1 : 0);
  }

  private Piece piece() {
    return switch (random.nextInt(13)) {
      case 0 ->
          new Piece(
              "sum(sum(i in S[q] for q in rivals) for i in S)",
              (p, has) -> sum(items, i -> has[p][i] * rivals(p, i, has)));
      case 1 ->
          new Piece(
              "sum(near[i, j] for i in S for j in S)",
              (p, has) -> sum(items, i -> has[p][i] * sum(items, j -> has[p][j] * near[i][j])));
      case 2 ->
          new Piece(
              "sum(near[i, j] for q in players for i in S[q] for j in S[player])",
              (p, has) ->
                  sum(
                      players,
                      q -> sum(items, i -> has[q][i] * sum(items, j -> has[p][j] * near[i][j]))));
      case 3 -> {
        keys.put(
            "definitions.reach",
            "sum(skill[q] * near[i, m] for i in S[q]) for q in players for m in items");
        yield new Piece(
            "sum(3 * reach[player, m] / (1 + sum(reach[q, m] for q in players)) for m in items)",
            (p, has) ->
                sum(items, m -> 3 * reach(p, m, has) / (1 + sum(players, q -> reach(q, m, has)))));
      }
      case 4 -> {
        keys.put("definitions.best", "max(0, max(near[i, m] for i in S)) for m in items");
        yield new Piece(
            "sum((1 + 2 * best[m] - sum(best[q, m] for q in rivals))^2 / 4 for m in items)",
            (p, has) ->
                sum(
                    items,
                    m ->
                        Math.pow(1 + 3 * best(p, m, has) - sum(players, q -> best(q, m, has)), 2)
                            / 4));
      }
      case 5 ->
          new Piece(
              "sum((i in S) * (i in S['P0']) for i in items)",
              (p, has) -> sum(items, i -> has[p][i] * has[0][i] > 0 ? 1 : 0));
      case 6 ->
          new Piece(
              "sum(near[i, j] for i in S for j in S[partner[player]])",
              (p, has) ->
                  sum(
                      items,
                      i -> has[p][i] * sum(items, j -> has[(p + 1) % players][j] * near[i][j])));
      case 7 ->
          new Piece(
              "sum(i not in S[host[i]] for i in S)",
              (p, has) -> sum(items, i -> has[i % players][i] > 0 ? 0 : has[p][i]));
      case 8 -> {
        keys.put(
            "definitions.crowd", "sum(skill[q] * (i in S[q]) for q in players) for i in items");
        yield new Piece(
            "sum(log(1 + crowd[i]) for i in S)",
            (p, has) ->
                sum(
                    items,
                    i ->
                        has[p][i] * Math.log(1 + sum(players, q -> has[q][i] > 0 ? skill[q] : 0))));
      }
      case 9 -> {
        keys.put("definitions.size", "sum(1 for i in S)");
        yield new Piece(
            "(size >= max(0, max(size[q] for q in rivals if skill[q] > 0.8)))",
            (p, has) ->
                IntStream.range(0, players)
                        .allMatch(
                            q ->
                                q == p
                                    || skill[q] <= 0.8
                                    || Arrays.stream(has[p]).sum() >= Arrays.stream(has[q]).sum())
                    ? 1
                    : 0);
      }
      case 10 ->
          new Piece(
              "sum(prod(i not in S[q] for q in rivals) for i in S)",
              (p, has) -> sum(items, i -> rivals(p, i, has) == 0 ? has[p][i] : 0));
      case 11 -> {
        keys.put("definitions.facing", "sum(sum(i in S[q] for q in rivals) for i in S)");
        yield new Piece(
            "sum(facing[q] for q in players) / 2",
            (p, has) -> sum(players, q -> sum(items, i -> has[q][i] * rivals(q, i, has))) / 2);
      }
      default ->
          new Piece(
              "sum(max(0, max(near[i, m] for i in S[host[m]])) * (m in S) for m in items)",
              (p, has) -> sum(items, m -> has[p][m] > 0 ? best(m % players, m, has) : 0));
    };
  }

  private Piece constraint() {
    return switch (random.nextInt(5)) {
      case 0 ->
          new Piece(
              "sum(1 for i in S) <= 2 * skill[player]",
              (p, has) -> 2 * skill[p] - Arrays.stream(has[p]).sum());
      case 1 ->
          new Piece("('I0' in S) <= ('I1' in S)", (p, has) -> has[p][1] - Math.min(1, has[p][0]));
      case 2 ->
          new Piece(
              "sum('I1' in S[q] for q in players) <= 1",
              (p, has) -> 1 - sum(players, q -> has[q][1]));
      case 3 ->
          new Piece(
              "sum(1 for q in players for i in S[q]) >= 3",
              (p, has) -> sum(players, q -> Arrays.stream(has[q]).sum()) - 3);
      default ->
          new Piece(
              "sum(('I1' in S) * ('I0' in S[q]) for q in rivals) <= 0",
              (p, has) -> -has[p][1] * rivals(p, 0, has));
    };
  }

  /** Returns a payoff, which is minus infinity where the player breaks a constraint. */
  double payoff(int player, int[][] has) {
    return constraints.stream().anyMatch(own -> own.part.of(player, has) < 0)
        ? Double.NEGATIVE_INFINITY
        : pieces.stream().mapToDouble(own -> own.part.of(player, has)).sum();
  }

  /** Returns every set, as its units of each item. */
  List<int[]> sets() {
    return IntStream.range(0, (levels[0] + 1) << (items - 1))
        .mapToObj(
            bits ->
                IntStream.range(0, items)
                    .map(item -> item == 0 ? bits >> (items - 1) : bits >> (item - 1) & 1)
                    .toArray())
        .toList();
  }

  static int[][] with(int[][] has, int player, int[] set) {
    int[][] other = has.clone();
    other[player] = set;
    return other;
  }

  /** Returns a player's best responses. */
  List<int[]> best(int player, int[][] has) {
    double most =
        sets().stream()
            .mapToDouble(set -> payoff(player, with(has, player, set)))
            .max()
            .orElseThrow();
    return sets().stream()
        .filter(
            set -> Double.isFinite(most) && payoff(player, with(has, player, set)) >= most - 1e-12)
        .toList();
  }

  /** Returns each player's items. */
  static List<List<String>> names(int[][] has) {
    return Stream.of(has)
        .map(
            set ->
                IntStream.range(0, set.length)
                    .boxed()
                    .flatMap(item -> Collections.nCopies(set[item], "I" + item).stream())
                    .toList())
        .toList();
  }

  @Override
  public String toString() {
    return keys.entrySet().stream()
        .filter(key -> !(key.getValue() instanceof Table))
        .toList()
        .toString();
  }
}
