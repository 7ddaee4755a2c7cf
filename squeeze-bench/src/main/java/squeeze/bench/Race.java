package squeeze.bench;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One command on two threads, run in turn by the latest release and by this checkout. Each pair has
 * the release first.
 */
final class Race {
  /** The median times: from start to exit, and as {@code stats.seconds} has them. */
  final double[] whole = new double[2];

  final double[] solving = new double[2];

  /** What the command writes under {@code --json}, in a first run that is not timed. */
  final String[] outputs = new String[2];

  Race(int runs, Object... arguments) {
    Object[] programs = {Harness.LATEST.resolve("squeeze"), "./squeeze"};
    double[][] wholes = new double[2][runs];
    double[][] solvings = new double[2][runs];
    Arrays.fill(wholes[0], Double.NaN);
    Arrays.fill(solvings[0], Double.NaN);
    for (int run = -1; run < runs; run++) {
      for (int side = Harness.WITH_RELEASES ? 0 : 1; side < 2; side++) {
        Object[] command =
            Stream.of(
                    Stream.of(programs[side]),
                    Stream.of(arguments),
                    Stream.of("--threads=2"),
                    Stream.of("--json").limit(run < 0 ? 1 : 0))
                .flatMap(words -> words)
                .toArray();
        long start = System.nanoTime();
        String output = Harness.execute(Map.of(), command);
        if (run < 0) {
          outputs[side] = output;
        } else {
          wholes[side][run] = (System.nanoTime() - start) / 1e9;
          solvings[side][run] =
              Double.parseDouble(
                  output
                      .lines()
                      .filter(line -> line.startsWith("seconds "))
                      .findFirst()
                      .orElseThrow()
                      .substring("seconds".length()));
        }
      }
    }
    outputs[0] = outputs[Harness.WITH_RELEASES ? 0 : 1];
    Arrays.setAll(whole, side -> Arrays.stream(wholes[side]).sorted().toArray()[runs / 2]);
    Arrays.setAll(solving, side -> Arrays.stream(solvings[side]).sorted().toArray()[runs / 2]);
  }

  /** Prints a pair of times and their ratio. */
  static void report(String name, double[] times) {
    Harness.row(name, Harness.time(times[0]), Harness.time(times[1]), times[0] / times[1]);
  }
}
