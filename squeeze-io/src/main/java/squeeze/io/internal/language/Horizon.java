package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import squeeze.core.Periods;
import squeeze.internal.numerics.Grids;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.language.Arithmetic.Operator;

/**
 * The periods of a model, on a path or a tree. Its formulas are bound as a whole game's are: the
 * set has all periods' units end to end, and a formula that speaks of one period lies within a loop
 * over them. Immutable.
 */
public final class Horizon {
  /** The words that periods add to the language. */
  static final String ALL = "periods";

  static final String ONE = "period";
  static final String PREVIOUS = "previous";
  static final String DISCOUNT = "discount";
  static final Set<String> WORDS = Set.of(ALL, ONE, PREVIOUS, DISCOUNT);

  static final String INITIAL = "initial";
  static final String AFTER = "after";
  static final String PROBABILITY = "probability";

  /** The key under which a {@link Given} may have other chances. */
  static final String CHANCES = ALL + "." + PROBABILITY;

  private static final int MOST_UNITS = 2_000_000;

  /** Chances that add up to within this of 1 have been rounded. */
  private static final double ROUNDING = 1e-5;

  /**
   * A period that is never reached keeps a little weight, so that its set is still the best there.
   */
  private static final double LEAST_CHANCE = 1e-30;

  private static final double LEAST_WEIGHT = 1e-90;

  public final Names names;
  public final Periods periods;
  private final Vocabulary words;
  private final double[] chances;

  Horizon(Vocabulary words) {
    this.words = words;
    ModelFile file = words.file;
    Listing table = words.listing(ALL);
    names = table.labels;
    if ((long) words.levels.copies() * names.size() > MOST_UNITS) {
      throw file.error(
          ALL, "periods times items may be at most " + MOST_UNITS + ", counting each level");
    }
    periods =
        Periods.of(
            table.has(AFTER)
                ? after(words.texts(table, AFTER))
                : IntStream.range(-1, names.size() - 1).toArray(),
            words.levels.copies());
    chances =
        table.has(PROBABILITY)
            ? words.numbers(table, PROBABILITY)
            : Grids.filled(names.size(), Double.NaN);
    words.blanks.clear();
    reached(chances, file.reading::warn);
    checkOrder();
    checkDiscount();
    if (words.items.has(INITIAL)) {
      checkInitial();
    }
  }

  /** Tells whether a formula's model has periods. */
  public static boolean isIn(ModelFile file) {
    return Keys.isModelKey(file, ALL);
  }

  private int[] after(String[] cells) {
    int[] after = new int[cells.length];
    for (int period = 0; period < after.length; period++) {
      after[period] = names.find(cells[period]);
      if (after[period] >= period || (after[period] < 0 && !Numbers.isMissing(cells[period]))) {
        throw words.file.error(
            ALL,
            Messages.quote(names.get(period))
                + " comes after "
                + Messages.quote(cells[period])
                + (after[period] < 0
                    ? ", which is no period; " + Messages.suggest(cells[period], names.all())
                    : ", which must then be in an earlier row"));
      }
    }
    return after;
  }

  private void checkOrder() {
    boolean isPath = isPath();
    for (int period = 1; period < names.size(); period++) {
      String name = Messages.quote(names.get(period));
      int before = periods.after(period);
      if (before < 0 && Double.isNaN(chances[period])) {
        throw words.file.error(
            ALL,
            name
                + " comes after no period; name one, or if it is another way to start, give its"
                + " probability");
      }
      if (isPath && Numbers.plain(names.get(period)) < Numbers.plain(names.get(before))) {
        words.file.reading.warn(
            "periods follow the order of their rows, so "
                + name
                + " comes after "
                + Messages.quote(names.get(before)));
        return;
      }
    }
  }

  private void checkDiscount() {
    double last =
        Math.pow(
            words.file.number(DISCOUNT, Rule.POSITIVE, 1),
            Arrays.stream(depths()).max().orElseThrow());
    if (last > 1 / LEAST_WEIGHT) {
      throw words.file.error(
          DISCOUNT,
          "it would weigh the last period over 1e90 times as much as the first; a factor is usually"
              + " below 1");
    }
    if (last < LEAST_WEIGHT) {
      words.file.reading.warn(
          "periods that are discounted below 1e-90 count as that much, so their sets are chosen"
              + " without discounting");
    }
  }

