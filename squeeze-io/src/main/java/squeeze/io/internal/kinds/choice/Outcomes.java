package squeeze.io.internal.kinds.choice;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.ItemSet;
import squeeze.core.Policy;
import squeeze.io.Messages;
import squeeze.io.internal.language.Definition;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Ledger;
import squeeze.io.internal.language.Sets;
import squeeze.io.internal.language.Stretches;
import squeeze.io.internal.language.TypeLaw;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.run.Limits;

/** The numbers of {@code [outcomes]}, laid end to end in the order in which they are reported. */
final class Outcomes {
  /** Between types this close, in standard draws, a comparison is taken to change at most once. */
  private static final double STRETCH = 0.125;

  final List<String> scalars;
  final int size;
  final List<Definition> all;

  /** The players of a game, whose payoffs and sizes come last; or none. */
  final List<String> players;

  /** The same of periods; and the outcomes that are one number in each, and then the payoff. */
  final List<String> periods;

  final List<String> byPeriod;

  /**
   * The places of those that are one number, and then of the players' payoffs, or of all that are
   * by period.
   */
  final int[] ofEachAgent;

  private final List<Definition> written;

  Outcomes(ChoiceModel model) {
    all = model.formulas == null ? List.of() : model.formulas.reported();
    written = all.subList(0, model.outcomes().size());
    players = model.players().map(own -> own.names.all()).orElse(List.of());
    scalars =
        all.stream().filter(outcome -> !outcome.isArray()).map(outcome -> outcome.name).toList();
    size = all.stream().mapToInt(Definition::size).sum();
    periods = model.horizon().map(own -> own.names.all()).orElse(List.of());
    List<Definition> ofEach = all.stream().filter(Definition::isOneOfEach).toList();
    byPeriod =
        periods.isEmpty() ? List.of() : ofEach.stream().map(outcome -> outcome.name).toList();
    ofEachAgent =
        Stream.concat(all.stream().filter(outcome -> !outcome.isArray()), ofEach.stream())
            .flatMapToInt(this::places)
            .toArray();
  }

  private IntStream places(Definition outcome) {
    int first = all.subList(0, all.indexOf(outcome)).stream().mapToInt(Definition::size).sum();
    return IntStream.range(first, first + outcome.size());
  }

  /**
   * Returns the place of a player's or a period's payoff. That of its size is as many further as
   * there are of them.
   */
  int payoffOf(int player) {
    return size - 2 * (players.size() + periods.size()) + player;
  }

  private double[] joined(Function<Definition, double[]> each) {
    double[] numbers = new double[size];
    int at = 0;
    for (Definition outcome : all) {
      System.arraycopy(each.apply(outcome), 0, numbers, at, outcome.size());
      at += outcome.size();
    }
    return numbers;
  }

  /** Returns those of a frame's one agent. */
  double[] of(Frame agent, ItemSet set, double type) {
    return joined(agent.withSet(set).withType(type)::numbers);
  }

  /** Returns those of each agent who has made a choice, one agent after another. */
  double[] of(ChoiceModel model, List<Agent> agents, Sets sets) {
    double[] numbers = new double[sets.size() * size];
    if (numbers.length > 0) {
      List<Agent> chosen = agents.subList(0, sets.size());
      Frame frame = Agent.typed(Agent.frame(model.setting(), chosen).withSets(sets), chosen);
      int first = 0;
      for (Definition outcome : all) {
        double[] own = frame.numbers(outcome);
        int width = outcome.size();
        for (int agent = 0; agent < chosen.size(); agent++) {
          System.arraycopy(own, agent * width, numbers, agent * size + first, width);
        }
        first += width;
      }
    }
    return numbers;
  }

  /** Returns the most rows that one agent takes in any frame. */
  double rows(int units) {
    return all.stream().mapToDouble(outcome -> outcome.rows(units)).reduce(1, Math::max);
  }

  /** Returns their means over the types of a frame's one agent, who follows a policy. */
  double[] means(Frame agent, Policy policy, TypeLaw types) {
    double[] means = new double[size];
    for (Policy.Interval interval : policy.intervals()) {
      Frame set = agent.withSet(interval.set());
      Stretches stretches =
          Stretches.of(
                  types,
                  new double[] {types.drawOf(interval.from())},
                  new double[] {types.drawOf(interval.to())})
              .noWiderThan(STRETCH);
      double[] part =
          joined(outcome -> stretches.total(outcome, set, new double[] {1}, Ledger.COMMON));
      Arrays.setAll(means, at -> means[at] + part[at]);
    }
    return means;
  }

  /** Adds those that can be worked out for the model's own agent in the time that is left. */
  void addInTime(
      Findings findings,
      String column,
      Frame agent,
      Limits limits,
      Function<Frame, double[]> work) {
    try {
      add(findings, column, work.apply(agent.watchedBy(limits::requireTime)));
    } catch (CancellationException stopped) {
      findings.lacks("the outcomes");
    }
  }

  /** Adds them as a table, if there are any. */
  Findings add(Findings findings, String column, double[] numbers) {
    Rows table = Rows.of("outcome", "label", column);
    for (Definition outcome : written) {
      for (int at = 0; at < outcome.size(); at++) {
        double number = numbers[(int) table.size()];
        if (Double.isNaN(number)) {
          findings.warn(
              "the outcome "
                  + Messages.quote(outcome.name)
                  + " is undefined for some agent, as 0 / 0 is");
        }
        table.add(outcome.name, outcome.label(at), number);
      }
    }
    return written.isEmpty()
        ? findings
        : scalars.size() == written.size()
            ? findings.table("outcomes", table).hideInText("outcomes", "label")
            : findings.table("outcomes", table);
  }
}
