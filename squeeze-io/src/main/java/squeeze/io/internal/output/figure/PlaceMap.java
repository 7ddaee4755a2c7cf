package squeeze.io.internal.output.figure;

import java.util.List;
import java.util.function.DoubleFunction;

/** A number for each place. It is drawn only if the names turn out to be places. */
public final class PlaceMap extends Figure {
  /** What the numbers are. */
  public enum Measure {
    AMOUNT,
    /** A gain or a loss, which is shaded by its distance from zero. */
    CHANGE,
    /** A place in an order, from 1, which any {@code categories} name. */
    RANK,
    /** Only whether it is known. */
    PRESENCE,

    /** The place of one of the map's {@code categories}. */
    CATEGORY
  }

  public final Places places;
  public final String legend;
  public final Measure measure;
  public final double[] values;

  /** What the legend calls a place whose value is NaN. */
  public String without = "Unknown";

  /** The most categories that can be told apart in grey. */
  public static final int MOST_CATEGORIES = 3;

  public List<String> categories = List.of();

  /** Takes a name to which {@code -map} is added. */
  public PlaceMap(
      String name, String title, String legend, Places places, Measure measure, double[] values) {
    super(name + "-map", title);
    this.legend = legend;
    this.places = places;
    this.measure = measure;
    this.values = values;
  }

  /** Returns the map that goes with a figure of bars, under its name and its words. */
  public static PlaceMap of(Bars bars, Places places, double[] values) {
    return new PlaceMap(bars.name, bars.title, bars.axis, places, Measure.AMOUNT, values);
  }

  /** Returns a map of each place's category among some. One that is not among them has no value. */
  public static PlaceMap of(
      String name, String title, Places places, List<String> categories, List<String> own) {
    PlaceMap map =
        new PlaceMap(
            name,
            title,
            "",
            places,
            Measure.CATEGORY,
            own.stream()
                .mapToDouble(
                    category ->
                        categories.contains(category) ? categories.indexOf(category) : Double.NaN)
                .toArray());
    map.categories = categories;
    return map;
  }

  /** Returns a value in words. */
  public String words(double value, DoubleFunction<String> amount) {
    return Double.isNaN(value)
        ? without
        : measure == Measure.PRESENCE
            ? legend
            : measure == Measure.CATEGORY
                ? categories.get((int) value)
                : measure == Measure.RANK && !categories.isEmpty()
                    ? categories.get((int) value - 1)
                    : amount.apply(value);
  }

  /** Says what it means that a place has no value. */
  public PlaceMap orElse(String meaning) {
    without = meaning;
    return this;
  }
}
