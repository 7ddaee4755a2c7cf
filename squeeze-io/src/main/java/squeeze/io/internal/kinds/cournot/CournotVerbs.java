package squeeze.io.internal.kinds.cournot;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.threads.Parallel;
import squeeze.io.InputException;
import squeeze.io.Result;
import squeeze.io.internal.output.result.Findings;
import squeeze.io.internal.output.result.Rows;
import squeeze.io.internal.run.Call;
import squeeze.io.internal.run.Limits;
import squeeze.io.internal.run.Task;
import squeeze.io.options.Option;
import squeeze.models.Settings;
import squeeze.models.cournot.Accessibility;
import squeeze.models.cournot.CournotEquilibrium;
import squeeze.models.cournot.CournotMarket;
import squeeze.models.cournot.Demand;

/** Solves and compares Cournot models. */
final class CournotVerbs {
  private static final String NONE =
      ". There may be none, as where demand is inelastic and few owners sell; and one at a kink of"
          + " demand cannot be found";

  private final CournotModel model;
  private final CournotMarket.Algorithm algorithm;
  private final boolean analyse;
  private final boolean isAlone;

  CournotVerbs(CournotModel model, Call call) {
    this.model = model;
    algorithm =
        call.options()
                .choice(Option.METHOD, List.of("auto", "newton", "best-response"))
                .equals("best-response")
            ? CournotMarket.Algorithm.BEST_RESPONSE
            : CournotMarket.Algorithm.NEWTON;
    isAlone = call.warm().isAlone();
    analyse = call.options().isOn(Option.ANALYSE);
    requireMethod(model);
  }

  private void requireMethod(CournotModel own) {
    if (algorithm == CournotMarket.Algorithm.BEST_RESPONSE
        && !own.markets().stream().allMatch(CournotMarket::isAsInThePaper)) {
      throw new InputException(
          "--method: best-response needs one plant for each owner, constant costs and concave"
              + " demand");
    }
  }

  /** Solves every period, and takes how each ended into the findings. */
  List<CournotEquilibrium> solveAll(
      List<CournotMarket> markets, Limits limits, Findings findings, String context) {
    Settings settings = limits.settings("equilibrium");
    List<CournotEquilibrium> solved =
        Parallel.map(
            limits.threads,
            markets.size(),
            period -> markets.get(period).solve(algorithm, settings));
    for (int period = 0; period < solved.size(); period++) {
      findings.include(
          solved.get(period).convergence(),
          context + (model.hasPeriods() ? "in " + model.periods.get(period) + ", " : ""),
          model.firms::get);
    }
    if (!markets.stream().allMatch(CournotMarket::hasConcaveDemand)) {
      findings.warn(
          "demand is not concave, so the paper's proof of a unique equilibrium does not apply; each"
              + " owner's best response is checked");
    }
    if (model.demand.isPresent()
        && findings.status() == Result.Status.FAILED
        && !findings.message().endsWith(NONE)) {
      findings.end(Result.Status.FAILED, findings.message() + NONE);
    }
    return solved;
  }

  /** Takes how many equilibria of the owners' game to list, if any. */
  Findings solve(Optional<Long> listed, Limits limits) {
    Findings findings = new Findings(Result.Status.CONVERGED);
    Investment.decide(model, limits, findings, "", listed)
        .ifPresent(built -> solve(built, findings, limits));
    return findings;
  }

  private void solve(CournotModel built, Findings findings, Limits limits) {
    List<CournotEquilibrium> solved = solveAll(built.markets(), limits, findings, "");
    findings.stat("seconds", limits.seconds()).scalar("deviation_gain", deviationGain(solved));
    totals(solved).forEach(findings::scalar);
    boolean hasCandidates = !model.candidates().isEmpty();
    findings
        .table("regions", Welfare.addTo(regions(solved), built, solved))
        .table("firms", firms(solved, built, hasCandidates))
        .detail("flows", flows(solved, solved));
    Welfare.hide(findings, model);
    if (model.hasOwners) {
      findings.table("owners", Ownership.of(model, solved));
    }
    findings.present(page -> MarketPage.ofEquilibrium(page, model, solved));
    if (hasCandidates) {
      findings.present(page -> MarketPage.ofBuilt(page, built));
    }
    if (analyse && findings.status().isSuccess()) {
      new CournotAnalysis(built, limits).addTo(findings, solved);
    }
  }

  Task compare(String name, CournotModel changed) {
    requireMethod(changed);
    return limits -> {
      Findings findings = new Findings(Result.Status.CONVERGED);
      Investment.decide(model, limits, findings, "in the baseline, ", Optional.empty())
          .ifPresent(
              was ->
                  Investment.decide(
                          changed, limits, findings, "in the scenario, ", Optional.empty())
                      .ifPresent(is -> compare(name, was, is, findings, limits)));
      return findings;
    };
  }

