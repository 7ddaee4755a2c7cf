package squeeze.io.internal.kinds.choice;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.ObjectiveException;
import squeeze.core.Solver;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.cluster.Cluster;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.language.Definition;
import squeeze.io.internal.language.Use;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.NamedSet;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Choices;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.Shipment;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;

/** {@code simulate} on a cluster, which reads the agents and keeps their answers where they lie. */
final class ClusterSimulation {
  private ClusterSimulation() {}

  /** A cluster reads the model's table of agents as if {@code --agents} named it. */
  static Task plan(ChoiceModel common, Call call) {
    if (call.options().has(Option.AGENTS) || !Population.hasTable(call)) {
      return withAgents(common, call);
    }
    if (!(call.file().table("agents").origin() instanceof Path path)
        || !call.file().keysUnder("agents").isEmpty()) {
      throw call.file()
          .error("agents", "on Spark, simulate takes only a plain file here, or --agents");
    }
    return withAgents(
        common,
        new Call(
            call.verb(), call.options().with(Option.AGENTS, path), call.file(), call.cluster()));
  }

  private static Task withAgents(ChoiceModel common, Call call) {
    if (call.options().has(Option.CHOICES)) {
      throw new InputException(
          "--choices does not apply on Spark, whose table of agents has each set as an array");
    }
    if (!call.options().has(Option.AGENTS)) {
      population(common, call, List.of());
    }
    Function<Limits, Solver> solver = common.solver(call);
    Options options = call.options().with(Option.NO_CHECK, true);
    ChoiceKind kind = common.kind;
    Use use = common.use;
    return limits -> {
      List<Simulation> local = new ArrayList<>();
      Cluster.Totals totals =
          call.cluster()
              .orElseThrow()
              .simulate(
                  call.options(),
                  header -> {
                    Population population = population(common, call, header);
                    local.add(new Simulation(population.model, solver.apply(limits)));
                    return new Cluster.Simulation(
                        columns(population, local.get(0).outcomes),
                        new Shipment<>(
                            call.file(),
                            file -> work(new ChoiceModel(kind, file, use), file, options, header)));
                  });
      Outcomes outcomes = local.get(0).outcomes;
      List<String> labels = common.labels();
      long draws = call.options().get(Option.DRAWS).orElse(0L);
      Tally tally = new Tally(labels.size(), outcomes.size, draws > 0);
      // In a game, the last sum is the weight of the cases that have an equilibrium.
      tally.weight =
          outcomes.players.isEmpty() ? totals.weight() : totals.sums().get(outcomes.size);
      tally.lacking = Math.max(0, totals.weight() - tally.weight);
      for (int at = 0; at < tally.sums.length - 1; at++) {
        int unit = at - 1 - outcomes.size;
        tally.sums[at] =
            at == 0
                ? totals.value()
                : unit < 0 ? totals.sums().get(at - 1) : totals.chosen().getOrDefault(unit, 0.0);
        tally.sums[tally.sums.length - 1] += unit < 0 ? 0 : tally.sums[at];
      }
      for (int at = 0; at < tally.squares.length; at++) {
        int place =
            at == 0
                ? 0
                : at == tally.sums.length - 1
                    ? 1
                    : at <= outcomes.size ? at + 1 : outcomes.size - at;
        List<Double> squares =
            totals
                .squares()
                .getOrDefault(
                    place, Collections.nCopies(2, totals.squares().isEmpty() ? Double.NaN : 0.0));
        tally.squares[at] = squares.get(0);
        tally.agentSquares[at] = squares.get(1);
      }
      Findings findings =
          tally
              .findings(totals.agents(), draws, common, outcomes)
              .scalar("parquet", totals.location());
      return common.withProof(
          findings.restsOn(local.get(0).chooser.promise()),
          totals.texts().size() == 1
              ? Interaction.valueOf(totals.texts().iterator().next().toUpperCase(Locale.ROOT))
              : Interaction.MIXED);
    };
  }

