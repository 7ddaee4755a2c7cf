package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/**
 * The policies of wild formulas, against {@code solve} inside every interval and beside every
 * cutoff. A plain interpreter says which of two sets is better, and at one type tries them all.
 */
class RandomPolicyTest {
  private static final int FIRST = Integer.getInteger("formulas.first", 0);
  private static final int COUNT = Integer.getInteger("formulas", 400);

  /**
   * Rare formulas that are always tried: huge terms that cancel within V or beside a cutoff, a tie
   * that ends late, and a root of nothing.
   */
  private static final int[] RARE = {25_480, 64_729, 72_720, 74_879, 79_058, 83_830};

  /** How far from a cutoff, as a share of it, the sets on its two sides are tried. */
  private static final double BESIDE = 1e-7;

  /** So many types, spread over a finite range, are tried against every set. */
  private static final int INSIDE = 24;

  private record Interval(double from, double to, List<Integer> set) {
    /** Those beyond twelve decades are left out, since a formula's powers may overflow there. */
    DoubleStream types() {
      return DoubleStream.of(
              from * (1 + BESIDE),
              to * (1 - BESIDE),
              Math.sqrt(Math.max(from, 1e-3 * Math.min(1, to)) * Math.min(to, 1e3 * (1 + from))),
              from == 0 ? 1e-12 : Double.NaN,
              Double.isInfinite(to) ? 1e12 : Double.NaN)
          .filter(type -> type > from && type < to && type >= 1e-12 && type <= 1e12);
    }
  }

  private static final class Trial {
    private final RandomFormula formula;
    private final Model model;
    private final String method;

    Trial(int seed) {
      formula = new RandomFormula(seed, RandomFormula.Form.WILD);
      model = Model.of(formula.keys);
      method =
          List.of("branching", "cutoff-search", "brute-force", "auto").get(Math.min(3, seed % 16));
    }

    private List<List<Integer>> allSets() {
      return IntStream.range(0, 1 << formula.units.size()).mapToObj(formula::set).toList();
    }

    private boolean overflows(double type) {
      formula.overflowed = false;
      allSets().forEach(set -> formula.value(set, type));
      return formula.overflowed;
    }

    private boolean isAnyUndefined(double type) {
      return allSets().stream()
          .anyMatch(set -> !(formula.value(set, type) < Double.POSITIVE_INFINITY));
    }

    private Optional<List<Integer>> best(double type) {
      return allSets().stream()
          .filter(set -> formula.allows(set) && Double.isFinite(formula.value(set, type)))
          .max(Comparator.comparingDouble(set -> formula.value(set, type)));
    }

    /** Tells whether there was a proved policy to try. */
    boolean passes() {
      Result policy;
      try {
        policy = Job.of(Verb.POLICY, model).with(Option.THREADS, 1L).with("method", method).run();
      } catch (InputException refusal) {
        assertDeserved(refusal);
        return false;
      }
      if (policy.status() != Result.Status.OPTIMAL) {
        assertThat(policy.message()).containsPattern("single crossing|jump, tie or bend");

        return false;
      }
      List<Interval> intervals = new ArrayList<>();
      policy
          .tables()
          .get("intervals")
          .forEachRow(
              row ->
                  intervals.add(
                      new Interval(
                          (double) row.get(0),
                          (double) row.get(1),
                          RandomFormulaTest.itemsOf(row.get(5)))));
      assertThat(intervals.get(0).from).isEqualTo(formula.range[0]);
      assertThat(intervals.get(intervals.size() - 1).to).isEqualTo(formula.range[1]);
      for (Interval interval : intervals) {
        assertThat(formula.allows(interval.set)).isTrue();
        interval.types().forEach(type -> assertAgreesWithSolve(interval.set, type));
      }
      intervals
          .get(intervals.size() / 2)
          .types()
          .limit(1)
          .forEach(
              type ->
                  best(type)
                      .ifPresent(
                          best ->
                              assertNoWorse(intervals.get(intervals.size() / 2).set, best, type)));
      // Where sets may cross many times, another could be best anywhere inside an interval.
      for (int step = 1; step < INSIDE && Double.isFinite(formula.range[1]); step++) {
        double least = Math.max(formula.range[0], 1e-3);
        double type = least * Math.pow(formula.range[1] / least, (step + 0.123) / (INSIDE + 1));
        List<Integer> set =
            intervals.stream().filter(own -> own.to > type).findFirst().orElseThrow().set;
        best(type).ifPresent(best -> assertNoWorse(set, best, type));
      }
      return true;
    }

