package squeeze.core.internal.term;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Bounds;
import squeeze.core.Constraint;
import squeeze.core.ItemSet;
import squeeze.core.Objective;
import squeeze.core.ObjectiveException;
import squeeze.core.Range;
import squeeze.core.internal.Outcome;
import squeeze.core.internal.PricedObjective;
import squeeze.core.internal.base.Run;
import squeeze.core.internal.base.Tolerance;
import squeeze.internal.numerics.Grids;

/**
 * Proves that one set is best for all the types of an interval, whatever the payoff f(S, z) is, or
 * finds a type for which it is not. Any number of threads may use it.
 *
 * <p>At each end of a stretch, a search that rules out a few known sets gives the best payoff of
 * all the others. In between, each of those lies below the chord of these two payoffs, but for how
 * far it can bulge, which {@link Drift} bounds for all sets at once. If the candidate stays above
 * that, only the few known sets are left, and each is compared with it alone. Otherwise the stretch
 * is halved, which quarters the bulge. At a cutoff the neighbour is a known set, so a tie there
 * needs no tolerance beyond rounding.
 */
public final class TypeProof {
  /**
   * A lead of this share of the amounts at stake is a tie, unless it is this share of the least
   * cost.
   */
  private static final double TIE = 10 * Tolerance.TIE;

  private static final double OF_A_COST = 1e-6;

  /**
   * The most sets that are known at one type, searches in one interval, and halvings in one
   * comparison.
   */
  private static final int MOST_KNOWN = 12;

  private static final int MOST_SEARCHES = 2000;
  private static final int MOST_COMPARISONS = 20_000;

  /** Where no bound is finite, types are tried this far apart, as a share of the whole range. */
  private static final double BLIND = 1.0 / 64;

  private final Expression payoff;
  private final DoubleFunction<Objective> atType;
  private final Range types;
  private final Rivals rivals;
  private final Run run;
  private final Drift all;
  private final List<Double> powers = new ArrayList<>();

  /** By item, the last before it that no payoff or constraint can tell from it, or -1. */
  private final int[] twins;

  /** The least size of any item's own cost or gain, at the greater of two types. */
  private final double leastCost;

  /** A search among the allowed sets. */
  @FunctionalInterface
  public interface Rivals {
    /** Returns the best that also meets some constraints, unless there is none. */
    Optional<Outcome> best(PricedObjective objective, List<Constraint> more);
  }

  /**
   * How an attempt ended.
   *
   * @param gap the most that any type could gain by another set: 0 if it is proved
   * @param beatenAt a type at which another set is better, or NaN
   */
  public record Verdict(double gap, double beatenAt) {
    private static final Verdict PROVED = new Verdict(0, Double.NaN);

    private boolean isBeaten() {
      return !Double.isNaN(beatenAt);
    }

    private Verdict and(Supplier<Verdict> rest) {
      Verdict other = isBeaten() ? this : rest.get();
      return other.isBeaten() ? other : new Verdict(Math.max(gap, other.gap), Double.NaN);
    }
  }

  /** Takes the payoff both as an expression in an unknown type, and as each type's own problem. */
  public TypeProof(
      Expression payoff,
      DoubleFunction<Objective> atType,
      Range types,
      Bounds bounds,
      List<Constraint> constraints,
      Rivals rivals,
      Run run) {
    this.payoff = payoff;
    this.atType = atType;
    this.types = types;
    this.rivals = rivals;
    this.run = run;
    all = new Drift(payoff, bounds.lower(), bounds.upper());
    Stream.concat(all.powers.stream(), Stream.of(1.0))
        .filter(power -> power != 0)
        .distinct()
        .limit(5)
        .forEach(powers::add);
    List<double[]> costs =
        DoubleStream.of(0.01, 0.3)
            .mapToObj(
                share ->
                    PricedObjective.of(
                            atType.apply(
                                types.from()
                                    + share
                                        * Math.min(
                                            types.to() - types.from(), 10 * (1 + types.from()))))
                        .costs)
            .toList();
    leastCost =
        IntStream.range(0, payoff.items)
            .mapToDouble(
                item -> Math.max(Math.abs(costs.get(0)[item]), Math.abs(costs.get(1)[item])))
            .filter(cost -> cost > 0)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    twins = Interchangeable.predecessors(payoff, bounds, constraints);
  }

