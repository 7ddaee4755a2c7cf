package squeeze.io.internal.output.draw;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.output.figure.PlaceMap;

/**
 * Sorts a map's numbers into shades with round bounds: up to five of about equal counts, or for
 * changes a scale about zero.
 */
final class Classes {
  private static final int MOST = 5;
  private static final int ALL_DIGITS = 12;

  /** Numbers that are closer than this share of the largest differ only by rounding. */
  private static final double NOISE = 1e-9;

  /** The values from a bound up to that of the next shade. */
  record Shade(double from, int fill, boolean isHatched, String meaning) {}

  /** From the lowest values up. */
  final List<Shade> shades = new ArrayList<>();

  /** What ranks are called, if they have names. */
  private @Nullable DoubleFunction<String> ranks;

  Classes(PlaceMap map, double[] values) {
    double[] known = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    if (known.length == 0) {
      return;
    }
    if (map.measure == PlaceMap.Measure.PRESENCE) {
      shades.add(new Shade(known[0], Palette.BLUE, false, map.legend));
      return;
    }
    if (map.measure == PlaceMap.Measure.CATEGORY) {
      Arrays.stream(known)
          .distinct()
          .forEach(
              own ->
                  shades.add(
                      new Shade(
                          own, Palette.fill((int) own), false, map.categories.get((int) own))));
      return;
    }
    if (map.measure == PlaceMap.Measure.CHANGE) {
      addAboutZero(known);
      return;
    }
    double noise = NOISE * Math.max(-known[0], known[known.length - 1]);
    int losses = (int) Arrays.stream(known).filter(value -> value < -noise).count();
    boolean isMixed = losses > 0 && losses < known.length;
    int ofLosses =
        isMixed
            ? Math.max(1, Math.min(MOST, Math.round((MOST + 1f) * losses / known.length)))
            : MOST;
    boolean isRank = map.measure == PlaceMap.Measure.RANK;
    ranks = isRank && !map.categories.isEmpty() ? rank -> map.words(rank, Digits::brief) : null;
    add(Arrays.copyOf(known, losses), ofLosses, true, isMixed, isRank);
    add(
        Arrays.stream(known, losses, known.length)
            .map(value -> Math.abs(value) <= noise ? 0 : value)
            .toArray(),
        isMixed ? MOST + 1 - ofLosses : MOST,
        false,
        isMixed,
        isRank);
    if (losses < known.length) {
      // What rounding left just below zero belongs with zero.
      int first = (int) shades.stream().filter(shade -> shade.from < -noise).count();
      Shade own = shades.get(first);
      shades.set(first, new Shade(-noise, own.fill, false, own.meaning));
    }
  }

  /**
   * Shades changes by their size, in round and equal steps that are the same on both sides of zero.
   * Those within a fifth of a step are pale, and a shade that no place has is left out.
   */
  private void addAboutZero(double[] known) {
    double largest = Math.max(-known[0], known[known.length - 1]);
    if (largest == 0) {
      shades.add(new Shade(0, Palette.NEUTRAL, false, "0"));
      return;
    }
    double decade = Math.pow(10, Math.floor(Math.log10(largest / MOST)));
    double step =
        DoubleStream.of(1, 2, 2.5, 5, 10)
            .map(own -> own * decade)
            .filter(own -> MOST * own > largest)
            .findFirst()
            .orElse(20 * decade);
    int steps = (int) (largest / step) + 1;
    DoubleUnaryOperator bound =
        k -> Math.signum(k) * step * (Math.abs(k) == 1 ? 0.2 : Math.abs(k) - 1);
    for (int k = -steps; k <= steps; k++) {
      double low = bound.applyAsDouble(k > 0 ? k : k - 1);
      double high = bound.applyAsDouble(k < 0 ? k : k + 1);
      if (Arrays.stream(known).anyMatch(value -> value >= low && value < high)
          || (k == -steps && known[0] < low)) {
        shades.add(
            new Shade(
                k == -steps ? Math.min(low, known[0]) : low,
                k == 0
                    ? Palette.NEUTRAL
                    : Palette.shade((Math.abs(k) - 1.0) / Math.max(1, steps - 1), k < 0),
                k < 0 && known[known.length - 1] >= 0.2 * step,
                Digits.brief(low, 3) + " to " + Digits.brief(high, 3)));
      }
    }
  }

  /** Takes rising values of one sign. Among gains, losses are hatched, since grey shows no hue. */
  private void add(double[] values, int most, boolean areLosses, boolean isMixed, boolean isRank) {
    int count = values.length;
    List<Integer> starts = new ArrayList<>(count == 0 ? List.of() : List.of(0));
    for (int k = 1; k < most; k++) {
      int start = Math.max(1, (int) Math.round((double) k * count / most));
      while (start < count
          && values[start] - values[start - 1] <= NOISE * Math.abs(values[start])) {
        start++;
      }
      if (start < count && !starts.contains(start)) {
        starts.add(start);
      }
    }
    int digits = 3;
    for (int start : starts) {
      digits = Math.max(digits, start == 0 ? 0 : digits(values[start - 1], values[start]));
    }
    for (int k = 0; k < starts.size(); k++) {
      int from = starts.get(k);
      int to = k + 1 < starts.size() ? starts.get(k + 1) : count;
      double low = from == 0 || isRank ? values[from] : between(values[from - 1], values[from]);
      double high = to == count || isRank ? values[to - 1] : between(values[to - 1], values[to]);
      String first =
          ranks != null
              ? ranks.apply(low)
              : Digits.brief(low, from == 0 ? digits(low, high) : ALL_DIGITS);
      String last =
          ranks != null
              ? ranks.apply(high)
              : Digits.brief(high, to == count ? digits(low, high) : ALL_DIGITS);
      double place = starts.size() == 1 ? 0.4 : (double) k / (starts.size() - 1);
      double depth =
          (areLosses || isRank ? 1 - place : place) * (isMixed && starts.size() < 3 ? 0.6 : 1);
      shades.add(
          new Shade(
              values[from],
              Palette.shade(depth, areLosses),
              areLosses && isMixed,
              values[from] == values[to - 1] && starts.size() >= count && ranks == null
                  ? Digits.brief(values[from], digits)
                  : first.equals(last) ? first : first + " to " + last));
    }
  }

  /** Returns the digits that tell two bounds apart. */
  private static int digits(double low, double high) {
    int digits = 3;
    while (digits < ALL_DIGITS
        && low != high
        && Digits.brief(low, digits).equals(Digits.brief(high, digits))) {
      digits++;
    }
    return digits;
  }

  /** Returns the roundest number above one value and up to another. */
  private static double between(double below, double value) {
    for (int digits = 1; ; digits++) {
      double round =
          BigDecimal.valueOf(value)
              .round(new MathContext(digits, RoundingMode.FLOOR))
              .doubleValue();
      if (round > below) {
        return round;
      }
    }
  }

  /** Returns the place of a value's shade, or -1 if it is unknown. */
  int of(double value) {
    int found = -1;
    while (Double.isFinite(value)
        && found + 1 < shades.size()
        && shades.get(found + 1).from <= value) {
      found++;
    }
    return found;
  }
}
