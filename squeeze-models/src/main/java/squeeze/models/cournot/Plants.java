package squeeze.models.cournot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;

/**
 * Who owns each plant, and how its marginal cost rises: by {@code slope * output^power}. Immutable.
 */
final class Plants {
  /** Each plant's owner, numbered in order of appearance, and each owner's plants. */
  final int[] owner;

  final int[][] ofOwner;
  final double[] slopes;
  final double[] powers;

  /** What each costs whatever it makes. */
  final double[] fixed;

  /** Takes any numbers for the owners. */
  Plants(int[] labels, double[] slopes, double[] powers, double[] fixed) {
    this.fixed = fixed;
    Map<Integer, List<Integer>> groups = new LinkedHashMap<>();
    for (int plant = 0; plant < labels.length; plant++) {
      groups.computeIfAbsent(labels[plant], unused -> new ArrayList<>()).add(plant);
    }
    owner = new int[labels.length];
    ofOwner = new int[groups.size()][];
    int next = 0;
    for (List<Integer> group : groups.values()) {
      ofOwner[next] = new int[group.size()];
      for (int at = 0; at < group.size(); at++) {
        ofOwner[next][at] = group.get(at);
        owner[group.get(at)] = next;
      }
      next++;
    }
    this.slopes = slopes;
    this.powers = powers;
  }

  /** Returns the paper's firms: each its own owner, with a constant cost. */
  static Plants simple(int count) {
    return new Plants(
        IntStream.range(0, count).toArray(),
        new double[count],
        Grids.vector(count, plant -> 1),
        new double[count]);
  }

  boolean areShared() {
    return ofOwner.length < owner.length;
  }

  boolean anyRises() {
    return Arrays.stream(slopes).anyMatch(slope -> slope > 0);
  }

  /** Returns by how much marginal cost has risen at an output. */
  double rise(int plant, double output) {
    return slopes[plant] == 0 ? 0 : slopes[plant] * Math.pow(output, powers[plant]);
  }

  /** Returns what that rise costs in all. */
  double totalRise(int plant, double output) {
    return rise(plant, output) * output / (1 + powers[plant]);
  }

  /** Returns the output at which it has risen so far, for a plant whose cost does rise. */
  double outputAt(int plant, double rise) {
    return rise <= 0
        ? 0
        : powers[plant] == 1
            ? rise / slopes[plant]
            : Math.pow(rise / slopes[plant], 1 / powers[plant]);
  }

  /**
   * Returns how much more a plant below capacity makes for a unit of margin: infinite if its cost
   * is constant.
   */
  double responsiveness(int plant, double output) {
    return slopes[plant] == 0
        ? Double.POSITIVE_INFINITY
        : 1 / (slopes[plant] * powers[plant] * Math.pow(output, powers[plant] - 1));
  }
}
