package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
  private Folder folder;

  @BeforeEach
  void writeModels(@TempDir Path path) {
    folder = new Folder(path);
  }

  private Job sweep(String... options) {
    return folder
        .job("sweep", "ces.toml", options)
        .with("verb", "policy")
        .with("vary", "exponent=0.3:1.5:5")
        .with("vary", "type_exponent=1,3");
  }

  @Test
  void aSweepEqualsSeparateRunsInGridOrder() {
    List<List<Object>> expected = new ArrayList<>();
    for (double exponent : new double[] {0.3, 0.6, 0.9, 1.2, 1.5}) {
      for (double power : new double[] {1, 3}) {
        folder
            .run(
                "policy",
                "ces.toml",
                "set",
                "exponent=" + exponent,
                "set",
                "type_exponent=" + power)
            .tables()
            .get("intervals")
            .forEachRow(
                row ->
                    expected.add(Stream.concat(Stream.of(exponent, power), row.stream()).toList()));
      }
    }
    assertThat(Folder.cells(sweep().run()).get("intervals")).isEqualTo(expected);
  }

  @Test
  void aFailedPointDoesNotStopTheOthers() {
    Result result = folder.run("sweep", "tax.toml", "vary", "theta=4,7");
    assertThat(result.tables().get("points").column("status"))
        .containsExactly("failed", "converged");
    assertThat(result.tables().get("points").column("message").get(0))
        .asString()
        .contains("above rho - 1");
    assertThat(result.status()).isEqualTo(Result.Status.LIMIT);
  }

  @Test
  void shardsAreGatheredAndDamagedPointsRunAgain() {
    sweep("out", "all", "shard", "1/3").run();
    sweep("out", "all", "shard", "3/3").run();
    assertThat(folder.path.resolve("all/result.json")).doesNotExist();
    folder.write("all/sweep/point-0000001.json", "{\"status\":");
    Result gathered = sweep("out", "all").run();
    assertThat(gathered.stats())
        .containsEntry("points_resumed", 6L)
        .containsEntry("points_run", 4L);
    assertThat(Folder.cells(gathered)).isEqualTo(Folder.cells(sweep().run()));
  }

  @Test
  void changedInputsAreRefused() {
    sweep("out", "all").run();
    assertThatThrownBy(() -> sweep("out", "all", "set", "type=2").run())
        .hasMessageContaining("the options have changed");
    folder.write("items.csv", Folder.ITEMS.replace("0.25", "0.26"));
    assertThatThrownBy(() -> sweep("out", "all").run())
        .hasMessageContaining("items.csv has changed");
  }

  @Test
  void aFolderThatCannotBeWrittenLosesNoFinishedPoint() throws IOException {
    Path blocked = Files.createDirectories(folder.path.resolve("blocked/in-the-way"));
    Path third = folder.path.resolve("all/sweep/point-0000003.json");
    Result stopped =
        sweep("out", "all", "threads", "1")
            .withProgress(line -> blocked.getParent().toFile().renameTo(third.toFile()))
            .run();
    assertThat(stopped.status()).isEqualTo(Result.Status.LIMIT);
    assertThat(stopped.tables().get("points").size()).isEqualTo(3);
    Path rescued = Path.of(stopped.message().replaceAll(".* and in (.*); make room.*", "$1"));
    Files.delete(third.resolve("in-the-way"));
    Files.move(rescued.resolve(third.getFileName()), third, StandardCopyOption.REPLACE_EXISTING);
    Files.delete(rescued);
    assertThat(sweep("out", "all").run().stats())
        .containsEntry("points_resumed", 3L)
        .containsEntry("points_run", 7L);
  }
}
