package squeeze.core;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import squeeze.core.Counterexample.Breach;
import squeeze.core.internal.GuardedObjective;
import squeeze.core.internal.Order;

/** One run of a {@link Checker} over an objective at each of some types. */
final class Hunt {
  private static final int EXHAUSTIVE_ITEMS = 12;

  /** A breach must exceed this share of the payoffs compared, so that rounding raises no alarm. */
  private static final double SLACK = 1e-10;

  private final List<Objective> objectives;
  private final List<Double> types;
  private final boolean strong;
  private final int items;
  private final Map<ItemSet, double[]> values = new HashMap<>();
  private long evaluations;

  /** A difference of payoffs, and the size below which it counts as zero. */
  private record Gap(double value, double slack) {
    int sign() {
      return Math.abs(value) <= slack ? 0 : value > 0 ? 1 : -1;
    }
  }

  Hunt(List<Objective> objectives, List<Double> types, boolean strong) {
    this.objectives = objectives.stream().map(GuardedObjective::of).toList();
    this.types = types;
    this.strong = strong;
    items = objectives.get(0).items();
  }

  CheckReport run(long seed, long budget, BooleanSupplier cancelled) {
    Optional<Counterexample> found =
        items <= EXHAUSTIVE_ITEMS
            ? everySet(cancelled)
            : randomChains(new SplittableRandom(seed), budget, cancelled);
    return new CheckReport(
        found, items <= EXHAUSTIVE_ITEMS && !cancelled.getAsBoolean(), evaluations, types.size());
  }

  private Optional<Counterexample> everySet(BooleanSupplier cancelled) {
    List<ItemSet> sets =
        IntStream.range(0, 1 << items)
            .mapToObj(mask -> ItemSet.copyOf(BitSet.valueOf(new long[] {mask})))
            .sorted(Comparator.comparingInt(ItemSet::size))
            .toList();
    Optional<Counterexample> found = Optional.empty();
    for (int at = 0; at < sets.size() && found.isEmpty() && !cancelled.getAsBoolean(); at++) {
      int[] outside = ItemSet.all(items).minus(sets.get(at)).toArray();
      for (int k = 0; k < outside.length && found.isEmpty(); k++) {
        found = examine(sets.get(at), outside[k], outside);
      }
    }
    List<double[]> table =
        strong && found.isEmpty() && !cancelled.getAsBoolean()
            ? sets.stream().map(this::values).toList()
            : List.of();
    for (int second = 0;
        second < table.size() && found.isEmpty() && !cancelled.getAsBoolean();
        second++) {
      for (int first = 0; first < second && found.isEmpty(); first++) {
        found =
            crossesTwice(
                Breach.STRONG_CROSSING_IN_TYPE,
                -1,
                List.of(sets.get(first), sets.get(second)),
                table.get(first),
                table.get(second));
      }
    }
    return found;
  }

  private Optional<Counterexample> randomChains(
      SplittableRandom random, long budget, BooleanSupplier cancelled) {
    while (evaluations < budget && !cancelled.getAsBoolean()) {
      values.clear();
      int[] order = Order.ascending(random.doubles(items).toArray());
      ItemSet set = ItemSet.empty();
      ItemSet other = ItemSet.empty();
      for (int at = 1; at < items && !cancelled.getAsBoolean(); at++) {
        Optional<Counterexample> found = examine(set, order[0], order[at]);
        if (found.isPresent()) {
          return Optional.of(shrink(found.get(), set, order[0]));
        }
        set = set.with(order[at]);
        other = other.with(order[items - at]);
        found =
            strong
                ? crossesTwice(
                    Breach.STRONG_CROSSING_IN_TYPE,
                    -1,
                    List.of(set, other),
                    values(set),
                    values(other))
                : found;
        if (found.isPresent()) {
          return Optional.of(shrinkPair(found.get()));
        }
      }
    }
    return Optional.empty();
  }

  private Counterexample shrink(Counterexample first, ItemSet start, int item) {
    Counterexample smallest = first;
    ItemSet set = start;
    for (ItemSet before = null; !set.equals(before); ) {
      before = set;
      for (int member : before.toArray()) {
        values.clear();
        ItemSet smaller = set.without(member);
        Optional<Counterexample> found =
            examine(smaller, item, ItemSet.all(items).minus(smaller).toArray());
        if (found.isPresent()) {
          smallest = found.get();
          set = smaller;
        }
      }
    }
    return smallest;
  }

  private Counterexample shrinkPair(Counterexample first) {
    Counterexample smallest = first;
    for (Counterexample before = null; !smallest.equals(before); ) {
      before = smallest;
      for (int member = 0; member < items; member++) {
        List<ItemSet> pair =
            List.of(smallest.sets().get(0).without(member), smallest.sets().get(1).without(member));
        smallest =
            crossesTwice(first.breach(), -1, pair, values(pair.get(0)), values(pair.get(1)))
                .orElse(smallest);
      }
    }
    return smallest;
  }