  private void compare(
      String name, CournotModel baseline, CournotModel changed, Findings findings, Limits limits) {
    boolean hasCandidates = !baseline.candidates().union(changed.candidates()).isEmpty();
    List<CournotEquilibrium> before =
        solveAll(baseline.markets(), limits, findings, "in the baseline, ");
    List<CournotEquilibrium> after =
        solveAll(changed.markets(), limits, findings, "in the scenario, ");
    Map<String, Double> was = totals(before);
    Map<String, Double> is = totals(after);
    double[] gains = surplusGains(before, after).toArray();
    double surplus = Arrays.stream(gains).sum();
    findings
        .scalar("deviation_gain", Math.max(deviationGain(before), deviationGain(after)))
        .scalars(is, was)
        .scalar("consumer_surplus_change", surplus)
        .scalar(
            "total_welfare_change",
            surplus
                + Stream.of("profit", "tariff_revenue")
                    .mapToDouble(part -> is.getOrDefault(part, 0.0) - was.getOrDefault(part, 0.0))
                    .sum());
    Welfare.hide(findings, baseline, changed);
    findings
        .table(
            "regions",
            Welfare.withChanges(
                Welfare.addTo(regions(after), changed, after)
                    .beside(Welfare.addTo(regions(before), baseline, before)),
                gains))
        .table(
            "firms",
            firms(after, changed, hasCandidates)
                .beside(firms(before, baseline, hasCandidates), "built"));
    findings.detail("flows", flows(after, before).beside(flows(before, after)));
    Rows order = model.table("more_unequal", "less_unequal");
    for (int period = 0; period < after.size(); period++) {
      Optional<Accessibility> old = Accessibility.of(before.get(period).market());
      Optional<Accessibility> now = Accessibility.of(after.get(period).market());
      if (old.isPresent() && now.isPresent()) {
        model.add(order, period, now.get().majorises(old.get()), old.get().majorises(now.get()));
      }
    }
    findings
        .detail("accessibility_order", order)
        .present(
            page ->
                ScenarioPage.add(
                    page, model, name, before, after, Welfare.matters(baseline, changed)));
    if (hasCandidates) {
      findings.present(page -> ScenarioPage.addBuilt(page, baseline, changed));
    }
    if (changed.hasOwners) {
      Ownership.compare(findings, model, changed, before, after);
      if (findings.status().isSuccess() && isAlone) {
        Ownership.addSavings(findings, model, changed, before, limits);
      }
    }
  }

  /**
   * Returns what consumers gain in each period and region. Under one demand that is finite, even if
   * their surplus is not.
   */
  static DoubleStream surplusGains(
      List<CournotEquilibrium> before, List<CournotEquilibrium> after) {
    int regions = before.get(0).market().regions();
    return IntStream.range(0, before.size() * regions)
        .mapToDouble(
            cell -> {
              CournotEquilibrium was = before.get(cell / regions);
              CournotEquilibrium is = after.get(cell / regions);
              int region = cell % regions;
              Demand demand = was.market().demand(region);
              return demand.equals(is.market().demand(region))
                  ? demand.surplusGain(was.quantity(region), is.quantity(region))
                  : is.consumerSurplus(region) - was.consumerSurplus(region);
            });
  }

  private static double deviationGain(List<CournotEquilibrium> solved) {
    return solved.stream().mapToDouble(CournotEquilibrium::deviationGain).max().orElseThrow();
  }

  private static Map<String, Double> totals(List<CournotEquilibrium> solved) {
    Map<String, Double> totals = new LinkedHashMap<>();
    totals.put(
        "consumer_surplus",
        solved.stream().mapToDouble(CournotEquilibrium::totalConsumerSurplus).sum());
    totals.put("profit", solved.stream().mapToDouble(CournotEquilibrium::totalProfit).sum());
    totals.put("welfare", solved.stream().mapToDouble(CournotEquilibrium::welfare).sum());
    totals.put(
        "tariff_revenue",
        solved.stream()
            .mapToDouble(at -> Grids.sum(at.market().regions(), at::tariffRevenue))
            .sum());
    totals.put(
        "total_welfare",
        totals.getOrDefault("welfare", 0.0) + totals.getOrDefault("tariff_revenue", 0.0));
    return totals;
  }

  private Rows regions(List<CournotEquilibrium> solved) {
    Rows rows = model.table("region", "price", "quantity", "consumer_surplus", "hhi");
    for (int period = 0; period < solved.size(); period++) {
      CournotEquilibrium at = solved.get(period);
      for (int region = 0; region < model.regions.size(); region++) {
        model.add(
            rows,
            period,
            model.regions.get(region),
            at.price(region),
            at.quantity(region),
            at.consumerSurplus(region),
            at.concentration(region));
      }
    }
    return rows;
  }

  private Rows firms(List<CournotEquilibrium> solved, CournotModel own, boolean hasCandidates) {
    Rows rows = model.table("firm", "output", "marginal_profit", "profit");
    for (int period = 0; period < solved.size(); period++) {
      CournotEquilibrium at = solved.get(period);
      for (int firm = 0; firm < model.firms.size(); firm++) {
        model.add(
            rows,
            period,
            model.firms.get(firm),
            at.output(firm),
            at.marginalProfit(firm),
            at.profit(firm));
      }
    }
    return hasCandidates
        ? rows.widened(List.of("built"), row -> List.of(own.stands(row % model.firms.size())))
        : rows;
  }

  /** Lists the routes that are in use here or in the other equilibria. */
  private Rows flows(List<CournotEquilibrium> solved, List<CournotEquilibrium> others) {
    Rows rows = model.table("firm", "region", "quantity", "market_share");
    for (int period = 0; period < solved.size(); period++) {
      CournotEquilibrium at = solved.get(period);
      for (int firm = 0; firm < model.firms.size(); firm++) {
        for (int region = 0; region < model.regions.size(); region++) {
          double sales = at.sales(firm, region);
          if (sales > 0 || others.get(period).sales(firm, region) > 0) {
            model.add(
                rows,
                period,
                model.firms.get(firm),
                model.regions.get(region),
                sales,
                sales == 0 ? 0 : sales / at.quantity(region));
          }
        }
      }
    }
    return rows;
  }
}
