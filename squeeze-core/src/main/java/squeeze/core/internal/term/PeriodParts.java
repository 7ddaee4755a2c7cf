package squeeze.core.internal.term;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.core.Bounds;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.ObjectiveException;
import squeeze.core.Periods;
import squeeze.core.Range;
import squeeze.core.internal.BuiltIn;
import squeeze.core.internal.periods.Dynamic;
import squeeze.core.internal.periods.Piece;
import squeeze.internal.numerics.Grids;

/**
 * Takes the terms of a payoff over periods apart, into what {@link Dynamic} has. Each period's own
 * part is recognised as any payoff is.
 */
final class PeriodParts {
  private final Periods periods;
  private final double[] history;
  private final Map<Integer, Expression> within = new TreeMap<>();
  private final List<Piece> across = new ArrayList<>();
  private final Map<String, Parts.Note> notes = new LinkedHashMap<>();
  private int signs = Signs.ZERO;

  PeriodParts(Periods periods, Map<Expression, double[]> leaves) {
    this.periods = periods;
    history = new double[4 * periods.count() * periods.items()];
    leaves.forEach(
        (leaf, rows) -> {
          if (!Grids.isZero(rows)) {
            add(leaf, rows);
          }
        });
  }

  /** Returns the periods that an expression has been marked with, if any. */
  static Optional<Periods> of(Expression root) {
    Map<Expression, Integer> nodes = new LinkedHashMap<>();
    Program.visit(root, nodes);
    return nodes.keySet().stream()
        .map(node -> node instanceof Unknown mark ? mark.periods : null)
        .filter(Objects::nonNull)
        .findFirst();
  }

  private static Expression weighted(PeriodCut.Part part, double[] rows) {
    return Algebra.totals(
        new Affine(part.expression, Grids.select(rows, part.rows), new double[1]),
        1,
        new int[part.rows.length],
        Grids.each(part.rows.length));
  }

  private void add(Expression leaf, double[] rows) {
    PeriodCut cut = leaf.cutInto(periods);
    int own = cut.addTables(rows, history);
    note(leaf, own, "each item is tied to its own past", "paths");
    cut.within.forEach(
        part -> within.merge(part.units[0] / periods.items(), weighted(part, rows), Sum::new));
    own = Signs.ZERO;
    for (PeriodCut.Part part : cut.across) {
      if (!Grids.isZero(Grids.select(rows, part.rows))) {
        Remembered small = part.remembered();
        across.add(
            small == null
                ? new Cutting(part.units, weighted(part, rows), false)
                : small.times(rows[part.rows[0]], part.units));
        own |= own == Signs.ANY ? own : Signs.part(weighted(part, rows).shapes()[0], Signs.CROSS);
      }
    }
    note(leaf, own, "items are tied to others of the period before", "paths, general");
  }

  private void note(Expression leaf, int own, String reason, String method) {
    signs |= own;
    if (own != Signs.ZERO) {
      notes.putIfAbsent(
          leaf.name() + method,
          new Parts.Note(leaf.name(), Signs.interaction(own), reason, method));
    }
  }

  /** Returns the payoff with some gains, and adds what is proved of its parts to some notes. */
  Dynamic with(double[] gains, List<Parts.Note> proved) {
    List<Optional<Piece>> pieces =
        new ArrayList<>(Collections.nCopies(periods.count(), Optional.empty()));
    Set<Parts.Note> statics = new LinkedHashSet<>();
    within.forEach(
        (period, sum) -> {
          Cutting piece =
              new Cutting(
                  IntStream.range(period * periods.items(), (period + 1) * periods.items())
                      .toArray(),
                  sum,
                  true);
          Interaction interaction;
          try {
            interaction = piece.objective().interaction();
          } catch (ObjectiveException own) {
            throw own.renumbered(item -> piece.units[item]);
          }
          signs |=
              interaction == Interaction.COMPLEMENTS
                  ? Signs.PLUS
                  : interaction == Interaction.SUBSTITUTES ? Signs.MINUS : Signs.ANY;
          statics.addAll(sum.compiled().parts().notes);
          pieces.set(period, Optional.of(piece));
        });
    proved.addAll(statics);
    proved.addAll(notes.values());
    return new Dynamic(periods, gains, history, pieces, across, Signs.interaction(signs));
  }

  /**
   * A sum that was cut out. One across periods is small, and is seldom searched, so it is valued as
   * it is written.
   */
  private static final class Cutting implements Piece {
    private final int[] units;
    private final Expression sum;
    private final boolean isCompiled;
    private volatile @Nullable Program program;

    Cutting(int[] units, Expression sum, boolean isCompiled) {
      this.units = units;
      this.sum = sum;
      this.isCompiled = isCompiled;
    }

    @Override
    public int[] units() {
      return units;
    }

    @Override
    public double value(ItemSet own) {
      if (isCompiled && objective().demands().isEmpty()) {
        return objective().value(own) + sum.compiled().parts().constant();
      }
      Program known = program;
      if (known == null) {
        known = new Program(units.length, Map.of(sum, new double[] {1}));
        program = known;
      }
      Program.State state = known.at(own);
      double value = known.value(state);
      if (!(value < Double.POSITIVE_INFINITY)) {
        throw Parts.undefined(
            value, known.blame(state), ItemSet.of(own.stream().map(item -> units[item]).toArray()));
      }
      return value;
    }

    @Override
    public BuiltIn objective() {
      return sum.compiled().objective();
    }

    @Override
    public BiFunction<Bounds, int[], List<Range>> marginals() {
      return new Spreads(sum)::within;
    }
  }
}