  private void checkInitial() {
    Listing items = words.items;
    double[] counts = items.numbers(INITIAL, words.file.reading);
    for (int item = 0; item < counts.length; item++) {
      Rule rule = Rule.whole(0, words.levels.copiesOf(item).size());
      if (!Double.isNaN(counts[item]) && !rule.accepts(counts[item])) {
        throw words.file.error(
            "items",
            "the column initial of "
                + Messages.quote(items.labels.get(item))
                + " must be "
                + rule.description()
                + ", not "
                + Messages.number(counts[item]));
      }
    }
  }

  /**
   * Returns the chance of reaching each period. Blanks share what the others after the same period
   * leave.
   */
  private double[] reached(double[] given, Consumer<String> warn) {
    double[] taken = new double[given.length + 1];
    int[] blanks = new int[taken.length];
    int[] branches = new int[taken.length];
    for (int period = 0; period < given.length; period++) {
      int from = periods.after(period) + 1;
      if (given[period] < 0 || given[period] > 1) {
        throw words.file.error(
            ALL,
            "the probability of "
                + Messages.quote(names.get(period))
                + " must be from 0 to 1, not "
                + Messages.number(given[period]));
      }
      taken[from] += Double.isNaN(given[period]) ? 0 : given[period];
      blanks[from] += Double.isNaN(given[period]) ? 1 : 0;
      branches[from]++;
    }
    for (int from = 0; from < taken.length; from++) {
      boolean isShort = branches[from] > 1 && blanks[from] == 0 && taken[from] < 1 - ROUNDING;
      if (isShort || taken[from] > 1 + ROUNDING) {
        String sum =
            "the probabilities of the "
                + (from == 0
                    ? "first periods"
                    : "periods after " + Messages.quote(names.get(from - 1)))
                + " add up to "
                + Messages.number(taken[from]);
        if (!isShort) {
          throw words.file.error(
              ALL,
              sum
                  + "; each is a chance given the period before, and a blank takes what the others"
                  + " leave");
        }
        warn.accept(sum + ", so with the rest of the chance nothing more is earned");
      }
    }
    double[] reached = new double[given.length];
    for (int period = 0; period < given.length; period++) {
      int from = periods.after(period) + 1;
      reached[period] =
          (from == 0 ? 1 : reached[from - 1])
              * Math.max(
                  LEAST_CHANCE,
                  Double.isNaN(given[period]) ? (1 - taken[from]) / blanks[from] : given[period]);
    }
    return reached;
  }

  /** Returns the chance of reaching each period, at some numbers. */
  private double[] reached(Given given) {
    return reached(given.changed.getOrDefault(CHANCES, chances), warning -> {});
  }

  /** Returns how many periods come before each one. */
  public int[] depths() {
    int[] depths = new int[names.size()];
    Arrays.setAll(
        depths, period -> periods.after(period) < 0 ? 0 : depths[periods.after(period)] + 1);
    return depths;
  }

  /** Tells whether each period follows the one in the row above. */
  public boolean isPath() {
    return depths()[names.size() - 1] == names.size() - 1;
  }

  /** Returns the weight of the period of the first loop: its chance, discounted. */
  Node weight(Site site) {
    Place period = Place.ofLoop(Node.FIRST_SLOT);
    Node weight = Input.derived(site, this::reached, period);
    if (words.file.has(DISCOUNT)) {
      weight =
          new Arithmetic(
              site,
              Operator.TIMES,
              weight,
              new Arithmetic(
                  site,
                  Operator.POWER,
                  words.parameter(site, DISCOUNT, DISCOUNT),
                  Input.column(site, Arrays.stream(depths()).asDoubleStream().toArray(), period)));
    }
    return new Arithmetic(site, Operator.MAX, weight, Input.number(site, LEAST_WEIGHT));
  }

  /** Returns the sum of the periods' payoffs, each with its weight. */
  Node value(Definition payoffs) {
    Site site = payoffs.site;
    Node counted = weight(site);
    return PeriodTerm.of(payoffs.body, true)
        .map(
            own ->
                own.around(
                    term ->
                        new Fold(
                            site,
                            Operator.PLUS,
                            new Arithmetic(term.site, Operator.TIMES, counted, term),
                            payoffs.loops)))
        .reduce((a, b) -> new Arithmetic(site, Operator.PLUS, a, b))
        .orElseThrow();
  }

  /** Returns the period before one, or -1. */
  Place before(Place period) {
    return period.through(periods::after);
  }

  /** Returns 1 for a period that follows none. */
  Node isFirst(Site site, Place period) {
    return Input.column(
        site, Grids.vector(names.size(), own -> periods.after(own) < 0 ? 1 : 0), period);
  }
}
