package squeeze.models.internal.location;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.solve.Vectors;
import squeeze.internal.threads.Parallel;
import squeeze.models.Settings;

/**
 * The exact derivatives of the firms' {@link Totals} in each market's log size and each host's log
 * wage.
 *
 * <p>Write x for a host's potential in a market, T for their sum over a set, and a for the
 * exponent. The host earns {@code size x T^(a-1)} there, for each unit of scale. A change moves
 * those earnings within each interval of the policy, and it moves the cutoffs between intervals.
 * The cost is about that of one pass of policies.
 *
 * <p>Those of a levy are the same, with its own {@link Tally} in place of sales and fixed costs.
 */
final class Slopes {
  /** Origins are summed in this many groups, so that the digits do not depend on the threads. */
  private static final int GROUPS = 8;

  private static final int BATCH = 4;

  /** A row for each country. Its columns are the sizes, and from {@link #width} on the wages. */
  final double[][] production;

  final double[][] sold;
  final double[][] plants;
  final double[][] profits;

  /** Of a levy only: the sum of production over hosts, by origin. */
  final double[][] byOrigin;

  final int width;
  private final Tally tally;
  private final boolean isLevy;

  private final Geography geography;
  private final int count;
  private final double exponent;

  /** The elasticity of a host's potentials in its wage. That of its fixed costs is 1. */
  private final double elasticity;

  private Slopes(
      Geography geography,
      boolean isLevy,
      double elasticity,
      double[][] profits,
      double[][] byOrigin) {
    this.isLevy = isLevy;
    this.byOrigin = byOrigin;
    tally = isLevy ? Objects.requireNonNull(geography.levy) : geography.sales();
    this.geography = geography;
    this.elasticity = elasticity;
    this.profits = profits;
    count = geography.countries;
    width = geography.sizes.length;
    exponent = geography.rules.exponent();
    production = new double[count][2 * width];
    sold = new double[count][2 * width];
    plants = new double[count][2 * width];
  }

  static Slopes of(Firms firms, double[] entrants, double elasticity, Settings settings) {
    return of(firms, false, entrants, elasticity, settings);
  }

  static Slopes ofLevy(Firms firms, double[] entrants, double elasticity, Settings settings) {
    return of(firms, true, entrants, elasticity, settings);
  }

  private static Slopes of(
      Firms firms, boolean isLevy, double[] entrants, double elasticity, Settings settings) {
    int count = firms.countries;
    double[][] profits = new double[count][2 * firms.geography.sizes.length];
    double[][] byOrigin = new double[isLevy ? count : 0][profits[0].length];
    int groups = Math.min(GROUPS, 1 + count / 16);
    List<Slopes> parts =
        Parallel.map(
            settings.threads(),
            groups,
            group -> {
              Slopes part = new Slopes(firms.geography, isLevy, elasticity, profits, byOrigin);
              Origin origin = part.new Origin();
              for (int own = group; own < count && !settings.isCancelled(); own += groups) {
                origin.add(firms.plan(own), firms.of(own), entrants[own]);
              }
              return part;
            });
    Slopes all = parts.get(0);
    for (Slopes part : parts.subList(1, groups)) {
      for (int c = 0; c < count; c++) {
        Kernel.add(all.production[c], 1, part.production[c], all.production[c]);
        Kernel.add(all.sold[c], 1, part.sold[c], all.sold[c]);
        Kernel.add(all.plants[c], 1, part.plants[c], all.plants[c]);
      }
    }
    return all;
  }

  /** What one set earns in each market, for each unit of scale. */
  private final class Earnings {
    /** {@code size T^a}, and that over T and over T squared. */
    final double[] values = new double[width];

    final double[] rates = new double[width];
    final double[] bends = new double[width];

    /** T with each potential as it is tallied. */
    final double[] gross = new double[width];
  }

  /** Adds one origin at a time, and keeps its room for the next. */
  private final class Origin {
    private final List<Earnings> earnings = new ArrayList<>();
    private final double[][] potentials = new double[count][width];
    private final double[] scratch = new double[width];

    /** The potentials times the tally's factor on each route. */
    private final double[][] routed =
        tally.onRoutes() == null ? potentials : new double[count][width];

    private double[] perProfit = {};

    /** The hosts of the set in hand, their potentials, and room for a number for each. */
    private final int[] hosts = new int[count];

    private final double[][] rows = new double[count][];
    private final double[] products = new double[count];
    private final double[][] routedRows = new double[count][];
    private final double[] routedProducts = tally.onRoutes() == null ? products : new double[count];
    private int size;

    /** Cutoffs wait to be added four at a time: each one's slopes, and the jumps in sales there. */
    private final double[][] moves = new double[BATCH][2 * width];

