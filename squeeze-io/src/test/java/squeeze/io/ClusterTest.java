package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static squeeze.io.Folder.cells;
import static squeeze.io.Folder.column;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import squeeze.io.cluster.Cluster;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.models.internal.location.Totals;

/**
 * What a cluster is handed survives serialisation, needs no shared files, and gives one machine's
 * answers.
 */
class ClusterTest implements Cluster {
  private Folder folder;
  private List<String> header = List.of("us", "Agent", "type");
  private List<List<?>> table = List.of(List.of("inf", "a", 0.001), List.of(0.5, "b", "2"));
  private final List<Choice> choices = new ArrayList<>();

  @BeforeEach
  void writeModels(@TempDir Path path) {
    folder = new Folder(path);
  }

  @SuppressWarnings({"unchecked", "BanSerializableRead"})
  private <T> T elsewhere(Parcel<T> parcel) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(parcel);
      }
      folder.write("items.csv", "spoilt").write("ces.toml", "spoilt");
      return ((Parcel<T>)
              new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject())
          .open();
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public void sweep(
      Parcel<IntFunction<String>> work,
      List<Integer> points,
      BooleanSupplier stopped,
      BiConsumer<Integer, String> done) {
    IntFunction<String> run = elsewhere(work);
    points.forEach(point -> done.accept(point, run.apply(point)));
  }

  @Override
  public BiFunction<Serializable, int[], List<double[]>> share(
      Options options, Parcel<BiFunction<Serializable, Integer, double[]>> work) {
    BiFunction<Serializable, Integer, double[]> there = elsewhere(work);
    return (request, chunks) ->
        Arrays.stream(chunks).mapToObj(chunk -> there.apply(request, chunk)).toList();
  }

  @Override
  public Totals simulate(Options options, Function<List<String>, Simulation> work) {
    List<List<?>> given = options.has(Option.AGENTS) ? table : List.of(List.of());
    Stream<List<?>> rows =
        !options.has(Option.DRAWS)
            ? given.stream()
            : given.stream()
                .flatMap(
                    row ->
                        LongStream.rangeClosed(1, options.get(Option.DRAWS).orElseThrow())
                            .mapToObj(
                                draw -> Stream.concat(row.stream(), Stream.of(draw)).toList()));
    Simulation simulation = work.apply(options.has(Option.AGENTS) ? header : List.of());
    rows.map(elsewhere(simulation.work())).forEach(choices::add);
    List<Content> contents = List.copyOf(simulation.more().values());
    ToDoubleFunction<Choice> weight =
        choice ->
            contents.contains(Content.WEIGHT)
                ? (double) choice.more().get(contents.indexOf(Content.WEIGHT))
                : 1;
    Map<Integer, Double> chosen = new HashMap<>();
    Map<Integer, Double> sums = new TreeMap<>();
    Set<String> texts = new HashSet<>();
    for (Choice choice : choices) {
      choice.units().stream()
          .forEach(unit -> chosen.merge(unit, weight.applyAsDouble(choice), Double::sum));
      List<?> reals =
          IntStream.range(0, contents.size())
              .boxed()
              .flatMap(
                  at ->
                      contents.get(at) == Content.REALS
                          ? ((List<?>) choice.more().get(at)).stream()
                          : contents.get(at) == Content.REAL
                              ? Stream.of(choice.more().get(at))
                              : Stream.empty())
              .toList();
      IntStream.range(0, reals.size())
          .forEach(
              at ->
                  sums.merge(
                      at, weight.applyAsDouble(choice) * (double) reals.get(at), Double::sum));
      choice.more().stream()
          .filter(String.class::isInstance)
          .forEach(text -> texts.add((String) text));
    }
    return new Totals(
        choices.size(),
        choices.stream().mapToDouble(weight).sum(),
        choices.stream().mapToDouble(choice -> weight.applyAsDouble(choice) * choice.value()).sum(),
        chosen,
        List.copyOf(sums.values()),
        texts,
        "nowhere");
  }

  @Test
  void aSweep() {
    Job job =
        folder.job(
            "sweep",
            "ces.toml",
            "verb",
            "policy",
            "vary",
            "exponent=-1,0.5,2",
            "set",
            "type_exponent=2");
    Object local = cells(job.run());
    assertThat(cells(job.withCluster(this).run())).isEqualTo(local);
    assertThat(folder.path.resolve("items.csv")).hasContent("spoilt");
  }

  @ParameterizedTest
  @CsvSource({"draws, 50", "agents, agents.csv"})
  void aSimulation(String option, String value) {
    folder
        .write("agents.csv", "us,Agent,type\ninf,a,0.001\n0.5,b,2\n")
        .write("ces.toml", Folder.CES + "[fixed_costs]\ndistribution = \"pareto\"\nshape = 0.3\n");
    Job job = folder.job("simulate", "ces.toml", option, value);
    Result local = job.run();
    assertThat(column(job.withCluster(this).with(Option.PARTITIONS, 2L).run(), "shares", "share"))
        .isEqualTo(column(local, "shares", "share"));
    assertThat(choices.stream().<Object>map(Choice::value))
        .isEqualTo(column(local, "agents", "value"));
    assertThat(choices.stream().<Object>map(Choice::set)).isEqualTo(column(local, "agents", "set"));
  }

  @Test
  void aFormulaWithWeightsOutcomesAndDraws() {
    header = List.of("agent", "edge", "weight", "A");
    table = List.of(List.of("small", 2.0, "3", "in"), List.of("large", "4", 1.0, "free"));
    folder
        .write(
            "f.toml",
            FormulaAgentsTest.MODEL + "[fixed_costs]\ndistribution = 'pareto'\nshape = 2\n")
        .write("items.csv", "item,fixed_cost\nA,1\nB,3\n")
        .write("bonus.csv", "agent,item,bonus\nsmall,B,0.5\n")
        .write("agents.csv", "agent,edge,weight,A\nsmall,2,3,in\nlarge,4,1,free\n");
    Job job = folder.job("simulate", "f.toml", "agents", "agents.csv", "draws", "20");
    Result here = job.run();
    Result there = job.withCluster(this).run();
    assertThat(choices.stream().map(Choice::value).toList())
        .isEqualTo(Folder.column(here, "agents", "value"));
    assertThat(Folder.numbers(there, "outcomes", "mean"))
        .containsExactly(Folder.numbers(here, "outcomes", "mean"), within(1e-12));
    assertThat(there.scalars()).containsEntry("interaction", here.scalars().get("interaction"));
  }

  @Test
  void anEstimation() {
    folder.write(
        "f.toml",
        """
        model = "formula"
        items = "items.csv"
        payoff = "sum(z - level * exp(e[i]) for i in S)"
        parameters.level = 1
        shocks.e = { distribution = "normal", per = "items" }
        types = { distribution = "pareto", shape = 3 }
        estimate = { free = ["level"], moments = ["mean(j in S) == 0.3 for j in items"] }
        """);
    Job job = folder.job("estimate", "f.toml", "draws", "200");
    Map<String, List<List<Object>>> here = Folder.cells(job.run());
    assertThat(Folder.cells(job.withCluster(this).run())).isEqualTo(here);
  }

  @Test
  void aComparisonOverDraws() {
    folder
        .write("items.csv", "item,fixed_cost\nA,1\nB,3\n")
        .write(
            "f.toml",
            """
            model = 'formula'
            items = 'items.csv'
            payoff = 'z * sum(1 for i in S)^1.5 - sum(fixed_cost[i] + e[i] for i in S)'
            shocks.e = { distribution = 'normal', per = 'items' }
            types = { distribution = 'pareto', shape = 3 }
            scenarios.dearer = [{ change = 'fixed_cost', scale = 2 }]
            """);
    Job job = folder.job("compare", "f.toml", "scenario", "dearer", "draws", "200");
    Object local = cells(job.run());
    assertThat(cells(job.withCluster(this).run())).isEqualTo(local);
  }

  @ParameterizedTest
  @ValueSource(strings = {"solve", "compare", "calibrate", "simulate"})
  void anEquilibriumOverDraws(String verb) {
    String model =
        EquilibriumTest.MELITZ
            .replace("fixed_cost[i] for", "fixed_cost[i] * exp(e) for")
            .replace(
                "[parameters]",
                """
                kept = 'mean(baseline(profit) * (profit > 0))'
                [shocks]
                e.distribution = 'normal'
                [parameters]\
                """);
    folder
        .write("home.csv", "item,size,fixed_cost\nH,1,2\n")
        .write("m.toml", model + "[calibrate]\nfree = ['size']\ntargets = ['demand == 2']");
    Job plain = folder.job(verb, "m.toml", "draws", "64");
    Job job = verb.equals("compare") ? plain.with("scenario", "dear") : plain;
    Map<String, List<List<Object>>> here = Folder.cells(job.run());
    Result spread = job.withCluster(this).run();
    assertThat(Folder.cells(spread))
        .containsEntry("unknowns", here.get("unknowns"))
        .containsKey("shares");
    assertThat(Folder.cells(spread).get("aggregates")).isEqualTo(here.get("aggregates"));
    assertThat(Folder.numbers(spread, "shares", "share"))
        .containsExactly((double) here.get("shares").get(0).get(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"simulate", "compare", "estimate"})
  void aGameOverDraws(String verb) {
    folder
        .write("items.csv", "item\nA\nB\n")
        .write("players.csv", "player,rivalry\nRed,-1\nBlue,-0.5\n")
        .write(
            "g.toml",
"""
model = 'formula'
items = 'items.csv'
players = 'players.csv'
payoff = 'sum(0.5 + e[player, i] + rivalry[player] * sum(i in S[q] for q in rivals) for i in S)'
shocks.e = { distribution = 'normal', per = ['players', 'items'] }
scenarios.alone = [{ remove = 'Red' }]
estimate = { free = ['rivalry'], moments = 'mean(sum(1 for i in S[p])) == 1.1 for p in players' }
""");
    Job plain = folder.job(verb, "g.toml", "draws", "320");
    Job job = verb.equals("compare") ? plain.with("scenario", "alone") : plain;
    String table = verb.equals("estimate") ? "estimates" : "players";
    String column = verb.equals("estimate") ? "estimate" : "mean_value";
    double[] here = Folder.numbers(job.run(), table, column);
    assertThat(Folder.numbers(job.withCluster(this).run(), table, column))
        .containsExactly(here, within(1e-12));
  }
}
