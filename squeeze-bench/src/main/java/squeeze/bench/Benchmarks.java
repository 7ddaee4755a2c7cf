package squeeze.bench;

import java.util.Map;
import java.util.TreeMap;

/** The entry point. */
public final class Benchmarks {
  private Benchmarks() {}

  /** Runs the benchmark that the argument names. */
  public static void main(String[] args) {
    Map<String, Runnable> all =
        new TreeMap<>(
            Map.of(
                "gravity",
                PolicyBench::gravity,
                "bunched",
                PolicyBench::bunched,
                "table-2",
                PolicyBench::paperMethods,
                "process",
                ProcessBench::wholeProcess,
                "memory",
                ProcessBench::memory,
                "sweep",
                ProcessBench::sweep,
                "facility",
                FacilityBench::run,
                "agents",
                AgentBench::run,
                "cournot",
                CournotBench::run,
                "economies",
                EconomyBench::run));
    all.getOrDefault(
            args[0],
            () -> System.out.println("The benchmarks are " + String.join(", ", all.keySet())))
        .run();
  }
}
