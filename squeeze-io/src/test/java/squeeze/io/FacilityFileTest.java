package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Published layouts of facility location problems, on synthetic numbers. */
class FacilityFileTest {
  @TempDir Path path;

  private Result solve(String text) {
    return new Folder(path).write("problem", text).run("solve", "problem");
  }

  /** Both facilities cost 4 + 6 + 1 + 1 + 2 + 2 = 16, and each alone 24 or 28. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "FILE: B9.9\n2 4 0 \n1 4 1 9 2 8\n2 6 9 1 10 2\n",
        "2 4 0\r\n1 4 1 9 2 8\r\n2 6 9 1\r\n10 2",
        "FILE: cap\n2 4\n99 4\n99 6\n1\n1 9\n1\n9 1\n1\n2 10\n1\n8 2\n",
        "2 4\n0 4\n0 6\n1 1 9\n1 9 1\n1 2 10\n1 8 2\n",
        "2 4 0\n1 4 1 1e18 2 1e18\n2 6 1e18 1 1e18 2\n"
      })
  void knownLayoutsAreRead(String text) {
    Result result = solve(text);
    assertThat(result.scalars())
        .containsEntry("cost", 16.0)
        .containsEntry("set", List.of("1", "2"));
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void aHugeCostDoesNotHideTheOthers() {
    assertThat(solve("3 2 0\n1 4 1.5 1\n2 4 1 1.25\n3 1 1e18 1e18\n").scalars())
        .containsEntry("cost", 6.25);
  }

  @Test
  void otherLayoutsAreNamed() {
    assertThatThrownBy(() -> solve("2 4\n9 4\n9 6\n1 1 1 1\n1 9 2 8\n9 1 10 2\n"))
        .hasMessageContaining("Holmberg");
    assertThatThrownBy(() -> solve("2 4\n9 4\n9 6\n1 1 1 1\n1 9\n9 1\n2 10\n8 2\n"))
        .hasMessageContaining("Holmberg");
    assertThatThrownBy(() -> solve("3 2\n1 2 -5\n3 3 7\n"))
        .hasMessageContaining("sparse quadratic");
    assertThatThrownBy(() -> solve("2\n3 1\n1 2 -5\n3 1\n3 3 7\n"))
        .hasMessageContaining("sparse quadratic");
    assertThatThrownBy(() -> solve("2 2 0\n1 4 1 9\n3 6 9 1\n"))
        .hasMessageContaining("line 3, column 1: \"3\" is a facility's number, and must be 2");
    assertThatThrownBy(() -> solve("2 4\n9 4\n9 6\n1 1 9\n"))
        .hasMessageContaining("ends after 9 numbers");
  }

  @Test
  void whatCouldMisleadIsWarnedOf() {
    assertThat(solve("2 4 9 4 9 6 1 1 9 1 9 1 1 2 10 1 8 2").warnings())
        .singleElement()
        .asString()
        .contains("line breaks do not show the layout");
    assertThat(solve("2 4\n1 4\n9 6\n1\n1 9\n1\n9 1\n1\n2 10\n1\n8 2\n").warnings())
        .singleElement()
        .asString()
        .contains("capacities are ignored, and facility 1");
  }

  @Test
  void aStoppedBoundIsAboveThePublishedLinearRelaxation() {
    Path gap = Path.of("../../shared/data/facility-location/ufllib/1033GapCS.txt");
    assumeTrue(Files.exists(gap), "UflLib is not here");
    AtomicInteger polls = new AtomicInteger(50_000);
    Result result = Job.of("solve", gap).withCancellation(() -> polls.decrementAndGet() < 0).run();
    assertThat((Double) result.scalars().get("bound")).isBetween(30_201.0, 42_138.0);
  }
}
