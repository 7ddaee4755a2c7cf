package squeeze.bench;

import java.util.LinkedHashMap;
import java.util.Map;

/** The entry point. */
public final class Benchmarks {
  private Benchmarks() {}

  /** Runs the benchmark that the argument names. */
  public static void main(String[] args) {
    Map<String, Runnable> all = new LinkedHashMap<>();
    all.put("commands", CommandBench::againstTheRelease);
    all.put("figures", CommandBench::figures);
    all.put("threads", CommandBench::threads);
    all.put("reach", CommandBench::reach);
    all.put("warm", WarmBench::run);
    all.put("yardstick", PolicyBench::yardstick);
    all.put("table-2", PolicyBench::paperMethods);
    all.put("facility", FacilityBench::run);
    all.put("constraints", ConstraintBench::run);
    all.put("constraints-reach", ConstraintBench::reach);
    all.put("constrained-policies", ConstraintBench::policies);
    all.put("ratios", RatioBench::run);
    all.put("formulas", FormulaBench::run);
    all.put("stages", StageBench::run);
    all.put("mixed", FormulaBench::reach);
    all.put("population", PopulationBench::run);
    all.put("coverage", CoverageStudy::run);
    all.put("bounds-coverage", BoundsStudy::run);
    all.put("effects", EstimationBench::effects);
    all.put("inequalities", EstimationBench::inequalities);
    all.put("authors", ArrayBench::policies);
    all.put("agents", AgentBench::run);
    all.put("arrays", ArrayBench::run);
    all.put("tables", TableBench::run);
    all.put("governments", GovernmentBench::run);
    all.put("cournot", CournotBench::run);
    all.put("owners", MarketBench::owners);
    all.put("panel", MarketBench::panel);
    all.put("economies", EconomyBench::run);
    all.put("equilibrium", EquilibriumBench::run);
    all.put("games", GameBench::run);
    all.put("periods", PeriodBench::run);
    all.put("extended-gravity", PeriodBench::gravity);
    all.put("trees", PeriodBench::trees);

    all.getOrDefault(
            args[0],
            () -> System.out.println("The benchmarks are " + String.join(", ", all.keySet())))
        .run();
  }
}
