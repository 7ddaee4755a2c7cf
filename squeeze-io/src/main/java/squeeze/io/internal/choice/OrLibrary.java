package squeeze.io.internal.choice;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import squeeze.core.ItemSet;
import squeeze.core.Method;
import squeeze.core.Objective;
import squeeze.core.Objectives;
import squeeze.core.ScaledObjective;
import squeeze.core.Solution;
import squeeze.core.Solver;
import squeeze.core.Status;
import squeeze.core.internal.Order;
import squeeze.io.InputException;
import squeeze.io.Result;
import squeeze.io.internal.Messages;
import squeeze.io.internal.Session;
import squeeze.io.internal.input.Encodings;
import squeeze.io.internal.input.ModelFile;
import squeeze.io.internal.input.Numbers;
import squeeze.io.internal.input.Rule;
import squeeze.io.internal.output.Findings;
import squeeze.io.internal.output.Rows;
import squeeze.models.internal.Grids;

/**
 * A facility location file as Beasley's OR-Library publishes it: the counts of facilities and
 * customers; each facility's capacity and fixed cost; each customer's demand and whole cost from
 * each facility. Capacity and demand are ignored, and every customer must be served.
 */
public final class OrLibrary {
  private static final Pattern START = Pattern.compile("\\s*\\d+\\s+\\d+\\s");

  private final double[] fixedCosts;
  private final double[][] serviceCosts;

  /** Reads a file. */
  public OrLibrary(Path file, String name) {
    Words words = new Words(Encodings.readText(file), name);
    int facilities = (int) words.next("the number of facilities", Rule.whole(1, 100_000));
    int customers =
        (int)
            words.next(
                "the number of customers",
                Rule.whole(1, Math.max(1, words.text.length() / facilities)));
    fixedCosts = new double[facilities];
    serviceCosts = new double[facilities][customers];
    for (int facility = 0; facility < facilities; facility++) {
      words.next("a capacity", Rule.FINITE);
      fixedCosts[facility] = words.next("a fixed cost", Rule.FINITE);
    }
    for (int customer = 0; customer < customers; customer++) {
      words.next("a demand", Rule.FINITE);
      for (int facility = 0; facility < facilities; facility++) {
        serviceCosts[facility][customer] = words.next("a cost of service", Rule.FINITE);
      }
    }
    if (words.matcher.find()) {
      throw words.error(
          "is more than "
              + facilities
              + " facilities and "
              + customers
              + " customers need; check the counts");
    }
  }

  private static final class Words {
    final String text;
    final String name;
    final Matcher matcher;

    Words(String text, String name) {
      this.text = text;
      this.name = name;
      matcher = Pattern.compile("\\S+").matcher(text);
    }

    double next(String what, Rule rule) {
      if (!matcher.find()) {
        throw new InputException(
            name
                + ": the file ends where "
                + what
                + " should be; check the counts on its first line");
      }
      double value =
          what.equals("a capacity") && matcher.group().equalsIgnoreCase("capacity")
              ? 0
              : Numbers.plain(matcher.group());
      if (!rule.accepts(value)) {
        throw error("is " + what + ", and must be " + rule.description());
      }
      return value;
    }

    InputException error(String problem) {
      return new InputException(
          name
              + ", line "
              + text.substring(0, matcher.end()).lines().count()
              + ", column "
              + (matcher.start() - text.lastIndexOf('\n', matcher.start()))
              + ": "
              + Messages.quote(matcher.group())
              + " "
              + problem);
    }
  }

  /** Tells whether the session's input starts as such a file does, and as no model file can. */
  public static boolean isOne(Session session) {
    Path input = session.request.input();
    return !input.toString().endsWith(".toml")
        && START.matcher(Encodings.readText(session.open(input, 200 << 20, ""))).lookingAt();
  }

  /** Returns the fixed costs. */
  public double[] fixedCosts() {
    return fixedCosts.clone();
  }

  /** Returns the cost of serving a customer from a facility. */
  public double serviceCost(int facility, int customer) {
    return serviceCosts[facility][customer];
  }

  /** Returns the number of customers. */
  public int customers() {
    return serviceCosts[0].length;
  }

  /**
   * Returns the problem as one of profit: each customer pays enough that serving none is never
   * best.
   */
  public Objective objective() {
    double premium = Math.max(0, Arrays.stream(fixedCosts).min().orElseThrow()) / customers();
    double[] prices =
        Grids.vector(
            customers(),
            customer ->
                Arrays.stream(serviceCosts).mapToDouble(row -> row[customer]).max().orElseThrow()
                    + premium);
    return ScaledObjective.of(
            Objectives.facility(
                Grids.matrix(
                    fixedCosts.length,
                    customers(),
                    (facility, customer) -> prices[customer] - serviceCosts[facility][customer])),
            fixedCosts)
        .at(1);
  }

  /** Returns the whole cost of a set of facilities. */
  public double cost(ItemSet set) {
    return set.sum(fixedCosts)
        + Grids.sum(customers(), customer -> serviceCosts[nearest(set, customer)][customer]);
  }

  private int nearest(ItemSet set, int customer) {
    return set.stream()
        .boxed()
        .min(Comparator.comparingDouble(facility -> serviceCosts[facility][customer]))
        .orElseThrow();
  }

  /**
   * Runs the session's verb on its input. Facilities and customers are named by their place, from
   * 1.
   */
  public static Findings run(Session session) {
    ModelFile.ofOptions(session).allowOnly(List.of());
    Path input = session.request.input();
    OrLibrary problem = new OrLibrary(session.request.locator().apply(input), input.toString());
    session.describe(
        input, problem.fixedCosts.length + " facilities, " + problem.customers() + " customers");
    Method method = Methods.chosen(session, problem.fixedCosts.length);
    Solver solver = session.solver().withMethod(method);
    if (session.request.verb().equals("check")) {
      return new Findings(Result.Status.PASSED);
    }
    Solution solution = solver.solve(problem.objective());
    ItemSet set =
        solution.set().isEmpty()
            ? ItemSet.of(Order.ascending(problem.fixedCosts)[0])
            : solution.set();
    double cost = problem.cost(set);
    Findings findings =
        Findings.of(solution.status(), solution.work(), session)
            .scalar("set", set.stream().mapToObj(facility -> String.valueOf(facility + 1)).toList())
            .scalar("cost", cost)
            .scalar("bound", cost - solution.gap())
            .scalar("gap", solution.gap());
    Rows customers = Rows.of("customer", "facility", "cost");
    for (int customer = 0; customer < problem.customers(); customer++) {
      int facility = problem.nearest(set, customer);
      customers.add(
          String.valueOf(customer + 1),
          String.valueOf(facility + 1),
          problem.serviceCosts[facility][customer]);
    }
    findings.detail("customers", customers);
    return solution.status() == Status.LIMIT
        ? findings.end(Result.Status.LIMIT, "stopped early; no set costs less than the bound")
        : findings;
  }
}
