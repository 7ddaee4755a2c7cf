package squeeze.io.internal.population.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.language.Definition;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Inequalities;
import squeeze.io.internal.language.Node;
import squeeze.io.internal.language.Sets;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.language.Split;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.ChunkWork;
import squeeze.io.internal.population.Request;
import squeeze.io.internal.population.Shelf;
import squeeze.io.internal.population.Subjects;

/**
 * Sums each inequality's excess, and its square, over one chunk of the agents.
 *
 * <p>Where every excess is linear in the free numbers, it sums their coefficients and the products
 * of those instead. One pass then gives the means and the variances at all values.
 */
final class InequalityWork implements ChunkWork {
  /** The sums of the agents' weights and of their squares come first in an answer. */
  static final int HEAD = 2;

  /**
   * A block of agents has about this many rows in its largest frame, which keeps its arrays in the
   * processor's cache.
   */
  private static final double ROWS_IN_A_BLOCK = 16_384;

  /** All chunks' answers together have at most about this many numbers. */
  private static final double MOST_NUMBERS = 2e7;

  private static final int MOST_CHUNKS = 256;

  final List<Inequalities.Entry> entries;
  final boolean isLinear;

  /**
   * How many numbers an agent has for each inequality: its excess, or a constant and the
   * coefficients.
   */
  final int width;

  private final Subjects subjects;
  private final Free free;
  private final int blockSize;
  private final int chunks;

  /** What gives each of those numbers, if they are linear. */
  private final List<Column> columns = new ArrayList<>();

  private final Shelf<List<Column>> atValues = new Shelf<>(own -> 0);
  private final Shelf<double[][]> shifts = new Shelf<>(own -> 0);

  /**
   * The formulas of one such number, by the place of their excess, and where they are worked out.
   */
  private record Column(Setting setting, List<Definition> formulas) {}

  InequalityWork(ModelFile file, Subjects subjects, Free free) {
    this.subjects = subjects;
    this.free = free;
    Formulas formulas = subjects.formulas();
    List<Definition> excesses = formulas.inequalities.excesses();
    entries = formulas.inequalities.entries(formulas.at(formulas.given()));
    if (entries.isEmpty()) {
      throw file.error(Inequalities.KEY, "their conditions leave none");
    }
    if (subjects.types().isPresent()
        && excesses.stream().anyMatch(Node::hasType)
        && formulas.payoff().hasType()) {
      throw file.error(
          Inequalities.KEY,
          "the payoff has z, which is drawn and not observed; give each agent its type");
    }
    isLinear = split(excesses);
    width = isLinear ? 1 + free.size() : 1;
    if ((double) entries.size() * each() > MOST_NUMBERS / 2) {
      throw file.error(
          Inequalities.KEY, "these are too many for so many free numbers; give fewer of either");
    }
    double rows =
        excesses.stream()
            .mapToDouble(own -> own.rows(subjects.units()))
            .reduce(subjects.units(), Math::max);
    blockSize = (int) Math.max(1, ROWS_IN_A_BLOCK / rows);
    chunks =
        (int) Math.min(Math.min(blocks(), MOST_CHUNKS), MOST_NUMBERS / entries.size() / each());
  }

  /**
   * Finds the columns, and tells whether there are any. A label's coefficient is its block's part
   * with a 1 there, and 0 elsewhere.
   */
  private boolean split(List<Definition> excesses) {
    Formulas formulas = subjects.formulas();
    Setting atOne = formulas.at(free.among(Grids.filled(free.size(), 1)));
    Split split = new Split(free.keys(), atOne.top, false);
    List<List<Node>> parts = new ArrayList<>();
    for (Definition excess : excesses) {
      Optional<List<Node>> own = split.linear(excess.body);
      if (own.isEmpty()) {
        return false;
      }
      parts.add(own.get());
    }
    IntFunction<List<Definition>> ofBlock =
        block ->
            IntStream.range(0, parts.size())
                .mapToObj(at -> excesses.get(at).with(parts.get(at).get(block)))
                .toList();
    columns.add(new Column(atOne, ofBlock.apply(0)));
    columns.addAll(
        free.byNumber(
            (block, label) ->
                new Column(
                    block.axes.isEmpty()
                        ? atOne
                        : formulas.at(
                            block.set(
                                atOne.given, Grids.vector(block.size, at -> at == label ? 1 : 0))),
                    ofBlock.apply(1 + free.blocks.indexOf(block)))));
    return true;
  }