    private final double[][] hostJumps = new double[count][BATCH];
    private final double[][] marketJumps = new double[count][BATCH];
    private int waiting;

    /** Goes from the top type down, as {@link Sales} does, with sums over the types above. */
    void add(FirmPlan plan, Sales sales, double entrants) {
      perProfit = tally.perProfit()[plan.origin];
      double[] before = isLevy ? allProduction() : scratch;
      for (int host = 0; host < count; host++) {
        Arrays.fill(potentials[host], 0);
        Kernel.add(
            potentials[host],
            geography.weights[plan.origin][host],
            geography.access[host],
            potentials[host]);
        if (tally.onRoutes() != null) {
          Kernel.multiply(potentials[host], tally.onRoutes()[host], routed[host]);
        }
      }
      evaluate(plan);
      double shape = geography.rules.shape();
      double least = geography.leastScales[plan.origin];
      Earnings tail = new Earnings();
      size = 0;
      plan.sets[plan.sets.length - 1].stream().forEach(this::join);
      double momentAbove = 0;
      for (int k = plan.sets.length - 1; k >= 0; k--) {
        double start = Math.max(sales.cutoffs[k], least);
        double mass = Math.pow(least / start, shape);
        double moment = mass * start * shape / (shape - 1);
        Earnings here = earnings.get(k);
        Kernel.add(tail.values, moment - momentAbove, here.values, tail.values);
        Kernel.add(tail.rates, moment - momentAbove, here.rates, tail.rates);
        Kernel.add(tail.bends, moment - momentAbove, here.bends, tail.bends);
        Kernel.multiply(here.bends, here.gross, scratch);
        Kernel.add(tail.gross, moment - momentAbove, scratch, tail.gross);
        momentAbove = moment;
        boolean breaks = sales.breaks.get(k);
        for (int host : breaks ? plan.sets[k].toArray() : plan.added[k]) {
          withinIntervals(host, entrants, tail);
          leave(host);
        }
        if (breaks) {
          Stream.of(tail.rates, tail.bends, tail.gross).forEach(sums -> Arrays.fill(sums, 0));
          plan.sets[k].intersection(plan.sets[k - 1]).stream().forEach(this::join);
        }
        if (k > 0 && start > least) {
          atCutoff(plan, k, start, entrants * shape * mass, entrants * (shape - 1) * moment);
        }
        for (int host : plan.dropped[k]) {
          join(host);
          withinIntervals(host, -entrants, tail);
        }
      }
      flush();
      // Cutoffs are chosen best, so their moves leave profit alone.
      System.arraycopy(tail.values, 0, profits[plan.origin], 0, width);
      for (int c = 0; c < count; c++) {
        profits[plan.origin][width + c] =
            elasticity * exponent * sales.byHost[c] / geography.salesPerProfit[plan.origin][c]
                - sales.fixedOutlays[c];
        production[c][width + c] +=
            entrants * elasticity * (isLevy ? sales.leviedByHost : sales.byHost)[c];
        sold[c][c] += entrants * (isLevy ? sales.leviedByMarket : sales.byMarket)[c];
        plants[c][width + c] += entrants * (isLevy ? sales.leviedOnPlants : sales.fixedOutlays)[c];
      }
      if (isLevy) {
        byOrigin[plan.origin] = Vectors.minus(allProduction(), before);
      }
    }

    private double[] allProduction() {
      double[] all = new double[2 * width];
      for (double[] row : production) {
        Kernel.add(all, 1, row, all);
      }
      return all;
    }

    /**
     * Takes the inner products of {@code scratch} with the potentials of the hosts in hand, plain
     * and routed.
     */
    private void takeProducts() {
      Kernel.dots(scratch, rows, size, products);
      if (tally.onRoutes() != null) {
        Kernel.dots(scratch, routedRows, size, routedProducts);
      }
    }

    private void evaluate(FirmPlan plan) {
      double[] totals = new double[width];
      double[] gross = new double[width];
      for (int k = 0; k < plan.sets.length; k++) {
        if (plan.dropped[k].length > 0) {
          Arrays.fill(totals, 0);
          Arrays.fill(gross, 0);
        }
        for (int host : plan.dropped[k].length > 0 ? plan.sets[k].toArray() : plan.added[k]) {
          Kernel.add(totals, 1, potentials[host], totals);
          Kernel.add(gross, perProfit[host], routed[host], gross);
        }
        if (earnings.size() == k) {
          earnings.add(new Earnings());
        }
        Earnings own = earnings.get(k);
        geography.power.raise(geography.sizes, totals, own.values, scratch);
        Kernel.multiply(own.values, scratch, own.rates);
        Kernel.multiply(own.rates, scratch, own.bends);
        System.arraycopy(gross, 0, own.gross, 0, width);
      }
    }

