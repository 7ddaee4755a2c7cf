package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import squeeze.core.ItemSet;
import squeeze.internal.solve.Vectors;
import squeeze.internal.threads.Parallel;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.Result;
import squeeze.io.Table;
import squeeze.io.internal.kinds.choice.Payoff.Appraisal;
import squeeze.io.internal.language.Sets;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.LazyRows;
import squeeze.io.internal.output.result.NamedSet;
import squeeze.io.internal.output.result.SomeColumns;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.Task;

/**
 * Works out the payoffs and outcomes of sets that the user names, and the gain from switching each
 * unit. It searches for nothing.
 */
final class EvaluateVerb {
  /** A batch has about this many units in all its agents, and at most so many rows in any frame. */
  private static final int UNITS_IN_A_BATCH = 8192;

  private static final double ROWS_IN_A_BATCH = 1e6;

  private final Sample sample;
  private final ChoiceModel model;
  private final Outcomes outcomes;
  private final int units;
  private final int batchSize;
  private final List<Batch> batches = new ArrayList<>();

  /** Consecutive agents, what their sets come to, and each one's outcomes in turn. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Batch(List<Agent> agents, Appraisal appraisal, double[] outcomes) {}

  private EvaluateVerb(Sample sample) {
    this.sample = sample;
    model = sample.model;
    outcomes = new Outcomes(model);
    units = sample.units();
    double rows =
        Math.max(
            outcomes.rows(units),
            model.payoff.isPriced()
                ? 1
                : model.formulas().payoff().rows(model.items.labels.size()));
    batchSize =
        (int) Math.max(1, Math.min((double) UNITS_IN_A_BATCH / units, ROWS_IN_A_BATCH / rows));
  }

  static Task plan(ChoiceModel common, Call call) {
    if (Sample.setsOf(call).isEmpty()) {
      throw new InputException(
          "evaluate needs --sets FILE, with a column item, and for several sets a column agent");
    }
    Sample sample = new Sample(common, call, () -> false);
    if ((long) sample.count() * sample.units() > Integer.MAX_VALUE) {
      throw new InputException("--sets: agents times items may be at most 2 billion");
    }
    return limits -> new EvaluateVerb(sample).run(limits);
  }

  private Findings run(Limits limits) {
    Parallel.map(
            limits.threads,
            (sample.count() + batchSize - 1) / batchSize,
            at ->
                at > 0 && limits.stopped()
                    ? Optional.<Batch>empty()
                    : Optional.of(batch(at * batchSize)))
        .stream()
        .takeWhile(Optional::isPresent)
        .forEach(batch -> batches.add(batch.orElseThrow()));
    int count = Math.min(sample.count(), batches.size() * batchSize);
    Findings findings =
        means(count).leadWith("gains", gains(count)).leadWith("agents", agents(count));
    int[] barred = IntStream.range(0, count).filter(agent -> !isAllowed(agent)).toArray();
    if (barred.length > 0) {
      findings.warn(
          "the set of agent "
              + Messages.quote(sample.name(barred[0]))
              + " breaks a constraint or an item's status, or has no finite payoff"
              + (barred.length > 1 ? "; so it is with " + (barred.length - 1) + " more" : ""));
    }
    return count == sample.count()
        ? findings.end(Result.Status.PASSED, "")
        : findings.end(Result.Status.LIMIT, "stopped early, after " + count + " of the agents");
  }

  private Batch batch(int first) {
    int count = Math.min(batchSize, sample.count() - first);
    List<Agent> agents = IntStream.range(first, first + count).mapToObj(sample::plain).toList();
    agents.forEach(agent -> agent.requireType(model.payoff.typeRule()));
    Sets sets = sample.observed(first, count);
    return new Batch(
        agents,
        model.payoff.appraise(agents, sets, sample.solver()),
        outcomes.of(model, agents, sets));
  }

  private boolean isAllowed(int agent) {
    Appraisal own = batches.get(agent / batchSize).appraisal;
    return sample.keepsToStatus(agent)
        && !own.breaking().get(agent % batchSize)
        && Double.isFinite(own.values()[agent % batchSize]);
  }

  private Findings means(int count) {
    Tally tally = new Tally(units, outcomes.size, false);
    for (int agent = 0; agent < count; agent++) {
      Batch batch = batches.get(agent / batchSize);
      int at = agent % batchSize;
      int[] members = sample.observed(agent).toArray();
      tally.add(
          batch.agents.get(at).weight,
          batch.appraisal.values()[at],
          members,
          members.length,
          batch.outcomes,
          at * outcomes.size);
    }
    return new Means(Vectors.times(1 / tally.weight, tally.sums), new double[0])
        .findings(count, model, outcomes);
  }

  /**
   * Returns the table that {@code simulate} gives, with whether a set is allowed in place of what
   * is proved of it.
   */
  private Table agents(int count) {
    AgentBatch.Layout layout =
        new AgentBatch.Layout(model.labels(), false, sample.isWeighted(), outcomes);
    Table all =
        layout.byCopy(
            new LazyRows(layout.columns(), count, () -> agent -> row(agent, layout)), model);
    List<String> columns = new ArrayList<>(all.columns());
    int[] kept =
        IntStream.range(0, columns.size())
            .filter(at -> !columns.get(at).matches("gap|equilibrium"))
            .toArray();
    columns.set(columns.indexOf("proved"), columns.contains("allowed") ? "set_allowed" : "allowed");
    return new SomeColumns(all, Arrays.stream(kept).mapToObj(columns::get).toList(), kept);
  }

  private List<Object> row(int agent, AgentBatch.Layout layout) {
    Batch batch = batches.get(agent / batchSize);
    int at = agent % batchSize;
    Agent own = batch.agents.get(at);
    ItemSet set = sample.observed(agent);
    List<Object> row =
        new ArrayList<>(
            List.of(
                own.name,
                own.type,
                batch.appraisal.values()[at] + 0.0,
                (long) set.size(),
                new NamedSet(set, layout.labels()),
                isAllowed(agent),
                0.0));
    row.addAll(layout.hasWeight() ? List.of(own.weight) : List.of());
    Arrays.stream(outcomes.ofEachAgent)
        .forEach(place -> row.add(batch.outcomes[at * outcomes.size + place] + 0.0));
    return row;
  }

  private Table gains(int count) {
    List<String> labels = model.items.labels;
    List<String> columns = new ArrayList<>(List.of("agent", "item", "chosen", "gain", "allowed"));
    model.copies().ifPresent(names -> columns.add(1, model.copy()));
    return new LazyRows(
        columns,
        count * units,
        () ->
            place -> {
              int agent = place / units;
              int unit = place % units;
              Batch batch = batches.get(agent / batchSize);
              int at = place % (batchSize * units);
              String item = labels.get(unit % labels.size());
              double gain =
                  model.incomplete.contains(item) ? Double.NaN : batch.appraisal.gains()[at] + 0.0;
              boolean isAllowed =
                  !batch.appraisal.barred().get(at)
                      && gain > Double.NEGATIVE_INFINITY
                      && !batch.agents.get(agent % batchSize).traits.held.contains(unit);
              List<Object> row =
                  new ArrayList<>(
                      List.of(
                          sample.name(agent),
                          item,
                          sample.observed(agent).contains(unit),
                          gain,
                          isAllowed));
              model.copies().ifPresent(names -> row.add(1, names.get(unit / labels.size())));
              return row;
            });
  }
}