  /** Returns how many sums each inequality has. */
  int each() {
    return 3 * width + width * (width + 1) / 2;
  }

  /** Returns about how many multiplications a pass is worth. */
  double cost() {
    return 1e5 + 100.0 * ROWS_IN_A_BLOCK / blockSize * subjects.count();
  }

  private int blocks() {
    return (subjects.count() + blockSize - 1) / blockSize;
  }

  @Override
  public int chunks() {
    return chunks;
  }

  /**
   * For each inequality, the answer has the first agent's numbers, which the first chunk gives.
   * Those are taken off all others', so that no digits cancel. Then come the sums of what is left
   * under the weights and under their squares, and under those the products of each pair.
   */
  @Override
  public double[] answer(Request request, int chunk) {
    Formulas formulas = subjects.formulas();
    double[][] key = request.given.numbers();
    List<Column> own =
        isLinear
            ? columns
            : atValues.get(
                0,
                key,
                () ->
                    List.of(
                        new Column(formulas.at(request.given), formulas.inequalities.excesses())));
    double[][] shift = shifts.get(0, key, () -> numbers(own, 0, List.of(subjects.plain(0))));
    double[] sums = new double[HEAD + entries.size() * each()];
    for (int at = 0; chunk == 0 && at < entries.size() * width; at++) {
      sums[HEAD + at / width * each() + at % width] = shift[at % width][at / width];
    }
    for (int block = (int) ((long) chunk * blocks() / chunks);
        block < (chunk + 1L) * blocks() / chunks;
        block++) {
      if (subjects.isStopped()) {
        throw new CancellationException();
      }
      int first = block * blockSize;
      List<Agent> agents =
          IntStream.range(first, Math.min(subjects.count(), first + blockSize))
              .mapToObj(subjects::plain)
              .toList();
      double[][] numbers = numbers(own, first, agents);
      for (int agent = 0; agent < agents.size(); agent++) {
        add(agents.get(agent).weight, numbers, agent * entries.size(), shift, sums);
      }
    }
    return sums;
  }

  /** Returns, by column, the numbers of each of some agents' inequalities. */
  private double[][] numbers(List<Column> all, int first, List<Agent> agents) {
    Sets sets = subjects.observed(first, agents.size());
    Frame common = Agent.holding(all.get(0).setting, agents, sets);
    subjects.requireAllowed(first, agents, common);
    double[][] numbers = new double[all.size()][agents.size() * entries.size()];
    for (int column = 0; column < all.size(); column++) {
      Column own = all.get(column);
      Frame frame =
          own.setting.equals(common.setting) ? common : Agent.holding(own.setting, agents, sets);
      double[][] values = own.formulas.stream().map(frame::numbers).toArray(double[][]::new);
      for (int at = 0; at < entries.size(); at++) {
        Inequalities.Entry entry = entries.get(at);
        int size = own.formulas.get(entry.excess()).size();
        for (int agent = 0; agent < agents.size(); agent++) {
          double value = values[entry.excess()][agent * size + entry.place()];
          if (!Double.isFinite(value)) {
            throw agents
                .get(agent)
                .error(entry.words() + " is not a finite number" + subjects.formulas().blanks());
          }
          numbers[column][agent * entries.size() + at] = value;
        }
      }
    }
    return numbers;
  }

  private void add(double weight, double[][] numbers, int from, double[][] shift, double[] sums) {
    sums[0] += weight;
    sums[1] += weight * weight;

    double[] own = new double[width];
    for (int entry = 0, start = HEAD; entry < entries.size(); entry++, start += each()) {
      for (int a = 0, pair = start + 3 * width; a < width; pair += ++a) {
        own[a] = weight * (numbers[a][from + entry] - shift[a][entry]);
        sums[start + width + a] += own[a];
        sums[start + 2 * width + a] += weight * own[a];
        for (int b = 0; own[a] != 0 && b <= a; b++) {
          sums[pair + b] += own[a] * own[b];
        }
      }
    }
  }
}
