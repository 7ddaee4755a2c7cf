package squeeze.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import squeeze.io.Job;
import squeeze.io.Result;

/** A real master and two workers on loopback give what one machine gives. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterIT {
  private static final Path EXAMPLES =
      Path.of("../squeeze-cli/src/main/resources/squeeze/cli/examples");

  @TempDir static Path scratch;

  private static Process cluster(String action, Object... args) throws IOException {
    List<String> command =
        Stream.concat(
                Stream.of("./local-cluster", action, scratch.resolve("cluster")), Stream.of(args))
            .map(Object::toString)
            .toList();
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(scratch.resolve("log").toFile())
        .start();
  }

  private static void assertExits(Process process, int code) throws Exception {
    int actual = process.waitFor();
    assertThat(actual).as(Files.readString(scratch.resolve("log"))).isEqualTo(code);
  }

  private static ProcessHandle process(String name) throws IOException {
    return ProcessHandle.of(
            Long.parseLong(Files.readString(scratch.resolve("cluster/" + name + ".pid")).strip()))
        .orElseThrow();
  }

  private static SparkSession localSpark() {
    return SparkSession.builder()
        .master("local[1]")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.log.level", "WARN")
        .getOrCreate();
  }

  @BeforeAll
  static void start() throws Exception {
    assertExits(cluster("start"), 0);
  }

  @AfterAll
  static void stop() throws Exception {
    List<ProcessHandle> running = List.of(process("master"), process("worker2"));
    assertExits(cluster("stop"), 0);
    running.forEach(process -> process.onExit().join());
  }

  @Test
  @Order(1)
  void simulationsDoNotDependOnThePartitioning() throws Exception {
    Path model = EXAMPLES.resolve("sourcing/model.toml");
    Result local =
        Job.of("simulate", model)
            .with("draws", "3000")
            .with("seed", "5")
            .with("out", scratch.resolve("local").toString())
            .run();
    assertExits(
        cluster(
            "submit",
            "simulate",
            model,
            "--draws",
            3000,
            "--seed",
            5,
            "--partitions",
            7,
            "--out",
            scratch.resolve("drawn [1]")),
        0);
    assertThat(scratch.resolve("drawn [1]/shares.csv"))
        .hasSameTextualContentAs(scratch.resolve("local/shares.csv"));
    try (SparkSession spark = localSpark()) {
      List<Row> rows =
          spark
              .read()
              .parquet(scratch + "/drawn*/agents.parquet")
              .selectExpr("cast(agent as int) as number", "value", "`set`")
              .sort("number")
              .collectAsList();
      assertThat(rows.stream().<Object>map(row -> row.getDouble(1)).toList())
          .isEqualTo(local.tables().get("agents").column("value"));
      assertThat(rows.stream().<Object>map(row -> row.getList(2)).toList())
          .isEqualTo(local.tables().get("agents").column("set"));
    }
    // Both outputs hold each agent's name and type, so they can be read back as tables of agents.
    Job.of("simulate", model)
        .with("agents", scratch.resolve("local/agents.csv").toString())
        .with("out", scratch.resolve("again").toString())
        .run();
    for (String table : List.of("drawn [1]/agents.parquet", "local/agents.csv")) {
      Path out = scratch.resolve("from-" + table.substring(0, 5));
      assertExits(
          cluster("submit", "simulate", model, "--agents", scratch.resolve(table), "--out", out),
          0);
      assertThat(out.resolve("shares.csv"))
          .hasSameTextualContentAs(scratch.resolve("again/shares.csv"));
    }
  }

  @Test
  @Order(1)
  void anEstimationGivesTheSameNumbers() throws Exception {
    Path model = EXAMPLES.resolve("estimation/observed.toml");
    Path chains = EXAMPLES.resolve("estimation/chains.csv");
    Job.of("estimate", model)
        .with("agents", chains.toString())
        .with("draws", "10")
        .with("out", scratch.resolve("fit-here").toString())
        .run();
    assertExits(
        cluster(
            "submit",
            "estimate",
            model,
            "--agents",
            chains,
            "--draws",
            10,
            "--out",
            scratch.resolve("fit-there")),
        0);
    assertThat(scratch.resolve("fit-there/estimates.csv"))
        .hasSameTextualContentAs(scratch.resolve("fit-here/estimates.csv"));
  }

  @Test
  @Order(1)
  void anEquilibriumGivesTheSameNumbers() throws Exception {
    Path model = EXAMPLES.resolve("equilibrium/sourcing.toml");
    Path there = scratch.resolve("closed-there");
    Job.of("solve", model)
        .with("draws", "200")
        .with("out", scratch.resolve("closed-here").toString())
        .run();
    assertExits(cluster("submit", "solve", model, "--draws", 200, "--out", there), 0);
    assertThat(there.resolve("aggregates.csv"))
        .hasSameTextualContentAs(scratch.resolve("closed-here/aggregates.csv"));
  }

  @Test
  @Order(1)
  void aFormulasWeightedOutcomesAreThoseOfOneMachine() throws Exception {
    Path model = EXAMPLES.resolve("formulas/firms.toml");
    Path agents =
        Files.writeString(
            scratch.resolve("firms.csv"), "agent,type,weight,Oak\nAcme,0.7,1,in\nApex,1.1,3,\n");
    Result local =
        Job.of("simulate", model).with("agents", agents.toString()).with("draws", "20").run();
    assertExits(
        cluster(
            "submit",
            "simulate",
            model,
            "--agents",
            agents,
            "--draws",
            20,
            "--out",
            scratch.resolve("weighted")),
        0);
    List<String[]> lines =
        Files.readAllLines(scratch.resolve("weighted/outcomes.csv")).stream()
            .map(line -> line.split(",", -1))
            .toList();
    for (String column : List.of("mean", "simulation_error")) {
      int place = List.of(lines.get(0)).indexOf(column);
      assertThat(
              lines.stream()
                  .skip(1)
                  .mapToDouble(cells -> Double.parseDouble(cells[place]))
                  .toArray())
          .containsExactly(
              local.tables().get("outcomes").column(column).stream()
                  .mapToDouble(Double.class::cast)
                  .toArray(),
              within(1e-9));
    }
  }

  /** Half of these games have no equilibrium. */
  @Test
  @Order(1)
  void aGamesMeansAreThoseOfOneMachine() throws Exception {
    Files.writeString(scratch.resolve("site.csv"), "item\nA\n");
    Files.writeString(scratch.resolve("players.csv"), "player,edge,pull\nRed,0,-0.5\nBlue,-2,3\n");
    Path model =
        Files.writeString(
            scratch.resolve("game.toml"),
"""
model = 'formula'
items = 'site.csv'
players = 'players.csv'
payoff = 'sum(edge[player] + u + pull[player] * sum(i in S[q] for q in rivals) for i in S)'
shocks.u.distribution = 'uniform'
""");
    Job job = Job.of("simulate", model).with("draws", "50");
    Result local = job.run();
    try (SparkSession spark = localSpark()) {
      Result spread =
          job.with("out", scratch.resolve("game").toString())
              .withCluster(new SparkCluster(spark.sparkContext().appName()))
              .run();
      for (String name : List.of("no_equilibrium", "mean_value", "mean_value_error")) {
        assertThat((double) spread.scalars().get(name))
            .isPositive()
            .isCloseTo((double) local.scalars().get(name), within(1e-9));
      }
    }
  }

  @Test
  @Order(1)
  void meansByPeriodAreThoseOfOneMachine() throws Exception {
    Files.writeString(scratch.resolve("site.csv"), "item\nA\n");
    Files.writeString(scratch.resolve("years.csv"), "period\n1\n2\n");
    Path model =
        Files.writeString(
            scratch.resolve("years.toml"),
"""
model = 'formula'
items = 'site.csv'
periods = 'years.csv'
payoff = 'sum(u[period] - (i not in previous) for i in S)'
shocks.u = { distribution = 'normal', per = 'periods' }
""");
    Job job = Job.of("simulate", model).with("draws", "50");
    Result local = job.run();
    try (SparkSession spark = localSpark()) {
      Result spread =
          job.with("out", scratch.resolve("years").toString())
              .withCluster(new SparkCluster(spark.sparkContext().appName()))
              .run();
      for (String column : List.of("mean_payoff", "mean_size")) {
        assertThat((double) spread.tables().get("periods").column(column).get(1))
            .isPositive()
            .isCloseTo((double) local.tables().get("periods").column(column).get(1), within(1e-9));
      }
    }
  }

  /** The default here is a view in which the local paths do not exist, as under HDFS. */
  @Test
  @Order(1)
  void theFolderOfOutIsLocalWhateverTheDefaultFileSystem() throws Exception {
    Path defaults =
        Files.writeString(
            scratch.resolve("cluster/spark-defaults.conf"),
            "spark.hadoop.fs.defaultFS viewfs:///\n"
                + "spark.hadoop.fs.viewfs.mounttable.default.link./mounted "
                + scratch.toUri()
                + "\n");
    try {
      assertExits(
          cluster(
              "submit",
              "simulate",
              EXAMPLES.resolve("sourcing/model.toml"),
              "--draws",
              10,
              "--out",
              scratch.resolve("here")),
          0);
    } finally {
      Files.delete(defaults);
    }
    assertThat(scratch.resolve("here/agents.parquet")).isNotEmptyDirectory();
  }

  @Test
  @Order(1)
  void theColumnsOfSeveralFilesAreMatchedByName() throws Exception {
    Path parts = Files.createDirectory(scratch.resolve("my parts [1].csv"));
    Files.writeString(parts.resolve("a.csv"), "agent,type,A\nx,1,2\n");
    Files.writeString(parts.resolve("b.csv"), "A,agent,type\n4,y,3\n");
    String parquet = scratch.resolve("parts.parquet").toString();
    try (SparkSession spark = localSpark()) {
      spark.sql("select 'x' agent, 1 type").write().parquet(parquet + "/year=1");
      spark.sql("select 4 A, 'y' agent, 3.5d type").write().parquet(parquet + "/year=2");
      assertThat(
              AgentFiles.read(spark, parts.toString())
                  .select("agent", "type", "A")
                  .collectAsList()
                  .stream()
                  .map(Row::toString))
          .containsExactlyInAnyOrder("[x,1,2]", "[y,3,4]");
      assertThat(
              AgentFiles.read(spark, parquet)
                  .select("agent", "type", "A", "year")
                  .collectAsList()
                  .stream()
                  .map(Row::toString))
          .containsExactlyInAnyOrder("[x,1.0,null,1]", "[y,3.5,4,2]");
    }
  }

  @Test
  @Order(2)
  void badInputIsRefusedBeforeTheClusterIsAsked() throws Exception {
    assertExits(
        cluster("submit", "sweep", EXAMPLES.resolve("plants/model.toml"), "--vary", "exponet=1,2"),
        2);
    assertThat(scratch.resolve("log")).content().contains("did you mean \"exponent\"");
  }

  @Test
  @Order(3)
  void aSweepSurvivesTheLossOfAWorker() throws Exception {
    Path model = EXAMPLES.resolve("multinational/model.toml");
    Path out = scratch.resolve("swept");
    Process driver =
        cluster("submit", "sweep", model, "--vary", "interaction=0.5:1:24", "--out", out);
    while (driver.isAlive() && !Files.exists(out.resolve("sweep/point-0000004.json"))) {
      Thread.sleep(10);
    }
    List<ProcessHandle> executors = process("worker1").descendants().toList();
    process("worker1").destroyForcibly();
    executors.forEach(ProcessHandle::destroyForcibly);
    assertThat(executors).isNotEmpty();
    assertThat(out.resolve("sweep/point-0000024.json")).doesNotExist();
    assertExits(driver, 0);
    Job.of("sweep", model)
        .with("vary", "interaction=0.5:1:24")
        .with("out", scratch.resolve("one").toString())
        .run();
    for (String table : List.of("points.csv", "countries.csv", "pairs.csv")) {
      assertThat(out.resolve(table)).hasSameTextualContentAs(scratch.resolve("one").resolve(table));
    }
  }
}
