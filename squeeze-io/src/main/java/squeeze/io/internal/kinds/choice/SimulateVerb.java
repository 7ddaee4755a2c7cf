package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import squeeze.core.Solver;
import squeeze.internal.threads.Pipeline;
import squeeze.io.InputException;
import squeeze.io.Result;
import squeeze.io.Table;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Choices;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;
import squeeze.io.options.Options;

/** Reads or draws agents in batches, which all threads solve, and spools the answers in order. */
final class SimulateVerb {
  /**
   * A batch holds at most about this many costs, which is a millisecond's work on an easy model.
   */
  private static final int COSTS_IN_A_BATCH = 25_000;

  /** And this many rows in any frame of its outcomes. */
  private static final int ROWS_IN_A_BATCH = 100_000;

  /** So many batches wait for each thread, which keeps it busy while another reads or writes. */
  private static final int BATCHES_AHEAD = 16;

  private static final int SLOW_START = 128;

  private final Population population;
  private final AgentBatch.Layout layout;
  private final Simulation agents;
  private final Limits limits;
  private final Pipeline<AgentBatch> solving;
  private List<Agent> given = new ArrayList<>();
  private final long mostInABatch;
  private long submitted;
  private double nextReport = 0.1;

  private final Tally tally;
  private final AgentSpool spool;
  private boolean complete = true;

  private SimulateVerb(Population population, Simulation agents, Limits limits) {
    this.population = population;
    this.agents = agents;
    this.limits = limits;
    layout =
        new AgentBatch.Layout(
            population.model.labels(),
            population.repeats(),
            population.isWeighted(),
            agents.outcomes);
    tally = new Tally(layout.labels().size(), agents.outcomes.size, population.count > 0);
    int units = layout.labels().size();
    mostInABatch =
        (long)
            Math.min(
                COSTS_IN_A_BATCH / (units + 20.0), ROWS_IN_A_BATCH / agents.outcomes.rows(units));
    solving = new Pipeline<>(limits.threads);
    spool = new AgentSpool(layout);
  }

  static Task plan(ChoiceModel common, Call call) {
    Options options = call.options();
    Population population = new Population(common, call, Population.origin(call));
    if (population.count > Integer.MAX_VALUE) {
      throw new InputException(
          "--draws: one machine takes at most " + Integer.MAX_VALUE + "; run more on Spark");
    }
    Function<Limits, Solver> solver = population.model.solver(call);
    return limits ->
        new SimulateVerb(population, new Simulation(population.model, solver.apply(limits)), limits)
            .run(options.get(Option.CHOICES));
  }

  private Findings run(Optional<String> choices) {
    Table rows = layout.byCopy(spool, population.model);
    Optional<Table> table =
        choices.map(
            shape -> new ChoiceTable(rows, population.model.items.names, shape.equals("wide")));
    try (solving) {
      if (population.table.isEmpty()) {
        submitAll(population::drawn);
      } else {
        read(population.table.get());
      }
      while (complete && solving.size() > 0) {
        keep(solving.take());
      }
    }
    spool.finish();
    Findings findings =
        tally
            .findings(
                spool.size(),
                population.repeats() ? population.count : spool.size(),
                population.model,
                agents.outcomes)
            .table("agents", rows);
    table.ifPresent(own -> findings.table("choices", own));
    population.model.withProof(
        findings.restsOn(agents.chooser.promise()), Choices.common(agents.interactions));
    return complete
        ? findings.hideInText("agents", "proved", "gap")
        : findings.end(
            Result.Status.LIMIT,
            "stopped early, after "
                + spool.size()
                + (spool.size() == 1 ? " agent" : " agents")
                + "; those not proved give their gap");
  }

  /** Takes the agent of each draw, from 1. */
  private void submitAll(LongFunction<Agent> drawn) {
    for (long done = 0; done < population.count && complete; ) {
      long first = done + 1;
      int count = (int) Math.min(batchSize(), population.count - done);
      submit(count, at -> drawn.apply(first + at));
      done += count;
    }
  }

  /**
   * Batches start small, so that even a few hard agents are shared among the threads. They do not
   * depend on the number of threads, and so neither do the sums.
   */
  private long batchSize() {
    return 1 + Math.min(mostInABatch, submitted / SLOW_START);
  }

  private void read(AgentTable table) {
    table.forEachWhile(
        population.start,
        agent -> {
          if (population.count >= batchSize()) {
            flush();
            submitAll(draw -> population.drawn(agent, draw));
          } else if (given.add(agent)
              && given.size() * Math.max(1, population.count) >= batchSize()) {
            flush();
          }
          return complete;
        });
    flush();
  }

  private void flush() {
    List<Agent> own = given;
    int draws = (int) population.count;
    if (complete && !own.isEmpty()) {
      submit(
          own.size() * Math.max(1, draws),
          draws == 0 ? own::get : at -> population.drawn(own.get(at / draws), at % draws + 1L));
    }
    given = new ArrayList<>();
  }

  /**
   * If stopped, the agents before the first that was left out are kept, and at least one in all.
   */
  private void submit(int count, IntFunction<Agent> agent) {
    boolean isFirst = submitted == 0;
    submitted += count;
    solving.add(
        () -> {
          List<Agent> all = new ArrayList<>(count);
          boolean isLate = !isFirst && limits.stopped();
          for (int at = 0; at < (isLate ? 1 : count); at++) {
            all.add(agent.apply(at));
          }
          return new AgentBatch(
              all, agents.solve(all, () -> !isFirst && limits.stopped()), layout, population.count);
        });
    if (solving.size() > BATCHES_AHEAD * limits.threads) {
      keep(solving.take());
    }
  }

  private void keep(AgentBatch batch) {
    spool.add(batch);
    tally.add(batch.tally, batch.weightedValues);
    if (batch.endsAnAgent) {
      tally.endAgent();
    }
    complete &= batch.isComplete;
    if (limits.seconds() > nextReport) {
      nextReport = limits.seconds() + 0.1;
      limits.progress("%,d agents", spool.size());
    }
  }
}