    private void assertDeserved(InputException refusal) {
      List<Double> types =
          DoubleStream.concat(
                  DoubleStream.of(formula.range),
                  DoubleStream.of(0, 1e-12, 0.3, 0.5, 0.7, 1, 1.3, 2, 2.5, 3, 4, 50, 1e6, 1e50))
              .filter(type -> type >= formula.range[0] && type <= formula.range[1])
              .filter(Double::isFinite)
              .boxed()
              .toList();
      String message = refusal.getMessage();
      if (message.startsWith("--method: the papers")) {
        return;
      }
      assertThat(
              message.contains("needs a finite type_range")
                  ? !formula.keys.containsKey("type_range")
                  : types.stream()
                      .anyMatch(
                          type ->
                              overflows(type)
                                  || (message.contains("no set is allowed")
                                      ? best(type).isEmpty() || isAnyUndefined(type)
                                      : message.matches("(?s).*is (undefined|infinite).*")
                                          && isAnyUndefined(type))))
          .as(message)
          .isTrue();
    }

    private void assertAgreesWithSolve(List<Integer> set, double type) {
      try {
        Result solved = Job.of(Verb.SOLVE, model.with("type", type)).with(Option.THREADS, 1L).run();
        List<Integer> other = RandomFormulaTest.itemsOf(solved.scalars().get("set"));
        assertNoWorse(set, other, type);
        assertNoWorse(other, set, type);
      } catch (InputException refusal) {
        // Which of a set's terms is met first decides whether one that is ruled out is refused.
        assertThat(overflows(type) || isOnlyRuledOutSetsUndefined(type))
            .as("solve alone refuses %s: %s", type, refusal.getMessage())
            .isTrue();
        best(type).ifPresent(best -> assertNoWorse(set, best, type));
      }
    }

    private boolean isOnlyRuledOutSetsUndefined(double type) {
      return isAnyUndefined(type)
          && allSets().stream()
              .filter(formula::allows)
              .allMatch(
                  set -> {
                    formula.metInfinity = false;
                    double value = formula.value(set, type);
                    return value < Double.POSITIVE_INFINITY
                        || (Double.isNaN(value) && formula.metInfinity);
                  });
    }

    private void assertNoWorse(List<Integer> set, List<Integer> rival, double type) {
      double loss = formula.value(rival, type) - formula.value(set, type);
      if (!(loss <= 0) && !overflows(type)) {
        assertThat(loss)
            .as("at %s, the loss of %s against %s", type, set, rival)
            .isLessThanOrEqualTo(formula.slack(set, type) + formula.slack(rival, type));
      }
    }
  }

  @Test
  void aProvedPolicyAgreesWithSolveInsideEveryIntervalAndBesideEveryCutoff() {
    Map<Integer, String> wrong = new ConcurrentSkipListMap<>();
    AtomicInteger proved = new AtomicInteger();
    IntStream.concat(IntStream.range(FIRST, FIRST + COUNT), IntStream.of(RARE))
        .parallel()
        .forEach(
            seed -> {
              try {
                proved.addAndGet(new Trial(seed).passes() ? 1 : 0);
              } catch (AssertionError | RuntimeException e) {

                wrong.put(
                    seed,
                    e.toString().replaceAll("\\s+", " ")
                        + " in "
                        + new RandomFormula(seed, RandomFormula.Form.WILD)
                        + "\n");
              }
            });
    assertThat(wrong.toString()).as("%d wrong", wrong.size()).isEqualTo("{}");
    assertThat(proved.get()).isGreaterThanOrEqualTo(COUNT / 3);
  }
}
