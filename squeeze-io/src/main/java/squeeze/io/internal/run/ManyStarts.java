package squeeze.io.internal.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.models.Convergence;
import squeeze.models.Settings;

/** Searches for equilibria, from several starts on request, and says whether those agree. */
public final class ManyStarts<E> {
  /** Starts agree if their first gap is this small. */
  private static final double AGREEMENT = 1e-6;

  private final Options options;
  private final Limits limits;
  private final Findings findings;
  private final Function<E, Convergence> ending;
  private final BiFunction<E, E, List<Double>> gaps;
  private final Rows rows;

  /** A search for an equilibrium. */
  @FunctionalInterface
  public interface Search<E> {
    /** Goes from the usual start, or from the random one that a seed gives. */
    E from(OptionalLong seed, Settings settings);

    /** Returns the search that has these two ways. */
    static <E> Search<E> of(Function<Settings, E> usual, BiFunction<Long, Settings, E> random) {
      return (seed, settings) ->
          seed.isPresent() ? random.apply(seed.getAsLong(), settings) : usual.apply(settings);
    }
  }

  /** Takes the names of some gaps between two equilibria, and what measures them. */
  public ManyStarts(
      Options options,
      Limits limits,
      Findings findings,
      Function<E, Convergence> ending,
      List<String> names,
      BiFunction<E, E, List<Double>> gaps) {
    this.options = options;
    this.limits = limits;
    this.findings = findings;
    this.ending = ending;
    this.gaps = gaps;
    rows =
        new Rows(
            Stream.of(
                    List.of("equilibrium", "start", "status", "residual"), names, List.of("agrees"))
                .flatMap(List::stream)
                .toList());
  }

  /** Returns what a message about a stage starts with. */
  public static String context(String stage) {
    return stage.equals("equilibrium") ? "" : "in the " + stage + ", ";
  }

  /**
   * Returns the first equilibrium that is found, or else the end of the usual search.
   *
   * @param stage "baseline", "scenario", or "equilibrium" if it is the only one
   * @param isHopeless tells from the end of the usual search that no other start could help
   */
  public E solve(String stage, Search<E> search, Predicate<E> isHopeless) {
    SplittableRandom seeds = new SplittableRandom(options.get(Option.SEED).orElse(1L));
    long starts = options.get(Option.STARTS).orElse(1L);
    E best = search.from(OptionalLong.empty(), limits.settings(stage));
    boolean goesOn = !isHopeless.test(best);
    int agreeing = note(stage, 1, best, best);
    int converged = agreeing;
    for (int tried = 1; tried < starts && goesOn && !limits.stopped(); tried++) {
      E other =
          search.from(
              OptionalLong.of(seeds.nextLong()), limits.settings(stage + ", start " + (tried + 1)));
      best = converged == 0 && ending.apply(other).converged() ? other : best;
      converged += ending.apply(other).converged() ? 1 : 0;
      agreeing += note(stage, tried + 1, other, best);
    }
    if (options.has(Option.STARTS)) {
      findings
          .table("starts", rows)
          .scalar(
              "starts_agree",
              converged > 0
                  && agreeing == converged
                  && !Boolean.FALSE.equals(findings.scalars().get("starts_agree")));
      if (agreeing < converged) {
        findings.warn(
            context(stage)
                + "the equilibrium is not unique: only "
                + agreeing
                + " of the "
                + converged
                + " starts that converged found the one shown");
      } else if (converged > 0 && converged < starts) {
        findings.warn(context(stage) + "only " + converged + " of " + starts + " starts converged");
      }
    }
    return best;
  }

  /** Adds a start's row, and returns 1 if it agrees with the best. */
  private int note(String stage, int start, E end, E best) {
    Convergence own = ending.apply(end);
    List<Object> row =
        new ArrayList<>(
            List.of(stage, start, own.state().name().toLowerCase(Locale.ROOT), own.residual()));
    List<Double> apart =
        own.converged()
            ? gaps.apply(end, best)
            : Collections.nCopies(rows.columns().size() - row.size() - 1, Double.NaN);
    row.addAll(apart);
    row.add(apart.get(0) <= AGREEMENT);
    rows.addRow(row);
    return apart.get(0) <= AGREEMENT ? 1 : 0;
  }

  /** Returns the largest difference between two lists of numbers, as a share of the larger one. */
  public static double gap(double[] one, double[] other) {
    return IntStream.range(0, one.length)
        .mapToDouble(
            at ->
                one[at] == other[at]
                    ? 0
                    : Math.abs(one[at] - other[at])
                        / Math.max(Math.abs(one[at]), Math.abs(other[at])))
        .max()
        .orElse(0);
  }
}
