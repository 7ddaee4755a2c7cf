package squeeze.io.internal.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.Promise;
import squeeze.core.internal.Parallel;
import squeeze.io.Result;
import squeeze.io.internal.Messages;
import squeeze.io.internal.Session;
import squeeze.io.internal.input.Rule;
import squeeze.io.internal.input.TableFile;
import squeeze.io.internal.output.Findings;
import squeeze.models.internal.Grids;

/**
 * Reads or draws agents a round at a time, solves each round on all threads, and spools the
 * answers.
 */
final class SimulateVerb {
  /** Threads wait for each other after a round, which holds about this many costs. */
  private static final int COSTS_IN_A_ROUND = 2_000_000;

  /** A round goes in so many batches for each thread, so that all end at nearly the same time. */
  private static final int BATCHES_A_THREAD = 64;

  /** Repeats are looked for among this many names, which bounds the memory. */
  private static final int NAMES_KEPT = 200_000;

  private final ChoiceModel model;
  private final Session session;
  private final List<String> names = new ArrayList<>();
  private final List<double[]> given = new ArrayList<>();
  private final int round;
  private final long[] chosen;
  private final AgentSpool spool;
  private Optional<Promise> promise = Optional.empty();
  private double totalValue;
  private boolean complete = true;

  SimulateVerb(ChoiceModel model, Session session) {
    this.model = model;
    this.session = session;
    chosen = new long[model.labels.size()];
    round = Math.max(4 * session.threads, COSTS_IN_A_ROUND / (chosen.length + 20));
    spool = new AgentSpool(model.labels);
  }

  Findings run() {
    Optional<Long> draws = session.request.whole("draws", 1, Integer.MAX_VALUE);
    Optional<String> file = session.request.option("agents");
    Agents.requireSource(model);
    if (file.isPresent()) {
      read(model.file.table(Messages.path(file.get(), "--agents"), "agents"));
    } else {
      draw(draws.orElseThrow());
    }
    spool.finish();
    Findings findings =
        new Findings(Result.Status.OPTIMAL)
            .scalar("count", spool.size())
            .scalar("mean_value", totalValue / spool.size())
            .scalar("mean_size", (double) Arrays.stream(chosen).sum() / spool.size());
    PolicyTables.addShares(
        findings,
        model.labels,
        Grids.vector(chosen.length, item -> (double) chosen[item] / spool.size()));
    findings.table("agents", spool).restsOn(promise);
    return complete
        ? findings.hideInText("agents", "proved", "gap")
        : findings.end(
            Result.Status.LIMIT,
            "stopped early, after " + spool.size() + " agents; those not proved give their gap");
  }

  private Agents begin() {
    Agents agents = new Agents(model);
    promise = agents.promise();
    return agents;
  }

  private void draw(long count) {
    Agents agents = begin();
    for (long done = 0; done < count && complete; done += round) {
      long first = done + 1;
      solve(
          agents,
          (int) Math.min(round, count - done),
          at -> Long.toString(first + at),
          at -> agents.draw(first + at));
    }
  }

  private void read(TableFile.Spec spec) {
    List<String> columns = Stream.concat(Stream.of("type"), model.items.all().stream()).toList();
    TableFile table = spec.stream(Stream.concat(Stream.of("agent"), columns.stream()).toList());
    int key = table.requireKey("agent");
    int[] places = columns.stream().mapToInt(table::find).toArray();
    List<String> ignored =
        IntStream.range(0, table.header().size())
            .filter(
                at ->
                    at != key
                        && !table.isIndex(at)
                        && Arrays.stream(places).noneMatch(place -> place == at))
            .mapToObj(table.header()::get)
            .filter(name -> !name.isEmpty())
            .toList();
    if (Arrays.stream(places).allMatch(place -> place < 0)) {
      throw table.headerError("there is no column \"type\", nor one for any item's fixed cost");
    }
    ignored.forEach(
        name ->
            session.warn(
                table.name
                    + ": the column "
                    + Messages.quote(name)
                    + " is no item, and is ignored"));
    Rule typeRule = model.typeRule();
    Rule costRule = Rule.FINITE.orInfinite();
    Map<String, Long> lines = new HashMap<>();
    Agents agents = begin();
    table.forEachWhile(
        row -> {
          String name = row.name(key);
          Long earlier =
              lines.size() < NAMES_KEPT ? lines.putIfAbsent(name, row.line()) : lines.get(name);
          if (earlier != null) {
            throw row.error(
                key, "agent " + Messages.quote(name) + " is already on line " + earlier);
          }
          double[] agent = agents.defaults();
          for (int at = 0; at < agent.length; at++) {
            if (places[at] >= 0) {
              agent[at] = row.number(places[at], at == 0 ? typeRule : costRule);
            }
          }
          names.add(name);
          given.add(agent);
          if (given.size() == round) {
            flush(agents);
          }
          return complete;
        });
    if (lines.isEmpty()) {
      throw table.headerError("there are no rows below the header");
    }
    flush(agents);
  }

  private void flush(Agents agents) {
    if (complete) {
      solve(agents, given.size(), names::get, given::get);
    }
    names.clear();
    given.clear();
  }

  /**
   * If stopped, it keeps the agents before the first that was left out, and at least one in all.
   */
  private void solve(
      Agents agents, int count, IntFunction<String> name, IntFunction<double[]> agent) {
    int size = Math.max(1, count / (BATCHES_A_THREAD * session.threads));
    List<AgentBatch> batches =
        Parallel.map(
            session.threads,
            (count + size - 1) / size,
            number -> {
              int first = number * size;
              AgentBatch batch = new AgentBatch(Math.min(size, count - first), chosen.length);
              for (int at = first; !batch.isFull(); at++) {
                if (spool.size() + at > 0 && session.stopped()) {
                  break;
                }
                String own = name.apply(at);
                batch.add(own, agents.solve(own, agent.apply(at)));
              }
              return batch;
            });
    for (AgentBatch batch : batches) {
      keep(batch);
      if (!batch.isFull()) {
        break;
      }
    }
    session.progress("%,d agents", spool.size());
  }

  private void keep(AgentBatch batch) {
    spool.add(batch);
    for (int at = 0; at < batch.size; at++) {
      totalValue += batch.values[at];
    }
    for (int item = 0; item < chosen.length; item++) {
      chosen[item] += batch.chosen[item];
    }
    complete &= batch.proved && batch.isFull();
  }
}
