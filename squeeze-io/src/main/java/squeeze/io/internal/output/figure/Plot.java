package squeeze.io.internal.output.figure;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Points, lines and bands over two axes. */
public final class Plot extends Figure {
  /** What a plot may have. */
  public enum Trait {
    LOG_X,
    LOG_Y,
    /** Both axes have one scale, and the line on which they are equal is drawn. */
    DIAGONAL
  }

  public final String x;
  public final String y;
  public final List<Series> series = new ArrayList<>();
  public final Set<Trait> traits = EnumSet.noneOf(Trait.class);

  /** What stands at x = 0, 1 and so on, if that axis is not of numbers. */
  public List<String> steps = List.of();

  /** Starts an empty plot, with the titles of its axes. */
  public Plot(String name, String title, String x, String y) {
    super(name, title);
    this.x = x;
    this.y = y;
  }

  /** Adds traits. */
  public Plot with(Trait... more) {
    traits.addAll(List.of(more));
    return this;
  }

  /** Names the places of the horizontal axis. */
  public Plot over(List<String> names) {
    steps = names;
    return this;
  }

  /** Adds a line, which breaks where a value is unknown. */
  public Plot line(String name, double[] xs, double[] ys) {
    return add(new Series(name, Series.Style.LINE, xs, ys, ys, List.of()));
  }

  /** Adds points, with a label each or none. */
  public Plot points(String name, double[] xs, double[] ys, List<String> labels) {
    return add(new Series(name, Series.Style.POINTS, xs, ys, ys, labels));
  }

  /** Adds a shaded band, which is in pieces if any x is unknown. */
  public Plot band(String name, double[] xs, double[] low, double[] high) {
    return add(new Series(name, Series.Style.BAND, xs, low, high, List.of()));
  }

  private Plot add(Series one) {
    if (one.isKnown()) {
      series.add(one);
    }
    return this;
  }
}
