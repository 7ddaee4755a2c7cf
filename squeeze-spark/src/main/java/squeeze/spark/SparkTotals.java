package squeeze.spark;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.posexplode;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.when;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import squeeze.io.InputException;
import squeeze.io.cluster.Cluster;

/** Adds up the agents' choices where they lie. */
final class SparkTotals {
  private SparkTotals() {}

  static Cluster.Totals of(
      Dataset<Row> choices, Map<String, Cluster.Content> more, String location) {
    long agents = choices.count();
    if (agents == 0) {
      throw new InputException("--agents: the table has no rows");
    }
    Column weight = more.containsValue(Cluster.Content.WEIGHT) ? col("weight") : lit(1.0);
    Dataset<Row> counted = choices.where(weight.gt(0));
    Row total = counted.agg(sum(weight)).first();
    if (total.isNullAt(0)) {
      throw new InputException("--agents: every weight is 0");
    }
    List<Column> numbers =
        new ArrayList<>(List.of(array(col("value"), col("size").cast("double"))));
    Set<String> texts = new HashSet<>();
    more.forEach(
        (name, content) -> {
          if (content == Cluster.Content.TEXT) {
            choices
                .select(named(name))
                .distinct()
                .collectAsList()
                .forEach(row -> texts.add(row.getString(0)));
          } else if (content == Cluster.Content.REAL || content == Cluster.Content.REALS) {
            numbers.add(content == Cluster.Content.REAL ? array(named(name)) : named(name));
          }
        });
    // Every number gets a row, at its place as Cluster.Totals counts them.
    Column agent = (more.containsKey("draw") ? col("agent") : lit("")).as("whose");
    // A game without an equilibrium has no value, and adds nothing.
    Column amount =
        when(col("lacks").and(col("col").isNaN()), 0.0).otherwise(col("w").multiply(col("col")));
    Column lacks = col("value").isNaN().as("lacks");
    Map<Integer, Double> sums = new TreeMap<>();
    Map<Integer, List<Double>> squares = new HashMap<>();
    counted
        .select(agent, weight.as("w"), lacks, posexplode(concat(numbers.toArray(Column[]::new))))
        .union(
            counted
                .select(agent, weight.as("w"), explode(col("units")).as("unit"))
                .select(col("whose"), col("w"), lit(false), lit(-1).minus(col("unit")), lit(1.0)))
        .groupBy("whose", "pos")
        .agg(sum(amount).as("s"), sum(amount.multiply(amount)).as("q"))
        .groupBy("pos")
        .agg(sum("s"), sum("q"), sum(col("s").multiply(col("s"))))
        .collectAsList()
        .forEach(
            row -> {
              sums.put(row.getInt(0), row.getDouble(1));
              squares.put(row.getInt(0), List.of(row.getDouble(2), row.getDouble(3)));
            });
    Map<Integer, Double> chosen = new HashMap<>();
    sums.forEach(
        (place, own) -> {
          if (place < 0) {
            chosen.put(-1 - place, own);
          }
        });
    return new Cluster.Totals(
        agents,
        total.getDouble(0),
        sums.getOrDefault(0, 0.0),
        chosen,
        sums.entrySet().stream().filter(own -> own.getKey() >= 2).map(Map.Entry::getValue).toList(),
        texts,
        location,
        squares);
  }

  private static Column named(String name) {
    return col("`" + name.replace("`", "``") + "`");
  }
}
