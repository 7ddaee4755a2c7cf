package squeeze.io.internal.kinds.economy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import squeeze.io.internal.output.result.Rows;

/** The gains from multinational production, which are the changes under MP autarky, negated. */
public final class Gains {
  /** The scenario in which no firm produces abroad. */
  public static final String SCENARIO = "mp-autarky";

  /** The columns of the changes, and in the same order of the gains. */
  static final List<String> CHANGES =
      List.of("welfare", "openness", "variety", "productivity", "fiscal");

  static final List<String> COLUMNS =
      List.of("gain", "gain_openness", "gain_variety", "gain_productivity", "gain_fiscal");

  private Gains() {}

  /** Returns the table of countries with the gains as its last columns. */
  public static Rows addTo(Rows countries) {
    List<double[]> changes =
        CHANGES.stream()
            .filter(countries.columns()::contains)
            .map(column -> Rows.numbers(countries, column))
            .toList();
    return countries.widened(
        COLUMNS.subList(0, changes.size()),
        row -> changes.stream().map(change -> -change[row]).toList());
  }

  /** Returns the scalars that go with those of the change in welfare. */
  public static Map<String, Object> of(Map<String, Object> scalars) {
    Map<String, Object> gains = new LinkedHashMap<>();
    for (String kind : List.of("mean", "median")) {
      gains.put(kind + "_gain", 0 - (Double) scalars.getOrDefault(kind + "_welfare", Double.NaN));
    }
    return gains;
  }
}
