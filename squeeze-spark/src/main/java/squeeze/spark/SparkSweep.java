package squeeze.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import scala.Function1;
import scala.Function2;
import scala.Tuple2;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;
import scala.runtime.BoxedUnit;
import squeeze.io.internal.Session;
import squeeze.io.internal.output.Findings;
import squeeze.io.internal.sweep.Sweep;
import squeeze.io.internal.sweep.SweepPlan;

/**
 * Runs each point of a sweep as a task. The driver saves each as it arrives, so any run can resume
 * it.
 */
final class SparkSweep {
  private static final int MOST_TASKS = 20_000;

  private final Sweep sweep;
  private final Parcel parcel;

  SparkSweep(Session session) {
    sweep = new Sweep(session);
    parcel = new Parcel(session);
  }

  Findings run(SparkSession spark) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Broadcast<Parcel> shipped = context.broadcast(parcel);
    return sweep.run(
        (points, stopped, done) -> {
          if (points.isEmpty()) {
            return;
          }
          JavaRDD<Tuple2<Integer, String>> results =
              context
                  .parallelize(points, Math.min(MOST_TASKS, points.size()))
                  .map(
                      point ->
                          new Tuple2<>(
                              point,
                              new SweepPlan(shipped.value().request()).run(point, 1, () -> false)));
          CompletableFuture<Void> job = CompletableFuture.runAsync(() -> collect(results, done));
          while (!job.isDone() && !stopped.getAsBoolean()) {
            LockSupport.parkNanos(20_000_000);
          }
          if (job.isDone()) {
            job.join();
          } else {
            context.cancelAllJobs();
          }
        });
  }

  /** Unlike {@code collect}, hands over each partition as soon as it is finished. */
  private static void collect(
      JavaRDD<Tuple2<Integer, String>> results, BiConsumer<Integer, String> done) {
    Function2<Object, List<Tuple2<Integer, String>>, BoxedUnit> receive =
        (partition, finished) -> {
          finished.forEach(point -> done.accept(point._1(), point._2()));
          return BoxedUnit.UNIT;
        };
    results.context().runJob(results.rdd(), new Drain(), receive, ClassTag.apply(List.class));
  }

  private static final class Drain
      implements Function1<
              scala.collection.Iterator<Tuple2<Integer, String>>, List<Tuple2<Integer, String>>>,
          Serializable {
    @Override
    public List<Tuple2<Integer, String>> apply(
        scala.collection.Iterator<Tuple2<Integer, String>> partition) {
      List<Tuple2<Integer, String>> all = new ArrayList<>();
      CollectionConverters.asJava(partition).forEachRemaining(all::add);
      return all;
    }
  }
}
