package squeeze.io.internal.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.internal.Parallel;
import squeeze.io.Result;
import squeeze.io.internal.Messages;
import squeeze.io.internal.Session;
import squeeze.io.internal.input.Rule;
import squeeze.io.internal.input.TableFile;
import squeeze.io.internal.output.Findings;
import squeeze.models.internal.Grids;

/**
 * Reads or draws agents a batch at a time, solves each batch on all threads, and spools the
 * answers.
 */
final class SimulateVerb {
  private static final int BATCH = 4096;

  /** Repeats are looked for among this many names, which bounds the memory. */
  private static final int NAMES_KEPT = 200_000;

  private final ChoiceModel model;
  private final Session session;
  private final List<String> names = new ArrayList<>();
  private final List<Supplier<double[]>> batch = new ArrayList<>();
  private final long[] chosen;
  private final AgentSpool spool;
  private double totalValue;
  private boolean complete = true;

  SimulateVerb(ChoiceModel model, Session session) {
    this.model = model;
    this.session = session;
    chosen = new long[model.labels.size()];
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
    findings.table("agents", spool);
    return complete
        ? findings.hideInText("agents", "proved", "gap")
        : findings.end(
            Result.Status.LIMIT,
            "stopped early, after " + spool.size() + " agents; those not proved give their gap");
  }

  private void draw(long count) {
    Agents agents = new Agents(model);
    for (long agent = 1; agent <= count && complete; agent++) {
      long number = agent;
      submit(agents, Long.toString(agent), () -> agents.draw(number));
    }
    flush(agents);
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
    Agents agents = new Agents(model);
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
          Arrays.setAll(
              agent,
              at ->
                  places[at] < 0
                      ? agent[at]
                      : row.number(places[at], at == 0 ? typeRule : costRule));
          submit(agents, name, () -> agent);
          return complete;
        });
    if (lines.isEmpty()) {
      throw table.headerError("there are no rows below the header");
    }
    flush(agents);
  }

  private void submit(Agents agents, String name, Supplier<double[]> agent) {
    if (batch.size() == BATCH) {
      flush(agents);
    }
    names.add(name);
    batch.add(agent);
  }

  private void flush(Agents agents) {
    List<Optional<Agents.Choice>> choices =
        Parallel.map(
            session.threads,
            complete ? batch.size() : 0,
            at ->
                session.stopped() && spool.size() + at > 0
                    ? Optional.empty()
                    : Optional.of(agents.solve(names.get(at), batch.get(at).get())));
    for (int at = 0; at < choices.size() && choices.get(at).isPresent(); at++) {
      Agents.Choice choice = choices.get(at).get();
      spool.add(names.get(at), choice);
      totalValue += choice.value();
      for (int item : choice.set().toArray()) {
        chosen[item]++;
      }
    }
    complete &= choices.stream().allMatch(choice -> choice.isPresent() && choice.get().proved());
    names.clear();
    batch.clear();
    session.progress("%,d agents", spool.size());
  }
}