  /** Tests an item outside a set, alone and against each of some others that could join the set. */
  private Optional<Counterexample> examine(ItemSet set, int item, int... others) {
    double[] without = values(set);
    double[] with = values(set.with(item));
    Optional<Counterexample> found =
        crossesTwice(Breach.CROSSING_IN_TYPE, item, List.of(set), with, without);
    for (int type = 0; type < objectives.size() && found.isEmpty(); type++) {
      found = supplied(set, item, type, gap(with[type], without[type]));
    }
    for (int k = 0; k < others.length && found.isEmpty(); k++) {
      ItemSet larger = set.with(others[k]);
      double[] largerWithout = values(larger);
      double[] largerWith = values(larger.with(item));
      for (int type = 0; type < objectives.size() && found.isEmpty() && others[k] != item; type++) {
        found =
            interaction(
                set,
                larger,
                item,
                type,
                gap(with[type], without[type]),
                gap(largerWith[type], largerWithout[type]));
      }
    }
    return found;
  }

  private Optional<Counterexample> interaction(
      ItemSet set, ItemSet larger, int item, int type, Gap small, Gap large) {
    Interaction promise = objectives.get(type).interaction();
    Gap most = promise.crossesFromAbove() ? small : large;
    Gap least = promise.crossesFromAbove() ? large : small;
    boolean crosses = promise != Interaction.MIXED && most.sign() < 0 && least.value >= 0;
    boolean modular = promise == Interaction.SUBSTITUTES || promise == Interaction.COMPLEMENTS;
    if (crosses || (modular && least.value - most.value > small.slack + large.slack)) {
      return found(
          crosses ? Breach.CROSSING_IN_CHOICES : Breach.MODULARITY,
          item,
          List.of(set, larger),
          type,
          small.value,
          large.value);
    }
    return Optional.empty();
  }

  /** Tests what the objective offers beyond its values. */
  private Optional<Counterexample> supplied(ItemSet set, int item, int type, Gap marginal) {
    Objective objective = objectives.get(type);
    for (ItemSet at : List.of(set, set.with(item))) {
      double supplied = ask(type, () -> objective.marginals(at, new int[] {item})[0]);
      if (Math.abs(supplied - marginal.value) > marginal.slack) {
        return found(Breach.MARGINALS, item, List.of(at), type, supplied, marginal.value);
      }
    }
    if (objective.interaction() == Interaction.MIXED) {
      for (Bounds box :
          List.of(
              new Bounds(ItemSet.empty(), set.with(item)), new Bounds(set, ItemSet.all(items)))) {
        Range range = objective.marginalRange(box.lower(), box.upper(), item);
        if (marginal.value < range.from() - marginal.slack
            || marginal.value > range.to() + marginal.slack) {
          return found(
              Breach.MARGINAL_RANGE,
              item,
              List.of(set),
              type,
              marginal.value,
              range.from(),
              range.to());
        }
      }
    }
    int twin = objective.firstTwin(item);
    if (twin != item && !set.contains(twin)) {
      double own = values(set.with(item))[type];
      double twins = values(set.with(twin))[type];
      if (gap(own, twins).sign() != 0) {
        return found(Breach.TWINS, item, List.of(set.with(item), set.with(twin)), type, own, twins);
      }
    }
    return Optional.empty();
  }

  private Optional<Counterexample> crossesTwice(
      Breach breach, int item, List<ItemSet> sets, double[] first, double[] second) {
    int[] turns = new int[3];
    int count = 0;
    int last = 0;
    for (int type = 0; type < first.length && count < 3; type++) {
      int sign = gap(first[type], second[type]).sign();
      if (sign != 0 && sign != last) {
        turns[count++] = type;
        last = sign;
      }
    }
    return count < 3
        ? Optional.empty()
        : Optional.of(
            new Counterexample(
                breach,
                item,
                sets,
                Arrays.stream(turns).mapToObj(types::get).toList(),
                Arrays.stream(turns).mapToObj(type -> first[type] - second[type]).toList()));
  }

  private Optional<Counterexample> found(
      Breach breach, int item, List<ItemSet> sets, int type, Double... numbers) {
    return Optional.of(
        new Counterexample(
            breach,
            item,
            sets,
            types.isEmpty() ? types : List.of(types.get(type)),
            List.of(numbers)));
  }

  private static Gap gap(double with, double without) {
    return new Gap(with - without, SLACK * (Math.abs(with) + Math.abs(without)));
  }

  private double[] values(ItemSet set) {
    return values.computeIfAbsent(
        set,
        unused -> {
          evaluations += objectives.size();
          return IntStream.range(0, objectives.size())
              .mapToDouble(type -> ask(type, () -> objectives.get(type).value(set)))
              .toArray();
        });
  }

  private double ask(int type, DoubleSupplier question) {
    try {
      return question.getAsDouble();
    } catch (ObjectiveException e) {
      throw types.isEmpty() ? e : e.atType(types.get(type));
    }
  }
}
