package squeeze.io.internal.kinds.economy;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.input.table.Fields;
import squeeze.io.internal.output.result.Findings;
import squeeze.models.LocationEquilibrium;
import squeeze.models.multinational.MultinationalEquilibrium;

/** Why an economy whose countries are cut off from each other has no equilibrium, or many. */
final class Isolation {
  /** Dealings abroad below this share of a country's spending leave its wage all but free. */
  private static final double NEARLY_CLOSED = 1e-6;

  /** A deficit below this share of wages is what rounding has left of none. */
  private static final double ROUNDING = 1e-11;

  private Isolation() {}

  /** Tells whether one country can pay another: for goods, or as profits to its firms. */
  private static boolean pays(Fields fields, int payer, int payee) {
    return Double.isFinite(fields.get("trade_cost", payee, payer))
        || (Double.isFinite(fields.get("mp_cost", payee, payer))
            && Double.isFinite(
                fields.has("fixed_cost")
                    ? fields.get("fixed_cost", payee, payer)
                    : fields.get("plant_cost", payer)));
  }

  /** Returns the least group with this country in it that nobody outside can pay. */
  private static BitSet unpaidGroup(World world, int country) {
    BitSet group = new BitSet();
    Deque<Integer> waiting = new ArrayDeque<>(List.of(country));
    group.set(country);
    while (!waiting.isEmpty()) {
      int payee = waiting.pop();
      for (int payer = group.nextClearBit(0);
          payer < world.countries.size();
          payer = group.nextClearBit(payer + 1)) {
        if (pays(world.fields, payer, payee)) {
          group.set(payer);
          waiting.push(payer);
        }
      }
    }
    return group;
  }

  /**
   * Returns why there is no equilibrium, if some countries must pay abroad and can earn nothing
   * there. A search may yet have seemed to converge, as their wages went to nothing.
   */
  static Optional<String> obstacle(World world, LocationEquilibrium end) {
    int count = world.countries.size();
    Fields fields = world.fields;
    return IntStream.range(0, count)
        .mapToObj(c -> unpaidGroup(world, c))
        .filter(group -> group.cardinality() < count)
        .filter(group -> deficit(fields, group) <= 0)
        .filter(
            group ->
                fields.has("portfolio_share")
                    ? group.stream().mapToDouble(c -> fields.get("portfolio_share", c)).sum() <= 0
                    : deficit(fields, group) < 0
                        || group.stream()
                            .anyMatch(
                                payer ->
                                    IntStream.range(0, count)
                                        .anyMatch(
                                            payee ->
                                                !group.get(payee)
                                                    && (end.convergence().converged()
                                                        ? end.trade(payee, payer)
                                                                + end.mpSales(payee, payer)
                                                            > 0
                                                        : pays(fields, payer, payee)))))
        .min(Comparator.comparingInt(BitSet::cardinality))
        .map(
            group ->
                "there is no equilibrium, since "
                    + world.names(group::get)
                    + " can neither export nor produce abroad, and so cannot pay "
                    + (fields.has("portfolio_share")
                        ? "the rents that a portfolio_share of 0 or less sends abroad; give a"
                            + " positive share, or leave some way to earn"
                        : deficit(fields, group) < 0
                            ? "the surplus that a negative deficit sends abroad; set every deficit"
                                + " to 0, or leave some way to earn"
                            : "for imports or for foreign firms' profits; close the pairs in both"
                                + " directions, or in neither"));
  }

  private static double deficit(Fields fields, BitSet group) {
    if (!fields.has("deficit")) {
      return 0;
    }
    double sum = group.stream().mapToDouble(c -> fields.get("deficit", c)).sum();
    return Math.abs(sum) > ROUNDING * group.stream().mapToDouble(c -> fields.get("labor", c)).sum()
        ? sum
        : 0;
  }

  /** Returns what else may stand in the way of a search that failed. */
  static String hint(World world, LocationEquilibrium end) {
    String broke =
        world.names(
            c ->
                end instanceof MultinationalEquilibrium own
                    && own.subsidies(c) > own.wage(c) * world.fields.get("labor", c));
    if (!broke.isEmpty()) {
      return ". There is none if the subsidies of "
          + broke
          + " cost more than all wages there, as they do where the search ended";
    }
    String column = world.fields.has("portfolio_share") ? "portfolio_share" : "deficit";
    String debtors = world.names(c -> world.fields.get(column, c) < 0);
    return debtors.isEmpty()
        ? ""
        : ". There is none if "
            + debtors
            + " cannot earn enough abroad to pay what a negative "
            + column
            + " owes";
  }

  /** Warns if only dealings abroad tie the wages together, and some country has next to none. */
  static void warnOfFreeWages(
      Findings findings, String context, World world, LocationEquilibrium at) {
    int count = at.countries();
    if (count == 1 || world.fields.has("portfolio_share")) {
      return;
    }
    String closed =
        world.names(
            c ->
                unpaidGroup(world, c).cardinality() <= count / 2
                    || at.sales(c, c, c)
                        > (1 - NEARLY_CLOSED) * Grids.sum(count, from -> at.trade(from, c)));
    if (!closed.isEmpty()) {
      findings.warn(
          context
              + "the wages and prices of "
              + closed
              + " are barely tied to the others', or not at all, for want of dealings abroad; real"
              + " wages do not depend on that");
    }
  }
}