  /** Takes the sets that are chosen next to the interval. */
  public Verdict of(Range interval, ItemSet set, List<ItemSet> before, List<ItemSet> after) {
    Attempt attempt = new Attempt(ordered(set));
    // A payoff may jump at a cutoff, which is known only to its last digits.
    double from =
        interval.from() == 0
            ? Math.min(1e-30, Tolerance.TIE * interval.to())
            : interval.from() * (1 + Tolerance.TIE);
    double to = interval.to() * (1 - Tolerance.TIE);
    return from >= to
        ? Verdict.PROVED
        : attempt.between(attempt.new Probe(from, before), attempt.new Probe(to, after));
  }

  /** Returns the set of equal worth in which twins are taken in order. */
  private ItemSet ordered(ItemSet set) {
    BitSet bits = set.toBitSet();
    for (int item : set.toArray()) {
      for (int own = item; twins[own] >= 0 && !bits.get(twins[own]); own = twins[own]) {
        bits.clear(own);
        bits.set(twins[own]);
      }
    }
    return ItemSet.copyOf(bits);
  }

  private static double middle(double from, double to) {
    return to > 1e6 * from ? to / 1000 : Math.sqrt(from) * Math.sqrt(to);
  }

  private static Range inPower(double from, double to, double power) {
    return Jet.between(Math.pow(from, power), Math.pow(to, power));
  }

  /** Returns the most of {@code (1 - s) a + s b + bulge s (1 - s)} for s from 0 to 1. */
  private static double peak(double a, double b, double bulge) {
    if (!(bulge < Double.POSITIVE_INFINITY) || Double.isNaN(a + b)) {
      return Double.POSITIVE_INFINITY;
    }
    double apart = a == b ? 0 : Math.abs(a - b);
    return Math.max(a, b) + (apart >= bulge ? 0 : (bulge - apart) * (bulge - apart) / (4 * bulge));
  }

  /** The proof of one interval. */
  private final class Attempt {
    private final ItemSet set;
    private final Drift own;
    private final Map<ItemSet, Drift> others = new HashMap<>();
    private int searches;
    private int comparisons;

    Attempt(ItemSet set) {
      this.set = set;
      own = new Drift(payoff, set, set);
    }

    /** One type, with its known sets and the best of the others. */
    private final class Probe {
      final double type;
      final Set<ItemSet> known = new LinkedHashSet<>();

      /** The most by which any other set leads the candidate, and the one that does. */
      double lead;

      @Nullable ItemSet leader;

      /** The lead that is still a tie. */
      final double tie;

      private final PricedObjective objective;
      private final double value;

      Probe(double type, List<ItemSet> neighbours) {
        this.type = type;
        objective = PricedObjective.of(atType.apply(type));
        value = valueOf(set);
        known.add(set);
        neighbours.forEach(other -> known.add(ordered(other)));
        double stake = known.stream().mapToDouble(this::stake).filter(Double::isFinite).sum();
        tie = Math.min(TIE * stake, OF_A_COST * leastCost);
        search();
      }

      /** A payoff near zero may be a large revenue less as large a cost. */
      private double stake(ItemSet some) {
        Range slope =
            (some.equals(set) ? own : driftOf(some))
                .along(new Range(type, type), 1)
                .total()
                .first();
        return Math.abs(valueOf(some))
            + (Double.isFinite(slope.to()) ? 10 * type * Math.abs(slope.to()) : 0)
            + some.stream().mapToDouble(item -> Math.abs(objective.costs[item])).sum();
      }

      private double valueOf(ItemSet some) {
        try {
          return objective.value(some);
        } catch (ObjectiveException e) {
          throw e.atType(type);
        }
      }

      /** Rounding counts against the candidate. */
      double leadOf(ItemSet other) {
        double theirs = valueOf(other);
        return theirs
            - value
            + (Double.isFinite(theirs - value)
                ? Tolerance.ROUNDING * Math.max(Math.abs(theirs), Math.abs(value))
                : 0);
      }

      boolean isBeatenBy(@Nullable ItemSet other) {
        return other != null && Tolerance.difference(valueOf(other), value) > tie;
      }

      private void search() {
        List<Constraint> more = new ArrayList<>();
        for (ItemSet ruledOut : known) {
          more.add(
              Constraint.atMost(
                  Grids.vector(payoff.items, item -> ruledOut.contains(item) ? 1 : -1),
                  ruledOut.size() - 1.0));
        }
        for (int item = 0; item < twins.length; item++) {
          if (twins[item] >= 0) {
            more.add(
                Constraint.between(
                    new int[] {twins[item], item},
                    new double[] {1, -1},
                    0,
                    Double.POSITIVE_INFINITY));
          }
        }
        searches++;
        Optional<Outcome> best;
        try {
          best = rivals.best(objective, more);
        } catch (ObjectiveException e) {
          throw e.atType(type);
        }
        leader = best.map(Outcome::set).orElse(null);
        lead =
            best.map(found -> leadOf(found.set()) + found.gap()).orElse(Double.NEGATIVE_INFINITY);
      }