    private void join(int host) {
      hosts[size] = host;
      routedRows[size] = routed[host];
      rows[size++] = potentials[host];
    }

    private void leave(int host) {
      int at = size - 1;
      while (hosts[at] != host) {
        at--;
      }
      hosts[at] = hosts[--size];
      rows[at] = rows[size];
      routedRows[at] = routedRows[size];
    }

    /**
     * Counts, with a sign, a host as present at all types above. Its earnings {@code size x
     * T^(a-1)} change with the log of another host's x' by {@code (a - 1) size x x' T^(a-2)},
     * wherever both are chosen.
     */
    private void withinIntervals(int host, double entrants, Earnings tail) {
      double[] own = potentials[host];

      double bend = entrants * elasticity * (exponent - 1);
      for (int market = 0; market < count; market++) {
        double sales = entrants * perProfit[host] * routed[host][market] * tail.rates[market];
        production[host][market] += sales;
        sold[market][width + host] += elasticity * sales + bend * own[market] * tail.gross[market];
      }
      Kernel.multiply(own, tail.bends, scratch);
      Kernel.dots(scratch, routedRows, size, routedProducts);
      if (tally.onRoutes() != null) {
        Kernel.multiply(routed[host], tail.bends, scratch);
        Kernel.dots(scratch, rows, size, products);
      }
      for (int at = 0; at < size; at++) {
        int other = hosts[at];
        production[host][width + other] += bend * perProfit[host] * products[at];
        if (other != host) {
          production[other][width + host] += bend * perProfit[other] * routedProducts[at];
        }
      }
    }

    /**
     * A cutoff is the jump in fixed costs over the jump in earnings. As its log rises, so many
     * firms with so much scale go back to the set below. The hosts in hand are those that both sets
     * have.
     */
    private void atCutoff(FirmPlan plan, int k, double cutoff, double firms, double scale) {
      Earnings above = earnings.get(k);
      Earnings below = earnings.get(k - 1);
      double[] costs = geography.fixedCosts[plan.origin];
      double rise = plan.extraCost(k, costs) / cutoff;
      if (!(rise > Sales.SMALLEST_JUMP * Kernel.sum(above.values))) {
        return;
      }
      double[] move = moves[waiting];
      Arrays.fill(move, 0);
      for (int market = 0; market < count; market++) {
        move[market] = (below.values[market] - above.values[market]) / rise;
        marketJumps[market][waiting] =
            scale
                * (below.rates[market] * below.gross[market]
                    - above.rates[market] * above.gross[market]);
      }
      Kernel.add(above.rates, -1, below.rates, scratch);
      takeProducts();
      for (int at = 0; at < size; at++) {
        jump(hosts[at], products[at] / rise, scale * routedProducts[at]);
      }
      for (int host : plan.added[k]) {
        jump(
            host,
            Kernel.dot(above.rates, potentials[host]) / rise,
            scale * Kernel.dot(above.rates, routed[host]));
        move[width + host] += costs[host] / (cutoff * rise);
      }
      for (int host : plan.dropped[k]) {
        jump(
            host,
            -Kernel.dot(below.rates, potentials[host]) / rise,
            -scale * Kernel.dot(below.rates, routed[host]));
        move[width + host] -= costs[host] / (cutoff * rise);
      }
      double[] perPlant = tally.perPlant()[plan.origin];
      for (int host : plan.added[k]) {
        Kernel.add(plants[host], -firms * perPlant[host], move, plants[host]);
      }
      for (int host : plan.dropped[k]) {
        Kernel.add(plants[host], firms * perPlant[host], move, plants[host]);
      }
      if (++waiting == BATCH) {
        flush();
      }
    }

    /** Takes a host's share of the jump in earnings, and the profit that its firms there gain. */
    private void jump(int host, double share, double gained) {
      moves[waiting][width + host] = -elasticity * exponent * share;
      hostJumps[host][waiting] = -perProfit[host] * gained;
    }

    private void flush() {
      for (int c = 0; c < count && waiting > 0; c++) {
        addJumps(production[c], hostJumps[c]);
        addJumps(sold[c], marketJumps[c]);
      }
      waiting = 0;
    }

    private void addJumps(double[] row, double[] jumps) {
      if (jumps[0] != 0 || jumps[1] != 0 || jumps[2] != 0 || jumps[3] != 0) {
        Kernel.addWeighted(row, jumps, moves);
        Arrays.fill(jumps, 0);
      }
    }
  }
}
