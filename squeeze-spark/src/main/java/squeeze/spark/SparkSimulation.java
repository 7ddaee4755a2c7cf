package squeeze.spark;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.explode;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterators;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import squeeze.io.InputException;
import squeeze.io.Result;
import squeeze.io.internal.Messages;
import squeeze.io.internal.Request;
import squeeze.io.internal.Session;
import squeeze.io.internal.choice.Agents;
import squeeze.io.internal.choice.PolicyTables;
import squeeze.io.internal.input.Names;
import squeeze.io.internal.input.Rule;
import squeeze.io.internal.output.Findings;

/**
 * Solves each partition of agents where it lies, writes their choices as Parquet, and returns the
 * shares.
 */
final class SparkSimulation {
  private static final Set<String> OPTIONS =
      Set.of(
          "agents",
          "draws",
          "seed",
          "method",
          "objective",
          "no-check",
          "set",
          "out",
          "parquet",
          "partitions");
  private static final StructType CHOICE =
      StructType.fromDDL(
          "agent string, type double, value double, size int, `set` array<string>, units"
              + " array<int>");

  private final Session session;
  private final Agents agents;
  private final Optional<Long> draws;
  private final String destination;

  SparkSimulation(Session session) {
    this.session = session;
    Request request = session.request;
    request.options().keySet().stream()
        .filter(option -> !OPTIONS.contains(option))
        .findFirst()
        .ifPresent(
            option -> {
              throw new InputException("--" + option + " does not apply to simulate on Spark");
            });
    draws = request.whole("draws", 1, Long.MAX_VALUE / 10);
    agents = Agents.of(session);
    destination =
        request
            .option("parquet")
            .or(
                () ->
                    request
                        .option("out")
                        .map(out -> Path.of(out, "agents.parquet").toAbsolutePath().toString()))
            .orElseThrow(
                () ->
                    new InputException(
                        "simulate on Spark needs --out DIR or --parquet LOCATION for the agents'"
                            + " choices"));
  }

  Findings run(SparkSession spark) {
    Broadcast<Parcel> parcel =
        JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(new Parcel(session));
    Optional<Integer> partitions =
        session.request.whole("partitions", 1, 1_000_000).map(Long::intValue);
    Dataset<Row> choices;
    try {
      Dataset<Row> table =
          draws.isPresent()
              ? spark
                  .range(
                      1,
                      draws.get() + 1,
                      1,
                      partitions.orElse(4 * spark.sparkContext().defaultParallelism()))
                  .toDF()
              : read(spark, partitions);
      int[] places = draws.isPresent() ? new int[0] : places(List.of(table.columns()));
      table
          .mapPartitions(
              (MapPartitionsFunction<Row, Row>) rows -> solve(parcel.value(), places, rows),
              Encoders.row(CHOICE))
          .write()
          .parquet(destination);
      choices = spark.read().parquet(destination);
    } catch (Exception e) { // Spark does not declare it.
      if (e instanceof AnalysisException) {
        throw new InputException(String.valueOf(e.getMessage()).lines().findFirst().orElse(""), e);
      }
      throw e;
    }
    Row totals = choices.agg(count("agent"), avg("value"), avg("size")).first();
    if (totals.getLong(0) == 0) {
      throw new InputException("--agents: the table has no rows");
    }
    double[] shares = new double[agents.labels().size()];
    choices
        .select(explode(col("units")).as("unit"))
        .groupBy("unit")
        .count()
        .collectAsList()
        .forEach(row -> shares[row.getInt(0)] = (double) row.getLong(1) / totals.getLong(0));
    Findings findings =
        new Findings(Result.Status.OPTIMAL)
            .scalar("count", totals.getLong(0))
            .scalar("mean_value", totals.getDouble(1))
            .scalar("mean_size", totals.getDouble(2))
            .scalar("parquet", destination)
            .restsOn(agents.promise());
    PolicyTables.addShares(findings, agents.labels(), shares);
    return findings;
  }

  private Dataset<Row> read(SparkSession spark, Optional<Integer> partitions) {
    String location = session.request.option("agents").orElseThrow();
    Dataset<Row> table =
        location.toLowerCase(Locale.ROOT).matches(".*\\.csv(\\.gz)?/?")
            ? spark
                .read()
                .option("header", true)
                .option("escape", "\"")
                .option("mode", "FAILFAST")
                .csv(location)
            : spark.read().parquet(location);
    return partitions.map(count -> table.repartition(count)).orElse(table);
  }

  /**
   * Returns the columns of the name, the type and each item's fixed cost; -1 where there is none.
   */
  private int[] places(List<String> header) {
    List<String> folded = header.stream().map(Names::foldHeader).toList();
    int[] places =
        Stream.concat(Stream.of("agent", "type"), agents.items().stream())
            .map(Names::foldHeader)
            .mapToInt(folded::indexOf)
            .toArray();
    if (places[0] < 0 || Arrays.stream(places).skip(1).allMatch(place -> place < 0)) {
      throw new InputException(
          "--agents: the table needs a column \"agent\", and one for the type or for some item's"
              + " fixed cost");
    }
    IntStream.range(0, header.size())
        .filter(at -> Arrays.stream(places).noneMatch(place -> place == at))
        .forEach(
            at ->
                session.warn(
                    "the column "
                        + Messages.quote(header.get(at))
                        + " is no item, and is ignored"));
    return places;
  }

  private static Iterator<Row> solve(Parcel parcel, int[] places, Iterator<Row> rows) {
    Agents agents = Agents.of(new Session(parcel.request().with("no-check", "true")));
    return StreamSupport.stream(Spliterators.spliteratorUnknownSize(rows, 0), false)
        .map(
            row -> {
              String name = String.valueOf(row.get(places.length == 0 ? 0 : places[0]));
              double[] agent = places.length == 0 ? agents.draw(row.getLong(0)) : agents.defaults();
              for (int at = 1; at < places.length; at++) {
                if (places[at] >= 0) {
                  agent[at - 1] = number(row.get(places[at]), name);
                }
              }
              Agents.Choice choice = agents.solve(name, agent);
              return RowFactory.create(
                  name,
                  choice.type(),
                  choice.value(),
                  choice.set().size(),
                  agents.names(choice.set()).toArray(String[]::new),
                  choice.set().stream().boxed().toArray(Integer[]::new));
            })
        .iterator();
  }

  private static double number(@Nullable Object cell, String agent) {
    return cell instanceof Number number
        ? number.doubleValue()
        : Rule.FINITE
            .orInfinite()
            .parse(cell == null ? "" : cell.toString(), "agent " + Messages.quote(agent));
  }
}