      /**
       * Makes the best of the others a known set, if it is within some distance of the candidate.
       */
      boolean deepens(double distance) {
        if (leader == null
            || lead < -distance
            || known.size() >= MOST_KNOWN
            || !known.add(leader)) {
          return false;
        }
        search();
        return true;
      }
    }

    private Drift driftOf(ItemSet other) {
      return others.computeIfAbsent(other, unused -> new Drift(payoff, other, other));
    }

    /**
     * Returns the most that any set could rise above its chord, plus the most that the candidate
     * could sink below its own.
     */
    private double bulge(double from, double to) {
      double least = Double.POSITIVE_INFINITY;
      for (double power : powers) {
        Range range = inPower(from, to, power);
        double bulge = all.along(range, power).bulge(1) + own.along(range, power).bulge(-1);
        least = bulge < least ? bulge : least;
      }
      return least;
    }

    Verdict between(Probe left, Probe right) {
      double tie = Math.min(left.tie, right.tie);
      double bulge = bulge(left.type, right.type);
      double gap;
      do {
        for (Probe end : List.of(left, right)) {
          if (end.isBeatenBy(end.leader)) {
            return new Verdict(Double.POSITIVE_INFINITY, end.type);
          }
        }
        gap = peak(left.lead, right.lead, bulge);
        // No halving gets past a set that ties at an end, so that is compared alone.
      } while (gap > tie
          && Double.isFinite(bulge)
          && !run.stopped()
          && (left.deepens(100 * left.tie) || right.deepens(100 * right.tie)));
      if (right.type - left.type <= 4 * Tolerance.TIE * right.type) {
        return Verdict.PROVED;
      }
      double middle = middle(left.type, right.type);
      if (gap > tie
          && searches < MOST_SEARCHES
          && !run.stopped()
          && !isHopeless(left.type, middle, right.type, bulge)) {
        Probe centre = new Probe(middle, List.of());
        return between(left, centre).and(() -> between(centre, right));
      }
      Verdict verdict = gap <= tie ? Verdict.PROVED : new Verdict(gap, Double.NaN);
      for (ItemSet other :
          Stream.concat(left.known.stream(), right.known.stream())
              .distinct()
              .filter(some -> !some.equals(set))
              .toList()) {
        verdict =
            verdict.and(
                () ->
                    against(
                        other,
                        left.type,
                        left.leadOf(other),
                        right.type,
                        right.leadOf(other),
                        Math.max(left.tie, right.tie)));
      }
      return verdict;
    }

    /**
     * One jump is closed in on, but where sets jump all along the types, no stretch is short
     * enough.
     */
    private boolean isHopeless(double from, double middle, double to, double bulge) {
      boolean isShort =
          to - from <= BLIND * (types.to() - types.from())
              && (types.from() == 0
                  || Math.log(to / from) <= BLIND * Math.log(types.to() / types.from()));
      return isShort
          && Double.isInfinite(bulge)
          && Double.isInfinite(Math.min(bulge(from, middle), bulge(middle, to)));
    }

    /** Compares the candidate with one set, whose leads at the two ends are given. */
    private Verdict against(
        ItemSet other, double from, double first, double to, double last, double tie) {
      double gap = Double.POSITIVE_INFINITY;
      for (double power : powers) {
        Range range = inPower(from, to, power);
        Motion lead = lead(other, range, power);
        gap =
            Math.min(
                gap,
                Math.min(
                    lead.value().to(), peak(first, last, lead.bulge(range.to() - range.from()))));
      }
      if (gap <= tie || to - from <= 4 * Tolerance.TIE * to) {
        return Verdict.PROVED;
      }
      if (Math.max(first, last) > tie || comparisons++ > MOST_COMPARISONS || run.stopped()) {
        return new Verdict(
            gap, Math.max(first, last) > tie ? first > last ? from : to : Double.NaN);
      }
      double middle = middle(from, to);
      double lead = lead(other, new Range(middle, middle), 1).value().to();
      return against(other, from, first, middle, lead, tie)
          .and(() -> against(other, middle, lead, to, last, tie));
    }

    private Motion lead(ItemSet other, Range range, double power) {
      return driftOf(other)
          .along(range, power)
          .total()
          .plus(own.along(range, power).total().times(-1));
    }
  }
}