  private static Map<String, Cluster.Content> columns(Population population, Outcomes outcomes) {
    Map<String, Cluster.Content> more =
        new LinkedHashMap<>(
            population.repeats() ? Map.of("draw", Cluster.Content.WHOLE) : Map.of());
    more.putAll(population.isWeighted() ? Map.of("weight", Cluster.Content.WEIGHT) : Map.of());
    outcomes.all.forEach(
        outcome ->
            more.put(
                outcome.name, outcome.isArray() ? Cluster.Content.REALS : Cluster.Content.REAL));
    more.putAll(
        outcomes.players.isEmpty() ? Map.of() : Map.of("equilibrium", Cluster.Content.REAL));
    more.putAll(
        population.model.payoff.isProved()
            ? Map.of("interaction", Cluster.Content.TEXT)
            : Map.of());
    return more;
  }

  private static Population population(ChoiceModel common, Call call, List<String> header) {
    return new Population(
        common,
        call,
        header.isEmpty()
            ? Optional.empty()
            : Optional.of(call.file().table(new Rows(header), "agents")));
  }

  /**
   * Reads the model on another machine. A row of a table ends in its draw's number, and a drawn
   * agent's has only that.
   */
  private static Function<List<?>, Cluster.Choice> work(
      ChoiceModel common, ModelFile file, Options options, List<String> header) {
    Call call = new Call(Verb.SIMULATE, options, file, Optional.empty());
    Population population = population(common, call, header);
    ChoiceModel model = population.model;
    Simulation agents =
        new Simulation(
            model, model.solver(call).apply(new Limits(options, () -> false, line -> {})));
    List<String> labels = model.labels();
    return row -> {
      long draw = population.count == 0 ? 0 : (Long) row.get(row.size() - 1);
      Agent agent =
          population
              .table
              .map(
                  table -> {
                    Agent given = population.start.copy();
                    given.name = String.valueOf(row.get(table.key));
                    table.read(new Remote(row, header, given), given);
                    return draw == 0 ? given : population.drawn(given, draw);
                  })
              .orElseGet(() -> population.drawn(draw));
      try {
        Simulation.Answers choice = agents.solve(List.of(agent), () -> false);
        ItemSet set = choice.choices.sets.get(0);
        List<Object> more = new ArrayList<>(population.repeats() ? List.of(draw) : List.of());
        more.addAll(population.isWeighted() ? List.of(agent.weight) : List.of());
        int at = 0;
        for (Definition outcome : agents.outcomes.all) {
          more.add(
              outcome.isArray()
                  ? Arrays.stream(choice.outcomes, at, at + outcome.size()).boxed().toList()
                  : (Object) choice.outcomes[at]);
          at += outcome.size();
        }
        more.addAll(
            model.players().isEmpty()
                ? List.of()
                : List.of(choice.choices.lacking.isEmpty() ? 1.0 : 0.0));
        more.addAll(
            model.payoff.isProved()
                ? List.of(Choices.common(agents.interactions).name().toLowerCase(Locale.ROOT))
                : List.of());
        return new Cluster.Choice(
            agent.name, agent.type, choice.choices.values[0], new NamedSet(set, labels), set, more);
      } catch (ObjectiveException e) {
        throw common.kind.explain(e, file);
      }
    };
  }

  private record Remote(List<?> cells, List<String> header, Agent agent) implements AgentTable.Row {
    @Override
    public String text(int column) {
      return Names.trim(Names.ofCell(cells.get(column)));
    }

    @Override
    public double plain(int column) {
      return cells.get(column) instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    @Override
    public double number(int column, Rule rule) {
      return rule.accepts(plain(column))
          ? plain(column)
          : rule.parse(text(column), "agent " + Messages.quote(agent.name));
    }

    @Override
    public InputException error(int column, String problem) {
      return agent.error("column " + Messages.quote(header.get(column)) + ": " + problem);
    }
  }
}
