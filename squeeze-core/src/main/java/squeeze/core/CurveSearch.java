package squeeze.core;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import squeeze.core.internal.Outcome;
import squeeze.core.internal.Pieces;
import squeeze.core.internal.base.Run;
import squeeze.core.internal.paper.Payoffs;
import squeeze.core.internal.paper.Refinement;
import squeeze.core.internal.term.TypeProof;
import squeeze.internal.threads.Parallel;

/**
 * The policy of {@link Curves}. Cutoffs are searched for as if sets crossed once, and each interval
 * is then put to a {@link TypeProof}. Where that finds a better set, the search starts again on
 * each side of it.
 */
final class CurveSearch {
  /** An interval that is still beaten after so many fresh searches within it is left unproved. */
  private static final int MOST_DEPTH = 40;

  private final Solver solver;

  /** The first search goes by plain values, and any later one takes more care. */
  private final Payoffs quick;

  private final Payoffs payoffs;
  private final Bounds bounds;
  private final Run run;
  private final int threads;
  private final TypeProof proof;
  private final Pieces proved = new Pieces();

  CurveSearch(
      Solver solver,
      Curves curves,
      Bounds bounds,
      List<Constraint> constraints,
      int threads,
      Run run) {
    this.solver = solver;
    this.bounds = bounds;
    this.threads = threads;
    this.run = run;
    payoffs = Payoffs.of(curves);
    quick = Payoffs.quickly(curves, curves::valuesAt);
    proof =
        new TypeProof(
            curves.throughout().expression(),
            curves::at,
            curves.types(),
            bounds,
            constraints,
            (objective, more) -> {
              try {
                return Optional.of(
                    solver
                        .withThreads(1)
                        .withConstraints(
                            Stream.concat(constraints.stream(), more.stream()).toList())
                        .search(objective, run));
              } catch (NoAllowedSetException none) {
                return Optional.empty();
              } catch (CancellationException stopped) {
                return Optional.of(new Outcome(bounds.lower(), false, Double.POSITIVE_INFINITY));
              }
            },
            run);
  }

  List<Policy.Interval> over(Range types) {
    settle(List.of(types), List.of(), List.of(), 0);
    return proved.intervals(types, type -> type);
  }

  /** Takes some ranges that follow each other, and the sets that are chosen beside them. */
  private void settle(List<Range> ranges, List<ItemSet> before, List<ItemSet> after, int depth) {
    Pieces pieces = new Pieces();
    for (Range range : ranges) {
      new Refinement(depth == 0 ? quick : payoffs, run, pieces)
          .searchCutoffs(new BoundedTypes(range, bounds), one -> solver.search(one, run));
    }
    List<Policy.Interval> found =
        pieces.intervals(
            new Range(ranges.get(0).from(), ranges.get(ranges.size() - 1).to()), type -> type);
    Parallel.forEach(
        depth == 0 ? threads : 1,
        found.size(),
        at ->
            prove(
                found.get(at),
                at == 0 ? before : List.of(found.get(at - 1).set()),
                at == found.size() - 1 ? after : List.of(found.get(at + 1).set()),
                depth));
  }

  private void prove(
      Policy.Interval interval, List<ItemSet> before, List<ItemSet> after, int depth) {
    double from = interval.from();
    double to = interval.to();
    TypeProof.Verdict verdict =
        run.stopped()
            ? new TypeProof.Verdict(Double.POSITIVE_INFINITY, Double.NaN)
            : proof.of(new Range(from, to), interval.set(), before, after);
    double type = verdict.beatenAt();
    // Beside an end, a better set would leave no room to search in.
    type =
        Math.max(from + 1e-8 * Math.min(to - from, type), Math.min(to - 1e-8 * (to - from), type));
    if (type > from && type < to && depth < MOST_DEPTH && to - from > 1e-9 * to) {
      settle(List.of(new Range(from, type), new Range(type, to)), before, after, depth + 1);
    } else {
      proved.add(from, to, new Outcome(interval.set(), verdict.gap() == 0, verdict.gap()));
    }
  }
}
