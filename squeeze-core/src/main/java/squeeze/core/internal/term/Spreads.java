package squeeze.core.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import squeeze.core.Bounds;
import squeeze.core.Range;
import squeeze.core.internal.base.Tolerance;

/**
 * Bounds on the marginals of an expression of one row, over boxes of sets. It belongs to one
 * thread.
 */
public final class Spreads {
  /**
   * Bounds are widened by this share of the amounts at stake, so that neither end of a tie has a
   * sign.
   */
  private static final double MARGIN = 10 * Tolerance.TIE;

  /** The linear part is kept apart, since a cost may be infinite. */
  private final double[] weights;

  private final Program program;
  private final Change[] changes;

  /** Takes the expression. */
  public Spreads(Expression whole) {
    Peeled peeled = new Peeled(whole);
    Expression core = peeled.isSound() ? peeled.core : whole;
    weights = peeled.isSound() ? peeled.weights : new double[whole.items];
    program =
        new Program(
            whole.items,
            core == null
                ? Map.of()
                : Map.of(core, new double[] {peeled.isSound() ? peeled.scale : 1}));
    changes = program.workspace(true);
  }

  /**
   * Bounds what each of some items adds, whatever the others of a box are. One that is not open
   * takes a pass of its own.
   */
  public List<Range> within(Bounds box, int[] items) {
    double[] lower = program.shares(box.lower()::contains);
    double[] upper = program.shares(box.upper()::contains);
    Optional<Span[]> shared =
        Arrays.stream(items).anyMatch(item -> lower[item] < upper[item])
            ? spans(lower, upper)
            : Optional.empty();
    List<Range> ranges = new ArrayList<>();
    for (int item : items) {
      double was = lower[item];
      Optional<Span[]> spans = shared;
      if (was == upper[item]) {
        lower[item] = 0;
        upper[item] = 1;
        spans = spans(lower, upper);
        lower[item] = was;
        upper[item] = was;
      }
      double slack = Double.isFinite(weights[item]) ? MARGIN * Math.abs(weights[item]) : 0;
      ranges.add(
          Jet.plus(
              spans.map(own -> program.spread(item, own, changes, MARGIN)).orElse(Jet.ALL),
              Jet.between(weights[item] - slack, weights[item] + slack)));
    }
    return ranges;
  }

  private Optional<Span[]> spans(double[] lower, double[] upper) {
    return Optional.of(program.spans(lower, upper))
        .filter(spans -> Arrays.stream(spans).allMatch(Span::isFinite));
  }
}
