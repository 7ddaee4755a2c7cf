package squeeze.io.internal.population.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.language.Block;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Inputs;
import squeeze.io.internal.language.Node;
import squeeze.io.internal.language.Sets;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.language.Split;
import squeeze.io.internal.language.Tape;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Subjects;

/**
 * A payoff that is linear in the free numbers: each one's feature, which is the payoff's derivative
 * in it. Those of a column or an array are mostly 0, and are listed sparsely. Immutable.
 */
final class Features {
  private static final String REMEDY = "; moments can serve instead";

  /** Where every free number is 1, as the parts need. */
  final Setting atOne;

  private final Free free;

  /**
   * By block: its part of the payoff, where that is worked out, and the place of its first number.
   */
  private final List<Node> parts;

  private final List<Setting> settings;
  private final int[] firsts;

  /**
   * The terms that add up to some sets' features. Those of each set stand together, from its start
   * to the next one's.
   */
  static final class Terms {
    final int[] starts;
    int[] numbers = new int[256];
    double[] values = new double[numbers.length];
    private int[] sets = new int[numbers.length];
    private int size;
    private boolean isInOrder = true;

    private Terms(int count) {
      starts = new int[count + 1];
    }

    private void add(int set, int number, double value) {
      if (size == sets.length) {
        sets = Arrays.copyOf(sets, 4 * size);
        numbers = Arrays.copyOf(numbers, 4 * size);
        values = Arrays.copyOf(values, 4 * size);
      }
      isInOrder &= size == 0 || sets[size - 1] <= set;
      sets[size] = set;
      numbers[size] = number;
      values[size++] = value;
      starts[set + 1]++;
    }

    /**
     * Writes by number a set's features less those of the same set among others, and returns the
     * numbers at which they differ.
     */
    int[] less(Terms others, int set, double[] changes) {
      Arrays.fill(changes, 0);
      double[] sizes = new double[changes.length];
      for (int at = starts[set]; at < starts[set + 1]; at++) {
        changes[numbers[at]] += values[at];
        sizes[numbers[at]] += Math.abs(values[at]);
      }
      for (int at = others.starts[set]; at < others.starts[set + 1]; at++) {
        changes[others.numbers[at]] -= others.values[at];
      }
      return IntStream.range(0, changes.length)
          .filter(number -> Math.abs(changes[number]) > 1e-12 * sizes[number])
          .toArray();
    }

    private Terms sorted() {
      for (int set = 1; set < starts.length; set++) {
        starts[set] += starts[set - 1];
      }
      if (!isInOrder) {
        int[] next = starts.clone();
        int[] ownNumbers = new int[size];
        double[] ownValues = new double[size];
        for (int at = 0; at < size; at++) {
          ownNumbers[next[sets[at]]] = numbers[at];
          ownValues[next[sets[at]]++] = values[at];
        }
        numbers = ownNumbers;
        values = ownValues;
      }
      sets = new int[0];
      return this;
    }
  }

  Features(Subjects subjects, Free free) {
    this.free = free;
    Formulas formulas = subjects.formulas();
    Node payoff = formulas.payoff();
    atOne = formulas.at(free.among(Grids.filled(free.size(), 1)));
    Split split = new Split(free.keys(), atOne.top, false);
    List<Node> found =
        split.linear(payoff).orElseThrow(() -> notLinear(split.obstacle().orElseThrow()));
    parts = found.subList(1, found.size());
    settings =
        free.blocks.stream()
            .map(block -> block.axes.isEmpty() ? atOne : atOne.tracing(List.of(block.key)))
            .toList();
    firsts = IntStream.range(0, parts.size()).map(free::first).toArray();
    List<String> drawn =
        Stream.concat(
                formulas.inputs.all().stream()
                    .filter(Inputs.Need::isShock)
                    .flatMap(need -> Stream.of(need.name(), need.name() + "[]")),
                subjects.types().stream().map(law -> "z"))
            .toList();
    for (int at = 0; at < parts.size(); at++) {
      String own = Messages.quote(free.blocks.get(at).name);
      Node feature = parts.get(at);
      if (!feature.hasSet()) {
        throw payoff.site.error(
            "no choice depends on " + own + ", so observed sets cannot tell it");
      }
      for (String name : new Split(drawn, atOne.top, false).inputsOf(feature)) {
        throw feature.site.error(
            own
                + " multiplies "
                + name.replace("[]", "")
                + ", which is drawn and not observed"
                + (name.equals("z")
                    ? "; give each agent its type"
                    : "; shocks must be added as they are")
                + ", or use moments");
      }
    }
    if (!subjects.hasShocks() || !found.get(0).hasSet()) {
      throw payoff.site.error(
          "observed sets need [shocks] that are added to the payoff, as in sum(e[i] for i in S); or"
              + " else give inequalities");
    }
  }

  /** Returns the features of some agents' sets. */
  Terms of(List<Agent> agents, Sets sets) {
    double[] types = sets.spread(Grids.vector(agents.size(), at -> agents.get(at).type));
    Function<Setting, Frame> frames =
        setting ->
            Agent.frame(setting, agents).withSets(sets).withTypes(Grids.each(sets.size()), types);
    Frame common = frames.apply(atOne);
    Terms terms = new Terms(sets.size());
    for (int at = 0; at < parts.size(); at++) {
      Block block = free.blocks.get(at);
      int first = firsts[at];
      if (block.axes.isEmpty()) {
        double[] values = common.numbers(parts.get(at));
        for (int set = 0; set < values.length; set++) {
          terms.add(set, first, values[set]);
        }
      } else {
        Tape.byRow(
            frames.apply(settings.get(at)),
            parts.get(at),
            (set, place, term) -> {
              int number = block.numberAt(place);
              if (number >= 0) {
                terms.add(set, first + number, term);
              }
            });
      }
    }
    return terms.sorted();
  }

  private InputException notLinear(Node piece) {
    return piece.site.error(
        "observed sets need a payoff that is linear in the free parameters, and this is not linear"
            + " in "
            + free.blocks.stream()
                .filter(piece::reads)
                .map(block -> block.name)
                .sorted()
                .collect(Collectors.joining(" and "))
            + REMEDY);
  }
}
